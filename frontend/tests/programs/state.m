:- module state.
:- implementation.
:- import_module int, list.

    % Only the branch that leaves the state alone needs a copy.
:- pred bump(int::in, int::in, int::out) is det.
bump(N, !S) :-
    ( if N > 0 then !:S = !.S + N else true ).

:- pred ignore(int::in, int::out, string::in, string::out) is det.
ignore(!_, !_).

    % An update in a conditional expression is seen by the goals that follow.
:- func step(int::in, int::out) = (int::out) is det.
step(N, N) = N.
:- pred in_expression(int::out, int::in, int::out) is det.
in_expression(X, !S) :-
    X = ( if !.S = 0 then step(!.S, !:S) else 1 ).

:- pred greeting(int::out, list(int)::in, list(int)::out) is semidet.
greeting(N) --> [1], ( [2] -> [] ), =(Rest), { Rest = [N | _] ; Rest = [], N = 0 }.

:- type outer ---> outer(inner :: inner, count :: int).
:- type inner ---> one(size :: int) ; two(size :: int, int) ; none.

:- pred resize(outer::in, outer::out) is semidet.
resize(!R) :- !R ^ inner ^ size := !.R ^ count.
