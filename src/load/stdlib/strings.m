% Text and numbers. Where the library has clauses for other back ends too, these
% replace those that are slow, or that differ from its C.

:- module string.
:- use_module ctgc_builtin, float.
:- import_module char, int, list.

internal_string_encoding = utf8.
internal_encoding_is_utf8 :- semidet_succeed.

    % The machine has no other kind of string.
find_first_ill_formed_pos(_, -1).
is_well_formed(_) :- semidet_succeed.

length(Text) = ctgc_builtin.length(Text).
length(Text, ctgc_builtin.length(Text)).

semidet_from_char_list(Chars, Text) :-
    ctgc_builtin.from_codes(Chars, Text).
semidet_from_rev_char_list(Chars, Text) :-
    ctgc_builtin.from_reversed_codes(Chars, Text).

append_list(Parts) = ctgc_builtin.join_list("", Parts).
append_list(Parts, ctgc_builtin.join_list("", Parts)).
join_list(Separator, Parts) = ctgc_builtin.join_list(Separator, Parts).

unsafe_sub_string_search_start(Text, Part, Start, Found) :-
    ctgc_builtin.unsafe_sub_string_search_start(Text, Part, Start, Found).

float_to_string(Number) = ctgc_builtin.shortest(Number).
float_to_string(Number, ctgc_builtin.shortest(Number)).

int_to_string(Number) = ctgc_builtin.sprintf("%d", Number).
int8_to_string(Number) = ctgc_builtin.sprintf("%d", Number).
int16_to_string(Number) = ctgc_builtin.sprintf("%d", Number).
int32_to_string(Number) = ctgc_builtin.sprintf("%d", Number).
int64_to_string(Number) = ctgc_builtin.sprintf("%d", Number).
uint_to_string(Number) = ctgc_builtin.sprintf("%u", Number).
uint8_to_string(Number) = ctgc_builtin.sprintf("%u", Number).
uint16_to_string(Number) = ctgc_builtin.sprintf("%u", Number).
uint32_to_string(Number) = ctgc_builtin.sprintf("%u", Number).
uint64_to_string(Number) = ctgc_builtin.sprintf("%u", Number).
uint_to_lc_hex_string(Number) = ctgc_builtin.sprintf("%x", Number).
uint_to_uc_hex_string(Number) = ctgc_builtin.sprintf("%X", Number).
uint_to_octal_string(Number) = ctgc_builtin.sprintf("%o", Number).
uint64_to_lc_hex_string(Number) = ctgc_builtin.sprintf("%x", Number).
uint64_to_uc_hex_string(Number) = ctgc_builtin.sprintf("%X", Number).
uint64_to_octal_string(Number) = ctgc_builtin.sprintf("%o", Number).

    % What a call of format with a literal template becomes. It builds no term,
    % except for a conversion that C's printf lacks, or a wrong one.
:- pred literal_format(string::in, list(poly_type)::in, string::out) is det.
literal_format(Template, Values, Text) :-
    ( if fill_in(Template, 0, Values, "", Filled) then
        Text = Filled
    else
        string.format(Template, Values, Text)
    ).

:- pred fill_in(string::in, int::in, list(poly_type)::in, string::in,
    string::out) is semidet.
fill_in(Template, At, Values, Before, Text) :-
    ( if unsafe_sub_string_search_start(Template, "%", At, Percent) then
        conversion_letter(Template, Percent + 1, End, Letter),
        Specifier = unsafe_between(Template, Percent, End),
        ( if Specifier = "%%" then
            Converted = "%",
            Later = Values
        else
            Values = [Value | Later],
            convert_value(Specifier, Letter, Value, Converted)
        ),
        Done = Before ++ unsafe_between(Template, At, Percent) ++ Converted,
        fill_in(Template, End, Later, Done, Text)
    else
        Values = [],
        Text = Before ++ unsafe_between(Template, At, length(Template))
    ).

:- pred conversion_letter(string::in, int::in, int::out, char::out) is semidet.
conversion_letter(Template, At, End, Letter) :-
    index_next(Template, At, Next, Char),
    ( if contains_char("-+ #.0123456789", Char) then
        conversion_letter(Template, Next, End, Letter)
    else
        End = Next,
        Letter = Char
    ).

:- pred convert_value(string::in, char::in, poly_type::in, string::out)
    is semidet.
convert_value(Specifier, Letter, Value, Text) :-
    ( if Value = i(Int), contains_char("dioxXu", Letter) then
        Text = ctgc_builtin.sprintf(Specifier, Int)
    else if Value = u(Uint), contains_char("oxXu", Letter) then
        Text = ctgc_builtin.sprintf(Specifier, Uint)
    else if Value = s(String), Letter = 's' then
        Text = ctgc_builtin.sprintf(Specifier, String)
    else if Value = f(Float), contains_char("eEfFgG", Letter) then
        float.is_finite(Float),
        Text = ctgc_builtin.sprintf(Specifier, Float)
    else
        Value = c(Char),
        Specifier = "%c",
        Text = char_to_string(Char)
    ).

:- module string.format.
:- use_module ctgc_builtin.

using_sprintf :- semidet_succeed.

int_length_modifier = "l".
int64_decimal_specifier = "ld".
uint64_decimal_specifier = "lu".
uint64_octal_specifier = "lo".
uint64_hex_lc_specifier = "lx".
uint64_hex_uc_specifier = "lX".

native_format_float(Format, Value) = ctgc_builtin.sprintf(Format, Value).
native_format_int(Format, Value) = ctgc_builtin.sprintf(Format, Value).
native_format_uint(Format, Value) = ctgc_builtin.sprintf(Format, Value).
native_format_int64(Format, Value) = ctgc_builtin.sprintf(Format, Value).
native_format_uint64(Format, Value) = ctgc_builtin.sprintf(Format, Value).
native_format_string(Format, Value) = ctgc_builtin.sprintf(Format, Value).

float_to_string_first_pass(Number, ctgc_builtin.shortest(Number)).

:- module float.

infinity = float.max * 2.0.

:- module math.
:- use_module ctgc_builtin.

unchecked_sqrt(X) = ctgc_builtin.unchecked_sqrt(X).
unchecked_log2(X) = ctgc_builtin.unchecked_log2(X).
sinh(X) = ctgc_builtin.sinh(X).
cosh(X) = ctgc_builtin.cosh(X).
tanh(X) = ctgc_builtin.tanh(X).
have_fma :- semidet_succeed.
fma(X, Y, Z) = ctgc_builtin.fma(X, Y, Z).
