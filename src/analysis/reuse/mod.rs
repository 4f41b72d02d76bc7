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

pub(super) use assign::{Policy, choose};
use calls::Verdicts;
pub(super) use calls::check;
pub(crate) use condition_set::ConditionSet;
pub(super) use conditions::{Conditions, Key};
pub(super) use dead::Moment;
pub(crate) use decisions::{
    Blocker, Choices, Direct, Grant, Indirect, Miss, Place, Reason, Source, Use,
};

use super::liveness::local_use::InUse;
use super::proc_info::Subject;
use super::sharing::Trace;

/// A procedure whose sharing is solved.
pub(super) struct Facts<'a> {
    pub subject: Subject<'a>,
    pub in_use: InUse,
    pub trace: Trace,
    verdicts: Verdicts,
}

impl<'a> Facts<'a> {
    pub fn new(subject: Subject<'a>, in_use: InUse, trace: Trace) -> Self {
        Self { subject, in_use, trace, verdicts: Verdicts::default() }
    }
}
