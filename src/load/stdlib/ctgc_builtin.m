% The machine's primitives, on which the clauses for Mercury's own library rest.
%
% An external primitive promises nothing about sharing, unless sharing.rs has a
% fact about it. That is right for a primitive that keeps a value or builds a
% term of any type, and costs nothing for one that sees no cell.

:- module ctgc_builtin.
:- interface.
:- import_module io, list, maybe, univ.

%---------------------------------------------------------------------------%
% Foreign values: streams, errors and the like are numbers.

:- func as_number(T) = int.
:- func from_number(int) = T.

%---------------------------------------------------------------------------%
% Streams, by handle. 0, 1 and 2 are standard input, output and error.
% A negative result is the system's number for an error, negated.

    % Takes a mode as fopen does, or "x" for a file that must be new.
:- pred open(string::in, string::in, int::out, io::di, io::uo) is det.
:- pred remove(string::in, int::out, io::di, io::uo) is det.
:- pred rename(string::in, string::in, int::out, io::di, io::uo) is det.
:- func error_text(int) = string.

    % Follows a link if given 1. Gives 0 for a file, 1 for a folder, 2 for a
    % link, and otherwise 3.
:- pred file_kind(string::in, int::in, int::out, io::di, io::uo) is det.

:- pred handle_close(int::in, io::di, io::uo) is det.
:- pred handle_flush(int::in, io::di, io::uo) is det.
:- pred handle_write(int::in, string::in, io::di, io::uo) is det.
:- pred handle_write_byte(int::in, int::in, io::di, io::uo) is det.

    % At the end of the stream these give -1, or the empty string.
:- pred handle_read_char(int::in, int::out, io::di, io::uo) is det.
:- pred handle_read_byte(int::in, int::out, io::di, io::uo) is det.
:- pred handle_read_line(int::in, string::out, io::di, io::uo) is det.
:- pred handle_read_rest(int::in, string::out, io::di, io::uo) is det.

:- pred handle_putback(int::in, character::in, io::di, io::uo) is det.
:- pred handle_putback_byte(int::in, int::in, io::di, io::uo) is det.
:- pred handle_get_line(int::in, int::out, io::di, io::uo) is det.
:- pred handle_set_line(int::in, int::in, io::di, io::uo) is det.

    % Moves from the start (0), the current place (1) or the end (2), and gives
    % the new offset.
:- pred handle_seek(int::in, int::in, int::in, int::out, io::di, io::uo) is det.
:- pred handle_offset(int::in, int::out, io::di, io::uo) is det.

    % The current streams: text input and output (0, 1), then binary (2, 3).
:- pred get_current(int::in, int::out, io::di, io::uo) is det.
:- pred set_current(int::in, int::in, io::di, io::uo) is det.

    % The library's table of open streams, whose type differs between releases.
:- pred stream_table(maybe(univ)::out, io::di, io::uo) is det.
:- pred replace_stream_table(univ::in, io::di, io::uo) is det.

:- pred program_name(string::out, io::di, io::uo) is det.

    % Gives 1 and the value, or 0.
:- pred getenv(string::in, int::out, string::out, io::di, io::uo) is det.

    % Sets a variable for this program alone. Fails if the name cannot be one.
:- impure pred setenv(string::in, string::in) is semidet.

:- impure pred microseconds_run(int::out) is det.
:- pred seconds_since_1970(int::out, io::di, io::uo) is det.

%---------------------------------------------------------------------------%
% Strings and numbers.

:- func length(string::in) = (int::uo) is det.
:- func join_list(string::in, list(string)::in) = (string::uo) is det.

:- func from_char(character) = string.

    % These fail on a null character or a surrogate.
:- pred from_codes(list(character)::in, string::uo) is semidet.
:- pred from_reversed_codes(list(character)::in, string::uo) is semidet.

:- pred unsafe_sub_string_search_start(string::in, string::in, int::in,
    int::out) is semidet.

    % The fewest digits that read back as the same number.
:- func shortest(float::in) = (string::uo) is det.

    % One conversion, as C does it, of a number or a string.
:- func sprintf(string::in, T::in) = (string::uo) is det.

    % The bits of an integer of any type.
:- func as_int(T) = int.

:- func unchecked_sqrt(float) = float.
:- func unchecked_log2(float) = float.
:- func sinh(float) = float.
:- func cosh(float) = float.
:- func tanh(float) = float.
:- func fma(float, float, float) = float.

%---------------------------------------------------------------------------%
% Types and terms. A type, a pseudo-type and a type constructor are all one
% kind of value, so these take and give any of them.

