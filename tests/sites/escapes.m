% What is retained outside the procedure stays live, whether or not the goal succeeds.

:- module escapes.
:- interface.
:- implementation.
:- import_module common, exception, int, io, list.

:- mutable(saved, list(int), [], ground, [untrailed]).

:- impure pred stored(list(int)::out) is det.
stored(Result) :-
    upto(3, List),
    impure set_saved(List),
    bump(List, Result).                 %= missed: a mutable

:- semipure pred loaded(list(int)::out) is det.
loaded(Result) :-
    semipure get_saved(List),
    bump(List, Result).                 %= missed: a mutable

:- impure pred store_and_fail(list(int)::in) is failure.
store_and_fail(List) :-
    impure set_saved(List),
    fail.

:- impure pred stored_by_a_failed_condition(list(int)::out) is det.
stored_by_a_failed_condition(Result) :-
    upto(3, List),
    ( if impure store_and_fail(List) then
        Result = []
    else
        bump(List, Result)              %= missed: a mutable
    ).

:- impure pred stored_in_another_arm(int::in, list(int)::out) is det.
stored_in_another_arm(N, Result) :-
    upto(3, List),
    ( if N = 0 then
        impure set_saved(List),
        Result = []
    else
        bump(List, Result)              %= indirect
    ).

:- pred take_turns(int::out, list(int)::out, list(int)::out) is multi.
take_turns(N, A, B) :-
    upto(3, Local),
    ( N = 1, A = Local, B = [] ; N = 2, A = [], B = Local ).

:- impure pred stored_by_an_earlier_solution(list(int)::out) is cc_nondet.
stored_by_an_earlier_solution(Result) :-
    promise_equivalent_solutions [List] (
        take_turns(N, A, List),
        impure set_saved(A),
        N = 2
    ),
    bump(List, Result).                 %= missed: a mutable

:- pred remembered(list(int)::in, list(int)::out) is det.
:- pragma memo(pred(remembered/2)).
remembered(List, Result) :-
    bump(List, Result).                 %= missed: a memo table

:- pred answer_is_remembered(list(int)::out) is det.
answer_is_remembered(Result) :-
    remembered([], List),
    bump(List, Result).                 %= missed: a memo table

:- pred unknown(list(int)::in) is det.
:- pragma foreign_proc("C", unknown(_L::in), [promise_pure], "").

:- pred trusted(list(int)::in) is det.
:- pragma foreign_proc("C", trusted(_L::in), [promise_pure, no_sharing], "").

:- pred foreign(list(int)::out, list(int)::out) is det.
foreign(A, B) :-
    upto(3, Given),
    unknown(Given),
    bump(Given, A),                     %= missed: unknown code
    upto(3, Lent),
    trusted(Lent),
    bump(Lent, B).                      %= indirect

:- pred from_a_closure((func(int) = list(int))::in, list(int)::out) is det.
from_a_closure(F, Result) :-
    List = F(1),
    bump(List, Result).                 %= missed: unknown code

:- pred check(list(int)::in) is det.
check(List) :-
    ( if List = [9 | _] then throw(List) else true ).

:- pred handler_reads(list(int)::out) is cc_multi.
handler_reads(Result) :-
    upto(3, List),
    ( try [] (
        bump(List, Bumped),             %= missed: List is needed
        check(Bumped)
    ) then
        Result = Bumped
    catch_any _ ->
        Result = List
    ).

:- pred printed(list(int)::out, io::di, io::uo) is det.
printed(Result, !IO) :-
    upto(3, List),
    io.write_line(List, !IO),
    bump(List, Result).                 %= indirect

:- type bag ---> bag(list(int), int) where equality is same_bag.

:- pred same_bag(bag::in, bag::in) is semidet.
:- pragma memo(pred(same_bag/2)).
same_bag(_, _).

:- pred compared(bag::in, list(int)::out) is semidet.
compared(Other, Result) :-
    upto(3, List),
    bag(List, 3) = Bag,
    unify(Bag, Other),
    bump(List, Result).                 %= missed: unknown code

:- pred caught(list(int)::out) is cc_multi.
caught(Result) :-
    ( try [] check([9]) then
        Result = []
    catch_any Thrown ->
        ( if dynamic_cast(Thrown, List) then
            bump(List, Result)          %= missed: an exception
        else
            Result = []
        )
    ).
