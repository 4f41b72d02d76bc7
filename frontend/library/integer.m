% Integers of any size.

:- module integer.
:- interface.

:- type integer.

:- func negative_one = integer.
:- func zero = integer.
:- func one = integer.
:- func two = integer.
:- func ten = integer.

:- pred (integer::in) < (integer::in) is semidet.
:- pred (integer::in) > (integer::in) is semidet.
:- pred (integer::in) =< (integer::in) is semidet.
:- pred (integer::in) >= (integer::in) is semidet.
:- pred is_zero(integer::in) is semidet.

:- func + integer = integer.
:- func - integer = integer.
:- func abs(integer) = integer.
:- func integer + integer = integer.
:- func integer - integer = integer.
:- func integer * integer = integer.

    % Division rounds as it does for int.
:- pred divide_with_rem(integer::in, integer::in, integer::out, integer::out)
    is det.
:- func integer // integer = integer.
:- func integer rem integer = integer.
:- func integer div integer = integer.
:- func integer mod integer = integer.

:- func pow(integer, integer) = integer.
:- func integer << int = integer.
:- func integer >> int = integer.

    % Conversions.
:- func integer(int) = integer.
:- pred to_int(integer::in, int::out) is semidet.
:- func det_to_int(integer) = int.
:- func float(integer) = float.
:- func to_string(integer) = string.
:- func to_base_string(integer, int) = string.
:- pred from_string(string::in, integer::out) is semidet.
:- pred from_base_string(int::in, string::in, integer::out) is semidet.
:- func det_from_string(string) = integer.
:- func det_from_base_string(int, string) = integer.

:- implementation.

:- import_module char.
:- import_module exception.
:- import_module float.
:- import_module int.
:- import_module list.
:- import_module require.
:- import_module string.

    % The sign is -1, 0 or 1. The digits are in base 10^9, the least significant
    % first and without leading zeros, so each number has one representation.
:- type integer
    --->    i(sign :: int, digits :: list(int)).

:- func base = int.
base = 1000000000.

:- func signed(int, list(int)) = integer.
signed(Sign, Digits) = i(( if Digits = [] then 0 else Sign ), Digits).

% Arithmetic on the digits alone.

    % Puts a digit below the others, unless it would be a leading zero.
:- func push(int, list(int)) = list(int).
push(Digit, Higher) =
    ( if Digit = 0, Higher = [] then [] else [Digit | Higher] ).

:- pred pop(list(int)::in, int::out, list(int)::out) is det.
pop([], 0, []).
pop([Digit | Higher], Digit, Higher).

    % Xs + Factor * Ys + Carry, which must not be negative. Factor is less than
    % the base in size.
:- func add_scaled(list(int), int, list(int), int) = list(int).
add_scaled(Xs, Factor, Ys, Carry) = Digits :-
    ( if Ys = [], Carry = 0 then
        Digits = Xs
    else
        pop(Xs, X, HigherXs),
        pop(Ys, Y, HigherYs),
        Sum = X + Factor * Y + Carry,
        Digits = push(Sum mod base,
            add_scaled(HigherXs, Factor, HigherYs, Sum div base))
    ).

:- func product(list(int), list(int)) = list(int).
product([], _) = [].
product([X | Xs], Ys) = add_scaled(push(0, product(Xs, Ys)), X, Ys, 0).

:- func order(list(int), list(int)) = comparison_result.
order(Xs, Ys) = ordering({list.length(Xs), reverse(Xs)},
    {list.length(Ys), reverse(Ys)}).

:- pred long_divide(list(int)::in, list(int)::in, list(int)::out,
    list(int)::out) is det.
