"""Section 6: integration, (6.1)-(6.13), and Algorithms 6.1 and 6.2."""

from collections.abc import Iterator
from fractions import Fraction
from math import factorial

from paperlib.paper.claims.algorithms import algorithm_6_1, algorithm_6_2, gamma
from paperlib.paper.claims.checking.cases import Case, Cases, Draw, given, where
from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import O, Sides, or_undefined
from paperlib.paper.claims.families import DISTINCT, STEP, one_sided, shrinking
from paperlib.paper.claims.notation import A, Nodes, Real, U, a_recursion, a_tilde, closing_in, frac, nodal, span
from paperlib.paper.claims.s4_recursion import mean_derivative, samples
from paperlib.paper.claims.s5_differentiation import AT_A, AT_A_TEX, LOST_IN_M_HAT, X_AT_A_NODE, M, M_hat, coefficients
from paperlib.paper.oracle import Function, cardinal, interpolant

INTEGRALS = ("the algorithm's result", "the integral of the interpolant")


@given(X=DISTINCT)
def anywhere(draw: Draw) -> Iterator[Case]:
    """Fixed nodes, with polynomials, for which the O term is zero, and exponentials, which show its order."""
    for n in span(0, draw.last(4)):
        for grid in (*draw.grids(n, beyond=False), *draw.fine_grid(n + 2)):
            yield grid | draw.nodes(n)


@given(one_sided)
def closed(draw: Draw) -> Iterator[Case]:
    """The same on the nodes a, a + h, ..., a + n h."""
    for n in span(1, draw.last(5)):
        for grid in (*draw.grids(n, beyond=False), *draw.fine_grid(n + 3)):
            yield grid | {"n": n}


@given(one_sided)
def symmetric(draw: Draw) -> Iterator[Case]:
    """The same on the nodes a - n h, ..., a + n h."""
    for n in span(1, draw.last(4)):
        for grid in (*draw.grids(2 * n + 1, beyond=False), *draw.fine_grid(2 * n + 3)):
            yield grid | {"n": n}


def of_degree(degree: int) -> Cases:
    """Polynomials on which a rule is exact."""
    exact = given(f=f"$f$ is a polynomial of degree at most {degree}")
    return exact(lambda draw: (grid for _ in range(4) for grid in draw.grids(degree, beyond=False)))


@corrected(
    "eq-6.1",
    anywhere,
    X_AT_A_NODE,
    reading=r"$n+2!$ is read as $(n+2)!$. The $O$ term is what remains after the terms with $\xi$: see text-order-6.1.",
    remark="$L_i(x_0)$ is a misprint for $L_i(x)$, and the recursion for $a_k$ should start at $k = 1$.",
    misprints=[("L_i(x_0)", "L_i(x)"), (r"a_{k-1}), \quad k = 0,1,2,\ldots n", r"a_{k-1}), \quad k = 1,2,\ldots n")],
)
def eq_6_1(f: Function, x: Real, h: Real, X: Nodes, n: int) -> Sides:
    """int_x^{x+h} f = sum_{i=0..n} f(x_i) L_i(x) (gamma_0 + gamma_1/(x_i-x) + ... + gamma_n/(x_i-x)^n)
    + prod_i (x-x_i) (f^(n+1)(xi_n)/(n+1)! gamma_0 + f^(n+2)(xi_{n-1})/n+2! gamma_1
    + ... + f^(2n+1)(xi_0)/(2n+1)! gamma_n) + O(h^(n+2))
    where L_i(x_0) = prod_{j!=i} (x-x_j)/(x_i-x_j)
    and gamma_k = h^(k+1)/(k+1) + a_1 h^(k+2)/(k+2) + ... + a_{n-k} h^(n+1)/(n+1)"""

    def right_side() -> Real:
        g = gamma(coefficients(x, X, n), h, n)
        rest = nodal(x, X, 0, n) * sum(mean_derivative(f, x, X, n, k) * g[k] for k in span(0, n))
        return algorithm_6_1(X, [*map(f, X)], x, h) + rest + O(n + 2, sharp=True)

    return f.integral(x, x + h), or_undefined(right_side)


