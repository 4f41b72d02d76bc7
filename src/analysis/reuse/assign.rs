//! Applies the [rules of reuse](super) to a body: assigns dead cells to constructions and calls,
//! from left to right.
//!
//! On each path, at most one goal takes a cell. Taking a cell removes the candidates that are
//! paired with the cell, and nothing else can reach the cell, since it was dead. Failure does not
//! undo an overwrite, so a branch that is tried after another inherits what the other branch took.
//! Each reuse adds its precondition to the procedure's conditions, along with the inputs that were
//! taken earlier. Without those inputs, two preconditions that each hold could name one cell.

use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, Point, ProcName, ScopeKind};

use super::candidates::{CandidateStatus, Candidates, ReuseCandidate};
use super::conditions::{Conditions, Precondition};
use super::dead::{Footprint, LivenessAt};
use super::join::{Exit, join};
use super::upcoming::UpcomingAllocations;
use super::{ConditionSet, Decisions, Place, ProcFacts, Reason, Source};
use crate::analysis::Options;
use crate::analysis::domain::Domain;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::Callees;

/// What the assignment of cells may assume.
pub(in crate::analysis) struct Policy<'a> {
    pub options: &'a Options,
    /// The table that preconditions are added to; `None` for the plain version, which may ask
    /// nothing of callers.
    pub conditions: Option<&'a mut Conditions>,
    /// If the call at a point must not be granted its callee's condition with this number, gives
    /// the reason.
    pub refused: &'a dyn Fn(Point, ProcName, usize) -> Option<Reason>,
}

pub(in crate::analysis) fn assign_cells<'a>(
    facts: &'a ProcFacts<'a>,
    callees: &'a Callees<'a>,
    policy: Policy<'a>,
    domain: &mut Domain<'_>,
) -> Decisions {
    let decisions = Decisions::default();
    let trail = Vec::new();
    let overwrites = Vec::new();
    let upcoming = policy.options.cell_cache.then(|| UpcomingAllocations::new(&facts.info));
    let mut assigner =
        Assigner { facts, callees, policy, domain, decisions, trail, overwrites, upcoming };
    let body = &facts.info.code.goal;
    assigner.branch(body, body, Candidates::default());
    assigner.decisions
}

/// One overwrite, kept for the branches that are tried after a failure.
struct Overwrite {
    by: Point,
    footprint: Rc<Footprint>,
}

pub(super) struct Assigner<'a, 'd, 't> {
    pub facts: &'a ProcFacts<'a>,
    pub callees: &'a Callees<'a>,
    pub policy: Policy<'a>,
    pub domain: &'d mut Domain<'t>,
    pub decisions: Decisions,
    /// The places that every path to the current goal passes, in order.
    pub trail: Vec<Place>,
    /// Every overwrite so far, in the order of the text.
    overwrites: Vec<Overwrite>,
    /// `None` unless the cell cache is on.
    upcoming: Option<UpcomingAllocations>,
}

