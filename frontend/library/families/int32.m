% Signed 32-bit integers. Overflow wraps around.

:- module int32.
:- interface.

:- pred from_int(int::in, int32::out) is semidet.
:- func det_from_int(int) = int32.
:- func to_int(int32) = int.
:- pred from_int64(int64::in, int32::out) is semidet.
:- func det_from_int64(int64) = int32.
:- func cast_from_int8(int8) = int32.
:- func cast_to_int8(int32) = int8.
:- func cast_from_int16(int16) = int32.
:- func cast_to_int16(int32) = int16.
:- func cast_from_int64(int64) = int32.
:- func cast_to_int64(int32) = int64.
:- func cast_from_uint32(uint32) = int32.
:- func from_bytes_be(uint8, uint8, uint8, uint8) = int32.
:- func from_bytes_le(uint8, uint8, uint8, uint8) = int32.
:- func reverse_bytes(int32) = int32.

:- implementation.

:- import_module list.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
to_int(X) = cast(X).
from_int64(X, Y) :- fit(X, Y).
det_from_int64(X) = det_fit($pred, X).
cast_from_int8(X) = cast(X).
cast_to_int8(X) = cast(X).
cast_from_int16(X) = cast(X).
cast_to_int16(X) = cast(X).
cast_from_int64(X) = cast(X).
cast_to_int64(X) = cast(X).
cast_from_uint32(X) = cast(X).
from_bytes_be(A, B, C, D) = from_bytes([A, B, C, D]).
from_bytes_le(A, B, C, D) = from_bytes([D, C, B, A]).
reverse_bytes(X) = reversed(32, 8, X).

%include integer
%include signed
