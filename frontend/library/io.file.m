% Making and removing files.

:- module io.file.
:- interface.

:- pred remove_file(string::in, io.res::out, io::di, io::uo) is det.

    % Makes a new, empty file in the temporary folder, and gives its name.
:- pred make_temp_file(io.res(string)::out, io::di, io::uo) is det.

    % The value of TMPDIR, TMP or TEMP, or else "/tmp".
:- pred get_temp_directory(string::out, io::di, io::uo) is det.

:- implementation.

:- import_module int.
:- import_module list.
:- import_module maybe.
:- import_module string.

remove_file(Path, Result, !IO) :-
    delete_file(Path, Result, !IO).

make_temp_file(Result, !IO) :-
    get_temp_directory(Folder, !IO),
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
