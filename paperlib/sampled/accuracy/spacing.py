"""How uneven the grid is under a window, and how much the window magnifies the errors in y."""

from functools import cache

import numpy as np

from paperlib.sampled.inputs.options import default_points
from paperlib.sampled.kernels.newton import columns, weights
from paperlib.sampled.windows import VALUE, Array, Functional, Places, Segment, blocks, greatest, least

MILD_RATIO = 3.0003  # threefold, with room for the rounding of x


def step_ratios(x: Array, places: Places, size: int) -> Array:
    """The longest step of each window over its shortest: (places,), or (rows, places) if x has rows."""
    index = places.starts(size, x.shape[-1]) + np.arange(size)[:, None]
    nodes = x[index] if len(x.shape) == 1 else x[:, index]
    steps = nodes[..., 1:, :] - nodes[..., :-1, :]
    ratios: Array = steps.max(axis=-2) / steps.min(axis=-2)
    return ratios


def gains(x: Array, places: Places, size: int) -> Array:
    """The sum of each window's |weights|, over that of the default window at the end of an even grid.

    A derivative's weights are taken in units of its window's mean step, and an integral's as those of a mean value.
    The result has the shape (rows of x or 1, places).
    """
    return _sums_of_weights(x, places, size) / _usual_sum(places.functional)


def _sums_of_weights(x: Array, places: Places, size: int) -> Array:
    no_y = np.broadcast_to(0.0, (1, *x.shape)[-2:])
    result = np.empty((len(no_y), len(places)))
    for block in blocks(Segment(x, no_y), places, size, 2048):
        windows = list(block.windows(size))
        *_, last = weights(block, windows)
        total, start = np.abs(last).sum(axis=0), windows[-1][0]
        if places.functional.integral:
            total /= np.abs(last.sum(axis=0))
        else:
            span = columns(block.x[..., size - 1 :], start) - columns(block.x, start)
            total *= (span / (size - 1)) ** places.functional.order
        result[block.rows, block.where] = total
    return result


@cache
def _usual_sum(functional: Functional) -> float:
    x = np.arange(default_points(functional), dtype=float)
    end = Places.of(VALUE, x, np.array([0.5])) if functional == VALUE else Places.everywhere(functional, len(x))[:1]
    return float(_sums_of_weights(x, end, len(x))[0, 0])


def is_mild(segment: Segment, size: int) -> bool:
    """A quick test that no `step_ratios` is over MILD_RATIO: from the extreme steps, or from their fastest growth."""
    if segment.even or size == 2 or segment.ratio <= MILD_RATIO:
        return True
    with np.errstate(all="ignore"):
        steps = np.ascontiguousarray((segment.x[..., 1:] - segment.x[..., :-1]).T)
        if (steps.max(axis=0) <= MILD_RATIO * steps.min(axis=0)).all():
            return True
        growth = steps[1:] / steps[:-1]
        return bool(max(greatest(growth), np.reciprocal(least(growth))) <= MILD_RATIO ** (1 / (size - 2)))
