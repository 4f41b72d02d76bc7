//! What a command is expected to do in a shell: help, colour, pipes, completions and other spellings.

use std::process::Stdio;

use serde_json::json;

use crate::{LISTS, Scratch};

/// The commands that a help text lists.
fn commands(help: &str) -> Vec<String> {
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(String::from).collect()
}

#[test]
fn every_command_has_examples_that_parse() {
    let (scratch, mut pending, mut seen) = (Scratch::new(&[]), vec![String::new()], 0);
    while let Some(command) = pending.pop() {
        let help = scratch.output(&format!("{command} --help"));
        pending.extend(commands(&help).iter().map(|name| format!("{command} {name}")));
        let examples: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("  ctgc ")).collect();
        assert!(!examples.is_empty(), "ctgc {command}");
        for example in examples {
            // No test may reach for the network.
            assert!(!example.starts_with("stdlib fetch") || example.contains("--from ../"));
            let words = example.split("  ").next().unwrap().split(['>', '|']).next().unwrap();
            assert_ne!(scratch.ctgc(words).status, 2, "ctgc {words}");
        }
        seen += 1;
    }
    assert!(seen >= 19, "{seen}");
}

#[test]
fn colour_is_only_for_those_who_ask() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    for line in ["analyze lists.m", "explain lists.m:15", "check absent.m"] {
        let has_colour = |flags: &str, variables: &[&str]| {
            let mut command = scratch.command(&format!("{line} {flags}"));
            command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
            let output = command.envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
            [output.stdout, output.stderr].concat().contains(&0x1b)
        };
        assert!(!has_colour("", &[]), "{line}");
        assert!(has_colour("--color always", &["NO_COLOR"]), "{line}");
        assert!(has_colour("", &["CLICOLOR_FORCE"]), "{line}");
        assert!(!has_colour("", &["CLICOLOR_FORCE", "NO_COLOR"]), "{line}");
        assert!(!has_colour("--color never", &["CLICOLOR_FORCE"]), "{line}");
    }
    assert!(!scratch.output("analyze lists.m --format json --color always").contains('\x1b'));
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let endless = ":- module yes.\n:- interface.\n:- import_module io.
:- pred main(io::di, io::uo) is det.\n:- implementation.
main(!IO) :- io.write_string(\"y\\n\", !IO), main(!IO).\n";
    let scratch = Scratch::new(&[("lists.m", LISTS), ("yes.m", endless)]);
    scratch.output("summarize lists.m --out s");
    for line in [
        "--help",
        "analyze lists.m",
        "analyze lists.m --format json",
        "analyze lists.m --format sarif",
        "annotate lists.m",
        "check lists.m --format json",
        "completions bash",
        "deps lists.m --out s",
        "explain lists.m:15",
        "graph calls lists.m",
        "query live lists.m:15",
        "run lists.m",
        "run yes.m",
        "status s",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let output = scratch.command(line).stdout(Stdio::from(writer)).output().unwrap();
        let err = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), &*err), (Some(0), ""), "ctgc {line}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Scratch::new(&[]).output(&format!("completions {shell}")).contains("require-reuse")
        );
    }
}

#[test]
fn the_options_of_mmc_take_its_values() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    for (flags, option, value) in [
        ("--structure-reuse-constraint same_cons_id", "constraint", json!("same-functor")),
        (
            "--structure-reuse-constraint within_n_cells_difference",
            "constraint",
            json!("same-width"),
        ),
        (
            "--ctgc-constraint within_n_cells_difference --ctgc-constraint-arg 2",
            "constraint",
            json!("within:2"),
        ),
        ("--structure-reuse-constraint-arg 1", "constraint", json!("within:1")),
        ("--structure-sharing-widening 5", "widening", json!(5)),
        ("--structure-sharing-widening 0", "widening", json!(i32::MAX)),
        ("--structure-reuse-free-cells", "cell_cache", json!(true)),
    ] {
        assert_eq!(
            scratch.json(&format!("analyze lists.m {flags}"))["options"][option],
            value,
            "{flags}"
        );
    }
    assert_eq!(
        scratch.ctgc("analyze lists.m --widening 1 --structure-sharing-widening 2").status,
        2
    );
}

#[test]
fn the_text_report_says_which_procedures_were_widened() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    let report = scratch.json("analyze lists.m --widening 0");
    let widened =
        report["procedures"].as_array().unwrap().iter().filter(|it| it["widened"] == true);
    let (count, text) = (widened.count(), scratch.output("analyze lists.m --widening 0"));
    assert!(count > 0 && text.contains(&format!("({count} widened)")), "{text}");
    assert_eq!(text.matches("    widened ").count(), count);
}
