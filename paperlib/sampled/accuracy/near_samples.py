"""The guarantee: where the library chooses the window, its polynomial stays near the samples.

Between two neighbouring samples it goes above the greater, or below the lesser, by at most a tenth (MONOTONE) of the
range of the four nearest samples; or by three quarters (TURNING), if those four turn. That is checked at PROBES evenly
spaced points. A window that strays further loses a point at a time until it does not. Values, derivatives and
integrals all come from such a window.

The next samples have a say: two, or as many as make six in all. The polynomial's bend is its greatest distance from
the chord.

- They confirm it if taking them in would move it by under CONFIRMED of its bend, both on the interval and at those
  samples; rounding does not count. Then it is exempt. So cubics stay exact, and a clean table keeps its accuracy.
- They contradict it if they would move it by over CONTRADICTED times its bend, on the interval. Then it must stay
  between the two samples. So noise does not bend the curve across a gap.

A derivative at a sample answers for the intervals on both sides. But one that lies among the difference quotients at
that sample, give or take MONOTONE of their size, is kept: so a gap does not spoil the slopes at its edges.

The constants were set on the tables of benchmarks/families.py that are not held out.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from paperlib.core.errors import Option
from paperlib.sampled.accuracy.spacing import MILD_RATIO, step_ratios
from paperlib.sampled.inputs.options import least_points
from paperlib.sampled.kernels.newton import columns, divided_differences, evaluate, terms
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import VALUE, Array, Block, Places, Segment, blocks, window_starts

MONOTONE, TURNING = 0.1, 0.75
CONFIRMED, CONTRADICTED = 0.25, 2
PROBES = 15
_ROUNDING = 2.0**-48  # the relative error in x and y that is put down to rounding


def shrunk(segment: Segment, places: Places, sizes: Array, most: int) -> Array:
    """The `sizes`, (rows, places), with each of up to `most` lowered until its window does not stray."""
    for size in range(most, least_points(places.functional), -1):
        if len(where := np.flatnonzero((sizes == size).any(axis=0))):
            sizes[:, where] -= (sizes[:, where] == size) & strays(segment, places[where], size)
    return sizes


def strays(segment: Segment, places: Places, size: int, *, uneven_only: bool = False) -> Array:
    """Whether each window of this size strays: (rows, places). With `uneven_only`, none on mild steps counts."""
    result = np.zeros((len(segment.y), len(places)), dtype=bool)
    for block in blocks(segment, places, max(size, 2 * places.functional.order + 1)):
        result[block.rows, block.where] = _may_stray(block, size)
    if uneven_only and len(where := np.flatnonzero(result.any(axis=0))):
        result[:, where] &= step_ratios(segment.x, places[where], size) > MILD_RATIO
    where = np.flatnonzero(result.any(axis=0))
    for block in blocks(segment, places[where], max(size + 2, 6), 1024):
        centres, last = block.places.centres(), block.x.shape[-1] - 2
        found = _strays_on(block, size, np.clip(centres // 2, 0, last))
        if (centres % 2 == 0).any():
            found |= _strays_on(block, size, np.clip((centres - 1) // 2, 0, last))
        result[block.rows, where[block.where]] &= found
    return result


def stray_concern(segment: Segment, places: Places, straying: Array) -> Concern | None:
    """The warning for windows that stray and must be kept. A row's unwanted places do not count."""
    if places.lower is not None:
        straying = straying & (~np.isnan(places.lower) if places.upper is None else places.upper > places.lower)
    if not straying.any():
        return None
    row, place = divmod(int(straying.argmax()), len(places))
    advice = "give fewer points, or ", Option("points", "auto")
    problem = ", the polynomial swings beyond the samples on either side, and no others bear it out"
    return Concern(row, int(places.samples(segment.count)[place]), "near ", problem, advice)


def nearest_four(y: Array, interval: Array) -> Array:
    """The samples about each interval: (rows, 4, intervals)."""
    size = min(4, y.shape[1])
    return y[:, window_starts(2 * interval + 1, size, y.shape[1]) + np.arange(size)[:, None]]


def _may_stray(block: Block, size: int) -> Array:
    """A quick test, which passes most of a smooth table."""
    centre, order = block.places.centre, block.places.functional.order
    on_sample = np.asarray(centre[0] if isinstance(centre, range) else centre) % 2 == 0
    between = np.False_ if on_sample.all() else _may_leave_its_samples(block, size) & ~on_sample
    if not order or not on_sample.any():
        return np.asarray(between)
    quotients, samples = next(islice(divided_differences(block.x, block.y), order, None)), block.places.centres() // 2
    near = np.array([quotients.take(samples - k, axis=1, mode="clip") for k in range(order + 1)])
    low, high, result = near.min(axis=0), near.max(axis=0), evaluate(block, size)
    return np.where(on_sample, np.maximum(low - result, result - high) > MONOTONE * np.maximum(high, -low), between)


def _may_leave_its_samples(block: Block, size: int) -> Array:
    """False only if it stays between its two samples: no factor of a term is over twice what it is at the middle."""
    _, (left, _) = islice(block.windows(2), 2)
    middle = (columns(block.x, left) + columns(block.x[..., 1:], left)) / 2
    _, half_rise, *bends = terms(replace(block, places=Places(VALUE, block.places.centre, middle)), size)
    leaves: Array = sum(2.0 ** (k + 1) * np.abs(term) for k, term in enumerate(bends)) > np.abs(half_rise)
    return leaves


def _strays_on(block: Block, size: int, interval: Array) -> Array:
    """The test itself. With no sample to spare, only a last term that is all rounding confirms a polynomial."""
    x, y, count = np.atleast_2d(block.x), block.y, block.y.shape[1]
    shares, most = np.arange(1, PROBES + 1)[:, None, None] / (PROBES + 1), min(max(size + 2, 6), count)
    following = [columns(x, new) for _, new in islice(block.windows(most), size, None)]
    at = np.array([*(x[:, interval] + shares * (x[:, interval + 1] - x[:, interval])), *following])
    probed = replace(block, places=Places(VALUE, block.places.centre, at))
    first, *later = terms(probed, most)
    _, *rounding = terms(replace(probed, y=_rounding_errors(x, y)), most)
    checks = slice(min(size, most - 1) - 1, None)
    moves = np.maximum(np.abs(later[checks]) - np.abs(rounding[checks]), 0).sum(axis=0)

    curve, rise = sum(later[: size - 1], first - y[:, interval])[:PROBES], y[:, interval + 1] - y[:, interval]
    bend, excess = np.abs(curve - shares * rise).max(axis=0), np.abs(curve - rise / 2).max(axis=0) - np.abs(rise) / 2
    nearest = nearest_four(y, interval)
    changes = np.diff(nearest, axis=1)
    allowed = np.where((changes.min(axis=1) < 0) & (changes.max(axis=1) > 0), TURNING, MONOTONE)
    allowed *= np.ptp(nearest, axis=1) * (moves[:PROBES].max(axis=0) <= CONTRADICTED * bend)
    found: Array = (excess > allowed) & (moves.max(axis=0) > (CONFIRMED if following else 0) * bend)
    return found


def _rounding_errors(x: Array, y: Array) -> Array:
    """Those in y that move its divided differences most: the weights alternate in sign, so the errors do."""
    slopes = np.abs(np.diff(y) / np.diff(x))
    slopes = np.concatenate([slopes[:, :1], slopes, slopes[:, -1:]], axis=1)
    errors: Array = _ROUNDING * (np.abs(y) + np.abs(x) * np.minimum(slopes[:, :-1], slopes[:, 1:]))
    errors[:, ::2] *= -1
    return errors
