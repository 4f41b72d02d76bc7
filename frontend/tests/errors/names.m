:- module names.
:- implementation.
:- import_module list.
:- use_module int.

:- func misspelt(list(T)) = int.
misspelt(Xs) = lenght(Xs).
:- func unqualified(int) = int.
unqualified(X) = abs(X).

:- pred bad_type(lst(int)::in) is det.
bad_type(_).
:- pred bad_mode(int::inn) is det.
bad_mode(_).
:- pred undefined(int::in) is det.

:- type loop == list(loop).
:- type twice ---> a.
:- type twice ---> b.
:- mode again == again.
:- inst round == round.
:- mutable(hole, int, 0, free, [untrailed]).

:- typeclass shown(T) where [ func show(T) = string ].
:- instance shown(int) where [ print(_) = "" ].

:- type repeated ---> same ; same.
:- type compared ---> compared(int) where equality is undefined_either.
:- pred undefined_either(int::in, int::in) is semidet.
undefined_either(X, X).
:- initialise bad_mode/1.
:- type narrow =< list(int) ---> [string | narrow].
