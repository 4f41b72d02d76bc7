% Partitions of a set into classes of equivalent elements.

:- module eqvclass.
:- interface.

:- import_module list.
:- import_module set.

:- type eqvclass(T).
:- type partition_id.

:- func init = eqvclass(T).
:- pred init(eqvclass(T)::out) is det.
:- pred is_member(eqvclass(T)::in, T::in) is semidet.
:- pred partition_id(eqvclass(T)::in, T::in, partition_id::out) is semidet.

    % A `new' form throws an exception where an `ensure' form changes nothing.
:- func ensure_element(eqvclass(T), T) = eqvclass(T).
:- pred ensure_element(T::in, eqvclass(T)::in, eqvclass(T)::out) is det.
:- pred ensure_element_partition_id(T::in, partition_id::out, eqvclass(T)::in,
    eqvclass(T)::out) is det.
:- func new_element(eqvclass(T), T) = eqvclass(T).
:- pred new_element(T::in, eqvclass(T)::in, eqvclass(T)::out) is det.
:- func ensure_equivalence(eqvclass(T), T, T) = eqvclass(T).
:- pred ensure_equivalence(T::in, T::in, eqvclass(T)::in, eqvclass(T)::out)
    is det.
:- func ensure_corresponding_equivalences(list(T), list(T), eqvclass(T)) =
    eqvclass(T).
:- pred ensure_corresponding_equivalences(list(T)::in, list(T)::in,
    eqvclass(T)::in, eqvclass(T)::out) is det.
:- func new_equivalence(eqvclass(T), T, T) = eqvclass(T).
:- pred new_equivalence(T::in, T::in, eqvclass(T)::in, eqvclass(T)::out)
    is det.
:- pred same_eqvclass(eqvclass(T)::in, T::in, T::in) is semidet.
:- pred same_eqvclass_list(eqvclass(T)::in, list(T)::in) is semidet.

    % To and from sets.
:- func partition_set(eqvclass(T)) = set(set(T)).
:- pred partition_set(eqvclass(T)::in, set(set(T))::out) is det.
:- func partition_list(eqvclass(T)) = list(set(T)).
:- pred partition_list(eqvclass(T)::in, list(set(T))::out) is det.
:- func partition_set_to_eqvclass(set(set(T))) = eqvclass(T).
:- pred partition_set_to_eqvclass(set(set(T))::in, eqvclass(T)::out) is det.
:- func partition_list_to_eqvclass(list(set(T))) = eqvclass(T).
:- pred partition_list_to_eqvclass(list(set(T))::in, eqvclass(T)::out) is det.
:- func get_equivalent_elements(eqvclass(T), T) = set(T).
:- func get_minimum_element(eqvclass(T), T) = T.
:- func remove_equivalent_elements(eqvclass(T), T) = eqvclass(T).
:- pred remove_equivalent_elements(T::in, eqvclass(T)::in, eqvclass(T)::out)
    is det.

:- implementation.

:- import_module int.
:- import_module map.
:- import_module require.

:- type partition_id == int.

    % The next number, the class of each element, and the members of each class.
:- type eqvclass(T)
    --->    eqvclass(int, map(T, partition_id), map(partition_id, set(T))).

init(eqvclass(0, map.init, map.init)).

is_member(eqvclass(_, Ids, _), X) :-
    map.contains(Ids, X).

partition_id(eqvclass(_, Ids, _), X, map.search(Ids, X)).

ensure_element(X, !Classes) :-
    ensure_element_partition_id(X, _, !Classes).

ensure_element_partition_id(X, Id, !Classes) :-
    ( if partition_id(!.Classes, X, Old) then
        Id = Old
    else
        !.Classes = eqvclass(Id, _, _),
        add_class(set.make_singleton_set(X), !Classes)
    ).

:- pred add_class(set(T)::in, eqvclass(T)::in, eqvclass(T)::out) is det.
add_class(Class, eqvclass(Id, !.Ids, !.Members), Classes) :-
    set.fold(assign(Id), Class, !Ids),
    map.set(Id, Class, !Members),
    Classes = eqvclass(Id + 1, !.Ids, !.Members).

:- pred assign(int::in, T::in, map(T, int)::in, map(T, int)::out) is det.
assign(Id, X, !Ids) :-
    map.set(X, Id, !Ids).

