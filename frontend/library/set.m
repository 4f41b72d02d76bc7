% Finite sets, as sorted lists without duplicates.

:- module set.
:- interface.

:- import_module bool.
:- import_module list.

:- type set(T).

:- func init = set(T).
:- pred init(set(T)::out) is det.
:- func make_singleton_set(T) = set(T).
:- pred singleton_set(T, set(T)).
:- mode singleton_set(in, out) is det.
:- mode singleton_set(out, in) is semidet.

    % To and from lists.
:- func list_to_set(list(T)) = set(T).
:- pred list_to_set(list(T)::in, set(T)::out) is det.
:- func from_list(list(T)) = set(T).
:- func sorted_list_to_set(list(T)) = set(T).
:- pred sorted_list_to_set(list(T)::in, set(T)::out) is det.
:- func from_sorted_list(list(T)) = set(T).
:- func rev_sorted_list_to_set(list(T)) = set(T).
:- func to_sorted_list(set(T)) = list(T).
:- pred to_sorted_list(set(T)::in, list(T)::out) is det.

    % Tests.
:- pred is_empty(set(T)::in) is semidet.
:- pred is_non_empty(set(T)::in) is semidet.
:- pred is_singleton(set(T)::in, T::out) is semidet.
:- pred equal(set(T)::in, set(T)::in) is semidet.
:- func count(set(T)) = int.
:- pred count(set(T)::in, int::out) is det.
:- pred member(T, set(T)).
:- mode member(in, in) is semidet.
:- mode member(out, in) is nondet.
:- pred nondet_member(set(T)::in, T::out) is nondet.
:- pred contains(set(T)::in, T::in) is semidet.
:- pred is_member(T::in, set(T)::in, bool::out) is det.
:- pred subset(set(T)::in, set(T)::in) is semidet.
:- pred superset(set(T)::in, set(T)::in) is semidet.

    % Adding and removing. `remove' fails where `delete' changes nothing.
:- pred insert(T::in, set(T)::in, set(T)::out) is det.
:- func insert(set(T), T) = set(T).
:- pred insert_new(T::in, set(T)::in, set(T)::out) is semidet.
:- pred insert_list(list(T)::in, set(T)::in, set(T)::out) is det.
:- func insert_list(set(T), list(T)) = set(T).
:- pred delete(T::in, set(T)::in, set(T)::out) is det.
:- func delete(set(T), T) = set(T).
:- pred delete_list(list(T)::in, set(T)::in, set(T)::out) is det.
:- func delete_list(set(T), list(T)) = set(T).
:- pred remove(T::in, set(T)::in, set(T)::out) is semidet.
:- pred det_remove(T::in, set(T)::in, set(T)::out) is det.
:- pred remove_list(list(T)::in, set(T)::in, set(T)::out) is semidet.
:- pred det_remove_list(list(T)::in, set(T)::in, set(T)::out) is det.
:- pred remove_least(T::out, set(T)::in, set(T)::out) is semidet.

    % Union, intersection and difference.
:- func union(set(T), set(T)) = set(T).
:- pred union(set(T)::in, set(T)::in, set(T)::out) is det.
:- func union_list(list(set(T))) = set(T).
:- func power_union(set(set(T))) = set(T).
:- pred power_union(set(set(T))::in, set(T)::out) is det.
:- func intersect(set(T), set(T)) = set(T).
:- pred intersect(set(T)::in, set(T)::in, set(T)::out) is det.
:- func intersect_list(list(set(T))) = set(T).
:- func power_intersect(set(set(T))) = set(T).
:- pred power_intersect(set(set(T))::in, set(T)::out) is det.
:- func difference(set(T), set(T)) = set(T).
:- pred difference(set(T)::in, set(T)::in, set(T)::out) is det.
:- pred divide_by_set(set(T)::in, set(T)::in, set(T)::out, set(T)::out) is det.

    % Selecting, mapping and folding, from the least element up.
