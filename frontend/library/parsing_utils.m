% Recursive-descent parsing of a string. A parser of a token also skips the
% whitespace after it.

:- module parsing_utils.
:- interface.

:- import_module char.
:- import_module list.
:- import_module maybe.
:- import_module unit.

:- type src.
:- type ps.
:- type parser(T) == pred(src, T, ps, ps).
:- inst parser == (pred(in, out, in, out) is semidet).
:- type parser_with_state(T, S) == pred(src, T, S, S, ps, ps).
:- inst parser_with_state == (pred(in, out, in, out, in, out) is semidet).
:- type skip_whitespace_pred == parser(unit).

:- type parse_result(T)
    --->    ok(T)
    ;       error(error_message :: maybe(string), error_line :: int, error_col
                :: int).

    % An error is reported at the furthest place that any parser looked at, or
    % where a message was last given.
:- pred parse(string::in, skip_whitespace_pred::in(parser),
    parser(T)::in(parser), parse_result(T)::out) is cc_multi.
:- pred parse(string::in, parser(T)::in(parser), parse_result(T)::out)
    is cc_multi.
:- pred new_src_and_ps(string::in, skip_whitespace_pred::in(parser), src::out,
    ps::out) is det.
:- pred new_src_and_ps(string::in, src::out, ps::out) is det.
:- pred input_string(src::in, string::out, int::out) is det.
:- pred current_offset(src::in, int::out, ps::in, ps::out) is det.
:- pred get_skip_whitespace_pred(src::in, skip_whitespace_pred::out(parser))
    is det.
:- pred input_substring(src::in, int::in, int::in, string::out) is semidet.

    % Lines and positions count from 1.
:- type line_numbers.
:- func src_to_line_numbers(src) = line_numbers.
:- pred offset_to_line_number_and_position(line_numbers::in, int::in, int::out,
    int::out) is det.

    % Characters.
