"""Each job beside another library that does it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import findiff
import finitediff
import flint
import mpmath
import numpy as np
import sympy
from scipy.integrate import cumulative_simpson, simpson
from scipy.interpolate import BarycentricInterpolator, CubicSpline, make_interp_spline
from scipy.signal import savgol_filter

import paperlib as pl
from benchmarks import inputs
from benchmarks.timing import duration, figure, markdown, rounds, typical


@dataclass(frozen=True)
class Race:
    job: str
    peer: str
    target: float | None  # the peer's time over ours
    draw: Callable
    ours: Callable
    theirs: Callable
    error: Callable
    tolerance: float  # an error above this, on either side, means that the two are not doing the job
    peer_tolerance: float | None = None  # if the peer is allowed more


def _weights(count, target):
    def draw(rng):
        given = inputs.stencil(rng, count)
        given.for_sympy = [sympy.Integer(x) for x in given.x], sympy.Rational(given.at)
        return given

    return Race(
        f"exact 4th-derivative weights, {count} nodes",
        "sympy's `finite_diff_weights`",
        target,
        draw,
        lambda given: pl.derivative_rule(given.x, 4, at=given.at).weights,
        lambda given: sympy.finite_diff_weights(4, *given.for_sympy)[4][-1],
        inputs.weight_error,
        0,
    )


def _precise(dps, peer, target, theirs, queries=1):
    def draw(rng):
        given = inputs.precise(rng, dps, queries)
        with flint.ctx.workdps(dps):
            given.for_arb = [[flint.arb(t) for t in numbers] for numbers in (given.x, given.y, given.at)]
        return given

    return Race(
        f"build and evaluate a 50-node interpolant, {dps} digits" + (f", {queries} points" if queries > 1 else ""),
        peer,
        target,
        draw,
        lambda given: pl.Interpolant(given.x, given.y, dps=dps)(given.at),
        theirs,
        inputs.precise_error,
        mpmath.mpf(10) ** -dps,
        mpmath.mpf(10) ** (75 - dps),  # Arb's default algorithm loses some 65 digits on these nodes
    )


def _vandermonde(given):
    with mpmath.workdps(given.dps):
        matrix = mpmath.matrix([[x**k for k in range(len(given.x))] for x in given.x])
        coefficients = list(mpmath.lu_solve(matrix, given.y))[::-1]
        return [mpmath.polyval(coefficients, at) for at in given.at]


def _arb(given, **options):
    x, y, queries = given.for_arb
    with flint.ctx.workdps(given.dps):
        polynomial = flint.arb_poly.interpolate(x, y, **options)
        return [polynomial(at).mid() for at in queries]


_ARB = "python-flint's `arb_poly.interpolate`"

RACES = [
    _weights(9, 20),
    _weights(101, 100),
    _precise(100, "`mpmath.lu_solve`, Vandermonde", 50, _vandermonde),
    Race(
        "first derivative, 10⁶ uneven samples, 9 points",
        "finitediff",
        8,
        inputs.uneven,
        lambda given: pl.differentiate(given.x, given.y, points=9),
        lambda given: finitediff.interpolate_by_finite_diff(given.x, given.y, given.x, 1, ntail=5, nhead=4)[:, 1],
        inputs.slope_error,
        1e-10,
    ),
    Race(
        "first derivative, 10⁶ uneven samples, default 5 points",
        "`numpy.gradient`, 3 points",
        1.2,
        inputs.uneven,
        lambda given: pl.differentiate(given.x, given.y),
        lambda given: np.gradient(given.y, given.x, edge_order=2),
        inputs.slope_error,
        1e-3,
    ),
    Race(
        "first derivative, 10⁶ even samples, 9 points",
        "`findiff.Diff(acc=8)`",
        2,
        inputs.even,
        lambda given: pl.differentiate(given.step, given.y, points=9),
        lambda given: findiff.Diff(0, given.step, acc=8)(given.y),
        inputs.slope_error,
        1e-8,
    ),
    Race(
        "cumulative integral, 10⁶ uneven samples",
        "scipy's `cumulative_simpson`",
        2,
        inputs.uneven,
        lambda given: pl.cumulative_integral(given.x, given.y),
        lambda given: cumulative_simpson(given.y, x=given.x, initial=0),
        inputs.area_error,
        1e-5,
    ),
    Race(
        "a 20-node interpolant at 10⁶ points",
        "scipy's `BarycentricInterpolator`",
        10,
        inputs.chebyshev,
        lambda given: pl.Interpolant(given.x, given.y)(given.at),
        lambda given: BarycentricInterpolator(given.x, given.y)(given.at),
        inputs.polynomial_error,
        1e-13,
    ),
    Race(
        "10⁶ sorted queries in 10⁶ uneven samples",
        "scipy's `make_interp_spline(k=3)`",
        2,
        inputs.uneven,
        lambda given: pl.interpolate(given.x, given.y, given.at),
        lambda given: make_interp_spline(given.x, given.y, k=3)(given.at),
        inputs.value_error,
        1e-8,
    ),
    _precise(100, _ARB, 0.2, _arb),
    _precise(100, _ARB, 0.1, _arb, queries=200),
    _precise(1000, _ARB, 0.35, _arb),
    _precise(1000, _ARB, 0.25, _arb, queries=200),
    *(_precise(dps, f"{_ARB}, by Newton's algorithm", None, partial(_arb, algorithm="newton")) for dps in (100, 1000)),
]


LENGTHS = {100: "100", 10_000: "10,000", inputs.MILLION: "10⁶"}


def _at_lengths(job, peer, target, counts, draw, *rest):
    return [Race(f"{job}, {LENGTHS[n]} samples", peer, target, partial(draw, count=n), *rest) for n in counts]


def _slopes(job, target, draw):
    return _at_lengths(
        job,
        "`numpy.gradient`",
        target,
        [100, 10_000],
        draw,
        lambda given: pl.differentiate(given.x, given.y),
        lambda given: np.gradient(given.y, given.x, edge_order=2),
        inputs.slope_error,
        1e-3,
    )


def _area(given):
    return pl.integrate(given.x, given.y)


def _simpson(given):
    return simpson(given.y, x=given.x)


EVERYDAY = [
    *_slopes("`differentiate`", 0.5, inputs.uneven),
    *_slopes("`differentiate`, steps that vary fourfold", None, inputs.jittered),
    *_at_lengths(
        "`integrate`", "scipy's `simpson`", 0.5, LENGTHS, inputs.uneven, _area, _simpson, inputs.total_error, 1e-5
    ),
    *_at_lengths(
        "`interpolate`",
        "`CubicSpline`, built and called",
        1,
        LENGTHS,
        inputs.uneven,
        lambda given: pl.interpolate(given.x, given.y, given.at),
        lambda given: CubicSpline(given.x, given.y)(given.at),
        inputs.value_error,
        1e-8,
    ),
    Race(
        "`points=101, degree=4`, 10⁶ even samples",
        "`savgol_filter`",
        0.8,
        inputs.even,
        lambda given: pl.differentiate(given.step, given.y, points=101, degree=4),
        lambda given: savgol_filter(given.y, 101, 4, deriv=1, delta=given.step),
        inputs.slope_error,
        1e-2,
    ),
    Race(
        "`integrate`, 2,000 series of 40, each on its own grid",
        "`simpson` with 2-D x",
        0.25,
        inputs.profiles,
        _area,
        _simpson,
        inputs.total_error,
        1e-3,
    ),
    Race(
        "`differentiate(error=True)`, 10⁶ samples",
        "our own default",
        1 / 15,
        inputs.uneven,
        lambda given: pl.differentiate(given.x, given.y, error=True).value,
        lambda given: pl.differentiate(given.x, given.y),
        inputs.slope_error,
        1e-7,
    ),
]


def run(race):
    """The median times and the largest error of each side. A wrong answer stops the benchmark."""
    errors, times = [], []
    for given, answers, both in rounds(race.draw, [race.ours, race.theirs]):
        errors.append([race.error(given, answer) for answer in answers])
        times.append(both)
        tolerances = race.tolerance, race.peer_tolerance or race.tolerance
        for side, error, tolerance in zip(["paperlib", race.peer], errors[-1], tolerances, strict=True):
            if not error <= tolerance:
                raise SystemExit(f"{race.job}: the answer of {side} is off by {_small(error)}")
    return typical(times), [max(column) for column in zip(*errors, strict=True)]


def _small(error):
    return mpmath.nstr(mpmath.mpf(error), 1, min_fixed=0, max_fixed=0).replace(".0", "")


def table(races):
    def row(race):
        ((ours, theirs), (our_cpu, their_cpu)), errors = run(race)
        target = "none" if race.target is None else figure(race.target)
        if race.target and theirs / ours < race.target:
            target += " (missed)"
        times = duration(ours), duration(our_cpu), duration(theirs), duration(their_cpu), f"**{figure(theirs / ours)}**"
        return race.job, race.peer, *times, target, *map(_small, errors)

    heads = (
        "job",
        "peer",
        "our time",
        "our CPU",
        "peer's time",
        "peer's CPU",
        "peer / ours",
        "target",
        "our error",
        "peer's error",
    )
    return markdown(heads, map(row, races), text_columns=2)
