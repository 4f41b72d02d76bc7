% A stand-in for Mercury's library, which shares with it only names and types.

:- module io.
:- interface.
:- import_module univ.

:- type state.
:- type io == state.
:- type stream.
:- type system_error.

:- pred line(string::in, io::di, io::uo) is det.
:- pred unsafe_get_globals(univ::out, io::di, io::uo) is det.
:- pred unsafe_set_globals(univ::in, io::di, io::uo) is det.

:- implementation.

:- pragma foreign_type("C", state, "int").
:- pragma foreign_type("C", stream, "void *").
:- pragma foreign_type("C", system_error, "int").

line(Text, !IO) :-
    output_stream_2(Stream, !IO),
    do_write_string(Stream, Text, _, !IO),
    do_write_char(Stream, '\n', _, !IO).

:- pred output_stream_2(stream::out, io::di, io::uo) is det.
:- pragma external_pred(output_stream_2/3).
:- pred do_write_string(stream::in, string::in, system_error::out, io::di, io::uo) is det.
:- pragma external_pred(do_write_string/5).
:- pred do_write_char(stream::in, character::in, system_error::out, io::di, io::uo) is det.
:- pragma external_pred(do_write_char/5).

:- pragma external_pred(unsafe_get_globals/3).
:- pragma foreign_proc("C", unsafe_set_globals(Value::in, _IO0::di, _IO::uo),
    [promise_pure, no_sharing], "kept = Value;").

    % Neither of these can run, and no program needs them.
:- initialise(start/2).
:- pred start(io::di, io::uo) is det.
:- pragma external_pred(start/2).
:- mutable(lock, int, new_lock, ground, [untrailed]).
:- func new_lock = int.
:- pragma external_func(new_lock/0).
