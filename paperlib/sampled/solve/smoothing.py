"""The results on one segment by least squares: `degree`."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from paperlib.sampled.accuracy.fits import choice
from paperlib.sampled.accuracy.fits.errors import fit_errors
from paperlib.sampled.accuracy.fits.warnings import find_magnifying_fit
from paperlib.sampled.float64 import rescale
from paperlib.sampled.inputs.options import MAX_POINTS
from paperlib.sampled.kernels import least_squares, savitzky_golay
from paperlib.sampled.kernels.many_digits import fit_precisely, in_float64, require_affordable, require_affordable_fit
from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.solve import interpolating
from paperlib.sampled.windows import ALL, Array, Places, Segment


def solve(segment: Segment, places: Places, task: Task, out: Results, distinct: range) -> Concern | None:
    """`distinct` has the samples that are no copies of others."""
    options = task.options
    if isinstance(options.points, int) and isinstance(options.degree, int):
        if out.fits is None:
            return _solve_with(segment, places, task, out, options.points, options.degree)
        out.fits[...] = np.reshape([options.points, options.degree], (2, 1, 1))
        return None
    floats = in_float64(segment, places)[0] if segment.x.dtype == object else segment
    with np.errstate(all="ignore"):
        points, degrees, clean, spike = choice.choose(floats, options, distinct)
    if options.auto and options.degree == "auto":
        points[clean] = degrees[clean] = 0  # which stands for points="auto"
    if out.fits is not None:
        out.fits[...] = np.array([points, degrees])[..., None]
        return None
    concerns: list[Concern] = [spike] if spike else []
    for size, degree in sorted(set(zip(points.tolist(), degrees.tolist(), strict=True))):
        rows = np.flatnonzero((points == size) & (degrees == degree))
        part = out[rows, ALL]
        if concern := _solve_with(segment.of_rows(rows), places.of_rows(rows), task, part, size, degree):
            concerns.append(concern._replace(row=rows[concern.row]))
        out[rows, ALL] = part
    return concerns[0] if concerns else None


def _solve_with(segment: Segment, places: Places, task: Task, out: Results, size: int, degree: int) -> Concern | None:
    exact = segment.x.dtype == object
    if not size or degree + 1 == size <= MAX_POINTS:  # nothing is smoothed
        options = replace(task.options, points=size or "auto", degree=None)
        if task.arithmetic.kind == "exact":
            require_affordable(segment.x, options.sizes(segment.count)[-1])
        noise = segment.noise.astype(float) if exact and segment.noise is not None else segment.noise
        return interpolating.solve(replace(segment, noise=noise), places, replace(task, options=options), out)
    weighted = _weighted(segment)
    floats, float_places, scale = in_float64(segment, places) if exact else (segment, places, Fraction(1))
    if exact:
        require_affordable_fit(weighted, places, size, degree, task.arithmetic)
        out.values[...] = fit_precisely(weighted, places, size, degree, task.arithmetic) * task.factor
        with np.errstate(all="ignore"):  # only the warning is wanted
            concern = _fit(_weighted(floats), float_places, size, degree, Fraction(1), np.empty(out.values.shape))
    else:
        concern = _fit(weighted, places, size, degree, task.factor, out.values)
    if out.errors is not None:
        with np.errstate(all="ignore"):
            parts = fit_errors(floats, float_places, size, degree, weighted.noise is not None)
            rescale(parts, abs(task.factor * scale), out=out.errors)
    return concern


def _weighted(segment: Segment) -> Segment:
    """With its noise only if that differs from sample to sample."""
    noise = segment.noise
    return segment if noise is not None and (noise != noise[:, :1]).any() else replace(segment, noise=None)


def _fit(segment: Segment, places: Places, size: int, degree: int, factor: Fraction, out: Array) -> Concern | None:
    """Fill `out`, in float64."""
    rest = np.r_[:0, *savitzky_golay.fill(segment, places, size, degree, factor, out)]
    places, concern = places[rest], None
    for part in least_squares.terms(segment, places, size, degree):
        concern = concern or find_magnifying_fit(segment, places, size, part)
        out[part.rows, rest[part.where]] = rescale(part.terms.sum(axis=0), factor)
    return concern
