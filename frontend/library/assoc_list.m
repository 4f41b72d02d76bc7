% Lists of keys and values. Where a key is repeated, the first one counts.

:- module assoc_list.
:- interface.

:- import_module list.
:- import_module pair.

:- type assoc_list(K, V) == list(pair(K, V)).
:- type assoc_list(T) == list(pair(T, T)).

:- func from_corresponding_lists(list(K), list(V)) = assoc_list(K, V).
:- pred from_corresponding_lists(list(K)::in, list(V)::in, assoc_list(K,
    V)::out) is det.
:- pred maybe_from_corresponding_lists(list(K)::in, list(V)::in, assoc_list(K,
    V)::out) is semidet.
:- func reverse_members(assoc_list(K, V)) = assoc_list(V, K).
:- pred reverse_members(assoc_list(K, V)::in, assoc_list(V, K)::out) is det.
:- func keys(assoc_list(K, V)) = list(K).
:- pred keys(assoc_list(K, V)::in, list(K)::out) is det.
:- func values(assoc_list(K, V)) = list(V).
:- pred values(assoc_list(K, V)::in, list(V)::out) is det.
:- pred keys_and_values(assoc_list(K, V)::in, list(K)::out, list(V)::out)
    is det.

    % By key.
:- pred search(assoc_list(K, V)::in, K::in, V::out) is semidet.
:- pred lookup(assoc_list(K, V)::in, K::in, V::out) is det.
:- func elem(K, assoc_list(K, V)) = V is semidet.
:- func det_elem(K, assoc_list(K, V)) = V.
:- pred update(K::in, V::in, assoc_list(K, V)::in, assoc_list(K, V)::out)
    is semidet.
:- pred remove(assoc_list(K, V)::in, K::in, V::out, assoc_list(K, V)::out)
    is semidet.
:- pred svremove(K::in, V::out, assoc_list(K, V)::in, assoc_list(K, V)::out)
    is semidet.

    % Merges two lists that are sorted by key.
:- func merge(assoc_list(K, V), assoc_list(K, V)) = assoc_list(K, V).
:- pred merge(assoc_list(K, V)::in, assoc_list(K, V)::in, assoc_list(K,
    V)::out) is det.

    % Mapping, filtering by key, and folding.
:- func map_keys_only(func(K) = L, assoc_list(K, V)) = assoc_list(L, V).
:- func map_values(func(K, V) = W, assoc_list(K, V)) = assoc_list(K, W).
:- func map_values_only(func(V) = W, assoc_list(K, V)) = assoc_list(K, W).
:- pred map_values_only(pred(V, W)::in(pred(in, out) is det), assoc_list(K,
    V)::in, assoc_list(K, W)::out) is det.
:- func filter(pred(K)::in(pred(in) is semidet), assoc_list(K, V)::in)
    = (assoc_list(K, V)::out) is det.
:- pred filter(pred(K)::in(pred(in) is semidet), assoc_list(K, V)::in,
    assoc_list(K, V)::out) is det.
