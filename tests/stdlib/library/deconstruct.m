:- module deconstruct.
:- interface.
:- import_module list, univ.

:- type noncanon_handling ---> do_not_allow ; canonicalize ; include_details_cc.

:- pred functor_can(T::in, string::out, int::out) is det.
:- pred deconstruct_can(T::in, string::out, int::out, list(univ)::out) is det.

:- implementation.

:- pragma foreign_proc("C", functor_can(Term::in, Name::out, Arity::out), [promise_pure], "").
functor_can(Term, Name, Arity) :- local_deconstruct(Term, canonicalize, Name, _, Arity, _).

:- pragma foreign_proc("C", deconstruct_can(Term::in, Name::out, Arity::out, Args::out),
    [promise_pure], "").
deconstruct_can(Term, Name, Arity, Args) :-
    local_deconstruct(Term, canonicalize, Name, _, Arity, Args).

:- pred local_deconstruct(T::in, noncanon_handling::in, string::out, int::out, int::out,
    list(univ)::out) is det.
:- pragma external_pred(local_deconstruct/6).
