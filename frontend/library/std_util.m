% Small combinators.

:- module std_util.
:- interface.

:- func id(T) = T.
:- func compose(func(U) = V, func(T) = U, T) = V.
:- func converse(func(T, U) = V, U, T) = V.

    % Applies the function the given number of times.
:- func pow(func(T) = T, int, T) = T.

:- pred isnt(pred(T)::in(pred(in) is semidet), T::in) is semidet.
:- pred negate((pred)::in((pred) is semidet)) is semidet.

:- implementation.

:- import_module int.
:- import_module require.

id(X) = X.

compose(F, G, X) = F(G(X)).

converse(F, X, Y) = F(Y, X).

pow(F, N, X) =
    ( if N > 0 then
        std_util.pow(F, N - 1, F(X))
    else if N = 0 then
        X
    else
        func_error($pred, "N is negative")
    ).

isnt(Test, X) :-
    not Test(X).

negate(Test) :-
    not call(Test).
