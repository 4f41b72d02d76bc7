% Input and output. Release 22.01 has all of it in the module io, and later ones
% spread it over sub-modules.

:- module io, io.stream_ops.
:- use_module ctgc_builtin.
:- import_module int, int64.

stdin_stream_2 = ctgc_builtin.from_number(0).
stdout_stream_2 = ctgc_builtin.from_number(1).
stderr_stream_2 = ctgc_builtin.from_number(2).
stdin_stream_2(ctgc_builtin.from_number(0), !IO).
stdout_stream_2(ctgc_builtin.from_number(1), !IO).
stderr_stream_2(ctgc_builtin.from_number(2), !IO).
stdin_binary_stream_2(ctgc_builtin.from_number(0), !IO).
stdout_binary_stream_2(ctgc_builtin.from_number(1), !IO).

input_stream_2(Stream, !IO) :- current(0, Stream, !IO).
output_stream_2(Stream, !IO) :- current(1, Stream, !IO).
binary_input_stream_2(Stream, !IO) :- current(2, Stream, !IO).
binary_output_stream_2(Stream, !IO) :- current(3, Stream, !IO).
set_input_stream_2(New, Old, !IO) :- exchange(0, New, Old, !IO).
set_output_stream_2(New, Old, !IO) :- exchange(1, New, Old, !IO).
set_binary_input_stream_2(New, Old, !IO) :- exchange(2, New, Old, !IO).
set_binary_output_stream_2(New, Old, !IO) :- exchange(3, New, Old, !IO).

:- pred current(int::in, io.stream::out, io::di, io::uo) is det.
current(Slot, ctgc_builtin.from_number(Handle), !IO) :-
    ctgc_builtin.get_current(Slot, Handle, !IO).

:- pred exchange(int::in, io.stream::in, io.stream::out, io::di, io::uo) is det.
exchange(Slot, New, Old, !IO) :-
    current(Slot, Old, !IO),
    ctgc_builtin.set_current(Slot, ctgc_builtin.as_number(New), !IO).

do_open_text(Path, Mode, Handle, Stream, failure(Handle), !IO) :-
    ctgc_builtin.open(Path, Mode, Handle, !IO),
    Stream = ctgc_builtin.from_number(Handle).

do_open_binary(Path, Mode, Handle, Stream, Error, !IO) :-
    do_open_text(Path, Mode, Handle, Stream, Error, !IO).

close_stream(Stream, failure(0), !IO) :-
    ctgc_builtin.handle_close(ctgc_builtin.as_number(Stream), !IO).

flush_output_2(Stream, failure(0), !IO) :-
    ctgc_builtin.handle_flush(ctgc_builtin.as_number(Stream), !IO).
flush_text_output_2(Stream, failure(0), !IO) :-
    ctgc_builtin.handle_flush(ctgc_builtin.as_number(Stream), !IO).
flush_binary_output_2(Stream, failure(0), !IO) :-
    ctgc_builtin.handle_flush(ctgc_builtin.as_number(Stream), !IO).

seek_binary_2(Stream, Whence, Offset, failure(Place), !IO) :-
    ctgc_builtin.handle_seek(ctgc_builtin.as_number(Stream), Whence,
        int64.cast_to_int(Offset), Place, !IO).

binary_stream_offset_2(Stream, int64.from_int(Place), failure(Place), !IO) :-
    ctgc_builtin.handle_offset(ctgc_builtin.as_number(Stream), Place, !IO).

get_line_number_2(Stream, Line, !IO) :-
    ctgc_builtin.handle_get_line(ctgc_builtin.as_number(Stream), Line, !IO).
set_line_number_2(Stream, Line, !IO) :-
    ctgc_builtin.handle_set_line(ctgc_builtin.as_number(Stream), Line, !IO).
get_input_line_number_2(Stream, Line, !IO) :-
    ctgc_builtin.handle_get_line(ctgc_builtin.as_number(Stream), Line, !IO).
set_input_line_number_2(Stream, Line, !IO) :-
    ctgc_builtin.handle_set_line(ctgc_builtin.as_number(Stream), Line, !IO).
get_output_line_number_2(Stream, Line, !IO) :-
    ctgc_builtin.handle_get_line(ctgc_builtin.as_number(Stream), Line, !IO).
set_output_line_number_2(Stream, Line, !IO) :-
    ctgc_builtin.handle_set_line(ctgc_builtin.as_number(Stream), Line, !IO).

    % The error, or the lack of one, that a primitive's result stands for.
:- func failure(int) = io.system_error.
failure(Result) = ctgc_builtin.from_number(int.max(-Result, 0)).

%---------------------------------------------------------------------------%

