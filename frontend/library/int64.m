% Signed 64-bit integers. Overflow wraps around.

:- module int64.
:- interface.

:- func from_int(int) = int64.
:- pred to_int(int64::in, int::out) is semidet.
:- func det_to_int(int64) = int.
:- func cast_from_int(int) = int64.
:- func cast_to_int(int64) = int.
:- func cast_from_uint64(uint64) = int64.
:- func from_bytes_be(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = int64.
:- func from_bytes_le(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = int64.

:- pred (int64::in) < (int64::in) is semidet.
:- pred (int64::in) > (int64::in) is semidet.
:- pred (int64::in) =< (int64::in) is semidet.
:- pred (int64::in) >= (int64::in) is semidet.
:- func max(int64, int64) = int64.
:- func min(int64, int64) = int64.
:- func clamp(int64, int64, int64) = int64.
:- func max_int64 = int64.
:- func min_int64 = int64.

:- func int64 + int64 = int64.
:- func int64 - int64 = int64.
:- func int64 * int64 = int64.
:- func int64 // int64 = int64.
:- func int64 / int64 = int64.
:- func int64 div int64 = int64.
:- func int64 rem int64 = int64.
:- func int64 mod int64 = int64.
:- func plus(int64, int64) = int64.
:- func minus(int64, int64) = int64.
:- func times(int64, int64) = int64.
:- func + int64 = int64.
:- func - int64 = int64.
:- func abs(int64) = int64.
:- func unchecked_abs(int64) = int64.
:- func nabs(int64) = int64.
:- pred even(int64::in) is semidet.
:- pred odd(int64::in) is semidet.

:- func int64 /\ int64 = int64.
:- func int64 \/ int64 = int64.
:- func xor(int64, int64) = int64.
:- func \ int64 = int64.
:- func int64 << int = int64.
:- func int64 <<u uint = int64.
:- func unchecked_left_shift(int64, int) = int64.
:- func int64 >> int = int64.
:- func int64 >>u uint = int64.
:- func unchecked_right_shift(int64, int) = int64.
:- func num_ones(int64) = int.
:- func num_zeros(int64) = int.
:- func num_leading_zeros(int64) = int.
:- func num_trailing_zeros(int64) = int.
:- func reverse_bits(int64) = int64.
:- func reverse_bytes(int64) = int64.

:- implementation.

:- import_module int.
:- import_module list.
:- import_module sized_integer.

from_int(X) = cast(X).
to_int(X, Y) :- fit(X, Y).
det_to_int(X) = det_fit($pred, X).
cast_from_int(X) = cast(X).
cast_to_int(X) = cast(X).
cast_from_uint64(X) = cast(X).
from_bytes_be(A, B, C, D, E, F, G, H) = from_bytes([A, B, C, D, E, F, G, H]).
from_bytes_le(A, B, C, D, E, F, G, H) = from_bytes([H, G, F, E, D, C, B, A]).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_int64 = 9223372036854775807i64.
min_int64 = cast(1 << 63).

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
'-'(X) = 0i64 - X.
abs(X) = magnitude(X).
unchecked_abs(X) = cast(int.unchecked_abs(wide(X))).
nabs(X) = cast(int.nabs(wide(X))).
even(X) :- int.even(wide(X)).
odd(X) :- int.odd(wide(X)).

X /\ Y = cast(wide(X) /\ wide(Y)).
X \/ Y = cast(wide(X) \/ wide(Y)).
xor(X, Y) = cast(int.xor(wide(X), wide(Y))).
\ X = cast(\ wide(X)).
X << N = cast(wide(X) << position(64, N)).
X <<u N = X << wide(N).
unchecked_left_shift(X, N) = X << (N /\ 63).
X >> N = cast(wide(X) >> position(64, N)).
X >>u N = X >> wide(N).
unchecked_right_shift(X, N) = X >> (N /\ 63).
num_ones(X) = ones(64, X).
num_zeros(X) = 64 - ones(64, X).
num_leading_zeros(X) = leading_zeros(64, X).
num_trailing_zeros(X) = trailing_zeros(64, X).
reverse_bits(X) = reversed(64, 1, X).
reverse_bytes(X) = reversed(64, 8, X).
