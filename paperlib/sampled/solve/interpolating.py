"""The results on one segment from the polynomial through each window: its size, the values, errors and a warning."""

from fractions import Fraction

import numpy as np

from paperlib.sampled.accuracy.choice.candidates import Candidates
from paperlib.sampled.accuracy.choice.default_window import default_sizes
from paperlib.sampled.accuracy.choice.mild_grids import RuledOut
from paperlib.sampled.accuracy.estimates.estimate import estimate
from paperlib.sampled.accuracy.warnings import find_magnification
from paperlib.sampled.float64 import rescale
from paperlib.sampled.inputs.nodes import ONE
from paperlib.sampled.kernels import cubic, even_step, interior
from paperlib.sampled.kernels.newton import evaluate, terms
from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.windows import Array, Places, Segment, blocks


def solve(segment: Segment, places: Places, task: Task, out: Results) -> Concern | None:
    """Fill `out`. Only the values are ever computed in more than float64."""
    options, factor, exact = task.options, task.factor, segment.y.dtype == object
    floats, float_places, scale = segment, places, ONE
    if exact:
        from paperlib.sampled.kernels.many_digits import evaluate_precisely, in_float64

        floats, float_places, scale = in_float64(segment, places)
    size, default = options.size(segment.count), options.points is None
    sizes, concern = None, None  # `sizes` has each result's window, unless all have `size`
    if exact and not options.auto:
        with np.errstate(all="ignore"):
            sizes, concern = _with_fixed_size(floats, float_places, size, default, ONE, np.empty(out.values.shape))
    elif not options.auto:
        sizes, concern = _with_fixed_size(segment, places, size, default, factor, out.values)
    if options.auto or out.errors is not None:
        with np.errstate(all="ignore"):
            choices = options.sizes(segment.count) if sizes is None else sizes
            picked = estimate(floats, float_places, choices, factor * scale, out.errors, task.backwards)
        sizes = picked if options.auto else sizes
    if exact:
        results = evaluate_precisely(segment, places, size if sizes is None else sizes, task.arithmetic)
        out.values[...] = results if factor == 1 else results * factor
    elif sizes is not None and options.auto:
        _evaluate(segment, places, sizes, factor, out.values)
    elif sizes is not None:
        changed = np.flatnonzero((sizes < size).any(axis=0))
        results = np.empty((len(sizes), len(changed)))
        _evaluate(segment, places[changed], sizes[:, changed], factor, results)
        out.values[:, changed] = results
    return concern


def _with_fixed_size(
    segment: Segment, places: Places, size: int, default: bool, factor: Fraction, out: Array
) -> tuple[Array | None, Concern | None]:
    """Fill `out`. Returns the size for each result if a `default` window must give way anywhere; and any warning."""
    ruled_out = RuledOut.of(segment, places, size)
    may_give_way = default and not ruled_out.giving_way
    candidates = note = None
    if may_give_way or not ruled_out.warnings:
        candidates = Candidates(len(places), len(out), may_give_way, ends_only=ruled_out.centred_warnings)
        note = candidates.note if may_give_way or not ruled_out.centred_warnings else None
    rest = _fill_quickly(segment, places, size, factor, out, note)
    for stretch in rest:
        for block in blocks(segment, places[stretch], size):
            where = slice(stretch.start + block.where.start, stretch.start + block.where.stop)
            each, exponent = list(terms(block, size)), places.functional.power * block.exponent
            rescale(sum(each[1:], each[0]), factor, exponent, out=out[block.rows, where])
            if note:
                note(block.rows, where, each[places.functional.order == 0], each[-1], exponent)
    if candidates is None:
        return None, None
    if may_give_way and not rest and not ruled_out.giving_way_at_ends and places.lower is None:
        for stretch in places.off_centre(size, segment.count):  # a quick kernel does not tell the terms there
            candidates.flag(stretch)
    if candidates.flags is None and ruled_out.warnings:
        return None, None
    with np.errstate(all="ignore"):
        sizes = default_sizes(segment, places, size, candidates.flags)
        if ruled_out.warnings:
            return sizes, None
        return sizes, find_magnification(segment, places, size, candidates.for_warning(), sizes)


def _fill_quickly(
    segment: Segment, places: Places, size: int, factor: Fraction, out: Array, note: interior.Note | None
) -> list[slice]:
    """Fill what a quick kernel can of `out`, and return the stretches of places that are left."""
    everything = [slice(0, out.shape[1])]
    if factor is not ONE and abs(factor.numerator.bit_length() - factor.denominator.bit_length()) > 500:
        return everything
    scale = 1.0 if factor is ONE else float(factor)
    for fill in (even_step.fill, interior.fill) if places.lower is None else (cubic.fill,):
        if (rest := fill(segment, places, size, scale, out, note)) != everything:
            break
    return rest


def _evaluate(segment: Segment, places: Places, sizes: Array, factor: Fraction, out: Array) -> None:
    """Fill `out`, with a size of window for each result."""
    for block in blocks(segment, places, int(sizes.max(initial=2))):
        total = evaluate(block, sizes[block.rows, block.where])
        rescale(total, factor, places.functional.power * block.exponent, out=out[block.rows, block.where])
