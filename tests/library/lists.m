% Lists, in each mode that has its own code.

:- module lists.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module assoc_list, int, list, pair, show.

main(!IO) :-
    io.write_line([1, 2] ++ [3], !IO),
    show_all((pred((X - Y)::out) is nondet :- append(X, Y, [1, 2])), !IO),
    show_if((pred(X::out) is semidet :- append([1], X, [1, 2])), !IO),
    show_if((pred(X::out) is semidet :-
        remove_suffix([1, 2, 3], [2, 3], X)), !IO),
    show_if((pred(X::out) is semidet :- remove_suffix([3], [2, 3], X)), !IO),
    show_all((pred(X::out) is nondet :- perm([1, 2, 3], X)), !IO),
    show_all((pred((X - Y)::out) is nondet :- delete([1, 2], X, Y)), !IO),
    show_all((pred(X::out) is nondet :- member(X, [3, 1, 3])), !IO),
    io.write_line({1 .. 4, 2 .. 1, reverse(1 .. 3), duplicate(2, 7)}, !IO),
    io.write_line(zip([1, 2, 3], [9]), !IO),
    io.write_line(chunk(1 .. 5, 2), !IO),
    io.write_line(condense([[1], [], [2, 3]]), !IO),
    io.write_line(sort([5, 3, 9, 3, 1, 0, 7]), !IO),
    io.write_line(sort_and_remove_dups([5, 3, 9, 3, 5]), !IO),
    io.write_line(sort((func({A, _}, {B, _}) = ordering(A, B)), [{2, 1}, {1, 9}, {2, 0}, {1, 2}]), !IO),
    io.write_line(merge_and_remove_dups([1, 3], [1, 2, 4]), !IO),
    io.write_line(remove_dups([2, 1, 2, 3, 1]), !IO),
    show_if((pred((X - Y)::out) is semidet :-
        split_list(1, [1, 2, 3], X, Y)), !IO),
    show_if((pred(X::out) is semidet :- take(4, [1, 2, 3], X)), !IO),
    show_if((pred((X - Y)::out) is semidet :-
        split_last([1, 2, 3], X, Y)), !IO),
    show_if((pred(X::out) is semidet :- replace_nth([1, 2, 3], 2, 0, X)), !IO),
    show_if((pred(X::out) is semidet :-
        index1_of_first_occurrence([4, 5, 5], 5, X)), !IO),
    show_if((pred((X - Y)::out) is semidet :- filter(even, 1 .. 5, X, Y)), !IO),
    io.write_line({take_while(odd, [1, 3, 4, 5]), drop_while(odd, [1, 3, 4, 5])}, !IO),
    io.write_line({foldl(minus, [1, 2, 4], 0), foldr(minus, [1, 2, 4, 8], 0)}, !IO),
    io.write_line(map_corresponding(plus, [1, 2], [10, 20]), !IO),
    show_if((pred((X - Y)::out) is semidet :-
        map_foldl((pred(N::in, S::out, S::in, (S + N)::out) is det), 1 .. 3, X, 0, Y)), !IO),
    show_if((pred(({X, Y})::out) is semidet :-
        assoc_list.remove([1 - 2, 3 - 4, 3 - 5], 3, X, Y)), !IO),
    show_thrown((pred((take_upto(-1, [1]))::out) is det), !IO),
    show_thrown((pred((det_index0([1], 1))::out) is det), !IO).
