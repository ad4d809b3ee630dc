"""How good are the error estimates, the default window and points="auto"?"""

from dataclasses import replace
from functools import cache
from itertools import groupby, product, starmap

import numpy as np

import paperlib as pl
from benchmarks import families
from benchmarks.timing import figure, markdown

SEED = 0
JOBS = {
    "value": lambda case, **options: pl.interpolate(case.x, case.y, case.at, **options),
    "first derivative": lambda case, **options: pl.differentiate(case.x, case.y, **options),
    "second derivative": lambda case, **options: pl.differentiate(case.x, case.y, 2, **options),
    "cumulative integral": lambda case, **options: pl.cumulative_integral(case.x, case.y, **options),
    "integral": lambda case, **options: pl.integrate(case.x, case.y, **options),
}


def results(tables, job, **options):
    """The result for each table. Neighbours that share their x go as the rows of one call, which is quicker."""
    for _, group in groupby(tables, lambda case: id(case.x)):
        rows = list(group)
        found = JOBS[job](replace(rows[0], y=np.array([case.y for case in rows])), **options)
        yield from zip(*found, strict=True) if options.get("error") else found


def true_error(case, job, value):
    """No result can beat the rounding of the truth, so errors are counted from there."""
    truth = case.truth[job]
    error = np.atleast_1d(np.maximum(np.abs(value - truth), 2.0**-53 * np.abs(truth)))
    return error[1:] if job == "cumulative integral" else error


def coverage(tables, job, **options):
    """The share of places that the estimate covers, and its median ratio to the true error. Tables count equally."""
    covered, ratios = [], []
    for case, (value, estimate) in zip(tables, results(tables, job, error=True, **options), strict=True):
        error = true_error(case, job, value)
        ratio = np.atleast_1d(estimate)[-len(error) :] / np.maximum(error, 1e-300)
        covered.append(np.mean((ratio >= 1) | (error == 0)))
        ratios.append(np.median(ratio))
    return float(np.mean(covered)), float(np.median(ratios))


def rms_error(tables, job, **options):
    """Of each table."""
    pairs = zip(tables, results(tables, job, **options), strict=True)
    return np.array([np.sqrt(np.mean(true_error(case, job, value) ** 2)) for case, value in pairs])


def far_off(tables, job, rival=2, **options):
    """The share of tables whose rms error is over 2% of the rms truth, and over twice that of `rival` points."""
    errors, plain = rms_error(tables, job, **options), rms_error(tables, job, points=rival)
    sizes = np.array([np.sqrt(np.mean(np.square(case.truth[job]))) for case in tables])
    return float(np.mean((errors > 0.02 * sizes) & (errors > 2 * plain)))


def share_of_area(tables, **options):
    """The median of the estimate over the true integral."""
    pairs = zip(tables, results(tables, "integral", error=True, **options), strict=True)
    return float(np.median([estimate / abs(case.truth["integral"]) for case, (_, estimate) in pairs]))


def rms_errors(tables, job):
    """For each table, the rms error of "auto", and then of each fixed window that it chooses from."""
    sizes = range(3 if job == "second derivative" else 2, 21)
    errors = np.full((len(tables), 1 + len(sizes)), np.inf)
    errors[:, 0] = rms_error(tables, job, points="auto")
    for column, size in enumerate(sizes, 1):
        fits = [i for i, case in enumerate(tables) if size <= len(case.x)]
        errors[fits, column] = rms_error([tables[i] for i in fits], job, points=size)
    return errors


def regrets(errors):
    """The error of "auto" over that of the fixed window that proves best in hindsight."""
    return errors[:, 0] / errors[:, 1:].min(axis=1)


@cache
def smooth_tables():
    return list(families.cases(families.HELD_OUT, SEED))


