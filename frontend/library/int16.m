% Signed 16-bit integers. Overflow wraps around.

:- module int16.
:- interface.

:- pred from_int(int::in, int16::out) is semidet.
:- func det_from_int(int) = int16.
:- func to_int(int16) = int.
:- func cast_from_int(int) = int16.
:- func cast_to_int(int16) = int.
:- func cast_from_uint16(uint16) = int16.
:- func from_bytes_be(uint8, uint8) = int16.
:- func from_bytes_le(uint8, uint8) = int16.

:- pred (int16::in) < (int16::in) is semidet.
:- pred (int16::in) > (int16::in) is semidet.
:- pred (int16::in) =< (int16::in) is semidet.
:- pred (int16::in) >= (int16::in) is semidet.
:- func max(int16, int16) = int16.
:- func min(int16, int16) = int16.
:- func clamp(int16, int16, int16) = int16.
:- func max_int16 = int16.
:- func min_int16 = int16.

:- func int16 + int16 = int16.
:- func int16 - int16 = int16.
:- func int16 * int16 = int16.
:- func int16 // int16 = int16.
:- func int16 / int16 = int16.
:- func int16 div int16 = int16.
:- func int16 rem int16 = int16.
:- func int16 mod int16 = int16.
:- func plus(int16, int16) = int16.
:- func minus(int16, int16) = int16.
:- func times(int16, int16) = int16.
:- func + int16 = int16.
:- func - int16 = int16.
:- func abs(int16) = int16.
:- func unchecked_abs(int16) = int16.
:- func nabs(int16) = int16.
:- pred even(int16::in) is semidet.
:- pred odd(int16::in) is semidet.

:- func int16 /\ int16 = int16.
:- func int16 \/ int16 = int16.
:- func xor(int16, int16) = int16.
:- func \ int16 = int16.
:- func int16 << int = int16.
:- func int16 <<u uint = int16.
:- func unchecked_left_shift(int16, int) = int16.
:- func int16 >> int = int16.
:- func int16 >>u uint = int16.
:- func unchecked_right_shift(int16, int) = int16.
:- func num_ones(int16) = int.
:- func num_zeros(int16) = int.
:- func num_leading_zeros(int16) = int.
:- func num_trailing_zeros(int16) = int.
:- func reverse_bits(int16) = int16.
:- func reverse_bytes(int16) = int16.

:- implementation.

:- import_module int.
:- import_module list.
:- import_module sized_integer.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
to_int(X) = cast(X).
cast_from_int(X) = cast(X).
cast_to_int(X) = cast(X).
cast_from_uint16(X) = cast(X).
from_bytes_be(A, B) = from_bytes([A, B]).
from_bytes_le(A, B) = from_bytes([B, A]).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_int16 = 32767i16.
min_int16 = cast(1 << 15).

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
'-'(X) = 0i16 - X.
abs(X) = magnitude(X).
unchecked_abs(X) = cast(int.unchecked_abs(wide(X))).
nabs(X) = cast(int.nabs(wide(X))).
even(X) :- int.even(wide(X)).
odd(X) :- int.odd(wide(X)).

X /\ Y = cast(wide(X) /\ wide(Y)).
X \/ Y = cast(wide(X) \/ wide(Y)).
xor(X, Y) = cast(int.xor(wide(X), wide(Y))).
\ X = cast(\ wide(X)).
X << N = cast(wide(X) << position(16, N)).
X <<u N = X << wide(N).
unchecked_left_shift(X, N) = X << (N /\ 15).
X >> N = cast(wide(X) >> position(16, N)).
X >>u N = X >> wide(N).
unchecked_right_shift(X, N) = X >> (N /\ 15).
num_ones(X) = ones(16, X).
num_zeros(X) = 16 - ones(16, X).
num_leading_zeros(X) = leading_zeros(16, X).
num_trailing_zeros(X) = trailing_zeros(16, X).
reverse_bits(X) = reversed(16, 1, X).
reverse_bytes(X) = reversed(16, 8, X).
