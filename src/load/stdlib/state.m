% What the library keeps in C variables and updates in place.

    % Backtracking reclaims no memory here, so a solution needs no copying.
:- module solutions.
:- use_module ctgc_builtin.

get_registers(ctgc_builtin.from_number(0), ctgc_builtin.from_number(0),
    ctgc_builtin.from_number(0)).
check_for_floundering(_).
discard_trail_ticket.
swap_heap_and_solutions_heap.
partial_deep_copy(_, Value, Value).
reset_solutions_heap(_).

:- module parsing_utils.

unsafe_skip_ws_pred_cast(Pred, Cast) :-
    private_builtin.unsafe_type_cast(Pred, Cast).

:- module hash_table, version_hash_table.

unsafe_hash_pred_cast(Pred, Cast) :-
    private_builtin.unsafe_type_cast(Pred, Cast).

%---------------------------------------------------------------------------%

:- module store.
:- use_module ctgc_builtin, mutvar.

do_init(ctgc_builtin.from_number(0) : store({})).

new_mutvar(Value, Var, !Store) :-
    promise_pure impure mutvar.new_mutvar(Value, Own),
    private_builtin.unsafe_type_cast(Own, Var).

unsafe_new_uninitialized_mutvar(Var : generic_mutvar(T, S), !Store) :-
    promise_pure impure mutvar.new_mutvar0(Own : mutvar.mutvar(T)),
    private_builtin.unsafe_type_cast(Own, Var).

get_mutvar(Var, Value, !Store) :- fetch(Var, Value).
set_mutvar(Var, Value, !Store) :- promise_pure impure assign(Var, Value).

new_ref(Value, Ref, !Store) :-
    promise_pure impure mutvar.new_mutvar(Value, Own),
    private_builtin.unsafe_type_cast(Own, Ref).

unsafe_ref_value(Ref, unsafe_promise_unique(Value), !Store) :- fetch(Ref, Value).
extract_ref_value(_, Ref, Value) :- fetch(Ref, Value).
set_ref_value(Ref, Value, !Store) :- promise_pure impure assign(Ref, Value).

set_ref(Ref : generic_ref(T, S), Source, !Store) :-
    fetch(Source, Value : T),
    promise_pure impure assign(Ref, Value).

:- pred fetch(Var::in, T::out) is det.
fetch(Var, Value) :-
    private_builtin.unsafe_type_cast(Var, Own),
    promise_pure impure mutvar.get_mutvar(Own, Value).

:- impure pred assign(Var::in, T::in) is det.
assign(Var, Value) :-
    private_builtin.unsafe_type_cast(Var, Own),
    impure mutvar.set_mutvar(Own, Value).

%---------------------------------------------------------------------------%

    % A version array is its size, a first value, and a map of the others.
:- module version_array.
:- use_module map, private_builtin.
:- import_module int.

:- type contents(T)
    --->    nothing
    ;       contents(int, T, map.map(int, T)).

:- func wrap(contents(T)) = version_array(T).
wrap(Contents) = Array :- private_builtin.unsafe_type_cast(Contents, Array).

:- func unwrap(version_array(T)) = contents(T).
unwrap(Array) = Contents :- private_builtin.unsafe_type_cast(Array, Contents).

empty = wrap(nothing).
unsafe_empty = wrap(nothing).
init(Size, Item) = wrap(contents(Size, Item, map.init)).
unsafe_init(Size, Item) = wrap(contents(Size, Item, map.init)).

size(Array) = ( if unwrap(Array) = contents(Size, _, _) then Size else 0 ).

get_if_in_range(Array, Index, Item) :-
    unwrap(Array) = contents(Size, First, Items),
    0 =< Index, Index < Size,
    Item = ( if map.search(Items, Index, Found) then Found else First ).

set_if_in_range(Index, Item, Array0, Array) :-
    unwrap(Array0) = contents(Size, First, Items),
    0 =< Index, Index < Size,
    Array = wrap(contents(Size, First, map.set(Items, Index, Item))).

