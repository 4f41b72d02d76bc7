% Chris Doty-Humphrey's Small Fast Chaotic generator, on 64-bit words.

:- module random.sfc64.
:- interface.

:- type params.
:- type ustate.
:- instance urandom(params, ustate).
:- instance urandom_dup(ustate).

:- pred init(params::out, ustate::uo) is det.
:- pred seed(uint64::in, uint64::in, uint64::in, params::out, ustate::uo)
    is det.
:- pred generate_uint8(params::in, uint8::out, ustate::di, ustate::uo) is det.
:- pred generate_uint16(params::in, uint16::out, ustate::di, ustate::uo)
    is det.
:- pred generate_uint32(params::in, uint32::out, ustate::di, ustate::uo)
    is det.
:- pred generate_uint64(params::in, uint64::out, ustate::di, ustate::uo)
    is det.
:- pred urandom_dup(ustate::di, ustate::uo, ustate::uo) is det.
:- pred generate_uint8(uint8::out, ustate::di, ustate::uo) is det.
:- pred generate_uint16(uint16::out, ustate::di, ustate::uo) is det.
:- pred generate_uint32(uint32::out, ustate::di, ustate::uo) is det.
:- pred generate_uint64(uint64::out, ustate::di, ustate::uo) is det.

:- implementation.

:- import_module int.
:- import_module uint16.
:- import_module uint32.
:- import_module uint64.
:- import_module uint8.

:- type ustate
    --->    state(uint64, uint64, uint64, uint64).

:- type params
    --->    params.

:- instance urandom(params, ustate) where [
    pred(generate_uint8/4) is sfc64.generate_uint8,
    pred(generate_uint16/4) is sfc64.generate_uint16,
    pred(generate_uint32/4) is sfc64.generate_uint32,
    pred(generate_uint64/4) is sfc64.generate_uint64
].

:- instance urandom_dup(ustate) where [
    pred(urandom_dup/3) is sfc64.urandom_dup
].

init(Params, State) :-
    seed(0u64, 0u64, 0u64, Params, State).

seed(A, B, C, params, State) :-
    discard(18, unsafe_promise_unique(state(A, B, C, 1u64)), State).

urandom_dup(state(A, B, C, Count), First, Second) :-
    unsafe_promise_unique(state(A, B, C, Count), First),
    unsafe_promise_unique(state(A, B, C, Count), Second).

generate_uint8(_, N, !S) :-
    sfc64.generate_uint8(N, !S).

generate_uint16(_, N, !S) :-
    sfc64.generate_uint16(N, !S).

generate_uint32(_, N, !S) :-
    sfc64.generate_uint32(N, !S).

generate_uint64(_, N, !S) :-
    sfc64.generate_uint64(N, !S).

    % The first numbers are too like the seed.
:- pred discard(int::in, ustate::di, ustate::uo) is det.
discard(Count, !S) :-
    ( if Count > 0 then
        sfc64.generate_uint64(_, !S),
        discard(Count - 1, !S)
    else
        true
    ).

generate_uint64(Sum, state(A, B, C, Count), unsafe_promise_unique(Next)) :-
    Sum = A + B + Count,
    Next = state(B `xor` (B >> 11), C + (C << 3), rotate_left(C, 24u) + Sum,
        Count + 1u64).

generate_uint8(uint8.cast_from_uint(uint64.cast_to_uint(N)), !S) :-
    sfc64.generate_uint64(N, !S).

generate_uint16(uint16.cast_from_uint(uint64.cast_to_uint(N)), !S) :-
    sfc64.generate_uint64(N, !S).

generate_uint32(uint32.cast_from_uint(uint64.cast_to_uint(N)), !S) :-
    sfc64.generate_uint64(N, !S).
