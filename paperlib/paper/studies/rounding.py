"""The digits that rounding costs the printed algorithms, and the library's forms of them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from paperlib.core.arithmetic.exact import exact, log2
from paperlib.core.arithmetic.precision import bits_for, private_context, to_mpf
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.rules.rule import derivative_rule, quadrature_rule
from paperlib.paper.claims.algorithms import algorithm_5_1, algorithm_6_1, theorem_3_1
from paperlib.paper.studies.convergence import f

DOUBLE_BITS = 53
_REFERENCE_BITS = 2_500  # far more than the printed forms lose on the tables used here

Doubles = Sequence[float]


class TwoWays(NamedTuple):
    """Two ways to one number, from the nodes X, the values F and a point x."""

    printed: Callable[[Any, Any, Any], Any]
    ours: Callable[[Doubles, Doubles, float, int | None], Any]
    point: float


QUANTITIES = {
    "value": TwoWays(
        lambda X, F, x: theorem_3_1(X, F, x, r=len(X) - 1),
        lambda X, F, x, dps: Interpolant(X, F, dps=dps)(x),
        point=2.9,
    ),
    "derivative": TwoWays(
        lambda X, F, x: 2 * algorithm_5_1(X, F, x, 2),
        lambda X, F, x, dps: derivative_rule(X, 2, at=x, dps=dps).apply(F),
        point=2.9,
    ),
    "integral": TwoWays(
        lambda X, F, x: algorithm_6_1(X, F, x, 3 - x),
        lambda X, F, x, dps: quadrature_rule(X, x, 3, dps=dps).apply(F),
        point=1.0,
    ),
}


class Answers(NamedTuple):
    """One quantity, three ways. `true` is the printed form's, on the same data, with rounding out of sight."""

    printed: Fraction
    ours: Fraction
    true: Fraction
    bits: int

    def digits_lost(self) -> tuple[float, float]:
        """By the printed form and by ours: the logarithm of the relative error in units of the last place."""
        units = [abs(result / self.true - 1) * 2**self.bits for result in (self.printed, self.ours)]
        printed, ours = (round(log2(max(count, Fraction(1))) * math.log10(2), 2) for count in units)
        return printed, ours


def three_ways(name: str, nodes: Doubles, point: float | None = None, dps: int | None = None) -> Answers:
    """Compute one of QUANTITIES from samples of the paper's function that are doubles: in float64, or at `dps`."""
    X, x = tuple(nodes), QUANTITIES[name].point if point is None else point
    bits = bits_for(dps) if dps else DOUBLE_BITS
    ours = exact(QUANTITIES[name].ours(X, _samples(X), x, dps))
    return Answers(_as_printed(name, X, x, bits), ours, _as_printed(name, X, x, _REFERENCE_BITS), bits)


def chebyshev_nodes(count: int) -> list[float]:
    """The zeros of a Chebyshev polynomial, ascending in (1, 3). On them the problem itself is well conditioned."""
    context = private_context(2 * DOUBLE_BITS)
    return [float(2 - context.cospi(context.mpf(2 * i + 1) / (2 * count))) for i in range(count)]


def _samples(X: tuple[float, ...]) -> list[float]:
    return [float(f(node)) for node in X]


@cache
def _as_printed(name: str, X: tuple[float, ...], x: float, bits: int) -> Fraction:
    context = private_context(bits)
    nodes, values, (point,) = ([to_mpf(Fraction(v), bits, context) for v in row] for row in (X, _samples(X), [x]))
    return exact(QUANTITIES[name].printed(nodes, values, point))
