% Classes for anything that can be read or written, and their instances for the
% streams of `io' and for a string builder.

:- module stream.
:- interface.

:- import_module bool.
:- import_module char.
:- import_module io.
:- import_module list.
:- import_module string.
:- import_module string.builder.
:- import_module univ.

:- include_module string_writer.

:- type name == string.

:- type result(Error) ---> ok ; eof ; error(Error).
:- type result(T, Error) ---> ok(T) ; eof ; error(Error).
:- type res(Error) ---> ok ; error(Error).
:- type res(T, Error) ---> ok(T) ; error(Error).
:- type maybe_partial_res(T, Error) ---> ok(T) ; error(T, Error).
:- type whence ---> set ; cur ; end.

:- typeclass error(Error) where [
    func error_message(Error) = string
].

    % The stream S is updated by passing a state of type St.
:- typeclass stream(S, St) <= (S -> St) where [
    pred name(S::in, name::out, St::di, St::uo) is det
].

:- typeclass input(S, St) <= stream(S, St) where [].

:- typeclass reader(S, Unit, St, Error)
        <= (input(S, St), error(Error), (S, Unit -> Error)) where [
    pred get(S::in, result(Unit, Error)::out, St::di, St::uo) is det
].

    % The unit means nothing unless the result is `ok'.
:- typeclass unboxed_reader(S, Unit, St, Error)
        <= (input(S, St), error(Error), (S, Unit -> Error)) where [
    pred unboxed_get(S::in, stream.result(Error)::out, Unit::out, St::di,
        St::uo) is det
].

:- typeclass putback(S, Unit, St, Error) <= reader(S, Unit, St, Error) where [
    pred unget(S::in, Unit::in, St::di, St::uo) is det
].

:- typeclass unbounded_putback(S, Unit, St, Error)
    <= putback(S, Unit, St, Error) where [].

:- typeclass output(S, St) <= stream(S, St) where [
    pred flush(S::in, St::di, St::uo) is det
].

:- typeclass writer(S, Unit, St) <= output(S, St) where [
    pred put(S::in, Unit::in, St::di, St::uo) is det
].

:- typeclass duplex(S, St) <= (input(S, St), output(S, St)) where [].

:- typeclass seekable(S, St) <= stream(S, St) where [
    pred seek(S::in, whence::in, int::in, St::di, St::uo) is det,
    pred seek64(S::in, whence::in, int64::in, St::di, St::uo) is det
].

