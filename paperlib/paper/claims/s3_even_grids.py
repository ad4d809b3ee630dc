"""Section 3 on evenly spaced nodes: the forward, backward and central formulas, (3.11)-(3.18).

With `g = f.on_grid(x_0, h)`, the paper's f_j is `g(j)` and its f_I[...] is `g[...]`.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import factorial, prod

from paperlib.paper.claims.checking.cases import Case, Draw, given
from paperlib.paper.claims.checking.claim import corrected, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Sides
from paperlib.paper.claims.families import STEP
from paperlib.paper.claims.notation import Real, delta, falling, nabla, rising, span
from paperlib.paper.oracle import Function

HALF = Fraction(1, 2)
COUNTED_TWICE = Fault(
    "the first sample is counted twice when r = 0",
    "At $r = 0$, which Theorem 3.1 allows, $f_0$ is counted twice. It belongs inside the first sum, which then starts "
    r"at $i = 0$. For $r \ge 1$ the printed form is right.",
    "boundary",
).mended_by((r"f_0 + \sum_{i=1}^{r-1}", r"\sum_{i=0}^{r-1}"))
CENTRAL = (
    r"$\delta^k f_j$ is the forward difference at $j$, $2r!$ is $(2r)!$, and $i$ and $j$ run over the nodes outside "
    r"$-r, \ldots, r$. At $r = 0$ the sums that end at order $2r$ or $2r-1$ are empty."
)


@given(h=STEP, r=r"$0 \le r \le n$")
def one_way(draw: Draw) -> Iterator[Case]:
    for n in span(0, draw.last(4)):
        for r in range(n + 1):
            for grid in draw.grids(n + 1):
                yield grid | {"x_0": grid["a"], "s": draw.between(), "n": n, "r": r}


@given(h=STEP, r=r"$0 \le r \le \min(m, n)$")
def both_ways(draw: Draw) -> Iterator[Case]:
    for m, n in draw.shapes([*product(range(3), range(3)), (3, 4)]):
        for r in range(min(m, n) + 1):
            for grid in draw.grids(m + n + 1):
                yield grid | {"x_0": grid["a"], "s": draw.between(), "m": m, "n": n, "r": r}


@corrected("eq-3.11", one_way, COUNTED_TWICE)
def eq_3_11(f: Function, x_0: Real, h: Real, s: Real, n: int, r: int, *, printed: bool) -> Sides:
    """f(x_0+sh) = f_0 + sum_{i=1..r-1} Delta^i f_0 s^(i)/i!
    + s^(r) sum_{i=r..n} f_I[i,0,1..r-1] prod_{j=r..n, j!=i} (s-j)/(i-j) + h^(n+1) s^(n+1)/(n+1)! f^(n+1)(xi)"""
    g, x = f.on_grid(x_0, h), x_0 + s * h
    f_0 = g(0) if printed or r > 0 else 0
    newton = f_0 + sum(delta(i, g, 0) * falling(s, i) / factorial(i) for i in span(1, r - 1))
    tail = sum(g[i, *span(0, r - 1)] * prod((s - j) / (i - j) for j in span(r, n) if j != i) for i in span(r, n))
    derivative = f.at_xi(n + 1, [x, *(x_0 + i * h for i in span(0, n))])
    return f(x), newton + falling(s, r) * tail + h ** (n + 1) * falling(s, n + 1) / factorial(n + 1) * derivative


@corrected("eq-3.12", one_way, COUNTED_TWICE, reading="$s^{(-i)}$ is read as the rising factorial.")
def eq_3_12(f: Function, x_0: Real, h: Real, s: Real, n: int, r: int, *, printed: bool) -> Sides:
    """f(x_0+sh) = f_0 + sum_{i=1..r-1} nabla^i f_0 s^(-i)/i!
    + s^(-r) (-1)^(n-r) sum_{i=r..n} f_I[-i,0,-1..-(r-1)] prod_{j=r..n, j!=i} (s+j)/(i-j)
    + h^(n+1) s^(-n-1) f^(n+1)(xi)/(n+1)!"""
    g, x = f.on_grid(x_0, h), x_0 + s * h
    f_0 = g(0) if printed or r > 0 else 0
    newton = f_0 + sum(nabla(i, g, 0) * rising(s, i) / factorial(i) for i in span(1, r - 1))
    tail = sum(g[-i, *span(1 - r, 0)] * prod((s + j) / (i - j) for j in span(r, n) if j != i) for i in span(r, n))
    derivative = f.at_xi(n + 1, [x, *(x_0 - i * h for i in span(0, n))])
    remainder = h ** (n + 1) * rising(s, n + 1) * derivative / factorial(n + 1)
    return f(x), newton + rising(s, r) * (-1) ** (n - r) * tail + remainder


def Theta(g: Function, s: Real, m: int, n: int, r: int) -> Real:
    """(s+r)^(2r+1) times the sum of f_I[i,-r..r] prod_{j!=i} (s-j)/(i-j) over the nodes beyond -r..r."""
    outer = [*span(-m, -(r + 1)), *span(r + 1, n)]
    total = sum(g[i, *span(-r, r)] * prod((s - j) / (i - j) for j in outer if j != i) for i in outer)
    return falling(s + r, 2 * r + 1) * total


def R(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int) -> Real:
    """h^(m+n+1) f^(m+n+1)(xi)/(m+n+1)! prod_{i=-m..n} (s-i)."""
    derivative = f.at_xi(m + n + 1, [x_0 + i * h for i in (s, *span(-m, n))])
    return h ** (m + n + 1) * derivative / factorial(m + n + 1) * prod(s - i for i in span(-m, n))


@interpreted("eq-3.13", both_ways, CENTRAL)
def eq_3_13(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int, r: int) -> Sides:
    """f(x_0+sh) = f_0 + delta f_0/1! s^(1) + delta^2 f_-1/2! s^(2) + delta^3 f_-1/3! (s+1)^(3) + ...
    + delta^2r f_-r/2r! (s+r-1)^(2r) + Theta(s) + R,  where
    Theta(s) = (s+r)^(2r+1) sum_{i=+-(r+1)}^{-m,n} f_I[i,0,1,-1..r,-r] prod_{j=+-(r+1), j!=i}^{-m,n} (s-j)/(i-j)
    R = h^(n+m+1) f^(n+m+1)(xi)/(n+m+1)! prod_{i=-m..n} (s-i)"""
    g = f.on_grid(x_0, h)
    terms = sum(
        delta(2 * j - 1, g, -j + 1) / factorial(2 * j - 1) * falling(s + j - 1, 2 * j - 1)
        + delta(2 * j, g, -j) / factorial(2 * j) * falling(s + j - 1, 2 * j)
        for j in span(1, r)
    )
    return f(x_0 + s * h), g(0) + terms + Theta(g, s, m, n, r) + R(f, x_0, h, s, m, n)


@interpreted("eq-3.14", both_ways, CENTRAL)
def eq_3_14(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int, r: int) -> Sides:
    """f(x_0+sh) = f_0 + delta f_-1/1! s + delta^2 f_-1/2! (s+1)^(2) + delta^3 f_-2/3! (s+1)^(3) + ...
    + delta^2r f_-r/2r! (s+r)^(2r) + Theta(s) + R,  with Theta and R as in (3.13)"""
    g = f.on_grid(x_0, h)
    terms = sum(
        delta(2 * j - 1, g, -j) / factorial(2 * j - 1) * falling(s + j - 1, 2 * j - 1)
        + delta(2 * j, g, -j) / factorial(2 * j) * falling(s + j, 2 * j)
        for j in span(1, r)
    )
    return f(x_0 + s * h), g(0) + terms + Theta(g, s, m, n, r) + R(f, x_0, h, s, m, n)


@interpreted("eq-3.15", both_ways, CENTRAL)
def eq_3_15(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int, r: int) -> Sides:
    """f(x_0+sh) = f_0 + (delta f(0) + delta f(-1))/2 s/1! + s^2/2! delta^2 f(-1) + ...
    + (delta^(2r-1) f(-r+1) + delta^(2r-1) f(-r))/2 (s+r-1)^(2r-1)/2r-1! + delta^2r f(-r) s (s+r-1)^(2r-1)/2r!
    + Theta(s) + R"""
    g = f.on_grid(x_0, h)
    terms = g(0)
    for j in span(1, r):
        mean = (delta(2 * j - 1, g, -j + 1) + delta(2 * j - 1, g, -j)) / 2
        terms += mean * falling(s + j - 1, 2 * j - 1) / factorial(2 * j - 1)
        terms += delta(2 * j, g, -j) * s * falling(s + j - 1, 2 * j - 1) / factorial(2 * j)
    return f(x_0 + s * h), terms + Theta(g, s, m, n, r) + R(f, x_0, h, s, m, n)


@interpreted("eq-3.16", both_ways, f"{CENTRAL} Its last two terms involve $f_{{r+1}}$, which cancels between them.")
def eq_3_16(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int, r: int) -> Sides:
    """f(x_0+sh) = (f_0+f_1)/2 + (s-1/2)/1! delta f(0) + s(s-1)/2! (delta^2 f(-1) + delta^2 f(0))/2
    + (s-1/2)s(s-1)/3! delta^3 f(-1) + ... + (s+r-1)^(2r)/2r! (delta^2r f(-r) + delta^2r f(-r+1))/2
    - (s+r-1)^(2r)/2r! delta^(2r+1) f(-r)/2 + Theta(s) + R"""
    g = f.on_grid(x_0, h)
    terms = (g(0) + g(1)) / 2
    for j in span(1, r):
        terms += (s - HALF) * falling(s + j - 2, 2 * j - 2) / factorial(2 * j - 1) * delta(2 * j - 1, g, -j + 1)
        terms += falling(s + j - 1, 2 * j) / factorial(2 * j) * (delta(2 * j, g, -j) + delta(2 * j, g, -j + 1)) / 2
    terms -= falling(s + r - 1, 2 * r) * delta(2 * r + 1, g, -r) / factorial(2 * r) / 2
    return f(x_0 + s * h), terms + Theta(g, s, m, n, r) + R(f, x_0, h, s, m, n)


@interpreted("eq-3.17", both_ways, f"{CENTRAL} So $f_0 t$ and $f_1 s$, which begin such sums, drop out there.")
def eq_3_17(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int, r: int) -> Sides:
    """f(x_0+sh) = f_0 t + (t+1)^(3)/3! delta^2 f(-1) + ... + delta^(2r-2) f(-r+1)/2r-1! (t+r-1)^(2r-1)
    + f_1 s + (s+1)^(3)/3! delta^2 f(0) + ... + delta^(2r-2) f(-r+2)/2r-1! (s+r-1)^(2r-1)
    + delta^2r f(-r)/2r! (s+r-1)^(2r) + Theta(s) + R,  t = 1-s"""
    g, t = f.on_grid(x_0, h), 1 - s
    terms = sum(
        delta(2 * j - 2, g, -j + 1) / factorial(2 * j - 1) * falling(t + j - 1, 2 * j - 1)
        + delta(2 * j - 2, g, -j + 2) / factorial(2 * j - 1) * falling(s + j - 1, 2 * j - 1)
        for j in span(1, r)
    )
    last = delta(2 * r, g, -r) / factorial(2 * r) * falling(s + r - 1, 2 * r)
    return f(x_0 + s * h), terms + last + Theta(g, s, m, n, r) + R(f, x_0, h, s, m, n)


@interpreted("eq-3.18", both_ways, CENTRAL)
def eq_3_18(f: Function, x_0: Real, h: Real, s: Real, m: int, n: int, r: int) -> Sides:
    """f(x_0+sh) = f_0 + delta f(0) (s+1)^(2)/2! - delta f(-1)/2! s^(2) + ...
    + delta^(2r-1) f(-r+1) (s+r)^(2r)/2r! - delta^(2r-1) f(-r)/2r! (s+r-1)^(2r) + Theta(s) + R"""
    g = f.on_grid(x_0, h)
    terms = sum(
        delta(2 * j - 1, g, -j + 1) * falling(s + j, 2 * j) / factorial(2 * j)
        - delta(2 * j - 1, g, -j) / factorial(2 * j) * falling(s + j - 1, 2 * j)
        for j in span(1, r)
    )
    return f(x_0 + s * h), g(0) + terms + Theta(g, s, m, n, r) + R(f, x_0, h, s, m, n)
