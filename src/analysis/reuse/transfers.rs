//! Dead cells that cross calls as [tokens](crate::analysis::tokens).
//!
//! A procedure's own constructions come first. A call gets a cell only if enough are left for all the
//! constructions ahead; and if the callee may have no use for the cell, also for the calls ahead that
//! are sure to. A cell that nothing ahead could use goes back to the caller at the end of its branch.

use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, Point};

use super::assign::Assigner;
use super::candidates::{Candidates, SpareToken};
use super::constructions::DeadCell;
use super::dead::{Footprint, LivenessAt};
use super::{ConditionSet, Grant, Place, Sink, Supply, TokenOrigin, Transfer};
use crate::analysis::proc_info::{Giving, ProcInfo};
use crate::analysis::summary::Purpose;
use crate::analysis::tokens::{GivenToken, MAX_GIVEN, TakenToken, TokenInterface};

impl Assigner<'_, '_, '_> {
    /// Passes spare cells to the callee's plain version, or else to a reuse version.
    pub(super) fn pass_tokens(
        &mut self,
        call: Point,
        callee: &TokenInterface,
        is_plain: bool,
        candidates: &mut Candidates,
    ) {
        let info = &self.facts.info;
        let Some(liveness) =
            LivenessAt::at(self.facts, Place::Before(call)).filter(|_| info.passes_tokens)
        else {
            return;
        };
        for slot in callee.taken_by(is_plain) {
            let taken @ TakenToken { width, is_always_used, .. } = callee.takes[slot];
            if !info.demand.is_counted(width) {
                continue;
            }
            let ahead = info.demand.after(call, width);
            let reserved = if is_always_used { ahead.built } else { ahead.certain };
            let mut cells = self.cells_to_pass(call, taken, &liveness, candidates);
            let count = count_on_one_path(&cells);
            let sink = Sink::Argument { call, slot };
            if count > reserved {
                cells.sort_by_key(|it| (!it.candidate.is_open(), it.is_conditional()));
                let sources = self.claim(call, cells, &liveness, candidates);
                self.decisions.transfers.push(Transfer { supply: Supply::Cells(sources), sink });
            } else if count + candidates.usable_tokens(width).count() > reserved {
                self.use_token(call, width, sink, candidates);
            }
        }
    }

    /// The dead cells for one token of a call. A cell of the caller's costs a condition, so it goes
    /// only to a callee that builds more than it frees even in its reuse version.
    fn cells_to_pass(
        &mut self,
        call: Point,
        taken: TakenToken,
        liveness: &LivenessAt<'_>,
        candidates: &Candidates,
    ) -> Vec<DeadCell> {
        let info = &self.facts.info;
        let may_ask = self.policy.conditions.is_some() && taken.in_reuse;
        let fitting = candidates
            .list
            .iter()
            .rev()
            .filter(|it| it.shape.width == taken.width && info.is_wanted(it.var, call));
        let dead = fitting.filter_map(|candidate| self.examine(candidate, liveness).ok());
        dead.filter(|cell| may_ask || !cell.is_conditional()).collect()
    }

    /// Gives the sink a spare token of this width, if there is one, and says where it comes from.
    pub(super) fn use_token(
        &mut self,
        by: Point,
        width: u32,
        sink: Sink,
        candidates: &mut Candidates,
    ) -> Option<TokenOrigin> {
        let SpareToken { origin, needs, .. } = candidates.usable_tokens(width).next()?.clone();
        self.decisions.transfers.push(Transfer { supply: Supply::Token(origin, needs), sink });
        self.spend(by, origin, candidates);
        Some(origin)
    }

    /// Keeps the tokens that the callee may give under the `grants`, or gives them to the caller.
    pub(super) fn receive_tokens(
        &mut self,
        call: Point,
        callee: &TokenInterface,
        grants: &[Grant],
        candidates: &mut Candidates,
    ) {
        let info = &self.facts.info;
        for (slot, given) in callee.gives.iter().enumerate().filter(|_| info.passes_tokens) {
            let granted = grants.iter().filter(|grant| given.needs.contains(grant.condition));
            let needs = match granted.map(|grant| &grant.needs).min_by_key(|needs| needs.len()) {
                _ if given.in_plain => ConditionSet::default(),
                Some(needs) => needs.clone(),
                None => continue,
            };
            let origin = TokenOrigin::Received { call, slot };
            if info.demand.after(call, given.width).possible > 0 {
                candidates.push_token(SpareToken {
                    origin,
                    width: given.width,
                    needs,
                    barrier: None,
                });
            } else if let Some(own) = self.free_slot(given.width, candidates) {
                self.give(
                    own,
                    given.width,
                    &needs,
                    Supply::Token(origin, needs.clone()),
                    candidates,
                );
            }
        }
    }

    /// Gives the caller the cells that are dead at `place`, and that nothing after the goal at `last`
    /// could use.
    pub(super) fn give_cells(
        &mut self,
        place: Place,
        liveness: Option<LivenessAt<'_>>,
        last: Point,
        candidates: &mut Candidates,
    ) {
        let info = &self.facts.info;
        let Some(liveness) = liveness.filter(|_| info.gives_tokens) else { return };
        for index in 0..candidates.list.len() {
            let candidate = &candidates.list[index];
            let width = candidate.shape.width;
            let giving = info.giving(candidate.var);
            if giving == Giving::Never
                || !candidate.is_open()
                || !info.is_wanted(candidate.var, info.last_inside(last))
                || !info.demand.is_counted(width)
                || info.demand.after(last, width).possible > 0
            {
                continue;
            }
            let Some(slot) = self.free_slot(width, candidates) else { continue };
            let Ok(DeadCell { candidate, footprint }) = self.examine(candidate, &liveness) else {
                continue;
            };
            if !self.may_give(giving, &footprint) {
                continue;
            }
            let precondition = liveness.precondition(&footprint.inputs, self.domain);
            if self
                .policy
                .conditions
                .as_ref()
                .is_some_and(|it| !it.has_room(&precondition, Purpose::Give))
            {
                continue;
            }
            let needs = self.add_precondition(&precondition, Purpose::Give, &liveness, candidates);
            let source = self.source(&candidate, place, needs.clone());
            self.give(slot, width, &needs, Supply::Cells(vec![source]), candidates);
            self.take(last, Rc::new(footprint), liveness.may_fail, candidates, |_| true);
        }
    }

    /// Whether cells with this footprint may go to the caller.
    pub(super) fn may_give(&self, giving: Giving, footprint: &Footprint) -> bool {
        let may_ask = self.policy.conditions.is_some() && self.policy.options.max_versions > 2;
        match giving {
            Giving::Never => false,
            _ if footprint.inputs.is_empty() => true,
            Giving::IfLocal => false,
            Giving::Always => may_ask,
        }
    }

    /// A slot for a token of this width that the path has not bound. It may be the next new slot.
    fn free_slot(&self, width: u32, candidates: &Candidates) -> Option<usize> {
        let slots = &*self.policy.gives;
        let is_free =
            |&slot: &usize| slots[slot].width == width && candidates.given >> slot & 1 == 0;
        let slot = (0..slots.len()).find(is_free).unwrap_or(slots.len());
        (self.facts.info.gives_tokens && !self.is_confined && slot < MAX_GIVEN).then_some(slot)
    }

    fn give(
        &mut self,
        slot: usize,
        width: u32,
        needs: &ConditionSet,
        supply: Supply,
        candidates: &mut Candidates,
    ) {
        let slots = &mut *self.policy.gives;
        if slot == slots.len() {
            slots.push(GivenToken { width, in_plain: false, needs: ConditionSet::default() });
        }
        slots[slot].in_plain |= needs.is_empty();
        slots[slot].needs.extend(needs);
        candidates.given |= 1 << slot;
        self.decisions.transfers.push(Transfer { supply, sink: Sink::Given(slot) });
    }
}

/// How many of the cells one path can have. The settled cells of different branches count once.
fn count_on_one_path(cells: &[DeadCell]) -> usize {
    let is_first =
        |at: &usize| !cells[..*at].iter().any(|it| it.candidate.excludes(&cells[*at].candidate));
    (0..cells.len()).filter(is_first).count()
}

/// The last goal of a branch that does more than copy a value. No pragma may follow it if it is a
/// call, which would then not be a last call.
pub(super) fn last_work<'g>(info: &ProcInfo<'_>, goal: &'g Goal) -> Option<&'g Goal> {
    match &goal.kind {
        GoalKind::Conj(goals) => goals.iter().rev().find_map(|goal| last_work(info, goal)),
        GoalKind::Assign { .. } | GoalKind::Cast { .. } => None,
        &GoalKind::Construct { var, functor, .. } | &GoalKind::Deconstruct { var, functor, .. }
            if functor.arity() == 1 && info.shape(var, functor).is_none() =>
        {
            None
        }
        _ => Some(goal),
    }
}
