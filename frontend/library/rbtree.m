% Balanced search trees: `map' under another name, so no key occurs twice.

:- module rbtree.
:- interface.

:- import_module assoc_list.
:- import_module list.

:- type rbtree(K, V).

:- func init = rbtree(K, V).
:- pred init(rbtree(K, V)::out) is det.
:- pred is_empty(rbtree(K, V)::in) is semidet.
:- func singleton(K, V) = rbtree(K, V).
:- pred insert(K::in, V::in, rbtree(K, V)::in, rbtree(K, V)::out) is semidet.
:- pred update(K::in, V::in, rbtree(K, V)::in, rbtree(K, V)::out) is semidet.
:- pred transform_value(pred(V, V)::in(pred(in, out) is det), K::in, rbtree(K,
    V)::in, rbtree(K, V)::out) is semidet.
:- func set(rbtree(K, V), K, V) = rbtree(K, V).
:- pred set(K::in, V::in, rbtree(K, V)::in, rbtree(K, V)::out) is det.
:- pred member(rbtree(K, V)::in, K::out, V::out) is nondet.
:- pred search(rbtree(K, V)::in, K::in, V::out) is semidet.
:- func lookup(rbtree(K, V), K) = V.
:- pred lookup(rbtree(K, V)::in, K::in, V::out) is det.
:- pred lower_bound_search(rbtree(K, V)::in, K::in, K::out, V::out) is semidet.
:- pred upper_bound_search(rbtree(K, V)::in, K::in, K::out, V::out) is semidet.
:- func delete(rbtree(K, V), K) = rbtree(K, V).
:- pred delete(K::in, rbtree(K, V)::in, rbtree(K, V)::out) is det.
:- pred remove(K::in, V::out, rbtree(K, V)::in, rbtree(K, V)::out) is semidet.
:- pred remove_smallest(K::out, V::out, rbtree(K, V)::in, rbtree(K, V)::out)
    is semidet.
:- pred remove_largest(K::out, V::out, rbtree(K, V)::in, rbtree(K, V)::out)
    is semidet.
:- func keys(rbtree(K, V)) = list(K).
:- pred keys(rbtree(K, V)::in, list(K)::out) is det.
:- func values(rbtree(K, V)) = list(V).
:- pred values(rbtree(K, V)::in, list(V)::out) is det.
:- func count(rbtree(K, V)) = int.
:- pred count(rbtree(K, V)::in, int::out) is det.
:- func assoc_list_to_rbtree(assoc_list(K, V)) = rbtree(K, V).
:- pred assoc_list_to_rbtree(assoc_list(K, V)::in, rbtree(K, V)::out) is det.
:- func from_assoc_list(assoc_list(K, V)) = rbtree(K, V).
:- func rbtree_to_assoc_list(rbtree(K, V)) = assoc_list(K, V).
:- pred rbtree_to_assoc_list(rbtree(K, V)::in, assoc_list(K, V)::out) is det.
:- func to_assoc_list(rbtree(K, V)) = assoc_list(K, V).
:- func foldl(func(K, V, A) = A, rbtree(K, V), A) = A.
:- pred foldl(pred(K, V, A, A), rbtree(K, V), A, A).
:- mode foldl(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, in, in, out) is cc_multi), in, in, out) is cc_multi.
:- mode foldl(in(pred(in, in, di, uo) is cc_multi), in, di, uo) is cc_multi.
:- pred foldl2(pred(K, V, A, A, B, B), rbtree(K, V), A, A, B, B).
:- mode foldl2(in(pred(in, in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- pred foldl3(pred(K, V, A, A, B, B, C, C), rbtree(K, V), A, A, B, B, C, C).
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, di, uo) is det), in, in, out,
    in, out, di, uo) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- pred foldl_values(pred(V, A, A), rbtree(K, V), A, A).
:- mode foldl_values(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl_values(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl_values(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- func foldr(func(K, V, A) = A, rbtree(K, V), A) = A.
:- pred foldr(pred(K, V, A, A), rbtree(K, V), A, A).
:- mode foldr(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldr(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldr(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- func map_values(func(K, V) = W, rbtree(K, V)) = rbtree(K, W).
:- pred map_values(pred(K, V, W), rbtree(K, V), rbtree(K, W)).
:- mode map_values(in(pred(in, in, out) is det), in, out) is det.
:- mode map_values(in(pred(in, in, out) is semidet), in, out) is semidet.

:- implementation.

:- import_module map.

:- type rbtree(K, V) == map(K, V).

rbtree_to_assoc_list(Tree, map.to_assoc_list(Tree)).
assoc_list_to_rbtree(Pairs, map.from_assoc_list(Pairs)).

remove_largest(Key, Value, !Tree) :-
    map.max_key(!.Tree, Key),
    map.det_remove(Key, Value, !Tree).

init = map.init.

init(Tree) :-
    map.init(Tree).

is_empty(Tree) :-
    map.is_empty(Tree).

singleton(Key, Value) = map.singleton(Key, Value).

insert(Key, Value, Tree1, Tree2) :-
    map.insert(Key, Value, Tree1, Tree2).

update(Key, Value, Tree1, Tree2) :-
    map.update(Key, Value, Tree1, Tree2).

transform_value(P, Key, Tree1, Tree2) :-
    map.transform_value(P, Key, Tree1, Tree2).

set(Tree, Key, Value) = map.set(Tree, Key, Value).

set(Key, Value, Tree1, Tree2) :-
    map.set(Key, Value, Tree1, Tree2).

member(Tree, Key, Value) :-
    map.member(Tree, Key, Value).

search(Tree, Key, Value) :-
    map.search(Tree, Key, Value).

lookup(Tree, Key) = map.lookup(Tree, Key).

lookup(Tree, Key, Value) :-
    map.lookup(Tree, Key, Value).

lower_bound_search(Tree, Key1, Key2, Value) :-
    map.lower_bound_search(Tree, Key1, Key2, Value).

upper_bound_search(Tree, Key1, Key2, Value) :-
    map.upper_bound_search(Tree, Key1, Key2, Value).

delete(Tree, Key) = map.delete(Tree, Key).

delete(Key, Tree1, Tree2) :-
    map.delete(Key, Tree1, Tree2).

remove(Key, Value, Tree1, Tree2) :-
    map.remove(Key, Value, Tree1, Tree2).

remove_smallest(Key, Value, Tree1, Tree2) :-
    map.remove_smallest(Key, Value, Tree1, Tree2).

keys(Tree) = map.keys(Tree).

keys(Tree, List) :-
    map.keys(Tree, List).

values(Tree) = map.values(Tree).

values(Tree, List) :-
    map.values(Tree, List).

count(Tree) = map.count(Tree).

count(Tree, N) :-
    map.count(Tree, N).

assoc_list_to_rbtree(Pairs) = Result :-
    rbtree.assoc_list_to_rbtree(Pairs, Result).

from_assoc_list(Pairs) = map.from_assoc_list(Pairs).

rbtree_to_assoc_list(Tree) = Result :-
    rbtree.rbtree_to_assoc_list(Tree, Result).

to_assoc_list(Tree) = map.to_assoc_list(Tree).
foldl(F, Tree, A) = map.foldl(F, Tree, A).

foldl(P, Tree, A1, A2) :-
    map.foldl(P, Tree, A1, A2).

foldl2(P, Tree, A1, A2, B1, B2) :-
    map.foldl2(P, Tree, A1, A2, B1, B2).

foldl3(P, Tree, A1, A2, B1, B2, C1, C2) :-
    map.foldl3(P, Tree, A1, A2, B1, B2, C1, C2).

foldl_values(P, Tree, A1, A2) :-
    map.foldl_values(P, Tree, A1, A2).

foldr(F, Tree, A) = map.foldr(F, Tree, A).

foldr(P, Tree, A1, A2) :-
    map.foldr(P, Tree, A1, A2).

map_values(F, Tree) = map.map_values(F, Tree).

map_values(P, Tree1, Tree2) :-
    map.map_values(P, Tree1, Tree2).
