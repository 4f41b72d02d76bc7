:- module commits.
:- implementation.
:- import_module int, list.

:- pred without_outputs(list(int)::in, int::out) is det.
without_outputs(Xs, N) :-
    ( if member(X, Xs), ( X = 1 ; X > 5 ) then N = 1 else N = 0 ).

    % The commit ends at the last goal that can fail.
:- pred first(list(int)::in, list(int)::out) is cc_nondet.
first(Xs, [X]) :- member(X, Xs), X > 0.

:- pred promised(list(int)::in, int::out) is semidet.
promised(Xs, X) :- promise_equivalent_solutions [X] member(X, Xs).

:- pred all_of(list(int)::in, int::out) is nondet.
all_of(Xs, X) :- member(X, Xs), not member(X, [1]).

:- mutable(total, int, 0, ground, [untrailed]).

    % An impure goal's later solutions count, although it has no outputs.
:- impure pred record(list(int)::in) is det.
record(Xs) :-
    ( some [X] ( member(X, Xs), impure set_total(X) ), fail
    ; true
    ).
