% The first five use what the embedded library lacks. The others are the programmer's errors, though
% they are close to such names.
:- module gaps.
:- interface.
:- import_module int, list, string.
:- pred a_type(string.string_piece::in) is det.
:- implementation.

a_type(_).

:- func a_function(string) = int.
a_function(S) = hash2(S).

:- func intersect(int, int) = int.
intersect(A, _) = A.

:- func an_overloaded_name(list(int)) = list(int).
an_overloaded_name(Xs) = intersect(Xs, Xs).

:- pred a_mode(string::in, string::out) is multi.
a_mode(Both, Left) :- string.append(Left, _, Both).

:- pred a_closure(list(list(int))::in, list(list(int))::out) is det.
a_closure(Xss, Yss) :- list.map(list.intersect([1]), Xss, Yss).

:- func wrong_beside_a_gap(list(int)) = int.
wrong_beside_a_gap(Xs) = intersect(1, 2) + Xs.

:- func misspelt(string) = int.
misspelt(S) = hsah(S).

:- pred fails_elsewhere(string::in, string::out) is det.
fails_elsewhere(S, T) :- string.append(S, S, T), S = "a".

:- func too_few(func(int, int) = int, list(int)) = list(int).
too_few(F, Xs) = list.map(F(1), Xs).

:- type pair ---> pair(left :: int, right :: int).
:- func half_built = pair.
half_built = P :- P ^ left = 1.
