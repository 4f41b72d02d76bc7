% Strings of UTF-8. Offsets and lengths count code units (bytes), unless a name
% says code points.

:- module string.
:- interface.

:- import_module assoc_list.
:- import_module char.
:- import_module list.
:- import_module maybe.

:- include_module builder.
:- type poly_type
    --->    f(float)
    ;       i(int)
    ;       i8(int8)
    ;       i16(int16)
    ;       i32(int32)
    ;       i64(int64)
    ;       u(uint)
    ;       u8(uint8)
    ;       u16(uint16)
    ;       u32(uint32)
    ;       u64(uint64)
    ;       s(string)
    ;       c(char).

    % Fills in a template in the manner of C's printf.
:- func format(string, list(poly_type)) = string.
:- pred format(string::in, list(poly_type)::in, string::out) is det.

    % Any value as io.write prints it.
:- func string(T) = string.

    % Length.
:- func length(string) = int.
:- pred length(string::in, int::out) is det.
:- func count_code_units(string) = int.
:- pred count_code_units(string::in, int::out) is det.
:- func count_code_points(string) = int.
:- pred count_code_points(string::in, int::out) is det.
:- func count_codepoints(string) = int.
:- pred count_codepoints(string::in, int::out) is det.
:- pred code_point_offset(string::in, int::in, int::out) is semidet.
:- pred code_point_offset(string::in, int::in, int::in, int::out) is semidet.
:- pred is_empty(string::in) is semidet.
:- func hash(string) = int.
:- pred hash(string::in, int::out) is det.

    % Reading characters.
:- pred unsafe_index_next(string::in, int::in, int::out, char::out) is semidet.
:- pred unsafe_index_code_unit(string::in, int::in, int::out) is det.
:- pred index_next(string::in, int::in, int::out, char::out) is semidet.
:- pred index(string::in, int::in, char::out) is semidet.
:- func det_index(string, int) = char.
:- pred det_index(string::in, int::in, char::out) is det.
:- func unsafe_index(string, int) = char.
:- pred unsafe_index(string::in, int::in, char::out) is det.
:- func elem(int, string) = char.
:- func unsafe_elem(int, string) = char.
:- pred prev_index(string::in, int::in, int::out, char::out) is semidet.
:- pred unsafe_prev_index(string::in, int::in, int::out, char::out) is semidet.
:- pred first_char(string, char, string).
:- mode first_char(in, out, out) is semidet.
:- mode first_char(out, in, in) is det.
:- pred set_char(char::in, int::in, string::in, string::out) is semidet.
:- func det_set_char(char, int, string) = string.
:- pred det_set_char(char::in, int::in, string::in, string::out) is det.
:- func unsafe_set_char(char, int, string) = string.
:- pred unsafe_set_char(char::in, int::in, string::in, string::out) is det.

    % Characters and lists of them.
:- func from_char(char) = string.
:- func char_to_string(char) = string.
:- pred char_to_string(char, string).
:- mode char_to_string(in, out) is det.
:- mode char_to_string(out, in) is semidet.
:- func to_char_list(string) = list(char).
:- pred to_char_list(string::in, list(char)::out) is det.
:- func to_rev_char_list(string) = list(char).
:- pred to_rev_char_list(string::in, list(char)::out) is det.
:- func from_char_list(list(char)) = string.
:- pred from_char_list(list(char)::in, string::out) is det.
:- pred semidet_from_char_list(list(char)::in, string::out) is semidet.
:- func from_rev_char_list(list(char)) = string.
:- pred from_rev_char_list(list(char)::in, string::out) is det.
:- pred semidet_from_rev_char_list(list(char)::in, string::out) is semidet.
:- pred to_code_unit_list(string::in, list(int)::out) is det.
:- pred to_utf8_code_unit_list(string::in, list(int)::out) is det.
:- func duplicate_char(char, int) = string.
:- pred duplicate_char(char::in, int::in, string::out) is det.

    % Joining.
:- func string ++ string = string.
:- func append(string, string) = string.
:- pred append(string, string, string).
:- mode append(in, in, out) is det.
:- mode append(in, out, in) is semidet.
:- mode append(out, in, in) is semidet.
:- pred nondet_append(string::out, string::out, string::in) is multi.
:- func join_list(string, list(string)) = string.
:- func append_list(list(string)) = string.
:- pred append_list(list(string)::in, string::out) is det.

    % Parts. Offsets outside the string are moved to its nearest end.
:- func unsafe_between(string, int, int) = string.
:- func between(string, int, int) = string.
:- pred between(string::in, int::in, int::in, string::out) is det.
:- func left(string, int) = string.
:- pred left(string::in, int::in, string::out) is det.
:- func right(string, int) = string.
:- pred right(string::in, int::in, string::out) is det.
:- pred split(string::in, int::in, string::out, string::out) is det.
:- func between_code_points(string, int, int) = string.
:- pred between_code_points(string::in, int::in, int::in, string::out) is det.
:- func left_by_code_point(string, int) = string.
:- pred left_by_code_point(string::in, int::in, string::out) is det.
:- func right_by_code_point(string, int) = string.
:- pred right_by_code_point(string::in, int::in, string::out) is det.
:- pred split_by_code_point(string::in, int::in, string::out, string::out)
    is det.

    % Searching.
:- pred unsafe_sub_string_search_start(string::in, string::in, int::in,
    int::out) is semidet.
:- pred sub_string_search_start(string::in, string::in, int::in, int::out)
    is semidet.
