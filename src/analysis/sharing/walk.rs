//! Applies the [rules of sharing](super) to a body, and keeps the state before and after every
//! goal.
//!
//! * Failure undoes bindings, but not escapes. A branch that is tried after another starts from the
//!   state before both, plus all that escaped meanwhile.
//! * Until a commit cuts it away, a choice point needs what its retry reads, and every bound
//!   variable in forward use. The last disjunct is no exception, since an earlier solution may
//!   still be held.
//! * What escapes in a call that only throws is seen by no goal but a handler. So it is kept apart
//!   until a `try` is met.
//! * Unknown code, closures and methods included, may be memoised or reach a mutable, so all its
//!   arguments escape.

use ctgc_hlds::{Goal, GoalKind, Point, ScopeKind, VarId};

use super::pairs::Edge;
use super::state::{Interest, NewPairs, State};
use super::unification::{Aliasing, binds_parts, each_pair};
use super::{arrays, twins};
use crate::analysis::domain::nodes::{Cells, Terms};
use crate::analysis::domain::{Domain, Nodes};
use crate::analysis::liveness::data_flow::DataFlow;
use crate::analysis::liveness::local_use::LocalUse;
use crate::analysis::liveness::need::NeededVars;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::Callees;

/// The most variables that a newly bound variable may share with, apart from the variables that its
/// goal reads.
const MAX_NEW_PARTNERS: usize = 96;
/// The most variables that any variable may share with.
const MAX_PARTNERS: usize = 512;
/// A state with up to this many entries is swept at every branch: the variables that are no longer
/// of [`Interest`] are removed.
const MAX_ALWAYS_SWEPT: usize = 1024;
/// Debug builds check the states up to this size. Checking all would make long clauses quadratic.
const MAX_CHECKED_EDGES: usize = 64;

/// The sharing states of one procedure, by program point. A point that cannot be reached has no
/// state.
pub(in crate::analysis) struct Trace {
    before: Vec<Option<State>>,
    after: Vec<Option<State>>,
    pub(super) exit: Option<State>,
    /// The terms of the inputs that escape on some path, even a path that fails or throws.
    pub(super) escaped_inputs: Vec<Nodes>,
    /// The terms of the inputs that escape on the way to an exception that the procedure does not catch.
    pub(super) thrown_inputs: Vec<Nodes>,
    /// The arrays of the inputs that are updated in place on some path.
    pub updated_inputs: Cells,
    /// The calls that update an array which is not unique.
    pub shared_updates: Vec<Point>,
}

impl Trace {
    pub fn before(&self, point: Point) -> Option<&State> {
        self.before[point.index()].as_ref()
    }

    pub fn after(&self, point: Point) -> Option<&State> {
        self.after[point.index()].as_ref()
    }
}

/// `entry` is the state that the [global part](crate::analysis::GlobalPart) gives.
pub(in crate::analysis) fn trace(
    info: &ProcInfo<'_>,
    local_use: &LocalUse,
    callees: &Callees<'_>,
    mut entry: State,
    domain: &mut Domain<'_>,
) -> Trace {
    let unreached = || vec![None; info.goals.len()];
    let before = unreached();
    let after = unreached();
    let escapes = Vec::new();
    let new = NewPairs::default();
    let mut walk = Walk {
        info,
        local_use,
        callees,
        domain,
        before,
        after,
        escapes,
        thrown: Vec::new(),
        updated_inputs: Cells::default(),
        shared_updates: Vec::new(),
        new,
        sweep_credit: 0,
    };
    if info.proc.memoised {
        walk.escape_vars(&mut entry, info.inputs.iter().copied());
    }
    let mut exit = walk.goal(&info.code.goal, entry.clone());
    if let Some(exit) = &mut exit {
        walk.escape_between_solutions(exit, &entry, 0);
        if !info.proc.signature.determinism.leaves_choice() {
            exit.retry_use = entry.retry_use;
        }
        if info.proc.memoised {
            walk.escape_vars(exit, info.outputs());
        }
    }
    walk.escapes.retain(|node| info.is_input(node.var));
    walk.thrown.retain(|node| info.is_input(node.var));
    Trace {
        before: walk.before,
        after: walk.after,
        exit,
        escaped_inputs: walk.escapes,
        thrown_inputs: walk.thrown,
        updated_inputs: walk.updated_inputs,
        shared_updates: walk.shared_updates,
    }
}

