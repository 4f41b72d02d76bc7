% Taking apart a value of any type. Each value has one representation here, so
% the noncanon_handling makes no difference.

:- module deconstruct.
:- interface.

:- import_module list.
:- import_module univ.

:- type noncanon_handling
    --->    do_not_allow
    ;       canonicalize
    ;       include_details_cc.

:- pred functor(T::in, noncanon_handling::in, string::out, int::out) is det.
:- pred deconstruct(T::in, noncanon_handling::in, string::out, int::out,
    list(univ)::out) is det.

    % Arguments count from 0.
:- some [U] pred arg(T::in, noncanon_handling::in, int::in, U::out) is semidet.
:- some [U] pred det_arg(T::in, noncanon_handling::in, int::in, U::out) is det.

:- implementation.

:- import_module require.

functor(Value, _, Name, Arity) :-
    top_functor(Value, Name, Arity).

deconstruct(Value, _, Name, Arity, fields(Value)) :-
    top_functor(Value, Name, Arity).

arg(Value, _, Index, univ_value(Field)) :-
    list.index0(fields(Value), Index, Field).

det_arg(Value, _, Index, univ_value(Field)) :-
    ( if list.index0(fields(Value), Index, Found) then
        Field = Found
    else
        unexpected($pred, "the term has no such argument")
    ).

    % The bare name of the top constructor ("[|]" for a list cell, "{}" for a
    % tuple) and its arity. Any other value is named as string.string writes it,
    % and has arity 0.
:- pred top_functor(T::in, string::out, int::out) is det.
:- pragma foreign_proc("ctgc",
    top_functor(Value::in, Name::out, Arity::out),
    [promise_pure, no_sharing], "").

    % The fields of the top constructor themselves, each in a univ; [] for any
    % other value.
:- func fields(T) = list(univ).
:- pragma foreign_proc("ctgc",
    fields(Value::in) = (Fields::out),
    [promise_pure], "").
