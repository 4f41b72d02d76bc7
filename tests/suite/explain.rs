//! `ctgc explain`, and the names that it and the report use.

mod advice;
mod uses;

use std::collections::BTreeSet;

use ctgc::explain::{Explanation, Verdict};
use ctgc::{Inputs, Options, Program};
use serde_json::json;

use crate::{LISTS, Scratch, load, mercury_files, snapshot, without_library_lines};

fn explained(inputs: &Inputs) -> Explanation {
    Program::load(inputs).unwrap().analyze(&Options::default()).explain_all()
}

fn is_miss(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Missed | Verdict::Partial)
}

fn transcript(scratch: &Scratch, places: impl IntoIterator<Item = String>) -> String {
    let show = |place| {
        format!("$ ctgc explain {place}\n{}", scratch.ctgc(&format!("explain {place}")).out)
    };
    without_library_lines(&places.into_iter().map(show).collect::<Vec<_>>().join("\n"))
}

#[test]
fn every_miss_of_the_safety_cases_has_its_chain() {
    let scratch = Scratch::with_folder("tests/cases/safety");
    let mut places = BTreeSet::new();
    for path in mercury_files("tests/cases/safety") {
        let misses = explained(&Inputs::new().path(&path)).findings.into_iter();
        for miss in misses.filter(|finding| is_miss(finding.verdict)) {
            places.insert(format!("{}:{}", path.file_name().unwrap().display(), miss.site.line));
        }
    }
    snapshot("explain", "safety", &transcript(&scratch, places));
}

#[test]
fn causes_are_followed_into_other_modules_and_up_to_callers() {
    let places = ["shop.m:16", "shop.m:20", "shop.m:13:17", "stock.m:29 shop.m", "stock.m:10"];
    snapshot(
        "explain",
        "shop",
        &transcript(&Scratch::with_folder("tests/shop"), places.map(String::from)),
    );
}

#[test]
fn lines_that_are_no_plain_miss_get_an_answer() {
    let lines = [21, 24, 27, 28, 32, 40, 47, 50, 51, 53, 58, 67, 73];
    let places = lines.map(|line| format!("corners.m:{line}"));
    snapshot("explain", "corners", &transcript(&Scratch::with_folder("tests/shop"), places));
}

#[test]
fn a_place_that_is_not_there_is_an_error() {
    let scratch = Scratch::with_folder("tests/shop");
    for (place, status, message) in [
        ("shop.m:999", 1, "shop.m has no line 999"),
        ("absent.m:1", 1, "no module could be read from absent.m"),
        ("shop.m", 2, "expected FILE:LINE"),
    ] {
        let ran = scratch.ctgc(&format!("explain {place}"));
        assert_eq!((ran.status, ran.out.as_str()), (status, ""), "{place}");
        assert!(ran.err.contains(message), "{}", ran.err);
    }
}

#[test]
fn json_has_the_chain_and_the_callers() {
    let found = Scratch::with_folder("tests/shop").json("explain stock.m:29 shop.m");
    let callers = found["findings"][0]["callers"].as_array().unwrap();
    let standings: Vec<_> =
        callers.iter().map(|it| json!([it["site"]["line"], it["meets"]])).collect();
    assert_eq!(json!(standings), json!([[16, "never"], [18, "always"], [23, "conditionally"]]));
    let step = json!({
        "file": "shop.m", "line": 17, "column": 23, "length": 6,
        "procedure": "pred shop.main/2", "text": "Before is still used here",
    });
    assert_eq!(callers[0]["cause"]["steps"][2], step);
}

#[test]
fn hlds_without_its_source_is_explained_by_places() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    scratch.write("ir/lists.hlds", scratch.output("annotate lists.m"));
    let out = scratch.output("explain ir/lists.hlds:15");
    assert!(out.contains("lists.m:16:5: (1) List is still used here"), "{out}");
}

#[test]
fn the_other_suggestions_work_too() {
    let scratch = Scratch::with_folder("tests/shop");
    let text = scratch.read("corners.m");
    let verdict = |line: &str| {
        let out = scratch.ctgc(&format!("explain corners.m:{line} --format json")).out;
        serde_json::from_str::<serde_json::Value>(&out).unwrap()["findings"][0]["verdict"].clone()
    };
    assert_eq!([verdict("28"), verdict("32"), verdict("47")], ["fresh", "missed", "missed"]);
    assert_eq!(verdict("28 --constraint within:1"), "conditional");
    let in_condition = "flip(Point, Flipped),\n        N > 0\n    then\n";
    let text = text.replace(in_condition, "N > 0\n    then\n        flip(Point, Flipped),\n");
    scratch.write("corners.m", text.replace("[promise_pure]", "[promise_pure, no_sharing]"));
    assert_eq!([verdict("34"), verdict("47")], ["conditional", "conditional"]);
}

