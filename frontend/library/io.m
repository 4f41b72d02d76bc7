% Input and output. A predicate without a stream argument uses the current
% input or output stream.

:- module io.
:- interface.

:- import_module bool.
:- import_module char.
:- import_module list.
:- import_module maybe.
:- import_module string.
:- import_module univ.

:- include_module call_system.
:- include_module clock.
:- include_module environment.
:- include_module file.

:- type state.
:- type io == io.state.

:- type text_input_stream.
:- type text_output_stream.
:- type input_stream == text_input_stream.
:- type output_stream == text_output_stream.

:- type binary_input_stream.
:- type binary_output_stream.

:- type error.

:- type res ---> ok ; error(io.error).
:- type res(T) ---> ok(T) ; error(io.error).
:- type maybe_partial_res(T) ---> ok(T) ; error(T, io.error).
:- type result ---> ok ; eof ; error(io.error).
:- type result(T) ---> ok(T) ; eof ; error(io.error).
:- type read_result(T) ---> ok(T) ; eof ; error(string, int).

:- func error_message(io.error) = string.
:- pred error_message(io.error::in, string::out) is det.
:- func make_io_error(string) = io.error.

    % The standard and the current streams. Setting one gives back the old one.
:- func stdin_stream = text_input_stream.
:- func stdout_stream = text_output_stream.
:- func stderr_stream = text_output_stream.
:- pred stdin_stream(text_input_stream::out, io::di, io::uo) is det.
:- pred stdout_stream(text_output_stream::out, io::di, io::uo) is det.
:- pred stderr_stream(text_output_stream::out, io::di, io::uo) is det.
:- pred input_stream(text_input_stream::out, io::di, io::uo) is det.
:- pred output_stream(text_output_stream::out, io::di, io::uo) is det.
:- pred set_input_stream(text_input_stream::in, text_input_stream::out,
    io::di, io::uo) is det.
