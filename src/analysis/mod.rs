//! The live-structure analysis: HLDS and summaries in, facts out.
//!
//! ```text
//! in use ─▶ sharing ─▶ dead cells ─▶ choice ─▶ versions
//! ```
//!
//! Each procedure is analysed once, after its callees, assuming only that its outputs are needed.
//! The running example is
//!
//! ```text
//! append(Xs0, Ys, Zs0) :- Xs0 => [X | Xs], append(Xs, Ys, Zs), Zs0 <= [X | Zs].
//! ```

mod analyser;
pub(crate) mod call_graph;
mod domain;
mod fixpoint;
mod goal_dependent;
mod inspect;
mod instantiation;
mod layout;
mod liveness;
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
pub(crate) mod verdicts;
mod versions;

pub(crate) use analyser::{Analyser, Findings, Outcome, Task};
pub(crate) use fixpoint::Tally;
pub(crate) use goal_dependent::{CallPattern, CallVariant, call_patterns};
pub(crate) use inspect::{
    CellNode, GoalPair, Inspector, Liveness, NodeExtent, Snapshot, VarNode, reanalyse,
};
pub(crate) use layout::Layout;
pub(crate) use next_use::NextUse;
pub use options::{Constraint, Options, ParseConstraintError};
pub(crate) use pragmas::{annotated, remove_annotations};
pub(crate) use procs::{ProcId, Procs};
pub(crate) use reuse::{Blocker, ConditionSet, Decisions, Grant, Miss, Place, Reason, Source, Use};
pub(crate) use summary::{PartlyRead, Summaries, Summary};
pub(crate) use versions::{
    Plannable, PlannedVersion, ProcVersions, VersionRequests, gains, plan_versions,
};