#[test]
fn no_move_is_suggested_past_a_test_or_a_goal_that_it_needs() {
    let module = ":- module m.\n:- interface.\n:- type t ---> t(int, int).
:- pred p(t::in, int::in, t::out, int::out) is semidet.\n:- implementation.\n:- import_module int.
:- pred flip(t::in, t::out) is det.\nflip(t(X, Y), t(Y, X)).
:- func sum(t, int) = int.\nsum(t(X, Y), N) = (X + Y) / N.
p(T, N, U, S) :-\n    flip(T, U),\n";
    let helps = |rest: &str| {
        let all = explained(&Inputs::new().text("m.m", format!("{module}{rest}"))).findings;
        all.into_iter().find(|finding| finding.verdict == Verdict::Missed).unwrap().help.len()
    };
    assert_eq!(helps("    S = sum(T, N),\n    N > 0.\n"), 1);
    assert_eq!(helps("    N > 0,\n    S = sum(T, N).\n"), 0);
    assert_eq!(helps("    U = t(A, _),\n    S = sum(T, A),\n    N > 0.\n"), 0);
}

#[test]
fn a_variable_has_the_name_of_its_own_clause() {
    let program = Program::load(&Inputs::new().path("tests/shop/corners.m")).unwrap();
    let report = program.analyze(&Options::default()).report();
    let names = report.procedures.iter().find(|it| it.name == "names").unwrap();
    let mut cells: Vec<_> = names.direct.iter().map(|it| (it.line, it.variable.as_str())).collect();
    cells.sort_unstable();
    assert_eq!(cells, [(61, "argument 1"), (64, "Several"), (64, "the tail of Several")]);
}

#[test]
fn a_call_names_only_the_arguments_that_its_version_overwrites() {
    // The one reuse of `either` may be of either argument, so it needs both to be given up.
    let source = ":- module m.\n:- interface.\n:- type t ---> t(int, int).
:- pred top(int::in, t::out, t::out, t::out) is det.\n:- implementation.\n:- import_module int.
:- pred either(int::in, t::in, t::in, t::in, t::out, t::out) is det.
either(N, A, B, t(P, Q), t(Y, X), t(Q, P)) :- ( if N > 0 then C = A else C = B ), C = t(X, Y).
top(N, Kept, R, S) :- Idle = t(N, 1), Kept = t(N, 2), Spent = t(N, 3), either(N, Idle, Kept, Spent, R, S).
";
    let report = load(&Inputs::new().text("m.m", source)).analyze(&Options::default()).report();
    assert_eq!(report.procedures[0].indirect[0].variables, ["Spent"]);
}

#[test]
fn the_embedded_library_is_explained_in_its_own_words() {
    let findings = explained(&Inputs::new().path("frontend/library")).findings;
    assert!(findings.len() > 500);
    for finding in findings {
        let steps = finding.steps.iter().map(|step| &step.text);
        for text in
            steps.chain([&finding.message, &finding.site.procedure]).chain(&finding.conditions)
        {
            let made_up = ["V_", "#", ":lambda", "unnamed", "a term of line"];
            assert!(!made_up.iter().any(|it| text.contains(it)), "{:?}: {text}", finding.site);
        }
        assert!(!is_miss(finding.verdict) || !finding.steps.is_empty(), "{finding:?}");
    }
}

#[test]
fn text_that_only_looks_like_a_clause_does_no_harm() {
    let source = ":- module m.\n:- interface.\n:- type t ---> t(int, int).
:- pred p(t::in, t::out, string::out) is det.\n:- implementation.
/* An odd comment.\n) p( ( 0' \" */
p(Old, New, S) :- S = \"one.\n) p(.\n\", Old = t(X, Y),\n    New = t(Y, X).\n";
    let findings = explained(&Inputs::new().text("m.m", source)).findings;
    assert_eq!(findings[0].message, "this builds t/2 in the cell of Old");
}

#[test]
fn a_chain_that_is_too_long_is_cut_or_owned_up_to() {
    for (links, remark) in [(30, "and so on for"), (2000, "too many to follow")] {
        let copies = (0..links).map(|n| format!("A{n} = {{P{n}, _}}, A{} = {{P{n}, N}},\n", n + 1));
        let source = format!(
            ":- module m.\n:- interface.\n:- type t ---> t(int) ; e.
:- pred p(int::in, t::out, {{t, int}}::out) is det.\n:- implementation.
p(N, R, A0) :- A0 = {{t(N), N}},\n{}A{links} = {{Q, _}}, ( if Q = t(_) then R = t(N) else R = e ).\n",
            copies.collect::<String>()
        );
        let findings = explained(&Inputs::new().text("m.m", source)).findings;
        let miss = findings.iter().rfind(|it| it.message.contains("Q may share")).unwrap();
        assert!(
            miss.steps.len() <= 24 && miss.steps.iter().any(|it| it.text.contains(remark)),
            "{miss:#?}"
        );
    }
}
