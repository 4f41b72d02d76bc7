% Finite sets as balanced trees: `set_tree234' with another order of arguments.

:- module set_bbbtree.
:- interface.

:- import_module bool.
:- import_module list.

:- type set_bbbtree(T).

:- func init = set_bbbtree(T).
:- pred init(set_bbbtree(T)::out) is det.
:- pred singleton_set(T, set_bbbtree(T)).
:- mode singleton_set(in, out) is det.
:- mode singleton_set(out, in) is semidet.
:- func make_singleton_set(T) = set_bbbtree(T).
:- pred is_empty(set_bbbtree(T)::in) is semidet.
:- pred is_non_empty(set_bbbtree(T)::in) is semidet.
:- pred is_singleton(set_bbbtree(T)::in, T::out) is semidet.
:- pred member(T, set_bbbtree(T)).
:- mode member(in, in) is semidet.
:- mode member(out, in) is nondet.
:- pred is_member(T::in, set_bbbtree(T)::in, bool::out) is det.
:- pred contains(set_bbbtree(T)::in, T::in) is semidet.
:- pred nondet_member(set_bbbtree(T)::in, T::out) is nondet.
:- pred least(set_bbbtree(T), T).
:- mode least(in, out) is semidet.
:- mode least(in, in) is semidet.
:- pred largest(set_bbbtree(T), T).
:- mode largest(in, out) is semidet.
:- mode largest(in, in) is semidet.
:- func insert(set_bbbtree(T), T) = set_bbbtree(T).
:- pred insert(T::in, set_bbbtree(T)::in, set_bbbtree(T)::out) is det.
:- pred insert_new(T::in, set_bbbtree(T)::in, set_bbbtree(T)::out) is semidet.
:- func insert_list(set_bbbtree(T), list(T)) = set_bbbtree(T).
:- pred insert_list(list(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is det.
:- func delete(set_bbbtree(T), T) = set_bbbtree(T).
:- pred delete(T::in, set_bbbtree(T)::in, set_bbbtree(T)::out) is det.
:- func delete_list(set_bbbtree(T), list(T)) = set_bbbtree(T).
:- pred delete_list(list(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is det.
:- pred remove(T::in, set_bbbtree(T)::in, set_bbbtree(T)::out) is semidet.
:- pred det_remove(T::in, set_bbbtree(T)::in, set_bbbtree(T)::out) is det.
:- pred remove_list(list(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is semidet.
:- pred det_remove_list(list(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is det.
:- pred remove_least(T::out, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is semidet.
:- pred remove_largest(T::out, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is semidet.
:- pred equal(set_bbbtree(T)::in, set_bbbtree(T)::in) is semidet.
:- pred subset(set_bbbtree(T)::in, set_bbbtree(T)::in) is semidet.
:- pred superset(set_bbbtree(T)::in, set_bbbtree(T)::in) is semidet.
:- func union(set_bbbtree(T), set_bbbtree(T)) = set_bbbtree(T).
:- pred union(set_bbbtree(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is det.
:- func union_list(list(set_bbbtree(T))) = set_bbbtree(T).
:- func power_union(set_bbbtree(set_bbbtree(T))) = set_bbbtree(T).
:- pred power_union(set_bbbtree(set_bbbtree(T))::in, set_bbbtree(T)::out)
    is det.
:- func intersect(set_bbbtree(T), set_bbbtree(T)) = set_bbbtree(T).
:- pred intersect(set_bbbtree(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is det.
:- func intersect_list(list(set_bbbtree(T))) = set_bbbtree(T).
:- func power_intersect(set_bbbtree(set_bbbtree(T))) = set_bbbtree(T).
:- pred power_intersect(set_bbbtree(set_bbbtree(T))::in, set_bbbtree(T)::out)
    is det.
:- func difference(set_bbbtree(T), set_bbbtree(T)) = set_bbbtree(T).
:- pred difference(set_bbbtree(T)::in, set_bbbtree(T)::in, set_bbbtree(T)::out)
    is det.
:- func list_to_set(list(T)) = set_bbbtree(T).
:- pred list_to_set(list(T)::in, set_bbbtree(T)::out) is det.
:- func from_list(list(T)) = set_bbbtree(T).
:- func sorted_list_to_set(list(T)) = set_bbbtree(T).
:- pred sorted_list_to_set(list(T)::in, set_bbbtree(T)::out) is det.
:- func rev_sorted_list_to_set(list(T)) = set_bbbtree(T).
:- pred rev_sorted_list_to_set(list(T)::in, set_bbbtree(T)::out) is det.
:- func from_sorted_list(list(T)) = set_bbbtree(T).
:- func to_sorted_list(set_bbbtree(T)) = list(T).
:- pred to_sorted_list(set_bbbtree(T)::in, list(T)::out) is det.
:- func count(set_bbbtree(T)) = int.
:- pred count(set_bbbtree(T)::in, int::out) is det.
:- pred all_true(pred(T)::in(pred(in) is semidet), set_bbbtree(T)::in)
    is semidet.
:- pred filter(pred(T)::in(pred(in) is semidet), set_bbbtree(T)::in,
    set_bbbtree(T)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set_bbbtree(T)::in,
    set_bbbtree(T)::out, set_bbbtree(T)::out) is det.
:- func filter_map(func(T1) = T2, set_bbbtree(T1)) = set_bbbtree(T2).
:- mode filter_map(in(func(in) = out is semidet), in) = out is det.
:- func map(func(T1) = T2, set_bbbtree(T1)) = set_bbbtree(T2).
:- func fold(func(T, A) = A, set_bbbtree(T), A) = A.
:- pred fold(pred(T, A, A), set_bbbtree(T), A, A).
:- mode fold(in(pred(in, in, out) is det), in, in, out) is det.
:- mode fold(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode fold(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred fold2(pred(T, A, A, B, B), set_bbbtree(T), A, A, B, B).
:- mode fold2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode fold2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode fold2(in(pred(in, in, out, in, out) is semidet), in, in, out, in, out)
    is semidet.

:- implementation.

:- import_module set_tree234.

:- type set_bbbtree(T) == set_tree234(T).

init(set_tree234.init).
is_empty(set_tree234.init).

is_member(X, Set, set_tree234.is_member(Set, X)).
count(Set, set_tree234.count(Set)).

least(Set, Least) :-
    set_tree234.to_sorted_list(Set) = [Least | _].

largest(Set, Largest) :-
    list.last(set_tree234.to_sorted_list(Set), Largest).

remove_largest(Largest, !Set) :-
    largest(!.Set, Largest),
    set_tree234.delete(Largest, !Set).

init = set_tree234.init.

singleton_set(X, Set) :-
    set_tree234.singleton_set(X, Set).

make_singleton_set(X) = set_tree234.make_singleton_set(X).

is_non_empty(Set) :-
    set_tree234.is_non_empty(Set).

is_singleton(Set, X) :-
    set_tree234.is_singleton(Set, X).

member(X, Set) :-
    set_tree234.member(X, Set).

contains(Set, X) :-
    set_tree234.contains(Set, X).

nondet_member(Set, X) :-
    set_tree234.nondet_member(Set, X).

insert(Set, X) = Result :-
    set_bbbtree.insert(X, Set, Result).

insert(X, Set1, Set2) :-
    set_tree234.insert(X, Set1, Set2).

insert_new(X, Set1, Set2) :-
    set_tree234.insert_new(X, Set1, Set2).

insert_list(Set, List) = Result :-
    set_bbbtree.insert_list(List, Set, Result).

insert_list(List, Set1, Set2) :-
    set_tree234.insert_list(List, Set1, Set2).

delete(Set, X) = Result :-
    set_bbbtree.delete(X, Set, Result).

delete(X, Set1, Set2) :-
    set_tree234.delete(X, Set1, Set2).

delete_list(Set, List) = Result :-
    set_bbbtree.delete_list(List, Set, Result).

delete_list(List, Set1, Set2) :-
    set_tree234.delete_list(List, Set1, Set2).

remove(X, Set1, Set2) :-
    set_tree234.remove(X, Set1, Set2).

det_remove(X, Set1, Set2) :-
    set_tree234.det_remove(X, Set1, Set2).

remove_list(List, Set1, Set2) :-
    set_tree234.remove_list(List, Set1, Set2).

det_remove_list(List, Set1, Set2) :-
    set_tree234.det_remove_list(List, Set1, Set2).

remove_least(X, Set1, Set2) :-
    set_tree234.remove_least(X, Set1, Set2).

equal(Set1, Set2) :-
    set_tree234.equal(Set1, Set2).

subset(Set1, Set2) :-
    set_tree234.subset(Set1, Set2).

superset(Set1, Set2) :-
    set_tree234.superset(Set1, Set2).

union(Set1, Set2) = set_tree234.union(Set1, Set2).

union(Set1, Set2, Set3) :-
    set_tree234.union(Set1, Set2, Set3).

union_list(List) = set_tree234.union_list(List).
power_union(Set) = set_tree234.power_union(Set).

power_union(Set1, Set2) :-
    set_tree234.power_union(Set1, Set2).

intersect(Set1, Set2) = set_tree234.intersect(Set1, Set2).

intersect(Set1, Set2, Set3) :-
    set_tree234.intersect(Set1, Set2, Set3).

intersect_list(List) = set_tree234.intersect_list(List).
power_intersect(Set) = set_tree234.power_intersect(Set).

power_intersect(Set1, Set2) :-
    set_tree234.power_intersect(Set1, Set2).

difference(Set1, Set2) = set_tree234.difference(Set1, Set2).

difference(Set1, Set2, Set3) :-
    set_tree234.difference(Set1, Set2, Set3).

list_to_set(List) = set_tree234.list_to_set(List).

list_to_set(List, Set) :-
    set_tree234.list_to_set(List, Set).

from_list(List) = set_tree234.from_list(List).
sorted_list_to_set(List) = set_tree234.sorted_list_to_set(List).

sorted_list_to_set(List, Set) :-
    set_tree234.sorted_list_to_set(List, Set).

rev_sorted_list_to_set(List) = set_tree234.rev_sorted_list_to_set(List).

rev_sorted_list_to_set(List, Set) :-
    set_tree234.rev_sorted_list_to_set(List, Set).

from_sorted_list(List) = set_tree234.from_sorted_list(List).
to_sorted_list(Set) = set_tree234.to_sorted_list(Set).

to_sorted_list(Set, List) :-
    set_tree234.to_sorted_list(Set, List).

count(Set) = set_tree234.count(Set).

all_true(P, Set) :-
    set_tree234.all_true(P, Set).

filter(P, Set1, Set2) :-
    set_tree234.filter(P, Set1, Set2).

filter(P, Set1, Set2, Set3) :-
    set_tree234.filter(P, Set1, Set2, Set3).

filter_map(F, Set) = set_tree234.filter_map(F, Set).
map(F, Set) = set_tree234.map(F, Set).
fold(F, Set, A) = set_tree234.fold(F, Set, A).

fold(P, Set, A1, A2) :-
    set_tree234.fold(P, Set, A1, A2).

fold2(P, Set, A1, A2, B1, B2) :-
    set_tree234.fold2(P, Set, A1, A2, B1, B2).
