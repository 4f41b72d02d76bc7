% Paths and folders. The separator is `/'.

:- module dir.
:- interface.

:- import_module bool.
:- import_module io.
:- import_module list.

:- func directory_separator = character.
:- pred directory_separator(character::out) is det.
:- pred is_directory_separator(character).
:- mode is_directory_separator(in) is semidet.
:- mode is_directory_separator(out) is multi.
:- func this_directory = string.
:- pred this_directory(string::out) is det.
:- func parent_directory = string.
:- pred parent_directory(string::out) is det.

    % The folder and the last part of a path. Fails for the root, and for a
    % path of one part.
:- pred split_name(string::in, string::out, string::out) is semidet.

    % The last part of a path. The root has none.
:- func basename(string::in) = (string::out) is semidet.
:- pred basename(string::in, string::out) is semidet.
:- func det_basename(string) = string.

    % All but the last part; "." for a path of one part.
:- func dirname(string) = string.
:- pred dirname(string::in, string::out) is det.

:- pred path_name_is_root_directory(string::in) is semidet.
:- pred path_name_is_absolute(string::in) is semidet.

    % These throw if a later part is absolute.
:- func string / string = string.
:- func make_path_name(string, string) = string.
:- func relative_path_name_from_components(list(string)) = string.

:- pred current_directory(io.res(string)::out, io::di, io::uo) is det.

    % Makes the missing parents too, and accepts a folder that exists.
:- pred make_directory(string::in, io.res::out, io::di, io::uo) is det.
:- pred make_single_directory(string::in, io.res::out, io::di, io::uo) is det.

    % Is given a folder, the name of an entry and its type, and answers `no' to
    % end the fold.
:- type foldl_pred(T) == pred(string, string, io.file_type, bool, T, T, io, io).
:- inst foldl_pred == (pred(in, in, in, out, in, out, di, uo) is det).

    % Folds over a folder's entries, in the order of their names.
