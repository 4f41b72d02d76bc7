% Elementary functions. An argument outside a function's domain throws a
% domain_error, unless the name says `unchecked'.

:- module math.
:- interface.

:- func pi = float.
:- func e = float.

    % Rounding. `round' takes halves upward.
:- func floor(float) = float.
:- func ceiling(float) = float.
:- func round(float) = float.
:- func truncate(float) = float.

:- func sqrt(float) = float.
:- func pow(float, float) = float.
:- func exp(float) = float.
:- func ln(float) = float.
:- func log10(float) = float.
:- func log2(float) = float.
:- func log(float, float) = float.
:- func unchecked_sqrt(float) = float.
:- func unchecked_pow(float, float) = float.
:- func unchecked_ln(float) = float.
:- func unchecked_log10(float) = float.
:- func unchecked_log2(float) = float.

    % Angles are in radians.
:- func sin(float) = float.
:- func cos(float) = float.
:- func tan(float) = float.
:- func asin(float) = float.
:- func acos(float) = float.
:- func atan(float) = float.
:- func atan2(float, float) = float.
:- func sinh(float) = float.
:- func cosh(float) = float.
:- func tanh(float) = float.
:- func unchecked_asin(float) = float.
:- func unchecked_acos(float) = float.

    % The real roots of A*X*X + B*X + C.
:- type quadratic_roots
    --->    no_roots
    ;       one_root(float)
    ;       two_roots(float, float).

:- func solve_quadratic(float, float, float) = quadratic_roots.

:- implementation.

:- import_module exception.
:- import_module float.

pi = 3.141592653589793.
e = 2.718281828459045.

ceiling(X) = -1.0 * floor(-1.0 * X).
round(X) = floor(X + 0.5).
truncate(X) = ( if X < 0.0 then ceiling(X) else floor(X) ).

:- func outside(string) = float.
outside(Function) = throw(domain_error(Function)).

sqrt(X) = ( if X < 0.0 then outside("math.sqrt") else unchecked_sqrt(X) ).

pow(X, Y) =
    ( if X > 0.0 then
        unchecked_pow(X, Y)
    else if is_zero(X), Y > 0.0 then
        0.0
    else
        outside("math.pow")
    ).

ln(X) = ( if X =< 0.0 then outside("math.ln") else unchecked_ln(X) ).
log10(X) = ( if X =< 0.0 then outside("math.log10") else unchecked_log10(X) ).
log2(X) = ( if X =< 0.0 then outside("math.log2") else unchecked_log2(X) ).

log(Base, X) =
    ( if X > 0.0, Base > 0.0, Base \= 1.0 then
        unchecked_ln(X) / unchecked_ln(Base)
    else
        outside("math.log")
    ).

asin(X) = ( if abs(X) > 1.0 then outside("math.asin") else unchecked_asin(X) ).
acos(X) = ( if abs(X) > 1.0 then outside("math.acos") else unchecked_acos(X) ).

solve_quadratic(A, B, C) = Roots :-
    Discriminant = B * B - 4.0 * A * C,
    ( if Discriminant < 0.0 then
        Roots = no_roots
    else if is_zero(Discriminant) then
        Roots = one_root(-0.5 * B / A)
    else
        % Adding like signs avoids cancellation.
        Q = -0.5 * (B + ( if B < 0.0 then -1.0 else 1.0 ) * sqrt(Discriminant)),
        Roots = two_roots(Q / A, C / Q)
    ).

% Each primitive is the function of the same name, less `unchecked_', in C's
% <math.h>; ln is C's log.

:- pragma foreign_proc("ctgc",
    floor(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    exp(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    sin(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    cos(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    tan(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    atan(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    sinh(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    cosh(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    tanh(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_sqrt(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_ln(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_log10(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_log2(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_asin(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_acos(X::in) = (Y::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    atan2(Y::in, X::in) = (Z::out),
    [promise_pure, no_sharing], "").

:- pragma foreign_proc("ctgc",
    unchecked_pow(X::in, Y::in) = (Z::out),
    [promise_pure, no_sharing], "").
