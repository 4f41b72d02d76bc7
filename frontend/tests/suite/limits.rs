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
    assert_eq!(
        translation.messages(),
        ["the mode `m` is defined in terms of itself, or through more than 500 others"]
    );
}

#[test]
fn clauses_may_share_a_long_pattern() {
    let list = repeat(20_000, ", ", |n| n.to_string());
    let source =
        format!(":- pred p(list(int)::in, int::in) is semidet.\np([{list}], 1).\np([{list}], 2).");
    let translation = module(&source);
    assert!(goals(&translation) > 40_000);
    let mut all = translation.modules[0].procs[0].code().unwrap().goal.walk();
    assert!(all.all(|goal| !matches!(goal.kind, ctgc_hlds::GoalKind::Disj(_))));
}

#[test]
fn many_lambda_expressions_each_have_their_own_local_variable() {
    let lambdas = repeat(2_000, ", ", |n| {
        format!("((func) = {n} :- Local = {})", if n % 2 == 0 { "1" } else { "1.0" })
    });
    let translation = module(&format!(":- func f = list((func) = int).\nf = [{lambdas}]."));
    assert_eq!((goals(&translation), translation.modules[0].procs.len()), (4_002, 2_001));
}

#[test]
fn many_types_may_have_one_constructor_and_one_class() {
    let each = repeat(500, "\n", |n| {
        format!(
            ":- type t{n} ---> same.\n:- instance c(t{n}) where [m(same) = {n}].
            :- func f{n}(t{n}) = int.\nf{n}(X) = m(X)."
        )
    });
    let translation = module(&format!(":- typeclass c(T) where [func m(T) = int].\n{each}"));
    assert_eq!((translation.messages().len(), translation.modules[0].procs.len()), (0, 1_001));
}

#[test]
fn more_names_than_may_be_guessed_at_take_their_likeliest_meanings() {
    let calls = repeat(5_000, ", ", |_| "m(u)".to_owned());
    let translation = module(&format!(
        ":- func f = list(int).\nf = [{calls}].\n:- type t ---> u.
        :- typeclass c(T) where [func m(T) = int].\n:- instance c(t) where [m(_) = 1]."
    ));
    assert_eq!(goals(&translation), 15_002);
}

#[test]
fn a_list_in_an_inst_may_be_long_but_not_endless() {
    let with_length = |length| {
        module(&format!(
            ":- inst [A | B] ---> [A | B].\n:- inst [] ---> [].\n:- inst row == bound([{}]).\n\
             :- pred second(list(int)::in(row), int::out) is det.\nsecond([_, X | _], X).",
            repeat(length, ", ", |_| "ground".into())
        ))
    };
    assert_eq!(goals(&with_length(900)), 3);
    assert!(
        with_length(100_000).messages().contains(&"a list in an inst has more than 1000 parts")
    );
}
