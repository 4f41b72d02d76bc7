//! Reuse: which cells are dead, under what condition, and which goal overwrites each. The pass runs
//! forward, over the results of [liveness](super::liveness) and [sharing](super::sharing).
//!
//! # State and lattice
//!
//! Along a path, the state is a list of [candidates](candidates::ReuseCandidate), which are the
//! cells that have been deconstructed, and the set of input nodes that may have been overwritten.
//! Over a procedure, the [`Conditions`] form the lattice: each has three sets of input nodes, which
//! only grow.
//!
//! # Transfer rules
//!
//! | Goal | Effect |
//! |---|---|
//! | `X => f(…)` | The top cell of X becomes a candidate |
//! | `Y <= g(…)` | Is a term that exists already; or takes a candidate that fits and is [dead](dead), which is a *direct* reuse; or takes a token |
//! | A call | Makes a candidate of each argument whose functor is known. [Passes](transfers) spare cells as tokens. Takes the cells of each condition of the callee that it [meets](calls), which is an *indirect* reuse. Receives tokens |
//! | The end of a branch | Gives the spare cells to the caller |
//! | A goal that leaves a choice point | No earlier candidate may be taken until a commit |
//! | A branched goal | The branches' candidates are [joined](join) |
//!
//! Taking a cell removes every candidate that may be the same cell. If the cell may be part of an
//! input, the reuse adds a condition: the input nodes that the cell may be (Palias), and the input
//! nodes that are then in use (Plive).
//!
//! # Example
//!
//! In `append`, `Zs0 <= [X | Zs]` takes the cell of Xs0, which is neither in use nor paired with X
//! or Zs. The recursive call meets the resulting condition, and passes it on as a second condition.
//!
//! | Reuse variable | Palias | Plive |
//! |---|---|---|
//! | Xs0 | The top cell of Xs0 | Ys |
//! | Xs | The tails of Xs0 | The elements of Xs0; Ys |

mod assign;
mod call_sites;
mod calls;
mod candidates;
mod condition_set;
mod conditions;
mod constructions;
mod dead;
mod decisions;
mod join;
mod transfers;
mod upcoming;

pub(super) use assign::{Policy, assign_cells};
use calls::VerdictCache;
pub(super) use calls::check;
pub(crate) use condition_set::ConditionSet;
pub(super) use conditions::{ConditionKey, Conditions};
pub(super) use dead::LivenessAt;
pub(crate) use decisions::{
    Blocker, Decisions, Direct, Existing, Grant, Indirect, Miss, Place, Reason, Sink, Source,
    Supply, TokenOrigin, Transfer, Use,
};

use super::liveness::local_use::LocalUse;
use super::proc_info::ProcInfo;
use super::sharing::Trace;

/// A procedure whose use and sharing are solved.
pub(super) struct ProcFacts<'a> {
    pub info: ProcInfo<'a>,
    pub local_use: LocalUse,
    pub trace: Trace,
    verdicts: VerdictCache,
}

impl<'a> ProcFacts<'a> {
    pub fn new(info: ProcInfo<'a>, local_use: LocalUse, trace: Trace) -> Self {
        Self { info, local_use, trace, verdicts: VerdictCache::default() }
    }
}
