% Writes a temporary file, reads it back in several ways, and removes it.

:- module streams.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module char, io.file, list, require, string.

main(!IO) :-
    io.file.make_temp_file(Made, !IO),
    Path = ok_value(Made),
    io.tell(Path, Told, !IO),
    expect(unify(Told, ok), $pred, "cannot write"),
    io.print_line("one  two", !IO),
    write_list([1, 2], ", ", io.write, !IO),
    io.format("\n%s", [s("last")], !IO),
    io.told(!IO),

    open_input(Path, Reopened, !IO),
    In = ok_value(Reopened),
    read_word(In, Word, !IO),
    putback_char(In, '!', !IO),
    read_line_as_string(In, Line, !IO),
    get_line_number(In, Number, !IO),
    read_file_as_string(In, Rest, !IO),
    read_char(In, End, !IO),
    close_input(In, !IO),
    io.write_line({Word, Line, Number, Rest, End}, !IO),
    read_named_file_as_lines(Path, Lines, !IO),
    io.write_line(Lines, !IO),

    open_binary_output(Path, Binary, !IO),
    list.foldl(write_byte(ok_value(Binary)), [0, 255], !IO),
    close_binary_output(ok_value(Binary), !IO),
    open_binary_input(Path, Bytes, !IO),
    set_binary_input_stream(ok_value(Bytes), _, !IO),
    putback_byte(7, !IO),
    list.map_foldl((pred(_::in, B::out, !.S::di, !:S::uo) is det :- read_byte(B, !S)),
        1 .. 4, Read, !IO),
    close_binary_input(ok_value(Bytes), !IO),
    io.write_line(Read, !IO),

    io.file.remove_file(Path, Removed, !IO),
    io.write_line(Removed, !IO),
    open_input(Path, Gone, !IO),
    ( Gone = ok(_), io.print_line("still there", !IO)
    ; Gone = error(_), io.print_line("gone", !IO)
    ).

:- func ok_value(io.res(T)) = T.

ok_value(ok(Value)) = Value.
ok_value(error(Error)) = func_error(error_message(Error)).
