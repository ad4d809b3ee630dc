"""The results on one segment by least squares: `degree`. Its x may repeat."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from paperlib.core.errors import InputError, Option
from paperlib.sampled.accuracy.fits import choice
from paperlib.sampled.accuracy.fits.errors import fit_errors
from paperlib.sampled.accuracy.fits.gaps import find_wild_fit, long_gaps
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
    options, repeats = task.options, segment.replicates > 1
    if repeats and not places.functional.integral:  # all the samples at one x get the same window
        at = places.ends(segment)[0].ravel()
        places = Places(places.functional, segment.x.searchsorted(at) + segment.x.searchsorted(at, "right") - 1, at)
    if isinstance(options.points, int) and isinstance(options.degree, int):
        if out.fits is None:
            return _solve_with(segment, places, task, out, options.points, options.degree)
        out.fits[...] = np.reshape([options.points, options.degree], (2, 1, 1))
        return None
    floats = in_float64(segment, places)[0] if segment.x.dtype == object else segment
    with np.errstate(all="ignore"):
        points, degrees, concern = choice.choose(floats, options, distinct)
    if out.fits is not None:
        out.fits[...] = np.array([points, degrees])[..., None]
        return None
    for size, degree in sorted(set(zip(points.tolist(), degrees.tolist(), strict=True))):
        alike = np.flatnonzero((points == size) & (degrees == degree))
        long = long_gaps(floats.of_rows(alike), size) & (size > degree + 1 and not repeats)
        apart = segment.own_grids and long.any()
        for rows, gaps in zip(alike[:, None], long, strict=True) if apart else [(alike, long[0])]:
            part, job = out[rows, ALL], (segment.of_rows(rows), places.of_rows(rows), task)
            found = _solve_between(np.flatnonzero(gaps), *job, part, size, degree)
            concern = concern or (found and found._replace(row=rows[found.row]))
            out[rows, ALL] = part
    return concern


def _solve_between(
    gaps: Array, segment: Segment, places: Places, task: Task, out: Results, size: int, degree: int
) -> Concern | None:
    """Fit each run of samples between the `gaps`. The gaps, and runs too short to smooth, are interpolated."""
    if not len(gaps):
        return _solve_with(segment, places, task, out, size, degree)
    centres, left, concern = places.centres().clip(0, 2 * segment.count - 2), np.ones(len(places), dtype=bool), None
    for start, stop in pairwise([0, *(gaps + 1).tolist(), segment.count]):
        where = slice(*centres.searchsorted([2 * start, 2 * stop - 1]))
        if stop - start > degree + 1 and where.start < where.stop:
            run, own = segment.of_samples(slice(start, stop)), places[where].shifted(-start)
            found = _solve_with(run, own, task, out[ALL, where], min(size, run.count), degree)
            concern, left[where] = concern or (found and found._replace(sample=start + found.sample)), False
    if len(rest := np.flatnonzero(left)):
        part = out[ALL, rest]
        _solve_with(segment, places[rest], task, part, 0, 0)
        out[ALL, rest] = part
        with np.errstate(all="ignore"):
            floats = in_float64(segment, places)[0] if segment.x.dtype == object else segment
            concern = find_wild_fit(_weighted(floats), places, size, degree, chosen=True) or concern
    return concern


def _solve_with(segment: Segment, places: Places, task: Task, out: Results, size: int, degree: int) -> Concern | None:
    """A `size` of 0 stands for interpolation with points="auto"."""
    exact = segment.x.dtype == object
    if segment.replicates > 1:
        _require_distinct(segment.x, places.starts(size, segment.count), size, degree)
    elif not size or degree + 1 == size <= MAX_POINTS:  # nothing is smoothed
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
    else:
        concern = _fit(weighted, places, size, degree, task.factor, out.values)
    with np.errstate(all="ignore"):
        if exact:  # only the warning is wanted
            concern = _fit(_weighted(floats), float_places, size, degree, Fraction(1), np.empty(out.values.shape))
        if out.errors is not None:
            parts = fit_errors(floats, float_places, size, degree, weighted.noise is not None)
            rescale(parts, abs(task.factor * scale), out=out.errors)
        return find_wild_fit(_weighted(floats), float_places, size, degree) or concern


def _require_distinct(x: Array, starts: Array, size: int, degree: int) -> None:
    changes = np.cumsum(np.r_[0, x[1:] != x[:-1]].astype(int))
    if (fewest := 1 + (changes[starts + (size - 1)] - changes[starts]).min()) <= degree:
        problem = f" needs {degree + 1} different x in each window, but one of {size} points has only {fewest}"
        advice = "give more points, or a lower degree"
        raise InputError((Option("degree", degree), problem), argument="points", advice=advice)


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
