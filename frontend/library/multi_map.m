% Maps from a key to several values, the newest first.

:- module multi_map.
:- interface.

:- import_module assoc_list.
:- import_module list.
:- import_module map.

:- type multi_map(K, V) == map(K, list(V)).

:- func init = multi_map(K, V).
:- pred init(multi_map(K, V)::out) is det.
:- pred is_empty(multi_map(K, V)::in) is semidet.
:- pred contains(multi_map(K, V)::in, K::in) is semidet.
:- pred search(multi_map(K, V)::in, K::in, list(V)::out) is semidet.
:- func lookup(multi_map(K, V), K) = list(V).
:- pred lookup(multi_map(K, V)::in, K::in, list(V)::out) is det.
:- pred nondet_search(multi_map(K, V)::in, K::in, V::out) is nondet.
:- pred member(multi_map(K, V)::in, K::out, V::out) is nondet.

    % `add' and `set' both add a value to those that the key has.
:- func add(multi_map(K, V), K, V) = multi_map(K, V).
:- pred add(K::in, V::in, multi_map(K, V)::in, multi_map(K, V)::out) is det.
:- func set(multi_map(K, V), K, V) = multi_map(K, V).
:- pred set(K::in, V::in, multi_map(K, V)::in, multi_map(K, V)::out) is det.
:- pred det_insert(K::in, V::in, multi_map(K, V)::in, multi_map(K, V)::out)
    is det.
:- pred det_replace(K::in, list(V)::in, multi_map(K, V)::in,
    multi_map(K, V)::out) is det.
:- pred delete(K::in, multi_map(K, V)::in, multi_map(K, V)::out) is det.
:- pred delete(K::in, V::in, multi_map(K, V)::in, multi_map(K, V)::out) is det.
:- func merge(multi_map(K, V), multi_map(K, V)) = multi_map(K, V).
:- pred merge(multi_map(K, V)::in, multi_map(K, V)::in, multi_map(K, V)::out)
    is det.

    % To and from lists.
:- func keys(multi_map(K, V)) = list(K).
:- pred keys(multi_map(K, V)::in, list(K)::out) is det.
:- func values(multi_map(K, V)) = list(V).
:- pred values(multi_map(K, V)::in, list(V)::out) is det.
:- func count(multi_map(K, V)) = int.
:- pred count(multi_map(K, V)::in, int::out) is det.
:- func all_count(multi_map(K, V)) = int.
:- pred all_count(multi_map(K, V)::in, int::out) is det.
:- func to_assoc_list(multi_map(K, V)) = assoc_list(K, list(V)).
:- pred to_assoc_list(multi_map(K, V)::in, assoc_list(K, list(V))::out) is det.
:- func to_flat_assoc_list(multi_map(K, V)) = assoc_list(K, V).
:- pred to_flat_assoc_list(multi_map(K, V)::in, assoc_list(K, V)::out) is det.
:- func from_flat_assoc_list(assoc_list(K, V)) = multi_map(K, V).
:- pred from_flat_assoc_list(assoc_list(K, V)::in, multi_map(K, V)::out)
    is det.
:- func from_corresponding_lists(list(K), list(V)) = multi_map(K, V).
:- pred from_corresponding_lists(list(K)::in, list(V)::in,
    multi_map(K, V)::out) is det.

:- implementation.

:- import_module pair.

init = Result :-
    multi_map.init(Result).

init(map.init).

is_empty(Map) :-
    map.is_empty(Map).

contains(Map, Key) :-
    map.contains(Map, Key).

search(Map, Key, map.search(Map, Key)).

lookup(A, B) = Result :-
    multi_map.lookup(A, B, Result).

lookup(Map, Key, map.lookup(Map, Key)).

nondet_search(Map, Key, Value) :-
    list.member(Value, map.search(Map, Key)).

member(Map, Key, Value) :-
    map.member(Map, Key, Values),
    list.member(Value, Values).

add(Map, Key, Value) = map.set(Map, Key, [Value | Older]) :-
    Older = ( if map.search(Map, Key, Values) then Values else [] ).

add(Key, Value, Map, add(Map, Key, Value)).
set(Map, Key, Value) = add(Map, Key, Value).
set(Key, Value, Map, add(Map, Key, Value)).

det_insert(Key, Value, !Map) :-
    map.det_insert(Key, [Value], !Map).

det_replace(Key, Values, !Map) :-
    map.det_update(Key, Values, !Map).

delete(Key, !Map) :-
    map.delete(Key, !Map).

delete(Key, Value, !Map) :-
    ( if Rest = delete_all(map.search(!.Map, Key), Value), Rest = [_ | _] then
        map.set(Key, Rest, !Map)
    else
        map.delete(Key, !Map)
    ).

merge(A, B) = Result :-
    multi_map.merge(A, B, Result).

merge(X, Y, map.union(list.append, X, Y)).

keys(A) = Result :-
    multi_map.keys(A, Result).

keys(Map, map.keys(Map)).

values(A) = Result :-
    multi_map.values(A, Result).

values(Map, condense(map.values(Map))).

count(A) = Result :-
    multi_map.count(A, Result).

count(Map, map.count(Map)).

all_count(A) = Result :-
    multi_map.all_count(A, Result).

all_count(Map, length(multi_map.values(Map))).

to_assoc_list(A) = Result :-
    multi_map.to_assoc_list(A, Result).

to_assoc_list(Map, map.to_assoc_list(Map)).

to_flat_assoc_list(A) = Result :-
    multi_map.to_flat_assoc_list(A, Result).

to_flat_assoc_list(Map, map.foldr(Flatten, Map, [])) :-
    Flatten = (func(K, Values, Later) = list.map(pair(K), Values) ++ Later).

from_flat_assoc_list(A) = Result :-
    multi_map.from_flat_assoc_list(A, Result).

from_flat_assoc_list(Pairs, Map) :-
    assoc_list.foldl(add, Pairs, map.init, Map).

from_corresponding_lists(A, B) = Result :-
    multi_map.from_corresponding_lists(A, B, Result).

from_corresponding_lists(Keys, Values, Map) :-
    list.foldl_corresponding(add, Keys, Values, map.init, Map).
