% Names and strings that would be code, or the end of a comment, if they reached the C as they are.
:- module odd_names.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module int, list.

:- type 'a */ type' ---> '"; abort(); "'('/* field' :: int) ; '??/' ; 'é\\' ; int.

:- func '*/ abort(); /*'(int) = 'a */ type'.
'*/ abort(); /*'(NULL) = '"; abort(); "'(NULL).

:- func 'a b'(int) = int.
'a b'(EOF) = EOF + 1.

:- func a_b(int) = int.
a_b(Word) = Word + 2.

:- mutable('%s%n', int, 5, ground, [untrailed, attach_to_io_state]).

main(!IO) :-
    io.write_line(['*/ abort(); /*'(a_b('a b'(0))), '??/', 'é\\', int], !IO),
    io.print_line("??/ \\ \" %s%n */ \x7f\1 é", !IO),
    'get_%s%n'(Value, !IO),
    io.print_line(Value, !IO).
