//! What a module needs from others, and offers to them.

use ctgc_frontend::{Program, SourceModule, declared_module, parse};
use ctgc_hlds::Severity;

use crate::{snapshot, sources, translate, translate_with};

const SHAPES: &str = include_str!("shapes.m");

const CLIENT: &str = "
:- module client.
:- interface.
:- import_module shapes.
:- pred grow(shape::in(round), id::in, shape::out, float::out) is det.
:- implementation.
grow(Shape0 @ circle(_), Id, Shape, area(Shape)) :- relabel(Id, Shape0 ^ radius := 2.0, Shape).
";

fn modules(source: &str) -> Vec<SourceModule> {
    let parsed = parse("shapes.m".into(), source);
    assert_eq!(parsed.diagnostics, []);
    parsed.modules
}

#[test]
fn an_interface_text_serves_importers_as_the_module_does() {
    let text = modules(SHAPES)[0].interface_text();
    snapshot("interface_text", &text);
    let from_source = translate_with(CLIENT, &modules(SHAPES));
    assert_eq!(from_source.diagnostics, []);
    assert_eq!(translate_with(CLIENT, &modules(&text)).modules, from_source.modules);
}

#[test]
fn an_interface_text_reads_back_to_itself() {
    for (name, source) in [sources("library"), sources("tests/programs")].concat() {
        for text in modules(&source).iter().map(SourceModule::interface_text) {
            assert_eq!(modules(&text)[0].interface_text(), text, "in {name}");
        }
    }
}

#[test]
fn dependencies_include_ancestors_and_what_the_syntax_calls_on() {
    let source = ":- module a.b.\n:- implementation.\n:- use_module c.\np :- (try [] q then true).";
    let found = modules(source)[0].dependencies();
    let found: Vec<_> = found.iter().map(|it| (it.module.as_str(), it.implicit)).collect();
    let implicit = ["builtin", "private_builtin", "exception", "univ"].map(|name| (name, true));
    assert_eq!(found, [&[("c", false), ("a", false)][..], &implicit].concat());
}

#[test]
fn a_module_is_known_by_its_first_item() {
    assert_eq!(declared_module("\u{feff}% A comment.\r\n:- module a__b. ("), Some("a.b".into()));
    assert_eq!(declared_module("#import <Foundation/Foundation.h>"), None);
    assert_eq!(declared_module(""), None);
}

#[test]
fn line_endings_and_a_byte_order_mark_change_nothing() {
    for (name, source) in sources("tests/programs") {
        let saved = format!("\u{feff}{}", source.trim_end().replace('\n', "\r\n"));
        assert_eq!(translate(&saved).modules, translate(&source).modules, "in {name}");
    }
}

#[test]
fn what_rests_on_a_missing_module_is_opaque_but_no_error() {
    let translation = translate(CLIENT);
    assert_eq!(translation.opaque(), ["grow/4"]);
    assert!(translation.diagnostics.iter().all(|it| it.severity == Severity::Warning));
}

#[test]
fn a_method_lists_its_definitions() {
    let program = Program::new(modules(SHAPES));
    let area = program.preds("shapes".into()).into_iter().find(|pred| &*pred.name == "area");
    let names: Vec<_> = program.instances(area.unwrap()).iter().map(|it| it.to_string()).collect();
    assert_eq!(names, ["shapes.area:measured(shape)/1"]);
}