@holds("eq-6.2", anywhere)
def eq_6_2(f: Function, x: Real, h: Real, n: int) -> Sides:
    """int_x^{x+h} f = f(x) h + f'(x) h^2/2! + ... + f^(n)(x) h^(n+1)/(n+1)! + O(h^(n+2))"""
    taylor = sum(f.d(k, x) * h ** (k + 1) / factorial(k + 1) for k in span(0, n))
    return f.integral(x, x + h), taylor + O(n + 2, sharp=True)


@holds("eq-6.3", anywhere, "It comes from (5.1), so $x$ is not a node, here and in (6.4) and (6.5).")
def eq_6_3(f: Function, x: Real, h: Real, X: Nodes, n: int) -> Sides:
    """int_x^{x+h} f = f(x) h + (M_1(x) + f(x) a_1) h^2/2 + ...
    + (M_n(x) + M_{n-1}(x) a_1 + ... + M_1(x) a_{n-1} + f(x) a_n) h^(n+1)/(n+1) + O(h^(n+2))"""
    a, M_ = coefficients(x, X, n), {k: M(k, f, x, X, n) for k in span(1, n)}
    total = sum(
        (sum(M_[t - j] * a[j] for j in span(0, t - 1)) + f(x) * a[t]) * h ** (t + 1) / (t + 1) for t in span(0, n)
    )
    return f.integral(x, x + h), total + O(n + 2, sharp=True)


@holds("eq-6.4", anywhere)
def eq_6_4(f: Function, x: Real, h: Real, X: Nodes, n: int) -> Sides:
    """int_x^{x+h} f = f(x) (h + a_1 h^2/2 + ... + a_n h^(n+1)/(n+1))
    + M_1(x) (h^2/2 + ... + a_{n-1} h^(n+1)/(n+1)) + ... + M_n(x) h^(n+1)/(n+1) + O(h^(n+2))"""
    g = gamma(coefficients(x, X, n), h, n)
    return f.integral(x, x + h), f(x) * g[0] + sum(M(k, f, x, X, n) * g[k] for k in span(1, n)) + O(n + 2, sharp=True)


@interpreted("eq-6.5", anywhere, r"$n+2!$ is read as $(n+2)!$. Its two lines number the $\xi$ in opposite orders.")
def eq_6_5(f: Function, x: Real, h: Real, X: Nodes, n: int) -> Sides:
    """int_x^{x+h} f = sum_i f(x_i) L_i(x) gamma_0 + ... + sum_i f(x_i)/(x_i-x)^n L_i(x) gamma_n
    + prod_i (x-x_i) (f^(n+1)(xi_n)/(n+1)! gamma_0 + f^(n+2)(xi_{n-1})/n+2! gamma_1
    + ... + f^(2n+1)(xi_0)/(2n+1)! gamma_n) + O(h^(n+2))"""
    g = gamma(coefficients(x, X, n), h, n)
    total = sum(samples(f, x, X, n, k) * g[k] for k in span(0, n))
    rest = nodal(x, X, 0, n) * sum(mean_derivative(f, x, X, n, k) * g[k] for k in span(0, n))
    return f.integral(x, x + h), total + rest + O(n + 2, sharp=True)


