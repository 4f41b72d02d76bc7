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

    % `see' and `tell' make a file the current input or output; `seen' and
    % `told' close it and go back to the standard stream.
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

see(Path, Result, !IO) :-
    open_input(Path, Opened, !IO),
    ( Opened = ok(Stream), set_input_stream(Stream, _, !IO), Result = ok
    ; Opened = error(Error), Result = error(Error)
    ).

seen(!IO) :-
    set_input_stream(stdin_stream, Stream, !IO),
    close_input(Stream, !IO).

tell(Path, Result, !IO) :-
    open_output(Path, Opened, !IO),
    ( Opened = ok(Stream), set_output_stream(Stream, _, !IO), Result = ok
    ; Opened = error(Error), Result = error(Error)
    ).

told(!IO) :-
    set_output_stream(stdout_stream, Stream, !IO),
    close_output(Stream, !IO).
