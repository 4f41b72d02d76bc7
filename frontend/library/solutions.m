% All the solutions of a goal. Unless a name says otherwise, they come sorted
% and without duplicates.

:- module solutions.
:- interface.

:- import_module bool.
:- import_module list.
:- import_module set.

:- pred solutions(pred(T), list(T)).
:- mode solutions(in(pred(out) is multi), out) is det.
:- mode solutions(in(pred(out) is nondet), out) is det.
:- func solutions(pred(T)) = list(T).
:- mode solutions(in(pred(out) is multi)) = out is det.
:- mode solutions(in(pred(out) is nondet)) = out is det.
:- pred unsorted_solutions(pred(T), list(T)).
:- mode unsorted_solutions(in(pred(out) is multi), out) is cc_multi.
:- mode unsorted_solutions(in(pred(out) is nondet), out) is cc_multi.

    % Folds over the sorted solutions.
:- func aggregate(pred(T), func(T, A) = A, A) = A.
:- mode aggregate(in(pred(out) is multi), in, in) = out is det.
:- mode aggregate(in(pred(out) is nondet), in, in) = out is det.
:- pred aggregate(pred(T), pred(T, A, A), A, A).
:- mode aggregate(in(pred(out) is multi), in(pred(in, in, out) is det), in,
    out) is det.
:- mode aggregate(in(pred(out) is multi), in(pred(in, di, uo) is det), di, uo)
    is det.
:- mode aggregate(in(pred(out) is nondet), in(pred(in, in, out) is det), in,
    out) is det.
:- mode aggregate(in(pred(out) is nondet), in(pred(in, di, uo) is det), di,
    uo) is det.
:- pred aggregate2(pred(T), pred(T, A, A, B, B), A, A, B, B).
:- mode aggregate2(in(pred(out) is multi),
    in(pred(in, in, out, in, out) is det), in, out, in, out) is det.
:- mode aggregate2(in(pred(out) is multi),
    in(pred(in, in, out, di, uo) is det), in, out, di, uo) is det.
:- mode aggregate2(in(pred(out) is nondet),
    in(pred(in, in, out, in, out) is det), in, out, in, out) is det.
