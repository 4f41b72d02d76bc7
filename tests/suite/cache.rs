//! The component cache never changes a result, and an edit costs only what it changed.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use ctgc::{Analysis, Cache, Inputs, Options};
use serde_json::Value;

use crate::edits::{Imports, Project, seeds};
use crate::{LISTS, Scratch, load};

/// Every form of the results, as text, and the count of procedures analysed.
fn results(analysis: &Analysis<'_>) -> (String, usize) {
    let report = analysis.report();
    let mut text = serde_json::to_string(&report.procedures).unwrap();
    text += &ctgc::hlds::text::write(&analysis.annotated());
    text.extend(analysis.summaries().iter().map(|summary| summary.to_json()));
    (text, report.work.procedures_analysed)
}

#[test]
fn cached_results_equal_fresh_ones_through_random_edits() {
    let mut redone = 0;
    let mut all = 0;
    for seed in seeds(2) {
        let folder = tempfile::tempdir().unwrap();
        let mut project =
            Project::new(seed, 4, [Imports::Lower, Imports::Cyclic][seed as usize % 2]);
        let mut options = Options::default();
        for step in 0..20 {
            if step == 12 {
                options.widening = seed as usize % 6;
                options.cell_cache = true;
            }
            let files = project.files().into_iter();
            let program =
                load(&files.fold(Inputs::new(), |all, (name, text)| all.text(name, text)));
            let cache = Cache::new(folder.path());
            let (cached, analysed_with_cache) = results(&program.analyze_cached(&options, &cache));
            let (fresh, analysed) = results(&program.analyze(&options));
            assert!(cached == fresh, "seed {seed}, step {step}");
            redone += analysed_with_cache;
            all += analysed;
            project.edit();
        }
    }
    assert!(redone * 4 < all, "{redone} of {all} procedures were analysed");
}

/// How many procedures are analysed for each text, with the cache that the earlier texts have left.
fn costs(texts: &[String]) -> Vec<usize> {
    let folder = tempfile::tempdir().unwrap();
    let cost = |text: &String| {
        let program = load(&Inputs::new().text("m.m", text));
        let options = Options::default();
        let (cached, analysed) =
            results(&program.analyze_cached(&options, &Cache::new(folder.path())));
        let (fresh, _) = results(&program.analyze(&options));
        assert_eq!(cached, fresh);
        analysed
    };
    texts.iter().map(cost).collect()
}

#[test]
fn an_edit_costs_what_relied_on_it() {
    let text = "
        :- module m.
        :- interface.
        :- import_module list.
        :- type cell ---> cell(int, inner).
        :- type inner ---> inner(int).
        :- func pick(T, T) = T.
        :- func number(int) = int.
        :- func turn(cell, cell) = cell.
        :- func count(list(int)) = list(int).
        :- implementation.
        :- import_module int.
        pick(X, Y) = ( if X = Y then X else X ).
        number(N) = pick(N, 1).
        turn(A, B) = cell(N + 1, I) :- pick(A, B) = cell(N, I).
        count(Xs) = map(func(X) = X + 1, Xs).
    ";
    let clone_first = "
        :- import_module int.
        :- func early(list(int)) = list(int).
        early(Xs) = map(func(X) = X * 2, Xs).
    ";
    let edited = |from, to| text.replace(from, to);
    let costs = costs(&[
        text.to_owned(),
        edited(". ", ".  ").replace('\n', " % a remark\n\n").replace("Xs", "Numbers"),
        // The summary stays as it is.
        edited("if X = Y", "if Y = X"),
        // `turn` relies on what changes, but `number` passes no cells.
        edited("else X", "else Y"),
        // Only `turn` has variables that can hold an `inner`.
        edited("inner(int)", "inner(int, int)"),
        // The function, its lambda and its clone of `map`, which renumbers the other clone.
        edited(":- import_module int.", clone_first)
            .replace(":- func count", ":- func early2 = int. :- func count")
            + "early2 = 2.",
        text.to_owned(),
    ]);
    assert_eq!(costs[1..], [0, 1, 2, 1, 4, 0]);
}

fn packs(scratch: &Scratch, folder: &str) -> Vec<PathBuf> {
    let paths = scratch.path(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "pack")).collect()
}

fn analysed(report: &Value) -> u64 {
    report["work"]["procedures_analysed"].as_u64().unwrap()
}

