//! What is in use at each program point, as far as the procedure's text and its callees show.
//!
//! *Forward use* is what success will read, the outputs included: before the recursive call of
//! `append` it is X, Xs and Ys, and after it X and Zs. *Backward use* is what failure will read:
//! in a condition, the variables of the else branch; in a disjunct, those of the later ones; in a
//! negation, those of what follows; in a `try`, those of the handlers. What an open choice point
//! adds to that is part of the sharing state.

use ctgc_hlds::{Functor, Goal, GoalKind, Point, ScopeKind, Step, VarId};
use im::OrdMap;

use super::data_flow::DataFlow;
use super::domain::Domain;
use super::need::Need;
use super::subject::Subject;
use super::summary::{CallSite, Callees};

/// The variables in use, and how much of each.
pub(super) type Live = OrdMap<VarId, Need>;

/// What one enclosing goal reads on failure.
struct Fallback {
    live: Live,
    outer: Option<usize>,
}

#[derive(Clone)]
struct AtPoint {
    before: Live,
    after: Live,
    fallback: Option<usize>,
    opens_choice: bool,
}

pub(super) struct InUse {
    points: Vec<AtPoint>,
    fallbacks: Vec<Fallback>,
}

/// Whether the first solution of a goal is the only one that can be asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Solutions {
    First,
    All,
}

impl InUse {
    pub fn new(subject: &Subject<'_>, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Self {
        let none = Live::new();
        let blank = AtPoint {
            before: none.clone(),
            after: none.clone(),
            fallback: None,
            opens_choice: false,
        };
        let in_use = Self { points: vec![blank; subject.goals.len()], fallbacks: Vec::new() };
        let mut walk = Walk { subject, callees, domain, in_use, none, fallback: None };
        let solutions = if subject.proc.signature.determinism.leaves_choice() {
            Solutions::All
        } else {
            Solutions::First
        };
        let outputs = subject.outputs().map(|var| (var, Need::All)).collect();
        walk.goal(&subject.code.goal, &outputs, solutions);
        walk.in_use
    }

    /// What this goal, or what follows it, may read of the bound variables.
    pub fn before(&self, point: Point) -> &Live {
        &self.points[point.index()].before
    }

    /// What may be read of the bound variables once this goal has succeeded.
    pub fn after(&self, point: Point) -> &Live {
        &self.points[point.index()].after
    }

    /// What may be read after a failure or an exception in this goal, by each enclosing goal.
    pub fn on_failure(&self, point: Point) -> impl Iterator<Item = &Live> {
        let fallback = |index: Option<usize>| index.map(|index| &self.fallbacks[index]);
        let innermost = fallback(self.points[point.index()].fallback);
        std::iter::successors(innermost, move |inner| fallback(inner.outer))
            .map(|found| &found.live)
    }

    /// Whether this call or disjunction may leave a choice point that is not at once cut away.
    pub fn opens_choice(&self, point: Point) -> bool {
        self.points[point.index()].opens_choice
    }
}

struct Walk<'a, 't> {
    subject: &'a Subject<'a>,
    callees: &'a Callees<'a>,
    domain: &'a mut Domain<'t>,
    in_use: InUse,
    /// Even an empty map allocates, so there is one to copy.
    none: Live,
    fallback: Option<usize>,
}

impl Walk<'_, '_> {
    /// Gives the forward use before `goal` from that after it.
    fn goal(&mut self, goal: &Goal, after: &Live, solutions: Solutions) -> Live {
        let flow = DataFlow::of(goal, self.callees);
        let mut has_choice = flow.determinism.leaves_choice();
        let mut before = match &goal.kind {
            GoalKind::Conj(goals) => {
                let (mut live, mut solutions) = (after.clone(), solutions);
                for goal in goals.iter().rev() {
                    live = self.goal(goal, &live, solutions);
                    solutions = Solutions::All;
                }
                live
            }
            GoalKind::Disj(goals) => {
                has_choice = goals.len() > 1;
                let disjuncts = goals.iter().rev();
                disjuncts.fold(self.none.clone(), |later, goal| {
                    self.attempt(goal, after, solutions, later)
                })
            }
            GoalKind::Switch { cases, .. } => cases.iter().fold(self.none.clone(), |live, case| {
                let arm = self.goal(&case.goal, after, solutions);
                self.union(live, arm)
            }),
            GoalKind::IfThenElse { cond, then, otherwise } => {
                let then = self.goal(then, after, solutions);
                let otherwise = self.goal(otherwise, after, solutions);
                self.attempt(cond, &then, Solutions::All, otherwise)
            }
            GoalKind::Try { body, then, otherwise, exception, handler } => {
                let then = self.goal(then, after, solutions);
                let otherwise = self.goal(otherwise, after, solutions);
                let handler = self.goal(handler, after, solutions).without(exception);
                self.attempt(body, &then, Solutions::First, self.union(otherwise, handler))
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal } => {
                self.goal(goal, after, Solutions::First)
            }
            GoalKind::Not(goal) | GoalKind::Scope { goal, .. } => {
                self.attempt(goal, &self.none.clone(), Solutions::First, after.clone())
            }
            _ if flow.determinism.can_succeed() => after.clone(),
            _ => self.none.clone(),
        };
        let needs = self.needs(goal, &flow, after);
        for var in flow.binds {
            // Looking first spares copying a map that does not change.
            if before.contains_key(&var) {
                before.remove(&var);
            }
        }
        for (var, need) in needs {
            self.add(&mut before, var, &need);
        }
        self.in_use.points[goal.point.index()] = AtPoint {
            before: before.clone(),
            after: after.clone(),
            fallback: self.fallback,
            opens_choice: has_choice && solutions == Solutions::All,
        };
        before
    }

