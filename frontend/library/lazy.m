% Values that are computed when they are first needed, and then kept.

:- module lazy.
:- interface.

:- type lazy(T).

:- func val(T) = lazy(T).
:- func delay((func) = T) = lazy(T).
:- func force(lazy(T)) = T.
:- pred equal_values(lazy(T)::in, lazy(T)::in) is semidet.
:- pred compare_values(comparison_result::uo, lazy(T)::in, lazy(T)::in) is det.

:- implementation.

:- import_module mutvar.

:- type lazy(T)
    --->    lazy(mutvar(progress(T)))
    where equality is equal_values, comparison is compare_values.

:- type progress(T)
    --->    value(T)
    ;       delayed((func) = T).

val(Value) = starting_at(value(Value)).
delay(F) = starting_at(delayed(F)).

:- func starting_at(progress(T)) = lazy(T).
:- pragma promise_pure(func(starting_at/1)).
starting_at(Progress) = lazy(Var) :-
    impure new_mutvar(Progress, Var).

:- pragma promise_pure(func(force/1)).
force(Lazy) = Value :-
    promise_equivalent_solutions [Var] Lazy = lazy(Var),
    impure get_mutvar(Var, Progress),
    (
        Progress = value(Value)
    ;
        Progress = delayed(F),
        Value = apply(F),
        impure set_mutvar(Var, value(Value))
    ).

equal_values(X, Y) :-
    force(X) = force(Y).

compare_values(Order, X, Y) :-
    compare(Order, force(X), force(Y)).
