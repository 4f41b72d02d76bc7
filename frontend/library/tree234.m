% Balanced search trees: `map' under another name.

:- module tree234.
:- interface.

:- import_module assoc_list.
:- import_module list.
:- import_module maybe.

:- type tree234(K, V).

:- func init = tree234(K, V).
:- pred init(tree234(K, V)::out) is det.
:- func singleton(K, V) = tree234(K, V).
:- pred is_empty(tree234(K, V)::in) is semidet.
:- pred is_non_empty(tree234(K, V)::in) is semidet.
:- pred equal(tree234(K, V)::in, tree234(K, V)::in) is semidet.
:- pred member(tree234(K, V)::in, K::out, V::out) is nondet.
:- pred search(tree234(K, V)::in, K::in, V::out) is semidet.
:- func lookup(tree234(K, V), K) = V.
:- pred lookup(tree234(K, V)::in, K::in, V::out) is det.
:- pred lower_bound_search(tree234(K, V)::in, K::in, K::out, V::out)
    is semidet.
:- pred upper_bound_search(tree234(K, V)::in, K::in, K::out, V::out)
    is semidet.
:- func max_key(tree234(K, V)) = K is semidet.
:- pred max_key(tree234(K, V)::in, K::out) is semidet.
:- func min_key(tree234(K, V)) = K is semidet.
:- pred min_key(tree234(K, V)::in, K::out) is semidet.
:- pred insert(K::in, V::in, tree234(K, V)::in, tree234(K, V)::out) is semidet.
:- pred search_insert(K::in, V::in, maybe(V)::out, tree234(K, V)::in,
    tree234(K, V)::out) is det.
:- pred update(K::in, V::in, tree234(K, V)::in, tree234(K, V)::out) is semidet.
:- func set(tree234(K, V), K, V) = tree234(K, V).
:- pred set(K::in, V::in, tree234(K, V)::in, tree234(K, V)::out) is det.
:- pred transform_value(pred(V, V)::in(pred(in, out) is det), K::in, tree234(K,
    V)::in, tree234(K, V)::out) is semidet.
:- func delete(tree234(K, V), K) = tree234(K, V).
:- pred delete(K::in, tree234(K, V)::in, tree234(K, V)::out) is det.
:- pred remove(K::in, V::out, tree234(K, V)::in, tree234(K, V)::out)
    is semidet.
:- pred remove_smallest(K::out, V::out, tree234(K, V)::in, tree234(K, V)::out)
    is semidet.
:- func keys(tree234(K, V)) = list(K).
:- pred keys(tree234(K, V)::in, list(K)::out) is det.
:- func values(tree234(K, V)) = list(V).
:- pred values(tree234(K, V)::in, list(V)::out) is det.
:- pred keys_and_values(tree234(K, V)::in, list(K)::out, list(V)::out) is det.
:- func count(tree234(K, V)) = int.
:- pred count(tree234(K, V)::in, int::out) is det.
:- func tree234_to_assoc_list(tree234(K, V)) = assoc_list(K, V).
:- pred tree234_to_assoc_list(tree234(K, V)::in, assoc_list(K, V)::out) is det.
:- func assoc_list_to_tree234(assoc_list(K, V)) = tree234(K, V).
:- pred assoc_list_to_tree234(assoc_list(K, V)::in, tree234(K, V)::out) is det.
:- pred from_sorted_assoc_list(assoc_list(K, V)::in, tree234(K, V)::out)
    is det.
:- pred from_rev_sorted_assoc_list(assoc_list(K, V)::in, tree234(K, V)::out)
    is det.
:- func foldl(func(K, V, A) = A, tree234(K, V), A) = A.
:- pred foldl(pred(K, V, A, A), tree234(K, V), A, A).
:- mode foldl(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, in, in, out) is cc_multi), in, in, out) is cc_multi.
:- mode foldl(in(pred(in, in, di, uo) is cc_multi), in, di, uo) is cc_multi.
:- pred foldl2(pred(K, V, A, A, B, B), tree234(K, V), A, A, B, B).
:- mode foldl2(in(pred(in, in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- mode foldl2(in(pred(in, in, in, out, in, out) is cc_multi), in, in, out, in,
    out) is cc_multi.
:- pred foldl3(pred(K, V, A, A, B, B, C, C), tree234(K, V), A, A, B, B, C, C).
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, di, uo) is det), in, in, out,
    in, out, di, uo) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- pred foldl_values(pred(V, A, A), tree234(K, V), A, A).
:- mode foldl_values(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl_values(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl_values(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl_values(in(pred(in, in, out) is cc_multi), in, in, out)
    is cc_multi.
:- func foldr(func(K, V, A) = A, tree234(K, V), A) = A.
:- pred foldr(pred(K, V, A, A), tree234(K, V), A, A).
:- mode foldr(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldr(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldr(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- mode foldr(in(pred(in, in, in, out) is cc_multi), in, in, out) is cc_multi.
:- func map_values(func(K, V) = W, tree234(K, V)) = tree234(K, W).
:- pred map_values(pred(K, V, W), tree234(K, V), tree234(K, W)).
:- mode map_values(in(pred(in, in, out) is det), in, out) is det.
:- mode map_values(in(pred(in, in, out) is semidet), in, out) is semidet.
:- func map_values_only(func(V) = W, tree234(K, V)) = tree234(K, W).
:- pred map_values_only(pred(V, W), tree234(K, V), tree234(K, W)).
:- mode map_values_only(in(pred(in, out) is det), in, out) is det.
:- mode map_values_only(in(pred(in, out) is semidet), in, out) is semidet.
:- pred filter_map_values(pred(K, V, W)::in(pred(in, in, out) is semidet),
    tree234(K, V)::in, tree234(K, W)::out) is det.
:- pred filter_map_values_only(pred(V, W)::in(pred(in, out) is semidet),
    tree234(K, V)::in, tree234(K, W)::out) is det.
:- pred map_foldl(pred(K, V, W, A, A), tree234(K, V), tree234(K, W), A, A).
:- mode map_foldl(in(pred(in, in, out, in, out) is det), in, out, in, out)
    is det.
:- mode map_foldl(in(pred(in, in, out, di, uo) is det), in, out, di, uo)
    is det.
:- mode map_foldl(in(pred(in, in, out, in, out) is semidet), in, out, in, out)
    is semidet.
:- mode map_foldl(in(pred(in, in, out, in, out) is cc_multi), in, out, in, out)
    is cc_multi.

:- implementation.

:- import_module map.

:- type tree234(K, V) == map(K, V).

tree234_to_assoc_list(Tree, map.to_assoc_list(Tree)).
assoc_list_to_tree234(Pairs, map.from_assoc_list(Pairs)).

init = map.init.

init(Tree) :-
    map.init(Tree).

singleton(Key, Value) = map.singleton(Key, Value).

is_empty(Tree) :-
    map.is_empty(Tree).

is_non_empty(Tree) :-
    map.is_non_empty(Tree).

equal(Tree1, Tree2) :-
    map.equal(Tree1, Tree2).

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

max_key(Tree) = map.max_key(Tree).

max_key(Tree, Key) :-
    map.max_key(Tree, Key).

min_key(Tree) = map.min_key(Tree).

min_key(Tree, Key) :-
    map.min_key(Tree, Key).

insert(Key, Value, Tree1, Tree2) :-
    map.insert(Key, Value, Tree1, Tree2).

search_insert(Key, Value, Maybe, Tree1, Tree2) :-
    map.search_insert(Key, Value, Maybe, Tree1, Tree2).

update(Key, Value, Tree1, Tree2) :-
    map.update(Key, Value, Tree1, Tree2).

set(Tree, Key, Value) = map.set(Tree, Key, Value).

set(Key, Value, Tree1, Tree2) :-
    map.set(Key, Value, Tree1, Tree2).

transform_value(P, Key, Tree1, Tree2) :-
    map.transform_value(P, Key, Tree1, Tree2).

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

keys_and_values(Tree, List1, List2) :-
    map.keys_and_values(Tree, List1, List2).

count(Tree) = map.count(Tree).

count(Tree, N) :-
    map.count(Tree, N).

tree234_to_assoc_list(Tree) = Result :-
    tree234.tree234_to_assoc_list(Tree, Result).

assoc_list_to_tree234(Pairs) = Result :-
    tree234.assoc_list_to_tree234(Pairs, Result).

from_sorted_assoc_list(Pairs, Tree) :-
    map.from_sorted_assoc_list(Pairs, Tree).

from_rev_sorted_assoc_list(Pairs, Tree) :-
    map.from_rev_sorted_assoc_list(Pairs, Tree).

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

map_values_only(F, Tree) = map.map_values_only(F, Tree).

map_values_only(P, Tree1, Tree2) :-
    map.map_values_only(P, Tree1, Tree2).

filter_map_values(P, Tree1, Tree2) :-
    map.filter_map_values(P, Tree1, Tree2).

filter_map_values_only(P, Tree1, Tree2) :-
    map.filter_map_values_only(P, Tree1, Tree2).

map_foldl(P, Tree1, Tree2, A1, A2) :-
    map.map_foldl(P, Tree1, Tree2, A1, A2).
