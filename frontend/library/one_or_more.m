% Lists that are never empty.

:- module one_or_more.
:- interface.

:- import_module list.

:- type one_or_more(T)
    --->    one_or_more(T, list(T)).

:- func one_or_more_to_list(one_or_more(T)) = list(T).
:- pred list_to_one_or_more(list(T)::in, one_or_more(T)::out) is semidet.
:- pred det_list_to_one_or_more(list(T)::in, one_or_more(T)::out) is det.
:- func head(one_or_more(T)) = T.
:- func tail(one_or_more(T)) = list(T).
:- func length(one_or_more(T)) = int.
:- func cons(T, one_or_more(T)) = one_or_more(T).
:- pred cons(T::in, one_or_more(T)::in, one_or_more(T)::out) is det.
:- func map(func(T) = U, one_or_more(T)) = one_or_more(U).
:- pred foldl(pred(T, A, A), one_or_more(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- mode foldl(in(pred(in, in, out) is multi), in, in, out) is multi.
:- mode foldl(in(pred(in, in, out) is nondet), in, in, out) is nondet.
:- mode foldl(in(pred(in, in, out) is cc_multi), in, in, out) is cc_multi.

:- implementation.

:- import_module int.

one_or_more_to_list(one_or_more(X, Xs)) = [X | Xs].

list_to_one_or_more([X | Xs], one_or_more(X, Xs)).

det_list_to_one_or_more(List, one_or_more(X, Xs)) :-
    det_head_tail(List, X, Xs).

head(one_or_more(X, _)) = X.
tail(one_or_more(_, Xs)) = Xs.
length(one_or_more(_, Xs)) = 1 + list.length(Xs).

cons(A, B) = Result :-
    one_or_more.cons(A, B, Result).

cons(X, one_or_more(Y, Ys), one_or_more(X, [Y | Ys])).

map(F, one_or_more(X, Xs)) = one_or_more(F(X), list.map(F, Xs)).

foldl(P, one_or_more(X, Xs), !A) :-
    P(X, !A),
    list.foldl(P, Xs, !A).
