% Environment variables.

:- module io.environment.
:- interface.

:- import_module maybe.

:- pred get_environment_var(string::in, maybe(string)::out, io::di, io::uo)
    is det.

    % The form without a result throws an exception if the name is not valid.
:- pred set_environment_var(string::in, string::in, io.res::out, io::di,
    io::uo) is det.
:- pred set_environment_var(string::in, string::in, io::di, io::uo) is det.

:- implementation.

get_environment_var(Name, Maybe, !IO) :-
    io.get_environment_var(Name, Maybe, !IO).

set_environment_var(Name, Value, Result, !IO) :-
    io.set_environment_var(Name, Value, Result, !IO).

set_environment_var(Name, Value, !IO) :-
    io.set_environment_var(Name, Value, !IO).
