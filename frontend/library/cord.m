% Sequences that join in constant time.

:- module cord.
:- interface.

:- import_module list.

:- type cord(T).

:- func init = cord(T).
:- func empty = cord(T).
:- func singleton(T) = cord(T).
:- func from_list(list(T)) = cord(T).

    % Joining.
:- func cord(T) ++ cord(T) = cord(T).
:- func cons(T, cord(T)) = cord(T).
:- pred cons(T::in, cord(T)::in, cord(T)::out) is det.
:- func cons_list(list(T), cord(T)) = cord(T).
:- pred cons_list(list(T)::in, cord(T)::in, cord(T)::out) is det.
:- func snoc(cord(T), T) = cord(T).
:- pred snoc(T::in, cord(T)::in, cord(T)::out) is det.
:- func snoc_list(cord(T), list(T)) = cord(T).
:- pred snoc_list(list(T)::in, cord(T)::in, cord(T)::out) is det.
:- func cord_list_to_cord(list(cord(T))) = cord(T).
:- func rev_cord_list_to_cord(list(cord(T))) = cord(T).
:- func condense(cord(cord(T))) = cord(T).

    % To lists.
:- func to_list(cord(T)) = list(T).
:- func list(cord(T)) = list(T).
:- func rev_list(cord(T)) = list(T).
:- func to_rev_list(cord(T)) = list(T).
:- func cord_list_to_list(list(cord(T))) = list(T).
:- func rev_cord_list_to_list(list(cord(T))) = list(T).

    % The ends.
:- pred is_empty(cord(T)::in) is semidet.
:- pred is_non_empty(cord(T)::in) is semidet.
:- pred is_singleton(cord(T)::in, T::out) is semidet.
:- pred head_tail(cord(T)::in, T::out, cord(T)::out) is semidet.
:- pred head(cord(T)::in, T::out) is semidet.
:- pred get_first(cord(T)::in, T::out) is semidet.
:- pred split_last(cord(T)::in, cord(T)::out, T::out) is semidet.
:- pred get_last(cord(T)::in, T::out) is semidet.

    % As for lists.
:- func length(cord(T)) = int.
:- pred member(T::out, cord(T)::in) is nondet.
:- pred equal(cord(T)::in, cord(T)::in) is semidet.
:- pred find_first_match(pred(T)::in(pred(in) is semidet), cord(T)::in,
    T::out) is semidet.
:- func map(func(T) = U, cord(T)) = cord(U).
:- pred map_pred(pred(T, U)::in(pred(in, out) is det), cord(T)::in,
    cord(U)::out) is det.
:- pred filter(pred(T)::in(pred(in) is semidet), cord(T)::in, cord(T)::out)
    is det.
:- pred filter(pred(T)::in(pred(in) is semidet), cord(T)::in, cord(T)::out,
    cord(T)::out) is det.
