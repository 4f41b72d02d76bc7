% Variables that are assigned through a threaded state, be it a store or I/O.

:- module store.
:- interface.

:- import_module io.

:- typeclass store(S) where [].
:- type store(S).
:- instance store(io.state).
:- instance store(store(S)).

:- type generic_mutvar(T, S).
:- type io_mutvar(T) == generic_mutvar(T, io).
:- type store_mutvar(T, S) == generic_mutvar(T, store(S)).

:- some [S] pred init(store(S)::uo) is det.

:- pred new_mutvar(T::in, generic_mutvar(T, S)::out, S::di, S::uo)
    is det <= store(S).
:- pred get_mutvar(generic_mutvar(T, S)::in, T::out, S::di, S::uo)
    is det <= store(S).
:- pred set_mutvar(generic_mutvar(T, S)::in, T::in, S::di, S::uo)
    is det <= store(S).

:- implementation.

:- import_module mutvar.

:- type store(S)
    --->    store.

:- type generic_mutvar(T, S)
    --->    generic_mutvar(mutvar(T)).

:- instance store(io.state) where [].
:- instance store(store(S)) where [].

init(store : store(int)).

:- pragma promise_pure(pred(new_mutvar/4)).
new_mutvar(Value, generic_mutvar(Var), !State) :-
    impure mutvar.new_mutvar(Value, Var).

:- pragma promise_pure(pred(get_mutvar/4)).
get_mutvar(generic_mutvar(Var), Value, !State) :-
    impure mutvar.get_mutvar(Var, Value).

:- pragma promise_pure(pred(set_mutvar/4)).
set_mutvar(generic_mutvar(Var), Value, !State) :-
    impure mutvar.set_mutvar(Var, Value).