:- pred all_true(pred(T)::in(pred(in) is semidet), set(T)::in) is semidet.
:- func filter(pred(T)::in(pred(in) is semidet), set(T)::in) = (set(T)::out)
    is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set(T)::in, set(T)::out)
    is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set(T)::in, set(T)::out,
    set(T)::out) is det.
:- pred divide(pred(T)::in(pred(in) is semidet), set(T)::in, set(T)::out,
    set(T)::out) is det.
:- func map(func(T) = U, set(T)) = set(U).
:- pred map(pred(T, U), set(T), set(U)).
:- mode map(in(pred(in, out) is det), in, out) is det.
:- mode map(in(pred(in, out) is semidet), in, out) is semidet.
:- mode map(in(pred(in, out) is cc_multi), in, out) is cc_multi.
:- mode map(in(pred(in, out) is multi), in, out) is multi.
:- mode map(in(pred(in, out) is nondet), in, out) is nondet.
:- func filter_map((func(T) = U)::in(func(in) = out is semidet), set(T)::in)
    = (set(U)::out) is det.
:- pred filter_map(pred(T, U)::in(pred(in, out) is semidet), set(T)::in,
    set(U)::out) is det.
:- func fold(func(T, A) = A, set(T), A) = A.
:- func foldl(func(T, A) = A, set(T), A) = A.
:- pred fold(pred(T, A, A), set(T), A, A).
:- mode fold(in(pred(in, in, out) is det), in, in, out) is det.
:- mode fold(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode fold(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred foldl(pred(T, A, A), set(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred fold2(pred(T, A, A, B, B), set(T), A, A, B, B).
:- mode fold2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode fold2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode fold2(in(pred(in, in, out, in, out) is semidet), in, in, out, in, out)
    is semidet.
:- pred foldl2(pred(T, A, A, B, B), set(T), A, A, B, B).
:- mode foldl2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, out, in, out) is semidet), in, in, out, in, out)
    is semidet.

:- implementation.

:- import_module require.

:- type set(T)
    --->    sol(list(T)).

init = Result :-
    set.init(Result).

init(sol([])).

make_singleton_set(X) = sol([X]).

singleton_set(X, sol([X])).

list_to_set(A) = Result :-
    set.list_to_set(A, Result).

list_to_set(List, sol(sort_and_remove_dups(List))).

from_list(List) = list_to_set(List).

sorted_list_to_set(A) = Result :-
    set.sorted_list_to_set(A, Result).

sorted_list_to_set(List, sol(remove_adjacent_dups(List))).

from_sorted_list(List) = sorted_list_to_set(List).

rev_sorted_list_to_set(List) = sorted_list_to_set(reverse(List)).

to_sorted_list(A) = Result :-
    set.to_sorted_list(A, Result).

to_sorted_list(sol(List), List).

is_empty(sol([])).
is_non_empty(sol([_ | _])).
is_singleton(sol([X]), X).
equal(Set, Set).

count(A) = Result :-
    set.count(A, Result).

count(sol(List), length(List)).

member(X, sol(List)) :-
    list.member(X, List).

nondet_member(sol(List), X) :-
    list.member(X, List).

contains(sol(List), X) :-
    list.contains(List, X).

is_member(X, Set, ( if set.contains(Set, X) then yes else no )).

subset(sol(Part), sol(Whole)) :-
    list.sublist(Part, Whole).

superset(Whole, Part) :-
    subset(Part, Whole).

insert(X, sol(List), sol(with(List, X))).

insert(sol(List), X) = sol(with(List, X)).

:- func with(list(T), T) = list(T).
with([], X) = [X].
with(List @ [Y | Ys], X) = With :-
    compare(Order, X, Y),
    ( Order = (<), With = [X | List]
    ; Order = (=), With = List
    ; Order = (>), With = [Y | with(Ys, X)]
    ).

insert_new(X, !Set) :-
    not set.contains(!.Set, X),
    set.insert(X, !Set).

insert_list(List, Set, insert_list(Set, List)).

insert_list(Set, List) = union(Set, from_list(List)).

delete(X, Set, set.delete(Set, X)).

delete(sol(List), X) = sol(without(List, [X])).

delete_list(List, Set, delete_list(Set, List)).

delete_list(Set, List) = difference(Set, from_list(List)).

remove(X, !Set) :-
    set.contains(!.Set, X),
    set.delete(X, !Set).

det_remove(X, !Set) :-
    expect(set.contains(!.Set, X), $pred, "not a member"),
    set.delete(X, !Set).

remove_list(List, !Set) :-
    list.foldl(remove, List, !Set).

det_remove_list(List, !Set) :-
    list.foldl(det_remove, List, !Set).

remove_least(X, sol([X | Xs]), sol(Xs)).

union(A, B) = Result :-
    set.union(A, B, Result).

union(sol(Xs), sol(Ys), sol(merge_and_remove_dups(Xs, Ys))).

union_list([]) = init.
union_list([Set | Sets]) = union(Set, union_list(Sets)).

power_union(A) = Result :-
    set.power_union(A, Result).

power_union(sol(Sets), union_list(Sets)).

intersect(A, B) = Result :-
    set.intersect(A, B, Result).

intersect(sol(Xs), sol(Ys), sol(common(Xs, Ys))).

:- func common(list(T), list(T)) = list(T).
common(Left, Right) = Common :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        compare(Order, X, Y),
        ( Order = (<), Common = common(Xs, Right)
        ; Order = (=), Common = [X | common(Xs, Ys)]
        ; Order = (>), Common = common(Left, Ys)
        )
    else
        Common = []
    ).

