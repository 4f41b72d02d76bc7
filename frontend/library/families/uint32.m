% Unsigned 32-bit integers. Overflow wraps around.

:- module uint32.
:- interface.

:- pred to_int(uint32::in, int::out) is semidet.
:- func det_to_int(uint32) = int.
:- func cast_from_uint8(uint8) = uint32.
:- func cast_to_uint8(uint32) = uint8.
:- func cast_from_uint16(uint16) = uint32.
:- func cast_to_uint16(uint32) = uint16.
:- func cast_from_uint64(uint64) = uint32.
:- func cast_to_uint64(uint32) = uint64.
:- func from_bytes_be(uint8, uint8, uint8, uint8) = uint32.
:- func from_bytes_le(uint8, uint8, uint8, uint8) = uint32.
:- func reverse_bytes(uint32) = uint32.

:- implementation.

:- import_module list.

to_int(X, Y) :- fit(X, Y).
det_to_int(X) = det_fit($pred, X).
cast_from_uint8(X) = cast(X).
cast_to_uint8(X) = cast(X).
cast_from_uint16(X) = cast(X).
cast_to_uint16(X) = cast(X).
cast_from_uint64(X) = cast(X).
cast_to_uint64(X) = cast(X).
from_bytes_be(A, B, C, D) = from_bytes([A, B, C, D]).
from_bytes_le(A, B, C, D) = from_bytes([D, C, B, A]).
reverse_bytes(X) = reversed(32, 8, X).

%include integer
%include unsigned
