% Unsigned 64-bit integers. Overflow wraps around.

:- module uint64.
:- interface.

:- pred to_int(uint64::in, int::out) is semidet.
:- func det_to_int(uint64) = int.
:- func cast_from_uint8(uint8) = uint64.
:- func cast_to_uint8(uint64) = uint8.
:- func from_bytes_be(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = uint64.
:- func from_bytes_le(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = uint64.
:- func reverse_bytes(uint64) = uint64.

:- implementation.

:- import_module list.

to_int(X, Y) :- fit(X, Y).
det_to_int(X) = det_fit($pred, X).
cast_from_uint8(X) = cast(X).
cast_to_uint8(X) = cast(X).
from_bytes_be(A, B, C, D, E, F, G, H) = from_bytes([A, B, C, D, E, F, G, H]).
from_bytes_le(A, B, C, D, E, F, G, H) = from_bytes([H, G, F, E, D, C, B, A]).
reverse_bytes(X) = reversed(64, 8, X).

%include integer
%include unsigned
