% Signed 32-bit integers. Overflow wraps around.

:- module int32.
:- interface.

:- pred from_int(int::in, int32::out) is semidet.
:- func det_from_int(int) = int32.
:- func to_int(int32) = int.
:- pred from_int64(int64::in, int32::out) is semidet.
:- func det_from_int64(int64) = int32.
:- func cast_from_int(int) = int32.
:- func cast_to_int(int32) = int.
:- func cast_from_int8(int8) = int32.
:- func cast_to_int8(int32) = int8.
:- func cast_from_int16(int16) = int32.
:- func cast_to_int16(int32) = int16.
:- func cast_from_int64(int64) = int32.
:- func cast_to_int64(int32) = int64.
:- func cast_from_uint32(uint32) = int32.
:- func from_bytes_be(uint8, uint8, uint8, uint8) = int32.
:- func from_bytes_le(uint8, uint8, uint8, uint8) = int32.

:- pred (int32::in) < (int32::in) is semidet.
:- pred (int32::in) > (int32::in) is semidet.
:- pred (int32::in) =< (int32::in) is semidet.
:- pred (int32::in) >= (int32::in) is semidet.
:- func max(int32, int32) = int32.
:- func min(int32, int32) = int32.
:- func clamp(int32, int32, int32) = int32.
:- func max_int32 = int32.
:- func min_int32 = int32.

:- func int32 + int32 = int32.
:- func int32 - int32 = int32.
:- func int32 * int32 = int32.
:- func int32 // int32 = int32.
:- func int32 / int32 = int32.
:- func int32 div int32 = int32.
:- func int32 rem int32 = int32.
:- func int32 mod int32 = int32.
:- func plus(int32, int32) = int32.
:- func minus(int32, int32) = int32.
:- func times(int32, int32) = int32.
:- func + int32 = int32.
:- func - int32 = int32.
:- func abs(int32) = int32.
:- func unchecked_abs(int32) = int32.
:- func nabs(int32) = int32.
:- pred even(int32::in) is semidet.
:- pred odd(int32::in) is semidet.

:- func int32 /\ int32 = int32.
:- func int32 \/ int32 = int32.
:- func xor(int32, int32) = int32.
:- func \ int32 = int32.
:- func int32 << int = int32.
:- func int32 <<u uint = int32.
:- func unchecked_left_shift(int32, int) = int32.
:- func int32 >> int = int32.
:- func int32 >>u uint = int32.
:- func unchecked_right_shift(int32, int) = int32.
:- func num_ones(int32) = int.
:- func num_zeros(int32) = int.
:- func num_leading_zeros(int32) = int.
:- func num_trailing_zeros(int32) = int.
:- func reverse_bits(int32) = int32.
:- func reverse_bytes(int32) = int32.

:- implementation.

:- import_module int.
:- import_module list.
:- import_module sized_integer.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
to_int(X) = cast(X).
from_int64(X, Y) :- fit(X, Y).
det_from_int64(X) = det_fit($pred, X).
cast_from_int(X) = cast(X).
cast_to_int(X) = cast(X).
cast_from_int8(X) = cast(X).
cast_to_int8(X) = cast(X).
cast_from_int16(X) = cast(X).
cast_to_int16(X) = cast(X).
cast_from_int64(X) = cast(X).
cast_to_int64(X) = cast(X).
cast_from_uint32(X) = cast(X).
from_bytes_be(A, B, C, D) = from_bytes([A, B, C, D]).
from_bytes_le(A, B, C, D) = from_bytes([D, C, B, A]).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_int32 = 2147483647i32.
min_int32 = cast(1 << 31).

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
'-'(X) = 0i32 - X.
abs(X) = magnitude(X).
unchecked_abs(X) = cast(int.unchecked_abs(wide(X))).
nabs(X) = cast(int.nabs(wide(X))).
even(X) :- int.even(wide(X)).
odd(X) :- int.odd(wide(X)).

X /\ Y = cast(wide(X) /\ wide(Y)).
X \/ Y = cast(wide(X) \/ wide(Y)).
xor(X, Y) = cast(int.xor(wide(X), wide(Y))).
\ X = cast(\ wide(X)).
X << N = cast(wide(X) << position(32, N)).
X <<u N = X << wide(N).
unchecked_left_shift(X, N) = X << (N /\ 31).
X >> N = cast(wide(X) >> position(32, N)).
X >>u N = X >> wide(N).
unchecked_right_shift(X, N) = X >> (N /\ 31).
num_ones(X) = ones(32, X).
num_zeros(X) = 32 - ones(32, X).
num_leading_zeros(X) = leading_zeros(32, X).
num_trailing_zeros(X) = trailing_zeros(32, X).
reverse_bits(X) = reversed(32, 1, X).
reverse_bytes(X) = reversed(32, 8, X).
