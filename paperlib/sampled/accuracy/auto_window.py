"""The size of window that points="auto" takes for each result.

It aims at the likely error, and not at a bound. With the likely size L_k of each Newton term and the standard error
N_n of the result R_n from n points, both from `assessment`:

1. S_n = L_(n-1) + L_n + L_(n+1): the last term that the window keeps, and the next two.
2. D_n = S_n + NOISE_WEIGHT N_n is a first measure of its error. Let m be the size with the least.
3. One window's terms may be small by chance. So take the mean M of the R_n with |n - m| <= NEARBY, weighted by
   1 / D_n^2, as one combines measurements. Much wider windows are left out, as they may cross a kink.
4. Take the size with the least |R_n - M| + OWN_TERMS S_n + OWN_NOISE N_n.

The constants were set on TUNING in benchmarks/families.py, on one kink, and on one set of drug concentrations.
"""

import numpy as np

from paperlib.sampled.accuracy.assessment import Assessment, assess, chosen, unknown_is_infinite
from paperlib.sampled.windows import Array, Places, Segment

NOISE_WEIGHT, NEARBY = 4, 5
OWN_TERMS, OWN_NOISE = 0.25, 0.5


def auto_sizes(segment: Segment, places: Places, choices: range) -> Array:
    """(rows, places)."""
    sizes = np.full((len(segment.y), len(places)), choices[0], dtype=np.uint8)
    for one in assess(segment, places, choices) if len(choices) > 1 else ():
        sizes[one.block.rows, one.block.where] = choices[0] + _best_size(one)
    return sizes


def _best_size(one: Assessment) -> Array:
    """The index of the size to take for each result, among those that were assessed."""
    terms = np.concatenate([one.likely[:1], one.likely[:-2]])
    terms += one.likely[:-1] + one.likely[1:]
    measure = unknown_is_infinite(terms + NOISE_WEIGHT * one.noise + 1e-300)
    least = measure.argmin(axis=0)
    nearby = abs(np.arange(len(measure))[:, None, None] - least) <= NEARBY
    weights = np.where(nearby, (chosen(measure, least) / measure) ** 2, 0)
    results = np.zeros_like(measure)  # less that of the least size
    np.cumsum(np.nan_to_num(one.terms[:-2], posinf=0, neginf=0), axis=0, out=results[1:])
    distance = np.abs(results - (weights * results).sum(axis=0) / weights.sum(axis=0))
    result: Array = unknown_is_infinite(distance + OWN_TERMS * terms + OWN_NOISE * one.noise).argmin(axis=0)
    return result
