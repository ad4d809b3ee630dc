"""The results on one segment from the polynomial through each window: its size, the values, errors and a warning."""

from fractions import Fraction

import numpy as np

from paperlib.sampled.accuracy import near_samples
from paperlib.sampled.accuracy.auto_window import auto_sizes
from paperlib.sampled.accuracy.estimates.estimate import estimate
from paperlib.sampled.accuracy.spacing import is_mild
from paperlib.sampled.accuracy.warnings import find_close_pair, find_magnification, is_safe
from paperlib.sampled.float64 import rescale
from paperlib.sampled.inputs.nodes import ONE
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.kernels import cubic, even_step, interior
from paperlib.sampled.kernels.newton import evaluate
from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.windows import Array, Places, Segment, blocks


def solve(segment: Segment, places: Places, task: Task, out: Results) -> Concern | None:
    """Fill `out`. Only the values are ever computed in more than float64."""
    options, factor, exact = task.options, task.factor, segment.y.dtype == object
    floats, float_places, scale = segment, places, ONE
    if exact:
        from paperlib.sampled.kernels.many_digits import evaluate_precisely, in_float64

        floats, float_places, scale = in_float64(segment, places)
    size = options.size(segment.count)
    mild = not options.auto and is_mild(floats, size)
    sizes, concern = None, None  # `sizes` has each result's window, unless all have `size`
    if options.auto or not is_safe(floats, float_places, size, mild):
        with np.errstate(all="ignore"):
            sizes, concern = _windows(floats, float_places, options, mild)
    if exact:
        results = evaluate_precisely(segment, places, size if sizes is None else sizes, task.arithmetic)
        out.values[...] = results if factor == 1 else results * factor
    elif sizes is not None and options.auto:
        _evaluate(segment, places, sizes, factor, out.values)
    else:
        _fill(segment, places, size, factor, out.values)
        if sizes is not None:
            changed = np.flatnonzero((sizes < size).any(axis=0))
            results = np.empty((len(sizes), len(changed)))
            _evaluate(segment, places[changed], sizes[:, changed], factor, results)
            out.values[:, changed] = results
    if out.errors is not None:
        with np.errstate(all="ignore"):
            sizes = np.full(out.values.shape, size, dtype=np.uint8) if sizes is None else sizes
            estimate(floats, float_places, sizes, factor * scale, out.errors, task.backwards)
    return concern


def _windows(segment: Segment, places: Places, options: Options, mild: bool) -> tuple[Array | None, Concern | None]:
    """The size of each result's window, unless all keep the fixed one; and any warning."""
    size, concern = options.size(segment.count), None
    if options.auto:
        sizes = near_samples.shrunk(segment, places, auto_sizes(segment, places, options.sizes(segment.count)))
    else:
        bounded = options.points is None and segment.count > size
        concern = find_magnification(segment, places, size, mild=mild, bounded=bounded)
        if mild:
            return None, concern
        straying = near_samples.strays(segment, places, size)
        if not bounded:
            return None, concern or near_samples.stray_concern(segment, places, straying)
        sizes = near_samples.shrunk(segment, places, np.uint8(size) - straying, size - 1)
    concern = concern or find_close_pair(segment, places) or near_samples.short_concern(segment, places, sizes)
    return sizes if options.auto or straying.any() else None, concern


def _fill(segment: Segment, places: Places, size: int, factor: Fraction, out: Array) -> None:
    """With one size of window: by a quick kernel, and whatever that leaves by Newton's formula."""
    rest = everything = [slice(0, out.shape[1])]
    if factor is ONE or abs(factor.numerator.bit_length() - factor.denominator.bit_length()) <= 500:
        scale = 1.0 if factor is ONE else float(factor)
        if places.lower is not None:
            rest = cubic.fill(segment, places, size, out)
        elif (rest := even_step.fill(segment, places, size, scale, out)) == everything:
            rest = interior.fill(segment, places, size, scale, out)
    for stretch in rest:
        _evaluate(segment, places[stretch], size, factor, out[:, stretch])


def _evaluate(segment: Segment, places: Places, sizes: int | Array, factor: Fraction, out: Array) -> None:
    """`sizes` is one size of window, or one for each result."""
    for block in blocks(segment, places, sizes if isinstance(sizes, int) else int(sizes.max(initial=2))):
        total = evaluate(block, sizes if isinstance(sizes, int) else sizes[block.rows, block.where])
        rescale(total, factor, places.functional.power * block.exponent, out=out[block.rows, block.where])
