"""The search for a least-squares result whose window magnifies the errors in y.

Its degree is too high for its points, or they crowd round too few places. The gain G is the standard error of its last
term, over the same at the end of an even, dense window of that length and size. It gets a warning if G > HIGH_GAIN,
and that term is over HARMFUL of the size that the range of y and that length suggest.

The constants are round numbers, with which "auto" warns of no noisy table from TUNING in benchmarks/smoothing.py.
"""

import math

import numpy as np

from paperlib.core.errors import Option
from paperlib.sampled.kernels.least_squares import Terms
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import Places, Segment

HIGH_GAIN, HARMFUL = 100, 1


def find_magnifying_fit(segment: Segment, places: Places, size: int, part: Terms) -> Concern | None:
    """The worst among the results of this part, if any deserves a warning."""
    segment, places = segment.of_rows(part.rows), places.of_rows(part.rows)[part.where]
    degree, order, starts = len(part.terms) - 1, places.functional.order, places.starts(size, segment.count)
    with np.errstate(all="ignore"):
        reach = (segment.positions(starts + (size - 1)) - segment.positions(starts)) ** float(-order)
        if places.functional.integral:
            lower, upper = places.ends(segment)
            reach = np.abs(upper - lower)
        # From the Taylor coefficients of Legendre's polynomial at the end of [0, 1].
        usual = math.sqrt((2 * degree + 1) / size) * math.comb(degree, order) * math.comb(degree + order, order)
        gain = np.abs(part.spreads[-1]) / (usual * reach)
        if segment.noise is not None:
            gain = gain / segment.noise[:, starts[0] : starts[-1] + size].max(axis=1, keepdims=True)
        if not (gain > HIGH_GAIN).any():
            return None
        harmed = np.abs(part.terms[-1]) > HARMFUL * np.ptp(segment.y, axis=1, keepdims=True) * reach
        gain = np.where(harmed & (gain > HIGH_GAIN), gain, 0)
    if not gain.any():
        return None
    row, place = divmod(int(gain.argmax()), len(places))
    harm = f", the fit to {size} points magnifies errors in y {gain[row, place]:.3g} times as much as is usual"
    advice = "give more points, or a lower ", Option("degree")
    return Concern(part.rows.start + row, int(places.samples(segment.count)[place]), "near ", harm, advice)
