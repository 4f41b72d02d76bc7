% Mercury compiles all of this, given the right flags, so none of it is an error.
:- module excused.
:- interface.
:- pred stub(int::out) is det.
:- pred half(int, int).
:- mode half(in, out) is det.
:- mode half(out, in) is det.
:- pred too_general(T::in) is semidet.
:- func in_c = int.
:- implementation.

half(X::in, X::out).

too_general(1).

:- pred uncalled.
uncalled :- unify(1, _).

:- pragma foreign_proc("C", in_c = (N::out), [promise_pure], "N = 1;").
in_c = only_for_other_back_ends.

:- solver type s where representation is int, constraint_store is mutable(next, int, 0, ground, []).

:- semipure pred peek(int::out) is det.
peek(N) :- semipure get_next(N).
