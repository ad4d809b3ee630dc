"""The noise in y, told from the signal by divided differences.

A difference scaled to unit gain holds the noise unchanged, and less of a smooth signal at each higher order. So the
order at which they are smallest shows the noise. It is found afresh every few hundred samples, as it may vary.
"""

import math

import numpy as np

from paperlib.sampled.newton import difference_weights
from paperlib.sampled.windows import Array, Block, Samples

STRETCH = 256  # samples that share one level
STRIDE = 4  # in a long table, every fourth window tells nearly as much as all of them
ORDERS = 20
PATIENCE = 2  # orders with no real fall before the search stops
KEPT = 0.9  # dropping the largest differences makes it proof against kinks and spikes ...
KEPT_RMS = 0.79  # ... and leaves this much of the rms of normal noise


def standard_errors(samples: Samples, block: Block, size: Array) -> Array:
    """Of each of the block's y, in units of its row's `size`: as given or else estimated, and at least its rounding."""
    if samples.noise is not None:
        noise = samples.noise[block.rows, block.columns]
    else:
        count = len(samples.x)
        index = np.arange(*block.columns.indices(count)) if isinstance(block.columns, slice) else block.columns
        stretches, owner = np.unique(np.minimum(index // STRETCH, max(count // STRETCH - 1, 0)), return_inverse=True)
        noise = _levels(samples.x, samples.y[block.rows], stretches)[:, owner]
    errors: Array = np.maximum(noise, 2.0**-53 * np.abs(block.y)) / size
    return errors


def _levels(x: Array, y: Array, stretches: Array) -> Array:
    """The noise of each row in each of these stretches."""
    count = len(x)
    highest = min(ORDERS, max(count - 3, 1) if count < 8 else 2 * count // 3)
    offsets = np.arange(count - 1) if count < 2 * STRETCH else np.arange(0, STRETCH - highest, STRIDE)
    index = np.minimum(np.arange(highest + 1)[:, None, None] + stretches[:, None] * STRETCH + offsets, count - 1)
    nodes, values = x[index], y[:, index]
    nodes = (nodes - nodes[0]) / (nodes[-1] - nodes[0])
    values = values - values[:, :1]
    size = np.abs(values[:, 1]).max(axis=-1, keepdims=True) + 1e-300
    values /= size[:, None]
    least = np.full(size.shape[:2], math.inf)
    stalled = np.zeros(least.shape, dtype=int)
    for order, weights in enumerate(difference_weights(nodes)):
        if order == 0:
            continue
        whole = slice(count - order)  # the windows that the end of the table has not cut short
        weights = weights[..., whole]
        squares = np.einsum("ksw,rksw->rsw", weights, values[:, : order + 1, :, whole]) ** 2
        level = _trimmed_rms(squares / np.einsum("ksw,ksw->sw", weights, weights))
        searching = stalled < PATIENCE
        stalled = np.where(searching & (level < 0.9 * least), 0, stalled + 1)
        least = np.where(searching, np.fmin(least, level), least)
        if stalled.min() >= PATIENCE:
            break
    levels: Array = least * size[..., 0]
    return levels


def _trimmed_rms(squares: Array) -> Array:
    kept = math.ceil(KEPT * squares.shape[-1])
    squares.sort(axis=-1)
    rms: Array = np.sqrt(squares[..., :kept].sum(axis=-1) / kept) / KEPT_RMS
    return rms
