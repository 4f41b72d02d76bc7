//! The generator's own properties, and a short campaign.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::thread;

use ctgc_generator::{Built, Idioms, Program, Sample, Tally, campaign_of, settings, trial};

/// Tries the first `count` seeds, none of which may fail.
fn passing<P: Sample>(count: u64) -> Tally {
    let jobs = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let tally = campaign_of::<P>(0..count, jobs, |_, finding| match finding {
        Some(finding) => panic!("{}", finding.shrink()),
        None => ControlFlow::Continue(()),
    });
    assert_eq!(tally.programs, count);
    tally
}

#[test]
fn reuse_changes_no_program() {
    let tally = passing::<Program>(40);
    assert!(tally.reusing > 32, "too few programs test anything: {tally}");
}

#[test]
fn reuse_changes_no_idiom() {
    assert_eq!(passing::<Idioms>(10).reusing, 10);
}

#[test]
#[ignore = "needs the collector's library"]
fn built_programs_do_what_the_machine_does() {
    assert!(passing::<Built<Program>>(2).reusing > 0);
    assert!(passing::<Built<Idioms>>(1).reusing > 0);
}

#[test]
fn a_seed_gives_one_program() {
    assert_eq!(Program::generate(7).sources(), Program::generate(7).sources());
    assert_ne!(Program::generate(7).sources(), Program::generate(8).sources());
}

#[test]
fn programs_have_every_feature() {
    let programs: Vec<_> = (0..500).map(|seed| Program::generate(seed).to_string()).collect();
    let features = [
        "is semidet",
        "is multi",
        "is nondet.",
        "is semidet <= shape(T)",
        "T::in",
        "not (",
        "promise_equivalent_solutions",
        "solutions((pred",
        "(func(",
        ":- mutable",
        ":- pragma memo",
        "throw(",
        "try []",
        ":- module part2",
        ":- instance shape(list(T)) <= shape(T)",
        "(box(U, U) => shape(U))",
        "'new box'(",
        " = box(",
        " := ",
        " :='(",
        ":- typeclass shape(T) <= (flat(T), closed(T))",
        "&\n",
        "array.set(",
        "new_mutvar(",
        " =< crate",
        "unsafe_type_cast(X, Y)",
        "sharing(yes(",
        ":- pragma foreign_type",
        "where equality is",
    ];
    for feature in features {
        let count = programs.iter().filter(|text| text.contains(feature)).count();
        assert!(count >= 3, "only {count} programs have `{feature}`");
    }
}

#[test]
fn most_outputs_are_certain() {
    let predictions = (0..200).filter_map(|seed| Program::generate(seed).predict());
    let certain = predictions.filter(|prediction| prediction.is_certain).count();
    assert!((150..200).contains(&certain), "{certain} of 200");
}

#[test]
fn consecutive_seeds_cover_every_setting() {
    let all: HashSet<_> =
        (5..5 + 243).flat_map(settings).map(|options| format!("{options:?}")).collect();
    assert_eq!(all.len(), 3 * 3 * 3 * 3 * 2 * 2);
}

/// Stands in for a fault that a nested term brings out.
fn prints_nested_term(program: &Program) -> bool {
    let output = program.predict().expect("the program ends").output;
    output.lines().any(|line| line.matches(['(', '{']).count() > 3)
}

#[test]
fn shrinking_keeps_the_fault_and_a_valid_program() {
    for program in (0..).map(Program::generate).filter(prints_nested_term).take(8) {
        let before = program.size();
        let small = program.shrink(prints_nested_term);
        assert!(prints_nested_term(&small));
        assert!(small.size() <= 50.min(before / 3), "{before} shrank only to\n{small}");
        trial(&small, &settings(0)).unwrap_or_else(|failure| panic!("{failure}\n{small}"));
    }
}
