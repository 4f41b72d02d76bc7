% Forms that mmc takes, though the manual says little of them.
:- module leniency.
:- interface.
:- type t ---> a ; b.
:- pred split(t::in, int::out) is det.
:- pred by_inst(int, int).
:- mode by_inst(in, out) is det.
:- mode by_inst(in(any), out(any)) is det.
:- implementation.
:- import_module require.

:- mutable(count, int, 0, ground).

split(T, N) :- ( T = a, N = 1 ; error("neither") ; T = b, N = 2 ).

by_inst(_::in, 1::out).
by_inst(_::in(any), 2::out(any)).
