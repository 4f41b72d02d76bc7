% Unsigned 64-bit integers. Overflow wraps around. Most operations act on the
% same bits as an int.

:- module uint.
:- interface.

:- func cast_from_int(int) = uint.
:- func cast_to_int(uint) = int.
:- pred from_int(int::in, uint::out) is semidet.
:- func det_from_int(int) = uint.

:- pred (uint::in) < (uint::in) is semidet.
:- pred (uint::in) > (uint::in) is semidet.
:- pred (uint::in) =< (uint::in) is semidet.
:- pred (uint::in) >= (uint::in) is semidet.
:- func max(uint, uint) = uint.
:- func min(uint, uint) = uint.
:- func clamp(uint, uint, uint) = uint.

:- func uint + uint = uint.
:- func uint - uint = uint.
:- func uint * uint = uint.
:- func plus(uint, uint) = uint.
:- func minus(uint, uint) = uint.
:- func times(uint, uint) = uint.

    % A zero divisor throws a domain_error.
:- func uint // uint = uint.
:- func uint / uint = uint.
:- func uint div uint = uint.
:- func uint rem uint = uint.
:- func uint mod uint = uint.
:- func unchecked_quotient(uint, uint) = uint.
:- func unchecked_rem(uint, uint) = uint.

    % Bits.
:- func uint /\ uint = uint.
:- func uint \/ uint = uint.
:- func xor(uint, uint) = uint.
:- func \ uint = uint.
:- func uint << int = uint.
:- func uint >> int = uint.
:- func uint <<u uint = uint.
:- func uint >>u uint = uint.
:- func unchecked_left_shift(uint, int) = uint.
:- func unchecked_right_shift(uint, int) = uint.
:- pred even(uint::in) is semidet.
:- pred odd(uint::in) is semidet.

:- func max_uint = uint.
:- func bits_per_uint = int.
:- func hash(uint) = int.

:- implementation.

:- import_module exception.
:- import_module int.
:- import_module require.

    % Both keep the 64 bits as they are.
:- pragma foreign_proc("ctgc",
    cast_from_int(Int::in) = (Uint::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    cast_to_int(Uint::in) = (Int::out),
    [promise_pure, no_sharing], "").

from_int(Int, cast_from_int(Int)) :-
    Int >= 0.

det_from_int(Int) =
    ( if from_int(Int, Uint) then
        Uint
    else
        func_error($pred, "the int is negative")
    ).

X < Y :- X @< Y.
X > Y :- X @> Y.
X =< Y :- X @=< Y.
X >= Y :- X @>= Y.

max(X, Y) = ( if X @> Y then X else Y ).
min(X, Y) = ( if X @< Y then X else Y ).
clamp(Low, High, X) =
    ( if Low > High then
        throw(software_error("uint.clamp: the range is empty"))
    else
        uint.max(Low, uint.min(High, X))
    ).

X + Y = cast_from_int(cast_to_int(X) + cast_to_int(Y)).
X - Y = cast_from_int(cast_to_int(X) - cast_to_int(Y)).
X * Y = cast_from_int(cast_to_int(X) * cast_to_int(Y)).

plus(X, Y) = X + Y.
minus(X, Y) = X - Y.
times(X, Y) = X * Y.

    % Unsigned division; 0 if Y is 0.
:- pragma foreign_proc("ctgc",
    unchecked_quotient(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").

unchecked_rem(X, Y) = X - uint.unchecked_quotient(X, Y) * Y.

X // Y =
    ( if Y = 0u then
        throw(domain_error("uint.'//': division by zero"))
    else
        uint.unchecked_quotient(X, Y)
    ).

X / Y = X // Y.
X div Y = X // Y.
X rem Y = X - (X // Y) * Y.
X mod Y = X rem Y.

X /\ Y = cast_from_int(cast_to_int(X) /\ cast_to_int(Y)).
X \/ Y = cast_from_int(cast_to_int(X) \/ cast_to_int(Y)).
xor(X, Y) = cast_from_int(int.xor(cast_to_int(X), cast_to_int(Y))).
\ X = max_uint - X.

X << Count = cast_from_int(cast_to_int(X) << Count).
X >> Count = uint.unchecked_quotient(X, 1u << Count).
X <<u Count = X << cast_to_int(Count).
X >>u Count = X >> cast_to_int(Count).

unchecked_left_shift(X, Count) = X << (Count /\ 63).
unchecked_right_shift(X, Count) = X >> (Count /\ 63).

even(X) :-
    int.even(cast_to_int(X)).
odd(X) :-
    int.odd(cast_to_int(X)).

max_uint = 0xffffffffffffffffu.
bits_per_uint = 64.
hash(X) = int.hash(cast_to_int(X)).
