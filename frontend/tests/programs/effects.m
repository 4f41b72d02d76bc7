:- module effects.
:- interface.
:- import_module io.
:- pred guarded(int::out, io::di, io::uo) is cc_multi.
:- implementation.

guarded(N, !IO) :-
    ( try [io(!IO)] get_depth(M, !IO) then N = M
    catch "stop" -> N = 0
    ).

:- mutable(depth, int, 1, ground, [constant, attach_to_io_state]).
:- initialise start/2.
:- pred start(io::di, io::uo) is det.
start(!IO).

:- func cached(int) = int.
:- pragma memo(func(cached/1), [allow_reset]).
cached(N) = N.

:- type handle(T).
:- pragma foreign_type("C", handle(T), "void *") where equality is same.
:- pred same(handle(T)::in, handle(T)::in) is semidet.
:- pragma foreign_proc("C", same(A::in, B::in), [promise_pure, no_sharing], "").

:- func contents(handle(T)) = T.
:- pragma foreign_proc("C", contents(H::in) = (X::out),
    [promise_pure, sharing(yes(handle(E), E), [cel(H, [E]) - cel(X, [])])], "").

    % The first has clauses as well as C. The second has only C.
:- func both(T) = T.
:- pragma foreign_proc("C", both(X::in) = (Y::out), [promise_pure], "").
both(X) = X.
:- func only_c(T) = T.
:- pragma foreign_proc("C", only_c(X::in) = (Y::out), [promise_pure], "").


    :- module effects.inner.
    :- interface.
    :- func peek = int.
    :- implementation.
    peek = cached(2).
    :- end_module effects.inner.
