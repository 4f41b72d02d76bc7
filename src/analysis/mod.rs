//! The live-structure analysis of Mazur, Janssens and Bruynooghe, "Towards memory reuse for
//! Mercury": HLDS and summaries in, reuse decisions out.
//!
//! | The paper's term | In the code |
//! |---|---|
//! | Local forward use | [`LocalUse::before`](liveness::local_use::LocalUse::before) and `after` |
//! | Local backward use | [`LocalUse::elsewhere`](liveness::local_use::LocalUse::elsewhere) for failure, and `State::retry_use` for open choice points |
//! | Local aliases | `State::pairs`, in [`sharing`] |
//! | Global forward and backward use | [`GlobalPart::uses`] |
//! | Global aliases | [`GlobalPart::aliases`] |
//! | Goal-independent analysis | [`GlobalPart::GoalIndependent`], under which [`Analyser`] works |
//! | Goal-dependent analysis | [`goal_dependent`] |
//! | Alternating closure | [`Pairs::alternating_closure`](sharing::Pairs::alternating_closure) |
//! | Live at a program point | [`LivenessAt::blocker`](reuse::LivenessAt::blocker) |
//! | Reuse information | [`Summary::conditions`]; each is a [`ctgc_hlds::Condition`] |
//! | Reuse variable | [`Decisions::reuse_variables`], written as `Condition::reuse_variables` |
//! | Palias | `Condition::cells` |
//! | Plive | `Condition::in_use` and `Condition::taken` |
//! | Direct and indirect reuse | [`Decisions::direct`] and [`Decisions::indirect`] |
//!
//! Each procedure is analysed once, after its callees, by these passes. Each pass opens with its
//! lattice and its transfer rules.
//!
//! ```text
//! liveness ─▶ sharing ─▶ reuse ─▶ versions ─▶ pragmas
//! ```
//!
//! [`specialise`] runs before the passes, and [`fixpoint`] repeats each of the first three over a
//! recursive component. The running example is `append`, in which `=>` deconstructs, `<=`
//! constructs and `:=` assigns:
//!
//! ```text
//! append(Xs0, Ys, Zs0) :-
//!     (   Xs0 => [], Zs0 := Ys
//!     ;   Xs0 => [X | Xs], append(Xs, Ys, Zs), Zs0 <= [X | Zs]
//!     ).
//! ```

mod accessor;
mod analyser;
mod body;
pub(crate) mod call_graph;
mod domain;
mod fixpoint;
mod global;
mod goal_dependent;
mod inspect;
mod instantiation;
mod layout;
mod library;
mod liveness;
mod log;
pub(crate) mod mutables;
mod next_use;
mod options;
mod pragmas;
mod proc_info;
mod procs;
mod promise;
mod representation;
mod reuse;
mod sharing;
pub(crate) mod specialise;
mod summary;
mod tokens;
pub(crate) mod verdicts;
mod versions;

pub(crate) use accessor::{Accessor, PlaceStep};
pub(crate) use analyser::{Analyser, Findings, Outcome, Task};
pub(crate) use fixpoint::Tally;
pub(crate) use global::{GlobalPart, GlobalUse};
pub(crate) use goal_dependent::{CallVariant, UseDetail, call_patterns};
pub(crate) use inspect::{
    CellNode, GoalPair, Inspector, Liveness, NodeExtent, Snapshot, VarNode, reanalyse,
};
pub(crate) use layout::Layout;
pub(crate) use library::LibraryFact;
pub(crate) use next_use::NextUse;
pub use options::{Constraint, Options, ParseConstraintError};
pub(crate) use pragmas::{Annotator, Draft, remove_annotations, remove_idle_tokens};
pub(crate) use procs::{ProcId, Procs};
pub(crate) use reuse::{
    Blocker, ConditionSet, Decisions, Existing, Grant, Miss, Place, Reason, Sink, Source, Supply,
    TokenOrigin, Transfer, Use,
};
pub(crate) use summary::{PartlyRead, Purpose, Summaries, Summary};
pub(crate) use tokens::TokenInterface;
pub(crate) use versions::{
    Plannable, PlannedVersion, ProcVersions, VersionRequests, gains, plan_versions,
};
