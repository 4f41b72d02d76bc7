:- module switches.
:- implementation.
:- import_module list.

:- pred size(list(T)::in, int::out) is det.
size([], 0).
size([_], 1).
size([_, _ | _], 2).

:- type colour ---> red ; green ; blue.

:- pred warm(colour::in, colour::in, int::out) is det.
warm(A, B, N) :-
    ( ( A = red ; A = green ), B = red, N = 1
    ; ( A = red ; A = green ), ( B = green ; B = blue ), N = 2
    ; A = blue, N = 3
    ).

    % The nested disjunction shares its deconstruction with the other arm.
:- pred single(list(int)::in, int::out) is det.
single(Xs, N) :-
    ( ( Xs = [] ; Xs = [_, _ | _] ), N = 0
    ; Xs = [N]
    ).

    % The order of solutions stays.
:- pred mixed(colour::in, int::out) is multi.
mixed(red, 1).
mixed(green, 2).
mixed(_, 3).
mixed(red, 4).
