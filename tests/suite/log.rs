//! `CTGC_LOG` follows procedures through the passes.

use crate::{LISTS, Scratch};

/// The report, and the log.
fn analyse(filter: &str) -> (String, String) {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let mut command = scratch.command("analyze lists.m --no-cache");
    let output = command.env("CTGC_LOG", filter).output().unwrap();
    assert!(output.status.success());
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn one_procedure_can_be_followed_through_every_pass() {
    let (report, log) = analyse("[procedure{name=.*lists.join/3}]=trace");
    assert_eq!(analyse("off"), (report, String::new()));
    assert!(log.lines().all(|line| line.contains("procedure{name=pred lists.join/3}")), "{log}");
    for part in ["use before goal", "sharing after goal", "builds in [", "condition 0: Palias ["] {
        assert!(log.contains(part), "`{part}` is not in\n{log}");
    }
}

#[test]
fn the_level_debug_has_only_what_each_pass_concludes() {
    let (_, log) = analyse("debug");
    assert!(log.contains("sharing: pairs [") && !log.contains("goal "), "{log}");
}

#[test]
fn a_filter_that_cannot_be_read_gives_a_warning() {
    assert!(analyse("procedure=loud").1.starts_with("warning: CTGC_LOG is ignored"));
}
