//! `--clauses`: Mercury clauses for a program's foreign procedures.

use crate::{Scratch, snapshot};

const MAIN: &str = r#":- module main.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, shapes.
main(!IO) :-
    P = p(twice(1), 3), same(P, Q),
    io.print_line(flip(P), !IO), io.print_line(flip(Q), !IO).
:- func twice(int) = int.
:- pragma foreign_proc("C", twice(N::in) = (M::out), [promise_pure], "M = 2 * N;").
"#;

const SHAPES: &str = r#":- module shapes.
:- interface.
:- type point ---> p(int, int).
:- func flip(point) = point.
:- pred same(T, T).
:- mode same(in, out) is det.
:- mode same(out, in) is det.
:- implementation.
:- func hidden = int.
hidden = 10.
:- pragma foreign_proc("C", flip(P::in) = (Q::out), [promise_pure], "").
:- pragma foreign_proc("C", same(A::in, B::out), [promise_pure, no_sharing], "").
:- pragma foreign_proc("C", same(A::out, B::in), [promise_pure, no_sharing], "").
"#;

fn scratch(clauses: &str) -> Scratch {
    Scratch::new(&[("main.m", MAIN), ("shapes.m", SHAPES), ("given.m", clauses)])
}

/// `same` promises no sharing, but its clause shares, and that is what the analysis must go by.
#[test]
fn the_clauses_are_analysed_and_run() {
    let scratch = scratch(
        ":- module shapes.
        :- import_module int.
        flip(p(X, Y)) = p(Y, shifted(X)).
        same(X, X).
        :- func shifted(int) = int.
        shifted(X) = X + hidden.
        :- module main.
        twice(N) = N + N.",
    );
    assert_eq!(scratch.ctgc("run main.m").status, 69);
    let ran = scratch.ctgc("run main.m --clauses given.m --profile --stats counts.json");
    assert_eq!((ran.status, ran.out.as_str()), (0, "p(3, 12)\np(3, 12)\n"), "{}", ran.err);
    let counts: serde_json::Value = serde_json::from_str(&scratch.read("counts.json")).unwrap();
    assert_eq!(counts["words_reused"], 2);
    assert!(ran.err.contains("given.m:3\n"), "{}", ran.err);
}

#[test]
fn faults_are_placed_in_the_file_of_clauses() {
    let mut transcript = String::new();
    for clauses in [
        ":- module main.\ntwice(N) = \"two\".",
        ":- module main.\n\ntwice(1) = 2.",
        ":- module main.\ntwice(N) = N +.",
        ":- module main.\nthrice(N) = N.",
        ":- module main.\nmain(!IO).",
        ":- module shape.\nflip(P) = P.",
        "twice(N) = N.",
    ] {
        let ran = scratch(clauses).ctgc("check main.m --clauses given.m");
        assert_eq!(ran.status, 1, "{clauses}");
        transcript += &ran.err;
    }
    transcript += &scratch("").ctgc("check main.m --clauses absent.m").err;
    snapshot("machine", "clauses__faults", &transcript);
}

#[test]
fn a_procedure_that_has_lost_a_clause_stays_foreign() {
    let scratch = scratch(":- module main.\ntwice(N) = N :- N = (.\ntwice(_) = 0.");
    let ran = scratch.ctgc("analyze main.m --clauses given.m --format json");
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let procedures = report["procedures"].as_array().unwrap().iter();
    let twice: Vec<_> =
        procedures.filter(|it| it["name"] == "twice").map(|it| &it["status"]).collect();
    assert_eq!(ran.status, 1);
    assert_eq!(twice, ["foreign"]);
}
