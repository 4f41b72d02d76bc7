% Singly linked lists. Whatever gives a list takes its input apart and builds
% its output in the same predicate, so that a dead input can be reused.

:- module list.
:- interface.

:- type list(T)
    --->    []
    ;       [T | list(T)].

:- inst list_skel(I) for list/1 ---> [] ; [I | list_skel(I)].
:- inst list(I) == list_skel(I).
:- inst empty_list for list/1 ---> [].
:- inst non_empty_list for list/1 ---> [ground | ground].

    % The first element and the rest.
:- pred is_empty(list(T)::in) is semidet.
:- pred is_non_empty(list(T)::in) is semidet.
:- pred is_not_empty(list(T)::in) is semidet.
:- pred is_singleton(list(T)::in, T::out) is semidet.
:- func head(list(T)) = T is semidet.
:- pred head(list(T)::in, T::out) is semidet.
:- func tail(list(T)) = list(T) is semidet.
:- pred tail(list(T)::in, list(T)::out) is semidet.
:- func det_head(list(T)) = T.
:- pred det_head(list(T)::in, T::out) is det.
:- func det_tail(list(T)) = list(T).
:- pred det_tail(list(T)::in, list(T)::out) is det.
:- pred det_head_tail(list(T)::in, T::out, list(T)::out) is det.
:- func cons(T, list(T)) = list(T).
:- pred cons(T::in, list(T)::in, list(T)::out) is det.

    % The last element.
:- pred last(list(T)::in, T::out) is semidet.
:- func det_last(list(T)) = T.
:- pred det_last(list(T)::in, T::out) is det.
:- pred split_last(list(T)::in, list(T)::out, T::out) is semidet.
:- pred det_split_last(list(T)::in, list(T)::out, T::out) is det.

    % Joining and reversing.
:- pred append(list(T), list(T), list(T)).
:- mode append(in, in, out) is det.
:- mode append(in, in, in) is semidet.
:- mode append(in, out, in) is semidet.
:- mode append(out, out, in) is multi.
:- func append(list(T), list(T)) = list(T).
:- func list(T) ++ list(T) = list(T).
:- pred remove_prefix(list(T)::in, list(T)::in, list(T)::out) is semidet.
:- pred remove_suffix(list(T)::in, list(T)::in, list(T)::out) is semidet.
:- func condense(list(list(T))) = list(T).
:- pred condense(list(list(T))::in, list(T)::out) is det.
:- pred reverse(list(T), list(T)).
:- mode reverse(in, out) is det.
:- mode reverse(out, in) is det.
:- func reverse(list(T)) = list(T).
:- func reverse_prepend(list(T), list(T)) = list(T).
:- pred reverse_prepend(list(T)::in, list(T)::in, list(T)::out) is det.

    % Takes elements from the two lists in turn.
:- func zip(list(T), list(T)) = list(T).
:- pred zip(list(T)::in, list(T)::in, list(T)::out) is det.
:- pred intersperse(T::in, list(T)::in, list(T)::out) is det.

    % Length.
:- func length(list(T)) = int.
:- pred length(list(T)::in, int::out) is det.
:- pred same_length(list(T1)::in, list(T2)::in) is semidet.

    % Making lists.
:- func int .. int = list(int).
:- func duplicate(int, T) = list(T).
:- pred duplicate(int::in, T::in, list(T)::out) is det.
:- func series(T::in, pred(T)::in(pred(in) is semidet), (func(T) = T)::in)
    = (list(T)::out) is det.

    % Membership.
