//! Demand queries: each answer is the exhaustive one, for a small part of the work.

use std::collections::BTreeSet;

use ctgc::query::{Position, Question, Verdict};
use ctgc::{Cache, Inputs, Options, Program};

use crate::edits::{Imports, PREDS, Project, Random, seeds};
use crate::{Scratch, load, mercury_files, snapshot};

/// Asks random questions about `files`, with and without a cache. Gives how many had an answer, and
/// the procedures analysed for them over those of as many whole analyses.
fn compare(
    files: &[(String, String)],
    options: &Options,
    entry: &str,
    random: &mut Random,
) -> (usize, f64) {
    let inputs = files.iter().fold(Inputs::new(), |all, (name, text)| all.text(name, text));
    let (program, folder) = (load(&inputs), tempfile::tempdir().unwrap());
    let (whole, cache) = (program.analyze(options), Cache::new(folder.path()));
    let (mut answered, mut analysed) = (0, 0);
    for round in 0..24 {
        let (file, text) = &files[random.below(files.len())];
        let code = text.lines().position(|line| line == ":- implementation.").unwrap();
        let line = code + 2 + random.below(text.lines().count() - code - 1);
        let column = ["", ":12"][random.below(2)];
        let at: Position = format!("{file}:{line}{column}").parse().unwrap();
        let question = match round % 6 {
            0 => Question::live(at),
            1 => Question::aliases(at).after(),
            2 => Question::live(at).after().entry(entry),
            3 => Question::aliases(at).entry(entry),
            _ => Question::call(at),
        };
        let program = Program::load_for(&inputs, &question).unwrap();
        let found = program.query(&question, options, (round >= 12).then_some(&cache));
        match (found, whole.query(&question)) {
            (Ok(found), Ok(expected)) => {
                assert_eq!(
                    (found.states, found.calls),
                    (expected.states, expected.calls),
                    "{question:?}"
                );
                (answered, analysed) = (answered + 1, analysed + found.work.procedures_analysed);
            }
            (found, expected) => assert_eq!(found.err(), expected.err(), "{question:?}"),
        }
    }
    (answered, analysed as f64 / (answered.max(1) * whole.report().work.procedures_analysed) as f64)
}

#[test]
fn each_answer_equals_the_exhaustive_one() {
    for seed in seeds(3) {
        let mut project =
            Project::new(seed, 4, [Imports::Lower, Imports::Cyclic][seed as usize % 2]);
        let mut options = Options::default();
        options.widening = if seed % 6 < 4 { options.widening } else { 2 };
        let (answered, share) = compare(&project.files(), &options, "main/2", &mut project.random);
        assert!(
            answered >= 4 && share < 0.5,
            "seed {seed}: {answered} answers, {share} of the work"
        );
    }
    let (mut random, mut answered) = (Random(6), 0);
    for path in mercury_files("tests/cases/reach") {
        let files = [("case.m".to_owned(), std::fs::read_to_string(path).unwrap())];
        answered += compare(&files, &Options::default(), "main/2", &mut random).0;
    }
    assert!(answered >= 30, "{answered}");
}

#[test]
fn the_callers_of_a_reuse_version_are_those_in_the_report() {
    let mut sites = 0;
    for seed in seeds(3) {
        let files = Project::new(seed, 3, Imports::Cyclic).files().into_iter();
        let program = load(&files.fold(Inputs::new(), |all, (name, text)| all.text(name, text)));
        let report = program.analyze(&Options::default()).report();
        let preds = (0..3 * PREDS).map(|at| format!("m{}.p{}/4", at / PREDS, at % PREDS));
        for name in preds.chain(["base.turn/2", "base.join/2", "m1.each/3"].map(String::from)) {
            let answer =
                program.query(&Question::callers(&name), &Options::default(), None).unwrap();
            let reusing = answer.calls.into_iter().filter(|it| it.verdict <= Verdict::Conditional);
            let found: BTreeSet<_> = reusing.map(|it| (it.file, it.line, it.column)).collect();
            let listed = report.procedures.iter().flat_map(|proc| {
                let own = proc.indirect.iter().filter(|site| site.callee == name);
                own.map(|site| (proc.file.clone(), site.line, site.column))
            });
            assert_eq!(found, listed.collect(), "seed {seed}: {name}");
            sites += found.len();
        }
    }
    assert!(sites > 50, "{sites}");
}

