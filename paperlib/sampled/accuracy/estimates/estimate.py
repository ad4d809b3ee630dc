"""The error that is reported for each result.

It is E_n of `assessment`, with the bound B of `shape` in place of its truncation part wherever B is smaller. For an
integral, each interval gives four parts, which `integrals.running_error` adds up.

With under FEW_SAMPLES samples, much of what passes for noise is signal, and it is largest where the curve is steep and
the samples are close. So unless `noise` is given, an interval of an integral in which the samples do not turn counts
its noise as at most NOISE_SHARE times B. Both constants were set on CURVES in benchmarks/families.py.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from paperlib.sampled.accuracy.assessment import NOISE, TRUNCATION, Assessment, assess, block_length, noise_near
from paperlib.sampled.accuracy.estimates import interior_slopes
from paperlib.sampled.accuracy.estimates.shape import shape_bound
from paperlib.sampled.kernels.newton import weights
from paperlib.sampled.windows import SLOPE, Array, Places, Segment

FEW_SAMPLES, NOISE_SHARE = 20, 0.5


def estimate(segment: Segment, places: Places, sizes: Array, factor: Fraction, errors: Array, backwards: bool) -> None:
    """Fill `errors` with the error of each result from a window of its size, or for integrals the parts of that."""
    if not sizes.size:
        return
    choices, sums = _range_of(sizes), np.zeros(segment.y.shape) if places.functional.integral else None
    noise, length = noise_near(segment, places, choices), block_length(choices)
    if places.functional == SLOPE:
        length *= 2  # the quicker way has fewer working arrays
    stages = [slice(start, start + length) for start in range(0, len(places), length)]
    for stage in stages[::-1] if backwards else stages:
        choices = _range_of(sizes[:, stage])
        if not interior_slopes.fill(segment, places[stage], choices, noise, factor, errors[0, :, stage]):
            continue
        found = list(assess(segment, places[stage], choices, noise))
        for one in found[::-1] if backwards else found:
            rows, where = one.block.rows, one.block.where
            own = sizes[rows, stage][:, where]
            if sums is None:
                parts = _error(one, own, own - choices[0])
            else:
                parts = _parts_of_sum(segment, one, own, own - choices[0], _added_noise(one, own, sums, backwards))
            errors[:, rows, stage][..., where] = one.unscaled(parts, abs(factor))


def _range_of(sizes: Array) -> range:
    return range(int(sizes.min()), int(sizes.max()) + 1)


def _chosen(array: Array, choice: Array) -> Array:
    """From an array with a row for each size, that of the size whose index is `choice`."""
    result: Array = array[0] if len(array) == 1 else np.take_along_axis(array, choice[None], axis=0)[0]
    return result


def _error(one: Assessment, sizes: Array, choice: Array) -> Array:
    error = TRUNCATION * _chosen(one.truncation, choice)
    if shape := shape_bound(one.block, sizes):
        np.fmin(error, shape[0] / one.unit, out=error)
    error += NOISE * _chosen(one.noise, choice)
    return np.where(np.isnan(error), np.inf, error)


def _parts_of_sum(segment: Segment, one: Assessment, sizes: Array, choice: Array, noise: Array) -> Array:
    """The next two terms, the truncation error, and the `noise` that each interval adds."""
    first, second, truncation = (_chosen(part, choice) for part in (one.terms[:-1], one.terms[1:], one.truncation))
    parts = np.array([first, second, truncation, noise])
    if shape := shape_bound(one.block, sizes):
        bound, turns = shape[0] / one.unit, shape[1]
        capped = bound < TRUNCATION * np.maximum(truncation, np.abs(first) + np.abs(second))
        parts[:2, capped], parts[2, capped] = 0, bound[capped]
        if segment.noise is None and segment.count < FEW_SAMPLES:
            most = np.where(turns, np.inf, NOISE_SHARE / NOISE * bound)
            np.clip(noise, -most, most, out=parts[3])
    return parts


def _added_noise(one: Assessment, sizes: Array, sums: Array, backwards: bool) -> Array:
    """The root of what each interval adds to the variance, negative if it takes away. It updates W in `sums`.

    The variance of a running integral is the sum of W_i^2 var y_i, where W_i is the weight of sample i so far.
    Neighbouring intervals share samples, so their errors are not independent: one that gives a sample the weight w adds
    w (2 W_i + w) var y_i.
    """
    block = one.block
    windows = one.windows[: int(sizes.max())]
    *_, added = weights(block, windows, sizes)
    everything = np.arange(block.x.shape[-1])
    nodes = np.array([everything[new] for _, new in windows])
    so_far = np.ldexp(sums[block.rows, block.columns], -block.exponent)
    growth = np.zeros(sizes.shape)
    # No sample occurs twice in a round, and each meets its intervals in the order of the sum.
    for k, place in _rounds(nodes[:, ::-1] if backwards else nodes):
        place = len(block.places) - 1 - place if backwards else place
        node, weight = nodes[k, place], added[k, :, place].T
        before = so_far[:, node]
        np.add.at(growth.T, place, (one.variance[:, node] * weight * (2 * before + weight)).T)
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
