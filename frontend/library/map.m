% Finite maps, ordered by key, as AVL trees. Every node has the same width, so
% a change to a dead map can rebuild its whole path in place.

:- module map.
:- interface.

:- import_module assoc_list.
:- import_module list.
:- import_module maybe.
:- import_module set.

:- type map(K, V).

:- func init = map(K, V).
:- pred init(map(K, V)::out) is det.
:- func singleton(K, V) = map(K, V).
:- pred is_empty(map(K, V)::in) is semidet.
:- pred is_non_empty(map(K, V)::in) is semidet.
:- func count(map(K, V)) = int.
:- pred count(map(K, V)::in, int::out) is det.

    % Whether the maps have the same entries, whatever their shapes.
:- pred equal(map(K, V)::in, map(K, V)::in) is semidet.

    % Searching. A `lookup' throws an exception where a `search' fails.
:- pred search(map(K, V)::in, K::in, V::out) is semidet.
:- func search(map(K, V), K) = V is semidet.
:- func elem(K, map(K, V)) = V is semidet.
:- pred contains(map(K, V)::in, K::in) is semidet.
:- func lookup(map(K, V), K) = V.
:- pred lookup(map(K, V)::in, K::in, V::out) is det.
:- func det_elem(K, map(K, V)) = V.
:- func apply_to_list(list(K), map(K, V)) = list(V).
:- pred apply_to_list(list(K)::in, map(K, V)::in, list(V)::out) is det.
:- pred member(map(K, V)::in, K::out, V::out) is nondet.
:- pred inverse_search(map(K, V)::in, V::in, K::out) is nondet.

    % The entry with the nearest key that is no greater, or no less.
:- pred lower_bound_search(map(K, V)::in, K::in, K::out, V::out) is semidet.
:- pred upper_bound_search(map(K, V)::in, K::in, K::out, V::out) is semidet.
:- func min_key(map(K, V)) = K is semidet.
:- func max_key(map(K, V)) = K is semidet.
:- pred min_key(map(K, V)::in, K::out) is semidet.
:- pred max_key(map(K, V)::in, K::out) is semidet.
:- func det_min_key(map(K, V)) = K.
:- func det_max_key(map(K, V)) = K.

    % Adding and changing. `insert' needs a new key, `update' an old one, and
    % `set' takes either. They search before they build, so that no failure can
    % need the map once a cell of it has been reused.
:- pred set(K::in, V::in, map(K, V)::in, map(K, V)::out) is det.
:- func set(map(K, V), K, V) = map(K, V).
:- func 'elem :='(K, map(K, V), V) = map(K, V).
:- pred insert(K::in, V::in, map(K, V)::in, map(K, V)::out) is semidet.
:- func insert(map(K, V), K, V) = map(K, V) is semidet.
:- pred det_insert(K::in, V::in, map(K, V)::in, map(K, V)::out) is det.
:- func det_insert(map(K, V), K, V) = map(K, V).
:- pred search_insert(K::in, V::in, maybe(V)::out, map(K, V)::in,
    map(K, V)::out) is det.
:- pred update(K::in, V::in, map(K, V)::in, map(K, V)::out) is semidet.
:- func update(map(K, V), K, V) = map(K, V) is semidet.
:- pred det_update(K::in, V::in, map(K, V)::in, map(K, V)::out) is det.
:- func det_update(map(K, V), K, V) = map(K, V).
:- func 'det_elem :='(K, map(K, V), V) = map(K, V).
:- pred transform_value(pred(V, V)::in(pred(in, out) is det), K::in,
    map(K, V)::in, map(K, V)::out) is semidet.
:- pred det_transform_value(pred(V, V)::in(pred(in, out) is det), K::in,
    map(K, V)::in, map(K, V)::out) is det.
:- func det_transform_value(func(V) = V, K, map(K, V)) = map(K, V).

    % Removing. `delete' allows the key to be absent.
:- pred delete(K::in, map(K, V)::in, map(K, V)::out) is det.
:- func delete(map(K, V), K) = map(K, V).
:- pred delete_list(list(K)::in, map(K, V)::in, map(K, V)::out) is det.
:- func delete_list(map(K, V), list(K)) = map(K, V).
:- pred remove(K::in, V::out, map(K, V)::in, map(K, V)::out) is semidet.
:- pred det_remove(K::in, V::out, map(K, V)::in, map(K, V)::out) is det.
:- pred remove_smallest(K::out, V::out, map(K, V)::in, map(K, V)::out)
    is semidet.

    % From lists. A later entry replaces an earlier one, except that
    % `det_insert' and from_corresponding_lists refuse it.
:- pred set_from_assoc_list(assoc_list(K, V)::in, map(K, V)::in,
    map(K, V)::out) is det.
:- func set_from_assoc_list(map(K, V), assoc_list(K, V)) = map(K, V).
:- pred det_insert_from_assoc_list(assoc_list(K, V)::in, map(K, V)::in,
    map(K, V)::out) is det.
:- func det_insert_from_assoc_list(map(K, V), assoc_list(K, V)) = map(K, V).
:- pred set_from_corresponding_lists(list(K)::in, list(V)::in, map(K, V)::in,
    map(K, V)::out) is det.
:- pred det_insert_from_corresponding_lists(list(K)::in, list(V)::in,
    map(K, V)::in, map(K, V)::out) is det.
:- func from_assoc_list(assoc_list(K, V)) = map(K, V).
:- pred from_assoc_list(assoc_list(K, V)::in, map(K, V)::out) is det.
:- func from_sorted_assoc_list(assoc_list(K, V)) = map(K, V).
:- pred from_sorted_assoc_list(assoc_list(K, V)::in, map(K, V)::out) is det.
:- func from_rev_sorted_assoc_list(assoc_list(K, V)) = map(K, V).
:- pred from_rev_sorted_assoc_list(assoc_list(K, V)::in, map(K, V)::out)
    is det.
:- func from_corresponding_lists(list(K), list(V)) = map(K, V).
:- pred from_corresponding_lists(list(K)::in, list(V)::in, map(K, V)::out)
    is det.

    % To lists, in the order of the keys.
:- func to_assoc_list(map(K, V)) = assoc_list(K, V).
:- pred to_assoc_list(map(K, V)::in, assoc_list(K, V)::out) is det.
:- func to_sorted_assoc_list(map(K, V)) = assoc_list(K, V).
:- pred to_sorted_assoc_list(map(K, V)::in, assoc_list(K, V)::out) is det.
:- func keys(map(K, V)) = list(K).
:- pred keys(map(K, V)::in, list(K)::out) is det.
:- func sorted_keys(map(K, V)) = list(K).
:- pred sorted_keys(map(K, V)::in, list(K)::out) is det.
:- func keys_as_set(map(K, V)) = set(K).
:- pred keys_as_set(map(K, V)::in, set(K)::out) is det.
:- func values(map(K, V)) = list(V).
:- pred values(map(K, V)::in, list(V)::out) is det.
:- pred keys_and_values(map(K, V)::in, list(K)::out, list(V)::out) is det.

    % Combining. `merge' needs distinct keys; in `overlay' the second map wins;
    % `union' and `intersect' combine the two values of a common key.
