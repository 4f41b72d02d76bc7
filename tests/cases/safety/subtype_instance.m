% The base type's instance drops its argument, but the subtype's hands it back. So the list is still
% needed when bump runs.

:- module subtype_instance.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list.

:- type crate ---> empty ; crate(int, list(int)).
:- type full =< crate ---> crate(int, list(int)).

:- typeclass holder(T) where [func contents(T) = list(int)].
:- instance holder(crate) where [contents(_) = []].
:- instance holder(full) where [contents(crate(_, List)) = List].

:- func bump(list(int)) = list(int).
bump([]) = [].
bump([X | Xs]) = [X + 100 | bump(Xs)].

main(!IO) :-
    List = 1 .. 3,
    Contents = contents(crate(0, List) : full),
    io.write_line(bump(List), !IO),
    io.write_line(Contents, !IO).
