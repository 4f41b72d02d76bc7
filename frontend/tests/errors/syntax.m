:- module syntax.
:- implementation.

    % One bad clause makes its predicate opaque, and no other.
:- pred p(int::in) is semidet.
p(1).
p(2) :- (q(2).
:- pred p(int::in, int::in) is semidet.
p(X, X) :- p(X).

    % A missing full stop takes the next clause with it.
:- pred q(int::in) is semidet.
:- pred r(int::in) is semidet.
r(1).
q(1) :- true
r(2).

:- func s = string.
s = "bad \q escape".
:- func t = int8.
t = 200i8.
:- func u(int) = int.
u(X) = Y :- ( X = 1 -> Y = 2 ).
:- pred v(int::in) is det.
v(_) :- p(!.S).
:- predicate w.
