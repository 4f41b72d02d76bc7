% What the modules for integers of 8 to 64 bits have in common. They compute on
% ints, and cast the result back. Here the first int is the number of bits.

:- module sized_integer.
:- interface.

:- import_module list.

    % Converts between any two integer types, wrapping around.
:- func cast(T) = U.
:- func wide(T) = int.

    % Converts without wrapping around; fails or throws if the value does not
    % fit.
:- pred fit(T::in, U::out) is semidet.
:- func det_fit(string, T) = U.

:- func limit(T, T, T) = T.
:- func magnitude(T) = T.

    % Gives back a shift or a bit's position, if it is less than the size.
:- func position(int, T) = int.

    % These take the value as a row of bits, whatever its sign.
:- func ones(int, T) = int.
:- func leading_zeros(int, T) = int.
:- func trailing_zeros(int, T) = int.

    % Reverses the order of the groups of bits whose size is the second int.
:- func reversed(int, int, T) = T.

    % Rotates an unsigned value to the left, by any number of bits.
:- func rotated(int, T, int) = T.

    % The value whose bytes these are, the most significant first.
:- func from_bytes(list(uint8)) = T.

:- implementation.

:- import_module exception.
:- import_module int.
:- import_module require.
:- import_module string.
:- import_module uint.

    % T and U are integer types, of any size and sign. The value of U that has
    % the same low bits as X, which counts as extended by its sign if T is
    % signed.
:- pragma foreign_proc("ctgc",
    cast(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

wide(X) = cast(X).

fit(X, Y) :-
    Y = cast(X),
    X = cast(Y),
    ( if is_negative(X) then is_negative(Y) else not is_negative(Y) ).

:- pred is_negative(T::in) is semidet.
is_negative(X) :-
    X @< cast(0).

det_fit(Where, X) =
    ( if fit(X, Y) then
        Y
    else
        func_error(Where, "cannot convert " ++ string(X))
    ).

limit(Low, High, X) =
    ( if Low @> High then
        func_error($pred, "the range is empty")
    else if X @< Low then
        Low
    else if X @> High then
        High
    else
        X
    ).

magnitude(X) = Abs :-
    Abs = ( if is_negative(X) then cast(0 - wide(X)) else X ),
    expect_not(is_negative(Abs), $pred, "the result would overflow").

position(Size, Count) =
    ( if wide(Count) >= 0, wide(Count) < Size then
        wide(Count)
    else
        throw(domain_error("bit position or shift is out of range"))
    ).

ones(Size, X) = fold_up((func(N, Sum) = Sum + bit(X, N)), 0, Size - 1, 0).
leading_zeros(Size, X) = trailing_zeros(Size, reversed(Size, 1, X)).
trailing_zeros(Size, X) = ones(Size, (wide(X) - 1) /\ \ wide(X)).

:- func bit(T, int) = int.
bit(X, N) = (wide(X) >> N) /\ 1.

reversed(Size, Group, X) = cast(fold_up(Push, 0, Size // Group - 1, 0)) :-
    Push = (func(N, High) =
        (High << Group) \/ ((wide(X) >> (N * Group)) /\ ((1 << Group) - 1))).

rotated(Size, X, Count) = cast((Bits << Left) \/ (Bits >> Right)) :-
    Bits = cast_from_int(wide(X)),
    Left = Count mod Size,
    Right = (Size - Left) mod Size.

from_bytes(Bytes) =
    cast(list.foldl((func(Byte, High) = High * 256 + wide(Byte)), Bytes, 0)).
