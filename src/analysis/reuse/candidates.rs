//! The deconstructed cells on one path that a construction might take.

use std::rc::Rc;

use ctgc_hlds::{Point, VarId};
use smallvec::SmallVec;

use super::conditions::Precondition;
use super::dead::Footprint;
use super::{ConditionSet, Place, Reason, TokenOrigin};
use crate::analysis::domain::Domain;
use crate::analysis::domain::nodes::Cells;
use crate::analysis::proc_info::Shape;

/// The most candidates on one path. The oldest are dropped past this number, which keeps long
/// clauses linear.
const MAX_CANDIDATES: usize = 64;
/// The most spare tokens on one path.
const MAX_TOKENS: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct ReuseCandidate {
    pub var: VarId,
    pub shape: Shape,
    pub deconstruction: Point,
    /// Whether every path to the current goal has made this very deconstruction, so that the cell's
    /// fields are known.
    pub fields_known: bool,
    /// Whether some path has only passed the cell to a call, and never deconstructed it.
    pub is_unopened: bool,
    pub status: CandidateStatus,
    /// The oldest open choice point that was made after the deconstruction.
    pub barrier: Option<Point>,
}

#[derive(Clone, Debug)]
pub(super) enum CandidateStatus {
    /// The cell is deconstructed on every path to the current goal. Whether it is dead is tested
    /// when a construction asks.
    Open {
        /// The index, in the path's list of places, of the first place where a `reuse` pragma could
        /// stand.
        since: usize,
    },
    Settled(Rc<Settled>),
    /// The cell cannot be reused, and the candidate is kept only to explain a miss.
    Lost(Reason),
}

/// A cell that was dead at the end of a branch. Nothing in use could reach the cell then, so
/// nothing can reach it later, and the precondition that was computed then is enough.
#[derive(Clone, Debug)]
pub(super) struct Settled {
    pub place: Place,
    pub precondition: Precondition,
    /// The variables whose top cell it may be. The sharing state cannot be asked later: an escape
    /// on the path through another branch drops their pairs.
    pub tops: SmallVec<[VarId; 4]>,
    /// The branches that lead to the cell, innermost first.
    pub branches: Vec<BranchOf>,
}

/// One branch of a branched goal.
#[derive(Clone, Copy, Debug)]
pub(super) struct BranchOf {
    pub goal: Point,
    pub branch: Point,
}

impl ReuseCandidate {
    pub fn is_open(&self) -> bool {
        matches!(self.status, CandidateStatus::Open { .. })
    }

    pub fn is_lost(&self) -> bool {
        matches!(self.status, CandidateStatus::Lost(_))
    }

    pub fn settled(&self) -> Option<&Rc<Settled>> {
        match &self.status {
            CandidateStatus::Settled(settled) => Some(settled),
            _ => None,
        }
    }

    /// Whether the candidate may be one of the cells of `footprint`.
    fn may_be_in(&self, footprint: &Footprint) -> bool {
        let names = self.settled().map_or(&[][..], |settled| &settled.tops);
        footprint.tops.contains(&self.var)
            || footprint.tops.first().is_some_and(|own| names.contains(own))
    }

    /// Whether the two candidates are in different branches, so that no path has both.
    pub fn excludes(&self, other: &Self) -> bool {
        self.settled().zip(other.settled()).is_some_and(|(a, b)| {
            let differs = |own: &BranchOf| {
                b.branches.iter().any(|other| other.goal == own.goal && other.branch != own.branch)
            };
            a.branches.iter().any(differs)
        })
    }

