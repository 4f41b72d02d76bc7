:- module shop.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list, stock, string.

main(!IO) :-
    some [!S] (
        !:S = stock.init,
        list.foldl(
            (pred(N::in, S0::in, S::out) is det :-
                add(item(int_to_string(N), N, []), S0, S)),
            1 .. 50, !S),
        Before = all_items(!.S),
        restock(5, !S),
        io.write_line(Before, !IO),
        restock(1, !S),
        Names = list.map(func(I) = I ^ name, all_items(!.S)),
        Sorted = list.sort(Names),
        io.write_line(list.reverse(Sorted) ++ Names, !IO),
        io.write_line(!.S ^ total, !IO)
    ).
