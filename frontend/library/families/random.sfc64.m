% Chris Doty-Humphrey's Small Fast Chaotic generator, on 64-bit words.

:- module random.sfc64.

%include sfc

warm_up = 18.

generate_uint64(Sum, state(A, B, C, Count), unsafe_promise_unique(Next)) :-
    Sum = A + B + Count,
    Next = state(B `xor` (B >> 11), C + (C << 3), rotate_left(C, 24u) + Sum,
        Count + 1u64).

generate_uint32(uint32.cast_from_uint(uint64.cast_to_uint(N)), !S) :-
    sfc64.generate_uint64(N, !S).
