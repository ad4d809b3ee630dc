"""Section 4.2: a derivative as a linear combination of divided differences, (4.44)-(4.58).

`I` is a choice of indices i_1 < i_2 < ... The printed forms write C_k(I) for the coefficient that goes with it, the
product of (x - x_j)^k / ((x_{i_1} - x_j)(x_{i_2} - x_j)...) over the j that are not in I.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from math import comb, factorial, prod

from paperlib.paper.claims.checking.cases import Case, Draw, given, k_called, no_further_than, where
from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import O, Sides, Undefined
from paperlib.paper.claims.families import STEP, differentiated, uneven
from paperlib.paper.claims.notation import L, Nodes, Real, frac, nodal, span
from paperlib.paper.claims.s4_recursion import FACTORIAL, mean_derivative
from paperlib.paper.oracle import Function, Polynomial

AT_K_0 = f"{FACTORIAL} At $k = 0$ the sum of remainder terms is empty, so its printed last term drops out."
MOST_N = 14  # a sum over every choice of nodes doubles in length with each one
TOO_MANY_FACTORS = Fault(
    "a product runs to n where it should stop at k",
    r"The product $\pi_z$ should run over $j = 1, \ldots, k$, not $1, \ldots, n$: only $k$ indices $i_j$ are chosen.",
).mended_by((r"\prod_{\substack{j=1 \\ z \neq j}}^{n}", r"\prod_{\substack{j=1 \\ z \neq j}}^{k}"))


def C(k: int, I: Sequence[int], x: Real, X: Nodes) -> Real:
    """The product of (x - x_j)^k / ((x_{i_1} - x_j)(x_{i_2} - x_j)...) over the j that are not in I."""
    return prod((x - X[j]) ** k / prod(X[i] - X[j] for i in I) for j in range(len(X)) if j not in I)


def known(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """The sum of f[x_{i_1}..x_{i_k}, x] C_k(I), which needs the value at x."""
    return sum(f[*(X[i] for i in I), x] * C(k, I, x, X) for I in combinations(span(0, n), k))


def unknown(f: Function, x: Real, X: Nodes, n: int, k: int) -> Real:
    """The sum of f[x_{i_1}..x_{i_(k+1)}] C_(k+1)(I), which does not."""
    return sum(f[[X[i] for i in I]] * C(k + 1, I, x, X) for I in combinations(span(0, n), k + 1))


def P(m: int, x: Real, X: Nodes) -> Real:
    """The m-th derivative of the product of x - x_i, from the oracle."""
    return Polynomial.with_roots(X).d(m, x)


def coefficient_sum(m: int, x: Real, X: Nodes, n: int) -> Real:
    """The sum of C_(m+1)(I) over the choices of m indices."""
    return sum(C(m + 1, I, x, X) for I in combinations(span(0, n), m))


@interpreted("eq-4.44", uneven, AT_K_0)
def eq_4_44(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i_1<...<i_k} f[x_{i_1}..x_{i_k},x] prod_{j not in I} (x-x_j)^k/((x_{i_1}-x_j)...(x_{i_k}-x_j))
    + f[x,x,x_0..x_n] P^(k-1)(x)/k-1! + ... + f[x (k+1 times),x_0..x_n] P(x),  where P(x) = prod_{i=0..n} (x-x_i)"""
    rest = sum(f[*[x] * (j + 1), *X] * P(k - j, x, X) / factorial(k - j) for j in span(1, k))
    return f.d(k, x) / factorial(k), known(f, x, X, n, k) + rest


@holds("eq-4.45", uneven)
def eq_4_45(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i_1<...<i_{k+1}} f[x_{i_1}..x_{i_{k+1}}]
    prod_{j not in I} (x-x_j)^(k+1)/((x_{i_1}-x_j)...(x_{i_{k+1}}-x_j))
    + f[x,x_0..x_n] P^(k)(x)/k! + ... + f[x (k+1 times),x_0..x_n] P(x)"""
    rest = sum(f[*[x] * (j + 1), *X] * P(k - j, x, X) / factorial(k - j) for j in span(0, k))
    return f.d(k, x) / factorial(k), unknown(f, x, X, n, k) + rest


@holds("eq-4.46", uneven)
def eq_4_46(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f[x (k+1 times)] = sum_{i_1=0..n} f[x_{i_1},x (k times)] L_{i_1}(x) + f[x (k+1 times),x_0..x_n] P(x)"""
    total = sum(f[X[i_1], *[x] * k] * L(i_1, x, X) for i_1 in span(0, n))
    return f[[x] * (k + 1)], total + f[*[x] * (k + 1), *X] * nodal(x, X, 0, n)


