% Conjuncts joined by & run at the same time, so none overwrites what another reads.

:- module parallel.
:- interface.
:- implementation.
:- import_module common, int, list, require.

:- type two ---> two(list(int), list(int)).

:- pred total(list(int)::in, int::out) is det.
total([], 0).
total([X | Xs], X + Rest) :- total(Xs, Rest).

:- pred read_on_the_left(int::out, list(int)::out) is det.
read_on_the_left(Sum, Result) :-
    upto(3, List),
    ( total(List, Sum)
    & bump(List, Result)                %= missed: another parallel conjunct
    ).

:- pred read_under_another_name(int::in, int::out, list(int)::out) is det.
read_under_another_name(First, Sum, Result) :-
    upto(3, List),
    Longer = [First | List],
    ( total(Longer, Sum)
    & bump(List, Result)                %= missed: share with Longer
    ).

:- pred handed_on_and_still_read(int::out, list(int)::out) is det.
handed_on_and_still_read(Sum, Result) :-
    ( upto(3, List), total(List, Sum)
    & bump(List, Result)                %= missed: another parallel conjunct
    ).

:- pred overwritten_before_a_throw(int::in, int::out) is det.
overwritten_before_a_throw(N, Sum) :-
    upto(3, List),
    ( ( if N = 0 then
            bump(List, Bumped),         %= missed: another parallel conjunct
            total(Bumped, Wrong),
            ( if Wrong = 0 then error("none") else error("some") )
      else
            true
      )
    & total(List, Sum)
    ).

:- pred each_its_own(list(int)::in, list(int)::in, list(int)::out, list(int)::out) is det.
each_its_own(As0, Bs0, As, Bs) :-
    ( bump(As0, As)                     %= indirect?
    & bump(Bs0, Bs)                     %= indirect?
    ).

:- pred one_list_for_both(list(int)::out, list(int)::out) is det.
one_list_for_both(As, Bs) :-
    upto(3, List),
    each_its_own(List, List, As, Bs).   %= missed: passed twice

:- pred made_inside(int::out, list(int)::out) is det.
made_inside(Sum, Result) :-
    ( upto(3, Left), total(Left, Sum)
    & upto(3, Right),
      bump(Right, Result)               %= indirect
    ).

:- pred each_its_own_field(two::in, list(int)::out, list(int)::out) is det.
each_its_own_field(Two, As, Bs) :-
    ( Two = two(As0, _),
      bump(As0, As)                     %= indirect?
    & Two = two(_, Bs0),
      bump(Bs0, Bs)                     %= indirect?
    ).

:- pred bump_halves(tree::in, tree::out) is det.
bump_halves(leaf, leaf).
bump_halves(node(L0, K, R0), Tree) :-
    ( bump_halves(L0, L)                %= indirect?
    & bump_halves(R0, R)                %= indirect?
    ),
    Tree = node(L, K + 1, R).           %= direct?

:- pred after_the_barrier(int::out, int::out, list(int)::out) is det.
after_the_barrier(A, B, Result) :-
    upto(3, List),
    ( total(List, A) & total(List, B) ),
    bump(List, Result).                 %= indirect

:- pred no_token_between_conjuncts(point::in, int::out, point::out) is det.
no_token_between_conjuncts(P, X, Q) :-
    ( P = p(X, _)
    & total([], N), Q = p(N, N)
    ).
