% Parses text, and lays it out again.

:- module layout.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is cc_multi.

:- implementation.

:- import_module list, maybe, pair, parsing_utils, pprint, string.

:- type tree ---> number(int) ; name(string) ; node(list(tree)).

main(!IO) :-
    parse(" (1, (ab, -20), \"x\\\"\", ())", tree, Good),
    io.write_line(Good, !IO),
    parse("(1,\n (2; 3))", tree, Bad),
    io.write_line(Bad, !IO),
    parse("(1, ?)", tree, Refused),
    io.write_line(Refused, !IO),
    Doc = to_doc(node([number(1), node([name("ab"), number(2)])])),
    io.print_line(to_string(80, Doc), !IO),
    io.print_line(to_string(30, Doc), !IO),
    io.print_line(to_string(12, label("> ", word_wrapped("one two three four"))), !IO),
    Wrapped = word_wrap_separator("a b  unbreakable c", 5, "-"),
    io.write_prefixed_lines("# ", split_into_lines(Wrapped), !IO),
    io.print_line(format_table_max([right(["a", "long"]) - yes(2), left(["b", "c"]) - no], "|"), !IO).

:- pred tree(src::in, tree::out, ps::in, ps::out) is semidet.
tree(Src, Tree, !PS) :-
    ( if int_literal(Src, N, !PS) then
        Tree = number(N)
    else if identifier("ab", "ab", Src, Name, !PS) then
        Tree = name(Name)
    else if string_literal('"', Src, Name, !PS) then
        Tree = name(Name)
    else if punct("?", Src, _, !PS) then
        fail_with_message("no questions", Src, Tree, !PS)
    else
        brackets("(", ")", comma_separated_list(tree), Src, Trees, !PS),
        Tree = node(Trees)
    ).