:- pred split_type(Type::in, Constructor::out, list(Type)::out) is det.
:- pred join_type(Constructor::in, list(Type)::in, Type::out) is semidet.

    % The module, name and arity.
:- pred name_of_type(Type::in, string::out, string::out, int::out) is det.

    % The number of a pseudo-type that is an existential variable.
:- pred existential(Type::in, int::out) is semidet.

    % For each functor, by number, its place in the declaration.
:- pred functor_ordinals(Type::in, list(int)::out) is semidet.

    % The name of a functor, and the types and names of its fields.
:- pred functor_parts(Type::in, int::in, string::out, list(Pseudo)::out,
    list(string)::out) is semidet.
:- pred field_position(Type::in, int::in, string::in, int::out) is semidet.

:- pred build(Type::in, int::in, list(univ)::in, univ::out) is semidet.
:- func build_tuple(list(univ)) = univ.

    % Given the number of a deconstruct.noncanon_handling: the name of a term's
    % functor, its number or else -1, and its arguments themselves.
:- pred take_apart(T::in, int::in, string::out, int::out, list(univ)::out)
    is det.

%---------------------------------------------------------------------------%
% Blocks of numbers, which are updated in place.

:- func filled(int, int) = Block.
:- pred unsafe_lookup(Block::in, int::in, int::out) is det.
:- pred unsafe_set(int::in, int::in, Block::in, Block::out) is det.

%---------------------------------------------------------------------------%

:- implementation.

:- mutable(streams, maybe(univ), no, ground, [untrailed, attach_to_io_state]).

stream_table(Table, !IO) :-
    get_streams(Table, !IO).

replace_stream_table(Table, !IO) :-
    set_streams(yes(Table), !IO).

:- pragma external_pred(open/5).
:- pragma external_pred(remove/4).
:- pragma external_pred(rename/5).
:- pragma external_pred(handle_close/3).
:- pragma external_pred(handle_flush/3).
:- pragma external_pred(handle_write/4).
:- pragma external_pred(handle_write_byte/4).
:- pragma external_pred(handle_read_char/4).
:- pragma external_pred(handle_read_byte/4).
:- pragma external_pred(handle_read_line/4).
:- pragma external_pred(handle_read_rest/4).
:- pragma external_pred(handle_putback/4).
:- pragma external_pred(handle_putback_byte/4).
:- pragma external_pred(handle_get_line/4).
:- pragma external_pred(handle_set_line/4).
:- pragma external_pred(handle_seek/6).
:- pragma external_pred(handle_offset/4).
:- pragma external_pred(get_current/4).
:- pragma external_pred(set_current/4).
:- pragma external_pred(program_name/3).
:- pragma external_pred(getenv/5).
:- pragma external_pred(setenv/2).
:- pragma external_pred(file_kind/5).
:- pragma external_pred(seconds_since_1970/3).
:- pragma external_pred(microseconds_run/1).
:- pragma external_pred(unsafe_sub_string_search_start/4).
:- pragma external_pred(unsafe_lookup/3).
:- pragma external_pred(unsafe_set/4).
:- pragma external_pred(build/4).
:- pragma external_pred(take_apart/5).
:- pragma external_func(build_tuple/1).
:- pragma external_func(error_text/1).
:- pragma external_func(from_char/1).
:- pragma external_func(length/1).
:- pragma external_func(shortest/1).
:- pragma external_func(unchecked_sqrt/1).
:- pragma external_func(unchecked_log2/1).
:- pragma external_func(sinh/1).
:- pragma external_func(cosh/1).
:- pragma external_func(tanh/1).
:- pragma external_func(fma/3).
:- pragma external_func(filled/2).

:- pragma foreign_proc("ctgc",
    as_number(Value::in) = (Number::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    from_number(Number::in) = (Value::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    join_list(Separator::in, Parts::in) = (Text::uo),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    from_codes(Chars::in, Text::uo),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    from_reversed_codes(Chars::in, Text::uo),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    as_int(Value::in) = (Bits::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    sprintf(Format::in, Value::in) = (Text::uo),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    split_type(Type::in, Constructor::out, Args::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    join_type(Constructor::in, Args::in, Type::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    name_of_type(Type::in, Module::out, Name::out, Arity::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    existential(Type::in, Number::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    functor_ordinals(Type::in, Ordinals::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    functor_parts(Type::in, Number::in, Name::out, Types::out, Names::out),
    [promise_pure, no_sharing], "").
:- pragma foreign_proc("ctgc",
    field_position(Type::in, Number::in, Name::in, Position::out),
    [promise_pure, no_sharing], "").
