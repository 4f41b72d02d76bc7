:- module points.
:- interface.
:- import_module list.
:- type point ---> point(int, int).
:- func shifted(list(point)) = list(point).
:- func corners(point) = list(int).
:- implementation.
:- import_module int.

shifted([]) = [].
shifted([point(X, Y) | Points]) = [point(X + 1, Y) | shifted(Points)].

    % One cell dies and two are built.
corners(point(X, Y)) = [X, Y].
