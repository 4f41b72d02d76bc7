:- module app.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module cache, int, list, points, tally.

main(!IO) :-
    Once = 1 .. 3,
    print_line(list.reverse(Once), !IO),
    print_line(Once, !IO),
    rounds(5, map(func(N) = point(N, N), 1 .. 100), Total, !IO),
    print_line(Total, !IO),
    remember(1 .. 2, !IO),
    forget(!IO).

:- pred rounds(int::in, list(point)::in, int::out, io::di, io::uo) is det.
rounds(N, Points, Total, !IO) :-
    ( if N = 0 then
        Total = tally.count(Points)
    else
        rounds(N - 1, shifted(Points), Later, !IO),
        Total = Later + tally.count(Points)
    ).
