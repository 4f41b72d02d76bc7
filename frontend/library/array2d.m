% Rectangular arrays, indexed by row and column from 0 and updated in place.

:- module array2d.
:- interface.

:- import_module array.
:- import_module list.

:- type array2d(T).

:- inst array2d == ground.
:- mode array2d_di == in.
:- mode array2d_ui == in.
:- mode array2d_uo == out.

:- func init(int, int, T) = array2d(T).
:- func from_lists(list(list(T))) = array2d(T).
:- func array2d(list(list(T))) = array2d(T).
:- func lists(array2d(T)) = list(list(T)).

:- pred is_empty(array2d(T)::in) is semidet.
:- pred bounds(array2d(T)::in, int::out, int::out) is det.
:- pred in_bounds(array2d(T)::in, int::in, int::in) is semidet.
:- func lookup(array2d(T), int, int) = T.
:- pred lookup(array2d(T)::in, int::in, int::in, T::out) is det.
:- func elem(int, int, array2d(T)) = T.
:- func unsafe_elem(int, int, array2d(T)) = T.
:- pred set(int::in, int::in, T::in, array2d(T)::in, array2d(T)::out) is det.
:- func 'elem :='(int, int, array2d(T), T) = array2d(T).
:- pred fill(T::in, array2d(T)::in, array2d(T)::out) is det.

:- implementation.

:- import_module int.
:- import_module require.
:- import_module string.

:- type array2d(T)
    --->    array2d(rows :: int, columns :: int, by_row :: array(T)).

init(Rows, Columns, Item) = array2d(Rows, Columns, Items) :-
    Size = extent($pred, "rows", Rows) * extent($pred, "columns", Columns),
    Items = array.init(Size, Item).

    % The given number of rows or columns, which must not be negative.
:- func extent(string, string, int) = int.
extent(Where, Lines, Count) =
    ( if Count < 0 then
        func_error(Where, "a negative number of " ++ Lines)
    else
        Count
    ).

from_lists([]) = array2d(0, 0, make_empty_array).
from_lists(Rows @ [First | Others]) =
    ( if list.all_true(same_length(First), Others) then
        array2d(length(Rows), length(First), from_list(condense(Rows)))
    else
        func_error($pred, "the rows differ in length")
    ).

array2d(Rows) = from_lists(Rows).

lists(array2d(_, Columns, Array)) = chunk(to_list(Array), Columns).

is_empty(Array) :-
    array.is_empty(Array ^ by_row).

bounds(array2d(Rows, Columns, _), Rows, Columns).

in_bounds(array2d(Rows, Columns, _), Row, Column) :-
    Row >= 0,
    Row < Rows,
    Column >= 0,
    Column < Columns.

:- func offset(string, array2d(T), int, int) = int.
offset(Where, Array, Row, Column) =
    ( if in_bounds(Array, Row, Column) then
        Row * Array ^ columns + Column
    else
        func_error(Where, "indices out of bounds")
    ).

lookup(Array, Row, Column) =
    array.lookup(Array ^ by_row, offset($pred, Array, Row, Column)).

lookup(Array, Row, Column, array2d.lookup(Array, Row, Column)).
elem(Row, Column, Array) = array2d.lookup(Array, Row, Column).
unsafe_elem(Row, Column, Array) = array2d.lookup(Array, Row, Column).

set(Row, Column, Item, Old, array2d(Rows, Columns, Changed)) :-
    Old = array2d(Rows, Columns, Array),
    array.set(offset($pred, Old, Row, Column), Item, Array, Changed).

'elem :='(Row, Column, !.Array, Item) = !:Array :-
    array2d.set(Row, Column, Item, !Array).

fill(Item, array2d(Rows, Columns, !.Array), array2d(Rows, Columns, !:Array)) :-
    array.fill(Item, !Array).
