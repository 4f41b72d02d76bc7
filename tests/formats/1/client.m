:- module client.
:- interface.
:- import_module lower.
:- func spent(int) = seq(int).
:- func still_used(int) = pair.
:- impure func after_escape(int) = seq(int).
:- pred under_choice(int::in, int::out, seq(int)::out) is nondet.
:- func through_middle(int) = seq(pair).
:- func cloned(int) = seq(pair).
:- implementation.
:- import_module middle.

spent(N) = Zs :- join(cons(N, nil), nil, Zs).
still_used(N) = pair(Xs, Zs) :- Xs = cons(N, nil), join(Xs, nil, Zs).
after_escape(N) = Zs :- Xs = cons(N, nil), impure keep(Xs), join(Xs, nil, Zs).
under_choice(N, X, Zs) :- Xs = cons(N, nil), element(X, Xs), join(Xs, nil, Zs).
through_middle(N) = turned(cons(doubled(cons(N, nil), cons(N, nil)), nil)).
cloned(N) = Ps :- Qs = cons(pair(cons(N, nil), nil), nil), Ps = each(func(Q) = turn(Q), Qs).