@holds(
    "eq-6.6",
    closed,
    "The raised $n$ of the binomial coefficient has slipped into the exponent of $-1$. "
    "When $n$ is even the order is not sharp: see text-order-6.6.",
    misprints=[(r"(-1)^{i-1\,n}C_i", r"(-1)^{i-1} \times {}^nC_i")],
)
def eq_6_6(f: Function, a: Real, h: Real, n: int) -> Sides:
    """int_a^{a+nh} f = h [f(a) xi_0 + sum_{i=1..n} (-1)^(i-1) C(n,i) f(a+ih) (xi_1/i + ... + xi_n/i^n)] + O(h^(n+2))
    where xi_k = n^(k+1)/(k+1) + a^_1 n^(k+2)/(k+2) + ... + a^_{n-k} n^(n+1)/(n+1)"""
    return f.integral(a, a + n * h), algorithm_6_2([f(a + i * h) for i in span(0, n)], h) + O(n + 2)


@holds("eq-6.7", closed)
def eq_6_7(f: Function, a: Real, h: Real, n: int) -> Sides:
    """int_a^{a+nh} f = f(a) nh + f'(a) (nh)^2/2! + ... + f^(n)(a) (nh)^(n+1)/(n+1)! + O(h^(n+2))"""
    taylor = sum(f.d(k, a) * (n * h) ** (k + 1) / factorial(k + 1) for k in span(0, n))
    return f.integral(a, a + n * h), taylor + O(n + 2, sharp=True)


@corrected(
    "eq-6.8",
    where(one_sided, lambda case: 1 <= case["t"] <= case["n"], t=r"$1 \le t \le n$"),
    LOST_IN_M_HAT,
    remark=AT_A,
    misprints=AT_A_TEX,
)
def eq_6_8(f: Function, a: Real, h: Real, n: int, t: int, *, printed: bool) -> Sides:
    """f^(t)(x)/t! = 1/h^t (M^_t(a) + M^_{t-1}(a) a^_1 + ... + M^_1(a) a^_{t-1} + f(a) a^_t),  t = 1..n
    where M^_k(a) = sum_{i=1..n} f(a+ih)/i^k (-1)^(i-1) C(n,i) + (-1)^n h^(n+k) f^(k+n)(xi)/(k+n)!"""
    a_hat = a_recursion(lambda k: U(k, n), n)
    total = sum(M_hat(k, f, a, h, n, printed=printed) * a_hat[t - k] for k in span(1, t))
    return f.d(t, a) / factorial(t), 1 / h**t * (total + f(a) * a_hat[t])


@corrected(
    "eq-6.9",
    closed,
    Fault(
        "the first bracket lacks a factor f(a)",
        r"In the first bracket, $\hat a_1$ lacks the factor $f(a)$, which (6.8) has.",
    ).mended_by((r"\hat{M}_1(a) + \hat{a}_1", r"\hat{M}_1(a) + f(a)\hat{a}_1")),
)
def eq_6_9(f: Function, a: Real, h: Real, n: int, *, printed: bool) -> Sides:
    """int_a^{a+nh} f = f(a) nh + (M^_1(a) + a^_1) n^2 h/2 + (M^_2(a) + M^_1(a) a^_1 + f(a) a^_2) h n^3/3 + ...
    + (M^_n(a) + ... + M^_1(a) a^_{n-1} + f(a) a^_n) h n^(n+1)/(n+1) + O(h^(n+2))"""
    a_hat, M_ = a_recursion(lambda k: U(k, n), n), {k: M_hat(k, f, a, h, n, printed=False) for k in span(1, n)}
    total = f(a) * n * h
    for t in span(1, n):
        last = a_hat[t] if printed and t == 1 else f(a) * a_hat[t]
        total += (sum(M_[t - j] * a_hat[j] for j in span(0, t - 1)) + last) * h * n ** (t + 1) / (t + 1)
    return f.integral(a, a + n * h), total + O(n + 2, sharp=True)


