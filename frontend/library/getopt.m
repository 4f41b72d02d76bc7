% Command-line options, in the style of GNU: `-ab', `-n 3', `-n3', `--name
% value' and `--name=value'. `-a-' and `--no-name' negate an option, and `--'
% ends the options.

:- module getopt.
:- interface.

:- import_module bool.
:- import_module char.
:- import_module io.
:- import_module list.
:- import_module map.
:- import_module maybe.

:- type short_option(OptionType) == (pred(char, OptionType)).
:- inst short_option == (pred(in, out) is semidet).
:- type long_option(OptionType) == (pred(string, OptionType)).
:- inst long_option == (pred(in, out) is semidet).
:- type option_default_value(OptionType) == (pred(OptionType, option_data)).
:- inst option_default_value_nondet == (pred(out, out) is nondet).
:- inst option_default_value_multi == (pred(out, out) is multi).
:- type option_default_value_map(OptionType) == map(OptionType, option_data).
:- type special_handler(OptionType) == (pred(OptionType, special_data,
    option_table(OptionType), maybe_option_table(OptionType))).
:- inst special_handler == (pred(in, in, in, out) is semidet).

    % How to recognise options, their defaults, and perhaps a handler for the
    % special ones.
:- type option_ops(OptionType)
    --->    option_ops(short_option(OptionType), long_option(OptionType),
                option_default_value(OptionType))
    ;       option_ops(short_option(OptionType), long_option(OptionType),
                option_default_value(OptionType), special_handler(OptionType))
    ;       option_ops_multi(short_option(OptionType), long_option(OptionType),
                option_default_value(OptionType))
    ;       option_ops_multi(short_option(OptionType), long_option(OptionType),
                option_default_value(OptionType), special_handler(OptionType))
    ;       option_ops_default_map(short_option(OptionType),
                long_option(OptionType), option_default_value_map(OptionType))
    ;       option_ops_default_map(short_option(OptionType),
                long_option(OptionType), option_default_value_map(OptionType),
                special_handler(OptionType)).

:- inst option_ops for option_ops/1
    --->    option_ops(short_option, long_option, option_default_value_nondet)
    ;       option_ops(short_option, long_option, option_default_value_nondet,
                special_handler)
    ;       option_ops_multi(short_option, long_option,
                option_default_value_multi)
    ;       option_ops_multi(short_option, long_option,
                option_default_value_multi, special_handler)
    ;       option_ops_default_map(short_option, long_option, ground)
    ;       option_ops_default_map(short_option, long_option, ground,
                special_handler).

    % The kind of an option, and its value.
:- type option_data
    --->    bool(bool)
    ;       int(int)
    ;       string(string)
    ;       maybe_int(maybe(int))
    ;       maybe_string(maybe(string))
    ;       accumulating(list(string))
    ;       special
    ;       bool_special
    ;       int_special
    ;       string_special
    ;       maybe_string_special
    ;       file_special.

:- type special_data
    --->    none
    ;       bool(bool)
    ;       int(int)
    ;       string(string)
    ;       maybe_string(maybe(string)).
:- type option_table(OptionType) == map(OptionType, option_data).

:- type maybe_option_table(OptionType)
    --->    ok(option_table(OptionType))
    ;       error(string).

:- type maybe_option_table_se(OptionType)
    --->    ok(option_table(OptionType))
    ;       error(option_error(OptionType)).

:- type option_error(OptionType)
    --->    unrecognized_option(string)
    ;       option_error(OptionType, string, option_error_reason).

:- type option_error_reason
    --->    unknown_type
    ;       requires_argument
    ;       does_not_allow_argument(string)
    ;       cannot_negate
    ;       special_handler_failed
    ;       special_handler_missing
    ;       special_handler_error(string)
    ;       requires_int_argument(string)
    ;       int_argument_out_of_range(string)
    ;       file_special_but_no_io(string)
    ;       file_special_cannot_open(string, io.error)
    ;       file_special_cannot_read(string, io.error)
    ;       file_special_contains_non_option_args(string)
    ;       file_special_circular_inclusion(string).

    % Gives the arguments that are not options; the longer form first gives
    % those that are.
:- pred process_options(option_ops(OptionType)::in(option_ops),
    list(string)::in, list(string)::out,
    maybe_option_table_se(OptionType)::out) is det.
:- pred process_options(option_ops(OptionType)::in(option_ops),
    list(string)::in, list(string)::out, list(string)::out,
    maybe_option_table_se(OptionType)::out) is det.
:- pred init_option_table(pred(OptionType, option_data)::in(pred(out, out)
    is nondet), option_table(OptionType)::out) is det.
