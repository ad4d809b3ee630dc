"""The size of window that points="auto" takes for each result.

It aims at the likely error, and not at a bound. With the likely size L_k of each Newton term, and the standard error
N_n of the result R_n from n points, both from `assessment`:

1. D_n = L_(n-1) + L_n + L_(n+1) + NOISE_WEIGHT N_n is a first measure of its error: the last term that the window
   keeps, the next two, and the noise.
2. One window's terms may be small by chance. So take the mean M of the R_n, weighted by 1 / D_n^2, as one combines
   measurements. Sizes over NEARBY from that with the least D_n are left out, as they may cross a kink.
3. Take the size with the least |R_n - M| + OWN_SHARE D_n.

The constants were set on TUNING in benchmarks/families.py, on one kink, and on one set of drug concentrations.
"""

import numpy as np

from paperlib.sampled.accuracy.assessment import Assessment, assess, unknown_is_infinite
from paperlib.sampled.windows import Array, Places, Segment

NOISE_WEIGHT, NEARBY, OWN_SHARE = 4, 5, 1 / 6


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
    nearby = abs(np.arange(len(measure))[:, None, None] - measure.argmin(axis=0)) <= NEARBY
    weights = np.where(nearby, (measure.min(axis=0) / measure) ** 2, 0)
    results = np.zeros_like(measure)  # less that of the least size
    np.cumsum(np.nan_to_num(one.terms[:-2], posinf=0, neginf=0), axis=0, out=results[1:])
    distance = np.abs(results - (weights * results).sum(axis=0) / weights.sum(axis=0))
    result: Array = unknown_is_infinite(distance + OWN_SHARE * measure).argmin(axis=0)
    return result
