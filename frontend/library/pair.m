% Pairs, written `Key - Value'.

:- module pair.
:- interface.

:- type pair(T1, T2)
    --->    (T1 - T2).
:- type pair(T) == pair(T, T).

:- inst pair(I1, I2) for pair/2 ---> (I1 - I2).
:- inst pair(I) == pair(I, I).

:- func pair(T1, T2) = pair(T1, T2).
:- func fst(pair(T1, T2)) = T1.
:- pred fst(pair(T1, T2)::in, T1::out) is det.
:- func snd(pair(T1, T2)) = T2.
:- pred snd(pair(T1, T2)::in, T2::out) is det.

:- implementation.

pair(X, Y) = X - Y.

fst(A) = Result :-
    pair.fst(A, Result).

fst(X - _, X).

snd(A) = Result :-
    pair.snd(A, Result).

snd(_ - Y, Y).
