% Prolog's names for comparing and taking apart terms.

:- module prolog.
:- interface.

:- import_module list.
:- import_module pair.
:- import_module univ.

:- pred (T::in) =:= (T::in) is semidet.
:- pred (T::in) =\= (T::in) is semidet.
:- pred '=='(T::in, T::in) is semidet.
:- pred (T::in) \== (T::in) is semidet.

:- type univ_result == pair(string, list(univ)).
:- pred (T::in) =.. (univ_result::out) is det.

    % Arguments count from 1.
:- pred arg(int::in, T::in, univ::out) is semidet.

:- implementation.

:- import_module deconstruct.

X =:= X.
X =\= Y :- X \= Y.
'=='(X, X).
X \== Y :- X \= Y.

Term =.. Name - Args :-
    deconstruct(Term, canonicalize, Name, _, Args).

arg(Index, Term, Arg) :-
    deconstruct(Term, canonicalize, _, _, Args),
    list.index1(Args, Index, Arg).
