"""How the errors of rules shrink with the step, on the paper's function."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from paperlib.core.arithmetic.exact import exact, log2
from paperlib.core.arithmetic.precision import private_context, to_mpf
from paperlib.core.rules.rule import Rule, derivative_rule, quadrature_rule

CENTRE = Fraction(2)
_BITS = 400
_SMALL_STEP = Fraction(1, 2**20)


@cache
def f(x: Fraction | float, k: int = 0) -> Fraction:
    """The k-th derivative of e^x (1+x) + x sin x, by Leibniz's rule. k = -1 gives an antiderivative."""
    context = private_context(_BITS)
    t = to_mpf(Fraction(x), _BITS, context)
    sine, cosine = context.sin(t), context.cos(t)
    turned = [sine, cosine, -sine, -cosine]
    return exact(context.exp(t) * (1 + k + t) + t * turned[k % 4] + k * turned[(k - 1) % 4])


class Derivative(NamedTuple):
    """The k-th derivative at CENTRE, from the nodes CENTRE + h * offset."""

    offsets: Sequence[int | str]
    k: int

    def rule(self, h: Fraction) -> Rule:
        return derivative_rule(_nodes(self.offsets, h), self.k, at=CENTRE)

    def true(self, h: Fraction) -> Fraction:
        return f(CENTRE, self.k)

    def predicted_order(self, degree: int) -> int:
        return degree + 1 - self.k


class Integral(NamedTuple):
    """The integral across the nodes CENTRE + h * offset."""

    offsets: Sequence[int | str]

    def rule(self, h: Fraction) -> Rule:
        return quadrature_rule(_nodes(self.offsets, h))

    def true(self, h: Fraction) -> Fraction:
        nodes = _nodes(self.offsets, h)
        return f(max(nodes), -1) - f(min(nodes), -1)

    def predicted_order(self, degree: int) -> int:
        return degree + 2


def error(wanted: Derivative | Integral, h: Fraction, stored: Callable[[Fraction], object] = Fraction) -> Fraction:
    """True less rule. `stored` rounds each sample, as `float` does; the rest is exact."""
    rule = wanted.rule(h)
    return wanted.true(h) - exact(rule.apply([exact(stored(f(node))) for node in rule.nodes]))


class Convergence(NamedTuple):
    predicted: int  # from the rule's degree
    measured: float  # from halving the step
    over_leading_term: Fraction  # the error over C * f^(degree+1)


def order(wanted: Derivative | Integral) -> Convergence:
    """The power of h in the error.

    >>> simpson = order(Integral([0, 1, 2]))
    >>> simpson.predicted, round(simpson.measured, 3)
    (5, 5.0)
    """
    rule = wanted.rule(_SMALL_STEP)
    coarse, fine = error(wanted, 2 * _SMALL_STEP), error(wanted, _SMALL_STEP)
    degree = int(rule.degree)
    leading = rule.error_constant * f(CENTRE, degree + 1)
    return Convergence(wanted.predicted_order(degree), log2(abs(coarse / fine)), fine / leading)


def _nodes(offsets: Sequence[int | str], h: Fraction) -> list[Fraction]:
    return [CENTRE + h * exact(offset) for offset in offsets]
