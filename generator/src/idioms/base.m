% The types and helpers of every program of idioms. The line that defines `key` is added.
:- module base.
:- interface.
:- import_module array, map.

:- type pair ---> pair(int, int).
:- type rec ---> rec(num :: int, inner :: pair).
:- type tree ---> tip ; stub ; node(tree, rec).
:- type world ---> world(table :: map(key, rec), cells :: array(rec), spare :: rec).
:- type op ---> op(int, func(rec) = rec).
:- type thrown ---> thrown(rec).

:- impure pred note(int::in) is det.
:- impure pred take_notes(int::out) is det.

    % Each of these reads every cell of its argument.
:- func weigh_pair(pair) = int.
:- func weigh_rec(rec) = int.
:- func weigh_tree(tree) = int.
:- func weigh_map(map(key, rec)) = int.
:- func weigh_array(array(rec)) = int.
:- func weigh_world(world) = int.
:- func weigh_op(op) = int.

:- func new_rec(int) = rec.
:- func new_map(rec, rec, rec) = map(key, rec).
:- func new_array(rec, rec, rec) = array(rec).
:- func key_of(int) = key.

:- func bump_pair(pair) = pair.
:- func bump_rec(rec) = rec.
:- func bump_tree(tree) = tree.
:- func add_recs(rec, rec) = rec.
:- func first_rec(rec, rec) = rec.
:- func copy_rec(rec) = rec.
:- func with_num(int, rec) = rec.
:- func with_inner(pair, rec) = rec.
:- func inner_of(rec) = pair.
:- func either(int, T, T) = T.
:- pred pop(tree::in, rec::out, tree::out) is semidet.
:- pred bump_if_even(rec::in, rec::out) is semidet.
:- pred bump_then_test(rec::in, rec::out) is semidet.
:- pred throw_if_even(int::in, rec::in) is det.

:- pred get_table(world::in, map(key, rec)::out) is det.
:- pred set_table(map(key, rec)::in, world::in, world::out) is det.
:- pred get_entry(world::in, key::in, rec::out) is semidet.
:- pred set_entry(key::in, rec::in, world::in, world::out) is det.
:- pred set_next_entry(int::in, rec::in, world::in, world::out) is det.
:- pred demote_entry(key::in, rec::in, world::in, world::out) is det.
:- pred put_cell(int::in, rec::in, array(rec)::array_di, array(rec)::array_uo) is det.

:- typeclass probe(P, C) <= (P -> C) where [
    func start(P) = C,
    func look(P, C, rec) = rec
].
:- type copier ---> copier.
:- type keeper ---> keeper.
:- instance probe(copier, int).
:- instance probe(keeper, string).
:- func measure(P, rec) = rec <= probe(P, C).

:- implementation.
:- import_module exception, int, list.

:- mutable(notes, int, 0, ground, [untrailed]).

note(N) :-
    semipure get_notes(Notes),
    impure set_notes((Notes * 31 + N) mod 1000003).

take_notes(Notes) :-
    semipure get_notes(Notes),
    impure set_notes(0).

weigh_pair(pair(A, B)) = (3 * A + B) mod 1009.
weigh_rec(rec(N, Pair)) = (5 * N + weigh_pair(Pair)) mod 1009.
weigh_tree(tip) = 1.
weigh_tree(stub) = 2.
weigh_tree(node(Tree, Rec)) = (7 * weigh_tree(Tree) + weigh_rec(Rec)) mod 1009.
weigh_map(Map) = weigh_list(map.values(Map)).
weigh_array(Array) = weigh_cell(Array, 0) + 2 * weigh_cell(Array, 1) + 3 * weigh_cell(Array, 2).
weigh_world(world(Map, Array, Rec)) = weigh_map(Map) + weigh_array(Array) + weigh_rec(Rec).
weigh_op(op(N, _)) = N.

:- func weigh_list(list(rec)) = int.
weigh_list([]) = 0.
weigh_list([Rec | Recs]) = (weigh_rec(Rec) + 3 * weigh_list(Recs)) mod 1009.

:- func weigh_cell(array(rec), int) = int.
weigh_cell(Array, Index) = weigh_rec(array.lookup(Array, Index)).

new_rec(N) = rec(N, pair(N + 1, N + 3)).
new_map(A, B, C) = map.set(map.set(map.set(map.init, key_of(0), A), key_of(1), B), key_of(2), C).
new_array(A, B, C) = array.from_list([A, B, C]).

bump_pair(pair(A, B)) = pair(B + 1, A).
bump_rec(rec(N, Pair)) = rec(N + 1, bump_pair(Pair)).
bump_tree(tip) = tip.
bump_tree(stub) = tip.
bump_tree(node(Tree, Rec)) = node(bump_tree(Tree), bump_rec(Rec)).
add_recs(rec(N, pair(A, B)), rec(M, pair(C, D))) = rec(N + M, pair(A + C, B + D)).
first_rec(Rec, _) = Rec.
copy_rec(rec(N, pair(A, B))) = rec(N, pair(A, B)).
with_num(N, Rec) = Rec ^ num := N.
with_inner(Pair, Rec) = Rec ^ inner := Pair.
inner_of(Rec) = Rec ^ inner.
either(N, A, B) = ( if N mod 2 = 0 then A else B ).
pop(node(Tree, Rec), Rec, Tree).

bump_if_even(rec(N, Pair), Rec) :-
    N mod 2 = 0,
    Rec = rec(N + 1, bump_pair(Pair)).

bump_then_test(Rec0, Rec) :-
    Rec = bump_rec(Rec0),
    weigh_rec(Rec) mod 2 = 0.

throw_if_even(N, Rec) :-
    ( if N mod 2 = 0 then throw(thrown(Rec)) else true ).

get_table(World, World ^ table).
set_table(Map, World, World ^ table := Map).
get_entry(World, Key, Rec) :- map.search(World ^ table, Key, Rec).

set_entry(Key, Rec, !World) :-
    get_table(!.World, Map0),
    map.set(Key, Rec, Map0, Map),
    set_table(Map, !World).

set_next_entry(N, Rec, !World) :- set_entry(key_of(N + 1), Rec, !World).

demote_entry(Key, Rec, !World) :-
    ( if get_entry(!.World, Key, Old) then !World ^ spare := Old else true ),
    set_entry(Key, Rec, !World).

put_cell(Index, Rec, !Array) :- array.set(Index, Rec, !Array).

:- instance probe(copier, int) where [
    start(_) = 1,
    look(_, Offset, Rec) = new_rec(weigh_rec(Rec) + Offset)
].
:- instance probe(keeper, string) where [
    start(_) = "kept",
    look(_, _, Rec) = Rec
].
measure(Probe, Rec) = look(Probe, start(Probe), Rec).
