% Clauses for the two C procedures of the ray tracer in docs/savings.md. Give it to --clauses.

:- module eval.

extra_operator_mode(Operator, Cast) :-
    private_builtin.unsafe_type_cast(Operator, Cast).

:- module space_partition.
:- import_module float.

    % The ray meets the box if the times that it spends within the three pairs
    % of planes overlap, at or after its origin.
intersect_bounding_box_2(X, Y, Z, DX, DY, DZ, X0, Y0, Z0, X1, Y1, Z1) :-
    slab(X, DX, X0, X1, 0.0, Near1, float.max, Far1),
    slab(Y, DY, Y0, Y1, Near1, Near2, Far1, Far2),
    slab(Z, DZ, Z0, Z1, Near2, _, Far2, _).

:- pred slab(float::in, float::in, float::in, float::in, float::in, float::out,
    float::in, float::out) is semidet.
slab(Origin, Direction, Low, High, !Near, !Far) :-
    ( if Direction = 0.0 then
        Low =< Origin, Origin =< High
    else
        A = (Low - Origin) / Direction,
        B = (High - Origin) / Direction,
        !:Near = float.max(!.Near, float.min(A, B)),
        !:Far = float.min(!.Far, float.max(A, B)),
        !.Near =< !.Far
    ).