long_divide([], _, [], []).
long_divide([X | Xs], Divisor, push(Digit, Quotient), Rem) :-
    long_divide(Xs, Divisor, Quotient, Carried),
    Part = push(X, Carried),
    % The leading digits bound the next digit of the quotient.
    det_drop(list.length(Divisor) - 1, Divisor, DivisorTop),
    split_upto(list.length(Divisor) - 1, Part, _, PartTop),
    Top = list.foldr((func(D, Higher) = Higher * base + D), PartTop, 0),
    Digit = greatest_fit(Part, Divisor, Top // (det_head(DivisorTop) + 1),
        int.min(Top // det_head(DivisorTop), base - 1)),
    Rem = add_scaled(Part, 0 - Digit, Divisor, 0).

:- func greatest_fit(list(int), list(int), int, int) = int.
greatest_fit(Part, Divisor, Low, High) = Digit :-
    Middle = (Low + High + 1) // 2,
    ( if Low >= High then
        Digit = Low
    else if order(add_scaled([], Middle, Divisor, 0), Part) = (>) then
        Digit = greatest_fit(Part, Divisor, Low, Middle - 1)
    else
        Digit = greatest_fit(Part, Divisor, Middle, High)
    ).

negative_one = i(-1, [1]).
zero = i(0, []).
one = i(1, [1]).
two = i(1, [2]).
ten = i(1, [10]).

X < Y :- sign(X - Y) = -1.
X > Y :- sign(X - Y) = 1.
X =< Y :- sign(X - Y) \= 1.
X >= Y :- sign(X - Y) \= -1.

is_zero(i(0, _)).

'+'(X) = X.
'-'(i(Sign, Digits)) = i(0 - Sign, Digits).
abs(i(Sign, Digits)) = i(Sign * Sign, Digits).

i(SignX, Xs) + i(SignY, Ys) =
    ( if order(Xs, Ys) = (<) then
        signed(SignY, add_scaled(Ys, SignX * SignY, Xs, 0))
    else
        signed(SignX, add_scaled(Xs, SignX * SignY, Ys, 0))
    ).

X - i(Sign, Digits) = X + i(0 - Sign, Digits).

i(SignX, Xs) * i(SignY, Ys) = i(SignX * SignY, product(Xs, Ys)).

divide_with_rem(i(SignX, Xs), i(SignY, Ys), Quotient, Rem) :-
    ( if SignY = 0 then
        throw(domain_error("integer.divide_with_rem: division by zero"))
    else
        long_divide(Xs, Ys, QuotientDigits, RemDigits),
        Quotient = signed(SignX * SignY, QuotientDigits),
        Rem = signed(SignX, RemDigits)
    ).

X // Y = Quotient :-
    divide_with_rem(X, Y, Quotient, _).

X rem Y = Rem :-
    divide_with_rem(X, Y, _, Rem).

X div Y = ( if sign(Rem) * sign(Y) = -1 then Quotient - one else Quotient ) :-
    divide_with_rem(X, Y, Quotient, Rem).

X mod Y = X - (X div Y) * Y.

pow(X, N) =
    ( if sign(N) = -1 then
        throw(domain_error("integer.pow: negative exponent"))
    else if sign(N) = 0 then
        one
    else if N = one then
        X
    else
        integer.pow(X * X, N // two) * integer.pow(X, N rem two)
    ).

X << N = ( if N < 0 then X >> (0 - N) else X * integer.pow(two, integer(N)) ).
X >> N = ( if N < 0 then X << (0 - N) else X div (one << N) ).

integer(N) = signed(( if N < 0 then -1 else 1 ), digits_of(N)).

:- func digits_of(int) = list(int).
digits_of(N) =
    ( if N = 0 then [] else [int.abs(N rem base) | digits_of(N // base)] ).

to_int(X, N) :-
    X = i(Sign, Digits),
    N = Sign * list.foldr((func(D, Higher) = Higher * base + D), Digits, 0),
    integer(N) = X.

det_to_int(X) =
    ( if integer.to_int(X, N) then
        N
    else
        throw(domain_error(
            "integer.det_to_int: the value does not fit in an int"))
    ).

float(i(Sign, Digits)) = float.float(Sign) * list.foldr(Add, Digits, 0.0) :-
    Add = (func(D, Higher) = Higher * float.float(base) + float.float(D)).

to_string(i(Sign, Digits)) = Text :-
    Groups =
        list.map((func(D) = pad_left(from_int(D), '0', 9)), reverse(Digits)),
    Unsigned = lstrip_pred(unify('0'), append_list(Groups)),
    Text =
        ( if Sign = 0 then "0" else if Sign = 1 then Unsigned else "-" ++ Unsigned ).

to_base_string(X, Base) = Text :-
    ( if sign(X) = -1 then
        Text = "-" ++ to_base_string(integer.abs(X), Base)
    else
        divide_with_rem(X, integer(Base), Higher, Digit),
        Last = int_to_base_string(integer.det_to_int(Digit), Base),
        Text =
            ( if sign(Higher) = 0 then Last else to_base_string(Higher, Base) ++ Last )
    ).

from_string(Text, X) :-
    from_base_string(10, Text, X).

from_base_string(Base, Text, signed(Sign, Digits)) :-
    ( if string.remove_prefix("-", Text, Rest) then
        Sign = -1,
        Unsigned = Rest
    else
        Sign = 1,
        Unsigned = remove_prefix_if_present("+", Text)
    ),
    Unsigned \= "",
    string.foldl(append_digit(Base), Unsigned, [], Digits).

:- pred append_digit(int::in, char::in, list(int)::in, list(int)::out)
    is semidet.
append_digit(Base, Char, Higher, add_scaled([], Base, Higher, Digit)) :-
    base_digit_to_int(Base, Char, Digit).

det_from_string(Text) = det_from_base_string(10, Text).

det_from_base_string(Base, Text) =
    ( if from_base_string(Base, Text, X) then
        X
    else
        unexpected($pred, "the string is not an integer")
    ).