:- mode aggregate2(in(pred(out) is nondet),
    in(pred(in, in, out, di, uo) is det), in, out, di, uo) is det.

    % Folds over the solutions as they are found. do_while stops once the
    % folded predicate answers `no'.
:- pred unsorted_aggregate(pred(T), pred(T, A, A), A, A).
:- mode unsorted_aggregate(in(pred(out) is multi),
    in(pred(in, in, out) is det), in, out) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is multi),
    in(pred(in, di, uo) is det), di, uo) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is multi),
    in(pred(in, in, out) is cc_multi), in, out) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is multi),
    in(pred(in, di, uo) is cc_multi), di, uo) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is nondet),
    in(pred(in, in, out) is det), in, out) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is nondet),
    in(pred(in, di, uo) is det), di, uo) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is nondet),
    in(pred(in, in, out) is cc_multi), in, out) is cc_multi.
:- mode unsorted_aggregate(in(pred(out) is nondet),
    in(pred(in, di, uo) is cc_multi), di, uo) is cc_multi.
:- pred unsorted_aggregate2(pred(T), pred(T, A, A, B, B), A, A, B, B).
:- mode unsorted_aggregate2(in(pred(out) is multi),
    in(pred(in, in, out, in, out) is det), in, out, in, out) is cc_multi.
:- mode unsorted_aggregate2(in(pred(out) is multi),
    in(pred(in, in, out, di, uo) is det), in, out, di, uo) is cc_multi.
:- mode unsorted_aggregate2(in(pred(out) is multi),
    in(pred(in, in, out, di, uo) is cc_multi), in, out, di, uo) is cc_multi.
:- mode unsorted_aggregate2(in(pred(out) is nondet),
    in(pred(in, in, out, in, out) is det), in, out, in, out) is cc_multi.
:- mode unsorted_aggregate2(in(pred(out) is nondet),
    in(pred(in, in, out, di, uo) is det), in, out, di, uo) is cc_multi.
:- mode unsorted_aggregate2(in(pred(out) is nondet),
    in(pred(in, in, out, di, uo) is cc_multi), in, out, di, uo) is cc_multi.
:- pred do_while(pred(T), pred(T, bool, A, A), A, A).
:- mode do_while(in(pred(out) is multi), in(pred(in, out, in, out) is det),
    in, out) is cc_multi.
:- mode do_while(in(pred(out) is multi), in(pred(in, out, di, uo) is det), di,
    uo) is cc_multi.
:- mode do_while(in(pred(out) is multi),
    in(pred(in, out, di, uo) is cc_multi), di, uo) is cc_multi.
:- mode do_while(in(pred(out) is nondet), in(pred(in, out, in, out) is det),
    in, out) is cc_multi.
:- mode do_while(in(pred(out) is nondet), in(pred(in, out, di, uo) is det),
    di, uo) is cc_multi.
:- mode do_while(in(pred(out) is nondet),
    in(pred(in, out, di, uo) is cc_multi), di, uo) is cc_multi.

:- func solutions_set(pred(T)) = set(T).
:- mode solutions_set(in(pred(out) is multi)) = out is det.
:- mode solutions_set(in(pred(out) is nondet)) = out is det.
:- pred solutions_set(pred(T), set(T)).
:- mode solutions_set(in(pred(out) is multi), out) is det.
:- mode solutions_set(in(pred(out) is nondet), out) is det.

:- implementation.

:- import_module mutvar.

solutions(Goal, Sorted) :-
    newest_first(Goal, Found),
    list.sort_and_remove_dups(Found, Sorted).

solutions(Goal) = Sorted :-
    solutions(Goal, Sorted).

unsorted_solutions(Goal, Found) :-
    newest_first(Goal, Found).

:- pred newest_first(pred(T), list(T)).
:- mode newest_first(in(pred(out) is multi), out) is det.
:- mode newest_first(in(pred(out) is nondet), out) is det.
:- pragma promise_pure(pred(newest_first/2)).
newest_first(Goal, Found) :-
    impure new_mutvar([], Var),
    (
        Goal(Solution),
        impure get_mutvar(Var, Earlier),
        impure set_mutvar(Var, [Solution | Earlier]),
        fail
    ;
        true
    ),
    impure get_mutvar(Var, Found).

aggregate(Goal, F, A) = list.foldl(F, solutions(Goal), A).

aggregate(Goal, P, !A) :-
    list.foldl(P, solutions(Goal), !A).

aggregate2(Goal, P, !A, !B) :-
    list.foldl2(P, solutions(Goal), !A, !B).

:- pragma promise_pure(pred(unsorted_aggregate/4)).
unsorted_aggregate(Goal, P, Initial, Final) :-
    impure new_mutvar(Initial, Var),
    (
        Goal(Solution),
        impure get_mutvar(Var, Before),
        promise_equivalent_solutions [After] P(Solution, Before, After),
        impure set_mutvar(Var, After),
        fail
    ;
        true
    ),
    impure get_mutvar(Var, Final).

unsorted_aggregate2(Goal, P, !A, !B) :-
    newest_first(Goal, Found),
    list.foldl2(P, list.reverse(Found), !A, !B).

:- pragma promise_pure(pred(do_while/4)).
do_while(Goal, P, Initial, Final) :-
    impure new_mutvar(Initial, Var),
    ( if
        Goal(Solution),
        impure get_mutvar(Var, Before),
        promise_equivalent_solutions [More, After]
            P(Solution, More, Before, After),
        impure set_mutvar(Var, After),
        More = no
    then
        true
    else
        true
    ),
    impure get_mutvar(Var, Final).

solutions_set(Goal) = set.sorted_list_to_set(solutions(Goal)).

solutions_set(Goal, solutions_set(Goal)).
