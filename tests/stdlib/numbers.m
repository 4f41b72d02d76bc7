:- module numbers.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module string, uint16.

main(!IO) :-
    io.line(string({1u16 - 2u16, unchecked_right_shift(0x8000u16, 15)}), !IO),
    io.line(string({unchecked_rotate_left(0x8001u16, 17u), reverse_bytes(0x0102u16)}), !IO),
    io.line(string({from_bytes_le(1u8, 2u8), num_leading_zeros(1u16), num_leading_zeros(0u16)}), !IO),
    io.line(string({fits(65535), fits(65536), fits(-1)}), !IO).

:- func fits(int) = string.
fits(Number) = ( if uint16.from_int(Number, _) then "fits" else "does not" ).
