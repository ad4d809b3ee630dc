"""The things that a formula weighs and adds up: values, derivatives and integrals of f."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from paperlib.core.pickling import pickled_by_name


@pickled_by_name
class Quantity(NamedTuple):
    """f^(order)(at) or, if it has an `end`, the integral of f from `at` to `end`, whose order is -1."""

    order: int
    at: Fraction
    end: Fraction | None = None

    @classmethod
    def integral(cls, start: Fraction, end: Fraction) -> "Quantity":
        return cls(-1, start, end)

    @property
    def signed_points(self) -> tuple[tuple[int, Fraction], ...]:
        """Where f^(order) is taken, and with which sign. An integral is a difference of the antiderivative."""
        return ((1, self.at),) if self.end is None else ((-1, self.at), (1, self.end))

    def moved(self, by: Fraction | int) -> "Quantity":
        return Quantity(self.order, self.at + by, None if self.end is None else self.end + by)

    def of_power(self, degree: int, centre: Fraction | int = 0, *, truncated: bool = False) -> Fraction:
        """Its value for f(x) = (x - centre)^degree or, if `truncated`, for max(x - centre, 0)^degree."""
        if self.order > degree:
            return Fraction(0)
        factor = Fraction(math.factorial(degree), math.factorial(degree - self.order))
        offsets = [(sign, point - centre) for sign, point in self.signed_points if point > centre or not truncated]
        return factor * sum(sign * offset ** (degree - self.order) for sign, offset in offsets)


Combination: TypeAlias = Mapping[Quantity, Fraction]  # a weighted sum, such as true - rule


def interval_of(quantities: Iterable[Quantity]) -> tuple[Fraction, Fraction]:
    """The least interval that holds all their points."""
    points = [point for quantity in quantities for _, point in quantity.signed_points] or [Fraction(0)]
    return min(points), max(points)


def conditions(quantities: Iterable[Quantity]) -> int:
    """A sum of them that is 0 for every polynomial of degree below this is 0 for every f.

    By Hermite's interpolation, such a polynomial can match f, its antiderivative and its derivatives at every point.
    """
    highest = {point: quantity.order for quantity in sorted(quantities) for _, point in quantity.signed_points}
    return sum(order + 2 for order in highest.values())
