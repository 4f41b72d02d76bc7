:- module client.
:- interface.
:- implementation.
:- import_module newer.

:- pred turn(point::in, point::out) is det.
turn(point(X, Y), point(Y, X)).

:- pred together(int::in, point::out, point::out) is det.
together(N, A, B) :- both(turn, point(N, 0), A, B).

:- pred in_turn(int::in, point::out, point::out) is det.
in_turn(N, A, B) :- each(turn, point(N, 0), A, B).
