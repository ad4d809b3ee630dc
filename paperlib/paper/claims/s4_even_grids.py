"""Section 4.1 on evenly spaced nodes: Notes 4.1-4.3 and the recursive formulas that follow from them, (4.11)-(4.30)."""

from collections.abc import Callable, Iterator
from itertools import product
from math import comb, factorial, prod

from paperlib.paper.claims.checking.cases import Case, Draw, given, k_called, where
from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Sides
from paperlib.paper.claims.families import centred, one_sided, two_sided
from paperlib.paper.claims.notation import A, A_minus, A_plus, Real, U, V, W, frac, grid, rho, span
from paperlib.paper.claims.s4_recursion import FACTORIAL, left_side
from paperlib.paper.oracle import Function, cardinal

NODE_BEHIND = Fault(
    "a backward node has the factors of a forward one",
    r"The node $a - ih$ is given the factors of the node $a + ih$. Its weight should be the product of $j/(j+i)$ "
    r"over $j \ne 0, -i$.",
)
LOST_FACTORIAL = Fault("the remainder lacks a factor n!", "The remainder lacks the factor $n!$, which (4.24) has.")
ZERO_NODE = r"Under the product, $i \ne 0$ is a misprint for $j \ne 0$."
ZERO_NODE_TEX = [(r"i \neq 0", r"j \neq 0")]


@given(i=r"$1 \le i \le n$")
def one_node(draw: Draw) -> Iterator[Case]:
    return ({"n": n, "i": i} for n in span(1, draw.last(5)) for i in span(1, n))


@given(i=r"$1 \le i \le m$")
def node_behind(draw: Draw) -> Iterator[Case]:
    shapes = draw.shapes([*product(span(1, 4), span(0, 3))])
    return ({"m": m, "n": n, "i": i} for m, n in shapes for i in span(1, m))


@given(one_node)
def node_ahead(draw: Draw) -> Iterator[Case]:
    return (case | {"m": case["n"], "n": case["m"]} for case in node_behind(draw))


def weight(i: int, m: int, n: int) -> Real:
    """The oracle's weight of the node i when the value at 0 is interpolated from the other nodes of -m..n."""
    return cardinal(grid(0, 1, m, n), i)(0)


def J(i: int, m: int, n: int) -> Real:
    """The product of j/(j - i) for j = -m..n, j != 0, i."""
    return prod(frac(j, j - i) for j in span(-m, n) if j not in (0, i))


def J_as_printed(i: int, m: int, n: int) -> Real:
    """The same product where the paper means that of the node -i, and leaves out j = -i in place of j = i."""
    return prod(frac(j, j - i) for j in span(-m, n) if j not in (0, -i))


@holds("eq-4.11", one_node)
def eq_4_11(n: int, i: int) -> Sides:
    """prod_{j=1..n, j!=i} j/(j-i) = (-1)^(i-1) C(n,i),  i = 1..n"""
    return prod(frac(j, j - i) for j in span(1, n) if j != i), (-1) ** (i - 1) * comb(n, i), weight(i, 0, n)


@holds("eq-4.12", k_called("m", where(one_sided, lambda case: case["k"] >= 1, k=r"$k \ge 1$")))
def eq_4_12(a: Real, h: Real, n: int, m: int) -> Sides:
    """rho_m(a) = 1/h^m sum_{i=1..n} 1/i^m prod_{j!=i} j/(j-i) = U^(m)/h^m"""
    return rho(m, a, grid(a, h, 0, n)), 1 / h**m * sum(frac(J(i, 0, n), i**m) for i in span(1, n)), U(m, n) / h**m


@corrected(
    "eq-4.14",
    node_behind,
    NODE_BEHIND.mended_by((r"\frac{-j}{i-j}", r"\frac{j}{j+i}")),
    remark=f"The closed form on the right is correct. {ZERO_NODE}",
    misprints=ZERO_NODE_TEX,
)
def eq_4_14(m: int, n: int, i: int, *, printed: bool) -> Sides:
    """prod_{j=-m..n, i!=0, -i!=j} -j/(i-j) = (-1)^(i-1) (i+1)(i+2)...m n! / ((m-i)! (i+1)(i+2)...(i+n)) = A_-i"""
    left = J_as_printed(i, m, n) if printed else prod(frac(j, j + i) for j in span(-m, n) if j not in (0, -i))
    return left, A_minus(i, m, n), weight(-i, m, n)


@holds("eq-4.15", node_ahead, ZERO_NODE, misprints=ZERO_NODE_TEX)
def eq_4_15(m: int, n: int, i: int) -> Sides:
    """prod_{j=-m..n, i!=0, i!=j} -j/(i-j) = (-1)^(i-1) m! (i+1)(i+2)...n / ((i+1)(i+2)...(i+m) (n-i)!) = A_i"""
    return prod(frac(-j, i - j) for j in span(-m, n) if j not in (0, i)), A_plus(i, m, n), weight(i, m, n)


