% Signed 64-bit integers. Overflow wraps around.

:- module int.
:- interface.

:- pred (int::in) < (int::in) is semidet.
:- pred (int::in) > (int::in) is semidet.
:- pred (int::in) =< (int::in) is semidet.
:- pred (int::in) >= (int::in) is semidet.

:- func int + int = int.
:- mode in + in = uo is det.
:- mode uo + in = in is det.
:- mode in + uo = in is det.
:- func int - int = int.
:- mode in - in = uo is det.
:- mode uo - in = in is det.
:- mode in - uo = in is det.
:- func int * int = int.
:- func + int = int.
:- func - int = int.
:- func plus(int, int) = int.
:- func minus(int, int) = int.
:- func times(int, int) = int.

    % `//', `/' and `rem' round toward zero; `div' and `mod' round down. A zero
    % divisor throws a domain_error.
:- func int // int = int.
:- func int / int = int.
:- func int rem int = int.
:- func int div int = int.
:- func int mod int = int.
:- func unchecked_quotient(int, int) = int.
:- func unchecked_rem(int, int) = int.

    % Bits. A checked shift by less than 0 or more than 63 throws a
    % domain_error.
:- func int /\ int = int.
:- func int \/ int = int.
:- func \ int = int.
:- func xor(int, int) = int.
:- mode xor(in, in) = uo is det.
:- mode xor(in, uo) = in is det.
:- mode xor(uo, in) = in is det.
:- func int << int = int.
:- func int >> int = int.
:- func int <<u uint = int.
:- func int >>u uint = int.
:- func unchecked_left_shift(int, int) = int.
:- func unchecked_right_shift(int, int) = int.

:- pred even(int::in) is semidet.
:- pred odd(int::in) is semidet.
:- func abs(int) = int.
:- pred abs(int::in, int::out) is det.
:- func unchecked_abs(int) = int.
:- func nabs(int) = int.
:- func max(int, int) = int.
:- pred max(int::in, int::in, int::out) is det.
:- func min(int, int) = int.
:- pred min(int::in, int::in, int::out) is det.
:- func clamp(int, int, int) = int.
:- func pow(int, int) = int.
:- pred pow(int::in, int::in, int::out) is det.

    % The least N for which pow(2, N) is at least the argument.
:- func log2(int) = int.
:- pred log2(int::in, int::out) is det.

:- func max_int = int.
:- pred max_int(int::out) is det.
:- func min_int = int.
:- pred min_int(int::out) is det.
:- func bits_per_int = int.
:- pred bits_per_int(int::out) is det.
:- func hash(int) = int.
:- pred hash(int::in, int::out) is det.

    % Loops over the range from the first int to the second, both included.
:- func fold_up(func(int, T) = T, int, int, T) = T.
:- pred fold_up(pred(int, T, T), int, int, T, T).
:- mode fold_up(in(pred(in, in, out) is det), in, in, in, out) is det.
:- mode fold_up(in(pred(in, di, uo) is det), in, in, di, uo) is det.
:- mode fold_up(in(pred(in, in, out) is semidet), in, in, in, out) is semidet.
:- mode fold_up(in(pred(in, in, out) is nondet), in, in, in, out) is nondet.
:- mode fold_up(in(pred(in, in, out) is cc_multi), in, in, in, out)
    is cc_multi.
:- mode fold_up(in(pred(in, di, uo) is cc_multi), in, in, di, uo) is cc_multi.
:- pred fold_up2(pred(int, T, T, U, U), int, int, T, T, U, U).
:- mode fold_up2(in(pred(in, in, out, in, out) is det), in, in, in, out, in,
    out) is det.
:- mode fold_up2(in(pred(in, in, out, di, uo) is det), in, in, in, out, di,
    uo) is det.
:- mode fold_up2(in(pred(in, in, out, in, out) is semidet), in, in, in, out,
    in, out) is semidet.
:- mode fold_up2(in(pred(in, di, uo, di, uo) is det), in, in, di, uo, di, uo)
    is det.
:- mode fold_up2(in(pred(in, in, out, in, out) is nondet), in, in, in, out, in,
    out) is nondet.
:- pred fold_up3(pred(int, T, T, U, U, V, V), int, int, T, T, U, U, V, V).
:- mode fold_up3(in(pred(in, in, out, in, out, in, out) is det), in, in, in,
    out, in, out, in, out) is det.
:- mode fold_up3(in(pred(in, in, out, in, out, di, uo) is det), in, in, in,
    out, in, out, di, uo) is det.
:- mode fold_up3(in(pred(in, in, out, in, out, in, out) is semidet), in, in,
    in, out, in, out, in, out) is semidet.
:- mode fold_up3(in(pred(in, in, out, in, out, in, out) is nondet), in, in, in,
    out, in, out, in, out) is nondet.
