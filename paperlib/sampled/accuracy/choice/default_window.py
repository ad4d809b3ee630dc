"""Where the default window gives way to a smaller one.

Write t_k for the Newton term that the (k + 1)th sample of a window adds, and n for the default size. Like an
asymptotic series, the sum is better cut short where its terms stop falling. A window is looked at if all of these hold:

1. Some step of the window is over 3 times another.
2. The terms are not falling: |t_(n-1)| > LAST |t_k| for every earlier k from 1, so a constant in y has no say.
3. They go on after it: |t_n| + |t_(n+1)| > NEXT |t_(n-1)|, and t_n is more than rounding can make. This never holds
   for a polynomial of degree below n, so the default stays exact for those. It needs a sample to spare.

It then takes the size, from the least up to n, that `auto_window` finds best.

The constants were set on CURVES and on the random grids of TUNING, in benchmarks/families.py.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from paperlib.sampled.accuracy.assessment import assess, noise_near
from paperlib.sampled.accuracy.choice.auto_window import best_size
from paperlib.sampled.accuracy.spacing import MILD_RATIO, step_ratios
from paperlib.sampled.inputs.options import least_points
from paperlib.sampled.kernels.newton import terms
from paperlib.sampled.windows import Array, Block, Places, Segment, blocks

LAST, NEXT = 0.1, 0.25
ROUNDING = 2.0**-46  # the relative error in x and y that is put down to rounding
_AT_ONCE = 32_768  # places, which bounds the memory


def not_falling(leading: Array, last: Array) -> Array:
    """A quick part of condition 2, from the first term that a constant in y leaves alone, and the last."""
    result: Array = np.abs(last) > LAST * np.abs(leading)
    return result


def default_sizes(segment: Segment, places: Places, size: int, flags: Array | None) -> Array | None:
    """The size of each result's window, (rows, places); or None if all keep the default, which is `size`.

    Only the places with `flags` are looked at.
    """
    if flags is None or segment.count <= size:
        return None
    sizes, noise, choices = None, None, range(least_points(places.functional), size + 1)
    for start in range(0, len(places), _AT_ONCE):
        where = start + np.flatnonzero(flags[start : start + _AT_ONCE])
        if not len(where):
            continue
        where, wanted = _any_row(where, np.atleast_2d(step_ratios(segment.x, places[where], size) > MILD_RATIO))
        wanted = np.broadcast_to(wanted, (len(segment.y), len(where))).copy()
        for block in blocks(segment, places[where], size + 2):
            wanted[block.rows, block.where] &= _diverging(block, size)
        where, wanted = _any_row(where, wanted)
        if not len(where):
            continue
        if sizes is None:
            sizes = np.full((len(segment.y), len(places)), size, dtype=np.uint8)
            noise = noise_near(segment, places[np.flatnonzero(flags)], choices)
        for one in assess(segment, places[where], choices, noise):
            rows, part = one.block.rows, one.block.where
            sizes[rows, where[part]] = np.where(wanted[rows, part], choices[0] + best_size(one), size)
    return None if sizes is None or sizes.min() == size else sizes


def _any_row(where: Array, wanted: Array) -> tuple[Array, Array]:
    keep = wanted.any(axis=0)
    return where[keep], wanted[:, keep]


def _diverging(block: Block, size: int) -> Array:
    each = term_sizes(block, size)[int(block.places.functional.order == 0) :]
    earlier, last, following = each[:-3], each[-3], each[-2]
    diverging: Array = (last > LAST * earlier.max(axis=0)) & (following + each[-1] > NEXT * last)
    if diverging.any():
        diverging &= following > _rounding_in_next_term(block, size)
    return diverging


def term_sizes(block: Block, size: int) -> Array:
    """|t_k| up to k = size + 1. With only one sample to spare, the last repeats the one before it."""
    each = list(terms(block, min(size + 2, block.x.shape[-1])))
    if block.x.shape[-1] == size + 1:
        each.append(each[-1])
    result: Array = np.abs(each)
    return result


def _rounding_in_next_term(block: Block, size: int) -> Array:
    """The most that rounding adds to t_n. A divided difference's weights alternate in sign, so the worst errors do."""
    x, y = block.x, block.y
    slopes = np.abs(np.diff(y) / np.diff(x))
    slopes = np.concatenate([slopes[:, :1], slopes, slopes[:, -1:]], axis=1)
    errors = ROUNDING * (np.abs(y) + np.abs(x) * np.minimum(slopes[:, :-1], slopes[:, 1:]))
    errors[:, ::2] *= -1
    skipped = size - block.places.functional.order
    result: Array = np.abs(next(islice(terms(replace(block, y=errors), size + 1), skipped, None)))
    return result
