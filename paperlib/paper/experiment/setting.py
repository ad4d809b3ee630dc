"""The paper's own setting, and the eighteen approximations that an experiment builds from its samples."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.guarded import Lift
from paperlib.core.checks import whole
from paperlib.core.errors import InputError
from paperlib.core.inputs.samples import Samples
from paperlib.core.polynomials.classical import DifferenceFormula, difference_formula
from paperlib.core.polynomials.classical_terms import KINDS, Term, bessel_with_tail, forward_differences, reach
from paperlib.core.polynomials.fit import anchored_fit
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.polynomials.newton_lagrange import Form, anchored_differences, least_squares_form
from paperlib.core.polynomials.polynomial import BasePolynomial
from paperlib.paper.experiment.uneven import UnevenFormula

FUNCTION = "exp(x)*(1+x) + x*sin(x)"
NODES = tuple(1 + Fraction(i, 4) for i in range(9))
POINTS = tuple(
    Fraction(hundredths, 100)
    for hundredths in (85, 90, 100, 110, 115, 125, 135, 150, 165, 175, 185, 200,
                       210, 215, 225, 235, 250, 265, 275, 285, 300, 310, 315)
)  # fmt: skip
DEGREE, N_ANCHORS = 4, 3
MAX_COUNT = 201

FAMILIES = ("classical", "modified")
TITLES = {kind: kind.replace("_", " ").capitalize() for kind in KINDS} | {
    "least_squares": "Least squares",
    "interpolant": "Interpolant",
}
# In the order of (3.21)-(3.36).
NUMBERS = {(family, kind): f"3.{21 + 8 * i + j}" for i, family in enumerate(FAMILIES) for j, kind in enumerate(KINDS)}

MethodName = tuple[str, str]  # a family and a kind, or "baseline" and its name
Formula: TypeAlias = DifferenceFormula | UnevenFormula
INTERPOLANT, LEAST_SQUARES = ("baseline", "interpolant"), ("baseline", "least_squares")


def even_grid(start: Any, step: Any, count: int, prefix: str = "") -> list[Fraction]:
    """Exact nodes. `prefix` goes before the arguments' names in a message."""
    first, h = exact(start, f"{prefix}start"), exact(step, f"{prefix}step")
    if not h:
        raise InputError(f"{prefix}step must not be 0", argument="step")
    return [first + i * h for i in range(whole(count, f"{prefix}count", 3, MAX_COUNT))]


def is_even(x: Sequence[Any]) -> bool:
    """Whether exact nodes are evenly spaced."""
    return len({right - left for left, right in pairwise(x)}) == 1


def formulas(
    x: Sequence[Any], y: Sequence[Any], degree: int, n_anchors: int, dps: int | None = None
) -> dict[MethodName, Formula]:
    """Each kind at this total degree: classical, and modified with a least-squares tail beyond the anchors."""
    options: dict[str, dict[str, Any]] = {
        "classical": {"degree": degree},
        "modified": {"degree": n_anchors - 1, "tail": "fit", "tail_degree": degree - n_anchors},
    }
    if not is_even(x):
        samples = Samples.read(x, y, dps)
        return {(family, kind): UnevenFormula(samples, kind, **options[family]) for family, kind in NUMBERS}
    return {(family, kind): difference_formula(x, y, kind=kind, dps=dps, **options[family]) for family, kind in NUMBERS}


def parts_in_any_arithmetic(shape: Formula, y: Sequence[Any], lift: Lift) -> tuple[list[Term], Form | None]:
    """The terms and theta of one of `formulas` on an even grid, in the type that `lift` gives, with no guard digits."""
    build = bessel_with_tail if shape.kind == "bessel" and shape.theta else KINDS[shape.kind]
    first, last = (shape.origin + s for s in reach(build, shape.degree))
    terms = build(forward_differences(y[first : last + 1], shape.origin - first), shape.degree)
    if not shape.theta:
        return terms, None
    r, order = len(shape.anchors), [*shape.anchors, *(s for s in shape.positions if s not in shape.anchors)]
    _, rest = anchored_differences(order, [y[shape.origin + s] for s in order], r)
    return terms, least_squares_form(lift, order[r:], rest, shape.theta._degree)


def positions_met(shape: Formula) -> Sequence[int]:
    """The nodes, counted from its origin, at which one of `formulas` equals the sample, whatever that is."""
    if shape.tail:
        return shape.anchors
    first, last = reach(KINDS[shape.kind], shape.degree)
    is_a_mean = last - first > shape.degree  # of two interpolants, each of which misses one end
    return range(first + 1, last) if is_a_mean else range(first, last + 1)


def baselines(x: Sequence[Any], y: Sequence[Any], degree: int) -> dict[MethodName, BasePolynomial]:
    """The two plain ways to use all the samples, as the modified formulas do."""
    return {LEAST_SQUARES: anchored_fit(x, y, anchors=[], degree=degree), INTERPOLANT: Interpolant(x, y)}


def points_like_the_papers(nodes: Sequence[Fraction]) -> list[Fraction]:
    """The 23 points of Tables 6 and 7, carried over to another grid."""
    scale = (nodes[-1] - nodes[0]) / (NODES[-1] - NODES[0])
    return [nodes[0] + (point - NODES[0]) * scale for point in POINTS]
