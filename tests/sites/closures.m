% A closure or an instance that the caller knows is analysed as a direct call.

:- module closures.
:- interface.
:- implementation.
:- import_module common, int, list.

:- typeclass turnable(T) where [
    pred turn(T::in, T::out) is det
].

:- instance turnable(point) where [
    ( turn(P, Q) :-
        flip(P, Q)                      %= indirect?
    )
].

:- pred each(pred(T, T)::in(pred(in, out) is det), T::in, T::out) is det.
each(Step, X, Y) :-
    Step(X, Y).                         %= indirect?

:- pred known_closure(point::in, point::out) is det.
known_closure(P, Q) :-
    each(flip, P, Q).                   %= indirect?

:- pred twice(pred(T, T)::in(pred(in, out) is det), T::in, T::out) is det.
twice(Step, X, Z) :-
    each(Step, X, Y),                   %= indirect?
    each(Step, Y, Z).                   %= indirect?

:- pred passed_on(point::out) is det.
passed_on(Q) :-
    point(1, P),
    twice(flip, P, Q).                  %= indirect

:- pred captured(list(int)::out, list(int)::out) is det.
captured(A, B) :-
    upto(3, List),
    Bumped = (pred(Out::out) is det :-
        bump(List, Out)                 %= indirect?
    ),
    Bumped(A),                          %= missed: List is still used
    Bumped(B).                          %= indirect

:- pred turn_twice(T::in, T::out) is det <= turnable(T).
turn_twice(X, Z) :-
    turn(X, Y),                         %= indirect?
    turn(Y, Z).                         %= indirect?

:- pred known_instance(point::in, point::out) is det.
known_instance(P, Q) :-
    turn_twice(P, Q).                   %= indirect?

:- pred either(int::in, point::in, point::out) is det.
either(N, P, Q) :-
    ( if N = 0 then Step = flip else Step = turn ),
    each(Step, P, Q).

% Each round has a larger closure, so cloning must stop by itself.
:- pred nest(int::in, (func(point) = point)::in, point::out) is det.
nest(N, F, Q) :-
    ( if N = 0 then
        Q = F(p(1, 2))
    else
        nest(N - 1, func(P) = F(F(P)), Q)
    ).
