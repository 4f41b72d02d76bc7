% Unsigned 8-bit integers. Overflow wraps around.

:- module uint8.
:- interface.

:- pred from_int(int::in, uint8::out) is semidet.
:- func det_from_int(int) = uint8.
:- pred from_uint(uint::in, uint8::out) is semidet.
:- func det_from_uint(uint) = uint8.
:- func to_int(uint8) = int.
:- func cast_from_int(int) = uint8.
:- func cast_to_int(uint8) = int.
:- func cast_from_uint(uint) = uint8.
:- func cast_to_uint(uint8) = uint.
:- func cast_from_int8(int8) = uint8.

:- pred (uint8::in) < (uint8::in) is semidet.
:- pred (uint8::in) > (uint8::in) is semidet.
:- pred (uint8::in) =< (uint8::in) is semidet.
:- pred (uint8::in) >= (uint8::in) is semidet.
:- func max(uint8, uint8) = uint8.
:- func min(uint8, uint8) = uint8.
:- func clamp(uint8, uint8, uint8) = uint8.
:- func max_uint8 = uint8.

:- func uint8 + uint8 = uint8.
:- func uint8 - uint8 = uint8.
:- func uint8 * uint8 = uint8.
:- func uint8 // uint8 = uint8.
:- func uint8 / uint8 = uint8.
:- func uint8 div uint8 = uint8.
:- func uint8 rem uint8 = uint8.
:- func uint8 mod uint8 = uint8.
:- func plus(uint8, uint8) = uint8.
:- func minus(uint8, uint8) = uint8.
:- func times(uint8, uint8) = uint8.
:- pred even(uint8::in) is semidet.
:- pred odd(uint8::in) is semidet.

:- func uint8 /\ uint8 = uint8.
:- func uint8 \/ uint8 = uint8.
:- func xor(uint8, uint8) = uint8.
:- func \ uint8 = uint8.
:- func uint8 << int = uint8.
:- func uint8 <<u uint = uint8.
:- func unchecked_left_shift(uint8, int) = uint8.
:- func uint8 >> int = uint8.
:- func uint8 >>u uint = uint8.
:- func unchecked_right_shift(uint8, int) = uint8.
:- func num_ones(uint8) = int.
:- func num_zeros(uint8) = int.
:- func num_leading_zeros(uint8) = int.
:- func num_trailing_zeros(uint8) = int.
:- func reverse_bits(uint8) = uint8.

:- func rotate_left(uint8, uint) = uint8.
:- func unchecked_rotate_left(uint8, uint) = uint8.
:- func rotate_right(uint8, uint) = uint8.
:- func unchecked_rotate_right(uint8, uint) = uint8.
:- func set_bit(uint8, uint) = uint8.
:- func clear_bit(uint8, uint) = uint8.
:- func flip_bit(uint8, uint) = uint8.
:- pred bit_is_set(uint8::in, uint::in) is semidet.
:- pred bit_is_clear(uint8::in, uint::in) is semidet.

:- implementation.

:- import_module int.
:- import_module sized_integer.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
from_uint(X, Y) :- fit(X, Y).
det_from_uint(X) = det_fit($pred, X).
to_int(X) = cast(X).
cast_from_int(X) = cast(X).
cast_to_int(X) = cast(X).
cast_from_uint(X) = cast(X).
cast_to_uint(X) = cast(X).
cast_from_int8(X) = cast(X).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_uint8 = 255u8.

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

rotate_left(X, N) = rotated(8, X, position(8, N)).
unchecked_rotate_left(X, N) = rotated(8, X, wide(N)).
rotate_right(X, N) = rotated(8, X, 0 - position(8, N)).
unchecked_rotate_right(X, N) = rotated(8, X, 0 - wide(N)).
set_bit(X, N) = X \/ (1u8 <<u N).
clear_bit(X, N) = X /\ \ (1u8 <<u N).
flip_bit(X, N) = uint8.xor(X, 1u8 <<u N).
bit_is_set(X, N) :- uint8.odd(X >>u N).
bit_is_clear(X, N) :- uint8.even(X >>u N).
