:- module determinism.
:- implementation.
:- import_module list.

:- type colour ---> red ; green ; blue.

:- func missing_case(colour) = int.
missing_case(Colour) = N :- ( Colour = red, N = 1 ; Colour = blue, N = 2 ).
:- pred too_many(list(int)::in, int::out) is semidet.
too_many(Xs, X) :- member(X, Xs).
:- func in_lambda = (func(list(int)) = int).
in_lambda = (func(Xs) = X :- last(Xs, X)).
:- pred required(list(int)::in) is semidet.
required(Xs) :- require_det Xs = [].

    % A fault in a callee whose determinism is not declared is not its caller's.
:- pred caller(int::out) is det.
caller(X) :- broken(X).
:- pred broken(int::out).
broken("one").