:- pred set_output_stream(text_output_stream::in, text_output_stream::out,
    io::di, io::uo) is det.

    % `see' and `tell' make a file the current input or output; `seen' and
    % `told' close it and go back to the standard stream.
:- pred see(string::in, io.res::out, io::di, io::uo) is det.
:- pred seen(io::di, io::uo) is det.
:- pred tell(string::in, io.res::out, io::di, io::uo) is det.
:- pred told(io::di, io::uo) is det.

    % Files.
:- pred open_input(string::in, io.res(text_input_stream)::out, io::di, io::uo)
    is det.
:- pred open_output(string::in, io.res(text_output_stream)::out, io::di,
    io::uo) is det.
:- pred open_append(string::in, io.res(text_output_stream)::out, io::di,
    io::uo) is det.
:- pred close_input(text_input_stream::in, io::di, io::uo) is det.
:- pred close_output(text_output_stream::in, io::di, io::uo) is det.
:- pred read_named_file_as_string(string::in, io.res(string)::out, io::di,
    io::uo) is det.
:- pred read_named_file_as_lines(string::in, io.res(list(string))::out,
    io::di, io::uo) is det.

    % Names and line numbers.
:- pred input_stream_name(string::out, io::di, io::uo) is det.
:- pred input_stream_name(text_input_stream::in, string::out, io::di, io::uo)
    is det.
:- pred output_stream_name(string::out, io::di, io::uo) is det.
:- pred output_stream_name(text_output_stream::in, string::out, io::di,
    io::uo) is det.
:- pred get_line_number(int::out, io::di, io::uo) is det.
:- pred get_line_number(text_input_stream::in, int::out, io::di, io::uo)
    is det.
:- pred set_line_number(int::in, io::di, io::uo) is det.
:- pred set_line_number(text_input_stream::in, int::in, io::di, io::uo) is det.
:- pred set_output_line_number(text_output_stream::in, int::in, io::di, io::uo)
    is det.
:- pred get_output_line_number(int::out, io::di, io::uo) is det.
:- pred get_output_line_number(text_output_stream::in, int::out, io::di,
    io::uo) is det.

    % Reading. A line keeps its newline.
:- pred read_char(io.result(char)::out, io::di, io::uo) is det.
:- pred read_char(text_input_stream::in, io.result(char)::out, io::di, io::uo)
    is det.
:- pred putback_char(char::in, io::di, io::uo) is det.
:- pred putback_char(text_input_stream::in, char::in, io::di, io::uo) is det.
:- pred read_line_as_string(io.result(string)::out, io::di, io::uo) is det.
:- pred read_line_as_string(text_input_stream::in, io.result(string)::out,
    io::di, io::uo) is det.
:- pred read_line(io.result(list(char))::out, io::di, io::uo) is det.
:- pred read_line(text_input_stream::in, io.result(list(char))::out, io::di,
    io::uo) is det.
:- pred ignore_whitespace(io.result::out, io::di, io::uo) is det.
:- pred ignore_whitespace(text_input_stream::in, io.result::out, io::di,
    io::uo) is det.
:- pred read_word(io.result(list(char))::out, io::di, io::uo) is det.
:- pred read_word(text_input_stream::in, io.result(list(char))::out, io::di,
    io::uo) is det.
:- pred read_file_as_string(io.maybe_partial_res(string)::out, io::di, io::uo)
    is det.
:- pred read_file_as_string(text_input_stream::in,
    io.maybe_partial_res(string)::out, io::di, io::uo) is det.
:- pred read_file(io.maybe_partial_res(list(char))::out, io::di, io::uo)
    is det.
:- pred read_file(text_input_stream::in,
    io.maybe_partial_res(list(char))::out, io::di, io::uo) is det.

    % Folds over the characters that are left.
:- pred input_stream_foldl(pred(char, A, A), A, io.maybe_partial_res(A), io,
    io).
:- mode input_stream_foldl(in(pred(in, in, out) is det), in, out, di, uo)
    is det.
:- mode input_stream_foldl(in(pred(in, in, out) is cc_multi), in, out, di, uo)
    is cc_multi.
:- pred input_stream_foldl(text_input_stream, pred(char, A, A), A,
    io.maybe_partial_res(A), io, io).
:- mode input_stream_foldl(in, in(pred(in, in, out) is det), in, out, di, uo)
    is det.
:- mode input_stream_foldl(in, in(pred(in, in, out) is cc_multi), in, out, di,
    uo) is cc_multi.
:- pred input_stream_foldl2_io(pred(char, A, A, io, io), A,
    io.maybe_partial_res(A), io, io).
:- mode input_stream_foldl2_io(in(pred(in, in, out, di, uo) is det), in, out,
    di, uo) is det.
:- mode input_stream_foldl2_io(in(pred(in, in, out, di, uo) is cc_multi), in,
    out, di, uo) is cc_multi.
:- pred input_stream_foldl2_io(text_input_stream, pred(char, A, A, io, io), A,
    io.maybe_partial_res(A), io, io).
:- mode input_stream_foldl2_io(in, in(pred(in, in, out, di, uo) is det), in,
    out, di, uo) is det.
:- mode input_stream_foldl2_io(in, in(pred(in, in, out, di, uo) is cc_multi),
    in, out, di, uo) is cc_multi.
:- pred input_stream_foldl_io(pred(char, io, io), io.res, io, io).
:- mode input_stream_foldl_io(in(pred(in, di, uo) is det), out, di, uo) is det.
:- mode input_stream_foldl_io(in(pred(in, di, uo) is cc_multi), out, di, uo)
    is cc_multi.
:- pred input_stream_foldl_io(text_input_stream, pred(char, io, io), io.res,
    io, io).
:- mode input_stream_foldl_io(in, in(pred(in, di, uo) is det), out, di, uo)
    is det.
:- mode input_stream_foldl_io(in, in(pred(in, di, uo) is cc_multi), out, di,
    uo) is cc_multi.

    % Writing text and numbers.
:- pred write_string(string::in, io::di, io::uo) is det.
:- pred write_string(text_output_stream::in, string::in, io::di, io::uo)
    is det.
:- pred write_strings(list(string)::in, io::di, io::uo) is det.
:- pred write_strings(text_output_stream::in, list(string)::in, io::di,
    io::uo) is det.
:- pred write_prefixed_lines(string::in, list(string)::in, io::di, io::uo)
    is det.
:- pred write_prefixed_lines(text_output_stream::in, string::in,
    list(string)::in, io::di, io::uo) is det.
:- pred nl(io::di, io::uo) is det.
:- pred nl(text_output_stream::in, io::di, io::uo) is det.
:- pred write_char(char::in, io::di, io::uo) is det.
:- pred write_char(text_output_stream::in, char::in, io::di, io::uo) is det.
:- pred write_int(int::in, io::di, io::uo) is det.
:- pred write_int(text_output_stream::in, int::in, io::di, io::uo) is det.
:- pred write_float(float::in, io::di, io::uo) is det.
:- pred write_float(text_output_stream::in, float::in, io::di, io::uo) is det.
:- pred format(string::in, list(poly_type)::in, io::di, io::uo) is det.
:- pred format(text_output_stream::in, string::in, list(poly_type)::in,
    io::di, io::uo) is det.
:- pred write_many(list(poly_type)::in, io::di, io::uo) is det.
:- pred write_many(text_output_stream::in, list(poly_type)::in, io::di,
    io::uo) is det.
:- pred flush_output(io::di, io::uo) is det.
:- pred flush_output(text_output_stream::in, io::di, io::uo) is det.

:- pred write_uint(uint::in, io::di, io::uo) is det.
:- pred write_uint(text_output_stream::in, uint::in, io::di, io::uo) is det.
:- pred write_int8(int8::in, io::di, io::uo) is det.
:- pred write_int8(text_output_stream::in, int8::in, io::di, io::uo) is det.
:- pred write_int16(int16::in, io::di, io::uo) is det.
:- pred write_int16(text_output_stream::in, int16::in, io::di, io::uo) is det.
:- pred write_int32(int32::in, io::di, io::uo) is det.
:- pred write_int32(text_output_stream::in, int32::in, io::di, io::uo) is det.
:- pred write_int64(int64::in, io::di, io::uo) is det.
:- pred write_int64(text_output_stream::in, int64::in, io::di, io::uo) is det.
:- pred write_uint8(uint8::in, io::di, io::uo) is det.
:- pred write_uint8(text_output_stream::in, uint8::in, io::di, io::uo) is det.
:- pred write_uint16(uint16::in, io::di, io::uo) is det.
:- pred write_uint16(text_output_stream::in, uint16::in, io::di, io::uo)
    is det.
:- pred write_uint32(uint32::in, io::di, io::uo) is det.
:- pred write_uint32(text_output_stream::in, uint32::in, io::di, io::uo)
    is det.
:- pred write_uint64(uint64::in, io::di, io::uo) is det.
:- pred write_uint64(text_output_stream::in, uint64::in, io::di, io::uo)
    is det.

    % Writing any value. `write' uses Mercury's syntax; `print' leaves a string
    % or a character unquoted.
:- pred write(T::in, io::di, io::uo) is det.
:- pred write(text_output_stream::in, T::in, io::di, io::uo) is det.
:- pred write_line(T::in, io::di, io::uo) is det.
:- pred write_line(text_output_stream::in, T::in, io::di, io::uo) is det.
:- pred print(T::in, io::di, io::uo) is det.
:- pred print(text_output_stream::in, T::in, io::di, io::uo) is det.
:- pred print_line(T::in, io::di, io::uo) is det.
:- pred print_line(text_output_stream::in, T::in, io::di, io::uo) is det.
:- pred write_cc(T::in, io::di, io::uo) is cc_multi.
:- pred write_line_cc(T::in, io::di, io::uo) is cc_multi.
:- pred print_cc(T::in, io::di, io::uo) is cc_multi.
:- pred print_line_cc(T::in, io::di, io::uo) is cc_multi.

    % Writes each element with the predicate, and the string between them.
:- pred write_list(list(T), string, pred(T, io, io), io, io).
:- mode write_list(in, in, in(pred(in, di, uo) is det), di, uo) is det.
:- mode write_list(in, in, in(pred(in, di, uo) is cc_multi), di, uo)
    is cc_multi.
:- pred write_list(text_output_stream, list(T), string, pred(T, io, io), io,
    io).
:- mode write_list(in, in, in, in(pred(in, di, uo) is det), di, uo) is det.
:- mode write_list(in, in, in, in(pred(in, di, uo) is cc_multi), di, uo)
    is cc_multi.

    % Binary streams. A byte is an int from 0 to 255.
:- pred stdin_binary_stream(binary_input_stream::out, io::di, io::uo) is det.
:- pred stdout_binary_stream(binary_output_stream::out, io::di, io::uo) is det.
:- pred binary_input_stream(binary_input_stream::out, io::di, io::uo) is det.
:- pred binary_output_stream(binary_output_stream::out, io::di, io::uo) is det.
:- pred set_binary_input_stream(binary_input_stream::in,
    binary_input_stream::out, io::di, io::uo) is det.
:- pred set_binary_output_stream(binary_output_stream::in,
    binary_output_stream::out, io::di, io::uo) is det.
:- pred open_binary_input(string::in, io.res(binary_input_stream)::out, io::di,
    io::uo) is det.
:- pred open_binary_output(string::in, io.res(binary_output_stream)::out,
    io::di, io::uo) is det.
:- pred open_binary_append(string::in, io.res(binary_output_stream)::out,
    io::di, io::uo) is det.
:- pred close_binary_input(binary_input_stream::in, io::di, io::uo) is det.
:- pred close_binary_output(binary_output_stream::in, io::di, io::uo) is det.
:- pred binary_input_stream_name(binary_input_stream::in, string::out, io::di,
    io::uo) is det.
:- pred binary_output_stream_name(binary_output_stream::in, string::out, io::di,
    io::uo) is det.
:- pred read_byte(io.result(int)::out, io::di, io::uo) is det.
:- pred read_byte(binary_input_stream::in, io.result(int)::out, io::di, io::uo)
    is det.
:- pred putback_byte(int::in, io::di, io::uo) is det.
:- pred putback_byte(binary_input_stream::in, int::in, io::di, io::uo) is det.
:- pred write_byte(int::in, io::di, io::uo) is det.
:- pred write_byte(binary_output_stream::in, int::in, io::di, io::uo) is det.
:- pred flush_binary_output(io::di, io::uo) is det.
:- pred flush_binary_output(binary_output_stream::in, io::di, io::uo) is det.

    % One global value of any type, at first `unit'.
