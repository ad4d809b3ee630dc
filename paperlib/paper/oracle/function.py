"""What a formula may ask of the function f."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from math import factorial
from typing import Self, TypeAlias

Rational: TypeAlias = Fraction | int


class Function(ABC):
    """A function whose true values, derivatives, divided differences and integrals are known.

    It is written as on the page: `f(x)`, `f[x, x0, x1]`, and `f.d(k, x)` for the k-th derivative.
    """

    @abstractmethod
    def d(self, k: int, x: Rational) -> Fraction:
        """The k-th derivative at x."""

    @abstractmethod
    def integral(self, a: Rational, b: Rational) -> Fraction:
        """The integral from a to b."""

    @abstractmethod
    def on_grid(self, a: Rational, h: Rational) -> Self:
        """The function s -> f(a + s h). Its divided differences are the paper's f_I."""

    def __call__(self, x: Rational) -> Fraction:
        return self.d(0, x)

    def __getitem__(self, points: Rational | Sequence[Rational]) -> Fraction:
        """The divided difference at the points, which may repeat."""
        return self._divided_difference(points if isinstance(points, Sequence) else [points])

    def at_xi(self, k: int, points: Sequence[Rational]) -> Fraction:
        """The k-th derivative at the xi that the mean value theorem gives for these k + 1 points."""
        if len(points) != k + 1:
            raise ValueError(f"a derivative of order {k} is a mean over {k + 1} points, not {len(points)}")
        return factorial(k) * self[points]

    def _divided_difference(self, points: Sequence[Rational]) -> Fraction:
        z = sorted(points)
        column = [self(point) for point in z]
        for k in range(1, len(z)):
            column = [
                self.d(k, z[i]) / factorial(k) if z[i] == z[i + k] else (column[i + 1] - column[i]) / (z[i + k] - z[i])
                for i in range(len(z) - k)
            ]
        return column[0]