new_element(X, !Classes) :-
    expect_not(eqvclass.is_member(!.Classes, X), $pred, "already a member"),
    ensure_element(X, !Classes).

ensure_equivalence(X, Y, !Classes) :-
    ensure_element_partition_id(X, First, !Classes),
    ensure_element_partition_id(Y, Second, !Classes),
    ( if First = Second then
        true
    else
        merge_classes(int.min(First, Second), int.max(First, Second), !Classes)
    ).

:- pred merge_classes(int::in, int::in, eqvclass(T)::in, eqvclass(T)::out)
    is det.
merge_classes(Kept, Gone, eqvclass(Next, !.Ids, !.Members), Classes) :-
    map.det_remove(Gone, Moved, !Members),
    set.fold(assign(Kept), Moved, !Ids),
    map.set(Kept, set.union(map.lookup(!.Members, Kept), Moved), !Members),
    Classes = eqvclass(Next, !.Ids, !.Members).

ensure_corresponding_equivalences(Xs, Ys, !Classes) :-
    list.foldl_corresponding(ensure_equivalence, Xs, Ys, !Classes).

new_equivalence(X, Y, !Classes) :-
    expect_not(same_eqvclass(!.Classes, X, Y), $pred, "already equivalent"),
    ensure_equivalence(X, Y, !Classes).

same_eqvclass(eqvclass(_, Ids, _), X, Y) :-
    map.search(Ids, X) = map.search(Ids, Y).

same_eqvclass_list(_, []).
same_eqvclass_list(Classes, [X | Xs]) :-
    list.all_true(same_eqvclass(Classes, X), Xs).

partition_set(Classes, set.from_list(partition_list(Classes))).
partition_list(eqvclass(_, _, Members), map.values(Members)).

partition_set_to_eqvclass(Sets, Classes) :-
    partition_list_to_eqvclass(set.to_sorted_list(Sets), Classes).

partition_list_to_eqvclass(Sets, Classes) :-
    Inhabited = list.filter(set.is_non_empty, Sets),
    list.foldl(add_class, Inhabited, eqvclass.init, Classes).

get_equivalent_elements(eqvclass(_, Ids, Members), X) =
    ( if map.search(Ids, X, Id) then
        map.lookup(Members, Id)
    else
        set.make_singleton_set(X)
    ).

get_minimum_element(Classes, X) =
    det_head(set.to_sorted_list(get_equivalent_elements(Classes, X))).

remove_equivalent_elements(X, eqvclass(Next, !.Ids, !.Members), Classes) :-
    ( if map.search(!.Ids, X, Id) then
        map.det_remove(Id, Class, !Members),
        map.delete_list(set.to_sorted_list(Class), !Ids)
    else
        true
    ),
    Classes = eqvclass(Next, !.Ids, !.Members).

init = Result :-
    eqvclass.init(Result).

ensure_element(Eqvclass, X) = Result :-
    eqvclass.ensure_element(X, Eqvclass, Result).

new_element(Eqvclass, X) = Result :-
    eqvclass.new_element(X, Eqvclass, Result).

ensure_equivalence(Eqvclass, X1, X2) = Result :-
    eqvclass.ensure_equivalence(X1, X2, Eqvclass, Result).

ensure_corresponding_equivalences(List1, List2, Eqvclass) = Result :-
    eqvclass.ensure_corresponding_equivalences(List1, List2, Eqvclass, Result).

new_equivalence(Eqvclass, X1, X2) = Result :-
    eqvclass.new_equivalence(X1, X2, Eqvclass, Result).

partition_set(Eqvclass) = Result :-
    eqvclass.partition_set(Eqvclass, Result).

partition_list(Eqvclass) = Result :-
    eqvclass.partition_list(Eqvclass, Result).

partition_set_to_eqvclass(Set) = Result :-
    eqvclass.partition_set_to_eqvclass(Set, Result).

partition_list_to_eqvclass(List) = Result :-
    eqvclass.partition_list_to_eqvclass(List, Result).

remove_equivalent_elements(Eqvclass, X) = Result :-
    eqvclass.remove_equivalent_elements(X, Eqvclass, Result).