:- func fold_down(func(int, T) = T, int, int, T) = T.
:- pred fold_down(pred(int, T, T), int, int, T, T).
:- mode fold_down(in(pred(in, in, out) is det), in, in, in, out) is det.
:- mode fold_down(in(pred(in, di, uo) is det), in, in, di, uo) is det.
:- mode fold_down(in(pred(in, in, out) is semidet), in, in, in, out)
    is semidet.
:- mode fold_down(in(pred(in, in, out) is nondet), in, in, in, out) is nondet.
:- mode fold_down(in(pred(in, in, out) is cc_multi), in, in, in, out)
    is cc_multi.
:- pred fold_down2(pred(int, T, T, U, U), int, int, T, T, U, U).
:- mode fold_down2(in(pred(in, in, out, in, out) is det), in, in, in, out, in,
    out) is det.
:- mode fold_down2(in(pred(in, in, out, di, uo) is det), in, in, in, out, di,
    uo) is det.
:- mode fold_down2(in(pred(in, in, out, in, out) is semidet), in, in, in, out,
    in, out) is semidet.
:- mode fold_down2(in(pred(in, in, out, in, out) is nondet), in, in, in, out,
    in, out) is nondet.
:- pred nondet_int_in_range(int::in, int::in, int::out) is nondet.
:- pred all_true_in_range(pred(int)::in(pred(in) is semidet), int::in,
    int::in) is semidet.

:- implementation.

:- import_module exception.

    % Signed comparison.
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

    % Wrapping addition. Mode 1 gives X = Z - Y, and mode 2 gives Y = Z - X.
:- pragma foreign_proc("ctgc",
    (X::in) + (Y::in) = (Z::uo),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::uo) + (Y::in) = (Z::in),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) + (Y::uo) = (Z::in),
    [promise_pure, no_sharing], "").

    % Wrapping subtraction. Mode 1 gives X = Z + Y, and mode 2 gives Y = X - Z.
:- pragma foreign_proc("ctgc",
    (X::in) - (Y::in) = (Z::uo),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::uo) - (Y::in) = (Z::in),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) - (Y::uo) = (Z::in),
    [promise_pure, no_sharing], "").

    % Wrapping multiplication.
