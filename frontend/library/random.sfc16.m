% Chris Doty-Humphrey's Small Fast Chaotic generator, on 16-bit words.

:- module random.sfc16.
:- interface.

:- type random.
:- instance random(random).

:- func init = random.
:- func seed(uint64) = random.
:- pred generate_uint8(uint8::out, random::in, random::out) is det.
:- pred generate_uint16(uint16::out, random::in, random::out) is det.
:- pred generate_uint32(uint32::out, random::in, random::out) is det.
:- pred generate_uint64(uint64::out, random::in, random::out) is det.

:- implementation.

:- import_module int.
:- import_module uint16.
:- import_module uint32.
:- import_module uint64.
:- import_module uint8.

:- type random
    --->    state(uint16, uint16, uint16, uint16).

:- instance random(random) where [
    pred(generate_uint8/3) is sfc16.generate_uint8,
    pred(generate_uint16/3) is sfc16.generate_uint16,
    pred(generate_uint32/3) is sfc16.generate_uint32,
    pred(generate_uint64/3) is sfc16.generate_uint64
].

init = seed(0u64).

seed(Seed) = State :-
    Part = (func(Shift) = uint16.cast_from_uint64(Seed >> Shift)),
    discard(10, state(Part(0), Part(16), Part(32), Part(48) + 1u16), State).

    % The first numbers are too like the seed.
:- pred discard(int::in, random::in, random::out) is det.
discard(Count, !S) :-
    ( if Count > 0 then
        sfc16.generate_uint16(_, !S),
        discard(Count - 1, !S)
    else
        true
    ).

generate_uint16(Sum, state(A, B, C, Count), Next) :-
    Sum = A + B + Count,
    Next = state(B `xor` (B >> 5), C + (C << 3), rotate_left(C, 6u) + Sum,
        Count + 1u16).

generate_uint8(uint8.cast_from_uint(uint16.cast_to_uint(N)), !S) :-
    sfc16.generate_uint16(N, !S).

generate_uint32((Widen(High) << 16) \/ Widen(Low), !S) :-
    Widen = (func(N) = uint32.cast_from_uint(uint16.cast_to_uint(N))),
    sfc16.generate_uint16(High, !S),
    sfc16.generate_uint16(Low, !S).

generate_uint64((Widen(High) << 32) \/ Widen(Low), !S) :-
    Widen = (func(N) = uint64.cast_from_uint(uint32.cast_to_uint(N))),
    sfc16.generate_uint32(High, !S),
    sfc16.generate_uint32(Low, !S).
