//! The registry, with one module for each predicate. The examples are those of Bueno et al.

use std::collections::BTreeMap;

use ctgc_engine::Table;
use ctgc_engine::registry::{Entry, Freshness, Link, Patterns, Record, Registry, Use};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::groundness::{APP, Call, Clause, Groundness, Literal, MAIN, Pos, REV, TRUE};
use crate::groundness::{naive_reverse, pos};
use crate::incremental::{PREDS, clause, config, least, program};

struct PosPatterns;

impl Patterns for PosPatterns {
    type Module = usize;
    type Proc = usize;
    type Call = Pos;
    type Answer = Pos;

    fn module(proc: usize) -> usize {
        proc
    }

    fn suits(version: &Pos, call: &Pos) -> bool {
        call & !version == 0
    }

    fn rank(call: &Pos) -> usize {
        call.count_zeros() as usize
    }

    fn implies(new: &Pos, old: &Pos) -> bool {
        new & !old == 0
    }
}

/// A call of another module, and the number, call pattern and answer of the version that it got.
type Arc = (Call, Option<(usize, Pos, Pos)>);

/// What a module's file would hold: for each version, its call pattern, answer and arcs.
#[derive(Clone, Default)]
struct File {
    versions: Vec<(Pos, Pos, Vec<Arc>)>,
    is_edited: bool,
}

struct Project {
    program: Vec<Vec<Clause>>,
    files: BTreeMap<usize, File>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shown {
    Improvable,
    Invalid,
}

impl Project {
    fn new(program: Vec<Vec<Clause>>) -> Self {
        Self { program, files: BTreeMap::new() }
    }

    fn registry(&self) -> Registry<PosPatterns> {
        Registry::new(self.files.iter().map(|(&proc, file)| {
            let freshness = if file.is_edited { Freshness::Edited } else { Freshness::Unedited };
            let mut record = Record { entries: Vec::new(), uses: Vec::new(), freshness };
            for (version, &(call, answer, ref arcs)) in file.versions.iter().enumerate() {
                let uses = (record.uses.len()..).take(arcs.len()).collect();
                record.entries.push(Entry { proc, call, answer, version, uses });
                record.uses.extend(arcs.iter().map(|&((proc, call), link)| {
                    let link = link.map(|(version, call, answer)| Link { version, call, answer });
                    Use { proc, call, link }
                }));
            }
            (proc, record)
        }))
    }

    fn edit(&mut self, module: usize, clauses: Vec<Clause>) {
        self.program[module] = clauses;
        self.files.entry(module).and_modify(|file| file.is_edited = true);
    }

    fn compile(&mut self, module: usize) {
        let registry = self.registry();
        let mut calls = Vec::new();
        let known = registry.entries(module).map(|entry| entry.call);
        let requested = registry.requests(module).map(|(_, used)| used.call);
        for call in [TRUE].into_iter().chain(known).chain(requested) {
            if !calls.contains(&(module, call)) {
                calls.push((module, call));
            }
        }
        let link = |(pred, call): Call| registry.lookup(pred, &call);
        let imports = |to: Call| (to.0 != module).then(|| link(to).map_or(TRUE, |it| it.answer));
        let mut table = Table::default();
        table.solve(&mut Groundness { program: &self.program, imports: &imports }, calls.clone());

        let versions = calls.iter().map(|call| {
            let mut reached = vec![*call];
            for at in 0.. {
                let Some(&from) = reached.get(at) else { break };
                let new: Vec<_> = table.arcs(&from).filter(|to| !reached.contains(to)).collect();
                reached.extend(new);
            }
            let arcs = reached.into_iter().filter(|to| to.0 != module);
            let arcs = arcs.map(|to| (to, link(to).map(|it| (it.version, it.call, it.answer))));
            (call.1, *table.answer(call).unwrap(), arcs.collect())
        });
        self.files.insert(module, File { versions: versions.collect(), is_edited: false });
    }

    /// The marked entries, as the paper shows them. A request counts as one that could improve.
    fn marks(&self) -> BTreeMap<Call, Shown> {
        let registry = self.registry();
        let mut marks = BTreeMap::new();
        for module in 0..self.program.len() {
            marks.extend(
                registry.requests(module).map(|it| ((module, it.1.call), Shown::Improvable)),
            );
            let Some(record) = registry.record(module) else {
                marks.insert((module, TRUE), Shown::Improvable);
                continue;
            };
            for entry in &record.entries {
                let own =
                    entry.uses.iter().filter_map(|&at| registry.mark(record, &record.uses[at]));
                let shown =
                    own.map(|it| if it.is_invalid() { Shown::Invalid } else { Shown::Improvable });
                let edited = (record.freshness == Freshness::Edited).then_some(Shown::Invalid);
                marks.extend(shown.chain(edited).max().map(|it| ((module, entry.call), it)));
            }
        }
        marks
    }

    fn marked(&self, shown: Shown) -> Vec<Call> {
        self.marks().into_iter().filter(|mark| mark.1 == shown).map(|mark| mark.0).collect()
    }

    /// The call pattern of the version that serves a call, and its answer.
    fn served(&self, pred: usize, call: Pos) -> (Pos, Pos) {
        self.registry().lookup(pred, &call).map_or((TRUE, TRUE), |link| (link.call, link.answer))
    }

    /// Takes the invalid modules first, and calls `check` after each step.
    fn settle(&mut self, check: impl Fn(&Self)) {
        for _ in 0..2000 {
            let marks = self.marks();
            let edited = self.files.iter().find(|file| file.1.is_edited).map(|file| *file.0);
            let worst = marks.iter().max_by_key(|mark| mark.1).map(|mark| mark.0.0);
            let Some(module) = edited.or(worst) else { return };
            self.compile(module);
            check(self);
        }
        panic!("the marks never clear");
    }