:- typeclass line_oriented(S, St) <= stream(S, St) where [
    pred get_line(S::in, int::out, St::di, St::uo) is det,
    pred set_line(S::in, int::in, St::di, St::uo) is det
].

    % Folds over all that is left to read. With maybe_stop, the fold ends once
    % the predicate answers `no'.
:- pred input_stream_fold(S, pred(Unit, A, A), A, maybe_partial_res(A, Error),
    St, St) <= reader(S, Unit, St, Error).
:- mode input_stream_fold(in,
    in(pred(in, in, out) is det),
    in, out, di, uo) is det.
:- mode input_stream_fold(in,
    in(pred(in, in, out) is cc_multi),
    in, out, di, uo) is cc_multi.
:- pred input_stream_fold_state(S, pred(Unit, St, St), stream.res(Error), St,
    St) <= reader(S, Unit, St, Error).
:- mode input_stream_fold_state(in,
    in(pred(in, di, uo) is det),
    out, di, uo) is det.
:- mode input_stream_fold_state(in,
    in(pred(in, di, uo) is cc_multi),
    out, di, uo) is cc_multi.
:- pred input_stream_fold2_state(S, pred(Unit, A, A, St, St), A,
    maybe_partial_res(A, Error), St, St) <= reader(S, Unit, St, Error).
:- mode input_stream_fold2_state(in,
    in(pred(in, in, out, di, uo) is det),
    in, out, di, uo) is det.
:- mode input_stream_fold2_state(in,
    in(pred(in, in, out, di, uo) is cc_multi),
    in, out, di, uo) is cc_multi.
:- pred input_stream_fold2_state_maybe_stop(S, pred(Unit, bool, A, A, St, St),
    A, maybe_partial_res(A, Error), St, St) <= reader(S, Unit, St, Error).
:- mode input_stream_fold2_state_maybe_stop(in,
    in(pred(in, out, in, out, di, uo) is det),
    in, out, di, uo) is det.
:- mode input_stream_fold2_state_maybe_stop(in,
    in(pred(in, out, in, out, di, uo) is cc_multi),
    in, out, di, uo) is cc_multi.

:- pred ignore_whitespace(S::in, stream.result(Error)::out, St::di, St::uo)
    is det <= putback(S, char, St, Error).

    % Writes each element with the first predicate, and calls the second
    % between each two.
:- pred put_list(S, pred(S, T, St, St), pred(S, St, St), list(T), St, St)
    <= output(S, St).
:- mode put_list(in, in(pred(in, in, di, uo) is det),
    in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode put_list(in, in(pred(in, in, di, uo) is cc_multi),
    in(pred(in, di, uo) is cc_multi), in, di, uo) is cc_multi.

:- instance error(io.error).
:- instance stream(text_input_stream, io).
:- instance input(text_input_stream, io).
:- instance line_oriented(text_input_stream, io).
:- instance reader(text_input_stream, char, io, io.error).
:- instance reader(text_input_stream, line, io, io.error).
:- instance reader(text_input_stream, text_file, io, io.error).
:- instance unboxed_reader(text_input_stream, char, io, io.error).
:- instance putback(text_input_stream, char, io, io.error).
:- instance stream(text_output_stream, io).
:- instance output(text_output_stream, io).
:- instance line_oriented(text_output_stream, io).
:- instance writer(text_output_stream, char, io).
:- instance writer(text_output_stream, float, io).
:- instance writer(text_output_stream, int, io).
:- instance writer(text_output_stream, uint, io).
:- instance writer(text_output_stream, string, io).
:- instance writer(text_output_stream, univ, io).
:- instance stream(binary_input_stream, io).
:- instance input(binary_input_stream, io).
:- instance reader(binary_input_stream, int, io, io.error).
:- instance putback(binary_input_stream, int, io, io.error).
:- instance stream(binary_output_stream, io).
:- instance output(binary_output_stream, io).
:- instance writer(binary_output_stream, int, io).
:- instance stream(builder.handle, builder.state).
:- instance output(builder.handle, builder.state).
:- instance writer(builder.handle, char, builder.state).
:- instance writer(builder.handle, string, builder.state).

:- implementation.

input_stream_fold(S, P, !.A, Result, !St) :-
    get(S, Read, !St),
    ( Read = ok(Unit), P(Unit, !A), input_stream_fold(S, P, !.A, Result, !St)
    ; Read = eof, Result = ok(!.A)
    ; Read = error(Error), Result = error(!.A, Error)
    ).

input_stream_fold_state(S, P, Result, !St) :-
    get(S, Read, !St),
    ( Read = ok(Unit), P(Unit, !St), input_stream_fold_state(S, P, Result, !St)
    ; Read = eof, Result = ok
    ; Read = error(Error), Result = error(Error)
    ).

input_stream_fold2_state(S, P, !.A, Result, !St) :-
    get(S, Read, !St),
    (
        Read = ok(Unit),
        P(Unit, !A, !St),
        input_stream_fold2_state(S, P, !.A, Result, !St)
    ;
        Read = eof,
        Result = ok(!.A)
    ;
        Read = error(Error),
        Result = error(!.A, Error)
    ).

input_stream_fold2_state_maybe_stop(S, P, !.A, Result, !St) :-
    get(S, Read, !St),
    (
        Read = ok(Unit),
        P(Unit, GoesOn, !A, !St),
        (
            GoesOn = yes,
            input_stream_fold2_state_maybe_stop(S, P, !.A, Result, !St)
        ;
            GoesOn = no,
            Result = ok(!.A)
        )
    ;
        Read = eof,
        Result = ok(!.A)
    ;
        Read = error(Error),
        Result = error(!.A, Error)
    ).

ignore_whitespace(S, Result, !St) :-
    get(S, Read, !St),
    (
        Read = ok(Char),
        ( if char.is_whitespace(Char) then
            stream.ignore_whitespace(S, Result, !St)
        else
            unget(S, Char, !St),
            Result = ok
        )
    ;
        Read = eof,
        Result = eof
    ;
        Read = error(Error),
        Result = error(Error)
    ).

put_list(_, _, _, [], !St).
put_list(S, Put, Between, [X | Xs], !St) :-
    Put(S, X, !St),
    ( if Xs = [] then true else Between(S, !St) ),
    put_list(S, Put, Between, Xs, !St).

:- func from_io(io.result(T)) = result(T, io.error).
from_io(ok(Unit)) = ok(Unit).
from_io(eof) = eof.
from_io(error(Error)) = error(Error).

:- pred read_one_line(text_input_stream::in, result(line, io.error)::out,
    io::di, io::uo) is det.
read_one_line(S, Result, !IO) :-
    io.read_line_as_string(S, Read, !IO),
    ( Read = ok(Text), Result = ok(line(Text))
    ; Read = eof, Result = eof
    ; Read = error(Error), Result = error(Error)
    ).

:- pred read_whole_text(text_input_stream::in, result(text_file, io.error)::out,
    io::di, io::uo) is det.
read_whole_text(S, Result, !IO) :-
    io.read_file_as_string(S, Read, !IO),
    ( Read = ok(Text), Result = ( if Text = "" then eof else ok(text_file(Text)) )
    ; Read = error(_, Error), Result = error(Error)
    ).

:- pred read_bare_char(text_input_stream::in, stream.result(io.error)::out,
    char::out, io::di, io::uo) is det.
read_bare_char(S, Result, Char, !IO) :-
    io.read_char(S, Read, !IO),
    ( Read = ok(Char), Result = ok
    ; Read = eof, Result = eof, Char = ' '
    ; Read = error(Error), Result = error(Error), Char = ' '
    ).

:- instance error(io.error) where [
    func(error_message/1) is io.error_message
].

:- instance stream(text_input_stream, io) where [
    pred(name/4) is io.input_stream_name
].

:- instance input(text_input_stream, io) where [].

:- instance line_oriented(text_input_stream, io) where [
    pred(get_line/4) is io.get_line_number,
    pred(set_line/4) is io.set_line_number
].

:- instance reader(text_input_stream, char, io, io.error) where [
    (get(S, from_io(Read), !IO) :- io.read_char(S, Read, !IO))
].

:- instance reader(text_input_stream, line, io, io.error) where [
    pred(get/4) is read_one_line
].

:- instance reader(text_input_stream, text_file, io, io.error) where [
    pred(get/4) is read_whole_text
].

:- instance unboxed_reader(text_input_stream, char, io, io.error) where [
    pred(unboxed_get/5) is read_bare_char
].

:- instance putback(text_input_stream, char, io, io.error) where [
    pred(unget/4) is io.putback_char
].

:- instance stream(text_output_stream, io) where [
    pred(name/4) is io.output_stream_name
].

:- instance output(text_output_stream, io) where [
    pred(flush/3) is io.flush_output
].

:- instance line_oriented(text_output_stream, io) where [
    pred(get_line/4) is io.get_output_line_number,
    pred(set_line/4) is io.set_output_line_number
].

:- instance writer(text_output_stream, char, io) where [
    pred(put/4) is io.write_char
].

:- instance writer(text_output_stream, float, io) where [
    pred(put/4) is io.write_float
].

:- instance writer(text_output_stream, int, io) where [
    pred(put/4) is io.write_int
].

:- instance writer(text_output_stream, uint, io) where [
    pred(put/4) is io.write_uint
].

:- instance writer(text_output_stream, string, io) where [
    pred(put/4) is io.write_string
].

:- instance writer(text_output_stream, univ, io) where [
    (put(S, Univ, !IO) :- io.write(S, univ_value(Univ), !IO))
].

:- instance stream(binary_input_stream, io) where [
    pred(name/4) is io.binary_input_stream_name
].

:- instance input(binary_input_stream, io) where [].

:- instance reader(binary_input_stream, int, io, io.error) where [
    (get(S, from_io(Read), !IO) :- io.read_byte(S, Read, !IO))
].

:- instance putback(binary_input_stream, int, io, io.error) where [
    pred(unget/4) is io.putback_byte
].

:- instance stream(binary_output_stream, io) where [
    pred(name/4) is io.binary_output_stream_name
].

:- instance output(binary_output_stream, io) where [
    pred(flush/3) is io.flush_binary_output
].

:- instance writer(binary_output_stream, int, io) where [
    pred(put/4) is io.write_byte
].

:- instance stream(builder.handle, builder.state) where [
    name(_, "<<string builder stream>>", !State)
].

:- instance output(builder.handle, builder.state) where [
    flush(_, !State)
].

:- instance writer(builder.handle, char, builder.state) where [
    (put(_, Unit, !State) :- builder.append_char(Unit, !State))
].

:- instance writer(builder.handle, string, builder.state) where [
    (put(_, Unit, !State) :- builder.append_string(Unit, !State))
].