:- pred get_globals(univ::out, io::di, io::uo) is det.
:- pred set_globals(univ::in, io::di, io::uo) is det.
:- pred update_globals(pred(univ, univ)::in(pred(in, out) is det), io::di,
    io::uo) is det.

    % The process.
:- pred command_line_arguments(list(string)::out, io::di, io::uo) is det.
:- pred progname(string::in, string::out, io::di, io::uo) is det.
:- pred progname_base(string::in, string::out, io::di, io::uo) is det.
:- pred get_exit_status(int::out, io::di, io::uo) is det.
:- pred set_exit_status(int::in, io::di, io::uo) is det.
:- pred get_environment_var(string::in, maybe(string)::out, io::di, io::uo)
    is det.
:- pred remove_file(string::in, io.res::out, io::di, io::uo) is det.

    % Reads a term that ends in a full stop, as `write' would write it.
:- pred read(io.read_result(T)::out, io::di, io::uo) is det.
:- pred read(text_input_stream::in, io.read_result(T)::out, io::di, io::uo)
    is det.

    % The line, the offset at which that line starts, and the offset.
:- type posn
    --->    posn(int, int, int).
:- func init_posn = posn.

    % Like read, from a string. It takes a name for messages, the string and
    % its length.
:- pred read_from_string(string::in, string::in, int::in,
    io.read_result(T)::out, posn::in, posn::out) is det.

:- type system_result
    --->    exited(int)
    ;       signalled(int).

:- type file_type
    --->    regular_file
    ;       directory
    ;       symbolic_link
    ;       named_pipe
    ;       socket
    ;       character_device
    ;       block_device
    ;       message_queue
    ;       semaphore
    ;       shared_memory
    ;       unknown.

    % Release 22.01 has these here. See io.call_system, io.environment and
    % io.file.
:- pred call_system(string::in, io.res(int)::out, io::di, io::uo) is det.
:- pred call_system_return_signal(string::in, io.res(system_result)::out,
    io::di, io::uo) is det.
:- pred set_environment_var(string::in, string::in, io.res::out, io::di,
    io::uo) is det.
:- pred set_environment_var(string::in, string::in, io::di, io::uo) is det.
:- pred rename_file(string::in, string::in, io.res::out, io::di, io::uo) is det.
:- pred file_type(bool::in, string::in, io.res(file_type)::out, io::di, io::uo)
    is det.
:- pred make_temp_file(io.res(string)::out, io::di, io::uo) is det.
:- pred get_temp_directory(string::out, io::di, io::uo) is det.

:- implementation.

:- include_module term_reader.

:- import_module int.
:- import_module io.term_reader.
:- import_module require.
:- import_module unit.

    % The state of the world. It holds no cells, and no primitive reads it.
:- pragma foreign_type("ctgc", state, "io").

    % The primitives know a stream by its handle: 0, 1 and 2 are standard input,
    % output and error.
:- type text_input_stream
    --->    text_input_stream(int).
:- type text_output_stream
    --->    text_output_stream(int).
:- type binary_input_stream
    --->    bytes_in(int).
:- type binary_output_stream
    --->    bytes_out(int).

:- type error
    --->    io_error(string).

error_message(A) = Result :-
    io.error_message(A, Result).

error_message(io_error(Message), Message).

make_io_error(Message) = io_error(Message).

% The primitives on streams.

    % Opens a file to read ("r"), to write afresh ("w"), to append to ("a"), or
    % to write only if it does not exist yet ("x"). On failure Handle is -1 and
    % Error is the system's reason, as in "No such file or directory".
:- pred handle_open(string::in, string::in, int::out, string::out, io::di,
    io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_open(Path::in, Mode::in, Handle::out, Error::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Flushes and closes the stream.
:- pred handle_close(int::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_close(Handle::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Writes the string, and adds its newlines to the stream's line number.
:- pred handle_write(int::in, string::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_write(Handle::in, String::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Passes on what has been written so far.
:- pred handle_flush(int::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_flush(Handle::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % The code of the next character, or -1 at the end. Reading a newline adds
    % one to the stream's line number.
:- pred handle_read_char(int::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_read_char(Handle::in, Code::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % The characters up to and including the next newline, or up to the end, as
    % handle_read_char would give them. Only at the end is the result "".
:- pred handle_read_line(int::in, string::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_read_line(Handle::in, Line::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Makes Char the next character to be read, before any that were put back
    % earlier. A newline takes one from the line number.
:- pred handle_putback(int::in, char::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_putback(Handle::in, Char::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Reads and assigns the stream's line number, which starts at 1.
:- pred handle_get_line(int::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_get_line(Handle::in, Line::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

:- pred handle_set_line(int::in, int::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_set_line(Handle::in, Line::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % The path that was opened, or "<standard input>", "<standard output>" or
    % "<standard error>".
:- pred handle_name(int::in, string::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_name(Handle::in, Name::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Reads and assigns the handle of the current input stream (Slot 0, at first
    % 0) or of the current output stream (Slot 1, at first 1). Slots 2 and 3
    % are the same for binary streams.
:- pred get_current(int::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    get_current(Slot::in, Handle::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

:- pred set_current(int::in, int::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    set_current(Slot::in, Handle::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

stdin_stream = text_input_stream(0).
stdout_stream = text_output_stream(1).
stderr_stream = text_output_stream(2).

stdin_stream(text_input_stream(0), !IO).
stdout_stream(text_output_stream(1), !IO).
stderr_stream(text_output_stream(2), !IO).

input_stream(text_input_stream(Handle), !IO) :-
    get_current(0, Handle, !IO).

output_stream(text_output_stream(Handle), !IO) :-
    get_current(1, Handle, !IO).

set_input_stream(text_input_stream(Handle), Old, !IO) :-
    input_stream(Old, !IO),
    set_current(0, Handle, !IO).

set_output_stream(text_output_stream(Handle), Old, !IO) :-
    output_stream(Old, !IO),
    set_current(1, Handle, !IO).

open_input(Path, Result, !IO) :-
    handle_open(Path, "r", Handle, Error, !IO),
    ( if Handle < 0 then
        Result = error(io_error("can't open input file: " ++ Error))
    else
        Result = ok(text_input_stream(Handle))
    ).

open_output(Path, Result, !IO) :-
    open_to_write(Path, "w", Result, !IO).

open_append(Path, Result, !IO) :-
    open_to_write(Path, "a", Result, !IO).

:- pred open_to_write(string::in, string::in, io.res(text_output_stream)::out,
    io::di, io::uo) is det.
open_to_write(Path, Mode, Result, !IO) :-
    handle_open(Path, Mode, Handle, Error, !IO),
    ( if Handle < 0 then
        Result = error(io_error("can't open output file: " ++ Error))
    else
        Result = ok(text_output_stream(Handle))
    ).

close_input(text_input_stream(Handle), !IO) :-
    handle_close(Handle, !IO).

close_output(text_output_stream(Handle), !IO) :-
    handle_close(Handle, !IO).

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

read_named_file_as_string(Path, Result, !IO) :-
    open_input(Path, Opened, !IO),
    (
        Opened = ok(Stream),
        read_rest(Stream, Text, !IO),
        close_input(Stream, !IO),
        Result = ok(Text)
    ;
        Opened = error(Error),
        Result = error(Error)
    ).

read_named_file_as_lines(Path, Result, !IO) :-
    read_named_file_as_string(Path, Read, !IO),
    ( Read = ok(Text), Result = ok(split_into_lines(Text))
    ; Read = error(Error), Result = error(Error)
    ).

input_stream_name(Name, !IO) :-
    input_stream(Stream, !IO),
    io.input_stream_name(Stream, Name, !IO).

input_stream_name(text_input_stream(Handle), Name, !IO) :-
    handle_name(Handle, Name, !IO).

output_stream_name(Name, !IO) :-
    output_stream(Stream, !IO),
    io.output_stream_name(Stream, Name, !IO).

output_stream_name(text_output_stream(Handle), Name, !IO) :-
    handle_name(Handle, Name, !IO).

get_line_number(Line, !IO) :-
    input_stream(Stream, !IO),
    io.get_line_number(Stream, Line, !IO).

get_line_number(text_input_stream(Handle), Line, !IO) :-
    handle_get_line(Handle, Line, !IO).

set_line_number(Line, !IO) :-
    input_stream(Stream, !IO),
    io.set_line_number(Stream, Line, !IO).

set_line_number(text_input_stream(Handle), Line, !IO) :-
    handle_set_line(Handle, Line, !IO).

get_output_line_number(Line, !IO) :-
    output_stream(Stream, !IO),
    io.get_output_line_number(Stream, Line, !IO).

get_output_line_number(text_output_stream(Handle), Line, !IO) :-
    handle_get_line(Handle, Line, !IO).

set_output_line_number(text_output_stream(Handle), Line, !IO) :-
    handle_set_line(Handle, Line, !IO).

read_char(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read_char(Stream, Result, !IO).

read_char(text_input_stream(Handle), Result, !IO) :-
    handle_read_char(Handle, Code, !IO),
    ( if char.from_int(Code, Char) then Result = ok(Char) else Result = eof ).

putback_char(Char, !IO) :-
    input_stream(Stream, !IO),
    io.putback_char(Stream, Char, !IO).

putback_char(text_input_stream(Handle), Char, !IO) :-
    handle_putback(Handle, Char, !IO).

read_line_as_string(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read_line_as_string(Stream, Result, !IO).

read_line_as_string(text_input_stream(Handle), Result, !IO) :-
    handle_read_line(Handle, Line, !IO),
    ( if Line = "" then Result = eof else Result = ok(Line) ).

read_line(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read_line(Stream, Result, !IO).

read_line(text_input_stream(Handle), Result, !IO) :-
    handle_read_line(Handle, Line, !IO),
    ( if Line = "" then Result = eof else Result = ok(to_char_list(Line)) ).

ignore_whitespace(Result, !IO) :-
    input_stream(Stream, !IO),
    io.ignore_whitespace(Stream, Result, !IO).

ignore_whitespace(Stream, Result, !IO) :-
    read_char(Stream, Read, !IO),
    ( if Read = ok(Char) then
        ( if char.is_whitespace(Char) then
            ignore_whitespace(Stream, Result, !IO)
        else
            putback_char(Stream, Char, !IO),
            Result = ok
        )
    else
        Result = eof
    ).

read_word(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read_word(Stream, Result, !IO).

read_word(Stream, Result, !IO) :-
    ignore_whitespace(Stream, _, !IO),
    word_chars(Stream, Chars, !IO),
    ( if Chars = [] then Result = eof else Result = ok(Chars) ).

:- pred word_chars(text_input_stream::in, list(char)::out, io::di, io::uo)
    is det.
word_chars(Stream, Chars, !IO) :-
    read_char(Stream, Read, !IO),
    ( if Read = ok(Char) then
        ( if char.is_whitespace(Char) then
            putback_char(Stream, Char, !IO),
            Chars = []
        else
            word_chars(Stream, Later, !IO),
            Chars = [Char | Later]
        )
    else
        Chars = []
    ).

read_file_as_string(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read_file_as_string(Stream, Result, !IO).

read_file_as_string(Stream, ok(Text), !IO) :-
    read_rest(Stream, Text, !IO).

read_file(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read_file(Stream, Result, !IO).

read_file(Stream, ok(to_char_list(Text)), !IO) :-
    read_rest(Stream, Text, !IO).

:- pred read_rest(text_input_stream::in, string::out, io::di, io::uo) is det.
read_rest(text_input_stream(Handle), from_lines(Lines), !IO) :-
    lines_newest_first(Handle, [], Lines, !IO).

:- func from_lines(list(string)) = string.
from_lines(NewestFirst) = string.append_list(list.reverse(NewestFirst)).

:- pred lines_newest_first(int::in, list(string)::in, list(string)::out,
    io::di, io::uo) is det.
lines_newest_first(Handle, Earlier, Lines, !IO) :-
    handle_read_line(Handle, Line, !IO),
    ( if Line = "" then
        Lines = Earlier
    else
        lines_newest_first(Handle, [Line | Earlier], Lines, !IO)
    ).

input_stream_foldl(P, Initial, Result, !IO) :-
    input_stream(Stream, !IO),
    input_stream_foldl(Stream, P, Initial, Result, !IO).

input_stream_foldl(Stream, P, Initial, ok(Final), !IO) :-
    read_rest(Stream, Text, !IO),
    string.foldl(P, Text, Initial, Final).

input_stream_foldl2_io(P, Initial, Result, !IO) :-
    input_stream(Stream, !IO),
    input_stream_foldl2_io(Stream, P, Initial, Result, !IO).

input_stream_foldl2_io(Stream, P, !.A, Result, !IO) :-
    read_char(Stream, Read, !IO),
    ( if Read = ok(Char) then
        P(Char, !A, !IO),
        input_stream_foldl2_io(Stream, P, !.A, Result, !IO)
    else
        Result = ok(!.A)
    ).

input_stream_foldl_io(P, Result, !IO) :-
    input_stream(Stream, !IO),
    input_stream_foldl_io(Stream, P, Result, !IO).

input_stream_foldl_io(Stream, P, Result, !IO) :-
    read_char(Stream, Read, !IO),
    ( if Read = ok(Char) then
        P(Char, !IO),
        input_stream_foldl_io(Stream, P, Result, !IO)
    else
        Result = ok
    ).

write_string(String, !IO) :-
    output_stream(Stream, !IO),
    io.write_string(Stream, String, !IO).

write_string(text_output_stream(Handle), String, !IO) :-
    handle_write(Handle, String, !IO).

write_strings(Strings, !IO) :-
    output_stream(Stream, !IO),
    io.write_strings(Stream, Strings, !IO).

write_strings(Stream, Strings, !IO) :-
    write_string(Stream, string.append_list(Strings), !IO).

write_prefixed_lines(Prefix, Lines, !IO) :-
    output_stream(Stream, !IO),
    io.write_prefixed_lines(Stream, Prefix, Lines, !IO).

write_prefixed_lines(_, _, [], !IO).
write_prefixed_lines(Stream, Prefix, [Line | Lines], !IO) :-
    write_string(Stream, Prefix ++ Line ++ "\n", !IO),
    write_prefixed_lines(Stream, Prefix, Lines, !IO).

nl(!IO) :-
    output_stream(Stream, !IO),
    io.nl(Stream, !IO).

nl(Stream, !IO) :-
    write_string(Stream, "\n", !IO).

write_char(Char, !IO) :-
    output_stream(Stream, !IO),
    io.write_char(Stream, Char, !IO).

write_char(Stream, Char, !IO) :-
    write_string(Stream, string.from_char(Char), !IO).

write_int(Int, !IO) :-
    output_stream(Stream, !IO),
    io.write_int(Stream, Int, !IO).

write_int(Stream, Int, !IO) :-
    write_string(Stream, int_to_string(Int), !IO).

write_float(Float, !IO) :-
    output_stream(Stream, !IO),
    io.write_float(Stream, Float, !IO).

write_float(Stream, Float, !IO) :-
    write_string(Stream, float_to_string(Float), !IO).

format(Template, Values, !IO) :-
    output_stream(Stream, !IO),
    io.format(Stream, Template, Values, !IO).

format(Stream, Template, Values, !IO) :-
    write_string(Stream, string.format(Template, Values), !IO).

write_many(Values, !IO) :-
    output_stream(Stream, !IO),
    write_many(Stream, Values, !IO).

write_many(_, [], !IO).
write_many(Stream, [Value | Values], !IO) :-
    ( if Value = f(Float) then
        write_float(Stream, Float, !IO)
    else
        io.format(Stream, template_for(Value), [Value], !IO)
    ),
    write_many(Stream, Values, !IO).

:- func template_for(poly_type) = string.
template_for(Value) =
    ( if Value = s(_) then
        "%s"
    else if Value = c(_) then
        "%c"
    else if
        ( Value = u(_) ; Value = u8(_) ; Value = u16(_) ; Value = u32(_)
        ; Value = u64(_)
        )
    then
        "%u"
    else
        "%d"
    ).

flush_output(!IO) :-
    output_stream(Stream, !IO),
    io.flush_output(Stream, !IO).

flush_output(text_output_stream(Handle), !IO) :-
    handle_flush(Handle, !IO).

write_uint(X, !IO) :- print(X, !IO).
write_uint(Stream, X, !IO) :- print(Stream, X, !IO).
write_int8(X, !IO) :- print(X, !IO).
write_int8(Stream, X, !IO) :- print(Stream, X, !IO).
write_int16(X, !IO) :- print(X, !IO).
write_int16(Stream, X, !IO) :- print(Stream, X, !IO).
write_int32(X, !IO) :- print(X, !IO).
write_int32(Stream, X, !IO) :- print(Stream, X, !IO).
write_int64(X, !IO) :- print(X, !IO).
write_int64(Stream, X, !IO) :- print(Stream, X, !IO).
write_uint8(X, !IO) :- print(X, !IO).
write_uint8(Stream, X, !IO) :- print(Stream, X, !IO).
write_uint16(X, !IO) :- print(X, !IO).
write_uint16(Stream, X, !IO) :- print(Stream, X, !IO).
write_uint32(X, !IO) :- print(X, !IO).
write_uint32(Stream, X, !IO) :- print(Stream, X, !IO).
write_uint64(X, !IO) :- print(X, !IO).
write_uint64(Stream, X, !IO) :- print(Stream, X, !IO).

write(Value, !IO) :-
    output_stream(Stream, !IO),
    io.write(Stream, Value, !IO).

write(Stream, Value, !IO) :-
    write_string(Stream, string.string(Value), !IO).

write_line(Value, !IO) :-
    output_stream(Stream, !IO),
    io.write_line(Stream, Value, !IO).

write_line(Stream, Value, !IO) :-
    write_string(Stream, string.string(Value) ++ "\n", !IO).

print(Value, !IO) :-
    output_stream(Stream, !IO),
    io.print(Stream, Value, !IO).

print(Stream, Value, !IO) :-
    write_string(Stream, printed(Value), !IO).

print_line(Value, !IO) :-
    output_stream(Stream, !IO),
    io.print_line(Stream, Value, !IO).

print_line(Stream, Value, !IO) :-
    write_string(Stream, printed(Value) ++ "\n", !IO).

    % Like string.string, except at the top of the term: a string or a character
    % stands for itself, an integer has no suffix, and a univ is printed as the
    % value that it holds.
:- func printed(T) = string.
:- pragma foreign_proc("ctgc",
    printed(Value::in) = (String::out),
    [promise_pure, no_sharing], "").

write_cc(Value, !IO) :- write(Value, !IO).
write_line_cc(Value, !IO) :- write_line(Value, !IO).
print_cc(Value, !IO) :- print(Value, !IO).
print_line_cc(Value, !IO) :- print_line(Value, !IO).

write_list([], _, _, !IO).
write_list([X | Xs], Separator, Write, !IO) :-
    Write(X, !IO),
    ( if Xs = [] then true else write_string(Separator, !IO) ),
    write_list(Xs, Separator, Write, !IO).

write_list(Stream, Xs, Separator, Write, !IO) :-
    set_output_stream(Stream, Old, !IO),
    write_list(Xs, Separator, Write, !IO),
    set_output_stream(Old, _, !IO).

    % Like their namesakes for characters. The end is -1.
:- pred handle_read_byte(int::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_read_byte(Handle::in, Byte::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

:- pred handle_putback_byte(int::in, int::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_putback_byte(Handle::in, Byte::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Writes the lowest eight bits.
:- pred handle_write_byte(int::in, int::in, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    handle_write_byte(Handle::in, Byte::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

stdin_binary_stream(bytes_in(0), !IO).
stdout_binary_stream(bytes_out(1), !IO).

binary_input_stream(bytes_in(Handle), !IO) :-
    get_current(2, Handle, !IO).

binary_output_stream(bytes_out(Handle), !IO) :-
    get_current(3, Handle, !IO).

set_binary_input_stream(bytes_in(Handle), Old, !IO) :-
    binary_input_stream(Old, !IO),
    set_current(2, Handle, !IO).

set_binary_output_stream(bytes_out(Handle), Old, !IO) :-
    binary_output_stream(Old, !IO),
    set_current(3, Handle, !IO).

open_binary_input(Path, Result, !IO) :-
    open_input(Path, Opened, !IO),
    ( Opened = ok(text_input_stream(Handle)), Result = ok(bytes_in(Handle))
    ; Opened = error(Error), Result = error(Error)
    ).

open_binary_output(Path, as_binary(Opened), !IO) :-
    open_output(Path, Opened, !IO).

open_binary_append(Path, as_binary(Opened), !IO) :-
    open_append(Path, Opened, !IO).

:- func as_binary(io.res(text_output_stream)) = io.res(binary_output_stream).
as_binary(ok(text_output_stream(Handle))) = ok(bytes_out(Handle)).
as_binary(error(Error)) = error(Error).

close_binary_input(bytes_in(Handle), !IO) :-
    handle_close(Handle, !IO).

close_binary_output(bytes_out(Handle), !IO) :-
    handle_close(Handle, !IO).

binary_input_stream_name(bytes_in(Handle), Name, !IO) :-
    handle_name(Handle, Name, !IO).

binary_output_stream_name(bytes_out(Handle), Name, !IO) :-
    handle_name(Handle, Name, !IO).

read_byte(Result, !IO) :-
    binary_input_stream(Stream, !IO),
    io.read_byte(Stream, Result, !IO).

read_byte(bytes_in(Handle), Result, !IO) :-
    handle_read_byte(Handle, Byte, !IO),
    ( if Byte < 0 then Result = eof else Result = ok(Byte) ).

putback_byte(Byte, !IO) :-
    binary_input_stream(Stream, !IO),
    io.putback_byte(Stream, Byte, !IO).

putback_byte(bytes_in(Handle), Byte, !IO) :-
    handle_putback_byte(Handle, Byte, !IO).

write_byte(Byte, !IO) :-
    binary_output_stream(Stream, !IO),
    io.write_byte(Stream, Byte, !IO).

write_byte(bytes_out(Handle), Byte, !IO) :-
    handle_write_byte(Handle, Byte, !IO).

flush_binary_output(!IO) :-
    binary_output_stream(Stream, !IO),
    io.flush_binary_output(Stream, !IO).

flush_binary_output(bytes_out(Handle), !IO) :-
    handle_flush(Handle, !IO).

    % The time since the program started.
:- impure pred microseconds_run(int::out) is det.
:- pragma foreign_proc("ctgc", microseconds_run(Time::out), [no_sharing], "").

:- mutable(stored_globals, maybe(univ), no, ground,
    [untrailed, attach_to_io_state]).

get_globals(Globals, !IO) :-
    get_stored_globals(Stored, !IO),
    ( Stored = yes(Globals)
    ; Stored = no, Globals = univ(unit)
    ).

update_globals(Update, !IO) :-
    get_globals(Old, !IO),
    Update(Old, New),
    set_globals(New, !IO).

set_globals(Globals, !IO) :-
    set_stored_globals(yes(Globals), !IO).

    % The program's arguments, without its name.
:- pragma foreign_proc("ctgc",
    command_line_arguments(Args::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

progname(_, Name, !IO) :-
    program_name(Name, !IO).

progname_base(_, det_last(split_at_char('/', Name)), !IO) :-
    program_name(Name, !IO).

    % The name that the program was started under.
:- pred program_name(string::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    program_name(Name::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Reads and assigns the status that the program will end with, at first 0.
:- pragma foreign_proc("ctgc",
    get_exit_status(Status::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    set_exit_status(Status::in, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

get_environment_var(Name, Maybe, !IO) :-
    look_up_variable(Name, Maybe, !IO).

:- pred look_up_variable(string::in, maybe(string)::out, io::di, io::uo)
    is det.
look_up_variable(Name, Maybe, !IO) :-
    getenv(Name, Found, Value, !IO),
    ( if Found = 1 then Maybe = yes(Value) else Maybe = no ).

    % Found is 1 if the environment variable is set, and 0 with "" if it is not.
:- pred getenv(string::in, int::out, string::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    getenv(Name::in, Found::out, Value::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Sets an environment variable for this program. Fails on a bad name.
:- impure pred setenv(string::in, string::in) is semidet.
:- pragma foreign_proc("ctgc", setenv(Name::in, Value::in), [no_sharing], "").

remove_file(Path, Result, !IO) :-
    unlink(Path, Error, !IO),
    ( if Error = "" then
        Result = ok
    else
        Result = error(io_error("remove failed: " ++ Error))
    ).

    % Removes the file. Error is "", or the system's reason.
:- pred unlink(string::in, string::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    unlink(Path::in, Error::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

read(Result, !IO) :-
    input_stream(Stream, !IO),
    io.read(Stream, Result, !IO).

read(Stream, Result, !IO) :-
    io.get_line_number(Stream, Line, !IO),
    read_term_from(Stream, Line, [], Result, !IO).

    % Reads lines until they hold a whole term, and puts back what follows it.
:- pred read_term_from(text_input_stream::in, int::in, list(char)::in,
    io.read_result(T)::out, io::di, io::uo) is det.
read_term_from(Stream, Line, Earlier, Result, !IO) :-
    io.read_line(Stream, Read, !IO),
    ( if Read = ok(New) then
        Chars = Earlier ++ New,
        ( if
            list.member('.', New),
            io.term_reader.first_term(Line, Chars, Found, Rest)
        then
            list.foldr(io.putback_char(Stream), Rest, !IO),
            Result = Found
        else
            read_term_from(Stream, Line, Chars, Result, !IO)
        )
    else
        Result = io.term_reader.unfinished(Line, Earlier)
    ).

init_posn = posn(1, 0, 0).

read_from_string(_, String, Length, Result, posn(Line, LineStart, Start),
        End) :-
    Chars = to_char_list(between(String, Start, Length)),
    ( if io.term_reader.first_term(Line, Chars, Found, Rest) then
        Result = Found,
        Offset = Length - string.length(from_char_list(Rest))
    else
        Result = io.term_reader.unfinished(Line, Chars),
        Offset = Length
    ),
    Lines = split_at_char('\n', between(String, Start, Offset)),
    ( if Lines = [_] then
        End = posn(Line, LineStart, Offset)
    else
        End = posn(Line + list.length(Lines) - 1,
            Offset - string.length(det_last(Lines)), Offset)
    ).

call_system(Command, Result, !IO) :-
    io.call_system_return_signal(Command, Ended, !IO),
    (
        Ended = ok(exited(Status)),
        Result = ok(Status)
    ;
        Ended = ok(signalled(Signal)),
        Result = error(io_error("system command killed by signal number " ++
            int_to_string(Signal)))
    ;
        Ended = error(Error),
        Result = error(Error)
    ).

call_system_return_signal(Command, Result, !IO) :-
    run_in_shell(Command, Code, !IO),
    ( if Code < 0 then
        Result = error(system_error("cannot run a command", Code))
    else if Code < 256 then
        Result = ok(exited(Code))
    else
        Result = ok(signalled(Code - 256))
    ).

:- pragma promise_pure(pred(set_environment_var/5)).
set_environment_var(Name, Value, Result, !IO) :-
    ( if impure setenv(Name, Value) then
        Result = ok
    else
        Result = error(io_error("cannot set environment variable " ++ Name))
    ).

set_environment_var(Name, Value, !IO) :-
    io.set_environment_var(Name, Value, Result, !IO),
    ( Result = ok
    ; Result = error(Error), error(error_message(Error))
    ).

rename_file(From, To, Result, !IO) :-
    rename(From, To, Code, !IO),
    ( if Code < 0 then
        Result = error(system_error("rename failed", Code))
    else
        Result = ok
    ).

file_type(FollowsLinks, Path, Result, !IO) :-
    file_kind(Path, ( if FollowsLinks = yes then 1 else 0 ), Code, !IO),
    ( if Code < 0 then
        Result = error(system_error("can't find file type", Code))
    else if index0([regular_file, directory, symbolic_link], Code, Type) then
        Result = ok(Type)
    else
        Result = ok(unknown)
    ).

make_temp_file(Result, !IO) :-
    io.get_temp_directory(Folder, !IO),
    first_free_name(Folder ++ "/mtmp", 0, Result, !IO).

get_temp_directory(Folder, !IO) :-
    list.map_foldl(look_up_variable, ["TMPDIR", "TMP", "TEMP"], Values, !IO),
    IsSet = (pred(yes(Value)::in, Value::out) is semidet :- Value \= ""),
    Folder = ( if find_first_map(IsSet, Values, Set) then Set else "/tmp" ).

:- pred first_free_name(string::in, int::in, io.res(string)::out, io::di,
    io::uo) is det.
first_free_name(Stem, Number, Result, !IO) :-
    Path = Stem ++ int_to_string(Number),
    handle_open(Path, "x", Handle, Error, !IO),
    ( if Handle >= 0 then
        handle_close(Handle, !IO),
        Result = ok(Path)
    else if Number < 1000 then
        first_free_name(Stem, Number + 1, Result, !IO)
    else
        Result = error(io_error(Error))
    ).

:- func system_error(string, int) = io.error.
system_error(What, Code) = io_error(What ++ ": " ++ error_text(-Code)).

% A negative result of these primitives is the system's number for an error,
% negated.

    % Runs the command with `sh', after flushing all streams. Gives the exit
    % status, or 256 plus the number of the signal that ended the command.
:- pred run_in_shell(string::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    run_in_shell(Command::in, Code::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

:- pred rename(string::in, string::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    rename(From::in, To::in, Code::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % Follows a link if given 1. Gives 0 for a file, 1 for a folder, 2 for a
    % link, and otherwise 3.
:- pred file_kind(string::in, int::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    file_kind(Path::in, Follows::in, Code::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % The system's words for the error with this number.
:- func error_text(int) = string.
:- pragma foreign_proc("ctgc",
    error_text(Number::in) = (Text::out),
    [promise_pure, no_sharing], "").
