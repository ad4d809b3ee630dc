"""The paper's seven algorithms and Theorem 3.1, step by step as printed.

They take nodes X and values F of any one number type: Fraction, float or mpmath's. They are exact in fractions, and
lose digits fast in floating point. For real work, use their stable equivalents in `paperlib`.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import comb, factorial

from paperlib.paper.claims.notation import A_minus, A_plus, L, Nodes, Real, U, W, a_recursion, nodal, span

Table = dict[tuple[int, ...], Real]  # f[x_0, x_1, x_5] has the key (0, 1, 5)


def algorithm_2_1(X: Nodes, F: Nodes, r: int) -> Table:
    """The new table of divided differences, to order r."""
    n = len(X) - 1
    f: Table = {(j,): F[j] for j in span(0, n)}
    for i in span(1, r):
        for j in span(0, n - i):
            head = span(0, i - 2)
            f[*span(0, i - 1), i + j] = (f[*head, i + j] - f[*head, i - 1]) / (X[i + j] - X[i - 1])
    return f


def algorithm_2_2(X: Nodes, F: Nodes, r: int) -> Table:
    """The combined table: Newton's on x_0..x_r, and the new one on the other nodes."""
    n = len(X) - 1
    f: Table = {(j,): F[j] for j in span(0, n)}
    for i in span(1, r):
        for j in span(0, n - i):
            if j < r - i + 1:
                f[*span(j, j + i)] = (f[*span(j + 1, j + i)] - f[*span(j, i + j - 1)]) / (X[j + i] - X[j])
            else:
                head = span(0, i - 2)
                f[*span(0, i - 1), i + j] = (f[*head, i + j] - f[*head, i - 1]) / (X[i + j] - X[i - 1])
    return f


def algorithm_2_3(F: Nodes, r: int) -> Table:
    """The array d[i, j] of differences, and of divided differences by integer arguments."""
    n = len(F) - 1
    d: Table = {(0, j): F[j] for j in span(0, n)}
    for i in span(1, r):
        for j in span(0, n - i):
            if j < r - i + 1:
                d[i, j] = d[i - 1, j + 1] - d[i - 1, j]
            else:
                d[i, j] = (d[i - 1, j + 1] - d[i - 1, 0] / factorial(i - 1)) / (j + 1)
    return d


def theorem_3_1(X: Nodes, F: Nodes, x: Real, r: int) -> Real:
    """The value at x of (3.1) without its remainder, on the table of Algorithm 2.1."""
    n = len(X) - 1
    f = algorithm_2_1(X, F, r)
    newton = sum(f[*span(0, i)] * nodal(x, X, 0, i - 1) for i in span(0, r - 1))
    return newton + nodal(x, X, 0, r - 1) * sum(f[*span(0, r - 1), i] * L(i, x, X, r) for i in span(r, n))


def first_three_steps(X: Nodes, x: Real, t: int) -> tuple[list[Real], list[Real]]:
    """L_0..L_n and a_0..a_t, with which Algorithms 5.1 and 6.1 both begin. x must not be a node."""
    n = len(X) - 1
    basis = [L(i, x, X) for i in span(0, n)]
    return basis, a_recursion(lambda k: sum(basis[i] / (X[i] - x) ** k for i in span(0, n)), t)


def algorithm_5_1(X: Nodes, F: Nodes, x: Real, t: int) -> Real:
    """f^(t)(x)/t!, by (5.5)."""
    n = len(X) - 1
    L, a = first_three_steps(X, x, t)
    return sum(sum(a[j] / (X[i] - x) ** (t - j) for j in span(0, t)) * F[i] * L[i] for i in span(0, n))


def algorithm_5_2(F: Mapping[int, Real], h: Real, m: int, n: int, t: int) -> Real:
    """f^(t)(a)/t! from F[i] = f(a + i h) for i = -m..n, by (5.11). Its coefficients are exact fractions."""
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
    """The integral from x to x + h, by (6.1)."""
    n = len(X) - 1
    L, a = first_three_steps(X, x, n)
    g = gamma(a, h, n)
    return sum(F[i] * L[i] * sum(g[k] / (X[i] - x) ** k for k in span(0, n)) for i in span(0, n))


def algorithm_6_2(F: Nodes, h: Real) -> Real:
    """The integral from a to a + n h from F[i] = f(a + i h), by (6.6). Its coefficients are exact fractions."""
    n = len(F) - 1
    xi = gamma(a_recursion(lambda k: U(k, n), n), Fraction(n), n)
    total = sum((-1) ** (i - 1) * comb(n, i) * F[i] * sum(xi[k] / i**k for k in span(1, n)) for i in span(1, n))
    return h * (F[0] * xi[0] + total)
