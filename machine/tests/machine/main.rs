//! Runs HLDS programs on the machine. Each is read after `prelude.hlds`.

mod control;
mod files;
mod limits;
mod programs;

use std::path::Path;

use ctgc_hlds::{Environment, Module, PredKind, PredName, ProcName, text, validate};
use ctgc_machine::{Options, Outcome, Streams};

/// A file of this crate's tests.
fn source(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)).unwrap()
}

/// The valid program that is the prelude followed by `text`.
fn program(name: &str, text: &str) -> Vec<Module> {
    let read = |name: &str, text| {
        text::read(name.into(), text).unwrap_or_else(|error| panic!("{error}")).modules
    };
    let mut modules = read("prelude.hlds", include_str!("../prelude.hlds"));
    modules.extend(read(name, text));
    let mut environment = Environment::default();
    modules.iter().for_each(|module| environment.add_module(module));
    for module in &modules {
        let errors: Vec<_> =
            validate(module, &environment).iter().map(ToString::to_string).collect();
        assert!(errors.is_empty(), "{}", errors.join("\n"));
    }
    modules
}

fn entry() -> ProcName {
    PredName::new(PredKind::Pred, "main", "main", 2).mode(0)
}

struct Run {
    outcome: Outcome,
    output: String,
    error: String,
}

fn run(modules: &[Module], options: &Options) -> Run {
    let mut input = &b"caf\xc3\xa9\nbad \xc3!"[..];
    let mut output = Vec::new();
    let mut error = Vec::new();
    let streams = Streams { input: &mut input, output: &mut output, error: &mut error };
    let outcome = ctgc_machine::run(modules, entry(), options, streams);
    Run {
        outcome,
        output: String::from_utf8(output).unwrap(),
        error: String::from_utf8(error).unwrap(),
    }
}
