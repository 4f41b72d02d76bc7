% One cell dies under two names in one branch, and escapes after the other. The
% escape must not hide that the two names are one cell.

:- module two_names_then_escape.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module int.
:- import_module list.

:- type point ---> point(int, int).

:- mutable(kept, point, point(0, 0), ground, [untrailed, attach_to_io_state]).

main(!IO) :-
    io.command_line_arguments(Args, !IO),
    P = point(7, length(Args)),
    Q = same(P),
    (
        Args = [],
        P = point(X, _),
        Q = point(_, Y),
        Sum = X + Y,
        Kept = point(0, 0)
    ;
        Args = [_ | _],
        Sum = 0,
        Kept = P
    ),
    set_kept(Kept, !IO),
    First = point(Sum, 1),
    Second = point(Sum, 2),
    io.write_line(First, !IO),
    io.write_line(Second, !IO).

:- func same(point) = point.

same(P) = P.
