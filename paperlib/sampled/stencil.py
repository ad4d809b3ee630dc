"""Derivatives inside an even table: one exact stencil, rounded once, and slid along."""

import math
from fractions import Fraction
from functools import cache
from itertools import accumulate

import numpy as np

from paperlib.sampled.windows import BLOCK, Array, rescale


def slide(y: Array, order: int, size: int, factor: Fraction, out: Array) -> None:
    """Fill `out` with the results of all the windows that fit in y, times `factor`."""
    stencil = _stencil(order, size)
    for row, results in zip(y, out, strict=True):
        for start in range(0, len(results), 2 * BLOCK):
            window = row[start : start + 2 * BLOCK + size - 1]
            total = np.correlate(window[1:] - window[:-1], stencil)
            rescale(total, factor, out=results[start : start + 2 * BLOCK])


@cache
def _stencil(order: int, size: int) -> Array:
    """Weights over order!, for the steps in y rather than y itself, so that a large constant part rounds nothing."""
    from paperlib.core.rules import derivative_rule

    weights = derivative_rule(range(size), order, at=(size - 1) // 2).weights
    return np.array([float(-total / math.factorial(order)) for total in accumulate(weights[:-1])])
