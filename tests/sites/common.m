% What the other modules here build and overwrite.

:- module common.
:- interface.
:- import_module list.

:- type point ---> p(int, int).
:- type tree ---> leaf ; node(tree, int, tree).

:- pred point(int::in, point::out) is det.
:- pred upto(int::in, list(int)::out) is det.
:- pred pick(int::out) is multi.
:- pred flip(point::in, point::out) is det.
:- pred flip_all(list(point)::in, list(point)::out) is det.
:- pred bump(list(int)::in, list(int)::out) is det.
:- pred bump_tree(tree::in, tree::out) is det.
:- pred join(list(T)::in, list(T)::in, list(T)::out) is det.

:- implementation.
:- import_module int.

point(N, p(N, N)).

upto(N, List) :-
    ( if N = 0 then List = [] else upto(N - 1, Rest), List = [N | Rest] ).

pick(1).
pick(2).

flip(P, Q) :-
    P = p(X, Y),
    Q = p(Y, X).                        %= direct?

flip_all([], []).
flip_all([P | Ps], List) :-
    flip(P, Q),                         %= indirect?
    flip_all(Ps, Qs),                   %= indirect?
    List = [Q | Qs].                    %= direct?

bump([], []).
bump([X | Xs], List) :-
    bump(Xs, Ys),                       %= indirect?
    List = [X + 1 | Ys].                %= direct?

bump_tree(leaf, leaf).
bump_tree(node(L0, K, R0), Tree) :-
    bump_tree(L0, L),                   %= indirect?
    bump_tree(R0, R),                   %= indirect?
    Tree = node(L, K + 1, R).           %= direct?

join([], Ys, Ys).
join([X | Xs], Ys, List) :-
    join(Xs, Ys, Zs),                   %= indirect?
    List = [X | Zs].                    %= direct?
