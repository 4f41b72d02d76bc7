% The templates of string.format: `%', flags, width, precision, conversion.
% Nothing here builds a term, so printing adds nothing to a program's counts.

:- module string.format.
:- interface.

:- import_module list.

:- pred fill_template(string::in, list(poly_type)::in, string::out) is det.

:- implementation.

:- import_module char.
:- import_module int.
:- import_module require.

fill_template(Template, Values, String) :-
    fill_from(Template, 0, Values, "", String).

:- pred fill_from(string::in, int::in, list(poly_type)::in, string::in,
    string::out) is det.
fill_from(Template, At, !.Values, Before, String) :-
    ( if unsafe_sub_string_search_start(Template, "%", At, Percent) then
        conversion(Template, Percent + 1, Next, !Values, Text),
        Done = Before ++ unsafe_between(Template, At, Percent) ++ Text,
        fill_from(Template, Next, !.Values, Done, String)
    else if !.Values = [] then
        String = Before ++ from_offset(Template, At)
    else
        bad_format("there are more values than conversions")
    ).

:- pred bad_format(string::in) is erroneous.
bad_format(Why) :-
    error("string.format", Why).

    % A negative precision stands for none.
:- pred conversion(string::in, int::in, int::out, list(poly_type)::in,
    list(poly_type)::out, string::out) is det.
conversion(Template, Start, !:At, !Values, Text) :-
    skip_while(contains_char("-+ #0"), Template, Start, !:At),
    WrittenFlags = unsafe_between(Template, Start, !.At),
    number(Template, !At, !Values, Width),
    Flags = ( if Width < 0 then "-" ++ WrittenFlags else WrittenFlags ),
    ( if index_next(Template, !.At, AfterPoint, '.') then
        number(Template, AfterPoint, !:At, !Values, Precision)
    else
        Precision = -1
    ),
    ( if index_next(Template, !.At, End, Letter) then
        !:At = End,
        ( if Letter = ('%') then
            Text = "%"
        else if !.Values = [Value | Later] then
            !:Values = Later,
            Text = convert(Value, Letter, Flags, int.abs(Width), Precision)
        else
            bad_format("there are more conversions than values")
        )
    else
        bad_format("the template ends inside a conversion")
    ).

:- pred number(string::in, int::in, int::out, list(poly_type)::in,
    list(poly_type)::out, int::out) is det.
number(Template, Start, End, !Values, Number) :-
    ( if index_next(Template, Start, AfterStar, '*') then
        End = AfterStar,
        ( if !.Values = [i(Given) | Later] then
            Number = Given,
            !:Values = Later
        else
            bad_format("`*' needs an integer")
        )
    else
        skip_while(char.is_digit, Template, Start, End),
        Number = det_to_int("0" ++ unsafe_between(Template, Start, End))
    ).

:- func convert(poly_type, char, string, int, int) = string.
convert(Value, Letter, Flags, Width, Precision) = Text :-
    ( if Value = s(String), Letter = 's' then
        ( if Precision < 0 then
            Text = justify(String, Flags, Width)
        else
            Text = justify(left_by_code_point(String, Precision), Flags, Width)
        )
    else if Value = c(Char), Letter = 'c' then
        Text = justify(from_char(Char), Flags, Width)
    else if Value = f(Float), contains_char("eEfFgG", Letter) then
        Text = in_case_of(Letter,
            real(Float, char.to_lower(Letter), Flags, Width, Precision))
    else if signed(Value, Int, _), contains_char("di", Letter) then
        Digits = at_least(Precision, digits(unchecked_abs(Int), 10)),
        Sign = ( if Int < 0 then "-" else plus_sign(Flags) ),
        Text = whole(Sign, Digits, Flags, Width, Precision)
    else if unsigned(Value, Bits), contains_char("ouxXp", Letter) then
        Text = in_case_of(Letter,
            natural(Bits, Letter, Flags, Width, Precision))
    else
        bad_format("`%" ++ from_char(Letter) ++ "' does not suit " ++
            string.string(Value))
    ).

    % The value, and the mask that reads it as unsigned.
