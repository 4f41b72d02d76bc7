% Throwing and catching. Any value can be thrown.

:- module exception.
:- interface.

:- import_module io.
:- import_module univ.

:- type software_error
    --->    software_error(string).

:- type domain_error
    --->    domain_error(string).

:- type exception_result(T)
    --->    succeeded(T)
    ;       failed
    ;       exception(univ).

:- inst cannot_fail for exception_result/1
    --->    succeeded(ground)
    ;       exception(ground).

:- pred throw(T::in) is erroneous.
:- func throw(T) = _ is erroneous.

    % Throws again what a `try' caught.
:- pred rethrow(exception_result(T)::in) is erroneous.
:- func rethrow(exception_result(T)) = _ is erroneous.

    % Runs a goal and says how it ended.
:- pred try(pred(T), exception_result(T)).
:- mode try(in(pred(out) is det), out(cannot_fail)) is cc_multi.
:- mode try(in(pred(out) is semidet), out) is cc_multi.
:- mode try(in(pred(out) is cc_multi), out(cannot_fail)) is cc_multi.
:- mode try(in(pred(out) is cc_nondet), out) is cc_multi.
:- pred try_io(pred(T, io, io), exception_result(T), io, io).
:- mode try_io(in(pred(out, di, uo) is det), out(cannot_fail), di, uo)
    is cc_multi.
:- mode try_io(in(pred(out, di, uo) is cc_multi), out(cannot_fail), di, uo)
    is cc_multi.

    % Runs the second goal after the first, even if the first throws.
:- pred finally(pred(T, io, io), T, pred(io.res, io, io), io.res, io, io).
:- mode finally(in(pred(out, di, uo) is det), out,
    in(pred(out, di, uo) is det), out, di, uo) is det.

:- implementation.

throw(Value) :-
    throw_univ(univ(Value)).

throw(Value) = _ :-
    throw_univ(univ(Value)).

    % Unwinds to the handler of the nearest try goal, and gives it Univ as it
    % is. With no such goal the program ends with status 1, after a report of
    % the value on standard error.
:- pred throw_univ(univ::in) is erroneous.
:- pragma foreign_proc("ctgc",
    throw_univ(Univ::in),
    [promise_pure], "").

rethrow(Result) :-
    ( if Result = exception(Univ) then
        throw_univ(Univ)
    else
        throw(software_error("exception.rethrow: nothing was thrown"))
    ).

rethrow(Result) = _ :-
    rethrow(Result).

try(Goal, Result) :-
    ( try []
        Goal(Value)
    then
        Result = succeeded(Value)
    else
        Result = failed
    catch_any Thrown ->
        Result = exception(univ(Thrown))
    ).

try_io(Goal, Result, !IO) :-
    ( try [io(!IO)]
        Goal(Value, !IO)
    then
        Result = succeeded(Value)
    catch_any Thrown ->
        Result = exception(univ(Thrown))
    ).

finally(Goal, Value, Cleanup, CleanupResult, !IO) :-
    promise_equivalent_solutions [Result, !:IO] try_io(Goal, Result, !IO),
    Cleanup(CleanupResult, !IO),
    ( if Result = succeeded(Found) then Value = Found else rethrow(Result) ).
