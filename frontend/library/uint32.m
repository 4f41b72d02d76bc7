% Unsigned 32-bit integers. Overflow wraps around.

:- module uint32.
:- interface.

:- pred from_int(int::in, uint32::out) is semidet.
:- func det_from_int(int) = uint32.
:- pred from_uint(uint::in, uint32::out) is semidet.
:- func det_from_uint(uint) = uint32.
:- pred to_int(uint32::in, int::out) is semidet.
:- func det_to_int(uint32) = int.
:- func cast_from_int(int) = uint32.
:- func cast_to_int(uint32) = int.
:- func cast_from_uint(uint) = uint32.
:- func cast_to_uint(uint32) = uint.
:- func cast_from_uint8(uint8) = uint32.
:- func cast_to_uint8(uint32) = uint8.
:- func cast_from_uint16(uint16) = uint32.
:- func cast_to_uint16(uint32) = uint16.
:- func cast_from_uint64(uint64) = uint32.
:- func cast_to_uint64(uint32) = uint64.
:- func cast_from_int32(int32) = uint32.
:- func from_bytes_be(uint8, uint8, uint8, uint8) = uint32.
:- func from_bytes_le(uint8, uint8, uint8, uint8) = uint32.

:- pred (uint32::in) < (uint32::in) is semidet.
:- pred (uint32::in) > (uint32::in) is semidet.
:- pred (uint32::in) =< (uint32::in) is semidet.
:- pred (uint32::in) >= (uint32::in) is semidet.
:- func max(uint32, uint32) = uint32.
:- func min(uint32, uint32) = uint32.
:- func clamp(uint32, uint32, uint32) = uint32.
:- func max_uint32 = uint32.

:- func uint32 + uint32 = uint32.
:- func uint32 - uint32 = uint32.
:- func uint32 * uint32 = uint32.
:- func uint32 // uint32 = uint32.
:- func uint32 / uint32 = uint32.
:- func uint32 div uint32 = uint32.
:- func uint32 rem uint32 = uint32.
:- func uint32 mod uint32 = uint32.
:- func plus(uint32, uint32) = uint32.
:- func minus(uint32, uint32) = uint32.
:- func times(uint32, uint32) = uint32.
:- pred even(uint32::in) is semidet.
:- pred odd(uint32::in) is semidet.

:- func uint32 /\ uint32 = uint32.
:- func uint32 \/ uint32 = uint32.
:- func xor(uint32, uint32) = uint32.
:- func \ uint32 = uint32.
:- func uint32 << int = uint32.
:- func uint32 <<u uint = uint32.
:- func unchecked_left_shift(uint32, int) = uint32.
:- func uint32 >> int = uint32.
:- func uint32 >>u uint = uint32.
:- func unchecked_right_shift(uint32, int) = uint32.
:- func num_ones(uint32) = int.
:- func num_zeros(uint32) = int.
:- func num_leading_zeros(uint32) = int.
:- func num_trailing_zeros(uint32) = int.
:- func reverse_bits(uint32) = uint32.
:- func reverse_bytes(uint32) = uint32.

:- func rotate_left(uint32, uint) = uint32.
:- func unchecked_rotate_left(uint32, uint) = uint32.
:- func rotate_right(uint32, uint) = uint32.
:- func unchecked_rotate_right(uint32, uint) = uint32.
:- func set_bit(uint32, uint) = uint32.
:- func clear_bit(uint32, uint) = uint32.
:- func flip_bit(uint32, uint) = uint32.
:- pred bit_is_set(uint32::in, uint::in) is semidet.
:- pred bit_is_clear(uint32::in, uint::in) is semidet.

:- implementation.

:- import_module int.
:- import_module list.
:- import_module sized_integer.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
from_uint(X, Y) :- fit(X, Y).
det_from_uint(X) = det_fit($pred, X).
to_int(X, Y) :- fit(X, Y).
det_to_int(X) = det_fit($pred, X).
cast_from_int(X) = cast(X).
cast_to_int(X) = cast(X).
cast_from_uint(X) = cast(X).
cast_to_uint(X) = cast(X).
cast_from_uint8(X) = cast(X).
cast_to_uint8(X) = cast(X).
cast_from_uint16(X) = cast(X).
cast_to_uint16(X) = cast(X).
cast_from_uint64(X) = cast(X).
cast_to_uint64(X) = cast(X).
cast_from_int32(X) = cast(X).
from_bytes_be(A, B, C, D) = from_bytes([A, B, C, D]).
from_bytes_le(A, B, C, D) = from_bytes([D, C, B, A]).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_uint32 = 4294967295u32.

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

rotate_left(X, N) = rotated(32, X, position(32, N)).
unchecked_rotate_left(X, N) = rotated(32, X, wide(N)).
rotate_right(X, N) = rotated(32, X, 0 - position(32, N)).
unchecked_rotate_right(X, N) = rotated(32, X, 0 - wide(N)).
set_bit(X, N) = X \/ (1u32 <<u N).
clear_bit(X, N) = X /\ \ (1u32 <<u N).
flip_bit(X, N) = uint32.xor(X, 1u32 <<u N).
bit_is_set(X, N) :- uint32.odd(X >>u N).
bit_is_clear(X, N) :- uint32.even(X >>u N).