:- pred signed(poly_type::in, int::out, int::out) is semidet.
signed(i(X), X, -1).
signed(i8(X), as_int(X), 0xff).
signed(i16(X), as_int(X), 0xffff).
signed(i32(X), as_int(X), 0xffffffff).
signed(i64(X), as_int(X), -1).

:- pred unsigned(poly_type::in, int::out) is semidet.
unsigned(Value, Bits) :-
    ( if signed(Value, Int, Mask) then
        Bits = Int /\ Mask
    else
        ( Value = u(X), Bits = as_int(X)
        ; Value = u8(X8), Bits = as_int(X8)
        ; Value = u16(X16), Bits = as_int(X16)
        ; Value = u32(X32), Bits = as_int(X32)
        ; Value = u64(X64), Bits = as_int(X64)
        )
    ).

:- func natural(int, char, string, int, int) = string.
natural(Bits, Letter, Flags, Width, Precision) = Text :-
    Base = ( if Letter = 'o' then 8 else if Letter = 'u' then 10 else 16 ),
    Digits = at_least(Precision, digits(Bits, Base)),
    ( if Base = 8, contains_char(Flags, '#'), not prefix(Digits, "0") then
        Prefix = "0"
    else if Base = 16, Bits \= 0, ( contains_char(Flags, '#') ; Letter = 'p' ) then
        Prefix = "0x"
    else
        Prefix = ""
    ),
    Text = whole(Prefix, Digits, Flags, Width, Precision).

:- func at_least(int, string) = string.
at_least(Precision, Digits) =
    ( if Precision = 0, Digits = "0" then
        ""
    else
        pad_left(Digits, '0', Precision)
    ).

    % A precision turns off the `0' flag of an integer.
:- func whole(string, string, string, int, int) = string.
whole(Prefix, Digits, Flags, Width, Precision) =
    ( if Precision < 0 then
        zero_fill(Prefix, Digits, Flags, Width)
    else
        justify(Prefix ++ Digits, Flags, Width)
    ).

:- func real(float, char, string, int, int) = string.
real(Float, Letter, Flags, Width, Precision) = Text :-
    Signed = printf_float(Float, Letter,
        ( if Precision < 0 then 6 else Precision ),
        ( if contains_char(Flags, '#') then 1 else 0 )),
    Sign = ( if prefix(Signed, "-") then "-" else plus_sign(Flags) ),
    Digits = remove_prefix_if_present("-", Signed),
    ( if Digits = "inf" then
        Text = justify(Sign ++ "infinity", Flags, Width)
    else if Digits = "nan" then
        Text = justify("nan", Flags, Width)
    else
        Text = zero_fill(Sign, Digits, Flags, Width)
    ).

    % What C's printf gives for "%.*e", "%.*f" or "%.*g", as Letter is 'e', 'f'
    % or 'g'; with the `#' flag if Alternate is 1. Precision is at least 0. The
    % values that are not finite are "inf", "-inf" and "nan".
:- func printf_float(float, char, int, int) = string.
:- pragma foreign_proc("ctgc",
    printf_float(Float::in, Letter::in, Precision::in, Alternate::in)
        = (Text::out),
    [promise_pure, no_sharing], "").

:- func plus_sign(string) = string.
plus_sign(Flags) =
    ( if contains_char(Flags, '+') then
        "+"
    else if contains_char(Flags, ' ') then
        " "
    else
        ""
    ).

:- func in_case_of(char, string) = string.
in_case_of(Letter, Text) =
    ( if char.is_upper(Letter) then string.to_upper(Text) else Text ).

:- func zero_fill(string, string, string, int) = string.
zero_fill(Prefix, Digits, Flags, Width) =
    ( if contains_char(Flags, '0'), not contains_char(Flags, '-') then
        Prefix ++ pad_left(Digits, '0', Width - string.length(Prefix))
    else
        justify(Prefix ++ Digits, Flags, Width)
    ).

:- func justify(string, string, int) = string.
justify(Text, Flags, Width) =
    ( if Width = 0 then
        Text
    else if contains_char(Flags, '-') then
        pad_right(Text, ' ', Width)
    else
        pad_left(Text, ' ', Width)
    ).
