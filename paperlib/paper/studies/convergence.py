"""How the errors of rules shrink with the step."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from paperlib.core.arithmetic.exact import exact, log2
from paperlib.core.rules.rule import Rule, derivative_rule, quadrature_rule
from paperlib.paper.studies.example import TABLE_5, Example

_SMALL_STEP = Fraction(1, 2**20)


class Derivative(NamedTuple):
    """The k-th derivative at an example's point x, from the nodes x + h * offset."""

    offsets: Sequence[Fraction | int]
    k: int

    def rule(self, x: Fraction, h: Fraction) -> Rule:
        return derivative_rule([x + h * offset for offset in self.offsets], self.k, at=x)

    def true(self, example: Example, rule: Rule, bits: int) -> Fraction:
        return example.derivative(self.k, bits)

    def predicted_order(self, degree: int) -> int:
        return degree + 1 - self.k


class Integral(NamedTuple):
    """The integral across the nodes x + h * offset, for a small h."""

    offsets: Sequence[Fraction | int]

    def rule(self, x: Fraction, h: Fraction) -> Rule:
        return quadrature_rule([x + h * offset for offset in self.offsets])

    def true(self, example: Example, rule: Rule, bits: int) -> Fraction:
        return example.integral(min(rule.nodes), max(rule.nodes), bits, method="gauss-legendre", maxdegree=4)[0]

    def predicted_order(self, degree: int) -> int:
        return degree + 2


def error(
    wanted: Derivative | Integral, example: Example, h: Fraction, stored: Callable[[Fraction], object] = Fraction
) -> Fraction:
    """Exact minus rule, or 0 if that is lost in the working precision. `stored` rounds each sample, as `float` does."""
    rule, bits = wanted.rule(example.at, h), 100 + 40 * len(wanted.offsets)
    samples = [exact(stored(example.value(node, bits))) for node in rule.nodes]
    difference = wanted.true(example, rule, bits) - exact(rule.apply(samples))
    return difference if abs(difference) > rule.gain * max(map(abs, samples)) / 2 ** (bits - 20) else Fraction(0)


class Convergence(NamedTuple):
    predicted: int  # from the rule's degree
    measured: float | None  # from halving the step; None if there is no error
    over_leading_term: Fraction | None  # the error over C * f^(degree+1); None if that term is next to nothing


def order(wanted: Derivative | Integral, example: Example = TABLE_5) -> Convergence:
    """The power of h in the error.

    >>> simpson = order(Integral([0, 1, 2]))
    >>> simpson.predicted, round(simpson.measured, 3)
    (5, 5.0)
    """
    rule = wanted.rule(example.at, _SMALL_STEP)
    coarse, fine = error(wanted, example, 2 * _SMALL_STEP), error(wanted, example, _SMALL_STEP)
    degree = int(rule.degree)
    if not coarse * fine:
        return Convergence(wanted.predicted_order(degree), None, None)
    leading = rule.error_constant * example.derivative(degree + 1, 200)
    ratio = fine / leading if abs(fine) < 1000 * abs(leading) else None
    return Convergence(wanted.predicted_order(degree), log2(abs(coarse / fine)), ratio)