resize(Array, Size, Item) = wrap(contents(Size, Item, Items)) :-
    Keep = ( func(Index, Kept) = map.set(Kept, Index, lookup(Array, Index)) ),
    Items = int.fold_up(Keep, 0, int.min(Size, size(Array)) - 1, map.init).

unsafe_rewind(Array) = Array.
has_lock(_) :- semidet_fail.

%---------------------------------------------------------------------------%

    % A bitmap is a block: its number of bits, its bytes, and one byte to spare.
:- module bitmap.
:- use_module ctgc_builtin, uint8.

allocate_bitmap(Bits) = Bitmap :-
    set_num_bits(Bits, ctgc_builtin.filled(2 + Bits // 8, 0), Bitmap).

num_bits(Bitmap) = Bits :- ctgc_builtin.unsafe_lookup(Bitmap, 0, Bits).
set_num_bits(Bits, !Bitmap) :- ctgc_builtin.unsafe_set(0, Bits, !Bitmap).

unsafe_get_byte(Bitmap, Index) = Byte :-
    ctgc_builtin.unsafe_lookup(Bitmap, Index + 1, Byte).
unsafe_set_byte(Index, Byte, !Bitmap) :-
    ctgc_builtin.unsafe_set(Index + 1, Byte /\ 0xff, !Bitmap).

unsafe_get_uint8(Bitmap, Index) =
    uint8.cast_from_int(unsafe_get_byte(Bitmap, Index)).
unsafe_set_uint8(Index, Byte, !Bitmap) :-
    unsafe_set_byte(Index, uint8.to_int(Byte), !Bitmap).

do_read_bitmap_range(Stream, Start, Most, !Bitmap, !Count, Error, !IO) :-
    ( if Most > 0 then
        ctgc_builtin.handle_read_byte(ctgc_builtin.as_number(Stream), Byte, !IO)
    else
        Byte = -1
    ),
    ( if Byte < 0 then
        Error = ctgc_builtin.from_number(0)
    else
        unsafe_set_byte(Start, Byte, !Bitmap),
        !:Count = !.Count + 1,
        do_read_bitmap_range(Stream, Start + 1, Most - 1, !Bitmap, !Count,
            Error, !IO)
    ).

do_write_bitmap_range(Stream, Bitmap, Start, Length, Error, !IO) :-
    ( if Length > 0 then
        ctgc_builtin.handle_write_byte(ctgc_builtin.as_number(Stream),
            unsafe_get_byte(Bitmap, Start), !IO),
        do_write_bitmap_range(Stream, Bitmap, Start + 1, Length - 1, Error, !IO)
    else
        Error = ctgc_builtin.from_number(0)
    ).

%---------------------------------------------------------------------------%

:- module pretty_printer.
:- use_module map.
:- import_module bool.

:- mutable(formatters, formatter_map, map.init, ground,
    [untrailed, attach_to_io_state]).
:- mutable(has_formatters, bool, no, ground, [untrailed, attach_to_io_state]).

pretty_printer_is_initialised(Answer, !IO) :- get_has_formatters(Answer, !IO).
unsafe_get_default_formatter_map(Map, !IO) :- get_formatters(Map, !IO).

set_default_formatter_map(Map, !IO) :-
    set_formatters(Map, !IO),
    set_has_formatters(yes, !IO).

%---------------------------------------------------------------------------%

    % The time since the program started stands for its processor time.
:- module benchmarking.
:- use_module ctgc_builtin.

get_user_cpu_milliseconds(Time // 1000) :-
    impure ctgc_builtin.microseconds_run(Time).

do_nothing(_).

:- module time.
:- use_module ctgc_builtin, float.
:- import_module int.

target_clock(ctgc_builtin.from_number(Time), !IO) :-
    promise_pure impure ctgc_builtin.microseconds_run(Time).
clocks_per_sec = 1000000.

target_time(ctgc_builtin.from_number(Time), !IO) :-
    ctgc_builtin.seconds_since_1970(Time, !IO).
time_t_is_invalid(Time) :- ctgc_builtin.as_number(Time) = -1.

target_difftime(Later, Earlier, float.float(Seconds)) :-
    Seconds = ctgc_builtin.as_number(Later) - ctgc_builtin.as_number(Earlier).
