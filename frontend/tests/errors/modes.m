:- module modes.
:- implementation.
:- import_module list.

:- pred unbound_input(list(int)::out) is det.
unbound_input(Ys) :- reverse(Xs, Ys), Xs = Zs, Zs = Xs.
:- pred unbound_output(int::in, int::out) is det.
unbound_output(_, Result).
:- pred one_branch(int::in, int::out) is det.
one_branch(X, Y) :- ( if X = 0 then Y = 1 else true ).
:- pred negated(int::out) is semidet.
negated(X) :- not X = 1.
:- pred no_inst(pred(int)::in, int::out) is det.
no_inst(P, X) :- P(X).

    % Only the second mode is wrong.
:- pred head(list(int), int).
:- mode head(in, out) is semidet.
:- mode head(out, in) is det.
head([X | _], X).
