% Making, renaming and removing files.

:- module io.file.
:- interface.

:- pred remove_file(string::in, io.res::out, io::di, io::uo) is det.
:- pred rename_file(string::in, string::in, io.res::out, io::di, io::uo) is det.

    % Follows a symbolic link if given `yes'. All but files, folders and links
    % are `unknown'.
:- pred file_type(bool::in, string::in, io.res(file_type)::out, io::di, io::uo)
    is det.

    % Makes a new, empty file in the temporary folder, and gives its name.
:- pred make_temp_file(io.res(string)::out, io::di, io::uo) is det.

    % The value of TMPDIR, TMP or TEMP, or else "/tmp".
:- pred get_temp_directory(string::out, io::di, io::uo) is det.

:- implementation.

remove_file(Path, Result, !IO) :-
    io.remove_file(Path, Result, !IO).

rename_file(From, To, Result, !IO) :-
    io.rename_file(From, To, Result, !IO).

file_type(FollowsLinks, Path, Result, !IO) :-
    io.file_type(FollowsLinks, Path, Result, !IO).

make_temp_file(Result, !IO) :-
    io.make_temp_file(Result, !IO).

get_temp_directory(Folder, !IO) :-
    io.get_temp_directory(Folder, !IO).
