//! What a disjunct tests before it does anything that could have an effect.

use ctgc_hlds::{Functor, VarId};
use smallvec::{SmallVec, smallvec};

use super::Detector;
use crate::goal::ScopeKind;
use crate::moded::{Goal, Kind, PossibleFunctors};

/// How many of a disjunct's opening deconstructions are looked at.
const LOOKAHEAD: usize = 256;

/// The way to a goal: which child to take at each level.
pub(super) type GoalPath = SmallVec<[u32; 4]>;

/// A disjunct fails, having done nothing, unless `var` has one of some functors.
pub(super) struct Test {
    pub var: VarId,
    /// The deconstructions; more than one if they are in a nested disjunction.
    pub deconstructions: SmallVec<[(Functor, GoalPath); 1]>,
    pub possible: PossibleFunctors,
}

/// The opening unifications of a disjunct.
#[derive(Default)]
pub(super) struct Opening {
    pub tests: Vec<Test>,
    /// Whether the unifications are sure to fail.
    pub fails: bool,
}

impl Opening {
    pub fn test(&self, var: VarId) -> Option<&Test> {
        self.tests.iter().find(|test| test.var == var)
    }
}

pub(super) fn goal_at<'a>(goal: &'a mut Goal, path: &[u32]) -> &'a mut Goal {
    path.iter().fold(goal, |goal, &index| &mut goal.children_mut()[index as usize])
}

impl Detector<'_> {
    /// Adds what `goal`, which is at `path`, tests to `opening`. Says whether to look further.
    fn scan(&mut self, goal: &Goal, path: &mut GoalPath, opening: &mut Opening) -> bool {
        self.scan_budget = self.scan_budget.saturating_sub(1);
        let outer =
            |this: &Self, var| this.local.get(&var).copied().unwrap_or(Some(this.source(var)));
        match &goal.kind {
            Kind::Scope(ScopeKind::Trace(_), _) => return false,
            Kind::Conj(_) | Kind::Scope(..) => {
                return (0..).zip(goal.children()).all(|(index, goal)| {
                    path.push(index);
                    let go_on = self.scan(goal, path, opening);
                    path.pop();
                    go_on
                });
            }
            Kind::Disj(goals) => return self.scan_disjunction(goals, path, opening),
            Kind::Assign { to, from } => {
                self.local.insert(*to, outer(self, *from));
                return true;
            }
            Kind::Deconstruct { var, functor, possible, .. } => {
                if let Some(var) = outer(self, *var).filter(|&var| opening.test(var).is_none()) {
                    opening.fails |= self.known.get(&var).is_some_and(|it| !it.contains(functor));
                    let deconstructions = smallvec![(*functor, path.clone())];
                    opening.tests.push(Test { var, deconstructions, possible: possible.clone() });
                }
            }
            Kind::Test { .. }
            | Kind::Cast { .. }
            | Kind::Construct { .. }
            | Kind::Closure { .. } => {}
            _ => return false,
        }
        self.local.extend(goal.outputs().into_iter().map(|var| (var, None)));
        !opening.fails && opening.tests.len() < LOOKAHEAD
    }

    /// A nested disjunction tests a variable that all of its disjuncts test.
    fn scan_disjunction(
        &mut self,
        goals: &[Goal],
        path: &mut GoalPath,
        opening: &mut Opening,
    ) -> bool {
        let mut common: Option<Vec<Test>> = None;
        let mut go_on = true;
        let mut bound = Vec::new();
        let start = self.local.len();
        for (index, goal) in (0..).zip(goals) {
            let mut inner = Opening::default();
            path.push(index);
            go_on &= self.scan(goal, path, &mut inner) || inner.fails;
            path.pop();
            bound.extend(self.local.drain(start..).map(|entry| (entry.0, None)));
            match &mut common {
                _ if inner.fails => {}
                None => common = Some(inner.tests),
                Some(tests) => tests.retain_mut(|test| {
                    inner
                        .test(test.var)
                        .map(|it| test.deconstructions.extend(it.deconstructions.iter().cloned()))
                        .is_some()
                }),
            }
        }
        self.local.extend(bound);
        opening.fails |= common.is_none();
        for test in common.unwrap_or_default() {
            opening.tests.extend(opening.test(test.var).is_none().then_some(test));
        }
        go_on && !opening.fails
    }

    /// The opening of a disjunct, given the enclosing arms.
    pub(super) fn opening(&mut self, goal: &Goal) -> Opening {
        let mut opening = Opening::default();
        self.scan(goal, &mut GoalPath::new(), &mut opening);
        self.local.clear();
        opening
    }
}
