% Giving up. Everything here throws an exception.software_error. Where there
% are several strings, the last is the message and the others say where.

:- module require.
:- interface.

:- pred error(string::in) is erroneous.
:- pred error(string::in, string::in) is erroneous.
:- func func_error(string) = _ is erroneous.
:- func func_error(string, string) = _ is erroneous.

:- pred unexpected(string::in, string::in) is erroneous.
:- pred unexpected(string::in, string::in, string::in) is erroneous.
:- func unexpected(string, string) = _ is erroneous.
:- func unexpected(string, string, string) = _ is erroneous.

:- pred sorry(string::in, string::in) is erroneous.
:- pred sorry(string::in, string::in, string::in) is erroneous.
:- func sorry(string, string) = _ is erroneous.
:- func sorry(string, string, string) = _ is erroneous.

    % Assertions.
:- pred require((pred)::in((pred) is semidet), string::in) is det.
:- pred expect((pred)::in((pred) is semidet), string::in, string::in) is det.
:- pred expect((pred)::in((pred) is semidet), string::in, string::in,
    string::in) is det.
:- pred expect_not((pred)::in((pred) is semidet), string::in, string::in)
    is det.
:- pred expect_not((pred)::in((pred) is semidet), string::in, string::in,
    string::in) is det.

    % Reports a key that a table lacks.
:- pred report_lookup_error(string::in, K::in) is erroneous.

:- implementation.

:- import_module exception.
:- import_module string.

error(Message) :-
    throw(software_error(Message)).
error(Where, Message) :-
    error(Where ++ ": " ++ Message).

func_error(Message) = throw(software_error(Message)).
func_error(Where, Message) = func_error(Where ++ ": " ++ Message).

unexpected(Where, Message) :-
    error(Where, "Unexpected: " ++ Message).
unexpected(Module, Pred, Message) :-
    unexpected(Module ++ ": " ++ Pred, Message).

unexpected(Where, Message) = func_error(Where, "Unexpected: " ++ Message).
unexpected(Module, Pred, Message) = unexpected(Module ++ ": " ++ Pred, Message).

sorry(Where, What) :-
    error(Where, "Sorry, not implemented: " ++ What).
sorry(Module, Pred, What) :-
    sorry(Module ++ ": " ++ Pred, What).

sorry(Where, What) = func_error(Where, "Sorry, not implemented: " ++ What).
sorry(Module, Pred, What) = sorry(Module ++ ": " ++ Pred, What).

require(Test, Message) :-
    ( if call(Test) then true else error(Message) ).

expect(Test, Where, Message) :-
    ( if call(Test) then true else unexpected(Where, Message) ).
expect(Test, Module, Pred, Message) :-
    ( if call(Test) then true else unexpected(Module, Pred, Message) ).

expect_not(Test, Where, Message) :-
    ( if call(Test) then unexpected(Where, Message) else true ).
expect_not(Test, Module, Pred, Message) :-
    ( if call(Test) then unexpected(Module, Pred, Message) else true ).

report_lookup_error(Message, Key) :-
    error(Message ++ "\n\tKey Value: " ++ string.string(Key)).
