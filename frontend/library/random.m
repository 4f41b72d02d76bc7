% Classes of pseudo-random generators, and the distributions built on them. A
% `random' generator is a value; a `urandom' one is parameters and a unique
% state. The numbers drawn are not those of Mercury's library.

:- module random.
:- interface.

:- import_module list.

:- include_module sfc16.
:- include_module sfc32.
:- include_module sfc64.

:- typeclass random(R) where [
    pred generate_uint8(uint8::out, R::in, R::out) is det,
    pred generate_uint16(uint16::out, R::in, R::out) is det,
    pred generate_uint32(uint32::out, R::in, R::out) is det,
    pred generate_uint64(uint64::out, R::in, R::out) is det
].

    % A range is given by its start and its size.
:- pred uniform_int_in_range(int::in, int::in, int::out, R::in, R::out) is det
    <= random(R).
:- pred uniform_uint_in_range(uint::in, uint::in, uint::out, R::in, R::out)
    is det <= random(R).
:- pred uniform_float_in_range(float::in, float::in, float::out, R::in, R::out)
    is det <= random(R).
:- pred uniform_float_around_mid(float::in, float::in, float::out, R::in,
    R::out) is det <= random(R).
:- pred uniform_float_in_01(float::out, R::in, R::out) is det <= random(R).
:- pred normal_floats(float::in, float::in, float::out, float::out, R::in,
    R::out) is det <= random(R).
:- pred normal_floats(float::out, float::out, R::in, R::out) is det <=
    random(R).
:- pred shuffle_list(list(T)::in, list(T)::out, R::in, R::out) is det <=
    random(R).

:- typeclass urandom(P, S) <= (P -> S) where [
    pred generate_uint8(P::in, uint8::out, S::di, S::uo) is det,
    pred generate_uint16(P::in, uint16::out, S::di, S::uo) is det,
    pred generate_uint32(P::in, uint32::out, S::di, S::uo) is det,
    pred generate_uint64(P::in, uint64::out, S::di, S::uo) is det
].

:- typeclass urandom_dup(S) where [
    pred urandom_dup(S::di, S::uo, S::uo) is det
].
:- pred uniform_int_in_range(P::in, int::in, int::in, int::out, S::di, S::uo)
    is det <= urandom(P, S).
:- pred uniform_uint_in_range(P::in, uint::in, uint::in, uint::out, S::di,
    S::uo) is det <= urandom(P, S).
:- pred uniform_float_in_range(P::in, float::in, float::in, float::out, S::di,
    S::uo) is det <= urandom(P, S).
:- pred uniform_float_around_mid(P::in, float::in, float::in, float::out,
    S::di, S::uo) is det <= urandom(P, S).
:- pred uniform_float_in_01(P::in, float::out, S::di, S::uo) is det <=
    urandom(P, S).
:- pred normal_floats(P::in, float::in, float::in, float::out, float::out,
    S::di, S::uo) is det <= urandom(P, S).
:- pred normal_floats(P::in, float::out, float::out, S::di, S::uo) is det <=
    urandom(P, S).
:- pred shuffle_list(P::in, list(T)::in, list(T)::out, S::di, S::uo) is det <=
    urandom(P, S).
:- type urandom_params(R).
:- type urandom_state(R).
:- instance urandom(urandom_params(R), urandom_state(R)) <= random(R).
:- pred make_urandom(R::in, urandom_params(R)::out, urandom_state(R)::uo)
    is det.

:- implementation.

:- import_module float.
:- import_module int.
:- import_module math.
:- import_module pair.
:- import_module require.
:- import_module uint.
:- import_module uint64.

:- type urandom_params(R)
    --->    urandom_params.

:- type urandom_state(R)
    --->    urandom_state(R).

:- instance urandom(urandom_params(R), urandom_state(R)) <= random(R) where [
    ( generate_uint8(_, N, urandom_state(!.R), State) :-
        generate_uint8(N, !R),
        unsafe_promise_unique(urandom_state(!.R), State)
    ),
    ( generate_uint16(_, N, urandom_state(!.R), State) :-
        generate_uint16(N, !R),
        unsafe_promise_unique(urandom_state(!.R), State)
    ),
    ( generate_uint32(_, N, urandom_state(!.R), State) :-
        generate_uint32(N, !R),
        unsafe_promise_unique(urandom_state(!.R), State)
    ),
    ( generate_uint64(_, N, urandom_state(!.R), State) :-
        generate_uint64(N, !R),
        unsafe_promise_unique(urandom_state(!.R), State)
    )
].

