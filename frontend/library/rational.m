% Exact fractions.

:- module rational.
:- interface.

:- import_module integer.

:- type rational.

:- func numer(rational) = integer.
:- func denom(rational) = integer.
:- func zero = rational.
:- func one = rational.
:- pred '<'(rational::in, rational::in) is semidet.
:- pred '>'(rational::in, rational::in) is semidet.
:- pred '=<'(rational::in, rational::in) is semidet.
:- pred '>='(rational::in, rational::in) is semidet.
:- func rational(int) = rational.
:- func rational(int, int) = rational.
:- func from_integer(integer) = rational.
:- func from_integers(integer, integer) = rational.
:- func '+'(rational) = rational.
:- func '-'(rational) = rational.
:- func rational + rational = rational.
:- func rational - rational = rational.
:- func rational * rational = rational.
:- func rational / rational = rational.
:- func reciprocal(rational) = rational.
:- func abs(rational) = rational.

:- implementation.

:- import_module require.

    % In lowest terms, with a positive denominator.
:- type rational
    --->    r(integer, integer).

numer(r(N, _)) = N.
denom(r(_, D)) = D.
zero = rational(0).
one = rational(1).
rational(N) = from_integer(integer(N)).
rational(N, D) = from_integers(integer(N), integer(D)).
from_integer(N) = r(N, integer.one).

from_integers(N, D) = r(N // Divisor, D // Divisor) :-
    expect_not(integer.is_zero(D), $pred, "division by zero"),
    Common = gcd(integer.abs(N), integer.abs(D)),
    Divisor = ( if D < integer.zero then -Common else Common ).

:- func gcd(integer, integer) = integer.
gcd(A, B) = ( if integer.is_zero(B) then A else gcd(B, A rem B) ).

'<'(r(A, B), r(C, D)) :-
    A * D < C * B.

'>'(r(A, B), r(C, D)) :-
    A * D > C * B.

'=<'(r(A, B), r(C, D)) :-
    A * D =< C * B.

'>='(r(A, B), r(C, D)) :-
    A * D >= C * B.

'+'(X) = X.
'-'(r(N, D)) = r(-N, D).
abs(r(N, D)) = r(integer.abs(N), D).
reciprocal(r(N, D)) = from_integers(D, N).

r(A, B) + r(C, D) = from_integers(A * D + C * B, B * D).
r(A, B) - r(C, D) = from_integers(A * D - C * B, B * D).
r(A, B) * r(C, D) = from_integers(A * C, B * D).
r(A, B) / r(C, D) = from_integers(A * D, B * C).
