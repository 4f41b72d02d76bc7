% Making and removing files.

:- module io.file.
:- interface.

:- pred remove_file(string::in, io.res::out, io::di, io::uo) is det.

    % Makes a new, empty file in the current folder, and gives its name.
:- pred make_temp_file(io.res(string)::out, io::di, io::uo) is det.

:- implementation.

:- import_module int.
:- import_module string.

remove_file(Path, Result, !IO) :-
    delete_file(Path, Result, !IO).

make_temp_file(Result, !IO) :-
    first_free_name(0, Result, !IO).

:- pred first_free_name(int::in, io.res(string)::out, io::di, io::uo) is det.
first_free_name(Number, Result, !IO) :-
    Path = "mtmp" ++ int_to_string(Number),
    handle_open(Path, "x", Handle, Error, !IO),
    ( if Handle >= 0 then
        handle_close(Handle, !IO),
        Result = ok(Path)
    else if Number < 1000 then
        first_free_name(Number + 1, Result, !IO)
    else
        Result = error(io_error(Error))
    ).
