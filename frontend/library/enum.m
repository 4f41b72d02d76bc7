% Types whose values can be numbered.

:- module enum.
:- interface.

:- import_module bool.

:- typeclass enum(T) where [
    func to_int(T) = int,
    pred from_int(int::in, T::out) is semidet
].

:- instance enum(int).
:- instance enum(character).
:- instance enum(bool).

:- func from_int(int) = T is semidet <= enum(T).
:- func det_from_int(int) = T <= enum(T).

:- implementation.

:- import_module char.
:- import_module require.

:- instance enum(int) where [
    (to_int(X) = X),
    from_int(X, X)
].

:- instance enum(character) where [
    func(to_int/1) is char.to_int,
    pred(from_int/2) is char.from_int
].

:- instance enum(bool) where [
    (to_int(Bool) = ( if Bool = yes then 1 else 0 )),
    from_int(0, no),
    from_int(1, yes)
].

from_int(Int) = Value :-
    enum.from_int(Int, Value).

det_from_int(Int) =
    ( if enum.from_int(Int, Value) then
        Value
    else
        unexpected($pred, "no value has this number")
    ).
