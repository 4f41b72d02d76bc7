% Each loop runs a million times, and must fit in a stack of one MiB.
:- module last_calls.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list.

:- pred even(int::in) is semidet.
even(N) :- ( if N = 0 then true else odd(N - 1, "with", "other", "arguments") ).

:- pred odd(int::in, string::in, string::in, string::in) is semidet.
odd(N, _, _, _) :- N > 0, even(N - 1).

:- pred rotate(int::in, int::in, int::in, int::in, int::out, int::out, int::out) is det.
rotate(N, A, B, C, X, Y, Z) :-
    ( if N = 0 then X = A, Y = B, Z = C else rotate(N - 1, B, C, A, X, Y, Z) ).

:- func apply_to(func(int) = int, int) = int.
apply_to(F, N) = F(N).

:- func through_closure(int) = int.
through_closure(N) = ( if N = 0 then 42 else apply_to(through_closure, N - 1) ).

:- typeclass counter(T) where [func down(T, int) = int].
:- type tick ---> tick.
:- instance counter(tick) where [down(T, N) = through_method(T, N - 1)].

:- func through_method(T, int) = int <= counter(T).
through_method(T, N) = ( if N = 0 then 43 else down(T, N) ).

:- pred from(int::in, int::out) is multi.
from(N, N).
from(N, M) :- from(N + 1, M).

:- func up_to(int, int) = list(int).
up_to(Low, High) = ( if Low > High then [] else [Low | up_to(Low + 1, High)] ).

:- func doubled(list(int)) = list(int).
doubled([]) = [].
doubled([X | Xs]) = [2 * X | doubled(Xs)].

main(!IO) :-
    N = 1000000,
    io.print_line(( if even(N) then "even" else "odd" ), !IO),
    rotate(N, 1, 2, 3, X, Y, Z),
    io.print_line({X, Y, Z}, !IO),
    io.print_line(through_closure(N), !IO),
    io.print_line(through_method(tick, N), !IO),
    io.print_line(( if from(0, M), M > N then "found" else "none" ), !IO),
    Doubled = doubled(up_to(1, N)),
    io.print_line(foldl(plus, Doubled, 0), !IO),
    io.print_line(( if Doubled = doubled(up_to(1, N)) then "equal" else "unequal" ), !IO).
