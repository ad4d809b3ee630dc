"""The search for a result whose window magnifies the errors in y.

With the gain G of `spacing.gains`, and the estimates E_k of `assessment` for windows of k points, a window of n points
gets a warning if G > HIGH_GAIN, and for some k < n and some (times, share) in HARMFUL,

    E_n > times * E_k   and   E_n > share * (the size of the results).

With fewer than two samples to spare there is no estimate, and it gets one if G > BLIND_GAIN.

Two quick tests come first. A small window inside the table has no high gain if its steps are within threefold (see
`mild_grids`). And unless `noise` is given, a magnified error shows in the Newton terms t_k. With
P_k = |t_k| + |t_(k+1)|, a place is passed over if P_n is under NEGLIGIBLE of the results; or if it is under
1.5 P_(n-1), with which it shares a term, and under FALLING times every P_k before that, of which there must be one.

A default window that gave way gets no warning, except for a derivative whose steps differ over CLOSE_PAIR times: at
the two close samples themselves no smaller window helps, and only their neighbours show the harm.

The constants were set by experiment. tests/sampled/accuracy/test_warnings.py has tables that must warn, and others that
must not.
"""

import math

import numpy as np

from paperlib.core.errors import Option
from paperlib.sampled.accuracy.assessment import assess
from paperlib.sampled.accuracy.choice.candidates import EXHAUSTIVE
from paperlib.sampled.accuracy.choice.default_window import term_sizes
from paperlib.sampled.accuracy.choice.mild_grids import NEGLIGIBLE, small_points
from paperlib.sampled.accuracy.spacing import MILD_RATIO, gains, step_ratios
from paperlib.sampled.inputs.options import least_points
from paperlib.sampled.kernels.newton import evaluate
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import Array, Block, Places, Segment, blocks

HIGH_GAIN, BLIND_GAIN = 4, 15
HARMFUL = ((5, 1e-8), (2, 0.1))
CLOSE_PAIR = 100
FALLING = 0.25
SHORTLIST = 16  # of the candidates with a high gain in a long table, so many are assessed


def find_magnification(
    segment: Segment, places: Places, size: int, candidates: Array, sizes: Array | None = None
) -> Concern | None:
    """Examine the `candidates` among the places, which come with the likeliest first.

    `sizes` has the window of every result, if some are smaller than `size`.
    """
    long, blind = len(places) > EXHAUSTIVE, segment.count - size < 2
    if size == least_points(places.functional) and not blind:  # there is no smaller window
        return None
    where, rank = np.unique(candidates, return_index=True) if long else (candidates, candidates)
    open_cases = np.ones((len(segment.y), len(where)), dtype=bool) if sizes is None else sizes[:, where] == size
    if sizes is not None and places.functional.order:
        open_cases |= step_ratios(segment.x, places[where], size) > CLOSE_PAIR

    def narrow(passed: Array) -> bool:
        """Keep the cases that also passed this test, and say whether there are any."""
        nonlocal where, rank, open_cases
        passed = open_cases & passed
        keep = passed.any(axis=0)
        where, rank, open_cases = where[keep], rank[keep], passed[:, keep]
        return bool(len(where))

    if size <= small_points(places.functional) and not narrow(_uneven_or_outside(segment, places[where], size)):
        return None
    if not blind and segment.noise is None and not narrow(_terms_level_off(segment, places[where], size)):
        return None
    gain = gains(segment.x, places[where], size)
    gain = np.where(open_cases & (gain > (BLIND_GAIN if blind else HIGH_GAIN)), gain, 0)
    high = np.flatnonzero(gain.any(axis=0))
    if not len(high):
        return None
    if long:
        high = np.sort(high[np.argsort(rank[high])[:SHORTLIST]])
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


def _uneven_or_outside(segment: Segment, places: Places, size: int) -> Array:
    x = segment.x
    result = step_ratios(x, places, size) > MILD_RATIO
    if places.lower is not None:
        first, last = (x[0], x[-1]) if len(x.shape) == 1 else (x[:, :1], x[:, -1:])
        result |= (places.lower < first) | ((places.lower if places.upper is None else places.upper) > last)
    return result


def _terms_level_off(segment: Segment, places: Places, size: int) -> Array:
    result = np.empty((len(segment.y), len(places)), dtype=bool)
    for block in blocks(segment, places, size + 2):
        each = term_sizes(block, size)
        pairs = each[1:-1] + each[2:]
        scale = np.maximum(np.fmax.reduce(each[0], axis=1, keepdims=True), _typical_result(segment, block))
        falling = np.minimum(FALLING * pairs[:-2].min(axis=0), 1.5 * pairs[-2]) if len(pairs) > 2 else 0
        floor = np.maximum(falling, NEGLIGIBLE * scale)
        result[block.rows, block.where] = ~(pairs[-1] <= floor)  # true of a term that overflowed
    return result


def _harmed(segment: Segment, places: Places, size: int, high_gain: Array) -> tuple[int, int, int] | None:
    """The row and place of a result that a smaller window would improve, and the size of that window."""
    least = least_points(places.functional)
    for one in assess(segment, places, range(least, size + 1)):
        block, errors = one.block, one.error
        results = np.fmax.reduce(np.abs(evaluate(block, size)), axis=1, keepdims=True)
        best, scale = errors.min(axis=0), np.maximum(results, _typical_result(segment, block)) / one.unit
        allowed = np.min([np.maximum(times * best, share * scale) for times, share in HARMFUL], axis=0)
        harmed = high_gain[block.rows, block.where] & (errors[-1] > allowed)
        if harmed.any():
            row, place = divmod(int(np.where(harmed, errors[-1], -1).argmax()), harmed.shape[1])
            return block.rows.start + row, block.where.start + place, least + int(errors[:, row, place].argmin())
    return None


def _typical_result(segment: Segment, block: Block) -> Array:
    """The size of result that y and the length of the table suggest, for each row."""
    x = segment.x
    length = x[-1] - x[0] if len(x.shape) == 1 else x[block.rows, -1:] - x[block.rows, :1]
    reach = np.ldexp(length, -block.exponent) ** block.places.functional.power
    typical: Array = np.abs(block.y).max(axis=1, keepdims=True) * reach
    return typical
