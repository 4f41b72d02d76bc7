//! What the recorded choices come to at one site, for the forms that speak of them.

use ctgc_hlds::{Goal, GoalKind, Point, ScopeKind};

use super::Procs;
use super::{ConditionSet, Grant, Outcome, Place, Source, gains};

/// The grants that the callee makes use of. One whose reuse also needs a condition that is not
/// granted gives its argument up to no effect.
pub(crate) fn given_up<'g>(
    grants: impl Iterator<Item = &'g Grant> + Clone,
    callee: &Outcome,
) -> impl Iterator<Item = &'g Grant> {
    let granted: ConditionSet = grants.clone().map(|grant| grant.condition).collect();
    let used = callee.summary.useful(&granted);
    grants.filter(move |grant| used.contains(grant.condition))
}

/// Whether a caller could get more from it than its plain version does.
pub(crate) fn has_reuse_version(callee: &Outcome) -> bool {
    gains(callee, &(0..callee.summary.conditions.len()).collect())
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

/// Whether every path to `construction` passes the place of one of the `sources`. On any other,
/// its token is empty and it allocates.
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
    /// Whether every path has a cell after `goal`, which holds if there is no path.
    fn follow(&mut self, goal: &Goal, before: bool) -> bool {
        let sources = self.sources;
        let candidates = |place| sources.iter().any(|source| source.place == place);
        let (before, parts) = (before || candidates(Place::Before(goal.point)), goal.children());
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