:- pragma foreign_proc("ctgc",
    (X::in) * (Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

'+'(X) = X.
'-'(X) = 0 - X.

plus(X, Y) = X + Y.
minus(X, Y) = X - Y.
times(X, Y) = X * Y.

X // Y =
    ( if Y = 0 then
        throw(domain_error("int.'//': division by zero"))
    else
        unchecked_quotient(X, Y)
    ).

X / Y = X // Y.

X rem Y =
    ( if Y = 0 then
        throw(domain_error("int.rem: division by zero"))
    else
        unchecked_rem(X, Y)
    ).

X div Y = Floor :-
    Quotient = X // Y,
    ( if rounded_up(unchecked_rem(X, Y), Y) then
        Floor = Quotient - 1
    else
        Floor = Quotient
    ).

X mod Y = Modulus :-
    Rem = X rem Y,
    ( if Rem >= 0, Y > 0 then
        Modulus = Rem
    else if rounded_up(Rem, Y) then
        Modulus = Rem + Y
    else
        Modulus = Rem
    ).

:- pred rounded_up(int::in, int::in) is semidet.
rounded_up(Rem, Divisor) :-
    ( if Divisor > 0 then Rem < 0 else Rem > 0 ).

    % Wrapping division toward zero, and its remainder. Both are 0 if Y is 0.
:- pragma foreign_proc("ctgc",
    unchecked_quotient(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_rem(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

    % Bitwise and, and bitwise or.
:- pragma foreign_proc("ctgc",
    (X::in) /\ (Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    (X::in) \/ (Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

    % In each mode the output is the exclusive or of the two inputs.
:- pragma foreign_proc("ctgc",
    xor(X::in, Y::in) = (Z::uo),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    xor(X::in, Y::uo) = (Z::in),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    xor(X::uo, Y::in) = (Z::in),
    [promise_pure, no_sharing], "").

    % Shifts by the low six bits of Y. The right shift keeps the sign.
:- pragma foreign_proc("ctgc",
    unchecked_left_shift(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_right_shift(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

\ X = -1 - X.

X << Y =
    ( if Y >= 0, Y < 64 then
        unchecked_left_shift(X, Y)
    else
        throw(domain_error("int.(<<): second operand is out of range"))
    ).

X >> Y =
    ( if Y >= 0, Y < 64 then
        unchecked_right_shift(X, Y)
    else
        throw(domain_error("int.(>>): second operand is out of range"))
    ).

X <<u Y = X << from_uint(Y).
X >>u Y = X >> from_uint(Y).

    % The same 64 bits, like uint.cast_to_int.
:- func from_uint(uint) = int.
:- pragma foreign_proc("ctgc",
    from_uint(Uint::in) = (Int::out),
    [promise_pure, no_sharing], "").

even(X) :-
    X /\ 1 = 0.
odd(X) :-
    X /\ 1 = 1.

abs(A) = Result :-
    int.abs(A, Result).

abs(X, Abs) :-
    Abs = unchecked_abs(X),
    ( if Abs >= 0 then
        true
    else
        throw(software_error("int.abs: the result does not fit in an int"))
    ).

unchecked_abs(X) = ( if X < 0 then 0 - X else X ).
nabs(X) = ( if X > 0 then 0 - X else X ).

max(A, B) = Result :-
    int.max(A, B, Result).

max(X, Y, ( if X > Y then X else Y )).

min(A, B) = Result :-
    int.min(A, B, Result).

min(X, Y, ( if X < Y then X else Y )).

clamp(Low, High, X) =
    ( if Low > High then
        throw(software_error("int.clamp: the range is empty"))
    else
        int.max(Low, int.min(High, X))
    ).

pow(A, B) = Result :-
    int.pow(A, B, Result).

pow(Base, Exponent, Power) :-
    ( if Exponent < 0 then
        throw(domain_error("int.pow: negative exponent"))
    else
        Power = times_power(1, Base, Exponent)
    ).

:- func times_power(int, int, int) = int.
times_power(Factor, Base, Exponent) =
    ( if Exponent = 0 then
        Factor
    else
        times_power(( if odd(Exponent) then Factor * Base else Factor ),
            Base * Base, unchecked_right_shift(Exponent, 1))
    ).

log2(A) = Result :-
    int.log2(A, Result).

log2(X, Log) :-
    ( if X > 0 then
        Log = bit_length(X - 1)
    else
        throw(domain_error(
            "int.log2: taking logarithm of a non-positive number"))
    ).

:- func bit_length(int) = int.
bit_length(X) =
    ( if X = 0 then 0 else 1 + bit_length(unchecked_right_shift(X, 1)) ).

max_int = Result :-
    int.max_int(Result).

max_int(9223372036854775807).

min_int = Result :-
    int.min_int(Result).

min_int(-9223372036854775807 - 1).

bits_per_int = Result :-
    int.bits_per_int(Result).

bits_per_int(64).

hash(A) = Result :-
    int.hash(A, Result).

hash(X, xor(Mixed, unchecked_right_shift(Mixed, 29)) /\ max_int) :-
    Mixed = X * 6364136223846793005.

% No loop steps beyond its last integer, where the counter could wrap around.

fold_up(F, Next, Last, A) =
    ( if Next < Last then
        fold_up(F, Next + 1, Last, F(Next, A))
    else if Next = Last then
        F(Last, A)
    else
        A
    ).

fold_up(P, Next, Last, !A) :-
    ( if Next < Last then
        P(Next, !A),
        fold_up(P, Next + 1, Last, !A)
    else if Next = Last then
        P(Last, !A)
    else
        true
    ).

fold_up2(P, Next, Last, !A, !B) :-
    ( if Next < Last then
        P(Next, !A, !B),
        fold_up2(P, Next + 1, Last, !A, !B)
    else if Next = Last then
        P(Last, !A, !B)
    else
        true
    ).

fold_up3(P, Next, Last, !A, !B, !C) :-
    ( if Next < Last then
        P(Next, !A, !B, !C),
        fold_up3(P, Next + 1, Last, !A, !B, !C)
    else if Next = Last then
        P(Last, !A, !B, !C)
    else
        true
    ).

fold_down(F, Last, Next, A) =
    ( if Next > Last then
        fold_down(F, Last, Next - 1, F(Next, A))
    else if Next = Last then
        F(Last, A)
    else
        A
    ).

fold_down(P, Last, Next, !A) :-
    ( if Next > Last then
        P(Next, !A),
        fold_down(P, Last, Next - 1, !A)
    else if Next = Last then
        P(Last, !A)
    else
        true
    ).

fold_down2(P, Last, Next, !A, !B) :-
    ( if Next > Last then
        P(Next, !A, !B),
        fold_down2(P, Last, Next - 1, !A, !B)
    else if Next = Last then
        P(Last, !A, !B)
    else
        true
    ).

nondet_int_in_range(Low, High, X) :-
    Low =< High,
    (
        X = Low
    ;
        Low < High,
        nondet_int_in_range(Low + 1, High, X)
    ).

all_true_in_range(P, Next, Last) :-
    ( if Next < Last then
        P(Next),
        all_true_in_range(P, Next + 1, Last)
    else if Next = Last then
        P(Last)
    else
        true
    ).