:- pred sub_string_search(string::in, string::in, int::out) is semidet.
:- pred contains_char(string::in, char::in) is semidet.
:- pred find_first_char(string::in, char::in, int::out) is semidet.
:- pred find_last_char(string::in, char::in, int::out) is semidet.
:- pred compare_ignore_case_ascii(comparison_result::uo, string::in,
    string::in) is det.

    % Prefixes and suffixes.
:- pred prefix(string::in, string::in) is semidet.
:- pred suffix(string::in, string::in) is semidet.
:- pred remove_prefix(string::in, string::in, string::out) is semidet.
:- pred det_remove_prefix(string::in, string::in, string::out) is det.
:- func remove_prefix_if_present(string, string) = string.
:- pred remove_suffix(string::in, string::in, string::out) is semidet.
:- func det_remove_suffix(string, string) = string.
:- func remove_suffix_if_present(string, string) = string.
:- func add_prefix(string, string) = string.
:- func add_suffix(string, string) = string.

    % Runs of characters that pass a test.
:- func prefix_length(pred(char)::in(pred(in) is semidet), string::in)
    = (int::out) is det.
:- func suffix_length(pred(char)::in(pred(in) is semidet), string::in)
    = (int::out) is det.
:- pred all_match(pred(char)::in(pred(in) is semidet), string::in) is semidet.
:- pred contains_match(pred(char)::in(pred(in) is semidet), string::in)
    is semidet.
:- pred is_all_alpha(string::in) is semidet.
:- pred is_all_alnum(string::in) is semidet.
:- pred is_all_digits(string::in) is semidet.
:- pred is_all_alpha_or_underscore(string::in) is semidet.
:- pred is_all_alnum_or_underscore(string::in) is semidet.

    % Trimming and padding. Widths count code points.
:- func lstrip_pred(pred(char)::in(pred(in) is semidet), string::in)
    = (string::out) is det.
:- func rstrip_pred(pred(char)::in(pred(in) is semidet), string::in)
    = (string::out) is det.
:- func lstrip(string) = string.
:- func rstrip(string) = string.
:- func strip(string) = string.
:- func chomp(string) = string.
:- func pad_left(string, char, int) = string.
:- pred pad_left(string::in, char::in, int::in, string::out) is det.
:- func pad_right(string, char, int) = string.
:- pred pad_right(string::in, char::in, int::in, string::out) is det.

    % Lays out columns of equal length side by side, with a separator.
:- type justified_column
    --->    left(list(string))
    ;       right(list(string)).

:- func format_table(list(justified_column), string) = string.

    % Pads no column beyond its limit, but cuts no cell short.
:- func format_table_max(assoc_list(justified_column, maybe(int)), string)
    = string.

    % Fills lines of a width with the words. A word too long for any line is
    % broken, and the separator ends each piece if there is room for it.
:- func word_wrap(string, int) = string.
:- func word_wrap_separator(string, int, string) = string.

    % Splitting. Words are never empty; the other pieces may be.
:- func words(string) = list(string).
:- func words_separator(pred(char)::in(pred(in) is semidet), string::in)
    = (list(string)::out) is det.
:- func split_at_separator(pred(char)::in(pred(in) is semidet), string::in)
    = (list(string)::out) is det.
:- func split_at_char(char, string) = list(string).
:- func split_at_string(string, string) = list(string).
:- func split_into_lines(string) = list(string).

    % Replacing, and changing the case of ASCII letters.
:- pred replace(string::in, string::in, string::in, string::out) is semidet.
:- func replace_all(string, string, string) = string.
:- pred replace_all(string::in, string::in, string::in, string::out) is det.
:- func to_lower(string) = string.
:- pred to_lower(string::in, string::out) is det.
:- func to_upper(string) = string.
:- pred to_upper(string::in, string::out) is det.
:- func capitalize_first(string) = string.
:- pred capitalize_first(string::in, string::out) is det.
:- func uncapitalize_first(string) = string.
:- pred uncapitalize_first(string::in, string::out) is det.

    % Folds over the characters.
:- func foldl(func(char, A) = A, string, A) = A.
:- pred foldl(pred(char, A, A), string, A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, in, out) is multi), in, in, out) is multi.
:- mode foldl(in(pred(in, in, out) is nondet), in, in, out) is nondet.
:- pred foldl2(pred(char, A, A, B, B), string, A, A, B, B).
:- mode foldl2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- mode foldl2(in(pred(in, in, out, in, out) is nondet), in, in, out, in, out)
    is nondet.
:- mode foldl2(in(pred(in, in, out, in, out) is multi), in, in, out, in, out)
    is multi.
