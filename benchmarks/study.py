"""How good are the error estimates and points="auto"? Run `python -m benchmarks.study [--seed N]`."""

import argparse
import warnings

import numpy as np

import paperlib as pl
from benchmarks.families import HELD_OUT, TUNING, cases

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


def regrets(tables, job):
    """For each table, the rms error of "auto" over that of the fixed window that proves best in hindsight."""

    def rms(case, points):
        return np.sqrt(np.mean(true_error(case, job, JOBS[job](case, points=points)) ** 2))

    least = 3 if job == "second derivative" else 2
    with warnings.catch_warnings(action="ignore", category=pl.AccuracyWarning):
        best = [min(rms(case, points) for points in range(least, min(20, len(case.x)) + 1)) for case in tables]
    return np.array([rms(case, "auto") for case in tables]) / best


def report(tables):
    yield '| result | covered | too large by | covered, "auto" | too large by | "auto" / best: median | 95% | worst |'
    yield "| --- |" + " ---: |" * 7
    for job in JOBS:
        cells = [job]
        for options in {}, {"points": "auto"}:
            covered, ratio = coverage(tables, job, **options)
            cells += [f"{covered:.1%}", f"{ratio:.1f}"]
        cells += [f"{regret:.2f}" for regret in np.quantile(regrets(tables, job), [0.5, 0.95, 1])]
        yield f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    seed = parser.parse_args().seed
    warnings.simplefilter("ignore", pl.AccuracyWarning)
    for title, family in ("Functions tuned on", TUNING), ("Held-out functions", HELD_OUT):
        tables = list(cases(family, seed))
        print(f"\n{title}, {len(tables)} tables:\n")
        for line in report(tables):
            print(line, flush=True)


if __name__ == "__main__":
    main()