:- pred init_option_table_multi(pred(OptionType, option_data)::in(pred(out,
    out) is multi), option_table(OptionType)::out) is det.

    % These throw an exception if the option is of another kind.
:- func lookup_bool_option(option_table(Option), Option) = bool.
:- pred lookup_bool_option(option_table(Option)::in, Option::in, bool::out)
    is det.
:- func lookup_int_option(option_table(Option), Option) = int.
:- pred lookup_int_option(option_table(Option)::in, Option::in, int::out)
    is det.
:- func lookup_string_option(option_table(Option), Option) = string.
:- pred lookup_string_option(option_table(Option)::in, Option::in, string::out)
    is det.
:- func lookup_maybe_int_option(option_table(Option), Option) = maybe(int).
:- pred lookup_maybe_int_option(option_table(Option)::in, Option::in,
    maybe(int)::out) is det.
:- func lookup_maybe_string_option(option_table(Option), Option) =
    maybe(string).
:- pred lookup_maybe_string_option(option_table(Option)::in, Option::in,
    maybe(string)::out) is det.
:- func lookup_accumulating_option(option_table(Option), Option) =
    list(string).
:- pred lookup_accumulating_option(option_table(Option)::in, Option::in,
    list(string)::out) is det.
:- func option_error_to_string(option_error(OptionType)) = string.
:- func convert_to_maybe_option_table(maybe_option_table_se(OptionType)) =
    maybe_option_table(OptionType).

:- implementation.

:- import_module pair.
:- import_module require.
:- import_module solutions.
:- import_module string.

process_options(Ops, Args, Others, Result) :-
    process_options(Ops, Args, _, Others, Result).

process_options(Ops, Args, Used, Others, Result) :-
    scan(Ops, Args, Used, Others, ok(defaults(Ops)), Result).

init_option_table(Default, map.from_assoc_list(Pairs)) :-
    solutions((pred((O - D)::out) is nondet :- Default(O, D)), Pairs).

init_option_table_multi(Default, map.from_assoc_list(Pairs)) :-
    solutions((pred((O - D)::out) is multi :- Default(O, D)), Pairs).

:- func defaults(option_ops(O)::in(option_ops)) = (option_table(O)::out)
    is det.
defaults(Ops) = Table :-
    (
        ( Ops = option_ops(_, _, Default)
        ; Ops = option_ops(_, _, Default, _)
        ),
        init_option_table(Default, Table)
    ;
        ( Ops = option_ops_multi(_, _, Default)
        ; Ops = option_ops_multi(_, _, Default, _)
        ),
        init_option_table_multi(Default, Table)
    ;
        ( Ops = option_ops_default_map(_, _, Table)
        ; Ops = option_ops_default_map(_, _, Table, _)
        )
    ).

:- pred names(option_ops(O)::in(option_ops),
    short_option(O)::out(short_option), long_option(O)::out(long_option))
    is det.
names(option_ops(Short, Long, _), Short, Long).
names(option_ops(Short, Long, _, _), Short, Long).
names(option_ops_multi(Short, Long, _), Short, Long).
names(option_ops_multi(Short, Long, _, _), Short, Long).
names(option_ops_default_map(Short, Long, _), Short, Long).
names(option_ops_default_map(Short, Long, _, _), Short, Long).

:- pred handler(option_ops(O)::in(option_ops),
    special_handler(O)::out(special_handler)) is semidet.
handler(option_ops(_, _, _, Handler), Handler).
handler(option_ops_multi(_, _, _, Handler), Handler).
handler(option_ops_default_map(_, _, _, Handler), Handler).

    % Divides the arguments into those that options use and the others. After
    % an error, none is used.
:- pred scan(option_ops(O)::in(option_ops), list(string)::in,
    list(string)::out, list(string)::out, maybe_option_table_se(O)::in,
    maybe_option_table_se(O)::out) is det.
scan(_, [], [], [], !Result).
scan(Ops, [Arg | Args], Used, Others, !Result) :-
    ( if Arg = "--" then
        Used = [],
        Others = Args
    else if !.Result = ok(Table), prefix(Arg, "-"), Arg \= "-" then
        ( if remove_prefix("--", Arg, Name) then
            long(Ops, Name, Args, Taken, Table, !:Result)
        else
            Letters = det_tail(to_char_list(Arg)),
            short(Ops, Letters, Args, Taken, Table, !:Result)
        ),
        det_split_list(Taken, Args, Values, Rest),
        scan(Ops, Rest, Later, Others, !Result),
        Used = [Arg | Values] ++ Later
    else
        scan(Ops, Args, Used, Later, !Result),
        Others = [Arg | Later]
    ).

    % How an option was written.
