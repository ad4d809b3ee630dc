"""Section 3 on any nodes: Theorem 3.1, its proof and its barycentric forms, (3.1)-(3.10), (3.19) and (3.20)."""

from collections.abc import Iterator
from math import factorial

from paperlib.paper.claims.algorithms import theorem_3_1
from paperlib.paper.claims.checking.cases import Case, Draw, given, where
from paperlib.paper.claims.checking.claim import corrected, definition, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import ForSome, O, Sides
from paperlib.paper.claims.families import shrinking, split, split_anywhere
from paperlib.paper.claims.notation import L, Nodes, Real, closing_in, nodal, span, w
from paperlib.paper.claims.s2_divided_differences import MEAN_VALUE, STURM
from paperlib.paper.oracle import Function, Polynomial, interpolant


def N(f: Function, x: Real, X: Nodes, r: int, first: int = 0) -> Real:
    """The Newton part: the sum of f[x_0..x_i] prod_{j=0..i-1} (x - x_j) for i = first..r-1."""
    return sum(f[X[: i + 1]] * nodal(x, X, 0, i - 1) for i in span(first, r - 1))


def lam(f: Function, x: Real, X: Nodes, n: int, r: int) -> Real:
    """The divided difference polynomial lambda(x): the sum in (2.1)."""
    return sum(f[X[i], *X[:r]] * L(i, x, X, r) for i in span(r, n))


def E(f: Function, x: Real, X: Nodes, n: int) -> Real:
    """The remainder f^(n+1)(xi)/(n+1)! prod_{i=0..n} (x - x_i)."""
    return f.at_xi(n + 1, [x, *X]) / factorial(n + 1) * nodal(x, X, 0, n)