    /// What the goal itself reads, or passes on to variables that are read after it.
    fn needs(&mut self, goal: &Goal, flow: &DataFlow, after: &Live) -> Vec<(VarId, Need)> {
        let subject = self.subject;
        let tracked = flow.reads.iter().copied().filter(|&var| subject.is_tracked(var));
        let need = |var| match &goal.kind {
            GoalKind::Assign { to, .. } => after.get(to).cloned(),
            GoalKind::Construct { var: built, .. } | GoalKind::Closure { var: built, .. } => {
                after.get(built).map(|_| Need::All)
            }
            GoalKind::Switch { .. } => {
                Some(Need::Cells([subject.root(var, &mut self.domain.selectors).selector].into()))
            }
            GoalKind::Deconstruct { functor, args, .. } => {
                self.deconstructed(var, *functor, args, after)
            }
            GoalKind::Call { proc, args, .. } => {
                let callee = self.callees.get(*proc);
                let Some(reads) = callee.partly_read.iter().find(|r| args[r.arg as usize] == var)
                else {
                    return Some(Need::All);
                };
                let cells = CallSite::new(subject, &callee.signature, args).selectors(
                    var,
                    &reads.cells,
                    &mut self.domain.selectors,
                );
                Need::of_cells(cells, self.domain)
            }
            _ => Some(Need::All),
        };
        tracked
            .clone()
            .zip(tracked.map(need))
            .filter_map(|(var, need)| Some((var, need?)))
            .collect()
    }

    fn deconstructed(
        &mut self,
        var: VarId,
        functor: Functor,
        args: &[VarId],
        after: &Live,
    ) -> Option<Need> {
        let fields = || args.iter().zip(0..).filter(|field| self.subject.is_tracked(*field.0));
        // This is the common case, and not worth telling from the whole.
        if fields().next().is_some() && fields().all(|(arg, _)| after.get(arg) == Some(&Need::All))
        {
            return Some(Need::All);
        }
        let selectors = &mut self.domain.selectors;
        let root = self.subject.root(var, selectors).selector;
        let mut cells = vec![root];
        for (need, index) in fields().filter_map(|(arg, index)| Some((after.get(arg)?, index))) {
            let field = selectors.push(root, Step::Field(functor, index));
            cells.extend(need.under(field, selectors));
        }
        Need::of_cells(cells, self.domain)
    }

    /// A goal whose failure leads to code that reads `on_failure`.
    fn attempt(
        &mut self,
        goal: &Goal,
        after: &Live,
        solutions: Solutions,
        on_failure: Live,
    ) -> Live {
        let outer = self.fallback.replace(self.in_use.fallbacks.len());
        self.in_use.fallbacks.push(Fallback { live: on_failure.clone(), outer });
        let before = self.goal(goal, after, solutions);
        self.fallback = outer;
        self.union(before, on_failure)
    }

    fn union(&self, a: Live, b: Live) -> Live {
        let (small, mut large) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if !small.is_empty() && !small.ptr_eq(&large) {
            small.iter().for_each(|(&var, need)| self.add(&mut large, var, need));
        }
        large
    }

    fn add(&self, live: &mut Live, var: VarId, need: &Need) {
        let grown = live
            .get(&var)
            .map_or_else(|| Some(need.clone()), |old| old.grown_by(need, self.domain));
        live.extend(grown.map(|need| (var, need)));
    }
}