:- type use
    --->    plain
    ;       negated
    ;       valued(string).

    % Taken is how many of the following arguments serve as a value.
:- pred long(option_ops(O)::in(option_ops), string::in, list(string)::in,
    int::out, option_table(O)::in, maybe_option_table_se(O)::out) is det.
long(Ops, Text, Args, Taken, Table, Result) :-
    names(Ops, _, Long),
    Flag = "--" ++ Text,
    ( if Long(Text, Option) then
        next_value(Table, Option, Args, Taken, Use),
        Result = record(Ops, Option, Flag, Use, Table)
    else if remove_prefix("no-", Text, Name), Long(Name, Option) then
        Taken = 0,
        Result = record(Ops, Option, Flag, negated, Table)
    else if split_at_char('=', Text) = [Name | Parts], Long(Name, Option) then
        Taken = 0,
        Use = valued(join_list("=", Parts)),
        Result = record(Ops, Option, "--" ++ Name, Use, Table)
    else
        Taken = 0,
        Result = error(unrecognized_option(Flag))
    ).

:- pred short(option_ops(O)::in(option_ops), list(char)::in, list(string)::in,
    int::out, option_table(O)::in, maybe_option_table_se(O)::out) is det.
short(_, [], _, 0, Table, ok(Table)).
short(Ops, [Letter | Letters], Args, Taken, Table, Result) :-
    names(Ops, Short, _),
    Flag = "-" ++ from_char(Letter),
    ( if Short(Letter, Option) then
        ( if Letters = [] then
            next_value(Table, Option, Args, Taken, Use),
            Result = record(Ops, Option, Flag, Use, Table)
        else if Letters = ['-'] then
            Taken = 0,
            Result = record(Ops, Option, Flag ++ "-", negated, Table)
        else if needs_value(Table, Option) then
            Taken = 0,
            Use = valued(from_char_list(Letters)),
            Result = record(Ops, Option, Flag, Use, Table)
        else
            First = record(Ops, Option, Flag, plain, Table),
            ( First = ok(Next), short(Ops, Letters, Args, Taken, Next, Result)
            ; First = error(_), Taken = 0, Result = First
            )
        )
    else
        Taken = 0,
        Result = error(unrecognized_option(Flag))
    ).

:- pred next_value(option_table(O)::in, O::in, list(string)::in, int::out,
    use::out) is det.
next_value(Table, Option, Args, Taken, Use) :-
    ( if needs_value(Table, Option), Args = [Value | _] then
        Taken = 1,
        Use = valued(Value)
    else
        Taken = 0,
        Use = plain
    ).

:- pred needs_value(option_table(O)::in, O::in) is semidet.
needs_value(Table, Option) :-
    map.search(Table, Option, Data),
    not ( Data = bool(_) ; Data = special ; Data = bool_special ).

:- func record(option_ops(O)::in(option_ops), O::in, string::in, use::in,
    option_table(O)::in) = (maybe_option_table_se(O)::out) is det.
record(Ops, Option, Flag, Use, Table) = Result :-
    Refuse = (func(Reason) = error(option_error(Option, Flag, Reason))),
    ( if map.search(Table, Option, Old) then
        ( if updated(Old, Use, New) then
            Result = ok(map.set(Table, Option, New))
        else if for_handler(Old, Use, Data) then
            ( if handler(Ops, Handler) then
                ( if Handler(Option, Data, Table, Handled) then
                    ( Handled = ok(Next), Result = ok(Next)
                    ; Handled = error(Why),
                        Result = Refuse(special_handler_error(Why))
                    )
                else
                    Result = Refuse(special_handler_failed)
                )
            else
                Result = Refuse(special_handler_missing)
            )
        else
            Result = Refuse(misuse(Old, Use))
        )
    else
        Result = Refuse(unknown_type)
    ).

:- pred updated(option_data::in, use::in, option_data::out) is semidet.
updated(bool(_), plain, bool(yes)).
updated(bool(_), negated, bool(no)).
updated(int(_), valued(Text), int(N)) :- to_int(Text, N).
updated(string(_), valued(Text), string(Text)).
updated(maybe_int(_), negated, maybe_int(no)).
updated(maybe_int(_), valued(Text), maybe_int(yes(N))) :- to_int(Text, N).
updated(maybe_string(_), negated, maybe_string(no)).
updated(maybe_string(_), valued(Text), maybe_string(yes(Text))).
updated(accumulating(_), negated, accumulating([])).
updated(accumulating(Texts), valued(Text), accumulating(Texts ++ [Text])).

