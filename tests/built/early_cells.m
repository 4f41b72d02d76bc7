% Recursion under a constructor becomes a loop, which builds a cell before the call that the source
% has first. A reused cell may then not be overwritten while the call can read it, fail or throw.
:- module early_cells.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is cc_multi.
:- implementation.
:- import_module exception, int, list.

    % The recursive call reads the cell that the result overwrites.
:- func differences(list(int), int) = list(int).
differences([], _) = [].
differences(List @ [X | Xs], Depth) = [X + 100 | Rest] :-
    ( if Depth = 0 then Rest = [] else Rest = sums(Xs, List) ).

:- func sums(list(int), list(int)) = list(int).
sums([], _) = [].
sums(List @ [X | Xs], Before) = [X + det_head(Before) | sums(Xs, List)].

:- pred all_halved(list(int)::in, list(int)::out) is semidet.
all_halved([], []).
all_halved([X | Xs], [H | Hs]) :- X mod 2 = 0, H = X / 2, all_halved(Xs, Hs).

:- func checked(list(int)) = list(int).
checked([]) = [].
checked([X | Xs]) = ( if X > 3 then throw(X) else [X * 10 | checked(Xs)] ).

main(!IO) :-
    io.print_line(sums(1 .. 5, [0]), !IO),
    io.print_line(differences(1 .. 4, 1), !IO),
    Mixed = map(times(2), 1 .. 3) ++ [7],
    io.print_line(( if all_halved(Mixed, Halves) then Halves else Mixed ), !IO),
    Numbers = 1 .. 5,
    ( try [] Checked = checked(Numbers)
    then io.print_line(Checked, !IO)
    catch Bad -> io.print_line([Bad | Numbers], !IO)
    ).
