"""The search for a result whose window magnifies the errors in y.

With the gain G of `spacing.gains`, and the estimates E_k of `assessment` for windows of k points, a window of n points
gets a warning if G > HIGH_GAIN, and for some k < n and some (times, share) in HARMFUL,

    E_n > times * E_k   and   E_n > share * (the size of the results).

With fewer than two samples to spare there is no estimate, and it gets one if G > BLIND_GAIN.

Quick tests come first, which tests/sampled/test_long_tables.py holds to the plain search.

- Inside the table and on mild steps, no window of up to 4 points has a high gain; or 5, for a derivative.
- On an even step, the Newton term t_k of a derivative at a sample is at most the kth difference of y. So windows of
  n points are safe if, at the ends, the nth and (n + 1)th differences are NEGLIGIBLE beside the first term.
- Unless `noise` is given, a magnified error shows in the terms. So a place is passed over if t_n and t_(n+1) are
  NEGLIGIBLE beside the results.

Of over EXHAUSTIVE places, only the two ends are examined, and those at the SHARPEST changes of step.

A default window that is kept near its samples is examined only beyond the ends of the table, and for a derivative
whose steps differ over CLOSE_PAIR times. But at two samples that much closer than their neighbours no smaller window
helps. So under "auto" too, a derivative there gets a warning if their chord is over three times as steep as the two
on each side.

The constants were set on the tables of tests/sampled/accuracy/test_warnings.py.
"""

import math

import numpy as np

from paperlib.core.errors import Option
from paperlib.sampled.accuracy.assessment import assess
from paperlib.sampled.accuracy.spacing import MILD_RATIO, gains, step_ratios
from paperlib.sampled.inputs.options import least_points
from paperlib.sampled.kernels.newton import evaluate, terms
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import Array, Block, Functional, Places, Segment, blocks

HIGH_GAIN, BLIND_GAIN = 4, 15
HARMFUL = (5, 1e-8), (2, 0.1)  # the second catches far extrapolation of noise, where every E_k is large
NEGLIGIBLE = 1e-9
CLOSE_PAIR = 100
EXHAUSTIVE, SHARPEST = 2048, 16


def is_safe(segment: Segment, places: Places, size: int, mild: bool) -> bool:
    """Whether the first two quick tests pass every place."""
    order, y = places.functional.order, segment.y
    if mild and size <= small_points(places.functional) and (places.lower is None or places.are_inside(segment.count)):
        return True
    if not (segment.even and order and places.lower is None and segment.noise is None and segment.count >= size + 2):
        return False
    with np.errstate(all="ignore"):
        ends = np.diff([y[:, : size + 2], y[:, : -size - 3 : -1]], order)
        first_term = np.abs(ends[..., 0]).max(axis=0) * (1 / math.factorial(order))
        return bool((3 * np.abs(np.diff(ends, size - order)).max(axis=2) <= NEGLIGIBLE * first_term).all())


def small_points(functional: Functional) -> int:
    return 5 if functional.order else 4


def find_magnification(segment: Segment, places: Places, size: int, *, mild: bool, bounded: bool) -> Concern | None:
    """`bounded` says that the windows are kept near their samples."""
    blind = segment.count - size < 2
    if size == least_points(places.functional) and not blind:  # there is no smaller window
        return None
    where = np.arange(len(places)) if len(places) <= EXHAUSTIVE else _likeliest(segment, places, mild)
    gain = np.ones((len(segment.y), len(where)))
    if bounded or size <= small_points(places.functional):
        ratio = (CLOSE_PAIR if places.functional.order else math.inf) if bounded else MILD_RATIO
        gain *= _uneven_or_outside(segment, places[where], size, ratio)
    if not blind and segment.noise is None and gain.any():
        gain *= _terms_matter(segment, places[where], size)
    if not gain.any():
        return None
    gain = np.where(gain, gains(segment.x, places[where], size), 0)
    gain[~(gain > (BLIND_GAIN if blind else HIGH_GAIN))] = 0
    if not len(high := np.flatnonzero(gain.any(axis=0))):
        return None
    places, gain = places[where[high]], gain[:, high]
    found = (*divmod(int(gain.argmax()), len(high)), None) if blind else _harmed(segment, places, size, gain > 0)
    if found is None:
        return None
    row, place, smaller = found
    verdict = (
        f"{smaller} points are estimated to do better there" if smaller else "too few samples are spare to check it"
    )
    times = f"{gain[row, place]:.3g}" if math.isfinite(gain[row, place]) else "over 1e+308"
    harm = f", the window of {size} points magnifies errors in y {times} times as much as is usual, and {verdict}"
    advice = "give fewer points, or ", Option("points", "auto")
    return Concern(row, int(places.samples(segment.count)[place]), "near ", harm, advice)


