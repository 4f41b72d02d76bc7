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
            let edit = miss.edits.iter().find(|edit| edit.title == *help).expect(help);
            let mut edited = Vec::from_iter(text.lines());
            edited.splice(
                edit.first_line as usize - 1..edit.last_line as usize,
                edit.lines.iter().map(String::as_str),
            );
            let code = |line: &str| line.split(" %").next().unwrap().trim().to_owned();
            assert_eq!(
                Vec::from_iter(edited.into_iter().map(code)),
                Vec::from_iter(changed.lines().map(code))
            );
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

/// Each case is a clause for `p/3`, the advice for its miss, and the clause after that edit.
#[test]
fn an_expression_is_computed_first_only_if_that_keeps_the_meaning() {
    let program = |clause: &str| {
        format!(
            ":- module case. :- interface. :- import_module io. :- pred main(io::di, io::uo) is det. \
             :- implementation. :- import_module int, list, set. :- type r ---> r(n :: int, xs :: list(int)).\n\
             {clause}\n:- pred p(r::in, list(int)::in, {{list(int), int}}::out) is det.\n\
             :- func grown(r) = r.\ngrown(r(N, Xs)) = r(N + 1, Xs).\n\
             :- func flag(set(int)) = int.\nflag(Set) = ( if set.member(2, Set) then 1 else 0 ).\n\
             main(!IO) :- p(r(length(1 .. 2), 1 .. 2), 1 .. 3, Out), print_line(Out, !IO).\n"
        )
    };
    for (before, advice, after) in [
        (
            "p(_, Xs, {reverse(Xs), length(Xs)}).",
            "the result of list.length/1 at line 2 first, in a goal of its own",
            "p(_, Xs, {reverse(Xs), N}) :- N = length(Xs).",
        ),
        (
            "p(R, _, Out) :- Ys = grown(R) ^ xs, Out = {Ys, ( if Ys = [] then 0 else R ^ n )}.",
            "the n field of R at line 2 first, in a goal of its own",
            "p(R, _, Out) :- N = R ^ n, Ys = grown(R) ^ xs, Out = {Ys, ( if Ys = [] then 0 else N )}.",
        ),
        // Comparing integers has no effect, even in polymorphic code.
        (
            "p(_, Xs, Out) :- S = from_list(Xs), Out = {to_sorted_list(insert(S, 0)), flag(S)}.",
            "the result of flag/1 at line 2 first, in a goal of its own",
            "p(_, Xs, Out) :- S = from_list(Xs), N = flag(S), Out = {to_sorted_list(insert(S, 0)), N}.",
        ),
        // This one may throw, and the next needs the result of the miss.
        ("p(_, Xs, {Ys, ( if Ys = [] then 0 else det_head(Xs) )}) :- Ys = reverse(Xs).", "", ""),
        ("p(_, Xs, {Ys, length(Xs ++ Ys)}) :- Ys = reverse(Xs).", "", ""),
    ] {
        let help: Vec<_> = misses(&program(before)).into_iter().take(1).map(|it| it.help).collect();
        let wanted =
            (!advice.is_empty()).then(|| format!("compute {advice}, and the cell is free"));
        assert_eq!(help, [Vec::from_iter(wanted)], "{before}");
        if !after.is_empty() {
            assert_eq!(misses(&program(after)), [], "{after}");
            let scratch =
                Scratch::new(&[("old/case.m", &program(before)), ("new/case.m", &program(after))]);
            assert_eq!(scratch.output("run new/case.m"), scratch.output("run old/case.m"));
        }
    }
}

#[test]
fn widening_is_suggested_only_where_it_frees_the_cell() {
    let scratch = Scratch::with_folder("tests/sites");
    let findings = |file: &str, widening| {
        let mut options = ctgc::Options::default();
        options.widening = widening;
        load(&Inputs::new().path(scratch.path(file))).analyze(&options).explain_all().findings
    };
    let (mut suggested, mut others) = (0, 0);
    for file in ["choice.m", "partial_use.m", "aliases.m"] {
        let precise = findings(file, 64);
        for miss in findings(file, 0).into_iter().filter(|it| is_miss(it.verdict)) {
            let is_suggested = miss.help.iter().any(|it| it.contains("--widening 64"));
            let mut same = precise
                .iter()
                .filter(|it| (it.site.line, it.site.column) == (miss.site.line, miss.site.column));
            assert!(!is_suggested || same.any(|it| !is_miss(it.verdict)), "{miss:?}");
            *(if is_suggested { &mut suggested } else { &mut others }) += 1;
        }
    }
    assert!(suggested > 0 && others > 0, "{suggested} and {others}");
}
