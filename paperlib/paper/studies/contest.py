"""When is a modified formula better? The paper's nine-node experiment, over functions, steps and spacings."""

import math
import random
import statistics
from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from paperlib.core.checks import one_of
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.formulas.expression import Expression
from paperlib.paper.experiment import setting
from paperlib.paper.experiment.curves import fine_grid


class Entrant(NamedTuple):
    group: str
    formula: str
    noise: float = 0  # each sample is off by a uniform random amount up to this


ENTRANTS = (
    Entrant("entire", setting.FUNCTION),
    Entrant("entire", "exp(-x^2)"),
    Entrant("entire", "besselj(0, x)"),
    Entrant("singular nearby", "1/(x+0.5)"),
    Entrant("singular nearby", "1/(1+25*(x-2)^2)"),
    Entrant("singular nearby", "tanh(4*(x-2.2))"),
    Entrant("oscillating", "sin(3*x)"),
    Entrant("oscillating", "sin(10*x)"),
    Entrant("oscillating", "sin(x^2)"),
    Entrant("noisy", "sin(x)", 1e-6),
    Entrant("noisy", "sin(x)", 1e-4),
    Entrant("noisy", "sin(x)", 1e-2),
)
STEPS = (Fraction(1, 2), Fraction(1, 4), Fraction(1, 8), Fraction(1, 16))
REGIONS = ("table", "anchors")  # the paper's whole interval, or the part between the outer anchors
RIVALS = ("classical", "least_squares")
DRAWS = 25
TIE = 0.99  # a ratio from here to 1 is no win
# Nine nodes, in hundredths of the mean step from the middle.
_HUNDREDTHS = {
    "even": range(-400, 401, 100),
    "jittered": (-400, -330, -180, -120, 20, 80, 230, 290, 400),
    "graded": (-400, -370, -320, -250, -160, -50, 80, 230, 400),  # each step is longer than the last
    "clustered": (-400, -370, -283, -153, 0, 153, 283, 370, 400),  # Chebyshev's extreme points
}
SPACINGS = {name: [Fraction(n, 100) for n in nodes] for name, nodes in _HUNDREDTHS.items()}

_MIDDLE = 2
_PLACES = fine_grid(Fraction(-46, 10), Fraction(46, 10), 93)  # in steps; the paper's points reach as far
_BITS = 100


def ratios(entrant: Entrant, h: Fraction, kind: str, spacing: str = "even") -> dict[tuple[str, str], float]:
    """For each region and rival, the modified formula's largest error over the rival's. With noise, the median."""
    one_of(kind, "kind", list(KINDS))
    one_of(spacing, "spacing", list(SPACINGS))
    y, true = ([_value(entrant.formula, _MIDDLE + s * h) for s in places] for places in (SPACINGS[spacing], _PLACES))
    generator = random.Random(0)
    draws = [
        _ratios(kind, spacing, [value + entrant.noise * generator.uniform(-1, 1) for value in y], true)
        for _ in range(DRAWS if entrant.noise else 1)
    ]
    return {key: statistics.median(draw[key] for draw in draws) for key in draws[0]}


class Tally(NamedTuple):
    """How a modified formula fares against one rival in one region."""

    wins: int
    cases: int
    median_ratio: float

    @classmethod
    def of(cls, ratios: list[float]) -> "Tally":
        return cls(sum(ratio < TIE for ratio in ratios), len(ratios), statistics.median(ratios))


def tally(kind: str, spacing: str) -> dict[tuple[str, str], Tally]:
    """For each region and rival, over all the entrants and steps. The paper concludes that it beats "classical"."""
    cases = [ratios(entrant, h, kind, spacing) for entrant in ENTRANTS for h in STEPS]
    return {key: Tally.of([case[key] for case in cases]) for key in cases[0]}


@cache
def _value(formula: str, x: Fraction) -> float:
    return float(Expression(formula).evaluate(x, _BITS))


def _ratios(kind: str, spacing: str, y: list[float], true: list[float]) -> dict[tuple[str, str], float]:
    methods, anchors = _cardinal_values(kind, spacing)
    errors = {
        name: [
            abs(math.fsum(w * v for w, v in zip(row, y, strict=True)) - t) for row, t in zip(rows, true, strict=True)
        ]
        for name, rows in methods.items()
    }
    between = slice(bisect_left(_PLACES, min(anchors)), bisect_right(_PLACES, max(anchors)))
    return {
        (region, rival): max(errors["modified"][part]) / max(errors[rival][part])
        for region, part in zip(REGIONS, (slice(None), between), strict=True)
        for rival in RIVALS
    }


@cache
def _cardinal_values(kind: str, spacing: str) -> tuple[dict[str, list[tuple[float, ...]]], list[Fraction]]:
    """Each method is linear in the samples, whatever the step: the weights that it gives them at each place."""
    columns: dict[str, list[list[float]]] = {name: [] for name in ("modified", *RIVALS)}
    nodes = SPACINGS[spacing]
    for position in nodes:
        unit = [int(s == position) for s in nodes]
        built = setting.formulas(nodes, unit, setting.DEGREE, setting.N_ANCHORS)
        modified, fitted = built["modified", kind], setting.baselines(nodes, unit, setting.DEGREE)
        for name, p in zip(
            columns, (modified, built["classical", kind], fitted["baseline", "least_squares"]), strict=True
        ):
            columns[name].append([float(value) for value in p(_PLACES)])
    anchors = [nodes[modified.origin + s] for s in modified.anchors]
    return {name: list(zip(*column, strict=True)) for name, column in columns.items()}, anchors
