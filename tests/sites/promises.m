% What a `sharing` promise says is never dropped: it becomes a pair, or both its ends escape.

:- module promises.
:- interface.
:- implementation.
:- import_module array, common, list, univ.

    % A type step reaches behind arrays, closures and existential fields.
:- type shelf ---> shelf(list(int), array(list(int))).
:- type lazy_shelf ---> lazy_shelf(list(int), (func) = int).
:- type plain_shelf ---> plain_shelf(list(int), point).

:- pred from_shelf(shelf::in, list(int)::out) is det.
:- pragma foreign_proc("C", from_shelf(S::in, L::out),
    [promise_pure, sharing(no, [cel(S, [list(int)]) - cel(L, [])])], "").

:- pred behind_an_array(array(list(int))::in, list(int)::out, array(list(int))::out) is det.
behind_an_array(Rows, Result, Rows) :-
    from_shelf(shelf([], Rows), List),
    bump(List, Result).                 %= missed: share with Rows

:- pred from_lazy_shelf(lazy_shelf::in, list(int)::out) is det.
:- pragma foreign_proc("C", from_lazy_shelf(S::in, L::out),
    [promise_pure, sharing(no, [cel(S, [list(int)]) - cel(L, [])])], "").

:- pred behind_a_closure(list(int)::out, list(int)::out) is det.
behind_a_closure(Result, Captured) :-
    upto(3, Captured),
    from_lazy_shelf(lazy_shelf([], (func) = length(Captured)), List),
    bump(List, Result).                 %= missed: share with Captured

:- pred from_plain_shelf(plain_shelf::in, list(int)::out) is det.
:- pragma foreign_proc("C", from_plain_shelf(S::in, L::out),
    [promise_pure, sharing(no, [cel(S, [list(int)]) - cel(L, [])])], "").

:- pred beside_a_point(plain_shelf::in, point::out, list(int)::out) is det.
beside_a_point(Shelf, Flipped, List) :-
    from_plain_shelf(Shelf, List),
    Shelf = plain_shelf(_, Point),
    flip(Point, Flipped).               %= indirect?

    % A Mercury definition does not say what the foreign type holds.
:- type cellar ---> cellar.
:- pragma foreign_type("C", cellar, "MR_Word").

:- pred put(list(int)::in, cellar::out) is det.
:- pragma foreign_proc("C", put(L::in, C::out),
    [promise_pure, sharing(no, [cel(L, []) - cel(C, [list(int)])])], "").

:- pred in_a_foreign_type(list(int)::out, cellar::out) is det.
in_a_foreign_type(Result, Cellar) :-
    upto(3, List),
    put(List, Cellar),
    bump(List, Result).                 %= missed: share with Cellar

:- pred foreign_type_is_dead(list(int)::out) is det.
foreign_type_is_dead(Result) :-
    upto(3, List),
    put(List, _),
    bump(List, Result).                 %= indirect

    % A pointer that is handed out as a number can come back at any time.
:- pred handle(list(int)::in, int::out) is det.
:- pragma foreign_proc("C", handle(L::in, H::out),
    [promise_pure, sharing(no, [cel(L, []) - cel(H, [])])], "").

:- pred from_handle(int::in, list(int)::out) is det.
:- pragma foreign_proc("C", from_handle(H::in, L::out),
    [promise_pure, sharing(no, [cel(H, []) - cel(L, [])])], "").

:- pred as_a_number(int::out, list(int)::out, list(int)::out) is det.
as_a_number(Handle, A, B) :-
    upto(3, List),
    handle(List, Handle),
    bump(List, A),                      %= missed: unknown code
    from_handle(7, Other),
    bump(Other, B).                     %= missed: unknown code

:- pred convert(T::in, U::out) is det.
:- pragma foreign_proc("C", convert(X::in, Y::out),
    [promise_pure, sharing(no, [cel(X, []) - cel(Y, [])])], "").

:- pred convert_again(T::in, U::out) is det.
convert_again(X, Y) :- convert(X, Y).