:- module io, io.primitives_write.
:- use_module ctgc_builtin, string.
:- import_module int, list.

do_write_string(Stream, Text, ctgc_builtin.from_number(0), !IO) :-
    ctgc_builtin.handle_write(ctgc_builtin.as_number(Stream), Text, !IO).

do_write_char(Stream, Char, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.from_char(Char), Error, !IO).

do_write_int(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%d", Number), Error, !IO).
do_write_int8(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%d", Number), Error, !IO).
do_write_int16(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%d", Number), Error, !IO).
do_write_int32(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%d", Number), Error, !IO).
do_write_int64(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%d", Number), Error, !IO).
do_write_uint(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%u", Number), Error, !IO).
do_write_uint8(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%u", Number), Error, !IO).
do_write_uint16(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%u", Number), Error, !IO).
do_write_uint32(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%u", Number), Error, !IO).
do_write_uint64(Stream, Number, Error, !IO) :-
    do_write_string(Stream, ctgc_builtin.sprintf("%u", Number), Error, !IO).

do_write_byte(Stream, Byte, ctgc_builtin.from_number(0), !IO) :-
    ctgc_builtin.handle_write_byte(ctgc_builtin.as_number(Stream), Byte, !IO).

do_write_binary_string_utf8(Stream, Text, Error, !IO) :-
    do_write_string(Stream, Text, Error, !IO).

do_write_binary_uint16(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 0, 8, 2, Error, !IO).
do_write_binary_uint16_le(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 0, 8, 2, Error, !IO).
do_write_binary_uint16_be(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 8, -8, 2, Error, !IO).
do_write_binary_uint32(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 0, 8, 4, Error, !IO).
do_write_binary_uint32_le(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 0, 8, 4, Error, !IO).
do_write_binary_uint32_be(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 24, -8, 4, Error, !IO).
do_write_binary_uint64(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 0, 8, 8, Error, !IO).
do_write_binary_uint64_le(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 0, 8, 8, Error, !IO).
do_write_binary_uint64_be(Stream, Number, Error, !IO) :-
    put_bytes(Stream, Number, 56, -8, 8, Error, !IO).

:- pred put_bytes(io.stream::in, T::in, int::in, int::in, int::in,
    io.system_error::out, io::di, io::uo) is det.
put_bytes(Stream, Number, Shift, Step, Count, Error, !IO) :-
    do_write_byte(Stream, ctgc_builtin.as_int(Number) >> Shift, Error0, !IO),
    ( if Count = 1 then
        Error = Error0
    else
        put_bytes(Stream, Number, Shift + Step, Step, Count - 1, Error, !IO)
    ).

%---------------------------------------------------------------------------%

:- module io, io.primitives_read.
:- use_module ctgc_builtin, uint8.
:- import_module bool, int.

putback_char_2(Stream, Char, yes, !IO) :-
    ctgc_builtin.handle_putback(ctgc_builtin.as_number(Stream), Char, !IO).

putback_byte_2(Stream, Byte, yes, !IO) :-
    ctgc_builtin.handle_putback_byte(ctgc_builtin.as_number(Stream), Byte, !IO).

putback_uint8_2(Stream, Byte, yes, !IO) :-
    ctgc_builtin.handle_putback_byte(ctgc_builtin.as_number(Stream),
        uint8.to_int(Byte), !IO).

:- pred get_char(io.stream::in, result_code::out, character::out,
    io::di, io::uo) is det.
get_char(Stream, Result, ctgc_builtin.from_number(int.max(Code, 0)), !IO) :-
    ctgc_builtin.handle_read_char(ctgc_builtin.as_number(Stream), Code, !IO),
    Result = ( if Code < 0 then result_code_eof else result_code_ok ).

:- pred get_byte(io.stream::in, result_code::out, int::out, io::di, io::uo)
    is det.
get_byte(Stream, Result, Byte, !IO) :-
    ctgc_builtin.handle_read_byte(ctgc_builtin.as_number(Stream), Byte, !IO),
    Result = ( if Byte < 0 then result_code_eof else result_code_ok ).

    % Bytes is empty unless the stream ends within the number.
:- pred get_number(io.stream::in, int::in, byte_order::in,
    maybe_incomplete_result_code::out, list(uint8)::out, int::out,
    io::di, io::uo) is det.
get_number(Stream, Size, Order, Result, Bytes, Number, !IO) :-
    get_bytes(Stream, Size, Read, !IO),
    Shift = ( func(Byte, Bits) = Bits << 8 \/ uint8.to_int(Byte) ),
    ( Order = big_endian, Number = list.foldl(Shift, Read, 0)
    ; Order = little_endian, Number = list.foldr(Shift, Read, 0)
    ),
    ( if list.length(Read, Size) then
        Result = mirc_ok, Bytes = []
    else
        Result = ( if Read = [] then mirc_eof else mirc_incomplete ),
        Bytes = Read
    ).

:- pred get_bytes(io.stream::in, int::in, list(uint8)::out, io::di, io::uo)
    is det.
get_bytes(Stream, Most, Bytes, !IO) :-
    ( if Most = 0 then Byte = -1 else get_byte(Stream, _, Byte, !IO) ),
    ( if Byte < 0 then
        Bytes = []
    else
        get_bytes(Stream, Most - 1, Rest, !IO),
        Bytes = [uint8.cast_from_int(Byte) | Rest]
    ).

:- module io.primitives_read.
:- use_module uint16, uint32, uint64.

read_char_code_2(Stream, Result, ctgc_builtin.from_number(0), Char, !IO) :-
    get_char(Stream, Result, Char, !IO).
read_byte_val_2(Stream, Result, ctgc_builtin.from_number(0), Byte, !IO) :-
    get_byte(Stream, Result, Byte, !IO).
do_read_binary_uint16(Stream, Order, Result, ctgc_builtin.from_number(0),
        Bytes, uint16.cast_from_int(Number), !IO) :-
    get_number(Stream, 2, Order, Result, Bytes, Number, !IO).
do_read_binary_uint32(Stream, Order, Result, ctgc_builtin.from_number(0),
        Bytes, uint32.cast_from_int(Number), !IO) :-
    get_number(Stream, 4, Order, Result, Bytes, Number, !IO).
do_read_binary_uint64(Stream, Order, Result, ctgc_builtin.from_number(0),
        Bytes, uint64.cast_from_int(Number), !IO) :-
    get_number(Stream, 8, Order, Result, Bytes, Number, !IO).

    % In release 22.01 the error comes last.
:- module io.
:- use_module uint16, uint32, uint64.

read_char_code_2(Stream, Result, Char, ctgc_builtin.from_number(0), !IO) :-
    get_char(Stream, Result, Char, !IO).
read_byte_val_2(Stream, Result, Byte, ctgc_builtin.from_number(0), !IO) :-
    get_byte(Stream, Result, Byte, !IO).
do_read_binary_uint16(Stream, Order, Result, uint16.cast_from_int(Number),
        Bytes, ctgc_builtin.from_number(0), !IO) :-
    get_number(Stream, 2, Order, Result, Bytes, Number, !IO).
do_read_binary_uint32(Stream, Order, Result, uint32.cast_from_int(Number),
        Bytes, ctgc_builtin.from_number(0), !IO) :-
    get_number(Stream, 4, Order, Result, Bytes, Number, !IO).
do_read_binary_uint64(Stream, Order, Result, uint64.cast_from_int(Number),
        Bytes, ctgc_builtin.from_number(0), !IO) :-
    get_number(Stream, 8, Order, Result, Bytes, Number, !IO).

%---------------------------------------------------------------------------%

:- module io.text_read.
:- use_module ctgc_builtin.

read_line_as_string_2(Stream, _, Result, ctgc_builtin.from_number(0), Line,
        !IO) :-
    ctgc_builtin.handle_read_line(ctgc_builtin.as_number(Stream), Line, !IO),
    ( if Line = "" then
        Result = rlas_eof
    else if has_null(Line) then
        Result = rlas_null_char
    else
        Result = rlas_ok
    ).

read_file_as_string_2(Stream, Text, ctgc_builtin.length(Text),
        ctgc_builtin.from_number(0), HasNull, !IO) :-
    ctgc_builtin.handle_read_rest(ctgc_builtin.as_number(Stream), Read, !IO),
    ( if has_null(Read) then
        Text = "", HasNull = yes
    else
        Text = Read, HasNull = no
    ).

:- pred has_null(string::in) is semidet.
has_null(Text) :-
    Null = ctgc_builtin.from_char(ctgc_builtin.from_number(0)),
    ctgc_builtin.unsafe_sub_string_search_start(Text, Null, 0, _).

:- module io, io.text_read.

    % The size is only a hint, and -1 gives none.
stream_file_size(_, -1i64, !IO).

%---------------------------------------------------------------------------%

:- module io, io.error_util.
:- use_module ctgc_builtin, string.

no_error = ctgc_builtin.from_number(0).
is_success(Error) :- ctgc_builtin.as_number(Error) = 0.
system_error_is_success(Error) :- ctgc_builtin.as_number(Error) = 0.
native_system_error_style = syserr_errno.

make_errno_message(Error, Prefix, message(Prefix, Error), !IO).
make_err_msg(Error, Prefix, message(Prefix, Error), !IO).

:- func message(string, io.system_error) = string.
message(Prefix, Error) =
    string.append(Prefix, ctgc_builtin.error_text(ctgc_builtin.as_number(Error))).

%---------------------------------------------------------------------------%

:- module io, io.stream_db.
:- use_module ctgc_builtin, map.
:- import_module list, maybe, univ.

get_stream_id(Stream) = ctgc_builtin.as_number(Stream).

get_stream_db(Table, !IO) :-
    ctgc_builtin.stream_table(Maybe, !IO),
    (
        Maybe = yes(Univ),
        det_univ_to_type(Univ, Table)
    ;
        Maybe = no,
        Table = map.from_corresponding_lists([0, 1, 2], [
            stream(0, input, preopen, stdin),
            stream(1, output, preopen, stdout),
            stream(1, output, preopen, stderr)
        ]),
        set_stream_db(Table, !IO)
    ).

get_stream_db_with_locking(Table) :-
    semipure io.unsafe_get_io_state(IO0),
    get_stream_db(Table, IO0, IO),
    impure io.unsafe_set_io_state(IO).

set_stream_db(Table, !IO) :-
    ctgc_builtin.replace_stream_table(univ(Table), !IO).

lock_stream_db(!IO).
unlock_stream_db(!IO).

%---------------------------------------------------------------------------%

:- module io, io.file.
:- use_module ctgc_builtin, string.
:- import_module int, list.

remove_file_2(Path, ctgc_builtin.from_number(-Result), !IO) :-
    ctgc_builtin.remove(Path, Result, !IO).

rename_file_2(From, To, ctgc_builtin.from_number(-Result), !IO) :-
    ctgc_builtin.rename(From, To, Result, !IO).

file_type_2(Follow, Path, Type, ctgc_builtin.from_number(int.max(-Kind, 0)),
        !IO) :-
    ctgc_builtin.file_kind(Path, Follow, Kind, !IO),
    ( if list.index0([regular_file, directory, symbolic_link], Kind, Known) then
        Type = Known
    else
        Type = unknown
    ).

do_make_temp(Folder, Prefix, Suffix, Separator, Path, Error, !IO) :-
    Start = string.append_list([Folder, Separator, string.left(Prefix, 5)]),
    first_new_file(Start, 0, Suffix, Path, Error, !IO).

:- pred first_new_file(string::in, int::in, string::in, string::out,
    io.system_error::out, io::di, io::uo) is det.
first_new_file(Start, Number, Suffix, Path, Error, !IO) :-
    Digits = ctgc_builtin.sprintf("%06d", Number),
    Name = string.append_list([Start, Digits, Suffix]),
    ctgc_builtin.open(Name, "x", Result, !IO),
    AlreadyExists = -17,
    ( if Result = AlreadyExists then
        first_new_file(Start, Number + 1, Suffix, Path, Error, !IO)
    else
        ( if Result < 0 then true else ctgc_builtin.handle_close(Result, !IO) ),
        Path = Name,
        Error = ctgc_builtin.from_number(int.max(-Result, 0))
    ).

:- module io, io.environment.
:- use_module ctgc_builtin.

getenv(Name, Value) :-
    semipure io.unsafe_get_io_state(IO),
    promise_pure ctgc_builtin.getenv(Name, Found, Value, IO, _),
    Found = 1.

have_set_environment_var :- semidet_succeed.

setenv(Name, Value) :-
    impure ctgc_builtin.setenv(Name, Value).

:- module io.

:- mutable(user_globals, univ, univ("<globals>"), ground,
    [untrailed, attach_to_io_state]).

unsafe_get_globals(Globals, !IO) :- get_user_globals(Globals, !IO).
unsafe_set_globals(Globals, !IO) :- set_user_globals(Globals, !IO).

progname(_, Name, !IO) :- ctgc_builtin.program_name(Name, !IO).

native_byte_order_is_big_endian :- semidet_fail.

    % These are in C in release 22.01.
get_line_number(Line, !IO) :-
    io.input_stream(Stream, !IO),
    io.get_line_number(Stream, Line, !IO).
set_line_number(Line, !IO) :-
    io.input_stream(Stream, !IO),
    io.set_line_number(Stream, Line, !IO).
get_output_line_number(Line, !IO) :-
    io.output_stream(Stream, !IO),
    io.get_output_line_number(Stream, Line, !IO).
set_output_line_number(Line, !IO) :-
    io.output_stream(Stream, !IO),
    io.set_output_line_number(Stream, Line, !IO).
