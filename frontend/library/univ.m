% A value of any type, together with that type.

:- module univ.
:- interface.

:- import_module type_desc.

:- type univ.

    % Going from a univ to a value fails if the type is another.
:- pred type_to_univ(T, univ).
:- mode type_to_univ(in, out) is det.
:- mode type_to_univ(out, in) is semidet.
:- pred univ_to_type(univ, T).
:- mode univ_to_type(in, out) is semidet.
:- mode univ_to_type(out, in) is det.
:- func univ(T) = univ.
:- mode univ(in) = out is det.
:- mode univ(out) = in is semidet.
:- pred det_univ_to_type(univ::in, T::out) is det.

:- some [T] func univ_value(univ) = T.
:- func univ_type(univ) = type_desc.

:- implementation.

:- import_module require.
:- import_module string.

:- type univ
    --->    some [T] univ_cons(T).

:- pragma promise_equivalent_clauses(pred(type_to_univ/2)).
type_to_univ(Value::in, Univ::out) :-
    Univ = 'new univ_cons'(Value).
type_to_univ(Value::out, Univ::in) :-
    Univ = univ_cons(Held),
    dynamic_cast(Held, Value).

univ_to_type(Univ, Value) :-
    type_to_univ(Value, Univ).

univ(Value) = Univ :-
    type_to_univ(Value, Univ).

det_univ_to_type(Univ, Value) :-
    ( if type_to_univ(Found, Univ) then
        Value = Found
    else
        error("det_univ_to_type: conversion failed\n\tUniv Type: " ++
            type_name(univ_type(Univ)))
    ).

univ_value(univ_cons(Value)) = Value.

univ_type(univ_cons(Value)) = type_of(Value).
