% One-to-one maps, which can be searched by key or by value.

:- module bimap.
:- interface.

:- import_module assoc_list.
:- import_module list.
:- import_module map.
:- import_module maybe.

:- type bimap(K, V).

:- func init = bimap(K, V).
:- pred init(bimap(K, V)::out) is det.
:- func singleton(K, V) = bimap(K, V).
:- pred is_empty(bimap(K, V)::in) is semidet.
:- pred equal(bimap(K, V)::in, bimap(K, V)::in) is semidet.

    % Searching. A `lookup' throws an exception where a `search' fails.
:- pred search(bimap(K, V), K, V).
:- mode search(in, in, out) is semidet.
:- mode search(in, out, in) is semidet.
:- func forward_search(bimap(K, V), K) = V is semidet.
:- pred forward_search(bimap(K, V)::in, K::in, V::out) is semidet.
:- func reverse_search(bimap(K, V), V) = K is semidet.
:- pred reverse_search(bimap(K, V)::in, K::out, V::in) is semidet.
:- func lookup(bimap(K, V), K) = V.
:- pred lookup(bimap(K, V)::in, K::in, V::out) is det.
:- func reverse_lookup(bimap(K, V), V) = K.
:- pred reverse_lookup(bimap(K, V)::in, K::out, V::in) is det.
:- pred contains_key(bimap(K, V)::in, K::in) is semidet.
:- pred contains_value(bimap(K, V)::in, V::in) is semidet.
:- func ordinates(bimap(K, V)) = list(K).
:- pred ordinates(bimap(K, V)::in, list(K)::out) is det.
:- func coordinates(bimap(K, V)) = list(V).
:- pred coordinates(bimap(K, V)::in, list(V)::out) is det.

    % Adding. `insert' needs a new key and a new value; `set' drops the entries
    % that have either.
