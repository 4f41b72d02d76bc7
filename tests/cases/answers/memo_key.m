% A memo table does not look at an argument that is promised to be implied, and a pragma for one
% mode tables only that mode.

:- module memo_key.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int.

:- func double(int, string) = int.
:- pragma memo(func(double/2), [specified([value, promise_implied, output])]).
double(N, Why) = 2 * N :-
    trace [io(!Log)] print_line(Why, !Log).

:- pred next(int, int).
:- mode next(in, out) is det.
:- mode next(out, in) is det.
:- pragma memo(next(in, out)).
next(N, N + 1) :-
    trace [io(!Log)] print_line("next", !Log).

main(!IO) :-
    write_line({double(1, "first"), double(1, "second"), double(2, "third")}, !IO),
    next(1, A), next(1, B),
    write_line({A, B}, !IO),
    next(C, 5), next(D, 5),
    write_line({C, D}, !IO).
