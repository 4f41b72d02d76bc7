% Each solution builds the old term again and overwrites the result, so the result cannot be the old term.

:- module same_term_on_retry.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, solutions.

main(!IO) :-
    solutions(shifted(1), All),
    io.write_line(All, !IO).

:- pred shifted(int::in, {int, int}::out) is multi.

shifted(N, New) :-
    Old = {N, N + 1},
    Old = {A, B},
    ( Shift = 10 ; Shift = 20 ),
    Same = {A, B},
    Same = {C, D},
    New = {C + Shift, D}.
