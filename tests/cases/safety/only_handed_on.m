% A callee that only hands a cell on does not read it. A caller that drops the
% result keeps no track of such a cell, so the cell must not be reused.
% flags: --constraint same-functor

:- module only_handed_on.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module int.
:- import_module list.

:- type point ---> point(int, int).

main(!IO) :-
    io.command_line_arguments(Args, !IO),
    P = point(7, length(Args)),
    turn(2, P, P, _, _),
    io.write_line(P, !IO).

:- pred turn(int::in, point::in, point::in, point::out, point::out) is det.

turn(N, A, B, point(0, N), A) :-
    ( if N > 0 then turn(N - 1, B, A, _, _) else true ).