struct Walk<'a, 't> {
    info: &'a ProcInfo<'a>,
    local_use: &'a LocalUse,
    callees: &'a Callees<'a>,
    domain: &'a mut Domain<'t>,
    before: Vec<Option<State>>,
    after: Vec<Option<State>>,
    /// Every escape so far, in the order of the text.
    escapes: Vec<Nodes>,
    /// Likewise, the escapes on the way to an exception that has not been caught.
    thrown: Vec<Nodes>,
    updated_inputs: Cells,
    shared_updates: Vec<Point>,
    /// A buffer for the pairs of one goal.
    new: NewPairs,
    /// Grows at each branch that skips the sweep. A large state is swept once this reaches the
    /// state's size, which amortises the cost.
    sweep_credit: usize,
}

impl Walk<'_, '_> {
    fn goal(&mut self, goal: &Goal, mut state: State) -> Option<State> {
        self.before[goal.point.index()] = Some(state.clone());
        for &(twin, container) in self.info.births(goal.point) {
            state.copy(
                self.info.root(twin),
                self.info.root(container),
                |_| Interest::All,
                self.domain,
            );
        }
        let start = self.escapes.len();
        let mut branches = Vec::new();
        let after = match &goal.kind {
            _ if self.info.is_idle(goal.point) => Some(state),
            GoalKind::Conj(goals) => {
                goals.iter().try_fold(state, |state, goal| self.goal(goal, state))
            }
            GoalKind::Parallel(conjuncts) => {
                branches.push(self.parallel(conjuncts, state));
                self.join(goal, branches)
            }
            GoalKind::Disj(goals) => {
                if self.local_use.opens_choice(goal.point) {
                    let needed = self.info.roots(self.local_use.before(goal.point).vars());
                    state.retry_use.extend(needed, self.domain);
                }
                let mut start = start;
                for disjunct in goals {
                    state = self.resume(&state, std::mem::replace(&mut start, self.escapes.len()));
                    branches.push(self.branch(disjunct, state.clone()));
                }
                self.join(goal, branches)
            }
            GoalKind::Switch { cases, .. } => {
                branches.extend(cases.iter().map(|case| self.branch(&case.goal, state.clone())));
                self.join(goal, branches)
            }
            GoalKind::IfThenElse { cond, then, otherwise } => {
                let held = self.goal(cond, state.clone());
                let failed = self.resume(&state, start);
                branches.push(held.and_then(|held| self.branch(then, held)));
                branches.push(self.branch(otherwise, failed));
                self.join(goal, branches)
            }
            GoalKind::Try { body, then, otherwise, exception, handler } => {
                let first_thrown = self.thrown.len();
                let held = self.committed(body, &state);
                let failed = self.resume(&state, start);
                self.escapes.extend(self.thrown.drain(first_thrown..));
                let mut caught = self.resume(&state, start);
                branches.push(held.and_then(|held| self.branch(then, held)));
                branches.push(self.branch(otherwise, failed));
                self.escape_vars(&mut caught, [*exception]);
                branches.push(self.branch(handler, caught));
                self.join(goal, branches)
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal: inner } => {
                branches.push(self.committed(inner, &state));
                self.join(goal, branches)
            }
            GoalKind::Not(inner) | GoalKind::Scope { goal: inner, .. } => {
                self.goal(inner, state.clone());
                branches.push(Some(self.resume(&state, start)));
                self.join(goal, branches)
            }
            _ => self.atomic(goal, state),
        };
        if cfg!(debug_assertions)
            && let Some(state) = after.as_ref().filter(|it| it.pairs.size() <= MAX_CHECKED_EDGES)
        {
            debug_assert!(state.pairs.is_symmetric(self.domain), "pairs are symmetric");
        }
        self.after[goal.point.index()].clone_from(&after);
        after
    }

