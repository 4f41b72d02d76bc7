% A supply of consecutive integers.

:- module counter.
:- interface.

:- type counter.

:- func init(int) = counter.
:- pred init(int::in, counter::out) is det.
:- pred allocate(int::out, counter::in, counter::out) is det.

:- implementation.

:- import_module int.

:- type counter
    --->    counter(int).

init(A) = Result :-
    counter.init(A, Result).

init(First, counter(First)).

allocate(N, counter(N), counter(N + 1)).
