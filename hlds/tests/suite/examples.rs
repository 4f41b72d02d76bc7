//! Valid programs, and how they are written.

use ctgc_hlds::{Environment, Module, Span, json, text, validate};

use crate::{TOUR, assert_round_trips, faults, read_json, read_text, snapshot};

fn tour() -> Vec<Module> {
    read_text(TOUR).unwrap().modules
}

#[test]
fn the_tour_is_valid_and_is_written_like_this() {
    assert_eq!(faults(read_text(TOUR)), []);
    assert_round_trips(&tour());
    snapshot("tour_text", &text::write(&tour()));
    snapshot("tour_json", &json::write(&tour()));
}

#[test]
fn a_module_without_a_source_line_is_its_own_source() {
    let list = &tour()[0];
    assert_eq!((&*list.file, list.procs[0].span), ("test.hlds", Span::new(7, 1)));
    let goals = list.procs[0].code().unwrap().goal.walk();
    assert_eq!(
        goals.map(|goal| (goal.span.line, goal.span.column)).collect::<Vec<_>>(),
        [(11, 5), (13, 9), (15, 9), (15, 9), (16, 9), (17, 9)]
    );
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let saved = |source: &str| format!("\u{feff}{}", source.trim_end().replace('\n', "\r\n"));
    assert_eq!(read_text(&saved(TOUR)).unwrap().modules, tour());
    assert_eq!(read_json(&saved(&json::write(&tour()))).unwrap().modules, tour());
}

#[test]
fn a_signature_alone_allows_any_version() {
    let source = ":- hlds 1. :- module m.
        :- pred p(in A: list.list(int), in B: list.list(int), out C: list.list(int)) is det
        :- list.append(A, B, C) version 7.";
    let caller = &read_text(source).unwrap().modules[0];
    let list = &tour()[0];
    let mut env = Environment::default();
    env.add_signature(list.procs[0].name, list.procs[0].signature.clone());
    assert_eq!(validate(caller, &env), []);
    env.add_module(list);
    assert_eq!(validate(caller, &env)[0].message, "`pred list.append/3` has no version 7");
}

#[test]
fn the_manuals_examples_are_valid() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/hlds.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let example = |language| {
        let (_, rest) = manual.split_once(&format!("```{language}")).unwrap();
        rest.split_once("```").unwrap().0
    };
    assert_eq!(faults(read_text(example("mercury"))), []);
    assert_eq!(faults(read_json(example("json"))), []);
}
