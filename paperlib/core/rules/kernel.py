"""Peano's kernel of a weighted sum L of values, derivatives and integrals.

If L is 0 for every polynomial of degree below p, then Taylor's theorem with the integral remainder gives

    L f = integral of K(t) f^(p)(t) dt,    K(t) = L[max(x - t, 0)^(p-1)] / (p-1)!.

So |L f| <= B max|f^(p)| with B the integral of |K|, and no smaller B will do. A term w f^(p)(t) in L is a point mass w
in K. Between the points of L, K is a polynomial, which is held here exactly.
"""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import count, pairwise
from typing import Any, ClassVar, NamedTuple

from paperlib.core.arithmetic.exact import log2
from paperlib.core.arithmetic.kinds import EXACT, Arithmetic
from paperlib.core.display.numbers import brief
from paperlib.core.errors import InputError
from paperlib.core.immutable import Immutable
from paperlib.core.inputs.given import Given
from paperlib.core.inputs.samples import integer_grid
from paperlib.core.inputs.scale import NUMBERS, read_positions
from paperlib.core.pickling import pickled_by_name
from paperlib.core.rules import roots
from paperlib.core.rules.quantity import Combination, Quantity, interval_of

MAX_WORK = 10**12  # points * p^2 * the bits of a coefficient
BOUND_DIGITS = 30  # to which an irrational bound is rounded up, in exact arithmetic

_AREA_BITS = 384  # at least; enough to see that the area up to an irrational root is a modest fraction


@pickled_by_name
class Rounding(NamedTuple):
    """What inexact nodes add to a kernel's bound."""

    tolerance: Fraction = Fraction(0)  # the most by which any weight may be off, as a share of itself
    least: Fraction = Fraction(0)  # a floor under the bound, so that it is never below |error_constant|
    residual: Fraction = Fraction(0)  # see `PeanoKernel.residual`