:- func insert(bimap(K, V), K, V) = bimap(K, V) is semidet.
:- pred insert(K::in, V::in, bimap(K, V)::in, bimap(K, V)::out) is semidet.
:- func det_insert(bimap(K, V), K, V) = bimap(K, V).
:- pred det_insert(K::in, V::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- pred search_insert(K::in, V::in, maybe(V)::out, bimap(K, V)::in, bimap(K,
    V)::out) is det.
:- func set(bimap(K, V), K, V) = bimap(K, V).
:- pred set(K::in, V::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- func insert_from_assoc_list(assoc_list(K, V), bimap(K, V)) = bimap(K, V)
    is semidet.
:- pred insert_from_assoc_list(assoc_list(K, V)::in, bimap(K, V)::in, bimap(K,
    V)::out) is semidet.
:- func det_insert_from_assoc_list(assoc_list(K, V), bimap(K, V)) = bimap(K,
    V).
:- pred det_insert_from_assoc_list(assoc_list(K, V)::in, bimap(K, V)::in,
    bimap(K, V)::out) is det.
:- func det_insert_from_corresponding_lists(list(K), list(V), bimap(K, V)) =
    bimap(K, V).
:- pred det_insert_from_corresponding_lists(list(K)::in, list(V)::in, bimap(K,
    V)::in, bimap(K, V)::out) is det.
:- func set_from_assoc_list(assoc_list(K, V), bimap(K, V)) = bimap(K, V).
:- pred set_from_assoc_list(assoc_list(K, V)::in, bimap(K, V)::in, bimap(K,
    V)::out) is det.
:- func set_from_corresponding_lists(list(K), list(V), bimap(K, V)) = bimap(K,
    V).
:- pred set_from_corresponding_lists(list(K)::in, list(V)::in, bimap(K, V)::in,
    bimap(K, V)::out) is det.

    % Removing.
:- func delete_key(bimap(K, V), K) = bimap(K, V).
:- pred delete_key(K::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- func delete_value(bimap(K, V), V) = bimap(K, V).
:- pred delete_value(V::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- func delete_keys(bimap(K, V), list(K)) = bimap(K, V).
:- pred delete_keys(list(K)::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- func delete_values(bimap(K, V), list(V)) = bimap(K, V).
:- pred delete_values(list(V)::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- func overlay(bimap(K, V), bimap(K, V)) = bimap(K, V).
:- pred overlay(bimap(K, V)::in, bimap(K, V)::in, bimap(K, V)::out) is det.
:- func count(bimap(K, V)) = int.

    % To and from lists.
:- func to_assoc_list(bimap(K, V)) = assoc_list(K, V).
:- pred to_assoc_list(bimap(K, V)::in, assoc_list(K, V)::out) is det.
:- func from_assoc_list(assoc_list(K, V)) = bimap(K, V) is semidet.
:- pred from_assoc_list(assoc_list(K, V)::in, bimap(K, V)::out) is semidet.
:- func det_from_assoc_list(assoc_list(K, V)) = bimap(K, V).
:- pred det_from_assoc_list(assoc_list(K, V)::in, bimap(K, V)::out) is det.
:- func from_corresponding_lists(list(K), list(V)) = bimap(K, V) is semidet.
:- pred from_corresponding_lists(list(K)::in, list(V)::in, bimap(K, V)::out)
    is semidet.
:- func det_from_corresponding_lists(list(K), list(V)) = bimap(K, V).
:- pred det_from_corresponding_lists(list(K)::in, list(V)::in, bimap(K,
    V)::out) is det.
:- func apply_forward_map_to_list(bimap(K, V), list(K)) = list(V).
:- pred apply_forward_map_to_list(bimap(K, V)::in, list(K)::in, list(V)::out)
    is det.
:- func apply_reverse_map_to_list(bimap(K, V), list(V)) = list(K).
:- pred apply_reverse_map_to_list(bimap(K, V)::in, list(V)::in, list(K)::out)
    is det.

    % Mapping, which must keep the map one-to-one, and folding.
:- func map_keys(func(V, K) = L, bimap(K, V)) = bimap(L, V).
:- pred map_keys(pred(V, K, L)::in(pred(in, in, out) is det), bimap(K, V)::in,
    bimap(L, V)::out) is det.
:- func map_values(func(K, V) = W, bimap(K, V)) = bimap(K, W).
:- pred map_values(pred(K, V, W)::in(pred(in, in, out) is det), bimap(K,
    V)::in, bimap(K, W)::out) is det.
:- func foldl(func(K, V, A) = A, bimap(K, V), A) = A.
:- pred foldl(pred(K, V, A, A), bimap(K, V), A, A).
:- mode foldl(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- pred foldl2(pred(K, V, A, A, B, B), bimap(K, V), A, A, B, B).
:- mode foldl2(in(pred(in, in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- func forward_map(bimap(K, V)) = map(K, V).
:- func reverse_map(bimap(K, V)) = map(V, K).

:- implementation.

:- import_module pair.

:- type bimap(K, V)
    --->    bimap(map(K, V), map(V, K)).

init(bimap(map.init, map.init)).

singleton(K, V) = bimap(map.singleton(K, V), map.singleton(V, K)).
forward_map(bimap(Forward, _)) = Forward.
reverse_map(bimap(_, Reverse)) = Reverse.
count(bimap(Forward, _)) = map.count(Forward).

is_empty(bimap(Forward, _)) :-
    map.is_empty(Forward).

equal(bimap(Left, _), bimap(Right, _)) :-
    map.equal(Left, Right).

:- pragma promise_equivalent_clauses(pred(search/3)).
search(Bimap::in, K::in, V::out) :-
    forward_search(Bimap, K, V).
search(Bimap::in, K::out, V::in) :-
    reverse_search(Bimap, K, V).

forward_search(bimap(Forward, _), K, map.search(Forward, K)).
reverse_search(bimap(_, Reverse), map.search(Reverse, V), V).
lookup(bimap(Forward, _), K, map.lookup(Forward, K)).
reverse_lookup(bimap(_, Reverse), map.lookup(Reverse, V), V).
ordinates(bimap(Forward, _), map.keys(Forward)).
coordinates(bimap(_, Reverse), map.keys(Reverse)).

contains_key(bimap(Forward, _), K) :-
    map.contains(Forward, K).

contains_value(bimap(_, Reverse), V) :-
    map.contains(Reverse, V).

insert(K, V, !Bimap) :-
    not contains_key(!.Bimap, K),
    not contains_value(!.Bimap, V),
    bimap.det_insert(K, V, !Bimap).

det_insert(K, V, bimap(!.Forward, !.Reverse), bimap(!:Forward, !:Reverse)) :-
    map.det_insert(K, V, !Forward),
    map.det_insert(V, K, !Reverse).

search_insert(K, V, MaybeOld, !Bimap) :-
    ( if forward_search(!.Bimap, K, Old) then
        MaybeOld = yes(Old)
    else
        MaybeOld = no,
        bimap.det_insert(K, V, !Bimap)
    ).

set(K, V, !Bimap) :-
    delete_key(K, !Bimap),
    delete_value(V, !Bimap),
    bimap.det_insert(K, V, !Bimap).

insert_from_assoc_list([], !Bimap).
insert_from_assoc_list([K - V | Pairs], !Bimap) :-
    bimap.insert(K, V, !Bimap),
    insert_from_assoc_list(Pairs, !Bimap).

det_insert_from_assoc_list([], !Bimap).
det_insert_from_assoc_list([K - V | Pairs], !Bimap) :-
    bimap.det_insert(K, V, !Bimap),
    bimap.det_insert_from_assoc_list(Pairs, !Bimap).

set_from_assoc_list([], !Bimap).
set_from_assoc_list([K - V | Pairs], !Bimap) :-
    bimap.set(K, V, !Bimap),
    bimap.set_from_assoc_list(Pairs, !Bimap).

det_insert_from_corresponding_lists(Keys, Values, !Bimap) :-
    assoc_list.from_corresponding_lists(Keys, Values, Pairs),
    bimap.det_insert_from_assoc_list(Pairs, !Bimap).

set_from_corresponding_lists(Keys, Values, !Bimap) :-
    assoc_list.from_corresponding_lists(Keys, Values, Pairs),
    bimap.set_from_assoc_list(Pairs, !Bimap).

delete_key(K, bimap(!.Forward, !.Reverse), bimap(!:Forward, !:Reverse)) :-
    ( if map.remove(K, V, !Forward) then map.delete(V, !Reverse) else true ).

delete_value(V, bimap(!.Forward, !.Reverse), bimap(!:Forward, !:Reverse)) :-
    ( if map.remove(V, K, !Reverse) then map.delete(K, !Forward) else true ).

delete_keys(Keys, !Bimap) :-
    list.foldl(delete_key, Keys, !Bimap).

delete_values(Values, !Bimap) :-
    list.foldl(delete_value, Values, !Bimap).

overlay(Under, bimap(Over, _), Bimap) :-
    map.foldl(bimap.set, Over, Under, Bimap).

to_assoc_list(bimap(Forward, _), map.to_assoc_list(Forward)).

from_assoc_list(Pairs, insert_from_assoc_list(Pairs, bimap.init)).

det_from_assoc_list(Pairs, Bimap) :-
    bimap.det_insert_from_assoc_list(Pairs, bimap.init, Bimap).

from_corresponding_lists(Keys, Values, Bimap) :-
    assoc_list.maybe_from_corresponding_lists(Keys, Values, Pairs),
    bimap.from_assoc_list(Pairs, Bimap).

det_from_corresponding_lists(Keys, Values, Bimap) :-
    bimap.det_insert_from_corresponding_lists(Keys, Values, bimap.init, Bimap).

apply_forward_map_to_list(bimap(Map, _), Keys, apply_to_list(Keys, Map)).
apply_reverse_map_to_list(bimap(_, Map), Values, apply_to_list(Values, Map)).

map_keys(P, bimap(Forward, Reverse), bimap(NewForward, NewReverse)) :-
    bimap.map_values(P, bimap(Reverse, Forward),
        bimap(NewReverse, NewForward)).

map_values(P, bimap(!.Forward, _), Bimap) :-
    map.map_values(P, !Forward),
    det_from_assoc_list(map.to_assoc_list(!.Forward), Bimap).

foldl(P, bimap(Forward, _), !A) :-
    map.foldl(P, Forward, !A).

foldl2(P, bimap(Forward, _), !A, !B) :-
    map.foldl2(P, Forward, !A, !B).

init = Result :-
    bimap.init(Result).

forward_search(Bimap, Key) = Result :-
    bimap.forward_search(Bimap, Key, Result).

reverse_search(Bimap, Value) = Result :-
    bimap.reverse_search(Bimap, Result, Value).

lookup(Bimap, Key) = Result :-
    bimap.lookup(Bimap, Key, Result).

reverse_lookup(Bimap, Value) = Result :-
    bimap.reverse_lookup(Bimap, Result, Value).

ordinates(Bimap) = Result :-
    bimap.ordinates(Bimap, Result).

coordinates(Bimap) = Result :-
    bimap.coordinates(Bimap, Result).

insert(Bimap, Key, Value) = Result :-
    bimap.insert(Key, Value, Bimap, Result).

det_insert(Bimap, Key, Value) = Result :-
    bimap.det_insert(Key, Value, Bimap, Result).

set(Bimap, Key, Value) = Result :-
    bimap.set(Key, Value, Bimap, Result).

insert_from_assoc_list(Pairs, Bimap) = Result :-
    bimap.insert_from_assoc_list(Pairs, Bimap, Result).

det_insert_from_assoc_list(Pairs, Bimap) = Result :-
    bimap.det_insert_from_assoc_list(Pairs, Bimap, Result).

det_insert_from_corresponding_lists(List1, List2, Bimap) = Result :-
    bimap.det_insert_from_corresponding_lists(List1, List2, Bimap, Result).

set_from_assoc_list(Pairs, Bimap) = Result :-
    bimap.set_from_assoc_list(Pairs, Bimap, Result).

set_from_corresponding_lists(List1, List2, Bimap) = Result :-
    bimap.set_from_corresponding_lists(List1, List2, Bimap, Result).

delete_key(Bimap, Key) = Result :-
    bimap.delete_key(Key, Bimap, Result).

delete_value(Bimap, Value) = Result :-
    bimap.delete_value(Value, Bimap, Result).

delete_keys(Bimap, List) = Result :-
    bimap.delete_keys(List, Bimap, Result).

delete_values(Bimap, List) = Result :-
    bimap.delete_values(List, Bimap, Result).

overlay(Bimap1, Bimap2) = Result :-
    bimap.overlay(Bimap1, Bimap2, Result).

to_assoc_list(Bimap) = Result :-
    bimap.to_assoc_list(Bimap, Result).

from_assoc_list(Pairs) = Result :-
    bimap.from_assoc_list(Pairs, Result).

det_from_assoc_list(Pairs) = Result :-
    bimap.det_from_assoc_list(Pairs, Result).

from_corresponding_lists(List1, List2) = Result :-
    bimap.from_corresponding_lists(List1, List2, Result).

det_from_corresponding_lists(List1, List2) = Result :-
    bimap.det_from_corresponding_lists(List1, List2, Result).

apply_forward_map_to_list(Bimap, List) = Result :-
    bimap.apply_forward_map_to_list(Bimap, List, Result).

apply_reverse_map_to_list(Bimap, List) = Result :-
    bimap.apply_reverse_map_to_list(Bimap, List, Result).

map_keys(F, Bimap) = Result :-
    bimap.map_keys((pred(X::in, Y::in, R::out) is det :-
        R = F(X, Y)), Bimap, Result).

map_values(F, Bimap) = Result :-
    bimap.map_values((pred(X::in, Y::in, R::out) is det :-
        R = F(X, Y)), Bimap, Result).

foldl(F, Bimap, A) = Result :-
    bimap.foldl((pred(X::in, Y::in, Z::in, R::out) is det :-
        R = F(X, Y, Z)), Bimap, A, Result).
