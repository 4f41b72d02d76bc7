% Last-in, first-out stacks.

:- module stack.
:- interface.

:- import_module list.

:- type stack(T).

:- func init = stack(T).
:- pred init(stack(T)::out) is det.
:- pred is_empty(stack(T)::in) is semidet.
:- func depth(stack(T)) = int.
:- pred depth(stack(T)::in, int::out) is det.
:- func to_list(stack(T)) = list(T).
:- func push(stack(T), T) = stack(T).
:- pred push(T::in, stack(T)::in, stack(T)::out) is det.
:- func push_list(stack(T), list(T)) = stack(T).
:- pred push_list(list(T)::in, stack(T)::in, stack(T)::out) is det.
:- pred top(stack(T)::in, T::out) is semidet.
:- func det_top(stack(T)) = T.
:- pred det_top(stack(T)::in, T::out) is det.
:- pred pop(T::out, stack(T)::in, stack(T)::out) is semidet.
:- pred det_pop(T::out, stack(T)::in, stack(T)::out) is det.

:- implementation.

:- type stack(T)
    --->    stack(list(T)).

init = Result :-
    stack.init(Result).

init(stack([])).

is_empty(stack([])).

depth(A) = Result :-
    stack.depth(A, Result).

depth(stack(List), length(List)).

to_list(stack(List)) = List.

push(stack(List), X) = stack([X | List]).
push(X, Stack, push(Stack, X)).

push_list(stack(List), Xs) = stack(reverse_prepend(Xs, List)).
push_list(Xs, Stack, push_list(Stack, Xs)).

top(stack([X | _]), X).

det_top(A) = Result :-
    stack.det_top(A, Result).

det_top(stack(List), det_head(List)).

pop(X, stack([X | Xs]), stack(Xs)).

det_pop(X, stack(List), stack(Xs)) :-
    det_head_tail(List, X, Xs).
