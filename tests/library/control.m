% All solutions, exceptions, and what keeps state.

:- module control.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is cc_multi.

:- implementation.

:- import_module bool, exception, int, lazy, list, solutions, store, string,
    univ.

main(!IO) :-
    aggregate(digit, io.write_int, !IO),
    io.nl(!IO),
    unsorted_aggregate(digit, io.write_int, !IO),
    io.nl(!IO),
    do_while(digit, write_until_even, !IO),
    io.nl(!IO),

    try((pred(X::out) is semidet :- member(5, [1]), X = 0), Failed),
    try((pred(X::out) is det :- X = 1), Succeeded),
    io.write_line([Failed, Succeeded], !IO),
    try_io(throw_and_clean_up, Thrown, !IO),
    io.write_line(Thrown, !IO),

    new_mutvar([1], Var, !IO),
    get_mutvar(Var, Old, !IO),
    set_mutvar(Var, [2 | Old], !IO),
    get_mutvar(Var, New, !IO),
    io.write_line({Old, New}, !IO),

    Lazy = delay((func) = 6 :- trace [io(!Log)] print_line("forced", !Log)),
    io.write_line(force(Lazy) + force(Lazy), !IO),
    set_globals(univ(5), !IO),
    get_globals(Globals, !IO),
    write_many([i(-1), s(" "), u(2u), c(' '), f(0.5), s(" ")], !IO),
    io.print_line(Globals, !IO).

:- pred digit(int::out) is multi.

digit(3).
digit(1).
digit(4).
digit(1).

:- pred write_until_even(int::in, bool::out, io::di, io::uo) is det.

write_until_even(N, ( if even(N) then no else yes ), !IO) :-
    io.write_int(N, !IO).

:- pred throw_and_clean_up(int::out, io::di, io::uo) is det.

throw_and_clean_up(Value, !IO) :-
    finally((pred(_::out, !.S::di, !:S::uo) is det :- throw([7])), Value,
        (pred(ok::out, !.S::di, !:S::uo) is det :- print_line("cleaned", !S)),
        _, !IO).
