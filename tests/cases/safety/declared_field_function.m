% A field's functions are declared without clauses. What they give is part of the record.
%
% min-reused: 1

:- module declared_field_function.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- type line.
:- type point.

:- func start(line) = point.
:- func 'start :='(line, point) = line.

:- implementation.

:- import_module int.

:- type line
    --->    line(start :: point, finish :: point).

:- type point
    --->    p(int, int).

main(!IO) :-
    Line = line(point(1), point(2)),
    io.write_line(flip(Line ^ start), !IO),
    io.write_line(Line, !IO),
    Moved = Line ^ start := point(3),
    io.write_line(flip(Moved ^ finish), !IO),
    io.write_line(Line, !IO),
    io.write_line(flip(point(4)), !IO).

:- func point(int) = point.

point(N) = p(N, N * 10).

:- func flip(point) = point.

flip(p(X, Y)) = p(Y, X).
