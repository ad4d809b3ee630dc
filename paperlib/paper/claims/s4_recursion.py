"""Section 4.1 on any nodes: the recursive formula for derivatives, (4.1)-(4.10)."""

from math import factorial, prod

from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import ForSome, Sides
from paperlib.paper.claims.families import differentiated, uneven
from paperlib.paper.claims.notation import L, Nodes, Real, nodal, phi, phi_term, rho, span
from paperlib.paper.claims.s2_divided_differences import MEAN_VALUE, STURM
from paperlib.paper.oracle import Function, Polynomial

FACTORIAL = "$k-1!$ is read as $(k-1)!$."


def left_side(f: Function, x: Real, X: Nodes, k: int) -> Real:
    """f^(k)(x)/k! rho_0(x) + f^(k-1)(x)/(k-1)! rho_1(x) + ... + f(x)/0! rho_k(x)."""
    return sum(f.d(k - m, x) / factorial(k - m) * rho(m, x, X) for m in span(0, k))


def samples(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """The sum of f(x_i)/(x_i - x)^k L_i(x) for i = 0..n."""
    return sum(f(X[i]) / (X[i] - x) ** k * L(i, x, X) for i in span(0, n))


def remainder(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """f[x (k+1 times), x_0..x_n] prod_{i=0..n} (x - x_i)."""
    return f[*[x] * (k + 1), *X] * nodal(x, X, 0, n)


def mean_derivative(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """f^(k+n+1)(xi)/(k+n+1)!."""
    return f.at_xi(k + n + 1, [*[x] * (k + 1), *X]) / factorial(k + n + 1)


@interpreted(
    "eq-4.1",
    uneven,
    FACTORIAL,
    remark="By a misprint, Theorem 4.1 counts its $n + 2$ points as $n + 1$.",
    misprints=[(r"(n+1) \text{ distinct}", r"(n+2) \text{ distinct}")],
)
def eq_4_1(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! rho_0(x) + f^(k-1)(x)/k-1! rho_1(x) + ... + f(x)/0! rho_k(x)
    = sum_{i=0..n} f(x_i)/(x_i-x)^k L_i(x) + f[x (k+1 times),x_0..x_n] prod_{i=0..n} (x-x_i)
    where L_i(x) = prod_{j=0..n, j!=i} (x-x_j)/(x_i-x_j), and x,x_0..x_n are (n+1) distinct numbers"""
    return left_side(f, x, X, k), samples(f, x, X, n, k) + remainder(f, x, X, n, k)


@interpreted("eq-4.2", uneven, FACTORIAL)
def eq_4_2(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! rho_0(x) + f^(k-1)(x)/k-1! rho_1(x) + ... + f(x)/0! rho_k(x)
    = sum_{i=0..n} f(x_i)/(x_i-x)^k L_i(x) + f^(k+n+1)(xi)/(k+n+1)! prod_{i=0..n} (x-x_i)"""
    return left_side(f, x, X, k), samples(f, x, X, n, k) + mean_derivative(f, x, X, n, k) * nodal(x, X, 0, n)


@holds("eq-4.3", uneven)
def eq_4_3(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f[x (k+1 times)] = sum_{i=0..n} f[x (k times),x_i] L_i(x) + f[x (k+1 times),x_0..x_n] prod_{i=0..n} (x-x_i)"""
    total = sum(f[*[x] * k, X[i]] * L(i, x, X) for i in span(0, n))
    return f[[x] * (k + 1)], total + remainder(f, x, X, n, k)


@holds("eq-4.4", uneven)
def eq_4_4(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i=0..n} f[x (k times),x_i] L_i(x) + f[x (k+1 times),x_0..x_n] prod_{i=0..n} (x-x_i)"""
    total = sum(f[*[x] * k, X[i]] * L(i, x, X) for i in span(0, n))
    return f.d(k, x) / factorial(k), total + remainder(f, x, X, n, k)


def expansion(f: Function, x: Real, x_i: Real, k: int) -> Real:
    """The right side of (4.5)."""
    derivatives = sum(f.d(k - m, x) / (factorial(k - m) * (x_i - x) ** m) for m in span(1, k))
    return -derivatives + f(x_i) / (x_i - x) ** k


@interpreted("eq-4.5", differentiated, FACTORIAL)
def eq_4_5(f: Function, x: Real, X: Nodes, k: int) -> Sides:
    """f[x_i,x (k times)] = -f^(k-1)(x)/(k-1! (x_i-x)) - f^(k-2)(x)/(k-2! (x_i-x)^2) - ...
    - f(x)/(0! (x_i-x)^k) + f(x_i)/(0! (x_i-x)^k)"""
    first_step = [(f[x_i, *[x] * (k - 1)] - f[[x] * k]) / (x_i - x) for x_i in X]
    return [f[x_i, *[x] * k] for x_i in X], first_step, [expansion(f, x, x_i, k) for x_i in X]


@interpreted("eq-4.6", uneven, f"{FACTORIAL} At $k = 0$ the sum of derivatives is empty.")
def eq_4_6(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i=0..n} {the right side of (4.5)} L_i(x) + f[x (k+1 times),x_0..x_n] prod_{i=0..n} (x-x_i)"""
    total = sum(expansion(f, x, X[i], k) * L(i, x, X) for i in span(0, n))
    return f.d(k, x) / factorial(k), total + remainder(f, x, X, n, k)


@interpreted("eq-4.7", uneven, FACTORIAL)
def eq_4_7(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! + f^(k-1)(x)/k-1! sum_i L_i(x)/(x_i-x) + ... + f(x)/0! sum_i L_i(x)/(x_i-x)^k
    = sum_{i=0..n} f(x_i)/(x_i-x)^k L_i(x) + f[x (k+1 times),x_0..x_n] prod_{i=0..n} (x-x_i)"""
    lower = sum(
        f.d(k - m, x) / factorial(k - m) * sum(1 / (X[i] - x) ** m * L(i, x, X) for i in span(0, n)) for m in span(1, k)
    )
    return f.d(k, x) / factorial(k) + lower, samples(f, x, X, n, k) + remainder(f, x, X, n, k)


@holds("eq-4.9", uneven, STURM, no_proof=MEAN_VALUE)
def eq_4_9(f: Polynomial, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f[x (k+1 times),x_0..x_n] = f^(k+n+1)(xi)/(k+n+1)!  for some xi in {x,x_0..x_n}"""
    return ForSome(f[*[x] * (k + 1), *X], f.derivative(k + n + 1) / factorial(k + n + 1), [x, *X])


def cleared_left_side(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """The sum of f^(k-m)(x)/(k-m)! prod_{i=0..n} (x_i - x)^(k-m) phi_m(x) for m = 0..k."""
    return sum(
        f.d(k - m, x) / factorial(k - m) * prod((X[i] - x) ** (k - m) for i in span(0, n)) * phi(m, x, X)
        for m in span(0, k)
    )


@corrected(
    "eq-4.10",
    uneven,
    Fault("the remainder has the wrong sign", "The remainder should be subtracted, not added.").mended_by(
        (r"+ \frac{f^{(k+n+1)}(\xi)}{(k+n+1)!}", r"- \frac{f^{(k+n+1)}(\xi)}{(k+n+1)!}")
    ),
    reading=FACTORIAL,
)
def eq_4_10(f: Function, x: Real, X: Nodes, n: int, k: int, *, printed: bool) -> Sides:
    """f^(k)(x)/k! prod_i (x_i-x)^k phi_0(x) + f^(k-1)(x)/k-1! prod_i (x_i-x)^(k-1) phi_1(x) + ... + f(x)/0! phi_k(x)
    = sum_{i=0..n} f(x_i) prod_{j!=i} (x_j-x)^(k+1)/(x_i-x_j) + f^(k+n+1)(xi)/(k+n+1)! prod_{i=0..n} (x_i-x)^(k+1)
    where phi_m(x) = sum_{i=0..n} prod_{j!=i} (x_j-x)^(m+1)/(x_i-x_j)"""
    total = sum(f(X[i]) * phi_term(k, i, x, X) for i in span(0, n))
    rest = mean_derivative(f, x, X, n, k) * prod((X[i] - x) ** (k + 1) for i in span(0, n))
    return cleared_left_side(f, x, X, n, k), total + rest if printed else total - rest