:- func merge(map(K, V), map(K, V)) = map(K, V).
:- pred merge(map(K, V)::in, map(K, V)::in, map(K, V)::out) is det.
:- func overlay(map(K, V), map(K, V)) = map(K, V).
:- pred overlay(map(K, V)::in, map(K, V)::in, map(K, V)::out) is det.
:- func overlay_large_map(map(K, V), map(K, V)) = map(K, V).
:- pred overlay_large_map(map(K, V)::in, map(K, V)::in, map(K, V)::out) is det.
:- func union(func(V, V) = V, map(K, V), map(K, V)) = map(K, V).
:- pred union(pred(V, V, V), map(K, V), map(K, V), map(K, V)).
:- mode union(in(pred(in, in, out) is det), in, in, out) is det.
:- mode union(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- func intersect(func(V, V) = V, map(K, V), map(K, V)) = map(K, V).
:- pred intersect(pred(V, V, V), map(K, V), map(K, V), map(K, V)).
:- mode intersect(in(pred(in, in, out) is det), in, in, out) is det.
:- mode intersect(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- func select(map(K, V), set(K)) = map(K, V).
:- pred select(map(K, V)::in, set(K)::in, map(K, V)::out) is det.
:- func select_sorted_list(map(K, V), list(K)) = map(K, V).
:- pred select_sorted_list(map(K, V)::in, list(K)::in, map(K, V)::out) is det.
:- func reverse_map(map(K, V)) = map(V, set(K)).
:- func optimize(map(K, V)) = map(K, V).
:- pred optimize(map(K, V)::in, map(K, V)::out) is det.

    % Folding: foldl starts with the least key, and foldr with the greatest.
:- func foldl(func(K, V, A) = A, map(K, V), A) = A.
:- pred foldl(pred(K, V, A, A), map(K, V), A, A).
:- mode foldl(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, in, in, out) is cc_multi), in, in, out) is cc_multi.
:- mode foldl(in(pred(in, in, di, uo) is cc_multi), in, di, uo) is cc_multi.
:- pred foldl2(pred(K, V, A, A, B, B), map(K, V), A, A, B, B).
:- mode foldl2(in(pred(in, in, in, out, in, out) is det), in, in, out, in,
    out) is det.
:- mode foldl2(in(pred(in, in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- mode foldl2(in(pred(in, in, in, out, in, out) is cc_multi), in, in, out, in,
    out) is cc_multi.
:- pred foldl3(pred(K, V, A, A, B, B, C, C), map(K, V), A, A, B, B, C, C).
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is det), in, in,
    out, in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, di, uo) is det), in, in, out,
    in, out, di, uo) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- pred foldl_values(pred(V, A, A), map(K, V), A, A).
