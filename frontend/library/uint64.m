% Unsigned 64-bit integers. Overflow wraps around.

:- module uint64.
:- interface.

:- pred from_int(int::in, uint64::out) is semidet.
:- func det_from_int(int) = uint64.
:- pred from_uint(uint::in, uint64::out) is semidet.
:- func det_from_uint(uint) = uint64.
:- pred to_int(uint64::in, int::out) is semidet.
:- func det_to_int(uint64) = int.
:- func cast_from_int(int) = uint64.
:- func cast_to_int(uint64) = int.
:- func cast_from_uint(uint) = uint64.
:- func cast_to_uint(uint64) = uint.
:- func cast_from_uint8(uint8) = uint64.
:- func cast_to_uint8(uint64) = uint8.
:- func cast_from_int64(int64) = uint64.
:- func from_bytes_be(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = uint64.
:- func from_bytes_le(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = uint64.

:- pred (uint64::in) < (uint64::in) is semidet.
:- pred (uint64::in) > (uint64::in) is semidet.
:- pred (uint64::in) =< (uint64::in) is semidet.
:- pred (uint64::in) >= (uint64::in) is semidet.
:- func max(uint64, uint64) = uint64.
:- func min(uint64, uint64) = uint64.
:- func clamp(uint64, uint64, uint64) = uint64.
:- func max_uint64 = uint64.

:- func uint64 + uint64 = uint64.
:- func uint64 - uint64 = uint64.
:- func uint64 * uint64 = uint64.
:- func uint64 // uint64 = uint64.
:- func uint64 / uint64 = uint64.
:- func uint64 div uint64 = uint64.
:- func uint64 rem uint64 = uint64.
:- func uint64 mod uint64 = uint64.
:- func plus(uint64, uint64) = uint64.
:- func minus(uint64, uint64) = uint64.
:- func times(uint64, uint64) = uint64.
:- pred even(uint64::in) is semidet.
:- pred odd(uint64::in) is semidet.

:- func uint64 /\ uint64 = uint64.
:- func uint64 \/ uint64 = uint64.
:- func xor(uint64, uint64) = uint64.
:- func \ uint64 = uint64.
:- func uint64 << int = uint64.
:- func uint64 <<u uint = uint64.
:- func unchecked_left_shift(uint64, int) = uint64.
:- func uint64 >> int = uint64.
:- func uint64 >>u uint = uint64.
:- func unchecked_right_shift(uint64, int) = uint64.
:- func num_ones(uint64) = int.
:- func num_zeros(uint64) = int.
:- func num_leading_zeros(uint64) = int.
:- func num_trailing_zeros(uint64) = int.
:- func reverse_bits(uint64) = uint64.
:- func reverse_bytes(uint64) = uint64.

:- func rotate_left(uint64, uint) = uint64.
:- func unchecked_rotate_left(uint64, uint) = uint64.
:- func rotate_right(uint64, uint) = uint64.
:- func unchecked_rotate_right(uint64, uint) = uint64.
:- func set_bit(uint64, uint) = uint64.
:- func clear_bit(uint64, uint) = uint64.
:- func flip_bit(uint64, uint) = uint64.
:- pred bit_is_set(uint64::in, uint::in) is semidet.
:- pred bit_is_clear(uint64::in, uint::in) is semidet.

:- implementation.

:- import_module int.
:- import_module list.
:- import_module sized_integer.
:- import_module uint.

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
cast_from_int64(X) = cast(X).
from_bytes_be(A, B, C, D, E, F, G, H) = from_bytes([A, B, C, D, E, F, G, H]).
from_bytes_le(A, B, C, D, E, F, G, H) = from_bytes([H, G, F, E, D, C, B, A]).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.
max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) = limit(Low, High, X).
max_uint64 = 18446744073709551615u64.

X + Y = cast(wide(X) + wide(Y)).
X - Y = cast(wide(X) - wide(Y)).
X * Y = cast(wide(X) * wide(Y)).
X // Y = cast(unsigned(X) // unsigned(Y)).
X / Y = cast(unsigned(X) / unsigned(Y)).
X div Y = cast(unsigned(X) div unsigned(Y)).
X rem Y = cast(unsigned(X) rem unsigned(Y)).
X mod Y = cast(unsigned(X) mod unsigned(Y)).
plus(X, Y) = X + Y.
minus(X, Y) = X - Y.
times(X, Y) = X * Y.
even(X) :- int.even(wide(X)).
odd(X) :- int.odd(wide(X)).

X /\ Y = cast(wide(X) /\ wide(Y)).
X \/ Y = cast(wide(X) \/ wide(Y)).
xor(X, Y) = cast(int.xor(wide(X), wide(Y))).
\ X = cast(\ wide(X)).
X << N = cast(wide(X) << position(64, N)).
X <<u N = X << wide(N).
unchecked_left_shift(X, N) = X << (N /\ 63).
X >> N = cast(unsigned(X) >> position(64, N)).
X >>u N = X >> wide(N).
unchecked_right_shift(X, N) = X >> (N /\ 63).
num_ones(X) = ones(64, X).
num_zeros(X) = 64 - ones(64, X).
num_leading_zeros(X) = leading_zeros(64, X).
num_trailing_zeros(X) = trailing_zeros(64, X).
reverse_bits(X) = reversed(64, 1, X).
reverse_bytes(X) = reversed(64, 8, X).

rotate_left(X, N) = rotated(64, X, position(64, N)).
unchecked_rotate_left(X, N) = rotated(64, X, wide(N)).
rotate_right(X, N) = rotated(64, X, 0 - position(64, N)).
unchecked_rotate_right(X, N) = rotated(64, X, 0 - wide(N)).
set_bit(X, N) = X \/ (1u64 <<u N).
clear_bit(X, N) = X /\ \ (1u64 <<u N).
flip_bit(X, N) = uint64.xor(X, 1u64 <<u N).
bit_is_set(X, N) :- uint64.odd(X >>u N).
bit_is_clear(X, N) :- uint64.even(X >>u N).

:- func unsigned(uint64) = uint.
unsigned(X) = cast(X).
