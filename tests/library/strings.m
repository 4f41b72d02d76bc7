% Strings, and the conversions of string.format.

:- module strings.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module char, list, show, string, string.builder.

main(!IO) :-
    io.write_line(string.format("%5d|%-5d|%05d|%+d|%.3d", [i(42), i(42), i(-42), i(7), i(5)]), !IO),
    io.write_line(string.format("%x|%#X|%o|%#x", [i(255), i(255), i(8), i(1)]), !IO),
    io.write_line(string.format("%f|%.2f|%8.3f|%-8.1f|%08.2f", [f(1.5), f(2.675), f(-3.14159), f(2.0), f(-1.5)]), !IO),
    io.write_line(string.format("%e|%.2E|%g|%g|%g", [f(1234.5), f(0.00012), f(0.0001), f(0.00001), f(123456789.0)]), !IO),
    io.write_line(string.format("%5s|%-5s|%.2s|%%", [s("ab"), s("ab"), s("abc")]), !IO),
    io.write_line(string.format("%*d|%.*f", [i(4), i(7), i(1), f(0.25)]), !IO),
    io.write_line(string.format("%u|%x|%c|%3s", [u(3u), i8(-1i8), c('é'), s("é")]), !IO),
    show_thrown((pred((string.format("%d", [s("x")]))::out) is det), !IO),
    io.write_line({string.length("añb"), count_code_points("añb"), to_char_list("añb")}, !IO),
    io.write_line({left("hello", 2), right("hello", 9), between("hello", -1, 3), right_by_code_point("añb", 2)}, !IO),
    io.write_line({words("  a  bc d"), split_at_char(',', "a,,b,"), split_into_lines("a\n\nb\n")}, !IO),
    io.write_line({strip(" \ta b\n"), chomp("a\n\n"), pad_left("7", '0', 3), capitalize_first("abc")}, !IO),
    io.write_line({string.replace_all("aXXbXX", "XX", "-"), string.replace_all("ab", "", ".")}, !IO),
    show_if((pred(X::out) is semidet :- string.append(X, "lo", "hello")), !IO),
    show_if((pred(({X, Y})::out) is semidet :- first_char("ñu", X, Y)), !IO),
    show_all((pred(X::out) is nondet :- nondet_append(X, _, "añ")), !IO),
    show_if((pred(X::out) is semidet :- find_last_char("abcabc", 'b', X)), !IO),
    show_if((pred(X::out) is semidet :-
        sub_string_search("hello", "lo", X)), !IO),
    show_if((pred(X::out) is semidet :-
        string.to_int("-9223372036854775808", X)), !IO),
    show_if((pred(X::out) is semidet :-
        string.to_int("9223372036854775808", X)), !IO),
    show_if((pred(X::out) is semidet :-
        string.to_uint("18446744073709551615", X)), !IO),
    show_if((pred(X::out) is semidet :-
        string.to_uint("18446744073709551616", X)), !IO),
    io.write_line(format_table([left(["a", "bb"]), right(["10", "2"])], " | "), !IO),
    show_if((pred(X::out) is semidet :- string.to_int("-", X)), !IO),
    io.write_line({int_to_string_thousands(-1234567), int_to_base_string(255, 16), det_to_float("2.5")}, !IO),
    show_if((pred((to_string(T))::out) is semidet :-
        append_string("a", builder.init, S), append_char('b', S, T)), !IO).
