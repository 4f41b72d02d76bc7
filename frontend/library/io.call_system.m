% Running other programs.

:- module io.call_system.
:- interface.

    % Runs a command in the shell, and gives its exit status. A command that a
    % signal ends is an error.
:- pred call_system(string::in, io.res(int)::out, io::di, io::uo) is det.
:- pred call_system_return_signal(string::in, io.res(system_result)::out,
    io::di, io::uo) is det.

:- implementation.

call_system(Command, Result, !IO) :-
    io.call_system(Command, Result, !IO).

call_system_return_signal(Command, Result, !IO) :-
    io.call_system_return_signal(Command, Result, !IO).
