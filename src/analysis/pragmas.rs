//! Writes the reuse decisions into the code, as tokens, pragmas and calls of versions.
//!
//! ```text
//! append(Xs0, Ys, Zs0) version 1 :-
//!     Xs0 => [X | Xs], reuse(Xs0) binds a token,
//!     append(Xs, Ys, Zs) version 1,
//!     Zs0 <= [X | Zs] in the token.
//! ```

use ctgc_hlds::{Body, Goal, GoalKind, Placement, Point, Proc, Span, TokenId, Version};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::analyser::Outcome;
use super::reuse::{Place, Source};
use super::versions::PlannedVersion;

/// The code of one version of a procedure.
pub(crate) fn annotated(
    proc: &Proc,
    outcome: &Outcome,
    number: Version,
    version: &PlannedVersion,
) -> Proc {
    let mut proc = proc.clone();
    proc.version = number;
    proc.conditions =
        version.conditions.iter().map(|at| outcome.named_condition(at, &proc)).collect();
    let (Body::Code(code), Some(decisions)) = (&mut proc.body, version.decisions(outcome)) else {
        return proc;
    };
    let spans: Vec<Span> = code.goal.walk().map(|goal| goal.span).collect();
    let is_allowed = |source: &&Source| source.needs.is_subset(&version.conditions);
    let mut marks = Marks {
        calls: &version.calls,
        tokens: FxHashMap::default(),
        pragmas: FxHashMap::default(),
    };
    let mut place = |source: &Source, pragma| {
        let pragma = Goal::new(pragma, spans[source.deconstruction.index()]);
        marks.pragmas.entry(source.place).or_default().push(pragma);
    };
    // Constructions in different branches that have the same cells share a token.
    let mut tokens = IndexSet::new();
    for site in &decisions.direct {
        let sources: Vec<_> = site.sources.iter().filter(is_allowed).collect();
        if !sources.is_empty() {
            let (number, is_new) = tokens.insert_full(sources);
            let token = TokenId(number as u32);
            marks.tokens.insert(site.construction, token);
            for source in tokens[number].iter().filter(|_| is_new) {
                place(source, GoalKind::Reuse { cell: source.cell, token });
            }
        }
    }
    for source in decisions.released.iter().filter(is_allowed) {
        place(source, GoalKind::Free { cell: source.cell });
    }
    marks.apply(&mut code.goal);
    code.number_points();
    proc
}

/// Restores the code that a procedure had before it was annotated.
pub(crate) fn remove_annotations(proc: &mut Proc) {
    let Body::Code(code) = &mut proc.body else { return };
    let mut pending = vec![&mut code.goal];
    while let Some(goal) = pending.pop() {
        match &mut goal.kind {
            GoalKind::Conj(goals) => goals.retain(|g| !is_pragma(g)),
            GoalKind::Reuse { .. } | GoalKind::Free { .. } => {
                goal.kind = GoalKind::Conj(Vec::new())
            }
            GoalKind::Call { version, .. } => *version = Version::PLAIN,
            GoalKind::Construct { placement: placement @ Placement::Reuse(_), .. } => {
                *placement = Placement::Heap;
            }
            _ => {}
        }
        pending.extend(goal.children_mut());
    }
    code.number_points();
}

fn is_pragma(goal: &Goal) -> bool {
    matches!(goal.kind, GoalKind::Reuse { .. } | GoalKind::Free { .. })
}

struct Marks<'a> {
    tokens: FxHashMap<Point, TokenId>,
    calls: &'a FxHashMap<Point, Version>,
    pragmas: FxHashMap<Place, Vec<Goal>>,
}

impl Marks<'_> {
    fn apply(&mut self, goal: &mut Goal) {
        let point = goal.point;
        match &mut goal.kind {
            GoalKind::Construct { placement, .. } => {
                *placement = self.tokens.get(&point).map_or(*placement, |&t| Placement::Reuse(t));
            }
            GoalKind::Call { version, .. } => {
                *version = self.calls.get(&point).map_or(*version, |&to| to)
            }
            GoalKind::Conj(goals) => {
                for mut conjunct in std::mem::take(goals) {
                    goals.extend(self.take(Place::Before(conjunct.point)));
                    self.apply(&mut conjunct);
                    goals.push(conjunct);
                }
                goals.extend(self.take(Place::After(point)));
            }
            _ => goal.children_mut().for_each(|child| self.apply(child)),
        }
        let mut goals = self.take(Place::Before(point));
        let after = self.take(Place::After(point));
        if !(goals.is_empty() && after.is_empty()) {
            goals.push(std::mem::replace(goal, Goal::new(GoalKind::Conj(Vec::new()), goal.span)));
            goals.extend(after);
            goal.kind = GoalKind::Conj(goals);
        }
    }

    fn take(&mut self, place: Place) -> Vec<Goal> {
        self.pragmas.remove(&place).unwrap_or_default()
    }
}