    /// Whether two candidates from different branches stand for the same cell.
    fn continues(&self, other: &Self) -> bool {
        match (&self.status, &other.status) {
            (CandidateStatus::Open { .. }, CandidateStatus::Open { .. }) => {
                (self.var, self.shape) == (other.var, other.shape)
            }
            (CandidateStatus::Settled(a), CandidateStatus::Settled(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// A token from another procedure that no goal on the path has used.
#[derive(Clone, Debug)]
pub(super) struct SpareToken {
    pub origin: TokenOrigin,
    pub width: u32,
    /// The conditions without which the token is sure to be empty.
    pub needs: ConditionSet,
    /// The oldest open choice point that was made after the token came.
    pub barrier: Option<Point>,
}

/// The state of the reuse pass on one path.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidates {
    /// The candidates, oldest first.
    pub list: Vec<ReuseCandidate>,
    /// The input nodes whose cells may have been taken. They stay taken for the rest of the path.
    pub taken: Cells,
    /// The tokens, oldest first.
    pub tokens: Vec<SpareToken>,
    /// The tokens for the caller that the path may have bound, as bits by their slots.
    pub given: u8,
}

impl Candidates {
    pub fn push(&mut self, candidate: ReuseCandidate) {
        self.list.push(candidate);
        if self.list.len() > MAX_CANDIDATES {
            self.list.remove(self.list.iter().position(ReuseCandidate::is_lost).unwrap_or(0));
        }
    }

    /// Marks as lost the `exposed` candidates that an overwrite by the goal at `by` may touch.
    pub fn overwrite(
        &mut self,
        by: Point,
        footprint: &Footprint,
        exposed: impl Fn(&ReuseCandidate) -> bool,
        domain: &mut Domain<'_>,
    ) {
        for candidate in &mut self.list {
            if !candidate.is_lost() && candidate.may_be_in(footprint) && exposed(candidate) {
                candidate.status = CandidateStatus::Lost(Reason::Taken(by));
            }
        }
        self.taken.extend(footprint.inputs.iter().copied(), domain);
    }

    /// Marks as lost the settled candidates that may be the cell which the goal at `by` brings back
    /// into use. A caller may have paired any two inputs, and a settled precondition does not forbid that.
    pub fn revive(&mut self, by: Point, cell: &Footprint) {
        for candidate in &mut self.list {
            let may_be_it = |settled: &Rc<Settled>| {
                candidate.may_be_in(cell)
                    || !cell.inputs.is_empty() && settled.precondition.cells().next().is_some()
            };
            if candidate.settled().is_some_and(may_be_it) {
                candidate.status = CandidateStatus::Lost(Reason::Taken(by));
            }
        }
    }

    /// No token crosses an open choice point: every solution would be built in the one cell.
    pub fn open_choice(&mut self, at: Point) {
        self.barriers().for_each(|barrier| _ = barrier.get_or_insert(at));
    }

    /// Cuts the choice points made inside the goal at `scope`.
    pub fn commit(&mut self, scope: Point) {
        self.barriers().for_each(|barrier| _ = barrier.take_if(|barrier| *barrier >= scope));
    }

    fn barriers(&mut self) -> impl Iterator<Item = &mut Option<Point>> {
        let tokens = self.tokens.iter_mut().map(|token| &mut token.barrier);
        self.list.iter_mut().map(|candidate| &mut candidate.barrier).chain(tokens)
    }

    /// The tokens of this width that a goal may use. Those from callees come first, since they are
    /// the likelier to hold a cell.
    pub fn usable_tokens(&self, width: u32) -> impl Iterator<Item = &SpareToken> {
        let received =
            self.tokens.iter().rev().filter(|it| !matches!(it.origin, TokenOrigin::Taken(_)));
        let taken = self.tokens.iter().filter(|it| matches!(it.origin, TokenOrigin::Taken(_)));
        received.chain(taken).filter(move |token| token.width == width && token.barrier.is_none())
    }

    pub fn push_token(&mut self, token: SpareToken) {
        if self.tokens.len() < MAX_TOKENS {
            self.tokens.push(token);
        }
    }

    /// The candidate on this path that stands for the same cell as a candidate from another branch.
    pub fn find(&self, candidate: &ReuseCandidate) -> Option<&ReuseCandidate> {
        self.list.iter().find(|own| own.continues(candidate))
    }

    /// Keeps a lost candidate to explain a miss, unless that cell has one already. A cell that was
    /// never deconstructed makes no miss.
    pub fn note_loss(&mut self, candidate: &ReuseCandidate, reason: Reason) {
        let is_known = |own: &ReuseCandidate| {
            own.is_lost() && (own.var, own.shape) == (candidate.var, candidate.shape)
        };
        if !candidate.is_unopened && !self.list.iter().any(is_known) {
            self.push(ReuseCandidate {
                status: CandidateStatus::Lost(reason),
                barrier: None,
                ..candidate.clone()
            });
        }
    }
}
