% Signed 64-bit integers. Overflow wraps around.

:- module int64.
:- interface.

:- func from_int(int) = int64.
:- pred to_int(int64::in, int::out) is semidet.
:- func det_to_int(int64) = int.
:- func cast_from_uint64(uint64) = int64.
:- func from_bytes_be(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = int64.
:- func from_bytes_le(uint8, uint8, uint8, uint8, uint8, uint8, uint8, uint8)
    = int64.
:- func reverse_bytes(int64) = int64.

:- implementation.

:- import_module list.

from_int(X) = cast(X).
to_int(X, Y) :- fit(X, Y).
det_to_int(X) = det_fit($pred, X).
cast_from_uint64(X) = cast(X).
from_bytes_be(A, B, C, D, E, F, G, H) = from_bytes([A, B, C, D, E, F, G, H]).
from_bytes_le(A, B, C, D, E, F, G, H) = from_bytes([H, G, F, E, D, C, B, A]).
reverse_bytes(X) = reversed(64, 8, X).

%include integer
%include signed
