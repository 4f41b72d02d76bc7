% Variables that can be assigned. Backtracking does not undo an assignment.

:- module mutvar.
:- interface.

:- type mutvar(T).

:- impure pred new_mutvar(T::in, mutvar(T)::out) is det.
:- impure pred get_mutvar(mutvar(T)::in, T::out) is det.
:- impure pred set_mutvar(mutvar(T)::in, T::in) is det.

:- implementation.

:- pragma foreign_type("ctgc", mutvar(T), "mutvar").

    % A new variable that holds Value itself, not a copy.
:- pragma foreign_proc("ctgc", new_mutvar(Value::in, Var::out), [], "").

    % The value that Var holds now.
:- pragma foreign_proc("ctgc", get_mutvar(Var::in, Value::out), [], "").

    % Makes Var hold Value. The value outlives any backtracking.
:- pragma foreign_proc("ctgc", set_mutvar(Var::in, Value::in), [], "").
