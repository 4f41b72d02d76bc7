//! Tests that a panic costs only one procedure. In these tests alone, a predicate named
//! `panic_in_STAGE` makes that stage panic.

use crate::explain::Verdict;
use crate::query::{QueryError, Question};
use crate::report::{Procedure, Status};
use crate::{Cache, Inputs, Options, Program, Progress, Report, machine};

const REQUEST: &str = "this is a bug in ctgc, so please report it";

/// `victim` calls `callee`, `user` calls `victim`, and `bystander` has nothing to do with either.
fn source(victim: &str, callee: &str) -> String {
    format!(
        ":- module m.
:- interface.
:- import_module io.
:- type t ---> t(int, int).
:- pred main(io::di, io::uo) is det.
:- pred {callee}(t::in, t::out) is det.
:- pred {victim}(t::in, t::out) is det.
:- pred user(int::in, t::out) is det.
:- pred bystander(t::in, t::out) is det.
:- implementation.
{callee}(t(X, Y), t(Y, X)).
{victim}(T, U) :- {callee}(T, U).
user(N, t(Y, X)) :- {victim}(t(N, 2), t(X, Y)).
bystander(t(X, Y), t(Y, X)).
main(!IO) :- user(1, T), bystander(T, U), io.write_line(U, !IO).
"
    )
}

/// The programs in which the translation, validation, analysis and wording of `victim` panic. The
/// analysis panics midway, when it asks for the callee's summary.
fn cases() -> [(&'static str, String); 4] {
    [
        ("panic_in_translation", "flip"),
        ("panic_in_validation", "flip"),
        ("victim", "panic_in_analysis"),
        ("panic_in_wording", "flip"),
    ]
    .map(|(victim, callee)| (victim, source(victim, callee)))
}

/// Loads on one thread, so that the procedures after a panic are analysed by the thread that
/// panicked.
fn load(source: &str) -> Program {
    Program::load(&Inputs::new().text("m.m", source).jobs(std::num::NonZeroUsize::MIN)).unwrap()
}

fn entry<'r>(report: &'r Report, name: &str) -> &'r Procedure {
    report.procedures.iter().find(|procedure| procedure.name == name).unwrap()
}

#[test]
fn a_panic_costs_one_procedure_and_asks_for_a_report() {
    for (victim, source) in cases() {
        let program = load(&source);
        let report = program.analyze(&Options::default()).report();
        let opaque = report.procedures.iter().filter(|it| it.status == Status::Opaque);
        assert_eq!(Vec::from_iter(opaque.map(|it| &it.name)), [victim]);
        assert!(entry(&report, victim).reason.as_ref().unwrap().contains(REQUEST));
        assert_eq!(entry(&report, "bystander").direct.len(), 1, "{victim}");
        // Wording comes after the analysis, whose results for the callers stand.
        let user = entry(&report, "user");
        assert_eq!(user.direct.len(), usize::from(victim == "panic_in_wording"), "{victim}");

        let warnings = [program.diagnostics(), &program.internal_errors()].concat();
        let [warning] = &warnings[..] else { panic!("{warnings:?}") };
        assert_eq!((&*warning.file, warning.span.line), ("m.m", 7));
        assert!(warning.message.contains("a planted bug") && warning.message.contains(REQUEST));
        assert!(!program.has_errors());
    }
}

#[test]
fn explanations_checks_and_queries_tell_of_a_panic() {
    for (victim, source) in cases() {
        let program = load(&source);
        let analysis = program.analyze(&Options::default());
        let told = match analysis.explain(&"m.m:12".parse().unwrap()) {
            Ok(explanation) => explanation.findings[0].message.clone(),
            Err(error) => error.to_string(),
        };
        assert!(told.contains(REQUEST), "{victim}: {told}");
        let findings = analysis.explain_all().findings;
        assert!(findings.iter().any(|it| (it.site.line, it.verdict) == (14, Verdict::Conditional)));
        let unmet = analysis.check_in_place(&program.find(&format!("{victim}/2")));
        assert!(unmet[0].message.contains(REQUEST), "{victim}: {unmet:?}");
    }
    for (_, source) in &cases()[2..] {
        let question = Question::call("m.m:12".parse().unwrap());
        let answer = load(source).query(&question, &Options::default(), None);
        assert!(matches!(answer, Err(QueryError::Internal(message)) if message.contains(REQUEST)));
    }
}

#[test]
fn code_whose_analysis_panics_still_runs() {
    let inputs = Inputs::new().text("m.m", source("victim", "panic_in_analysis")).runnable();
    let program = Program::load(&inputs).unwrap();
    let modules = program.analyze(&Options::default()).annotated_program();
    let mut output = Vec::new();
    let mut error = Vec::new();
    let streams = machine::Streams { input: &mut &[][..], output: &mut output, error: &mut error };
    let outcome = machine::run(&modules, program.main().unwrap(), &Default::default(), streams);
    assert_eq!((outcome.result.ok(), &output[..]), (Some(0), &b"t(2, 1)\n"[..]));
}

#[test]
fn a_panic_in_cloning_leaves_the_program_without_clones() {
    let program = load(&source("panic_in_cloning", "flip"));
    let report = program.analyze(&Options::default()).report();
    assert_eq!(entry(&report, "user").direct.len(), 1);
    assert!(program.internal_errors()[0].message.contains("internal error in cloning"));
}

#[test]
fn the_result_of_a_panic_is_not_cached() {
    for (victim, source) in cases() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("m.m");
        let cache = Cache::new(folder.path().join("cache"));
        std::fs::write(&file, source).unwrap();
        let inputs = Inputs::new().path(&file);
        for _ in 0..2 {
            let found = cache.report(&inputs, &Options::default(), &Progress::default()).unwrap();
            assert_eq!(found.translated, crate::Translated::Everything, "{victim}");
            assert!(found.diagnostics[0].message.contains(REQUEST), "{victim}");
        }
        let program = Program::load(&inputs).unwrap();
        program.analyze_cached(&Options::default(), &cache).report();
        assert!(program.has_panicked(), "{victim}");
    }
}

#[test]
fn a_panic_after_an_edit_is_not_cached() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("m.m");
    let cache = Cache::new(folder.path().join("cache"));
    let with_panic = source("victim", "panic_in_analysis");
    let without = with_panic.replace("panic_in_analysis(T, U)", "U = T");
    for (source, warnings) in [(&without, 0), (&with_panic, 1), (&with_panic, 1), (&without, 0)] {
        std::fs::write(&file, source).unwrap();
        let inputs = Inputs::new().path(&file);
        let found = cache.report(&inputs, &Options::default(), &Progress::default()).unwrap();
        assert_eq!(found.diagnostics.len(), warnings);
    }
}
