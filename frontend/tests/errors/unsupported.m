:- module unsupported.
:- implementation.

:- type pair ---> pair(int, int).

:- pred fill(pair::(bound(pair(ground, free)) >> ground)) is det.
fill(pair(_, 2)).
:- pred calls_fill(pair::out) is det.
calls_fill(Pair) :- Pair = pair(1, _), fill(Pair).

:- solver type variable where representation is int.
:- pred solve(variable::ia) is det.
solve(_).

:- pred transaction(int::in, int::out) is det.
transaction(!S) :- atomic [outer(!S), inner(!T)] true.

:- pred table(int::in) is semidet.
:- pragma fact_table(table/1, "facts").
