% A variable keeps live only the cells that will be read through it.

:- module partial_use.
:- interface.
:- implementation.
:- import_module common, int, list.

:- type both ---> both(left :: list(int), right :: list(int)).

:- pred count(list(T)::in, int::out) is det.
count([], 0).
count([_ | Xs], N + 1) :-
    count(Xs, N).

:- pred sum(list(point)::in, int::out) is det.
sum([], 0).
sum([p(X, _) | Ps], N + X) :-
    sum(Ps, N).

:- pred spine_is_read(list(point)::in, list(point)::out, int::out) is det.
spine_is_read(Ps, Qs, N) :-
    flip_all(Ps, Qs),                   %= indirect? missed: Ps is still used
    count(Ps, N).

:- pred elements_are_read(list(point)::in, list(point)::out, int::out) is det.
elements_are_read(Ps, Qs, N) :-
    flip_all(Ps, Qs),                   %= missed: Ps is still used
    sum(Ps, N).

:- pred other_field_is_read(both::in, both::out) is det.
other_field_is_read(!Both) :-
    bump(!.Both ^ left, Left),          %= indirect?
    !Both ^ left := Left.               %= direct?

:- pred same_field_is_read(both::in, both::out) is det.
same_field_is_read(!Both) :-
    bump(!.Both ^ left, Right),         %= missed: may share with !Both
    !Both ^ right := Right.             %= direct?

:- pred fields_share(both::out) is det.
fields_share(Both) :-
    upto(3, List),
    other_field_is_read(both(List, List), Both).    %= indirect missed: in two ways

:- pred ignore(T::in, int::out) is det.
ignore(_, 0).

:- pred never_read(point::in, point::out, int::out) is det.
never_read(P, Q, N) :-
    flip(P, Q),                         %= indirect?
    ignore(P, N).

:- pred first(list(T)::in, T::out) is semidet.
first([X | _], X).

:- pred element_is_returned(list(point)::in, list(point)::out, point::out) is semidet.
element_is_returned(Ps, Qs, P) :-
    flip_all(Ps, Qs),                   %= indirect? missed: Ps is still used
    first(Ps, P).
