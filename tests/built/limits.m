% Recursion a million deep, or with an argument, recursion or allocation without end.
:- module limits.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list.

:- func nested(int) = int.
nested(N) = ( if N = 0 then 1 else (nested(N - 1) * 3) mod 1000003 ).

:- func grow(list(int)) = int.
grow(Xs) = ( if Xs = [0 | _] then length(Xs) else grow([1 | Xs]) ).

main(!IO) :-
    io.command_line_arguments(Arguments, !IO),
    io.print_line(nested(1000000), !IO),
    ( if Arguments = ["stack"] then
        io.print_line(nested(-1), !IO)
    else if Arguments = ["heap"] then
        io.print_line(grow([]), !IO)
    else
        true
    ).
