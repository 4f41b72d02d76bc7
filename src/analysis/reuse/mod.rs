//! From sharing to reuse: which cells are dead, under what condition, and who gets them.

mod ahead;
mod call_sites;
mod calls;
mod choice;
mod choices;
mod condition_set;
mod conditions;
mod constructions;
mod dead;
mod join;
mod offers;

use calls::Verdicts;
pub(super) use calls::check;
pub(super) use choice::{Policy, choose};
pub(crate) use choices::{
    Blocker, Choices, Direct, Grant, Indirect, Miss, Place, Reason, Source, Use,
};
pub(crate) use condition_set::ConditionSet;
pub(super) use conditions::{Conditions, Key};
pub(super) use dead::Moment;

use super::in_use::InUse;
use super::sharing::Trace;
use super::subject::Subject;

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
