% Signed 8-bit integers. Overflow wraps around.

:- module int8.
:- interface.

:- pred from_int(int::in, int8::out) is semidet.
:- func det_from_int(int) = int8.
:- func to_int(int8) = int.
:- func cast_from_int(int) = int8.
:- func cast_to_int(int8) = int.
:- func cast_from_uint8(uint8) = int8.

:- pred (int8::in) < (int8::in) is semidet.
:- pred (int8::in) > (int8::in) is semidet.
:- pred (int8::in) =< (int8::in) is semidet.
:- pred (int8::in) >= (int8::in) is semidet.
:- func max(int8, int8) = int8.
:- func min(int8, int8) = int8.
:- func clamp(int8, int8, int8) = int8.
:- func max_int8 = int8.
:- func min_int8 = int8.

:- func int8 + int8 = int8.
:- func int8 - int8 = int8.
:- func int8 * int8 = int8.
:- func int8 // int8 = int8.
:- func int8 / int8 = int8.
:- func int8 div int8 = int8.
:- func int8 rem int8 = int8.
:- func int8 mod int8 = int8.
:- func plus(int8, int8) = int8.
:- func minus(int8, int8) = int8.
:- func times(int8, int8) = int8.
:- func + int8 = int8.
:- func - int8 = int8.
:- func abs(int8) = int8.
:- func unchecked_abs(int8) = int8.
:- func nabs(int8) = int8.
:- pred even(int8::in) is semidet.
:- pred odd(int8::in) is semidet.

:- func int8 /\ int8 = int8.
:- func int8 \/ int8 = int8.
:- func xor(int8, int8) = int8.
:- func \ int8 = int8.
:- func int8 << int = int8.
:- func int8 <<u uint = int8.
:- func unchecked_left_shift(int8, int) = int8.
:- func int8 >> int = int8.
:- func int8 >>u uint = int8.
:- func unchecked_right_shift(int8, int) = int8.
:- func num_ones(int8) = int.
:- func num_zeros(int8) = int.
:- func num_leading_zeros(int8) = int.
:- func num_trailing_zeros(int8) = int.
:- func reverse_bits(int8) = int8.

:- implementation.

:- import_module int.
:- import_module sized_integer.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
to_int(X) = cast(X).
cast_from_int(X) = cast(X).
cast_to_int(X) = cast(X).
cast_from_uint8(X) = cast(X).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_int8 = 127i8.
min_int8 = cast(1 << 7).

X + Y = cast(wide(X) + wide(Y)).
X - Y = cast(wide(X) - wide(Y)).
X * Y = cast(wide(X) * wide(Y)).
X // Y = cast(wide(X) // wide(Y)).
X / Y = cast(wide(X) / wide(Y)).
X div Y = cast(wide(X) div wide(Y)).
X rem Y = cast(wide(X) rem wide(Y)).
X mod Y = cast(wide(X) mod wide(Y)).
plus(X, Y) = X + Y.
minus(X, Y) = X - Y.
times(X, Y) = X * Y.
'+'(X) = X.
'-'(X) = 0i8 - X.
abs(X) = magnitude(X).
unchecked_abs(X) = cast(int.unchecked_abs(wide(X))).
nabs(X) = cast(int.nabs(wide(X))).
even(X) :- int.even(wide(X)).
odd(X) :- int.odd(wide(X)).

X /\ Y = cast(wide(X) /\ wide(Y)).
X \/ Y = cast(wide(X) \/ wide(Y)).
xor(X, Y) = cast(int.xor(wide(X), wide(Y))).
\ X = cast(\ wide(X)).
X << N = cast(wide(X) << position(8, N)).
X <<u N = X << wide(N).
unchecked_left_shift(X, N) = X << (N /\ 7).
X >> N = cast(wide(X) >> position(8, N)).
X >>u N = X >> wide(N).
unchecked_right_shift(X, N) = X >> (N /\ 7).
num_ones(X) = ones(8, X).
num_zeros(X) = 8 - ones(8, X).
num_leading_zeros(X) = leading_zeros(8, X).
num_trailing_zeros(X) = trailing_zeros(8, X).
reverse_bits(X) = reversed(8, 1, X).
