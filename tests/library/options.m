% Command-line options, and the program's environment.

:- module options.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module bool, char, getopt, io.environment, list, map, maybe, string.

:- type option ---> every ; verbose ; count ; path ; loud.

main(!IO) :-
    list.foldl(show, [
        "-av x -n3 --path=a=b --path c -- -v",
        "--loud -a- --count 4 - y",
        "-v --no-verbose --path a --no-path",
        "-n x",
        "--count",
        "--no-count",
        "--all=1",
        "-az"
    ], !IO),
    io.environment.set_environment_var("OPTIONS_TEST", "set", !IO),
    io.environment.get_environment_var("OPTIONS_TEST", Value, !IO),
    io.write_line(Value, !IO),
    io.progname("unknown", Name, !IO),
    io.write_line(pred_to_bool(unify(Name, "unknown")), !IO).

:- pred show(string::in, io::di, io::uo) is det.
show(Line, !IO) :-
    Ops = option_ops_multi(short, long, default, expand),
    process_options(Ops, words(Line), Others, Result),
    ( Result = ok(Table), io.write_line({map.values(Table), Others}, !IO)
    ; Result = error(Error), io.print_line(option_error_to_string(Error), !IO)
    ).

:- pred short(char::in, option::out) is semidet.
short('a', every).
short('v', verbose).
short('n', count).

:- pred long(string::in, option::out) is semidet.
long("all", every).
long("verbose", verbose).
long("count", count).
long("path", path).
long("loud", loud).

:- pred default(option::out, option_data::out) is multi.
default(every, bool(no)).
default(verbose, bool(no)).
default(count, int(1)).
default(path, accumulating([])).
default(loud, special).

:- pred expand(option::in, special_data::in, option_table(option)::in,
    maybe_option_table(option)::out) is semidet.
expand(loud, none, Table, ok(set(set(Table, every, bool(yes)), verbose, bool(yes)))).