intersect_list([]) = init.
intersect_list([Set | Sets]) = list.foldl(intersect, Sets, Set).

power_intersect(A) = Result :-
    set.power_intersect(A, Result).

power_intersect(sol(Sets), intersect_list(Sets)).

difference(A, B) = Result :-
    set.difference(A, B, Result).

difference(sol(Xs), sol(Ys), sol(without(Xs, Ys))).

:- func without(list(T), list(T)) = list(T).
without(Left, Right) = Rest :-
    ( if Left = [X | Xs], Right = [Y | Ys] then
        compare(Order, X, Y),
        ( Order = (<), Rest = [X | without(Xs, Right)]
        ; Order = (=), Rest = without(Xs, Ys)
        ; Order = (>), Rest = without(Left, Ys)
        )
    else
        Rest = Left
    ).

divide_by_set(Divider, Set, intersect(Set, Divider), difference(Set, Divider)).

all_true(Test, sol(List)) :-
    list.all_true(Test, List).

filter(Test, sol(List)) = sol(list.filter(Test, List)).

filter(Test, Set, set.filter(Test, Set)).

filter(Test, sol(List), sol(Passed), sol(Failed)) :-
    list.filter(Test, List, Passed, Failed).

divide(Test, Set, Passed, Failed) :-
    set.filter(Test, Set, Passed, Failed).

map(F, sol(List)) = from_list(list.map(F, List)).

map(P, sol(Xs), from_list(Ys)) :-
    list.map(P, Xs, Ys).

filter_map(F, sol(List)) = from_list(list.filter_map(F, List)).

filter_map(P, sol(Xs), from_list(Ys)) :-
    list.filter_map(P, Xs, Ys).

fold(F, sol(List), A) = list.foldl(F, List, A).
foldl(F, sol(List), A) = list.foldl(F, List, A).

fold(P, sol(List), !A) :-
    list.foldl(P, List, !A).

foldl(P, Set, !A) :-
    fold(P, Set, !A).

fold2(P, sol(List), !A, !B) :-
    list.foldl2(P, List, !A, !B).

foldl2(P, Set, !A, !B) :-
    fold2(P, Set, !A, !B).
