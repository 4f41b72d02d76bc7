//! Which versions are made, and what the cell cache is given.

use ctgc::hlds::{GoalKind, Module, text};
use ctgc::{Inputs, Options};

use crate::{Scratch, load};

const THREE: &str = "
    :- module three.
    :- interface.
    :- type point ---> p(int, int).
    :- pred flip3(point::in, point::in, point::in, {point, point, point}::out) is det.
    :- implementation.
    flip3(p(A, B), p(C, D), p(E, F), {p(B, A), p(D, C), p(F, E)}).
";

/// Each caller keeps another of the three arguments, and the last two keep the same one.
const CALLERS: &str = "
    :- module callers.
    :- interface.
    :- import_module three.
    :- pred keep(int::in, point::out, {point, point, point}::out) is det.
    :- implementation.
    keep(N, Kept, Flipped) :-
        A = p(N, 1), B = p(N, 2), C = p(N, 3),
        ( if N = 1 then flip3(A, B, C, Flipped), Kept = A
        else if N = 2 then flip3(A, B, C, Flipped), Kept = B
        else if N = 3 then flip3(A, B, C, Flipped), Kept = C
        else flip3(A, B, C, Flipped), Kept = C
        ).
";

fn annotated(inputs: &Inputs, set: impl FnOnce(&mut Options)) -> Vec<Module> {
    let mut options = Options::default();
    set(&mut options);
    load(inputs).analyze(&options).annotated()
}

fn versions_called(module: &Module) -> Vec<u32> {
    let goals = module.procs[0].code().unwrap().goal.walk();
    let versions = goals.filter_map(|goal| match goal.kind {
        GoalKind::Call { version, .. } => Some(version.0),
        _ => None,
    });
    versions.collect()
}

#[test]
fn each_call_pattern_gets_a_version_up_to_the_bound() {
    let inputs = Inputs::new().text("callers.m", CALLERS).text("three.m", THREE);
    for (most, called, conditions) in [
        (8, [2, 3, 4, 4], &[0, 3, 2, 2, 2][..]),
        (3, [2, 0, 0, 0], &[0, 3, 2]),
        (2, [0; 4], &[0, 3]),
        (1, [0; 4], &[0]),
    ] {
        let modules = annotated(&inputs, |options| options.max_versions = most);
        assert_eq!(versions_called(&modules[0]), called, "at most {most}");
        let asked: Vec<_> = modules[1].procs.iter().map(|proc| proc.conditions.len()).collect();
        assert_eq!(asked, conditions, "at most {most}");
    }
}

#[test]
fn a_summary_offers_only_the_versions_that_were_made() {
    let scratch = Scratch::new(&[("lib/three.m", THREE), ("app/callers.m", CALLERS)]);
    let called = || {
        let written = scratch.output("annotate app/callers.m --summaries out");
        versions_called(&text::read("callers.hlds".into(), &written).unwrap().modules[0])
    };
    scratch.output("summarize lib --out out");
    assert_eq!(called(), [0; 4]);
    scratch.output("summarize lib app --out out");
    assert_eq!(called(), [2, 3, 4, 4]);
}

#[test]
fn a_private_version_that_nothing_calls_is_dropped_but_still_reported() {
    let source = "
        :- module private.
        :- interface.
        :- type point ---> p(int, int).
        :- pred both(point::in, point::out, point::out) is det.
        :- implementation.
        both(P, P, Q) :- flip(P, Q).
        :- pred flip(point::in, point::out) is det.
        flip(p(X, Y), p(Y, X)).
    ";
    let program = load(&Inputs::new().text("private.m", source));
    let analysis = program.analyze(&Options::default());
    assert_eq!(analysis.annotated()[0].procs.len(), 2);
    let flip = &analysis.report().procedures[1];
    assert_eq!((flip.versions, flip.direct.len()), (1, 1));
    assert_eq!(flip.modes, ["di", "uo"]);
}

#[test]
fn a_cell_is_released_once_no_construction_can_take_it() {
    let source = "
        :- module release.
        :- interface.
        :- type t ---> nil ; one(t) ; two(t, t).
        :- pred shrink(t::in, t::out) is det.
        :- implementation.
        shrink(nil, nil).
        shrink(one(T), one(T)).
        shrink(two(Left, Right), Shrunk) :-
            ( if Left = nil then
                Shrunk = two(Right, nil)
            else
                shrink(Right, Shrunk)
            ).
    ";
    let program = load(&Inputs::new().text("release.m", source));
    let freed = |cell_cache| {
        let mut options = Options::default();
        options.cell_cache = cell_cache;
        let entry = program.analyze(&options).report().procedures.remove(0);
        assert_eq!(entry.direct.len(), 2);
        entry.freed.into_iter().map(|cell| (cell.line, cell.conditional)).collect::<Vec<_>>()
    };
    assert_eq!(freed(true), [(13, true)]);
    assert_eq!(freed(false), []);
}

#[test]
fn an_unknown_entry_is_an_error() {
    let ran = Scratch::new(&[("three.m", THREE)]).ctgc("analyze three.m --entry flip3/3");
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("`flip3/3`"), "{}", ran.err);
}
