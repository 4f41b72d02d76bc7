% Environment variables.

:- module io.environment.
:- interface.

:- import_module maybe.

:- pred get_environment_var(string::in, maybe(string)::out, io::di, io::uo)
    is det.

:- implementation.

get_environment_var(Name, Maybe, !IO) :-
    look_up_variable(Name, Maybe, !IO).
