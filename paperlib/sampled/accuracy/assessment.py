"""The error of a window of each size, in float64.

Write t_k for the Newton term that the (k + 1)th sample of a window adds: a divided difference d_k times a factor c_k.
The error of a window of n points is the next term with the unknown point as its node (Newton's remainder), so t_n and
t_(n+1) estimate it; two are taken, as every other term vanishes for a symmetric function. With the window's weights
w_i and the standard errors s_i of `noise`, the estimate is

    E_n = TRUNCATION (T_n + T_(n+1)) + NOISE sqrt(sum of w_i^2 s_i^2),
    T_k = |c_k| sqrt(max(0, d_k^2 - var d_k)).

Taking out the variance keeps the noise from counting twice. A difference may be small by chance, so the maximum also
runs over the windows one sample to the left and to the right. NOISE is the usual three standard errors, and TRUNCATION
was set on TUNING in benchmarks/families.py. A term for which no sample is left is taken to be the last one, or a
quarter of the one before if that is greater.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import numpy as np

from paperlib.sampled.accuracy.noise.levels import Noise
from paperlib.sampled.float64 import rescale
from paperlib.sampled.kernels.newton import Windows, columns, divided_differences, factors, times, weights
from paperlib.sampled.windows import Array, Block, Places, Segment, blocks

TRUNCATION, NOISE = 2.0, 3.0
_CELLS = 80_000  # places in a block, times the widest window: there are many more working arrays than for the values
_BEYOND = 4  # samples read past the widest window: two terms, and a neighbour on each side


@dataclass(frozen=True)
class Assessment:
    """Of one block, with y in multiples of `unit`. Terms start with the first that the least size leaves out."""

    terms: Array  # (sizes + 1, rows, places): t_k, or 0 where no sample is left for it
    likely: Array  # like terms: |c_k| sqrt(max(0, d_k^2 - var d_k / 2)), if there are sizes to choose from
    pooled: Array  # like terms: T_k
    noise: Array  # (sizes, rows, places): the standard error of the result
    block: Block
    windows: Windows
    variance: Array  # of the block's y
    unit: Array  # of each row of y

    @property
    def truncation(self) -> Array:
        result: Array = self.pooled[:-1] + self.pooled[1:]
        return result

    @property
    def error(self) -> Array:
        return unknown_is_infinite(TRUNCATION * self.truncation + NOISE * self.noise)

    def unscaled(self, array: Array, factor: Fraction) -> Array:
        """In the units of the result."""
        return rescale(array * self.unit, factor, self.block.places.functional.power * self.block.exponent)


def unknown_is_infinite(error: Array) -> Array:
    result: Array = np.fmin(error, math.inf, out=error)
    return result


def block_length(sizes: range) -> int:
    return max(_CELLS // (sizes[-1] + _BEYOND), 1024)


def noise_near(segment: Segment, places: Places, sizes: range) -> Noise:
    """The noise of all the samples that `assess` reads."""
    return Noise(segment, places, sizes[-1] + _BEYOND)


def assess(segment: Segment, places: Places, sizes: range, noise: Noise | None = None) -> Iterator[Assessment]:
    noise = noise or noise_near(segment, places, sizes)
    for block in blocks(segment, places, sizes[-1] + _BEYOND, block_length(sizes)):
        sigma = noise.standard_errors(block.rows, block.columns, summed=places.functional.integral)
        largest = np.maximum(np.abs(block.y).max(axis=1, keepdims=True), sigma.max(axis=1, keepdims=True))
        unit = np.ldexp(0.5, np.frexp(largest)[1])
        variance = np.square(sigma / unit)
        windows = list(block.windows(min(sizes[-1] + 2, block.x.shape[-1])))
        terms, likely, pooled = _terms(block, windows, block.y / unit, variance, sizes)
        scatter = np.sqrt(_result_variances(block, windows[: sizes[-1]], variance, sizes))
        yield Assessment(terms, likely, pooled, scatter, block, windows, variance, unit)


def _terms(block: Block, windows: Windows, y: Array, variance: Array, sizes: range) -> Array:
    """The three forms of the Newton terms that an Assessment holds."""
    levels = islice(enumerate(divided_differences(block.x, y)), block.places.functional.order, None)
    squared = SquaredWeights(block.x, variance, len(windows) - 1)
    result, seen = np.empty((3, len(sizes) + 1, len(y), len(block.places))), []
    for factor, (k, differences) in zip(factors(block, windows), levels, strict=False):
        start = windows[k][0]
        if k and len(windows) < sizes[-1] + 2:
            seen.append(times(columns(differences, start), factor))
        if k < sizes[0]:
            continue
        term, likely, pooled = result[:, k - sizes[0]]
        np.multiply(columns(differences, start), factor, out=term)
        size, squares, noise = np.abs(factor), differences * differences, squared.variance(k)
        if len(sizes) > 1:  # half of the variance, as taking all would zero most terms that noise could explain
            np.multiply(np.sqrt(np.maximum(columns(squares - noise / 2, start), 0)), size, out=likely)
        np.multiply(np.sqrt(columns(greatest_of_three(squares - noise), start)), size, out=pooled)
    if seen:
        result[0, len(windows) - sizes[0] :] = 0
        result[1:, len(windows) - sizes[0] :] = np.maximum(np.abs(seen[-1]), 0.25 * np.abs(seen[-2:][0]))
    return result


def greatest_of_three(array: Array) -> Array:
    """Of each entry and its neighbours, or 0 if that is greater."""
    greatest: Array = np.maximum(array, 0)
    np.maximum(greatest[:, 1:], array[:, :-1], out=greatest[:, 1:])
    np.maximum(greatest[:, :-1], array[:, 1:], out=greatest[:, :-1])
    return greatest


class SquaredWeights:
    """The squared weights of y in its divided differences, up to the order `highest`.

    A node's weight is 1 over the product of its distances from the nodes on its left and on its right. Windows share
    those products, so an order k costs O(k) operations for each sample, and not O(k^2).

    Attributes:
        gaps: At [k][j], x_(j+k) - x_j.
        left: At [m, :, j], var y over the squared product, for node j + m with m nodes on its left.
        right: At [m, :, j], 1 over the squared product, for node j - m with m nodes on its right.
    """

    def __init__(self, x: Array, variance: Array, highest: int) -> None:
        x = np.atleast_2d(x)
        self.gaps = {k: x[:, k:] - x[:, :-k] for k in range(1, highest + 1)}
        self.left, self.right = np.empty((highest + 1, *variance.shape)), np.empty((highest + 1, *x.shape))
        self.left[0], self.right[0] = variance, 1
        for k, gap in self.gaps.items():
            squares, count = gap * gap, gap.shape[1]
            np.divide(self.left[k - 1, :, 1 : count + 1], squares, out=self.left[k, :, :count])
            np.divide(self.right[k - 1, :, k - 1 : -1], squares, out=self.right[k, :, k:])

    def variance(self, k: int) -> Array:
        """Of y[x_j, ..., x_(j+k)], for every j."""
        result: Array = np.einsum("krj,krj->rj", self.left[: k + 1, :, :-k], self.right[k::-1, :, k:])
        return result


def _result_variances(block: Block, windows: Windows, variance: Array, sizes: range) -> Array:
    """Of the results from a window of each size: (sizes, rows, places)."""
    variances = np.array([columns(variance, new) for _, new in windows])
    wanted = (w for w in weights(block, windows) if len(w) in sizes)
    return np.array([np.einsum("krj,krj,krj->rj", w, w, variances[: len(w)]) for w in wanted])
