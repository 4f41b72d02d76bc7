% The other sets and maps, and graphs.

:- module trees.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module bimap, bt_array, digraph, eqvclass, int, list, pair, rbtree, set, set_bbbtree,
    set_ordlist, set_tree234, set_unordlist, show, tree234, version_hash_table.

main(!IO) :-
    sets(!IO),
    maps(!IO),
    graphs(!IO).

:- pred sets(io::di, io::uo) is det.
sets(!IO) :-
    io.write_line(to_sorted_list(insert(set_ordlist.from_list([3, 1]), 2)), !IO),
    io.write_line(count(set_unordlist.from_list([3, 1, 3])) : int, !IO),
    Ten = set_tree234.from_list(1 .. 10),
    Some = set_tree234.from_list([12, 4, 7]),
    io.write_line(to_sorted_list(union(Some, filter(odd, Ten))), !IO),
    io.write_line(to_sorted_list(intersect(Ten, Some)), !IO),
    io.write_line(to_sorted_list(difference(Some, Ten)), !IO),
    show_if((pred({X, Y, to_sorted_list(Rest)}::out) is semidet :-
        Set = set_bbbtree.from_list([2, 9, 5]),
        least(Set, X),
        set_bbbtree.remove_largest(Y, Set, Rest)), !IO).

:- pred maps(io::di, io::uo) is det.
maps(!IO) :-
    io.write_line(tree234_to_assoc_list(set(tree234.singleton(2, "b"), 1, "a")), !IO),
    io.write_line(keys(delete(assoc_list_to_rbtree([2 - 0, 1 - 0, 3 - 0]), 2)) : list(int), !IO),
    Table = version_hash_table.from_assoc_list(int.hash, [1 - "a"]),
    io.write_line({lookup(Table ^ elem(1) := "b", 1), lookup(Table, 1)}, !IO),
    Classes = ensure_corresponding_equivalences([1, 5, 3, 4], [2, 6, 4, 2], eqvclass.init),
    io.write_line(list.map(set.to_sorted_list, partition_list(Classes)), !IO),
    Bimap = bimap.det_from_assoc_list([1 - "a", 2 - "b", 3 - "c"]),
    io.write_line(bimap.to_assoc_list(bimap.set(Bimap, 1, "b")), !IO),
    io.write_line(reverse_lookup(map_keys((func(_, K) = -K), Bimap), "c"), !IO),
    show_if((pred(ordinates(New)::out) is semidet :- bimap.insert(4, "a", Bimap, New)), !IO),
    Array = bt_array.from_list(-1, [10, 20, 20, 30]),
    io.write_line(bt_array.to_list(resize(Array ^ elem(2) := 5, 1, 3, 0)), !IO),
    show_if((pred(I::out) is semidet :- bsearch(Array, 20, order, I)), !IO),
    show_if((pred(I::out) is semidet :- bsearch(Array, 25, order, I)), !IO).

:- pred graphs(io::di, io::uo) is det.
graphs(!IO) :-
    Cyclic = digraph.from_assoc_list([4 - 5, 1 - 2, 2 - 3, 3 - 2, 3 - 4, 7 - 1]),
    io.write_line(list.map(set.to_sorted_list, atsort(Cyclic)), !IO),
    show_if(tsort(Cyclic), !IO),
    show_if(tsort(digraph.from_assoc_list([1 - 1])), !IO),
    Chain = digraph.from_assoc_list([2 - 3, 1 - 2]),
    show_if(tsort(Chain), !IO),
    io.write_line(list.sort(digraph.to_assoc_list(tc(Chain))), !IO),
    io.write_line(set.count(components(add_vertices_and_edge(8, 9, Cyclic))), !IO).

:- pred order(int::in, int::in, comparison_result::out) is det.
order(X, Y, ordering(X, Y)).
