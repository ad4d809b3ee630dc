"""The paper's seven algorithms and Theorem 3.1, step by step as printed.

They take nodes X and values F of any one number type: Fraction, float or mpmath's. They are exact in fractions, and
lose digits fast in floating point. For real work, use their stable equivalents in `paperlib`.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import comb, factorial
from typing import TypeAlias

from paperlib.core.errors import InputError
from paperlib.paper.claims.notation import A_minus, A_plus, L, Nodes, Real, U, W, a_recursion, nodal, span

Differences: TypeAlias = dict[tuple[int, ...], Real]  # f[x_0, x_1, x_5] has the key (0, 1, 5)


def algorithm_2_1(X: Nodes, F: Nodes, r: int) -> Differences:
    """Algorithm 2.1 as printed: the new table of divided differences. `difference_table` is its stable form.

    Args:
        X: The distinct nodes x_0..x_n.
        F: The values of f there.
        r: The highest order, at most n.

    Returns:
        Each divided difference under the indices of its nodes: f[x_0, x_2] has the key (0, 2).

    >>> algorithm_2_1([0, 1, 3], [0, 1, 27], 1)[0, 2]
    9.0
    """
    n = len(X) - 1
    f: Differences = {(j,): F[j] for j in span(0, n)}
    for i in span(1, r):
        for j in span(0, n - i):
            head = span(0, i - 2)
            f[*span(0, i - 1), i + j] = (f[*head, i + j] - f[*head, i - 1]) / (X[i + j] - X[i - 1])
    return f


def algorithm_2_2(X: Nodes, F: Nodes, r: int) -> Differences:
    """Algorithm 2.2 as printed: Newton's table on x_0..x_r, and the new one on the other nodes.

    Args:
        X: The distinct nodes x_0..x_n.
        F: The values of f there.
        r: The highest order, at most n.

    Returns:
        Each divided difference under the indices of its nodes: f[x_1, x_2] has the key (1, 2).

    >>> algorithm_2_2([0, 1, 3], [0, 1, 27], 2)[1, 2]
    13.0
    """
    n = len(X) - 1
    f: Differences = {(j,): F[j] for j in span(0, n)}
    for i in span(1, r):
        for j in span(0, n - i):
            if j < r - i + 1:
                f[*span(j, j + i)] = (f[*span(j + 1, j + i)] - f[*span(j, i + j - 1)]) / (X[j + i] - X[j])
            else:
                head = span(0, i - 2)
                f[*span(0, i - 1), i + j] = (f[*head, i + j] - f[*head, i - 1]) / (X[i + j] - X[i - 1])
    return f


def algorithm_2_3(F: Nodes, r: int) -> Differences:
    """Algorithm 2.3 as printed: differences, and divided differences by integer arguments.

    Args:
        F: The values of f at n + 1 evenly spaced nodes.
        r: The highest order, at most n.

    Returns:
        The array d, with entry j of order i under the key (i, j).

    >>> algorithm_2_3([0, 1, 8, 27], 2)[2, 0]
    6
    """
    n = len(F) - 1
    d: Differences = {(0, j): F[j] for j in span(0, n)}
    for i in span(1, r):
        for j in span(0, n - i):
            if j < r - i + 1:
                d[i, j] = d[i - 1, j + 1] - d[i - 1, j]
            else:
                d[i, j] = (d[i - 1, j + 1] - d[i - 1, 0] / factorial(i - 1)) / (j + 1)
    return d


def theorem_3_1(X: Nodes, F: Nodes, x: Real, r: int) -> Real:
    """(3.1) as printed, on the table of Algorithm 2.1. `Interpolant` is its stable form.

    Args:
        X: The distinct nodes x_0..x_n.
        F: The values of f there.
        x: Where to interpolate.
        r: How many of Newton's terms to take: 0 gives Lagrange's formula, and n Newton's.

    Returns:
        The value at x, without the remainder.

    >>> theorem_3_1([0, 1, 2], [0, 1, 4], 3, r=1)
    9.0
    """
    n = len(X) - 1
    f = algorithm_2_1(X, F, r)
    newton = sum(f[*span(0, i)] * nodal(x, X, 0, i - 1) for i in span(0, r - 1))
    return newton + nodal(x, X, 0, r - 1) * sum(f[*span(0, r - 1), i] * L(i, x, X, r) for i in span(r, n))


def first_three_steps(X: Nodes, x: Real, t: int) -> tuple[list[Real], list[Real]]:
    """L_0..L_n and a_0..a_t, with which Algorithms 5.1 and 6.1 both begin. x must not be a node."""
    n = len(X) - 1
    basis = [L(i, x, X) for i in span(0, n)]
    return basis, a_recursion(lambda k: sum(basis[i] / _distance(X[i], x) ** k for i in span(0, n)), t)


class _AtANodeError(InputError, ZeroDivisionError):
    """Bad input, and the division by zero that it would cause."""


def _distance(node: Real, x: Real) -> Real:
    if node == x:
        raise _AtANodeError(
            f"x = {x} is a node, and the printed algorithm divides by x_i - x",
            argument="x",
            advice="`derivative_rule` and `quadrature_rule` work at any x",
        )
    return node - x


def algorithm_5_1(X: Nodes, F: Nodes, x: Real, t: int) -> Real:
    """Algorithm 5.1 as printed: a derivative on any nodes, by (5.5). `derivative_rule` is its stable form.

    Args:
        X: The distinct nodes x_0..x_n.
        F: The values of f there.
        x: Where to differentiate. It must not be a node.
        t: The order of the derivative.

    Returns:
        The estimate of f^(t)(x)/t!.

    Raises:
        InputError: If x is a node, and t is not 0.

    >>> algorithm_5_1([-1, 0, 3], [1, 0, 9], Fraction(1), t=1)
    Fraction(2, 1)
    """
    n = len(X) - 1
    L, a = first_three_steps(X, x, t)
    return sum(sum(a[j] / (X[i] - x) ** (t - j) for j in span(0, t)) * F[i] * L[i] for i in span(0, n))


def algorithm_5_2(F: Mapping[int, Real], h: Real, m: int, n: int, t: int) -> Real:
    """Algorithm 5.2 as printed: a derivative at a, one of evenly spaced nodes, by (5.11), with exact coefficients.

    Args:
        F: The samples, with F[i] = f(a + i h) for i = -m..n.
        h: The step.
        m: How many nodes lie behind a.
        n: How many lie ahead.
        t: The order of the derivative.

    Returns:
        The estimate of f^(t)(a)/t!.

    >>> algorithm_5_2({-1: 0, 0: 1, 1: 4}, h=1, m=1, n=1, t=1)
    Fraction(2, 1)
    """
    a = a_recursion(lambda r: W(r, m, n), t)
    ahead = sum(A_plus(i, m, n) * a[j] / i ** (t - j) * F[i] for i in span(1, n) for j in span(0, t - 1))
    behind = sum(
        A_minus(i, m, n) * (-1) ** (t - j) * a[j] / i ** (t - j) * F[-i] for i in span(1, m) for j in span(0, t - 1)
    )
    return (ahead + behind + a[t] * F[0]) / h**t


def gamma(a: Nodes, h: Real, n: int) -> list[Real]:
    """gamma_k = h^(k+1)/(k+1) + a_1 h^(k+2)/(k+2) + ... + a_(n-k) h^(n+1)/(n+1). With n for h, they are the xi_k."""
    return [sum(a[j] * h ** (k + j + 1) / (k + j + 1) for j in span(0, n - k)) for k in span(0, n)]


def algorithm_6_1(X: Nodes, F: Nodes, x: Real, h: Real) -> Real:
    """Algorithm 6.1 as printed: an integral on any nodes, by (6.1). `quadrature_rule` is its stable form.

    Args:
        X: The distinct nodes x_0..x_n.
        F: The values of f there.
        x: The lower limit. It must not be a node.
        h: The width of the interval.

    Returns:
        The estimate of the integral from x to x + h.

    Raises:
        InputError: If x is one of two or more nodes.

    >>> algorithm_6_1([1, 2, 3], [1, 4, 9], Fraction(0), Fraction(1))
    Fraction(1, 3)
    """
    n = len(X) - 1
    L, a = first_three_steps(X, x, n)
    g = gamma(a, h, n)
    return sum(F[i] * L[i] * sum(g[k] / (X[i] - x) ** k for k in span(0, n)) for i in span(0, n))


def algorithm_6_2(F: Nodes, h: Real) -> Real:
    """Algorithm 6.2 as printed: an integral on evenly spaced nodes, by (6.6), with exact coefficients.

    Args:
        F: The samples, with F[i] = f(a + i h) for i = 0..n.
        h: The step.

    Returns:
        The estimate of the integral from a to a + n h.

    >>> algorithm_6_2([0, 1, 4], h=1)
    Fraction(8, 3)
    """
    n = len(F) - 1
    xi = gamma(a_recursion(lambda k: U(k, n), n), Fraction(n), n)
    total = sum((-1) ** (i - 1) * comb(n, i) * F[i] * sum(xi[k] / i**k for k in span(1, n)) for i in span(1, n))
    return h * (F[0] * xi[0] + total)
