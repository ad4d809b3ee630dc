"""A quicker way to what `least_squares` gives inside an even table, where all windows have the same weights."""

from fractions import Fraction

import numpy as np

from paperlib.core.inputs.given import first_not_finite
from paperlib.sampled.float64 import rescale
from paperlib.sampled.kernels.least_squares import Basis
from paperlib.sampled.windows import QUICK_BLOCK, Array, Functional, Places, Segment, greatest

_WIDEST = 8192  # past this, the sums cost more than shared bases do, and BLAS would give them to its threads
_EVEN = 2.0**-36  # of a window's length: x this near to an even grid, as from `linspace`, counts as on it


def fill(segment: Segment, places: Places, size: int, degree: int, factor: Fraction, out: Array) -> list[slice]:
    inside = places.centred(size, segment.count)
    if len(inside) < 2 or size > _WIDEST or segment.noise is not None or segment.own_grids:
        return [slice(0, len(places))]
    if not (step := 1.0 if segment.even else _step(segment.x, size)):
        return [slice(0, len(places))]
    weights, power = _centred_weights(places.functional, size, degree), places.functional.power
    factor *= Fraction(step) ** power
    offset = int(places[inside.start : inside.start + 1].starts(size, segment.count)[0]) - inside.start
    for start in inside[::QUICK_BLOCK]:
        where = slice(start, min(start + QUICK_BLOCK, inside.stop))
        for y, results in zip(segment.y[:, offset + where.start : offset + where.stop + size - 1], out, strict=True):
            rescale(_sums(y, weights, places.functional), factor, out=results[where])
    return places.off_centre(size, segment.count)


def _sums(y: Array, weights: Array, functional: Functional) -> Array:
    """Summed by parts, over the steps in y, so that a large constant part of y costs no digits."""
    middle, later = len(weights) // 2, np.cumsum(weights[:0:-1])[::-1]
    later[:middle] = -np.cumsum(weights[:middle])
    sums: Array = np.correlate(y[1:] - y[:-1], later)
    if not functional.order:
        sums += y[middle : middle + len(sums)]
    if first_not_finite(sums) is not None:  # `correlate` does not heed `np.errstate`
        raise FloatingPointError
    return sums


def _centred_weights(functional: Functional, size: int, degree: int) -> Array:
    """Those of y, over order!, on a window of consecutive integers."""
    basis = Basis.on(np.arange(size, dtype=float)[None, None], 1.0, degree)
    lower = np.array([(size - 1 - functional.integral) // 2], dtype=float)
    applied = basis.applied(functional, np.zeros(1, dtype=int), lower, lower + 1)
    weights: Array = np.einsum("k,ks->s", applied[:, 0, 0], basis.values[:, 0, 0])
    return weights


def _step(x: Array, size: int) -> float:
    """That of an even grid, or else 0."""
    step = float(x[-1] - x[0]) / (len(x) - 1)
    for start in range(0, len(x), QUICK_BLOCK):
        part = x[start : start + QUICK_BLOCK] - x[0]
        if greatest(np.abs(part - step * np.arange(start, start + len(part), dtype=float))) > _EVEN * size * step:
            return 0.0
    return step
