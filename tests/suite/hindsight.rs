//! `run --hindsight`.

use crate::Scratch;

/// The first swap is proved in place. The second could be, but the analysis cannot know it.
const SWAPS: &str = ":- module swaps.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int.
main(!IO) :-
    io.print_line(\"once\", !IO),
    loop(50000, !IO).
:- pred loop(int::in, io::di, io::uo) is det.
loop(N, !IO) :-
    P = {N, 0}, P = {A, B},
    Q = {B, A}, Q = {C, D},
    R = {D, C},
    ( if N < 0 then io.print_line({Q, R}, !IO) else true ),
    ( if N > 1 then loop(N - 1, !IO) else true ).
";

#[test]
fn the_limit_is_the_same_with_and_without_reuse() {
    let scratch = Scratch::new(&[("swaps.m", SWAPS)]);
    for (flags, reused) in [("--no-reuse", 0), ("", 100_000)] {
        let ran = scratch.ctgc(&format!("run swaps.m --hindsight --stats counts.json {flags}"));
        assert_eq!((ran.status, ran.out.as_str()), (0, "once\n"));
        let counts: serde_json::Value = serde_json::from_str(&scratch.read("counts.json")).unwrap();
        assert_eq!(counts["words_reusable"], 200_000);
        assert_eq!(counts["words_reused"], reused);
        let losses = ran.err.lines().filter_map(|line| line.trim().strip_prefix("100000"));
        let lines: Vec<_> =
            losses.filter_map(|rest| rest.split_once("swaps.m:")).map(|it| it.1).collect();
        assert_eq!(lines, if reused == 0 { &["13", "14"][..] } else { &["14"] });
    }
}