:- mode foldl_values(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl_values(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl_values(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl_values(in(pred(in, in, out) is cc_multi), in, in, out)
    is cc_multi.
:- func foldr(func(K, V, A) = A, map(K, V), A) = A.
:- pred foldr(pred(K, V, A, A), map(K, V), A, A).
:- mode foldr(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldr(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldr(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- mode foldr(in(pred(in, in, in, out) is cc_multi), in, in, out) is cc_multi.

    % Mapping the values.
:- func map_values(func(K, V) = W, map(K, V)) = map(K, W).
:- pred map_values(pred(K, V, W), map(K, V), map(K, W)).
:- mode map_values(in(pred(in, in, out) is det), in, out) is det.
:- mode map_values(in(pred(in, in, out) is semidet), in, out) is semidet.
:- func map_values_only(func(V) = W, map(K, V)) = map(K, W).
:- pred map_values_only(pred(V, W), map(K, V), map(K, W)).
:- mode map_values_only(in(pred(in, out) is det), in, out) is det.
:- mode map_values_only(in(pred(in, out) is semidet), in, out) is semidet.
:- pred filter_map_values(pred(K, V, W)::in(pred(in, in, out) is semidet),
    map(K, V)::in, map(K, W)::out) is det.
:- pred filter_map_values_only(pred(V, W)::in(pred(in, out) is semidet),
    map(K, V)::in, map(K, W)::out) is det.
:- pred map_foldl(pred(K, V, W, A, A), map(K, V), map(K, W), A, A).
:- mode map_foldl(in(pred(in, in, out, in, out) is det), in, out, in, out)
    is det.
:- mode map_foldl(in(pred(in, in, out, di, uo) is det), in, out, di, uo)
    is det.
:- mode map_foldl(in(pred(in, in, out, in, out) is semidet), in, out, in, out)
    is semidet.
:- mode map_foldl(in(pred(in, in, out, in, out) is cc_multi), in, out, in, out)
    is cc_multi.

:- func ucount(map(K, V)) = uint.
:- pred ucount(map(K, V)::in, uint::out) is det.
:- pred lower_bound_lookup(map(K, V)::in, K::in, K::out, V::out) is det.
:- pred upper_bound_lookup(map(K, V)::in, K::in, K::out, V::out) is det.
:- func det_insert_from_corresponding_lists(map(K, V), list(K), list(V)) =
    map(K, V).
:- func set_from_corresponding_lists(map(K, V), list(K), list(V)) = map(K, V).
:- func delete_sorted_list(map(K, V), list(K)) = map(K, V).
:- pred delete_sorted_list(list(K)::in, map(K, V)::in, map(K, V)::out) is det.
:- pred sorted_keys_match(map(K, V)::in, list(K)::in) is semidet.
:- pred select_unselect(map(K, V)::in, set(K)::in, map(K, V)::out,
    map(K, V)::out) is det.
:- pred select_unselect_sorted_list(map(K, V)::in, list(K)::in, map(K, V)::out,
    map(K, V)::out) is det.
:- pred compose_maps(map(A, B)::in, map(B, C)::in, map(A, C)::out) is det.

    % The entries that both maps have, with equal values.
:- func common_subset(map(K, V), map(K, V)) = map(K, V).

    % Like intersect and union, but they throw if the closure fails.
:- func det_intersect((func(V, V) = V)::in(func(in, in) = out is semidet),
    map(K, V)::in, map(K, V)::in) = (map(K, V)::out) is det.
:- pred det_intersect(pred(V, V, V)::in(pred(in, in, out) is semidet),
    map(K, V)::in, map(K, V)::in, map(K, V)::out) is det.
:- func det_union((func(V, V) = V)::in(func(in, in) = out is semidet),
    map(K, V)::in, map(K, V)::in) = (map(K, V)::out) is det.
:- pred det_union(pred(V, V, V)::in(pred(in, in, out) is semidet),
    map(K, V)::in, map(K, V)::in, map(K, V)::out) is det.
:- pred intersect_list(pred(V, V, V), map(K, V), list(map(K, V)), map(K, V)).
:- mode intersect_list(in(pred(in, in, out) is semidet), in, in, out)
    is semidet.
:- mode intersect_list(in(pred(in, in, out) is det), in, in, out) is det.
:- pred union_list(pred(V, V, V), map(K, V), list(map(K, V)), map(K, V)).
:- mode union_list(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode union_list(in(pred(in, in, out) is det), in, in, out) is det.

    % Folds with more accumulators.
:- pred foldl4(pred(K, V, A, A, B, B, C, C, D, D), map(K, V), A, A, B, B, C, C,
    D, D).
:- mode foldl4(in(pred(in, in, in, out, in, out, in, out, in, out) is det), in,
    in, out, in, out, in, out, in, out) is det.
:- mode foldl4(in(pred(in, in, in, out, in, out, in, out, in, out) is semidet),
    in, in, out, in, out, in, out, in, out) is semidet.
:- pred foldl5(pred(K, V, A, A, B, B, C, C, D, D, E, E), map(K, V), A, A, B, B,
    C, C, D, D, E, E).
:- mode foldl5(in(pred(in, in, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out) is det.
:- mode foldl5(in(pred(in, in, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- pred foldl6(pred(K, V, A, A, B, B, C, C, D, D, E, E, F, F), map(K, V), A, A,
    B, B, C, C, D, D, E, E, F, F).
:- mode foldl6(in(pred(in, in, in, out, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is det.
:- mode foldl6(in(pred(in, in, in, out, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- pred foldl2_values(pred(V, A, A, B, B), map(K, V), A, A, B, B).
:- mode foldl2_values(in(pred(in, in, out, in, out) is det), in, in, out, in,
    out) is det.
:- mode foldl2_values(in(pred(in, in, out, in, out) is semidet), in, in, out,
    in, out) is semidet.
:- mode foldl2_values(in(pred(in, in, out, in, out) is cc_multi), in, in, out,
    in, out) is cc_multi.
:- pred foldl3_values(pred(V, A, A, B, B, C, C), map(K, V), A, A, B, B, C, C).
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is det), in, in,
    out, in, out, in, out) is det.
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is semidet), in,
    in, out, in, out, in, out) is semidet.
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is cc_multi), in,
    in, out, in, out, in, out) is cc_multi.
:- pred foldl4_values(pred(V, A, A, B, B, C, C, D, D), map(K, V), A, A, B, B,
    C, C, D, D).
:- mode foldl4_values(in(pred(in, in, out, in, out, in, out, in, out) is det),
    in, in, out, in, out, in, out, in, out) is det.
:- mode foldl4_values(in(pred(in, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out) is semidet.
:- pred foldl5_values(pred(V, A, A, B, B, C, C, D, D, E, E), map(K, V), A, A,
    B, B, C, C, D, D, E, E).
:- mode foldl5_values(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out) is det.
:- mode foldl5_values(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- pred foldl6_values(pred(V, A, A, B, B, C, C, D, D, E, E, F, F), map(K, V),
    A, A, B, B, C, C, D, D, E, E, F, F).
:- mode foldl6_values(in(pred(in, in, out, in, out, in, out, in, out, in, out,
    in, out) is det), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is det.
:- mode foldl6_values(in(pred(in, in, out, in, out, in, out, in, out, in, out,
    in, out) is semidet), in, in, out, in, out, in, out, in, out, in, out, in,
    out) is semidet.
:- pred foldr2(pred(K, V, A, A, B, B), map(K, V), A, A, B, B).
:- mode foldr2(in(pred(in, in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldr2(in(pred(in, in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- pred foldr3(pred(K, V, A, A, B, B, C, C), map(K, V), A, A, B, B, C, C).
:- mode foldr3(in(pred(in, in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldr3(in(pred(in, in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- pred foldr4(pred(K, V, A, A, B, B, C, C, D, D), map(K, V), A, A, B, B, C, C,
    D, D).
:- mode foldr4(in(pred(in, in, in, out, in, out, in, out, in, out) is det), in,
    in, out, in, out, in, out, in, out) is det.
:- mode foldr4(in(pred(in, in, in, out, in, out, in, out, in, out) is semidet),
    in, in, out, in, out, in, out, in, out) is semidet.
:- pred foldr5(pred(K, V, A, A, B, B, C, C, D, D, E, E), map(K, V), A, A, B, B,
    C, C, D, D, E, E).
:- mode foldr5(in(pred(in, in, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out) is det.
:- mode foldr5(in(pred(in, in, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- pred foldr6(pred(K, V, A, A, B, B, C, C, D, D, E, E, F, F), map(K, V), A, A,
    B, B, C, C, D, D, E, E, F, F).
:- mode foldr6(in(pred(in, in, in, out, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is det.
:- mode foldr6(in(pred(in, in, in, out, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- pred map_foldl2(pred(K, V, W, A, A, B, B), map(K, V), map(K, W), A, A, B,
    B).
:- mode map_foldl2(in(pred(in, in, out, in, out, in, out) is det), in, out, in,
    out, in, out) is det.
:- mode map_foldl2(in(pred(in, in, out, in, out, in, out) is semidet), in, out,
    in, out, in, out) is semidet.
:- mode map_foldl2(in(pred(in, in, out, in, out, in, out) is cc_multi), in,
    out, in, out, in, out) is cc_multi.
:- pred map_foldl3(pred(K, V, W, A, A, B, B, C, C), map(K, V), map(K, W), A, A,
    B, B, C, C).
:- mode map_foldl3(in(pred(in, in, out, in, out, in, out, in, out) is det), in,
    out, in, out, in, out, in, out) is det.
:- mode map_foldl3(in(pred(in, in, out, in, out, in, out, in, out) is semidet),
    in, out, in, out, in, out, in, out) is semidet.
:- mode map_foldl3(in(pred(in, in, out, in, out, in, out, in,
    out) is cc_multi), in, out, in, out, in, out, in, out) is cc_multi.
:- pred map_foldl4(pred(K, V, W, A, A, B, B, C, C, D, D), map(K, V), map(K, W),
    A, A, B, B, C, C, D, D).
:- mode map_foldl4(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is det), in, out, in, out, in, out, in, out, in, out) is det.
:- mode map_foldl4(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, out, in, out, in, out, in, out, in, out) is semidet.
:- mode map_foldl4(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is cc_multi), in, out, in, out, in, out, in, out, in, out)
    is cc_multi.
:- pred map_values_foldl(pred(V, W, A, A), map(K, V), map(K, W), A, A).
:- mode map_values_foldl(in(pred(in, out, in, out) is det), in, out, in, out)
    is det.
:- mode map_values_foldl(in(pred(in, out, in, out) is semidet), in, out, in,
    out) is semidet.
:- mode map_values_foldl(in(pred(in, out, in, out) is cc_multi), in, out, in,
    out) is cc_multi.
:- pred map_values_foldl2(pred(V, W, A, A, B, B), map(K, V), map(K, W), A, A,
    B, B).
:- mode map_values_foldl2(in(pred(in, out, in, out, in, out) is det), in, out,
    in, out, in, out) is det.
:- mode map_values_foldl2(in(pred(in, out, in, out, in, out) is semidet), in,
    out, in, out, in, out) is semidet.
:- mode map_values_foldl2(in(pred(in, out, in, out, in, out) is cc_multi), in,
    out, in, out, in, out) is cc_multi.
:- pred map_values_foldl3(pred(V, W, A, A, B, B, C, C), map(K, V), map(K, W),
    A, A, B, B, C, C).
:- mode map_values_foldl3(in(pred(in, out, in, out, in, out, in, out) is det),
    in, out, in, out, in, out, in, out) is det.
:- mode map_values_foldl3(in(pred(in, out, in, out, in, out, in,
    out) is semidet), in, out, in, out, in, out, in, out) is semidet.
:- mode map_values_foldl3(in(pred(in, out, in, out, in, out, in,
    out) is cc_multi), in, out, in, out, in, out, in, out) is cc_multi.
:- pred map_values_only_foldl(pred(V, W, A, A), map(K, V), map(K, W), A, A).
:- mode map_values_only_foldl(in(pred(in, out, in, out) is det), in, out, in,
    out) is det.
:- mode map_values_only_foldl(in(pred(in, out, in, out) is semidet), in, out,
    in, out) is semidet.
:- mode map_values_only_foldl(in(pred(in, out, in, out) is cc_multi), in, out,
    in, out) is cc_multi.
:- pred map_values_only_foldl2(pred(V, W, A, A, B, B), map(K, V), map(K, W), A,
    A, B, B).
:- mode map_values_only_foldl2(in(pred(in, out, in, out, in, out) is det), in,
    out, in, out, in, out) is det.
:- mode map_values_only_foldl2(in(pred(in, out, in, out, in, out) is semidet),
    in, out, in, out, in, out) is semidet.
:- mode map_values_only_foldl2(in(pred(in, out, in, out, in, out) is cc_multi),
    in, out, in, out, in, out) is cc_multi.
:- pred map_values_only_foldl3(pred(V, W, A, A, B, B, C, C), map(K, V), map(K,
    W), A, A, B, B, C, C).
:- mode map_values_only_foldl3(in(pred(in, out, in, out, in, out, in,
    out) is det), in, out, in, out, in, out, in, out) is det.
:- mode map_values_only_foldl3(in(pred(in, out, in, out, in, out, in,
    out) is semidet), in, out, in, out, in, out, in, out) is semidet.
:- mode map_values_only_foldl3(in(pred(in, out, in, out, in, out, in,
    out) is cc_multi), in, out, in, out, in, out, in, out) is cc_multi.

:- implementation.

:- import_module int.
:- import_module pair.
:- import_module require.
:- import_module string.
:- import_module type_desc.
:- import_module uint.

    % The int is the height. Those of a node's subtrees differ by at most one.
:- type map(K, V)
    --->    empty
    ;       node(int, K, V, map(K, V), map(K, V)).

:- func height(map(K, V)) = int.
height(empty) = 0.
height(node(Height, _, _, _, _)) = Height.

:- func height_over(map(K, V), map(K, V)) = int.
height_over(L, R) = Height :-
    Left = height(L),
    Right = height(R),
    Height = ( if Left > Right then Left else Right ) + 1.

    % Mends a node whose height is out of date, and whose subtrees' heights may
    % differ by two.
:- func balance(map(K, V)) = map(K, V).
balance(empty) = empty.
balance(node(_, K, V, L, R)) = Map :-
    Skew = height(L) - height(R),
    ( if Skew > 1 then
        Left = ( if skew(L) < 0 then rotate_left(L) else L ),
        Map = rotate_right(node(0, K, V, Left, R))
    else if Skew < -1 then
        Right = ( if skew(R) > 0 then rotate_right(R) else R ),
        Map = rotate_left(node(0, K, V, L, Right))
    else
        Map = node(height_over(L, R), K, V, L, R)
    ).

:- func skew(map(K, V)) = int.
skew(empty) = 0.
skew(node(_, _, _, L, R)) = height(L) - height(R).

:- func rotate_left(map(K, V)) = map(K, V).
rotate_left(Map) = Rotated :-
    ( if Map = node(_, K, V, A, node(_, UpK, UpV, B, C)) then
        Down = node(height_over(A, B), K, V, A, B),
        Rotated = node(height_over(Down, C), UpK, UpV, Down, C)
    else
        Rotated = Map
    ).

:- func rotate_right(map(K, V)) = map(K, V).
rotate_right(Map) = Rotated :-
    ( if Map = node(_, K, V, node(_, UpK, UpV, A, B), C) then
        Down = node(height_over(B, C), K, V, B, C),
        Rotated = node(height_over(A, Down), UpK, UpV, A, Down)
    else
        Rotated = Map
    ).

    % The key is described before it is thrown, so that it does not escape.
:- pred bad_key(string::in, map(K, V)::in, K::in) is erroneous.
bad_key(Message, Map, Key) :-
    error(Message ++ "\n\tKey Type: " ++ type_name(type_of(Key)) ++
        "\n\tKey Value: " ++ string.string(Key) ++
        "\n\tValue Type: " ++ type_name(det_last(type_args(type_of(Map))))).

init = Result :-
    map.init(Result).

init(empty).

singleton(K, V) = node(1, K, V, empty, empty).

is_empty(empty).
is_non_empty(node(_, _, _, _, _)).

count(A) = Result :-
    map.count(A, Result).

count(empty, 0).
count(node(_, _, _, L, R), map.count(L) + 1 + map.count(R)).

equal(X, Y) :-
    to_assoc_list(X) = to_assoc_list(Y).

search(node(_, K, V, L, R), Key, Value) :-
    compare(Order, Key, K),
    ( Order = (=), Value = V
    ; Order = (<), map.search(L, Key, Value)
    ; Order = (>), map.search(R, Key, Value)
    ).

search(Map, Key) = Value :-
    map.search(Map, Key, Value).

elem(Key, Map) = map.search(Map, Key).

contains(Map, Key) :-
    map.search(Map, Key, _).

lookup(A, B) = Result :-
    map.lookup(A, B, Result).

lookup(Map, Key, Value) :-
    ( if map.search(Map, Key, Found) then
        Value = Found
    else
        bad_key("map.lookup: key not found", Map, Key)
    ).

det_elem(Key, Map) = map.lookup(Map, Key).

apply_to_list(A, B) = Result :-
    map.apply_to_list(A, B, Result).

apply_to_list([], _, []).
apply_to_list([K | Ks], Map, [map.lookup(Map, K) | apply_to_list(Ks, Map)]).

member(node(_, K, V, L, R), Key, Value) :-
    ( map.member(L, Key, Value)
    ; Key = K, Value = V
    ; map.member(R, Key, Value)
    ).

inverse_search(Map, Value, Key) :-
    map.member(Map, Key, Value).

lower_bound_search(node(_, K, V, L, R), Bound, Key, Value) :-
    ( if K @> Bound then
        lower_bound_search(L, Bound, Key, Value)
    else if lower_bound_search(R, Bound, NearerK, NearerV) then
        Key = NearerK,
        Value = NearerV
    else
        Key = K,
        Value = V
    ).

upper_bound_search(node(_, K, V, L, R), Bound, Key, Value) :-
    ( if K @< Bound then
        upper_bound_search(R, Bound, Key, Value)
    else if upper_bound_search(L, Bound, NearerK, NearerV) then
        Key = NearerK,
        Value = NearerV
    else
        Key = K,
        Value = V
    ).

min_key(node(_, K, _, L, _)) = ( if Less = min_key(L) then Less else K ).
max_key(node(_, K, _, _, R)) = ( if More = max_key(R) then More else K ).

min_key(Map, min_key(Map)).
max_key(Map, max_key(Map)).

det_min_key(Map) =
    ( if K = min_key(Map) then K else unexpected($pred, "empty map") ).
det_max_key(Map) =
    ( if K = max_key(Map) then K else unexpected($pred, "empty map") ).

set(Key, Value, empty, node(1, Key, Value, empty, empty)).
set(Key, Value, node(Height, K, V, L, R), Map) :-
    compare(Order, Key, K),
    (
        Order = (=),
        Map = node(Height, K, Value, L, R)
    ;
        Order = (<),
        map.set(Key, Value, L, Left),
        Map = balance(node(Height, K, V, Left, R))
    ;
        Order = (>),
        map.set(Key, Value, R, Right),
        Map = balance(node(Height, K, V, L, Right))
    ).

set(!.Map, Key, Value) = !:Map :-
    map.set(Key, Value, !Map).

'elem :='(Key, Map, Value) = map.set(Map, Key, Value).

insert(Key, Value, Map, map.insert(Map, Key, Value)).

insert(Map, Key, Value) = map.set(Map, Key, Value) :-
    not map.contains(Map, Key).

det_insert(Key, Value, !Map) :-
    ( if map.contains(!.Map, Key) then
        bad_key("map.det_insert: key already present", !.Map, Key)
    else
        map.set(Key, Value, !Map)
    ).

det_insert(!.Map, Key, Value) = !:Map :-
    det_insert(Key, Value, !Map).

search_insert(Key, Value, MaybeOld, !Map) :-
    ( if map.search(!.Map, Key, Old) then
        MaybeOld = yes(Old)
    else
        MaybeOld = no,
        map.set(Key, Value, !Map)
    ).

update(Key, Value, Map, map.update(Map, Key, Value)).

update(Map, Key, Value) = map.set(Map, Key, Value) :-
    map.contains(Map, Key).

det_update(Key, Value, !Map) :-
    ( if map.contains(!.Map, Key) then
        map.set(Key, Value, !Map)
    else
        bad_key("map.det_update: key not found", !.Map, Key)
    ).

det_update(!.Map, Key, Value) = !:Map :-
    det_update(Key, Value, !Map).

'det_elem :='(Key, Map, Value) = det_update(Map, Key, Value).

transform_value(P, Key, node(Height, K, V, L, R), Map) :-
    compare(Order, Key, K),
    (
        Order = (=),
        P(V, New),
        Map = node(Height, K, New, L, R)
    ;
        Order = (<),
        map.transform_value(P, Key, L, Left),
        Map = node(Height, K, V, Left, R)
    ;
        Order = (>),
        map.transform_value(P, Key, R, Right),
        Map = node(Height, K, V, L, Right)
    ).

det_transform_value(P, Key, !Map) :-
    ( if map.transform_value(P, Key, !Map) then
        true
    else
        bad_key("map.det_transform_value: key not found", !.Map, Key)
    ).

det_transform_value(F, Key, !.Map) = !:Map :-
    Apply = (pred(Old::in, New::out) is det :- New = F(Old)),
    det_transform_value(Apply, Key, !Map).

delete(Key, Map, map.delete(Map, Key)).

delete(empty, _) = empty.
delete(node(Height, K, V, L, R), Key) = Map :-
    compare(Order, Key, K),
    (
        Order = (=),
        ( if R = empty then
            Map = L
        else
            take_least(R, NextK, NextV, Right),
            Map = balance(node(Height, NextK, NextV, L, Right))
        )
    ;
        Order = (<),
        Map = balance(node(Height, K, V, map.delete(L, Key), R))
    ;
        Order = (>),
        Map = balance(node(Height, K, V, L, map.delete(R, Key)))
    ).

:- pred take_least(map(K, V)::in, K::out, V::out, map(K, V)::out) is det.
take_least(empty, _, _, _) :-
    unexpected($pred, "empty map").
take_least(node(Height, K, V, L, R), Key, Value, Map) :-
    ( if L = empty then
        Key = K,
        Value = V,
        Map = R
    else
        take_least(L, Key, Value, Left),
        Map = balance(node(Height, K, V, Left, R))
    ).

delete_list(Keys, Map, map.delete_list(Map, Keys)).

delete_list(Map, []) = Map.
delete_list(Map, [K | Ks]) = map.delete_list(map.delete(Map, K), Ks).

remove(Key, Value, !Map) :-
    map.search(!.Map, Key, Value),
    map.delete(Key, !Map).

det_remove(Key, Value, !Map) :-
    map.lookup(!.Map, Key, Value),
    map.delete(Key, !Map).

remove_smallest(Key, Value, !Map) :-
    map.is_non_empty(!.Map),
    take_least(!.Map, Key, Value, !:Map).

set_from_assoc_list(Pairs, Map, set_from_assoc_list(Map, Pairs)).

set_from_assoc_list(Map, []) = Map.
set_from_assoc_list(Map, [K - V | Pairs]) =
    set_from_assoc_list(map.set(Map, K, V), Pairs).

det_insert_from_assoc_list(Pairs, Map, det_insert_from_assoc_list(Map, Pairs)).

det_insert_from_assoc_list(Map, []) = Map.
det_insert_from_assoc_list(Map, [K - V | Pairs]) =
    det_insert_from_assoc_list(det_insert(Map, K, V), Pairs).

set_from_corresponding_lists(Keys, Values, !Map) :-
    set_from_assoc_list(assoc_list.from_corresponding_lists(Keys, Values), !Map).

det_insert_from_corresponding_lists(Keys, Values, !Map) :-
    assoc_list.from_corresponding_lists(Keys, Values, Pairs),
    det_insert_from_assoc_list(Pairs, !Map).

from_assoc_list(A) = Result :-
    map.from_assoc_list(A, Result).

from_assoc_list(Pairs, set_from_assoc_list(empty, Pairs)).

from_sorted_assoc_list(A) = Result :-
    map.from_sorted_assoc_list(A, Result).

from_sorted_assoc_list(Pairs, from_assoc_list(Pairs)).

from_rev_sorted_assoc_list(A) = Result :-
    map.from_rev_sorted_assoc_list(A, Result).

from_rev_sorted_assoc_list(Pairs, from_assoc_list(Pairs)).

from_corresponding_lists(A, B) = Result :-
    map.from_corresponding_lists(A, B, Result).

from_corresponding_lists(Keys, Values, Map) :-
    det_insert_from_corresponding_lists(Keys, Values, empty, Map).

to_assoc_list(A) = Result :-
    map.to_assoc_list(A, Result).

to_assoc_list(Map, pairs_onto(Map, [])).

:- func pairs_onto(map(K, V), assoc_list(K, V)) = assoc_list(K, V).
pairs_onto(empty, Later) = Later.
pairs_onto(node(_, K, V, L, R), Later) =
    pairs_onto(L, [K - V | pairs_onto(R, Later)]).

to_sorted_assoc_list(A) = Result :-
    map.to_sorted_assoc_list(A, Result).

to_sorted_assoc_list(Map, pairs_onto(Map, [])).

keys(A) = Result :-
    map.keys(A, Result).

keys(Map, keys_onto(Map, [])).

:- func keys_onto(map(K, V), list(K)) = list(K).
keys_onto(empty, Later) = Later.
keys_onto(node(_, K, _, L, R), Later) = keys_onto(L, [K | keys_onto(R, Later)]).

sorted_keys(A) = Result :-
    map.sorted_keys(A, Result).

sorted_keys(Map, keys_onto(Map, [])).

keys_as_set(A) = Result :-
    map.keys_as_set(A, Result).

keys_as_set(Map, set.sorted_list_to_set(keys_onto(Map, []))).

values(A) = Result :-
    map.values(A, Result).

values(Map, values_onto(Map, [])).

:- func values_onto(map(K, V), list(V)) = list(V).
values_onto(empty, Later) = Later.
values_onto(node(_, _, V, L, R), Later) =
    values_onto(L, [V | values_onto(R, Later)]).

keys_and_values(Map, map.keys(Map), map.values(Map)).

merge(A, B) = Result :-
    map.merge(A, B, Result).

merge(X, Y, det_insert_from_assoc_list(X, to_assoc_list(Y))).

overlay(A, B) = Result :-
    map.overlay(A, B, Result).

overlay(X, Y, set_from_assoc_list(X, to_assoc_list(Y))).

overlay_large_map(A, B) = Result :-
    map.overlay_large_map(A, B, Result).

overlay_large_map(X, Y, overlay(X, Y)).

union(F, X, Y) = overlay(overlay(X, Y), map.intersect(F, X, Y)).

union(P, X, Y, overlay(overlay(X, Y), Common)) :-
    map.intersect(P, X, Y, Common).

intersect(F, X, Y) = Common :-
    map.intersect((pred(A::in, B::in, F(A, B)::out) is det), X, Y, Common).

intersect(P, X, Y, map.from_corresponding_lists(Keys, Values)) :-
    Keys = list.filter(map.contains(Y), map.keys(X)),
    list.map_corresponding(P, apply_to_list(Keys, X), apply_to_list(Keys, Y),
        Values).

select(A, B) = Result :-
    map.select(A, B, Result).

select(Map, Wanted, map.from_corresponding_lists(Keys, Values)) :-
    Keys = list.filter(map.contains(Map), set.to_sorted_list(Wanted)),
    Values = apply_to_list(Keys, Map).

select_sorted_list(A, B) = Result :-
    map.select_sorted_list(A, B, Result).

select_sorted_list(Map, Keys, select(Map, sorted_list_to_set(Keys))).

reverse_map(Map) = map.foldr(Add, Map, empty) :-
    Add = (func(K, V, Reverse) = map.set(Reverse, V, set.insert(Keys, K)) :-
        Keys = ( if map.search(Reverse, V, Found) then Found else set.init )).

optimize(A) = Result :-
    map.optimize(A, Result).

optimize(Map, Map).

foldl(_, empty, A) = A.
foldl(F, node(_, K, V, L, R), A) = map.foldl(F, R, F(K, V, map.foldl(F, L, A))).

foldl(_, empty, !A).
foldl(P, node(_, K, V, L, R), !A) :-
    map.foldl(P, L, !A),
    P(K, V, !A),
    map.foldl(P, R, !A).

foldl2(_, empty, !A, !B).
foldl2(P, node(_, K, V, L, R), !A, !B) :-
    map.foldl2(P, L, !A, !B),
    P(K, V, !A, !B),
    map.foldl2(P, R, !A, !B).

foldl3(_, empty, !A, !B, !C).
foldl3(P, node(_, K, V, L, R), !A, !B, !C) :-
    map.foldl3(P, L, !A, !B, !C),
    P(K, V, !A, !B, !C),
    map.foldl3(P, R, !A, !B, !C).

foldl_values(P, Map, !A) :-
    list.foldl(P, map.values(Map), !A).

foldr(_, empty, A) = A.
foldr(F, node(_, K, V, L, R), A) = map.foldr(F, L, F(K, V, map.foldr(F, R, A))).

foldr(_, empty, !A).
foldr(P, node(_, K, V, L, R), !A) :-
    map.foldr(P, R, !A),
    P(K, V, !A),
    map.foldr(P, L, !A).

map_values(_, empty) = empty.
map_values(F, node(Height, K, V, L, R)) =
    node(Height, K, F(K, V), map.map_values(F, L), map.map_values(F, R)).

map_values(_, empty, empty).
map_values(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right)) :-
    map.map_values(P, L, Left),
    P(K, V, W),
    map.map_values(P, R, Right).

map_values_only(F, Map) = map.map_values((func(_, V) = F(V)), Map).

map_values_only(_, empty, empty).
map_values_only(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right)) :-
    map.map_values_only(P, L, Left),
    P(V, W),
    map.map_values_only(P, R, Right).

filter_map_values(P, Map, map.foldl(Add, Map, empty)) :-
    Add =
        (func(K, V, Kept) = ( if P(K, V, W) then map.set(Kept, K, W) else Kept )).

filter_map_values_only(P, !Map) :-
    filter_map_values((pred(_::in, V::in, W::out) is semidet :- P(V, W)), !Map).

map_foldl(_, empty, empty, !A).
map_foldl(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right), !A) :-
    map.map_foldl(P, L, Left, !A),
    P(K, V, W, !A),
    map.map_foldl(P, R, Right, !A).

ucount(Map) = uint.cast_from_int(map.count(Map)).

ucount(Map, ucount(Map)).

lower_bound_lookup(Map, Bound, Key, Value) :-
    ( if lower_bound_search(Map, Bound, FoundKey, Found) then
        Key = FoundKey,
        Value = Found
    else
        bad_key("map.lower_bound_lookup: key not found", Map, Bound)
    ).

upper_bound_lookup(Map, Bound, Key, Value) :-
    ( if upper_bound_search(Map, Bound, FoundKey, Found) then
        Key = FoundKey,
        Value = Found
    else
        bad_key("map.upper_bound_lookup: key not found", Map, Bound)
    ).

det_insert_from_corresponding_lists(!.Map, Keys, Values) = !:Map :-
    map.det_insert_from_corresponding_lists(Keys, Values, !Map).

set_from_corresponding_lists(!.Map, Keys, Values) = !:Map :-
    map.set_from_corresponding_lists(Keys, Values, !Map).

delete_sorted_list(Map, Keys) = map.delete_list(Map, Keys).

delete_sorted_list(Keys, Map, map.delete_list(Map, Keys)).

sorted_keys_match(Map, map.keys(Map)).

select_unselect(Map, Keys, Selected, Others) :-
    select_unselect_sorted_list(Map, set.to_sorted_list(Keys), Selected,
        Others).

select_unselect_sorted_list(Map, Keys, Selected, Others) :-
    Selected = select_sorted_list(Map, Keys),
    Others = map.delete_list(Map, Keys).

compose_maps(First, Second,
    map.map_values((func(_, Key) = map.lookup(Second, Key)), First)).

common_subset(X, Y) = select_sorted_list(X, list.filter(Agree, map.keys(X))) :-
    Agree = (pred(Key::in) is semidet :-
        map.search(Y, Key, map.lookup(X, Key))).

det_intersect(F, X, Y) = Common :-
    P = (pred(A::in, B::in, C::out) is semidet :- C = F(A, B)),
    det_intersect(P, X, Y, Common).

det_intersect(P, X, Y, Common) :-
    ( if map.intersect(P, X, Y, Found) then
        Common = Found
    else
        unexpected($pred, "two values cannot be combined")
    ).

det_union(F, X, Y) = overlay(overlay(X, Y), det_intersect(F, X, Y)).

det_union(P, X, Y, overlay(overlay(X, Y), Common)) :-
    det_intersect(P, X, Y, Common).

intersect_list(_, Map, [], Map).
intersect_list(P, First, [Second | Others], Common) :-
    map.intersect(P, First, Second, Both),
    intersect_list(P, Both, Others, Common).

union_list(_, Map, [], Map).
union_list(P, First, [Second | Others], All) :-
    map.union(P, First, Second, Both),
    union_list(P, Both, Others, All).

foldl4(_, empty, !A, !B, !C, !D).
foldl4(P, node(_, K, V, L, R), !A, !B, !C, !D) :-
    map.foldl4(P, L, !A, !B, !C, !D),
    P(K, V, !A, !B, !C, !D),
    map.foldl4(P, R, !A, !B, !C, !D).

foldl5(_, empty, !A, !B, !C, !D, !E).
foldl5(P, node(_, K, V, L, R), !A, !B, !C, !D, !E) :-
    map.foldl5(P, L, !A, !B, !C, !D, !E),
    P(K, V, !A, !B, !C, !D, !E),
    map.foldl5(P, R, !A, !B, !C, !D, !E).

foldl6(_, empty, !A, !B, !C, !D, !E, !F).
foldl6(P, node(_, K, V, L, R), !A, !B, !C, !D, !E, !F) :-
    map.foldl6(P, L, !A, !B, !C, !D, !E, !F),
    P(K, V, !A, !B, !C, !D, !E, !F),
    map.foldl6(P, R, !A, !B, !C, !D, !E, !F).

foldl2_values(_, empty, !A, !B).
foldl2_values(P, node(_, _, V, L, R), !A, !B) :-
    map.foldl2_values(P, L, !A, !B),
    P(V, !A, !B),
    map.foldl2_values(P, R, !A, !B).

foldl3_values(_, empty, !A, !B, !C).
foldl3_values(P, node(_, _, V, L, R), !A, !B, !C) :-
    map.foldl3_values(P, L, !A, !B, !C),
    P(V, !A, !B, !C),
    map.foldl3_values(P, R, !A, !B, !C).

foldl4_values(_, empty, !A, !B, !C, !D).
foldl4_values(P, node(_, _, V, L, R), !A, !B, !C, !D) :-
    map.foldl4_values(P, L, !A, !B, !C, !D),
    P(V, !A, !B, !C, !D),
    map.foldl4_values(P, R, !A, !B, !C, !D).

foldl5_values(_, empty, !A, !B, !C, !D, !E).
foldl5_values(P, node(_, _, V, L, R), !A, !B, !C, !D, !E) :-
    map.foldl5_values(P, L, !A, !B, !C, !D, !E),
    P(V, !A, !B, !C, !D, !E),
    map.foldl5_values(P, R, !A, !B, !C, !D, !E).

foldl6_values(_, empty, !A, !B, !C, !D, !E, !F).
foldl6_values(P, node(_, _, V, L, R), !A, !B, !C, !D, !E, !F) :-
    map.foldl6_values(P, L, !A, !B, !C, !D, !E, !F),
    P(V, !A, !B, !C, !D, !E, !F),
    map.foldl6_values(P, R, !A, !B, !C, !D, !E, !F).

foldr2(_, empty, !A, !B).
foldr2(P, node(_, K, V, L, R), !A, !B) :-
    map.foldr2(P, R, !A, !B),
    P(K, V, !A, !B),
    map.foldr2(P, L, !A, !B).

foldr3(_, empty, !A, !B, !C).
foldr3(P, node(_, K, V, L, R), !A, !B, !C) :-
    map.foldr3(P, R, !A, !B, !C),
    P(K, V, !A, !B, !C),
    map.foldr3(P, L, !A, !B, !C).

foldr4(_, empty, !A, !B, !C, !D).
foldr4(P, node(_, K, V, L, R), !A, !B, !C, !D) :-
    map.foldr4(P, R, !A, !B, !C, !D),
    P(K, V, !A, !B, !C, !D),
    map.foldr4(P, L, !A, !B, !C, !D).

foldr5(_, empty, !A, !B, !C, !D, !E).
foldr5(P, node(_, K, V, L, R), !A, !B, !C, !D, !E) :-
    map.foldr5(P, R, !A, !B, !C, !D, !E),
    P(K, V, !A, !B, !C, !D, !E),
    map.foldr5(P, L, !A, !B, !C, !D, !E).

foldr6(_, empty, !A, !B, !C, !D, !E, !F).
foldr6(P, node(_, K, V, L, R), !A, !B, !C, !D, !E, !F) :-
    map.foldr6(P, R, !A, !B, !C, !D, !E, !F),
    P(K, V, !A, !B, !C, !D, !E, !F),
    map.foldr6(P, L, !A, !B, !C, !D, !E, !F).

map_foldl2(_, empty, empty, !A, !B).
map_foldl2(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right), !A,
        !B) :-
    map.map_foldl2(P, L, Left, !A, !B),
    P(K, V, W, !A, !B),
    map.map_foldl2(P, R, Right, !A, !B).

map_foldl3(_, empty, empty, !A, !B, !C).
map_foldl3(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right), !A,
        !B, !C) :-
    map.map_foldl3(P, L, Left, !A, !B, !C),
    P(K, V, W, !A, !B, !C),
    map.map_foldl3(P, R, Right, !A, !B, !C).

map_foldl4(_, empty, empty, !A, !B, !C, !D).
map_foldl4(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right), !A,
        !B, !C, !D) :-
    map.map_foldl4(P, L, Left, !A, !B, !C, !D),
    P(K, V, W, !A, !B, !C, !D),
    map.map_foldl4(P, R, Right, !A, !B, !C, !D).

map_values_foldl(_, empty, empty, !A).
map_values_foldl(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right),
        !A) :-
    map.map_values_foldl(P, L, Left, !A),
    P(V, W, !A),
    map.map_values_foldl(P, R, Right, !A).

map_values_foldl2(_, empty, empty, !A, !B).
map_values_foldl2(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right),
        !A, !B) :-
    map.map_values_foldl2(P, L, Left, !A, !B),
    P(V, W, !A, !B),
    map.map_values_foldl2(P, R, Right, !A, !B).

map_values_foldl3(_, empty, empty, !A, !B, !C).
map_values_foldl3(P, node(Height, K, V, L, R), node(Height, K, W, Left, Right),
        !A, !B, !C) :-
    map.map_values_foldl3(P, L, Left, !A, !B, !C),
    P(V, W, !A, !B, !C),
    map.map_values_foldl3(P, R, Right, !A, !B, !C).

map_values_only_foldl(_, empty, empty, !A).
map_values_only_foldl(P, node(Height, K, V, L, R), node(Height, K, W, Left,
        Right), !A) :-
    map.map_values_only_foldl(P, L, Left, !A),
    P(V, W, !A),
    map.map_values_only_foldl(P, R, Right, !A).

map_values_only_foldl2(_, empty, empty, !A, !B).
map_values_only_foldl2(P, node(Height, K, V, L, R), node(Height, K, W, Left,
        Right), !A, !B) :-
    map.map_values_only_foldl2(P, L, Left, !A, !B),
    P(V, W, !A, !B),
    map.map_values_only_foldl2(P, R, Right, !A, !B).

map_values_only_foldl3(_, empty, empty, !A, !B, !C).
map_values_only_foldl3(P, node(Height, K, V, L, R), node(Height, K, W, Left,
        Right), !A, !B, !C) :-
    map.map_values_only_foldl3(P, L, Left, !A, !B, !C),
    P(V, W, !A, !B, !C),
    map.map_values_only_foldl3(P, R, Right, !A, !B, !C).
