% The cell of Old is dead at the end of a branch, and then serves as a term that is built again. No later
% construction may have the cell.

:- module same_term_after_branch.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int.

main(!IO) :-
    split(1, {1, 2}, Kept, Same, New),
    io.write_line({Kept, Same, New}, !IO).

:- pred split(int::in, {int, int}::in, {int, int}::out, {int, int}::out, {int, int}::out) is det.

split(N, {X, Y}, Kept, Same, New) :-
    Old = {X + 1, Y},
    Old = {A, B},
    ( if N > 0 then Kept = {0, 0} else Kept = Old ),
    Same = {A, B},
    New = {N, A + B}.
