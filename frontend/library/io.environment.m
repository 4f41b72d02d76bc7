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

:- import_module require.
:- import_module string.

:- pragma promise_pure(pred(set_environment_var/5)).
set_environment_var(Name, Value, Result, !IO) :-
    ( if impure setenv(Name, Value) then
        Result = ok
    else
        Result = error(io_error("cannot set environment variable " ++ Name))
    ).

set_environment_var(Name, Value, !IO) :-
    set_environment_var(Name, Value, Result, !IO),
    ( Result = ok
    ; Result = error(Error), error(error_message(Error))
    ).

get_environment_var(Name, Maybe, !IO) :-
    look_up_variable(Name, Maybe, !IO).
