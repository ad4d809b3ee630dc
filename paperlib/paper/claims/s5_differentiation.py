"""Section 5: derivatives directly from the samples, (5.1)-(5.12), and Algorithms 5.1 and 5.2."""

from collections.abc import Iterator
from math import comb, factorial

from paperlib.paper.claims import s4_even_grids as even
from paperlib.paper.claims.algorithms import algorithm_5_1, algorithm_5_2
from paperlib.paper.claims.checking.cases import Case, Draw, given, k_called, where
from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import ForSome, O, Sides, each, or_undefined
from paperlib.paper.claims.families import (
    STEP,
    at_a_node,
    centred,
    differentiated,
    one_sided,
    shrinking,
    two_sided,
    uneven,
)
from paperlib.paper.claims.notation import (
    A,
    L,
    Nodes,
    Real,
    U,
    W,
    a_recursion,
    a_tilde,
    closing_in,
    grid,
    nodal,
    rho,
    span,
)
from paperlib.paper.claims.s2_divided_differences import MEAN_VALUE, STURM
from paperlib.paper.claims.s4_recursion import mean_derivative, remainder, samples
from paperlib.paper.oracle import Function, Polynomial, interpolant

BRACE = "By a misprint, the brace that counts the repeats of $x$ takes in $x_0$."
BRACE_TEX = [(r"\underbrace{x,\ldots x,x_0}_{k+1\text{ times}}", r"\underbrace{x,\ldots x}_{k+1\text{ times}},x_0")]
AT_T_0 = "At $t = 0$ a sum that ends at the index $t-1$ is empty."
LOST_A_T = Fault(
    "the term f(x) lacks its factor", "The term $f(x)$ lacks its factor $a_t$, which (5.7) has."
).mended_by(("+ f(x)", "+ a_t f(x)"))
LOST_IN_M_HAT = even.LOST_FACTORIAL.mended_by(("(-1)^n h^{n+k}", "(-1)^n h^{n+k} n!"))
DERIVATIVES = ("the algorithm's result", "the derivative of the interpolant over $t!$")
AT_A = "On the left, $x$ is a misprint for $a$."
AT_A_TEX = [("f^{(t)}(x)", "f^{(t)}(a)")]
REMAINDER_INSIDE = Fault(
    "the remainder stands inside the wrong bracket",
    "The remainder belongs outside the bracket that $1/h^t$ multiplies, as it is in (5.11).",
)
X_AT_A_NODE = Fault(
    "x must not be a node",
    "The hypothesis lets $x$ be one of the nodes, where the formula divides by $x_i - x = 0$. "
    "It has to require that $x$ is not a node, as Theorem 5.1 does.",
    "boundary",
    excluded=at_a_node,
)


def without_last_bracket(last_term: str) -> tuple[str, str]:
    """The change that drops the outer bracket from the end of a formula."""
    return rf"{last_term}\biggr)\Biggr)", rf"{last_term}\biggr)"


def coefficients(x: Real, X: Nodes, t: int) -> list[Real]:
    """a_0..a_t of Theorem 5.1."""
    return a_recursion(lambda k: rho(k, x, X), t)


def M(k: int, f: Function, x: Real, X: Nodes, n: int) -> Real:
    """The sum of f(x_i)/(x_i - x)^k L_i(x), plus f[x (k+1 times), x_0..x_n] prod_i (x - x_i)."""
    return samples(f, x, X, n, k) + remainder(f, x, X, n, k)


def M_hat(k: int, f: Function, a: Real, h: Real, n: int, *, printed: bool) -> Real:
    """The same on the nodes a + h, ..., a + n h, times h^k."""
    rest = (-1) ** n * h ** (n + k) * (1 if printed else factorial(n)) * even.mean_derivative(f, a, h, 0, n, k)
    return even.forward_samples(f, a, h, n, k) + rest


@interpreted("eq-5.1", differentiated, "The unknown $a_k$ are those of Theorem 5.1.", remark=BRACE, misprints=BRACE_TEX)
def eq_5_1(f: Function, x: Real, X: Nodes, n: int, t: int) -> Sides:
    """f^(t)(x)/t! = M_t(x) a_0 + M_{t-1}(x) a_1 + ... + M_1(x) a_{t-1} + a_t f(x),  t = 1, 2, ...
    where M_k(x) = sum_{i=0..n} f(x_i)/(x_i-x)^k L_i(x) + f[{x..x,x_0} (k+1 times),x_1..x_n] prod_{i=0..n} (x-x_i)"""
    a = coefficients(x, X, t)
    return f.d(t, x) / factorial(t), sum(M(t - j, f, x, X, n) * a[j] for j in span(0, t - 1)) + a[t] * f(x)


