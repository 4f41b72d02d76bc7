% Signed 16-bit integers. Overflow wraps around.

:- module int16.
:- interface.

:- pred from_int(int::in, int16::out) is semidet.
:- func det_from_int(int) = int16.
:- func to_int(int16) = int.
:- func cast_from_uint16(uint16) = int16.
:- func from_bytes_be(uint8, uint8) = int16.
:- func from_bytes_le(uint8, uint8) = int16.
:- func reverse_bytes(int16) = int16.

:- implementation.

:- import_module list.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
to_int(X) = cast(X).
cast_from_uint16(X) = cast(X).
from_bytes_be(A, B) = from_bytes([A, B]).
from_bytes_le(A, B) = from_bytes([B, A]).
reverse_bytes(X) = reversed(16, 8, X).

%include integer
%include signed