two_sided_sums = k_called("r", where(two_sided, lambda case: case["k"] >= 1, k=r"$k \ge 1$"))


@corrected(
    "text-before-4.16",
    two_sided_sums,
    NODE_BEHIND.mended_by(
        (
            r"\prod_{\substack{j=-m \\ -i \neq j, i, j \neq 0}}^{n} \frac{j}{j-i}",
            r"\prod_{\substack{j=-m \\ -i \neq j, i, j \neq 0}}^{n} \frac{j}{j+i}",
        )
    ),
)
def line_before_4_16(a: Real, h: Real, m: int, n: int, r: int, *, printed: bool) -> Sides:
    r"""The unnumbered line before (4.16) gives $\rho_r(a)$ as a sum over the nodes behind $a$ and one over those ahead.
    Both have products of $j/(j-i)$."""
    behind = sum(frac(J_as_printed(i, m, n) if printed else J(-i, m, n), i**r) for i in span(1, m))
    ahead = sum(frac(J(i, m, n), i**r) for i in span(1, n))
    return rho(r, a, grid(a, h, m, n)), 1 / h**r * ((-1) ** r * behind + ahead)


@holds("eq-4.16", two_sided_sums, "The unnumbered line before it has a fault: see text-before-4.16.")
def eq_4_16(a: Real, h: Real, m: int, n: int, r: int) -> Sides:
    """rho_r(a) = 1/h^r ((-1)^r sum_{i=1..m} A_-i/i^r + sum_{i=1..n} A_i/i^r)"""
    behind = sum(A_minus(i, m, n) / i**r for i in span(1, m))
    ahead = sum(A_plus(i, m, n) / i**r for i in span(1, n))
    return rho(r, a, grid(a, h, m, n)), 1 / h**r * ((-1) ** r * behind + ahead)


@holds("eq-4.17", two_sided_sums)
def eq_4_17(a: Real, h: Real, m: int, n: int, r: int) -> Sides:
    """rho_r(a) = W^(r)/h^r"""
    return rho(r, a, grid(a, h, m, n)), 1 / h**r * W(r, m, n)


@holds("eq-4.19", one_node)
def eq_4_19(n: int, i: int) -> Sides:
    """If m = n,  A_-i = (-1)^(i-1) (i+1)(i+2)...n n! / ((n-i)! (i+1)(i+2)...(i+n))"""
    size = frac(prod(span(i + 1, n)) * factorial(n), factorial(n - i) * prod(span(i + 1, i + n)))
    return weight(-i, n, n), (-1) ** (i - 1) * size


@holds("eq-4.20", one_node)
def eq_4_20(n: int, i: int) -> Sides:
    """If m = n,  A_-i = (-1)^(i-1) n(n-1)...(n-i+1) / ((n+1)(n+2)...(i+n))"""
    return weight(-i, n, n), (-1) ** (i - 1) * frac(prod(span(n - i + 1, n)), prod(span(n + 1, i + n)))


@holds("eq-4.21", one_node)
def eq_4_21(n: int, i: int) -> Sides:
    """If m = n,  A_i = (-1)^(i-1) n(n-1)...(n-i+1) / ((n+1)(n+2)...(n+i))"""
    return weight(i, n, n), A(i, n)


@holds(
    "eq-4.22",
    k_called("r", where(centred, lambda case: case["k"] >= 1, k=r"$k \ge 1$")),
    "Its first word should be 'if'.",
    misprints=[(r"\text{tf } r", r"\text{if } r")],
)
def eq_4_22(a: Real, h: Real, n: int, r: int) -> Sides:
    """If m = n:  tf r is even, rho_r(a) = 2 V^(r)/h^r, and if r is odd, rho_r(a) = 0"""
    return rho(r, a, grid(a, h, n, n)), 2 * V(r, n) / h**r if r % 2 == 0 else 0


def scaled_left_side(f: Function, a: Real, h: Real, k: int, c: Callable[[int], Real]) -> Real:
    """f^(k)(a)/k! h^k + f^(k-1)(a)/(k-1)! c_1 h^(k-1) + ... + f(a)/0! c_k, where c is U or W."""
    lower = sum(f.d(k - j, a) / factorial(k - j) * c(j) * h ** (k - j) for j in span(1, k))
    return f.d(k, a) / factorial(k) * h**k + lower