    fn atomic(&mut self, goal: &Goal, mut state: State) -> Option<State> {
        let info = self.info;
        let flow = self.info.flow(goal.point);
        let live = self.local_use.after(goal.point);
        let opens_choice = self.local_use.opens_choice(goal.point);
        let mut handed_out = Vec::new();
        let mut retry_use = state.retry_use.clone();
        let start = self.escapes.len();
        if let (GoalKind::Call { args, .. }, Some(callee)) =
            (info.kind(goal), info.instantiation(goal.point))
        {
            let effect = callee.effect(self.callees, self.domain);
            for terms in info.at_call(args, &effect.thrown) {
                self.thrown.push(terms);
                self.thrown.extend(state.pairs.same_terms(terms, self.domain));
            }
            if !effect.updated.is_empty() {
                let call = arrays::Update {
                    info,
                    local_use: self.local_use,
                    state: &state,
                    point: goal.point,
                    args,
                };
                if !call.is_unique(&effect.updated, &mut self.updated_inputs, self.domain) {
                    self.shared_updates.push(goal.point);
                    self.escapes.extend(info.roots(flow.reads.iter().copied()));
                    handed_out.extend(info.roots(flow.binds.iter().copied()));
                }
            }
            for terms in info.at_call(args, &effect.escapes) {
                let is_fresh = flow.binds.contains(&terms.var);
                if is_fresh { &mut handed_out } else { &mut self.escapes }.push(terms);
            }
            if opens_choice {
                retry_use.extend(info.at_call(args, &effect.backward_use), self.domain);
            }
            for &(fresh, other, links) in
                effect.pairs.iter().filter(|_| flow.determinism.can_succeed())
            {
                let edge = Edge { var: args[fresh as usize], other: args[other as usize], links };
                if info.is_tracked(edge.var) && info.is_tracked(edge.other) {
                    let is_fresh = flow.binds.contains(&edge.other);
                    if is_fresh { &mut self.new.with_fresh } else { &mut self.new.with_old }
                        .push(edge);
                }
            }
            if !info.bound_twins(goal.point).is_empty() {
                twins::rebind(info, goal, self.callees, &mut state, &mut self.new, self.domain);
            }
        } else if self.unify(goal, live, &state.retry_use) == Aliasing::Escapes {
            self.escapes.extend(info.roots(flow.reads.iter().copied()));
            handed_out.extend(info.roots(flow.binds.iter().copied()));
        }
        state.escape(&mut self.escapes, start, self.domain);
        if !flow.determinism.can_succeed() {
            if !flow.determinism.can_fail() {
                self.thrown.extend(self.escapes.drain(start..));
            }
            self.new = NewPairs::default();
            return None;
        }
        if opens_choice {
            let older = live.vars().filter(|var| !flow.binds.contains(var));
            retry_use.extend(info.roots(older), self.domain);
        }
        state.retry_use = retry_use.clone();
        state.escaped.extend(handed_out, self.domain);
        let interest = |var| interest(info, self.local_use, goal.point, live, &retry_use, var);
        // A term that exists already is either built anew or is the old term, so the two are joined.
        let as_old_term = info.same_term(goal.point).map(|same| {
            let mut state = state.clone();
            state.copy(info.root(flow.binds[0]), info.root(same.old), interest, self.domain);
            state
        });
        if !(self.new.with_old.is_empty() && self.new.with_fresh.is_empty()) {
            state.bind(&mut self.new, interest, self.domain);
        }
        as_old_term.inspect(|other| state.join(other, self.domain));
        // A deconstruction has made no pairs for the fields that are of no interest.
        let bound = if binds_parts(goal) { &[] } else { flow.binds };
        for &var in flow.reads.iter().chain(bound).filter(|&&var| info.is_tracked(var)) {
            state.forget(var, interest(var), self.domain);
        }
        self.escape_crowded(&mut state, flow);
        Some(state)
    }

    /// Widening bounds the pairs of two variables, but not the number of variables. So a newly
    /// bound variable escapes if it shares with too many others, and so does any of its partners
    /// that shares with too many. Escaped terms need no pairs.
    fn escape_crowded(&mut self, state: &mut State, flow: DataFlow<'_>) {
        if state.pairs.size() <= MAX_NEW_PARTNERS {
            return;
        }
        let count = |var| state.pairs.of(var).len();
        let mut crowded = Vec::new();
        for &var in flow.binds {
            crowded.extend((count(var) > flow.reads.len() + MAX_NEW_PARTNERS).then_some(var));
            let partners = state.pairs.of(var).iter().map(|edge| edge.other);
            crowded.extend(partners.filter(|&other| count(other) > MAX_PARTNERS));
        }
        crowded.sort_unstable();
        crowded.dedup();
        self.domain.widened |= !crowded.is_empty();
        self.escape_vars(state, crowded);
    }

    /// Puts the pairs of a goal that has no callee's summary into `self.new`.
    fn unify(&mut self, goal: &Goal, live: &NeededVars, retry_use: &Terms) -> Aliasing {
        let info = self.info;
        let local_use = self.local_use;
        let is_wanted =
            |var| interest(info, local_use, goal.point, live, retry_use, var) != Interest::None;
        let binds_parts = binds_parts(goal);
        let new = &mut self.new.with_old;
        each_pair(info, goal, is_wanted, self.domain, |whole, part, domain| {
            let (fresh, old) = if binds_parts { (part, whole) } else { (whole, part) };
            let links = domain.link(fresh.selector, old.selector);
            new.push(Edge { var: fresh.var, other: old.var, links });
        })
    }

