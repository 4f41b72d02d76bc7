% Unsigned 16-bit integers. Overflow wraps around.

:- module uint16.
:- interface.

:- pred from_int(int::in, uint16::out) is semidet.
:- func det_from_int(int) = uint16.
:- pred from_uint(uint::in, uint16::out) is semidet.
:- func det_from_uint(uint) = uint16.
:- func to_int(uint16) = int.
:- func cast_from_int(int) = uint16.
:- func cast_to_int(uint16) = int.
:- func cast_from_uint(uint) = uint16.
:- func cast_to_uint(uint16) = uint.
:- func cast_from_uint8(uint8) = uint16.
:- func cast_to_uint8(uint16) = uint8.
:- func cast_from_uint64(uint64) = uint16.
:- func cast_to_uint64(uint16) = uint64.
:- func cast_from_int16(int16) = uint16.
:- func from_bytes_be(uint8, uint8) = uint16.
:- func from_bytes_le(uint8, uint8) = uint16.

:- pred (uint16::in) < (uint16::in) is semidet.
:- pred (uint16::in) > (uint16::in) is semidet.
:- pred (uint16::in) =< (uint16::in) is semidet.
:- pred (uint16::in) >= (uint16::in) is semidet.
:- func max(uint16, uint16) = uint16.
:- func min(uint16, uint16) = uint16.
:- func clamp(uint16, uint16, uint16) = uint16.
:- func max_uint16 = uint16.

:- func uint16 + uint16 = uint16.
:- func uint16 - uint16 = uint16.
:- func uint16 * uint16 = uint16.
:- func uint16 // uint16 = uint16.
:- func uint16 / uint16 = uint16.
:- func uint16 div uint16 = uint16.
:- func uint16 rem uint16 = uint16.
:- func uint16 mod uint16 = uint16.
:- func plus(uint16, uint16) = uint16.
:- func minus(uint16, uint16) = uint16.
:- func times(uint16, uint16) = uint16.
:- pred even(uint16::in) is semidet.
:- pred odd(uint16::in) is semidet.

:- func uint16 /\ uint16 = uint16.
:- func uint16 \/ uint16 = uint16.
:- func xor(uint16, uint16) = uint16.
:- func \ uint16 = uint16.
:- func uint16 << int = uint16.
:- func uint16 <<u uint = uint16.
:- func unchecked_left_shift(uint16, int) = uint16.
:- func uint16 >> int = uint16.
:- func uint16 >>u uint = uint16.
:- func unchecked_right_shift(uint16, int) = uint16.
:- func num_ones(uint16) = int.
:- func num_zeros(uint16) = int.
:- func num_leading_zeros(uint16) = int.
:- func num_trailing_zeros(uint16) = int.
:- func reverse_bits(uint16) = uint16.
:- func reverse_bytes(uint16) = uint16.

:- func rotate_left(uint16, uint) = uint16.
:- func unchecked_rotate_left(uint16, uint) = uint16.
:- func rotate_right(uint16, uint) = uint16.
:- func unchecked_rotate_right(uint16, uint) = uint16.
:- func set_bit(uint16, uint) = uint16.
:- func clear_bit(uint16, uint) = uint16.
:- func flip_bit(uint16, uint) = uint16.
:- pred bit_is_set(uint16::in, uint::in) is semidet.
:- pred bit_is_clear(uint16::in, uint::in) is semidet.

:- implementation.

:- import_module int.
:- import_module list.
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
cast_from_uint8(X) = cast(X).
cast_to_uint8(X) = cast(X).
cast_from_uint64(X) = cast(X).
cast_to_uint64(X) = cast(X).
cast_from_int16(X) = cast(X).
from_bytes_be(A, B) = from_bytes([A, B]).
from_bytes_le(A, B) = from_bytes([B, A]).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_uint16 = 65535u16.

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

rotate_left(X, N) = rotated(16, X, position(16, N)).
unchecked_rotate_left(X, N) = rotated(16, X, wide(N)).
rotate_right(X, N) = rotated(16, X, 0 - position(16, N)).
unchecked_rotate_right(X, N) = rotated(16, X, 0 - wide(N)).
set_bit(X, N) = X \/ (1u16 <<u N).
clear_bit(X, N) = X /\ \ (1u16 <<u N).
flip_bit(X, N) = uint16.xor(X, 1u16 <<u N).
bit_is_set(X, N) :- uint16.odd(X >>u N).
bit_is_clear(X, N) :- uint16.even(X >>u N).
