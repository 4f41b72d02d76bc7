:- module scoping.
:- implementation.
:- import_module io, list.

    % `Y` has a different type in each branch, and in each lambda expression.
:- pred branches(int::in) is semidet.
branches(X) :- ( X = 1, Y = 2, use(Y) ; X = 2, Y = "two", use(Y) ).

:- func lambdas(int) = {func(int) = int, func(string) = int}.
lambdas(N) = {(func(X) = N :- Y = X, use(Y)), (func(X) = 0 :- Y = X, use(Y))}.

    % Nor does a shared name link two trace goals, or the two directions of an equivalence.
:- pred traces is det.
traces :-
    trace [compile_time(flag("a")), io(!IO)] ( Y = 1, io.write(Y, !IO) ),
    trace [run_time(not env("B"))] ( Y = "one", use(Y) ).

:- pred same(list(int)::in, list(int)::in) is semidet.
same(Xs, Ys) :- all [X] ( member(X, Xs) <=> member(X, Ys) ).

:- pred use(T::in) is det.
use(_).
