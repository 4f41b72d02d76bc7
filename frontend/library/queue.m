% First-in, first-out queues. Putting and getting take amortised constant time.

:- module queue.
:- interface.

:- import_module list.

:- type queue(T).

:- func init = queue(T).
:- pred init(queue(T)::out) is det.
:- func list_to_queue(list(T)) = queue(T).
:- pred list_to_queue(list(T)::in, queue(T)::out) is det.
:- func from_list(list(T)) = queue(T).
:- func to_list(queue(T)) = list(T).
:- pred is_empty(queue(T)::in) is semidet.
:- pred is_full(queue(T)::in) is semidet.
:- pred equal(queue(T)::in, queue(T)::in) is semidet.
:- func length(queue(T)) = int.
:- pred length(queue(T)::in, int::out) is det.

    % At the back.
:- func put(queue(T), T) = queue(T).
:- pred put(T::in, queue(T)::in, queue(T)::out) is det.
:- func put_list(queue(T), list(T)) = queue(T).
:- pred put_list(list(T)::in, queue(T)::in, queue(T)::out) is det.
:- pred get_from_back(T::out, queue(T)::in, queue(T)::out) is semidet.

    % At the front.
:- pred first(queue(T)::in, T::out) is semidet.
:- pred get(T::out, queue(T)::in, queue(T)::out) is semidet.
:- func put_on_front(queue(T), T) = queue(T).
:- pred put_on_front(T::in, queue(T)::in, queue(T)::out) is det.
:- func put_list_on_front(queue(T), list(T)) = queue(T).
:- pred put_list_on_front(list(T)::in, queue(T)::in, queue(T)::out) is det.

:- func delete_all(queue(T), T) = queue(T).
:- pred delete_all(T::in, queue(T)::in, queue(T)::out) is det.

:- implementation.

:- import_module int.

    % The front is empty only if the whole queue is.
:- type queue(T)
    --->    queue(newest_first :: list(T), front :: list(T)).

init = Result :-
    queue.init(Result).

init(queue([], [])).

list_to_queue(A) = Result :-
    queue.list_to_queue(A, Result).

list_to_queue(List, queue([], List)).

from_list(List) = queue([], List).
to_list(queue(Back, Front)) = Front ++ reverse(Back).

is_empty(queue(_, [])).
is_full(_) :-
    semidet_fail.
equal(X, Y) :-
    to_list(X) = to_list(Y).

length(A) = Result :-
    queue.length(A, Result).

length(queue(Back, Front), list.length(Back) + list.length(Front)).

put(queue(Back, Front), X) =
    ( if Front = [] then queue([], [X]) else queue([X | Back], Front) ).

put(X, Queue, put(Queue, X)).

put_list(Queue, []) = Queue.
put_list(Queue, [X | Xs]) = put_list(put(Queue, X), Xs).

put_list(List, Queue, put_list(Queue, List)).

get_from_back(X, queue([X | Back], Front), queue(Back, Front)).
get_from_back(X, queue([], Front), queue([], Rest)) :-
    split_last(Front, Rest, X).

first(queue(_, [X | _]), X).

get(X, queue(Back, [X | Front]),
    ( if Front = [] then queue([], reverse(Back)) else queue(Back, Front) )).

put_on_front(queue(Back, Front), X) = queue(Back, [X | Front]).
put_on_front(X, Queue, put_on_front(Queue, X)).

put_list_on_front(queue(Back, Front), List) = queue(Back, List ++ Front).
put_list_on_front(List, Queue, put_list_on_front(Queue, List)).

delete_all(Queue, X) = from_list(list.delete_all(to_list(Queue), X)).
delete_all(X, Queue, queue.delete_all(Queue, X)).
