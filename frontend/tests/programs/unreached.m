% Each arm of the switch gets a copy of the first disjunct. In the copy for `b`, nothing binds X.
:- module unreached.
:- interface.
:- type t ---> a ; b.
:- pred after_failure(t::in, {int}::out) is multi.
:- pred after_error(t::in, {int}::out) is multi.
:- pred after_condition(t::in, {int}::out) is multi.
:- implementation.
:- import_module require.

after_failure(T, Y) :-
    ( ( T = a ; T = b ), ( T = a, X = {1} ; fail ), Y = X
    ; ( T = a ; T = b ), Y = {2}
    ).

after_error(T, Y) :-
    ( ( T = a, X = {1} ; T = b, error("b") ), Y = X
    ; ( T = a ; T = b ), Y = {2}
    ).

after_condition(T, Y) :-
    ( ( T = a ; T = b ), ( if ( T = a, X = {1} ; fail ) then Y = X else Y = {3} )
    ; ( T = a ; T = b ), Y = {2}
    ).
