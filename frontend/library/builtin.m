% What every module sees without an import: the standard modes, equality and
% the standard order.

:- module builtin.
:- interface.

    % A type without values.
:- type void.
:- type c_pointer.

:- inst dead == clobbered.
:- inst mostly_dead == mostly_clobbered.

:- mode unused == free >> free.
:- mode input == ground >> ground.
:- mode output == free >> ground.
:- mode in == ground >> ground.
:- mode out == free >> ground.
:- mode in(I) == I >> I.
:- mode out(I) == free >> I.
:- mode di == unique >> clobbered.
:- mode ui == unique >> unique.
:- mode uo == free >> unique.
:- mode di(I) == I >> clobbered.
:- mode mdi == mostly_unique >> mostly_clobbered.
:- mode mui == mostly_unique >> mostly_unique.
:- mode muo == free >> mostly_unique.
:- mode mdi(I) == I >> mostly_clobbered.
:- mode ia == any >> any.
:- mode oa == free >> any.

:- type comparison_result
    --->    (=)
    ;       (<)
    ;       (>).

:- type unify(T) == pred(T, T).
:- inst unify == (pred(in, in) is semidet).
:- type compare(T) == pred(comparison_result, T, T).
:- inst compare == (pred(uo, in, in) is det).
:- type comparison_pred(T) == pred(T, T, comparison_result).
:- inst comparison_pred(I) == (pred(in(I), in(I), out) is det).
:- inst comparison_pred == (pred(in, in, out) is det).
:- type comparison_func(T) == (func(T, T) = comparison_result).
:- inst comparison_func(I) == (func(in(I), in(I)) = out is det).
:- inst comparison_func == (func(in, in) = out is det).

    % Equality and the standard order.
:- pred unify(T::in, T::in) is semidet.
:- pred compare(comparison_result::uo, T::in, T::in) is det.
:- func ordering(T, T) = comparison_result.
:- pred (T::in) @< (T::in) is semidet.
:- pred (T::in) @=< (T::in) is semidet.
:- pred (T::in) @> (T::in) is semidet.
:- pred (T::in) @>= (T::in) is semidet.

    % These give back their argument. Reuse rests on the analysis and not on
    % unique modes, so even `copy' has no need to copy.
:- pred copy(T::in, T::uo) is det.
:- func unsafe_promise_unique(T::in) = (T::uo) is det.
:- pred unsafe_promise_unique(T::in, T::uo) is det.
:- pred cc_multi_equal(T, T).
:- mode cc_multi_equal(di, uo) is cc_multi.
:- mode cc_multi_equal(in, out) is cc_multi.

    % Success and failure, with a looser determinism or purity.
:- pred semidet_succeed is semidet.
:- pred semidet_true is semidet.
:- pred semidet_fail is semidet.
:- pred semidet_false is semidet.
:- impure pred impure_true is det.
:- semipure pred semipure_true is det.

    % Succeeds if the two types are the same, and gives back the value.
:- pred dynamic_cast(T1::in, T2::out) is semidet.

:- implementation.

:- pragma foreign_type("ctgc", void, "void").
:- pragma foreign_type("ctgc", c_pointer, "c_pointer").

unify(X, X).

    % The standard order: numbers by value, characters by code, strings by
    % bytes, constructors by their place in the declaration and then by field
    % from the left, arrays by size and then by element. A type's own comparison
    % predicate takes precedence.
:- pragma foreign_proc("ctgc",
    compare(Order::uo, X::in, Y::in),
    [promise_pure, no_sharing], "").

ordering(X, Y) = Order :-
    compare(Order, X, Y).

X @< Y :-
    compare(Order, X, Y),
    Order = (<).
X @=< Y :-
    compare(Order, X, Y),
    Order \= (>).
X @> Y :-
    compare(Order, X, Y),
    Order = (>).
X @>= Y :-
    compare(Order, X, Y),
    Order \= (<).

copy(X, X).

unsafe_promise_unique(X) = X.
unsafe_promise_unique(X, X).

cc_multi_equal(X, X).

semidet_succeed.
semidet_true.
semidet_fail :-
    fail.
semidet_false :-
    fail.
impure_true.
semipure_true.

    % Y is X itself if T1 and T2 are one type; fails if they are not.
:- pragma foreign_proc("ctgc",
    dynamic_cast(X::in, Y::out),
    [promise_pure], "").
