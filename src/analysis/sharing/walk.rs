//! Abstract interpretation of a body, giving the sharing state around every goal.
//!
//! * Failure undoes bindings, but not escapes: a branch that is tried after another starts from
//!   the state before both, plus all that escaped meanwhile.
//! * A choice point pins what its retry reads, and every bound variable in forward use, until a
//!   commit cuts it away. The last disjunct is no exception: an earlier solution may still be held.
//! * Unknown code, closures and methods included, may be memoised or reach a mutable, so all that
//!   passes through it escapes. Any polymorphic code may hand a term with its own equality or
//!   comparison to such code, so that term escapes as soon as it is built.

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Goal, GoalKind, Point, ScopeKind, Step, VarId};

use super::pairs::Pair;
use super::state::{Interest, State, add};
use crate::analysis::data_flow::DataFlow;
use crate::analysis::domain::{Domain, Node};
use crate::analysis::in_use::{InUse, Live};
use crate::analysis::nodes::Terms;
use crate::analysis::subject::Subject;
use crate::analysis::summary::{CallSite, Callees};

/// The most variables that a new one may share with, beside those that it was made from.
const MAX_NEW_PARTNERS: usize = 96;
/// The most variables that any one may share with.
const MAX_PARTNERS: usize = 512;

/// The states of one procedure. A point that cannot be reached has none.
pub(in crate::analysis) struct Trace {
    before: Vec<Option<State>>,
    after: Vec<Option<State>>,
    pub(super) exit: Option<State>,
    /// What escapes on any path, be it one that fails or throws.
    pub(super) escaped_inputs: Vec<Node>,
}

impl Trace {
    pub fn before(&self, point: Point) -> Option<&State> {
        self.before[point.index()].as_ref()
    }

    pub fn after(&self, point: Point) -> Option<&State> {
        self.after[point.index()].as_ref()
    }
}

/// `entry` is empty, unless a particular caller is meant.
pub(in crate::analysis) fn trace(
    subject: &Subject<'_>,
    in_use: &InUse,
    callees: &Callees<'_>,
    mut entry: State,
    domain: &mut Domain<'_>,
) -> Trace {
    let unreached = || vec![None; subject.goals.len()];
    let (before, after, escapes) = (unreached(), unreached(), Vec::new());
    let mut walk = Walk { subject, in_use, callees, domain, before, after, escapes };
    if subject.proc.memoised {
        walk.escape_vars(&mut entry, subject.inputs.iter().copied());
    }
    let mut exit = walk.goal(&subject.code.goal, entry.clone());
    if let Some(exit) = &mut exit {
        walk.escape_between_solutions(exit, &entry, 0);
        if !subject.proc.signature.determinism.leaves_choice() {
            exit.pinned = entry.pinned;
        }
        if subject.proc.memoised {
            walk.escape_vars(exit, subject.outputs());
        }
    }
    walk.escapes.retain(|node| subject.is_input(node.var));
    Trace { before: walk.before, after: walk.after, exit, escaped_inputs: walk.escapes }
}

/// What one unification or call does.
#[derive(Default)]
struct Transfer {
    pairs: Vec<Pair>,
    escapes: Vec<Node>,
    backward_use: Vec<Node>,
}

struct Walk<'a, 't> {
    subject: &'a Subject<'a>,
    in_use: &'a InUse,
    callees: &'a Callees<'a>,
    domain: &'a mut Domain<'t>,
    before: Vec<Option<State>>,
    after: Vec<Option<State>>,
    /// Every escape so far, in the order of the text.
    escapes: Vec<Node>,
}

