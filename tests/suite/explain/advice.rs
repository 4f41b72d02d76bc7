//! Suggested moves are applied to the text: the program must print the same, and reuse more.

use std::path::PathBuf;

use ctgc::Inputs;
use ctgc::explain::Finding;

use super::{explained, is_miss};
use crate::{Scratch, load, mercury_files};

fn numbers(text: &str) -> Vec<usize> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok()).collect()
}

/// Does to the text what a suggestion to move goals says. Also gives each new line's old number.
fn apply(text: &str, help: &str) -> (String, Vec<usize>) {
    let code = |line: &str| line.split(" %").next().unwrap().trim_end().to_owned();
    let mut lines: Vec<_> = [""].into_iter().chain(text.lines()).map(code).collect();
    let (movers, target) = match help.split_once(" before line ") {
        Some((movers, target)) => (numbers(movers), numbers(target)[0]),
        None => {
            let movers = numbers(help);
            let is_then = |&at: &usize| lines[at].ends_with("then") || lines[at].ends_with("->");
            let then = (movers[0]..lines.len()).find(is_then).unwrap();
            (movers, then + 1)
        }
    };
    // If the last goal of a conjunction moves, the goal that is last now ends as that one did.
    let last = movers[movers.len() - 1];
    if !lines[last].ends_with(',') {
        let stop = if lines[last].ends_with('.') { lines[last].pop() } else { None };
        let before = (1..last).rfind(|at| !movers.contains(at) && !lines[*at].is_empty()).unwrap();
        assert_eq!(lines[before].pop(), Some(','));
        lines[before].extend(stop);
        lines[last].push(',');
    }
    let stays = |line: &usize| !movers.contains(line);
    let (above, below) = ((1..target).filter(stays), (target..lines.len()).filter(stays));
    let order: Vec<_> = above.chain(movers.iter().copied()).chain(below).collect();
    (order.iter().map(|&line| format!("{}\n", lines[line])).collect(), order)
}

fn misses(text: &str) -> Vec<Finding> {
    let findings = explained(&Inputs::new().text("case.m", text)).findings;
    findings.into_iter().filter(|finding| is_miss(finding.verdict)).collect()
}

/// Applies each move that is suggested for the program, checks the result, and gives the moves.
fn try_moves(text: &str) -> Vec<String> {
    let mut tried = Vec::new();
    for miss in misses(text) {
        for help in miss.help.iter().filter(|help| help.starts_with("move ")) {
            let (changed, old_lines) = apply(text, help);
            load(&Inputs::new().text("case.m", &*changed));
            let is_site = |other: &&Finding| {
                (old_lines[other.site.line as usize - 1], other.site.column)
                    == (miss.site.line as usize, miss.site.column)
            };
            let findings = explained(&Inputs::new().text("case.m", &*changed)).findings;
            let verdicts: Vec<_> = findings.iter().filter(is_site).map(|it| it.verdict).collect();
            assert!(!verdicts.is_empty() && !verdicts.iter().any(|&it| is_miss(it)), "{changed}");
            let scratch = Scratch::new(&[("old/case.m", text), ("new/case.m", &changed)]);
            assert_eq!(
                scratch.output("run new/case.m"),
                scratch.output("run old/case.m"),
                "{help}"
            );
            tried.push(help.clone());
        }
    }
    tried
}

#[test]
fn each_move_for_the_test_programs_cures_its_miss_and_keeps_the_output() {
    let paths = [mercury_files("tests/cases/safety"), vec![PathBuf::from("examples/lists.m")]];
    let texts = paths.iter().flatten().map(|path| std::fs::read_to_string(path).unwrap());
    let tried = texts.flat_map(|text| try_moves(&text)).count();
    assert!(tried >= 7, "only {tried} moves were suggested");
}

/// Each case in the file is some clauses for `p/4`, below the moves that must be suggested for them.
/// Lines are counted from the first line of the clauses.
#[test]
fn a_move_is_suggested_only_if_that_edit_keeps_the_meaning() {
    let (helpers, cases) = include_str!("advice.txt").split_once("\n== ").unwrap();
    let (heading, helpers) = helpers.split_once('\n').unwrap();
    for case in cases.split("\n== ") {
        let (title, rest) = case.split_once('\n').unwrap();
        let (expected, clauses): (Vec<_>, Vec<_>) =
            rest.lines().partition(|line| line.starts_with("move "));
        let text = format!("{heading} {}\n{helpers}\n", clauses.join("\n"));
        load(&Inputs::new().text("case.m", &*text));
        assert_ne!(misses(&text), [], "{title}");
        assert_eq!(try_moves(&text), expected, "{title}");
    }
}

#[test]
fn no_move_is_suggested_for_text_that_was_not_translated() {
    let scratch = Scratch::new(&[("lists.m", crate::LISTS)]);
    assert!(scratch.output("explain lists.m:15").contains("help: move the goal"));
    scratch.write("ir/lists.hlds", scratch.output("annotate lists.m"));
    assert!(!scratch.output("explain ir/lists.hlds:15").contains("help: move the goal"));
}
