:- module uint16.
:- interface.

:- func uint16 - uint16 = uint16.
:- func unchecked_right_shift(uint16, int) = uint16.
:- func unchecked_rotate_left(uint16, uint) = uint16.
:- func reverse_bytes(uint16) = uint16.
:- func from_bytes_le(uint8, uint8) = uint16.
:- func num_leading_zeros(uint16) = int.
:- pred from_int(int::in, uint16::out) is semidet.

:- implementation.

:- pragma external_func(unchecked_rotate_left/2).
:- pragma external_func(reverse_bytes/1).
:- pragma external_func(from_bytes_le/2).
:- pragma external_func(num_leading_zeros/1).
:- pragma external_pred(from_int/2).