def find_close_pair(segment: Segment, places: Places) -> Concern | None:
    if not places.functional.order or segment.even or segment.ratio <= CLOSE_PAIR or segment.count < 4:
        return None
    steps = np.pad(np.diff(np.atleast_2d(segment.x)), ((0, 0), (1, 1)), mode="reflect")
    close = CLOSE_PAIR * steps[:, 1:-1] < np.minimum(steps[:, :-2], steps[:, 2:])
    pairs = np.flatnonzero(close.any(axis=0))
    slopes = np.pad(np.abs(np.diff(segment.y)) / steps[:, 1:-1], ((0, 0), (2, 2)))
    wild = close[:, pairs] & (slopes[:, pairs + 2] > 3 * slopes[:, pairs + np.c_[[0, 1, 3, 4]]].max(axis=1))
    wild &= np.diff(places.centres().searchsorted([2 * pairs, 2 * pairs + 3]), axis=0) > 0
    problem = " and the next sample, which is very close, the slope is far steeper than on either side"
    found = (Concern(row, int(pairs[i]), "at ", problem, "merge the two") for row, i in np.argwhere(wild))
    return next(found, None)


def _likeliest(segment: Segment, places: Places, mild: bool) -> Array:
    ends = np.array([0, len(places) - 1])
    if mild or segment.count < 3:
        return ends
    changes = np.abs(np.diff(np.log(np.diff(np.atleast_2d(segment.x))))).max(axis=0)
    after = places.centres().searchsorted(2 * changes.argpartition(-min(SHARPEST, len(changes)))[-SHARPEST:] + 2)
    return np.union1d(ends, (after[:, None] + np.arange(-2, 3)).clip(*ends))


def _uneven_or_outside(segment: Segment, places: Places, size: int, ratio: float) -> Array:
    result = np.asarray(segment.ratio > ratio and step_ratios(segment.x, places, size) > ratio)
    if places.lower is not None:
        (lower, upper), (first, last) = places.ends(segment), segment.positions(np.array([0, segment.count - 1])).T
        result = result | (lower < first[:, None]) | (upper > last[:, None])
    return result


def _terms_matter(segment: Segment, places: Places, size: int) -> Array:
    result = np.empty((len(segment.y), len(places)), dtype=bool)
    for block in blocks(segment, places, size + 2):
        first, *_, following, last = np.abs(list(terms(block, size + 2)))
        result[block.rows, block.where] = ~(following + last <= NEGLIGIBLE * _scale(segment, block, first))  # or NaN
    return result


def _harmed(segment: Segment, places: Places, size: int, high_gain: Array) -> tuple[int, int, int] | None:
    """The row and place of a result that a smaller window would improve, and the size of that window."""
    least = least_points(places.functional)
    for one in assess(segment, places, range(least, size + 1)):
        block, errors = one.block, one.error
        scale = _scale(segment, block, evaluate(block, size)) / one.unit
        allowed = np.min([np.maximum(times * errors.min(axis=0), share * scale) for times, share in HARMFUL], axis=0)
        harmed = high_gain[block.rows, block.where] & (errors[-1] > allowed)
        if harmed.any():
            row, place = divmod(int(np.where(harmed, errors[-1], -1).argmax()), harmed.shape[1])
            return block.rows.start + row, block.where.start + place, least + int(errors[:, row, place].argmin())
    return None


def _scale(segment: Segment, block: Block, results: Array) -> Array:
    """The size of each row's results, or that which y and the length of the table suggest if it is greater."""
    ends = segment.of_rows(block.rows).positions(np.array([0, segment.count - 1]))
    reach = np.ldexp(np.diff(ends), -block.exponent) ** block.places.functional.power
    typical = np.abs(block.y).max(axis=1, keepdims=True) * reach
    scale: Array = np.maximum(np.fmax.reduce(np.abs(results), axis=1, keepdims=True), typical)
    return scale
