//! Applies the [rules of reuse](super) to a body: assigns dead cells to constructions and calls,
//! from left to right.
//!
//! On each path, at most one goal takes a cell. Taking a cell removes the candidates that are
//! paired with the cell, and nothing else can reach the cell, since it was dead. Failure does not
//! undo an overwrite, so a branch that is tried after another inherits what the other branch took.
//! Each reuse adds its precondition to the procedure's conditions, along with the inputs that were
//! taken earlier. Without those inputs, two preconditions that each hold could name one cell.

use std::rc::Rc;

use ctgc_hlds::{Goal, GoalKind, Point, ProcName, ScopeKind, VarId};

use super::candidates::{CandidateStatus, Candidates, ReuseCandidate, SpareToken};
use super::conditions::{Conditions, Precondition};
use super::dead::{Footprint, LivenessAt};
use super::join::{Exit, join};
use super::transfers::last_work;
use super::upcoming::UpcomingAllocations;
use super::{ConditionSet, Decisions, Place, ProcFacts, Reason, Source, TokenOrigin};
use crate::analysis::Options;
use crate::analysis::body::failure::{Depth, MayFail};
use crate::analysis::domain::Domain;
use crate::analysis::liveness::need::Need;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::{Callees, Purpose};
use crate::analysis::tokens::GivenToken;

/// What the assignment of cells may assume.
pub(in crate::analysis) struct Policy<'a> {
    pub options: &'a Options,
    /// The table that preconditions are added to; `None` for the plain version, which may ask
    /// nothing of callers.
    pub conditions: Option<&'a mut Conditions>,
    /// The tokens that the procedure gives. The list only grows.
    pub gives: &'a mut Vec<GivenToken>,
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
    let info = &facts.info;
    let upcoming = policy.options.cell_cache.then(|| UpcomingAllocations::new(info));
    let mut assigner = Assigner {
        facts,
        callees,
        policy,
        domain,
        decisions: Decisions::default(),
        trail: Vec::new(),
        last_call: None,
        is_confined: false,
        overwrites: Vec::new(),
        upcoming,
    };
    let taken = callees.get(info.proc.name).tokens.takes.iter().enumerate();
    let tokens = taken.map(|(slot, taken)| SpareToken {
        origin: TokenOrigin::Taken(slot),
        width: taken.width,
        needs: ConditionSet::default(),
        barrier: None,
    });
    let body = &info.code.goal;
    assigner.branch(body, body, Candidates { tokens: tokens.collect(), ..Candidates::default() });
    if info.has_stand_ins() {
        assigner.decisions.rename(|var| info.original(var));
    }
    assigner.decisions
}

/// One overwrite, kept for the branches that are tried after a failure.
struct Overwrite {
    by: Point,
    cells: Overwritten,
    /// The enclosing conditions that can fail after the overwrite.
    may_fail: MayFail,
}

enum Overwritten {
    Nodes(Rc<Footprint>),
    Token(TokenOrigin),
}

