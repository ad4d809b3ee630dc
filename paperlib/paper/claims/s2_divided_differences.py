"""Section 2: the formula for a divided difference, (2.1)-(2.16)."""

from math import factorial, prod

from paperlib.paper.claims.checking.claim import definition, holds
from paperlib.paper.claims.checking.statements import ForSome, Sides
from paperlib.paper.claims.families import split, split_anywhere
from paperlib.paper.claims.notation import L, Nodes, Real, nodal, span, w
from paperlib.paper.oracle import Function, Polynomial, hermite, solve

STURM = r"In each case tried, Sturm's theorem shows that such a $\xi$ exists."
MEAN_VALUE = (
    r"It is the mean value theorem for divided differences: it says that some $\xi$ exists, and is no identity."
)


@holds("eq-2.1", split_anywhere, "The first $r$ nodes may repeat.")
def eq_2_1(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f[x,x_0..x_{r-1}] = sum_{i=r..n} f[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)
    + f[x,x_0..x_n] prod_{i=r..n} (x-x_i)"""
    lagrange = sum(f[X[i], *X[:r]] * L(i, x, X, r) for i in span(r, n))
    return f[x, *X[:r]], lagrange + f[x, *X] * nodal(x, X, r, n)


@definition("eq-2.2", "eq-2.3 to eq-2.12")
def P_n(f: Function, X: Nodes) -> Polynomial:
    """P_n(x) = a_0 + a_1 x + ... + a_n x^n takes the values of f at x_0..x_n"""
    return hermite(f, *X)


def P_tilde(f: Function, X: Nodes, r: int) -> Polynomial:
    """The polynomial of (2.3), found by long division."""
    return P_n(f, X) // Polynomial.with_roots(X[:r])


def others(i: int, x: Real, X: Nodes, n: int, r: int) -> Real:
    """The product of x - x_j for j = r..n, j != i."""
    return prod(x - X[j] for j in span(r, n) if j != i)


def constants(f: Function, X: Nodes, n: int, r: int) -> dict[int, Real]:
    """The A_i of (2.5), from linear equations that equate the coefficients of each power of x."""
    products = [Polynomial.with_roots(X[j] for j in span(r, n) if j != i) for i in span(r, n)]
    powers, target = span(0, n - r), P_tilde(f, X, r)
    A = solve([[p.coefficient(j) for p in products] for j in powers], [target.coefficient(j) for j in powers])
    return dict(zip(span(r, n), A, strict=True))


@holds("eq-2.3", split_anywhere)
def eq_2_3(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """P_n[x,x_0..x_{r-1}] = a_0 + a_1 x + ... + a_{n-r} x^(n-r), a polynomial P~(x) of degree at most n-r"""
    a = P_tilde(f, X, r).coefficient
    return P_n(f, X)[x, *X[:r]], sum(a(j) * x**j for j in span(0, n - r))


@holds("eq-2.4", split_anywhere)
def eq_2_4(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """P~[x,x_r..x_n] = 0"""
    return P_tilde(f, X, r).from_table([x, *(X[i] for i in span(r, n))]), 0


@holds("eq-2.5", split_anywhere)
def eq_2_5(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """P~(x) = sum_{i=r..n} A_i prod_{j=r..n, j!=i} (x-x_j)"""
    A = constants(f, X, n, r)
    return P_tilde(f, X, r)(x), sum(A[i] * others(i, x, X, n, r) for i in span(r, n))


@holds("eq-2.6", split_anywhere)
def eq_2_6(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """P_n[x,x_0..x_{r-1}] = sum_{i=r..n} A_i prod_{j=r..n, j!=i} (x-x_j)"""
    A = constants(f, X, n, r)
    return P_n(f, X)[x, *X[:r]], sum(A[i] * others(i, x, X, n, r) for i in span(r, n))


@holds("eq-2.7", split)
def eq_2_7(f: Function, X: Nodes, n: int, r: int) -> Sides:
    """A_k = P_n[x_k,x_0..x_{r-1}] / prod_{j=r..n, j!=k} (x_k-x_j),  k = r..n"""
    P = P_n(f, X)
    return constants(f, X, n, r), {k: P[X[k], *X[:r]] / others(k, X[k], X, n, r) for k in span(r, n)}


@holds("eq-2.8", split_anywhere)
def eq_2_8(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """P_n[x,x_0..x_{r-1}] = sum_{i=r..n} P_n[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)"""
    P = P_n(f, X)
    return P[x, *X[:r]], sum(P[X[i], *X[:r]] * L(i, x, X, r) for i in span(r, n))


@holds("eq-2.9", split_anywhere)
def eq_2_9(f: Function, x: Real, X: Nodes, n: int) -> Sides:
    """f(x) = P_n(x) + f[x,x_0..x_n] prod_{i=0..n} (x-x_i)"""
    return f(x), P_n(f, X)(x) + f[x, *X] * nodal(x, X, 0, n)


@holds("eq-2.10", split)
def eq_2_10(f: Function, X: Nodes, n: int, r: int) -> Sides:
    """f[x_i,x_0..x_{r-1}] = P_n[x_i,x_0..x_{r-1}],  i = r..n"""
    P = P_n(f, X)
    return [f[X[i], *X[:r]] for i in span(r, n)], [P[X[i], *X[:r]] for i in span(r, n)]


@holds("eq-2.11", split_anywhere)
def eq_2_11(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f[x,x_0..x_{r-1}] = P_n[x,x_0..x_{r-1}] + f[x,x_0..x_n] prod_{i=r..n} (x-x_i)"""
    return f[x, *X[:r]], P_n(f, X)[x, *X[:r]] + f[x, *X] * nodal(x, X, r, n)


@holds("eq-2.12", split_anywhere)
def eq_2_12(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f[x,x_0..x_{r-1}] = sum_{i=r..n} P_n[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)
    + f[x,x_0..x_n] prod_{i=r..n} (x-x_i)"""
    P = P_n(f, X)
    lagrange = sum(P[X[i], *X[:r]] * L(i, x, X, r) for i in span(r, n))
    return f[x, *X[:r]], lagrange + f[x, *X] * nodal(x, X, r, n)


def remainder(f: Function, x: Real, X: Nodes, n: int, r: int) -> Real:
    """f^(n+1)(xi)/(n+1)! times the product of x - x_i for i = r..n."""
    return f.at_xi(n + 1, [x, *X]) / factorial(n + 1) * nodal(x, X, r, n)


@holds("eq-2.13", split_anywhere)
def eq_2_13(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f[x,x_0..x_{r-1}] = sum_{i=r..n} f[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)
    + f^(n+1)(xi)/(n+1)! prod_{i=r..n} (x-x_i)"""
    return f[x, *X[:r]], sum(f[X[i], *X[:r]] * L(i, x, X, r) for i in span(r, n)) + remainder(f, x, X, n, r)


@holds("eq-2.14", split_anywhere, STURM, no_proof=MEAN_VALUE)
def eq_2_14(f: Polynomial, x: Real, X: Nodes, n: int) -> Sides:
    """f[x,x_0..x_n] = f^(n+1)(xi)/(n+1)!  for some xi in {x,x_0..x_n}"""
    return ForSome(f[x, *X], f.derivative(n + 1) / factorial(n + 1), [x, *X])


@holds("eq-2.15", split)
def eq_2_15(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f[x,x_0..x_{r-1}] = prod_{j=r..n} (x-x_j) sum_{i=r..n} f[x_i,x_0..x_{r-1}]/(x-x_i) prod_{j!=i} 1/(x_i-x_j)
    + f^(n+1)(xi)/(n+1)! prod_{i=r..n} (x-x_i)"""
    total = sum(f[X[i], *X[:r]] / (x - X[i]) * w(i, X, r) for i in span(r, n))
    return f[x, *X[:r]], nodal(x, X, r, n) * total + remainder(f, x, X, n, r)


@holds("eq-2.16", split)
def eq_2_16(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f[x,x_0..x_{r-1}] = [sum_{i=r..n} f[x_i,x_0..x_{r-1}]/(x-x_i) prod_{j!=i} 1/(x_i-x_j)]
    / [sum_{i=r..n} 1/(x-x_i) prod_{j!=i} 1/(x_i-x_j)] + f^(n+1)(xi)/(n+1)! prod_{i=r..n} (x-x_i)"""
    top = sum(f[X[i], *X[:r]] / (x - X[i]) * w(i, X, r) for i in span(r, n))
    bottom = sum(1 / (x - X[i]) * w(i, X, r) for i in span(r, n))
    return f[x, *X[:r]], top / bottom + remainder(f, x, X, n, r)