:- pred next_char(src::in, char::out, ps::in, ps::out) is semidet.
:- pred next_char_no_progress(src::in, char::out, ps::in, ps::out) is semidet.
:- pred char_in_class(string::in, src::in, char::out, ps::in, ps::out)
    is semidet.

    % Tokens. A keyword must not be followed by one of the given characters.
    % `ikeyword' ignores the case of ASCII letters.
:- pred punct(string::in, src::in, unit::out, ps::in, ps::out) is semidet.
:- pred keyword(string::in, string::in, src::in, unit::out, ps::in, ps::out)
    is semidet.
:- pred ikeyword(string::in, string::in, src::in, unit::out, ps::in, ps::out)
    is semidet.
:- pred identifier(string::in, string::in, src::in, string::out, ps::in,
    ps::out) is semidet.
:- pred whitespace(src::in, unit::out, ps::in, ps::out) is semidet.
:- pred skip_to_eol(src::in, unit::out, ps::in, ps::out) is semidet.
:- pred eof(src::in, unit::out, ps::in, ps::out) is semidet.
:- pred float_literal_as_string(src::in, string::out, ps::in, ps::out)
    is semidet.
:- pred float_literal(src::in, float::out, ps::in, ps::out) is semidet.
:- pred int_literal_as_string(src::in, string::out, ps::in, ps::out)
    is semidet.
:- pred int_literal(src::in, int::out, ps::in, ps::out) is semidet.
:- pred string_literal(char::in, src::in, string::out, ps::in, ps::out)
    is semidet.

    % Combinators, each also with a state.
:- pred optional(parser(T)::in(parser), src::in, maybe(T)::out, ps::in,
    ps::out) is semidet.
:- pred optional(parser_with_state(T, S)::in(parser_with_state), src::in,
    maybe(T)::out, S::in, S::out, ps::in, ps::out) is semidet.
:- pred zero_or_more(parser(T)::in(parser), src::in, list(T)::out, ps::in,
    ps::out) is semidet.
:- pred zero_or_more(parser_with_state(T, S)::in(parser_with_state), src::in,
    list(T)::out, S::in, S::out, ps::in, ps::out) is semidet.
:- pred one_or_more(parser(T)::in(parser), src::in, list(T)::out, ps::in,
    ps::out) is semidet.
:- pred one_or_more(parser_with_state(T, S)::in(parser_with_state), src::in,
    list(T)::out, S::in, S::out, ps::in, ps::out) is semidet.
:- pred brackets(string::in, string::in, parser(T)::in(parser), src::in,
    T::out, ps::in, ps::out) is semidet.
:- pred brackets(string::in, string::in, parser_with_state(T,
    S)::in(parser_with_state), src::in, T::out, S::in, S::out, ps::in, ps::out)
    is semidet.
:- pred separated_list(string::in, parser(T)::in(parser), src::in,
    list(T)::out, ps::in, ps::out) is semidet.
:- pred separated_list(string::in, parser_with_state(T,
    S)::in(parser_with_state), src::in, list(T)::out, S::in, S::out, ps::in,
    ps::out) is semidet.
:- pred comma_separated_list(parser(T)::in(parser), src::in, list(T)::out,
    ps::in, ps::out) is semidet.
:- pred comma_separated_list(parser_with_state(T, S)::in(parser_with_state),
    src::in, list(T)::out, S::in, S::out, ps::in, ps::out) is semidet.

    % Fails, and leaves a message for the current or the given offset.
:- pred fail_with_message(string::in, src::in, T::out, ps::in, ps::out)
    is semidet.
:- pred fail_with_message(string::in, int::in, src::in, T::out, ps::in,
    ps::out) is semidet.

:- implementation.

:- import_module int.
:- import_module mutvar.
:- import_module string.

    % The text, how to skip whitespace, the furthest offset that any parser has
    % reached, and the message given there. Failure does not undo the last two.
:- type src
    --->    src(string, skipper, mutvar(int), mutvar(maybe(string))).

:- type skipper
    --->    skipper(pred(src::in, unit::out, ps::in, ps::out) is semidet).

    % An offset in code units.
:- type ps == int.

    % The offset of each newline.
:- type line_numbers == list(int).

parse(Text, Parser, Result) :-
    parse(Text, whitespace, Parser, Result).

:- pragma promise_pure(pred(parse/4)).
parse(Text, Skip, Parser, Result) :-
    new_src_and_ps(Text, Skip, Src, Start),
    ( if Skip(Src, _, Start, First), Parser(Src, Value, First, _) then
        Outcome = ok(Value)
    else
        Src = src(_, _, Furthest, Said),
        impure get_mutvar(Furthest, Offset),
        impure get_mutvar(Said, Message),
        Lines = src_to_line_numbers(Src),
        offset_to_line_number_and_position(Lines, Offset, Line, Column),
        Outcome = error(Message, Line, Column)
    ),
    cc_multi_equal(Outcome, Result).

new_src_and_ps(Text, Src, Start) :-
    new_src_and_ps(Text, whitespace, Src, Start).

:- pragma promise_pure(pred(new_src_and_ps/4)).
new_src_and_ps(Text, Skip, src(Text, skipper(Skip), Furthest, Said), 0) :-
    impure new_mutvar(0, Furthest),
    impure new_mutvar(no, Said).

input_string(src(Text, _, _, _), Text, length(Text)).
current_offset(_, Offset, Offset, Offset).
get_skip_whitespace_pred(src(_, skipper(Skip), _, _), Skip).

input_substring(src(Text, _, _, _), Start, End, between(Text, Start, End)) :-
    Start >= 0,
    Start =< End,
    End =< length(Text).

src_to_line_numbers(src(Text, _, _, _)) = newlines(Text, 0).

:- func newlines(string, int) = list(int).
newlines(Text, From) =
    ( if sub_string_search_start(Text, "\n", From, At) then
        [At | newlines(Text, At + 1)]
    else
        []
    ).

offset_to_line_number_and_position(Newlines, Offset, Line, Column) :-
    Before = list.filter((pred(At::in) is semidet :- At < Offset), Newlines),
    Line = list.length(Before) + 1,
    Column = Offset - ( if list.last(Before, Last) then Last else -1 ).

:- pragma promise_pure(pred(next_char/4)).
next_char(Src @ src(_, _, Furthest, Said), Char, Offset, Next) :-
    impure get_mutvar(Furthest, Reached),
    ( if Offset > Reached then
        impure set_mutvar(Furthest, Offset),
        impure set_mutvar(Said, no)
    else
        true
    ),
    next_char_no_progress(Src, Char, Offset, Next).

next_char_no_progress(src(Text, _, _, _), Char, Offset, Next) :-
    index_next(Text, Offset, Next, Char).

fail_with_message(Message, Src, Value, Offset, Next) :-
    fail_with_message(Message, Offset, Src, Value, Offset, Next).

:- pragma promise_pure(pred(fail_with_message/6)).
fail_with_message(Message, Offset, src(_, _, Furthest, Said), Value, !PS) :-
    impure set_mutvar(Furthest, Offset),
    impure set_mutvar(Said, yes(Message)),
    list.last([], Value).

:- pred skip(src::in, ps::in, ps::out) is semidet.
skip(Src @ src(_, skipper(Skip), _, _), !PS) :-
    Skip(Src, _, !PS).

char_in_class(Class, Src, Char, !PS) :-
    next_char(Src, Char, !PS),
    contains_char(Class, Char).

    % Passes over as many characters of the class as there are.
:- pred span(string::in, src::in, ps::in, ps::out) is det.
span(Class, Src, !PS) :-
    ( if char_in_class(Class, Src, _, !PS) then
        span(Class, Src, !PS)
    else
        true
    ).

    % Matches a word, with each character put through Fold first.
:- pred word((func(char) = char)::in, list(char)::in, src::in, ps::in, ps::out)
    is semidet.
word(_, [], _, !PS).
word(Fold, [Wanted | Rest], Src, !PS) :-
    next_char(Src, Char, !PS),
    Fold(Char) = Fold(Wanted),
    word(Fold, Rest, Src, !PS).

punct(Text, Src, unit, !PS) :-
    keyword("", Text, Src, _, !PS).

keyword(Class, Text, Src, unit, !PS) :-
    word((func(Char) = Char), to_char_list(Text), Src, !PS),
    end_of_word(Class, Src, !PS).

ikeyword(Class, Text, Src, unit, !PS) :-
    word(char.to_lower, to_char_list(Text), Src, !PS),
    end_of_word(Class, Src, !PS).

:- pred end_of_word(string::in, src::in, ps::in, ps::out) is semidet.
end_of_word(Class, Src, !PS) :-
    not char_in_class(Class, Src, _, !.PS, _),
    skip(Src, !PS).

    % The text from Start up to here.
:- pred token(src::in, ps::in, string::out, ps::in, ps::out) is semidet.
token(Src, Start, Text, !PS) :-
    input_substring(Src, Start, !.PS, Text),
    skip(Src, !PS).

identifier(First, Later, Src, Name, !PS) :-
    Start = !.PS,
    char_in_class(First, Src, _, !PS),
    span(Later, Src, !PS),
    token(Src, Start, Name, !PS).

whitespace(Src, unit, !PS) :-
    span(" \t\n\r\f\v", Src, !PS),
    semidet_true.

skip_to_eol(Src, unit, !PS) :-
    next_char(Src, Char, !PS),
    ( if Char = '\n' then true else skip_to_eol(Src, _, !PS) ).

eof(Src, unit, !PS) :-
    not next_char(Src, _, !.PS, _).

    % At least one digit, perhaps after one of the signs.
:- pred digits(string::in, src::in, ps::in, ps::out) is semidet.
digits(Signs, Src, !PS) :-
    ( if char_in_class(Signs, Src, _, !PS) then true else true ),
    Start = !.PS,
    span("0123456789", Src, !PS),
    !.PS > Start.

float_literal_as_string(Src, Text, !PS) :-
    Start = !.PS,
    digits("-", Src, !PS),
    char_in_class(".", Src, _, !PS),
    digits("", Src, !PS),
    ( if char_in_class("eE", Src, _, !PS) then
        digits("+-", Src, !PS)
    else
        true
    ),
    token(Src, Start, Text, !PS).

float_literal(Src, Float, !PS) :-
    float_literal_as_string(Src, Text, !PS),
    string.to_float(Text, Float).

int_literal_as_string(Src, Text, !PS) :-
    Start = !.PS,
    digits("-", Src, !PS),
    not ( char_in_class(".", Src, _, !.PS, After), digits("", Src, After, _) ),
    token(Src, Start, Text, !PS).

int_literal(Src, Int, !PS) :-
    int_literal_as_string(Src, Text, !PS),
    string.to_int(Text, Int).

string_literal(Quote, Src, Text, !PS) :-
    next_char(Src, Quote, !PS),
    Start = !.PS,
    closing(Quote, Src, End, !PS),
    input_substring(Src, Start, End, Text),
    skip(Src, !PS).

    % Passes the next quote that no backslash escapes, and gives its offset.
:- pred closing(char::in, src::in, int::out, ps::in, ps::out) is semidet.
closing(Quote, Src, End, !PS) :-
    Here = !.PS,
    next_char(Src, Char, !PS),
    ( if Char = Quote then
        End = Here
    else
        ( if Char = ('\\') then next_char(Src, _, !PS) else true ),
        closing(Quote, Src, End, !PS)
    ).

% Each combinator with a state is the general case of the one without.

:- pred stateless(parser(T)::in(parser), src::in, T::out, unit::in, unit::out,
    ps::in, ps::out) is semidet.
stateless(Parser, Src, Value, !S, !PS) :-
    Parser(Src, Value, !PS).

optional(Parser, Src, Maybe, !PS) :-
    optional(stateless(Parser), Src, Maybe, unit, _, !PS).

optional(Parser, Src, Maybe, !S, !PS) :-
    ( if Parser(Src, Value, !S, !PS) then Maybe = yes(Value) else Maybe = no ).

zero_or_more(Parser, Src, Values, !PS) :-
    zero_or_more(stateless(Parser), Src, Values, unit, _, !PS).

zero_or_more(Parser, Src, Values, !S, !PS) :-
    ( if one_or_more(Parser, Src, Some, !S, !PS) then
        Values = Some
    else
        Values = []
    ),
    semidet_true.

one_or_more(Parser, Src, Values, !PS) :-
    one_or_more(stateless(Parser), Src, Values, unit, _, !PS).

one_or_more(Parser, Src, [Value | Values], !S, !PS) :-
    Parser(Src, Value, !S, !PS),
    zero_or_more(Parser, Src, Values, !S, !PS).

brackets(Open, Close, Parser, Src, Value, !PS) :-
    brackets(Open, Close, stateless(Parser), Src, Value, unit, _, !PS).

brackets(Open, Close, Parser, Src, Value, !S, !PS) :-
    after(Open, Parser, Src, Value, !S, !PS),
    punct(Close, Src, _, !PS).

:- pred after(string::in, parser_with_state(T, S)::in(parser_with_state),
    src::in, T::out, S::in, S::out, ps::in, ps::out) is semidet.
after(Mark, Parser, Src, Value, !S, !PS) :-
    punct(Mark, Src, _, !PS),
    Parser(Src, Value, !S, !PS).

separated_list(Separator, Parser, Src, Values, !PS) :-
    separated_list(Separator, stateless(Parser), Src, Values, unit, _, !PS).

separated_list(Separator, Parser, Src, Values, !S, !PS) :-
    ( if Parser(Src, First, !S, !PS) then
        zero_or_more(after(Separator, Parser), Src, Later, !S, !PS),
        Values = [First | Later]
    else
        Values = []
    ).

comma_separated_list(Parser, Src, Values, !PS) :-
    separated_list(",", Parser, Src, Values, !PS).

comma_separated_list(Parser, Src, Values, !S, !PS) :-
    separated_list(",", Parser, Src, Values, !S, !PS).
