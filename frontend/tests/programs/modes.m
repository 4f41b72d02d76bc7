:- module modes.
:- implementation.
:- import_module list.

:- pred app(list(T), list(T), list(T)).
:- mode app(in, in, out) is det.
:- mode app(out, out, in) is multi.
app([], Ys, Ys).
app([X | Xs], Ys, [X | Zs]) :- app(Xs, Ys, Zs).

    % Goals wait for their inputs, repeats are copied, and the unused term is dropped.
:- pred reordered(list(int)::in, list(int)::out) is det.
reordered(Xs, Zs) :- app(Ys, Ys, Zs), _Unused = [1 | Xs], Ys = [0 | Xs].

:- pred implied(list(int)::in, int::in) is semidet.
implied(Xs, X) :- app(Xs, [], [X, 2 | _]).

:- inst small ---> 1 ; 2.
:- pred name(int, string).
:- mode name(in(small), out) is det.
:- mode name(in, out) is semidet.
name(1, "one").
name(2, "two").
name(3, "three").

    % Only the first call may use the mode that is `det`.
:- pred names(int::in, string::out, string::out) is semidet.
names(N, One, Other) :- name(1, One), name(N, Other).

:- pred twice(pred(T, T), T, T).
:- mode twice(in(pred(in, out) is det), in, out) is det.
:- mode twice(in(pred(in, out) is semidet), in, out) is semidet.
twice(P::in(pred(in, out) is det), X::in, Z::out) :- P(X, Y), P(Y, Z).
twice(P::in(pred(in, out) is semidet), X::in, Y::out) :- call(P, X, Y).

:- pred closures(list(int)::in, list(int)::out, (pred)::out((pred) is semidet)) is semidet.
closures(Xs, Zs, name(4, _)) :-
    twice(app([1]), Xs, Ys),
    twice((pred([_ | T]::in, T::out) is semidet), Ys, Zs).
