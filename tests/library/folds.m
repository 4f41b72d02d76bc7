:- module folds.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module assoc_list, char, int, list, map, pair, set, solutions, string.

main(!IO) :-
    Xs = [1, 2, 3],
    list.map4((pred(X::in, X::out, (X + 1)::out, (X * X)::out, "x"::out) is det), Xs, A, B, C, D),
    print_line({A, B, C, D}, !IO),
    list.foldl5(five, Xs, 0, Sum, 1, Product, [], Reversed, "", Text, !IO),
    print_line({Sum, Product, Reversed, Text}, !IO),
    list.foldr3((pred(X::in, L::in, [X | L]::out, N::in, (N * 10 + X)::out, U::in, U::out) is det),
        Xs, [], Same, 0, Digits, 7, Seven),
    print_line({Same, Digits, Seven}, !IO),
    list.map_corresponding3_foldl((pred(X::in, Y::in, Z::in, (X + Y + Z)::out, N::in, (N + 1)::out) is det),
        Xs, B, C, Sums, 0, Count),
    print_line({Sums, Count}, !IO),
    print_line(filter_map_corresponding((func(X::in, Y::in) = (X * Y::out) is semidet :- X > 1), Xs, B), !IO),
    last_gap_foldl(write_int, write_string(", "), write_string(" and "), Xs, !IO),
    nl(!IO),
    member_indexes0(2, [2, 1, 2], Indexes),
    det_replace_nth_element0(1, 9, Xs, Replaced),
    print_line({Indexes, Replaced, merge_lists([[1, 4], [], [2, 3]]), take_while_not(even, Xs)}, !IO),

    Map = map.from_assoc_list([1 - 10, 2 - 20, 3 - 30]),
    map.foldr2((pred(K::in, V::in, L::in, [K | L]::out, N::in, (N + V)::out) is det), Map, [], Keys, 0, Total),
    map.map_values_foldl((pred(V::in, (V + N)::out, N::in, (N + 1)::out) is det), Map, Numbered, 0, _),
    print_line({Keys, Total, map.values(Numbered)}, !IO),
    map.select_unselect(Map, set.from_list([2, 5]), In, Out),
    print_line({map.keys(In), map.keys(Out), map.to_assoc_list(map.common_subset(Map, Numbered))}, !IO),
    map.union_list((pred(X::in, Y::in, (X + Y)::out) is det), Map, [In, In], Union),
    print_line(map.values(Union), !IO),
    assoc_list.filter(even, [1 - "a", 2 - "b"], Even, Odd),
    print_line({Even, Odd}, !IO),
    print_line(set.to_sorted_list(solutions_set((pred(X::out) is nondet :- member(X, [3, 1, 3])))), !IO),

    print_line(list.map(decoded, [[0x41, 0xc3, 0xa9], [0xc0, 0x80], [0xed, 0xa0, 0x80], [0xe2, 0x82]]), !IO),
    print_line({left_by_codepoint("héllo", 2), between_codepoints("héllo", 1, 3)}, !IO).

:- pred five(int::in, int::in, int::out, int::in, int::out, list(int)::in, list(int)::out,
    string::in, string::out, io::di, io::uo) is det.
five(X, A, A + X, B, B * X, C, [X | C], D, D ++ from_int(X), !IO) :-
    write_int(X, !IO).

:- func decoded(list(int)) = string.
decoded(Units) = ( if from_code_unit_list(Units, Text) then Text else "refused" ).
