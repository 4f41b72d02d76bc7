//! The validator's binding rules agree with the plainest statement of them: follow every path.

use std::cell::Cell;
use std::collections::BTreeSet;

use ctgc_hlds::{Goal, GoalKind, ScopeKind, VarId};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{faults, for_all, read_text};

/// For each path, the variables that it has bound.
type Paths = BTreeSet<BTreeSet<VarId>>;

/// The paths after `goal`; `None` if one of them reads a free variable or binds a bound one.
fn follow(goal: &Goal, paths: Paths) -> Option<Paths> {
    let bind = |var: VarId| -> Option<Paths> {
        paths.iter().cloned().map(|mut path| path.insert(var).then_some(path)).collect()
    };
    let branch = |goal| follow(goal, paths.clone());
    let ends = match &goal.kind {
        GoalKind::Conj(goals) => return goals.iter().try_fold(paths, |paths, g| follow(g, paths)),
        GoalKind::Construct { var, .. } => return bind(*var),
        GoalKind::Deconstruct { var, .. } => {
            return paths.iter().all(|path| path.contains(var)).then_some(paths);
        }
        GoalKind::Scope { kind: ScopeKind::Commit, goal } => return branch(goal),
        GoalKind::Not(goal) | GoalKind::Scope { goal, .. } => return branch(goal).map(|_| paths),
        GoalKind::Disj(goals) => goals.iter().map(branch).collect::<Option<_>>()?,
        GoalKind::IfThenElse { cond, then, otherwise } => {
            vec![follow(then, branch(cond)?)?, branch(otherwise)?]
        }
        GoalKind::Try { body, then, otherwise, exception, handler } => vec![
            follow(then, branch(body)?)?,
            branch(otherwise)?,
            follow(handler, bind(*exception)?)?,
        ],
        other => unreachable!("{other:?}"),
    };
    Some(ends.into_iter().flatten().collect())
}

fn goal() -> impl Strategy<Value = String> {
    let leaves = ["A <= 1", "A <= 1", "A <= 1", "B <= 1", "C <= 1", "A => 1", "true", "fail"];
    select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(5, 24, 2, |goal| {
        let three = [goal.clone(), goal.clone(), goal.clone()];
        prop_oneof![
            4 => vec(goal.clone(), 2..4).prop_map(|goals| goals.join(", ")),
            4 => vec(goal.clone(), 1..4).prop_map(|goals| format!("( {} ; )", goals.join(" ; "))),
            2 => three.clone().prop_map(|[a, b, c]| format!("( if {a} then {b} else {c} )")),
            1 => three.prop_map(|[a, b, c]| format!("( try {a} then {b} else fail catch E -> {c} )")),
            2 => (select(&["not", "commit", "trace"]), goal).prop_map(|(w, g)| format!("{w} ( {g} )")),
        ]
    })
}

#[test]
fn validator_agrees_with_following_every_path() {
    let valid = Cell::new(0);
    let last = select(&["true", "A => 1", "A <= 1", "B => 1", "B <= 1"]);
    for_all(10_000, (goal(), last), |(goal, last)| {
        let document = read_text(&format!(
            ":- hlds 1. :- module m.
             :- pred p is nondet vars A, B, C: int, E: univ.univ :- {goal}, {last}."
        ))?;
        let body = &document.modules[0].procs[0].code().unwrap().goal;
        let expected = follow(body, Paths::from([BTreeSet::new()])).is_some();
        valid.set(valid.get() + usize::from(expected));
        prop_assert_eq!(faults(Ok(document)).is_empty(), expected);
        Ok(())
    });
    assert!((1000..9000).contains(&valid.get()), "{} of the bodies were valid", valid.get());
}
