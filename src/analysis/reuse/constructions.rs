//! Direct reuse: which dead cell a construction gets.
//!
//! A cell that is a candidate on every path is preferred, then a cell that asks nothing of the
//! caller, then the narrowest cell, then the cell in which the most fields keep their values.

use std::cmp::Reverse;
use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, VarId};

use super::assign::Assigner;
use super::candidates::{CandidateStatus, Candidates, ReuseCandidate};
use super::dead::{Footprint, LivenessAt};
use super::{Direct, Miss, Place, Reason, Source};
use crate::analysis::proc_info::Shape;

/// How many goals ahead a construction looks for another construction that suits a cell better.
const LOOKAHEAD: usize = 32;

/// A dead cell that a construction may have.
struct DeadCell {
    candidate: ReuseCandidate,
    footprint: Footprint,
}

impl DeadCell {
    fn is_conditional(&self) -> bool {
        !self.footprint.inputs.is_empty()
    }
}

impl Assigner<'_, '_, '_> {
    pub(super) fn construct(
        &mut self,
        goal: &Goal,
        shape: Shape,
        following: &[Goal],
        candidates: &mut Candidates,
    ) {
        let Some(liveness) = LivenessAt::at(self.facts, Place::Before(goal.point)) else { return };
        let info = &self.facts.info;
        let mut dead_cells = Vec::new();
        let mut misses = Vec::new();
        // The sharing state has dropped the pairs of a cell that is no longer wanted, so such a
        // cell cannot be proved dead.
        let fits = |candidate: &&ReuseCandidate| {
            candidate.shape.fits(shape, info.constraint)
                && info.is_wanted(candidate.var, goal.point)
        };
        for candidate in candidates.list.iter().rev().filter(fits) {
            match self.examine(candidate, &liveness) {
                Ok(found) if found.is_conditional() && self.policy.conditions.is_none() => {
                    misses.push((candidate, Reason::CallersCell));
                }
                Ok(found) => dead_cells.push(found),
                Err(reason) => misses.push((candidate, reason)),
            }
        }
        dead_cells.sort_by_key(|found| {
            let candidate = &found.candidate;
            let kept = Reverse(self.fields_kept(candidate, goal));
            (
                !candidate.is_open(),
                found.is_conditional(),
                candidate.shape.width,
                kept,
                candidate.shape != shape,
            )
        });
        let reserved = self.reserve(goal, following, &mut dead_cells, candidates);
        if dead_cells.is_empty() {
            let closest = misses.into_iter().min_by_key(|(candidate, reason)| {
                let is_spent = matches!(reason, Reason::Taken(_));
                (is_spent, Reverse(self.fields_kept(candidate, goal)), candidate.shape != shape)
            });
            let miss = reserved.or(closest.map(|(candidate, reason)| (candidate.var, reason)));
            let site = goal.point;
            return self.decisions.missed.extend(miss.map(|(var, reason)| Miss {
                condition: None,
                site,
                var,
                reason,
            }));
        }

        let mut chosen: Vec<DeadCell> = Vec::new();
        for dead_cell in dead_cells {
            if chosen.iter().all(|other| other.candidate.excludes(&dead_cell.candidate)) {
                chosen.push(dead_cell);
            }
        }
        chosen.sort_by_key(|DeadCell { candidate, .. }| (candidate.deconstruction, candidate.var));
        debug_assert!(
            chosen.iter().all(|cell| cell.candidate.shape.width >= shape.width),
            "no term is built in a cell that is too narrow"
        );
        let mut sources = Vec::new();
        for DeadCell { candidate, footprint } in &chosen {
            let (place, precondition) = match candidate.status {
                CandidateStatus::Settled(ref settled) => {
                    (settled.place, settled.precondition.clone())
                }
                CandidateStatus::Open { since } => (
                    LivenessAt::first_dead(
                        self.facts,
                        candidate.var,
                        &self.trail[since..],
                        self.domain,
                    ),
                    liveness.precondition(&footprint.inputs, self.domain),
                ),
                CandidateStatus::Lost(_) => unreachable!("a lost offer is no candidate"),
            };
            let needs = self.add_precondition(&precondition, candidates);
            sources.push(Source {
                cell: candidate.var,
                deconstruction: candidate.deconstruction,
                place,
                needs,
            });
        }
        // The fields are still as deconstructed: a failed branch that may have written to the cell
        // would have removed the candidate.
        let unchanged = match &chosen[..] {
            [only] if only.candidate.shape == shape => {
                self.kept_fields(&only.candidate, goal).collect()
            }
            _ => Vec::new(),
        };
        self.decisions.direct.push(Direct { construction: goal.point, sources, unchanged });
        for DeadCell { candidate, footprint } in chosen {
            self.take(goal.point, Rc::new(footprint), candidates, |other| {
                !other.excludes(&candidate)
            });
        }
    }

    fn examine(
        &mut self,
        candidate: &ReuseCandidate,
        liveness: &LivenessAt<'_>,
    ) -> Result<DeadCell, Reason> {
        match &candidate.status {
            CandidateStatus::Lost(reason) => return Err(*reason),
            CandidateStatus::Open { .. } => {
                liveness
                    .blocker(candidate.var, self.domain)
                    .map_or(Ok(()), |found| Err(Reason::Live(found)))?;
            }
            CandidateStatus::Settled(_) => {}
        }
        candidate.barrier.map_or(Ok(()), |choice| Err(Reason::ChoicePoint(choice)))?;
        let mut footprint = liveness.footprint(candidate.var, self.domain);
        if let Some(settled) = candidate.settled() {
            footprint.inputs = settled.precondition.cells().collect();
        }
        Ok(DeadCell { candidate: candidate.clone(), footprint })
    }

    /// Sets cells aside for nearby later constructions in which more fields would keep their
    /// values, provided that no reuse is lost by it. Gives the variable of the last cell set aside,
    /// and the reason.
    fn reserve(
        &self,
        goal: &Goal,
        following: &[Goal],
        dead_cells: &mut Vec<DeadCell>,
        candidates: &Candidates,
    ) -> Option<(VarId, Reason)> {
        let info = &self.facts.info;
        let mut reserved = None;
        let mut no_other_cell =
            candidates.list.iter().filter(|candidate| !candidate.is_lost()).count() == 1;
        for later in following.iter().take(LOOKAHEAD) {
            if !later.children().is_empty() || self.facts.local_use.opens_choice(later.point) {
                break;
            }
            no_other_cell &= !matches!(later.kind, GoalKind::Deconstruct { .. });
            let Some(shape) = info.allocation(later) else { continue };
            let suits_better = |DeadCell { candidate, .. }: &DeadCell| {
                candidate.is_open()
                    && candidate.shape.fits(shape, info.constraint)
                    && self.fields_kept(candidate, later) > self.fields_kept(candidate, goal)
            };
            let has_spare = dead_cells.iter().filter(|found| found.candidate.is_open()).count() > 1;
            if let Some(at) = dead_cells.iter().position(suits_better)
                && (has_spare || no_other_cell)
            {
                reserved =
                    Some((dead_cells.remove(at).candidate.var, Reason::Reserved(later.point)));
            }
        }
        reserved
    }

    fn fields_kept(&self, candidate: &ReuseCandidate, construction: &Goal) -> usize {
        self.kept_fields(candidate, construction).count()
    }

    fn kept_fields(
        &self,
        candidate: &ReuseCandidate,
        construction: &Goal,
    ) -> impl Iterator<Item = usize> {
        let deconstruction = self.facts.info.goals[candidate.deconstruction.index()];
        let (old, new) = match (&deconstruction.kind, &construction.kind) {
            (GoalKind::Deconstruct { args: old, .. }, GoalKind::Construct { args: new, .. })
                if candidate.fields_known =>
            {
                (&old[..], &new[..])
            }
            _ => Default::default(),
        };
        old.iter().zip(new).enumerate().filter(|(_, (old, new))| old == new).map(|(index, _)| index)
    }
}
