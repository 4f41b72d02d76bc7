% Each level holds the token of a box, whose old list takes 1.6 MB, while the levels below it run.
:- module held_token.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list.

:- type box ---> box(list(int), int).

:- func filled(int) = box.
filled(Level) = box(1 .. 100000, Level).

:- func emptied(box) = box.
emptied(box(_, Level)) = box([], depth(Level - 1) + 1).

:- func depth(int) = int.
depth(Level) = ( if Level = 0 then 0 else count(emptied(filled(Level))) ).

:- func count(box) = int.
count(box(_, Count)) = Count.

main(!IO) :- io.print_line(depth(50), !IO).
