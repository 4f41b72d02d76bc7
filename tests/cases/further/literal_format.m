% The list of a literal format is never built, and the output is what it would be.
% words: 0..0

:- module literal_format.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module list, string.

main(!IO) :-
    N = string.length("four"),
    io.format("%d and %-3s|" ++ "%5.2f%c\n", [i(N), s("x"), f(1.5), c('!')], !IO),
    io.write_string(string.format("%04d\n", [i(N)]), !IO).
