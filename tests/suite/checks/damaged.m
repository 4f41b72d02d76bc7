:- module seed.
:- interface.
:- type state ---> state.
:- type pair ---> pair(left :: int, right :: int).
:- pred swap(pair::in, pair::out) is det.
:- pred main(state::in, state::out) is det.
:- implementation.
:- type chain(T) ---> end ; link(T, chain(T)).
:- typeclass turns(T) where [func turn(T) = T].
:- instance turns(pair) where [(turn(Old) = New :- swap(Old, New))].

swap(pair(A, B), pair(B, A)).

:- pred map((func(T) = T)::in, chain(T)::in, chain(T)::out) is det.
map(_, end, end).
map(F, link(X, Xs), link(F(X), Ys)) :-
    map(F, Xs, Ys).

main(!S) :-
    N = 1, P = pair(N, 2) ^ left := N,
    swap(P, Q),
    M = P ^ right,
    ( if
        swap(Q, U),
        M = 2
    then
        R = U
    else
        R = Q
    ),
    map(func(X) = turn(X), link(R, end), _).