@holds("eq-6.10", closed, "The $n!$ that (6.8) lacks changes only the $O$ term.")
def eq_6_10(f: Function, a: Real, h: Real, n: int) -> Sides:
    """int_a^{a+nh} f = h [f(a) (n + a^_1 n^2/2 + ... + a^_n n^(n+1)/(n+1))
    + M^_1(a) (n^2/2 + ... + a^_{n-1} n^(n+1)/(n+1)) + ... + M^_n(a) n^(n+1)/(n+1)] + O(h^(n+2))"""
    xi = gamma(a_recursion(lambda k: U(k, n), n), Fraction(n), n)
    total = f(a) * xi[0] + sum(M_hat(k, f, a, h, n, printed=True) * xi[k] for k in span(1, n))
    return f.integral(a, a + n * h), h * total + O(n + 2)


@corrected(
    "eq-6.11",
    symmetric,
    Fault(
        "the weights are built from the wrong coefficients",
        r"$\xi_{2k}$ should be the sum of $\tilde a_{2j} n^{2k+2j+1}/(2k+2j+1)$ for $j = 0, \ldots, n-k$. "
        r"Its printed last term fits that, but its first two have $\tilde a_{2k+2j}$ in place of $\tilde a_{2j}$.",
    ).mended_by(
        (r"\frac{n^{2k+1}\tilde{a}_{2k}}{2k+1}", r"\frac{n^{2k+1}\tilde{a}_0}{2k+1}"),
        (r"\frac{n^{2k+3}\tilde{a}_{2k+2}}{2k+3}", r"\frac{n^{2k+3}\tilde{a}_2}{2k+3}"),
    ),
    remark="The order is true but not sharp: see text-order-6.11.",
)
def eq_6_11(f: Function, a: Real, h: Real, n: int, *, printed: bool) -> Sides:
    """int_{a-nh}^{a+nh} f = 2h [f(a) xi_0 + sum_{i=1..n} (f(a+ih) + f(a-ih)) A_i (xi_2/i^2 + ... + xi_2n/i^2n)]
    + O(h^(2n+2)),  where
    xi_2k = n^(2k+1) a~_2k/(2k+1) + n^(2k+3) a~_{2k+2}/(2k+3) + ... + n^(2n+1) a~_{2n-2k}/(2n+1)"""
    c = a_tilde(2 * n, n)

    def xi(k: int) -> Real:
        # The first terms and the last disagree. Where they fall on one place the last stands, as it is right.
        index = [2 * k + 2 * j if printed and j < n - k else 2 * j for j in span(0, n - k)]
        return sum(frac(n ** (2 * k + 2 * j + 1) * c[index[j]], 2 * k + 2 * j + 1) for j in span(0, n - k))

    total = sum(
        (f(a + i * h) + f(a - i * h)) * A(i, n) * sum(xi(k) / i ** (2 * k) for k in span(1, n)) for i in span(1, n)
    )
    return f.integral(a - n * h, a + n * h), 2 * h * (f(a) * xi(0) + total) + O(2 * n + 2)


@holds("eq-6.12", of_degree(3), "It is Simpson's rule, (6.6) with $n = 2$, and is exact for cubics.")
def eq_6_12(f: Function, a: Real, h: Real) -> Sides:
    """int_a^{a+2h} f ~ h/3 (f(a) + 4f(a+h) + f(a+2h))"""
    F = [f(a + i * h) for i in span(0, 2)]
    return f.integral(a, a + 2 * h), h / 3 * (F[0] + 4 * F[1] + F[2]), algorithm_6_2(F, h)


@holds("eq-6.13", of_degree(7), "It is (6.6) with $n = 6$, and is exact up to degree 7.")
def eq_6_13(f: Function, a: Real, h: Real) -> Sides:
    """int_a^{a+6h} f ~ h/140 (41f(a) + 216f(a+h) + 27f(a+2h) + 272f(a+3h) + 27f(a+4h) + 216f(a+5h) + 41f(a+6h))"""
    F = [f(a + i * h) for i in span(0, 6)]
    total = 41 * F[0] + 216 * F[1] + 27 * F[2] + 272 * F[3] + 27 * F[4] + 216 * F[5] + 41 * F[6]
    return f.integral(a, a + 6 * h), h / 140 * total, algorithm_6_2(F, h)


