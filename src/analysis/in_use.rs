//! Which variables are in use at each program point, as far as the procedure's text shows.
//!
//! *Forward use* is what success will read, the outputs included: before the recursive call of
//! `append` it is X, Xs and Ys, and after it X and Zs. *Backward use* is what failure will read:
//! in a condition, the variables of the else branch; in a disjunct, those of the later ones; in a
//! negation, those of what follows; in a `try`, those of the handlers. What an open choice point
//! adds to that depends on the callees, and is part of the sharing state.

use ctgc_hlds::{Goal, GoalKind, Point, ScopeKind, VarId};
use im::OrdSet;

use super::data_flow::DataFlow;
use super::subject::Subject;
use super::summary::Callees;

pub(super) type VarSet = OrdSet<VarId>;

/// The variables that one enclosing goal reads on failure.
struct Fallback {
    vars: VarSet,
    outer: Option<usize>,
}

#[derive(Clone)]
struct AtPoint {
    before: VarSet,
    after: VarSet,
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
    pub fn new(subject: &Subject<'_>, callees: &Callees<'_>) -> Self {
        let none = VarSet::new();
        let blank =
            AtPoint { before: none.clone(), after: none, fallback: None, opens_choice: false };
        let in_use = Self { points: vec![blank; subject.goals.len()], fallbacks: Vec::new() };
        let mut walk = Walk { subject, callees, in_use, fallback: None };
        let solutions = if subject.proc.signature.determinism.leaves_choice() {
            Solutions::All
        } else {
            Solutions::First
        };
        walk.goal(&subject.code.goal, &subject.outputs().collect(), solutions);
        walk.in_use
    }

    /// The bound variables that this goal, or what follows it, may read.
    pub fn before(&self, point: Point) -> &VarSet {
        &self.points[point.index()].before
    }

    /// The bound variables that may be read once this goal has succeeded.
    pub fn after(&self, point: Point) -> &VarSet {
        &self.points[point.index()].after
    }

    /// Whether the variable may be read after a failure or an exception in this goal.
    pub fn on_failure(&self, point: Point, var: VarId) -> bool {
        let fallback = |index: Option<usize>| index.map(|index| &self.fallbacks[index]);
        let innermost = fallback(self.points[point.index()].fallback);
        std::iter::successors(innermost, |inner| fallback(inner.outer))
            .any(|f| f.vars.contains(&var))
    }

    /// Whether this call or disjunction may leave a choice point that is not at once cut away.
    pub fn opens_choice(&self, point: Point) -> bool {
        self.points[point.index()].opens_choice
    }
}

struct Walk<'a> {
    subject: &'a Subject<'a>,
    callees: &'a Callees<'a>,
    in_use: InUse,
    fallback: Option<usize>,
}

impl Walk<'_> {
    /// Gives the forward use before `goal` from that after it.
    fn goal(&mut self, goal: &Goal, after: &VarSet, solutions: Solutions) -> VarSet {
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
                disjuncts
                    .fold(VarSet::new(), |later, goal| self.attempt(goal, after, solutions, later))
            }
            GoalKind::Switch { cases, .. } => (cases.iter()).fold(VarSet::new(), |live, case| {
                union(live, self.goal(&case.goal, after, solutions))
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
                self.attempt(body, &then, Solutions::First, union(otherwise, handler))
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal } => {
                self.goal(goal, after, Solutions::First)
            }
            GoalKind::Not(goal) | GoalKind::Scope { goal, .. } => {
                self.attempt(goal, &VarSet::new(), Solutions::First, after.clone())
            }
            _ if flow.determinism.can_succeed() => after.clone(),
            _ => VarSet::new(),
        };
        // Looking first spares copying a set that does not change.
        for var in flow.binds {
            if before.contains(&var) {
                before.remove(&var);
            }
        }
        for var in flow.reads {
            if self.subject.is_tracked(var) && !before.contains(&var) {
                before.insert(var);
            }
        }
        self.in_use.points[goal.point.index()] = AtPoint {
            before: before.clone(),
            after: after.clone(),
            fallback: self.fallback,
            opens_choice: has_choice && solutions == Solutions::All,
        };
        before
    }

    /// A goal whose failure leads to code that reads `on_failure`.
    fn attempt(
        &mut self,
        goal: &Goal,
        after: &VarSet,
        solutions: Solutions,
        on_failure: VarSet,
    ) -> VarSet {
        let outer = self.fallback.replace(self.in_use.fallbacks.len());
        self.in_use.fallbacks.push(Fallback { vars: on_failure.clone(), outer });
        let before = self.goal(goal, after, solutions);
        self.fallback = outer;
        union(before, on_failure)
    }
}

fn union(a: VarSet, b: VarSet) -> VarSet {
    let (small, mut large) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if !small.ptr_eq(&large) {
        for var in &small {
            if !large.contains(var) {
                large.insert(*var);
            }
        }
    }
    large
}
