"""The level of the noise in y, told from the signal by divided differences.

A difference of order k has weights w_i that cancel any polynomial of lower degree. So

    e = (sum of w_i y_i) / sqrt(sum of w_i^2)

has the noise's own standard deviation, and less of a smooth signal at each higher order. This is the difference-based
estimate of Gasser, Sroka and Jennen-Steinmetz (Biometrika 73, 1986), taken to higher orders, as in the ECnoise of Moré
and Wild (SIAM J. Sci. Comput. 33, 2011).

1. The level a is the least, over the orders up to ORDERS, of a robust rms of e along the stretch. From LONG samples on,
   the search stops after PATIENCE orders that each take less than a tenth off it. If it is still halving at each of
   the last orders, it is all signal, and is continued for two orders more.
2. If some e at the best order is over OUTLIER times a, the noise may grow with y, as that of counts does. Let
   u = |y| - min |y|. Step 1 is repeated with w_i^2 u_i under the root, on the windows whose middle has u over
   PEAK_SHARE of the greatest. That gives b, for a standard error of b sqrt(u). It is dropped, as the signal of a sharp
   peak, if noise in proportion to u would be over EXCESS times a at the lower quartile of u.
3. For counts in units of c, the variance is c u. So c is b^2, or the least u above 0 if that is smaller.

The constants were set on TUNING and PEAKS in benchmarks/families.py.
"""

import math

import numpy as np

from paperlib.sampled.windows import Array

ORDERS, LONG, PATIENCE = 20, 256, 2
OUTLIER, PEAK_SHARE, EXCESS = 4, 0.1, 100
_FEWEST = 4  # windows over PEAK_SHARE, for step 2


def measure(x: Array, y: Array, stride: int) -> Array:
    """a, b, min |y| and c for each stretch of y, which is (rows, stretches, samples).

    x may have one row for all. Step 1 reads the windows that start at every `stride`th sample.
    """
    result = np.zeros((4, *y.shape[:-1]))
    level, growth, base, count = result
    size = np.maximum(y.max(axis=-1), -y.min(axis=-1)) + 1e-300
    level[...], largest = _level(x, y, size, stride)
    varied = largest > np.maximum(OUTLIER * level, 2.0**-40 * size)
    if varied.any():
        x, y, size = np.broadcast_to(x, y.shape)[varied], y[varied], size[varied]
        base[varied] = lowest = np.abs(y).min(axis=-1)
        above = np.abs(y) - lowest[:, None]
        highest = above.max(axis=-1)
        at_highest, _ = _level(x, y, size, 1, above / highest[:, None])
        quartile, finest = np.sort(above)[:, y.shape[-1] // 4], np.where(above > 0, above, math.inf).min(axis=-1)
        plausible = at_highest * quartile / highest <= EXCESS * level[varied] + 2.0**-40 * size
        factor = np.where(plausible, at_highest / np.sqrt(highest), 0)
        growth[varied], count[varied] = factor, np.minimum(factor**2, finest)
    return result


def _level(x: Array, y: Array, size: Array, stride: int, shares: Array | None = None) -> tuple[Array, Array]:
    """The level of step 1, and the largest |e| at the best order. `shares` is u over its greatest, for step 2."""
    count = y.shape[-1]
    highest = min(ORDERS, count - 1)
    windows = count - 1 if stride == 1 else (count - highest - 1) // stride + 1

    def node(array: Array, k: int) -> Array:
        """The kth sample of every window that has one."""
        return array[..., k::stride][..., :windows]

    nodes, weights = np.empty((2, highest + 1, *x.shape[:-1], windows))
    values = np.empty((highest + 1, *y.shape[:-1], windows))
    first_x, first_y = node(x, 0).copy(), node(y, 0).copy()
    reach = np.minimum(np.arange(windows) * stride + highest, count - 1)
    x_scale, y_scale = 1 / (x[..., reach] - first_x), 1 / size[..., None]
    nodes[0], weights[0] = 0, 1
    levels, largest = [np.full(size.shape, math.inf)], np.zeros(size.shape)
    stalled, patience = np.zeros(size.shape, dtype=int), PATIENCE if count >= LONG else ORDERS
    for k in range(1, highest + 1):
        whole = min(windows, count - k)  # the windows that the end of the table has not cut short
        t, w, v = nodes[: k + 1, ..., :whole], weights[: k + 1, ..., :whole], values[: k + 1, ..., :whole]
        np.multiply(node(x, k) - first_x[..., :whole], x_scale[..., :whole], out=t[k])
        np.multiply(node(y, k) - first_y[..., :whole], y_scale, out=v[k])
        w[:k] /= t[:k] - t[k]
        np.negative(w[:k].sum(axis=0), out=w[k])
        squares = np.einsum("k...,k...->...", w[1:], v[1:]) ** 2
        if shares is None:
            squares /= np.einsum("k...,k...->...", w, w)
            level = _robust_rms(squares)
        else:
            u = np.array([shares[..., i : i + whole] for i in range(k + 1)])
            squares /= np.einsum("k...,k...,k...->...", w, w, u)
            level = _robust_rms_where(squares, u[k // 2] > PEAK_SHARE)
        lower = (stalled < patience) & (level < levels[-1])
        np.copyto(largest, squares[..., -1], where=lower)
        level = np.where(lower, level, levels[-1])
        stalled = np.where(level < 0.9 * levels[-1], 0, stalled + 1)
        levels.append(level)
        if stalled.min() >= patience:
            break
    least = levels[-1]
    if len(levels) > max(highest, 4):
        fall = np.cbrt(levels[-1] / levels[-4])
        least = np.where((fall < 0.5) & (stalled == 0), least * fall**2, least)
    return least * size, np.sqrt(largest) * size


def _robust_rms(squares: Array) -> Array:
    """The standard deviation of normal noise, from its squares, which it sorts."""
    count = squares.shape[-1]
    squares.sort(axis=-1)
    most, half = math.ceil(0.9 * count), math.ceil(0.5 * count)
    return _from_smallest(squares[..., :most].sum(axis=-1) / most, squares[..., :half].sum(axis=-1) / half, count)


def _robust_rms_where(squares: Array, wanted: Array) -> Array:
    """The same from some of the squares in each row, and infinite if they are too few."""
    count, rows = wanted.sum(axis=1), np.arange(len(squares))
    sums = np.sort(np.where(wanted, squares, math.inf)).cumsum(axis=1)
    most, half = (9 * count + 9) // 10, (count + 1) // 2
    rms = _from_smallest(sums[rows, most - 1] / most, sums[rows, half - 1] / half, count)
    return np.where(count >= _FEWEST, rms, math.inf)


def _from_smallest(most: Array, half: Array, count: int | Array) -> Array:
    """From the means of the smallest nine tenths and half of the squares, which a few kinks or spikes do not move.

    Those parts of normal noise have 0.79 and 0.38 of its rms. The half is the less certain, so it counts only from
    8 squares on, and only where it is 1.5 times lower. The level of a few squares is raised, as all may be
    small by chance.
    """
    variance = np.minimum(most / 0.79**2, np.where(count >= 8, half * (1.5 / 0.38) ** 2, math.inf))
    rms: Array = np.sqrt(variance) * (1 + 2 / count)
    return rms