:- pred foldl(pred(K, V, A, A), assoc_list(K, V), A, A).
:- mode foldl(in(pred(in, in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, in, in, out) is nondet), in, in, out) is nondet.
:- pred foldl_keys(pred(K, A, A), assoc_list(K, V), A, A).
:- mode foldl_keys(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl_keys(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl_keys(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl_keys(in(pred(in, in, out) is multi), in, in, out) is multi.
:- mode foldl_keys(in(pred(in, in, out) is nondet), in, in, out) is nondet.
:- pred foldl_values(pred(V, A, A), assoc_list(K, V), A, A).
:- mode foldl_values(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl_values(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl_values(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl_values(in(pred(in, in, out) is multi), in, in, out) is multi.
:- mode foldl_values(in(pred(in, in, out) is nondet), in, in, out) is nondet.

:- pred map_keys_only(pred(K, L)::in(pred(in, out) is det),
    assoc_list(K, V)::in, assoc_list(L, V)::out) is det.
:- pred map_values(pred(K, V, W)::in(pred(in, in, out) is det),
    assoc_list(K, V)::in, assoc_list(K, W)::out) is det.
:- pred filter(pred(K)::in(pred(in) is semidet), assoc_list(K, V)::in,
    assoc_list(K, V)::out, assoc_list(K, V)::out) is det.
:- func negated_filter(pred(K)::in(pred(in) is semidet),
    assoc_list(K, V)::in) = (assoc_list(K, V)::out) is det.
:- pred negated_filter(pred(K)::in(pred(in) is semidet), assoc_list(K, V)::in,
    assoc_list(K, V)::out) is det.
:- func foldl_keys(func(K, A) = A, assoc_list(K, V), A) = A.
:- func foldl_values(func(V, A) = A, assoc_list(K, V), A) = A.
:- pred foldl2(pred(K, V, A, A, B, B), assoc_list(K, V), A, A, B, B).
:- mode foldl2(in(pred(in, in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- mode foldl2(in(pred(in, in, in, out, in, out) is nondet), in, in, out, in,
    out) is nondet.
:- pred foldl3(pred(K, V, A, A, B, B, C, C), assoc_list(K, V), A, A, B, B, C,
    C).
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is semidet), in, in,
    out, in, out, in, out) is semidet.
:- mode foldl3(in(pred(in, in, in, out, in, out, in, out) is nondet), in, in,
    out, in, out, in, out) is nondet.
:- pred foldl2_values(pred(V, A, A, B, B), assoc_list(K, V), A, A, B, B).
:- mode foldl2_values(in(pred(in, in, out, in, out) is det), in, in, out, in,
    out) is det.
:- mode foldl2_values(in(pred(in, in, out, in, out) is semidet), in, in, out,
    in, out) is semidet.
:- mode foldl2_values(in(pred(in, in, out, in, out) is multi), in, in, out, in,
    out) is multi.
:- mode foldl2_values(in(pred(in, in, out, in, out) is nondet), in, in, out,
    in, out) is nondet.
:- pred foldl3_values(pred(V, A, A, B, B, C, C), assoc_list(K, V), A, A, B, B,
    C, C).
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is det), in, in,
    out, in, out, in, out) is det.
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is semidet), in,
    in, out, in, out, in, out) is semidet.
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is multi), in, in,
    out, in, out, in, out) is multi.
:- mode foldl3_values(in(pred(in, in, out, in, out, in, out) is nondet), in,
    in, out, in, out, in, out) is nondet.

:- implementation.

:- import_module require.

from_corresponding_lists(A, B) = Result :-
    assoc_list.from_corresponding_lists(A, B, Result).

from_corresponding_lists(Keys, Values, map_corresponding(pair, Keys, Values)).

maybe_from_corresponding_lists([], [], []).
maybe_from_corresponding_lists([K | Ks], [V | Vs], [K - V | Pairs]) :-
    maybe_from_corresponding_lists(Ks, Vs, Pairs).

reverse_members(A) = Result :-
    assoc_list.reverse_members(A, Result).

reverse_members([], []).
reverse_members([K - V | Pairs], [V - K | reverse_members(Pairs)]).

keys(A) = Result :-
    assoc_list.keys(A, Result).

keys([], []).
keys([K - _ | Pairs], [K | keys(Pairs)]).

values(A) = Result :-
    assoc_list.values(A, Result).

values([], []).
values([_ - V | Pairs], [V | values(Pairs)]).

keys_and_values([], [], []).
keys_and_values([K - V | Pairs], [K | Ks], [V | Vs]) :-
    keys_and_values(Pairs, Ks, Vs).

search([K - V | Pairs], Key, Value) :-
    ( if K = Key then Value = V else search(Pairs, Key, Value) ).

lookup(Pairs, Key, Value) :-
    ( if search(Pairs, Key, Found) then
        Value = Found
    else
        report_lookup_error("assoc_list.lookup: key not found", Key)
    ).

elem(Key, Pairs) = Value :-
    search(Pairs, Key, Value).

det_elem(Key, Pairs) = Value :-
    lookup(Pairs, Key, Value).

update(Key, Value, [Pair | Pairs], Updated) :-
    ( if Pair = Key - _ then
        Updated = [Key - Value | Pairs]
    else
        update(Key, Value, Pairs, Rest),
        Updated = [Pair | Rest]
    ).

remove([Pair | Pairs], Key, Value, Others) :-
    ( if Pair = Key - Found then
        Value = Found,
        Others = Pairs
    else
        remove(Pairs, Key, Value, Rest),
        Others = [Pair | Rest]
    ).

svremove(Key, Value, Pairs, Others) :-
    remove(Pairs, Key, Value, Others).

merge(A, B) = Result :-
    assoc_list.merge(A, B, Result).

merge(Left, Right, list.merge(key_order, Left, Right)).

:- func key_order(pair(K, V), pair(K, V)) = comparison_result.
key_order(X - _, Y - _) = ordering(X, Y).

map_keys_only(_, []) = [].
map_keys_only(F, [K - V | Pairs]) = [F(K) - V | map_keys_only(F, Pairs)].

map_values(_, []) = [].
map_values(F, [K - V | Pairs]) = [K - F(K, V) | map_values(F, Pairs)].

map_values_only(F, Pairs) = map_values((func(_, V) = F(V)), Pairs).

map_values_only(P, Pairs, map_values((func(_, V) = W :- P(V, W)), Pairs)).

filter(Test, Pairs) =
    list.filter((pred((K - _)::in) is semidet :- Test(K)), Pairs).

filter(Test, Pairs, assoc_list.filter(Test, Pairs)).

foldl(_, [], !A).
foldl(P, [K - V | Pairs], !A) :-
    P(K, V, !A),
    assoc_list.foldl(P, Pairs, !A).

foldl_keys(P, Pairs, !A) :-
    list.foldl(P, keys(Pairs), !A).

foldl_values(P, Pairs, !A) :-
    list.foldl(P, values(Pairs), !A).

map_keys_only(P, Pairs, map_keys_only((func(K) = L :- P(K, L)), Pairs)).

map_values(P, Pairs, map_values((func(K, V) = W :- P(K, V, W)), Pairs)).

filter(Test, Pairs, Passed, Failed) :-
    list.filter((pred((K - _)::in) is semidet :- Test(K)), Pairs, Passed,
        Failed).

negated_filter(Test, Pairs) =
    assoc_list.filter((pred(K::in) is semidet :- not Test(K)), Pairs).

negated_filter(Test, Pairs, assoc_list.negated_filter(Test, Pairs)).

foldl_keys(F, Pairs, A) = list.foldl(F, keys(Pairs), A).

foldl_values(F, Pairs, A) = list.foldl(F, values(Pairs), A).

foldl2(_, [], !A, !B).
foldl2(P, [K - V | Pairs], !A, !B) :-
    P(K, V, !A, !B),
    assoc_list.foldl2(P, Pairs, !A, !B).

foldl3(_, [], !A, !B, !C).
foldl3(P, [K - V | Pairs], !A, !B, !C) :-
    P(K, V, !A, !B, !C),
    assoc_list.foldl3(P, Pairs, !A, !B, !C).

foldl2_values(_, [], !A, !B).
foldl2_values(P, [_ - V | Pairs], !A, !B) :-
    P(V, !A, !B),
    assoc_list.foldl2_values(P, Pairs, !A, !B).

foldl3_values(_, [], !A, !B, !C).
foldl3_values(P, [_ - V | Pairs], !A, !B, !C) :-
    P(V, !A, !B, !C),
    assoc_list.foldl3_values(P, Pairs, !A, !B, !C).
