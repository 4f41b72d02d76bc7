% Types with a single value.

:- module unit.
:- interface.

:- type unit
    --->    unit.

:- type unit(T)
    --->    unit1.