@corrected(
    "eq-5.2",
    where(one_sided, lambda case: case["t"] >= 1, t=r"$t \ge 1$"),
    LOST_IN_M_HAT,
    remark=AT_A,
    misprints=AT_A_TEX,
)
def eq_5_2(f: Function, a: Real, h: Real, n: int, t: int, *, printed: bool) -> Sides:
    """f^(t)(x)/t! = 1/h^t (M^_t(a) + M^_{t-1}(a) a^_1 + ... + M^_1(a) a^_{t-1} + f(a) a^_t),  t = 1, 2, ...
    where M^_k(a) = sum_{i=1..n} f(a+ih)/i^k (-1)^(i-1) C(n,i) + (-1)^n h^(n+k) f^(k+n)(xi)/(k+n)!"""
    a_hat = a_recursion(lambda k: U(k, n), t)
    total = sum(M_hat(t - j, f, a, h, n, printed=printed) * a_hat[j] for j in span(0, t - 1))
    return f.d(t, a) / factorial(t), 1 / h**t * (total + f(a) * a_hat[t])


def weighted_samples(f: Function, x: Real, X: Nodes, n: int, t: int, a: Nodes) -> Real:
    """The sum of (a_0/(x_i - x)^t + a_1/(x_i - x)^(t-1) + ...) f(x_i) L_i(x), with as many terms as there are a's."""
    return sum(sum(a_j / (X[i] - x) ** (t - j) for j, a_j in enumerate(a)) * f(X[i]) * L(i, x, X) for i in span(0, n))


@corrected(
    "eq-5.3",
    uneven,
    LOST_A_T,
    reading=AT_T_0,
    remark=BRACE,
    misprints=[
        (r"\underbrace{x,\ldots x,x_0}_{t+1\text{ times}}", r"\underbrace{x,\ldots x}_{t+1\text{ times}},x_0"),
        (r"\underbrace{x,\ldots x,x_0}_{t\text{ times}}", r"\underbrace{x,\ldots x}_{t\text{ times}},x_0"),
    ],
)
def eq_5_3(f: Function, x: Real, X: Nodes, n: int, t: int, *, printed: bool) -> Sides:
    """f^(t)(x)/t! = sum_{i=0..n} (a_0/(x_i-x)^t + a_1/(x_i-x)^(t-1) + ... + a_{t-1}/(x_i-x)) f(x_i) L_i(x) + f(x)
    + prod_{i=0..n} (x-x_i) (a_0 f[{x..x,x_0} (t+1 times),x_1..x_n] + ... + a_{t-1} f[x,x,x_0..x_n])
    where a_0 = 1 and a_k = -(rho_k a_0 + rho_{k-1} a_1 + ... + rho_1 a_{k-1})"""
    a = coefficients(x, X, t)
    rest = nodal(x, X, 0, n) * sum(a[j] * f[*[x] * (t + 1 - j), *X] for j in span(0, t - 1))
    return f.d(t, x) / factorial(t), weighted_samples(f, x, X, n, t, a[:t]) + (1 if printed else a[t]) * f(x) + rest


@corrected("eq-5.4", uneven, LOST_A_T, reading=AT_T_0)
def eq_5_4(f: Function, x: Real, X: Nodes, n: int, t: int, *, printed: bool) -> Sides:
    """f^(t)(x)/t! = sum_{i=0..n} (a_0/(x_i-x)^t + a_1/(x_i-x)^(t-1) + ... + a_{t-1}/(x_i-x)) f(x_i) L_i(x) + f(x)
    + prod_{i=0..n} (x-x_i) (a_0 f^(t+n+1)(xi_0)/(t+n+1)! + ... + a_{t-1} f^(n+2)(xi_{t-1})/(n+2)!)"""
    a = coefficients(x, X, t)
    rest = nodal(x, X, 0, n) * sum(a[j] * mean_derivative(f, x, X, n, t - j) for j in span(0, t - 1))
    return f.d(t, x) / factorial(t), weighted_samples(f, x, X, n, t, a[:t]) + (1 if printed else a[t]) * f(x) + rest


@holds("eq-5.5", uneven)
def eq_5_5(f: Function, x: Real, X: Nodes, n: int, t: int) -> Sides:
    """f^(t)(x)/t! = sum_{i=0..n} (a_0/(x_i-x)^t + a_1/(x_i-x)^(t-1) + ... + a_{t-1}/(x_i-x) + a_t) f(x_i) L_i(x)
    + prod_{i=0..n} (x-x_i) (a_0 f^(t+n+1)(xi_0)/(t+n+1)! + ... + a_t f^(n+1)(xi_t)/(n+1)!)"""
    a = coefficients(x, X, t)
    rest = nodal(x, X, 0, n) * sum(a[j] * mean_derivative(f, x, X, n, t - j) for j in span(0, t))
    return f.d(t, x) / factorial(t), weighted_samples(f, x, X, n, t, a) + rest


