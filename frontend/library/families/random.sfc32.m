% Chris Doty-Humphrey's Small Fast Chaotic generator, on 32-bit words.

:- module random.sfc32.

%include sfc

warm_up = 15.

generate_uint32(Sum, state(A, B, C, Count), unsafe_promise_unique(Next)) :-
    Sum = A + B + Count,
    Next = state(B `xor` (B >> 9), C + (C << 3), rotate_left(C, 21u) + Sum,
        Count + 1u32).

generate_uint64((Widen(High) << 32) \/ Widen(Low), !S) :-
    Widen = (func(N) = uint64.cast_from_uint(uint32.cast_to_uint(N))),
    sfc32.generate_uint32(High, !S),
    sfc32.generate_uint32(Low, !S).
