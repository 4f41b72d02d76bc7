//! Direct reuse: which dead cell a construction gets.
//!
//! A cell that is a candidate on every path is preferred, then a cell that asks nothing of the
//! caller, then the narrowest cell, then the cell in which the most fields keep their values. A
//! construction that gets no cell takes a token from another procedure, if one is spare.

use std::cmp::Reverse;
use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, Point, VarId};

use super::assign::Assigner;
use super::candidates::{CandidateStatus, Candidates, ReuseCandidate};
use super::conditions::Precondition;
use super::dead::{Footprint, LivenessAt};
use super::{ConditionSet, Direct, Existing, Miss, Place, Reason, Sink, Source, TokenOrigin};
use crate::analysis::body::functors::SameTerm;
use crate::analysis::domain::nodes::Cells;
use crate::analysis::mutables::Swap;
use crate::analysis::proc_info::Shape;
use crate::analysis::summary::Purpose;

/// How many goals ahead a construction looks for another construction that suits a cell better.
const LOOKAHEAD: usize = 32;

/// A dead cell that a construction may have.
pub(super) struct DeadCell {
    pub candidate: ReuseCandidate,
    pub footprint: Footprint,
}

impl DeadCell {
    pub fn is_conditional(&self) -> bool {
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
        let construction = goal.point;
        if let Some(Swap { old: cell, deconstruction, .. }) = info.swap(construction) {
            let place = Place::After(deconstruction);
            let source = Source {
                cell,
                deconstruction,
                unopened: None,
                place,
                needs: ConditionSet::default(),
            };
            let site = Direct {
                construction,
                sources: vec![source],
                unchanged: Vec::new(),
                fallback: None,
                is_swap: true,
            };
            return self.decisions.direct.push(site);
        }
        let (mut dead_cells, closest_miss) = self.fitting_cells(goal, shape, &liveness, candidates);
        let mut reserved = None;
        match self.intact_term(construction, &liveness, candidates) {
            Some(old) => {
                self.decisions.existing.push(Existing { construction, old });
                candidates.revive(construction, &liveness.footprint(old, self.domain));
                dead_cells.retain(|found| found.candidate.var == old && found.candidate.is_open());
                if dead_cells.is_empty() {
                    return;
                }
            }
            None => reserved = self.reserve(goal, following, &mut dead_cells, candidates),
        }
        if dead_cells.is_empty() {
            let miss = reserved.or(closest_miss);
            // A caller may pass no token, so the miss stands.
            let token = self.use_token(
                construction,
                shape.width,
                Sink::Construction(construction),
                candidates,
            );
            if let (Some((var, reason)), None | Some(TokenOrigin::Taken(_))) = (miss, token) {
                self.decisions.missed.push(Miss {
                    condition: None,
                    site: construction,
                    var,
                    reason,
                });
            }
            return;
        }

        // The fields are still as deconstructed: a failed branch that may have written to the cell
        // would have removed the candidate.
        let first = &dead_cells[0].candidate;
        let is_alone = !dead_cells[1..].iter().any(|other| other.candidate.excludes(first));
        let unchanged = match is_alone && first.shape == shape {
            true => self.kept_fields(first, goal).collect(),
            false => Vec::new(),
        };
        let other_argument = self.other_argument(construction, &mut dead_cells);
        let before = candidates.taken.clone();
        let sources = self.claim(construction, dead_cells, &liveness, candidates);
        let fallback =
            other_argument.zip(sources[0].needs.iter().next()).and_then(|(cell, first)| {
                self.claim_instead(construction, cell, (first, &before), &liveness, candidates)
            });
        self.decisions.direct.push(Direct {
            construction,
            sources,
            unchanged,
            fallback,
            is_swap: false,
        });
    }