@interpreted("eq-5.6", uneven, AT_T_0, remark=BRACE, misprints=BRACE_TEX)
def eq_5_6(f: Function, x: Real, X: Nodes, n: int, t: int) -> Sides:
    """f^(t)(x)/t! = M_t(x) a_0 + M_{t-1}(x) a_1 + ... + M_1(x) a_{t-1} + a_t f(x),  t = 0, 1, 2, ...
    where M_k(x) = sum_{i=0..n} f(x_i)/(x_i-x)^k L_i(x) + f[{x..x,x_0} (k+1 times),x_1..x_n] prod_{i=0..n} (x-x_i)"""
    a = coefficients(x, X, t)
    return f.d(t, x) / factorial(t), sum(M(k, f, x, X, n) * a[t - k] for k in span(1, t)) + a[t] * f(x)


@interpreted("eq-5.7", uneven, AT_T_0)
def eq_5_7(f: Function, x: Real, X: Nodes, n: int, t: int) -> Sides:
    """f^(t)(x)/t! = sum_{i=0..n} (a_0/(x_i-x)^t + ... + a_{t-1}/(x_i-x)) f(x_i) L_i(x) + a_t f(x)
    + prod_{i=0..n} (x-x_i) (a_0 f[x (t+1 times),x_0..x_n] + ... + a_{t-1} f[x,x,x_0..x_n])"""
    a = coefficients(x, X, t)
    rest = nodal(x, X, 0, n) * sum(a[j] * f[*[x] * (t + 1 - j), *X] for j in span(0, t - 1))
    return f.d(t, x) / factorial(t), weighted_samples(f, x, X, n, t, a[:t]) + a[t] * f(x) + rest


@holds("eq-5.8", differentiated, r"Its solution is $a_k = P^{(k)}(x)/(k! \, P(x))$, where $P(x) = \prod_i (x-x_i)$.")
def eq_5_8(x: Real, X: Nodes, t: int) -> Sides:
    """a_0 rho_t + a_1 rho_{t-1} + ... + a_{t-1} rho_1 + a_t = 0"""
    P = Polynomial.with_roots(X)
    a = [P.d(k, x) / (factorial(k) * P(x)) for k in span(0, t)]
    return each((sum(a[j] * rho(t - j, x, X) for j in span(0, t - 1)) + a[t], 0), (a, coefficients(x, X, t)))


@holds("eq-5.9", k_called("i", uneven), STURM, no_proof=MEAN_VALUE)
def eq_5_9(f: Polynomial, x: Real, X: Nodes, n: int, i: int) -> Sides:
    """f[x (i+1 times),x_0..x_n] = f^(n+i+1)(xi_{t-i})/(n+i+1)!  for some xi in {x,x_0..x_n}"""
    return ForSome(f[*[x] * (i + 1), *X], f.derivative(n + i + 1) / factorial(n + i + 1), [x, *X])


def even_remainder(f: Function, a: Real, h: Real, m: int, n: int, t: int, a_hat: Nodes) -> Real:
    """(-1)^n h^(n+m) n! m! times the sum of a_j/h^j f^(t+n+m-j)(xi_j)/(t+n+m-j)! for j = 0..t-1."""
    total = sum(a_hat[j] / h**j * even.mean_derivative(f, a, h, m, n, t - j) for j in span(0, t - 1))
    return (-1) ** n * h ** (n + m) * factorial(n) * factorial(m) * total


