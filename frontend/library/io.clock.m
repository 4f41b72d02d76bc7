% The machine's clock, for `benchmarking'. Mercury's library has no such module.

:- module io.clock.
:- interface.

    % Real time since the program started.
:- impure pred milliseconds(int::out) is det.

:- implementation.

:- import_module int.

milliseconds(Time // 1000) :-
    impure microseconds_run(Time).
