% Pseudo-random numbers, fractions and timing.

:- module chance.
:- interface.

:- import_module io.

:- pred main(io::di, io::uo) is cc_multi.

:- implementation.

:- import_module benchmarking, int, integer, list, random, random.sfc16, random.sfc32, random.sfc64,
    rational.

main(!IO) :-
    some [!S] (
        sfc64.seed(1u64, 2u64, 3u64, P, !:S),
        sfc64.generate_uint64(Wide, !S),
        io.write_line(Wide, !IO),
        shuffle_list(P, 1 .. 20, Shuffled, !.S, _),
        io.write_line(list.sort(Shuffled), !IO),
        ( if Shuffled = 1 .. 20 then io.print_line("not shuffled", !IO) else true )
    ),
    sfc32.seed(1u32, 2u32, 3u32, _, State),
    sfc32.generate_uint32(Narrow, State, _),
    io.write_line(Narrow, !IO),
    list.map_foldl(uniform_int_in_range(-2), duplicate(200, 5), Rolls, sfc16.seed(7u64), _),
    io.write_line(sort_and_remove_dups(Rolls), !IO),
    Sum = rational(1, 6) + rational(2, -3) * rational(5, 4),
    io.write_line({det_to_int(numer(Sum)), det_to_int(denom(Sum))}, !IO),
    benchmark_det_io(count, 10, Last, 0, Runs, 3, _),
    benchmark_nondet(pick, [1, 2, 1], Solutions, 2, _),
    io.write_line({Last, Runs, Solutions}, !IO).

:- pred count(int::in, int::out, int::di, int::uo) is det.
count(Base, Base + Runs, Runs, Runs + 1).

:- pred pick(list(T)::in, T::out) is nondet.
pick(List, X) :-
    list.member(X, List).
