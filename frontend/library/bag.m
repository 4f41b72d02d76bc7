% Sets that count how often each element is in them.

:- module bag.
:- interface.

:- import_module assoc_list.
:- import_module list.
:- import_module set.

:- type bag(T).

:- func init = bag(T).
:- pred init(bag(T)::out) is det.
:- func singleton(T) = bag(T).
:- func from_list(list(T)) = bag(T).
:- pred from_list(list(T)::in, bag(T)::out) is det.
:- func from_set(set(T)) = bag(T).
:- pred from_set(set(T)::in, bag(T)::out) is det.

    % Counting.
:- pred is_empty(bag(T)::in) is semidet.
:- pred contains(bag(T)::in, T::in) is semidet.
:- pred member(T::in, bag(T)::in) is semidet.
:- func count_value(bag(T), T) = int.
:- pred count_value(bag(T)::in, T::in, int::out) is det.
:- func count(bag(T)) = int.
:- func count_unique(bag(T)) = int.

    % Adding and removing. `remove' fails where `delete' changes nothing.
:- func insert(bag(T), T) = bag(T).
:- pred insert(T::in, bag(T)::in, bag(T)::out) is det.
:- func insert_list(bag(T), list(T)) = bag(T).
:- pred insert_list(list(T)::in, bag(T)::in, bag(T)::out) is det.
:- pred insert_duplicates(int::in, T::in, bag(T)::in, bag(T)::out) is semidet.
:- pred det_insert_duplicates(int::in, T::in, bag(T)::in, bag(T)::out) is det.
:- func delete(bag(T), T) = bag(T).
:- pred delete(T::in, bag(T)::in, bag(T)::out) is det.
:- pred remove(T::in, bag(T)::in, bag(T)::out) is semidet.
:- pred det_remove(T::in, bag(T)::in, bag(T)::out) is det.
:- pred delete_all(T::in, bag(T)::in, bag(T)::out) is det.
:- pred remove_smallest(T::out, bag(T)::in, bag(T)::out) is semidet.

    % Combining, count by count: sum, difference, least and greatest.
:- func union(bag(T), bag(T)) = bag(T).
:- pred union(bag(T)::in, bag(T)::in, bag(T)::out) is det.
:- func subtract(bag(T), bag(T)) = bag(T).
:- pred subtract(bag(T)::in, bag(T)::in, bag(T)::out) is det.
:- func intersect(bag(T), bag(T)) = bag(T).
:- pred intersect(bag(T)::in, bag(T)::in, bag(T)::out) is det.
:- func least_upper_bound(bag(T), bag(T)) = bag(T).
:- pred least_upper_bound(bag(T)::in, bag(T)::in, bag(T)::out) is det.
:- pred is_subbag(bag(T)::in, bag(T)::in) is semidet.

    % To lists, in order.
:- func to_list(bag(T)) = list(T).
:- pred to_list(bag(T)::in, list(T)::out) is det.
:- func to_assoc_list(bag(T)) = assoc_list(T, int).
:- pred to_assoc_list(bag(T)::in, assoc_list(T, int)::out) is det.
:- func to_list_without_duplicates(bag(T)) = list(T).
:- pred to_list_without_duplicates(bag(T)::in, list(T)::out) is det.
:- func to_set(bag(T)) = set(T).
:- pred foldl(pred(T, int, A, A), bag(T), A, A).
:- mode foldl(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.

:- implementation.

:- import_module int.
:- import_module map.
:- import_module require.

    % Every count is positive.
:- type bag(T)
    --->    bag(map(T, int)).

    % Adds a positive or negative amount to the count of an element.
:- pred adjust(T::in, int::in, bag(T)::in, bag(T)::out) is det.
adjust(X, Change, bag(!.Map), bag(!:Map)) :-
    Count = count_value(bag(!.Map), X) + Change,
    ( if Count > 0 then map.set(X, Count, !Map) else map.delete(X, !Map) ).

init = Result :-
    bag.init(Result).

init(bag(map.init)).

singleton(X) = bag(map.singleton(X, 1)).

from_list(A) = Result :-
    bag.from_list(A, Result).

from_list(List, bag.insert_list(bag.init, List)).

from_set(A) = Result :-
    bag.from_set(A, Result).

from_set(Set, bag.from_list(to_sorted_list(Set))).

is_empty(bag(Map)) :-
    map.is_empty(Map).

contains(bag(Map), X) :-
    map.contains(Map, X).
member(X, bag(Map)) :-
    map.contains(Map, X).

count_value(A, B) = Result :-
    bag.count_value(A, B, Result).

count_value(bag(Map), X, ( if map.search(Map, X, Count) then Count else 0 )).

count(bag(Map)) = list.foldl(plus, map.values(Map), 0).
count_unique(bag(Map)) = map.count(Map).

insert(!.Bag, X) = !:Bag :-
    adjust(X, 1, !Bag).
insert(X, !Bag) :-
    adjust(X, 1, !Bag).

insert_list(Bag, []) = Bag.
insert_list(Bag, [X | Xs]) = bag.insert_list(bag.insert(Bag, X), Xs).

insert_list(List, Bag, bag.insert_list(Bag, List)).

insert_duplicates(Count, X, !Bag) :-
    Count >= 0,
    adjust(X, Count, !Bag).

det_insert_duplicates(Count, X, !Bag) :-
    ( if Count < 0 then
        error($pred, "a negative count")
    else
        adjust(X, Count, !Bag)
    ).

delete(!.Bag, X) = !:Bag :-
    adjust(X, -1, !Bag).
delete(X, !Bag) :-
    adjust(X, -1, !Bag).

remove(X, !Bag) :-
    bag.contains(!.Bag, X),
    adjust(X, -1, !Bag).

det_remove(X, !Bag) :-
    expect(bag.contains(!.Bag, X), $pred, "the bag lacks the item"),
    adjust(X, -1, !Bag).

delete_all(X, bag(Map), bag(map.delete(Map, X))).

remove_smallest(X, bag(Map), Bag) :-
    X = min_key(Map),
    adjust(X, -1, bag(Map), Bag).

union(A, B) = Result :-
    bag.union(A, B, Result).

union(bag(X), bag(Y), bag(map.union(plus, X, Y))).

subtract(A, B) = Result :-
    bag.subtract(A, B, Result).

subtract(Bag, bag(Map), Rest) :-
    map.foldl(adjust, map.map_values_only(minus(0), Map), Bag, Rest).

intersect(A, B) = Result :-
    bag.intersect(A, B, Result).

intersect(bag(X), bag(Y), bag(map.intersect(int.min, X, Y))).

least_upper_bound(A, B) = Result :-
    bag.least_upper_bound(A, B, Result).

least_upper_bound(bag(X), bag(Y), bag(map.union(int.max, X, Y))).

is_subbag(Part, Whole) :-
    bag.is_empty(subtract(Part, Whole)).

to_list(A) = Result :-
    bag.to_list(A, Result).

to_list(bag(Map), map.foldr(Repeat, Map, [])) :-
    Repeat = (func(X, Count, Later) = duplicate(Count, X) ++ Later).

to_assoc_list(A) = Result :-
    bag.to_assoc_list(A, Result).

to_assoc_list(bag(Map), map.to_assoc_list(Map)).

to_list_without_duplicates(A) = Result :-
    bag.to_list_without_duplicates(A, Result).

to_list_without_duplicates(bag(Map), map.keys(Map)).

to_set(bag(Map)) = keys_as_set(Map).

foldl(P, bag(Map), !A) :-
    map.foldl(P, Map, !A).
