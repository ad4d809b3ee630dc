"""The digits that rounding costs the printed algorithms, and the library's forms of them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from statistics import fmean
from typing import Any, NamedTuple

from paperlib.core.arithmetic.exact import exact, log2
from paperlib.core.arithmetic.precision import bits_for, private_context, to_mpf
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.rules.rule import derivative_rule, quadrature_rule
from paperlib.paper.claims.algorithms import algorithm_5_1, algorithm_6_1, theorem_3_1
from paperlib.paper.studies.example import TABLE_5, Example

DOUBLE_BITS = 53
_REFERENCE_BITS = 2_500  # more than the printed forms lose on the tables used here, and the most digits that are asked

Doubles = Sequence[float]


class TwoWays(NamedTuple):
    """Two ways to one number, from the nodes X, the values F, a point x and an upper limit b."""

    printed: Callable[[Any, Any, Any, Any], Any]
    ours: Callable[[Doubles, Doubles, float, float, int | None], Any]
    place: Fraction  # of x, as a share of the way from the example's first node to its last


QUANTITIES = {
    "value": TwoWays(
        lambda X, F, x, b: theorem_3_1(X, F, x, r=len(X) - 1),
        lambda X, F, x, b, dps: Interpolant(X, F, dps=dps)(x),
        place=Fraction(19, 20),
    ),
    "derivative": TwoWays(
        lambda X, F, x, b: 2 * algorithm_5_1(X, F, x, 2),
        lambda X, F, x, b, dps: derivative_rule(X, 2, at=x, dps=dps).apply(F),
        place=Fraction(19, 20),
    ),
    "integral": TwoWays(
        lambda X, F, x, b: algorithm_6_1(X, F, x, b - x),
        lambda X, F, x, b, dps: quadrature_rule(X, x, b, dps=dps).apply(F),
        place=Fraction(0),
    ),
}


class Answers(NamedTuple):
    """One quantity, three ways. `true` is the printed form's, on the same data, with rounding out of sight."""

    printed: Fraction
    ours: Fraction
    true: Fraction
    bits: int
    size: Fraction  # what errors are relative to: `true`, or if that is small, the mean size of a sample

    def digits_lost(self) -> tuple[float, float]:
        """By the printed form and by ours: the logarithm of the relative error in units of the last place."""
        units = [abs(result - self.true) / self.size * 2**self.bits for result in (self.printed, self.ours)]
        printed, ours = (round(log2(max(count, Fraction(1))) * math.log10(2), 2) for count in units)
        return printed, ours


def three_ways(
    name: str, nodes: Doubles, point: float | None = None, dps: int | None = None, example: Example = TABLE_5
) -> Answers:
    """Compute one of QUANTITIES from samples of the example's function that are doubles: in float64, or at `dps`."""
    a, b = example.nodes[0], example.nodes[-1]
    X, F = tuple(nodes), tuple(float(example.value(node, 2 * DOUBLE_BITS)) for node in nodes)
    x = float(a + (b - a) * QUANTITIES[name].place) if point is None else point
    bits = bits_for(dps) if dps else DOUBLE_BITS
    printed, true = (_as_printed(name, X, F, x, float(b), width) for width in (bits, _REFERENCE_BITS))
    ours = exact(QUANTITIES[name].ours(X, F, x, float(b), dps))
    return Answers(printed, ours, true, bits, max(abs(true), Fraction(fmean(map(abs, F)))) or Fraction(1))


def chebyshev_nodes(count: int, example: Example = TABLE_5) -> list[float]:
    """The zeros of a Chebyshev polynomial, ascending between the example's outer nodes. They are well conditioned."""
    context, a, b = private_context(2 * DOUBLE_BITS), example.nodes[0], example.nodes[-1]
    zeros = (exact(context.cospi(context.mpf(2 * i + 1) / (2 * count))) for i in range(count))
    return [float((a + b) / 2 - (b - a) / 2 * zero) for zero in zeros]


@cache
def _as_printed(name: str, X: tuple[float, ...], F: tuple[float, ...], x: float, b: float, bits: int) -> Fraction:
    context = private_context(bits)
    nodes, values, ends = ([to_mpf(Fraction(v), bits, context) for v in row] for row in (X, F, [x, b]))
    return exact(QUANTITIES[name].printed(nodes, values, *ends))
