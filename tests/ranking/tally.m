:- module tally.
:- interface.
:- import_module list, points.
:- func count(list(point)) = int.
:- pred known(list(int)::in, list(int)::out, list(int)::out) is det.

    % ctgc: ignore, since both are wanted.
:- pred all_known(list(int)::in, list(int)::out, list(int)::out) is det.
:- implementation.
:- import_module int.

count([]) = 0.
count([point(X, _) | Points]) = X + count(Points).

known(Xs, Ys, Xs) :-
    Ys = list.reverse(Xs).  % ctgc: ignore

all_known(Xs, list.reverse(Xs), Xs).
