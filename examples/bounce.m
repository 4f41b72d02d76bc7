% Moves balls between two walls, and prints the greatest sum that their positions reach.
:- module bounce.
:- interface.
:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module int, list, string.

:- type ball ---> ball(position :: int, speed :: int).

main(!IO) :-
    Numbers = 1 .. 1000,
    Balls = list.map((func(N) = ball(N, N mod 7 + 1)), Numbers),
    io.command_line_arguments(Arguments, !IO),
    Steps = ( if Arguments = [Text] then det_to_int(Text) else 100 ),
    io.print_line(simulate(Steps, Balls, 0), !IO).

:- func simulate(int, list(ball), int) = int.

simulate(Steps, Balls, Peak) = Result :-
    ( if Steps = 0 then
        Result = Peak
    else
        Moved = list.map(move, Balls),
        Sum = total(Balls, 0),
        Result = simulate(Steps - 1, Moved, max(Peak, Sum))
    ).

:- func move(ball) = ball.

move(ball(Position, Speed)) = ball(Position + NewSpeed, NewSpeed) :-
    Next = Position + Speed,
    NewSpeed = ( if ( Next < 0 ; Next > 1000 ) then -Speed else Speed ).

:- func total(list(ball), int) = int.

total([], Sum) = Sum.
total([Ball | Balls], Sum) = total(Balls, Sum + Ball ^ position).