:- pred foldl2(foldl_pred(T)::in(foldl_pred), string::in, T::in,
    io.maybe_partial_res(T)::out, io::di, io::uo) is det.

    % Goes into each sub-folder too, and through links if given `yes'.
:- pred recursive_foldl2(foldl_pred(T)::in(foldl_pred), string::in, bool::in,
    T::in, io.maybe_partial_res(T)::out, io::di, io::uo) is det.

:- implementation.

:- import_module int.
:- import_module require.
:- import_module string.

directory_separator = ('/').
directory_separator('/').
is_directory_separator('/').
this_directory = ".".
this_directory(".").
parent_directory = "..".
parent_directory("..").

:- func parts(string) = list(string).
parts(Path) = words_separator(unify('/'), Path).

:- func root_of(string) = string.
root_of(Path) = ( if path_name_is_absolute(Path) then "/" else "" ).

split_name(Path, Folder, Name) :-
    list.split_last(parts(Path), Front, Name),
    Folder = root_of(Path) ++ join_list("/", Front),
    Folder \= "".

basename(Path) = Name :-
    dir.basename(Path, Name).

basename(Path, Name) :-
    ( if Path = "" then Name = "" else list.last(parts(Path), Name) ).

det_basename(Path) =
    ( if dir.basename(Path, Name) then
        Name
    else
        unexpected($pred, "given directory is root directory")
    ).

dirname(Path) =
    ( if split_name(Path, Folder, _) then
        Folder
    else if path_name_is_absolute(Path) then
        "/"
    else
        "."
    ).

dirname(Path, dirname(Path)).

path_name_is_root_directory(Path) :-
    path_name_is_absolute(Path),
    parts(Path) = [].

path_name_is_absolute(Path) :-
    string.prefix(Path, "/").

Folder / Name = make_path_name(Folder, Name).

make_path_name(Folder, Name) =
    ( if path_name_is_absolute(Name) then
        unexpected($pred, "second argument is absolute")
    else
        root_of(Folder) ++ join_list("/", parts(Folder) ++ parts(Name))
    ).

relative_path_name_from_components(Parts) =
    list.foldl((func(Name, Folder) = Folder / Name), Parts, "").

current_directory(Result, !IO) :-
    current_folder(Code, Path, !IO),
    ( if Code < 0 then
        Result = error(failure("cannot get the current directory", Code))
    else
        Result = ok(Path)
    ).

make_directory(Path, Result, !IO) :-
    ( if split_name(Path, Parent, _) then
        % If the parent cannot be made, the next step says why.
        make_directory(Parent, _, !IO)
    else
        true
    ),
    make_single_directory(Path, Made, !IO),
    io.file_type(yes, Path, Type, !IO),
    Result = ( if Type = ok(directory) then ok else Made ).

make_single_directory(Path, Result, !IO) :-
    make_folder(Path, Code, !IO),
    ( if Code < 0 then
        Result = error(failure("cannot make directory " ++ Path, Code))
    else
        Result = ok
    ).

:- type descent
    --->    stays
    ;       descends(follows_links :: bool).

:- type outcome
    --->    goes_on
    ;       stopped
    ;       failed(io.error).

foldl2(P, Folder, !.A, result(Outcome, !:A), !IO) :-
    fold_folder(P, stays, Folder, Outcome, !A, !IO).

recursive_foldl2(P, Folder, FollowsLinks, !.A, result(Outcome, !:A), !IO) :-
    fold_folder(P, descends(FollowsLinks), Folder, Outcome, !A, !IO).

:- func result(outcome, T) = io.maybe_partial_res(T).
result(goes_on, A) = ok(A).
result(stopped, A) = ok(A).
result(failed(Error), A) = error(A, Error).

:- pred fold_folder(foldl_pred(T)::in(foldl_pred), descent::in, string::in,
    outcome::out, T::in, T::out, io::di, io::uo) is det.
fold_folder(P, Descent, Folder, Outcome, !A, !IO) :-
    list_folder(Folder, Code, Names, !IO),
    ( if Code < 0 then
        Outcome = failed(failure("cannot read directory " ++ Folder, Code))
    else
        fold_entries(P, Descent, Folder, list.sort(Names), Outcome, !A, !IO)
    ).

    % A cycle of links ends when the system no longer follows the path.
:- pred fold_entries(foldl_pred(T)::in(foldl_pred), descent::in, string::in,
    list(string)::in, outcome::out, T::in, T::out, io::di, io::uo) is det.
fold_entries(_, _, _, [], goes_on, !A, !IO).
fold_entries(P, Descent, Folder, [Name | Names], Outcome, !A, !IO) :-
    io.file_type(no, Folder / Name, Found, !IO),
    (
        Found = ok(Type),
        P(Folder, Name, Type, GoesOn, !A, !IO),
        ( if GoesOn = no then
            Own = stopped
        else if Descent = descends(FollowsLinks) then
            io.file_type(FollowsLinks, Folder / Name, Target, !IO),
            ( if Target = ok(directory) then
                fold_folder(P, Descent, Folder / Name, Own, !A, !IO)
            else
                Own = goes_on
            )
        else
            Own = goes_on
        )
    ;
        Found = error(Error),
        Own = failed(Error)
    ),
    ( if Own = goes_on then
        fold_entries(P, Descent, Folder, Names, Outcome, !A, !IO)
    else
        Outcome = Own
    ).

:- func failure(string, int) = io.error.
failure(What, Code) = make_io_error(What ++ ": " ++ error_text(-Code)).

% The Code of each primitive is 0, or the system's number for an error, negated.

:- pred current_folder(int::out, string::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    current_folder(Code::out, Path::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

:- pred make_folder(string::in, int::out, io::di, io::uo) is det.
:- pragma foreign_proc("ctgc",
    make_folder(Path::in, Code::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % The names in a folder, but for "." and "..", in any order.
:- pred list_folder(string::in, int::out, list(string)::out, io::di, io::uo)
    is det.
:- pragma foreign_proc("ctgc",
    list_folder(Path::in, Code::out, Names::out, IO0::di, IO::uo),
    [promise_pure, no_sharing], "").

    % The system's words for the error with this number.
:- func error_text(int) = string.
:- pragma foreign_proc("ctgc",
    error_text(Number::in) = (Text::out),
    [promise_pure, no_sharing], "").
