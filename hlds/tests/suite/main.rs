//! Tests of the text form, the JSON form, the validator and selectors.

mod binding;
mod errors;
mod examples;
mod generate;
mod limits;
mod mutation;
mod round_trip;
mod selectors;

use ctgc_hlds::{Diagnostic, Document, Environment, Module, json, text};
use proptest::prelude::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// A valid program with every construct in it.
const TOUR: &str = include_str!("tour.hlds");

fn snapshot(name: &str, contents: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../snapshots/hlds");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, contents));
}

/// Checks a property on the same `cases` values in every run.
fn for_all<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let rng_seed = RngSeed::Fixed(1);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    if let Err(failure) = TestRunner::new(config).run(&values, property) {
        panic!("{failure}");
    }
}

fn read_text(source: &str) -> Result<Document, Diagnostic> {
    text::read("test.hlds".into(), source)
}

fn read_json(source: &str) -> Result<Document, Diagnostic> {
    json::read("test.hlds.json".into(), source)
}

fn environment(modules: &[Module]) -> Environment {
    let mut env = Environment::default();
    modules.iter().for_each(|module| env.add_module(module));
    env
}

/// What a user is told of a file: why it cannot be read, or else each fault in it.
fn faults(read: Result<Document, Diagnostic>) -> Vec<Diagnostic> {
    let document = match read {
        Ok(document) => document,
        Err(fault) => return vec![fault],
    };
    let env = environment(&document.modules);
    let mut faults = Vec::new();
    for module in &document.modules {
        faults.extend(document.validate_declarations(module, &env));
        for proc in &module.procs {
            faults.extend(document.validate_proc(module, proc, &env));
        }
    }
    faults
}

/// Asserts that `modules` read back equal from both forms.
fn assert_round_trips(modules: &[Module]) {
    let text = text::write(modules);
    let json = json::write(modules);
    for (written, read) in [(&text, read_text(&text)), (&json, read_json(&json))] {
        let start: String = written.chars().take(5000).collect();
        let document = read.unwrap_or_else(|fault| panic!("{fault}\n{start}"));
        assert!(document.modules == modules, "this read back as something else:\n{start}");
    }
}
