% Integers of every size, floats and characters.

:- module numbers.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module char, float, int, int64, int8, integer, list, math, show, uint, uint32, uint64, uint8.

main(!IO) :-
    io.write_line({7 // 2, -7 // 2, -7 rem 2, -7 div 2, -7 mod 2, 7 div -2, 7 mod -2}, !IO),
    io.write_line({int.pow(3, 13), int.log2(1), int.log2(8), int.log2(9), \ 5, -8 >> 1}, !IO),
    io.write_line(int.max_int + 1, !IO),
    show_if((pred(X::out) is semidet :- X + 2 = 5), !IO),
    show_thrown((pred((1 // (length([1]) - 1))::out) is det), !IO),
    io.write_line({floor_to_int(-1.5), ceiling_to_int(-1.5), round_to_int(2.5), truncate_to_int(-1.9)}, !IO),
    io.write_line({float.pow(2.0, 10), sqrt(6.25), math.truncate(-2.7), math.ceiling(0.2)}, !IO),
    io.write_line(solve_quadratic(1.0, -3.0, 2.0), !IO),
    show_thrown((pred((sqrt(-1.0))::out) is det), !IO),
    io.write_line({0u - 1u, max_uint >> 63, max_uint // 3u, 7u mod 4u}, !IO),
    io.write_line({127i8 + 1i8, -128i8 >> 7, 200u8 * 2u8, 0x81u8 >> 7}, !IO),
    io.write_line({uint8.rotate_left(0x81u8, 1u), uint8.reverse_bits(3u8), uint8.num_leading_zeros(1u8)}, !IO),
    io.write_line(uint32.reverse_bytes(uint32.from_bytes_be(0u8, 0u8, 0u8, 1u8)), !IO),
    io.write_line({max_uint64 // 2u64, min_int64}, !IO),
    show_if((pred(X::out) is semidet :- uint64.from_int(-1, X)), !IO),
    show_if((pred(X::out) is semidet :- int8.from_int(128, X)), !IO),
    io.write_line(to_string(integer.pow(integer(3), integer(100))), !IO),
    io.write_line(to_string(integer.pow(integer(-3), integer(101)) div det_from_string("1000000000000000007")), !IO),
    io.write_line(to_string((one << 200) mod ((one << 67) - one)), !IO),
    io.write_line(to_base_string(integer(-255), 16), !IO),
    show_if((pred(X::out) is semidet :-
        integer.to_int(integer(int.max_int) + one, X)), !IO),
    io.write_line({char.to_upper('a'), char.det_int_to_hex_digit(11), char.det_hex_digit_to_int('f')}, !IO),
    show_if((pred(X::out) is semidet :- char.to_utf8('€', X)), !IO).
