//! The rules of `ctgc deps`, run by GNU Make. These tests fail if `make` is not installed.

use std::fs;
use std::process::Command;
use std::time::SystemTime;

use serde_json::Value;

use crate::edits::{Imports, Project};
use crate::separate::{LOWER, MIDDLE, three_modules};
use crate::{Ran, Scratch, snapshot};

fn run_make(scratch: &Scratch, arguments: &str) -> Ran {
    let mut command = Command::new("make");
    command.args(["-j2", concat!("CTGC=", env!("CARGO_BIN_EXE_ctgc"))]).args(arguments.split(' '));
    Ran::of(scratch.isolate(&mut command).env("CTGC_NO_CACHE", "1"))
}

/// Runs `make`, which must leave nothing to do, and gives the sources of each step that it took.
fn make(scratch: &Scratch, target: &str) -> Vec<String> {
    let Ran { status, out, err } = run_make(scratch, target);
    assert!(status == 0 && !err.contains("error") && !err.contains("make"), "{out}{err}");
    assert_eq!(run_make(scratch, "-q summaries").status, 0, "a step is still due");
    let steps = out.lines().filter(|line| line.contains(" summarize "));
    steps.filter_map(|line| Some(line.split_once(" -- ")?.1.to_owned())).collect()
}

/// Writes the rules for `out`, and takes all their steps.
fn build(scratch: &Scratch, arguments: &str) -> Vec<String> {
    scratch.write("Makefile", scratch.output(&format!("deps {arguments} --out out")));
    make(scratch, "improve")
}

/// Asserts that a build over the earlier one leaves the same files as a build from nothing.
fn assert_follows(scratch: &Scratch, arguments: &str) {
    let files = || {
        let entries = scratch.path("out").read_dir().unwrap().map(|entry| entry.unwrap().path());
        let files = entries.filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)));
        std::collections::BTreeMap::from_iter(files)
    };
    build(scratch, arguments);
    let rebuilt = files();
    fs::remove_dir_all(scratch.path("out")).unwrap();
    build(scratch, arguments);
    assert_eq!(rebuilt, files(), "{arguments}");
}

