//! Writes the choices into the code: tokens, `reuse` pragmas and calls of reuse versions.
//!
//! ```text
//! append(Xs0, Ys, Zs0) version 1 :-
//!     Xs0 => [X | Xs], reuse(Xs0) binds a token,
//!     append(Xs, Ys, Zs) version 1,
//!     Zs0 <= [X | Zs] in the token.
//! ```

use ctgc_hlds::{Body, Goal, GoalKind, Placement, Point, Proc, Span, TokenId, Version};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fixpoint::Outcome;
use super::reuse::{Choices, Place};

const REUSE_VERSION: Version = Version(1);

/// The plain version of a procedure and, if it has one, the reuse version.
pub(crate) fn versions(proc: &Proc, outcome: &Outcome) -> Vec<Proc> {
    let findings = outcome.findings.as_ref();
    let version =
        |choices: Option<&Choices>| choices.map_or_else(|| proc.clone(), |c| annotated(proc, c));
    let mut versions = vec![version(findings.map(|findings| &findings.plain))];
    if !outcome.summary.conditions.is_empty() {
        let mut reuse = version(findings.and_then(|findings| findings.reuse.as_ref()));
        reuse.version = REUSE_VERSION;
        reuse.conditions.clone_from(&outcome.summary.conditions);
        versions.push(reuse);
    }
    versions
}

/// Gives back the code as it was before it was annotated.
pub(crate) fn remove_annotations(proc: &mut Proc) {
    let Body::Code(code) = &mut proc.body else { return };
    let mut pending = vec![&mut code.goal];
    while let Some(goal) = pending.pop() {
        match &mut goal.kind {
            GoalKind::Conj(goals) => goals.retain(|g| !matches!(g.kind, GoalKind::Reuse { .. })),
            GoalKind::Reuse { .. } => goal.kind = GoalKind::Conj(Vec::new()),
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

fn annotated(proc: &Proc, choices: &Choices) -> Proc {
    let mut proc = proc.clone();
    let Body::Code(code) = &mut proc.body else { return proc };
    let spans: Vec<Span> = code.goal.walk().map(|goal| goal.span).collect();
    let mut marks = Marks {
        calls: choices.indirect.iter().map(|site| site.call).collect(),
        ..Marks::default()
    };
    // Constructions in different branches that have the same cells share a token.
    let mut tokens = IndexSet::new();
    for site in &choices.direct {
        let (number, is_new) = tokens.insert_full(&site.sources);
        let token = TokenId(number as u32);
        marks.tokens.insert(site.construction, token);
        for source in site.sources.iter().filter(|_| is_new) {
            let pragma = GoalKind::Reuse { cell: source.cell, token };
            let pragma = Goal::new(pragma, spans[source.deconstruction.index()]);
            marks.pragmas.entry(source.place).or_default().push(pragma);
        }
    }
    marks.apply(&mut code.goal);
    code.number_points();
    proc
}

#[derive(Default)]
struct Marks {
    tokens: FxHashMap<Point, TokenId>,
    calls: FxHashSet<Point>,
    pragmas: FxHashMap<Place, Vec<Goal>>,
}

impl Marks {
    fn apply(&mut self, goal: &mut Goal) {
        let point = goal.point;
        match &mut goal.kind {
            GoalKind::Construct { placement, .. } => {
                *placement = self.tokens.get(&point).map_or(*placement, |&t| Placement::Reuse(t));
            }
            GoalKind::Call { version, .. } if self.calls.contains(&point) => {
                *version = REUSE_VERSION
            }
            GoalKind::Conj(goals) => {
                for mut conjunct in std::mem::take(goals) {
                    goals.extend(self.take(Place::Before(conjunct.point)));
                    self.apply(&mut conjunct);
                    goals.push(conjunct);
                }
                goals.extend(self.take(Place::After(point)));
            }
            _ => goal.children_mut().into_iter().for_each(|child| self.apply(child)),
        }
        let (mut goals, after) = (self.take(Place::Before(point)), self.take(Place::After(point)));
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
