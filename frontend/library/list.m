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
:- pred map3(pred(T, U, V, W), list(T), list(U), list(V), list(W)).
:- mode map3(in(pred(in, out, out, out) is det), in, out, out, out) is det.
:- mode map3(in(pred(in, out, out, out) is semidet), in, out, out, out)
    is semidet.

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
:- pred foldl3(pred(T, A, A, B, B, C, C), list(T), A, A, B, B, C, C).
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, out, in, out, di, uo) is det), in, in, out, in,
    out, di, uo) is det.
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- mode foldl3(in(pred(in, in, out, in, out, di, uo) is cc_multi), in, in,
    out, in, out, di, uo) is cc_multi.
:- pred foldl4(pred(T, A, A, B, B, C, C, D, D), list(T), A, A, B, B, C, C, D,
    D).
:- mode foldl4(in(pred(in, in, out, in, out, in, out, in, out) is det), in,
    in, out, in, out, in, out, in, out) is det.
:- mode foldl4(in(pred(in, in, out, in, out, in, out, di, uo) is det), in, in,
    out, in, out, in, out, di, uo) is det.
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
:- pred map_foldl2(pred(T, U, A, A, B, B), list(T), list(U), A, A, B, B).
:- mode map_foldl2(in(pred(in, out, in, out, in, out) is det), in, out, in,
    out, in, out) is det.
:- mode map_foldl2(in(pred(in, out, in, out, di, uo) is det), in, out, in,
    out, di, uo) is det.
:- mode map_foldl2(in(pred(in, out, in, out, in, out) is semidet), in, out,
    in, out, in, out) is semidet.
:- pred map2_foldl(pred(T, U, V, A, A), list(T), list(U), list(V), A, A).
:- mode map2_foldl(in(pred(in, out, out, in, out) is det), in, out, out, in,
    out) is det.
:- mode map2_foldl(in(pred(in, out, out, di, uo) is det), in, out, out, di,
    uo) is det.
:- pred map_foldr(pred(T, U, A, A), list(T), list(U), A, A).
:- mode map_foldr(in(pred(in, out, in, out) is det), in, out, in, out) is det.
:- mode map_foldr(in(pred(in, out, di, uo) is det), in, out, di, uo) is det.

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
:- pred foldl2_corresponding(pred(T, U, A, A, B, B), list(T), list(U), A, A,
    B, B).
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is det), in,
    in, in, out, in, out) is det.
:- mode foldl2_corresponding(in(pred(in, in, in, out, di, uo) is det), in, in,
    in, out, di, uo) is det.
:- pred map_corresponding_foldl(pred(T, U, V, A, A), list(T), list(U),
    list(V), A, A).
:- mode map_corresponding_foldl(in(pred(in, in, out, in, out) is det), in, in,
    out, in, out) is det.
:- mode map_corresponding_foldl(in(pred(in, in, out, di, uo) is det), in, in,
    out, di, uo) is det.

:- implementation.

:- import_module int.
:- import_module require.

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