#[test]
fn the_steps_are_taken_in_order_and_only_when_due() {
    let scratch = three_modules("it's $my #1");
    let deps =
        scratch.command("deps --out out --unfold 2 --code").arg("it's $my #1/upper.m").output();
    scratch.write("Makefile", deps.unwrap().stdout);
    snapshot("summaries", "make_rules", &scratch.read("Makefile"));
    let steps = |target| {
        let sources = make(&scratch, target).into_iter();
        sources
            .map(|it| it.rsplit('/').next().unwrap().replace(".m'", ""))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!([steps("summaries"), steps("summaries")], ["lower middle upper", ""]);
    assert!(scratch.read("out/upper.summary.json").contains("\"unfold\":2"));
    assert!(!scratch.read("out/middle.annotated.hlds").contains("version"));
    assert_eq!([steps("improve"), steps("improve")], ["lower middle upper", ""]);
    assert!(scratch.read("out/middle.annotated.hlds").contains("version 2"));
    let source = fs::File::open(scratch.path("it's $my #1/middle.m")).unwrap();
    source.set_modified(SystemTime::now()).unwrap();
    assert_eq!(steps("summaries"), "middle");
    // An edit sets off the importers only if they can tell.
    scratch.write("it's $my #1/lower.m", LOWER.replace("cell(N, 2)", "cell(N, 3)"));
    assert_eq!([steps("summaries"), steps("improve")], ["lower", ""]);
    scratch.write("it's $my #1/lower.m", LOWER.replace("cell(N, 2)", "A"));
    assert_eq!(steps("summaries"), "lower middle upper");
    fs::remove_file(scratch.path("out/upper.annotated.hlds")).unwrap();
    assert_eq!(steps("out/upper.annotated.hlds"), "upper");
}

#[test]
fn a_name_stays_text_or_is_refused() {
    let scratch = three_modules("src");
    for out in ["-a b", "50%,)", "#$x:'", "a~"] {
        let mut deps = scratch.command("deps src/middle.m --code");
        scratch.write("Makefile", Ran::of(deps.arg(format!("--out={out}"))).out);
        make(&scratch, "improve");
        assert!(scratch.read(&format!("{out}/middle.annotated.hlds")).contains("version 2"));
    }
    scratch.write("~/lower.m", LOWER);
    for line in ["deps ~ --out out", "deps .//./~ --out out", "deps src --out ~root"] {
        let ran = scratch.ctgc(line);
        assert!(ran.status == 1 && ran.err.contains("Make cannot be given"), "{line}");
    }
}

#[test]
fn the_rules_follow_flags_and_sources() {
    let sharing = LOWER.replace("cell(N, 2)", "A");
    let files = [("v1/lower.m", LOWER), ("v2/lower.m", &sharing), ("middle.m", MIDDLE)];
    let scratch = Scratch::new(&files);
    build(&scratch, "middle.m -I v1");
    for flags in ["-I v1", "-I v2", "-I v1", "-I v1 --unfold 0", "-I v1 --max-versions 1"] {
        assert_follows(&scratch, &format!("middle.m --code {flags}"));
    }
    assert_eq!(build(&scratch, "middle.m --code -I v1 --max-versions 1"), [""; 0]);
    // The module now comes as a summary, which the one in `out` must not hide.
    scratch.output("summarize v2 --out given");
    assert_follows(&scratch, "middle.m --code --summaries given");
    assert_follows(&scratch, "middle.m -I v1");
}

#[test]
fn the_rules_remove_their_own_files_for_a_deleted_module() {
    let scratch = three_modules("src");
    build(&scratch, "src --code");
    // Another program may share the folder.
    build(&scratch, "src/lower.m --code");
    assert!(scratch.path("out/upper.summary.json").exists());
    for module in ["middle", "upper"] {
        fs::remove_file(scratch.path(&format!("src/{module}.m"))).unwrap();
    }
    scratch.write("src/lower.m", LOWER.replace("cell(N, 2)", "A"));
    assert_follows(&scratch, "src --code");

    scratch.write("middle.m", MIDDLE);
    scratch.output("summarize middle.m -I src --out out");
    fs::remove_file(scratch.path("middle.m")).unwrap();
    scratch.write("src/lower.m", LOWER);
    scratch.write("Makefile", scratch.output("deps src --out out"));
    let ran = run_make(&scratch, "improve");
    assert!(ran.status != 0 && ran.out.contains("or remove them"), "{}", ran.out);
    assert!(scratch.path("out/middle.summary.json").exists());
}

#[test]
fn the_rules_follow_a_file_of_clauses() {
    let foreign =
        ":- pragma foreign_proc(\"C\", make(N::in, A::out, B::out), [promise_pure], \"\").";
    let lower = LOWER.replace("make(N, A, B) :- A = cell(N, 1), B = cell(N, 2).", foreign);
    let clauses = ":- module lower.\nmake(N, cell(N, 1), cell(N, 2)).\n";
    let scratch = Scratch::new(&[("lower.m", &lower), ("middle.m", MIDDLE), ("c/c.m", clauses)]);
    build(&scratch, "middle.m --code --clauses c/c.m");
    assert!(scratch.read("out/middle.annotated.hlds").contains("version"));
    scratch.write("c/c.m", ":- module lower.\nmake(N, A, A) :- A = cell(N, 1).\n");
    assert_eq!(make(&scratch, "summaries"), ["lower.m", "middle.m"]);
    assert!(!scratch.read("out/middle.annotated.hlds").contains("version"));
    assert_follows(&scratch, "middle.m --code");
}

#[test]
fn a_step_that_failed_is_still_due() {
    let scratch = Scratch::new(&[("lower.m", &LOWER.replace("cell(N, 2)", "nothing"))]);
    scratch.write("Makefile", scratch.output("deps . --out out"));
    assert_eq!([(); 2].map(|()| run_make(&scratch, "summaries").status), [2, 2]);
}

#[test]
fn a_cycle_is_one_step_and_reaches_its_least_fixpoint() {
    let mut cycles = 0;
    for seed in 0..3 {
        let (scratch, files) = (Scratch::new(&[]), Project::new(seed, 4, Imports::Cyclic).files());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        let steps = build(&scratch, ".");
        if let Some((_, last)) = steps.iter().find_map(|step| step.rsplit_once(' ')) {
            cycles += 1;
            let summary = format!("out/{}", last.replace(".m", ".summary.json"));
            fs::remove_file(scratch.path(&summary)).unwrap();
            make(&scratch, "improve");
        }
        assert_eq!(scratch.output("status out"), "6 of 6 summaries need nothing\n");
        scratch.output("summarize . --out whole");
        for module in files.iter().map(|(name, _)| name.replace(".m", "")) {
            let sharing = |folder| {
                let text = scratch.read(&format!("{folder}/{module}.summary.json"));
                let file: Value = serde_json::from_str(&text).unwrap();
                let own = file["procedures"].as_array().unwrap().iter().map(|it| &it["summary"]);
                own.map(|it| ["pairs", "escapes", "partly_read"].map(|key| it[key].clone()))
                    .collect::<Vec<_>>()
            };
            assert_eq!(sharing("out"), sharing("whole"), "seed {seed}: {module}");
        }
    }
    assert!(cycles > 0);
}

/// Conditions may say the same for different purposes, or follow from each other. A call that does not
/// grant them all must not count as one that could improve.
#[test]
fn improving_ends_though_a_call_leaves_out_conditions_that_it_meets() {
    let lower = ":- module lower. :- interface. :- import_module list. :- type c ---> c(int, int) ; none.
        :- func merge(c, c) = c. :- func drop(list(int)) = list(int).
        :- implementation. :- import_module int.
        merge(none, _) = none. merge(c(_, _), none) = none. merge(c(A, B), c(C, D)) = c(A + C, B + D).
        drop([]) = []. drop([X | Xs]) = ( if X > 0 then Xs else [X + 1 | Xs] ).";
    let upper = ":- module upper. :- interface. :- import_module list, lower.
        :- func both(c, c) = c. :- func second(c, c) = {c, c}. :- func spare(int, c, c) = {c, c}.
        :- func less(list(int)) = list(int). :- func same(int, list(int)) = list(int).
        :- implementation.
        both(X, Y) = merge(X, Y). second(X, Y) = {merge(X, Y), X}. spare(N, X, Y) = {Z, c(N, N)} :- Z = merge(X, Y).
        less(Xs) = lower.drop(Xs). same(N, Xs) = [N | lower.drop(Xs)].";
    let scratch = Scratch::new(&[("lower.m", lower), ("upper.m", upper)]);
    assert!(build(&scratch, "upper.m").len() <= 6);
    assert_eq!(scratch.output("status out"), "2 of 2 summaries need nothing\n");
}
