% Each of read, kept, exposed and built would swap a pair in place, but only the first may.

:- module terms.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module construct, deconstruct, list, string, type_desc, univ.

:- type pair ---> p(int, int).
:- type box ---> full(pair, string) ; empty.

main(!IO) :-
    read(1, !IO), kept(2, !IO), exposed(3, !IO), built(4, !IO),
    functor_can("it's \"so\"\n", Name, _),
    io.line(Name, !IO),
    io.line(( if construct(type_of(empty), 1, [univ(1), univ("")], _) then "built" else "refused" ), !IO).

:- pred read(int::in, io::di, io::uo) is det.
read(N, !IO) :-
    P = p(N, 0), functor_can(P, Name, Arity),
    P = p(X, Y), io.line(string({Name, Arity, p(Y, X)}), !IO).

:- pred kept(int::in, io::di, io::uo) is det.
kept(N, !IO) :-
    P = p(N, 0), io.unsafe_set_globals(univ(P), !IO),
    P = p(X, Y), io.line(string(p(Y, X)), !IO),
    io.unsafe_get_globals(Kept, !IO), io.line(string(univ_value(Kept)), !IO).

:- pred exposed(int::in, io::di, io::uo) is det.
exposed(N, !IO) :-
    P = p(N, 0), deconstruct_can(full(P, "a"), _, _, Args),
    P = p(X, Y), io.line(string(p(Y, X)), !IO),
    io.line(string(Args), !IO).

:- pred built(int::in, io::di, io::uo) is det.
built(N, !IO) :-
    P = p(N, 0),
    ( if construct(type_of(empty), 1, [univ(P), univ("b")], Box) then
        P = p(X, Y), io.line(string(p(Y, X)), !IO),
        io.line(string(univ_value(Box)), !IO)
    else
        true
    ).
