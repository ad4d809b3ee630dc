"""Results from exact samples: exactly, or on balls until every digit is certain, where exact numbers grow too long."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from paperlib.core.arithmetic.guarded import Lift, certain_results
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.errors import InputError, Option, Text
from paperlib.core.polynomials.newton_lagrange import integral_of, least_squares_form, taylor_coefficients
from paperlib.sampled.float64 import as_floats, binary_exponent, rescale
from paperlib.sampled.inputs.options import MAX_EXACT_DIGITS
from paperlib.sampled.kernels.newton import evaluate
from paperlib.sampled.windows import Array, Block, Functional, Places, Segment, blocks

_CHEAP_BITS = 2500  # exact numbers up to this long are quicker than balls
MAX_STEPS = 10_000_000  # of some 20 microseconds each
LONG_BITS = 800  # bits, at which the arithmetic costs as much as the Python around it
_BLOCK = 256  # places that share one working precision


def evaluate_precisely(segment: Segment, places: Places, sizes: int | Array, arithmetic: Arithmetic) -> Array:
    """Newton's results, as Fractions that are right beyond the last digit of `arithmetic`."""
    widest = int(np.max(sizes))
    exactly = arithmetic.kind == "exact" or _exact_length(segment.x, widest) <= _CHEAP_BITS
    results = np.empty((len(segment.y), len(places)), dtype=object)
    for block in blocks(segment, places, widest, _BLOCK):
        out = results[block.rows, block.where]
        own = sizes if isinstance(sizes, int) else sizes[block.rows, block.where]
        if exactly:
            out[...] = evaluate(block, own)
        else:
            out.flat[:] = certain_results(partial(_lifted, block, own), arithmetic, 3 * widest)
    return results


def _lifted(block: Block, sizes: int | Array, lift: Lift) -> list[Any]:
    each = np.frompyfunc(lift, 1, 1)
    return list(
        evaluate(replace(block, x=each(block.x), y=each(block.y), places=block.places.converted(each)), sizes).flat
    )


def fit_precisely(segment: Segment, places: Places, size: int, degree: int, arithmetic: Arithmetic) -> Array:
    """The same for least squares, by the very form that `anchored_fit` uses. `noise` weights the samples."""
    results = np.empty((len(segment.y), len(places)), dtype=object)
    starts, firsts = np.unique(places.starts(size, segment.count), return_index=True)
    lower, upper = (end.ravel() for end in places.ends(segment))
    for start, where in zip(starts, map(slice, firsts, [*firsts[1:], len(places)]), strict=True):
        window, origin = slice(start, start + size), segment.x[start + size // 2]
        ends = list(zip(lower[where] - origin, upper[where] - origin, strict=True))
        for row, y in enumerate(segment.y):
            weights = None if segment.noise is None else 1 / segment.noise[row, window] ** 2
            samples = segment.x[window] - origin, y[window], weights
            results[row, where] = certain_results(
                partial(_fitted, samples, degree, places.functional, ends), arithmetic, 2 * degree
            )
    return results


def _fitted(samples: Sequence[Any], degree: int, functional: Functional, ends: Sequence[Any], lift: Lift) -> list[Any]:
    x, y, weights = (None if part is None else [lift(value) for value in part] for part in samples)
    assert x and y
    form = least_squares_form(lift, x, y, degree, weights)
    if functional.integral:
        return [integral_of(form, lift, degree, lower, upper) for lower, upper in ends]
    return [taylor_coefficients(form, lift, at, Fraction(1), functional.order)[functional.order] for at, _ in ends]


def require_affordable(x: Array, size: int) -> None:
    if (digits := _exact_length(x, size) * 3 // 10) > MAX_EXACT_DIGITS:
        problem = f"with {size} points on these x, each exact result would have some {digits:,} digits"
        advice = f"the limit is {MAX_EXACT_DIGITS:,}, so give fewer points, or ", Option("dps")
        raise InputError(problem, argument="points", advice=advice)


def _exact_length(x: Array, size: int) -> int:
    """Roughly the bits in an exact result: its denominator is the product of the distinct gaps in its window."""
    start = (len(x) - size) // 2
    window = x[start : start + size]
    gaps = {b - a for k in (1, 2) for a, b in zip(window, window[k:], strict=False)}
    bits = max(max(gap.numerator.bit_length(), gap.denominator.bit_length()) for gap in gaps)
    return int(bits * len(gaps) * size // 4)


def require_affordable_fit(segment: Segment, places: Places, size: int, degree: int, arithmetic: Arithmetic) -> None:
    """Every window is fitted afresh, in windows * points * (degree + 1) * (1 + (bits / LONG_BITS)^2) steps.

    An exact result has about degree (degree + 1) times the bits of a step in x, when all x are written over one
    denominator, and the bits of every distinct weight besides.
    """
    windows = len(segment.y) * len(np.unique(places.starts(size, segment.count)))
    steps, exact = windows * size * (degree + 1), arithmetic.kind == "exact"
    advice: Text = "give the table as floats, or ask for fewer results"
    if steps <= MAX_STEPS:
        bits = _exact_bits(segment, size, degree) if exact else arithmetic.bits
        steps += steps * bits**2 // LONG_BITS**2
        advice = "give the table as floats, or give ", Option("dps", 30)
    if steps > MAX_STEPS:
        job = f"fitting degree {degree} to {windows:,} windows of {size:,} points"
        limit = f"the limit in exact or mpmath arithmetic is {MAX_STEPS:,}"
        raise InputError(f"{job} takes {steps:,} steps or more; {limit}", argument="points", advice=advice)


def _exact_bits(segment: Segment, size: int, degree: int) -> int:
    """Judged on the middle window of the first series."""
    start = (segment.count - size) // 2
    x = segment.x[start : start + size]
    denominator = math.lcm(*(value.denominator for value in x))
    steps = [int(step * denominator) for step in np.diff(x)]
    levels = set() if segment.noise is None else set(segment.noise[0, start : start + size])
    weight_bits = sum(2 * level.numerator.bit_length() for level in levels)
    return degree * (degree + 1) * (max(steps) // math.gcd(*steps)).bit_length() + int(weight_bits)


def in_float64(segment: Segment, places: Places) -> tuple[Segment, Places, Fraction]:
    """The same job in float64, scaled into its range; and what its results are to be multiplied by."""
    origin = min(max(Fraction(0), segment.x[0]), segment.x[-1])
    x_unit = Fraction(2) ** _excess(segment.x[-1] - segment.x[0])
    y_unit = Fraction(2) ** _excess(max(map(abs, segment.y.flat)))

    def position(values: Array) -> Array:
        values = values - origin if origin else values
        return as_floats(values if x_unit == 1 else values / x_unit)

    y = (segment.y if y_unit == 1 else segment.y / y_unit).astype(float)
    noise = None if segment.noise is None else rescale(segment.noise.astype(float, copy=False), 1 / y_unit)
    return Segment(position(segment.x), y, noise), places.converted(position), y_unit * x_unit**places.functional.power


def _excess(size: Fraction) -> int:
    exponent = binary_exponent(size)
    return exponent if abs(exponent) > 200 else 0
