:- module cache.
:- interface.
:- import_module io, list.
:- pred remember(list(int)::in, io::di, io::uo) is det.
:- pred forget(io::di, io::uo) is det.
:- implementation.

:- mutable(recent, list(int), [], ground, [untrailed, attach_to_io_state]).

remember(Xs, !IO) :-
    set_recent(Xs, !IO),
    print_line(list.reverse(Xs), !IO).

forget(!IO) :-
    get_recent(Xs, !IO),
    print_line(list.sort(Xs), !IO).
