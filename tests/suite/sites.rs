//! The programs in `tests/sites` mark each line that must be reported, and no other may be:
//! `%= direct`, `%= indirect`, with `?` if conditional, and `%= missed: words of the reason`. A call
//! that meets only some conditions has both marks.

use std::collections::BTreeMap;

use ctgc::report::{Procedure, Status};
use ctgc::{Constraint, Inputs, Options, Report};

use crate::{load, mercury_files};

fn marks(report: &Report) -> BTreeMap<u32, String> {
    let mut lines: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    let mark = |kind, conditional| format!("{kind}{}", if conditional { "?" } else { "" });
    for Procedure { direct, indirect, missed, status, name, .. } in &report.procedures {
        assert_ne!(*status, Status::Opaque, "{name}");
        let partly = indirect
            .iter()
            .filter_map(|site| Some((site.line, format!("missed: {}", site.partial.as_ref()?))));
        let direct = direct.iter().map(|site| (site.line, mark("direct", site.conditional)));
        let indirect = indirect.iter().map(|site| (site.line, mark("indirect", site.conditional)));
        let missed = missed.iter().map(|site| (site.line, format!("missed: {}", site.reason)));
        for (line, mark) in direct.chain(indirect).chain(partly).chain(missed) {
            lines.entry(line).or_default().push(mark);
        }
    }
    lines.into_iter().map(|(line, marks)| (line, marks.join(" "))).collect()
}

#[test]
fn exactly_the_marked_sites_are_reported() {
    let mut faults = Vec::new();
    for path in mercury_files("tests/sites") {
        let found = marks(&load(&Inputs::new().path(&path)).analyze(&Options::default()).report());
        for (text, line) in std::fs::read_to_string(&path).unwrap().lines().zip(1..) {
            let wanted = text.split_once("%= ").map_or("", |(_, marks)| marks);
            let found = found.get(&line).map_or("", String::as_str);
            let agrees = match (wanted.split_once("missed: "), found.split_once("missed: ")) {
                (Some(wanted), Some(found)) => wanted.0 == found.0 && found.1.contains(wanted.1),
                _ => wanted == found,
            };
            if !agrees {
                faults
                    .push(format!("{}:{line}: wanted `{wanted}`, found `{found}`", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The procedures of a module that have a direct reuse.
fn reusing(inputs: &Inputs, set: impl FnOnce(&mut Options)) -> Vec<String> {
    let mut options = Options::default();
    set(&mut options);
    let procedures = load(inputs).analyze(&options).report().procedures.into_iter();
    procedures.filter(|entry| !entry.direct.is_empty()).map(|entry| entry.name).collect()
}

#[test]
fn the_constraint_says_which_cell_fits() {
    let source = "
        :- module fits.
        :- interface.
        :- type t ---> a(int, int) ; b(int, int) ; one(int) ; four(int, int, int, int).
        :- pred same(t::in, t::out) is semidet.
        :- pred as_wide(t::in, t::out) is semidet.
        :- pred one_less(t::in, t::out) is semidet.
        :- pred three_less(t::in, t::out) is semidet.
        :- pred wider(t::in, t::out) is semidet.
        :- implementation.
        same(a(X, Y), a(Y, X)).
        as_wide(a(X, Y), b(Y, X)).
        one_less(a(X, _), one(X)).
        three_less(four(X, _, _, _), one(X)).
        wider(one(X), a(X, X)).
    ";
    let inputs = Inputs::new().text("fits.m", source);
    let under = |constraint| reusing(&inputs, |options| options.constraint = constraint);
    assert_eq!(under(Constraint::SameFunctor), ["same"]);
    assert_eq!(under(Constraint::SameWidth), ["same", "as_wide"]);
    assert_eq!(under(Constraint::Within(1)), ["same", "as_wide", "one_less"]);
    assert_eq!(under(Constraint::Within(9)), ["same", "as_wide", "one_less", "three_less"]);
}

#[test]
fn a_caught_value_may_still_be_held_by_its_thrower() {
    let source = "
        :- hlds 1.
        :- module caught.
        :- import list, univ.
        :- pred first(in N: int, out New: list.list(int)) is cc_multi
            vars Caught: univ.univ, Old, Rest: list.list(int), First: int
        :-
            ( try true then New <= [] else New <= [] catch Caught ->
                Old := cast(Caught),
                ( if Old => [First | Rest] then New <= [N | Rest] else New <= [] )
            ).
    ";
    let program = load(&Inputs::new().text("caught.hlds", source));
    let found = marks(&program.analyze(&Options::default()).report());
    assert!(found[&10].starts_with("missed: Old may be retained"), "{found:?}");
}

#[test]
fn without_unfolding_append_reuses_and_merge_does_not() {
    let reuses = |file: &str, name: &str, unfold| {
        let found = reusing(&Inputs::new().path(file), |options| options.unfold = unfold);
        found.iter().any(|found| found == name)
    };
    assert!(reuses("tests/sites/common.m", "join", 0));
    assert!(!reuses("tests/sites/choice.m", "merge", 0));
    assert!(reuses("tests/sites/choice.m", "merge", 1));
    assert!(reuses("tests/sites/choice.m", "merge", 2));
}

#[test]
fn widening_is_reported_and_spares_the_top_cell() {
    let program = load(&Inputs::new().path("tests/sites/common.m"));
    let join = |widening| {
        let mut options = Options::default();
        options.widening = widening;
        let mut procedures = program.analyze(&options).report().procedures.into_iter();
        procedures.find(|entry| entry.name == "join").unwrap()
    };
    assert!(!join(64).widened);
    assert!(join(0).widened);
    assert_eq!(join(0).direct, join(64).direct);
}

#[test]
fn a_long_clause_keeps_its_reuse_unless_everything_in_it_shares() {
    let entry = |goal: &dyn Fn(usize) -> String, last: &str| {
        let goals: String = (0..150).map(goal).collect();
        let source = format!(
            ":- module long. :- implementation. :- import_module list.
            :- pred p(int::in, list(int)::in, list(list(int))::out) is det.
            p(N, L0, Out) :- {goals} Out = [{last}]."
        );
        load(&Inputs::new().text("long.m", source))
            .analyze(&Options::default())
            .report()
            .procedures
            .remove(0)
    };
    let update =
        |i| format!("( if L{i} = [N | T{i}] then L{0} = [{i} | T{i}] else L{0} = L{i} ),", i + 1);
    let updates = entry(&update, "L150");
    assert_eq!((updates.direct.len(), updates.widened), (150, false));

    let all: Vec<_> = (1..=150).map(|i| format!("L{i}")).collect();
    assert!(entry(&|i| format!("L{} = [N | L{i}],", i + 1), &all.join(", ")).widened);
}