:- pred member(T, list(T)).
:- mode member(in, in) is semidet.
:- mode member(out, in) is nondet.
:- pred contains(list(T)::in, T::in) is semidet.
:- pred nondet_member(list(T)::in, T::out) is nondet.
:- pred member(T::out, list(T)::in, list(T)::out) is nondet.
:- pred member_index0(T::out, list(T)::in, int::out) is nondet.
:- pred sublist(list(T)::in, list(T)::in) is semidet.
:- pred all_same(list(T)::in) is semidet.

    % Positions count from 0 or from 1, as the name says; `nth' counts from 1.
:- pred index0(list(T)::in, int::in, T::out) is semidet.
:- pred index1(list(T)::in, int::in, T::out) is semidet.
:- func det_index0(list(T), int) = T.
:- pred det_index0(list(T)::in, int::in, T::out) is det.
:- func det_index1(list(T), int) = T.
:- pred det_index1(list(T)::in, int::in, T::out) is det.
:- pred index0_of_first_occurrence(list(T)::in, T::in, int::out) is semidet.
:- pred index1_of_first_occurrence(list(T)::in, T::in, int::out) is semidet.
:- func det_index0_of_first_occurrence(list(T), T) = int.
:- func det_index1_of_first_occurrence(list(T), T) = int.
:- pred nth_member_search(list(T)::in, T::in, int::out) is semidet.
:- pred nth_member_lookup(list(T)::in, T::in, int::out) is det.
:- pred replace_nth(list(T)::in, int::in, T::in, list(T)::out) is semidet.
:- func det_replace_nth(list(T), int, T) = list(T).
:- pred det_replace_nth(list(T)::in, int::in, T::in, list(T)::out) is det.
:- pred delete_nth(list(T)::in, int::in, list(T)::out) is semidet.

    % Inserting, deleting and replacing by value.
:- pred delete(list(T), T, list(T)).
:- mode delete(in, in, in) is semidet.
:- mode delete(in, in, out) is nondet.
:- mode delete(in, out, out) is nondet.
:- mode delete(out, in, in) is multi.
:- pred insert(T, list(T), list(T)).
:- mode insert(in, in, in) is semidet.
:- mode insert(in, out, in) is nondet.
:- mode insert(out, out, in) is nondet.
:- mode insert(in, in, out) is multi.
:- pred perm(list(T)::in, list(T)::out) is multi.
:- pred delete_first(list(T)::in, T::in, list(T)::out) is semidet.
:- func delete_all(list(T), T) = list(T).
:- pred delete_all(list(T)::in, T::in, list(T)::out) is det.
:- func delete_elems(list(T), list(T)) = list(T).
:- pred delete_elems(list(T)::in, list(T)::in, list(T)::out) is det.
:- pred replace(list(T), T, T, list(T)).
:- mode replace(in, in, in, in) is semidet.
:- mode replace(in, in, in, out) is nondet.
:- pred replace_first(list(T)::in, T::in, T::in, list(T)::out) is semidet.
:- func replace_all(list(T), T, T) = list(T).
:- pred replace_all(list(T)::in, T::in, T::in, list(T)::out) is det.

    % Keeps the first of equal elements, in their order.
:- func remove_dups(list(T)) = list(T).
:- pred remove_dups(list(T)::in, list(T)::out) is det.
:- func remove_adjacent_dups(list(T)) = list(T).
:- pred remove_adjacent_dups(list(T)::in, list(T)::out) is det.
:- pred remove_adjacent_dups(comparison_pred(T)::in(comparison_pred),
    list(T)::in, list(T)::out) is det.

    % Cutting. What is semidet fails if the list is too short.
:- pred split_upto(int::in, list(T)::in, list(T)::out, list(T)::out) is det.
:- pred split_list(int::in, list(T)::in, list(T)::out, list(T)::out)
    is semidet.
:- pred det_split_list(int::in, list(T)::in, list(T)::out, list(T)::out)
    is det.
:- pred take(int::in, list(T)::in, list(T)::out) is semidet.
:- pred det_take(int::in, list(T)::in, list(T)::out) is det.
:- func take_upto(int, list(T)) = list(T).
:- pred take_upto(int::in, list(T)::in, list(T)::out) is det.
:- pred drop(int::in, list(T)::in, list(T)::out) is semidet.
:- pred det_drop(int::in, list(T)::in, list(T)::out) is det.
:- func chunk(list(T), int) = list(list(T)).
:- pred chunk(list(T)::in, int::in, list(list(T))::out) is det.
:- pred take_while(pred(T)::in(pred(in) is semidet), list(T)::in,
    list(T)::out, list(T)::out) is det.
:- pred take_while(pred(T)::in(pred(in) is semidet), list(T)::in,
    list(T)::out) is det.
:- func take_while(pred(T)::in(pred(in) is semidet), list(T)::in)
    = (list(T)::out) is det.
:- pred drop_while(pred(T)::in(pred(in) is semidet), list(T)::in,
    list(T)::out) is det.
:- func drop_while(pred(T)::in(pred(in) is semidet), list(T)::in)
    = (list(T)::out) is det.

    % Merging and sorting, in the standard order or a given one. Both are
    % stable.
:- func merge(list(T), list(T)) = list(T).
:- pred merge(list(T)::in, list(T)::in, list(T)::out) is det.
:- pred merge(comparison_pred(T)::in(comparison_pred), list(T)::in,
    list(T)::in, list(T)::out) is det.
:- func merge(comparison_func(T), list(T), list(T)) = list(T).
:- func merge_and_remove_dups(list(T), list(T)) = list(T).
:- pred merge_and_remove_dups(list(T)::in, list(T)::in, list(T)::out) is det.
:- pred merge_and_remove_dups(comparison_pred(T)::in(comparison_pred),
    list(T)::in, list(T)::in, list(T)::out) is det.
:- func merge_and_remove_dups(comparison_func(T), list(T), list(T)) = list(T).
:- func sort(list(T)) = list(T).
:- pred sort(list(T)::in, list(T)::out) is det.
:- pred sort(comparison_pred(T)::in(comparison_pred), list(T)::in,
    list(T)::out) is det.
:- func sort(comparison_func(T), list(T)) = list(T).
:- func sort_and_remove_dups(list(T)) = list(T).
:- pred sort_and_remove_dups(list(T)::in, list(T)::out) is det.
:- pred sort_and_remove_dups(comparison_pred(T)::in(comparison_pred),
    list(T)::in, list(T)::out) is det.

    % Testing and selecting.
:- pred all_true(pred(T)::in(pred(in) is semidet), list(T)::in) is semidet.
:- pred all_false(pred(T)::in(pred(in) is semidet), list(T)::in) is semidet.
:- pred any_true(pred(T)::in(pred(in) is semidet), list(T)::in) is semidet.
:- pred any_false(pred(T)::in(pred(in) is semidet), list(T)::in) is semidet.
:- pred find_first_match(pred(T)::in(pred(in) is semidet), list(T)::in,
    T::out) is semidet.
:- pred find_index_of_match(pred(T)::in(pred(in) is semidet), list(T)::in,
    int::in, int::out) is semidet.
:- pred find_first_map(pred(T, U)::in(pred(in, out) is semidet), list(T)::in,
    U::out) is semidet.
:- pred filter(pred(T)::in(pred(in) is semidet), list(T)::in, list(T)::out)
    is det.
:- func filter(pred(T)::in(pred(in) is semidet), list(T)::in) = (list(T)::out)
    is det.
:- pred negated_filter(pred(T)::in(pred(in) is semidet), list(T)::in,
    list(T)::out) is det.
:- func negated_filter(pred(T)::in(pred(in) is semidet), list(T)::in)
    = (list(T)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), list(T)::in, list(T)::out,
    list(T)::out) is det.
:- func filter_map((func(T) = U)::in(func(in) = out is semidet), list(T)::in)
    = (list(U)::out) is det.
:- pred filter_map(pred(T, U)::in(pred(in, out) is semidet), list(T)::in,
    list(U)::out) is det.
:- pred filter_map(pred(T, U)::in(pred(in, out) is semidet), list(T)::in,
    list(U)::out, list(T)::out) is det.

    % Mapping.
:- func map(func(T) = U, list(T)) = list(U).
:- pred map(pred(T, U), list(T), list(U)).
:- mode map(in(pred(in, out) is det), in, out) is det.
:- mode map(in(pred(in, out) is semidet), in, out) is semidet.
:- mode map(in(pred(in, out) is multi), in, out) is multi.
:- mode map(in(pred(in, out) is nondet), in, out) is nondet.
:- mode map(in(pred(in, out) is cc_multi), in, out) is cc_multi.
:- mode map(in(pred(in, in) is semidet), in, in) is semidet.
:- pred map2(pred(T, U, V), list(T), list(U), list(V)).
:- mode map2(in(pred(in, out, out) is det), in, out, out) is det.
:- mode map2(in(pred(in, out, out) is semidet), in, out, out) is semidet.
:- mode map2(in(pred(in, out, out) is cc_multi), in, out, out) is cc_multi.
:- mode map2(in(pred(in, out, out) is multi), in, out, out) is multi.
:- mode map2(in(pred(in, out, out) is nondet), in, out, out) is nondet.
:- mode map2(in(pred(in, in, in) is semidet), in, in, in) is semidet.
:- pred map3(pred(T, U, V, W), list(T), list(U), list(V), list(W)).
:- mode map3(in(pred(in, out, out, out) is det), in, out, out, out) is det.
:- mode map3(in(pred(in, out, out, out) is semidet), in, out, out, out)
    is semidet.
:- mode map3(in(pred(in, out, out, out) is cc_multi), in, out, out, out)
    is cc_multi.
:- mode map3(in(pred(in, out, out, out) is multi), in, out, out, out) is multi.
:- mode map3(in(pred(in, out, out, out) is nondet), in, out, out, out)
    is nondet.
:- mode map3(in(pred(in, in, in, in) is semidet), in, in, in, in) is semidet.

    % Folding: foldl starts with the first element, and foldr with the last.
:- func foldl(func(T, A) = A, list(T), A) = A.
:- pred foldl(pred(T, A, A), list(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, mdi, muo) is det), in, mdi, muo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, di, uo) is semidet), in, di, uo) is semidet.
:- mode foldl(in(pred(in, in, out) is multi), in, in, out) is multi.
:- mode foldl(in(pred(in, in, out) is nondet), in, in, out) is nondet.
:- mode foldl(in(pred(in, in, out) is cc_multi), in, in, out) is cc_multi.
:- mode foldl(in(pred(in, di, uo) is cc_multi), in, di, uo) is cc_multi.
:- pred foldl2(pred(T, A, A, B, B), list(T), A, A, B, B).
:- mode foldl2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- mode foldl2(in(pred(in, in, out, in, out) is nondet), in, in, out, in, out)
    is nondet.
:- mode foldl2(in(pred(in, in, out, in, out) is cc_multi), in, in, out, in,
    out) is cc_multi.
:- mode foldl2(in(pred(in, in, out, di, uo) is cc_multi), in, in, out, di, uo)
    is cc_multi.
:- mode foldl2(in(pred(in, di, uo, di, uo) is det), in, di, uo, di, uo) is det.
:- mode foldl2(in(pred(in, in, out, in, out) is multi), in, in, out, in, out)
    is multi.
:- pred foldl3(pred(T, A, A, B, B, C, C), list(T), A, A, B, B, C, C).
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, out, in, out, di, uo) is det), in, in, out, in,
    out, di, uo) is det.
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- mode foldl3(in(pred(in, in, out, in, out, di, uo) is cc_multi), in, in,
    out, in, out, di, uo) is cc_multi.
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is nondet), in, in, out,
    in, out, in, out) is nondet.
:- pred foldl4(pred(T, A, A, B, B, C, C, D, D), list(T), A, A, B, B, C, C, D,
    D).
:- mode foldl4(in(pred(in, in, out, in, out, in, out, in, out) is det), in,
    in, out, in, out, in, out, in, out) is det.
:- mode foldl4(in(pred(in, in, out, in, out, in, out, di, uo) is det), in, in,
    out, in, out, in, out, di, uo) is det.
:- mode foldl4(in(pred(in, in, out, in, out, in, out, in, out) is cc_multi),
    in, in, out, in, out, in, out, in, out) is cc_multi.
:- mode foldl4(in(pred(in, in, out, in, out, in, out, in, out) is semidet), in,
    in, out, in, out, in, out, in, out) is semidet.
:- mode foldl4(in(pred(in, in, out, in, out, in, out, in, out) is nondet), in,
    in, out, in, out, in, out, in, out) is nondet.
:- func foldr(func(T, A) = A, list(T), A) = A.
:- pred foldr(pred(T, A, A), list(T), A, A).
:- mode foldr(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldr(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldr(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldr(in(pred(in, in, out) is multi), in, in, out) is multi.
:- mode foldr(in(pred(in, in, out) is nondet), in, in, out) is nondet.
:- mode foldr(in(pred(in, in, out) is cc_multi), in, in, out) is cc_multi.
:- mode foldr(in(pred(in, di, uo) is cc_multi), in, di, uo) is cc_multi.
:- pred foldr2(pred(T, A, A, B, B), list(T), A, A, B, B).
:- mode foldr2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldr2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldr2(in(pred(in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- mode foldr2(in(pred(in, in, out, in, out) is nondet), in, in, out, in, out)
    is nondet.

    % Mapping and folding at once.
:- pred map_foldl(pred(T, U, A, A), list(T), list(U), A, A).
:- mode map_foldl(in(pred(in, out, in, out) is det), in, out, in, out) is det.
:- mode map_foldl(in(pred(in, out, di, uo) is det), in, out, di, uo) is det.
:- mode map_foldl(in(pred(in, out, in, out) is semidet), in, out, in, out)
    is semidet.
:- mode map_foldl(in(pred(in, out, in, out) is nondet), in, out, in, out)
    is nondet.
:- mode map_foldl(in(pred(in, out, in, out) is cc_multi), in, out, in, out)
    is cc_multi.
:- mode map_foldl(in(pred(in, out, di, uo) is cc_multi), in, out, di, uo)
    is cc_multi.
:- mode map_foldl(in(pred(in, in, di, uo) is semidet), in, in, di, uo)
    is semidet.
:- pred map_foldl2(pred(T, U, A, A, B, B), list(T), list(U), A, A, B, B).
:- mode map_foldl2(in(pred(in, out, in, out, in, out) is det), in, out, in,
    out, in, out) is det.
:- mode map_foldl2(in(pred(in, out, in, out, di, uo) is det), in, out, in,
    out, di, uo) is det.
:- mode map_foldl2(in(pred(in, out, in, out, in, out) is semidet), in, out,
    in, out, in, out) is semidet.
:- mode map_foldl2(in(pred(in, in, in, out, di, uo) is semidet), in, in, in,
    out, di, uo) is semidet.
:- mode map_foldl2(in(pred(in, out, in, out, in, out) is cc_multi), in, out,
    in, out, in, out) is cc_multi.
:- mode map_foldl2(in(pred(in, out, in, out, in, out) is nondet), in, out, in,
    out, in, out) is nondet.
:- pred map2_foldl(pred(T, U, V, A, A), list(T), list(U), list(V), A, A).
:- mode map2_foldl(in(pred(in, out, out, in, out) is det), in, out, out, in,
    out) is det.
:- mode map2_foldl(in(pred(in, out, out, di, uo) is det), in, out, out, di,
    uo) is det.
:- mode map2_foldl(in(pred(in, out, out, in, out) is semidet), in, out, out,
    in, out) is semidet.
:- mode map2_foldl(in(pred(in, out, out, in, out) is nondet), in, out, out, in,
    out) is nondet.
:- mode map2_foldl(in(pred(in, out, out, in, out) is cc_multi), in, out, out,
    in, out) is cc_multi.
:- pred map_foldr(pred(T, U, A, A), list(T), list(U), A, A).
:- mode map_foldr(in(pred(in, out, in, out) is det), in, out, in, out) is det.
:- mode map_foldr(in(pred(in, out, di, uo) is det), in, out, di, uo) is det.
:- mode map_foldr(in(pred(in, out, in, out) is semidet), in, out, in, out)
    is semidet.
:- mode map_foldr(in(pred(in, in, di, uo) is semidet), in, in, di, uo)
    is semidet.

    % Walking lists in step. These throw an exception if the lengths differ.
:- func map_corresponding(func(T, U) = V, list(T), list(U)) = list(V).
:- pred map_corresponding(pred(T, U, V), list(T), list(U), list(V)).
:- mode map_corresponding(in(pred(in, in, out) is det), in, in, out) is det.
:- mode map_corresponding(in(pred(in, in, out) is semidet), in, in, out)
    is semidet.
:- func map_corresponding3(func(T, U, V) = W, list(T), list(U), list(V))
    = list(W).
:- func foldl_corresponding(func(T, U, A) = A, list(T), list(U), A) = A.
:- pred foldl_corresponding(pred(T, U, A, A), list(T), list(U), A, A).
:- mode foldl_corresponding(in(pred(in, in, in, out) is det), in, in, in, out)
    is det.
:- mode foldl_corresponding(in(pred(in, in, di, uo) is det), in, in, di, uo)
    is det.
:- mode foldl_corresponding(in(pred(in, in, in, out) is semidet), in, in, in,
    out) is semidet.
:- mode foldl_corresponding(in(pred(in, in, di, uo) is cc_multi), in, in, di,
    uo) is cc_multi.
:- mode foldl_corresponding(in(pred(in, in, in, out) is nondet), in, in, in,
    out) is nondet.
:- pred foldl2_corresponding(pred(T, U, A, A, B, B), list(T), list(U), A, A,
    B, B).
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is det), in,
    in, in, out, in, out) is det.
:- mode foldl2_corresponding(in(pred(in, in, in, out, di, uo) is det), in, in,
    in, out, di, uo) is det.
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is semidet), in,
    in, in, out, in, out) is semidet.
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is nondet), in,
    in, in, out, in, out) is nondet.
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is cc_multi),
    in, in, in, out, in, out) is cc_multi.
:- pred map_corresponding_foldl(pred(T, U, V, A, A), list(T), list(U),
    list(V), A, A).
:- mode map_corresponding_foldl(in(pred(in, in, out, in, out) is det), in, in,
    out, in, out) is det.
:- mode map_corresponding_foldl(in(pred(in, in, out, di, uo) is det), in, in,
    out, di, uo) is det.
:- mode map_corresponding_foldl(in(pred(in, in, out, in, out) is semidet), in,
    in, out, in, out) is semidet.

:- func ulength(list(T)) = uint.
:- pred ulength(list(T)::in, uint::out) is det.
:- pred same_length3(list(A)::in, list(B)::in, list(C)::in) is semidet.
:- pred member_indexes0(T::in, list(T)::in, list(int)::out) is det.
:- pred replace_nth_element0(int::in, T::in, list(T)::in, list(T)::out)
    is semidet.
:- pred replace_nth_element1(int::in, T::in, list(T)::in, list(T)::out)
    is semidet.
:- pred det_replace_nth_element0(int::in, T::in, list(T)::in, list(T)::out)
    is det.
:- pred det_replace_nth_element1(int::in, T::in, list(T)::in, list(T)::out)
    is det.
:- func merge_lists(list(list(T))) = list(T).
:- pred merge_lists(list(list(T))::in, list(T)::out) is det.
:- func merge_lists_and_remove_dups(list(list(T))) = list(T).
:- pred merge_lists_and_remove_dups(list(list(T))::in, list(T)::out) is det.
:- func take_while_not(pred(T)::in(pred(in) is semidet), list(T)::in) =
    (list(T)::out) is det.
:- pred take_while_not(pred(T)::in(pred(in) is semidet), list(T)::in,
    list(T)::out) is det.
:- pred take_while_not(pred(T)::in(pred(in) is semidet), list(T)::in,
    list(T)::out, list(T)::out) is det.
:- pred find_first_map2(pred(T, A, B)::in(pred(in, out, out) is semidet),
    list(T)::in, A::out, B::out) is semidet.
:- pred find_first_map3(
    pred(T, A, B, C)::in(pred(in, out, out, out) is semidet), list(T)::in,
    A::out, B::out, C::out) is semidet.
:- pred filter_map_foldl(pred(T, R, A, A)::in(pred(in, out, in, out) is semidet),
    list(T)::in, list(R)::out, A::in, A::out) is det.

    % These walk several lists in step, and throw if their lengths differ.
:- pred all_true_corresponding(pred(A, B)::in(pred(in, in) is semidet),
    list(A)::in, list(B)::in) is semidet.
:- pred all_false_corresponding(pred(A, B)::in(pred(in, in) is semidet),
    list(A)::in, list(B)::in) is semidet.
:- func filter_map_corresponding(
    (func(A, B) = R)::in(func(in, in) = out is semidet), list(A)::in,
    list(B)::in) = (list(R)::out) is det.
:- pred filter_map_corresponding(
    pred(A, B, R)::in(pred(in, in, out) is semidet), list(A)::in, list(B)::in,
    list(R)::out) is det.
:- func filter_map_corresponding3(
    (func(A, B, C) = R)::in(func(in, in, in) = out is semidet), list(A)::in,
    list(B)::in, list(C)::in) = (list(R)::out) is det.
:- pred filter_map_corresponding3(
    pred(A, B, C, R)::in(pred(in, in, in, out) is semidet), list(A)::in,
    list(B)::in, list(C)::in, list(R)::out) is det.
:- func map_corresponding4(func(A, B, C, D) = R, list(A), list(B), list(C),
    list(D)) = list(R).

    % Maps and folds with more lists and more accumulators.
:- pred map4(pred(T, R1, R2, R3, R4), list(T), list(R1), list(R2), list(R3),
    list(R4)).
:- mode map4(in(pred(in, out, out, out, out) is det), in, out, out, out, out)
    is det.
:- mode map4(in(pred(in, out, out, out, out) is cc_multi), in, out, out, out,
    out) is cc_multi.
:- mode map4(in(pred(in, out, out, out, out) is semidet), in, out, out, out,
    out) is semidet.
:- mode map4(in(pred(in, out, out, out, out) is multi), in, out, out, out, out)
    is multi.
:- mode map4(in(pred(in, out, out, out, out) is nondet), in, out, out, out,
    out) is nondet.
:- mode map4(in(pred(in, in, in, in, in) is semidet), in, in, in, in, in)
    is semidet.
:- pred map5(pred(T, R1, R2, R3, R4, R5), list(T), list(R1), list(R2),
    list(R3), list(R4), list(R5)).
:- mode map5(in(pred(in, out, out, out, out, out) is det), in, out, out, out,
    out, out) is det.
:- mode map5(in(pred(in, out, out, out, out, out) is cc_multi), in, out, out,
    out, out, out) is cc_multi.
:- mode map5(in(pred(in, out, out, out, out, out) is semidet), in, out, out,
    out, out, out) is semidet.
:- mode map5(in(pred(in, out, out, out, out, out) is multi), in, out, out, out,
    out, out) is multi.
:- mode map5(in(pred(in, out, out, out, out, out) is nondet), in, out, out,
    out, out, out) is nondet.
:- mode map5(in(pred(in, in, in, in, in, in) is semidet), in, in, in, in, in,
    in) is semidet.
:- pred map6(pred(T, R1, R2, R3, R4, R5, R6), list(T), list(R1), list(R2),
    list(R3), list(R4), list(R5), list(R6)).
:- mode map6(in(pred(in, out, out, out, out, out, out) is det), in, out, out,
    out, out, out, out) is det.
:- mode map6(in(pred(in, out, out, out, out, out, out) is cc_multi), in, out,
    out, out, out, out, out) is cc_multi.
:- mode map6(in(pred(in, out, out, out, out, out, out) is semidet), in, out,
    out, out, out, out, out) is semidet.
:- mode map6(in(pred(in, out, out, out, out, out, out) is multi), in, out, out,
    out, out, out, out) is multi.
:- mode map6(in(pred(in, out, out, out, out, out, out) is nondet), in, out,
    out, out, out, out, out) is nondet.
:- mode map6(in(pred(in, in, in, in, in, in, in) is semidet), in, in, in, in,
    in, in, in) is semidet.
:- pred map7(pred(T, R1, R2, R3, R4, R5, R6, R7), list(T), list(R1), list(R2),
    list(R3), list(R4), list(R5), list(R6), list(R7)).
:- mode map7(in(pred(in, out, out, out, out, out, out, out) is det), in, out,
    out, out, out, out, out, out) is det.
:- mode map7(in(pred(in, out, out, out, out, out, out, out) is cc_multi), in,
    out, out, out, out, out, out, out) is cc_multi.
:- mode map7(in(pred(in, out, out, out, out, out, out, out) is semidet), in,
    out, out, out, out, out, out, out) is semidet.
:- mode map7(in(pred(in, out, out, out, out, out, out, out) is multi), in, out,
    out, out, out, out, out, out) is multi.
:- mode map7(in(pred(in, out, out, out, out, out, out, out) is nondet), in,
    out, out, out, out, out, out, out) is nondet.
:- mode map7(in(pred(in, in, in, in, in, in, in, in) is semidet), in, in, in,
    in, in, in, in, in) is semidet.
:- pred map8(pred(T, R1, R2, R3, R4, R5, R6, R7, R8), list(T), list(R1),
    list(R2), list(R3), list(R4), list(R5), list(R6), list(R7), list(R8)).
:- mode map8(in(pred(in, out, out, out, out, out, out, out, out) is det), in,
    out, out, out, out, out, out, out, out) is det.
:- mode map8(in(pred(in, out, out, out, out, out, out, out, out) is cc_multi),
    in, out, out, out, out, out, out, out, out) is cc_multi.
:- mode map8(in(pred(in, out, out, out, out, out, out, out, out) is semidet),
    in, out, out, out, out, out, out, out, out) is semidet.
:- mode map8(in(pred(in, out, out, out, out, out, out, out, out) is multi), in,
    out, out, out, out, out, out, out, out) is multi.
:- mode map8(in(pred(in, out, out, out, out, out, out, out, out) is nondet),
    in, out, out, out, out, out, out, out, out) is nondet.
:- mode map8(in(pred(in, in, in, in, in, in, in, in, in) is semidet), in, in,
    in, in, in, in, in, in, in) is semidet.
:- pred map_corresponding3(pred(T1, T2, T3, R), list(T1), list(T2), list(T3),
    list(R)).
:- mode map_corresponding3(in(pred(in, in, in, out) is det), in, in, in, out)
    is det.
:- mode map_corresponding3(in(pred(in, in, in, out) is semidet), in, in, in,
    out) is semidet.
:- pred map_corresponding4(pred(T1, T2, T3, T4, R), list(T1), list(T2),
    list(T3), list(T4), list(R)).
:- mode map_corresponding4(in(pred(in, in, in, in, out) is det), in, in, in,
    in, out) is det.
:- mode map_corresponding4(in(pred(in, in, in, in, out) is semidet), in, in,
    in, in, out) is semidet.
:- pred foldl5(pred(T, A, A, B, B, C, C, D, D, E, E), list(T), A, A, B, B, C,
    C, D, D, E, E).
:- mode foldl5(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out) is det.
:- mode foldl5(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- mode foldl5(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is nondet), in, in, out, in, out, in, out, in, out, in, out)
    is nondet.
:- mode foldl5(in(pred(in, in, out, in, out, in, out, in, out, in,
    out) is cc_multi), in, in, out, in, out, in, out, in, out, in, out)
    is cc_multi.
:- pred foldl6(pred(T, A, A, B, B, C, C, D, D, E, E, F, F), list(T), A, A, B,
    B, C, C, D, D, E, E, F, F).
:- mode foldl6(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is det.
:- mode foldl6(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out) is cc_multi), in, in, out, in, out, in, out, in, out, in, out, in,
    out) is cc_multi.
:- mode foldl6(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- mode foldl6(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out) is nondet), in, in, out, in, out, in, out, in, out, in, out, in, out)
    is nondet.
:- pred foldl7(pred(T, A, A, B, B, C, C, D, D, E, E, F, F, G, G), list(T), A,
    A, B, B, C, C, D, D, E, E, F, F, G, G).
:- mode foldl7(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is det), in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is det.
:- mode foldl7(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is cc_multi), in, in, out, in, out, in, out, in, out, in,
    out, in, out, in, out) is cc_multi.
:- mode foldl7(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is semidet), in, in, out, in, out, in, out, in, out, in, out,
    in, out, in, out) is semidet.
:- mode foldl7(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is nondet), in, in, out, in, out, in, out, in, out, in, out,
    in, out, in, out) is nondet.
:- pred foldl8(pred(T, A, A, B, B, C, C, D, D, E, E, F, F, G, G, H, H),
    list(T), A, A, B, B, C, C, D, D, E, E, F, F, G, G, H, H).
:- mode foldl8(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out, in, out) is det), in, in, out, in, out, in, out, in, out, in,
    out, in, out, in, out, in, out) is det.
:- mode foldl8(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out, in, out) is cc_multi), in, in, out, in, out, in, out, in,
    out, in, out, in, out, in, out, in, out) is cc_multi.
:- mode foldl8(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out, in, out) is semidet), in, in, out, in, out, in, out, in, out,
    in, out, in, out, in, out, in, out) is semidet.
:- mode foldl8(in(pred(in, in, out, in, out, in, out, in, out, in, out, in,
    out, in, out, in, out) is nondet), in, in, out, in, out, in, out, in, out,
    in, out, in, out, in, out, in, out) is nondet.
:- pred foldr3(pred(T, A, A, B, B, C, C), list(T), A, A, B, B, C, C).
:- mode foldr3(in(pred(in, in, out, in, out, in, out) is det), in, in, out, in,
    out, in, out) is det.
:- mode foldr3(in(pred(in, in, out, in, out, in, out) is semidet), in, in, out,
    in, out, in, out) is semidet.
:- mode foldr3(in(pred(in, in, out, in, out, in, out) is nondet), in, in, out,
    in, out, in, out) is nondet.
:- pred foldl3_corresponding(pred(T1, T2, A, A, B, B, C, C), list(T1),
    list(T2), A, A, B, B, C, C).
:- mode foldl3_corresponding(in(pred(in, in, in, out, in, out, in,
    out) is det), in, in, in, out, in, out, in, out) is det.
:- mode foldl3_corresponding(in(pred(in, in, in, out, in, out, in,
    out) is semidet), in, in, in, out, in, out, in, out) is semidet.
:- pred foldl4_corresponding(pred(T1, T2, A, A, B, B, C, C, D, D), list(T1),
    list(T2), A, A, B, B, C, C, D, D).
:- mode foldl4_corresponding(in(pred(in, in, in, out, in, out, in, out, in,
    out) is det), in, in, in, out, in, out, in, out, in, out) is det.
:- mode foldl4_corresponding(in(pred(in, in, in, out, in, out, in, out, in,
    out) is semidet), in, in, in, out, in, out, in, out, in, out) is semidet.
:- pred foldl_corresponding3(pred(T1, T2, T3, A, A), list(T1), list(T2),
    list(T3), A, A).
:- mode foldl_corresponding3(in(pred(in, in, in, in, out) is det), in, in, in,
    in, out) is det.
:- mode foldl_corresponding3(in(pred(in, in, in, in, out) is semidet), in, in,
    in, in, out) is semidet.
:- pred foldl2_corresponding3(pred(T1, T2, T3, A, A, B, B), list(T1), list(T2),
    list(T3), A, A, B, B).
:- mode foldl2_corresponding3(in(pred(in, in, in, in, out, in, out) is det),
    in, in, in, in, out, in, out) is det.
:- mode foldl2_corresponding3(in(pred(in, in, in, in, out, in,
    out) is semidet), in, in, in, in, out, in, out) is semidet.
:- pred foldl3_corresponding3(pred(T1, T2, T3, A, A, B, B, C, C), list(T1),
    list(T2), list(T3), A, A, B, B, C, C).
:- mode foldl3_corresponding3(in(pred(in, in, in, in, out, in, out, in,
    out) is det), in, in, in, in, out, in, out, in, out) is det.
:- mode foldl3_corresponding3(in(pred(in, in, in, in, out, in, out, in,
    out) is semidet), in, in, in, in, out, in, out, in, out) is semidet.
:- pred foldl4_corresponding3(pred(T1, T2, T3, A, A, B, B, C, C, D, D),
    list(T1), list(T2), list(T3), A, A, B, B, C, C, D, D).
:- mode foldl4_corresponding3(in(pred(in, in, in, in, out, in, out, in, out,
    in, out) is det), in, in, in, in, out, in, out, in, out, in, out) is det.
:- mode foldl4_corresponding3(in(pred(in, in, in, in, out, in, out, in, out,
    in, out) is semidet), in, in, in, in, out, in, out, in, out, in, out)
    is semidet.
:- pred map_foldl3(pred(T, R, A, A, B, B, C, C), list(T), list(R), A, A, B, B,
    C, C).
:- mode map_foldl3(in(pred(in, out, in, out, in, out, di, uo) is det), in, out,
    in, out, in, out, di, uo) is det.
:- mode map_foldl3(in(pred(in, out, in, out, in, out, di, uo) is cc_multi), in,
    out, in, out, in, out, di, uo) is cc_multi.
:- mode map_foldl3(in(pred(in, out, in, out, in, out, in, out) is semidet), in,
    out, in, out, in, out, in, out) is semidet.
:- mode map_foldl3(in(pred(in, out, in, out, in, out, in, out) is nondet), in,
    out, in, out, in, out, in, out) is nondet.
:- pred map_foldl4(pred(T, R, A, A, B, B, C, C, D, D), list(T), list(R), A, A,
    B, B, C, C, D, D).
:- mode map_foldl4(in(pred(in, out, in, out, in, out, in, out, di, uo) is det),
    in, out, in, out, in, out, in, out, di, uo) is det.
:- mode map_foldl4(in(pred(in, out, in, out, in, out, in, out, di,
    uo) is cc_multi), in, out, in, out, in, out, in, out, di, uo) is cc_multi.
:- mode map_foldl4(in(pred(in, out, in, out, in, out, in, out, in,
    out) is semidet), in, out, in, out, in, out, in, out, in, out) is semidet.
:- mode map_foldl4(in(pred(in, out, in, out, in, out, in, out, in,
    out) is nondet), in, out, in, out, in, out, in, out, in, out) is nondet.
:- pred map_foldl5(pred(T, R, A, A, B, B, C, C, D, D, E, E), list(T), list(R),
    A, A, B, B, C, C, D, D, E, E).
:- mode map_foldl5(in(pred(in, out, in, out, in, out, in, out, in, out, di,
    uo) is det), in, out, in, out, in, out, in, out, in, out, di, uo) is det.
:- mode map_foldl5(in(pred(in, out, in, out, in, out, in, out, in, out, di,
    uo) is cc_multi), in, out, in, out, in, out, in, out, in, out, di, uo)
    is cc_multi.
:- mode map_foldl5(in(pred(in, out, in, out, in, out, in, out, in, out, in,
    out) is semidet), in, out, in, out, in, out, in, out, in, out, in, out)
    is semidet.
:- mode map_foldl5(in(pred(in, out, in, out, in, out, in, out, in, out, in,
    out) is nondet), in, out, in, out, in, out, in, out, in, out, in, out)
    is nondet.
:- pred map_foldl6(pred(T, R, A, A, B, B, C, C, D, D, E, E, F, F), list(T),
    list(R), A, A, B, B, C, C, D, D, E, E, F, F).
:- mode map_foldl6(in(pred(in, out, in, out, in, out, in, out, in, out, in,
    out, di, uo) is det), in, out, in, out, in, out, in, out, in, out, in, out,
    di, uo) is det.
:- mode map_foldl6(in(pred(in, out, in, out, in, out, in, out, in, out, in,
    out, di, uo) is cc_multi), in, out, in, out, in, out, in, out, in, out, in,
    out, di, uo) is cc_multi.
:- mode map_foldl6(in(pred(in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is semidet), in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is semidet.
:- mode map_foldl6(in(pred(in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is nondet), in, out, in, out, in, out, in, out, in, out, in,
    out, in, out) is nondet.
:- pred map2_foldl2(pred(T, R1, R2, A, A, B, B), list(T), list(R1), list(R2),
    A, A, B, B).
:- mode map2_foldl2(in(pred(in, out, out, in, out, di, uo) is det), in, out,
    out, in, out, di, uo) is det.
:- mode map2_foldl2(in(pred(in, out, out, in, out, di, uo) is cc_multi), in,
    out, out, in, out, di, uo) is cc_multi.
:- mode map2_foldl2(in(pred(in, out, out, in, out, in, out) is semidet), in,
    out, out, in, out, in, out) is semidet.
:- mode map2_foldl2(in(pred(in, out, out, in, out, in, out) is nondet), in,
    out, out, in, out, in, out) is nondet.
:- pred map2_foldl3(pred(T, R1, R2, A, A, B, B, C, C), list(T), list(R1),
    list(R2), A, A, B, B, C, C).
:- mode map2_foldl3(in(pred(in, out, out, in, out, in, out, in, out) is det),
    in, out, out, in, out, in, out, in, out) is det.
:- mode map2_foldl3(in(pred(in, out, out, in, out, in, out, in,
    out) is cc_multi), in, out, out, in, out, in, out, in, out) is cc_multi.
:- mode map2_foldl3(in(pred(in, out, out, in, out, in, out, in,
    out) is semidet), in, out, out, in, out, in, out, in, out) is semidet.
:- mode map2_foldl3(in(pred(in, out, out, in, out, in, out, in,
    out) is nondet), in, out, out, in, out, in, out, in, out) is nondet.
:- pred map2_foldl4(pred(T, R1, R2, A, A, B, B, C, C, D, D), list(T), list(R1),
    list(R2), A, A, B, B, C, C, D, D).
:- mode map2_foldl4(in(pred(in, out, out, in, out, in, out, in, out, in,
    out) is det), in, out, out, in, out, in, out, in, out, in, out) is det.
:- mode map2_foldl4(in(pred(in, out, out, in, out, in, out, in, out, in,
    out) is cc_multi), in, out, out, in, out, in, out, in, out, in, out)
    is cc_multi.
:- mode map2_foldl4(in(pred(in, out, out, in, out, in, out, in, out, in,
    out) is semidet), in, out, out, in, out, in, out, in, out, in, out)
    is semidet.
:- mode map2_foldl4(in(pred(in, out, out, in, out, in, out, in, out, in,
    out) is nondet), in, out, out, in, out, in, out, in, out, in, out)
    is nondet.
:- pred map3_foldl(pred(T, R1, R2, R3, A, A), list(T), list(R1), list(R2),
    list(R3), A, A).
:- mode map3_foldl(in(pred(in, out, out, out, in, out) is det), in, out, out,
    out, in, out) is det.
:- mode map3_foldl(in(pred(in, out, out, out, in, out) is semidet), in, out,
    out, out, in, out) is semidet.
:- mode map3_foldl(in(pred(in, out, out, out, in, out) is nondet), in, out,
    out, out, in, out) is nondet.
:- mode map3_foldl(in(pred(in, out, out, out, in, out) is cc_multi), in, out,
    out, out, in, out) is cc_multi.
:- pred map3_foldl2(pred(T, R1, R2, R3, A, A, B, B), list(T), list(R1),
    list(R2), list(R3), A, A, B, B).
:- mode map3_foldl2(in(pred(in, out, out, out, in, out, di, uo) is det), in,
    out, out, out, in, out, di, uo) is det.
:- mode map3_foldl2(in(pred(in, out, out, out, in, out, di, uo) is cc_multi),
    in, out, out, out, in, out, di, uo) is cc_multi.
:- mode map3_foldl2(in(pred(in, out, out, out, in, out, in, out) is semidet),
    in, out, out, out, in, out, in, out) is semidet.
:- mode map3_foldl2(in(pred(in, out, out, out, in, out, in, out) is nondet),
    in, out, out, out, in, out, in, out) is nondet.
:- pred map4_foldl(pred(T, R1, R2, R3, R4, A, A), list(T), list(R1), list(R2),
    list(R3), list(R4), A, A).
:- mode map4_foldl(in(pred(in, out, out, out, out, in, out) is det), in, out,
    out, out, out, in, out) is det.
:- mode map4_foldl(in(pred(in, out, out, out, out, in, out) is semidet), in,
    out, out, out, out, in, out) is semidet.
:- mode map4_foldl(in(pred(in, out, out, out, out, in, out) is nondet), in,
    out, out, out, out, in, out) is nondet.
:- mode map4_foldl(in(pred(in, out, out, out, out, in, out) is cc_multi), in,
    out, out, out, out, in, out) is cc_multi.
:- pred map_corresponding_foldl2(pred(T1, T2, R, A, A, B, B), list(T1),
    list(T2), list(R), A, A, B, B).
:- mode map_corresponding_foldl2(in(pred(in, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out) is det.
:- mode map_corresponding_foldl2(in(pred(in, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out) is semidet.
:- pred map_corresponding_foldl3(pred(T1, T2, R, A, A, B, B, C, C), list(T1),
    list(T2), list(R), A, A, B, B, C, C).
:- mode map_corresponding_foldl3(in(pred(in, in, out, in, out, in, out, in,
    out) is det), in, in, out, in, out, in, out, in, out) is det.
:- mode map_corresponding_foldl3(in(pred(in, in, out, in, out, in, out, in,
    out) is semidet), in, in, out, in, out, in, out, in, out) is semidet.
:- pred map_corresponding3_foldl(pred(T1, T2, T3, R, A, A), list(T1), list(T2),
    list(T3), list(R), A, A).
:- mode map_corresponding3_foldl(in(pred(in, in, in, out, in, out) is det), in,
    in, in, out, in, out) is det.
:- mode map_corresponding3_foldl(in(pred(in, in, in, out, in, out) is semidet),
    in, in, in, out, in, out) is semidet.

    % Folds that call a further predicate between each two elements. With
    % last_gap_foldl, the third predicate goes before the last element instead.
:- pred gap_foldl(pred(T, A, A), pred(A, A), list(T), A, A).
:- mode gap_foldl(in(pred(in, di, uo) is det), in(pred(di, uo) is det), in, di,
    uo) is det.
:- pred last_gap_foldl(pred(T, A, A), pred(A, A), pred(A, A), list(T), A, A).
:- mode last_gap_foldl(in(pred(in, di, uo) is det), in(pred(di, uo) is det),
    in(pred(di, uo) is det), in, di, uo) is det.

    % Plain folds. The size of a chunk only bounds the stack in grades without
    % last calls, so it is ignored.
:- pred chunk_foldl(int, pred(T, A, A), list(T), A, A).
:- mode chunk_foldl(in, in(pred(in, di, uo) is det), in, di, uo) is det.
:- pred chunk_foldl2(int, pred(T, A, A, B, B), list(T), A, A, B, B).
:- mode chunk_foldl2(in, in(pred(in, di, uo, di, uo) is det), in, di, uo, di,
    uo) is det.
:- pred chunk_foldl3(int, pred(T, A, A, B, B, C, C), list(T), A, A, B, B, C,
    C).
:- mode chunk_foldl3(in, in(pred(in, in, out, di, uo, di, uo) is det), in, in,
    out, di, uo, di, uo) is det.
:- pred chunk_foldl4(int, pred(T, A, A, B, B, C, C, D, D), list(T), A, A, B, B,
    C, C, D, D).
:- mode chunk_foldl4(in, in(pred(in, in, out, in, out, di, uo, di, uo) is det),
    in, in, out, in, out, di, uo, di, uo) is det.

:- implementation.

:- import_module int.
:- import_module require.
:- import_module uint.

is_empty([]).
is_non_empty([_ | _]).
is_not_empty([_ | _]).
is_singleton([X], X).

head([X | _]) = X.
head([X | _], X).

tail([_ | Xs]) = Xs.
tail([_ | Xs], Xs).

det_head(A) = Result :-
    list.det_head(A, Result).

det_head([], _) :-
    unexpected($pred, "empty list").
det_head([X | _], X).

det_tail(A) = Result :-
    list.det_tail(A, Result).

det_tail([], _) :-
    unexpected($pred, "empty list").
det_tail([_ | Xs], Xs).

det_head_tail(List, det_head(List), det_tail(List)).

cons(A, B) = Result :-
    list.cons(A, B, Result).

cons(X, Xs, [X | Xs]).

last([X | Xs], Last) :-
    ( if Xs = [] then Last = X else last(Xs, Last) ).

det_last(A) = Result :-
    list.det_last(A, Result).

det_last(List, Last) :-
    det_head(reverse(List), Last).

split_last([X | Xs], Front, Last) :-
    det_split_last([X | Xs], Front, Last).

det_split_last([], _, _) :-
    unexpected($pred, "empty list").
det_split_last([X | Xs], Front, Last) :-
    ( if Xs = [] then
        Front = [],
        Last = X
    else
        det_split_last(Xs, Middle, Last),
        Front = [X | Middle]
    ).

append([], Ys, Ys).
append([X | Xs], Ys, [X | Zs]) :-
    append(Xs, Ys, Zs).

append(Xs, Ys) = Zs :-
    append(Xs, Ys, Zs).

Xs ++ Ys = Zs :-
    append(Xs, Ys, Zs).

remove_prefix(Prefix, List, Rest) :-
    append(Prefix, Rest, List).

remove_suffix(List, Suffix, Rest) :-
    split_list(length(List) - length(Suffix), List, Rest, Suffix).

condense(A) = Result :-
    list.condense(A, Result).

condense([], []).
condense([Xs | Xss], Xs ++ condense(Xss)).

:- pragma promise_equivalent_clauses(pred(reverse/2)).
reverse(Xs::in, Ys::out) :-
    reverse_prepend(Xs, [], Ys).
reverse(Xs::out, Ys::in) :-
    reverse_prepend(Ys, [], Xs).

reverse(Xs) = Ys :-
    reverse_prepend(Xs, [], Ys).

reverse_prepend(A, B) = Result :-
    list.reverse_prepend(A, B, Result).

reverse_prepend([], Ys, Ys).
reverse_prepend([X | Xs], Ys, Zs) :-
    reverse_prepend(Xs, [X | Ys], Zs).

zip(A, B) = Result :-
    list.zip(A, B, Result).

zip([], Ys, Ys).
zip([X | Xs], Ys, [X | Zs]) :-
    zip(Ys, Xs, Zs).

intersperse(_, [], []).
intersperse(Between, [X | Xs], [X | Ys]) :-
    ( if Xs = [] then
        Ys = []
    else
        intersperse(Between, Xs, Rest),
        Ys = [Between | Rest]
    ).

length(A) = Result :-
    list.length(A, Result).

length(List, Length) :-
    add_length(List, 0, Length).

:- pred add_length(list(T)::in, int::in, int::out) is det.
add_length([], N, N).
add_length([_ | Xs], N, Length) :-
    add_length(Xs, N + 1, Length).

same_length(Xs, Ys) :-
    length(Xs) = length(Ys).

Low .. High = range_onto(Low, High, []).

:- func range_onto(int, int, list(int)) = list(int).
range_onto(Low, High, Later) =
    ( if Low < High then
        range_onto(Low, High - 1, [High | Later])
    else if Low = High then
        [Low | Later]
    else
        Later
    ).

duplicate(A, B) = Result :-
    list.duplicate(A, B, Result).

duplicate(Count, X, List) :-
    ( if Count > 0 then List = [X | duplicate(Count - 1, X)] else List = [] ).

series(X, Test, Next) =
    ( if Test(X) then [X | series(Next(X), Test, Next)] else [] ).

:- pragma promise_equivalent_clauses(pred(member/2)).
member(X::in, List::in) :-
    contains(List, X).
member(X::out, List::in) :-
    nondet_member(List, X).

contains([Y | Ys], X) :-
    ( if X = Y then true else contains(Ys, X) ).

nondet_member([X | _], X).
nondet_member([_ | Xs], X) :-
    nondet_member(Xs, X).

member(X, List, Suffix) :-
    List = [Y | Ys],
    ( X = Y, Suffix = List
    ; member(X, Ys, Suffix)
    ).

member_index0(X, [X | _], 0).
member_index0(X, [_ | Xs], Index + 1) :-
    member_index0(X, Xs, Index).

sublist([], _).
sublist([X | Xs], [Y | Ys]) :-
    ( if X = Y then sublist(Xs, Ys) else sublist([X | Xs], Ys) ).

all_same([]).
all_same([X | Xs]) :-
    all_true(unify(X), Xs).

index0([X | Xs], Index, Element) :-
    ( if Index = 0 then Element = X else index0(Xs, Index - 1, Element) ).

index1(List, Index, Element) :-
    index0(List, Index - 1, Element).

det_index0(A, B) = Result :-
    list.det_index0(A, B, Result).

det_index0(List, Index, Element) :-
    ( if index0(List, Index, Found) then
        Element = Found
    else
        unexpected($pred, "the list has no such position")
    ).

det_index1(A, B) = Result :-
    list.det_index1(A, B, Result).

det_index1(List, Index, det_index0(List, Index - 1)).

index0_of_first_occurrence(List, X, Index) :-
    find_index_of_match(unify(X), List, 0, Index).

index1_of_first_occurrence(List, X, Index) :-
    find_index_of_match(unify(X), List, 1, Index).

det_index0_of_first_occurrence(List, X) =
    det_index1_of_first_occurrence(List, X) - 1.

det_index1_of_first_occurrence(List, X) =
    ( if index1_of_first_occurrence(List, X, Index) then
        Index
    else
        unexpected($pred, "the list lacks the item")
    ).

nth_member_search(List, X, Index) :-
    index1_of_first_occurrence(List, X, Index).

nth_member_lookup(List, X, det_index1_of_first_occurrence(List, X)).

replace_nth([X | Xs], Index, New, List) :-
    ( if Index = 1 then
        List = [New | Xs]
    else
        replace_nth(Xs, Index - 1, New, Rest),
        List = [X | Rest]
    ).

det_replace_nth(A, B, C) = Result :-
    list.det_replace_nth(A, B, C, Result).

det_replace_nth([], _, _, _) :-
    unexpected($pred, "the list has no such position").
det_replace_nth([X | Xs], Index, New, List) :-
    ( if Index = 1 then
        List = [New | Xs]
    else
        List = [X | det_replace_nth(Xs, Index - 1, New)]
    ).

delete_nth([X | Xs], Index, List) :-
    ( if Index = 1 then
        List = Xs
    else
        delete_nth(Xs, Index - 1, Rest),
        List = [X | Rest]
    ).

delete([X | Xs], X, Xs).
delete([Y | Xs], X, [Y | Ys]) :-
    delete(Xs, X, Ys).

insert(X, Without, With) :-
    delete(With, X, Without).

perm([], []).
perm([X | Xs], Permutation) :-
    perm(Xs, Others),
    insert(X, Others, Permutation).

delete_first([Y | Ys], X, List) :-
    ( if X = Y then
        List = Ys
    else
        delete_first(Ys, X, Rest),
        List = [Y | Rest]
    ).

delete_all(A, B) = Result :-
    list.delete_all(A, B, Result).

delete_all([], _, []).
delete_all([Y | Ys], X, List) :-
    ( if X = Y then
        delete_all(Ys, X, List)
    else
        List = [Y | delete_all(Ys, X)]
    ).

delete_elems(A, B) = Result :-
    list.delete_elems(A, B, Result).

delete_elems(List, Unwanted, negated_filter(contains(Unwanted), List)).

replace([Old | Xs], Old, New, [New | Xs]).
replace([X | Xs], Old, New, [X | Ys]) :-
    replace(Xs, Old, New, Ys).

replace_first(List, Old, New, det_replace_nth(List, Index, New)) :-
    index1_of_first_occurrence(List, Old, Index).

replace_all(A, B, C) = Result :-
    list.replace_all(A, B, C, Result).

replace_all([], _, _, []).
replace_all([X | Xs], Old, New, [( if X = Old then New else X ) | Ys]) :-
    replace_all(Xs, Old, New, Ys).

remove_dups(A) = Result :-
    list.remove_dups(A, Result).

remove_dups([], []).
remove_dups([X | Xs], [X | remove_dups(delete_all(Xs, X))]).

remove_adjacent_dups(A) = Result :-
    list.remove_adjacent_dups(A, Result).

remove_adjacent_dups([], []).
remove_adjacent_dups([X | Xs], List) :-
    ( if Xs = [Next | _], X = Next then
        remove_adjacent_dups(Xs, List)
    else
        List = [X | remove_adjacent_dups(Xs)]
    ).

remove_adjacent_dups(_, [], []).
remove_adjacent_dups(Compare, [X | Xs], [X | Ys]) :-
    drop_while((pred(Y::in) is semidet :- Compare(X, Y, (=))), Xs, Others),
    remove_adjacent_dups(Compare, Others, Ys).

split_upto(Count, List, Front, Back) :-
    ( if Count < 0 then
        unexpected($pred, "index is negative")
    else if Count > 0, List = [X | Xs] then
        split_upto(Count - 1, Xs, Middle, Back),
        Front = [X | Middle]
    else
        Front = [],
        Back = List
    ).

split_list(Count, List, Front, Back) :-
    drop(Count, List, _),
    split_upto(Count, List, Front, Back).

det_split_list(Count, List, Front, Back) :-
    ( if drop(Count, List, _) then
        split_upto(Count, List, Front, Back)
    else
        unexpected($pred, "the list has no such position")
    ).

take(Count, List, Front) :-
    split_list(Count, List, Front, _).

det_take(Count, List, Front) :-
    det_split_list(Count, List, Front, _).

take_upto(A, B) = Result :-
    list.take_upto(A, B, Result).

take_upto(Count, List, Front) :-
    split_upto(Count, List, Front, _).

drop(Count, List, Back) :-
    ( if Count = 0 then
        Back = List
    else
        Count > 0,
        List = [_ | Xs],
        drop(Count - 1, Xs, Back)
    ).

det_drop(Count, List, Back) :-
    ( if drop(Count, List, Found) then
        Back = Found
    else
        unexpected($pred, "the list has no such position")
    ).

chunk(A, B) = Result :-
    list.chunk(A, B, Result).

chunk(List, Size, Chunks) :-
    ( if List = [] then
        Chunks = []
    else
        split_upto(int.max(Size, 1), List, Front, Back),
        Chunks = [Front | chunk(Back, Size)]
    ).

take_while(Test, List, Front, Back) :-
    ( if List = [X | Xs], Test(X) then
        take_while(Test, Xs, Middle, Back),
        Front = [X | Middle]
    else
        Front = [],
        Back = List
    ).

take_while(Test, List, Front) :-
    take_while(Test, List, Front, _).

take_while(Test, List) = Front :-
    take_while(Test, List, Front, _).

drop_while(Test, List, drop_while(Test, List)).

drop_while(Test, List) =
    ( if List = [X | Xs], Test(X) then drop_while(Test, Xs) else List ).

merge(A, B) = Result :-
    list.merge(A, B, Result).

merge(Left, Right, Merged) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        compare(Order, X, Y),
        ( if Order = (>) then
            merge(Left, Ys, Rest),
            Merged = [Y | Rest]
        else
            merge(Xs, Right, Rest),
            Merged = [X | Rest]
        )
    else if Left = [] then
        Merged = Right
    else
        Merged = Left
    ).

merge(Compare, Left, Right, Merged) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        ( if Compare(X, Y, (>)) then
            merge(Compare, Left, Ys, Rest),
            Merged = [Y | Rest]
        else
            merge(Compare, Xs, Right, Rest),
            Merged = [X | Rest]
        )
    else
        Merged = ( if Left = [] then Right else Left )
    ).

merge(Compare, Left, Right) = Merged :-
    merge(apply_order(Compare), Left, Right, Merged).

:- pred apply_order(comparison_func(T)::in, T::in, T::in,
    comparison_result::out) is det.
apply_order(Compare, X, Y, Compare(X, Y)).

merge_and_remove_dups(A, B) = Result :-
    list.merge_and_remove_dups(A, B, Result).

merge_and_remove_dups(Left, Right, remove_adjacent_dups(merge(Left, Right))).

merge_and_remove_dups(Compare, Left, Right, Merged) :-
    merge(Compare, Left, Right, WithDups),
    remove_adjacent_dups(Compare, WithDups, Merged).

merge_and_remove_dups(Compare, Left, Right) = Merged :-
    merge_and_remove_dups(apply_order(Compare), Left, Right, Merged).

sort(A) = Result :-
    list.sort(A, Result).

sort(List, Sorted) :-
    sort_front(length(List), List, Sorted, _).

    % Sorts the first Count elements, and gives back the others.
:- pred sort_front(int::in, list(T)::in, list(T)::out, list(T)::out) is det.
sort_front(Count, List, Sorted, Rest) :-
    ( if Count > 1 then
        Half = unchecked_right_shift(Count, 1),
        sort_front(Half, List, Left, Middle),
        sort_front(Count - Half, Middle, Right, Rest),
        merge(Left, Right, Sorted)
    else
        ( List = [], Sorted = [], Rest = []
        ; List = [X | Rest], Sorted = [X]
        )
    ).

sort(Compare, List, Sorted) :-
    Half = length(List) // 2,
    ( if Half = 0 then
        Sorted = List
    else
        split_upto(Half, List, Front, Back),
        sort(Compare, Front, Left),
        sort(Compare, Back, Right),
        merge(Compare, Left, Right, Sorted)
    ).

sort(Compare, List) = Sorted :-
    sort(apply_order(Compare), List, Sorted).

sort_and_remove_dups(A) = Result :-
    list.sort_and_remove_dups(A, Result).

sort_and_remove_dups(List, remove_adjacent_dups(sort(List))).

sort_and_remove_dups(Compare, List, Sorted) :-
    sort(Compare, List, WithDups),
    remove_adjacent_dups(Compare, WithDups, Sorted).

all_true(_, []).
all_true(Test, [X | Xs]) :-
    Test(X),
    all_true(Test, Xs).

all_false(Test, List) :-
    not any_true(Test, List).

any_true(Test, List) :-
    find_first_match(Test, List, _).

any_false(Test, List) :-
    not all_true(Test, List).

find_first_match(Test, [X | Xs], Match) :-
    ( if Test(X) then Match = X else find_first_match(Test, Xs, Match) ).

find_index_of_match(Test, [X | Xs], Here, Index) :-
    ( if Test(X) then
        Index = Here
    else
        find_index_of_match(Test, Xs, Here + 1, Index)
    ).

find_first_map(P, [X | Xs], Result) :-
    ( if P(X, Y) then Result = Y else find_first_map(P, Xs, Result) ).

filter(Test, List, filter(Test, List)).

filter(_, []) = [].
filter(Test, [X | Xs]) =
    ( if Test(X) then [X | filter(Test, Xs)] else filter(Test, Xs) ).

negated_filter(Test, List, negated_filter(Test, List)).

negated_filter(Test, List) =
    filter((pred(X::in) is semidet :- not Test(X)), List).

filter(_, [], [], []).
filter(Test, [X | Xs], Passed, Failed) :-
    ( if Test(X) then
        filter(Test, Xs, Later, Failed),
        Passed = [X | Later]
    else
        filter(Test, Xs, Passed, Later),
        Failed = [X | Later]
    ).

filter_map(_, []) = [].
filter_map(F, [X | Xs]) =
    ( if Y = F(X) then [Y | filter_map(F, Xs)] else filter_map(F, Xs) ).

filter_map(_, [], []).
filter_map(P, [X | Xs], Results) :-
    ( if P(X, Y) then
        filter_map(P, Xs, Ys),
        Results = [Y | Ys]
    else
        filter_map(P, Xs, Results)
    ).

filter_map(_, [], [], []).
filter_map(P, [X | Xs], Results, Failed) :-
    ( if P(X, Y) then
        filter_map(P, Xs, Ys, Failed),
        Results = [Y | Ys]
    else
        filter_map(P, Xs, Results, Later),
        Failed = [X | Later]
    ).

map(_, []) = [].
map(F, [X | Xs]) = [Y | Ys] :-
    Y = F(X),
    Ys = map(F, Xs).

map(_, [], []).
map(P, [X | Xs], [Y | Ys]) :-
    P(X, Y),
    map(P, Xs, Ys).

map2(_, [], [], []).
map2(P, [X | Xs], [Y | Ys], [Z | Zs]) :-
    P(X, Y, Z),
    map2(P, Xs, Ys, Zs).

map3(_, [], [], [], []).
map3(P, [W | Ws], [X | Xs], [Y | Ys], [Z | Zs]) :-
    P(W, X, Y, Z),
    map3(P, Ws, Xs, Ys, Zs).

foldl(_, [], A) = A.
foldl(F, [X | Xs], A) = foldl(F, Xs, F(X, A)).

foldl(_, [], !A).
foldl(P, [X | Xs], !A) :-
    P(X, !A),
    foldl(P, Xs, !A).

foldl2(_, [], !A, !B).
foldl2(P, [X | Xs], !A, !B) :-
    P(X, !A, !B),
    foldl2(P, Xs, !A, !B).

foldl3(_, [], !A, !B, !C).
foldl3(P, [X | Xs], !A, !B, !C) :-
    P(X, !A, !B, !C),
    foldl3(P, Xs, !A, !B, !C).

foldl4(_, [], !A, !B, !C, !D).
foldl4(P, [X | Xs], !A, !B, !C, !D) :-
    P(X, !A, !B, !C, !D),
    foldl4(P, Xs, !A, !B, !C, !D).

foldr(_, [], A) = A.
foldr(F, [X | Xs], A) = F(X, foldr(F, Xs, A)).

foldr(_, [], !A).
foldr(P, [X | Xs], !A) :-
    foldr(P, Xs, !A),
    P(X, !A).

foldr2(_, [], !A, !B).
foldr2(P, [X | Xs], !A, !B) :-
    foldr2(P, Xs, !A, !B),
    P(X, !A, !B).

map_foldl(_, [], [], !A).
map_foldl(P, [X | Xs], [Y | Ys], !A) :-
    P(X, Y, !A),
    map_foldl(P, Xs, Ys, !A).

map_foldl2(_, [], [], !A, !B).
map_foldl2(P, [X | Xs], [Y | Ys], !A, !B) :-
    P(X, Y, !A, !B),
    map_foldl2(P, Xs, Ys, !A, !B).

map2_foldl(_, [], [], [], !A).
map2_foldl(P, [X | Xs], [Y | Ys], [Z | Zs], !A) :-
    P(X, Y, Z, !A),
    map2_foldl(P, Xs, Ys, Zs, !A).

map_foldr(_, [], [], !A).
map_foldr(P, [X | Xs], [Y | Ys], !A) :-
    map_foldr(P, Xs, Ys, !A),
    P(X, Y, !A).

map_corresponding(F, Xs, Ys) = Zs :-
    map_corresponding((pred(X::in, Y::in, F(X, Y)::out) is det), Xs, Ys, Zs).

map_corresponding(P, Left, Right, Results) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        P(X, Y, Z),
        map_corresponding(P, Xs, Ys, Zs),
        Results = [Z | Zs]
    else
        both_ended($pred, Left, Right),
        Results = []
    ).

:- pred both_ended(string::in, list(T)::in, list(U)::in) is det.
both_ended(Where, Left, Right) :-
    ( if Left = [], Right = [] then
        true
    else
        unexpected(Where, "the lists differ in length")
    ).

map_corresponding3(F, Left, Middle, Right) = Results :-
    ( if Left = [X | Xs], Middle = [Y | Ys], Right = [Z | Zs] then
        Results = [F(X, Y, Z) | map_corresponding3(F, Xs, Ys, Zs)]
    else
        both_ended($pred, Left, Middle),
        both_ended($pred, Left, Right),
        Results = []
    ).

foldl_corresponding(F, Xs, Ys, Initial) = Final :-
    Step = (pred(X::in, Y::in, A::in, F(X, Y, A)::out) is det),
    foldl_corresponding(Step, Xs, Ys, Initial, Final).

foldl_corresponding(P, Left, Right, !A) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        P(X, Y, !A),
        foldl_corresponding(P, Xs, Ys, !A)
    else
        both_ended($pred, Left, Right)
    ).

foldl2_corresponding(P, Left, Right, !A, !B) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        P(X, Y, !A, !B),
        foldl2_corresponding(P, Xs, Ys, !A, !B)
    else
        both_ended($pred, Left, Right)
    ).

map_corresponding_foldl(P, Left, Right, Results, !A) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        P(X, Y, Z, !A),
        map_corresponding_foldl(P, Xs, Ys, Zs, !A),
        Results = [Z | Zs]
    else
        both_ended($pred, Left, Right),
        Results = []
    ).

ulength(List) = uint.cast_from_int(list.length(List)).

ulength(List, ulength(List)).

same_length3(Xs, Ys, Zs) :-
    Length = list.length(Xs),
    Length = list.length(Ys),
    Length = list.length(Zs).

member_indexes0(Wanted, List, indexes_from(0, Wanted, List)).

:- func indexes_from(int, T, list(T)) = list(int).
indexes_from(_, _, []) = [].
indexes_from(At, Wanted, [X | Xs]) = Indexes :-
    Later = indexes_from(At + 1, Wanted, Xs),
    Indexes = ( if X = Wanted then [At | Later] else Later ).

replace_nth_element0(Index, New, !List) :-
    replace_nth_element1(Index + 1, New, !List).

replace_nth_element1(Index, New, !List) :-
    replace_nth(!.List, Index, New, !:List).

det_replace_nth_element0(Index, New, !List) :-
    det_replace_nth_element1(Index + 1, New, !List).

det_replace_nth_element1(Index, New, !List) :-
    det_replace_nth(!.List, Index, New, !:List).

merge_lists([]) = [].
merge_lists([List | Lists]) = merge(List, merge_lists(Lists)).

merge_lists(Lists, merge_lists(Lists)).

merge_lists_and_remove_dups(Lists) = remove_adjacent_dups(merge_lists(Lists)).

merge_lists_and_remove_dups(Lists, merge_lists_and_remove_dups(Lists)).

take_while_not(Test, List) = Front :-
    take_while_not(Test, List, Front, _).

take_while_not(Test, List, Front) :-
    take_while_not(Test, List, Front, _).

take_while_not(Test, List, Front, Back) :-
    take_while((pred(X::in) is semidet :- not Test(X)), List, Front, Back).

find_first_map2(P, List, A, B) :-
    Both = (pred(X::in, {Y, Z}::out) is semidet :- P(X, Y, Z)),
    find_first_map(Both, List, {A, B}).

find_first_map3(P, List, A, B, C) :-
    All = (pred(W::in, {X, Y, Z}::out) is semidet :- P(W, X, Y, Z)),
    find_first_map(All, List, {A, B, C}).

filter_map_foldl(_, [], [], !A).
filter_map_foldl(P, [X | Xs], Results, !A) :-
    ( if P(X, R, !A) then
        filter_map_foldl(P, Xs, Rs, !A),
        Results = [R | Rs]
    else
        filter_map_foldl(P, Xs, Results, !A)
    ).

all_true_corresponding(Test, Left, Right) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        Test(X, Y),
        all_true_corresponding(Test, Xs, Ys)
    else
        both_ended($pred, Left, Right)
    ).

all_false_corresponding(Test, Left, Right) :-
    Fails = (pred(X::in, Y::in) is semidet :- not Test(X, Y)),
    all_true_corresponding(Fails, Left, Right).

filter_map_corresponding(F, Xs, Ys) = Results :-
    P = (pred(X::in, Y::in, R::out) is semidet :- R = F(X, Y)),
    filter_map_corresponding(P, Xs, Ys, Results).

filter_map_corresponding(P, Left, Right, Results) :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        ( if P(X, Y, R) then
            filter_map_corresponding(P, Xs, Ys, Rs),
            Results = [R | Rs]
        else
            filter_map_corresponding(P, Xs, Ys, Results)
        )
    else
        both_ended($pred, Left, Right),
        Results = []
    ).

filter_map_corresponding3(F, Xs, Ys, Zs) = Results :-
    P = (pred(X::in, Y::in, Z::in, R::out) is semidet :- R = F(X, Y, Z)),
    filter_map_corresponding3(P, Xs, Ys, Zs, Results).

filter_map_corresponding3(P, Xs, Ys, Zs, Results) :-
    Pairs = map_corresponding((func(X, Y) = {X, Y}), Xs, Ys),
    Step = (pred({X, Y}::in, Z::in, R::out) is semidet :- P(X, Y, Z, R)),
    filter_map_corresponding(Step, Pairs, Zs, Results).

map_corresponding4(F, Ws, Xs, Ys, Zs) = Results :-
    P = (pred(W::in, X::in, Y::in, Z::in, F(W, X, Y, Z)::out) is det),
    map_corresponding4(P, Ws, Xs, Ys, Zs, Results).

map4(_, [], [], [], [], []).
map4(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], [R4 | R4s]) :-
    P(X, R1, R2, R3, R4),
    map4(P, Xs, R1s, R2s, R3s, R4s).

map5(_, [], [], [], [], [], []).
map5(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], [R4 | R4s], [R5 | R5s])
        :-
    P(X, R1, R2, R3, R4, R5),
    map5(P, Xs, R1s, R2s, R3s, R4s, R5s).

map6(_, [], [], [], [], [], [], []).
map6(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], [R4 | R4s], [R5 | R5s],
        [R6 | R6s]) :-
    P(X, R1, R2, R3, R4, R5, R6),
    map6(P, Xs, R1s, R2s, R3s, R4s, R5s, R6s).

map7(_, [], [], [], [], [], [], [], []).
map7(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], [R4 | R4s], [R5 | R5s],
        [R6 | R6s], [R7 | R7s]) :-
    P(X, R1, R2, R3, R4, R5, R6, R7),
    map7(P, Xs, R1s, R2s, R3s, R4s, R5s, R6s, R7s).

map8(_, [], [], [], [], [], [], [], [], []).
map8(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], [R4 | R4s], [R5 | R5s],
        [R6 | R6s], [R7 | R7s], [R8 | R8s]) :-
    P(X, R1, R2, R3, R4, R5, R6, R7, R8),
    map8(P, Xs, R1s, R2s, R3s, R4s, R5s, R6s, R7s, R8s).

map_corresponding3(P, List1, List2, List3, Results) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys], List3 = [Z | Zs] then
        P(X, Y, Z, R),
        map_corresponding3(P, Xs, Ys, Zs, Rs),
        Results = [R | Rs]
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3),
        Results = []
    ).

map_corresponding4(P, List1, List2, List3, List4, Results) :-
    ( if
        List1 = [X | Xs],
        List2 = [Y | Ys],
        List3 = [Z | Zs],
        List4 = [W | Ws]
    then
        P(X, Y, Z, W, R),
        map_corresponding4(P, Xs, Ys, Zs, Ws, Rs),
        Results = [R | Rs]
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3),
        both_ended($pred, List1, List4),
        Results = []
    ).

foldl5(_, [], !A, !B, !C, !D, !E).
foldl5(P, [X | Xs], !A, !B, !C, !D, !E) :-
    P(X, !A, !B, !C, !D, !E),
    foldl5(P, Xs, !A, !B, !C, !D, !E).

foldl6(_, [], !A, !B, !C, !D, !E, !F).
foldl6(P, [X | Xs], !A, !B, !C, !D, !E, !F) :-
    P(X, !A, !B, !C, !D, !E, !F),
    foldl6(P, Xs, !A, !B, !C, !D, !E, !F).

foldl7(_, [], !A, !B, !C, !D, !E, !F, !G).
foldl7(P, [X | Xs], !A, !B, !C, !D, !E, !F, !G) :-
    P(X, !A, !B, !C, !D, !E, !F, !G),
    foldl7(P, Xs, !A, !B, !C, !D, !E, !F, !G).

foldl8(_, [], !A, !B, !C, !D, !E, !F, !G, !H).
foldl8(P, [X | Xs], !A, !B, !C, !D, !E, !F, !G, !H) :-
    P(X, !A, !B, !C, !D, !E, !F, !G, !H),
    foldl8(P, Xs, !A, !B, !C, !D, !E, !F, !G, !H).

foldr3(_, [], !A, !B, !C).
foldr3(P, [X | Xs], !A, !B, !C) :-
    foldr3(P, Xs, !A, !B, !C),
    P(X, !A, !B, !C).

foldl3_corresponding(P, List1, List2, !A, !B, !C) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys] then
        P(X, Y, !A, !B, !C),
        foldl3_corresponding(P, Xs, Ys, !A, !B, !C)
    else
        both_ended($pred, List1, List2)
    ).

foldl4_corresponding(P, List1, List2, !A, !B, !C, !D) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys] then
        P(X, Y, !A, !B, !C, !D),
        foldl4_corresponding(P, Xs, Ys, !A, !B, !C, !D)
    else
        both_ended($pred, List1, List2)
    ).

foldl_corresponding3(P, List1, List2, List3, !A) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys], List3 = [Z | Zs] then
        P(X, Y, Z, !A),
        foldl_corresponding3(P, Xs, Ys, Zs, !A)
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3)
    ).

foldl2_corresponding3(P, List1, List2, List3, !A, !B) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys], List3 = [Z | Zs] then
        P(X, Y, Z, !A, !B),
        foldl2_corresponding3(P, Xs, Ys, Zs, !A, !B)
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3)
    ).

foldl3_corresponding3(P, List1, List2, List3, !A, !B, !C) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys], List3 = [Z | Zs] then
        P(X, Y, Z, !A, !B, !C),
        foldl3_corresponding3(P, Xs, Ys, Zs, !A, !B, !C)
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3)
    ).

foldl4_corresponding3(P, List1, List2, List3, !A, !B, !C, !D) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys], List3 = [Z | Zs] then
        P(X, Y, Z, !A, !B, !C, !D),
        foldl4_corresponding3(P, Xs, Ys, Zs, !A, !B, !C, !D)
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3)
    ).

map_foldl3(_, [], [], !A, !B, !C).
map_foldl3(P, [X | Xs], [R | Rs], !A, !B, !C) :-
    P(X, R, !A, !B, !C),
    map_foldl3(P, Xs, Rs, !A, !B, !C).

map_foldl4(_, [], [], !A, !B, !C, !D).
map_foldl4(P, [X | Xs], [R | Rs], !A, !B, !C, !D) :-
    P(X, R, !A, !B, !C, !D),
    map_foldl4(P, Xs, Rs, !A, !B, !C, !D).

map_foldl5(_, [], [], !A, !B, !C, !D, !E).
map_foldl5(P, [X | Xs], [R | Rs], !A, !B, !C, !D, !E) :-
    P(X, R, !A, !B, !C, !D, !E),
    map_foldl5(P, Xs, Rs, !A, !B, !C, !D, !E).

map_foldl6(_, [], [], !A, !B, !C, !D, !E, !F).
map_foldl6(P, [X | Xs], [R | Rs], !A, !B, !C, !D, !E, !F) :-
    P(X, R, !A, !B, !C, !D, !E, !F),
    map_foldl6(P, Xs, Rs, !A, !B, !C, !D, !E, !F).

map2_foldl2(_, [], [], [], !A, !B).
map2_foldl2(P, [X | Xs], [R1 | R1s], [R2 | R2s], !A, !B) :-
    P(X, R1, R2, !A, !B),
    map2_foldl2(P, Xs, R1s, R2s, !A, !B).

map2_foldl3(_, [], [], [], !A, !B, !C).
map2_foldl3(P, [X | Xs], [R1 | R1s], [R2 | R2s], !A, !B, !C) :-
    P(X, R1, R2, !A, !B, !C),
    map2_foldl3(P, Xs, R1s, R2s, !A, !B, !C).

map2_foldl4(_, [], [], [], !A, !B, !C, !D).
map2_foldl4(P, [X | Xs], [R1 | R1s], [R2 | R2s], !A, !B, !C, !D) :-
    P(X, R1, R2, !A, !B, !C, !D),
    map2_foldl4(P, Xs, R1s, R2s, !A, !B, !C, !D).

map3_foldl(_, [], [], [], [], !A).
map3_foldl(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], !A) :-
    P(X, R1, R2, R3, !A),
    map3_foldl(P, Xs, R1s, R2s, R3s, !A).

map3_foldl2(_, [], [], [], [], !A, !B).
map3_foldl2(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], !A, !B) :-
    P(X, R1, R2, R3, !A, !B),
    map3_foldl2(P, Xs, R1s, R2s, R3s, !A, !B).

map4_foldl(_, [], [], [], [], [], !A).
map4_foldl(P, [X | Xs], [R1 | R1s], [R2 | R2s], [R3 | R3s], [R4 | R4s], !A) :-
    P(X, R1, R2, R3, R4, !A),
    map4_foldl(P, Xs, R1s, R2s, R3s, R4s, !A).

map_corresponding_foldl2(P, List1, List2, Results, !A, !B) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys] then
        P(X, Y, R, !A, !B),
        map_corresponding_foldl2(P, Xs, Ys, Rs, !A, !B),
        Results = [R | Rs]
    else
        both_ended($pred, List1, List2),
        Results = []
    ).

map_corresponding_foldl3(P, List1, List2, Results, !A, !B, !C) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys] then
        P(X, Y, R, !A, !B, !C),
        map_corresponding_foldl3(P, Xs, Ys, Rs, !A, !B, !C),
        Results = [R | Rs]
    else
        both_ended($pred, List1, List2),
        Results = []
    ).

map_corresponding3_foldl(P, List1, List2, List3, Results, !A) :-
    ( if List1 = [X | Xs], List2 = [Y | Ys], List3 = [Z | Zs] then
        P(X, Y, Z, R, !A),
        map_corresponding3_foldl(P, Xs, Ys, Zs, Rs, !A),
        Results = [R | Rs]
    else
        both_ended($pred, List1, List2),
        both_ended($pred, List1, List3),
        Results = []
    ).

gap_foldl(P, Gap, List, !A) :-
    last_gap_foldl(P, Gap, Gap, List, !A).

last_gap_foldl(_, _, _, [], !A).
last_gap_foldl(P, Gap, LastGap, [X | Xs], !A) :-
    P(X, !A),
    ( Xs = []
    ; Xs = [_], LastGap(!A)
    ; Xs = [_, _ | _], Gap(!A)
    ),
    last_gap_foldl(P, Gap, LastGap, Xs, !A).

chunk_foldl(_, P, List, !A) :-
    foldl(P, List, !A).

chunk_foldl2(_, P, List, !A, !B) :-
    foldl2(P, List, !A, !B).

chunk_foldl3(_, P, List, !A, !B, !C) :-
    foldl3(P, List, !A, !B, !C).

chunk_foldl4(_, P, List, !A, !B, !C, !D) :-
    foldl4(P, List, !A, !B, !C, !D).
