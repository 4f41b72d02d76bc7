% Prolog's names for comparing and taking apart terms, and for redirecting I/O.

:- module prolog.
:- interface.

:- import_module io.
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

    % As in `io'.
:- pred see(string::in, io.res::out, io::di, io::uo) is det.
:- pred seen(io::di, io::uo) is det.
:- pred tell(string::in, io.res::out, io::di, io::uo) is det.
:- pred told(io::di, io::uo) is det.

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

see(Path, Result, !IO) :- io.see(Path, Result, !IO).
seen(!IO) :- io.seen(!IO).
tell(Path, Result, !IO) :- io.tell(Path, Result, !IO).
told(!IO) :- io.told(!IO).
