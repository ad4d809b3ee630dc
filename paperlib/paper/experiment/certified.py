"""The same calculation in Arb's balls, which certify it. Importing this module loads python-flint."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, TypeAlias

from flint import arb, arb_poly

from paperlib.core.arithmetic.guarded import midpoint
from paperlib.core.arithmetic.precision import arb_precision, bits_for
from paperlib.core.arithmetic.refinement import until_certain
from paperlib.core.polynomials.newton_lagrange import anchored_differences, least_squares_form, newton_form
from paperlib.formulas.expression.certify import certify, confirmed, is_negligible
from paperlib.formulas.expression.enclosures import Enclosure, as_ball
from paperlib.paper.experiment.calculation import Approximation, Calculation, Computed, Key, look_up
from paperlib.paper.experiment.curves import CURVE_BITS, Curves
from paperlib.paper.experiment.setting import INTERPOLANT, MethodName, parts_in_any_arithmetic

Enclosed: TypeAlias = Mapping[MethodName, Sequence[arb]]  # each method's errors at the points of a curve

# Beyond this, Arb's midpoints draw the curves. For exp(x^2) (1 - erf x) near 50, mpmath takes 16 times as long.
_MOST_BITS_FOR_CURVES = 1_024


def certified_numbers(calculation: Calculation, keys: Sequence[Key], depth: int) -> Computed:
    """These numbers by mpmath, each confirmed by its enclosure. Raises TooWide if they cannot be."""
    numbers, bounded = certify(
        keys,
        partial(_enclosures, calculation),
        calculation.by_mpmath,
        bits=calculation.first_bits,
        wanted=calculation.wanted_bits,
        depth=depth,
    )
    return Computed(numbers, bounded=frozenset(bounded), depth=depth if bounded else 0)


def certified_curves(calculation: Calculation, x: Sequence[Fraction], depth: int) -> Curves:
    """The errors at the points x by mpmath, each confirmed by its enclosure. Raises TooWide if they cannot be.

    A curve needs only CURVE_BITS. All the digits are found where the enclosures show that it may peak.
    """
    balls, bits, bounded = _narrow_curves(calculation, x, depth)
    with arb_precision(2 * CURVE_BITS):
        peaks = [Key("error", method, x[i]) for method, curve in balls.items() for i in _peaks(curve)]

    def by_mpmath(precision: int) -> dict[MethodName, list[Fraction]]:
        return _shortened(calculation.curves_by_mpmath(x, precision).errors, balls)

    if bits <= _MOST_BITS_FOR_CURVES:
        errors = confirmed(by_mpmath, partial(_are_on_curves, balls), bits)
    else:
        errors = _shortened(balls, balls)
    sizes = dict.fromkeys(balls, Fraction(0))
    for key, error in certified_numbers(calculation, peaks, depth).numbers.items():
        sizes[key.method] = max(sizes[key.method], abs(error))
    return Curves(tuple(x), errors, sizes, depth=depth if bounded else 0)


def _enclosures(calculation: Calculation, keys: Sequence[Key], bits: int) -> Mapping[Key, Enclosure]:
    f = calculation.f.enclosures(calculation.points(keys), bits)
    is_short = calculation.is_even or all(key.method != INTERPOLANT for key in keys)
    if is_short and (exact := _if_exact(f)) is not None:
        return calculation.exactly(keys, exact)
    with arb_precision(bits):
        balls = {x: as_ball(value) for x, value in f.items()}
        return look_up(keys, _approximations(calculation, balls), balls)


def _shortened(errors: Mapping[MethodName, Sequence[Any]], balls: Enclosed) -> dict[MethodName, list[Fraction]]:
    """As fractions of a modest length, and 0 where the enclosure cannot be told from 0."""
    with arb_precision(2 * CURVE_BITS):
        return {
            method: [
                Fraction(0) if ball.contains(0) else midpoint(+arb(error))
                for error, ball in zip(errors[method], curve, strict=True)
            ]
            for method, curve in balls.items()
        }


def _are_on_curves(balls: Enclosed, errors: Mapping[MethodName, Sequence[Fraction]]) -> bool:
    """Whether each error is right to CURVE_BITS of its curve's peak."""
    with arb_precision(2 * CURVE_BITS):
        return all(
            abs(as_ball(error) - ball) * 2**CURVE_BITS < height
            for method, curve in balls.items()
            if (height := _height(curve)) > 0
            for error, ball in zip(errors[method], curve, strict=True)
        )