@corrected(
    "eq-5.10",
    one_sided,
    Fault(
        "the sum U has the wrong sign", "The terms of $U^{(k)}$ should have $(-1)^{i-1}$, as in (4.13), not $(-1)^i$."
    ).mended_by((r"\frac{(-1)^i\,{}^nC_i}{i^k}", r"\frac{(-1)^{i-1}\,{}^nC_i}{i^k}")),
    REMAINDER_INSIDE.mended_by(
        (r"\hat{a}_t f(a)", r"\hat{a}_t f(a)\Biggr)"), without_last_bracket(r"\frac{f^{(n+1)}(\xi_{t-1})}{n+1!}")
    ),
    reading=f"$n+1!$ is read as $(n+1)!$. {AT_T_0}",
)
def eq_5_10(f: Function, a: Real, h: Real, n: int, t: int, *, printed_U: bool, printed_bracket: bool) -> Sides:
    """f^(t)(a)/t! = 1/h^t (sum_{i=1..n} (-1)^(i-1) C(n,i) f(a+ih) (a^_0/i^t + ... + a^_{t-1}/i) + a^_t f(a) + R)
    R = (-1)^n h^n n! (a^_0 f^(t+n)(xi_0)/(t+n)! + ... + a^_{t-1}/h^(t-1) f^(n+1)(xi_{t-1})/n+1!)
    where U^(k) = sum_{i=1..n} (-1)^i C(n,i)/i^k and a^_k = -(U^(k) a^_0 + ... + U^(1) a^_{k-1})"""
    a_hat = a_recursion(lambda k: -U(k, n) if printed_U else U(k, n), t)
    total = a_hat[t] * f(a) + sum(
        (-1) ** (i - 1) * comb(n, i) * f(a + i * h) * a_hat[j] / i ** (t - j)
        for i in span(1, n)
        for j in span(0, t - 1)
    )
    R = even_remainder(f, a, h, 0, n, t, a_hat)
    return f.d(t, a) / factorial(t), 1 / h**t * (total + R) if printed_bracket else 1 / h**t * total + R


@interpreted(
    "eq-5.11",
    two_sided,
    AT_T_0,
    remark="By a misprint, its last bracket closes nothing: the one after $1/h^t$ rightly ends before the remainder.",
    misprints=[without_last_bracket(r"\frac{f^{(n+m+1)}(\xi_{t-1})}{(n+m+1)!}")],
)
def eq_5_11(f: Function, a: Real, h: Real, m: int, n: int, t: int) -> Sides:
    """f^(t)(a)/t! = 1/h^t (sum_{i=1..n} A_i (a^_0/i^t + ... + a^_{t-1}/i) f(a+ih)
    + sum_{i=1..m} A_-i ((-1)^t a^_0/i^t + ... - a^_{t-1}/i) f(a-ih) + a^_t f(a)) + R)
    R = (-1)^n h^(n+m) n! m! (a^_0 f^(t+n+m)(xi_0)/(t+n+m)! + ... + a^_{t-1}/h^(t-1) f^(n+m+1)(xi_{t-1})/(n+m+1)!)"""
    total = algorithm_5_2({i: f(a + i * h) for i in span(-m, n)}, h, m, n, t)
    return f.d(t, a) / factorial(t), total + even_remainder(f, a, h, m, n, t, a_recursion(lambda r: W(r, m, n), t))


@corrected(
    "eq-5.12",
    centred,
    Fault(
        "the inner sum ends wrongly for odd t",
        r"The inner sum should be of $\tilde a_j/i^{t-j}$ over every even $j$ below $t$. "
        r"For odd $t$ it therefore ends with $\tilde a_{t-1}/i$.",
    ).mended_by((r"\frac{\tilde{a}_{t-2}}{i^2}", r"\frac{\tilde{a}_{t-2+\psi}}{i^{2-\psi}}")),
    REMAINDER_INSIDE.mended_by(
        (r"\tilde{a}_t f(a)", r"\tilde{a}_t f(a)\Biggr)"), without_last_bracket(r"\frac{f^{(2n+1)}(\xi_{t-1})}{2n+1!}")
    ),
    reading=rf"Each $\tilde a$ of odd index is read as 0, and $2n+1!$ as $(2n+1)!$. {AT_T_0}",
    remark=r"By a misprint, $\psi$ is given as the parity of $k$, not of $t$.",
    misprints=[(r"k \text{ is even}", r"t \text{ is even}"), (r"k \text{ is odd}", r"t \text{ is odd}")],
)
def eq_5_12(f: Function, a: Real, h: Real, n: int, t: int, *, printed_sum: bool, printed_bracket: bool) -> Sides:
    """f^(t)(a)/t! = 1/h^t (sum_{i=1..n} A_i (f(a+ih) + (-1)^psi f(a-ih)) (a~_0/i^t + a~_2/i^(t-2) + ... + a~_{t-2}/i^2)
    + a~_t f(a) + R),  R = h^2n (-1)^n n! n! (a~_0 f^(t+2n)(xi_0)/(t+2n)! + a~_1/h f^(t+2n-1)(xi_1)/(t+2n-1)! + ...)
    where a~_0 = 1 and a~_k = -2(V^(2) a~_{k-2} + ... + V^(k) a~_0), k = 2, 4, 6, ...
    and psi is 0 for even k and 1 for odd k"""
    c, psi = a_tilde(t, n), t % 2
    last = t - 2 if printed_sum and t > 3 else t - 1  # up to t = 3 the first two printed terms are all
    total = c[t] * f(a) + sum(
        A(i, n) * (f(a + i * h) + (-1) ** psi * f(a - i * h)) * c[j] / i ** (t - j)
        for i in span(1, n)
        for j in span(0, last, 2)
    )
    R = even_remainder(f, a, h, n, n, t, c)
    return f.d(t, a) / factorial(t), 1 / h**t * (total + R) if printed_bracket else 1 / h**t * total + R


