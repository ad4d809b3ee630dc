"""The simplest function on which a formula is seen to fail."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from paperlib.core.display.numbers import latex_sum, ratio
from paperlib.core.rules.quantity import Quantity, conditions
from paperlib.formulas.checker.formula import Formula, Order, Remainder, Side
from paperlib.formulas.checker.notation import TEXT, Notation

_EXTRA_DEGREES = 6  # of the powers that are tried beyond the remainder's order, before a spline is
_STEPS = [Fraction(1), *(Fraction(2) ** (sign << k) for k in range(14) for sign in (-1, 1))]  # 1, 1/2, 2, 1/4, 4, 1/16


class _Trial(NamedTuple):
    """f(x) = the sum of weight * (x - knot)^degree; in a spline, each power is 0 to the left of its knot.

    The derivative that a remainder takes is monotonic on each side of the middle of the knots.
    """

    degree: int
    weights: dict[Fraction, int]  # by knot
    is_spline: bool = False

    def value(self, quantity: Quantity) -> Fraction:
        powers = (
            w * quantity.of_power(self.degree, knot, truncated=self.is_spline) for knot, w in self.weights.items()
        )
        return sum(powers, Fraction(0))

    def written(self, notation: Notation) -> str:
        terms = []
        for knot, weight in self.weights.items():
            base = latex_sum(["x", notation.number(-knot)]) if knot else "x"
            base = f"{notation.MAX}({base}, 0)" if self.is_spline else f"({base})" if knot else base
            terms.append(notation.term(Fraction(weight), 0, notation.power(base, self.degree) or "1"))
        return latex_sum(terms)


@dataclass(frozen=True)
class Counterexample:
    """A function on which a formula fails, with a = 0.

    Attributes:
        h: The step.
        left: The value of the left side, without the error term.
        right: The value of the right side, without the error term.
        remainder: The least and the greatest `left - right` that the stated remainder allows, whatever xi is. None
            if the formula states no remainder.
        power: Against a stated order, the power of h to which `left - right` is proportional. Otherwise None.
    """

    _trial: _Trial = field(repr=False)
    h: Fraction
    left: Fraction
    right: Fraction
    remainder: tuple[Fraction, Fraction] | None
    power: int | None

    @property
    def f(self) -> str:
        """The function, as `--function` reads it: a power, or a narrow spline if no low power shows the fault."""
        return self._trial.written(TEXT)

    def as_dict(self) -> dict[str, object]:
        """For JSON, with fractions as text."""
        numbers = {name: ratio(getattr(self, name)) for name in ("h", "left", "right")}
        return {"f": self.f, **numbers, "remainder": self.remainder and [ratio(end) for end in self.remainder]}

    def worded(self, notation: Notation) -> str:
        """As a sentence, with its maths in this notation."""

        def show(number: Fraction) -> str:
            return notation.in_prose(notation.rounded(number))

        given = [f"f(x) = {self._trial.written(notation)}", "a = 0", f"h = {notation.number(self.h)}"]
        f, a, h = map(notation.in_prose, given)
        words = f"For {f}, {a} and {h}, the left side is {show(self.left)} and the right side is {show(self.right)}."
        if self.power:
            difference = notation.term(abs(self.left - self.right), 0, notation.power("h", self.power))
            return f"{words} At any step they differ by {notation.in_prose(difference)}."
        if self.remainder is None:
            return words
        low, high = self.remainder
        allowed = f"is {show(low)}" if low == high else f"lies between {show(low)} and {show(high)}"
        return f"{words} The remainder would have to be {show(self.left - self.right)}, and it {allowed}."

    def __str__(self) -> str:
        return self.worded(TEXT)

    def __repr__(self) -> str:
        return f"<Counterexample: {self}>"


def counterexample(formula: Formula) -> Counterexample | None:
    """The first trial whose sides differ, and by what no stated remainder makes up. The formula must be a wrong one."""
    for trial, h in _trials(formula):
        left, right = (_value(side, trial, h) for side in (formula.left, formula.right))
        allowed = _range_of_remainder(formula, trial, h)
        low, high = allowed or (0, 0)
        if not low <= left - right <= high:
            against_order = isinstance(formula.error_term, Order) and len(formula.parts) == 1
            power = min(formula.parts) + trial.degree if against_order else None
            return Counterexample(trial, h, left, right, allowed, power)
    return None


def _trials(formula: Formula) -> Iterator[tuple[_Trial, Fraction]]:
    """Powers of x, from the lowest that can fail. Against a remainder with the right constant, more is needed."""
    stated = formula.error_term if isinstance(formula.error_term, Remainder) else None
    lowest = min(error.order for error in (formula.leading_error, stated) if error)
    if stated is None or stated != formula.leading_error or len(formula.parts) > 1:
        for degree in range(lowest, lowest + conditions(formula.quantities) + 1):
            yield from ((_Trial(degree, {Fraction(0): 1}), h) for h in _STEPS)
        return
    centres = dict.fromkeys([Fraction(0), sum(formula.interval) / Fraction(2), *(q.at for q in formula.quantities)])
    for degree in range(lowest + 1, lowest + _EXTRA_DEGREES + 1):
        yield from ((_Trial(degree, {centre: 1}), Fraction(1)) for centre in centres)
    yield from ((spline, Fraction(1)) for spline in _splines(formula, stated))


def _splines(formula: Formula, remainder: Remainder) -> Iterator[_Trial]:
    """Ever narrower f whose derivative in the remainder is a B-spline, so that the remainder has its constant's sign.

    The error comes to have the other sign, where the kernel has. With no kernel, the formula has a higher derivative
    than its remainder; that is positive at the second knot and negative at the third, and outgrows all else.
    """
    (part,) = formula.parts.values()
    highest = max(part)
    place = formula.kernel.place_of_sign(-remainder.constant) if formula.kernel else highest.at
    degree = max(highest.order, remainder.order) + 1
    gaps = degree - remainder.order + 1
    for halvings in count(1):
        width = (formula.interval[1] - formula.interval[0] or 1) / Fraction(2**halvings)
        for first in range(1, min(gaps, 3)):
            knots = {place + (j - first) * width: (-1) ** j * math.comb(gaps, j) for j in range(gaps + 1)}
            yield _Trial(degree, knots, is_spline=True)


def _value(side: Side, trial: _Trial, h: Fraction) -> Fraction:
    """Only x^n is tried with a step other than 1, and each term is then a multiple of a power of h."""
    terms = (
        weight * trial.value(term.quantity) * h ** (term.dimension + trial.degree) for term, weight in side.items()
    )
    return sum(terms, Fraction(0))


def _range_of_remainder(formula: Formula, trial: _Trial, h: Fraction) -> tuple[Fraction, Fraction] | None:
    if not isinstance(remainder := formula.error_term, Remainder):
        return None
    (start, end), middle = formula.interval, sum(trial.weights) / Fraction(len(trial.weights))
    factor = remainder.constant * h ** (remainder.dimension + trial.degree)
    values = [factor * trial.value(Quantity(remainder.order, xi)) for xi in (start, end, min(max(middle, start), end))]
    return min(values), max(values)