def _narrow_curves(calculation: Calculation, x: Sequence[Fraction], depth: int) -> tuple[Enclosed, int, bool]:
    """Each method's errors, well within CURVE_BITS of the least peak of all.

    Returns:
        The enclosures, the precision that gave them, and whether a curve is 0 only within its bound.
    """
    first = CURVE_BITS + calculation.spare_bits
    deep = first + bits_for(depth)

    def attempt(bits: int) -> tuple[Enclosed, int, bool] | None:
        f = calculation.f.enclosures([*calculation.nodes, *x], bits)
        with arb_precision(bits):
            balls = {point: as_ball(value) for point, value in f.items()}
            true = [balls[point] for point in x]
            curves = {
                method: [p.value(point) - value for point, value in zip(x, true, strict=True)]
                for method, p in _approximations(calculation, balls).items()
            }
            heights = {method: _height(curve) for method, curve in curves.items()}
            flat = [method for method, height in heights.items() if not height > 0]
            seen = [method for method in curves if method not in flat]
            tolerance = min((heights[method] for method in seen), default=arb(0)) / 2 ** (CURVE_BITS + 4)
            if not all(error.rad() < tolerance for method in seen for error in curves[method]):
                return None
        if not flat or _reproduce_exactly(calculation, flat, f):
            return curves, bits, False
        if bits >= deep and all(is_negligible(error, depth) for method in flat for error in curves[method]):
            return curves, bits, True
        return None

    return until_certain(attempt, first, deep)


def _height(curve: Sequence[arb]) -> arb:
    """A lower bound on the largest error."""
    return max(error.abs_lower() for error in curve)


def _peaks(curve: Sequence[arb]) -> list[int]:
    """Where the largest error may lie."""
    height = _height(curve)
    return [i for i, error in enumerate(curve) if height > 0 and error.abs_upper() >= height]


def _reproduce_exactly(
    calculation: Calculation, methods: Sequence[MethodName], f: Mapping[Fraction, Enclosure]
) -> bool:
    if (exact := _if_exact(f)) is None:
        return False
    polynomials = calculation.polynomials(exact)
    probe = max(exact, key=lambda x: x not in calculation.nodes)  # quicker than all the coefficients
    if any(polynomials[method](probe) != exact[probe] for method in methods):
        return False
    distinct = {polynomials[method].coefficients: polynomials[method] for method in methods}
    return all(list(p(list(exact))) == list(exact.values()) for p in distinct.values())


def _if_exact(f: Mapping[Fraction, Enclosure]) -> dict[Fraction, Fraction] | None:
    exact = {x: value for x, value in f.items() if isinstance(value, Fraction)}
    return exact if len(exact) == len(f) else None


def _approximations(calculation: Calculation, f: Mapping[Fraction, arb]) -> dict[MethodName, Approximation]:
    """All eighteen. On an even grid each is a polynomial with ball coefficients in u, the steps from the middle."""
    if not calculation.is_even:
        return calculation.on_uneven_nodes(f, as_ball)
    nodes, u, zero = calculation.nodes, arb_poly([0, 1]), arb_poly([])
    y, middle = [f[node] for node in nodes], len(nodes) // 2
    place = cache(lambda x: as_ball((x - nodes[middle]) / (nodes[1] - nodes[0])))

    def in_x(polynomial: Any) -> Any:
        return lambda x: polynomial(place(x))

    methods = {}
    for method, shape in calculation.shapes.items():
        terms, theta = parts_in_any_arithmetic(shape, y, as_ball)
        s = u + (middle - shape.origin)
        variables, total = {"s": s, "t": 1 - s}, zero
        for coefficient, roots, variable in terms:
            total += math.prod((variables[variable] - as_ball(root) for root in roots), start=zero + coefficient)
        if theta:
            total += math.prod((s - anchor for anchor in shape.anchors), start=zero + theta(s))
        tail = zero + theta(u) if theta else zero
        theta_coefficients = [tail[i] for i in range(calculation.degree - shape.degree)]
        methods[method] = Approximation([term.coefficient for term in terms], theta_coefficients, in_x(total))
    steps = range(-middle, len(nodes) - middle)
    differences, _ = anchored_differences(steps, y, len(y))
    baselines = {
        "least_squares": least_squares_form(as_ball, steps, y, calculation.degree),
        "interpolant": newton_form(steps, differences, lambda _: zero),
    }
    return methods | {("baseline", name): Approximation((), (), in_x(form(u))) for name, form in baselines.items()}
