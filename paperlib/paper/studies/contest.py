"""When is a modified formula better? The paper's nine-node experiment, over a family of functions and steps."""

import math
import random
import statistics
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

_MIDDLE = 2
_POSITIONS = range(-4, 5)
_PLACES = fine_grid(Fraction(-46, 10), Fraction(46, 10), 93)  # in steps; the paper's points reach as far
_BITS = 100


def ratios(entrant: Entrant, h: Fraction, kind: str) -> dict[tuple[str, str], float]:
    """For each region and rival, the modified formula's largest error over the rival's. With noise, the median."""
    one_of(kind, "kind", list(KINDS))
    f = Expression(entrant.formula)
    y, true = ([float(f.evaluate(_MIDDLE + s * h, _BITS)) for s in places] for places in (_POSITIONS, _PLACES))
    generator = random.Random(0)
    draws = [
        _ratios(kind, [value + entrant.noise * generator.uniform(-1, 1) for value in y], true)
        for _ in range(DRAWS if entrant.noise else 1)
    ]
    return {key: statistics.median(draw[key] for draw in draws) for key in draws[0]}


def _ratios(kind: str, y: list[float], true: list[float]) -> dict[tuple[str, str], float]:
    methods, anchors = _cardinal_values(kind)
    errors = {
        name: [
            abs(math.fsum(w * v for w, v in zip(row, y, strict=True)) - t) for row, t in zip(rows, true, strict=True)
        ]
        for name, rows in methods.items()
    }
    between = slice(_PLACES.index(Fraction(min(anchors))), _PLACES.index(Fraction(max(anchors))) + 1)
    return {
        (region, rival): max(errors["modified"][part]) / max(errors[rival][part])
        for region, part in zip(REGIONS, (slice(None), between), strict=True)
        for rival in RIVALS
    }


@cache
def _cardinal_values(kind: str) -> tuple[dict[str, list[tuple[float, ...]]], list[int]]:
    """Each method is linear in the samples, whatever the step: the weights that it gives them at each place."""
    columns: dict[str, list[list[float]]] = {name: [] for name in ("modified", *RIVALS)}
    for position in _POSITIONS:
        unit = [int(s == position) for s in _POSITIONS]
        built = setting.formulas(_POSITIONS, unit, setting.DEGREE, setting.N_ANCHORS)
        modified, fitted = built["modified", kind], setting.baselines(_POSITIONS, unit, setting.DEGREE)
        for name, p in zip(
            columns, (modified, built["classical", kind], fitted["baseline", "least_squares"]), strict=True
        ):
            columns[name].append([float(value) for value in p(_PLACES)])
    anchors = [_POSITIONS[modified.origin] + s for s in modified.anchors]
    return {name: list(zip(*column, strict=True)) for name, column in columns.items()}, anchors
