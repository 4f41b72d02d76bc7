//! The report that leads: the ranking, its root causes, and the short form.

use ctgc::report::Counts;
use ctgc::{Inputs, Options, Program};
use serde_json::Value;

use crate::{Scratch, snapshot};

#[test]
fn several_modules_get_an_overview() {
    let scratch = Scratch::with_folder("tests/ranking");
    scratch.ctgc("run app.m --profile --stats counts.json");
    let lines = [
        "analyze .",
        "analyze . --format short",
        "analyze . --profile counts.json",
        "analyze . --format short --profile counts.json",
        "analyze points.m tally.m",
    ];
    let each = lines.map(|line| format!("$ ctgc {line}\n{}", scratch.output(line)));
    snapshot("reports", "overview", &each.join("\n"));
    assert!(scratch.output("analyze . --all").starts_with("module app (./app.m)"));
    assert_eq!(scratch.output("analyze . --quiet"), "");

    // A counting build has no hindsight.
    let mut counts: Value = serde_json::from_str(&scratch.read("counts.json")).unwrap();
    for line in counts["lines"].as_array_mut().unwrap() {
        line.as_object_mut().unwrap().remove("words_lost").unwrap();
    }
    scratch.write("built.json", counts.to_string());
    assert!(each[2].ends_with(&scratch.output("analyze . --profile built.json")));
}

#[test]
fn every_miss_is_ranked_once() {
    for folder in ["tests/ranking", "tests/sites", "tests/shop"] {
        let program = Program::load(&Inputs::new().path(folder)).unwrap();
        let analysis = program.analyze(&Options::default());
        let report = analysis.report();
        let ranked: usize = analysis.rank(&report, None).iter().map(|it| it.misses.len()).sum();
        assert!(
            ranked > 0 && ranked == Counts::of(&report.procedures).missed,
            "{folder}: {ranked}"
        );
    }
}

#[test]
fn json_keeps_what_the_other_forms_leave_out() {
    let scratch = Scratch::with_folder("tests/ranking");
    let report = scratch.json("analyze points.m tally.m");
    let missed = report["procedures"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it["missed"].as_array().unwrap());
    let kinds =
        Vec::from_iter(missed.map(|it| (it["cause"].as_str().unwrap(), it["silenced"] == true)));
    assert_eq!(kinds, [("spent", false), ("still_used", true), ("still_used", true)]);
    assert!(!scratch.output("analyze points.m tally.m --format sarif").contains("\"ruleId\""));
}

#[test]
fn a_folder_of_a_few_long_modules_gets_an_overview_too() {
    let flips = (0..60).map(|n| {
        format!(":- func f{n}({{int, int}}) = {{int, int}}.\nf{n}({{A, B}}) = {{B, A}}.\n")
    });
    let scratch = Scratch::new(&[(
        "long.m",
        &format!(":- module long.\n:- implementation.\n{}", String::from_iter(flips)),
    )]);
    assert!(scratch.output("analyze .").lines().count() < 10);
    assert!(scratch.output("analyze long.m").lines().count() > 200);
}

#[test]
fn an_escape_is_followed_to_its_source_however_far() {
    let chain = (0..40).map(|n| {
        format!(
            ":- pred p{n}(list(int)::in, io::di, io::uo) is det.\np{n}(Xs, !IO) :- p{}(Xs, !IO).\n",
            n + 1
        )
    });
    let source = format!(
        ":- module far.\n:- interface.\n:- import_module io, list.\n:- pred top(list(int)::in, list(int)::out, io::di, io::uo) is det.\n\
         :- implementation.\ntop(Xs, Ys, !IO) :- p0(Xs, !IO), Ys = reverse(Xs).\n\
         :- mutable(kept, list(int), [], ground, [untrailed, attach_to_io_state]).\n\
         :- pred p40(list(int)::in, io::di, io::uo) is det.\np40(Xs, !IO) :- set_kept(Xs, !IO).\n{}",
        String::from_iter(chain)
    );
    let found = Scratch::new(&[("far.m", &source)]).json("explain far.m:6:40");
    let finding = &found["findings"][0];
    assert_eq!(
        finding["message"],
        "list.reverse/1 must copy, since Xs may be retained by the mutable far.kept"
    );
    let steps = finding["steps"].as_array().unwrap();
    assert!(
        steps.len() <= 13
            && finding["kept_by"]["line"] == 9
            && steps.iter().any(|it| it["line"] == 9),
        "{finding}"
    );
}

#[test]
fn an_escape_is_followed_through_the_accumulator_of_a_loop() {
    let source = "\
:- module loop.
:- interface.
:- import_module list.
:- func all((func(int) = list(int)), list(int)) = list(int).
:- implementation.
all(F, Ns) = reverse(det_head(gather(F, Ns, []))).
:- func gather((func(int) = list(int)), list(int), list(list(int))) = list(list(int)).
gather(_, [], Done) = Done.
gather(F, [N | Ns], Done) = gather(F, Ns, [F(N) | Done]).
";
    let text = Scratch::new(&[("loop.m", source)]).output("explain loop.m:6:14");
    assert!(text.contains("may be retained by an unknown closure in loop.gather/3"), "{text}");
}
