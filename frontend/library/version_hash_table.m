% Hash tables whose old versions stay valid, as those of our `hash_table' do.

:- module version_hash_table.
:- interface.

:- import_module assoc_list.

:- type version_hash_table(K, V).
:- type hash_pred(K) == (pred(K, int)).
:- inst hash_pred == (pred(in, out) is det).

:- func init(hash_pred(K)::in(hash_pred), int::in, float::in) =
    (version_hash_table(K, V)::out) is det.
:- func unsafe_init(hash_pred(K)::in(hash_pred), int::in, float::in) =
    (version_hash_table(K, V)::out) is det.
:- func init_default(hash_pred(K)::in(hash_pred)) = (version_hash_table(K,
    V)::out) is det.
:- func unsafe_init_default(hash_pred(K)::in(hash_pred)) =
    (version_hash_table(K, V)::out) is det.
:- func num_occupants(version_hash_table(K, V)) = int.
:- func copy(version_hash_table(K, V)) = version_hash_table(K, V).
:- func search(version_hash_table(K, V), K) = V is semidet.
:- pred search(version_hash_table(K, V)::in, K::in, V::out) is semidet.
:- func lookup(version_hash_table(K, V), K) = V.
:- pred lookup(version_hash_table(K, V)::in, K::in, V::out) is det.
:- func elem(K, version_hash_table(K, V)) = V.
:- func set(version_hash_table(K, V), K, V) = version_hash_table(K, V).
:- pred set(K::in, V::in, version_hash_table(K, V)::in, version_hash_table(K,
    V)::out) is det.
:- func 'elem :='(K, version_hash_table(K, V), V) = version_hash_table(K, V).
:- func det_insert(version_hash_table(K, V), K, V) = version_hash_table(K, V).
:- pred det_insert(K::in, V::in, version_hash_table(K, V)::in,
    version_hash_table(K, V)::out) is det.
:- func det_update(version_hash_table(K, V), K, V) = version_hash_table(K, V).
:- pred det_update(K::in, V::in, version_hash_table(K, V)::in,
    version_hash_table(K, V)::out) is det.
:- func delete(version_hash_table(K, V), K) = version_hash_table(K, V).
:- pred delete(K::in, version_hash_table(K, V)::in, version_hash_table(K,
    V)::out) is det.
:- func to_assoc_list(version_hash_table(K, V)) = assoc_list(K, V).
:- func from_assoc_list(hash_pred(K)::in(hash_pred), int::in, float::in,
    assoc_list(K, V)::in) = (version_hash_table(K, V)::out) is det.
:- func from_assoc_list(hash_pred(K)::in(hash_pred), assoc_list(K, V)::in) =
    (version_hash_table(K, V)::out) is det.
:- func fold(func(K, V, A) = A, version_hash_table(K, V), A) = A.
:- pred fold(pred(K, V, A, A), version_hash_table(K, V), A, A).
:- mode fold(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode fold(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode fold(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- pred equal(version_hash_table(K, V)::in, version_hash_table(K, V)::in)
    is semidet.

:- implementation.

:- import_module hash_table.

:- type version_hash_table(K, V) == hash_table(K, V).

init(Hash, Bits, Load) = hash_table.init(Hash, Bits, Load).
init_default(Hash) = hash_table.init_default(Hash).
unsafe_init(Hash, Bits, Load) = hash_table.init(Hash, Bits, Load).
unsafe_init_default(Hash) = hash_table.init_default(Hash).
from_assoc_list(Hash, Pairs) = hash_table.from_assoc_list(Hash, Pairs).
from_assoc_list(Hash, _, _, Pairs) = hash_table.from_assoc_list(Hash, Pairs).

equal(Left, Right) :-
    hash_table.to_assoc_list(Left) = hash_table.to_assoc_list(Right).

num_occupants(Version_hash_table) =
    hash_table.num_occupants(Version_hash_table).

copy(Version_hash_table) = hash_table.copy(Version_hash_table).
search(Version_hash_table, Key) = hash_table.search(Version_hash_table, Key).

search(Version_hash_table, Key, Value) :-
    hash_table.search(Version_hash_table, Key, Value).

lookup(Version_hash_table, Key) = hash_table.lookup(Version_hash_table, Key).

lookup(Version_hash_table, Key, Value) :-
    hash_table.lookup(Version_hash_table, Key, Value).

elem(Key, Version_hash_table) = hash_table.elem(Key, Version_hash_table).

set(Version_hash_table, Key, Value) =
    hash_table.set(Version_hash_table, Key, Value).

set(Key, Value, Version_hash_table1, Version_hash_table2) :-
    hash_table.set(Key, Value, Version_hash_table1, Version_hash_table2).

'elem :='(Key, Version_hash_table, Value) =
    hash_table.'elem :='(Key, Version_hash_table, Value).

det_insert(Version_hash_table, Key, Value) =
    hash_table.det_insert(Version_hash_table, Key, Value).

det_insert(Key, Value, Version_hash_table1, Version_hash_table2) :-
    hash_table.det_insert(Key, Value, Version_hash_table1, Version_hash_table2).

det_update(Version_hash_table, Key, Value) =
    hash_table.det_update(Version_hash_table, Key, Value).

det_update(Key, Value, Version_hash_table1, Version_hash_table2) :-
    hash_table.det_update(Key, Value, Version_hash_table1, Version_hash_table2).

delete(Version_hash_table, Key) = hash_table.delete(Version_hash_table, Key).

delete(Key, Version_hash_table1, Version_hash_table2) :-
    hash_table.delete(Key, Version_hash_table1, Version_hash_table2).

to_assoc_list(Version_hash_table) =
    hash_table.to_assoc_list(Version_hash_table).

fold(F, Version_hash_table, A) = hash_table.fold(F, Version_hash_table, A).

fold(P, Version_hash_table, A1, A2) :-
    hash_table.fold(P, Version_hash_table, A1, A2).
