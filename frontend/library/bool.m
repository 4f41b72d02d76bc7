% Truth values as data.

:- module bool.
:- interface.

:- import_module list.

:- type bool
    --->    no
    ;       yes.

:- func not(bool) = bool.
:- pred not(bool::in, bool::out) is det.
:- func and(bool, bool) = bool.
:- pred and(bool::in, bool::in, bool::out) is det.
:- func or(bool, bool) = bool.
:- pred or(bool::in, bool::in, bool::out) is det.
:- func xor(bool, bool) = bool.
:- func and_list(list(bool)) = bool.
:- pred and_list(list(bool)::in, bool::out) is det.
:- func or_list(list(bool)) = bool.
:- pred or_list(list(bool)::in, bool::out) is det.
:- func pred_to_bool((pred)::in((pred) is semidet)) = (bool::out) is det.

:- implementation.

bool.not(no) = yes.
bool.not(yes) = no.

bool.not(X, bool.not(X)).

bool.and(no, _) = no.
bool.and(yes, Y) = Y.

bool.and(X, Y, bool.and(X, Y)).

bool.or(no, Y) = Y.
bool.or(yes, _) = yes.

bool.or(X, Y, bool.or(X, Y)).

xor(X, Y) = ( if X = Y then no else yes ).

and_list(A) = Result :-
    bool.and_list(A, Result).

and_list(Bools, ( if list.member(no, Bools) then no else yes )).

or_list(A) = Result :-
    bool.or_list(A, Result).

or_list(Bools, ( if list.member(yes, Bools) then yes else no )).

pred_to_bool(P) = ( if call(P) then yes else no ).