:- func foldr(func(char, A) = A, string, A) = A.
:- pred foldr(pred(char, A, A), string, A, A).
:- mode foldr(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldr(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldr(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldr(in(pred(in, in, out) is nondet), in, in, out) is nondet.
:- mode foldr(in(pred(in, in, out) is multi), in, in, out) is multi.
:- func foldl_between(func(char, A) = A, string, int, int, A) = A.
:- pred foldl_between(pred(char, A, A), string, int, int, A, A).
:- mode foldl_between(in(pred(in, in, out) is det), in, in, in, in, out)
    is det.
:- mode foldl_between(in(pred(in, di, uo) is det), in, in, in, di, uo) is det.
:- mode foldl_between(in(pred(in, in, out) is semidet), in, in, in, in, out)
    is semidet.
:- mode foldl_between(in(pred(in, in, out) is nondet), in, in, in, in, out)
    is nondet.
:- mode foldl_between(in(pred(in, in, out) is multi), in, in, in, in, out)
    is multi.
:- func foldr_between(func(char, A) = A, string, int, int, A) = A.
:- pred foldr_between(pred(char, A, A), string, int, int, A, A).
:- mode foldr_between(in(pred(in, in, out) is det), in, in, in, in, out)
    is det.
:- mode foldr_between(in(pred(in, di, uo) is det), in, in, in, di, uo) is det.
:- mode foldr_between(in(pred(in, in, out) is semidet), in, in, in, in, out)
    is semidet.
:- mode foldr_between(in(pred(in, in, out) is nondet), in, in, in, in, out)
    is nondet.
:- mode foldr_between(in(pred(in, in, out) is multi), in, in, in, in, out)
    is multi.

    % Reading numbers. These fail on anything but a sign and digits, and on
    % overflow.
:- pred to_int(string::in, int::out) is semidet.
:- func det_to_int(string) = int.
:- pred base_string_to_int(int::in, string::in, int::out) is semidet.
:- func det_base_string_to_int(int, string) = int.
:- pred to_uint(string::in, uint::out) is semidet.
:- func det_to_uint(string) = uint.
:- pred base_string_to_uint(int::in, string::in, uint::out) is semidet.
:- func det_base_string_to_uint(int, string) = uint.
:- pred to_float(string::in, float::out) is semidet.
:- func det_to_float(string) = float.

    % Writing numbers.
:- func int_to_string(int) = string.
:- pred int_to_string(int::in, string::out) is det.
:- func from_int(int) = string.
:- func int_to_base_string(int, int) = string.
:- pred int_to_base_string(int::in, int::in, string::out) is det.
:- func int_to_string_thousands(int) = string.
:- func int_to_base_string_group(int, int, int, string) = string.
:- func uint_to_string(uint) = string.
:- func uint_to_hex_string(uint) = string.
:- func uint_to_uc_hex_string(uint) = string.
:- func uint_to_octal_string(uint) = string.
:- func int8_to_string(int8) = string.
:- func int16_to_string(int16) = string.
:- func int32_to_string(int32) = string.
:- func int64_to_string(int64) = string.
:- func uint8_to_string(uint8) = string.
:- func uint16_to_string(uint16) = string.
:- func uint32_to_string(uint32) = string.
:- func uint64_to_string(uint64) = string.
:- func float_to_string(float) = string.
:- pred float_to_string(float::in, string::out) is det.
:- func from_float(float) = string.

    % What a stream can be read as: one line, or all that is left.
:- type line
    --->    line(string).
:- type text_file
    --->    text_file(string).

:- func count_utf8_code_units(string) = int.
:- pred from_code_unit_list(list(int)::in, string::out) is semidet.
:- pred from_utf8_code_unit_list(list(int)::in, string::out) is semidet.
:- pred is_well_formed(string::in) is semidet.
:- pred unsafe_between(string::in, int::in, int::in, string::out) is det.
:- pred replace_all_sv(string::in, string::in, string::in, string::out) is det.
:- pred find_first_char_start(string::in, char::in, int::in, int::out)
    is semidet.
:- func uint_to_lc_hex_string(uint) = string.
:- pred foldl2_between(pred(char, A, A, B, B), string, int, int, A, A, B, B).
:- mode foldl2_between(in(pred(in, di, uo, di, uo) is det), in, in, in, di, uo,
    di, uo) is det.
:- mode foldl2_between(in(pred(in, in, out, in, out) is semidet), in, in, in,
    in, out, in, out) is semidet.
:- mode foldl2_between(in(pred(in, in, out, in, out) is nondet), in, in, in,
    in, out, in, out) is nondet.
:- mode foldl2_between(in(pred(in, in, out, in, out) is multi), in, in, in, in,
    out, in, out) is multi.

    % The spellings of release 22.01.
:- pred codepoint_offset(string::in, int::in, int::out) is semidet.
:- pred codepoint_offset(string::in, int::in, int::in, int::out) is semidet.
:- pred split_by_codepoint(string::in, int::in, string::out, string::out)
    is det.
:- func left_by_codepoint(string, int) = string.
:- pred left_by_codepoint(string::in, int::in, string::out) is det.
:- func right_by_codepoint(string, int) = string.
:- pred right_by_codepoint(string::in, int::in, string::out) is det.
:- func between_codepoints(string, int, int) = string.
:- pred between_codepoints(string::in, int::in, int::in, string::out) is det.

:- implementation.

:- import_module int.
:- import_module pair.
:- import_module require.
:- import_module string.format.
:- import_module uint.

:- include_module format.

format(A, B) = Result :-
    string.format(A, B, Result).

format(Template, Values, String) :-
    fill_template(Template, Values, String).

    % The value in Mercury's syntax, as io.write prints it: operators infix,
    % lists in brackets, strings and characters quoted, unsigned and sized
    % integers with their suffix, an array as `array([...])'.
:- pragma foreign_proc("ctgc",
    string(Value::in) = (String::out),
    [promise_pure, no_sharing], "").

    % The number of bytes.
:- pragma foreign_proc("ctgc",
    length(String::in) = (Length::out),
    [promise_pure, no_sharing], "").

length(String, string.length(String)).

count_code_units(A) = Result :-
    string.count_code_units(A, Result).

count_code_units(String, string.length(String)).

count_code_points(A) = Result :-
    string.count_code_points(A, Result).

count_code_points(String, count_from(String, 0, 0)).

count_codepoints(A) = Result :-
    string.count_codepoints(A, Result).

count_codepoints(String, count_from(String, 0, 0)).

:- func count_from(string, int, int) = int.
count_from(String, At, Count) =
    ( if unsafe_index_next(String, At, Next, _) then
        count_from(String, Next, Count + 1)
    else
        Count
    ).

code_point_offset(String, Count, Offset) :-
    code_point_offset(String, 0, Count, Offset).

code_point_offset(String, Start, Count, Offset) :-
    Count >= 0,
    index_next(String, Start, Next, _),
    ( if Count = 0 then
        Offset = Start
    else
        code_point_offset(String, Next, Count - 1, Offset)
    ).

is_empty("").

hash(A) = Result :-
    string.hash(A, Result).

hash(String, string.foldl(hash_step, String, 5381)).

:- func hash_step(char, int) = int.
hash_step(Char, Hash) = (Hash * 33 + char.to_int(Char)) /\ 0x3fffffff.

    % The character that starts at byte At, and the offset after it. Fails if At
    % is outside 0 .. length - 1. In the middle of a character it gives U+FFFD
    % and At + 1.
:- pragma foreign_proc("ctgc",
    unsafe_index_next(String::in, At::in, Next::out, Char::out),
    [promise_pure, no_sharing], "").

    % The byte at offset At, or 0 if there is none.
:- pragma foreign_proc("ctgc",
    unsafe_index_code_unit(String::in, At::in, Byte::out),
    [promise_pure, no_sharing], "").

index_next(String, At, Next, Char) :-
    unsafe_index_next(String, At, Next, Char).

index(String, At, Char) :-
    unsafe_index_next(String, At, _, Char).

det_index(A, B) = Result :-
    string.det_index(A, B, Result).

det_index(String, At, Char) :-
    ( if index(String, At, Found) then
        Char = Found
    else
        unexpected($pred, "no character starts at this offset")
    ).

unsafe_index(A, B) = Result :-
    string.unsafe_index(A, B, Result).

unsafe_index(String, At, det_index(String, At)).

elem(At, String) = det_index(String, At).
unsafe_elem(At, String) = det_index(String, At).

prev_index(String, At, Previous, Char) :-
    At > 0,
    At =< string.length(String),
    Previous = char_start(String, At - 1),
    index(String, Previous, Char).

unsafe_prev_index(String, At, Previous, Char) :-
    prev_index(String, At, Previous, Char).

:- func char_start(string, int) = int.
char_start(String, At) = Start :-
    unsafe_index_code_unit(String, At, Byte),
    ( if At > 0, Byte /\ 0xc0 = 0x80 then
        Start = char_start(String, At - 1)
    else
        Start = At
    ).

:- pragma promise_equivalent_clauses(pred(first_char/3)).
first_char(String::in, Char::out, Rest::out) :-
    unsafe_index_next(String, 0, Next, Char),
    Rest = from_offset(String, Next).
first_char(String::out, Char::in, Rest::in) :-
    String = from_char(Char) ++ Rest.

set_char(Char, At, Old, New) :-
    index_next(Old, At, Next, _),
    New = left(Old, At) ++ from_char(Char) ++ from_offset(Old, Next).

det_set_char(A, B, C) = Result :-
    string.det_set_char(A, B, C, Result).

det_set_char(Char, At, Old, New) :-
    ( if set_char(Char, At, Old, Changed) then
        New = Changed
    else
        unexpected($pred, "no character starts at this offset")
    ).

unsafe_set_char(A, B, C) = Result :-
    string.unsafe_set_char(A, B, C, Result).

unsafe_set_char(Char, At, Old, det_set_char(Char, At, Old)).

    % The string of one character.
:- pragma foreign_proc("ctgc",
    from_char(Char::in) = (String::out),
    [promise_pure, no_sharing], "").

char_to_string(Char) = from_char(Char).

char_to_string(Char, String) :-
    first_char(String, Char, "").

to_char_list(A) = Result :-
    string.to_char_list(A, Result).

to_char_list(String, chars_before(String, string.length(String), [])).

:- func chars_before(string, int, list(char)) = list(char).
chars_before(String, At, Later) =
    ( if prev_index(String, At, Previous, Char) then
        chars_before(String, Previous, [Char | Later])
    else
        Later
    ).

to_rev_char_list(A) = Result :-
    string.to_rev_char_list(A, Result).

to_rev_char_list(String, list.reverse(to_char_list(String))).

    % The characters in order.
:- pragma foreign_proc("ctgc",
    from_char_list(Chars::in) = (String::out),
    [promise_pure, no_sharing], "").

from_char_list(Chars, from_char_list(Chars)).

semidet_from_char_list(Chars, from_char_list(Chars)) :-
    not list.member(char.det_from_int(0), Chars).

from_rev_char_list(A) = Result :-
    string.from_rev_char_list(A, Result).

from_rev_char_list(Chars, from_char_list(list.reverse(Chars))).

semidet_from_rev_char_list(Chars, String) :-
    semidet_from_char_list(list.reverse(Chars), String).

to_code_unit_list(String, units_before(String, string.length(String), [])).

to_utf8_code_unit_list(String, Units) :-
    to_code_unit_list(String, Units).

:- func units_before(string, int, list(int)) = list(int).
units_before(String, At, Later) = Units :-
    ( if At > 0 then
        unsafe_index_code_unit(String, At - 1, Unit),
        Units = units_before(String, At - 1, [Unit | Later])
    else
        Units = Later
    ).

duplicate_char(A, B) = Result :-
    string.duplicate_char(A, B, Result).

duplicate_char(Char, Count, repeated(from_char(Char), Count)).

:- func repeated(string, int) = string.
repeated(String, Count) =
    ( if Count =< 0 then
        ""
    else if odd(Count) then
        String ++ repeated(String, Count - 1)
    else
        repeated(String ++ String, Count // 2)
    ).

    % Concatenation.
:- pragma foreign_proc("ctgc",
    (Left::in) ++ (Right::in) = (Both::out),
    [promise_pure, no_sharing], "").

append(Left, Right) = Left ++ Right.

:- pragma promise_equivalent_clauses(pred(append/3)).
append(Left::in, Right::in, Both::out) :-
    Both = Left ++ Right.
append(Left::in, Right::out, Both::in) :-
    string.remove_prefix(Left, Both, Right).
append(Left::out, Right::in, Both::in) :-
    string.remove_suffix(Both, Right, Left).

nondet_append(Left, Right, Both) :-
    boundary_from(Both, 0, At),
    split(Both, At, Left, Right).

:- pred boundary_from(string::in, int::in, int::out) is multi.
boundary_from(_, At, At).
boundary_from(String, At, Boundary) :-
    unsafe_index_next(String, At, Next, _),
    boundary_from(String, Next, Boundary).

    % The strings in order, with Separator between each two.
:- pragma foreign_proc("ctgc",
    join_list(Separator::in, Strings::in) = (Joined::out),
    [promise_pure, no_sharing], "").

append_list(A) = Result :-
    string.append_list(A, Result).

append_list(Strings, join_list("", Strings)).

    % The bytes from Start up to but not including End, where 0 =< Start =< End
    % =< length. A character that is cut may come back as U+FFFD.
:- pragma foreign_proc("ctgc",
    unsafe_between(String::in, Start::in, End::in) = (Part::out),
    [promise_pure, no_sharing], "").

between(A, B, C) = Result :-
    string.between(A, B, C, Result).

between(String, Start, End, Part) :-
    From = int.max(Start, 0),
    To = int.min(End, string.length(String)),
    ( if From < To then
        Part = unsafe_between(String, From, To)
    else
        Part = ""
    ).

:- func from_offset(string, int) = string.
from_offset(String, Start) = between(String, Start, string.length(String)).

left(A, B) = Result :-
    string.left(A, B, Result).

left(String, Count, between(String, 0, Count)).

right(A, B) = Result :-
    string.right(A, B, Result).

right(String, Count, from_offset(String, string.length(String) - Count)).

split(String, At, left(String, At), from_offset(String, At)).

:- func offset_of(string, int) = int.
offset_of(String, Count) =
    ( if code_point_offset(String, int.max(Count, 0), Offset) then
        Offset
    else
        string.length(String)
    ).

between_code_points(A, B, C) = Result :-
    string.between_code_points(A, B, C, Result).

between_code_points(String, Start, End,
    between(String, offset_of(String, Start), offset_of(String, End))).

left_by_code_point(A, B) = Result :-
    string.left_by_code_point(A, B, Result).

left_by_code_point(String, Count, left(String, offset_of(String, Count))).

right_by_code_point(A, B) = Result :-
    string.right_by_code_point(A, B, Result).

right_by_code_point(String, Count, Right) :-
    split_by_code_point(String, count_code_points(String) - Count, _, Right).

split_by_code_point(String, Count, Left, Right) :-
    split(String, offset_of(String, Count), Left, Right).

    % The least byte offset, at or after Start, at which Part occurs in String;
    % fails if there is none. Start is from 0 to the length.
:- pragma foreign_proc("ctgc",
    unsafe_sub_string_search_start(String::in, Part::in, Start::in, At::out),
    [promise_pure, no_sharing], "").

sub_string_search_start(String, Part, Start, At) :-
    Start >= 0,
    Start =< string.length(String),
    unsafe_sub_string_search_start(String, Part, Start, At).

sub_string_search(String, Part, At) :-
    unsafe_sub_string_search_start(String, Part, 0, At).

contains_char(String, Char) :-
    find_first_char(String, Char, _).

find_first_char(String, Char, At) :-
    sub_string_search(String, from_char(Char), At).

find_last_char(String, Char, At) :-
    After = string.length(String) - suffix_length(differs(Char), String),
    prev_index(String, After, At, _).

:- pred differs(char::in, char::in) is semidet.
differs(X, Y) :-
    X \= Y.

compare_ignore_case_ascii(Order, X, Y) :-
    compare(Order, string.to_lower(X), string.to_lower(Y)).

prefix(String, Prefix) :-
    left(String, string.length(Prefix)) = Prefix.

suffix(String, Suffix) :-
    right(String, string.length(Suffix)) = Suffix.

remove_prefix(Prefix, String, from_offset(String, string.length(Prefix))) :-
    prefix(String, Prefix).

det_remove_prefix(Prefix, String, Rest) :-
    ( if string.remove_prefix(Prefix, String, Found) then
        Rest = Found
    else
        unexpected($pred, "the string starts otherwise")
    ).

remove_prefix_if_present(Prefix, String) =
    ( if string.remove_prefix(Prefix, String, Rest) then Rest else String ).

remove_suffix(String, Suffix, Rest) :-
    suffix(String, Suffix),
    Rest = left(String, string.length(String) - string.length(Suffix)).

det_remove_suffix(String, Suffix) =
    ( if string.remove_suffix(String, Suffix, Rest) then
        Rest
    else
        unexpected($pred, "the string ends otherwise")
    ).

remove_suffix_if_present(Suffix, String) =
    ( if string.remove_suffix(String, Suffix, Rest) then Rest else String ).

add_prefix(Prefix, String) = Prefix ++ String.
add_suffix(Suffix, String) = String ++ Suffix.

prefix_length(Test, String) = End :-
    skip_while(Test, String, 0, End).

:- pred skip_while(pred(char)::in(pred(in) is semidet), string::in, int::in,
    int::out) is det.
skip_while(Test, String, At, End) :-
    ( if unsafe_index_next(String, At, Next, Char), Test(Char) then
        skip_while(Test, String, Next, End)
    else
        End = At
    ).

:- pred skip_until(pred(char)::in(pred(in) is semidet), string::in, int::in,
    int::out) is det.
skip_until(Test, String, At, End) :-
    ( if unsafe_index_next(String, At, Next, Char), not Test(Char) then
        skip_until(Test, String, Next, End)
    else
        End = At
    ).

suffix_length(Test, String) = string.length(String) - Start :-
    skip_back(Test, String, string.length(String), Start).

:- pred skip_back(pred(char)::in(pred(in) is semidet), string::in, int::in,
    int::out) is det.
skip_back(Test, String, At, Start) :-
    ( if prev_index(String, At, Previous, Char), Test(Char) then
        skip_back(Test, String, Previous, Start)
    else
        Start = At
    ).

all_match(Test, String) :-
    prefix_length(Test, String) = string.length(String).

contains_match(Test, String) :-
    skip_until(Test, String, 0, End),
    End < string.length(String).

is_all_alpha(String) :-
    all_match(char.is_alpha, String).
is_all_alnum(String) :-
    all_match(char.is_alnum, String).
is_all_digits(String) :-
    all_match(char.is_digit, String).
is_all_alpha_or_underscore(String) :-
    all_match(char.is_alpha_or_underscore, String).
is_all_alnum_or_underscore(String) :-
    all_match(char.is_alnum_or_underscore, String).

lstrip_pred(Test, String) = from_offset(String, prefix_length(Test, String)).
rstrip_pred(Test, String) =
    left(String, string.length(String) - suffix_length(Test, String)).

lstrip(String) = lstrip_pred(char.is_whitespace, String).
rstrip(String) = rstrip_pred(char.is_whitespace, String).
strip(String) = lstrip(rstrip(String)).
chomp(String) = remove_suffix_if_present("\n", String).

pad_left(A, B, C) = Result :-
    string.pad_left(A, B, C, Result).

pad_left(String, Char, Width,
    duplicate_char(Char, Width - count_code_points(String)) ++ String).

pad_right(A, B, C) = Result :-
    string.pad_right(A, B, C, Result).

pad_right(String, Char, Width,
    String ++ duplicate_char(Char, Width - count_code_points(String))).

format_table(Columns, Separator) =
    format_table_max(list.map((func(C) = C - no), Columns), Separator).

format_table_max([], _) = "".
format_table_max([First | Others], Separator) = join_list("\n", Rows) :-
    Beside = (func(Left, Right) = Left ++ Separator ++ Right),
    Add =
        (func(Column, Sofar) = map_corresponding(Beside, Sofar, padded(Column))),
    Rows = list.foldl(Add, Others, padded(First)).

:- func padded(pair(justified_column, maybe(int))) = list(string).
padded(left(Cells) - Limit) = list.map(Pad, Cells) :-
    Width = column_width(Cells, Limit),
    Pad = (func(Cell) = pad_right(Cell, ' ', Width)).
padded(right(Cells) - Limit) = list.map(Pad, Cells) :-
    Width = column_width(Cells, Limit),
    Pad = (func(Cell) = pad_left(Cell, ' ', Width)).

:- func column_width(list(string), maybe(int)) = int.
column_width(Cells, no) = widest(Cells).
column_width(Cells, yes(Limit)) = int.min(widest(Cells), Limit).

:- func widest(list(string)) = int.
widest(Cells) = list.foldl(int.max, list.map(count_code_points, Cells), 0).

word_wrap(Text, Width) = word_wrap_separator(Text, Width, "").

word_wrap_separator(Text, Width, Separator) = join_list("\n", Lines) :-
    Mark = ( if count_code_points(Separator) < Width then Separator else "" ),
    Lines = filled(words(Text), int.max(Width, 1), Mark).

    % The first word is the line so far.
:- func filled(list(string), int, string) = list(string).
filled([], _, _) = [].
filled([Line | Words], Width, Mark) = Lines :-
    Used = count_code_points(Line),
    ( if Used > Width then
        split_by_code_point(Line, Width - count_code_points(Mark), Piece, Rest),
        Lines = [Piece ++ Mark | filled([Rest | Words], Width, Mark)]
    else if Words = [Word | Later], Used + count_code_points(Word) < Width then
        Lines = filled([Line ++ " " ++ Word | Later], Width, Mark)
    else
        Lines = [Line | filled(Words, Width, Mark)]
    ).

words(String) = words_separator(char.is_whitespace, String).

words_separator(Test, String) = list.delete_all(Pieces, "") :-
    pieces_from(Test, String, 0, Pieces).

split_at_separator(Test, String) = Pieces :-
    pieces_from(Test, String, 0, Pieces).

:- pred pieces_from(pred(char)::in(pred(in) is semidet), string::in, int::in,
    list(string)::out) is det.
pieces_from(Test, String, Start, [between(String, Start, End) | Later]) :-
    skip_until(Test, String, Start, End),
    ( if unsafe_index_next(String, End, Next, _) then
        pieces_from(Test, String, Next, Later)
    else
        Later = []
    ).

split_at_char(Char, String) = split_at_string(from_char(Char), String).

split_at_string(Separator, String) = split_from(Separator, String, 0).

:- func split_from(string, string, int) = list(string).
split_from(Separator, String, Start) =
    ( if
        Separator \= "",
        unsafe_sub_string_search_start(String, Separator, Start, End)
    then
        [between(String, Start, End) |
            split_from(Separator, String, End + string.length(Separator))]
    else
        [from_offset(String, Start)]
    ).

split_into_lines(String) =
    ( if String = "" then [] else split_at_string("\n", chomp(String)) ).

replace(String, Old, New, Replaced) :-
    sub_string_search(String, Old, At),
    Replaced = left(String, At) ++ New ++
        from_offset(String, At + string.length(Old)).

replace_all(A, B, C) = Result :-
    string.replace_all(A, B, C, Result).

replace_all(String, Old, New, Replaced) :-
    ( if Old = "" then
        Chars = list.map(from_char, to_char_list(String)),
        Replaced = join_list(New, list.append(["" | Chars], [""]))
    else
        Replaced = join_list(New, split_at_string(Old, String))
    ).

to_lower(A) = Result :-
    string.to_lower(A, Result).

to_lower(String,
    from_char_list(list.map(char.to_lower, to_char_list(String)))).

to_upper(A) = Result :-
    string.to_upper(A, Result).

to_upper(String,
    from_char_list(list.map(char.to_upper, to_char_list(String)))).

capitalize_first(A) = Result :-
    string.capitalize_first(A, Result).

capitalize_first(String, string.to_upper(First) ++ Rest) :-
    split_by_code_point(String, 1, First, Rest).

uncapitalize_first(A) = Result :-
    string.uncapitalize_first(A, Result).

uncapitalize_first(String, string.to_lower(First) ++ Rest) :-
    split_by_code_point(String, 1, First, Rest).

foldl(F, String, A) = list.foldl(F, to_char_list(String), A).

foldl(P, String, !A) :-
    list.foldl(P, to_char_list(String), !A).

foldl2(P, String, !A, !B) :-
    list.foldl2(P, to_char_list(String), !A, !B).

foldr(F, String, A) = list.foldl(F, to_rev_char_list(String), A).

foldr(P, String, !A) :-
    list.foldl(P, to_rev_char_list(String), !A).

foldl_between(F, String, Start, End, A) =
    string.foldl(F, between(String, Start, End), A).

foldl_between(P, String, Start, End, !A) :-
    string.foldl(P, between(String, Start, End), !A).

foldr_between(F, String, Start, End, A) =
    string.foldr(F, between(String, Start, End), A).

foldr_between(P, String, Start, End, !A) :-
    string.foldr(P, between(String, Start, End), !A).

to_int(String, Int) :-
    base_string_to_int(10, String, Int).

det_to_int(String) = det_base_string_to_int(10, String).

base_string_to_int(Base, String, Int) :-
    index(String, 0, First),
    Start = ( if ( First = ('-') ; First = ('+') ) then 1 else 0 ),
    Start < string.length(String),
    negated_digits(Base, String, Start, 0, Negated),
    ( if First = ('-') then
        Int = Negated
    else
        Negated > min_int,
        Int = 0 - Negated
    ).

    % Counts downward, since min_int has no positive counterpart.
:- pred negated_digits(int::in, string::in, int::in, int::in, int::out)
    is semidet.
negated_digits(Base, String, At, !Value) :-
    ( if unsafe_index_next(String, At, Next, Char) then
        char.base_digit_to_int(Base, Char, Digit),
        !.Value >= (min_int + Digit) // Base,
        !:Value = !.Value * Base - Digit,
        negated_digits(Base, String, Next, !Value)
    else
        true
    ).

det_base_string_to_int(Base, String) =
    ( if base_string_to_int(Base, String, Int) then
        Int
    else
        unexpected($pred, "the string is not such a number")
    ).

to_uint(String, Uint) :-
    base_string_to_uint(10, String, Uint).

det_to_uint(String) = det_base_string_to_uint(10, String).

base_string_to_uint(Base, String, Uint) :-
    String \= "",
    string.foldl(append_digit(Base), String, 0u, Uint).

:- pred append_digit(int::in, char::in, uint::in, uint::out) is semidet.
append_digit(Base, Char, Higher, Higher * Factor + cast_from_int(Digit)) :-
    char.base_digit_to_int(Base, Char, Digit),
    Factor = cast_from_int(Base),
    Higher =< (max_uint - cast_from_int(Digit)) // Factor.

det_base_string_to_uint(Base, String) =
    ( if base_string_to_uint(Base, String, Uint) then
        Uint
    else
        unexpected($pred, "the string is not such a number")
    ).

    % The float that the whole string spells, as Rust's `parse' reads it; fails
    % if there is none.
:- pragma foreign_proc("ctgc",
    to_float(String::in, Float::out),
    [promise_pure, no_sharing], "").

det_to_float(String) =
    ( if to_float(String, Float) then
        Float
    else
        unexpected($pred, "the string is not such a number")
    ).

    % In decimal, with a minus sign if negative.
:- pragma foreign_proc("ctgc",
    int_to_string(Int::in) = (String::out),
    [promise_pure, no_sharing], "").

int_to_string(Int, int_to_string(Int)).
from_int(Int) = int_to_string(Int).

int_to_base_string(A, B) = Result :-
    string.int_to_base_string(A, B, Result).

int_to_base_string(Int, Base, int_to_base_string_group(Int, Base, 0, "")).

int_to_string_thousands(Int) = int_to_base_string_group(Int, 10, 3, ",").

int_to_base_string_group(Int, Base, Size, Separator) = Sign ++ Digits :-
    ( if Base >= 2, Base =< 36 then
        true
    else
        unexpected($pred, "invalid base")
    ),
    Sign = ( if Int < 0 then "-" else "" ),
    Digits = grouped(string.to_upper(digits(unchecked_abs(Int), Base)), Size,
        Separator).

:- func grouped(string, int, string) = string.
grouped(Digits, Size, Separator) = Grouped :-
    ( if Size > 0, string.length(Digits) > Size then
        split(Digits, string.length(Digits) - Size, High, Low),
        Grouped = grouped(High, Size, Separator) ++ Separator ++ Low
    else
        Grouped = Digits
    ).

    % The 64 bits of Bits, read as an unsigned number, in a base from 2 to 36
    % and in lower case. Zero is "0".
:- func digits(int, int) = string.
:- pragma foreign_proc("ctgc",
    digits(Bits::in, Base::in) = (Digits::out),
    [promise_pure, no_sharing], "").

    % T is one of the ten integer types. The same value as an int, wrapping if
    % it is above max_int.
:- func as_int(T) = int.
:- pragma foreign_proc("ctgc",
    as_int(Integer::in) = (Int::out),
    [promise_pure, no_sharing], "").

uint_to_string(X) = digits(as_int(X), 10).
uint_to_hex_string(X) = digits(as_int(X), 16).
uint_to_uc_hex_string(X) = string.to_upper(digits(as_int(X), 16)).
uint_to_octal_string(X) = digits(as_int(X), 8).

int8_to_string(X) = int_to_string(as_int(X)).
int16_to_string(X) = int_to_string(as_int(X)).
int32_to_string(X) = int_to_string(as_int(X)).
int64_to_string(X) = int_to_string(as_int(X)).
uint8_to_string(X) = int_to_string(as_int(X)).
uint16_to_string(X) = int_to_string(as_int(X)).
uint32_to_string(X) = int_to_string(as_int(X)).
uint64_to_string(X) = digits(as_int(X), 10).

float_to_string(A) = Result :-
    string.float_to_string(A, Result).

float_to_string(Float, string.string(Float)).

from_float(Float) = string.string(Float).

count_utf8_code_units(String) = string.length(String).

from_code_unit_list(Units, from_char_list(Chars)) :-
    decode(Units, Chars).

from_utf8_code_unit_list(Units, String) :-
    from_code_unit_list(Units, String).

    % Fails unless the bytes are well-formed UTF-8 without a null.
:- pred decode(list(int)::in, list(char)::out) is semidet.
decode([], []).
decode([First | Units], [Char | Chars]) :-
    First > 0,
    ( if First < 0x80 then
        {More, Bits, Least} = {0, First, 0}
    else if First >> 5 = 0b110 then
        {More, Bits, Least} = {1, First /\ 0x1f, 0x80}
    else if First >> 4 = 0b1110 then
        {More, Bits, Least} = {2, First /\ 0x0f, 0x800}
    else
        First >> 3 = 0b11110,
        {More, Bits, Least} = {3, First /\ 0x07, 0x10000}
    ),
    list.split_list(More, Units, Own, Rest),
    Shift = (pred(Unit::in, High::in, Low::out) is semidet :-
        Unit >> 6 = 0b10,
        Low = (High << 6) \/ (Unit /\ 0x3f)),
    list.foldl(Shift, Own, Bits, Code),
    Code >= Least,
    ( Code < 0xd800 ; Code > 0xdfff ),
    char.from_int(Code, Char),
    decode(Rest, Chars).

is_well_formed(_) :- semidet_true.

unsafe_between(String, Start, End, unsafe_between(String, Start, End)).

replace_all_sv(Old, New, String, replace_all(String, Old, New)).

find_first_char_start(String, Char, Start, At) :-
    sub_string_search_start(String, from_char(Char), Start, At).

uint_to_lc_hex_string(Number) = uint_to_hex_string(Number).

foldl2_between(P, String, Start, End, !A, !B) :-
    string.foldl2(P, between(String, Start, End), !A, !B).

codepoint_offset(String, Count, Offset) :-
    code_point_offset(String, Count, Offset).

codepoint_offset(String, Start, Count, Offset) :-
    code_point_offset(String, Start, Count, Offset).

split_by_codepoint(String, Count, Left, Right) :-
    split_by_code_point(String, Count, Left, Right).

left_by_codepoint(String, Count) = left_by_code_point(String, Count).

left_by_codepoint(String, Count, left_by_code_point(String, Count)).

right_by_codepoint(String, Count) = right_by_code_point(String, Count).

right_by_codepoint(String, Count, right_by_code_point(String, Count)).

between_codepoints(String, Start, End) = between_code_points(String, Start, End).

between_codepoints(String, Start, End, between_code_points(String, Start, End)).