@holds("eq-3.1", split_anywhere, "Where the first $r$ nodes repeat, it is Hermite interpolation.")
def eq_3_1(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f(x) = sum_{i=0..r-1} f[x_0..x_i] prod_{j=0..i-1} (x-x_j)
    + prod_{i=0..r-1} (x-x_i) sum_{i=r..n} f[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)
    + f[x,x_0..x_n] prod_{i=0..n} (x-x_i)"""
    return f(x), N(f, x, X, r) + nodal(x, X, 0, r - 1) * lam(f, x, X, n, r) + f[x, *X] * nodal(x, X, 0, n)


@holds("eq-3.2", split_anywhere)
def eq_3_2(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f(x) = sum_{i=0..r-1} f[x_0..x_i] prod_{j=0..i-1} (x-x_j)
    + prod_{i=0..r-1} (x-x_i) sum_{i=r..n} f[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)
    + f^(n+1)(xi)/(n+1)! prod_{i=0..n} (x-x_i)"""
    return f(x), N(f, x, X, r) + nodal(x, X, 0, r - 1) * lam(f, x, X, n, r) + E(f, x, X, n)


anchored = where(split_anywhere, lambda case: case["r"] >= 1, r=r"$1 \le r \le n$")


@holds("eq-3.3", anchored)
def eq_3_3(f: Function, x: Real, X: Nodes, r: int) -> Sides:
    """f[x,x_0..x_{r-2}] = f[x_0..x_{r-1}] + (x-x_{r-1}) f[x,x_0..x_{r-1}]"""
    return f[x, *X[: r - 1]], f[X[:r]] + (x - X[r - 1]) * f[x, *X[:r]]


@holds("eq-3.4", where(split_anywhere, lambda case: case["r"] >= 2, r=r"$2 \le r \le n$"))
def eq_3_4(f: Function, x: Real, X: Nodes, r: int) -> Sides:
    """f[x,x_0..x_{r-3}] = f[x_0..x_{r-2}] + (x-x_{r-2}) f[x_0..x_{r-1}] + (x-x_{r-2})(x-x_{r-1}) f[x,x_0..x_{r-1}]"""
    last = (x - X[r - 2]) * (x - X[r - 1]) * f[x, *X[:r]]
    return f[x, *X[: r - 2]], f[X[: r - 1]] + (x - X[r - 2]) * f[X[:r]] + last


@given(anchored, m=r"$1 \le m \le r$")
def every_m(draw: Draw) -> Iterator[Case]:
    return (case | {"m": m} for case in anchored(draw) for m in span(1, case["r"]))


@interpreted("eq-3.5", every_m, "At $m = 1$ the sum written with dots is empty, and only the last term remains.")
def eq_3_5(f: Function, x: Real, X: Nodes, r: int, m: int) -> Sides:
    """f[x,x_0..x_{r-m}] = f[x_0..x_{r-m+1}] + (x-x_{r-m+1}) f[x_0..x_{r-m+2}] + ...
    + (x-x_{r-m+1})...(x-x_{r-2}) f[x_0..x_{r-1}] + (x-x_{r-m+1})...(x-x_{r-1}) f[x,x_0..x_{r-1}],  m = 1..r"""
    terms = sum(nodal(x, X, r - m + 1, i - 1) * f[X[: i + 1]] for i in span(r - m + 1, r - 1))
    return f[x, *X[: r - m + 1]], terms + nodal(x, X, r - m + 1, r - 1) * f[x, *X[:r]]


FROM_3_5 = r"It comes from (3.5) with $m = r$, so $r \ge 1$. At $r = 0$ it would count $f(x_0)$ twice."


@holds("eq-3.6", anchored, FROM_3_5)
def eq_3_6(f: Function, x: Real, X: Nodes, r: int) -> Sides:
    """f(x) = f(x_0) + (x-x_0) f[x_0,x_1] + ... + (x-x_0)...(x-x_{r-2}) f[x_0..x_{r-1}]
    + (x-x_0)...(x-x_{r-1}) f[x,x_0..x_{r-1}]"""
    newton = f(X[0]) + N(f, x, X, r, first=1)
    return f(x), newton + nodal(x, X, 0, r - 1) * f[x, *X[:r]]


@holds("eq-3.7", anchored, FROM_3_5)
def eq_3_7(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f(x) = f(x_0) + (x-x_0) f[x_0,x_1] + ... + (x-x_0)...(x-x_{r-2}) f[x_0..x_{r-1}]
    + prod_{i=0..r-1} (x-x_i) sum_{i=r..n} f[x_i,x_0..x_{r-1}] prod_{j=r..n, j!=i} (x-x_j)/(x_i-x_j)
    + f[x,x_0..x_n] prod_{i=0..n} (x-x_i)"""
    newton = f(X[0]) + N(f, x, X, r, first=1)
    return f(x), newton + nodal(x, X, 0, r - 1) * lam(f, x, X, n, r) + f[x, *X] * nodal(x, X, 0, n)


@holds("eq-3.8", split_anywhere, STURM, no_proof=MEAN_VALUE)
def eq_3_8(f: Polynomial, x: Real, X: Nodes, n: int) -> Sides:
    """f[x,x_0..x_n] = f^(n+1)(xi)/(n+1)!  for some xi in {x,x_0..x_n}"""
    return ForSome(f[x, *X], f.derivative(n + 1) / factorial(n + 1), [x, *X])


@corrected(
    "eq-3.9",
    split,
    Fault(
        "a sum starts one term too late", "The first sum leaves out $f(x_0)$: it should start at $i = 0$, as in (3.1)."
    ).mended_by((r"\sum_{i=1}^{r-1}", r"\sum_{i=0}^{r-1}")),
)
def eq_3_9(f: Function, x: Real, X: Nodes, n: int, r: int, *, printed: bool) -> Sides:
    """f(x) = sum_{i=1..r-1} f[x_0..x_i] prod_{j=0..i-1} (x-x_j)
    + prod_{i=0..n} (x-x_i) sum_{i=r..n} f[x_i,x_0..x_{r-1}]/(x-x_i) w_i + prod_{i=0..n} (x-x_i) f^(n+1)(xi)/(n+1)!
    where w_i = prod_{j=r..n, j!=i} 1/(x_i-x_j)"""
    total = sum(f[X[i], *X[:r]] / (x - X[i]) * w(i, X, r) for i in span(r, n))
    return f(x), N(f, x, X, r, first=1 if printed else 0) + nodal(x, X, 0, n) * total + E(f, x, X, n)


def barycentric(f: Function, x: Real, X: Nodes, n: int, r: int) -> Real:
    """The right side of (3.10) without its remainder."""
    top = nodal(x, X, 0, r - 1) * sum(f[X[i], *X[:r]] / (x - X[i]) * w(i, X, r) for i in span(r, n))
    return N(f, x, X, r) + top / sum(1 / (x - X[i]) * w(i, X, r) for i in span(r, n))


@holds("eq-3.10", split)
def eq_3_10(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f(x) = sum_{i=0..r-1} f[x_0..x_i] prod_{j=0..i-1} (x-x_j)
    + prod_{i=0..r-1} (x-x_i) [sum_{i=r..n} f[x_i,x_0..x_{r-1}]/(x-x_i) w_i] / [sum_{i=r..n} w_i/(x-x_i)]
    + f^(n+1)(xi)/(n+1)! prod_{i=0..n} (x-x_i)"""
    return f(x), barycentric(f, x, X, n, r) + E(f, x, X, n)


@holds("eq-3.19", split_anywhere)
def eq_3_19(f: Function, x: Real, X: Nodes, n: int, r: int) -> Sides:
    """f(x) = N(x) + (x-x_0)...(x-x_{r-1}) lambda(x) + E(x)"""
    return f(x), eq_3_20(f, x, X, r, lam(f, x, X, n, r)) + E(f, x, X, n)


@definition(
    "eq-3.20", r"eq-3.19, eq-3.29 to eq-3.36 and table-7. It approximates $f$, and equals it at the first $r$ nodes"
)
def eq_3_20(f: Function, x: Real, X: Nodes, r: int, Pi: Real) -> Real:
    """f(x) = N(x) + (x-x_0)...(x-x_{r-1}) Pi(x),  where Pi approximates lambda"""
    return N(f, x, X, r) + nodal(x, X, 0, r - 1) * Pi


distinct = where(
    split,
    lambda case: len({case["x"], *case["X"]}) == case["n"] + 2,
    X=r"$x_0, \ldots, x_n$ are distinct",
    x="$x$ is not a node",
)


@holds("text-newton", where(distinct, lambda case: case["r"] == case["n"]))
def newton_is_a_special_case(f: Function, x: Real, X: Nodes, n: int) -> Sides:
    r"""After (3.10): Theorem 3.1 with $r = n$ is Newton's formula,
    $\sum_{i=0}^{n} f[x_0, \ldots, x_i] \prod_{j=0}^{i-1} (x-x_j)$."""
    theorem = N(f, x, X, n) + nodal(x, X, 0, n - 1) * lam(f, x, X, n, n)
    newton = sum(f[X[: i + 1]] * nodal(x, X, 0, i - 1) for i in span(0, n))
    return theorem, newton, interpolant(X, [*map(f, X)])(x)


@holds("text-lagrange", where(distinct, lambda case: case["r"] == 0))
def lagrange_is_a_special_case(f: Function, x: Real, X: Nodes, n: int) -> Sides:
    r"""After (3.10): Theorem 3.1 with $r = 0$ is Lagrange's formula, $\sum_{i=0}^{n} f(x_i) L_i(x)$."""
    lagrange = sum(f(X[i]) * L(i, x, X) for i in span(0, n))
    return N(f, x, X, 0) + lam(f, x, X, n, 0), lagrange, interpolant(X, [*map(f, X)])(x)


@holds("text-barycentric", where(distinct, lambda case: case["r"] == 0))
def barycentric_is_a_special_case(f: Function, x: Real, X: Nodes, n: int) -> Sides:
    """After (3.10): with $r = 0$, (3.10) is the barycentric formula."""
    weights = [w(i, X, 0) / (x - X[i]) for i in span(0, n)]
    classical = sum(f(X[i]) * weights[i] for i in span(0, n)) / sum(weights)
    return barycentric(f, x, X, n, 0), classical, interpolant(X, [*map(f, X)])(x)


@given(shrinking, r=r"$0 \le r \le n$")
def shrinking_with_every_r(draw: Draw) -> Iterator[Case]:
    return (case | {"r": r} for case in shrinking(draw) for r in span(0, case["n"]))


@holds(
    "text-order-3.1",
    shrinking_with_every_r,
    "On $n + 1$ nodes at distances of order $h$ from $x$, the error is of order $h^{n+1}$, whatever $r$ is.",
)
def order_of_3_1(f: Function, x: Real, h: Real, X: Nodes, n: int, r: int) -> Sides:
    """Abstract and Section 7: Theorem 3.1 interpolates unevenly spaced data to any order of accuracy."""
    near = closing_in(x, X, h)
    return f(x), theorem_3_1(near, [*map(f, near)], x, r) + O(n + 1, sharp=True)
