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
    // With tokens across calls, the cell of R would serve for the next P.
    for (flags, reused) in [("--no-reuse", 0), ("--constraint same-functor", 100_000)] {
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

/// Each pair dies in `weigh`, and the next is built in `loop`.
const ACROSS_CALLS: &str = ":- module across.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int.
main(!IO) :- io.write_int(loop(1000, 0), !IO).
:- func loop(int, int) = int.
loop(N, Sum) = ( if N = 0 then Sum else loop(N - 1, Sum + weigh({N, N})) ).
:- func weigh({int, int}) = int.
weigh({A, B}) = A + B.
";

#[test]
fn the_second_limit_sees_cells_that_die_in_another_procedure() {
    let scratch = Scratch::new(&[("across.m", ACROSS_CALLS)]);
    for flags in ["--no-reuse", ""] {
        let ran = scratch.ctgc(&format!("run across.m --hindsight --stats counts.json {flags}"));
        assert!(ran.err.contains("0 within procedures, and 1998 in the whole run"), "{}", ran.err);
        let counts: serde_json::Value = serde_json::from_str(&scratch.read("counts.json")).unwrap();
        assert_eq!(counts["words_reusable_in_whole_run"], 1998);
    }
}
