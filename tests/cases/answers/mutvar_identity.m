% Two mutvars are equal only if they are the same one, whatever they hold: in a term, in a map, in
% a memo table, after a collection, and when one holds itself.

:- module mutvar_identity.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list, map, store.

:- type ring ---> open ; ring(io_mutvar(ring)).

:- func same(T, T) = string.
same(X, Y) = ( if X = Y then "same" else "other" ).

:- func first_seen(io_mutvar(int)) = io_mutvar(int).
:- pragma memo(func(first_seen/1)).
first_seen(Var) = Var.

main(!IO) :-
    new_mutvar(0, A, !IO),
    new_mutvar(0, B, !IO),
    write_line([same(A, A), same(A, B), same([A], [B])], !IO),
    Names = map.from_corresponding_lists([A, B], ["a", "b"]),
    write_line([same(first_seen(A), A), same(first_seen(B), B)], !IO),
    set_mutvar(A, foldl(plus, 1 .. 200000, 0), !IO),
    write_line([lookup(Names, A), lookup(Names, B)], !IO),
    new_mutvar(open, Ring, !IO),
    set_mutvar(Ring, ring(Ring), !IO),
    print_line(same(Ring, Ring), !IO).
