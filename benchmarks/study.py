"""How good are the error estimates and points="auto"? Run `python -m benchmarks.study [--seed N]`."""

import argparse
import warnings
from itertools import starmap

import numpy as np

import paperlib as pl
from benchmarks.families import HELD_OUT, TUNING, cases
from benchmarks.timing import figure, markdown

JOBS = {
    "value": lambda case, **options: pl.interpolate(case.x, case.y, case.at, **options),
    "first derivative": lambda case, **options: pl.differentiate(case.x, case.y, **options),
    "second derivative": lambda case, **options: pl.differentiate(case.x, case.y, 2, **options),
    "cumulative integral": lambda case, **options: pl.cumulative_integral(case.x, case.y, **options),
    "integral": lambda case, **options: pl.integrate(case.x, case.y, **options),
}


def true_error(case, job, value):
    """No result can beat the rounding of the truth, so errors are counted from there."""
    truth = case.truth[job]
    error = np.atleast_1d(np.maximum(np.abs(value - truth), 2.0**-53 * np.abs(truth)))
    return error[1:] if job == "cumulative integral" else error


def coverage(tables, job, **options):
    """The share of places that the estimate covers, and its median ratio to the true error. Tables count equally."""
    covered, ratios = [], []
    for case in tables:
        value, estimate = JOBS[job](case, error=True, **options)
        error = true_error(case, job, value)
        ratio = np.atleast_1d(estimate)[-len(error) :] / (error + 1e-300)
        covered.append(np.mean(ratio >= 1))
        ratios.append(np.median(ratio))
    return float(np.mean(covered)), float(np.median(ratios))


def rms_errors(tables, job):
    """For each table, the rms error of "auto", and then of each fixed window that it chooses from."""
    sizes = range(3 if job == "second derivative" else 2, 21)
    errors = np.full((len(tables), 1 + len(sizes)), np.inf)
    for row, case in zip(errors, tables, strict=True):
        for i, points in enumerate(["auto", *(size for size in sizes if size <= len(case.x))]):
            row[i] = np.sqrt(np.mean(true_error(case, job, JOBS[job](case, points=points)) ** 2))
    return errors


def regrets(errors):
    """The error of "auto" over that of the fixed window that proves best in hindsight."""
    return errors[:, 0] / errors[:, 1:].min(axis=1)


def coverage_table(tables):
    def row(job):
        measured = [coverage(tables, job, points=points) for points in (None, "auto")]
        return job, *(cell for covered, ratio in measured for cell in (f"{covered:.1%}", f"{ratio:.1f}"))

    return markdown(
        ["result", "covered", "too large by", 'covered, `"auto"`', 'too large by, `"auto"`'], map(row, JOBS)
    )


def auto_table(tables):
    errors = {job: rms_errors(tables, job) for job in JOBS}
    ratios = {job: regrets(errors[job]) for job in JOBS}
    # Among 19 single numbers, one is small by luck. The window that is best all along the table has no such luck.
    steady = 1 + errors["cumulative integral"][:, 1:].argmin(axis=1)
    ratios["integral, against the window best for the cumulative one"] = (
        errors["integral"][:, 0] / errors["integral"][np.arange(len(tables)), steady]
    )
    short = np.array([len(case.x) <= 25 for case in tables])

    def row(job, ratio):
        figures = [*np.quantile(ratio, [0.5, 0.95, 1]), *(np.quantile(ratio[part], 0.95) for part in (short, ~short))]
        return job, *map(figure, figures)

    heads = "result", "median", "95% of tables", "worst", "95%, 12 or 25 samples", "95%, 60 or more"
    return markdown(heads, starmap(row, ratios.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    seed = parser.parse_args().seed
    warnings.simplefilter("ignore", pl.AccuracyWarning)
    for title, family in ("Functions tuned on", TUNING), ("Held-out functions", HELD_OUT):
        tables = list(cases(family, seed))
        for subject, table in ("error estimates", coverage_table), ('"auto" over the best fixed window', auto_table):
            print(f"\n{title}, {len(tables)} tables: {subject}\n", *table(tables), sep="\n", flush=True)


if __name__ == "__main__":
    main()
