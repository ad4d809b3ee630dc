"""The error of a least-squares result, bias included.

Write r for the result and s for its standard error. Let r_0 be the result of a fit two degrees higher on the same
window, and r_1, r_2, ... those of that degree on windows a third as wide each time, with standard errors s_j. Then

    error = NOISE s + TRUNCATION max(|r - r_0|,  |r - r_j| - s_j (1 + ln(s_j / s)) for j >= 1).

The first difference is the next two terms. The others find what the window is too wide to follow at any degree, as in
Lepski's method: the noisier a fit, the further it must stand out to be believed. Unless it weights the fit, the noise
behind s is that of the nearest sample.

For an integral, r - r_0 and the last r - r_j add up with their signs, and the rest in squares. Its narrowest window
has two samples for each coefficient, as one that is interpolated would bring the errors of every gap into the sum.
Neighbouring intervals share their noise: about 2 points / (degree + 1) of them move together.

NOISE and TRUNCATION are those of `assessment`. The rest was set on TUNING in benchmarks/smoothing.py.
"""

import numpy as np

from paperlib.sampled.accuracy.assessment import NOISE, TRUNCATION
from paperlib.sampled.accuracy.noise.levels import Noise
from paperlib.sampled.kernels import least_squares
from paperlib.sampled.windows import ALL, Array, Places, Segment


def fit_errors(segment: Segment, places: Places, size: int, degree: int, weighted: bool) -> Array:
    """(parts, rows, places), in the units of the terms. `integrals.running_error` takes an integral's parts."""
    noise, integral = Noise(segment).standard_errors(ALL, ALL), places.functional.integral
    nearest = noise[:, places.samples(segment.count)]

    def fit(size: int, degree: int) -> Array:
        if weighted:
            return least_squares.results(segment, places, size, degree)
        found = least_squares.results(Segment(segment.x, segment.y), places, size, degree)
        found[1] *= nearest
        return found

    higher = max(min(degree + 2, (segment.count - 1) // segment.replicates), degree)
    least = min(higher * segment.replicates + 1, segment.count)  # so many samples have higher + 1 different x
    width, narrowest = max(size, least), least * (2 if integral else 1)
    (result, spread), (other, _) = fit(size, degree), fit(width, higher)
    next_terms = result - other
    bias = np.abs(next_terms)
    while width > narrowest:
        width = max(width // 3, narrowest)
        other, other_spread = fit(width, higher)
        bias = np.fmax(bias, np.abs(result - other) - other_spread * (1 + np.log(np.fmax(other_spread / spread, 1))))
    if not integral:
        return np.array([NOISE * spread + TRUNCATION * bias])
    lower, upper = places.ends(segment)
    before = places.samples(segment.count - 1)
    share = np.abs(upper - lower) / (segment.positions(before + 1) - segment.positions(before))  # of a whole interval
    together = np.where(share > 0, 2 * size / (degree + 1) / share, 1)
    return np.array([next_terms, result - other, bias, spread * np.sqrt(np.maximum(together, 1))])
