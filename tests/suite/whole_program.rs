//! Reuse that rests on all of a program or of a module: a mutable's cell, and closures kept in data.

use ctgc::{Cache, Inputs, Options, Progress, Translated};

use crate::Scratch;

const MAIN: &str = ":- module m.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, other.
:- mutable(total, {int, int}, {0, 0}, ground, [untrailed, attach_to_io_state]).
main(!IO) :-
    get_total({Count, Sum}, !IO),
    set_total({Count + 1, Sum + other.size(3)}, !IO).
";

const OTHER: &str = ":- module other.
:- interface.
:- func size(int) = int.
:- implementation.
:- import_module int.
size(N) = A + B :- A = N + 1, B = N + 2.
";

fn swaps(scratch: &Scratch, flags: &str) -> bool {
    let report = scratch.json(&format!("analyze m.m {flags}"));
    report["procedures"].as_array().unwrap().iter().any(|it| it["direct"][0]["line"] == 10)
}

#[test]
fn an_edit_of_any_module_can_cost_a_mutable_its_cell() {
    let scratch = Scratch::new(&[("m.m", MAIN), ("other.m", OTHER)]);
    let foreign =
        ":- func c = int. :- pragma foreign_proc(\"C\", c = (N::out), [promise_pure], \"N = 1;\").";
    for (other, is_swapped) in [
        (OTHER.to_owned(), true),
        (OTHER.replace("A = N + 1, B = N + 2", "( A = N + 1 & B = N + 2 )"), false),
        (OTHER.replace("N + 2", "N + 3"), true),
        (OTHER.replace("N + 2", "c") + foreign, false),
    ] {
        scratch.write("other.m", &other);
        assert_eq!(swaps(&scratch, "--cache-dir cache"), is_swapped, "{other}");
    }
}

#[test]
fn an_edit_costs_one_file_if_foreign_code_rules_a_swap_out() {
    let foreign =
        ":- func c = int. :- pragma foreign_proc(\"C\", c = (N::out), [promise_pure], \"\").";
    let scratch = Scratch::new(&[("m.m", &format!("{MAIN}{foreign}")), ("other.m", OTHER)]);
    let inputs = Inputs::new().path(scratch.path("m.m"));
    let cache = Cache::new(scratch.path("cache"));
    let report = || cache.report(&inputs, &Options::default(), &Progress::default()).unwrap();
    report();
    scratch.write("other.m", OTHER.replace("N + 2", "N + 3"));
    assert_eq!(report().translated, Translated::Files(1));
}

#[test]
fn a_query_sees_every_closure_that_the_module_stores() {
    let source = ":- module m.
        :- interface.
        :- func run(int) = {int, int}.
        :- implementation.
        :- type op ---> op(int, func(int) = {int, int}).
        :- func pair(int) = {int, int}.
        :- func flip({int, int}) = {int, int}.
        :- func use(op) = {int, int}.
        use(op(N, F)) = flip(F(N)).
        run(N) = use(op(N, pair)).
        pair(N) = {N, 0}.
        flip({A, B}) = {B, A}.
    ";
    let scratch = Scratch::new(&[("m.m", source)]);
    let answer = scratch.output("query call m.m:9");
    assert!(answer.contains("calls m.flip/1\n  always"), "{answer}");
}

#[test]
fn any_closure_may_reach_a_procedure_that_other_code_can_call() {
    let declaration = ":- func use(op) = int.";
    let export = format!("{declaration} :- pragma foreign_export(\"C\", use(in) = out, \"use\").");
    for (public, private, is_opened) in
        [("", declaration, true), (declaration, "", false), ("", &export, false)]
    {
        let source = format!(
            ":- module m.
            :- interface.
            :- type op ---> op(int, func(int) = int).
            :- func run(int) = int.
            {public}
            :- implementation.
            :- import_module int.
            {private}
            run(N) = use(op(N, int.plus(N))).
            use(op(N, F)) = F(N)."
        );
        let code = Scratch::new(&[("m.m", &source)]).output("annotate m.m --hlds-format 2");
        assert_eq!(code.contains("open closure"), is_opened, "{code}");
    }
}
