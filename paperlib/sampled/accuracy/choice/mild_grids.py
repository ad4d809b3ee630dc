"""What the steps of a grid rule out, so that it need not be searched for.

With R the longest step of any window over its shortest:

- The default window gives way only if R > MILD_RATIO.
- If R <= CENTRED_RATIO, no centred window of up to 6 points has a high gain; or 9, for a derivative at a sample.
- If R <= MILD_RATIO, nor has any window of up to 4 points at a place inside the table; or 5, for a derivative.
- On an even step, the Newton term t_k of a derivative at a sample is at most the kth difference of y. So the windows
  of n points at the ends are safe if their nth and (n + 1)th differences are NEGLIGIBLE beside the first term.

tests/sampled/test_long_tables.py tries the extreme grids.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from paperlib.sampled.accuracy.spacing import MILD_RATIO
from paperlib.sampled.windows import QUICK_BLOCK, Array, Functional, Places, Segment, greatest, least

CENTRED_RATIO = 4
NEGLIGIBLE = 1e-9  # of the results: terms this small show that no error was magnified to any harm


def small_points(functional: Functional) -> int:
    return 5 if functional.order else 4


def centred_points(places: Places) -> int:
    return 9 if places.functional.order and places.lower is None else 6


class RuledOut(NamedTuple):
    giving_way: bool  # no window gives way
    giving_way_at_ends: bool  # nor do the two that slide, whatever the rest do
    centred_warnings: bool  # no centred window deserves a warning
    warnings: bool  # nor does any other

    @staticmethod
    def of(segment: Segment, places: Places, size: int) -> "RuledOut":
        x, ratio = segment.x, 1.0 if segment.even or size == 2 else segment.ratio
        if ratio > CENTRED_RATIO:
            ratio = _ratio_in_windows(x, size)
        inside = places.lower is None or places.are_inside(segment.count)
        small = inside and size <= small_points(places.functional)
        if (ratio <= MILD_RATIO and small) or (segment.even and _ends_are_smooth(segment, places, size)):
            return _EVERYTHING
        mild = ratio <= MILD_RATIO
        ends = mild or (x.ndim == 1 and _is_mild(x[:size].tolist()) and _is_mild(x[-size:].tolist()))
        centred = segment.even or (ratio <= CENTRED_RATIO and size <= centred_points(places))
        return RuledOut(mild, ends, centred, small and centred and ends)


_EVERYTHING = RuledOut(True, True, True, True)


def _ends_are_smooth(segment: Segment, places: Places, size: int) -> bool:
    order, y = places.functional.order, segment.y
    if not order or places.lower is not None or segment.noise is not None or segment.count < size + 2:
        return False
    with np.errstate(all="ignore"):
        ends = np.array([y[:, : size + 2], y[:, : -size - 3 : -1]])
        sizes = np.abs((ends[:, :, None] * _difference_weights(order, size)).sum(axis=3))
        return bool((sizes[..., 1] + sizes[..., 2] <= NEGLIGIBLE * sizes[..., 0].max(axis=0)).all())


@cache
def _difference_weights(order: int, size: int) -> Array:
    """Of the first term, and of the two differences."""
    weights = np.array([[(-1) ** j * math.comb(k, j) for j in range(size + 2)] for k in (order, size, size + 1)], float)
    weights[0] *= 1 / math.factorial(order)
    return weights


def _is_mild(x: list[float]) -> bool:
    steps = [x[i] - x[i - 1] for i in range(1, len(x))]
    return max(steps) <= MILD_RATIO * min(steps)


def _ratio_in_windows(x: Array, size: int) -> float:
    """A bound on R: from the extreme steps nearby, or on a graded grid from the most that one step is of the next."""
    with np.errstate(all="ignore"):
        if x.ndim > 1:
            steps = (x[:, 1:] - x[:, :-1]).T.copy()
            return float((steps.max(axis=0) / steps.min(axis=0)).max())
        worst = 1.0
        for start in range(0, len(x) - size + 1, QUICK_BLOCK):
            part = x[start : start + QUICK_BLOCK + size - 1]
            steps = part[1:] - part[:-1]
            growth = steps[1:] / steps[:-1]
            graded = np.maximum(greatest(growth), np.reciprocal(least(growth))) ** (size - 2)
            worst = max(worst, min(np.divide(greatest(steps), least(steps)), graded))
            if not worst <= CENTRED_RATIO:
                break
        return float(worst)
