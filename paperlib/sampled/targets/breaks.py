"""Cut a table at its breaks into pieces, which no window crosses."""

from collections.abc import Iterator

import numpy as np

from paperlib.core.errors import InputError
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.inputs.x import Axis
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import Array


def read_breaks(axis: Axis, options: Options) -> Array | None:
    """The positions at which the table is cut, in ascending order. They may lie outside it."""
    x, breaks = axis.nodes, options.breaks
    if breaks is None:
        return None
    if options.repeats:
        repeated: Array = np.unique(x[1:][x[1:] == x[:-1]])
        return repeated
    if isinstance(breaks, str) and breaks.isalpha():
        raise InputError(f"breaks must be positions on x, or 'repeats', not {breaks!r:.60}", argument="breaks")
    cuts = np.unique(axis.locate(breaks, "breaks", anywhere=True, snap=True))
    inside: Array = cuts if options.period is not None else cuts[(x[0] < cuts) & (cuts < x[-1])]
    return inside


def pieces(
    x: Array, cuts: Array, targets: Array | range, options: Options
) -> Iterator[tuple[slice, Array | range, slice]]:
    """For each piece that holds some of the ascending `targets`: its samples, its targets, and where its results go.

    A target on a cut goes to its right. For integrals, every cut between two targets must be one of them.
    """
    left, right, integral = np.searchsorted(x, cuts), np.searchsorted(x, cuts, "right"), options.functional.integral
    if options.repeats:  # of the samples on a cut, each side takes the nearest; otherwise both take them all
        left, right = right - 1, left + 1
    starts, stops = [0, *left.tolist()], [*right.tolist(), len(x)]
    if isinstance(targets, range):
        firsts, lasts = (np.clip(np.array(ends) - targets.start, 0, len(targets)).tolist() for ends in (starts, stops))
    elif integral:
        firsts = [0, *(np.searchsorted(targets, cuts, "right") - 1).clip(0)]
        lasts = [*np.searchsorted(targets, cuts).clip(None, len(targets) - 1) + 1, len(targets)]
    else:
        firsts = [0, *np.searchsorted(targets, cuts)]
        lasts = [*firsts[1:], len(targets)]
    for start, stop, low, high in zip(starts, stops, firsts, lasts, strict=True):
        if high - low > integral:
            own = targets[low:high]
            own = range(own.start - start, own.stop - start) if isinstance(own, range) else own
            yield slice(start, stop), own, slice(low, high - integral)


def far_extrapolations(x: Array, piece: slice, targets: Array | range) -> Iterator[Concern]:
    """Targets that lie beyond a piece, towards a break, by over three times the longest of its nearest four steps."""
    ends = (piece.start, x[piece][:5], targets[0], -1), (piece.stop - 1, x[piece][-5:], targets[-1], 1)
    for end, near, target, side in () if isinstance(targets, range) else ends:
        if 0 <= end + side < len(x) and side * (target - x[end]) > 3 * np.diff(near).max(initial=0):
            yield Concern(0, end, "results beyond ", " are extrapolated far towards a break", "put no break in a gap")
