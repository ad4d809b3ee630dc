"""A quicker way to what `newton` gives for the default values inside a float64 table, with the same bits."""

import numpy as np

from paperlib.sampled.kernels.interior import cubic_differences
from paperlib.sampled.windows import BLOCK, VALUE, Array, Places, Segment

_SPARSE = 8  # samples to a query, past which it is quicker to pick out those that are read


def fill(segment: Segment, places: Places, size: int, out: Array) -> list[slice]:
    is_default_value = places.lower is not None and size == 4 and places.functional == VALUE
    if not is_default_value or len(segment.y) > 1 or segment.own_grids or not places.are_inside(segment.count):
        return [slice(0, out.shape[1])]
    assert places.lower is not None
    rest, centres = [], places.centres()
    for start in range(0, len(centres), BLOCK):
        where = slice(start, min(start + BLOCK, len(centres)))
        right = (centres[where] + 1) >> 1  # the sample that each query is on or before
        low, high = max(min(right.item(0) - 2, segment.count - 4), 0), max(right.item(-1) + 2, 4)
        if high - low > _SPARSE * len(right) + BLOCK:
            rest.append(where)
            continue
        x, y = np.asarray(segment.x[low:high]), segment.y[0, low:high]
        try:
            with np.errstate(all="raise"):
                _values(x, y, right - low if low else right, places.lower[where], out[0, where])
        except FloatingPointError:
            rest.append(where)
    return rest


def _values(x: Array, y: Array, right: Array, at: Array, out: Array) -> None:
    """The nodes join as the right end of the interval, its left end, and then the next on the right, if there is one.

    Clipping an index slides the window inwards. On a sample, every term but the first is 0.
    """
    first, second, third = cubic_differences(x, y)[2:]
    left, product = right - 1, at - x.take(right)
    np.add(y.take(right), first.take(left, mode="clip") * product, out)
    product *= at - x.take(left)
    out += second.take(left, mode="clip") * product
    product *= at - np.concatenate((x[1:], x[-3:-2])).take(right)
    left -= 1
    product *= third.take(left, mode="clip")
    out += product