def mean_derivative(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Real:
    """f^(k+n+m)(xi)/(k+n+m)!."""
    return f.at_xi(k + n + m, [*[a] * (k + 1), *grid(a, h, m, n)]) / factorial(k + n + m)


def forward_samples(f: Function, a: Real, h: Real, n: int, k: int) -> Real:
    """The sum of f(a + i h)/i^k (-1)^(i-1) C(n,i) for i = 1..n."""
    return sum(f(a + i * h) / i**k * (-1) ** (i - 1) * comb(n, i) for i in span(1, n))


@interpreted("eq-4.24", one_sided, FACTORIAL)
def eq_4_24(f: Function, a: Real, h: Real, n: int, k: int) -> Sides:
    """f^(k)(a)/k! h^k + f^(k-1)(a)/k-1! U^(1) h^(k-1) + ... + f(a)/0! U^(k)
    = sum_{i=1..n} f(a+ih)/i^k (-1)^(i-1) C(n,i) + (-1)^n h^(n+k) n! f^(k+n)(xi)/(k+n)!"""
    rest = (-1) ** n * h ** (n + k) * factorial(n) * mean_derivative(f, a, h, 0, n, k)
    return scaled_left_side(f, a, h, k, lambda j: U(j, n)), forward_samples(f, a, h, n, k) + rest


@corrected("eq-4.25", one_sided, LOST_FACTORIAL.mended_by(("(-1)^n h^n", "(-1)^n h^n n!")), reading=FACTORIAL)
def eq_4_25(f: Function, a: Real, h: Real, n: int, k: int, *, printed: bool) -> Sides:
    """f^(k)(a)/k! rho_0(a) + ... + f(a)/0! rho_k(a)
    = 1/h^k sum_{i=1..n} f(a+ih)/i^k prod_{j=1..n, j!=i} j/(j-i) + (-1)^n h^n f^(k+n)(xi)/(k+n)!"""
    total = 1 / h**k * sum(f(a + i * h) / i**k * J(i, 0, n) for i in span(1, n))
    rest = (-1) ** n * h**n * (1 if printed else factorial(n)) * mean_derivative(f, a, h, 0, n, k)
    return left_side(f, a, grid(a, h, 0, n), k), total + rest


def two_sided_samples(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Real:
    """sum_{i=1..m} (-1)^k A_-i f(a - i h)/i^k + sum_{i=1..n} A_i f(a + i h)/i^k."""
    behind = sum((-1) ** k * A_minus(i, m, n) * f(a - i * h) / i**k for i in span(1, m))
    return behind + sum(A_plus(i, m, n) * f(a + i * h) / i**k for i in span(1, n))


def remainder(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Real:
    """(-1)^n h^(n+m+k) n! m! f^(k+n+m)(xi)/(k+n+m)!."""
    return (-1) ** n * h ** (n + m + k) * factorial(n) * factorial(m) * mean_derivative(f, a, h, m, n, k)


@interpreted("eq-4.26", two_sided, FACTORIAL)
def eq_4_26(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Sides:
    """f^(k)(a)/k! W^(0) h^k + f^(k-1)(a)/k-1! W^(1) h^(k-1) + ... + f(a)/0! W^(k)
    = sum_{i=1..m} (-1)^k A_-i f(a-ih)/i^k + sum_{i=1..n} A_i f(a+ih)/i^k
    + (-1)^n h^(n+m+k) n! m! f^(k+n+m)(xi)/(k+n+m)!"""
    left = scaled_left_side(f, a, h, k, lambda r: W(r, m, n))
    return left, two_sided_samples(f, a, h, m, n, k) + remainder(f, a, h, m, n, k)


@interpreted("eq-4.27", two_sided, FACTORIAL)
def eq_4_27(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Sides:
    """f^(k)(a)/k! rho_0(a) + f^(k-1)(a)/k-1! rho_1(a) + ... + f(a)/0! rho_k(a)
    = 1/h^k sum_{i=-m..n, i!=0} f(a+ih)/i^k prod_{j!=0,i} j/(j-i) + (-1)^n h^(n+m) f^(k+n+m)(xi) n! m!/(k+n+m)!"""
    total = 1 / h**k * sum(f(a + i * h) / i**k * J(i, m, n) for i in span(-m, n) if i != 0)
    rest = (-1) ** n * h ** (n + m) * mean_derivative(f, a, h, m, n, k) * factorial(n) * factorial(m)
    return left_side(f, a, grid(a, h, m, n), k), total + rest


@corrected(
    "eq-4.28",
    two_sided,
    NODE_BEHIND.mended_by(
        (
            r"\frac{f(a-ih)}{i^k} \prod_{\substack{j=-m \\ i \neq j, j \neq 0}}^{n} \frac{j}{j-i}",
            r"\frac{f(a-ih)}{i^k} \prod_{\substack{j=-m \\ -i \neq j, j \neq 0}}^{n} \frac{j}{j+i}",
        )
    ),
    reading=FACTORIAL,
)
def eq_4_28(f: Function, a: Real, h: Real, m: int, n: int, k: int, *, printed: bool) -> Sides:
    """f^(k)(a)/k! W^(0) h^k + ... + f(a)/0! W^(k) = sum_{i=1..n} f(a+ih)/i^k prod_{j!=0,i} j/(j-i)
    + (-1)^k sum_{i=1..m} f(a-ih)/i^k prod_{j!=0,i} j/(j-i) + (-1)^n h^(n+m+k) f^(n+m+k)(xi) n! m!/(n+m+k)!"""
    ahead = sum(f(a + i * h) / i**k * J(i, m, n) for i in span(1, n))
    behind = sum(f(a - i * h) / i**k * J(i if printed else -i, m, n) for i in span(1, m))
    left = scaled_left_side(f, a, h, k, lambda r: W(r, m, n))
    return left, ahead + (-1) ** k * behind + remainder(f, a, h, m, n, k)


@holds("eq-4.29", two_sided)
def eq_4_29(f: Function, a: Real, h: Real, m: int, n: int, k: int) -> Sides:
    """The left side of (4.28) = sum_{i=1..n} f(a+ih) A_i/i^k + (-1)^k sum_{i=1..m} f(a-ih) A_-i/i^k
    + (-1)^n h^(n+m+k) f^(n+m+k)(xi) n! m!/(n+m+k)!"""
    ahead = sum(f(a + i * h) * A_plus(i, m, n) / i**k for i in span(1, n))
    behind = sum(f(a - i * h) * A_minus(i, m, n) / i**k for i in span(1, m))
    left = scaled_left_side(f, a, h, k, lambda r: W(r, m, n))
    return left, ahead + (-1) ** k * behind + remainder(f, a, h, m, n, k)


def centred_left_side(f: Function, a: Real, h: Real, k: int, c: Callable[[int], Real], *, printed: bool) -> Real:
    """f^(k)(a)/k! h^k + 2[f^(k-2)(a)/(k-2)! c_2 h^(k-2) + ...], where c is V or sigma. For k < 2, [...] is empty."""
    psi = k % 2
    bracket = [f.d(k - j, a) / factorial(k - j) * c(j) * h ** (k - j) for j in span(2, k, 2)]
    if printed and len(bracket) > 2:  # in a shorter run the first two printed terms stand, and they are right
        bracket[-1] = f.d(psi, a) / factorial(psi) * c(k)
    return f.d(k, a) / factorial(k) * h**k + 2 * sum(bracket)


def centred_samples(f: Function, a: Real, h: Real, n: int, k: int) -> Real:
    """The sum of (f(a + i h) + (-1)^psi f(a - i h))/i^k A_i for i = 1..n."""
    psi = k % 2
    return sum((f(a + i * h) + (-1) ** psi * f(a - i * h)) / i**k * A(i, n) for i in span(1, n))


LAST_TERM = Fault(
    "the last term in the bracket is wrong for odd k",
    r"For odd $k$, the last term in the bracket lacks a factor $h$, and its coefficient should have the index $k-1$, "
    "not $k$. The two terms printed before it are right, and for $k = 3$ or $5$ they fill the bracket. So the fault "
    "shows from $k = 7$ on.",
)
LAST_TERM_IN_V = LAST_TERM.mended_by(
    (r"\frac{f^{\psi}(a)}{\psi!}V^{(k)}", r"\frac{f^{(\psi)}(a)}{\psi!}V^{(k-\psi)}h^{\psi}")
)
EMPTY_BRACKET = r"For $k \le 1$ the sum in the bracket is empty."


@corrected("eq-4.30", centred, LAST_TERM_IN_V, reading=EMPTY_BRACKET)
def eq_4_30(f: Function, a: Real, h: Real, n: int, k: int, *, printed: bool) -> Sides:
    """f^(k)(a)/k! h^k + 2[f^(k-2)(a)/(k-2)! V^(2) h^(k-2) + ... + f^psi(a)/psi! V^(k)]
    = sum_{i=1..n} (f(a+ih) + (-1)^psi f(a-ih))/i^k A_i + (-1)^n h^(2n+k) f^(2n+k)(xi) n! n!/(2n+k)!
    where psi is 0 for even k and 1 for odd k"""
    left = centred_left_side(f, a, h, k, lambda j: V(j, n), printed=printed)
    rest = (-1) ** n * h ** (2 * n + k) * mean_derivative(f, a, h, n, n, k) * factorial(n) * factorial(n)
    return left, centred_samples(f, a, h, n, k) + rest
