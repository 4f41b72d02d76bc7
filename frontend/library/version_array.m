% Arrays whose old versions stay usable. These are maps from the index, so each
% access takes logarithmic time, and a dead version can be reused.

:- module version_array.
:- interface.

:- import_module list.

:- type version_array(T).

:- type index_out_of_bounds
    --->    index_out_of_bounds(string).

:- func empty = version_array(T).
:- func init(int, T) = version_array(T).
:- func from_list(list(T)) = version_array(T).
:- func version_array(list(T)) = version_array(T).
:- func from_reverse_list(list(T)) = version_array(T).
:- func to_list(version_array(T)) = list(T).
:- func list(version_array(T)) = list(T).
:- func copy(version_array(T)) = version_array(T).

:- func size(version_array(T)) = int.
:- func max(version_array(T)) = int.
:- pred is_empty(version_array(T)::in) is semidet.
:- func resize(version_array(T), int, T) = version_array(T).
:- pred resize(int::in, T::in, version_array(T)::in, version_array(T)::out)
    is det.

    % A bad index throws index_out_of_bounds.
:- func lookup(version_array(T), int) = T.
:- pred lookup(version_array(T)::in, int::in, T::out) is det.
:- func elem(int, version_array(T)) = T.
:- pred set(int::in, T::in, version_array(T)::in, version_array(T)::out)
    is det.
:- func 'elem :='(int, version_array(T), T) = version_array(T).

    % As for lists.
:- func foldl(func(T, A) = A, version_array(T), A) = A.
:- func foldr(func(T, A) = A, version_array(T), A) = A.
:- pred foldl(pred(T, A, A), version_array(T), A, A).
:- mode foldl(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl(in(pred(in, in, out) is semidet), in, in, out) is semidet.

:- implementation.

:- import_module exception.
:- import_module int.
:- import_module map.
:- import_module string.

:- type version_array(T)
    --->    version_array(int, map(int, T)).

empty = version_array(0, map.init).
init(Size, Item) = from_list(duplicate(Size, Item)).
version_array(List) = from_list(List).
from_reverse_list(List) = from_list(reverse(List)).

from_list(List) = version_array(Size, Map) :-
    Size = list.length(List),
    Map = map.from_corresponding_lists(0 .. Size - 1, List).

to_list(version_array(_, Map)) = map.values(Map).
list(Array) = to_list(Array).
copy(Array) = Array.

size(version_array(Size, _)) = Size.
max(Array) = size(Array) - 1.
is_empty(version_array(0, _)).

resize(Array, Size, Item) = from_list(list.append(Kept, Added)) :-
    Added = duplicate(Size - size(Array), Item),
    Kept = take_upto(int.max(Size, 0), to_list(Array)).

resize(Size, Item, Array, resize(Array, Size, Item)).

:- func checked(string, int, int) = int.
checked(Where, Size, Index) =
    ( if Index >= 0, Index < Size then
        Index
    else
        throw(index_out_of_bounds(string.format(
            "%s: index %d not in range [0, %d]",
            [s(Where), i(Index), i(Size - 1)])))
    ).

lookup(A, B) = Result :-
    version_array.lookup(A, B, Result).

lookup(version_array(Size, Map), Index,
    map.lookup(Map, checked("version_array.lookup", Size, Index))).

elem(Index, Array) = version_array.lookup(Array, Index).

set(Index, Item, version_array(Size, !.Map), version_array(Size, !:Map)) :-
    map.set(checked("version_array.set", Size, Index), Item, !Map).

'elem :='(Index, !.Array, Item) = !:Array :-
    version_array.set(Index, Item, !Array).

foldl(F, Array, A) = list.foldl(F, to_list(Array), A).
foldr(F, Array, A) = list.foldr(F, to_list(Array), A).

foldl(P, version_array(_, Map), !A) :-
    map.foldl_values(P, Map, !A).
