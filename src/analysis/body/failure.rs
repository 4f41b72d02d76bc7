//! Which of the conditions around a point can still fail from there on.
//!
//! An else branch runs only if its condition fails. So once the rest of a condition cannot fail,
//! what the else branch needs is no longer in backward use. The body of the procedure counts as the
//! outermost condition, which tells callers whether a failed call has overwritten anything.
//!
//! The pass runs backward. A goal that can fail adds its innermost condition, and whatever the code
//! that the failure leads to adds. Nothing is ever taken away within a condition, not even by a goal
//! that cannot succeed, since a retry may get round that goal.

use std::ops::BitOr;

use ctgc_hlds::{Goal, GoalKind, Point, ScopeKind};

/// How deeply a condition is nested in other conditions. The body of the procedure has depth 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Depth(u32);

impl Depth {
    pub const PROCEDURE: Self = Self(0);
}

/// The enclosing conditions that may yet fail, as bits by their depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct MayFail(u32);

impl MayFail {
    pub const ALL: Self = Self(u32::MAX);

    /// `None` stands for a goal whose failure is not followed, and so may always come.
    pub fn includes(self, condition: Option<Depth>) -> bool {
        condition.is_none_or(|Depth(depth)| self.0 >> depth & 1 == 1)
    }
}

impl BitOr for MayFail {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Default)]
struct AtPoint {
    before: MayFail,
    after: MayFail,
    /// For an if-then-else that is not too deep, the depth of its condition.
    condition: Option<Depth>,
}

#[derive(Default)]
pub(in crate::analysis) struct Failures(Vec<AtPoint>);

impl Failures {
    /// `can_fail` is indexed by program point.
    pub fn new(body: &Goal, can_fail: &[bool]) -> Self {
        let mut failures = Self(vec![AtPoint::default(); can_fail.len()]);
        failures.goal(body, can_fail, MayFail::default(), MayFail(1), Depth::PROCEDURE);
        failures
    }

    pub fn before(&self, point: Point) -> MayFail {
        self.0[point.index()].before
    }

    pub fn after(&self, point: Point) -> MayFail {
        self.0[point.index()].after
    }

    /// The depth of the condition of the if-then-else at `point`; `None` for any other goal.
    pub fn condition_of(&self, point: Point) -> Option<Depth> {
        self.0[point.index()].condition
    }

    /// `on_failure` is what may fail if this goal does.
    fn goal(
        &mut self,
        goal: &Goal,
        can_fail: &[bool],
        after: MayFail,
        on_failure: MayFail,
        depth: Depth,
    ) -> MayFail {
        let mut part =
            |part, after, on_failure| self.goal(part, can_fail, after, on_failure, depth);
        let mut condition = None;
        let mut before = match &goal.kind {
            GoalKind::Conj(goals) => {
                goals.iter().rev().fold(after, |next, goal| part(goal, next, on_failure))
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal } => part(goal, after, on_failure),
            GoalKind::Switch { cases, .. } => {
                cases.iter().fold(after, |all, case| all | part(&case.goal, after, on_failure))
            }
            GoalKind::IfThenElse { cond, then, otherwise } => {
                let then = part(then, after, on_failure);
                let otherwise = part(otherwise, after, on_failure);
                condition = Some(Depth(depth.0 + 1)).filter(|inner| inner.0 < u32::BITS);
                let own = condition.map_or(0, |inner| 1 << inner.0);
                let inner = condition.unwrap_or(depth);
                MayFail(self.goal(cond, can_fail, then, otherwise | MayFail(own), inner).0 & !own)
            }
            // The parts of any other goal may run in many orders, so each is taken to lead to a failure.
            _ => {
                let anything = after | on_failure;
                let parts = goal.children();
                parts.iter().fold(after, |all, inner| all | part(inner, anything, anything))
            }
        };
        if can_fail[goal.point.index()] {
            before = before | on_failure;
        }
        self.0[goal.point.index()] = AtPoint { before, after, condition };
        before
    }
}
