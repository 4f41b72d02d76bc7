% One conjunct sums a list while the other maps it. Only the list that the second conjunct makes for
% itself may be overwritten.
%
% min-reused: 10

:- module parallel_reader.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list.

:- func bump(list(int)) = list(int).
bump([]) = [].
bump([X | Xs]) = [X + 100 | bump(Xs)].

main(!IO) :-
    Numbers = 1 .. 10,
    ( Before = foldl(plus, Numbers, 0) & Bumped = bump(bump(Numbers)) ),
    io.write_line({Before, foldl(plus, Bumped, 0)}, !IO).