:- pred for_handler(option_data::in, use::in, special_data::out) is semidet.
for_handler(special, plain, none).
for_handler(bool_special, plain, bool(yes)).
for_handler(bool_special, negated, bool(no)).
for_handler(int_special, valued(Text), int(N)) :- to_int(Text, N).
for_handler(string_special, valued(Text), string(Text)).
for_handler(maybe_string_special, negated, maybe_string(no)).
for_handler(maybe_string_special, valued(Text), maybe_string(yes(Text))).

    % Why neither `updated' nor `for_handler' takes this use.
:- func misuse(option_data, use) = option_error_reason.
misuse(_, plain) = requires_argument.
misuse(_, negated) = cannot_negate.
misuse(Data, valued(Text)) =
    ( if Data = file_special then
        file_special_but_no_io(Text)
    else if ( Data = int(_) ; Data = maybe_int(_) ; Data = int_special ) then
        requires_int_argument(Text)
    else
        does_not_allow_argument(Text)
    ).

lookup_bool_option(Table, Option, Value) :-
    ( if map.lookup(Table, Option) = bool(Found) then
        Value = Found
    else
        unexpected($pred, "the option is of another kind")
    ).

lookup_int_option(Table, Option, Value) :-
    ( if map.lookup(Table, Option) = int(Found) then
        Value = Found
    else
        unexpected($pred, "the option is of another kind")
    ).

lookup_string_option(Table, Option, Value) :-
    ( if map.lookup(Table, Option) = string(Found) then
        Value = Found
    else
        unexpected($pred, "the option is of another kind")
    ).

lookup_maybe_int_option(Table, Option, Value) :-
    ( if map.lookup(Table, Option) = maybe_int(Found) then
        Value = Found
    else
        unexpected($pred, "the option is of another kind")
    ).

lookup_maybe_string_option(Table, Option, Value) :-
    ( if map.lookup(Table, Option) = maybe_string(Found) then
        Value = Found
    else
        unexpected($pred, "the option is of another kind")
    ).

lookup_accumulating_option(Table, Option, Value) :-
    ( if map.lookup(Table, Option) = accumulating(Found) then
        Value = Found
    else
        unexpected($pred, "the option is of another kind")
    ).

convert_to_maybe_option_table(ok(Table)) = ok(Table).
convert_to_maybe_option_table(error(Error)) =
    error(option_error_to_string(Error)).

option_error_to_string(unrecognized_option(Flag)) =
    "unrecognized option `" ++ Flag ++ "'".
option_error_to_string(option_error(_, Flag, Reason)) =
    "option `" ++ Flag ++ "' " ++ complaint(Reason).

:- func complaint(option_error_reason) = string.
complaint(unknown_type) = "has no default".
complaint(requires_argument) = "needs a value".
complaint(does_not_allow_argument(Text)) = "takes no value, but got " ++ Text.
complaint(cannot_negate) = "cannot be negated".
complaint(special_handler_failed) = "was not accepted".
complaint(special_handler_missing) = "has no handler".
complaint(special_handler_error(Why)) = "was not accepted: " ++ Why.
complaint(requires_int_argument(Text)) = "needs an integer, but got " ++ Text.
complaint(int_argument_out_of_range(Text)) = "cannot be as large as " ++ Text.
complaint(file_special_but_no_io(Path)) = "cannot read " ++ Path ++ " here".
complaint(file_special_cannot_open(Path, _)) = "cannot open " ++ Path.
complaint(file_special_cannot_read(Path, _)) = "cannot read " ++ Path.
complaint(file_special_contains_non_option_args(Path)) =
    "found more than options in " ++ Path.
complaint(file_special_circular_inclusion(Path)) =
    "found that " ++ Path ++ " includes itself".

lookup_bool_option(Table, Option) = Result :-
    getopt.lookup_bool_option(Table, Option, Result).

lookup_int_option(Table, Option) = Result :-
    getopt.lookup_int_option(Table, Option, Result).

lookup_string_option(Table, Option) = Result :-
    getopt.lookup_string_option(Table, Option, Result).

lookup_maybe_int_option(Table, Option) = Result :-
    getopt.lookup_maybe_int_option(Table, Option, Result).

lookup_maybe_string_option(Table, Option) = Result :-
    getopt.lookup_maybe_string_option(Table, Option, Result).

lookup_accumulating_option(Table, Option) = Result :-
    getopt.lookup_accumulating_option(Table, Option, Result).
