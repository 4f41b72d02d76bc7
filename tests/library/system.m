% Folders, commands, the calendar, the classes of streams, and reading terms.
:- module system.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module bool, char, dir, int, io.call_system, io.file, list, maybe, pair, require.
:- import_module stream, stream.string_writer, string, string.builder, time.

:- type shape ---> dot ; box(int, float) ; named(string, char, maybe(shape)).

main(!IO) :-
    print_line(list.map(dirname, ["a/b/c", "a", "/a", "/", "a//b/"]), !IO),
    print_line({det_basename("a/b.m"), "a/" / "b", relative_path_name_from_components(["x", "y"])}, !IO),
    io.file.make_temp_file(Made, !IO),
    Root = ( if Made = ok(Name) then Name ++ ".d" else func_error("no file") ),
    make_directory(Root / "deep/er", Result, !IO),
    make_single_directory(Root, Again, !IO),
    print_line({Result, ( if Again = error(_) then "exists" else "made" )}, !IO),
    Terms = Root / "terms",
    call_system.call_system("printf '%s\\n' '[box(-1, 2.5e3), dot]. % one\n 7 - yes(\n\"a.\\n\"). dot(1). (' >" ++ Terms, _, !IO),
    recursive_foldl2((pred(_::in, Entry::in, Type::in, yes::out, L::in, [Entry - Type | L]::out, IO::di, IO::uo) is det),
        Root, no, [], Entries, !IO),
    print_line(Entries, !IO),
    open_input(Terms, Opened, !IO),
    ( if Opened = ok(Stream) then read_terms(Stream, !IO) else true ),
    call_system.call_system("rm -r " ++ Root ++ " " ++ det_remove_suffix(Root, ".d") ++ "; echo gone; exit 3", Status, !IO),
    call_system.call_system_return_signal("kill -9 $$", Killed, !IO),
    print_line({Status, Killed}, !IO),

    Value = [named("it's \"x\"", '\n', yes(box(1, -0.5))) - {1, "two"}],
    Text = string(Value) ++ ". rest",
    read_from_string("", Text, length(Text), Back, init_posn, posn(_, _, Offset)),
    print_line({( if Back = ok(Value) then "same" else "other" ), between(Text, Offset, 999)}, !IO),

    mktime(tm(100, 1, 29, 23, 59, 61, 0, 0, no), Leap, !IO),
    mktime(tm(69, 11, 31, 0, 0, 0, 0, 0, no), Eve, !IO),
    write_strings([asctime(gmtime(Leap)), asctime(gmtime(Eve))], !IO),
    print_line({gmtime(Leap) ^ tm_yday, difftime(Leap, Eve)}, !IO),

    greet(stdout_stream, !IO),
    greet(handle, builder.init, Built),
    write_string(to_upper(builder.to_string(Built)), !IO).

:- pred read_terms(text_input_stream::in, io::di, io::uo) is det.
read_terms(Stream, !IO) :-
    read(Stream, Shapes : read_result(list(shape)), !IO),
    read(Stream, Pair : read_result(pair(int, maybe(string))), !IO),
    read(Stream, Wrong : read_result(shape), !IO),
    get(Stream, Next : result(char, io.error), !IO),
    read(Stream, Cut : read_result(int), !IO),
    read(Stream, End : read_result(int), !IO),
    list.foldl(print_line, [string(Shapes), string(Pair), string(Wrong), string({Next, Cut, End})], !IO).

:- pred greet(S::in, State::di, State::uo) is det <= (writer(S, string, State), writer(S, char, State)).
greet(Stream, !State) :-
    put(Stream, "hello ", !State),
    string_writer.print(Stream, [box(1, 2.0)], !State),
    put(Stream, '\n', !State).
