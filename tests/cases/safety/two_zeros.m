% The two zeros of a float match each other, so a term with one is not the term with the other.

:- module two_zeros.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module float.

main(!IO) :-
    io.write_line(positive({-0.0, 1}), !IO).

:- func positive({float, int}) = {float, int}.

positive(Pair) = ( if Pair = {0.0, N} then {0.0, N} else Pair ).
