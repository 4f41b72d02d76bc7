//! From sharing to reuse: which cells are dead, under what condition, and who gets them.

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
mod upcoming;

pub(super) use assign::{Policy, assign_cells};
use calls::VerdictCache;
pub(super) use calls::check;
pub(crate) use condition_set::ConditionSet;
pub(super) use conditions::{ConditionKey, Conditions};
pub(super) use dead::LivenessAt;
pub(crate) use decisions::{
    Blocker, Decisions, Direct, Grant, Indirect, Miss, Place, Reason, Source, Use,
};

use super::liveness::local_use::LocalUse;
use super::proc_info::ProcInfo;
use super::sharing::Trace;

/// A procedure whose sharing is solved.
pub(super) struct ProcFacts<'a> {
    pub info: ProcInfo<'a>,
    pub in_use: LocalUse,
    pub trace: Trace,
    verdicts: VerdictCache,
}

impl<'a> ProcFacts<'a> {
    pub fn new(info: ProcInfo<'a>, in_use: LocalUse, trace: Trace) -> Self {
        Self { info, in_use, trace, verdicts: VerdictCache::default() }
    }
}
