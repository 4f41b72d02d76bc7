% Finite sets, as balanced trees.

:- module set_tree234.
:- interface.

:- import_module bool.
:- import_module list.
:- import_module set.

:- type set_tree234(_T).

:- func init = set_tree234(T).
:- pred singleton_set(T, set_tree234(T)).
:- mode singleton_set(in, out) is det.
:- mode singleton_set(out, in) is semidet.
:- func make_singleton_set(T) = set_tree234(T).

    % Tests.
:- pred is_empty(set_tree234(_T)::in) is semidet.
:- pred is_non_empty(set_tree234(T)::in) is semidet.
:- pred is_singleton(set_tree234(T)::in, T::out) is semidet.
:- pred member(T, set_tree234(T)).
:- mode member(in, in) is semidet.
:- mode member(out, in) is nondet.
:- func is_member(set_tree234(T), T) = bool.
:- pred is_member(set_tree234(T)::in, T::in, bool::out) is det.
:- pred contains(set_tree234(T)::in, T::in) is semidet.
:- pred nondet_member(set_tree234(T)::in, T::out) is nondet.

    % Adding and removing. `remove' fails where `delete' changes nothing.
:- func insert(T, set_tree234(T)) = set_tree234(T).
:- pred insert(T::in, set_tree234(T)::in, set_tree234(T)::out) is det.
:- pred insert_new(T::in, set_tree234(T)::in, set_tree234(T)::out) is semidet.
:- func insert_list(list(T), set_tree234(T)) = set_tree234(T).
:- pred insert_list(list(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is det.
:- func delete(T, set_tree234(T)) = set_tree234(T).
:- pred delete(T::in, set_tree234(T)::in, set_tree234(T)::out) is det.
:- func delete_list(list(T), set_tree234(T)) = set_tree234(T).
:- pred delete_list(list(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is det.
:- pred remove(T::in, set_tree234(T)::in, set_tree234(T)::out) is semidet.
:- pred det_remove(T::in, set_tree234(T)::in, set_tree234(T)::out) is det.
:- pred remove_list(list(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is semidet.
:- pred det_remove_list(list(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is det.
:- pred remove_least(T::out, set_tree234(T)::in, set_tree234(T)::out)
    is semidet.

    % Comparing and combining sets, whatever the shapes of their trees.
:- pred equal(set_tree234(T)::in, set_tree234(T)::in) is semidet.
:- pred subset(set_tree234(T)::in, set_tree234(T)::in) is semidet.
:- pred superset(set_tree234(T)::in, set_tree234(T)::in) is semidet.
:- func union(set_tree234(T), set_tree234(T)) = set_tree234(T).
:- pred union(set_tree234(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is det.
:- func union_list(list(set_tree234(T))) = set_tree234(T).
:- pred union_list(list(set_tree234(T))::in, set_tree234(T)::out) is det.
:- func power_union(set_tree234(set_tree234(T))) = set_tree234(T).
:- pred power_union(set_tree234(set_tree234(T))::in, set_tree234(T)::out)
    is det.
:- func intersect(set_tree234(T), set_tree234(T)) = set_tree234(T).
:- pred intersect(set_tree234(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is det.
:- func intersect_list(list(set_tree234(T))) = set_tree234(T).
:- pred intersect_list(list(set_tree234(T))::in, set_tree234(T)::out) is det.
:- func power_intersect(set_tree234(set_tree234(T))) = set_tree234(T).
:- pred power_intersect(set_tree234(set_tree234(T))::in, set_tree234(T)::out)
    is det.
:- func difference(set_tree234(T), set_tree234(T)) = set_tree234(T).
:- pred difference(set_tree234(T)::in, set_tree234(T)::in, set_tree234(T)::out)
    is det.
:- pred divide(pred(T)::in(pred(in) is semidet), set_tree234(T)::in,
    set_tree234(T)::out, set_tree234(T)::out) is det.
:- pred divide_by_set(set_tree234(T)::in, set_tree234(T)::in,
    set_tree234(T)::out, set_tree234(T)::out) is det.

    % To and from lists.
:- func list_to_set(list(T)) = set_tree234(T).
:- pred list_to_set(list(T)::in, set_tree234(T)::out) is det.
:- func from_list(list(T)) = set_tree234(T).
:- pred from_list(list(T)::in, set_tree234(T)::out) is det.
:- func sorted_list_to_set(list(T)) = set_tree234(T).
:- pred sorted_list_to_set(list(T)::in, set_tree234(T)::out) is det.
:- func from_sorted_list(list(T)) = set_tree234(T).
:- func rev_sorted_list_to_set(list(T)) = set_tree234(T).
:- pred rev_sorted_list_to_set(list(T)::in, set_tree234(T)::out) is det.
:- func to_sorted_list(set_tree234(T)) = list(T).
:- pred to_sorted_list(set_tree234(T)::in, list(T)::out) is det.
:- func from_set(set.set(T)) = set_tree234(T).
:- func to_set(set_tree234(T)) = set.set(T).
:- func count(set_tree234(T)) = int.

    % Selecting, mapping and folding, from the least element up.
:- pred all_true(pred(T)::in(pred(in) is semidet), set_tree234(T)::in)
    is semidet.
:- func filter(pred(T)::in(pred(in) is semidet), set_tree234(T)::in) =
    (set_tree234(T)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set_tree234(T)::in,
    set_tree234(T)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), set_tree234(T)::in,
    set_tree234(T)::out, set_tree234(T)::out) is det.
:- func filter_map(func(T1) = T2, set_tree234(T1)) = set_tree234(T2).
:- mode filter_map(in(func(in) = out is semidet), in) = out is det.
:- pred filter_map(pred(T1, T2)::in(pred(in, out) is semidet),
    set_tree234(T1)::in, set_tree234(T2)::out) is det.
:- func map(func(T1) = T2, set_tree234(T1)) = set_tree234(T2).
:- pred map(pred(T1, T2)::in(pred(in, out) is det), set_tree234(T1)::in,
    set_tree234(T2)::out) is det.
:- func fold(func(T, A) = A, set_tree234(T), A) = A.
:- pred fold(pred(T, A, A), set_tree234(T), A, A).
:- mode fold(in(pred(in, in, out) is det), in, in, out) is det.
:- mode fold(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode fold(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- func foldl(func(T, A) = A, set_tree234(T), A) = A.
:- pred foldl(pred(T, A, A), set_tree234(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred fold2(pred(T, A, A, B, B), set_tree234(T), A, A, B, B).
:- mode fold2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode fold2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode fold2(in(pred(in, in, out, in, out) is semidet), in, in, out, in, out)
    is semidet.
:- pred foldl2(pred(T, A, A, B, B), set_tree234(T), A, A, B, B).
:- mode foldl2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, out, in, out) is semidet), in, in, out, in, out)
    is semidet.

:- implementation.

:- import_module map.
:- import_module unit.

:- type set_tree234(T)
    --->    tree(map(T, unit)).

init = tree(map.init).
make_singleton_set(X) = tree(map.singleton(X, unit)).

:- pragma promise_equivalent_clauses(pred(singleton_set/2)).
singleton_set(X::in, tree(map.singleton(X, unit))::out).
singleton_set(X::out, Set::in) :-
    set_tree234.is_singleton(Set, X).

is_empty(tree(Map)) :-
    map.is_empty(Map).

is_non_empty(tree(Map)) :-
    map.is_non_empty(Map).

is_singleton(tree(Map), X) :-
    map.min_key(Map, X),
    map.max_key(Map, X).

:- pragma promise_equivalent_clauses(pred(member/2)).
member(X::in, tree(Map)::in) :-
    map.contains(Map, X).
member(X::out, tree(Map)::in) :-
    map.member(Map, X, _).

is_member(tree(Map), X, ( if map.contains(Map, X) then yes else no )).

contains(tree(Map), X) :-
    map.contains(Map, X).

nondet_member(tree(Map), X) :-
    map.member(Map, X, _).

insert(X, tree(!.Map), tree(!:Map)) :-
    map.set(X, unit, !Map).

insert_new(X, tree(!.Map), tree(!:Map)) :-
    map.insert(X, unit, !Map).

insert_list([], !Set).
insert_list([X | Xs], !Set) :-
    set_tree234.insert(X, !Set),
    set_tree234.insert_list(Xs, !Set).

delete(X, tree(!.Map), tree(!:Map)) :-
    map.delete(X, !Map).

delete_list(List, tree(!.Map), tree(!:Map)) :-
    map.delete_list(List, !Map).

remove(X, tree(!.Map), tree(!:Map)) :-
    map.remove(X, _, !Map).

det_remove(X, tree(!.Map), tree(!:Map)) :-
    map.det_remove(X, _, !Map).

remove_list(List, !Set) :-
    list.foldl(set_tree234.remove, List, !Set).

det_remove_list(List, !Set) :-
    list.foldl(set_tree234.det_remove, List, !Set).

remove_least(X, tree(!.Map), tree(!:Map)) :-
    map.remove_smallest(X, _, !Map).

equal(tree(Left), tree(Right)) :-
    map.keys(Left) = map.keys(Right).

subset(Part, Whole) :-
    set_tree234.all_true(set_tree234.contains(Whole), Part).

superset(Whole, Part) :-
    set_tree234.subset(Part, Whole).

union(tree(Left), tree(Right), tree(map.overlay(Left, Right))).

union_list([], set_tree234.init).
union_list([Set | Sets], list.foldl(set_tree234.union, Sets, Set)).

power_union(tree(Sets), set_tree234.union_list(map.keys(Sets))).

intersect(Left, Right, set_tree234.filter(set_tree234.contains(Right), Left)).

intersect_list([], set_tree234.init).
intersect_list([Set | Sets], list.foldl(set_tree234.intersect, Sets, Set)).

power_intersect(tree(Sets), set_tree234.intersect_list(map.keys(Sets))).

difference(tree(Left), tree(Right),
    tree(map.delete_list(Left, map.keys(Right)))).

divide(Test, Set, Passed, Failed) :-
    set_tree234.filter(Test, Set, Passed, Failed).

divide_by_set(Divider, Set, Inside, Outside) :-
    set_tree234.filter(set_tree234.contains(Divider), Set, Inside, Outside).

list_to_set(List, set_tree234.insert_list(List, set_tree234.init)).
from_list(List, set_tree234.list_to_set(List)).
sorted_list_to_set(List, set_tree234.list_to_set(List)).
rev_sorted_list_to_set(List, set_tree234.list_to_set(List)).
to_sorted_list(tree(Map), map.keys(Map)).

from_sorted_list(List) = set_tree234.list_to_set(List).
from_set(Set) = set_tree234.list_to_set(set.to_sorted_list(Set)).
to_set(tree(Map)) = map.keys_as_set(Map).
count(tree(Map)) = map.count(Map).

all_true(Test, tree(Map)) :-
    list.all_true(Test, map.keys(Map)).

filter(Test, tree(Map)) =
    tree(map.delete_list(Map, list.negated_filter(Test, map.keys(Map)))).

filter(Test, Set, set_tree234.filter(Test, Set)).

filter(Test, tree(Map), tree(map.delete_list(Map, Failed)), FailedSet) :-
    list.negated_filter(Test, map.keys(Map), Failed),
    set_tree234.list_to_set(Failed, FailedSet).

filter_map(F, tree(Map)) =
    set_tree234.list_to_set(list.filter_map(F, map.keys(Map))).

filter_map(P, tree(Map), set_tree234.list_to_set(List)) :-
    list.filter_map(P, map.keys(Map), List).

map(F, tree(Map)) = set_tree234.list_to_set(list.map(F, map.keys(Map))).

map(P, tree(Map), set_tree234.list_to_set(List)) :-
    list.map(P, map.keys(Map), List).

fold(F, tree(Map), A) = list.foldl(F, map.keys(Map), A).
foldl(F, Set, A) = set_tree234.fold(F, Set, A).

fold(P, tree(Map), !A) :-
    list.foldl(P, map.keys(Map), !A).

foldl(P, Set, !A) :-
    set_tree234.fold(P, Set, !A).

fold2(P, tree(Map), !A, !B) :-
    list.foldl2(P, map.keys(Map), !A, !B).

foldl2(P, Set, !A, !B) :-
    set_tree234.fold2(P, Set, !A, !B).

is_member(Set, X) = Result :-
    set_tree234.is_member(Set, X, Result).

insert(X, Set) = Result :-
    set_tree234.insert(X, Set, Result).

insert_list(List, Set) = Result :-
    set_tree234.insert_list(List, Set, Result).

delete(X, Set) = Result :-
    set_tree234.delete(X, Set, Result).

delete_list(List, Set) = Result :-
    set_tree234.delete_list(List, Set, Result).

union(Set1, Set2) = Result :-
    set_tree234.union(Set1, Set2, Result).

union_list(List) = Result :-
    set_tree234.union_list(List, Result).

power_union(Set) = Result :-
    set_tree234.power_union(Set, Result).

intersect(Set1, Set2) = Result :-
    set_tree234.intersect(Set1, Set2, Result).

intersect_list(List) = Result :-
    set_tree234.intersect_list(List, Result).

power_intersect(Set) = Result :-
    set_tree234.power_intersect(Set, Result).

difference(Set1, Set2) = Result :-
    set_tree234.difference(Set1, Set2, Result).

list_to_set(List) = Result :-
    set_tree234.list_to_set(List, Result).

from_list(List) = Result :-
    set_tree234.from_list(List, Result).

sorted_list_to_set(List) = Result :-
    set_tree234.sorted_list_to_set(List, Result).

rev_sorted_list_to_set(List) = Result :-
    set_tree234.rev_sorted_list_to_set(List, Result).

to_sorted_list(Set) = Result :-
    set_tree234.to_sorted_list(Set, Result).
