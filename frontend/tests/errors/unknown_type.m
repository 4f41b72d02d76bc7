% The unknown type is the one error, however many clauses it spoils.
:- module unknown_type.
:- interface.
:- type t ---> t(lost).
:- func make = t.
:- implementation.
make = t(1).
