"""How good are `degree="auto"` and the error of a fit? No constant of the library was set on HELD_OUT."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np
from numpy import cos, exp, log, sin, sqrt, tanh
from scipy.interpolate import make_smoothing_spline

import paperlib as pl
from benchmarks.timing import markdown

SEED = 1

# Functions that are analytic near [0, 1]. To set a constant, put TUNING in `tables`.
TUNING = {
    "sine": lambda t: sin(2 * np.pi * t + 0.3),
    "quick sine": lambda t: sin(25 * t),
    "exponential": lambda t: exp(2 * t),
    "Runge": lambda t: 1 / (1 + 25 * (2 * t - 1) ** 2),
    "Gaussian": lambda t: exp(-(((t - 0.4) / 0.08) ** 2)),
    "front": lambda t: tanh(12 * (t - 0.55)),
    "logarithm": lambda t: log(t + 0.08),
    "chirp": lambda t: sin(18 * t**2),
    "damped wave": lambda t: exp(-3 * t) * cos(14 * t),
    "cubic": lambda t: t**3 + 0.2 * t**2 - t,
    "line": lambda t: 2 * t + 1,
    "two tones": lambda t: sin(5 * t) + 0.3 * sin(17 * t + 1),
    "oral dose": lambda t: exp(-3 * t) - exp(-15 * t),
    "square root": lambda t: sqrt(t + 0.2),
    "logistic": lambda t: 1 / (1 + exp(-7 * (t - 0.4))),
    "slow cosine": lambda t: cos(2.5 * t),
}
HELD_OUT = {
    "Gompertz": lambda t: exp(-5 * exp(-6 * t)),
    "two lines": lambda t: exp(-(((t - 0.3) / 0.1) ** 2)) + 0.5 / (1 + ((t - 0.7) / 0.07) ** 2),
    "wave packet": lambda t: exp(-12 * (t - 0.5) ** 2) * sin(20 * t),
    "saturation": lambda t: t / (t + 0.15),
    "swell": lambda t: exp(sin(9 * t)),
    "trend and season": lambda t: 2 * t + 0.2 * sin(19 * t),
    "rounded corner": lambda t: sqrt(0.01 + (t - 0.6) ** 2),
    "Planck": lambda t: (10 * t + 0.3) ** 3 / (exp(10 * t + 0.3) - 1),
    "cooling": lambda t: 20 + 60 * exp(-4 * t),
    "projectile": lambda t: log(np.cosh(3 * t - 1)),
    "slowing wave": lambda t: cos(5 / (t + 0.4)),
    "dispersion": lambda t: (t - 0.45) / (0.02 + (t - 0.45) ** 2),
}

# The spline seeks its penalty between 0 and the number of samples, to within 1e-5. On x of this length that covers
# all that it needs; on [0, 1] it would smooth too much, and flatter us.
LENGTH = 10
GRIDS = {
    "even": lambda rng, n: np.linspace(0, 1, n),
    "jittered": lambda rng, n: (np.arange(n) + rng.uniform(0.2, 0.8, n)) / n,
    "random": lambda rng, n: np.sort(rng.uniform(0, 1, n)),
}
COUNTS = (30, 100, 400, 2000)
LEVELS = (0.001, 0.01, 0.1)  # of half the range of y

JOBS = {
    "values": lambda x, y, **options: pl.differentiate(x, y, 0, **options),
    "slopes": pl.differentiate,
    "second derivatives": lambda x, y, **options: pl.differentiate(x, y, 2, **options),
    "running integrals": pl.cumulative_integral,
}
FITS = {
    '`"auto"`': lambda count: {"degree": "auto"},
    "7 points, degree 2": lambda count: {"points": 7, "degree": 2},
    "21 points, degree 3": lambda count: {"points": 21, "degree": 3},
    "half the table, degree 2": lambda count: {"points": count // 2, "degree": 2},
}


@dataclass(frozen=True)
class Case:
    name: str
    grid: str
    x: np.ndarray
    y: np.ndarray
    truth: dict[str, np.ndarray]
    level: float = 0

    def error(self, job, **options):
        return rms(JOBS[job](self.x, self.y, **options) - self.truth[job])


def rms(array):
    return np.sqrt(np.mean(array**2))


def exact_case(name, f, grid, t):
    """Scaled to a range of 2. The derivatives are by Cauchy's formula, and the integrals by Gauss's rule."""
    unit, radius, turns = np.ptp(f(t)) / 2, 0.02, np.exp(2j * np.pi * np.arange(32) / 32)
    around = f(t[:, None] + radius * turns)
    slopes, halves = ((around / (LENGTH * radius * turns) ** k).mean(axis=1).real for k in (1, 2))
    nodes, weights = np.polynomial.legendre.leggauss(24)
    areas = (f(t[:-1, None] + np.outer(np.diff(t), nodes + 1) / 2) * weights).sum(axis=1) * np.diff(t) * LENGTH / 2
    truths = f(t), slopes, 2 * halves, np.append(0, np.cumsum(areas))
    return Case(name, grid, LENGTH * t, f(t) / unit, {job: true / unit for job, true in zip(JOBS, truths, strict=True)})


def exact_cases(family, rng, counts, variants):
    """Every function at every length, once for each variant. The grids take turns."""
    for (i, name), (j, count), (k, variant) in product(*map(enumerate, (family, counts, variants))):
        grid = list(GRIDS)[(i + j + k) % len(GRIDS)]
        yield exact_case(name, family[name], grid, GRIDS[grid](rng, count)), variant


def noisy_cases(family, seed):
    rng = np.random.default_rng(seed)
    for case, level in exact_cases(family, rng, COUNTS, LEVELS):
        yield replace(case, y=rng.normal(case.y, level), level=level)


def with_kink(case):
    u = case.x - 0.37 * LENGTH
    added = abs(u), np.sign(u), 0, (u * abs(u) - u[0] * abs(u[0])) / 2
    truth = {job: case.truth[job] + part / 4 for job, part in zip(JOBS, added, strict=True)}
    return replace(case, y=truth["values"], truth=truth)


def rounded(case, digits):
    return replace(case, y=np.array([float(f"{value:.{digits}g}") for value in case.y]))


# The lengths of each kind of clean table, and what is done to it.
CLEAN = {
    "coarse: 8 to 30 samples": ((8, 15, 30), lambda case, rng: case),
    "fine: 100 or 1000 samples": ((100, 1000), lambda case, rng: case),
    "rounded to 6 to 12 digits": ((30, 100, 1000), lambda case, rng: rounded(case, rng.integers(6, 13))),
    "with a kink": ((30, 100, 1000), lambda case, rng: with_kink(case)),
    "with a kink, and rounded to 6 digits": ((30, 100, 1000), lambda case, rng: rounded(with_kink(case), 6)),
}
# What instruments do to y, other than add normal noise of one size.
MEASURED = {
    "noise of 3% of the height above the least y": lambda y, rng: rng.normal(y, 0.03 * (y - y.min())),
    "counts, up to 1000, falling to 0": lambda y, rng: y.min() + rng.poisson(500 * (y - y.min())) / 500,
    "noise of 1%, and 20% in one sample of 50": lambda y, rng: rng.normal(
        y, np.where(rng.random(len(y)) < 0.02, 0.2, 0.01)
    ),
    "read from a scale of 40 steps": lambda y, rng: np.round(20 * y) / 20,
}


def clean_cases(family, seed, kind):
    rng, (counts, spoil) = np.random.default_rng(seed), CLEAN[kind]
    return [spoil(case, rng) for case, _ in exact_cases(family, rng, counts, [kind])]


def measured_cases(family, seed, kind):
    rng = np.random.default_rng(seed)
    return [replace(case, y=MEASURED[kind](case.y, rng)) for case, _ in exact_cases(family, rng, (100, 600), [kind])]


def spline_error(case):
    return rms(make_smoothing_spline(case.x, case.y)(case.x, 1) - case.truth["slopes"])


def quantiles(ratios):
    return str(len(ratios)), *(f"{ratio:.2f}" for ratio in np.quantile(ratios, [0.5, 0.9, 1]))


@cache
def tables():
    """Those with normal noise; and by kind, those with other noise, and clean ones."""
    measured = {kind: measured_cases(HELD_OUT, SEED, kind) for kind in MEASURED}
    return list(noisy_cases(HELD_OUT, SEED)), measured, {kind: clean_cases(HELD_OUT, SEED, kind) for kind in CLEAN}


def beside_the_spline():
    """Smoothing, beside a spline.

    The rms error of slopes with `degree="auto"`, over that of scipy's `make_smoothing_spline`. Under 1, ours is the
    smaller. Twelve [held-out functions](../../benchmarks/smoothing.py) are sampled at 30 to 2,000 places, with normal
    noise of 0.1% to 10% of half their range. The other kinds of noise are on 100 and 600 samples. x runs from 0 to 10,
    which suits the spline's search for its penalty.
    """
    noisy, measured, _ = tables()

    def ratios(cases):
        return np.array([case.error("slopes", degree="auto") / spline_error(case) for case in cases])

    def rows():
        every = ratios(noisy)
        yield "normal noise: all", *quantiles(every)
        for label in (lambda c: f"{len(c.x)} samples", lambda c: f"{c.grid} grid", lambda c: f"noise of {c.level:.1%}"):
            labels = np.array([label(case) for case in noisy])
            for part in dict.fromkeys(labels):
                yield part, *quantiles(every[labels == part])
        for kind, cases in measured.items():
            yield kind, *quantiles(ratios(cases))

    return markdown(["tables", "number", "median", "90th percentile", "worst"], rows())


def beside_interpolation():
    """Smoothing a clean table.

    The rms error of slopes with `degree="auto"`, over that of `points="auto"`.
    """
    *_, clean = tables()

    def row(kind, cases):
        errors = np.array([[c.error("slopes", degree="auto"), c.error("slopes", points="auto")] for c in cases])
        return kind, *quantiles(errors[:, 0] / errors[:, 1])

    return markdown(["clean tables", "number", "median", "90th percentile", "worst"], map(row, clean, clean.values()))


def coverage(cases, job, fit):
    """The share of places that the estimate covers, and its median ratio to the true error. Tables count equally."""
    covered, ratios = [], []
    for case in cases:
        value, estimate = JOBS[job](case.x, case.y, error=True, **FITS[fit](len(case.x)))
        true = case.truth[job]
        ratio = (estimate / np.maximum(abs(value - true), 2.0**-53 * rms(true)))[1:]  # an integral starts from 0
        covered.append(np.mean(ratio >= 1))
        ratios.append(np.median(ratio))
    return f"{np.mean(covered):.1%} ({np.median(ratios):.1f})"


def fit_estimates():
    """Error estimates of fits.

    The share of places at which `error=True` covers the true error, and in brackets its median ratio to that error.
    """
    noisy, measured, clean = tables()
    trials = [("normal noise", noisy, fit) for fit in FITS] + [(*pair, '`"auto"`') for pair in measured.items()]
    trials.append(("clean, all kinds", [case for cases in clean.values() for case in cases], "7 points, degree 2"))
    rows = ((kind, fit, *(coverage(cases, job, fit) for job in JOBS)) for kind, cases, fit in trials)
    return markdown(["tables", "fit", *JOBS], rows, text_columns=2)