make_urandom(R, urandom_params, State) :-
    unsafe_promise_unique(urandom_state(R), State).

uniform_uint_in_range(P, Start, Range, N, !S) :-
    expect(Range > 0u, $pred, "empty range"),
    generate_uint64(P, Wide, !S),
    Bits = uint64.cast_to_uint(Wide),
    Offset = Bits rem Range,
    % The last, incomplete run of Range numbers would favour small offsets.
    ( if Bits - Offset > max_uint - (Range - 1u) then
        uniform_uint_in_range(P, Start, Range, N, !S)
    else
        N = Start + Offset
    ).

uniform_int_in_range(P, Start, Range, Start + uint.cast_to_int(Offset), !S) :-
    uniform_uint_in_range(P, 0u, uint.det_from_int(Range), Offset, !S).

uniform_float_in_01(P, X, !S) :-
    generate_uint64(P, Bits, !S),
    X = float(uint64.cast_to_int(Bits >> 11)) / float(1 << 53).

uniform_float_in_range(P, Start, Range, Start + Range * X, !S) :-
    uniform_float_in_01(P, X, !S).

uniform_float_around_mid(P, Middle, Delta, X, !S) :-
    uniform_float_in_range(P, Middle - Delta, 2.0 * Delta, X, !S).

    % The Box-Muller transform.
normal_floats(P, Radius * cos(Angle), Radius * sin(Angle), !S) :-
    uniform_float_in_01(P, X, !S),
    Radius = sqrt(-2.0 * ln(1.0 - X)),
    uniform_float_in_range(P, 0.0, 2.0 * pi, Angle, !S).

normal_floats(P, Mean, Spread, Mean + Spread * X, Mean + Spread * Y, !S) :-
    normal_floats(P, X, Y, !S).

shuffle_list(P, List, list.map(snd, list.sort(ByKey, Keyed)), !S) :-
    ByKey = (func(A - _, B - _) = ordering(A, B)),
    with_keys(P, List, Keyed, !S).

:- pred with_keys(P::in, list(T)::in, list(pair(uint64, T))::out, S::di, S::uo)
    is det <= urandom(P, S).
with_keys(_, [], [], !S).
with_keys(P, [X | Xs], [Key - X | Keyed], !S) :-
    generate_uint64(P, Key, !S),
    with_keys(P, Xs, Keyed, !S).

% A generator that is a value draws by way of a unique one.

uniform_int_in_range(Start, Range, N, R0, R) :-
    make_urandom(R0, P, State),
    uniform_int_in_range(P, Start, Range, N, State, urandom_state(R)).

uniform_uint_in_range(Start, Range, N, R0, R) :-
    make_urandom(R0, P, State),
    uniform_uint_in_range(P, Start, Range, N, State, urandom_state(R)).

uniform_float_in_range(Start, Range, X, R0, R) :-
    make_urandom(R0, P, State),
    uniform_float_in_range(P, Start, Range, X, State, urandom_state(R)).

uniform_float_around_mid(Middle, Delta, X, R0, R) :-
    make_urandom(R0, P, State),
    uniform_float_around_mid(P, Middle, Delta, X, State, urandom_state(R)).

uniform_float_in_01(X, R0, R) :-
    make_urandom(R0, P, State),
    uniform_float_in_01(P, X, State, urandom_state(R)).

normal_floats(X, Y, R0, R) :-
    make_urandom(R0, P, State),
    normal_floats(P, X, Y, State, urandom_state(R)).

normal_floats(Mean, Spread, X, Y, R0, R) :-
    make_urandom(R0, P, State),
    normal_floats(P, Mean, Spread, X, Y, State, urandom_state(R)).

shuffle_list(List, Shuffled, R0, R) :-
    make_urandom(R0, P, State),
    shuffle_list(P, List, Shuffled, State, urandom_state(R)).
