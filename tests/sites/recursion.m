% Conditions within a component grow together.

:- module recursion.
:- interface.
:- implementation.
:- import_module common, int, list.

:- pred evens(list(int)::in, list(int)::out) is det.
evens([], []).
evens([X | Xs], List) :-
    odds(Xs, Ys),                       %= indirect?
    List = [X | Ys].                    %= direct?

:- pred odds(list(int)::in, list(int)::out) is det.
odds([], []).
odds([_ | Xs], Ys) :-
    evens(Xs, Ys).                      %= indirect?

:- pred tails(list(int)::in, list(list(int))::out) is det.
tails([], []).
tails([_ | Xs], List) :-
    tails(Xs, Rest),                    %= missed: Xs is still used
    List = [Xs | Rest].                 %= direct?

% The last recursive call meets the condition on A, but not the one on B that appears later.
:- pred swap_turns(int::in, point::in, point::in, list(point)::out) is det.
swap_turns(N, A, B, List) :-
    ( if N = 0 then
        flip(A, Q),                     %= indirect?
        List = [Q]
    else if N = 1 then
        swap_turns(0, B, A, List)       %= indirect?
    else
        swap_turns(1, A, B, Rest),      %= indirect? missed: B is still used
        List = [B | Rest]
    ).

:- type grow(T) ---> item(T) ; more(grow(list(T))).

:- pred deepen(grow(T)::in, grow(T)::out) is det.
deepen(item(X), Grown) :-
    Grown = more(item([X])).            %= direct? missed: may already be taken
deepen(more(Inner0), Grown) :-
    deepen(Inner0, Inner),              %= indirect?
    Grown = more(Inner).                %= direct?
