% One procedure for each answer that is not a plain miss.
:- module corners.
:- interface.
:- import_module list.
:- type point ---> p(x :: int, y :: int).
:- type box ---> box(int, int, int).
:- type holder ---> holder(point).
:- pred flip(point::in, point::out) is det.
:- pred origin(point::out) is det.
:- pred shrink(box::in, point::out) is det.
:- pred guarded(point::in, int::in, point::out) is det.
:- pred through_c(point::in, point::out) is det.
:- pred with(pred(point)::in(pred(in) is semidet), point::in, point::out) is semidet.
:- pred wrap(point::in, holder::out) is det.
:- pred flipper(pred(point, point)::out(pred(in, out) is det)) is det.
:- pred names(list(int)::in, list(int)::out) is det.
:- pred holes(point::out) is det.
:- pred sizes(list(int)::in, int::out) is det.
:- implementation.
:- import_module int.

flip(p(X, Y), p(Y, X)).

origin(p(0, 0)).

shrink(Box, Point) :-
    Box = box(W, H, _),
    Point = p(W, H).

guarded(Point, N, Result) :-
    ( if
        flip(Point, Flipped),
        N > 0
    then
        Result = Flipped
    else
        Result = Point
    ).

:- pred look(point::in, int::out) is det.
:- pragma foreign_proc("C", look(P::in, N::out), [promise_pure], "
    N = 1; /* Only looks. */
").

through_c(Point, Flipped) :-
    look(Point, _),
    flip(Point, Flipped).

with(Test, Point, Flipped) :-
    Test(Point),
    flip(Point, Flipped).

wrap(Point, holder(Point)).

flipper(Flip) :-
    Flip = (pred(P::in, Q::out) is det :-
        P = p(X, Y),
        Q = p(Y, X)).

names(Empty, []) :- Empty = [].
names([First], [First + 1]).
names(Several, Swapped) :-
    Several = [A, B | Rest],
    Swapped = [B, A | Rest].

holes(Point) :-
    fill(p(_, _), Point).

:- pred fill(point::in(bound(p(free, free))), point::out) is det.
fill(_, p(1, 2)).

sizes(List, Size) :-
    Size = list.length(List).
