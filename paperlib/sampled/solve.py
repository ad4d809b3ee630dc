"""The results on one unbroken stretch of samples: window sizes, values, errors and doubts."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from paperlib.sampled import stencil
from paperlib.sampled.estimates import estimate
from paperlib.sampled.newton import evaluate
from paperlib.sampled.options import Options
from paperlib.sampled.precise import evaluate_precisely, shadow
from paperlib.sampled.trust import EXHAUSTIVE, Doubt, find_doubt, peaks
from paperlib.sampled.windows import Array, Places, Samples, blocks, rescale


@dataclass(frozen=True)
class Job:
    options: Options
    unit: Fraction  # the length that 1 in x stands for
    backwards: bool = False  # integrals run towards smaller x
    bits: int | None = None  # of the results from exact samples, if they need not be exact

    @property
    def factor(self) -> Fraction:
        """From what `evaluate` gives to the result."""
        order = self.options.order
        return (-1 if self.backwards else 1) * math.factorial(max(order, 0)) / self.unit**order


def solve(samples: Samples, places: Places, job: Job, values: Array, errors: Array | None) -> Doubt | None:
    """Fill `values` and `errors`. Only the values are ever computed in more than float64."""
    options, exact = job.options, samples.x.dtype == object
    floats, float_places, scale = shadow(samples, places) if exact else (samples, places, Fraction(1))
    size = options.size(len(samples.x))
    sizes: int | Array = size
    if options.auto or errors is not None:
        with np.errstate(all="ignore"):
            choices = options.sizes(len(samples.x))
            picked = estimate(floats, float_places, choices, job.factor * scale, errors, job.backwards)
        sizes = picked if options.auto else size
    if exact:
        results = evaluate_precisely(samples, places, sizes, job.bits)
        values[...] = results if job.factor == 1 else results * job.factor
        with np.errstate(all="ignore"):
            suspects = _evaluate(floats, float_places, size, Fraction(1), np.empty(values.shape))
    else:
        suspects = _evaluate(samples, places, sizes, job.factor, values)
    with np.errstate(all="ignore"):
        return None if options.auto else find_doubt(floats, float_places, size, suspects)


def _evaluate(samples: Samples, places: Places, sizes: int | Array, factor: Fraction, out: Array) -> Array:
    """Fill `out`, in float64. Returns the places of a long table that most deserve a second look, worst first."""
    fixed, long = isinstance(sizes, int), len(places) > EXHAUSTIVE
    widest = int(np.max(sizes))
    if fixed and long and samples.even and places.order > 0 and places.lower is None:
        before, after = (widest - 1) // 2, len(places) - widest // 2
        stencil.slide(samples.y, places.order, widest, factor, out[:, before:after])
        ends: Array = np.r_[:before, after : len(places)]
        results = np.empty((len(out), len(ends)))
        _evaluate(samples, places[ends], sizes, factor, results)
        out[:, ends] = results
        return ends
    suspects, scores = [np.empty(0, dtype=np.intp)], [np.empty(0)]
    for block in blocks(samples, places, widest):
        total, last = evaluate(block, sizes if isinstance(sizes, int) else sizes[block.rows, block.where])
        exponent = -places.order * block.exponent
        rescale(total, factor, exponent, out=out[block.rows, block.where])
        if fixed and long:
            where, score = peaks(last)
            suspects.append(where + block.where.start)
            scores.append(np.log2(score + 1e-300) + exponent)
    ranked: Array = np.concatenate(suspects)[np.argsort(-np.concatenate(scores))]
    return ranked
