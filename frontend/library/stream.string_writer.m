% Writing values to any stream that takes strings.

:- module stream.string_writer.
:- interface.

:- pred put_int(S::in, int::in, St::di, St::uo) is det <= writer(S, string, St).
:- pred put_uint(S::in, uint::in, St::di, St::uo) is det
    <= writer(S, string, St).
:- pred put_float(S::in, float::in, St::di, St::uo) is det
    <= writer(S, string, St).
:- pred put_char(S::in, char::in, St::di, St::uo) is det
    <= writer(S, string, St).
:- pred format(S::in, string::in, list(poly_type)::in, St::di, St::uo) is det
    <= writer(S, string, St).

    % As in `io': `print' leaves a string or a character unquoted.
:- pred print(S::in, T::in, St::di, St::uo) is det
    <= (writer(S, string, St), writer(S, char, St)).
:- pred write(S::in, T::in, St::di, St::uo) is det
    <= (writer(S, string, St), writer(S, char, St)).

:- implementation.

put_int(S, Int, !St) :-
    put(S, int_to_string(Int), !St).

put_uint(S, Uint, !St) :-
    put(S, uint_to_string(Uint), !St).

put_float(S, Float, !St) :-
    put(S, float_to_string(Float), !St).

put_char(S, Char, !St) :-
    put(S, from_char(Char), !St).

format(S, Template, Values, !St) :-
    put(S, string.format(Template, Values), !St).

print(S, Value, !St) :-
    ( if dynamic_cast(Value, Text : string) then
        put(S, Text, !St)
    else if dynamic_cast(Value, Char : char) then
        put(S, Char, !St)
    else
        string_writer.write(S, Value, !St)
    ).

write(S, Value, !St) :-
    put(S, string.string(Value), !St).
