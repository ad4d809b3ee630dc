"""The step q to which y was rounded, where it is so coarse that `scatter` would miss it.

Such readings lie exactly on a line, most often a level one, and now and then jump to the next. So:

1. Look only at stretches in which at least two, and REPEATS, of the changes in y equal the next one.
2. A jump of q makes two neighbouring second differences of opposite signs, the smaller of size q. Find such pairs,
   but for those that come from uneven steps along one line, and those over FINEST times the finest change in y other
   than 0: rounding allows no change finer than its step, so these are true jumps of the curve.
3. q is the mean of the pairs over a fifth of the largest; smaller ones come from rounding again for print. It is
   dropped if more than four second differences are over SPREAD q, as they are around a smooth curve's inflection.
4. A row that spans one step only may be an exact switch between two values. It counts as rounded only if q is under a
   tenth of the readings, or is one of 0.1, 0.01, ...

The constants were set on DRIFTS in benchmarks/families.py.
"""

import math

import numpy as np

from paperlib.sampled.windows import Array

REPEATS, FINEST, SPREAD = 0.05, 2.5, 4.5
_EQUAL = 1e-3  # relative: what float32 may leave of a difference between equal changes


def mostly_level(y: Array) -> Array:
    """Whether half of the samples along the last axis equal the one before."""
    result: Array = (y[..., 1:] == y[..., :-1]).mean(axis=-1) >= 0.5
    return result


def _has_repeats(y: Array) -> Array:
    """Step 1, along the last axis. In a long stretch a few dozen changes are enough, at an odd stride."""
    stride = y.shape[-1] // 40 | 1 if y.shape[-1] >= 256 else 1
    change = y[..., 1:-1:stride] - y[..., :-2:stride]
    repeats = np.abs(y[..., 2::stride] - y[..., 1:-1:stride] - change) <= _EQUAL * np.abs(change)
    result: Array = repeats.sum(axis=-1) > max(REPEATS * repeats.shape[-1], 1)
    return result


def measure(x: Array, y: Array) -> Array:
    """Steps 1 to 3, for each stretch of y, which is (rows, stretches, samples).

    It gives q or 0; and the largest step that the stretch could hide, which is 0 unless y is mostly level there.
    """
    result = np.zeros((2, *y.shape[:-1]))
    if y.shape[-1] < 4 or not (repeats := _has_repeats(y)).any():
        return result
    x, y = np.broadcast_to(x, y.shape)[repeats], y[repeats]
    changes = np.diff(y)
    second, slopes = np.diff(changes), changes / np.diff(x)
    allowed = FINEST * np.where(changes == 0, math.inf, np.abs(changes)).min(axis=1)
    sizes, bent = np.abs(second), np.abs(np.diff(slopes)) > _EQUAL * np.abs(slopes[:, 1:])
    pairs = np.minimum(sizes[:, 1:], sizes[:, :-1])
    opposite = (second[:, 1:] > 0) != (second[:, :-1] > 0)
    pairs = np.where(opposite & bent[:, 1:] & bent[:, :-1] & (pairs <= allowed[:, None]), pairs, 0)
    step = pairs.mean(axis=1, where=5 * pairs >= pairs.max(axis=1, keepdims=True))
    result[0, repeats] = np.where((sizes > SPREAD * step[:, None]).sum(axis=1) <= 4, step, 0)
    result[1, repeats] = np.where(mostly_level(y), allowed, 0)
    return result


def without_switches(steps: Array, y: Array) -> Array:
    """Step 4, from the q of each stretch and the whole rows of y."""
    if not steps.any():
        return steps
    low, high = y.min(axis=1, keepdims=True), y.max(axis=1, keepdims=True)
    decimals = -np.log10(steps)
    last_digit = (decimals > 0.5) & (np.abs(decimals - np.rint(decimals)) < _EQUAL)
    return np.where((high - low > 1.5 * steps) | (10 * steps < np.maximum(-low, high)) | last_digit, steps, 0)
