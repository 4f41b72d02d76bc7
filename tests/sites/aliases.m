% A cell is live while anything in use may hold it.

:- module aliases.
:- interface.
:- implementation.
:- import_module common, int, list.

:- type wrapper ---> wrapper(point).
:- type hidden ---> some [T] hidden(T).

:- pred fresh(point::out) is det.
fresh(Q) :-
    point(1, P),
    flip(P, Q).                         %= indirect

:- pred used_later(point::out, point::out) is det.
used_later(P, Q) :-
    point(1, P),
    flip(P, Q).                         %= missed: P is an output

:- pred in_a_wrapper(wrapper::out, point::out) is det.
in_a_wrapper(W, Q) :-
    point(1, P),
    W = wrapper(P),
    flip(P, Q).                         %= missed: P may share with W

:- pred in_an_existential(hidden::out, list(point)::out) is det.
in_an_existential(H, Qs) :-
    point(1, P),
    Ps = [P],
    H = 'new hidden'({P, 1}),
    flip_all(Ps, Qs).                   %= indirect missed: Ps may share with H

:- pred in_a_closure((func(int) = point)::out, point::out) is det.
in_a_closure(F, Q) :-
    point(1, P),
    F = (func(_) = P),
    flip(P, Q).                         %= missed: P may share with F

:- pred same_list_twice(list(int)::out) is det.
same_list_twice(Joined) :-
    upto(3, List),
    join(List, List, Joined).           %= missed: List

:- pred shared_subtree(int::in, tree::out) is det.
shared_subtree(N, Bumped) :-
    Child = node(leaf, N, leaf),
    Tree = node(Child, N, Child),
    bump_tree(Tree, Bumped).            %= indirect missed: one cell of Tree in two ways

:- pred separate_subtrees(int::in, tree::out) is det.
separate_subtrees(N, Bumped) :-
    Tree = node(node(leaf, N, leaf), N, node(leaf, N, leaf)),
    bump_tree(Tree, Bumped).            %= indirect

:- pred twice(T::in, list(T)::out) is det.
twice(X, [X, X]).

:- pred repeated_element(list(point)::out) is det.
repeated_element(Qs) :-
    point(1, P),
    twice(P, Ps),
    flip_all(Ps, Qs).                   %= indirect missed: one cell of Ps in two ways

:- pred only_elements_are_kept(point::out, list(point)::out) is det.
only_elements_are_kept(P, Joined) :-
    point(1, P),
    twice(P, Ps),
    join(Ps, [], Joined).               %= indirect

:- pred either(int::in, point::in, point::in, point::out, point::out) is det.
either(N, A, B, Kept, Q) :-
    ( if N = 0 then C = A else C = B ),
    C = p(X, _),
    point(X, Kept),
    flip(A, Q).                         %= indirect?

% The result may be all of A, or have A's first element before B. If A is B, the first cannot make
% it share with itself, but the second does.
:- pred whole_or_head(int::in, list(T)::in, list(T)::in, list(T)::out) is det.
whole_or_head(N, A, B, List) :-
    ( if N = 0, A = [X | _] then
        List = [X | B]                  %= direct?
    else
        List = A
    ).

:- pred head_repeated(int::in, list(point)::out) is det.
head_repeated(N, Qs) :-
    One = [p(N, N)],
    whole_or_head(N, One, One, Ps),     %= missed: is passed twice
    flip_all(Ps, Qs).                   %= indirect missed: one cell of Ps in two ways
