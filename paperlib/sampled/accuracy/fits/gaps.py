"""Long gaps in x, across which a least-squares fit may run wild.

A step is a long gap if it is longer than all the other steps of the window about it together; a window counts as at
least NEAREST samples wide. A fit that the library chose stops there. One that was asked for gets a warning if, within
the gap, it leaves its own values at the two sides by over TURNING times the range of the four nearest samples. As in
`near_samples`, it is exempt if a fit with two more points and degrees confirms it. A chosen fit warns if it would have
gone that far, that other fit is within its bend of it, and the cubic in the gap is not confirmed.
"""

import numpy as np

from paperlib.core.errors import Option
from paperlib.sampled.accuracy import near_samples
from paperlib.sampled.accuracy.near_samples import CONFIRMED, PROBES, SHARES, TURNING, bend_and_excess, nearest_four
from paperlib.sampled.kernels import least_squares
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import VALUE, Array, Places, Segment, window_starts

NEAREST = 17
_SWINGS = ", the fit swings far from the samples", ("give ", Option("degree", "auto"), ", which does not fit across it")
_CUT_SHORT = ", the results keep near its edges, but the curve seems to go further", "fix both points and degree"


def long_gaps(segment: Segment, size: int) -> Array:
    """Whether each step is one, for windows of this size: (rows of x or 1, steps)."""
    if segment.even or segment.ratio < NEAREST - 2 or segment.count < 3:
        return np.zeros((1, segment.count - 1), dtype=bool)
    x, size = np.atleast_2d(segment.x), min(max(size, NEAREST), segment.count)
    starts, steps = window_starts(np.arange(1, 2 * segment.count - 1, 2), size, segment.count), np.diff(x)
    mean_of_rest = (x[:, starts + (size - 1)] - x[:, starts] - steps) / (size - 2)
    long: Array = steps > (max(size, NEAREST) - 2) * mean_of_rest
    return long


def find_wild_fit(segment: Segment, places: Places, size: int, degree: int, *, chosen: bool = False) -> Concern | None:
    """In the first gap that holds one of the places, and deserves a warning."""
    long = long_gaps(segment, size)
    gaps = np.flatnonzero(long.any(axis=0))
    if not len(gaps := gaps[np.isin(2 * gaps + 1, places.centres())]):
        return None
    left, right = segment.positions(gaps)[..., None], segment.positions(gaps + 1)[..., None]
    at = (left + np.r_[0, SHARES[:, 0], 1] * (right - left)).reshape(len(left), -1)
    probes = Places(VALUE, np.repeat(2 * gaps + 1, PROBES + 2), at if segment.own_grids else at[0])
    more = min(size + 2, segment.count)
    curve, other = (
        least_squares.results(segment, probes, *fit)[0].reshape(-1, PROBES + 2).T
        for fit in ((size, degree), (more, min(degree + 2, more - 1)))
    )
    bend, excess = bend_and_excess(curve[1:-1] - curve[0], curve[-1] - curve[0])
    allowed = TURNING * np.ptp(segment.y[:, nearest_four(gaps, segment.count)], axis=1).ravel()
    move, inside = np.abs(other - curve).max(axis=0), probes[1 :: PROBES + 2]
    cut_short = chosen and near_samples.strays(segment, inside, min(4, segment.count)).ravel()
    wild = (excess > allowed) & (cut_short & (move < bend) if chosen else ~(move <= CONFIRMED * bend))
    if not (wild := wild.reshape(-1, len(gaps)) & long[:, gaps]).any():
        return None
    row, gap = divmod(int(wild.argmax()), len(gaps))
    problem, advice = _CUT_SHORT if chosen else _SWINGS
    return Concern(row, int(gaps[gap]), "in the gap after ", problem, advice)
