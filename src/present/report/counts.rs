//! The totals that every form of the report shows, so that they all agree.

use serde::Serialize;

use super::{Cause, Procedure, Status};

/// The numbers of procedures and sites in a part of a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// All the procedures.
    pub procedures: usize,
    /// The procedures that could not be analysed.
    pub opaque: usize,
    /// The constructions that need a cell, whether they get a dead one or not.
    pub constructions: usize,
    /// The constructions that build in a dead cell.
    pub direct: usize,
    /// The calls that go to a reuse version.
    pub indirect: usize,
    /// The [misses](Cause::is_miss) that are not silenced. A call that gets only some of its callee's
    /// reuse counts here as well as in `indirect`.
    pub missed: usize,
    /// The misses that a comment silences.
    pub silenced: usize,
}

impl Counts {
    /// The totals of some procedures.
    pub fn of<'a>(procedures: impl IntoIterator<Item = &'a Procedure>) -> Self {
        let mut counts = Self::default();
        for Procedure { status, direct, indirect, missed, fresh, .. } in procedures {
            counts.procedures += 1;
            counts.opaque += usize::from(*status == Status::Opaque);
            let unlucky = missed.iter().filter(|site| site.callee.is_none());
            counts.constructions += direct.len() + fresh.len() + unlucky.count();
            counts.direct += direct.len();
            counts.indirect += indirect.len();
            let partial = indirect.iter().filter(|it| it.partial.is_some()).map(|it| it.silenced);
            let whole = missed.iter().filter(|it| it.cause.is_none_or(Cause::is_miss));
            for is_silenced in whole.map(|it| it.silenced).chain(partial) {
                *(if is_silenced { &mut counts.silenced } else { &mut counts.missed }) += 1;
            }
        }
        counts
    }
}
