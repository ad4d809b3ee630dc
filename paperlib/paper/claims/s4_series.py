"""Section 4.1 on an infinite grid: the series (4.31), (4.40) and (4.43), summed to `dps` digits."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import factorial, pi

from paperlib.paper.claims.checking.cases import GUARD_DIGITS, Case, Cases, Draw, given
from paperlib.paper.claims.checking.claim import corrected, holds, refuted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Close, Sides, Undefined, is_true
from paperlib.paper.claims.families import STEP
from paperlib.paper.claims.notation import A, Real, frac
from paperlib.paper.claims.s4_even_grids import LAST_TERM, centred_left_side
from paperlib.paper.oracle import Exponential, Function, Wave, abel_sum, grows_geometrically, limit_of_terms

BAND_LIMITED = r"$f$ is bounded and band-limited, with a bandwidth below $\pi/|h|$"
SERIES = "It concerns an infinite series or a limit, and the symbolic proofs cover only finite sums."
NEAR_PI_DIGITS = 10  # a series whose wave turns by nearly pi takes 30 times as many terms for each digit
WEAK_HYPOTHESIS = Fault(
    "the hypothesis is too weak for the series to have a sum",
    "The hypothesis admits functions such as $e^x$, whose series diverges and has no Abel sum either. "
    f"It is enough that {BAND_LIMITED}; we checked that on sine waves.",
)
DIVERGENT = Fault(
    "the series of integrals diverges",
    r"For a bounded $f$ with $f^{(k)}(a) \ne 0$ and $k \ge 1$, the terms of each series of integrals do not tend to 0. "
    "Such a series has to be taken as an Abel sum.",
).mended_by(
    (r"\sum_{i=1}^{\infty}\frac{(-1)^{i-1}}{i^k}", r"\lim_{z \to 1^-}\sum_{i=1}^{\infty}\frac{(-1)^{i-1}z^i}{i^k}")
)
LAST_TERM_IN_SIGMA = LAST_TERM.mended_by(
    (r"\frac{f^{\psi}(a)}{\psi!}\sigma_k", r"\frac{f^{(\psi)}(a)}{\psi!}\sigma_{k-\psi}h^{\psi}")
)
FROM_K_1 = (
    r"The corollary gives no range for $k$, and is read for $k \ge 1$. At $k = 1$ the sum in the bracket is empty."
)


def turning_by(turn: Fraction, dps: int) -> Case:
    """A wave that turns by so many radians in a step of 3/4."""
    h = Fraction(3, 4)
    return {"f": Wave(turn / h, Fraction(0), dps + GUARD_DIGITS), "a": Fraction(1, 3), "h": h, "dps": dps}


def waves(*orders: int, near_pi: Sequence[int] = ()) -> Cases:
    """A slow wave for each order, and for some a wave that turns by 3, near the bound of pi."""

    @given(f=BAND_LIMITED, h=STEP, k=rf"$k \ge {min(orders)}$")
    def cases(draw: Draw) -> Iterator[Case]:
        yield from (wave | {"k": k, "dps": draw.dps} for k in draw.orders(orders) for wave in draw.waves())
        yield from (turning_by(Fraction(3), NEAR_PI_DIGITS) | {"k": k} for k in near_pi)

    return cases


def exponential(draw: Draw) -> Iterator[Case]:
    """e^x, which meets the paper's hypothesis for every xi."""
    f = Exponential(Fraction(1), Fraction(0), draw.dps + GUARD_DIGITS)
    yield {"f": f, "a": Fraction(0), "h": Fraction(1, 2), "k": 1, "dps": draw.dps}


def turn(f: Function, h: Real) -> Real:
    """The radians by which f turns in a step."""
    return abs(f.rate * h) if isinstance(f, Wave) else 0


