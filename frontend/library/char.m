% Unicode code points. Letters, digits, case and white space are those of ASCII.

:- module char.
:- interface.

:- import_module list.

:- type char == character.

    % Codes.
:- func to_int(char) = int.
:- pred to_int(char, int).
:- mode to_int(in, out) is det.
:- mode to_int(in, in) is semidet.
:- mode to_int(out, in) is semidet.
:- pred from_int(int::in, char::out) is semidet.
:- func det_from_int(int) = char.
:- pred det_from_int(int::in, char::out) is det.
:- func min_char_value = int.
:- pred min_char_value(int::out) is det.
:- func max_char_value = int.
:- pred max_char_value(int::out) is det.
:- func hash(char) = int.
:- pred hash(char::in, int::out) is det.

    % Classes.
:- pred is_ascii(char::in) is semidet.
:- pred is_lower(char::in) is semidet.
:- pred is_upper(char::in) is semidet.
:- pred is_alpha(char::in) is semidet.
:- pred is_alnum(char::in) is semidet.
:- pred is_alpha_or_underscore(char::in) is semidet.
:- pred is_alnum_or_underscore(char::in) is semidet.
:- pred is_whitespace(char::in) is semidet.
:- pred is_control(char::in) is semidet.
:- pred is_surrogate(char::in) is semidet.
:- pred is_noncharacter(char::in) is semidet.

    % Case.
:- func to_lower(char) = char.
:- pred to_lower(char::in, char::out) is det.
:- func to_upper(char) = char.
:- pred to_upper(char::in, char::out) is det.
:- pred lower_upper(char, char).
:- mode lower_upper(in, out) is semidet.
:- mode lower_upper(out, in) is semidet.

    % Digits. A base is from 2 to 36; digits above 9 are read in either case and
    % written in upper case.
:- pred is_digit(char::in) is semidet.
:- pred is_base_digit(int::in, char::in) is semidet.
:- pred base_digit_to_int(int::in, char::in, int::out) is semidet.
:- func det_base_digit_to_int(int, char) = int.
:- pred base_int_to_digit(int::in, int::in, char::out) is semidet.
:- func det_base_int_to_digit(int, int) = char.

:- pred is_binary_digit(char::in) is semidet.
:- pred binary_digit_to_int(char::in, int::out) is semidet.
:- func det_binary_digit_to_int(char) = int.
:- pred int_to_binary_digit(int::in, char::out) is semidet.
:- func det_int_to_binary_digit(int) = char.

:- pred is_octal_digit(char::in) is semidet.
:- pred octal_digit_to_int(char::in, int::out) is semidet.
:- func det_octal_digit_to_int(char) = int.
:- pred int_to_octal_digit(int::in, char::out) is semidet.
:- func det_int_to_octal_digit(int) = char.

:- pred is_decimal_digit(char::in) is semidet.
:- pred decimal_digit_to_int(char::in, int::out) is semidet.
:- func det_decimal_digit_to_int(char) = int.
:- pred int_to_decimal_digit(int::in, char::out) is semidet.
:- func det_int_to_decimal_digit(int) = char.

:- pred is_hex_digit(char::in) is semidet.
:- pred hex_digit_to_int(char::in, int::out) is semidet.
:- func det_hex_digit_to_int(char) = int.
:- pred int_to_hex_digit(int::in, char::out) is semidet.
:- func det_int_to_hex_digit(int) = char.

    % The code units of a character; these fail for a surrogate.
:- pred to_utf8(char::in, list(int)::out) is semidet.
:- pred to_utf16(char::in, list(int)::out) is semidet.

:- implementation.

:- import_module int.
:- import_module require.

    % The code point.
:- pragma foreign_proc("ctgc",
    to_int(Char::in) = (Code::out),
    [promise_pure, no_sharing], "").

    % The character with this code, which is from 0 to 0x10ffff. A surrogate
    % may come back as U+FFFD.
:- func unsafe_from_int(int) = char.
:- pragma foreign_proc("ctgc",
    unsafe_from_int(Code::in) = (Char::out),
    [promise_pure, no_sharing], "").

:- pragma promise_equivalent_clauses(pred(to_int/2)).
to_int(Char::in, Code::out) :-
    Code = to_int(Char).
to_int(Char::in, Code::in) :-
    Code = to_int(Char).
to_int(Char::out, Code::in) :-
    from_int(Code, Char).

from_int(Code, unsafe_from_int(Code)) :-
    Code >= 0,
    Code =< max_char_value.

det_from_int(A) = Result :-
    char.det_from_int(A, Result).

det_from_int(Code, Char) :-
    ( if from_int(Code, Found) then
        Char = Found
    else
        unexpected($pred, "no character has this code")
    ).

min_char_value = Result :-
    char.min_char_value(Result).

min_char_value(0).

max_char_value = Result :-
    char.max_char_value(Result).

max_char_value(0x10ffff).

hash(A) = Result :-
    char.hash(A, Result).

hash(Char, int.hash(to_int(Char))).

:- pred in_range(char::in, int::in, int::in) is semidet.
in_range(Char, Low, High) :-
    Code = to_int(Char),
    Code >= Low,
    Code =< High.

is_ascii(Char) :-
    to_int(Char) < 0x80.
is_lower(Char) :-
    in_range(Char, 0x61, 0x7a).
is_upper(Char) :-
    in_range(Char, 0x41, 0x5a).