    /// Pairs and escapes do not depend on the order in which the conjuncts run, so the conjuncts
    /// are analysed in turn. If one conjunct cannot succeed, the later conjuncts may run all the
    /// same, so the terms that they read escape.
    fn parallel(&mut self, conjuncts: &[Goal], mut state: State) -> Option<State> {
        for (index, conjunct) in conjuncts.iter().enumerate() {
            let Some(exit) = self.committed(conjunct, &state) else {
                let unvisited = conjuncts[index + 1..].iter().flat_map(Goal::walk);
                let info = self.info;
                let reads = unvisited.flat_map(|goal| info.flow(goal.point).reads);
                self.escape_vars(&mut state, reads.copied());
                return None;
            };
            state = exit;
        }
        Some(state)
    }

    fn branch(&mut self, goal: &Goal, mut state: State) -> Option<State> {
        self.forget_unused(&mut state, goal.point, goal.point, self.local_use.before(goal.point));
        self.goal(goal, state)
    }

    fn join(&mut self, goal: &Goal, branches: Vec<Option<State>>) -> Option<State> {
        let mut reached = branches.into_iter().flatten();
        let mut joined = reached.next()?;
        reached.for_each(|branch| joined.join(&branch, self.domain));
        let end = self.info.last_inside(goal.point);
        self.forget_unused(&mut joined, goal.point, end, self.local_use.after(goal.point));
        Some(joined)
    }

    fn committed(&mut self, goal: &Goal, entry: &State) -> Option<State> {
        let start = self.escapes.len();
        let mut exit = self.goal(goal, entry.clone())?;
        self.escape_between_solutions(&mut exit, entry, start);
        exit.retry_use = entry.retry_use.clone();
        Some(exit)
    }

    /// If a term in `retry_use` escapes on the way to one solution, any variable in `retry_use` may
    /// hold that term in the next solution. Pairs do not relate two solutions, so all of
    /// `retry_use` escapes.
    fn escape_between_solutions(&mut self, exit: &mut State, entry: &State, start: usize) {
        let is_needed_on_retry = |terms: &Nodes| !exit.retry_use.of(terms.var).is_empty();
        if exit.retry_use != entry.retry_use && self.escapes[start..].iter().any(is_needed_on_retry)
        {
            let start = self.escapes.len();
            self.escapes.extend(exit.retry_use.iter());
            exit.escape(&mut self.escapes, start, self.domain);
        }
    }

    /// The state after a failure back to `state`, given the escapes since `start`.
    fn resume(&mut self, state: &State, start: usize) -> State {
        let mut state = state.clone();
        state.escaped.extend(self.escapes[start..].iter().copied(), self.domain);
        state
    }

    fn escape_vars(&mut self, state: &mut State, vars: impl IntoIterator<Item = VarId>) {
        let start = self.escapes.len();
        self.escapes.extend(self.info.roots(vars));
        state.escape(&mut self.escapes, start, self.domain);
    }

    /// Removes the variables that are no longer of [`Interest`]. `state` is the state before or
    /// after the goal at `point`, and no construction before `reached` is still to run. Keeping
    /// pairs for longer is safe, so a very large state is swept only now and then.
    fn forget_unused(
        &mut self,
        state: &mut State,
        point: Point,
        reached: Point,
        live: &NeededVars,
    ) {
        let size = state.pairs.size() + state.escaped.len();
        if size > MAX_ALWAYS_SWEPT {
            self.sweep_credit += MAX_ALWAYS_SWEPT / 16;
            if self.sweep_credit < size {
                return;
            }
            self.sweep_credit = 0;
        }
        for var in state.vars() {
            let interest =
                match interest(self.info, self.local_use, point, live, &state.retry_use, var) {
                    Interest::TopCell if !self.info.is_wanted(var, reached) => Interest::None,
                    interest => interest,
                };
            state.forget(var, interest, self.domain);
        }
    }
}

#[inline]
fn interest(
    info: &ProcInfo<'_>,
    local_use: &LocalUse,
    point: Point,
    live: &NeededVars,
    retry_use: &Terms,
    var: VarId,
) -> Interest {
    if info.is_head(var)
        || live.get(var).is_some()
        || local_use.needs_pairs_of(var, point)
        || !retry_use.of(var).is_empty()
    {
        Interest::All
    } else if info.is_wanted(var, point) {
        Interest::TopCell
    } else {
        Interest::None
    }
}
