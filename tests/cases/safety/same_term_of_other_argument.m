% Both arguments are one term. One branch overwrites the term as the first argument, so the second argument
% cannot serve afterwards as a term that is built again.

:- module same_term_of_other_argument.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int.

main(!IO) :-
    Pair = pair(1),
    split(1, Pair, Pair, Kept, Same),
    io.write_line({Kept, Same}, !IO).

:- func pair(int) = {int, int}.

pair(N) = {N, N + 1}.

:- pred split(int::in, {int, int}::in, {int, int}::in, {int, int}::out, {int, int}::out) is det.

split(N, First, Second, Kept, Same) :-
    Second = {C, D},
    First = {A, B},
    ( if N > 0 then Kept = {A, B + 7} else Kept = Second ),
    Same = {C, D}.
