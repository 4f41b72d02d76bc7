% Failure and retry read cells too.

:- module backtracking.
:- interface.
:- implementation.
:- import_module common, int, list.

:- pred else_reads(list(int)::in, list(int)::out) is det.
else_reads(List, Result) :-
    ( if
        bump(List, Bumped),             %= missed: List is needed at line 16
        Bumped = [9 | _]
    then
        Result = Bumped
    else
        Result = List
    ).

:- pred else_does_not(list(int)::in, list(int)::out) is det.
else_does_not(List, Result) :-
    ( if
        bump(List, Bumped),             %= indirect?
        Bumped = [9 | _]
    then
        Result = Bumped
    else
        Result = []
    ).

:- pred negated(list(int)::in, list(int)::out) is semidet.
negated(List, Result) :-
    not (
        bump(List, Bumped),             %= missed: List is needed
        Bumped = [9 | _]
    ),
    bump(List, Result).                 %= indirect?

:- pred later_disjunct(list(int)::in) is semidet.
later_disjunct(List) :-
    (
        bump(List, A),                  %= missed: List is needed
        A = [1 | _]
    ;
        bump(List, B),                  %= indirect?
        B = [2 | _]
    ).

:- pred earlier_solution(list(int)::in, list(int)::out) is multi.
earlier_solution(List, Result) :-
    (
        Result = List
    ;
        bump(List, Result)              %= missed: needed again on backtracking
    ).

:- pred before_the_choice(int::out, list(int)::out) is multi.
before_the_choice(N, Result) :-
    upto(3, List),
    pick(N),
    bump(List, Result).                 %= missed: needed again on backtracking

:- pred after_the_choice(list(int)::out) is multi.
after_the_choice(Result) :-
    pick(N),
    upto(N, List),
    bump(List, Result).                 %= indirect

:- pred after_the_commit(list(int)::out) is semidet.
after_the_commit(Result) :-
    upto(3, List),
    some [N] ( pick(N), N > 1 ),
    bump(List, Result).                 %= indirect

:- pred offer(list(int)::out, int::out) is multi.
offer(List, N) :-
    upto(3, List),
    pick(N).

:- pred kept_by_the_callee(int::out, list(int)::out) is multi.
kept_by_the_callee(N, Result) :-
    offer(List, N),
    bump(List, Result).                 %= missed: needed again on backtracking

:- pred token_across_the_choice(point::in, point::out) is multi.
token_across_the_choice(P, Q) :-
    P = p(X, _),
    pick(N),
    Q = p(X, N).                        %= missed: dies before the choice point

:- pred overwritten_before_failing(point::in, point::out) is det.
overwritten_before_failing(P, Result) :-
    P = p(X, Y),
    ( if
        Q = p(Y, X),                    %= direct?
        is_origin(Q)
    then
        Result = Q
    else
        Result = p(X, X)                %= missed: may already be taken
    ).

:- pred is_origin(point::in) is semidet.
is_origin(p(0, 0)).
