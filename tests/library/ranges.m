% Loops over ranges of integers, up to the ends of the type, and the sizes of rectangular arrays.

:- module ranges.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module array2d, int, list, pair, show.

main(!IO) :-
    list.foldl(loops, [1 - 3, 2 - 2, 3 - 2, (max_int - 1) - max_int, min_int - (min_int + 1)], !IO),
    show_if((pred(yes::out) is semidet :- all_true_in_range(even, 2, 3)), !IO),
    show_if((pred(yes::out) is semidet :- all_true_in_range(odd, 2, 3)), !IO),
    io.write_line({int.abs(-3), int.abs(0), int.abs(min_int + 1)}, !IO),
    show_thrown((pred(int.abs(min_int)::out) is det), !IO),
    io.write_line(lists(array2d.init(2, 3, 0)), !IO),
    show_thrown((pred(lists(array2d.init(-1, 0, 0))::out) is det), !IO),
    show_thrown((pred(lists(array2d.init(0, -1, 0))::out) is det), !IO).

:- type yes ---> yes.

:- pred loops(pair(int, int)::in, io::di, io::uo) is det.
loops(Low - High, !IO) :-
    Push = (func(N, Ns) = [int.minus(N, Low) | Ns]),
    One = (pred(N::in, Ns::in, Push(N, Ns)::out) is det),
    Two = (pred(N::in, Ns::in, Push(N, Ns)::out, A::in, (A + 1)::out) is det),
    Three = (pred(N::in, Ns::in, Push(N, Ns)::out, A::in, (A + 1)::out, B::in, (B + 2)::out) is det),
    int.fold_up(One, Low, High, [], Up1),
    int.fold_up2(Two, Low, High, [], Up2, 0, A2),
    int.fold_up3(Three, Low, High, [], Up3, 0, A3, 0, B3),
    io.write_line({int.fold_up(Push, Low, High, []), Up1, Up2, Up3, A2, A3, B3}, !IO),
    int.fold_down(One, Low, High, [], Down1),
    int.fold_down2(Two, Low, High, [], Down2, 0, Count),
    io.write_line({int.fold_down(Push, Low, High, []), Down1, Down2, Count}, !IO),
    InRange = (pred(N::in) is semidet :- Low =< N, N =< High),
    show_if((pred(yes::out) is semidet :- all_true_in_range(InRange, Low, High)), !IO).