#[test]
fn it_is_on_by_default_ignores_itself_and_is_keyed_on_the_options() {
    let scratch = Scratch::new(&[("lists.m", LISTS), ("mine/notes.txt", "")]);
    let cost = |flags: &str| {
        let mut command = scratch.command(&format!("analyze lists.m --format json {flags}"));
        analysed(
            &serde_json::from_slice(&command.env_remove("CTGC_NO_CACHE").output().unwrap().stdout)
                .unwrap(),
        )
    };
    let all = cost("--no-cache");
    assert_eq!(analysed(&scratch.json("analyze lists.m")), all);
    assert!(all > 0 && !scratch.path(".ctgc-cache").exists());
    assert_eq!(["", "", "--unfold 2", "--no-cache", "--jobs 1"].map(cost), [all, 0, all, all, 0]);
    assert_eq!(scratch.read(".ctgc-cache/.gitignore"), "*\n");

    cost("--cache-dir mine --cache-limit 0");
    assert_eq!(scratch.path("mine").read_dir().unwrap().count(), 1, "it is left as it was");
}

#[test]
fn it_stays_within_its_limit_and_clears_up_after_killed_runs() {
    let scratch = Scratch::new(&[]);
    let program = load(&Inputs::new().text("lists.m", LISTS));
    scratch.write("cache/.ctgc-unfinished-left", "half");
    let left = fs::File::open(scratch.path("cache/.ctgc-unfinished-left")).unwrap();
    left.set_modified(std::time::UNIX_EPOCH).unwrap();
    let cache = Cache::new(scratch.path("cache")).limit(10_000);
    let mut options = Options::default();
    for widening in 0..30 {
        options.widening = widening;
        assert!(program.analyze_cached(&options, &cache).cache_error().is_none());
    }
    let bytes: u64 = packs(&scratch, "cache").iter().map(|it| it.metadata().unwrap().len()).sum();
    assert!((5_000..=10_000).contains(&bytes), "{bytes}");
    assert!(!scratch.path("cache/.ctgc-unfinished-left").exists());
}

#[test]
fn a_damaged_cache_gives_the_right_answer_and_is_mended() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let fresh = scratch.json("analyze lists.m --cache-dir cache");
    let damages: [fn(&mut Vec<u8>); 4] = [
        Vec::clear,
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.fill(0xff),
        |bytes| {
            let digit = bytes.iter().rposition(|byte| matches!(byte, b'f' | b'0'..=b'8'));
            bytes[digit.unwrap_or(0)] ^= 1;
        },
    ];
    for damage in damages {
        for path in packs(&scratch, "cache") {
            let mut bytes = fs::read(&path).unwrap();
            damage(&mut bytes);
            fs::write(path, bytes).unwrap();
        }
        assert_eq!(scratch.json("analyze lists.m --cache-dir cache"), fresh);
        assert_eq!(analysed(&scratch.json("analyze lists.m --cache-dir cache")), 0);
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_only_a_warning() {
    let scratch = Scratch::new(&[("lists.m", LISTS), ("file", "")]);
    let ran = scratch.ctgc("analyze lists.m --cache-dir file/cache");
    assert_eq!((ran.status, ran.out), (0, scratch.output("analyze lists.m")));
    assert!(ran.err.starts_with("warning: cannot keep the cache in file/cache"), "{}", ran.err);
}

#[test]
fn runs_at_once_and_killed_runs_leave_it_right() {
    let scratch = Scratch::new(&[]);
    let mut project = Project::new(1, 4, Imports::Cyclic);
    for round in 0..4 {
        project.files().iter().for_each(|(name, text)| scratch.write(name, text));
        let start = || {
            scratch.command("annotate . --cache-dir cache").stdout(Stdio::piped()).spawn().unwrap()
        };
        let [first, mut killed, last] = [start(), start(), start()];
        std::thread::sleep(std::time::Duration::from_millis(15 * round));
        killed.kill().unwrap();
        killed.wait().unwrap();
        let fresh = scratch.output("annotate .");
        for run in [first, last] {
            assert!(run.wait_with_output().unwrap().stdout == fresh.as_bytes());
        }
        assert!(scratch.output("annotate . --cache-dir cache") == fresh);
        project.edit();
    }
}

#[test]
fn timings_show_each_pass_with_its_work() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let line = "annotate lists.m --timings --cache-dir cache";
    let [cold, warm] = [scratch.ctgc(line).err, scratch.ctgc(line).err];
    for pass in ["  use", "  sharing", "  conditions"] {
        let is_idle = |table: &str| {
            table.lines().find(|line| line.starts_with(pass)).unwrap().contains(" 0 evaluations")
        };
        assert!(!is_idle(&cold) && is_idle(&warm), "{cold}\n{warm}");
    }
}