@given(X=DISTINCT, h=STEP)
def any_samples(draw: Draw) -> Iterator[Case]:
    for n in span(0, draw.last(6)):
        for grid in draw.grids(n + 1):
            yield grid | draw.nodes(n)


@corrected(
    "algorithm-6.1",
    any_samples,
    X_AT_A_NODE,
    remark="Elsewhere it gives the integral of the interpolant.",
    sides=INTEGRALS,
)
def steps_of_6_1(f: Function, x: Real, h: Real, X: Nodes) -> Sides:
    """L_i(x);  rho_k and a_k for k = 1..n;  gamma_k for k = 0..n;  then (6.1) estimates the integral from x to x+h."""
    F = [*map(f, X)]
    return or_undefined(lambda: algorithm_6_1(X, F, x, h)), interpolant(X, F).integral(x, x + h)


@holds(
    "algorithm-6.2",
    any_samples,
    "It lists the samples from $i = 1$, but (6.6) also needs the one at $i = 0$.",
    misprints=[(r"i = 1,2,\ldots,n", r"i = 0,1,\ldots,n")],
    sides=INTEGRALS,
)
def steps_of_6_2(f: Function, a: Real, h: Real, n: int) -> Sides:
    """Given f(a+ih) for i = 1,2..n:
    U^(k) and a^_k for k = 1..n;  xi_k for k = 0..n;  then (6.6) estimates the integral from a to a+nh."""
    X = [a + i * h for i in span(0, n)]
    F = [*map(f, X)]
    return algorithm_6_2(F, h), interpolant(X, F).integral(a, a + n * h)


@given(one_sided)
def every_n(draw: Draw) -> Iterator[Case]:
    return ({"n": n} for n in span(1, draw.last(8)))


@holds("text-newton-cotes", every_n, "Its weights are those of the closed Newton-Cotes rules.")
def newton_cotes(n: int) -> Sides:
    """After (6.11): (6.6) is the general form of the trapezoidal, Simpson and Newton-Cotes rules."""
    weights = [algorithm_6_2([int(j == i) for j in span(0, n)], 1) for i in span(0, n)]
    return weights, [cardinal(span(0, n), i).integral(0, n) for i in span(0, n)]


@interpreted(
    "text-order-6.1",
    shrinking,
    "True if the nodes close in on $x$ as $h$ shrinks. "
    r"With fixed nodes the error is only $O(h)$: the terms with $\xi$ dominate.",
)
def order_of_6_1(f: Function, x: Real, h: Real, X: Nodes, n: int) -> Sides:
    """Abstract and Section 7: the rule of (6.1) integrates unevenly spaced data to any order of accuracy."""
    near = closing_in(x, X, h)
    with_fixed_nodes = algorithm_6_1(X, [*map(f, X)], x, h) + O(1, sharp=True)
    return f.integral(x, x + h), algorithm_6_1(near, [*map(f, near)], x, h) + O(n + 2), with_fixed_nodes


@holds("text-order-6.6", closed, "The sharp order is $n + 2$ for odd $n$, and $n + 3$ for even $n$.")
def order_of_6_6(f: Function, a: Real, h: Real, n: int) -> Sides:
    """The error of (6.6) is $O(h^{n+2})$."""
    exact, formula = eq_6_6(f, a, h, n)
    return exact, formula.value + O(n + 2 if n % 2 else n + 3, sharp=True)


@holds("text-order-6.11", symmetric, "The sharp order is one higher, $2n + 3$.")
def order_of_6_11(f: Function, a: Real, h: Real, n: int) -> Sides:
    """The error of (6.11), once corrected, is $O(h^{2n+2})$."""
    exact, formula = eq_6_11(f, a, h, n, printed=False)
    return exact, formula.value + O(2 * n + 3, sharp=True)
