:- module types.
:- implementation.
:- import_module float, int, list.

:- func argument(string) = int.
argument(Name) = length(Name).
:- func overloaded(int, float) = int.
overloaded(X, Y) = X + Y.
:- func rigid(T) = int.
rigid(X) = X.
:- func cyclic(int) = int.
cyclic(N) = N :- Xs = [Xs].

:- typeclass shown(T) where [ func show(T) = string ].
:- func no_instance = string.
no_instance = show(1).

:- func caller = int.
caller = argument("fine").