def series(term: Callable[[int], Real], dps: int, turn: Real = 0, *, abel: bool = False) -> Real:
    """The sum for i = 1, 2, ...: the ordinary one, unless Abel's is asked for. Its terms turn by `turn` a step."""
    if grows_geometrically(term):
        return Undefined("the series has terms that grow geometrically, and so no Abel sum")
    if not abel and limit_of_terms(term, dps) > Fraction(1, 10 ** (dps // 2)):
        return Undefined("the terms of the series do not tend to 0")
    return abel_sum(term, dps, turn)


@lru_cache(maxsize=32)
def sigma(m: int, dps: int) -> Real:
    """1/1^m - 1/2^m + 1/3^m - ..."""
    return series(lambda i: frac((-1) ** (i - 1), i**m), dps)


def samples(f: Function, a: Real, h: Real, k: int, dps: int) -> Real:
    """The sum of (-1)^(i-1) (f(a + i h) + (-1)^psi f(a - i h))/i^k."""
    psi = k % 2
    return series(lambda i: (-1) ** (i - 1) * (f(a + i * h) + (-1) ** psi * f(a - i * h)) / i**k, dps, turn(f, h))


@corrected(
    "eq-4.31",
    waves(1, 2, 3, 4, 7, near_pi=(1, 2, 3)),
    LAST_TERM_IN_SIGMA,
    reading=FROM_K_1,
    remark="It also needs more of $f$ than the corollary asks: see text-4.31-hypothesis.",
    no_proof=SERIES,
)
def eq_4_31(f: Wave, a: Real, h: Real, k: int, dps: int, *, printed: bool) -> Sides:
    """f^(k)(a)/k! h^k + 2(f^(k-2)(a)/(k-2)! sigma_2 h^(k-2) + ... + f^psi(a)/psi! sigma_k)
    = sum_{i=1..inf} (-1)^(i-1) (f(a+ih) + (-1)^psi f(a-ih))/i^k,  where sigma_m = 1/1^m - 1/2^m + 1/3^m - ..."""
    left = centred_left_side(f, a, h, k, lambda m: sigma(m, dps), printed=printed)
    return Close(left, samples(f, a, h, k, dps), dps)


def meeting_the_hypothesis(draw: Draw) -> Iterator[Case]:
    """e^x, and waves on both sides of the bound. One that turns by 6 has the samples of 6 - 2 pi."""
    yield from exponential(draw)
    yield from (turning_by(turn, draw.dps) for turn in (Fraction(3, 4), Fraction(6)))
    yield from (turning_by(turn, NEAR_PI_DIGITS) for turn in (Fraction(3), Fraction(10, 3)))


@refuted(
    "text-4.31-hypothesis",
    meeting_the_hypothesis,
    WEAK_HYPOTHESIS,
    remark="A bound on $f$ is not enough: a faster wave has the samples of a slower one, and (4.31) fails on it.",
    sides=("the left side of (4.31) at $k = 1$", "its right side"),
    no_proof=SERIES,
)
def hypothesis_of_4_31(f: Function, a: Real, h: Real, dps: int, *, printed: bool) -> Sides:
    r"""Corollary 4.2.2: (4.31), here with $k = 1$, holds if $|h|$ is below 1, $f$ is infinitely differentiable,
    and $f^{(2n+k)}(\xi) \, n! \, n!/(2n+k)!$ has a limit for some $\xi$."""
    equation = Close(f.d(1, a) * h, samples(f, a, h, 1, dps), dps)
    return equation if printed else (is_true(equation), isinstance(f, Wave) and turn(f, h) < pi)


@holds("text-limit-of-weights", lambda draw: ({"i": i, "dps": draw.dps} for i in range(1, 7)), no_proof=SERIES)
def limit_of_A(i: int, dps: int) -> Sides:
    """In the proof of (4.31): $A_i$ tends to $(-1)^{i-1}$ as $n$ grows."""
    return Close(A(i, n=10 ** (dps + 2)), (-1) ** (i - 1), dps)


@given(waves(1), f="$f$ is bounded and band-limited, and the series on the right converges")
def slow_and_aliased(draw: Draw) -> Iterator[Case]:
    """Where (4.31) holds, the integrals of (4.40) sum to 0. Only an aliased wave puts them to the test."""
    yield from (wave | {"k": k, "dps": draw.dps} for k in draw.orders((1, 2, 3, 7)) for wave in draw.waves())
    yield from (turning_by(Fraction(6), draw.dps) | {"k": k} for k in (1, 2, 3))


@corrected(
    "eq-4.40",
    slow_and_aliased,
    DIVERGENT,
    LAST_TERM_IN_SIGMA,
    replace(WEAK_HYPOTHESIS, excluded=exponential),
    reading=FROM_K_1,
    no_proof=SERIES,
)
def eq_4_40(f: Function, a: Real, h: Real, k: int, dps: int, *, printed_sum: bool, printed_term: bool) -> Sides:
    """f^(k)(a)/k! h^k + 2[f^(k-2)(a)/(k-2)! sigma_2 h^(k-2) + ... + f^psi(a)/psi! sigma_k]
    + 1/k! sum_{i=1..inf} (-1)^(i-1)/i^k (I(a,a+ih) + (-1)^psi I(a,a-ih))
    = sum_{i=1..inf} (-1)^(i-1) (f(a+ih) + (-1)^psi f(a-ih))/i^k,  where I(a,b) = int_a^b f^(k+1)(t) (b-t)^k dt"""
    I, psi = f.remainder_integral, k % 2

    def term(i: int) -> Real:
        return (-1) ** (i - 1) * (I(k, a, a + i * h) + (-1) ** psi * I(k, a, a - i * h)) / i**k

    left = centred_left_side(f, a, h, k, lambda m: sigma(m, dps), printed=printed_term)
    return Close(
        left + series(term, dps, turn(f, h), abel=not printed_sum) / factorial(k), samples(f, a, h, k, dps), dps
    )


@corrected(
    "eq-4.43",
    waves(1, 2, 3, 0, near_pi=[1]),
    DIVERGENT,
    replace(WEAK_HYPOTHESIS, excluded=exponential),
    no_proof=SERIES,
)
def eq_4_43(f: Function, a: Real, h: Real, k: int, dps: int, *, printed: bool) -> Sides:
    """sum_{i=1..inf} (-1)^(i-1)/i^k int_a^{a+ih} f^(k+1)(t) (a+ih-t)^k dt
    = (-1)^psi sum_{i=1..inf} (-1)^(i-1)/i^k int_{a-ih}^a f^(k+1)(t) (a-ih-t)^k dt"""
    I, psi = f.remainder_integral, k % 2
    ahead = series(lambda i: (-1) ** (i - 1) * I(k, a, a + i * h) / i**k, dps, turn(f, h), abel=not printed)
    behind = series(
        lambda i: (-1) ** psi * (-1) ** (i - 1) * -I(k, a, a - i * h) / i**k, dps, turn(f, h), abel=not printed
    )
    return Close(ahead, behind, dps)
