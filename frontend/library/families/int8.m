% Signed 8-bit integers. Overflow wraps around.

:- module int8.
:- interface.

:- pred from_int(int::in, int8::out) is semidet.
:- func det_from_int(int) = int8.
:- func to_int(int8) = int.
:- func cast_from_uint8(uint8) = int8.

:- implementation.

from_int(X, Y) :- fit(X, Y).
det_from_int(X) = det_fit($pred, X).
to_int(X) = cast(X).
cast_from_uint8(X) = cast(X).

%include integer
%include signed
