:- module types.
:- implementation.
:- import_module float, int, list.

    % The last goal decides every `+`.
:- pred sum(float::out) is det.
sum(Z) :- zero(X), Y = X + X, Z = Y + Y.
:- pred zero(T::out) is det.
:- pragma external_pred(zero/1).

:- type names == list(string).
:- type fruit ---> apple ; pear ; lemon.
:- type citrus =< fruit ---> lemon.

:- func widen(citrus, names) = fruit.
widen(lemon @ Fruit, _) = coerce(Fruit).

    % Nothing says what this is a list of.
:- func nothing = int.
nothing = length([]).

:- typeclass store(S, V) <= (S -> V) where [ func get(S) = V, pred put(V::in, S::out) is det ].
:- instance store(list(T), T) where [ func(get/1) is det_head, put(X, [X]) ].

    % The dependency decides the type of `V`.
:- func copy_of(S) = S <= store(S, _).
copy_of(S0) = S :- V = get(S0), put(V, S).

:- type any ---> some [T] any(T).
:- some [T] pred open(any::in, T::out) is det.
open(any(X), X).
:- pred holds_one(any::in) is semidet.
holds_one('new any'(1)).

    % No declarations: the types, the mode and the determinism are inferred.
:- func second(list(int)) = int is semidet.
second(Xs) = X :- rest(Xs, [X | _]).
rest([_ | Xs], Xs).

    % These may be equal, although they look different.
:- type bag ---> bag(int) where equality is any_two.
:- pred any_two(bag::in, bag::in) is semidet.
any_two(_, _).
:- pred same_bags is semidet.
same_bags :- X = [bag(1)], Y = [bag(2)], X = Y.
