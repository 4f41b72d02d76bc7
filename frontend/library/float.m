% IEEE 754 double-precision numbers.

:- module float.
:- interface.

:- pred (float::in) < (float::in) is semidet.
:- pred (float::in) > (float::in) is semidet.
:- pred (float::in) =< (float::in) is semidet.
:- pred (float::in) >= (float::in) is semidet.

    % `/' throws a domain_error for a zero divisor.
:- func float + float = float.
:- func float - float = float.
:- func float * float = float.
:- func float / float = float.
:- func unchecked_quotient(float, float) = float.
:- func + float = float.
:- func - float = float.

    % Conversions. round_to_int takes halves upward.
:- func float(int) = float.
:- func truncate_to_int(float) = int.
:- func floor_to_int(float) = int.
:- func ceiling_to_int(float) = int.
:- func round_to_int(float) = int.

:- func abs(float) = float.
:- func max(float, float) = float.
:- func min(float, float) = float.
:- func pow(float, int) = float.
:- func hash(float) = int.

:- pred is_zero(float::in) is semidet.
:- pred is_finite(float::in) is semidet.
:- pred is_infinite(float::in) is semidet.
:- pred is_inf(float::in) is semidet.
:- pred is_nan(float::in) is semidet.
:- pred is_nan_or_infinite(float::in) is semidet.
:- pred is_nan_or_inf(float::in) is semidet.

    % The limits of the format.
:- func max = float.
:- func min = float.
:- func infinity = float.
:- func epsilon = float.
:- func radix = int.
:- func mantissa_digits = int.
:- func min_exponent = int.
:- func max_exponent = int.

:- implementation.

:- import_module exception.
:- import_module int.

    % IEEE comparison: each fails if either side is not a number.
:- pragma foreign_proc("ctgc",
    (X::in) < (Y::in),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) > (Y::in),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) =< (Y::in),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) >= (Y::in),
    [promise_pure, no_sharing], "").

    % IEEE addition, subtraction, multiplication and division.
:- pragma foreign_proc("ctgc",
    (X::in) + (Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) - (Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) * (Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_quotient(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

X / Y =
    ( if is_zero(Y) then
        throw(domain_error("float.'/': division by zero"))
    else
        float.unchecked_quotient(X, Y)
    ).

'+'(X) = X.
'-'(X) = 0.0 - X.

    % The nearest float.
:- pragma foreign_proc("ctgc",
    float(Int::in) = (Float::out),
    [promise_pure, no_sharing], "").

    % Rounds toward zero. Saturates, and gives 0 for what is not a number.
:- pragma foreign_proc("ctgc",
    truncate_to_int(Float::in) = (Int::out),
    [promise_pure, no_sharing], "").

floor_to_int(X) = ( if float(Whole) > X then Whole - 1 else Whole ) :-
    Whole = truncate_to_int(X).

ceiling_to_int(X) = ( if float(Whole) < X then Whole + 1 else Whole ) :-
    Whole = truncate_to_int(X).

round_to_int(X) = floor_to_int(X + 0.5).

abs(X) = ( if X =< 0.0 then 0.0 - X else X ).
max(X, Y) = ( if X >= Y then X else Y ).
min(X, Y) = ( if X =< Y then X else Y ).

pow(Base, Exponent) =
    ( if Exponent < 0 then
        throw(domain_error("float.pow"))
    else if Exponent = 0 then
        1.0
    else if odd(Exponent) then
        Base * float.pow(Base, Exponent - 1)
    else
        float.pow(Base * Base, Exponent // 2)
    ).

hash(X) = int.hash(truncate_to_int(X * 65536.0)).

is_zero(X) :-
    X >= 0.0,
    X =< 0.0.
is_finite(X) :-
    float.abs(X) =< float.max.
is_infinite(X) :-
    float.abs(X) > float.max.
is_inf(X) :-
    is_infinite(X).
is_nan(X) :-
    not X =< infinity.
is_nan_or_infinite(X) :-
    not is_finite(X).
is_nan_or_inf(X) :-
    not is_finite(X).

max = 1.7976931348623157e308.
min = 2.2250738585072014e-308.
infinity = float.unchecked_quotient(1.0, 0.0).
epsilon = 2.220446049250313e-16.
radix = 2.
mantissa_digits = 53.
min_exponent = -1021.
max_exponent = 1024.
