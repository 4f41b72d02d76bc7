//! Facts about one site that follow from the reuse decisions. Reports, queries and explanations
//! share them.

use ctgc_hlds::{Goal, GoalKind, Point, ScopeKind};

use super::Procs;
use super::{ConditionSet, Grant, Outcome, Place, Purpose, Source, gains};

/// The grants that the callee makes use of. A grant has no effect if each reuse that needs it also
/// needs a condition that is not granted.
pub(crate) fn given_up<'g>(
    grants: impl Iterator<Item = &'g Grant> + Clone,
    callee: &Outcome,
) -> impl Iterator<Item = &'g Grant> {
    let granted: ConditionSet = grants.clone().map(|grant| grant.condition).collect();
    let used = callee.summary.useful(&granted);
    grants.filter(move |grant| used.contains(grant.condition))
}

/// Whether some caller could get more reuse from the callee than the plain version has.
pub(crate) fn has_reuse_version(callee: &Outcome) -> bool {
    let all = 0..callee.summary.conditions.len();
    gains(
        callee,
        &all.filter(|&number| callee.summary.purpose(number) == Purpose::Overwrite).collect(),
    )
}

/// Whether the goal throws, or never ends, unless it fails first.
pub(crate) fn never_returns(goal: &Goal, procs: &Procs<'_>) -> bool {
    let never = |goal: &&Goal| never_returns(goal, procs);
    let is_erroneous = |it: ctgc_hlds::Determinism| !it.can_succeed() && !it.can_fail();
    match &goal.kind {
        GoalKind::Call { proc, .. } => is_erroneous(procs[proc].signature.determinism),
        GoalKind::CallClosure { determinism, .. } => is_erroneous(*determinism),
        GoalKind::Conj(_)
        | GoalKind::Parallel(_)
        | GoalKind::Scope { kind: ScopeKind::Commit, .. } => goal.children().iter().any(never),
        GoalKind::Switch { .. } | GoalKind::Disj(_) => {
            !goal.children().is_empty() && goal.children().iter().all(never)
        }
        GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
            goal.children()[1..].iter().all(never)
        }
        _ => false,
    }
}

/// Whether every path to the goal at `construction` passes the place of one of the `sources`. On a path that
/// does not, the token is empty and the construction allocates.
pub(crate) fn has_cell_on_every_path(
    body: &Goal,
    construction: Point,
    sources: &[&Source],
    procs: &Procs<'_>,
) -> bool {
    let mut paths = TokenCoverage { construction, sources, procs, has_cell: false };
    paths.follow(body, false);
    paths.has_cell
}

struct TokenCoverage<'a> {
    construction: Point,
    sources: &'a [&'a Source],
    procs: &'a Procs<'a>,
    has_cell: bool,
}

impl TokenCoverage<'_> {
    /// Whether the token holds a cell on every path that leaves `goal`. This is also true if no
    /// path does.
    fn follow(&mut self, goal: &Goal, before: bool) -> bool {
        let sources = self.sources;
        let candidates = |place| sources.iter().any(|source| source.place == place);
        let before = before || candidates(Place::Before(goal.point));
        let parts = goal.children();
        self.has_cell |= goal.point == self.construction && before;
        let after = match &goal.kind {
            GoalKind::Conj(_)
            | GoalKind::Parallel(_)
            | GoalKind::Scope { kind: ScopeKind::Commit, .. } => {
                parts.iter().fold(before, |has, part| self.follow(part, has))
            }
            GoalKind::Switch { .. } | GoalKind::Disj(_) => {
                parts.iter().fold(true, |all, part| self.follow(part, before) & all)
            }
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                let held = self.follow(parts[0], before);
                let then = self.follow(parts[1], held);
                parts[2..].iter().fold(then, |all, part| self.follow(part, before) & all)
            }
            GoalKind::Call { proc, .. } => {
                before || !self.procs[proc].signature.determinism.can_succeed()
            }
            _ => {
                parts.iter().for_each(|part| _ = self.follow(part, before));
                before
            }
        };
        after || candidates(Place::After(goal.point))
    }
}