:- pred as_a_type_variable(int::out, list(int)::out) is det.
as_a_type_variable(Handle, Result) :-
    upto(3, List),
    convert_again(List, Handle),
    bump(List, Result).                 %= missed: unknown code

:- type two_lists ---> two_lists(list(int), list(int)).

:- pred as_point(two_lists::in, point::out) is det.
:- pragma foreign_proc("C", as_point(T::in, P::out),
    [promise_pure, sharing(no, [cel(T, []) - cel(P, [])])], "").

:- pred as_a_field(int::out, list(int)::out) is det.
as_a_field(Handle, Result) :-
    upto(3, List),
    as_point(two_lists(List, []), p(Handle, _)),
    bump(List, Result).                 %= missed: unknown code

:- pred same(T::in, T::out) is det.
:- pragma foreign_proc("C", same(X::in, Y::out),
    [promise_pure, sharing(no, [cel(X, []) - cel(Y, [])])], "").

:- pred at_one_type(list(int)::out) is det.
at_one_type(Result) :-
    upto(3, List),
    same(List, Again),
    bump(Again, Result).                %= indirect

    % A wrapper is the cell that it wraps.
:- type wrapped ---> wrapped(point).

:- pred unwrap(wrapped::in, point::out) is det.
:- pragma foreign_proc("C", unwrap(W::in, P::out),
    [promise_pure, sharing(no, [cel(W, []) - cel(P, [])])], "").

:- pred content_is_live(point::out, point::out) is det.
content_is_live(Point, Flipped) :-
    point(1, Point),
    unwrap(wrapped(Point), Content),
    flip(Content, Flipped).             %= missed: share with Point

:- pred content_is_dead(point::out) is det.
content_is_dead(Flipped) :-
    point(1, Point),
    unwrap(wrapped(Point), Content),
    flip(Content, Flipped).             %= indirect

    % A term with its own equality escapes, whatever builds it.
:- type tag ---> tag(int, list(int)) where equality is same_tag.
:- type foreign_tag.
:- pragma foreign_type("C", foreign_tag, "MR_Word") where equality is same_foreign_tag.

:- pred same_tag(tag::in, tag::in) is semidet.
:- pragma memo(pred(same_tag/2)).
same_tag(_, _).

:- pred same_foreign_tag(foreign_tag::in, foreign_tag::in) is semidet.
:- pragma memo(pred(same_foreign_tag/2)).
same_foreign_tag(_, _).

:- pred make_tags(list(int)::in, list(tag)::out) is det.
:- pragma foreign_proc("C", make_tags(L::in, T::out),
    [promise_pure, sharing(no, [cel(L, []) - cel(T, [list(int)])])], "").

:- pred make_foreign_tag(list(int)::in, foreign_tag::out) is det.
:- pragma foreign_proc("C", make_foreign_tag(L::in, T::out),
    [promise_pure, sharing(no, [cel(L, []) - cel(T, [list(int)])])], "").

:- pred make_any(list(int)::in, univ::out) is det.
:- pragma foreign_proc("C", make_any(L::in, U::out),
    [promise_pure, sharing(no, [cel(L, []) - cel(U, [list(int)])])], "").

:- pred new_tag(tag::out) is det.
:- pragma foreign_proc("C", new_tag(T::out),
    [promise_pure, no_sharing], "").

:- pred compared(list(int)::out, list(int)::out, list(int)::out, list(int)::out) is semidet.
compared(A, B, C, D) :-
    upto(3, InTags),
    make_tags(InTags, Tags),
    unify(Tags, Tags),
    bump(InTags, A),                    %= missed: unknown code
    upto(3, InForeign),
    make_foreign_tag(InForeign, Foreign),
    unify(Foreign, Foreign),
    bump(InForeign, B),                 %= missed: unknown code
    upto(3, InAny),
    make_any(InAny, Any),
    unify(Any, Any),
    bump(InAny, C),                     %= missed: unknown code
    new_tag(Tag),
    unify(Tag, Tag),
    promise_equivalent_solutions [Marks] Tag = tag(_, Marks),
    bump(Marks, D).                     %= missed: unknown code
