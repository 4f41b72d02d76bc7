% Naive reverse, and a caller that keeps its list in one place and not in another.

:- module lists.
:- interface.
:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module int.
:- import_module list.

main(!IO) :-
    List = 1 .. 5,
    backwards(List, Once),
    io.write_line(List, !IO),
    backwards(Once, Twice),
    io.write_line(Twice, !IO).

:- pred backwards(list(T)::in, list(T)::out) is det.

backwards(List, Reversed) :-
    (
        List = [],
        Reversed = []
    ;
        List = [X | Xs],
        backwards(Xs, Rest),
        join(Rest, [X], Reversed)
    ).

:- pred join(list(T)::in, list(T)::in, list(T)::out) is det.

join(Front, Back, Joined) :-
    (
        Front = [],
        Joined = Back
    ;
        Front = [X | Xs],
        join(Xs, Back, Rest),
        Joined = [X | Rest]
    ).
