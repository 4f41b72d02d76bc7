//! Finding a project's code, its settings and its library.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use crate::{LISTS, Ran, Scratch, adding_module};

/// Writes an [`adding_module`] for each path, number and imports.
fn project(modules: &[(&str, i32, &[&str])]) -> Scratch {
    let scratch = Scratch::new(&[]);
    for &(path, number, imports) in modules {
        let name = path.rsplit('/').next().unwrap().trim_end_matches(".m");
        scratch.write(path, adding_module(name, number, imports));
    }
    scratch
}

fn files(report: &Value) -> Vec<&str> {
    let procedures = report["procedures"].as_array().unwrap();
    assert!(procedures.iter().all(|it| it["status"] == "analysed"), "{report}");
    Vec::from_iter(
        procedures.iter().map(|it| it["file"].as_str().unwrap()).collect::<BTreeSet<_>>(),
    )
}

#[test]
fn a_folder_without_modules_stands_for_the_project_below_it() {
    let scratch = project(&[
        ("src/lib.m", 1, &[]),
        ("tests/unit/check.m", 2, &["lib"]),
        ("src/Mercury/ms/lib.m", 3, &["absent"]),
        (".git/old.m", 4, &["absent"]),
    ]);
    scratch.write("plot.m", "function plot_it\n");
    scratch.write("ios/view.m", "#import <UIKit/UIKit.h>\n");
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", scratch.path("tests/loop")).unwrap();
    for flags in ["", "--cache-dir .cache", "--cache-dir .cache"] {
        assert_eq!(
            files(&scratch.json(&format!("analyze . {flags}"))),
            ["src/lib.m", "tests/unit/check.m"]
        );
    }
    scratch.write("more/new.m", adding_module("new", 5, &[]));
    assert_eq!(files(&scratch.json("analyze . --cache-dir .cache")).len(), 3);
    assert!(scratch.output("explain tests/unit/check.m:8").contains("check.m:8"));
    assert!(scratch.ctgc("check tests").err.contains("it is in src, so add `-I src`"));
}

#[test]
fn programs_may_each_have_a_module_of_one_name() {
    let scratch = project(&[
        ("one/app/top.m", 1, &["util", "common"]),
        ("one/lib/util.m", 10, &[]),
        ("two/app/top.m", 2, &["util", "common"]),
        ("two/lib/util.m", 20, &[]),
        ("shared/common.m", 100, &[]),
        ("own/queue.m", 0, &[]),
    ]);
    // Only `two` can use this, and only with the library's `queue`.
    let util = adding_module("util", 20, &[]).replace("module int", "module int, queue");
    scratch.write(
        "two/lib/util.m",
        util.replace("= 20", "= 20 + queue.length(queue.init : queue(int))"),
    );
    assert_eq!(files(&scratch.json("analyze .")).len(), 6);
    scratch.output("check .");
    scratch.output("analyze . --html page.html");
    assert!(scratch.output("analyze .").contains("two/app/top.m"));
    scratch.output("explain two/app/top.m:8 .");
    scratch.write("ctgc.toml", "");
    assert_eq!(scratch.output("run one/app/top.m"), "111\n");
    assert_eq!(scratch.output("run two/app/top.m"), "122\n");
}

#[test]
fn mercury_modules_is_followed() {
    let scratch =
        project(&[("t/top.m", 1, &["far"]), ("a/far.m", 10, &[]), ("b/far.m", 20, &["absent"])]);
    scratch.write("t/Mercury.modules", "far\t../a/far.m\r\ntop\ttop.m\r\nstale\tgone.m\r\n");
    assert_eq!(scratch.output("run t/top.m"), "11\n");
    scratch.output("analyze t --cache-dir .cache");
    scratch.write("t/Mercury.modules", "far\t../b/far.m\n");
    assert!(scratch.ctgc("analyze t --cache-dir .cache").err.contains("`absent`"));
}