@corrected(
    "algorithm-5.1",
    uneven,
    X_AT_A_NODE,
    reading="It gives $f^{(t)}(x)/t!$, not $f^{(t)}(x)$.",
    sides=DERIVATIVES,
)
def steps_of_5_1(f: Function, x: Real, X: Nodes, t: int) -> Sides:
    """L_i(x) for i = 0..n;  rho_k for k = 1..t;  a_k for k = 0..t;  then (5.5) estimates the t-th derivative at x."""
    F = [*map(f, X)]
    return or_undefined(lambda: algorithm_5_1(X, F, x, t)), interpolant(X, F).d(t, x) / factorial(t)


@interpreted("algorithm-5.2", two_sided, "It gives $f^{(t)}(a)/t!$, not $f^{(t)}(a)$.", sides=DERIVATIVES)
def steps_of_5_2(f: Function, a: Real, h: Real, m: int, n: int, t: int) -> Sides:
    """A_-i and A_i;  W^(r) for r = 1..t;  a^_k for k = 0..t;  then (5.11) estimates the t-th derivative at a."""
    F = {i: f(a + i * h) for i in span(-m, n)}
    return algorithm_5_2(F, h, m, n, t), interpolant([*F], [*F.values()]).d(t, 0) / h**t / factorial(t)


@holds(
    "text-same-as-interpolating",
    where(differentiated, lambda case: case["t"] <= case["n"], t=r"$1 \le t \le n$"),
    "Theorem 5.1 without its remainder is the derivative of the interpolating polynomial.",
)
def same_as_interpolating(f: Function, x: Real, X: Nodes, n: int, t: int) -> Sides:
    """After (5.17): the formulas are the same as the known ones that come from interpolating polynomials."""
    formula = factorial(t) * weighted_samples(f, x, X, n, t, coefficients(x, X, t))
    return formula, interpolant(X, [*map(f, X)]).d(t, x)


@given(shrinking, t=r"$1 \le t \le n$")
def shrinking_with_every_t(draw: Draw) -> Iterator[Case]:
    return (case | {"t": t} for case in shrinking(draw) for t in span(1, case["n"]))


@holds(
    "text-order-5.5",
    shrinking_with_every_t,
    "On $n + 1$ nodes at distances of order $h$ from $x$, the error is $O(h^{n+1-t})$.",
)
def order_of_5_5(f: Function, x: Real, h: Real, X: Nodes, n: int, t: int) -> Sides:
    """Abstract and Section 7: (5.5) differentiates unevenly spaced data to any order of accuracy."""
    near = closing_in(x, X, h)
    return f.d(t, x) / factorial(t), algorithm_5_1(near, [*map(f, near)], x, t) + O(n + 1 - t)


@given(h=STEP, m="$m = 0$, $n = 0$ or $m = n$, and not both are 0")
def three_shapes(draw: Draw) -> Iterator[Case]:
    for size in span(1, draw.last(4)):
        for m, n in (size, 0), (0, size), (size, size):
            yield from (case | {"m": m, "n": n} for case in draw.grids(size + 1))


@corrected(
    "text-forward-backward",
    three_shapes,
    Fault(
        "forward and backward are swapped",
        "Forward and backward are swapped: $m = 0$ gives the forward formula, and $n = 0$ the backward one.",
        wording="For {inputs}, (5.11) gives the slope {lhs}, but the forward difference quotient is {rhs}.",
    ).mended_by(("n = 0", "m = 0"), ("m = 0", "n = 0")),
    sides=("the slope at $a$ by (5.11)", "the slope by the formula that the text names"),
)
def forward_and_backward(f: Function, a: Real, h: Real, m: int, n: int, *, printed: bool) -> Sides:
    """After (5.12): in (5.11), $n = 0$, $m = 0$ and $m = n$ give the forward, backward and central formulas in turn."""
    named = [a, *(grid(a, h, n, m) if printed else grid(a, h, m, n))]
    F = {i: f(a + i * h) for i in span(-m, n)}
    return algorithm_5_2(F, h, m, n, 1), interpolant(named, [*map(f, named)]).d(1, a)
