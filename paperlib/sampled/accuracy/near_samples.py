"""The guarantee: where the library chooses the window, its polynomial stays near the samples.

Between two neighbouring samples it goes above the greater, or below the lesser, by at most a tenth (MONOTONE) of the
range of the four nearest samples; or by three quarters (TURNING), if those four turn. That is checked at PROBES evenly
spaced points. A window that strays further loses a point at a time until it does not. Values, derivatives and
integrals all come from such a window.

The next samples have a say: two, or as many as make six in all. The polynomial's bend is its greatest distance from
the chord.

- They confirm it if taking them in would move it by under CONFIRMED of its bend, and it misses them by under that
  share of both its bend and the range of the samples. Rounding does not count. Then it is exempt: so cubics stay
  exact, and a clean table keeps its accuracy. If the bend exceeds that range, the share is IN_LINE: readings that fall
  in line by chance on both sides of a gap move it by more. With under ENOUGH samples, such a bend also gets a warning.
- They contradict it if they would move it by over CONTRADICTED times its bend. Then that bend must also be under a
  quarter of the difference of the two samples. So noise does not bend the curve across a gap.

A derivative at a sample answers for the intervals on both sides. But one that lies among the difference quotients at
that sample, give or take MONOTONE of their size, is kept: so a gap does not spoil the slopes at its edges.

The constants were set on the tables of benchmarks/families.py; all but one, on those that are not held out.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from paperlib.sampled.accuracy.spacing import MILD_RATIO, step_ratios
from paperlib.sampled.inputs.options import least_points
from paperlib.sampled.kernels import interior
from paperlib.sampled.kernels.newton import columns, divided_differences, evaluate, terms
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import VALUE, Array, Block, Places, Segment, blocks, joining_order, window_starts

MONOTONE, TURNING = 0.1, 0.75
CONFIRMED, IN_LINE, CONTRADICTED = 0.25, 0.2, 3
PROBES, ENOUGH = 15, 8
SHARES = np.arange(1, PROBES + 1)[:, None] / (PROBES + 1)  # of an interval
_CELLS, _AT_ONCE = 60_000, 1024  # they bound the memory of the quick test, and of the full one
_ROUNDING = 2.0**-48  # the relative error in x and y that is put down to rounding


def shrunk(segment: Segment, places: Places, sizes: Array, most: int | None = None) -> Array:
    """The `sizes`, (rows, places), with each lowered until its window does not stray; but none over `most`."""
    for size in range(most or int(sizes.max(initial=0)), least_points(places.functional), -1):
        if len(where := np.flatnonzero((sizes == size).any(axis=0))):
            sizes[:, where] -= strays(segment, places[where], size, sizes[:, where] == size)
    return sizes


def strays(segment: Segment, places: Places, size: int, among: Array | None = None, strict: bool = False) -> Array:
    """Whether each window of this size strays, (rows, places): `among` these, or else among those on uneven steps."""
    result = np.zeros((len(segment.y), len(places)), dtype=bool)
    for block in blocks(segment, places, max(size, 2 * places.functional.order + 1), _CELLS // size):
        result[block.rows, block.where] = _may_stray(block, size)
    if among is not None:
        result &= among
    elif len(where := np.flatnonzero(result.any(axis=0))):
        result[:, where] &= step_ratios(segment.x, places[where], size) > MILD_RATIO
    cases = np.flatnonzero(result)
    for start in range(0, len(cases), _AT_ONCE):
        rows, where = np.divmod(cases[start : start + _AT_ONCE], len(places))
        result[rows, where] = _test(segment, rows, places[where].centres(), size, among is not None, strict)
    return result


def short_concern(segment: Segment, places: Places, sizes: Array) -> Concern | None:
    """The warning for a great bend in a short table. The `strict` test lets only rounding confirm one."""
    kept = np.unique(sizes[sizes > 2]).tolist() if segment.count < ENOUGH and segment.ratio > MILD_RATIO else []
    straying = [strays(segment, places, size, sizes == size, strict=True) for size in kept]
    return stray_concern(segment, places, np.any(straying, axis=0)) if kept else None


def stray_concern(segment: Segment, places: Places, straying: Array) -> Concern | None:
    """The warning for windows that stray and must be kept. A row's unwanted places do not count."""
    if places.lower is not None:
        straying = straying & (~np.isnan(places.lower) if places.upper is None else places.upper > places.lower)
    if not straying.any():
        return None
    row, place = divmod(int(straying.argmax()), len(places))
    problem = ", the polynomial swings away from the samples on either side, and too few others bear it out"
    return Concern(row, int(places.samples(segment.count)[place]), "near ", problem, "give fewer points")


