//! Large inputs: those within the limits translate, and those past one are refused.

use crate::{Translation, translate};

fn module(body: &str) -> Translation {
    translate(&format!(
        ":- module big.\n:- implementation.\n:- import_module int, float, list.\n{body}"
    ))
}

fn repeat(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

/// The number of goals in the first procedure, which must have translated cleanly.
fn goals(translation: &Translation) -> usize {
    assert_eq!(translation.diagnostics, []);
    translation.modules[0].procs[0].code().unwrap().goal.walk().count()
}

#[test]
fn a_long_list_literal_takes_two_goals_an_element() {
    let elements = repeat(100_000, ", ", |n| n.to_string());
    assert_eq!(goals(&module(&format!(":- func f = list(int).\nf = [{elements}]."))), 200_002);
}

#[test]
fn a_long_overloaded_conjunction_is_ordered_even_if_written_backwards() {
    let body = repeat(20_000, ", ", |n| format!("X{} = X{} + 1", n, n + 1));
    let source = format!(":- pred p(int::in, int::out) is det.\np(X20000, X0) :- {body}.");
    assert_eq!(goals(&module(&source)), 40_001);
}

#[test]
fn many_clauses_make_one_switch() {
    let clauses = repeat(20_000, "\n", |n| format!("p({n}, {n})."));
    assert_eq!(
        goals(&module(&format!(":- pred p(int::in, int::out) is semidet.\n{clauses}"))),
        20_001
    );
}

#[test]
fn nested_goals_that_all_wait_do_not_take_exponential_time() {
    let sum = repeat(60, " + ", |n| format!("X{n}"));
    let ends = repeat(60, "", |n| format!("), X{} = 1", 59 - n));
    let source =
        format!(":- pred p(int::out) is det.\np(Y) :- {}Y = {sum}{ends}.", "some [] (".repeat(60));
    assert_eq!(goals(&module(&source)), 120);
}

#[test]
fn a_long_chain_of_undeclared_predicates_is_inferred() {
    let chain = repeat(200, "\n", |n| format!("p{n}(X, Y) :- p{}(X, Y).", n + 1));
    let source =
        format!(":- pred p(int::out) is semidet.\np(Y) :- p0(1, Y).\n{chain}\np200(1, 2).");
    assert_eq!(goals(&module(&source)), 3);
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let deep =
        module(&format!(":- func f = int.\nf = {}1{}.", "(".repeat(20_000), ")".repeat(20_000)));
    assert_eq!(deep.messages(), ["this term is nested more than 10000 levels deep"]);
    assert_eq!(deep.opaque(), ["f/0"]);
}

#[test]
fn a_type_that_doubles_again_and_again_is_refused() {
    let body = repeat(100, ", ", |n| format!("X{} = {{X{n}, X{n}}}", n + 1));
    let doubling = module(&format!(":- pred p(int::in) is det.\np(X0) :- {body}."));
    assert_eq!(doubling.messages(), ["a type here has more than 10000 parts"]);
}

#[test]
fn a_higher_order_inst_may_name_itself() {
    let translation = translate(
        ":- module test.
        :- interface.
        :- type stream ---> stream(pred(int, stream)).
        :- inst stream == bound(stream(pred(out, out(stream)) is det)).
        :- pred second(stream::in(stream), int::out) is det.
        :- implementation.
        second(stream(Next), X) :- Next(_, stream(Then)), Then(X, _).",
    );
    assert_eq!(translation.messages(), [""; 0]);
}

#[test]
fn a_mode_that_names_itself_through_a_closure_is_an_error() {
    let translation = translate(":- module test. :- interface. :- mode m == (pred(m) is det).");
    assert_eq!(translation.messages(), ["the mode `m` is defined in terms of itself"]);
}
