% Prints how a goal ends, on one line. The programs beside this module import it.

:- module show.
:- interface.

:- import_module io.

:- pred show_if(pred(T)::in(pred(out) is semidet), io::di, io::uo) is det.
:- pred show_all(pred(T)::in(pred(out) is nondet), io::di, io::uo) is det.
:- pred show_thrown(pred(T)::in(pred(out) is det), io::di, io::uo) is det.

:- implementation.

:- import_module exception, list, solutions, univ.

show_if(Goal, !IO) :-
    ( if Goal(X) then io.write_line(X, !IO) else io.print_line("fails", !IO) ).

show_all(Goal, !IO) :-
    io.write_line(solutions(Goal), !IO).

show_thrown(Goal, !IO) :-
    promise_equivalent_solutions [Result] try(Goal, Result),
    ( if Result = exception(Thrown) then
        io.write_line(univ_value(Thrown), !IO)
    else
        io.print_line("does not throw", !IO)
    ).