impl Walk<'_, '_> {
    fn goal(&mut self, goal: &Goal, mut state: State) -> Option<State> {
        self.before[goal.point.index()] = Some(state.clone());
        let start = self.escapes.len();
        let mut branches = Vec::new();
        let after = match &goal.kind {
            GoalKind::Conj(goals) => {
                goals.iter().try_fold(state, |state, goal| self.goal(goal, state))
            }
            GoalKind::Disj(goals) => {
                if self.in_use.opens_choice(goal.point) {
                    let needed = self.roots(self.in_use.before(goal.point).keys().copied());
                    add(&mut state.pinned, needed, self.domain);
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
                let held = self.committed(body, &state);
                let failed = self.resume(&state, start);
                let mut caught = failed.clone();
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
        self.after[goal.point.index()].clone_from(&after);
        after
    }

    fn atomic(&mut self, goal: &Goal, mut state: State) -> Option<State> {
        let mut flow = DataFlow::of(goal, self.callees);
        flow.binds.sort_unstable();
        let Transfer { pairs, escapes, mut backward_use } = self.transfer(goal, &flow);
        let is_fresh = |var: VarId| flow.binds.binary_search(&var).is_ok();
        let (handed_out, retained) = escapes.into_iter().partition(|node| is_fresh(node.var));
        self.escape(&mut state, retained);
        if !flow.determinism.can_succeed() {
            return None;
        }
        let live = self.in_use.after(goal.point);
        if self.in_use.opens_choice(goal.point) {
            backward_use.extend(self.roots(live.keys().copied().filter(|&var| !is_fresh(var))));
            add(&mut state.pinned, backward_use, self.domain);
        }
        add(&mut state.escaped, handed_out, self.domain);
        let pinned = state.pinned.clone();
        let interest = |var| interest(self.subject, self.in_use, goal.point, live, &pinned, var);
        if !pairs.is_empty() {
            state.bind(pairs, is_fresh, interest, self.domain);
        }
        for &var in flow.reads.iter().chain(&flow.binds) {
            if self.subject.is_tracked(var) {
                state.forget(var, interest(var), &self.domain.selectors);
            }
        }
        self.thin_out(&mut state, &flow);
        Some(state)
    }

    /// Widening bounds the pairs of two variables, but not the number of variables. So a new one
    /// that shares with too many, and any partner of it that does, is let escape: escaped terms
    /// need no pairs.
    fn thin_out(&mut self, state: &mut State, flow: &DataFlow) {
        let count = |var| state.pairs.partners(var).len();
        let mut crowded = Vec::new();
        for &var in &flow.binds {
            crowded.extend((count(var) > flow.reads.len() + MAX_NEW_PARTNERS).then_some(var));
            crowded.extend(state.pairs.partners(var).filter(|&other| count(other) > MAX_PARTNERS));
        }
        crowded.sort_unstable();
        crowded.dedup();
        self.domain.widened |= !crowded.is_empty();
        self.escape_vars(state, crowded);
    }

    fn transfer(&mut self, goal: &Goal, flow: &DataFlow) -> Transfer {
        let (subject, selectors) = (self.subject, &mut self.domain.selectors);
        let has_cells = |var, selectors: &mut Selectors<'_>| {
            selectors.types().has_cells(subject.code.var(var).ty)
        };
        let (whole, parts): (VarId, Vec<(Option<Step>, VarId)>) = match &goal.kind {
            GoalKind::Test { .. } => return Transfer::default(),
            GoalKind::Assign { to, from } => (*to, vec![(None, *from)]),
            GoalKind::Cast { to, from }
                if has_cells(*to, selectors) == has_cells(*from, selectors) =>
            {
                (*to, vec![(None, *from)])
            }
            GoalKind::Construct { var, .. } if subject.has_own_comparison(*var) => {
                return self.all_escape(flow);
            }
            GoalKind::Construct { var, functor, args, .. }
            | GoalKind::Deconstruct { var, functor, args } => {
                let fields = args.iter().zip(0..);
                (*var, fields.map(|(&arg, at)| (Some(Step::Field(*functor, at)), arg)).collect())
            }
            GoalKind::Closure { var, captured, .. } => {
                (*var, captured.iter().map(|&held| (Some(Step::Below(None)), held)).collect())
            }
            GoalKind::Call { proc, args, .. } => {
                let callee = self.callees.get(*proc);
                let site = CallSite::new(subject, &callee.signature, args);
                let pair = |(a, b): &_| site.node(a, selectors).zip(site.node(b, selectors));
                return Transfer {
                    pairs: callee.pairs.iter().filter_map(pair).collect(),
                    escapes: site.nodes(&callee.escapes, selectors),
                    backward_use: site.nodes(&callee.backward_use, selectors),
                };
            }
            _ => return self.all_escape(flow),
        };
        let ty = subject.code.var(whole).ty;
        let tracked =
            parts.into_iter().filter(|p| subject.is_tracked(whole) && subject.is_tracked(p.1));
        let pairs = tracked.map(|(step, part)| {
            let selector = match step {
                Some(step) => {
                    let top = selectors.top(ty);
                    selectors.push(top, step)
                }
                None => selectors.root(ty),
            };
            (Node::new(whole, selector), subject.root(part, selectors))
        });
        Transfer { pairs: pairs.collect(), ..Transfer::default() }
    }

    fn all_escape(&mut self, flow: &DataFlow) -> Transfer {
        let escapes = self.roots(flow.reads.iter().chain(&flow.binds).copied());
        Transfer { escapes, ..Transfer::default() }
    }

    fn branch(&mut self, goal: &Goal, mut state: State) -> Option<State> {
        self.forget_unused(&mut state, goal.point, self.in_use.before(goal.point));
        self.goal(goal, state)
    }

    fn join(&mut self, goal: &Goal, branches: Vec<Option<State>>) -> Option<State> {
        let mut reached = branches.into_iter().flatten();
        let mut joined = reached.next()?;
        reached.for_each(|branch| joined.join(&branch, self.domain));
        self.forget_unused(&mut joined, goal.point, self.in_use.after(goal.point));
        Some(joined)
    }

    fn committed(&mut self, goal: &Goal, entry: &State) -> Option<State> {
        let start = self.escapes.len();
        let mut exit = self.goal(goal, entry.clone())?;
        self.escape_between_solutions(&mut exit, entry, start);
        exit.pinned = entry.pinned.clone();
        Some(exit)
    }

    /// A pinned term that escaped on the way to one solution may turn up under any pinned name in
    /// the next, and pairs do not relate two solutions.
    fn escape_between_solutions(&mut self, exit: &mut State, entry: &State, start: usize) {
        let is_pinned = |node: &Node| !exit.pinned.of(node.var).is_empty();
        if exit.pinned != entry.pinned && self.escapes[start..].iter().any(is_pinned) {
            self.escape(exit, exit.pinned.nodes().to_vec());
        }
    }

    /// The state after a failure back to `state`, given the escapes since `start`.
    fn resume(&mut self, state: &State, start: usize) -> State {
        let mut state = state.clone();
        add(&mut state.escaped, self.escapes[start..].to_vec(), self.domain);
        state
    }

    fn escape(&mut self, state: &mut State, terms: Vec<Node>) {
        if !terms.is_empty() {
            self.escapes.extend(state.escape(terms, self.domain));
        }
    }

    fn escape_vars(&mut self, state: &mut State, vars: impl IntoIterator<Item = VarId>) {
        let terms = self.roots(vars);
        self.escape(state, terms);
    }

    fn roots(&mut self, vars: impl IntoIterator<Item = VarId>) -> Vec<Node> {
        let tracked = vars.into_iter().filter(|&var| self.subject.is_tracked(var));
        tracked.map(|var| self.subject.root(var, &mut self.domain.selectors)).collect()
    }

    fn forget_unused(&self, state: &mut State, point: Point, live: &Live) {
        for var in state.vars() {
            let interest = interest(self.subject, self.in_use, point, live, &state.pinned, var);
            state.forget(var, interest, &self.domain.selectors);
        }
    }
}

fn interest(
    subject: &Subject<'_>,
    in_use: &InUse,
    point: Point,
    live: &Live,
    pinned: &Terms,
    var: VarId,
) -> Interest {
    if subject.is_head(var)
        || live.contains_key(&var)
        || in_use.on_failure(point).any(|live| live.contains_key(&var))
        || !pinned.of(var).is_empty()
    {
        Interest::All
    } else if subject.is_wanted(var, point) {
        Interest::TopCell
    } else {
        Interest::None
    }
}
