% What works on a value of any type.

:- module values.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is det.

:- implementation.

:- import_module bool, deconstruct, enum, int, list, maybe, pair, show, std_util, string, type_desc, univ.

main(!IO) :-
    io.write_line(ordering([1], []), !IO),
    io.write_line(ordering(no, yes(1)), !IO),
    io.write_line(ordering("b", "ab"), !IO),
    io.write_line(type_name(type_of([yes(1)])), !IO),
    io.write_line(type_ctor_name(type_ctor(type_of(1 - "a"))), !IO),
    show_if((pred(X::out) is semidet :-
        univ_to_type(univ([1]), X : list(int))), !IO),
    show_if((pred(X::out) is semidet :-
        univ_to_type(univ([1]), X : string)), !IO),
    show_if((pred(({F, N, Args})::out) is semidet :-
        deconstruct(1 - "a", canonicalize, F, N, Args)), !IO),
    io.write_line({enum.to_int('a'), enum.det_from_int(1) : bool}, !IO),
    io.write_line({bool.xor(yes, no), bool.and_list([yes, no]), map_maybe(plus(1), yes(1))}, !IO),
    io.write_line(std_util.pow(times(2), 5, 1), !IO).
