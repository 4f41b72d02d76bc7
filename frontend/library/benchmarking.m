% Timing a goal. Times are real time, in milliseconds.

:- module benchmarking.
:- interface.

:- import_module io.

:- pred report_standard_stats(io.text_output_stream::in, io::di, io::uo)
    is det.
:- pred report_standard_stats(io::di, io::uo) is det.

    % Each takes a number of runs, and gives the last result, or the number of
    % solutions, and the time for all.
:- pred benchmark_det(pred(T1, T2), T1, T2, int, int).
:- mode benchmark_det(in(pred(in, out) is det), in, out, in, out) is cc_multi.
:- pred benchmark_func(func(T1) = T2, T1, T2, int, int).
:- mode benchmark_func(in(func(in) = out is det), in, out, in, out)
    is cc_multi.
:- pred benchmark_det_io(pred(T1, T2, State, State), T1, T2, State, State, int,
    int).
:- mode benchmark_det_io(in(pred(in, out, di, uo) is det), in, out, di, uo, in,
    out) is cc_multi.
:- pred benchmark_nondet(pred(T1, T2), T1, int, int, int).
:- mode benchmark_nondet(in(pred(in, out) is nondet), in, out, in, out)
    is cc_multi.

:- implementation.

:- import_module float.
:- import_module int.
:- import_module io.clock.
:- import_module list.
:- import_module solutions.
:- import_module string.

report_standard_stats(!IO) :-
    report_standard_stats(stderr_stream, !IO).

:- pragma promise_pure(pred(report_standard_stats/3)).
report_standard_stats(Stream, !IO) :-
    impure milliseconds(Now),
    io.format(Stream, "[Time: %.3fs]\n", [f(float(Now) / 1000.0)], !IO).

benchmark_det(Goal, In, Out, Repeats, Time) :-
    Step = (pred(X::in, Y::out, S::di, S::uo) is det :- Goal(X, Y)),
    benchmark_det_io(Step, In, Out, 0, _, Repeats, Time).

benchmark_func(F, In, Out, Repeats, Time) :-
    Goal = (pred(X::in, F(X)::out) is det),
    benchmark_det(Goal, In, Out, Repeats, Time).

benchmark_nondet(Goal, In, Count, Repeats, Time) :-
    Search =
        (pred(X::in, N::out) is det :-
            promise_equivalent_solutions [N] (
                unsorted_solutions((pred(Y::out) is nondet :- Goal(X, Y)), All),
                list.length(All, N)
            )
        ),
    benchmark_det(Search, In, Count, Repeats, Time).

:- pragma promise_pure(pred(benchmark_det_io/7)).
benchmark_det_io(Goal, In, Out, !State, Repeats, Time) :-
    impure milliseconds(Start),
    impure repeat(Repeats, Goal, In, Out, !State),
    impure milliseconds(End),
    cc_multi_equal(End - Start, Time).

    % Runs the goal at least once. It is impure to stay between the readings.
:- impure pred repeat(int::in,
    pred(T, U, S, S)::in(pred(in, out, di, uo) is det), T::in, U::out, S::di,
    S::uo) is det.
repeat(Count, Goal, In, Out, !State) :-
    Goal(In, This, !State),
    ( if Count > 1 then
        impure repeat(Count - 1, Goal, In, Out, !State)
    else
        impure impure_true,
        Out = This
    ).
