% A map agrees with a sorted association list through thousands of changes, and
% stays shallow when its keys arrive in order.

:- module maps.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module assoc_list, deconstruct, int, list, map, pair, require, univ.

main(!IO) :-
    churn(1, 1, map.init, Map, []),
    io.write_line({count(Map), list.foldl(plus, map.values(Map), 0)}, !IO),
    Ordered = map.from_corresponding_lists(1 .. 1023, 1 .. 1023),
    io.write_line(depth(Ordered), !IO),
    Small = map.from_assoc_list([1 - 1, 5 - 2, 9 - 3]),
    Other = map.singleton(5, 10),
    io.write_line(to_assoc_list(map.union(plus, Small, Other)), !IO),
    io.write_line(to_assoc_list(map.intersect(minus, Small, Other)), !IO),
    ( if
        lower_bound_search(Small, 8, Below, _),
        upper_bound_search(Small, 6, Above, _),
        not map.insert(5, 0, Small, _)
    then
        io.write_line({Below, Above, det_max_key(Small)}, !IO)
    else
        true
    ).

:- pred churn(int::in, int::in, map(int, int)::in, map(int, int)::out,
    assoc_list(int, int)::in) is det.

churn(Step, Seed, !Map, Model) :-
    expect(unify(to_assoc_list(!.Map), Model), $pred, "the map went wrong"),
    ( if Step > 3000 then
        true
    else
        Random = (Seed * 75 + 74) mod 65537,
        Key = Random mod 200,
        Others = ( if remove(Model, Key, _, Rest) then Rest else Model ),
        ( if Random mod 3 = 0 then
            map.delete(Key, !Map),
            churn(Step + 1, Random, !Map, Others)
        else
            map.set(Key, Step, !Map),
            churn(Step + 1, Random, !Map, list.merge([Key - Step], Others))
        )
    ).

:- func depth(T) = int.

depth(Term) = list.foldl(Deepest, Args, 0) :-
    deconstruct(Term, canonicalize, _, _, Args),
    Deepest = (func(Arg, Most) = max(Most, 1 + depth(univ_value(Arg)))).
