//! Casts, and the other ways for one cell to be seen at two types.

use ctgc::{Inputs, Options};

use crate::{Scratch, load};

/// Whether `p` in this HLDS builds a term in a dead cell, or lets a callee do so.
fn reuses(declarations: &str, vars: &str, goals: &str) -> bool {
    let source = format!(
        ":- hlds 1.
        :- module casts.
        :- type p ---> p(int, int).
        :- type w ---> w(p).
        :- pred flip(in P: p, out Q: p) is det vars X, Y: int :- P => p(X, Y), Q <= p(Y, X).
        {declarations}
        :- pred p(in N: int, out Flipped: p, out Kept: p) is det vars M: int, P, Q: p, {vars}
        :- M := N, P <= p(N, M), {goals}."
    );
    let program = load(&Inputs::new().text("casts.hlds", source));
    let report = program.analyze(&Options::default()).report();
    let p = report.procedures.iter().find(|procedure| procedure.name == "p").unwrap();
    !(p.direct.is_empty() && p.indirect.is_empty())
}

const P_IS_KEPT: &str = "flip(Q, Flipped), Kept := P";
const P_IS_DEAD: &str = "flip(Q, Flipped), Kept <= p(N, M)";

#[test]
fn a_wrapper_is_the_cell_that_it_wraps() {
    for cast in ["W <= w(P), Q := cast(W)", "W := cast(P), W => w(Q)"] {
        assert!(!reuses("", "W: w", &format!("{cast}, {P_IS_KEPT}")), "{cast}");
        assert!(reuses("", "W: w", &format!("{cast}, {P_IS_DEAD}")), "{cast}");
    }
}

#[test]
fn a_callee_that_unwraps_by_a_cast_asks_for_the_content() {
    let callee =
        ":- pred flip_inside(in W: w, out Q: p) is det vars P: p :- P := cast(W), flip(P, Q).";
    let goals = |end| format!("W <= w(P), flip_inside(W, Flipped), {end}");
    assert!(!reuses(callee, "W: w", &goals("Kept := P")));
    assert!(reuses(callee, "W: w", &goals("Kept <= p(N, M)")));
}

#[test]
fn types_with_one_layout_share_their_cells() {
    let twin = ":- type twin ---> twin(int, int).";
    let casts = "T := cast(P), Q := cast(T)";
    assert!(!reuses(twin, "T: twin", &format!("{casts}, {P_IS_KEPT}")));
    assert!(reuses(twin, "T: twin", &format!("{casts}, {P_IS_DEAD}")));
}

#[test]
fn a_term_that_may_become_a_number_escapes() {
    let convert = ":- pred convert(in A: T, out B: U) is det :- B := cast(A).
        :- pred anywhere(in A: T, out B: U) is det foreign sharing(A^within ~ B^within).
        :- type holder ---> holder(p, int).
        :- type some ---> some(T).";
    for (vars, to_number) in [
        ("H: int", "H := cast(P)"),
        ("H: int", "convert(P, H)"),
        ("H: int", "anywhere(P, H)"),
        ("H, I: int, Both: holder", "Both <= holder(P, N), Q := cast(Both), Q => p(H, I)"),
        ("H: int, S: some, X: T", "S <= some(P), S => some(X), H := cast(X)"),
    ] {
        let goals = format!("{to_number}, flip(P, Flipped), Kept := cast(H)");
        let is_reused = reuses(convert, vars, &goals);
        assert!(!is_reused, "{to_number}");
    }
}

#[test]
fn a_cast_to_a_type_with_its_own_equality_escapes() {
    let tag = ":- type tag ---> tag(p) equality pred same/2.
        :- pred same(in A: tag, in B: tag) is semidet foreign.";
    let goals = "T := cast(P), flip(P, Flipped), Kept <= p(N, M)";
    assert!(!reuses(tag, "T: tag", goals));
}

#[test]
fn only_the_librarys_own_unsafe_casts_are_trusted() {
    let scratch = Scratch::new(&[
        (
            "library/private_builtin.m",
            ":- module private_builtin. :- interface.
            :- pred unsafe_type_cast(T1::in, T2::out) is det.
            :- pred typed_unify(T1::in, T2::out) is det.
            :- implementation.
            typed_unify(X, Y) :- unsafe_type_cast(X, Y).",
        ),
        (
            "user.m",
            ":- module user. :- implementation. :- import_module private_builtin.
            :- type p ---> p(int, int).
            :- pred unchecked(int::in, int::out, p::out) is det.
            unchecked(N, H, Q) :- P = p(N, 1), unsafe_type_cast(P, H), P = p(X, Y), Q = p(Y, X).
            :- pred checked(int::in, int::out, p::out) is det.
            checked(N, H, Q) :- P = p(N, 1), typed_unify(P, H), P = p(X, Y), Q = p(Y, X).",
        ),
    ]);
    let report = scratch.json("analyze user.m --stdlib library");
    let direct = |index: usize| report["procedures"][index]["direct"].as_array().unwrap().len();
    assert_eq!((direct(0), direct(1)), (0, 1));
}

/// The summary of `shelf` says that the result is some `p` in the shelf. The importer lacks the
/// definition of `drawer`, so it cannot see that a drawer holds one.
#[test]
fn a_type_step_in_a_summary_reaches_behind_a_type_without_a_definition() {
    let scratch = Scratch::new(&[
        (
            "lower.hlds",
            ":- hlds 1.
            :- module drawer.
            :- import shelf.
            :- type drawer ---> drawer(shelf.p, int).
            :- module shelf.
            :- import drawer.
            :- type p ---> p(int, int).
            :- type shelf ---> shelf(p, drawer.drawer, int).
            :- pred any(in S: shelf, out P: p) is det exported foreign sharing(S^within(p) ~ P).
            :- pred stow(in P: p, out D: drawer.drawer) is det exported
                vars N: int :- N <= 0, D <= drawer(P, N).",
        ),
        (
            "user.hlds",
            ":- hlds 1.
            :- module user.
            :- import shelf.
            :- pred p(in N: int, out Flipped: shelf.p, out Kept: shelf.p) is det
                vars M, X, Y: int, Top, Found: shelf.p, D: drawer.drawer, S: shelf.shelf
            :- M := N, Kept <= p(N, M), Top <= p(N, M), shelf.stow(Kept, D), S <= shelf(Top, D, N),
                shelf.any(S, Found), Found => p(X, Y), Flipped <= p(Y, X).",
        ),
    ]);
    scratch.output("summarize lower.hlds --out summaries");
    std::fs::remove_file(scratch.path("lower.hlds")).unwrap();
    std::fs::remove_file(scratch.path("summaries/drawer.summary.json")).unwrap();
    let ran = scratch.ctgc("analyze user.hlds --summaries summaries --format json");
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let p = &report["procedures"][0];
    assert_eq!(p["status"], "analysed", "{}", ran.err);
    assert_eq!(p["direct"], serde_json::json!([]));
    assert!(p["missed"][0]["reason"].as_str().unwrap().contains("Kept"), "{p}");
}
