"""The paper's notation. `X[i]` is its x_i, `span(a, b)` runs from a to b inclusive, and n is the last index of X."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import comb, factorial, prod
from typing import Any, TypeAlias

from paperlib.paper.claims.checking.claim import definition
from paperlib.paper.claims.checking.statements import Undefined

Real: TypeAlias = Any  # a Fraction in the ledger; the algorithms also run on floats and mpmath's numbers
Nodes: TypeAlias = Sequence[Real]


def span(first: int, last: int, step: int = 1) -> range:
    """first, ..., last."""
    return range(first, last + 1, step)


def frac(top: Real, bottom: Real) -> Real:
    """An exact quotient, even of two integers."""
    return top * Fraction(1, bottom) if bottom else Undefined("it divides by zero")


def nodal(x: Real, X: Nodes, first: int, last: int) -> Real:
    """The product of x - x_i for i = first..last."""
    return prod(x - X[i] for i in span(first, last))


def L(i: int, x: Real, X: Nodes, r: int = 0) -> Real:
    """The product of (x - x_j)/(x_i - x_j) for j = r..n, j != i."""
    return prod((x - X[j]) / (X[i] - X[j]) for j in range(r, len(X)) if j != i)


def w(i: int, X: Nodes, r: int) -> Real:
    """The product of 1/(x_i - x_j) for j = r..n, j != i."""
    return prod(1 / (X[i] - X[j]) for j in range(r, len(X)) if j != i)


def falling(s: Real, i: int) -> Real:
    """The paper's s^(i)."""
    return prod(s - j for j in range(i))


def rising(s: Real, i: int) -> Real:
    """The paper's s^(-i)."""
    return prod(s + j for j in range(i))


def delta(k: int, f: Callable[[int], Real], j: int) -> Real:
    """The k-th forward difference at the node j, which the paper writes with either delta."""
    return sum((-1) ** (k - i) * comb(k, i) * f(j + i) for i in span(0, k))


def nabla(k: int, f: Callable[[int], Real], j: int) -> Real:
    """The k-th backward difference at the node j."""
    return sum((-1) ** i * comb(k, i) * f(j - i) for i in span(0, k))


def grid(a: Real, h: Real, m: int, n: int) -> list[Real]:
    """The nodes a + i h for i = -m..n, without a itself."""
    return [a + i * h for i in span(-m, n) if i != 0]


def closing_in(x: Real, X: Nodes, h: Real) -> list[Real]:
    """The nodes, with their distances from x multiplied by h."""
    return [x + (x_i - x) * h for x_i in X]


@definition("eq-4.8", "eq-4.1, eq-4.2 and eq-4.32")
def rho(m: int, x: Real, X: Nodes) -> Real:
    """rho_0(x) = 1;  rho_m(x) = sum_{i=0..n} 1/(x_i-x)^m prod_{j!=i} (x-x_j)/(x_i-x_j)"""
    return 1 if m == 0 else sum(L(i, x, X) / (X[i] - x) ** m for i in range(len(X)))


def phi(m: int, x: Real, X: Nodes) -> Real:
    """The sum over i of the product of (x_j - x)^(m+1)/(x_i - x_j) for j != i."""
    return sum(phi_term(m, i, x, X) for i in range(len(X)))


def phi_term(m: int, i: int, x: Real, X: Nodes) -> Real:
    """The product of (x_j - x)^(m+1)/(x_i - x_j) for j != i."""
    return prod((X[j] - x) ** (m + 1) / (X[i] - X[j]) for j in range(len(X)) if j != i)


@definition("eq-4.13", "eq-4.12, eq-4.24 and eq-6.6")
def U(m: int, n: int) -> Real:
    """U^(m) = sum_{i=1..n} (-1)^(i-1) C(n,i) / i^m"""
    return sum(frac((-1) ** (i - 1) * comb(n, i), i**m) for i in span(1, n))


def A_minus(i: int, m: int, n: int) -> Real:
    """A_-i of (4.14)."""
    return (-1) ** (i - 1) * frac(prod(span(i + 1, m)) * factorial(n), factorial(m - i) * prod(span(i + 1, i + n)))


def A_plus(i: int, m: int, n: int) -> Real:
    """A_i of (4.15)."""
    return (-1) ** (i - 1) * frac(factorial(m) * prod(span(i + 1, n)), prod(span(i + 1, i + m)) * factorial(n - i))


@definition("eq-4.18", "eq-4.17, eq-4.26, eq-4.38 and eq-5.11")
def W(r: int, m: int, n: int) -> Real:
    """W^(r) = (-1)^r sum_{i=1..m} A_-i / i^r + sum_{i=1..n} A_i / i^r"""
    behind = sum(A_minus(i, m, n) / i**r for i in span(1, m))
    return (-1) ** r * behind + sum(A_plus(i, m, n) / i**r for i in span(1, n))


def A(i: int, n: int) -> Real:
    """A_i of (4.21), for a grid with n nodes on each side."""
    return (-1) ** (i - 1) * frac(prod(span(n - i + 1, n)), prod(span(n + 1, n + i)))


@definition("eq-4.23", "eq-4.22, eq-4.30, eq-4.39, eq-5.12 and eq-6.11")
def V(r: int, n: int) -> Real:
    """V^(r) = sum_{i=1..n} A_i / i^r"""
    return sum(A(i, n) / i**r for i in span(1, n))


def a_recursion(c: Callable[[int], Real], t: int) -> list[Real]:
    """a_0 = 1 and a_k = -(c_k a_0 + c_(k-1) a_1 + ... + c_1 a_(k-1)) for k = 1..t, where c is rho, U or W."""
    known = {k: c(k) for k in span(1, t)}
    a: list[Real] = [1]
    for k in span(1, t):
        a.append(-sum(known[k - j] * a[j] for j in span(0, k - 1)))
    return a


def a_tilde(t: int, n: int) -> list[Real]:
    """a_0 = 1 and a_k = -2(V^(2) a_(k-2) + ... + V^(k) a_0) for even k up to t. Those of odd index are 0."""
    a: list[Real] = [1]
    for k in span(1, t):
        a.append(0 if k % 2 else -2 * sum(V(j, n) * a[k - j] for j in span(2, k, 2)))
    return a
