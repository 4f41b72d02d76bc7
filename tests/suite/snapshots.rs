//! Snapshots of pragma placement, summaries, reports and errors.

use ctgc::hlds::{json, text};
use ctgc::{Analysis, Inputs, Options};

use crate::{Scratch, load, mercury_files, snapshot};

fn check(area: &str, paths: &[&str], show: impl Fn(&Analysis<'_>) -> String) {
    for path in paths {
        let program = load(&Inputs::new().path(path));
        let name = std::path::Path::new(path).file_stem().unwrap().to_str().unwrap();
        snapshot(area, name, &show(&program.analyze(&Options::default())));
    }
}

#[test]
fn pragma_placement() {
    let paths = [
        "examples/lists.m",
        "examples/swap.hlds",
        "tests/sites/choice.m",
        "tests/sites/closures.m",
    ];
    check("pragmas", &paths, |analysis| text::write(&analysis.annotated()));
}

#[test]
fn reports() {
    let paths = ["examples/word_count.m", "tests/sites/backtracking.m", "tests/sites/aliases.m"];
    check("reports", &paths, |analysis| analysis.report().to_string());
    check("reports", &["examples/lists.m"], |analysis| {
        serde_json::to_string_pretty(&analysis.report().procedures).unwrap()
    });
}

#[test]
fn call_patterns() {
    let program = load(&Inputs::new().path("examples/lists.m"));
    let report = program.analyze(&Options::default()).report_from(&program.find("main/2"));
    snapshot("reports", "patterns", &report.to_string());
}

#[test]
fn summaries() {
    let paths = ["tests/sites/common.m", "examples/swap.hlds"];
    check("summaries", &paths, |analysis| analysis.summaries()[0].to_json());
}

#[test]
fn errors() {
    let faulty = "\
:- module faulty.
:- interface.
:- import_module list.
:- pred good(list(int)::in, list(int)::out) is semidet.
:- pred ill_typed(list(int)::out) is det.
:- pred ill_moded(list(int)::out) is det.
:- pred can_fail(list(int)::in, int::out) is det.
:- pred caller(list(int)::out) is semidet.
:- implementation.
good([X | Xs], [X, X | Xs]).
ill_typed([\"one\"]).
ill_moded([X]).
can_fail([X | _], X).
caller(Ys) :- ill_typed(Xs), good(Xs, Ys).
";
    let unbound = "\
:- hlds 1.
:- module unbound.
:- pred p(in X: int, out Y: int) is det
    vars Z: int
:-
    Y := Z.
";
    let scratch = Scratch::new(&[
        ("faulty.m", faulty),
        ("lacking.m", ":- module lacking.\n:- interface.\n:- import_module nowhere.\n"),
        ("unbound.hlds", unbound),
        ("future.hlds.json", r#"{"format": 99, "modules": []}"#),
        ("matlab.m", "x = linspace(0, 1);\n"),
        ("notes.txt", ""),
    ]);
    let commands = [
        "analyze faulty.m",
        "check lacking.m",
        "analyze unbound.hlds",
        "check future.hlds.json",
        "check matlab.m",
        "check notes.txt",
    ];
    let transcript = commands.map(|line| {
        let ran = scratch.ctgc(line);
        assert_eq!(ran.status, 1, "ctgc {line}");
        format!("$ ctgc {line}\n{}{}", ran.err, ran.out)
    });
    snapshot("errors", "command_line", &transcript.join("\n"));
}

#[test]
fn annotated_code_reads_back_valid_and_is_annotated_the_same_again() {
    let inputs = || Inputs::new().hlds_format(ctgc::hlds::FORMAT_VERSION);
    let options = Options::default();
    let mut compared = 0;
    for path in [mercury_files("tests/cases/safety"), mercury_files("examples")].concat() {
        let source = load(&inputs().path(&path));
        let annotated = source.analyze(&options).annotated();
        // A cell that was never deconstructed gets a deconstruction, which the next analysis sees.
        let plain = source.plain_program();
        let variables = |proc: &ctgc::hlds::Proc| proc.code().map(|code| code.vars.len());
        let has_new_goals = annotated.iter().flat_map(|it| &it.procs).any(|proc| {
            let mut all = plain.iter().flat_map(|it| &it.procs);
            all.find(|it| it.name == proc.name).is_some_and(|it| variables(it) != variables(proc))
        });
        compared += usize::from(!has_new_goals);
        for (name, written) in
            [("a.hlds", text::write(&annotated)), ("a.hlds.json", json::write(&annotated))]
        {
            let program = load(&inputs().text(name, written));
            let again = program.analyze(&options).annotated();
            if !has_new_goals {
                assert_eq!(text::write(&again), text::write(&annotated), "{}", path.display());
            }
        }
    }
    assert!(compared >= 12, "only {compared} programs were compared");
}
