//! The deconstructed cells on one path that a construction might take.

use std::rc::Rc;

use ctgc_hlds::{Point, VarId};

use super::conditions::Precondition;
use super::dead::Footprint;
use super::{Place, Reason};
use crate::analysis::domain::Domain;
use crate::analysis::domain::nodes::Cells;
use crate::analysis::proc_info::Shape;

/// The oldest offers are dropped past this number, which keeps long clauses linear.
const MAX_OFFERS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct ReuseCandidate {
    pub var: VarId,
    pub shape: Shape,
    pub deconstruction: Point,
    /// Whether every path to here has made that very deconstruction.
    pub fields_known: bool,
    pub status: Status,
    /// The oldest open choice point that was made after the offer.
    pub barrier: Option<Point>,
}

#[derive(Clone, Debug)]
pub(super) enum Status {
    /// Deconstructed on every path to here, and tested when a construction asks.
    Open {
        /// How many places lie on the path before the first where a pragma could stand.
        since: usize,
    },
    Settled(Rc<Settled>),
    /// Kept only to explain a miss.
    Lost(Reason),
}

/// A cell that was dead at the end of a branch. Nothing in use could reach it then, so nothing can
/// later, and what it asked of the caller then is enough.
#[derive(Clone, Debug)]
pub(super) struct Settled {
    pub place: Place,
    pub precondition: Precondition,
    /// The branches that lead to it, each as the branched goal and the branch.
    pub branches: Vec<(Point, Point)>,
}

impl ReuseCandidate {
    pub fn is_open(&self) -> bool {
        matches!(self.status, Status::Open { .. })
    }

    pub fn is_lost(&self) -> bool {
        matches!(self.status, Status::Lost(_))
    }

    pub fn settled(&self) -> Option<&Rc<Settled>> {
        match &self.status {
            Status::Settled(settled) => Some(settled),
            _ => None,
        }
    }

    /// Whether no path makes both offers.
    pub fn excludes(&self, other: &Self) -> bool {
        self.settled().zip(other.settled()).is_some_and(|(a, b)| {
            let differs =
                |own: &(Point, Point)| b.branches.iter().any(|b| b.0 == own.0 && b.1 != own.1);
            a.branches.iter().any(differs)
        })
    }

    /// Whether the two, from different branches, are one offer.
    fn continues(&self, other: &Self) -> bool {
        match (&self.status, &other.status) {
            (Status::Open { .. }, Status::Open { .. }) => {
                (self.var, self.shape) == (other.var, other.shape)
            }
            (Status::Settled(a), Status::Settled(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// The state of the choice on one path.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidates {
    /// Oldest first.
    pub list: Vec<ReuseCandidate>,
    /// The input nodes whose cells may have been taken. They stay taken for the rest of the path.
    pub taken: Cells,
}

impl Candidates {
    pub fn push(&mut self, candidate: ReuseCandidate) {
        self.list.push(candidate);
        if self.list.len() > MAX_OFFERS {
            self.list.remove(self.list.iter().position(ReuseCandidate::is_lost).unwrap_or(0));
        }
    }

    /// Withdraws the `exposed` offers that an overwrite by the goal at `by` may touch.
    pub fn overwrite(
        &mut self,
        by: Point,
        footprint: &Footprint,
        exposed: impl Fn(&ReuseCandidate) -> bool,
        domain: &mut Domain<'_>,
    ) {
        for candidate in &mut self.list {
            if !candidate.is_lost() && footprint.tops.contains(&candidate.var) && exposed(candidate)
            {
                candidate.status = Status::Lost(Reason::Taken(by));
            }
        }
        self.taken.extend(footprint.inputs.iter().copied(), domain);
    }

    /// No token crosses an open choice point: every solution would be built in the one cell.
    pub fn open_choice(&mut self, at: Point) {
        for candidate in &mut self.list {
            candidate.barrier.get_or_insert(at);
        }
    }

    /// Cuts the choice points made inside the goal at `scope`.
    pub fn commit(&mut self, scope: Point) {
        for candidate in &mut self.list {
            candidate.barrier.take_if(|barrier| *barrier >= scope);
        }
    }

    /// This path's form of an offer from another branch.
    pub fn find(&self, candidate: &ReuseCandidate) -> Option<&ReuseCandidate> {
        self.list.iter().find(|own| own.continues(candidate))
    }

    /// Records a reason for a miss, unless there is one for that cell.
    pub fn note_loss(&mut self, candidate: &ReuseCandidate, reason: Reason) {
        let is_known = |own: &ReuseCandidate| {
            own.is_lost() && (own.var, own.shape) == (candidate.var, candidate.shape)
        };
        if !self.list.iter().any(is_known) {
            self.push(ReuseCandidate {
                status: Status::Lost(reason),
                barrier: None,
                ..candidate.clone()
            });
        }
    }
}
