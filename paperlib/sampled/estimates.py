"""The error of a window of each size, in float64, and the choice of the best.

The estimate is TRUNCATION times the next two Newton terms, plus NOISE times the standard error that the noise in y
gives to the result. A term may be small by chance, so each is pooled with the windows on either side of it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from paperlib.sampled.newton import Windows, columns, difference_weights, divided_differences, factors, times, weights
from paperlib.sampled.noise import standard_errors
from paperlib.sampled.windows import INTEGRAL, Array, Block, Places, Samples, blocks, rescale

TRUNCATION = 2.0
NOISE = 3.0
_BLOCK = 2048  # there are many more working arrays than for the values
_BEYOND = 4  # samples read past the widest window: two terms, and a neighbour on each side


@dataclass(frozen=True)
class Assessment:
    """Of one block. The first three have the shape (sizes, rows, places), and `unscaled` gives them their units."""

    truncation: Array
    noise: Array  # a standard error
    next_terms: Array  # with their signs, and one more axis in front for the two of them
    block: Block
    windows: Windows
    sigma: Array  # of the block's y
    size: Array  # of each row of y

    @property
    def error(self) -> Array:
        error = TRUNCATION * self.truncation + NOISE * self.noise
        return np.where(np.isnan(error), math.inf, error)

    def unscaled(self, array: Array, factor: Fraction) -> Array:
        return rescale(array * self.size, factor, -self.block.places.order * self.block.exponent)


def assess(samples: Samples, places: Places, sizes: range) -> Iterator[Assessment]:
    for block in blocks(samples, places, sizes[-1] + _BEYOND, _BLOCK):
        size = np.ldexp(0.5, np.frexp(np.abs(block.y).max(axis=1, keepdims=True))[1])
        sigma = standard_errors(samples, block, size)
        windows = list(block.windows(min(sizes[-1] + 2, len(block.x))))
        # Where the samples run out, the last terms that there are stand in for the next.
        first = np.minimum(sizes, len(windows) - 1)
        degrees = np.array([first, np.minimum(first + 1, len(windows) - 1)])
        pooled, signed = _terms(block, windows, block.y / size, sigma, int(first[0]))
        truncation = pooled[degrees - first[0]].sum(axis=0)
        noise = _noise(block, windows[: sizes[-1]], sigma, sizes)
        yield Assessment(truncation, noise, signed[degrees - first[0]], block, windows, sigma, size)


def _terms(block: Block, windows: Windows, y: Array, sigma: Array, lowest: int) -> tuple[Array, Array]:
    """The Newton terms from degree `lowest` on: their size, pooled and with the noise taken out; and as they are."""
    most, skipped = len(windows), max(block.places.order, 0)
    nodes, variances = (_sliding(array, most) for array in (block.x, sigma * sigma))
    levels = islice(
        enumerate(zip(divided_differences(block.x, y), difference_weights(nodes), strict=False)), skipped, None
    )
    pooled, signed = [], []
    for factor, (k, (differences, level)) in zip(factors(block, windows), levels, strict=False):
        if k < lowest:
            continue
        count = differences.shape[1]
        variance = np.einsum("kj,kj,rkj->rj", level[:, :count], level[:, :count], variances[:, : k + 1, :count])
        signal = np.maximum(differences * differences - variance, 0)
        spread = signal.copy()
        np.maximum(spread[:, 1:], signal[:, :-1], out=spread[:, 1:])
        np.maximum(spread[:, :-1], signal[:, 1:], out=spread[:, :-1])
        pooled.append(np.abs(times(np.sqrt(columns(spread, windows[k][0])), factor)))
        signed.append(times(columns(differences, windows[k][0]), factor))
    return np.array(pooled), np.array(signed)


def _sliding(array: Array, size: int) -> Array:
    """result[..., k, j] = array[..., j + k], and NaN past the end."""
    padded = np.concatenate([array, np.full((*array.shape[:-1], size - 1), math.nan)], axis=-1)
    return sliding_window_view(padded, array.shape[-1], axis=-1)


def _noise(block: Block, windows: Windows, sigma: Array, sizes: range) -> Array:
    """The standard error of the results, for each size."""
    variances = np.array([columns(sigma, new) for _, new in windows]) ** 2
    wanted = (w[:, 0] for w in weights(block, windows) if len(w) in sizes)
    result: Array = np.sqrt([np.einsum("kj,kj,krj->rj", w, w, variances[: len(w)]) for w in wanted])
    return result


def best(assessment: Assessment) -> Array:
    """The index of the size with the least error, for each result."""
    choice: Array = assessment.error.argmin(axis=0)
    return choice


def chosen(array: Array, choice: Array) -> Array:
    return array[0] if len(array) == 1 else np.take_along_axis(array, choice[None], axis=0)[0]


def estimate(
    samples: Samples, places: Places, sizes: range, factor: Fraction, errors: Array | None, backwards: bool
) -> Array:
    """The best size for each result. Fills `errors`, if given, with its error, or for integrals the parts of that."""
    picked = np.empty((len(samples.y), len(places)), dtype=np.uint8)
    sums = np.zeros(samples.y.shape) if errors is not None and places.order == INTEGRAL else None
    stages = [slice(start, start + _BLOCK) for start in range(0, len(places), _BLOCK)]
    for stage in stages[::-1] if backwards else stages:
        found = list(assess(samples, places[stage], sizes))
        for one in found[::-1] if backwards else found:
            choice = best(one)
            rows, where = one.block.rows, one.block.where
            picked[rows, stage][:, where] = choice + sizes[0]
            if sums is not None and errors is not None:
                parts = _parts_of_sum(one, choice, choice + sizes[0], sums, backwards)
                errors[:, rows, stage][..., where] = one.unscaled(parts, abs(factor))
            elif errors is not None:
                errors[0, rows, stage][:, where] = one.unscaled(chosen(one.error, choice), abs(factor))
    return picked


def _parts_of_sum(one: Assessment, choice: Array, sizes: Array, sums: Array, backwards: bool) -> Array:
    """What each interval adds to the error of a running integral. `sums.running_error` puts the parts together."""
    next_terms = [chosen(terms, choice) for terms in one.next_terms]
    return np.array([*next_terms, chosen(one.truncation, choice), _added_noise(one, sizes, sums, backwards)])


def _added_noise(one: Assessment, sizes: Array, sums: Array, backwards: bool) -> Array:
    """The root of what each interval adds to the variance of the running integral, negative if it takes away.

    Neighbouring intervals share samples, so their errors are not independent. `sums` holds the weight of each sample
    in the integral so far.
    """
    block = one.block
    windows = one.windows[: int(sizes.max())]
    *_, added = weights(block, windows, sizes)
    everything = np.arange(len(block.x))
    nodes = np.array([everything[new] for _, new in windows])
    so_far = np.ldexp(sums[block.rows, block.columns], -block.exponent)
    variance, growth = one.sigma**2, np.zeros(sizes.shape)
    # No sample occurs twice in a round, and each meets its intervals in the order of the sum.
    for k, place in _rounds(nodes[:, ::-1] if backwards else nodes):
        place = len(block.places) - 1 - place if backwards else place
        node, weight = nodes[k, place], added[k, :, place].T
        before = so_far[:, node]
        np.add.at(growth, (slice(None), place), variance[:, node] * weight * (2 * before + weight))
        so_far[:, node] = before + weight
    sums[block.rows, block.columns] = np.ldexp(so_far, block.exponent)
    root: Array = np.sign(growth) * np.sqrt(np.abs(growth))
    return root


def _rounds(nodes: Array) -> Iterator[tuple[Array, Array]]:
    """Indices into `nodes` (size, places): of the first use of every sample, then of the second, and so on."""
    flat = nodes.T.reshape(-1)
    order = np.argsort(flat, kind="stable")
    uses = np.bincount(flat)
    firsts = np.cumsum(uses) - uses
    for use in range(uses.max()):
        place, k = np.divmod(order[firsts[uses > use] + use], len(nodes))
        yield k, place
