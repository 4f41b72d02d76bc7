% Records that are built field by field.
:- module by_fields.
:- interface.
:- import_module io.
:- pred main(io::di, io::uo) is det.
:- implementation.
:- import_module enum, int, list.

:- type size ---> size(width :: int, height :: int).
:- type window ---> window(title :: string, size :: size).
:- type either ---> one(a :: int, b :: int) ; other(c :: int).

main(!IO) :-
    outputs(3, A),
    nested(B),
    print_line({A, B}, !IO),
    print_line(map(in_branches, [0, 1]) ++ map(mixed, [0, 1, 2]), !IO),
    print_line(map((func(N) = S :- S ^ height = N, S ^ width = S ^ height + 1), [5]), !IO),
    E ^ b = 2,
    E ^ a = 1,
    print_line(E, !IO),
    print_line(filter(is_square, [1, 2]), !IO),
    print_line(det_from_int(1) : either, !IO).

:- pred outputs(int::in, size::out) is det.
outputs(N, S) :-
    halves(N, S ^ width, S ^ height).

:- pred halves(int::in, int::out, int::out) is det.
halves(N, N / 2, N - N / 2).

:- pred nested(window::out) is det.
nested(W) :-
    W ^ size ^ width = 80,
    W ^ title = "main",
    W ^ size ^ height = 24.

:- func in_branches(int) = size.
in_branches(N) = S :-
    ( if N = 0 then S ^ width = 10 else S ^ width = 20 ),
    S ^ height = N.

:- func mixed(int) = size.
mixed(N) = S :-
    ( if N = 0 then
        S ^ width = 1, S ^ height = 2
    else if N = 1 then
        outputs(9, S)
    else
        S = size(_, 7), S = size(6, _)
    ).

    % A field that is given twice is tested the second time.
:- pred is_square(int::in) is semidet.
is_square(N) :-
    S ^ width = N,
    S ^ height = 2,
    S ^ width = S ^ height.

    % As release 22.01 has it.
:- instance enum(either) where [
    (to_int(_) = 0),
    (from_int(N) = other(N) :- N > 0)
].