    /// The dead cells that fit a construction, with the best first; and the best of the other cells that
    /// fit and have been deconstructed, with the reason why it cannot be had.
    fn fitting_cells(
        &mut self,
        goal: &Goal,
        shape: Shape,
        liveness: &LivenessAt<'_>,
        candidates: &Candidates,
    ) -> (Vec<DeadCell>, Option<(VarId, Reason)>) {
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
            match self.examine(candidate, liveness) {
                Ok(found) if found.is_conditional() && self.policy.conditions.is_none() => {
                    misses.push((candidate, Reason::CallersCell));
                }
                Ok(found) => dead_cells.push(found),
                Err(reason) => misses.push((candidate, reason)),
            }
        }
        misses.retain(|(candidate, _)| !candidate.is_unopened);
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
        let closest = misses.into_iter().min_by_key(|(candidate, reason)| {
            let is_spent = matches!(reason, Reason::Taken(_));
            (is_spent, Reverse(self.fields_kept(candidate, goal)), candidate.shape != shape)
        });
        (dead_cells, closest.map(|(candidate, reason)| (candidate.var, reason)))
    }

    /// The variable that holds the construction's term already, if nothing can have overwritten that
    /// term's top cell. No retry may come back here, since a later goal may overwrite the cell.
    fn intact_term(
        &mut self,
        construction: Point,
        liveness: &LivenessAt<'_>,
        candidates: &Candidates,
    ) -> Option<VarId> {
        let info = &self.facts.info;
        let SameTerm { old, rebuilt_fields } = info.same_term(construction)?;
        let is_untouched =
            |it: &ReuseCandidate| it.var == *old && it.is_open() && it.barrier.is_none();
        let exists = |&field: &Point| {
            self.decisions.existing.iter().rev().any(|it| it.construction == field)
        };
        let is_intact = info.is_wanted(*old, construction)
            && candidates.list.iter().any(is_untouched)
            && rebuilt_fields.iter().all(exists)
            // A caller may have paired a dead input with another input whose cells have been taken.
            && (candidates.taken.is_empty()
                || liveness.is_read_later(*old, self.domain)
                || liveness.footprint(*old, self.domain).inputs.is_empty());
        is_intact.then_some(*old)
    }

    /// If the best cell is the top cell of an input, removes and gives a like cell of another input
    /// that no later construction could have. A caller may be able to give up only that one.
    fn other_argument(
        &self,
        construction: Point,
        dead_cells: &mut Vec<DeadCell>,
    ) -> Option<DeadCell> {
        let info = &self.facts.info;
        let is_argument =
            |cell: &DeadCell| cell.candidate.is_open() && info.is_input(cell.candidate.var);
        let shape = dead_cells.first().filter(|first| is_argument(first))?.candidate.shape;
        let has_choice = info.passes_tokens
            && self.policy.options.max_versions > 2
            && info.demand.after(construction, shape.width).certain == 0;
        let at =
            dead_cells[1..].iter().position(|it| is_argument(it) && it.candidate.shape == shape);
        at.filter(|_| has_choice).map(|at| dead_cells.remove(at + 1))
    }

    /// Takes the first of the cells, and one from each branch that lacks the cells taken so far.
    pub(super) fn claim(
        &mut self,
        by: Point,
        dead_cells: Vec<DeadCell>,
        liveness: &LivenessAt<'_>,
        candidates: &mut Candidates,
    ) -> Vec<Source> {
        let mut chosen: Vec<DeadCell> = Vec::new();
        for dead_cell in dead_cells {
            if chosen.iter().all(|other| other.candidate.excludes(&dead_cell.candidate)) {
                chosen.push(dead_cell);
            }
        }
        chosen.sort_by_key(|DeadCell { candidate, .. }| (candidate.deconstruction, candidate.var));
        let mut sources = Vec::new();
        for cell in &chosen {
            let (place, precondition) = self.death(cell, liveness);
            let needs =
                self.add_precondition(&precondition, Purpose::Overwrite, liveness, candidates);
            sources.push(self.source(&cell.candidate, place, needs));
        }
        for DeadCell { candidate, footprint } in chosen {
            self.take(by, Rc::new(footprint), liveness.may_fail, candidates, |other| {
                !other.excludes(&candidate)
            });
        }
        sources
    }

    /// Takes a cell for the versions that lack the condition `first`. Those versions have taken only
    /// the inputs in `before`.
    fn claim_instead(
        &mut self,
        by: Point,
        cell: DeadCell,
        (first, before): (usize, &Cells),
        liveness: &LivenessAt<'_>,
        candidates: &mut Candidates,
    ) -> Option<Source> {
        let (place, precondition) = self.death(&cell, liveness);
        let purpose = Purpose::InsteadOf(first);
        let conditions =
            self.policy.conditions.as_mut().filter(|it| it.has_room(&precondition, purpose))?;
        let needs = conditions.add(&precondition, purpose, self.domain);
        conditions.record_overwrite(&needs, before, liveness.may_fail, self.domain);
        self.take(by, Rc::new(cell.footprint), liveness.may_fail, candidates, |_| true);
        Some(self.source(&cell.candidate, place, needs))
    }

    /// The first place at which the cell is dead, and what overwriting the cell asks of the caller.
    fn death(&mut self, cell: &DeadCell, liveness: &LivenessAt<'_>) -> (Place, Precondition) {
        match cell.candidate.status {
            CandidateStatus::Settled(ref settled) => (settled.place, settled.precondition.clone()),
            CandidateStatus::Open { since } => (
                LivenessAt::first_dead(
                    self.facts,
                    cell.candidate.var,
                    &self.trail[since..],
                    self.domain,
                ),
                liveness.precondition(&cell.footprint.inputs, self.domain),
            ),
            CandidateStatus::Lost(_) => unreachable!("a lost candidate is not dead"),
        }
    }

    pub(super) fn examine(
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
            footprint.tops.extend_from_slice(&settled.tops);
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
            candidates.list.iter().filter(|it| !it.is_lost() && !it.is_unopened).count() == 1;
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
