"""What a formula may ask of the function f."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import factorial
from typing import Any, TypeAlias

Number: TypeAlias = Any  # an int, a Fraction, or an element of another exact field, such as a rational function


def in_field(value: Number) -> Number:
    """The value in a type whose quotients are exact."""
    return Fraction(value) if isinstance(value, int) else value


class Function(ABC):
    """A function whose true values, derivatives, divided differences and integrals are known.

    It is written as on the page: `f(x)`, `f[x, x0, x1]`, and `f.d(k, x)` for the k-th derivative.
    """

    @abstractmethod
    def d(self, k: int, x: Number) -> Number:
        """The k-th derivative at x."""

    @abstractmethod
    def integral(self, a: Number, b: Number) -> Number:
        """The integral from a to b."""

    @abstractmethod
    def on_grid(self, a: Number, h: Number) -> "Function":
        """The function s -> f(a + s h). Its divided differences are the paper's f_I."""

    def remainder_integral(self, k: int, a: Number, b: Number) -> Number:
        """The integral from a to b of f^(k+1)(t) (b - t)^k. To get it from Taylor's theorem would be circular."""
        raise NotImplementedError

    def __call__(self, x: Number) -> Number:
        return self.d(0, x)

    def __getitem__(self, points: Number | Sequence[Number]) -> Number:
        """The divided difference at the points, which may repeat."""
        return self._divided_difference(points if isinstance(points, Sequence) else [points])

    def at_xi(self, k: int, points: Sequence[Number]) -> Number:
        """The k-th derivative at the xi that the mean value theorem gives for these k + 1 points."""
        if len(points) != k + 1:
            raise ValueError(f"a derivative of order {k} is a mean over {k + 1} points, not {len(points)}")
        return factorial(k) * self[points]

    def from_table(self, points: Sequence[Number]) -> Number:
        """The divided difference by its recursive definition, from values, and from derivatives where points repeat."""
        z = list(Counter(points).elements())  # equal points side by side
        column = [self(point) for point in z]
        for k in range(1, len(z)):
            column = [
                self.d(k, z[i]) / factorial(k) if z[i] == z[i + k] else (column[i + 1] - column[i]) / (z[i + k] - z[i])
                for i in range(len(z) - k)
            ]
        return column[0]

    def _divided_difference(self, points: Sequence[Number]) -> Number:
        return self.from_table(points)
