"""Section 4.1 with Taylor's integral remainder: (4.32)-(4.39), (4.41) and (4.42).

`f.remainder_integral(k, a, b)` is the integral from a to b of f^(k+1)(t) (b - t)^k dt, which the printed forms below
call I(a,b).
"""

from collections.abc import Iterator
from math import comb, factorial

from paperlib.paper.claims import s4_even_grids as even
from paperlib.paper.claims.checking.cases import Case, Draw, given, where
from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Sides
from paperlib.paper.claims.families import centred, one_sided, two_sided, uneven
from paperlib.paper.claims.notation import A, A_minus, A_plus, L, Nodes, Real, U, V, W, nodal, phi, phi_term, span
from paperlib.paper.claims.s4_recursion import FACTORIAL, cleared_left_side, left_side, mean_derivative, samples
from paperlib.paper.oracle import Function, interpolant


def integrals(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """1/k! times the sum of L_i(x)/(x_i - x)^k I(x, x_i) for i = 0..n."""
    return sum(1 / (X[i] - x) ** k * L(i, x, X) * f.remainder_integral(k, x, X[i]) for i in span(0, n)) / factorial(k)


@interpreted("eq-4.32", uneven, FACTORIAL)
def eq_4_32(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! rho_0(x) + f^(k-1)(x)/k-1! rho_1(x) + ... + f(x)/0! rho_k(x)
    + 1/k! sum_{i=0..n} L_i(x)/(x_i-x)^k int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt = sum_{i=0..n} f(x_i)/(x_i-x)^k L_i(x)"""
    return left_side(f, x, X, k) + integrals(f, x, X, n, k), samples(f, x, X, n, k)


@given(uneven, i=r"$0 \le i \le n$")
def each_node(draw: Draw) -> Iterator[Case]:
    return (case | {"i": i} for case in uneven(draw) for i in span(0, case["n"]))


@holds("eq-4.33", each_node)
def eq_4_33(f: Function, x: Real, X: Nodes, i: int, k: int) -> Sides:
    """f(x_i) = f(x) + f'(x)/1! (x_i-x) + ... + f^(k)(x)/k! (x_i-x)^k + 1/k! int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt"""
    taylor = sum(f.d(j, x) / factorial(j) * (X[i] - x) ** j for j in span(0, k))
    return f(X[i]), taylor + f.remainder_integral(k, x, X[i]) / factorial(k)


@holds("eq-4.34", each_node)
def eq_4_34(f: Function, x: Real, X: Nodes, i: int, k: int) -> Sides:
    """f(x)/(x_i-x)^k + f'(x)/((x_i-x)^(k-1) 1!) + ... + f^(k)(x)/k!
    + 1/(k! (x_i-x)^k) int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt = f(x_i)/(x_i-x)^k"""
    taylor = sum(f.d(j, x) / ((X[i] - x) ** (k - j) * factorial(j)) for j in span(0, k))
    return taylor + 1 / (factorial(k) * (X[i] - x) ** k) * f.remainder_integral(k, x, X[i]), f(X[i]) / (X[i] - x) ** k


@holds("eq-4.35", each_node)
def eq_4_35(f: Function, x: Real, X: Nodes, i: int, k: int) -> Sides:
    """f(x)/(x_i-x)^k L_i(x) + f'(x)/((x_i-x)^(k-1) 1!) L_i(x) + ... + f^(k)(x)/k! L_i(x)
    + L_i(x)/(k! (x_i-x)^k) int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt = f(x_i)/(x_i-x)^k L_i(x)"""
    taylor = sum(f.d(j, x) / ((X[i] - x) ** (k - j) * factorial(j)) * L(i, x, X) for j in span(0, k))
    rest = 1 / (factorial(k) * (X[i] - x) ** k) * L(i, x, X) * f.remainder_integral(k, x, X[i])
    return taylor + rest, f(X[i]) / (X[i] - x) ** k * L(i, x, X)


@interpreted("eq-4.36", uneven, FACTORIAL)
def eq_4_36(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! prod_i (x_i-x)^k phi_0(x) + f^(k-1)(x)/k-1! prod_i (x_i-x)^(k-1) phi_1(x) + ... + f(x)/0! phi_k(x)
    + 1/k! sum_{i=0..n} prod_{j!=i} (x_j-x)^(k+1)/(x_i-x_j) int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt
    = sum_{i=0..n} f(x_i) prod_{j!=i} (x_j-x)^(k+1)/(x_i-x_j)"""
    rest = sum(phi_term(k, i, x, X) * f.remainder_integral(k, x, X[i]) for i in span(0, n)) / factorial(k)
    return cleared_left_side(f, x, X, n, k) + rest, sum(f(X[i]) * phi_term(k, i, x, X) for i in span(0, n))


@corrected(
    "eq-4.37",
    one_sided,
    Fault(
        "the third term has the wrong power of h", "The third term should have $h^{k-2}$, as in (4.24), not $h^2$."
    ).mended_by(("h^2U^{(2)}", "h^{k-2}U^{(2)}")),
    Fault(
        "the sum U has the wrong exponent",
        "The terms of $U^{(m)}$ should be divided by $i^m$, as in (4.13), not by $i^k$.",
    ).mended_by(
        (r"\frac{{}^nC_1}{1^k}-\frac{{}^nC_2}{2^k}", r"\frac{{}^nC_1}{1^m}-\frac{{}^nC_2}{2^m}"),
        (r"\frac{{}^nC_n}{n^k}", r"\frac{{}^nC_n}{n^m}"),
    ),
    reading=FACTORIAL,
)
def eq_4_37(f: Function, a: Real, h: Real, n: int, k: int, *, printed_h: bool, printed_U: bool) -> Sides:
    """f^(k)(a)/k! h^k + f^(k-1)(a)/k-1! h^(k-1) U^(1) + f^(k-2)(a)/k-2! h^2 U^(2) + ... + f(a)/0! U^(k)
    + 1/k! sum_{i=1..n} (-1)^(i-1)/i^k C(n,i) int_a^{a+ih} f^(k+1)(t) (a+ih-t)^k dt
    = sum_{i=1..n} f(a+ih)/i^k (-1)^(i-1) C(n,i),  where U^(m) = C(n,1)/1^k - C(n,2)/2^k + ..."""
    left = f.d(k, a) / factorial(k) * h**k
    for m in span(1, k):
        power = 2 if printed_h and m == 2 < k else k - m
        left += f.d(k - m, a) / factorial(k - m) * h**power * U(k if printed_U else m, n)
    rest = sum((-1) ** (i - 1) * comb(n, i) * f.remainder_integral(k, a, a + i * h) / i**k for i in span(1, n))
    return left + rest / factorial(k), even.forward_samples(f, a, h, n, k)


@interpreted("eq-4.38", two_sided, FACTORIAL)
def eq_4_38(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Sides:
    """f^(k)(a)/k! h^k + f^(k-1)(a)/k-1! W^(1) h^(k-1) + ... + f(a)/0! W^(k)
    + 1/k! (sum_{i=1..m} (-1)^k A_-i/i^k I(a,a-ih) + sum_{i=1..n} A_i/i^k I(a,a+ih))
    = sum_{i=1..m} (-1)^k A_-i f(a-ih)/i^k + sum_{i=1..n} A_i f(a+ih)/i^k
    where I(a,b) = int_a^b f^(k+1)(t) (b-t)^k dt"""
    behind = sum((-1) ** k * A_minus(i, m, n) / i**k * f.remainder_integral(k, a, a - i * h) for i in span(1, m))
    ahead = sum(A_plus(i, m, n) / i**k * f.remainder_integral(k, a, a + i * h) for i in span(1, n))
    left = even.scaled_left_side(f, a, h, k, lambda r: W(r, m, n))
    return left + (behind + ahead) / factorial(k), even.two_sided_samples(f, a, h, m, n, k)


@corrected("eq-4.39", centred, even.LAST_TERM_IN_V, reading=even.EMPTY_BRACKET)
def eq_4_39(f: Function, a: Real, h: Real, n: int, k: int, *, printed: bool) -> Sides:
    """f^(k)(a)/k! h^k + 2[f^(k-2)(a)/(k-2)! V^(2) h^(k-2) + ... + f^psi(a)/psi! V^(k)]
    + 1/k! sum_{i=1..n} A_i/i^k (I(a,a+ih) + (-1)^psi I(a,a-ih)) = sum_{i=1..n} A_i (f(a+ih) + (-1)^psi f(a-ih))/i^k
    where I(a,b) = int_a^b f^(k+1)(t) (b-t)^k dt"""
    I, psi = f.remainder_integral, k % 2
    rest = sum(A(i, n) / i**k * (I(k, a, a + i * h) + (-1) ** psi * I(k, a, a - i * h)) for i in span(1, n))
    left = even.centred_left_side(f, a, h, k, lambda j: V(j, n), printed=printed)
    return left + rest / factorial(k), even.centred_samples(f, a, h, n, k)


@holds("eq-4.41", uneven)
def eq_4_41(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f[x (k+1 times),x_0..x_n] prod_{i=0..n} (x-x_i)
    = -1/k! sum_{i=0..n} L_i(x)/(x_i-x)^k int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt"""
    return f[*[x] * (k + 1), *X] * nodal(x, X, 0, n), -integrals(f, x, X, n, k)


@holds("eq-4.42", uneven)
def eq_4_42(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(n+k+1)(xi)/(n+k+1)! prod_{i=0..n} (x-x_i)
    = -1/k! sum_{i=0..n} L_i(x)/(x_i-x)^k int_x^{x_i} f^(k+1)(t) (x_i-t)^k dt"""
    return mean_derivative(f, x, X, n, k) * nodal(x, X, 0, n), -integrals(f, x, X, n, k)


@interpreted(
    "text-taylor",
    where(uneven, lambda case: case["n"] == 0),
    "The text names no equation. It is true of (4.32), multiplied by $(x_0-x)^k$.",
)
def taylor_is_a_special_case(f: Function, x: Real, X: Nodes, k: int) -> Sides:
    """After (4.43): with $n = 0$ the recursive formula is Taylor's formula."""
    taylor = sum(f.d(j, x) / factorial(j) * (X[0] - x) ** j for j in span(0, k))
    scale = (X[0] - x) ** k
    terms = [left_side(f, x, X, k), integrals(f, x, X, 0, k), samples(f, x, X, 0, k)]
    return [term * scale for term in terms], [taylor, f(X[0]) - taylor, f(X[0])]


@interpreted(
    "text-recursion-interpolates",
    where(uneven, lambda case: case["k"] == 0),
    r"The text names no equation. It is true of (4.10) and (4.36), divided by $\phi_0(x)$, without their remainders.",
)
def interpolation_is_a_special_case(f: Function, x: Real, X: Nodes, n: int) -> Sides:
    """After (4.43): with $k = 0$ the recursive formula is barycentric interpolation."""
    total = sum(f(X[i]) * phi_term(0, i, x, X) for i in span(0, n))
    return total / phi(0, x, X), interpolant(X, [*map(f, X)])(x)
