//! The answer table: its answers are the least ones, and it does no needless work.

use std::collections::BTreeMap;

use ctgc_engine::{Rules, Table, Visit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::groundness::{
    APP, Call, Clause, Groundness, Literal, MAIN, Pos, REV, TRUE, VARS, clause_answer,
    naive_reverse, pos,
};

pub const PREDS: usize = 5;

pub fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn clause() -> impl Strategy<Value = Clause> {
    let literal = prop_oneof![
        (0..VARS - 2, vec(0..VARS - 2, 0..3)).prop_map(|(var, parts)| Literal::Unify(var, parts)),
        (0..PREDS, vec(0..VARS - 2, 3)).prop_map(|(pred, args)| Literal::Call(pred, args)),
    ];
    vec(literal, 1..4)
}

pub fn program() -> impl Strategy<Value = Vec<Vec<Clause>>> {
    vec(vec(clause(), 1..4), PREDS)
}

/// The least answer, by evaluating every call again until nothing changes.
pub fn least(program: &[Vec<Clause>], root: Call) -> Pos {
    let mut answers = BTreeMap::from([(root, 0)]);
    loop {
        let before = answers.clone();
        for &(pred, call) in before.keys() {
            for clause in &program[pred] {
                let found = clause_answer(clause, call, |to| *answers.entry(to).or_default());
                *answers.entry((pred, call)).or_default() |= found;
            }
        }
        if answers == before {
            return answers[&root];
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn answers_stay_the_least_through_additions_deletions_and_changes(
        mut program in program(),
        rounds in vec((vec((0..PREDS, 0..3, clause()), 0..3), 0..PREDS), 1..8),
    ) {
        let mut table = Table::default();
        for (edits, asked) in rounds {
            for (pred, kind, clause) in edits {
                if kind > 0 {
                    program[pred].pop();
                    table.change(&mut Groundness::whole(&program), |call: &Call| call.0 == pred);
                }
                if kind < 2 {
                    program[pred].insert(0, clause);
                    table.add(|call| call.0 == pred);
                }
            }
            let root = (asked, TRUE);
            table.solve(&mut Groundness::whole(&program), [root]);
            prop_assert_eq!(table.answer(&root), Some(&least(&program, root)));
        }
    }
}

#[test]
fn naive_reverse_grounds_its_result() {
    let program = naive_reverse();
    let mut table = Table::default();
    table.solve(&mut Groundness::whole(&program), [(MAIN, TRUE)]);
    let rev = (REV, pos(|x, _, _| x));
    let app = (APP, pos(|x, y, _| x && y));
    assert_eq!(table.answer(&(MAIN, TRUE)), Some(&pos(|x, _, _| x)));
    assert_eq!(table.answer(&rev), Some(&pos(|x, y, _| x && y)));
    assert_eq!(table.answer(&app), Some(&pos(|x, y, z| x && y && z)));
    assert_eq!(table.arcs(&rev).collect::<Vec<_>>(), [&rev, &app]);
    assert_eq!(table.answer(&(APP, TRUE)), None, "nothing asked for it");
}

#[test]
fn an_edit_that_keeps_the_answer_redoes_no_caller() {
    let mut program = naive_reverse();
    let mut table = Table::default();
    table.solve(&mut Groundness::whole(&program), [(MAIN, TRUE)]);
    let mut cost = |program: &[Vec<Clause>], edit: &dyn Fn(&mut Table<Call, Pos>)| {
        let before = table.work();
        edit(&mut table);
        table.solve(&mut Groundness::whole(program), [(MAIN, TRUE)]);
        (table.work().evaluations - before.evaluations, table.work().restarts - before.restarts)
    };
    assert_eq!(cost(&program, &|_| {}), (0, 0));

    let copy = program[APP][0].clone();
    program[APP].push(copy);
    assert_eq!(cost(&program, &|table| table.add(|call| call.0 == APP)), (1, 0));

    program[APP].pop();
    let change =
        |table: &mut Table<_, _>| table.change(&mut Groundness::whole(&program), |c| c.0 == APP);
    assert_eq!(cost(&program, &change), (2, 1));
}

/// Each node counts up to 10 by itself, and is then one more than the next.
struct Chain {
    length: u32,
    is_announced: bool,
}

impl Rules for Chain {
    type Call = u32;
    type Answer = u32;

    fn bottom(&mut self, _: &u32) -> u32 {
        0
    }

    fn known_calls(&self, node: &u32) -> impl Iterator<Item = u32> {
        (self.is_announced && *node < self.length).then_some(node + 1).into_iter()
    }

    fn evaluate(&mut self, visit: &mut Visit<'_, u32, u32>) -> bool {
        let node = *visit.call();
        let found = if node == self.length {
            visit.lookup(&node).map_or(0, |count| count + 1).min(10)
        } else {
            visit.lookup(&(node + 1)).map_or(0, |below| below + 1)
        };
        found > std::mem::replace(visit.answer(), found)
    }
}

#[test]
fn callers_see_only_the_final_answer_of_a_component_however_long_the_chain() {
    let length = 100_000;
    for (is_announced, each) in [(true, 1), (false, 2)] {
        let mut table = Table::default();
        table.solve(&mut Chain { length, is_announced }, [0]);
        assert_eq!(table.answer(&0), Some(&(length + 10)));
        assert_eq!(table.work().evaluations, u64::from(length) * each + 11);
    }
}
