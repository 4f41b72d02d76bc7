% `construct` builds a term whose equality keeps a field, so that field may not be overwritten.

:- module equality.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module construct, int, list, string, type_desc, univ.

:- type pair ---> p(int, int).
:- type kept ---> kept(pair, int) where equality is remember.

:- mutable(seen, list(pair), [], ground, [untrailed]).

:- pred remember(kept::in, kept::in) is semidet.
remember(Kept, _) :-
    promise_equivalent_solutions [Pair] Kept = kept(Pair, _),
    promise_pure ( impure set_seen([Pair]), semidet_true ).

main(!IO) :-
    P = p(1 + 0, 2),
    ( if
        construct(type_of(_ : kept), 0, [univ(P), univ(3)], Univ),
        unify(Univ, Univ)
    then
        P = p(X, Y), io.line(string(p(Y, X)), !IO)
    else
        true
    ),
    promise_pure ( semipure get_seen(Seen) ),
    io.line(string(Seen), !IO).