:- func foldl(func(T, A) = A, cord(T), A) = A.
:- func foldr(func(T, A) = A, cord(T), A) = A.
:- pred foldl_pred(pred(T, A, A), cord(T), A, A).
:- mode foldl_pred(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldl_pred(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldl_pred(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred foldr_pred(pred(T, A, A), cord(T), A, A).
:- mode foldr_pred(in(pred(in, in, out) is det), in, in, out) is det.
:- mode foldr_pred(in(pred(in, di, uo) is det), in, di, uo) is det.
:- mode foldr_pred(in(pred(in, in, out) is semidet), in, in, out) is semidet.
:- pred map_foldl(pred(T, U, A, A), cord(T), cord(U), A, A).
:- mode map_foldl(in(pred(in, out, in, out) is det), in, out, in, out) is det.
:- mode map_foldl(in(pred(in, out, di, uo) is det), in, out, di, uo) is det.
:- mode map_foldl(in(pred(in, out, in, out) is semidet), in, out, in, out)
    is semidet.

:- implementation.

:- import_module int.

:- type cord(T)
    --->    empty_cord
    ;       nonempty_cord(cord_node(T)).

:- type cord_node(T)
    --->    list_node(T, list(T))
    ;       branch_node(cord_node(T), cord_node(T)).

init = empty_cord.
empty = empty_cord.
singleton(X) = nonempty_cord(list_node(X, [])).

from_list([]) = empty_cord.
from_list([X | Xs]) = nonempty_cord(list_node(X, Xs)).

empty_cord ++ Right = Right.
Left @ nonempty_cord(X) ++ Right =
    ( if Right = nonempty_cord(Y) then
        nonempty_cord(branch_node(X, Y))
    else
        Left
    ).

cons(A, B) = Result :-
    cord.cons(A, B, Result).

cons(X, Cord, singleton(X) ++ Cord).

cons_list(A, B) = Result :-
    cord.cons_list(A, B, Result).

cons_list(List, Cord, from_list(List) ++ Cord).

snoc(Cord, X) = Cord ++ singleton(X).
snoc(X, Cord, snoc(Cord, X)).

snoc_list(Cord, List) = Cord ++ from_list(List).
snoc_list(List, Cord, snoc_list(Cord, List)).

cord_list_to_cord([]) = empty_cord.
cord_list_to_cord([Cord | Cords]) = Cord ++ cord_list_to_cord(Cords).

rev_cord_list_to_cord(Cords) = cord_list_to_cord(reverse(Cords)).
condense(Cords) = cord_list_to_cord(to_list(Cords)).

to_list(empty_cord) = [].
to_list(nonempty_cord(Node)) = onto(Node, []).

:- func onto(cord_node(T), list(T)) = list(T).
onto(list_node(X, Xs), Later) = [X | list.append(Xs, Later)].
onto(branch_node(Left, Right), Later) = onto(Left, onto(Right, Later)).

list(Cord) = to_list(Cord).
rev_list(Cord) = reverse(to_list(Cord)).
to_rev_list(Cord) = reverse(to_list(Cord)).
cord_list_to_list(Cords) = to_list(cord_list_to_cord(Cords)).
rev_cord_list_to_list(Cords) = to_list(rev_cord_list_to_cord(Cords)).

is_empty(empty_cord).
is_non_empty(nonempty_cord(_)).
is_singleton(nonempty_cord(list_node(X, [])), X).

head_tail(nonempty_cord(Node), Head, Tail) :-
    uncons(Node, Head, Tail).

    % Rotates to the right on the way, so that taking every head in turn is
    % linear.
:- pred uncons(cord_node(T)::in, T::out, cord(T)::out) is det.
uncons(list_node(X, Xs), X, from_list(Xs)).
uncons(branch_node(Left, Right), Head, Tail) :-
    (
        Left = list_node(Head, Xs),
        Tail = from_list(Xs) ++ nonempty_cord(Right)
    ;
        Left = branch_node(First, Second),
        uncons(branch_node(First, branch_node(Second, Right)), Head, Tail)
    ).

head(Cord, X) :-
    head_tail(Cord, X, _).
get_first(Cord, X) :-
    head_tail(Cord, X, _).

split_last(nonempty_cord(Node), Front, Last) :-
    unsnoc(Node, Front, Last).

:- pred unsnoc(cord_node(T)::in, cord(T)::out, T::out) is det.
unsnoc(list_node(X, Xs), from_list(Front), Last) :-
    det_split_last([X | Xs], Front, Last).
unsnoc(branch_node(Left, Right), nonempty_cord(Left) ++ Middle, Last) :-
    unsnoc(Right, Middle, Last).

get_last(Cord, X) :-
    cord.split_last(Cord, _, X).

length(empty_cord) = 0.
length(nonempty_cord(Node)) = node_length(Node).

:- func node_length(cord_node(T)) = int.
node_length(list_node(_, Xs)) = 1 + list.length(Xs).
node_length(branch_node(Left, Right)) = node_length(Left) + node_length(Right).

member(X, Cord) :-
    list.member(X, to_list(Cord)).

equal(X, Y) :-
    to_list(X) = to_list(Y).

find_first_match(Test, Cord, Match) :-
    list.find_first_match(Test, to_list(Cord), Match).

map(F, Cord) = from_list(list.map(F, to_list(Cord))).

map_pred(P, Cord, from_list(List)) :-
    list.map(P, to_list(Cord), List).

filter(Test, Cord, from_list(list.filter(Test, to_list(Cord)))).

filter(Test, Cord, from_list(Passed), from_list(Failed)) :-
    list.filter(Test, to_list(Cord), Passed, Failed).

foldl(F, Cord, A) = list.foldl(F, to_list(Cord), A).
foldr(F, Cord, A) = list.foldr(F, to_list(Cord), A).

foldl_pred(P, Cord, !A) :-
    list.foldl(P, to_list(Cord), !A).

foldr_pred(P, Cord, !A) :-
    list.foldr(P, to_list(Cord), !A).

map_foldl(P, Cord, from_list(List), !A) :-
    list.map_foldl(P, to_list(Cord), List, !A).
