% Which construction gets which cell.

:- module choice.
:- interface.
:- implementation.
:- import_module common, int, list.

:- type shape ---> dot(int) ; box(int, int, int).

:- pred once_only(point::in, point::out, point::out) is det.
once_only(P, A, B) :-
    P = p(X, Y),
    flip(P, A),                         %= indirect?
    B = p(X, Y + 1).                    %= missed: taken by the call of common.flip

:- pred keeps_most_fields(point::in, point::out, point::out) is det.
keeps_most_fields(P, A, B) :-
    P = p(X, Y),
    A = p(Y, X),                        %= missed: keeps more of its fields
    B = p(X, 0).                        %= direct?

:- pred each_arm(int::in, point::in, point::out) is det.
each_arm(N, P, Q) :-
    P = p(X, Y),
    ( if N = 0 then
        Q = p(Y, X)                     %= direct?
    else
        Q = p(X, X)                     %= direct?
    ).

:- pred dies_late(point::in, int::out, point::out) is det.
dies_late(P, Sum, Q) :-
    P = p(X, _),
    sum(P, Sum),
    Q = p(X, X).                        %= direct?

:- pred sum(point::in, int::out) is det.
sum(p(X, Y), X + Y).

:- pred narrow(shape::in, shape::out) is det.
narrow(Shape, Grown) :-
    ( Shape = dot(N) ; Shape = box(N, _, _) ),
    Grown = box(N, N, N).               %= direct?

:- pred too_narrow(shape::in, shape::out) is semidet.
too_narrow(dot(N), box(N, N, N)).

:- pred merge(list(int)::in, list(int)::in, list(int)::out) is det.
merge(As, Bs, Merged) :-
    ( if As = [A | MoreAs], Bs = [B | MoreBs] then
        ( if A < B then
            Least = A,
            choice.merge(MoreAs, Bs, Rest)      %= indirect?
        else
            Least = B,
            choice.merge(As, MoreBs, Rest)      %= indirect?
        ),
        Merged = [Least | Rest]         %= direct?
    else if As = [] then
        Merged = Bs
    else
        Merged = As
    ).

:- pred pipeline(list(int)::in, list(int)::out) is det.
pipeline(A, C) :-
    bump(A, B),                         %= indirect?
    bump(B, C).                         %= indirect

:- pred cross(point::in, point::in, point::out, point::out) is det.
cross(p(X1, Y1), p(X2, Y2), A, B) :-
    A = p(X1, X2),                      %= direct?
    B = p(Y1, Y2).                      %= direct?

:- pred one_cell_for_two_conditions(point::out, point::out) is det.
one_cell_for_two_conditions(A, B) :-
    point(1, P),
    cross(P, P, A, B).                  %= indirect missed: P is passed twice

:- pred static_cell(point::out) is det.
static_cell(Q) :-
    P = p(1, 2),
    P = p(X, Y),
    point(X + Y, Q).

:- func in_a_lambda = (func(point) = point).
in_a_lambda = (func(P) = Q :-
    P = p(X, Y),
    Q = p(Y, X)                         %= missed: may belong to the caller
    ).
