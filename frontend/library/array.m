% Arrays, indexed from 0 and updated in place.

:- module array.
:- interface.

:- import_module list.

:- type array(T).

:- inst array(I) == ground.
:- inst array == ground.
:- inst uniq_array(I) == ground.
:- inst uniq_array == ground.
:- mode array_di == in.
:- mode array_ui == in.
:- mode array_uo == out.
:- mode array_mdi == in.
:- mode array_mui == in.
:- mode array_muo == out.

:- type index_out_of_bounds
    --->    index_out_of_bounds(string).

    % Making arrays.
:- func make_empty_array = array(T).
:- pred make_empty_array(array(T)::out) is det.
:- func init(int, T) = array(T).
:- pred init(int::in, T::in, array(T)::out) is det.
:- func generate(int, func(int) = T) = array(T).
:- pred generate_foldl(int, pred(int, T, A, A), array(T), A, A).
:- mode generate_foldl(in, in(pred(in, out, in, out) is det), out, in, out)
    is det.
:- mode generate_foldl(in, in(pred(in, out, di, uo) is det), out, di, uo)
    is det.
:- mode generate_foldl(in, in(pred(in, out, in, out) is semidet), out, in,
    out) is semidet.
:- func from_list(list(T)) = array(T).
:- pred from_list(list(T)::in, array(T)::out) is det.
:- func array(list(T)) = array(T).
:- func from_reverse_list(list(T)) = array(T).
:- pred from_reverse_list(list(T)::in, array(T)::out) is det.
:- func copy(array(T)) = array(T).
:- pred copy(array(T)::in, array(T)::out) is det.
:- func append(array(T), array(T)) = array(T).

    % Size. `resize' fills new places with the given item.
:- func size(array(T)) = int.
:- pred size(array(T)::in, int::out) is det.
:- func min(array(T)) = int.
:- pred min(array(T)::in, int::out) is det.
:- func max(array(T)) = int.
:- pred max(array(T)::in, int::out) is det.
:- pred bounds(array(T)::in, int::out, int::out) is det.
:- pred in_bounds(array(T)::in, int::in) is semidet.
:- pred is_empty(array(T)::in) is semidet.
:- pred resize(int::in, T::in, array(T)::in, array(T)::out) is det.
:- func resize(array(T), int, T) = array(T).
:- pred shrink(int::in, array(T)::in, array(T)::out) is det.
:- func shrink(array(T), int) = array(T).

    % Reading. A bad index throws index_out_of_bounds, or fails in the semidet
    % forms.
:- pred unsafe_lookup(array(T)::in, int::in, T::out) is det.
:- func lookup(array(T), int) = T.
:- pred lookup(array(T)::in, int::in, T::out) is det.
:- pred semidet_lookup(array(T)::in, int::in, T::out) is semidet.
:- func elem(int, array(T)) = T.
:- func unsafe_elem(int, array(T)) = T.
:- pred member(array(T)::in, T::out) is nondet.
:- func to_list(array(T)) = list(T).
:- pred to_list(array(T)::in, list(T)::out) is det.
:- func fetch_items(array(T), int, int) = list(T).
:- pred fetch_items(array(T)::in, int::in, int::in, list(T)::out) is det.

    % Writing. The old array must not be used again, except after slow_set.
:- pred unsafe_set(int::in, T::in, array(T)::in, array(T)::out) is det.
:- pred set(int::in, T::in, array(T)::in, array(T)::out) is det.
:- func set(array(T), int, T) = array(T).
:- func 'elem :='(int, array(T), T) = array(T).
:- func 'unsafe_elem :='(int, array(T), T) = array(T).
:- pred semidet_set(int::in, T::in, array(T)::in, array(T)::out) is semidet.
:- pred slow_set(int::in, T::in, array(T)::in, array(T)::out) is det.
:- func slow_set(array(T), int, T) = array(T).
:- pred swap(int::in, int::in, array(T)::in, array(T)::out) is det.
:- pred fill(T::in, array(T)::in, array(T)::out) is det.
:- pred fill_range(T::in, int::in, int::in, array(T)::in, array(T)::out)
    is det.

    % Sorting, and searching what is sorted. approx_binary_search falls back on
    % the greatest element that is less.
:- func sort(array(T)) = array(T).
:- pred binary_search(array(T)::in, T::in, int::out) is semidet.
:- pred binary_search(comparison_func(T)::in, array(T)::in, T::in, int::out)
    is semidet.
:- pred approx_binary_search(array(T)::in, T::in, int::out) is semidet.
:- pred approx_binary_search(comparison_func(T)::in, array(T)::in, T::in,
    int::out) is semidet.

    % As for lists.
:- pred all_true(pred(T)::in(pred(in) is semidet), array(T)::in) is semidet.
:- pred all_false(pred(T)::in(pred(in) is semidet), array(T)::in) is semidet.
:- func map(func(T) = U, array(T)) = array(U).
:- pred map(pred(T, U)::in(pred(in, out) is det), array(T)::in, array(U)::out)
    is det.
:- func foldl(func(T, A) = A, array(T), A) = A.
:- func foldr(func(T, A) = A, array(T), A) = A.
:- pred foldl(pred(T, A, A), array(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred foldr(pred(T, A, A), array(T), A, A).
:- mode foldr(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldr(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldr(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred foldl2(pred(T, A, A, B, B), array(T), A, A, B, B).
:- mode foldl2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldl2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldl2(in(pred(in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- pred foldl3(pred(T, A, A, B, B, C, C), array(T), A, A, B, B, C, C).
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is det), in, in, out,
    in, out, in, out) is det.
:- mode foldl3(in(pred(in, in, out, in, out, di, uo) is det), in, in, out, in,
    out, di, uo) is det.
:- mode foldl3(in(pred(in, in, out, in, out, in, out) is semidet), in, in, out,
    in, out, in, out) is semidet.
:- pred foldr2(pred(T, A, A, B, B), array(T), A, A, B, B).
:- mode foldr2(in(pred(in, in, out, in, out) is det), in, in, out, in, out)
    is det.
:- mode foldr2(in(pred(in, in, out, di, uo) is det), in, in, out, di, uo)
    is det.
:- mode foldr2(in(pred(in, in, out, in, out) is semidet), in, in, out, in,
    out) is semidet.
:- pred map_foldl(pred(T, U, A, A), array(T), array(U), A, A).
:- mode map_foldl(in(pred(in, out, in, out) is det), in, out, in, out) is det.
:- mode map_foldl(in(pred(in, out, di, uo) is det), in, out, di, uo) is det.
:- mode map_foldl(in(pred(in, out, in, out) is semidet), in, out, in, out)
    is semidet.
:- pred foldl_corresponding(pred(T, U, A, A), array(T), array(U), A, A).
:- mode foldl_corresponding(in(pred(in, in, in, out) is det), in, in, in, out)
    is det.
:- mode foldl_corresponding(in(pred(in, in, di, uo) is det), in, in, di, uo)
    is det.
:- mode foldl_corresponding(in(pred(in, in, in, out) is semidet), in, in, in,
    out) is semidet.
:- pred foldl2_corresponding(pred(T, U, A, A, B, B), array(T), array(U), A, A,
    B, B).
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is det), in,
    in, in, out, in, out) is det.
:- mode foldl2_corresponding(in(pred(in, in, in, out, di, uo) is det), in, in,
    in, out, di, uo) is det.
:- mode foldl2_corresponding(in(pred(in, in, in, out, in, out) is semidet), in,
    in, in, out, in, out) is semidet.
:- pred map_corresponding_foldl(pred(T, U, V, A, A), array(T), array(U),
    array(V), A, A).
:- mode map_corresponding_foldl(in(pred(in, in, out, in, out) is det), in, in,
    out, in, out) is det.
:- mode map_corresponding_foldl(in(pred(in, in, out, di, uo) is det), in, in,
    out, di, uo) is det.
:- mode map_corresponding_foldl(in(pred(in, in, out, in, out) is semidet), in,
    in, uo, in, out) is semidet.

:- implementation.

:- import_module exception.
:- import_module int.
:- import_module require.
:- import_module string.

:- pragma foreign_type("ctgc", array(T), "array").

    % An array of no elements.
:- pragma foreign_proc("ctgc",
    make_empty_array = (Array::out),
    [promise_pure, no_sharing], "").

make_empty_array(make_empty_array).

    % A new array that holds Item itself Size times. Size is at least 0.
:- func filled(int, T) = array(T).
:- pragma foreign_proc("ctgc",
    filled(Size::in, Item::in) = (Array::out),
    [promise_pure], "").

    % The same, for a caller that replaces all the elements but one before it
    % reads any. The analysis then knows that they do not share.
:- func unfinished(int, T) = array(T).
:- pragma foreign_proc("ctgc",
    unfinished(Size::in, Item::in) = (Array::out),
    [promise_pure], "").

init(A, B) = Result :-
    array.init(A, B, Result).

init(Size, Item, Array) :-
    ( if Size < 0 then
        unexpected($pred, "negative size")
    else
        Array = filled(Size, Item)
    ).

generate(Size, F) = from_list(list.map(F, indices($pred, Size))).

generate_foldl(Size, P, from_list(Items), !A) :-
    list.map_foldl(P, indices($pred, Size), Items, !A).

:- func indices(string, int) = list(int).
indices(Where, Size) =
    ( if Size < 0 then unexpected(Where, "negative size") else 0 .. Size - 1 ).

from_list(A) = Result :-
    array.from_list(A, Result).

from_list([], make_empty_array).
from_list([X | Xs], Array) :-
    store_from(1, Xs, unfinished(list.length(Xs) + 1, X), Array).

:- pred store_from(int::in, list(T)::in, array(T)::in, array(T)::out) is det.
store_from(_, [], !Array).
store_from(Index, [X | Xs], !Array) :-
    unsafe_set(Index, X, !Array),
    store_from(Index + 1, Xs, !Array).

array(List) = from_list(List).

from_reverse_list(A) = Result :-
    array.from_reverse_list(A, Result).

from_reverse_list(List, from_list(list.reverse(List))).

copy(A) = Result :-
    array.copy(A, Result).

copy(Array, front(size(Array), Array)).

    % A new array of the first Size elements.
:- func front(int, array(T)) = array(T).
front(Size, Array) = Front :-
    ( if Size = 0 then
        Front = make_empty_array
    else
        copy_below(Size, Array, filled(Size, lookup(Array, 0)), Front)
    ).

:- pred copy_below(int::in, array(T)::in, array(T)::in, array(T)::out) is det.
copy_below(End, From, !To) :-
    ( if End > 0 then
        unsafe_lookup(From, End - 1, Item),
        unsafe_set(End - 1, Item, !To),
        copy_below(End - 1, From, !To)
    else
        true
    ).

append(X, Y) = from_list(list.append(to_list(X), to_list(Y))).

    % The number of elements.
:- pragma foreign_proc("ctgc",
    size(Array::in) = (Size::out),
    [promise_pure, no_sharing], "").

size(Array, size(Array)).

min(A) = Result :-
    array.min(A, Result).

min(_, 0).

max(A) = Result :-
    array.max(A, Result).

max(Array, size(Array) - 1).

bounds(Array, 0, size(Array) - 1).

in_bounds(Array, Index) :-
    Index >= 0,
    Index < size(Array).

is_empty(Array) :-
    size(Array) = 0.

resize(Size, Item, Old, New) :-
    ( if Size < 0 then
        unexpected($pred, "the new size is negative")
    else
        copy_below(int.min(Size, size(Old)), Old, filled(Size, Item), New)
    ).

resize(Old, Size, Item) = New :-
    resize(Size, Item, Old, New).

shrink(Size, Old, New) :-
    ( if Size < 0 then
        unexpected($pred, "the new size is negative")
    else if Size > size(Old) then
        unexpected($pred, "the new size exceeds the old one")
    else
        New = front(Size, Old)
    ).

shrink(Old, Size) = New :-
    shrink(Size, Old, New).

    % The element at Index itself, not a copy. A bad index stops the run.
:- pragma foreign_proc("ctgc",
    unsafe_lookup(Array::in, Index::in, Item::out),
    [promise_pure], "").

:- pred check_index(string::in, array(T)::in, int::in) is det.
check_index(Where, Array, Index) :-
    ( if in_bounds(Array, Index) then
        true
    else
        throw(index_out_of_bounds(Where ++ ": index " ++ from_int(Index) ++
            " not in range [0, " ++ from_int(size(Array) - 1) ++ "]"))
    ).

lookup(A, B) = Result :-
    array.lookup(A, B, Result).

lookup(Array, Index, Item) :-
    check_index("array.lookup", Array, Index),
    unsafe_lookup(Array, Index, Item).

semidet_lookup(Array, Index, Item) :-
    in_bounds(Array, Index),
    unsafe_lookup(Array, Index, Item).

elem(Index, Array) = lookup(Array, Index).
unsafe_elem(Index, Array) = Item :-
    unsafe_lookup(Array, Index, Item).

member(Array, lookup(Array, Index)) :-
    nondet_int_in_range(0, size(Array) - 1, Index).

to_list(A) = Result :-
    array.to_list(A, Result).

to_list(Array, fetch_items(Array, 0, size(Array) - 1)).

fetch_items(A, B, C) = Result :-
    array.fetch_items(A, B, C, Result).

fetch_items(Array, Low, High, items_onto(Array, Low, High, [])).

:- func items_onto(array(T), int, int, list(T)) = list(T).
items_onto(Array, Low, High, Later) =
    ( if High < Low then
        Later
    else
        items_onto(Array, Low, High - 1, [lookup(Array, High) | Later])
    ).

    % Stores Item itself at Index, in place: Array is Array0. Backtracking does
    % not undo it. A bad index stops the run.
:- pragma foreign_proc("ctgc",
    unsafe_set(Index::in, Item::in, Array0::in, Array::out),
    [promise_pure], "").

set(Index, Item, !Array) :-
    check_index("array.set", !.Array, Index),
    unsafe_set(Index, Item, !Array).

set(!.Array, Index, Item) = !:Array :-
    set(Index, Item, !Array).

'elem :='(Index, Array, Item) = set(Array, Index, Item).
'unsafe_elem :='(Index, Array, Item) = set(Array, Index, Item).

semidet_set(Index, Item, !Array) :-
    in_bounds(!.Array, Index),
    unsafe_set(Index, Item, !Array).

slow_set(Index, Item, Array, slow_set(Array, Index, Item)).

slow_set(Array, Index, Item) = set(array.copy(Array), Index, Item).

swap(I, J, !Array) :-
    lookup(!.Array, I, AtI),
    lookup(!.Array, J, AtJ),
    unsafe_set(I, AtJ, !Array),
    unsafe_set(J, AtI, !Array).

fill(Item, Array, filled(size(Array), Item)).

fill_range(Item, Low, High, !Array) :-
    ( if Low > High then
        unexpected($pred, "empty range")
    else
        check_index("fill_range", !.Array, Low),
        check_index("fill_range", !.Array, High),
        store_from(Low, list.duplicate(High - Low + 1, Item), !Array)
    ).

sort(Array) = from_list(list.sort(to_list(Array))).

binary_search(Array, Item, Index) :-
    binary_search(ordering, Array, Item, Index).

binary_search(Compare, Array, Item, Index) :-
    approx_binary_search(Compare, Array, Item, Index),
    Compare(Item, lookup(Array, Index)) = (=).

approx_binary_search(Array, Item, Index) :-
    approx_binary_search(ordering, Array, Item, Index).

approx_binary_search(Compare, Array, Item, Index) :-
    Index = bisect(Compare, Array, Item, 0, size(Array) - 1),
    Index >= 0.

:- func bisect(comparison_func(T), array(T), T, int, int) = int.
bisect(Compare, Array, Item, Low, High) = Index :-
    ( if Low > High then
        Index = High
    else
        Middle = (Low + High) // 2,
        Order = Compare(Item, lookup(Array, Middle)),
        ( Order = (=), Index = Middle
        ; Order = (<), Index = bisect(Compare, Array, Item, Low, Middle - 1)
        ; Order = (>), Index = bisect(Compare, Array, Item, Middle + 1, High)
        )
    ).

all_true(Test, Array) :-
    list.all_true(Test, to_list(Array)).

all_false(Test, Array) :-
    list.all_false(Test, to_list(Array)).

map(F, Array) = from_list(list.map(F, to_list(Array))).

map(P, Array, from_list(Items)) :-
    list.map(P, to_list(Array), Items).

foldl(F, Array, A) = list.foldl(F, to_list(Array), A).
foldr(F, Array, A) = list.foldr(F, to_list(Array), A).

foldl(P, Array, !A) :-
    list.foldl(P, to_list(Array), !A).

foldr(P, Array, !A) :-
    list.foldr(P, to_list(Array), !A).

foldl2(P, Array, !A, !B) :-
    list.foldl2(P, to_list(Array), !A, !B).

foldl3(P, Array, !A, !B, !C) :-
    list.foldl3(P, to_list(Array), !A, !B, !C).

foldr2(P, Array, !A, !B) :-
    list.foldr2(P, to_list(Array), !A, !B).

map_foldl(P, Array, from_list(Items), !A) :-
    list.map_foldl(P, to_list(Array), Items, !A).

foldl_corresponding(P, X, Y, !A) :-
    same_size($pred, X, Y),
    list.foldl_corresponding(P, to_list(X), to_list(Y), !A).

foldl2_corresponding(P, X, Y, !A, !B) :-
    same_size($pred, X, Y),
    list.foldl2_corresponding(P, to_list(X), to_list(Y), !A, !B).

map_corresponding_foldl(P, X, Y, from_list(Items), !A) :-
    same_size($pred, X, Y),
    list.map_corresponding_foldl(P, to_list(X), to_list(Y), Items, !A).

:- pred same_size(string::in, array(T)::in, array(U)::in) is det.
same_size(Where, X, Y) :-
    expect(unify(size(X), size(Y)), Where, "mismatched array sizes").
