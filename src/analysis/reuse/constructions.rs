//! The choice at a construction: which dead cell it gets.
//!
//! A cell that every path offers comes first, then one that asks nothing of the caller, then the
//! narrowest, then the one that leaves the most fields as they are.

use std::cmp::Reverse;
use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, VarId};

use super::assign::Assigner;
use super::candidates::{Candidates, ReuseCandidate, Status};
use super::dead::{Footprint, LivenessAt};
use super::{Direct, Miss, Place, Reason, Source};
use crate::analysis::proc_info::Shape;

/// How many goals ahead a construction looks for one that suits a cell better.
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
        let (mut dead_cells, mut misses) = (Vec::new(), Vec::new());
        // Of a cell that is no longer wanted, the pairs are gone.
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
        let mut sources = Vec::new();
        for DeadCell { candidate, footprint } in &chosen {
            let (place, precondition) = match candidate.status {
                Status::Settled(ref settled) => (settled.place, settled.precondition.clone()),
                Status::Open { since } => (
                    LivenessAt::first_dead(
                        self.facts,
                        candidate.var,
                        &self.trail[since..],
                        self.domain,
                    ),
                    liveness.precondition(&footprint.inputs, self.domain),
                ),
                Status::Lost(_) => unreachable!("a lost offer is no candidate"),
            };
            let needs = self.ask(&precondition, candidates);
            sources.push(Source {
                cell: candidate.var,
                deconstruction: candidate.deconstruction,
                place,
                needs,
            });
        }
        // An offer does not outlive a failed branch that may have written to its cell.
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
            Status::Lost(reason) => return Err(*reason),
            Status::Open { .. } => {
                liveness
                    .blocker(candidate.var, self.domain)
                    .map_or(Ok(()), |found| Err(Reason::Live(found)))?;
            }
            Status::Settled(_) => {}
        }
        candidate.barrier.map_or(Ok(()), |choice| Err(Reason::ChoicePoint(choice)))?;
        let mut footprint = liveness.footprint(candidate.var, self.domain);
        if let Some(settled) = candidate.settled() {
            footprint.inputs = settled.precondition.cells().collect();
        }
        Ok(DeadCell { candidate: candidate.clone(), footprint })
    }

    /// Sets cells aside for the constructions just ahead that leave more of their fields as they
    /// are, when that cannot cost a reuse. Gives the last cell set aside.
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
            if !later.children().is_empty() || self.facts.in_use.opens_choice(later.point) {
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
        old.iter().zip(new).enumerate().filter(|(_, (old, new))| old == new).map(|kept| kept.0)
    }
}