#[test]
fn the_settings_hold_anywhere_inside_the_project() {
    let scratch = project(&[
        ("vendor/lib.m", 1, &[]),
        ("src/deep/top.m", 2, &["lib"]),
        ("old/bad.m", 3, &["absent"]),
    ]);
    scratch.write("src/deep/lists.m", LISTS);
    assert_eq!(scratch.ctgc("analyze").status, 2);
    let settings =
        "paths = [\"src\"]\ninclude = [\"vendor\"]\nwidening = 5\nconstraint = \"within:2\"\n";
    scratch.write("ctgc.toml", format!("\u{feff}{settings}require-reuse = [\"join/3\"]\n"));
    for (folder, file) in [
        ("", "src/deep/lists.m"),
        ("src/deep", "../deep/lists.m"),
        ("vendor", "../src/deep/lists.m"),
    ] {
        let ran = scratch.ctgc_in(folder, "analyze --format json --unfold 2");
        let report: Value = serde_json::from_str(&ran.out).unwrap();
        assert_eq!((ran.status, files(&report)[0]), (0, file), "{}", ran.err);
        let options = &report["options"];
        assert_eq!((&options["widening"], &options["unfold"]), (&5.into(), &2.into()));
        for file in [file.trim_start_matches("../deep/"), "src/deep/lists.m"] {
            assert!(
                scratch.ctgc_in(folder, &format!("explain {file}:15")).out.contains("help: move")
            );
        }
    }
    assert_eq!(scratch.json("analyze --widening 6")["options"]["widening"], 6);
    assert_eq!(scratch.json("analyze vendor --no-config")["options"]["widening"], 16);

    scratch.write("ctgc.toml", format!("{settings}require-reuse = [\"main/2\"]\n"));
    let ran = scratch.ctgc("analyze --quiet");
    assert!(ran.status == 1 && ran.out.is_empty() && ran.err.contains("main/2"), "{}", ran.err);
    scratch.output("analyze src/deep/top.m");
    for (text, complaint) in [
        ("\npath = []", "unknown field"),
        ("\nunfold = 99", "at most"),
        ("\nconstraint = \"x\"", "same-width"),
        ("\n[", ""),
    ] {
        scratch.write("ctgc.toml", text);
        let ran = scratch.ctgc_in("src", "analyze");
        assert!(
            ran.status == 1
                && ran.err.starts_with("error: ../ctgc.toml:2: ")
                && ran.err.contains(complaint),
            "{}",
            ran.err
        );
    }
}

/// Writes the source tree of a library that has `builtin`, and a `bitmap` with this value.
fn write_library(scratch: &Scratch, value: i32) {
    scratch.write("mercury/library/builtin.m", include_str!("../../frontend/library/builtin.m"));
    scratch.write("mercury/library/bitmap.m", adding_module("bitmap", value, &[]));
    scratch.write("mercury/compiler/big.m", "");
}

#[test]
fn the_library_may_be_named_by_its_tree_or_in_the_environment() {
    let scratch = project(&[("top.m", 1, &["bitmap"]), ("other/own.m", 1, &[])]);
    write_library(&scratch, 10);
    for named in ["mercury", "mercury/library"] {
        assert_eq!(
            scratch.json(&format!("analyze top.m --stdlib {named}"))["library"]["path"],
            "mercury/library"
        );
    }
    let with_variable = |line| Ran::of(scratch.command(line).env("CTGC_STDLIB", "mercury")).status;
    assert_eq!([with_variable("check top.m"), with_variable("check top.m --no-stdlib")], [0, 1]);
    assert!(
        scratch
            .ctgc("check top.m --stdlib other")
            .err
            .contains("other holds no module of Mercury's")
    );
}

#[test]
#[ignore = "needs git"]
fn a_fetched_library_is_found_by_later_runs() {
    let scratch = project(&[("top.m", 1, &["bitmap"])]);
    let git = |line: &str| {
        let mut command = Command::new("git");
        command.args([
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            "-c",
            "commit.gpgsign=false",
        ]);
        let ran = Ran::of(command.args(line.split(' ')).current_dir(scratch.path("mercury")));
        assert_eq!(ran.status, 0, "{}", ran.err);
    };
    let commit = |value| {
        write_library(&scratch, value);
        ["init --initial-branch=main", "add .", "commit --message=change"]
            .into_iter()
            .for_each(git);
    };
    let value = |flags: &str| {
        let code = scratch.json(&format!("analyze top.m {flags}"));
        let text = std::fs::read_to_string(format!(
            "{}/bitmap.m",
            code["library"]["path"].as_str().unwrap()
        ));
        text.unwrap().split("value = ").nth(2).unwrap()[..2].to_owned()
    };
    commit(10);
    git("tag version-22_01_8");
    commit(20);
    scratch.output("stdlib fetch 22.01.8 --from mercury");
    assert_eq!(value(""), "10");
    scratch.output("stdlib fetch main --from mercury");
    commit(30);
    assert_eq!([value(""), value("--stdlib 22.01.8")], ["20", "10"]);
    scratch.output("stdlib fetch main --from mercury");
    let failed = scratch.ctgc("stdlib fetch 9.99 --from mercury");
    assert!(
        failed.status == 1 && failed.err.contains("cannot fetch version-9_99"),
        "{}",
        failed.err
    );
    assert_eq!(scratch.ctgc("stdlib fetch ../x --from mercury").status, 2);
    assert_eq!(value(""), "30");
    let listed = scratch.output("stdlib list");
    assert_eq!(
        Vec::from_iter(listed.lines().map(|it| it.split(':').next().unwrap())),
        ["22.01.8", "main (in use)"]
    );
    assert_eq!(scratch.path(".data/stdlib").read_dir().unwrap().count(), 3);
}