def nested(I: Sequence[int], x: Real, X: Nodes, n: int) -> Real:
    """For each i_p in turn, the product of (x - x_j)/(x_{i_p} - x_j) over the j that are none of i_1..i_p."""
    return prod((x - X[j]) / (X[i_p] - X[j]) for p, i_p in enumerate(I, 1) for j in span(0, n) if j not in I[:p])


@holds(
    "eq-4.47",
    no_further_than(12, differentiated),  # its sums are over ordered choices
    "The first divided difference lacks its letter $f$.",
    misprints=[(r"[x_{i_1},x_{i_2},\ldots,x_{i_k},x]", r"f[x_{i_1},x_{i_2},\ldots,x_{i_k},x]")],
)
def eq_4_47(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{distinct i_1..i_k} [x_{i_1}..x_{i_k},x] Q(i_1..i_k)
    + f[x,x,x_0..x_n] sum_{distinct i_1..i_{k-1}} prod_{j not in I} (x-x_j) Q(i_1..i_{k-1}) + ...
    + f[x (k+1 times),x_0..x_n] prod_j (x-x_j),  where Q = prod_p prod_{j != i_1..i_p} (x-x_j)/(x_{i_p}-x_j)"""
    total = sum(f[*(X[i] for i in I), x] * nested(I, x, X, n) for I in permutations(span(0, n), k))
    for m in span(0, k - 1):
        choices = permutations(span(0, n), m)
        factor = sum(prod(x - X[j] for j in span(0, n) if j not in I) * nested(I, x, X, n) for I in choices)
        total += f[*[x] * (k - m + 1), *X] * factor
    return f.d(k, x) / factorial(k), total


@holds("text-partition-of-unity", where(uneven, lambda case: case["k"] <= 1))
def partition_of_unity(x: Real, X: Nodes) -> Sides:
    r"""Before (4.48): $\sum_p \prod_{q \ne p} (x-x_{i_q})/(x_{i_p}-x_{i_q}) = 1$."""
    return sum(prod((x - x_q) / (x_p - x_q) for x_q in X if x_q != x_p) for x_p in X), 1


@holds("eq-4.48", differentiated)
def eq_4_48(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i_1<...<i_k} f[x_{i_1}..x_{i_k},x] C_k(I) + f[x,x,x_0..x_n] sum_{i_1<...<i_{k-1}} C_k(I) + ...
    + f[x (k times),x_0..x_n] sum_{i_1} C_2(I) + f[x (k+1 times),x_0..x_n] prod_j (x-x_j)
    where C_k(I) = prod_{j not in I} (x-x_j)^k/((x_{i_1}-x_j)(x_{i_2}-x_j)...)"""
    rest = sum(f[*[x] * (k - m + 1), *X] * coefficient_sum(m, x, X, n) for m in span(0, k - 1))
    return f.d(k, x) / factorial(k), known(f, x, X, n, k) + rest


@holds("eq-4.49", uneven)
def eq_4_49(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i_1<...<i_{k+1}} f[x_{i_1}..x_{i_{k+1}}] C_{k+1}(I)
    + f[x,x_0..x_n] sum_{i_1<...<i_k} C_{k+1}(I) + ... + f[x (k+1 times),x_0..x_n] prod_j (x-x_j)
    where C_k(I) = prod_{j not in I} (x-x_j)^k/((x_{i_1}-x_j)(x_{i_2}-x_j)...)"""
    rest = sum(f[*[x] * (k - m + 1), *X] * coefficient_sum(m, x, X, n) for m in span(0, k))
    return f.d(k, x) / factorial(k), unknown(f, x, X, n, k) + rest


@holds("eq-4.50", k_called("m", uneven))
def eq_4_50(x: Real, X: Nodes, n: int, m: int) -> Sides:
    """P^(m)(x)/m! = sum_{i_1<...<i_m} prod_{j not in I} (x-x_j)^(m+1)/((x_{i_1}-x_j)...(x_{i_m}-x_j))"""
    return P(m, x, X) / factorial(m), coefficient_sum(m, x, X, n)


@interpreted("eq-4.51", differentiated, FACTORIAL)
def eq_4_51(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = sum_{i_1<...<i_k} f[x_{i_1}..x_{i_k},x] prod_{j not in I} (x-x_j)^k/((x_{i_1}-x_j)...(x_{i_k}-x_j))
    + f[x,x,x_0..x_n] P^(k-1)(x)/k-1! + ... + f[x (k+1 times),x_0..x_n] P(x)"""
    rest = sum(f[*[x] * (k - m + 1), *X] * P(m, x, X) / factorial(m) for m in span(0, k - 1))
    return f.d(k, x) / factorial(k), known(f, x, X, n, k) + rest


@interpreted("eq-4.52", uneven, AT_K_0)
def eq_4_52(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = the sum of (4.44) + f^(n+2)(xi_k)/(n+2)! P^(k-1)(x)/k-1! + ... + f^(k+n+1)(xi_1)/(k+n+1)! P(x)"""
    rest = sum(mean_derivative(f, x, X, n, j) * P(k - j, x, X) / factorial(k - j) for j in span(1, k))
    return f.d(k, x) / factorial(k), known(f, x, X, n, k) + rest


@holds("eq-4.53", uneven)
def eq_4_53(f: Function, x: Real, X: Nodes, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = the sum of (4.45) + f^(n+1)(xi_{k+1})/(n+1)! P^(k)(x)/k! + ... + f^(k+n+1)(xi_1)/(k+n+1)! P(x)"""
    rest = sum(mean_derivative(f, x, X, n, j) * P(k - j, x, X) / factorial(k - j) for j in span(0, k))
    return f.d(k, x) / factorial(k), unknown(f, x, X, n, k) + rest


@given(h=STEP, k=r"$1 \le k \le n$", t="$t$ is not a node")
def on_a_grid(draw: Draw) -> Iterator[Case]:
    """Polynomials, for which the O term is zero, and exponentials, which show its order."""
    for n in span(1, draw.last(4, MOST_N)):
        for k in span(1, n):
            for grid in (*draw.grids(n, beyond=False), *draw.fine_grid(n + 2)):
                yield grid | {"t": draw.between(), "n": n, "k": k}


@given(on_a_grid, t="$t$ may be a node")
def anywhere_on_a_grid(draw: Draw) -> Iterator[Case]:
    """The same, and then the polynomials with t on a node."""
    cases = list(on_a_grid(draw))
    yield from cases
    yield from (case | {"t": Fraction(case["k"])} for case in cases if isinstance(case["f"], Polynomial))


def integers(n: int) -> Nodes:
    return [Fraction(j) for j in span(0, n)]


@holds("eq-4.54", anywhere_on_a_grid, "The order is true but not sharp: see text-order-4.54.")
def eq_4_54(f: Function, a: Real, h: Real, t: Real, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = 1/h^k sum_{i_1<...<i_k} f_I[i_1..i_k,t] prod_{j not in I} (t-j)^k/((i_1-j)...(i_k-j))
    + O(h^(n+1-k)),  x = a+th"""
    return f.d(k, a + t * h) / factorial(k), 1 / h**k * known(f.on_grid(a, h), t, integers(n), n, k) + O(n + 1 - k)


@holds("eq-4.55", anywhere_on_a_grid, "The order is sharp, except at a few values of $t$.")
def eq_4_55(f: Function, a: Real, h: Real, t: Real, n: int, k: int) -> Sides:
    """f^(k)(x)/k! = 1/h^k sum_{i_1<...<i_{k+1}} f_I[i_1..i_{k+1}]
    prod_{j not in I} (t-j)^(k+1)/((i_1-j)...(i_{k+1}-j)) + O(h^(n+1-k)),  x = a+th"""
    total = unknown(f.on_grid(a, h), t, integers(n), n, k)
    return f.d(k, a + t * h) / factorial(k), 1 / h**k * total + O(n + 1 - k, sharp=True)


def binomial_weight(I: Sequence[int], n: int, k: int, *, printed: bool) -> Real:
    """(-1)^(i_1+...+i_k-k) C(n,i_1)...C(n,i_k) / (i_1...i_k)^(k-1) pi_1...pi_k."""

    def i(z: int) -> Real:
        return I[z - 1] if z <= k else Undefined(f"it needs an index i_{z}, and there is none")

    pi = [prod(i(z) - i(j) for j in span(1, n if printed else k) if j != z) for z in span(1, k)]
    return (-1) ** (sum(I) - k) * frac(prod(comb(n, i_z) for i_z in I), prod(I) ** (k - 1)) * prod(pi)


@corrected("eq-4.56", on_a_grid, TOO_MANY_FACTORS, remark="The order is true but not sharp: see text-order-4.56.")
def eq_4_56(f: Function, a: Real, h: Real, n: int, k: int, *, printed: bool) -> Sides:
    """f^(k)(a)/k! = 1/h^k sum_{1<=i_1<...<i_k<=n} f_I[i_1..i_k,0] (-1)^(i_1+...+i_k-k)
    C(n,i_1)...C(n,i_k)/(i_1...i_k)^(k-1) pi_1...pi_k + O(h^(n-k)),  where pi_z = prod_{j=1..n, j!=z} (i_z-i_j)"""
    g = f.on_grid(a, h)
    total = sum(g[*I, 0] * binomial_weight(I, n, k, printed=printed) for I in combinations(span(1, n), k))
    return f.d(k, a) / factorial(k), 1 / h**k * total + O(n - k)


@holds(
    "eq-4.57",
    where(uneven, lambda case: case["k"] <= case["n"] + 1, k=r"$0 \le k \le n + 1$"),
    r"It chooses $k$ of $n + 1$ nodes, so $k \le n + 1$.",
)
def eq_4_57(x: Real, X: Nodes, n: int, k: int) -> Sides:
    """sum_{i_1<...<i_k} prod_{j not in I} (x-x_j)^k/((x_{i_1}-x_j)...(x_{i_k}-x_j)) = 1"""
    return sum(C(k, I, x, X) for I in combinations(span(0, n), k)), 1


@given(k=r"$1 \le k \le n$")
def choices(draw: Draw) -> Iterator[Case]:
    return ({"n": n, "k": k} for n in span(1, draw.last(7, MOST_N)) for k in span(1, n))


@corrected("eq-4.58", choices, TOO_MANY_FACTORS, remark=r"It chooses $k$ of $n$ nodes, so $k \le n$.")
def eq_4_58(n: int, k: int, *, printed: bool) -> Sides:
    """sum_{1<=i_1<...<i_k<=n} (-1)^(i_1+...+i_k-k) C(n,i_1)...C(n,i_k)/(i_1...i_k)^(k-1) pi_1...pi_k = 1
    where pi_z = prod_{j=1..n, j!=z} (i_z-i_j)"""
    return sum(binomial_weight(I, n, k, printed=printed) for I in combinations(span(1, n), k)), 1


@holds("text-order-4.54", on_a_grid, "The sharp order is one higher, $n + 2 - k$, except at a few values of $t$.")
def order_of_4_54(f: Function, a: Real, h: Real, t: Real, n: int, k: int) -> Sides:
    """The error of (4.54) is $O(h^{n+1-k})$."""
    exact, formula = eq_4_54(f, a, h, t, n, k)
    return exact, formula.value + O(n + 2 - k, sharp=True)


@holds("text-order-4.56", on_a_grid, "The sharp order is one higher, $n + 1 - k$.")
def order_of_4_56(f: Function, a: Real, h: Real, n: int, k: int) -> Sides:
    """The error of (4.56), once corrected, is $O(h^{n-k})$."""
    exact, formula = eq_4_56(f, a, h, n, k, printed=False)
    return exact, formula.value + O(n + 1 - k, sharp=True)