is_alpha(Char) :-
    ( if is_lower(Char) then true else is_upper(Char) ).
is_alnum(Char) :-
    ( if is_alpha(Char) then true else is_digit(Char) ).
is_alpha_or_underscore(Char) :-
    ( if Char = '_' then true else is_alpha(Char) ).
is_alnum_or_underscore(Char) :-
    ( if Char = '_' then true else is_alnum(Char) ).
is_whitespace(Char) :-
    ( if Char = ' ' then true else in_range(Char, 9, 13) ).
is_control(Char) :-
    ( if to_int(Char) < 0x20 then true else in_range(Char, 0x7f, 0x9f) ).
is_surrogate(Char) :-
    in_range(Char, 0xd800, 0xdfff).
is_noncharacter(Char) :-
    ( if in_range(Char, 0xfdd0, 0xfdef) then
        true
    else
        to_int(Char) /\ 0xfffe = 0xfffe
    ).

to_lower(A) = Result :-
    char.to_lower(A, Result).

to_lower(Char, Lower) :-
    ( if is_upper(Char) then
        Lower = unsafe_from_int(to_int(Char) + 32)
    else
        Lower = Char
    ).

to_upper(A) = Result :-
    char.to_upper(A, Result).

to_upper(Char, Upper) :-
    ( if is_lower(Char) then
        Upper = unsafe_from_int(to_int(Char) - 32)
    else
        Upper = Char
    ).

:- pragma promise_equivalent_clauses(pred(lower_upper/2)).
lower_upper(Lower::in, Upper::out) :-
    is_lower(Lower),
    to_upper(Lower, Upper).
lower_upper(Lower::out, Upper::in) :-
    is_upper(Upper),
    to_lower(Upper, Lower).

is_digit(Char) :-
    in_range(Char, 0x30, 0x39).

is_base_digit(Base, Char) :-
    base_digit_to_int(Base, Char, _).

base_digit_to_int(Base, Char, Value) :-
    ( if Base >= 2, Base =< 36 then
        true
    else
        error($pred, "base out of range")
    ),
    ( if is_digit(Char) then
        Value = to_int(Char) - 0x30
    else
        is_alpha(Char),
        Value = (to_int(Char) /\ 31) + 9
    ),
    Value < Base.

det_base_digit_to_int(Base, Char) =
    ( if base_digit_to_int(Base, Char, Value) then
        Value
    else
        unexpected($pred, "not a digit")
    ).

base_int_to_digit(Base, Value, Char) :-
    Base >= 2,
    Base =< 36,
    Value >= 0,
    Value < Base,
    Char = unsafe_from_int(Value + ( if Value < 10 then 0x30 else 0x37 )).

det_base_int_to_digit(Base, Value) =
    ( if base_int_to_digit(Base, Value, Char) then
        Char
    else
        unexpected($pred, "no such digit")
    ).

is_binary_digit(Char) :- is_base_digit(2, Char).
binary_digit_to_int(Char, Value) :- base_digit_to_int(2, Char, Value).
det_binary_digit_to_int(Char) = det_base_digit_to_int(2, Char).
int_to_binary_digit(Value, Char) :- base_int_to_digit(2, Value, Char).
det_int_to_binary_digit(Value) = det_base_int_to_digit(2, Value).

is_octal_digit(Char) :- is_base_digit(8, Char).
octal_digit_to_int(Char, Value) :- base_digit_to_int(8, Char, Value).
det_octal_digit_to_int(Char) = det_base_digit_to_int(8, Char).
int_to_octal_digit(Value, Char) :- base_int_to_digit(8, Value, Char).
det_int_to_octal_digit(Value) = det_base_int_to_digit(8, Value).

is_decimal_digit(Char) :- is_base_digit(10, Char).
decimal_digit_to_int(Char, Value) :- base_digit_to_int(10, Char, Value).
det_decimal_digit_to_int(Char) = det_base_digit_to_int(10, Char).
int_to_decimal_digit(Value, Char) :- base_int_to_digit(10, Value, Char).
det_int_to_decimal_digit(Value) = det_base_int_to_digit(10, Value).

is_hex_digit(Char) :- is_base_digit(16, Char).
hex_digit_to_int(Char, Value) :- base_digit_to_int(16, Char, Value).
det_hex_digit_to_int(Char) = det_base_digit_to_int(16, Char).
int_to_hex_digit(Value, Char) :- base_int_to_digit(16, Value, Char).
det_int_to_hex_digit(Value) = det_base_int_to_digit(16, Value).

to_utf8(Char, Units) :-
    not is_surrogate(Char),
    Code = to_int(Char),
    ( if Code < 0x80 then
        Units = [Code]
    else if Code < 0x800 then
        Units = [0xc0 + (Code >> 6), trail(Code, 0)]
    else if Code < 0x10000 then
        Units = [0xe0 + (Code >> 12), trail(Code, 6), trail(Code, 0)]
    else
        Units = [0xf0 + (Code >> 18), trail(Code, 12), trail(Code, 6),
            trail(Code, 0)]
    ).

:- func trail(int, int) = int.
trail(Code, Shift) = 0x80 + ((Code >> Shift) /\ 0x3f).

to_utf16(Char, Units) :-
    not is_surrogate(Char),
    Above = to_int(Char) - 0x10000,
    ( if Above < 0 then
        Units = [to_int(Char)]
    else
        Units = [0xd800 + (Above >> 10), 0xdc00 + (Above /\ 0x3ff)]
    ).