pub(super) struct Assigner<'a, 'd, 't> {
    pub facts: &'a ProcFacts<'a>,
    pub callees: &'a Callees<'a>,
    pub policy: Policy<'a>,
    pub domain: &'d mut Domain<'t>,
    pub decisions: Decisions,
    /// The places that every path to the current goal passes, in order.
    pub trail: Vec<Place>,
    /// The call that ends the innermost branch, if a call does.
    pub last_call: Option<Point>,
    /// Whether the current goal is in a negation, a trace goal or a parallel conjunct.
    pub is_confined: bool,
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
        if self.facts.info.is_idle(goal.point) && self.last_call != Some(goal.point) {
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
                conjuncts.iter().for_each(|conjunct| self.confined(conjunct, &mut candidates));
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
                        None,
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
                self.inherit(
                    &mut candidates,
                    start,
                    self.facts.info.failures.condition_of(goal.point),
                );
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
                self.confined(inner, &mut candidates);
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
        let last = last_work(&self.facts.info, branch);
        let last_call =
            last.filter(|it| matches!(it.kind, GoalKind::Call { .. })).map(|it| it.point);
        let outer = std::mem::replace(&mut self.last_call, last_call);
        let mut candidates = self.goal(branch, &[], candidates);
        self.last_call = outer;
        let is_unification = |goal: &Goal| {
            goal.children().is_empty()
                && !matches!(goal.kind, GoalKind::Call { .. } | GoalKind::CallClosure { .. })
        };
        if let Some(candidates) = candidates.as_mut().filter(|_| last.is_none_or(is_unification)) {
            let place = Place::After(branch.point);
            if self.upcoming.is_some() {
                self.release(
                    place,
                    LivenessAt::leaving(self.facts, branch.point, branched.point),
                    candidates,
                );
            }
            self.give_cells(place, LivenessAt::at(self.facts, place), branch.point, candidates);
        }
        let places = self.trail.drain(first_place..).chain([Place::After(branch.point)]).collect();
        Some(Exit { branch: branch.point, candidates: candidates?, first_place, places })
    }

    /// Walks a goal whose bindings of tokens do not reach the goals after it.
    fn confined(&mut self, goal: &Goal, candidates: &mut Candidates) {
        let start = self.overwrites.len();
        let depth = self.trail.len();
        let outer = std::mem::replace(&mut self.is_confined, true);
        self.goal(goal, &[], candidates.clone());
        self.is_confined = outer;
        self.trail.truncate(depth);
        self.inherit(candidates, start, None);
    }

    fn atomic(&mut self, goal: &Goal, following: &[Goal], candidates: &mut Candidates) {
        let ProcFacts { info, local_use, .. } = self.facts;
        let is_unopened = matches!(goal.kind, GoalKind::Call { .. });
        for (var, functor) in info.cells_on_offer(goal) {
            if let Some(shape) = info.shape(var, functor)
                && info.is_tracked(var)
                && info.is_wanted(var, goal.point)
                && (!is_unopened || self.callee_reads_top(goal, var))
            {
                candidates.list.retain(|candidate| candidate.var != var);
                candidates.push(ReuseCandidate {
                    var,
                    shape,
                    deconstruction: goal.point,
                    status: CandidateStatus::Open { since: self.trail.len() },
                    barrier: None,
                    fields_known: !is_unopened,
                    is_unopened,
                });
            }
        }
        if let GoalKind::Call { proc, args, .. } = info.kind(goal) {
            self.call(goal.point, *proc, args, candidates);
        } else if let Some(shape) = info.allocation(goal) {
            self.construct(goal, shape, following, candidates);
        }
        if local_use.opens_choice(goal.point) {
            candidates.open_choice(goal.point);
        }
    }

    /// Whether the callee itself may read the top cell of an argument. A cell that it only hands on
    /// is not needed of a caller that drops the outputs, and may then be overwritten already.
    fn callee_reads_top(&mut self, call: &Goal, var: VarId) -> bool {
        let ProcFacts { info, local_use, .. } = self.facts;
        let top = info.root(var).set;
        let (GoalKind::Call { args, .. }, Some(callee), Some(need)) = (
            info.kind(call),
            info.instantiation(call.point),
            local_use.before(call.point).get(var),
        ) else {
            return false;
        };
        let reads = callee.reads(self.callees, self.domain);
        let Some(arg) = args.iter().position(|&arg| arg == var) else { return false };
        need.may_read(top, self.domain)
            && match reads.own.iter().find(|(own, _)| *own as usize == arg) {
                Some(&(_, cells)) => Need::Cells(cells).may_read(top, self.domain),
                None => reads.all[arg].is_some_and(|need| need.may_read(top, self.domain)),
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
                let needs =
                    self.add_precondition(&precondition, Purpose::Overwrite, &liveness, candidates);
                self.decisions.released.push(self.source(candidate, place, needs));
                self.take(point, Rc::new(footprint), liveness.may_fail, candidates, |_| true);
            }
        }
    }

    /// Adds a precondition to the conditions, along with the inputs taken so far on this path.
    /// Gives the numbers of the conditions that the reuse needs.
    pub(super) fn add_precondition(
        &mut self,
        precondition: &Precondition,
        purpose: Purpose,
        liveness: &LivenessAt<'_>,
        candidates: &Candidates,
    ) -> ConditionSet {
        let Some(conditions) = &mut self.policy.conditions else { return ConditionSet::default() };
        let numbers = conditions.add(precondition, purpose, self.domain);
        conditions.record_overwrite(&numbers, &candidates.taken, liveness.may_fail, self.domain);
        numbers
    }

    pub(super) fn source(
        &self,
        candidate: &ReuseCandidate,
        place: Place,
        needs: ConditionSet,
    ) -> Source {
        let ReuseCandidate { var: cell, shape, deconstruction, is_unopened, .. } = *candidate;
        let unopened = is_unopened.then(|| self.facts.info.constructor_number(cell, shape.functor));
        Source { cell, deconstruction, unopened, place, needs }
    }

    /// Records an overwrite by the goal at `by`. Only the `exposed` candidates can be the
    /// overwritten cell.
    pub(super) fn take(
        &mut self,
        by: Point,
        footprint: Rc<Footprint>,
        may_fail: MayFail,
        candidates: &mut Candidates,
        exposed: impl Fn(&ReuseCandidate) -> bool,
    ) {
        candidates.overwrite(by, &footprint, exposed, self.domain);
        self.overwrites.push(Overwrite { by, cells: Overwritten::Nodes(footprint), may_fail });
    }

    /// Records that the goal at `by` uses a token up.
    pub(super) fn spend(&mut self, by: Point, origin: TokenOrigin, candidates: &mut Candidates) {
        candidates.tokens.retain(|token| token.origin != origin);
        let may_fail = self.facts.info.failures.before(by);
        self.overwrites.push(Overwrite { by, cells: Overwritten::Token(origin), may_fail });
    }

    /// Applies the overwrites from index `start` on to a path that is reached by failing after
    /// them. For an else branch, only those count after which its `condition` can fail.
    fn inherit(&mut self, candidates: &mut Candidates, start: usize, condition: Option<Depth>) {
        for Overwrite { by, cells, may_fail } in &self.overwrites[start..] {
            match cells {
                _ if !may_fail.includes(condition) => {}
                Overwritten::Nodes(footprint) => {
                    candidates.overwrite(*by, footprint, |_| true, self.domain)
                }
                Overwritten::Token(origin) => {
                    candidates.tokens.retain(|token| token.origin != *origin)
                }
            }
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
