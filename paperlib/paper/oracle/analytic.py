"""Functions that are not polynomials.

mpmath evaluates them, and each value comes back as a fraction with an absolute error of about 10^-digits. So a formula
adds no rounding of its own, and the result does not depend on mpmath's version or its global precision.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import perm
from typing import Self, TypeAlias

import mpmath

from paperlib.paper.oracle.function import Function, Number
from paperlib.paper.oracle.polynomial import Polynomial

Rational: TypeAlias = Fraction | int


@lru_cache(maxsize=16384)  # the samples of one series at 2000 digits
def _evaluate(name: str, x: Rational, digits: int) -> Fraction:
    """exp, sin or cos of x, cut to a whole number of bits after the point."""
    if name == "exp" and x > 40:  # the guard bits below would not keep its error absolute
        raise OverflowError("the oracle takes no exponential beyond e^40")
    bits = digits * 10 // 3 + 10
    guarded = bits + 60 + int(x).bit_length()
    towards_zero = {"prec": guarded, "rounding": "d"}
    value = getattr(mpmath, name)(mpmath.fdiv(x.numerator, x.denominator, **towards_zero), **towards_zero)
    return Fraction(int(mpmath.floor(mpmath.ldexp(value, bits), prec=guarded)), 1 << bits)


def example(x: Rational, digits: int) -> Fraction:
    """The paper's test function, e^x (1 + x) + x sin x."""
    return _evaluate("exp", x, digits) * (1 + x) + x * _evaluate("sin", x, digits)


@dataclass(frozen=True)
class _OfALine(Function):
    """A function of rate x + shift, evaluated to so many digits."""

    rate: Fraction
    shift: Fraction
    digits: int

    def integral(self, a: Rational, b: Rational) -> Number:
        return self.d(-1, b) - self.d(-1, a)

    def on_grid(self, a: Rational, h: Rational) -> Self:
        return replace(self, rate=self.rate * h, shift=self.rate * a + self.shift)


class Exponential(_OfALine):
    """exp(rate x + shift). No derivative vanishes, so a formula shows its true order of accuracy on it."""

    def d(self, k: int, x: Rational) -> Fraction:
        return self.rate**k * _evaluate("exp", self.rate * x + self.shift, self.digits)

    def remainder_integral(self, k: int, a: Rational, b: Rational) -> Fraction:
        """As for a wave, but g' = rate g; so a primitive is u(b - t) g(t), for rate u - u' = s^k."""
        u = Polynomial(perm(k, k - j) / self.rate ** (k - j + 1) for j in range(k + 1))
        return Fraction(u(0) * self.d(k + 1, b) - u(b - a) * self.d(k + 1, a))

    def __str__(self) -> str:
        return f"exp({Polynomial([self.shift, self.rate])})"


class Wave(_OfALine):
    """sin(rate x + shift): bounded and band-limited, so that the paper's infinite series make sense on it."""

    def d(self, k: int, x: Rational) -> Fraction:
        value = self.rate**k * _evaluate("cos" if k % 2 else "sin", self.rate * x + self.shift, self.digits)
        return value if k % 4 < 2 else -value

    def remainder_integral(self, k: int, a: Rational, b: Rational) -> Fraction:
        """The integral from a to b of g(t) (b - t)^k, where g = f^(k+1). It reads no value of f.

        As g'' = -rate^2 g, a primitive is u(b - t) g'(t) + u'(b - t) g(t), for u'' + rate^2 u = -s^k.
        """
        u = _multiplier(k, self.rate)

        def primitive(t: Rational) -> Fraction:
            return Fraction(u(b - t) * self.d(k + 2, t) + u.d(1, b - t) * self.d(k + 1, t))

        return primitive(b) - primitive(a)

    def __str__(self) -> str:
        return f"sin({Polynomial([self.shift, self.rate])})"


@lru_cache(maxsize=16)
def _multiplier(k: int, rate: Fraction) -> Polynomial:
    """The polynomial u(s) with u'' + rate^2 u = -s^k."""
    coefficients = {k - 2 * j: perm(k, 2 * j) / (-(rate**2)) ** (j + 1) for j in range(k // 2 + 1)}
    return Polynomial(coefficients.get(power, 0) for power in range(k + 1))
