"""A quicker way to the derivatives of a long float64 table on an even step: exact stencils, rounded once.

The weights are for differences of y, so a large constant part of y costs no digits.
"""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from paperlib.sampled.windows import QUICK_BLOCK, Array, Places, Segment

_LEAST = 2048  # places, below which the exact weights are not worth working out
_WIDEST_WITH_ENDS = 15  # points, above which those of the windows that slide are not


def fill(segment: Segment, places: Places, size: int, scale: float, out: Array) -> list[slice]:
    if not (segment.even and places.functional.order and isinstance(places.centre, range) and len(places) > _LEAST):
        return [slice(0, out.shape[1])]
    order, y = places.functional.order, segment.y
    inside, offset = places.centred(size, segment.count), (places.centre[0] + 2 - size) // 2
    apart = 1 + order % 2 * (size % 2)  # opposite weights are those of central differences, which are one fewer
    weights, unit = _weights(order, size, (size - 1) // 2, apart)
    for start in inside[::QUICK_BLOCK]:
        stop = min(start + QUICK_BLOCK, inside.stop)
        for part, results in zip(y[:, start + offset : stop + offset + size - 1], out[:, start:stop], strict=True):
            np.multiply(np.correlate(part[apart:] - part[:-apart], weights), unit * scale, results)
    if size > _WIDEST_WITH_ENDS or len(places) < segment.count:
        return places.off_centre(size, segment.count)
    left, right = _weights_at_ends(order, size)
    out[:, : inside.start] = (np.diff(y[:, None, :size]) * left).sum(axis=2) * scale
    out[:, inside.stop :] = (np.diff(y[:, None, -size:]) * right).sum(axis=2) * scale
    return []


@cache
def _weights(order: int, size: int, at: int, apart: int) -> tuple[Array, float]:
    """The weights of y_(j + apart) - y_j, over order!; and their unit.

    In that unit their sizes add up to less than 1. So `correlate`, which would not report an overflow, cannot have one.
    """
    from paperlib.core.rules.rule import derivative_rule

    exact = derivative_rule(range(size), order, at=at).weights
    sums = (sum(exact[j % apart : j + 1 : apart], Fraction(0)) for j in range(size - apart))
    weights = np.array([float(-total / math.factorial(order)) for total in sums])
    unit = math.ldexp(1, math.frexp(np.abs(weights).sum())[1])
    return weights / unit, unit


@cache
def _weights_at_ends(order: int, size: int) -> tuple[Array, Array]:
    """A row for each sample to the left of a window's centre, and for each to its right."""
    rows, centre = np.array([np.multiply(*_weights(order, size, at, 1)) for at in range(size)]), (size - 1) // 2
    return rows[:centre], rows[centre + 1 :]
