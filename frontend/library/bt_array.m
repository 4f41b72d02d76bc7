% Arrays with any lower bound, whose old versions stay valid. Reading or
% setting an element takes logarithmic time.

:- module bt_array.
:- interface.

:- import_module list.

:- type bt_array(T).

    % Both bounds are included.
:- func init(int, int, T) = bt_array(T).
:- pred init(int::in, int::in, T::in, bt_array(T)::out) is det.
:- func make_empty_array(int) = bt_array(T).
:- pred make_empty_array(int::in, bt_array(T)::out) is det.

    % An index out of bounds throws an exception, or makes a `semidet' form
    % fail.
:- func lookup(bt_array(T), int) = T.
:- pred lookup(bt_array(T)::in, int::in, T::out) is det.
:- pred semidet_lookup(bt_array(T)::in, int::in, T::out) is semidet.
:- func elem(int, bt_array(T)) = T.
:- func set(bt_array(T), int, T) = bt_array(T).
:- pred set(bt_array(T)::in, int::in, T::in, bt_array(T)::out) is det.
:- pred semidet_set(bt_array(T)::in, int::in, T::in, bt_array(T)::out)
    is semidet.
:- func 'elem :='(int, bt_array(T), T) = bt_array(T).
:- func min(bt_array(_T)) = int.
:- pred min(bt_array(_T)::in, int::out) is det.
:- func max(bt_array(_T)) = int.
:- pred max(bt_array(_T)::in, int::out) is det.
:- func size(bt_array(_T)) = int.
:- pred size(bt_array(_T)::in, int::out) is det.
:- pred bounds(bt_array(_T)::in, int::out, int::out) is det.
:- pred in_bounds(bt_array(_T)::in, int::in) is semidet.

    % An element keeps its index.
:- func resize(bt_array(T), int, int, T) = bt_array(T).
:- pred resize(int::in, int::in, T::in, bt_array(T)::in, bt_array(T)::out)
    is det.
:- func shrink(bt_array(T), int, int) = bt_array(T).
:- pred shrink(int::in, int::in, bt_array(T)::in, bt_array(T)::out) is det.
:- func from_list(int, list(T)) = bt_array(T).
:- pred from_list(int::in, list(T)::in, bt_array(T)::out) is det.
:- func to_list(bt_array(T)) = list(T).
:- pred to_list(bt_array(T)::in, list(T)::out) is det.
:- func fetch_items(bt_array(T), int, int) = list(T).
:- pred fetch_items(bt_array(T)::in, int::in, int::in, list(T)::out) is det.

    % The first index, in a sorted array, of an element that compares as equal.
:- pred bsearch(bt_array(T)::in, T::in,
    comparison_pred(T)::in(comparison_pred), int::out) is semidet.

:- implementation.

:- import_module int.
:- import_module map.
:- import_module require.

    % The bounds, and the element at each index between them.
:- type bt_array(T)
    --->    bt_array(int, int, map(int, T)).

init(Low, High, Item, from_list(Low, duplicate(High - Low + 1, Item))).

make_empty_array(Low, bt_array(Low, Low - 1, map.init)).

from_list(Low, List, bt_array(Low, High, Map)) :-
    High = Low + list.length(List) - 1,
    map.from_corresponding_lists(Low .. High, List, Map).

to_list(bt_array(_, _, Map), map.values(Map)).

fetch_items(Array, Low, High, list.map(bt_array.lookup(Array), Low .. High)).

min(bt_array(Low, _, _), Low).
max(bt_array(_, High, _), High).
size(bt_array(Low, High, _), High - Low + 1).
bounds(bt_array(Low, High, _), Low, High).

in_bounds(bt_array(Low, High, _), Index) :-
    Index >= Low,
    Index =< High.

lookup(Array, Index, Item) :-
    ( if semidet_lookup(Array, Index, Found) then
        Item = Found
    else
        unexpected($pred, "index out of bounds")
    ).

semidet_lookup(bt_array(_, _, Map), Index, Item) :-
    map.search(Map, Index, Item).

elem(Index, Array) = bt_array.lookup(Array, Index).

set(bt_array(Low, High, !.Map), Index, Item, bt_array(Low, High, !:Map)) :-
    ( if Index >= Low, Index =< High then
        map.set(Index, Item, !Map)
    else
        unexpected($pred, "index out of bounds")
    ).

semidet_set(Array, Index, Item, bt_array.set(Array, Index, Item)) :-
    in_bounds(Array, Index).

'elem :='(Index, Array, Item) = bt_array.set(Array, Index, Item).

resize(Low, High, Item, Array, from_list(Low, list.map(At, Low .. High))) :-
    At = (func(I) = ( if semidet_lookup(Array, I, Old) then Old else Item )).

shrink(Low, High, Array, from_list(Low, fetch_items(Array, Low, High))).

bsearch(Array @ bt_array(Low, High, _), Wanted, Compare, Index) :-
    search_between(Array, Wanted, Compare, Low, High, Index).

:- pred search_between(bt_array(T)::in, T::in,
    comparison_pred(T)::in(comparison_pred), int::in, int::in, int::out)
    is semidet.
search_between(Array, Wanted, Compare, Low, High, Index) :-
    Low =< High,
    Middle = Low + (High - Low) // 2,
    Compare(bt_array.lookup(Array, Middle), Wanted, Order),
    ( if Order = (<) then
        search_between(Array, Wanted, Compare, Middle + 1, High, Index)
    else if Low = High then
        Order = (=),
        Index = Low
    else
        search_between(Array, Wanted, Compare, Low, Middle, Index)
    ).

init(N1, N2, X) = Result :-
    bt_array.init(N1, N2, X, Result).

make_empty_array(N) = Result :-
    bt_array.make_empty_array(N, Result).

lookup(Array, N) = Result :-
    bt_array.lookup(Array, N, Result).

set(Array, N, X) = Result :-
    bt_array.set(Array, N, X, Result).

min(Array) = Result :-
    bt_array.min(Array, Result).

max(Array) = Result :-
    bt_array.max(Array, Result).

size(Array) = Result :-
    bt_array.size(Array, Result).

resize(Array, N1, N2, X) = Result :-
    bt_array.resize(N1, N2, X, Array, Result).

shrink(Array, N1, N2) = Result :-
    bt_array.shrink(N1, N2, Array, Result).

from_list(N, List) = Result :-
    bt_array.from_list(N, List, Result).

to_list(Array) = Result :-
    bt_array.to_list(Array, Result).

fetch_items(Array, N1, N2) = Result :-
    bt_array.fetch_items(Array, N1, N2, Result).
