//! No output overwrites an input or another output, and no unfinished file stays for good.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::time::{Duration, SystemTime};

use crate::separate::{LOWER, MIDDLE};
use crate::{LISTS, Scratch};

/// Asserts that the command is refused for naming `file`, and leaves the file as it was.
fn assert_spares(scratch: &Scratch, line: &str, file: &str) {
    let before = scratch.read(file);
    let ran = scratch.ctgc(line);
    assert!(ran.status == 1 && ran.err.contains("is the same file as"), "{line}: {}", ran.err);
    assert_eq!((ran.out.as_str(), scratch.read(file)), ("", before), "{line}");
}

#[test]
fn the_page_overwrites_no_input_under_any_name() {
    let files = [("lib/lower.m", LOWER), ("middle.m", MIDDLE), ("lists.m", LISTS), ("c.m", "")];
    let scratch = Scratch::new(&files);
    scratch.output("summarize lib --out out");
    scratch.write("base.json", scratch.output("analyze lists.m --format json"));
    scratch.ctgc("run lists.m --profile --stats counts.json");
    for (number, (arguments, input)) in [
        ("lists.m", "lists.m"),
        ("lib", "lib/lower.m"),
        ("middle.m -I lib", "lib/lower.m"),
        ("middle.m --summaries out", "out/lower.summary.json"),
        ("middle.m --summaries out", "lib/lower.m"),
        ("middle.m -I lib --summaries out --separate", "out/lower.summary.json"),
        ("lists.m --clauses c.m", "c.m"),
        ("lists.m --baseline base.json", "base.json"),
        ("lists.m --profile counts.json", "counts.json"),
    ]
    .into_iter()
    .enumerate()
    {
        let (soft, hard) = (format!("soft{number}"), format!("hard{number}"));
        symlink(input, scratch.path(&soft)).unwrap();
        fs::hard_link(scratch.path(input), scratch.path(&hard)).unwrap();
        for page in [input, &format!("./lib/../{input}"), &soft, &hard] {
            assert_spares(&scratch, &format!("analyze {arguments} --html {page}"), input);
        }
    }
    scratch.write("page.html", "an earlier page");
    scratch.output("analyze lists.m --html page.html");
    assert!(scratch.read("page.html").contains("<script"));
}

#[test]
fn the_counts_overwrite_nothing_that_the_run_uses() {
    let scratch = Scratch::new(&[("lists.m", LISTS), ("data", "1 2 3")]);
    assert_spares(&scratch, "run lists.m --stats lists.m", "lists.m");
    assert_spares(&scratch, "run lists.m --stats data -- data", "data");
    let data = || File::options().read(true).append(true).open(scratch.path("data")).unwrap();
    let run = || scratch.command("run lists.m --stats data");
    for output in [run().stdin(data()).output(), run().stdout(data()).output()] {
        assert_eq!((output.unwrap().status.code(), &*scratch.read("data")), (Some(1), "1 2 3"));
    }
    scratch.command("run lists.m --stats /dev/stdout").stdout(data()).status().unwrap();
    let both = scratch.read("data");
    assert!(both.starts_with("1 2 3[1, 2, 3, 4, 5]") && both.contains("words_reused"), "{both}");
}

#[test]
fn summarize_overwrites_no_input_and_writes_no_file_twice() {
    let scratch = Scratch::new(&[("src/lower.m", LOWER), ("src/middle.m", MIDDLE)]);
    scratch.output("summarize src/lower.m --out out --code");
    let code = "out/lower.annotated.hlds";
    assert_spares(&scratch, &format!("summarize {code} --out out --code"), code);
    assert_spares(&scratch, "summarize out --out out --code", code);
    let summary = "out/lower.summary.json";
    assert_spares(&scratch, &format!("summarize src --out out --clauses {summary}"), summary);

    symlink("../src/lower.m", scratch.path("out/middle.annotated.hlds")).unwrap();
    assert_spares(&scratch, "summarize src/middle.m --out out --code", "src/lower.m");
    fs::remove_file(scratch.path("out/middle.annotated.hlds")).unwrap();
    symlink("middle.summary.json", scratch.path("out/middle.annotated.hlds")).unwrap();
    assert_spares(&scratch, "summarize src --out out --code", code);

    // Its own earlier outputs are not inputs, even among the sources.
    for _ in 0..2 {
        assert_eq!(scratch.ctgc("summarize src --out src --summaries src --code").status, 0);
    }
}

#[test]
fn code_beside_a_summary_is_kept_in_step_with_it() {
    let scratch = Scratch::new(&[("lower.m", LOWER)]);
    scratch.output("summarize lower.m --out out --code");
    scratch.write("lower.m", LOWER.replace("cell(N, 2)", "A"));
    scratch.output("summarize lower.m --out out");
    assert_eq!(scratch.read("out/lower.annotated.hlds"), scratch.output("annotate lower.m"));
}

#[test]
fn what_a_killed_run_left_is_removed_once_it_is_old() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    for line in ["summarize lists.m --out out", "run lists.m --stats out/counts.json"] {
        let names = ["out/.ctgc-unfinished-old", "out/.notes", "out/.ctgc-unfinished-new"];
        names.iter().for_each(|name| scratch.write(name, ""));
        for name in &names[..2] {
            let long_ago = SystemTime::now() - Duration::from_secs(24 * 3600);
            File::open(scratch.path(name)).unwrap().set_modified(long_ago).unwrap();
        }
        scratch.output(line);
        assert_eq!(names.map(|name| scratch.path(name).exists()), [false, true, true], "{line}");
    }
}