const PATHS: &str = "\
:- module paths.
:- interface.
:- import_module list.
:- pred top(int::in, list(int)::out, list(int)::out) is det.
:- pred aside(int::out) is det.
:- implementation.
:- import_module int.
top(N, Kept, Out) :-
    Kept = [N, N],
    bump(Kept, First),
    bump(First, Second),
    ( if Second = [0 | _] then Out = Kept else Out = Second ).
aside(N) :-
    N = oops.
:- pred bump(list(int)::in, list(int)::out) is det.
bump([], []).
bump(List, Bumped) :-
    List = [X | Xs],
    bump(Xs, Ys),
    Bumped = [X + 1 | Ys].
";

#[test]
fn questions_from_the_command_line() {
    let scratch = Scratch::new(&[("paths.m", PATHS)]);
    // The error in `aside` shows only when every procedure is translated.
    let questions = [
        "live paths.m:19",
        "live paths.m:19 --entry top/3",
        "live paths.m:12",
        "aliases paths.m:18 --after",
        "call paths.m:10",
        "call paths.m:11",
        "call paths.m:19 --format json",
        "call paths.m:20",
        "callers bump/2 paths.m",
        "call paths.m:9",
        "live paths.m:2",
        "callers bump/3 paths.m",
        "live paths.m",
    ];
    let transcript = questions.map(|question| {
        let ran = scratch.ctgc(&format!("query {question}"));
        format!("$ ctgc query {question}\n{}{}status {}\n", ran.err, ran.out, ran.status)
    });
    snapshot("reports", "queries", &transcript.join("\n"));
}

#[test]
fn a_call_that_passes_no_cells_demands_nothing() {
    let noisy = PATHS.replace("bump([], []).", "bump([], []) :- quiet(_).")
        + "quiet(N) :- aside(N).\n:- pred quiet(int::out) is det.\n";
    let answer = Scratch::new(&[("paths.m", &noisy)]).json("query call paths.m:19");
    assert_eq!(answer["work"]["procedures_analysed"], 1);
}

#[test]
fn a_query_keeps_its_work_for_the_next() {
    let scratch = Scratch::new(&[("paths.m", &PATHS.replace("oops", "1"))]);
    let costs = [
        "query call paths.m:19",
        "query live paths.m:10",
        "query call paths.m:11",
        "analyze paths.m",
    ]
    .map(|line| {
        scratch.json(&format!("{line} --cache-dir cache"))["work"]["procedures_analysed"].clone()
    });
    assert_eq!(costs, [1, 1, 0, 1]);
}

#[test]
fn the_six_parts_tell_the_body_from_its_callers() {
    let source = ":- module m. :- interface. :- import_module list.
        :- type point ---> p(int, int).
        :- pred top(int::in, list(point)::out) is det. :- implementation.
        :- pred pick(point::in, point::in, point::in, point::in, list(point)::out) is semidet.
        pick(A, B, Later, Fallback, Out) :-
            Both = [A], ( if
                B = p(1, _)
            then Out = Both else Later = p(2, _), Fallback = p(3, _), Out = [] ).
        :- pred middle(point::in, point::in, point::in, list(point)::out) is semidet.
        middle(P, Later, Fallback, Out) :- pick(P, P, Later, Fallback, Out).
        top(N, Out) :-
            Later = p(N, 1), Fallback = p(N, 2),
            ( if middle(p(N, 0), Later, Fallback, Some) then Out = [Later | Some] else Out = [Fallback] ).";
    let scratch = Scratch::new(&[("m.m", source)]);
    let local = "\
pred m.pick/5, before the goal at 7:21
  local forward use    only the cells at B
                       Both
  local backward use   only the cells at Later
                       only the cells at Fallback
  local aliases        A ~ Both^head
";
    let alone = "  global forward use   Out
  global backward use  none
  global aliases       none
";
    let above_key = |line| scratch.output(line).split_once("Key: ").unwrap().0.to_owned();
    assert_eq!(above_key("query parts m.m:7"), format!("{local}{alone}"));
    let called = "  global forward use   Later
                       Out
  global backward use  Fallback
  global aliases       A ~ B
";
    assert_eq!(above_key("query parts m.m:7 --entry top/2"), format!("{local}{called}"));
    let answer = scratch.json("query parts m.m:7 --entry top/2");
    let parts = &answer["states"][0]["contexts"][0]["parts"];
    assert_eq!(parts["global_backward_use"][0]["node"], "Fallback");
}
