% Priority queues, as skew heaps. The least key comes out first.

:- module pqueue.
:- interface.

:- import_module assoc_list.

:- type pqueue(K, V).

:- func init = pqueue(K, V).
:- pred init(pqueue(K, V)::out) is det.
:- pred is_empty(pqueue(K, V)::in) is semidet.
:- func length(pqueue(K, V)) = int.
:- func merge(pqueue(K, V), pqueue(K, V)) = pqueue(K, V).
:- pred merge(pqueue(K, V)::in, pqueue(K, V)::in, pqueue(K, V)::out) is det.
:- func insert(pqueue(K, V), K, V) = pqueue(K, V).
:- pred insert(K::in, V::in, pqueue(K, V)::in, pqueue(K, V)::out) is det.
:- pred peek(pqueue(K, V)::in, K::out, V::out) is semidet.
:- pred peek_key(pqueue(K, V)::in, K::out) is semidet.
:- pred peek_value(pqueue(K, V)::in, V::out) is semidet.
:- pred remove(K::out, V::out, pqueue(K, V)::in, pqueue(K, V)::out) is semidet.
:- pred det_remove(K::out, V::out, pqueue(K, V)::in, pqueue(K, V)::out) is det.
:- func to_assoc_list(pqueue(K, V)) = assoc_list(K, V).
:- pred to_assoc_list(pqueue(K, V)::in, assoc_list(K, V)::out) is det.
:- func assoc_list_to_pqueue(assoc_list(K, V)) = pqueue(K, V).
:- pred assoc_list_to_pqueue(assoc_list(K, V)::in, pqueue(K, V)::out) is det.
:- func from_assoc_list(assoc_list(K, V)) = pqueue(K, V).

:- implementation.

:- import_module int.
:- import_module list.
:- import_module pair.
:- import_module require.

:- type pqueue(K, V)
    --->    empty
    ;       heap(K, V, pqueue(K, V), pqueue(K, V)).

init = Result :-
    pqueue.init(Result).

init(empty).

is_empty(empty).

length(empty) = 0.
length(heap(_, _, L, R)) = pqueue.length(L) + 1 + pqueue.length(R).

merge(A, B) = Result :-
    pqueue.merge(A, B, Result).

merge(empty, Other, Other).
merge(This @ heap(K, V, L, R), Other, Merged) :-
    ( if Other = heap(OtherK, _, _, _), OtherK @< K then
        pqueue.merge(Other, This, Merged)
    else if Other = empty then
        Merged = This
    else
        Merged = heap(K, V, pqueue.merge(R, Other), L)
    ).

insert(Queue, K, V) = pqueue.merge(Queue, heap(K, V, empty, empty)).
insert(K, V, Queue, pqueue.insert(Queue, K, V)).

peek(heap(K, V, _, _), K, V).
peek_key(heap(K, _, _, _), K).
peek_value(heap(_, V, _, _), V).

remove(K, V, heap(K, V, L, R), pqueue.merge(L, R)).

det_remove(_, _, empty, _) :-
    unexpected($pred, "the queue is empty").
det_remove(K, V, heap(K, V, L, R), pqueue.merge(L, R)).

to_assoc_list(A) = Result :-
    pqueue.to_assoc_list(A, Result).

to_assoc_list(empty, []).
to_assoc_list(heap(K, V, L, R), [K - V | to_assoc_list(pqueue.merge(L, R))]).

assoc_list_to_pqueue(A) = Result :-
    pqueue.assoc_list_to_pqueue(A, Result).

assoc_list_to_pqueue(Pairs, Queue) :-
    assoc_list.foldl(pqueue.insert, Pairs, empty, Queue).

from_assoc_list(Pairs) = assoc_list_to_pqueue(Pairs).
