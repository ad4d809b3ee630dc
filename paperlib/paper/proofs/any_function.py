"""An f of which nothing is known but that it is smooth.

Each of its values, derivatives and primitives at each point is an unknown. The paper's formulas are linear in f, so a
side is a sum of these unknowns times rational functions. Two sides with the same coefficients are equal for every f.
If a coefficient differs they differ for some f, as a polynomial can be found with any such values at distinct points.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from math import factorial, inf
from typing import Any, NamedTuple, Self

from paperlib.paper.oracle import Function, Number, Polynomial
from paperlib.paper.proofs.ratio import Ratio

MEAN_VALUE_THEOREM = "the mean value theorem for divided differences"
FUNDAMENTAL_THEOREM = "the fundamental theorem of calculus"
TAYLORS_THEOREM = "Taylor's theorem"


class Unknown(NamedTuple):
    """A derivative of f at a point. The order -1 stands for a primitive."""

    order: int
    point: Ratio


class LinearForm:
    """A sum of unknowns, each times a number that is not 0. A term without f stands under None."""

    def __init__(self, terms: Mapping[Unknown | None, Number]) -> None:
        self.terms = {unknown: c for unknown, c in terms.items() if c}

    @staticmethod
    def of(value: Any) -> "LinearForm":
        return value if isinstance(value, LinearForm) else LinearForm({None: value})

    def expanded(self, most: int) -> "LinearForm":
        """By Taylor's theorem, with each unknown expanded about where its point lies at h = 0.

        What is left out of each, times its coefficient, is of an order in h above `most`.
        """
        series = LinearForm({})
        for unknown, c in self.terms.items():
            if unknown is None:
                series += c
                continue
            start = unknown.point.at_h_0()
            step, powers = unknown.point - start, range(most - Ratio.of(c).order_in_h() + 1)
            series += LinearForm({Unknown(unknown.order + i, start): c * step**i / factorial(i) for i in powers})
        return series

    def order_in_h(self, most: int) -> float:
        """The power of h with which its expansion begins, for an f in general; or infinity if that is above `most`."""
        orders = (Ratio.of(c).order_in_h() for c in self.expanded(most).terms.values())
        return min((order for order in orders if order <= most), default=inf)

    def __add__(self, other: Any) -> "LinearForm":
        if not isinstance(other, LinearForm | Ratio | int | Fraction):
            return NotImplemented
        terms = dict(self.terms)
        for unknown, c in LinearForm.of(other).terms.items():
            terms[unknown] = terms[unknown] + c if unknown in terms else c
        return LinearForm(terms)

    def __mul__(self, factor: Any) -> "LinearForm":
        if not isinstance(factor, Ratio | int | Fraction):
            return NotImplemented
        return LinearForm({unknown: c * factor for unknown, c in self.terms.items()})

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "LinearForm":
        return LinearForm({unknown: -c for unknown, c in self.terms.items()})

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, divisor: Any) -> Any:
        return self * (Fraction(1) / divisor)

    def __eq__(self, other: object) -> bool:
        return self.terms == LinearForm.of(other).terms

    def __bool__(self) -> bool:
        return bool(self.terms)


def derivative(order: int, point: Number) -> LinearForm:
    """One unknown."""
    return LinearForm({Unknown(order, Ratio.of(point)): Fraction(1)})


@dataclass(frozen=True)
class AnyFunction(Function):
    """The function x -> f(origin + unit x), for any smooth f. It adds each theorem that it leans on to `assumed`."""

    assumed: set[str] = field(compare=False)
    origin: Number = 0
    unit: Number = 1

    def d(self, k: int, x: Number) -> Number:
        if k < 0:
            raise ValueError(f"no derivative has the order {k}")
        return derivative(k, self.origin + self.unit * x) * self.unit**k

    def integral(self, a: Number, b: Number) -> Number:
        self.assumed.add(FUNDAMENTAL_THEOREM)
        return (derivative(-1, self.origin + self.unit * b) - derivative(-1, self.origin + self.unit * a)) / self.unit

    def remainder_integral(self, k: int, a: Number, b: Number) -> Number:
        """From a primitive of the integrand, and not from Taylor's theorem, which (4.33) states.

        By the product rule, the derivative of q_0 f + ... + q_k f^(k) is q_k f^(k+1) if each q_(j-1) is -q_j', and q_0
        is constant. That is so for q_k = (b - t)^k, as its degree is k.
        """
        self.assumed.add(FUNDAMENTAL_THEOREM)
        q = {k: Polynomial.with_roots([b] * k) * (-1) ** k}
        for j in range(k, 0, -1):
            q[j - 1] = q[j].derivative(1) * -1
        return sum(q[j](b) * self.d(j, b) - q[j](a) * self.d(j, a) for j in q)

    def on_grid(self, a: Number, h: Number) -> Self:
        return replace(self, origin=self.origin + self.unit * a, unit=self.unit * h)

    def at_xi(self, k: int, points: Sequence[Number]) -> Number:
        self.assumed.add(MEAN_VALUE_THEOREM)
        return super().at_xi(k, points)

    def _divided_difference(self, points: Sequence[Number]) -> Number:
        return _from_table(self, tuple(points))


@lru_cache(maxsize=1024)  # neighbouring claims ask for the same ones
def _from_table(f: AnyFunction, points: tuple[Number, ...]) -> Number:
    return f.from_table(points)


class AnyPolynomial(Polynomial):
    """Every polynomial up to a degree at once: its coefficients are unknowns."""

    def __init__(self, degree: int, assumed: set[str]) -> None:
        super().__init__(derivative(j, 0) / factorial(j) for j in range(degree + 1))
        self.assumed = assumed

    def at_xi(self, k: int, points: Sequence[Number]) -> Number:
        if self.degree > k:
            self.assumed.add(MEAN_VALUE_THEOREM)
        return super().at_xi(k, points)
