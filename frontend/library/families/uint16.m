% Unsigned 16-bit integers. Overflow wraps around.

:- module uint16.
:- interface.

:- func to_int(uint16) = int.
:- func cast_from_uint8(uint8) = uint16.
:- func cast_to_uint8(uint16) = uint8.
:- func cast_from_uint64(uint64) = uint16.
:- func cast_to_uint64(uint16) = uint64.
:- func from_bytes_be(uint8, uint8) = uint16.
:- func from_bytes_le(uint8, uint8) = uint16.
:- func reverse_bytes(uint16) = uint16.

:- implementation.

:- import_module list.

to_int(X) = cast(X).
cast_from_uint8(X) = cast(X).
cast_to_uint8(X) = cast(X).
cast_from_uint64(X) = cast(X).
cast_to_uint64(X) = cast(X).
from_bytes_be(A, B) = from_bytes([A, B]).
from_bytes_le(A, B) = from_bytes([B, A]).
reverse_bytes(X) = reversed(16, 8, X).

%include integer
%include unsigned
