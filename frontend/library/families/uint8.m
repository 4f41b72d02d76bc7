% Unsigned 8-bit integers. Overflow wraps around.

:- module uint8.
:- interface.

:- func to_int(uint8) = int.

:- implementation.

to_int(X) = cast(X).

%include integer
%include unsigned