    /// Every answer that the registry gives out is true of the program as it now is.
    fn assert_sound(&self) {
        let registry = self.registry();
        for pred in 0..self.program.len() {
            for link in registry.entries(pred).filter_map(|it| registry.lookup(pred, &it.call)) {
                assert_eq!(least(&self.program, (pred, link.call)) & !link.answer, 0);
            }
        }
    }
}

fn example_5() -> Project {
    let x = pos(|x, _, _| x);
    let x_and_y = pos(|x, y, _| x && y);
    let appended = pos(|x, y, z| (x && y) == z);
    let mut project = Project::new(naive_reverse());
    assert_eq!(project.marked(Shown::Improvable), [(MAIN, TRUE), (REV, TRUE), (APP, TRUE)]);

    project.compile(REV);
    assert!(!project.marks().contains_key(&(REV, TRUE)));
    project.compile(APP);
    assert_eq!(project.served(APP, TRUE), (TRUE, appended));
    assert_eq!(project.marks()[&(REV, TRUE)], Shown::Improvable);

    let general = project.served(REV, TRUE);
    project.compile(MAIN);
    assert_eq!(project.marked(Shown::Improvable), [(REV, x), (REV, TRUE)]);
    assert_eq!((project.served(REV, x), project.served(MAIN, TRUE)), (general, (TRUE, TRUE)));

    project.compile(REV);
    assert_eq!(project.served(REV, x), (x, x_and_y));
    assert_eq!(project.served(APP, x_and_y), (TRUE, appended));
    assert_eq!(project.marks()[&(MAIN, TRUE)], Shown::Improvable);
    assert_eq!(project.marks()[&(APP, x_and_y)], Shown::Improvable);

    project.compile(MAIN);
    assert_eq!(project.served(MAIN, TRUE), (TRUE, x));
    project.compile(APP);
    assert_eq!(project.served(APP, x_and_y), (x_and_y, pos(|x, y, z| x && y && z)));
    assert_eq!(project.marks()[&(REV, x)], Shown::Improvable);
    project.compile(REV);
    assert_eq!(project.marks(), BTreeMap::new());
    project
}

#[test]
fn example_5_reaches_the_whole_programs_answers() {
    let project = example_5();
    // The paper gives `true` for rev, but Pos can tell that a list and its reverse are ground alike.
    assert_eq!(project.served(REV, TRUE).1, pos(|x, y, _| x == y));
    for pred in [MAIN, REV, APP] {
        assert_eq!(project.served(pred, TRUE).1, least(&project.program, (pred, TRUE)));
    }
}

#[test]
fn examples_6_and_9_invalidate_one_entry_and_stop_there() {
    let mut project = example_5();
    let x = pos(|x, _, _| x);
    let singleton = vec![Literal::Unify(0, vec![3]), Literal::Unify(2, vec![3])];
    project.edit(APP, vec![project.program[APP][0].clone(), singleton]);
    assert!(project.registry().is_doubtful(MAIN));
    project.compile(APP);
    assert_eq!(project.served(APP, TRUE).1, pos(|x, y, z| (x && y == z) || x == z));
    assert_eq!(project.served(APP, pos(|x, y, _| x && y)).1, pos(|x, y, z| x && y && z));
    assert_eq!(project.marks(), BTreeMap::from([((REV, TRUE), Shown::Invalid)]));
    assert!(!project.registry().is_doubtful(MAIN), "it rests on rev : X alone");

    project.compile(REV);
    assert_eq!(project.marked(Shown::Invalid), []);
    assert!(!project.marks().contains_key(&(MAIN, TRUE)));
    assert_eq!((project.served(REV, x).0, project.served(MAIN, TRUE).1), (x, x));
}

#[test]
fn a_cycle_does_not_hold_up_an_answer_that_an_edit_made_wrong() {
    let ground = Literal::Unify(0, vec![]);
    let other = |pred| Literal::Call(pred, vec![0, 1, 2]);
    let mut project = Project::new(vec![vec![vec![ground, other(1)]], vec![vec![other(0)]]]);
    project.settle(Project::assert_sound);
    assert_eq!(project.served(1, TRUE).1, pos(|x, _, _| x));
    project.edit(0, vec![vec![other(1)], vec![]]);
    project.settle(Project::assert_sound);
    assert_eq!([0, 1].map(|pred| project.served(pred, TRUE).1), [TRUE, TRUE]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 30, ..config() })]

    #[test]
    fn every_step_is_sound_and_without_cycles_the_last_is_the_least(
        mut program in program(),
        mut edits in vec((0..PREDS, vec(clause(), 1..3), vec(0..PREDS, 0..4)), 1..4),
        is_acyclic: bool,
    ) {
        let edited = edits.iter_mut().map(|edit| (edit.0, &mut edit.1));
        for (pred, clauses) in program.iter_mut().enumerate().chain(edited).filter(|_| is_acyclic) {
            for clause in clauses {
                clause.retain(|literal| !matches!(literal, Literal::Call(to, _) if *to < pred));
            }
        }
        let mut project = Project::new(program);
        for (module, clauses, steps) in edits {
            project.edit(module, clauses);
            for module in steps {
                project.compile(module);
                project.assert_sound();
            }
            project.settle(|_| {});
            project.assert_sound();
            for pred in (0..PREDS).filter(|_| is_acyclic) {
                prop_assert_eq!(project.served(pred, TRUE).1, least(&project.program, (pred, TRUE)));
            }
        }
    }
}
