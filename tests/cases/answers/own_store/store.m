% A program's own store.store is an ordinary type, whose cells can be reused.
%
% min-reused: 1

:- module store.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int.

:- type store ---> store(string, int).

:- func restock(store) = store.
restock(store(Name, Count)) = store(Name, Count + 1).

main(!IO) :-
    io.write_line(restock(store("corner", 1 + 2)), !IO).
