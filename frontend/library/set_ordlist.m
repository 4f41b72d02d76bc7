% Finite sets as lists: `set' under another name.

:- module set_ordlist.
:- interface.

:- import_module bool.
:- import_module list.

:- type set_ordlist(_T).

:- func init = set_ordlist(T).
:- pred init(set_ordlist(T)::out) is det.
:- pred singleton_set(T, set_ordlist(T)).
:- mode singleton_set(in, out) is det.
:- mode singleton_set(out, in) is semidet.
:- func make_singleton_set(T) = set_ordlist(T).
:- pred is_empty(set_ordlist(T)::in) is semidet.
:- pred is_non_empty(set_ordlist(T)::in) is semidet.
:- pred is_singleton(set_ordlist(T)::in, T::out) is semidet.
:- pred member(T, set_ordlist(T)).
:- mode member(in, in) is semidet.
:- mode member(out, in) is nondet.
:- pred is_member(T::in, set_ordlist(T)::in, bool::out) is det.
:- pred contains(set_ordlist(T)::in, T::in) is semidet.
:- pred nondet_member(set_ordlist(T)::in, T::out) is nondet.
:- func insert(set_ordlist(T), T) = set_ordlist(T).
:- pred insert(T::in, set_ordlist(T)::in, set_ordlist(T)::out) is det.
:- pred insert_new(T::in, set_ordlist(T)::in, set_ordlist(T)::out) is semidet.
:- func insert_list(set_ordlist(T), list(T)) = set_ordlist(T).
:- pred insert_list(list(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is det.
:- func delete(set_ordlist(T), T) = set_ordlist(T).
:- pred delete(T::in, set_ordlist(T)::in, set_ordlist(T)::out) is det.
:- func delete_list(set_ordlist(T), list(T)) = set_ordlist(T).
:- pred delete_list(list(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is det.
:- pred remove(T::in, set_ordlist(T)::in, set_ordlist(T)::out) is semidet.
:- pred det_remove(T::in, set_ordlist(T)::in, set_ordlist(T)::out) is det.
:- pred remove_list(list(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is semidet.
:- pred det_remove_list(list(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is det.
:- pred remove_least(T::out, set_ordlist(T)::in, set_ordlist(T)::out)
    is semidet.
:- pred equal(set_ordlist(T)::in, set_ordlist(T)::in) is semidet.
:- pred subset(set_ordlist(T)::in, set_ordlist(T)::in) is semidet.
:- pred superset(set_ordlist(T)::in, set_ordlist(T)::in) is semidet.
:- func union(set_ordlist(T), set_ordlist(T)) = set_ordlist(T).
:- pred union(set_ordlist(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is det.
:- func union_list(list(set_ordlist(T))) = set_ordlist(T).
:- func power_union(set_ordlist(set_ordlist(T))) = set_ordlist(T).
:- pred power_union(set_ordlist(set_ordlist(T))::in, set_ordlist(T)::out)
    is det.
:- func intersect(set_ordlist(T), set_ordlist(T)) = set_ordlist(T).
:- pred intersect(set_ordlist(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is det.
:- func intersect_list(list(set_ordlist(T))) = set_ordlist(T).
:- func power_intersect(set_ordlist(set_ordlist(T))) = set_ordlist(T).
:- pred power_intersect(set_ordlist(set_ordlist(T))::in, set_ordlist(T)::out)
    is det.
:- func difference(set_ordlist(T), set_ordlist(T)) = set_ordlist(T).
:- pred difference(set_ordlist(T)::in, set_ordlist(T)::in, set_ordlist(T)::out)
    is det.
:- pred divide(pred(T)::in(pred(in) is semidet), set_ordlist(T)::in,
    set_ordlist(T)::out, set_ordlist(T)::out) is det.
:- pred divide_by_set(set_ordlist(T)::in, set_ordlist(T)::in,
    set_ordlist(T)::out, set_ordlist(T)::out) is det.
:- func list_to_set(list(T)) = set_ordlist(T).
:- pred list_to_set(list(T)::in, set_ordlist(T)::out) is det.
:- func from_list(list(T)) = set_ordlist(T).
:- func sorted_list_to_set(list(T)) = set_ordlist(T).
:- pred sorted_list_to_set(list(T)::in, set_ordlist(T)::out) is det.
:- func from_sorted_list(list(T)) = set_ordlist(T).
:- func rev_sorted_list_to_set(list(T)) = set_ordlist(T).
:- func to_sorted_list(set_ordlist(T)) = list(T).
:- pred to_sorted_list(set_ordlist(T)::in, list(T)::out) is det.
:- func count(set_ordlist(T)) = int.
:- pred count(set_ordlist(T)::in, int::out) is det.
:- pred all_true(pred(T)::in(pred(in) is semidet), set_ordlist(T)::in)
    is semidet.
:- func filter(pred(T)::in(pred(in) is semidet), set_ordlist(T)::in) =
    (set_ordlist(T)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set_ordlist(T)::in,
    set_ordlist(T)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set_ordlist(T)::in,
    set_ordlist(T)::out, set_ordlist(T)::out) is det.
:- func filter_map((func(T) = U)::in(func(in) = out is semidet),
    set_ordlist(T)::in) = (set_ordlist(U)::out) is det.
:- pred filter_map(pred(T, U)::in(pred(in, out) is semidet),
    set_ordlist(T)::in, set_ordlist(U)::out) is det.
:- func map(func(T) = U, set_ordlist(T)) = set_ordlist(U).
:- func fold(func(T, A) = A, set_ordlist(T), A) = A.
:- pred fold(pred(T, A, A), set_ordlist(T), A, A).
:- mode fold(in(pred(in, in, out) is det), in, in, out) is det.
:- mode fold(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode fold(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- func foldl(func(T, A) = A, set_ordlist(T), A) = A.
:- pred foldl(pred(T, A, A), set_ordlist(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred fold2(pred(T, A, A, B, B), set_ordlist(T), A, A, B, B).
:- mode fold2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode fold2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- pred foldl2(pred(T, A, A, B, B), set_ordlist(T), A, A, B, B).
:- mode foldl2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.

:- implementation.

:- import_module set.

:- type set_ordlist(T) == set(T).

init = set.init.

init(Set) :-
    set.init(Set).

singleton_set(X, Set) :-
    set.singleton_set(X, Set).

make_singleton_set(X) = set.make_singleton_set(X).

is_empty(Set) :-
    set.is_empty(Set).

is_non_empty(Set) :-
    set.is_non_empty(Set).

is_singleton(Set, X) :-
    set.is_singleton(Set, X).

member(X, Set) :-
    set.member(X, Set).

is_member(X, Set, Bool) :-
    set.is_member(X, Set, Bool).

contains(Set, X) :-
    set.contains(Set, X).

nondet_member(Set, X) :-
    set.nondet_member(Set, X).

insert(Set, X) = set.insert(Set, X).

insert(X, Set1, Set2) :-
    set.insert(X, Set1, Set2).

insert_new(X, Set1, Set2) :-
    set.insert_new(X, Set1, Set2).

insert_list(Set, List) = set.insert_list(Set, List).

insert_list(List, Set1, Set2) :-
    set.insert_list(List, Set1, Set2).

delete(Set, X) = set.delete(Set, X).

delete(X, Set1, Set2) :-
    set.delete(X, Set1, Set2).

delete_list(Set, List) = set.delete_list(Set, List).

delete_list(List, Set1, Set2) :-
    set.delete_list(List, Set1, Set2).

remove(X, Set1, Set2) :-
    set.remove(X, Set1, Set2).

det_remove(X, Set1, Set2) :-
    set.det_remove(X, Set1, Set2).

remove_list(List, Set1, Set2) :-
    set.remove_list(List, Set1, Set2).

det_remove_list(List, Set1, Set2) :-
    set.det_remove_list(List, Set1, Set2).

remove_least(X, Set1, Set2) :-
    set.remove_least(X, Set1, Set2).

equal(Set1, Set2) :-
    set.equal(Set1, Set2).

subset(Set1, Set2) :-
    set.subset(Set1, Set2).

superset(Set1, Set2) :-
    set.superset(Set1, Set2).

union(Set1, Set2) = set.union(Set1, Set2).

union(Set1, Set2, Set3) :-
    set.union(Set1, Set2, Set3).

union_list(List) = set.union_list(List).
power_union(Set) = set.power_union(Set).

power_union(Set1, Set2) :-
    set.power_union(Set1, Set2).

intersect(Set1, Set2) = set.intersect(Set1, Set2).

intersect(Set1, Set2, Set3) :-
    set.intersect(Set1, Set2, Set3).

intersect_list(List) = set.intersect_list(List).
power_intersect(Set) = set.power_intersect(Set).

power_intersect(Set1, Set2) :-
    set.power_intersect(Set1, Set2).

difference(Set1, Set2) = set.difference(Set1, Set2).

difference(Set1, Set2, Set3) :-
    set.difference(Set1, Set2, Set3).

divide(P, Set1, Set2, Set3) :-
    set.divide(P, Set1, Set2, Set3).

divide_by_set(Set1, Set2, Set3, Set4) :-
    set.divide_by_set(Set1, Set2, Set3, Set4).

list_to_set(List) = set.list_to_set(List).

list_to_set(List, Set) :-
    set.list_to_set(List, Set).

from_list(List) = set.from_list(List).
sorted_list_to_set(List) = set.sorted_list_to_set(List).

sorted_list_to_set(List, Set) :-
    set.sorted_list_to_set(List, Set).

from_sorted_list(List) = set.from_sorted_list(List).
rev_sorted_list_to_set(List) = set.rev_sorted_list_to_set(List).
to_sorted_list(Set) = set.to_sorted_list(Set).

to_sorted_list(Set, List) :-
    set.to_sorted_list(Set, List).

count(Set) = set.count(Set).

count(Set, N) :-
    set.count(Set, N).

all_true(P, Set) :-
    set.all_true(P, Set).

filter(P, Set) = set.filter(P, Set).

filter(P, Set1, Set2) :-
    set.filter(P, Set1, Set2).

filter(P, Set1, Set2, Set3) :-
    set.filter(P, Set1, Set2, Set3).

filter_map(F, Set) = set.filter_map(F, Set).

filter_map(P, Set1, Set2) :-
    set.filter_map(P, Set1, Set2).

map(F, Set) = set.map(F, Set).
fold(F, Set, A) = set.fold(F, Set, A).

fold(P, Set, A1, A2) :-
    set.fold(P, Set, A1, A2).

foldl(F, Set, A) = set.foldl(F, Set, A).

foldl(P, Set, A1, A2) :-
    set.foldl(P, Set, A1, A2).

fold2(P, Set, A1, A2, B1, B2) :-
    set.fold2(P, Set, A1, A2, B1, B2).

foldl2(P, Set, A1, A2, B1, B2) :-
    set.foldl2(P, Set, A1, A2, B1, B2).