def _may_stray(block: Block, size: int) -> Array:
    """A quick test, which passes most of a smooth table."""
    centre, order = block.places.centre, block.places.functional.order
    on_sample = np.asarray(centre[0] if isinstance(centre, range) else centre) % 2 == 0
    between = np.False_ if on_sample.all() else _may_leave_its_samples(block, size) & ~on_sample
    if not order or not on_sample.any():
        return np.asarray(between)
    quotients, samples = next(islice(divided_differences(block.x, block.y), order, None)), block.places.centres() // 2
    near = np.array([quotients.take(samples - k, axis=1, mode="clip") for k in range(order + 1)])
    low, high, result = near.min(axis=0), near.max(axis=0), np.empty(near.shape[1:])
    if interior.fill(Segment(block.x, block.y), block.places, size, 1.0, result):
        result = evaluate(block, size)
    return np.where(on_sample, np.maximum(low - result, result - high) > MONOTONE * np.maximum(high, -low), between)


def _may_leave_its_samples(block: Block, size: int) -> Array:
    """False only if it stays between its two samples, and bends by under a quarter of their difference.

    Within the interval, the distance to a node outside it is at most twice what it is at the middle.
    """
    _, (left, _) = islice(block.windows(2), 2)
    middle = (columns(block.x, left) + columns(block.x[..., 1:], left)) / 2
    _, half_rise, *bends = terms(replace(block, places=Places(VALUE, block.places.centre, middle)), size)
    leaves: Array = sum(2.0 ** (k + 1) * np.abs(term) for k, term in enumerate(bends)) > np.abs(half_rise)
    return leaves


def _test(segment: Segment, rows: Array, centres: Array, size: int, chosen: bool, strict: bool) -> Array:
    """The test itself, with a case in each column. With no sample to spare, only rounding in its last term confirms.

    Symmetry alone can make one term vanish. So a window that was `chosen` answers for two, if they are past the cubic.
    """
    most = min(max(size + 2, 6), segment.count)
    first_check = min(size, most - 1, max(most - 2, 4) if chosen else most)
    index = window_starts(centres, most, segment.count) + np.arange(most)[:, None]
    x, y = segment.x[rows, index] if segment.own_grids else segment.x[index], segment.y[rows, index]
    centres, cases, strayed = centres - 2 * index[0], np.arange(len(rows)), np.zeros(len(rows), dtype=bool)
    errors, x = _rounding_errors(x, y), np.ldexp(x, 2 - np.frexp(x[-1] - x[0])[1])  # so products stay near 1
    starts, new = joining_order(centres, most, most)
    nodes, column, differences, checks = x[new, cases], np.array([y, errors]), [], []
    for k in range(most):
        difference, rounding = column[:, starts[k], cases]
        differences.append(difference)
        checks.append(np.maximum(np.abs(difference) - np.abs(rounding), 0))
        column = (column[:, 1:] - column[:, :-1]) / (x[k + 1 :] - x[: -k - 1])
    for side in range(1 + (centres % 2 == 0).any()):
        left = np.clip((centres - side) // 2, 0, most - 2)
        at = np.vstack([x[left, cases] + SHARES * (x[left + 1, cases] - x[left, cases]), nodes[size:]])
        curve, moves, product = np.zeros_like(at) + (differences[0] - y[left, cases]), np.zeros_like(at), 1
        for k in range(1, most):
            product = product * (at - nodes[k - 1])
            if k < size:
                curve += differences[k] * product
            if k >= first_check:
                moves += checks[k] * np.abs(product)
        rise = y[left + 1, cases] - y[left, cases]
        bend, excess = bend_and_excess(curve[:PROBES], rise)
        nearest = y[nearest_four(left, most), cases]
        far = excess > np.where(turn(nearest), TURNING, MONOTONE) * np.ptp(nearest, axis=0)
        move, miss, span = moves[:PROBES].max(axis=0), moves[PROBES:].max(axis=0, initial=0), np.ptp(y, axis=0)
        far |= (move > CONTRADICTED * bend) & (4 * bend > np.abs(rise))
        share = np.where(bend > span, 0 if strict else IN_LINE, CONFIRMED) * (most > size)
        strayed |= far & ((move > share * bend) | (miss > share * np.minimum(bend, span)))
    return strayed


def bend_and_excess(curve: Array, rise: Array) -> tuple[Array, Array]:
    """How far a curve at the SHARES of an interval, from 0 to `rise`, is from the chord; and outside those two."""
    return np.abs(curve - SHARES * rise).max(axis=0), np.abs(curve - rise / 2).max(axis=0) - np.abs(rise) / 2


def nearest_four(interval: Array, samples: int) -> Array:
    """The indices of those about each interval, down the first axis."""
    size = min(4, samples)
    return window_starts(2 * interval + 1, size, samples) + np.arange(size)[:, None]


def turn(y: Array) -> Array:
    """Whether they both rise and fall, down the first axis."""
    changes = np.diff(y, axis=0)
    turns: Array = (changes.min(axis=0) < 0) & (changes.max(axis=0) > 0)
    return turns


def _rounding_errors(x: Array, y: Array) -> Array:
    """Those in y that move its divided differences most: the weights alternate in sign, so the errors do."""
    slopes = np.abs((y[1:] - y[:-1]) / (x[1:] - x[:-1]))
    slopes = np.concatenate([slopes[:1], slopes, slopes[-1:]])
    errors: Array = _ROUNDING * (np.abs(y) + np.abs(x) * np.minimum(slopes[:-1], slopes[1:]))
    errors[::2] *= -1
    return errors
