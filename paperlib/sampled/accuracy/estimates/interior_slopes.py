"""A quicker way to E_n of `assessment`, for the slopes at consecutive samples whose windows are odd and centred.

Let P be the product of the distances from the centre c to the other nodes of the window. Then |c_n| = P, and
|c_(n+1)| is P times the distance to the next node on the right. The weight of a node i other than c is P over
x_i - x_c, times its weight in the window's divided difference; that of c is the sum of the 1 / (x_c - x_i).
"""

from fractions import Fraction

import numpy as np

from paperlib.sampled.accuracy.assessment import NOISE, TRUNCATION, SquaredWeights, greatest_of_three
from paperlib.sampled.accuracy.noise.levels import Noise
from paperlib.sampled.float64 import rescale
from paperlib.sampled.windows import SLOPE, Array, Places, Segment


def fill(segment: Segment, places: Places, sizes: range, noise: Noise, factor: Fraction, out: Array) -> list[slice]:
    """As a quick kernel does. It scales nothing, so it also declines where it leaves the range of float64."""
    size, centre, everything = sizes[0], places.centre, [slice(0, len(places))]
    if places.functional != SLOPE or not isinstance(centre, range) or len(sizes) > 1 or size % 2 == 0:
        return everything
    read = slice(centre[0] // 2 - size // 2 - 2, centre[-1] // 2 + size // 2 + 3)
    if read.start < 0 or read.stop > segment.count or segment.own_grids:
        return everything
    for row in range(len(out)):
        sigma = noise.standard_errors(slice(row, row + 1), read)
        try:
            with np.errstate(all="raise"):
                errors = _errors(np.asarray(segment.x[read]), segment.y[row : row + 1, read], sigma * sigma, size)
        except FloatingPointError:
            return everything
        rescale(errors[0], abs(factor), out=out[row])
    return []


def _errors(x: Array, y: Array, variance: Array, size: int) -> Array:
    half = size // 2
    count, centre = len(x) - size - 3, half + 2

    def cut(array: Array, start: int) -> Array:
        """The entries that belong to the results, if that of the first is at `start`."""
        return array[..., start : start + count]

    squared, roots = SquaredWeights(x, variance, size + 1), []
    for k in range(1, size + 2):
        y = y[:, 1:] - y[:, :-1]
        y /= squared.gaps[k]
        if k >= size:
            excess = y * y
            excess -= squared.variance(k)
            roots.append(np.sqrt(cut(greatest_of_three(excess), centre - k // 2)))
    product, own_weight, others = np.ones((1, 1)), np.zeros((1, 1)), np.zeros((1, count))
    for m in range(1, half + 1):
        before, after = cut(squared.gaps[m], centre - m), cut(squared.gaps[m], centre)
        both = before * after
        product, own_weight = product * both, own_weight + (after - before) / both
        for i, distance in (half - m, before), (half + m, after):
            share = cut(squared.left[i], 2) * cut(squared.right[size - 1 - i], size + 1)
            share /= distance
            share /= distance
            others += share
    others *= product * product
    others += cut(variance, centre) * own_weight**2
    error: Array = roots[1] * cut(squared.gaps[half + 1], centre)
    error += roots[0]
    error *= TRUNCATION * product
    error += NOISE * np.sqrt(others)
    return error
