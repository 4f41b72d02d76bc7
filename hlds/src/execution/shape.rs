//! Works out from a goal's structure whether it can fail and whether it can leave a choice point.

use crate::{Case, Code, Functor, Goal, GoalKind, ScopeKind, TokenId, TypeKind, TypeTable, VarId};

use super::catalog::Catalog;

/// A goal, with the facts that decide how its control flow is compiled. When in doubt, a goal can
/// fail.
pub struct Shape<'m> {
    pub goal: &'m Goal,
    /// As [`Goal::children`], except that no conjunction is directly inside another, and that
    /// the goals of a parallel conjunction are in the order in which they run.
    pub children: Vec<Shape<'m>>,
    /// Whether the goal can fail before its first solution.
    pub can_fail: bool,
    pub leaves_choice: bool,
    /// The tokens that the goal may leave bound.
    pub tokens: Vec<TokenId>,
}

/// Puts the conjuncts of a parallel conjunction, or their parts, in the order in which they run.
pub type Schedule = for<'g> fn(Vec<Shape<'g>>, &Catalog<'_>) -> Vec<Shape<'g>>;

/// Without a `schedule`, parallel conjuncts run in turn.
pub fn of<'m>(
    code: &'m Code,
    catalog: &Catalog<'_>,
    table: &TypeTable,
    schedule: Option<Schedule>,
) -> Shape<'m> {
    ShapeBuilder { code, catalog, table, schedule, known: Vec::new() }.shape(&code.goal)
}

struct ShapeBuilder<'a, 'm> {
    code: &'a Code,
    catalog: &'a Catalog<'m>,
    table: &'a TypeTable,
    schedule: Option<Schedule>,
    /// The functors that the enclosing switches have found.
    known: Vec<(VarId, Functor)>,
}

impl ShapeBuilder<'_, '_> {
    fn shape<'g>(&mut self, goal: &'g Goal) -> Shape<'g> {
        let mut children = Vec::new();
        match &goal.kind {
            GoalKind::Conj(goals) => {
                let mut pending: Vec<_> = goals.iter().rev().collect();
                while let Some(child) = pending.pop() {
                    match &child.kind {
                        GoalKind::Conj(goals) => pending.extend(goals.iter().rev()),
                        _ => children.push(self.shape(child)),
                    }
                }
            }
            GoalKind::Switch { var, cases } => {
                for case in cases {
                    let depth = self.known.len();
                    if let [only] = case.functors[..] {
                        self.known.push((*var, only));
                    }
                    children.push(self.shape(&case.goal));
                    self.known.truncate(depth);
                }
            }
            _ => children.extend(goal.children().into_iter().map(|child| self.shape(child))),
        }
        if let (GoalKind::Parallel(_), Some(schedule)) = (&goal.kind, self.schedule) {
            children = schedule(children, self.catalog);
        }
        let (can_fail, leaves_choice) = self.solutions(&goal.kind, &children);
        let mut tokens: Vec<_> = match goal.kind {
            GoalKind::Reuse { .. } | GoalKind::Call { .. } => goal.bound_tokens().collect(),
            GoalKind::Not(_) | GoalKind::Scope { kind: ScopeKind::Trace(_), .. } => Vec::new(),
            _ => children.iter().flat_map(|child| &child.tokens).copied().collect(),
        };
        tokens.sort_unstable();
        tokens.dedup();
        Shape { goal, children, can_fail, leaves_choice, tokens }
    }

    /// Whether the goal can fail, and whether it can leave a choice point.
    fn solutions(&self, goal: &GoalKind, children: &[Shape<'_>]) -> (bool, bool) {
        let fails = |goals: &[Shape<'_>]| goals.iter().any(|goal| goal.can_fail);
        let chooses = |goals: &[Shape<'_>]| goals.iter().any(|goal| goal.leaves_choice);
        match goal {
            GoalKind::Conj(_) => (fails(children), chooses(children)),
            GoalKind::Disj(_) => {
                (children.iter().all(|goal| goal.can_fail), children.len() > 1 || chooses(children))
            }
            GoalKind::Switch { var, cases } => {
                (fails(children) || !self.is_complete(*var, cases), chooses(children))
            }
            GoalKind::IfThenElse { .. } => (fails(&children[1..]), chooses(children)),
            GoalKind::Not(_) | GoalKind::Test { .. } | GoalKind::OpenClosure { .. } => {
                (true, false)
            }
            GoalKind::Parallel(_) | GoalKind::Scope { kind: ScopeKind::Commit, .. } => {
                (fails(children), false)
            }
            GoalKind::Try { .. } => {
                let [body, then, otherwise, handler] = [0, 1, 2, 3].map(|at| children[at].can_fail);
                (then || body && otherwise || handler, chooses(&children[1..]))
            }
            GoalKind::Deconstruct { var, functor, .. } => {
                let certain =
                    self.functors(*var) == Some(1) || self.known.contains(&(*var, *functor));
                (!certain, false)
            }
            GoalKind::Call { proc, version, .. } => match self.catalog.find(*proc, *version) {
                Some(id) => {
                    let determinism = self.catalog[id].determinism;
                    (determinism.can_fail(), determinism.leaves_choice())
                }
                None => (false, false),
            },
            GoalKind::CallClosure { determinism, .. } => {
                (determinism.can_fail(), determinism.leaves_choice())
            }
            _ => (false, false),
        }
    }

    /// How many functors a variable's type has, unless it is a number, character or string.
    fn functors(&self, var: VarId) -> Option<usize> {
        let ty = self.code.var(var).ty;
        match ty.kind() {
            TypeKind::Tuple(_) => Some(1),
            _ => Some(self.table.definition(ty)?.constructors().len()),
        }
    }

    fn is_complete(&self, var: VarId, cases: &[Case]) -> bool {
        self.functors(var) == Some(cases.iter().map(|case| case.functors.len()).sum())
    }
}
