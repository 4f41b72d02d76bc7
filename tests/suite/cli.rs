//! The command line's contract: streams, exit statuses and files.

use serde_json::Value;

use crate::{LISTS, Scratch};

#[test]
fn bad_usage_gives_status_2() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    for line in [
        "",
        "analyze",
        "summarize lists.m",
        "analyze lists.m --constraint within:-1",
        "analyze lists.m --unfold 99",
        "analyze lists.m --jobs 0",
    ] {
        let ran = scratch.ctgc(line);
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "ctgc {line}");
    }
}

#[test]
fn a_missing_file_is_an_error_and_the_rest_is_still_reported() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let ran = scratch.ctgc("analyze absent.m lists.m");
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("absent.m") && ran.err.contains("cannot read"), "{}", ran.err);
    assert_eq!(ran.out, scratch.output("analyze lists.m"));
    assert!(
        scratch.ctgc("analyze lists.m -I absent").err.contains("cannot read the folder absent")
    );
}

#[test]
fn a_stray_file_in_a_folder_is_only_a_warning() {
    let scratch = Scratch::new(&[("src/lists.m", LISTS), ("src/view.m", "#import <View.h>\n")]);
    let ran = scratch.ctgc("analyze src");
    assert_eq!((ran.status, ran.out), (0, scratch.output("analyze src/lists.m")));
    assert!(ran.err.starts_with("warning: this is not a Mercury module"), "{}", ran.err);
}

#[test]
fn files_as_people_save_them_give_the_same_report() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let clean = scratch.output("analyze lists.m");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{LISTS}").encode_utf16().flat_map(order).collect()
    };
    let variants: [Vec<u8>; 6] = [
        format!("\u{feff}{LISTS}").into(),
        LISTS.replace('\n', "\r\n").into(),
        LISTS.trim_end().into(),
        [b"% caf\xe9 ", LISTS.as_bytes()].concat(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for variant in variants {
        scratch.write("lists.m", variant);
        assert_eq!(scratch.output("analyze lists.m"), clean);
    }
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let scratch = Scratch::new(&[]);
    for folder in ["tests/sites", "frontend/library"] {
        for path in crate::mercury_files(folder) {
            let name = format!("{folder}/{}", path.file_name().unwrap().display());
            scratch.write(&name, std::fs::read(&path).unwrap());
        }
        let annotate =
            |jobs| scratch.output(&format!("annotate {folder} --widening 8 --jobs {jobs}"));
        assert!(annotate(1) == annotate(4), "{folder}");
    }
}

#[test]
fn check_gives_its_diagnostics_as_data() {
    let scratch = Scratch::new(&[("lists.m", &LISTS.replace("join(Xs,", "joyn(Xs,"))]);
    let ran = scratch.ctgc("check lists.m --format json");
    let found = &serde_json::from_str::<Value>(&ran.out).unwrap()["diagnostics"][0];
    assert_eq!((ran.status, &found["line"], &found["severity"]), (1, &40.into(), &"error".into()));
}

#[test]
fn run_counts_the_words_that_reuse_saves() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let words = |flags: &str| {
        let printed = scratch.output(&format!("run lists.m --stats stats.json {flags}"));
        assert_eq!(printed, "[1, 2, 3, 4, 5]\n[1, 2, 3, 4, 5]\n");
        let stats: Value = serde_json::from_str(&scratch.read("stats.json")).unwrap();
        ["words_allocated", "words_reused"].map(|key| stats[key].as_u64().unwrap())
    };
    // 5 cells for the list, and 15 for each reversal, of which only the first needs 5 fresh ones.
    assert_eq!(words("--no-reuse"), [70, 0]);
    assert_eq!(words(""), [20, 50]);
    let profile = scratch.ctgc("run lists.m --profile").err;
    assert!(
        profile.lines().any(|line| line.split_whitespace().eq(["0", "40", "lists.m:41"])),
        "{profile}"
    );
}

#[test]
fn run_takes_the_pragmas_of_an_hlds_file_as_they_are() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let annotated = scratch.output("annotate lists.m");
    let right = "backwards(List, Once)";
    assert!(annotated.contains(right));
    scratch.write("wrong/lists.hlds", annotated.replace(right, &format!("{right} version 1")));
    let ran = scratch.ctgc("run wrong/lists.hlds");
    assert_eq!(ran.status, 70, "{}", ran.err);
    assert!(ran.err.contains("lists.m:16"), "{}", ran.err);
    scratch.output("run wrong/lists.hlds --no-reuse");
}
