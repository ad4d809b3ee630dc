"""Errors on a fine grid: the largest of each method, and where one method is closer than another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.precision import private_context, to_mpf
from paperlib.core.polynomials.polynomial import BasePolynomial
from paperlib.paper.experiment.setting import MethodName

FINE_POINTS = 461  # 0.005 apart on the paper's interval, so that they take in all its points
CURVE_BITS = 128  # to which a certified curve is known, relative to its peak
_TIE = 2**60  # errors that differ by less than the peak over this are the same


@dataclass(frozen=True)
class Curves:
    """Approximation minus f, for each method, at each x.

    Attributes:
        x: The evenly spaced points that span the nodes and the points of the tables, less any where f is undefined.
            With samples in place of a function, they are the nodes.
        errors: For each family and kind, and each ("baseline", name), its errors there: for drawing and comparing.
        sizes: The largest absolute error of each, right to the experiment's `dps` digits.
        doubt: Why the sizes are not certified; empty if they are.
        depth: If not 0, a size of 0 is only proved to be under 10^-depth.
    """

    x: tuple[Fraction, ...]
    errors: Mapping[MethodName, Sequence[Any]]
    sizes: Mapping[MethodName, Fraction]
    doubt: str = ""
    depth: int = 0

    @classmethod
    def of(
        cls, methods: Mapping[MethodName, BasePolynomial], x: Sequence[Fraction], f: Sequence[Fraction], bits: int
    ) -> "Curves":
        """From exact polynomials. Horner's rule is quick, and the caller makes `bits` cover what it cancels."""
        context = private_context(bits)
        points, true = ([to_mpf(value, bits, context) for value in values] for values in (x, f))

        @cache  # several kinds turn out to be one polynomial
        def errors(coefficients: tuple[Fraction, ...]) -> list[Any]:
            totals = [context.zero] * len(points)
            for c in (to_mpf(c, bits, context) for c in reversed(coefficients)):
                totals = [total * point + c for total, point in zip(totals, points, strict=True)]
            return [total - value for total, value in zip(totals, true, strict=True)]

        curves = {method: errors(p.coefficients) for method, p in methods.items()}
        return cls(tuple(x), curves, {method: exact(max(map(abs, curve))) for method, curve in curves.items()})

    def largest(self, method: MethodName) -> Fraction:
        """The largest absolute error of a method."""
        return self.sizes[method]

    def closer(self, method: MethodName, rival: MethodName) -> Fraction:
        """The share of the points at which `method` is closer. A tie, as at a node that both meet, does not count."""
        ours, theirs = self.errors[method], self.errors[rival]
        tie = max(map(abs, theirs)) / _TIE
        return Fraction(sum(abs(a) + tie < abs(b) for a, b in zip(ours, theirs, strict=True)), len(self.x))

    def alike(self, method: MethodName, other: MethodName) -> bool:
        """Whether two methods have one curve."""
        ours, theirs = self.errors[method], self.errors[other]
        tie = max(map(abs, theirs)) / _TIE
        return all(abs(a - b) <= tie for a, b in zip(ours, theirs, strict=True))


def fine_grid(left: Fraction, right: Fraction, count: int = FINE_POINTS) -> list[Fraction]:
    return [left + (right - left) * i / (count - 1) for i in range(count)]
