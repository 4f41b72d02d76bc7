//! Results stay safe where a bound on the analysis's work is reached.

use crate::Scratch;

/// More arguments than a fixpoint has rounds to follow round.
const WIDTH: usize = 40;

/// A program in which `rotate` moves its last point to the front, and then runs `finish`.
fn rotation(finish: &str, main: &str) -> String {
    let names: Vec<_> = (0..WIDTH).map(|at| format!("A{at}")).collect();
    let (all, rest) = (names.join(", "), names[1..].join(", "));
    let points: String = (0..WIDTH).map(|at| format!("A{at} = p({at} + 0, 0), ")).collect();
    let (types, last) = ("point::in, ".repeat(WIDTH), WIDTH - 1);
    let main = main.replace("CALL", &format!("rotate({last}, {all}, Out)"));
    format!(
        ":- module m. :- interface. :- import_module io.
        :- pred main(io::di, io::uo) is det.
        :- implementation. :- import_module int.
        :- type point ---> p(int, int).
        :- func flip(point) = point.
        flip(p(X, Y)) = p(Y, X).
        :- pred rotate(int::in, {types}point::out) is det.
        rotate(N, {all}, Out) :- ( if N = 0 then {finish} else rotate(N - 1, {rest}, A0, Out) ).
        main(!IO) :- {points}Last = A{last}, {main}, io.write_line({{Flipped, Kept}}, !IO)."
    )
}

#[test]
fn a_fixpoint_that_gives_up_assumes_the_worst() {
    for (finish, main) in [
        // The output is the last input.
        ("Out = A0", "CALL, Flipped = flip(Out), Kept = Last"),
        // The last input is overwritten.
        ("Out = flip(A0)", "CALL, Flipped = Out, Kept = Last"),
        // The last input is read.
        ("A0 = p(X, Y), Out = p(X, Y)", "Flipped = flip(Last), CALL, Kept = Out"),
    ] {
        let scratch = Scratch::new(&[("m.m", &rotation(finish, main))]);
        assert_eq!(scratch.output("run m.m"), "{p(0, 39), p(39, 0)}\n", "{finish}");
        let report = scratch.json("analyze m.m");
        let procedures = report["procedures"].as_array().unwrap();
        let rotate = procedures.iter().find(|it| it["name"] == "rotate").unwrap();
        assert_eq!(rotate["widened"], true, "{finish}");
    }
}