class PeanoKernel(Immutable):
    """The function K with `true - rule` = the integral of `K(t) f^(p)(t)`. Call it at one t or many.

    It is 0 outside `interval`, and at a jump it has the value on the right.

    Attributes:
        p: The order of the derivative that it weighs.

    Example:
        >>> from paperlib import quadrature_rule
        >>> kernel = quadrature_rule([0, 1]).peano_kernel()
        >>> kernel("1/2"), kernel.bound, kernel.changes_sign
        (Fraction(-1, 8), Fraction(1, 12), False)
    """

    p: int
    _weights: tuple[tuple[Quantity, Fraction], ...]
    _arithmetic: Arithmetic
    _rounding: Rounding
    _stored_as: ClassVar = {"_weights": "weights", "_arithmetic": "arithmetic", "_rounding": "rounding"}

    def __init__(
        self, error: Combination, p: int, arithmetic: Arithmetic = EXACT, rounding: Rounding | None = None
    ) -> None:
        self._set(p=p, _weights=tuple(error.items()), _arithmetic=arithmetic, _rounding=rounding or Rounding())

    def __call__(self, t: Any) -> Any:
        """K at a number, or an array of K at a sequence of them, in the arithmetic of the rule and of t."""
        given = Given.read(list(t) if isinstance(t, Iterator) else t, "t")
        NUMBERS.admit(given, "the kernel", seconds=True)
        arithmetic = self._arithmetic.including(given)
        values = arithmetic.array(map(self._value, read_positions(given, arithmetic).flat))
        return values.reshape(given.array.shape) if given.array.ndim else values.item()

    @property
    def interval(self) -> tuple[Any, Any]:
        """The least interval that holds every node, limit and point of evaluation."""
        start, end = interval_of(dict(self._weights))
        return self._arithmetic.round(start), self._arithmetic.round(end)

    @property
    def masses(self) -> dict[Any, Any]:
        """The weight of each `f^(p)(t)` that stands beside the integral, by t. Only a typed formula can have any."""
        return {self._arithmetic.round(t): self._arithmetic.round(w) for t, w in self._masses.items()}

    @cached_property
    def bound(self) -> Any:
        """The integral of `|K|`, with its masses: exact where it is rational, and otherwise rounded upwards."""
        area, is_exact = self._area
        return area if is_exact and self._arithmetic.kind == "exact" else self._rounded_up(area)

    @property
    def residual(self) -> Any:
        """R in `|true - rule| <= bound max|f^(p)| + R max|f^(n)|`, for n nodes.

        It is 0 unless the nodes reach degree p - 1 only to rounding, and is then of the size of that rounding.
        """
        return self._rounded_up(self._rounding.residual)

    @property
    def bound_is_exact(self) -> bool:
        """Whether `bound` is the least bound itself, and was not rounded up."""
        area, is_exact = self._area
        return is_exact and (self._arithmetic.kind == "exact" or rounded_up(area, self._arithmetic.bits, 2) == area)

    @cached_property
    def changes_sign(self) -> bool:
        """Whether K has both signs (beyond rounding, for inexact nodes). If not, the error is `C f^(p)(xi)`."""
        if self._arithmetic.kind != "exact":
            on_power = sum((w * quantity.of_power(self.p) for quantity, w in self._weights), Fraction(0))
            area = self._area[0]
            return (area - abs(on_power) / math.factorial(self.p)) ** 2 > self._arithmetic.epsilon * area**2
        signs = {roots.first_sign(piece) > 0 for piece in self._pieces[1] if any(piece)}
        return len(signs | {w > 0 for w in self._masses.values()}) > 1 or any(self._sign_changes)

    def place_of_sign(self, sign: Fraction | int) -> Fraction:
        """A simple t at which K has a mass of this sign, or has this sign on both sides. K must have one."""
        for t, weight in self._masses.items():
            if weight * sign > 0:
                return t
        t = next(t for bits in count(1) for t in self._between_roots(bits) if self._value(t) * sign > 0)
        nearby = (t.limit_denominator(2**bits) for bits in count())
        return next(simple for simple in nearby if simple not in self._points and self._value(simple) * sign > 0)

    def _rounded_up(self, value: Fraction) -> Any:
        if self._arithmetic.kind == "exact":
            return rounded_up(value, BOUND_DIGITS)
        above = self._arithmetic.round(rounded_up(value, self._arithmetic.bits, base=2))
        return math.nextafter(above, math.inf) if isinstance(above, float) and above < value else above  # on underflow

    def _between_roots(self, bits: int) -> Iterator[Fraction]:
        for (left, right), changes in zip(pairwise(self._points), self._sign_changes, strict=True):
            ends = [Fraction(0), *(end for root in changes for end in root.narrowed(bits).ends), Fraction(1)]
            for low, high in zip(ends[::2], ends[1::2], strict=True):
                if low < high:  # the middle may be a double root, but not every one of these can be
                    yield right - (right - left) * (low + (high - low) / (bits + 1))

    def _value(self, t: Fraction) -> Fraction:
        place = bisect.bisect_right(self._points, t)
        if not 0 < place < len(self._points):
            return Fraction(0)
        (scale, pieces), left, right = self._pieces, *self._points[place - 1 : place + 1]
        return scale * roots.value_at(pieces[place - 1], (right - t) / (right - left))

    @cached_property
    def _masses(self) -> dict[Fraction, Fraction]:
        return {quantity.at: w for quantity, w in self._weights if w and quantity.order == self.p}

    @cached_property
    def _points(self) -> list[Fraction]:
        points = {point for quantity, w in self._weights if w for _, point in quantity.signed_points}
        return sorted(points or {Fraction(0)})

    @cached_property
    def _pieces(self) -> tuple[Fraction, list[list[int]]]:
        """A scale, and for each gap a polynomial P with K = scale * P(u), where u runs from its right end to its left.

        Each term w f^(m)(x) adds w (x - t)^e / e! to K on its left, with e = p - 1 - m.
        """
        grid, unit = integer_grid(self._points, Fraction(0))
        added: dict[Fraction, dict[int, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        for quantity, weight in self._weights:
            if (e := self.p - 1 - quantity.order) >= 0:
                for sign, point in quantity.signed_points:
                    added[point][e] += sign * weight * unit**e / math.factorial(e)
        common = math.lcm(*(c.denominator for powers in added.values() for c in powers.values()))
        require_affordable(len(grid), self.p, common.bit_length() + self.p * (grid[-1] - grid[0]).bit_length())
        pieces, polynomial = [], [0] * (self.p + 1)  # in units, leftwards from the last point passed
        for place in reversed(range(1, len(grid))):
            for e, c in added[self._points[place]].items():
                polynomial[e] += c.numerator * (common // c.denominator)
            gap = grid[place] - grid[place - 1]
            pieces.append([c * gap**e for e, c in enumerate(polynomial)])
            polynomial = roots.shifted(polynomial, gap)
        return Fraction(1, common), pieces[::-1]

    @cached_property
    def _sign_changes(self) -> list[list[roots.Root]]:
        return [roots.sign_changes(piece) for piece in self._pieces[1]]

    @cached_property
    def _area(self) -> tuple[Fraction, bool]:
        """An upper bound on the integral of |K|, and whether it is that integral itself."""
        (scale, pieces), bits = self._pieces, max(_AREA_BITS, self._arithmetic.bits + 64)
        areas = [roots.area(piece, changes, bits) for piece, changes in zip(pieces, self._sign_changes, strict=True)]
        total = sum((right - left) * a for (left, right), (a, _) in zip(pairwise(self._points), areas, strict=True))
        area = scale * total + sum(map(abs, self._masses.values()))
        upper = max(area + self._slack, self._rounding.least)
        return upper, upper == area and all(is_exact for _, is_exact in areas)

    @cached_property
    def _slack(self) -> Fraction:
        """The most that the errors in the weights can have taken from the area."""
        if not self._rounding.tolerance:
            return Fraction(0)
        sizes = (abs(w * quantity.of_power(self.p, self._points[0])) for quantity, w in self._weights)
        return self._rounding.tolerance * sum(sizes) / math.factorial(self.p)

    def __repr__(self) -> str:
        start, end = interval_of(dict(self._weights))
        return f"<Peano kernel for derivative {self.p} on [{brief(start)}, {brief(end)}]>"


def require_affordable(points: int, p: int, bits: int) -> None:
    """Refuse a kernel that would take hours."""
    if points * p**2 * bits > MAX_WORK:
        problem = f"the kernel of {points} points for derivative {p} is beyond the limit on its size"
        raise InputError(problem, argument="p", advice="take a lower derivative, or fewer or shorter nodes")


def rounded_up(value: Fraction, digits: int, base: int = 10) -> Fraction:
    """The least number of so many significant digits that is at least `value`, which is not negative.

    >>> rounded_up(Fraction(1, 3), 2), rounded_up(Fraction(1, 4), 2)
    (Fraction(17, 50), Fraction(1, 4))
    """
    if not value:
        return value
    unit = Fraction(base) ** (math.floor(log2(value) / math.log2(base)) - digits - 1)
    while value >= unit * base**digits:
        unit *= base
    return math.ceil(value / unit) * unit
