//! Runs programs with and without reuse. Each `NAME.m` must print `NAME.exp`, and keep to the
//! bounds in its header: `min-reused` cells, fresh `words` from..to, and their `max-share` of all.

use std::path::Path;

use ctgc::hlds::{FORMAT_VERSION, Module};
use ctgc::{Inputs, Options, Program};
use ctgc_machine::{ConjunctOrder, Stats, Streams};

use crate::{Scratch, load, mercury_files};

fn load_case(path: &Path) -> Program {
    load(&Inputs::new().path(path).hlds_format(FORMAT_VERSION))
}

/// Parallel conjuncts run backward, since the forward order hides a wrong reuse between them.
fn run(path: &Path, program: &Program, modules: &[Module]) -> Stats {
    let mut options = ctgc_machine::Options::default();
    options.conjunct_order = ConjunctOrder::Backward;
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let input = std::fs::read(path.with_extension("inp")).unwrap_or_default();
    let streams = Streams { input: &mut &input[..], output: &mut output, error: &mut error };
    let outcome = ctgc_machine::run(modules, program.main().unwrap(), &options, streams);
    assert_eq!(outcome.result, Ok(0), "{}: {}", path.display(), String::from_utf8_lossy(&error));
    let expected = std::fs::read_to_string(path.with_extension("exp")).unwrap();
    assert_eq!(String::from_utf8(output).unwrap(), expected, "{}", path.display());
    outcome.stats
}

fn check_all(folder: &str) {
    for path in mercury_files(folder) {
        let program = load_case(&path);
        // A module without `main` is there for the others to import.
        if program.main().is_none() {
            assert!(!path.with_extension("exp").exists(), "{} has no main", path.display());
            continue;
        }
        let plain = run(&path, &program, &program.plain_program());
        let source = std::fs::read_to_string(&path).unwrap();
        let header = |key| source.lines().find_map(|line| line.strip_prefix(key));
        let mut options = Options::default();
        match header("% flags: ") {
            Some("--cell-cache") => options.cell_cache = true,
            Some("--constraint same-functor") => options.constraint = ctgc::Constraint::SameFunctor,
            other => assert_eq!(other, None, "{}", path.display()),
        }
        let reuse = run(&path, &program, &program.analyze(&options).annotated_program());
        let name = path.display();
        assert_eq!(reuse.words_allocated + reuse.words_reused, plain.words_allocated, "{name}");

        let share = header("% max-share: ").map_or(1.0, |share| share.parse().unwrap());
        assert!(
            reuse.words_allocated as f64 <= share * plain.words_allocated as f64,
            "{name}: {reuse:?}"
        );
        let number = |text: &str| text.parse::<u64>().unwrap();
        assert!(
            reuse.cells_reused >= header("% min-reused: ").map_or(0, number),
            "{name}: {reuse:?}"
        );
        if let Some((least, most)) = header("% words: ").and_then(|range| range.split_once("..")) {
            assert!(
                (number(least)..=number(most)).contains(&reuse.words_allocated),
                "{name}: {reuse:?}"
            );
        }
    }
}

#[test]
fn hazards_are_left_alone() {
    check_all("tests/cases/safety");
}

#[test]
fn hazards_are_left_alone_at_every_setting() {
    for path in mercury_files("tests/cases/safety") {
        let program = load_case(&path);
        for (unfold, widening) in [(0, 64), (2, 64), (0, 0), (1, 0), (1, 1), (2, 2)] {
            let mut options = Options::default();
            (options.unfold, options.widening) = (unfold, widening);
            options.cell_cache = unfold != 1;
            options.constraint = ctgc::Constraint::Within(2);
            run(&path, &program, &program.analyze(&options).annotated_program());
        }
    }
}

#[test]
fn programs_give_the_answers_that_mercury_does() {
    check_all("tests/cases/answers");
    check_all("tests/cases/answers/own_store");
}

#[test]
fn foreign_code_is_no_primitive_for_having_its_name() {
    let math = ":- module math. :- interface. :- func sin(float) = float. :- implementation.
        :- pragma foreign_proc(\"C\", sin(X::in) = (Y::out), [promise_pure], \"Y = X;\").";
    let main = ":- module m. :- interface. :- import_module io.
        :- pred main(io::di, io::uo) is det. :- implementation. :- import_module math.
        main(!IO) :- io.write_float(sin(2.0), !IO).";
    let ran = Scratch::new(&[("math.m", math), ("m.m", main)]).ctgc("run m.m");
    assert_eq!((ran.status, &*ran.out), (69, ""), "{}", ran.err);
    assert!(ran.err.contains("math.sin"), "{}", ran.err);
    assert!(Scratch::new(&[("m.m", main)]).output("run m.m").starts_with("0.909"));
}

#[test]
fn savings_are_made() {
    check_all("tests/cases/savings");
}

#[test]
fn closures_methods_and_partial_versions_are_within_reach() {
    check_all("tests/cases/reach");
}

#[test]
fn cells_cross_calls_and_containers() {
    check_all("tests/cases/further");
}

/// A back end for format 1 must not be given a pragma that rests on a construct which it lacks.
#[test]
fn what_is_left_of_that_reuse_in_format_1_is_right() {
    for path in mercury_files("tests/cases/further") {
        let program = load(&Inputs::new().path(&path));
        let modules = program.analyze(&Options::default()).annotated_program();
        assert!(modules.iter().all(|module| module.format() == 1), "{}", path.display());
        run(&path, &program, &modules);
    }
}

#[test]
fn the_embedded_library_does_what_it_should() {
    check_all("tests/library");
}

#[test]
fn a_sub_module_that_nothing_imports_is_initialised() {
    let module = |name: &str, declaration: &str, pred: &str| {
        format!(
            ":- module {name}.\n:- interface.\n:- import_module io.\n\
             :- pred {pred}(io::di, io::uo) is det.\n:- implementation.\n:- {declaration}.\n\
             {pred}(!IO) :- io.print_line(\"{pred}\", !IO).\n"
        )
    };
    let scratch = Scratch::new(&[
        ("top.m", &module("top", "include_module part, absent", "main")),
        ("top.part.m", &module("top.part", "initialise start/2", "start")),
    ]);
    assert_eq!(scratch.output("run top.m"), "start\nmain\n");
}
