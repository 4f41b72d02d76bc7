:- module stock.
:- interface.
:- import_module list, map.
:- type item ---> item(name :: string, count :: int, tags :: list(string)).
:- type stock ---> stock(items :: list(item), total :: int, index :: map(string, int)).
:- func init = stock.
:- pred add(item::in, stock::in, stock::out) is det.
:- pred restock(int::in, stock::in, stock::out) is det.
:- func all_items(stock) = list(item).
:- pred bump(int::in, item::in, item::out) is det.
:- implementation.
:- import_module int.

init = stock([], 0, map.init).

add(Item, !Stock) :-
    !Stock ^ items := [Item | !.Stock ^ items],
    !Stock ^ total := !.Stock ^ total + Item ^ count,
    map.set(Item ^ name, Item ^ count, !.Stock ^ index, Index),
    !Stock ^ index := Index.

restock(N, !Stock) :-
    list.map(bump(N), !.Stock ^ items, Items),
    !Stock ^ items := Items.

all_items(Stock) = Stock ^ items.

bump(N, Item0, Item) :-
    Item = Item0 ^ count := Item0 ^ count + N.
