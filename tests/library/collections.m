% The smaller collections.

:- module collections.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module array, array2d, bag, cord, counter, hash_table, int, list, map, multi_map, pair, pqueue, queue, set, show, stack, version_array.

main(!IO) :-
    io.write_line(set.union(set.from_list([3, 1, 3]), set.from_list([2, 3])), !IO),
    io.write_line(set.difference(set.from_list(1 .. 5), set.from_list([0, 2, 5])), !IO),
    io.write_line(set.intersect(set.from_list(1 .. 5), set.insert(set.from_list([0, 5]), 2)), !IO),
    show_if((pred(0::out) is semidet :-
        set.subset(set.from_list([1, 4]), set.from_list(1 .. 3))), !IO),
    io.write_line(cord.list(cord.snoc(cord.from_list([1, 2]) ++ cord.init, 3) ++ cord.singleton(4)), !IO),
    show_if((pred((X - cord.list(Y))::out) is semidet :-
        cord.head_tail(cord.snoc(cord.snoc(cord.singleton(1), 2), 3), X, Y)), !IO),
    show_if((pred((cord.list(X) - Y)::out) is semidet :-
        cord.split_last(cord.cons(1, cord.from_list([2, 3])), X, Y)), !IO),
    show_if((pred((X - queue.to_list(queue.put(Y, 4)))::out) is semidet :-
        queue.get(X, queue.put_list(queue.init, 1 .. 3), Y)), !IO),
    show_if((pred((X - queue.to_list(Y))::out) is semidet :-
        queue.get_from_back(X, queue.from_list(1 .. 3), Y)), !IO),
    io.write_line(stack.to_list(stack.push_list(stack.init, 1 .. 3)), !IO),
    io.write_line(pqueue.to_assoc_list(pqueue.from_assoc_list([3 - 0, 1 - 9, 4 - 1, 2 - 7])), !IO),
    io.write_line(bag.to_list(bag.subtract(bag.from_list([1, 2, 2, 2]), bag.from_list([1, 1, 2]))), !IO),
    io.write_line(multi_map.to_flat_assoc_list(multi_map.from_corresponding_lists([2, 1, 2], [5, 6, 7])), !IO),
    io.write_line(hash_table.to_assoc_list(hash_table.init_default(int.hash) ^ elem(2) := "b"), !IO),
    io.write_line(map.to_assoc_list(reverse_map(map.from_assoc_list([1 - "a", 2 - "a"]))), !IO),
    show_if((pred(({X, Y})::out) is semidet :-
        allocate(X, counter.init(5), C), allocate(Y, C, _)), !IO),
    io.write_line(array.resize(array.set(array.init(2, 0), 1, 7), 3, 9), !IO),
    io.write_line(array.sort(array.append(array([3, 1]), array.generate(2, times(2)))), !IO),
    show_if((pred(X::out) is semidet :-
        approx_binary_search(array([1, 3, 5]), 4, X)), !IO),
    show_thrown((pred((array.lookup(array([1, 2]), 2))::out) is det), !IO),
    io.write_line(array2d.lists(array2d.init(2, 2, 0) ^ elem(1, 0) := 5), !IO),
    show_if((pred(({version_array.to_list(A), version_array.to_list(B)})::out) is semidet :-
        A = version_array([1, 2]), B = A ^ elem(0) := 5), !IO).