@cache
def uneven_tables(held_out):
    """Of each kind: the tables, the points of the rival, and the most that may be far off."""
    family = families.HELD_OUT if held_out else families.TUNING
    curves = (
        (families.HELD_OUT_CURVES, families.HELD_OUT_SCHEDULES) if held_out else (families.CURVES, families.SCHEDULES)
    )
    return {
        "outages": (list(families.outage_cases(family, SEED)), 2, 0.03),
        "close pairs": (list(families.close_pair_cases(family, SEED)), 2, 0.01),
        "drug curves": (list(families.short_cases(*curves, SEED, repeats=12)), 2, 0.07),
        "scattered": (list(families.scattered_cases(family, SEED)), 4, 0.025),
    }


def uneven():
    """Very uneven steps.

    A table is far off if its integral is over 2% wrong, and over twice as wrong as that of the rival window. "Fixed"
    is `points=4`. The median and the worst are the default's relative errors.

    - **Outages:** noisy logs of 30 to 120 readings, from which a tenth to a half is missing in one stretch.
    - **Close pairs:** noisy logs of 15 to 60 readings, two of them a tenth to a ten-thousandth of a step apart.
    - **Drug curves:** 6 to 13 samples on schedules that run from minutes to days. Half have 3% of noise.
    - **Scattered:** smooth functions on 7 to 15 random nodes, with no noise, and raised so that no area is near 0.
    """

    def row(title, tables, rival, target):
        default, auto, fixed = (far_off(tables, "integral", rival, points=points) for points in (None, "auto", 4))
        errors = rms_error(tables, "integral") / [abs(case.truth["integral"]) for case in tables]
        aim = f"{target:.1%}" + " (missed)" * (default > target)
        shares = (f"{share:.1%}" for share in (auto, fixed, np.median(errors), errors.max()))
        return title, f"`points={rival}`", str(len(tables)), f"**{default:.1%}**", aim, *shares

    kinds = ((held_out, *item) for held_out in (False, True) for item in uneven_tables(held_out).items())
    rows = (row(kind + ", held out" * held_out, *rest) for held_out, kind, rest in kinds)
    heads = "tables", "rival", "number", "far off, default", "target", '`"auto"`', "fixed", "median", "worst"
    return markdown(heads, rows, text_columns=2)


def estimates():
    """Error estimates.

    The share of places at which `error=True` covers the true error, and in brackets its median ratio to that error.
    Each table counts equally, and all are held out. The aims are 95%, and on smooth functions a ratio of at most 8.

    - **Smooth:** 12 to 600 samples on even, jittered, graded and random grids, with noise from 0 to 1%.
    - **Counts:** Poisson counts with peaks of 100 to a million, in 60 to 700 samples, many on a baseline of zeros.
    - **Readings:** slow signals in 30 to 2000 samples, rounded to between about 2 and 300 levels.
    """
    sets = {
        "smooth": smooth_tables(),
        "counts": list(families.counted_cases(families.HELD_OUT_PEAKS, SEED)),
        "readings": list(families.rounded_cases(families.HELD_OUT_DRIFTS, SEED)),
    } | {kind: tables for kind, (tables, *_) in uneven_tables(True).items()}

    def row(kind, points):
        found = (coverage(sets[kind], job, points=points) for job in JOBS)
        return kind, '`"auto"`' if points else "default", *(f"{share:.1%} ({ratio:.1f})" for share, ratio in found)

    return markdown(["tables", "window", *JOBS], starmap(row, product(sets, (None, "auto"))), text_columns=2)


def auto():
    """Automatic windows.

    The rms error of `points="auto"` on the held-out smooth tables, over that of the fixed window that proves best in
    hindsight. The aim is a median within 1.25, and 95% of tables within 4. A single integral flatters hindsight, since
    one of the 19 fixed windows is nearly right by chance.
    """
    tables = smooth_tables()
    short = np.array([len(case.x) <= 25 for case in tables])

    def row(job):
        ratio = regrets(rms_errors(tables, job))
        figures = [*np.quantile(ratio, [0.5, 0.95, 1]), *(np.quantile(ratio[part], 0.95) for part in (short, ~short))]
        return job, *map(figure, figures)

    heads = "result", "median", "95% of tables", "worst", "95%, 12 or 25 samples", "95%, 60 or more"
    return markdown(heads, map(row, JOBS))