impl Assigner<'_, '_, '_> {
    /// `following` holds the goals after this one in its conjunction.
    fn goal(
        &mut self,
        goal: &Goal,
        following: &[Goal],
        mut candidates: Candidates,
    ) -> Option<Candidates> {
        self.facts.trace.before(goal.point)?;
        if !matches!(goal.kind, GoalKind::Conj(_)) {
            let place = Place::Before(goal.point);
            self.trail.push(place);
            if self.upcoming.is_some() {
                self.release(place, LivenessAt::at(self.facts, place), &mut candidates);
            }
        }
        if self.facts.info.is_idle(goal.point) {
            return Some(candidates);
        }
        let start = self.overwrites.len();
        let depth = self.trail.len();
        let mut exits = Vec::new();
        let candidates = match &goal.kind {
            GoalKind::Conj(goals) => (goals.iter().enumerate())
                .try_fold(candidates, |candidates, (at, goal)| {
                    self.goal(goal, &goals[at + 1..], candidates)
                })?,
            // A conjunct's own candidates end with the conjunct, so no token passes from thread to
            // thread.
            GoalKind::Parallel(conjuncts) => {
                for conjunct in conjuncts {
                    let start = self.overwrites.len();
                    self.goal(conjunct, &[], candidates.clone());
                    self.trail.truncate(depth);
                    self.inherit(&mut candidates, start);
                }
                candidates
            }
            GoalKind::Disj(goals) => {
                if self.facts.local_use.opens_choice(goal.point) {
                    candidates.open_choice(goal.point);
                }
                let mut start = start;
                for disjunct in goals {
                    self.inherit(
                        &mut candidates,
                        std::mem::replace(&mut start, self.overwrites.len()),
                    );
                    exits.extend(self.branch(goal, disjunct, candidates.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::Switch { cases, .. } => {
                for case in cases {
                    exits.extend(self.branch(goal, &case.goal, candidates.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::IfThenElse { cond: attempt, then, .. }
            | GoalKind::Try { body: attempt, then, .. } => {
                let mut held = self.goal(attempt, &[], candidates.clone());
                self.inherit(&mut candidates, start);
                if let (GoalKind::Try { .. }, Some(held)) = (&goal.kind, &mut held) {
                    held.commit(goal.point);
                }
                exits.extend(held.and_then(|held| self.branch(goal, then, held)));
                self.trail.truncate(depth);
                for fallback in &goal.children()[2..] {
                    exits.extend(self.branch(goal, fallback, candidates.clone()));
                }
                join(self.facts, goal, exits, depth, self.domain)?
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal: inner } => {
                let mut candidates = self.goal(inner, &[], candidates)?;
                candidates.commit(goal.point);
                candidates
            }
            GoalKind::Not(inner) | GoalKind::Scope { goal: inner, .. } => {
                self.goal(inner, &[], candidates.clone());
                self.trail.truncate(depth);
                self.inherit(&mut candidates, start);
                candidates
            }
            _ => {
                self.atomic(goal, following, &mut candidates);
                candidates
            }
        };
        self.facts.trace.after(goal.point).map(|_| candidates)
    }

    fn branch(&mut self, branched: &Goal, branch: &Goal, candidates: Candidates) -> Option<Exit> {
        let first_place = self.trail.len();
        let mut candidates = self.goal(branch, &[], candidates);
        if let Some(candidates) =
            candidates.as_mut().filter(|_| self.upcoming.is_some() && ends_in_unification(branch))
        {
            let liveness = LivenessAt::leaving(self.facts, branch.point, branched.point);
            self.release(Place::After(branch.point), liveness, candidates);
        }
        let places = self.trail.drain(first_place..).chain([Place::After(branch.point)]).collect();
        Some(Exit { branch: branch.point, candidates: candidates?, first_place, places })
    }

    fn atomic(&mut self, goal: &Goal, following: &[Goal], candidates: &mut Candidates) {
        let info = &self.facts.info;
        match &goal.kind {
            &GoalKind::Deconstruct { var, functor, .. } => {
                if let Some(shape) = info.shape(var, functor)
                    && info.is_tracked(var)
                    && info.is_wanted(var, goal.point)
                {
                    let status = CandidateStatus::Open { since: self.trail.len() };
                    candidates.list.retain(|candidate| candidate.var != var);
                    candidates.push(ReuseCandidate {
                        var,
                        shape,
                        deconstruction: goal.point,
                        status,
                        barrier: None,
                        fields_known: true,
                    });
                }
            }
            GoalKind::Call { proc, args, .. } => self.call(goal.point, *proc, args, candidates),
            _ => {
                if let Some(shape) = info.allocation(goal) {
                    self.construct(goal, shape, following, candidates);
                }
            }
        }
        if self.facts.local_use.opens_choice(goal.point) {
            candidates.open_choice(goal.point);
        }
    }

    /// With the cell cache, releases the dead cells that no construction after `place` could take.
    fn release(
        &mut self,
        place: Place,
        liveness: Option<LivenessAt<'_>>,
        candidates: &mut Candidates,
    ) {
        let (Some(liveness), info) = (liveness, &self.facts.info) else { return };
        let (Place::Before(point) | Place::After(point)) = place;
        for index in 0..candidates.list.len() {
            let candidate = &candidates.list[index];
            if !candidate.is_open()
                || !info.is_wanted(candidate.var, last_point(info, place))
                || candidate.barrier.is_some()
                || self
                    .upcoming
                    .as_ref()
                    .is_none_or(|upcoming| upcoming.has_taker(info, place, candidate.shape))
                || liveness.blocker(candidate.var, self.domain).is_some()
            {
                continue;
            }
            let footprint = liveness.footprint(candidate.var, self.domain);
            if footprint.inputs.is_empty() || self.policy.conditions.is_some() {
                let precondition = liveness.precondition(&footprint.inputs, self.domain);
                let cell = candidate.var;
                let deconstruction = candidate.deconstruction;
                let needs = self.add_precondition(&precondition, candidates);
                self.decisions.released.push(Source { cell, deconstruction, place, needs });
                self.take(point, Rc::new(footprint), candidates, |_| true);
            }
        }
    }

    /// Adds a precondition to the conditions, along with the inputs taken so far on this path.
    /// Gives the numbers of the conditions that the reuse needs.
    pub(super) fn add_precondition(
        &mut self,
        precondition: &Precondition,
        candidates: &Candidates,
    ) -> ConditionSet {
        let Some(conditions) = &mut self.policy.conditions else { return ConditionSet::default() };
        let numbers = conditions.add(precondition, self.domain);
        conditions.record_taken_before(&numbers, &candidates.taken, self.domain);
        numbers
    }

    /// Records an overwrite by the goal at `by`. Only the `exposed` candidates can be the
    /// overwritten cell.
    pub(super) fn take(
        &mut self,
        by: Point,
        footprint: Rc<Footprint>,
        candidates: &mut Candidates,
        exposed: impl Fn(&ReuseCandidate) -> bool,
    ) {
        candidates.overwrite(by, &footprint, exposed, self.domain);
        self.overwrites.push(Overwrite { by, footprint });
    }

    /// Applies the overwrites from index `start` on to a path that is reached by failing after
    /// them.
    fn inherit(&mut self, candidates: &mut Candidates, start: usize) {
        for Overwrite { by, footprint } in &self.overwrites[start..] {
            candidates.overwrite(*by, footprint, |_| true, self.domain);
        }
    }
}

/// The last goal that has started by the time that `place` is reached.
fn last_point(info: &ProcInfo<'_>, place: Place) -> Point {
    match place {
        Place::Before(point) => point,
        Place::After(point) => info.last_inside(point),
    }
}

/// Whether a pragma may follow the goal. A pragma after a call could keep a last call from being
/// last.
fn ends_in_unification(goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::Conj(goals) => goals.last().is_none_or(ends_in_unification),
        GoalKind::Call { .. } | GoalKind::CallClosure { .. } => false,
        _ => goal.children().is_empty(),
    }
}
