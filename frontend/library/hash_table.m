% The interface of hash tables, on a map: the hash function and the sizes are
% ignored, and each access takes logarithmic time.

:- module hash_table.
:- interface.

:- import_module assoc_list.

:- type hash_table(K, V).

:- inst hash_table == ground.
:- mode hash_table_di == in.
:- mode hash_table_ui == in.
:- mode hash_table_uo == out.

:- type hash_pred(K) == pred(K, int).
:- inst hash_pred == (pred(in, out) is det).

:- func init(hash_pred(K)::in(hash_pred), int::in, float::in)
    = (hash_table(K, V)::out) is det.
:- func init_default(hash_pred(K)::in(hash_pred)) = (hash_table(K, V)::out)
    is det.
:- func from_assoc_list(hash_pred(K)::in(hash_pred), assoc_list(K, V)::in)
    = (hash_table(K, V)::out) is det.
:- func to_assoc_list(hash_table(K, V)) = assoc_list(K, V).
:- func copy(hash_table(K, V)) = hash_table(K, V).
:- func num_occupants(hash_table(K, V)) = int.

    % As for maps.
:- pred search(hash_table(K, V)::in, K::in, V::out) is semidet.
:- func search(hash_table(K, V), K) = V is semidet.
:- func lookup(hash_table(K, V), K) = V.
:- pred lookup(hash_table(K, V)::in, K::in, V::out) is det.
:- func elem(K, hash_table(K, V)) = V.
:- func 'elem :='(K, hash_table(K, V), V) = hash_table(K, V).
:- func set(hash_table(K, V), K, V) = hash_table(K, V).
:- pred set(K::in, V::in, hash_table(K, V)::in, hash_table(K, V)::out) is det.
:- func det_insert(hash_table(K, V), K, V) = hash_table(K, V).
:- pred det_insert(K::in, V::in, hash_table(K, V)::in, hash_table(K, V)::out)
    is det.
:- func det_update(hash_table(K, V), K, V) = hash_table(K, V).
:- pred det_update(K::in, V::in, hash_table(K, V)::in, hash_table(K, V)::out)
    is det.
:- func delete(hash_table(K, V), K) = hash_table(K, V).
:- pred delete(K::in, hash_table(K, V)::in, hash_table(K, V)::out) is det.
:- func fold(func(K, V, A) = A, hash_table(K, V), A) = A.
:- pred fold(pred(K, V, A, A), hash_table(K, V), A, A).
:- mode fold(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode fold(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode fold(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.

:- implementation.

:- import_module map.

:- type hash_table(K, V)
    --->    table(map(K, V)).

init(_, _, _) = table(map.init).
init_default(_) = table(map.init).
from_assoc_list(_, Pairs) = table(map.from_assoc_list(Pairs)).
to_assoc_list(table(Map)) = map.to_assoc_list(Map).
copy(Table) = Table.
num_occupants(table(Map)) = map.count(Map).

search(table(Map), Key, map.search(Map, Key)).
search(table(Map), Key) = map.search(Map, Key).

lookup(A, B) = Result :-
    hash_table.lookup(A, B, Result).

lookup(table(Map), Key, map.lookup(Map, Key)).

elem(Key, table(Map)) = map.lookup(Map, Key).
'elem :='(Key, table(Map), Value) = table(map.set(Map, Key, Value)).

set(table(Map), Key, Value) = table(map.set(Map, Key, Value)).
set(Key, Value, Table, hash_table.set(Table, Key, Value)).

det_insert(table(Map), Key, Value) = table(map.det_insert(Map, Key, Value)).
det_insert(Key, Value, Table, hash_table.det_insert(Table, Key, Value)).

det_update(table(Map), Key, Value) = table(map.det_update(Map, Key, Value)).
det_update(Key, Value, Table, hash_table.det_update(Table, Key, Value)).

delete(table(Map), Key) = table(map.delete(Map, Key)).
delete(Key, Table, hash_table.delete(Table, Key)).

fold(F, table(Map), A) = map.foldl(F, Map, A).

fold(P, table(Map), !A) :-
    map.foldl(P, Map, !A).
