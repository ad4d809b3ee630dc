"""Seeded tables whose true values, derivatives and integrals are known.

Each function is given by its antiderivative, with parameters `a` and `b` drawn from [0, 1], and mpmath differentiates
that. No constant of the library was set on anything whose name starts with HELD_OUT.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import mpmath
import numpy as np

mp = mpmath.MPContext()
mp.dps = 25

# Smooth functions on [0, 1].
TUNING = {
    "sine": lambda t, a: mp.sin((3 + 12 * a) * t + 7 * a),
    "exponential": lambda t, a: mp.exp((1 + 4 * a) * t),
    "Runge": lambda t, a: mp.atan((2 + 6 * a) * (t - 0.45)),
    "Gaussian": lambda t, a: mp.erf((3 + 5 * a) * (t - 0.55)),
    "logarithm": lambda t, a: (t + 0.1 + a) * mp.log(t + 0.1 + a),
    "damped wave": lambda t, a: mp.exp(-3 * t) * mp.cos((6 + 10 * a) * t),
    "the paper's": lambda t, a: (t + a) * mp.exp(t + a) + mp.sin(t + a) - (t + a) * mp.cos(t + a),
    "dispersion": lambda t, a: mp.log(1 + (3 + 9 * a) * t**2),
    "swell": lambda t, a: mp.exp(mp.cos((3 + 5 * a) * t + 1)),
    "logistic": lambda t, a: 1 / (1 + mp.exp(-(6 + 10 * a) * (t - 0.6))),
    "growing wave": lambda t, a: t * mp.sin((7 + 9 * a) * t),
    "rounded corner": lambda t, a: mp.sqrt(1 + (4 + 20 * a) * (t - 0.2) ** 2),
    "fractional power": lambda t, a: (t + 0.08 + a / 3) ** (mp.mpf(7) / 3),
    "pulse": lambda t, a: mp.exp(-(5 + 9 * a) * t) * t**2,
    "ripple": lambda t, a: mp.cos(3 * t) + mp.sin((12 + 10 * a) * t**2 + 1) / 15,
    "tangent": lambda t, a: mp.tan((0.7 + 0.6 * a) * t),
}
HELD_OUT = {
    "tanh front": lambda t, a: mp.log(mp.cosh((3 + 7 * a) * (t - 0.4))),
    "chirp": lambda t, a: mp.sin((5 + 10 * a) * t**2 + t),
    "square root": lambda t, a: (t + 0.05 + a / 2) ** 1.5,
    "absorption and decay": lambda t, a: mp.exp(-(8 + 8 * a) * t) / (8 + 8 * a) - mp.exp(-2 * t) / 2,
    "periodic": lambda t, a: t + mp.exp(mp.sin((4 + 4 * a) * t)) / 8,
    "two tones": lambda t, a: mp.cos(4 * t + a) + mp.sin((15 + 10 * a) * t) / 40,
    "rational": lambda t, a: t**2 / (1 + (2 + 8 * a) * t**3),
    "Bessel": lambda t, a: mp.besselj(0, (5 + 10 * a) * t),
    "Gompertz": lambda t, a: mp.exp(-4 * mp.exp(-(3 + 5 * a) * t)),
    "sinc": lambda t, a: mp.si((6 + 14 * a) * (t - 0.31)),
    "hyperbola": lambda t, a: mp.asinh((2 + 5 * a) * (t - 0.7)),
    "wave packet": lambda t, a: mp.exp(-6 * (t - 0.5) ** 2) * mp.sin((8 + 8 * a) * t),
}
GRIDS = {
    "even": lambda rng, n: np.ones(n - 1),
    "jittered": lambda rng, n: rng.uniform(0.5, 1.5, n - 1),
    "graded": lambda rng, n: np.geomspace(1, 10, n - 1),
    "random": lambda rng, n: 0.05 + rng.exponential(size=n - 1),
}
NOISE_LEVELS = (0, 1e-9, 1e-6, 1e-4, 1e-2)  # of the largest |y|
COUNTS = (12, 25, 60, 150, 600)


def _decay(t, rate):
    """The integral of exp(-rate t) from 0."""
    return -mp.expm1(-rate * t) / rate


def _rate(a):
    """Of elimination: half-lives of 2 to 17 hours."""
    return 0.04 * 9**a


def _infusion(t, rate):
    """The integral of a level that climbs towards 1, from t = 0 on."""
    return t - _decay(t, rate) if t > 0 else 0


# Curves that change quickly and then slowly, as a drug's level does, and the hours at which they are sampled.
CURVES = {
    "oral dose": lambda t, a, b: _decay(t, _rate(a)) - _decay(t, 0.6 + 2.4 * b),
    "bolus": lambda t, a, b: _decay(t, _rate(a)),
    "bolus, two compartments": lambda t, a, b: _decay(t, _rate(a)) + 3 * _decay(t, 0.8 + 2 * b),
    "infusion": lambda t, a, b: _infusion(t, _rate(a)) - _infusion(t - 1 - round(b), _rate(a)),
}
SCHEDULES = (
    (0, 0.25, 0.5, 1, 2, 4, 8, 12, 24, 48),
    (0, 0.25, 0.5, 1, 2, 3.5, 5, 7, 9, 12, 24),
    (0, 0.5, 1, 2, 4, 8, 24),
    (0, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 24, 48, 72),
    (0, *np.geomspace(0.1, 50, 9)),
)
HELD_OUT_CURVES = {
    "oral dose, two compartments": lambda t, a, b: (
        _decay(t, _rate(a)) + 2 * _decay(t, 0.7) - 3 * _decay(t, 1.5 + 2 * b)
    ),
    "delayed dose": lambda t, a, b: _infusion(t - 0.1 - b / 2, 1.5) - _infusion(t - 0.1 - b / 2, _rate(a)),
    "power law": lambda t, a, b: -((t + 0.5 + 2 * b) ** (-0.1 - a)),
    "saturation": lambda t, a, b: t - (0.5 + 5 * a) * mp.log(t + 0.5 + 5 * a),
    "transit": lambda t, a, b: -mp.exp(-t / (1 + 4 * a)) * (t + 1 + 4 * a),
}
HELD_OUT_SCHEDULES = (
    (0, 0.083, 0.25, 0.5, 1, 2, 4, 6, 8, 24),
    (0, 1, 2, 4, 8, 12, 24, 48, 96),
    (0, 0.33, 0.67, 1, 2, 3, 4, 6, 10, 24, 32, 48),
    (0, 0.5, 1, 3, 6, 24),
    (0, 0.03, 0.1, 0.3, 1, 3, 10, 30),
)

# The mean counts of a detector, on [-10, 10] and with a peak near 1.
PEAKS = {
    "one line": lambda t, a, b: mp.erf(t / (0.7 + b) - 3 * a) * (0.7 + b),
    "a line on a background": lambda t, a, b: mp.erf(t - 5 * a) + t / 1000,
    "decay": lambda t, a, b: _decay(t + 10, 1 + b),
}
HELD_OUT_PEAKS = {
    "two lines": lambda t, a, b: mp.erf(t + 4 + a) + mp.erf(t - 7 - b) / 3,
    "Lorentzian": lambda t, a, b: mp.atan((1 + b) * (t - 4 * a)) / (1 + b),
    "burst": lambda t, a, b: mp.exp(-mp.exp((4 * a - t) * (1 + b))),
}

# Slow signals on [0, 1], which span about 1 and are read from a coarse scale.
DRIFTS = {
    "ramp": lambda t, a, b: (20 + b) * t + (0.5 + a / 2) * t**2 / 2,
    "arch": lambda t, a, b: b * t - mp.cos((2 + a) * t) / 3,
}
HELD_OUT_DRIFTS = {
    "cooling": lambda t, a, b: (5 + b) * t + _decay(t, 2 + 3 * a),
    "tide": lambda t, a, b: (b - 3) * t + mp.sin((6 + 6 * a) * t) / (12 + 12 * a),
}
RESOLUTIONS = (0.3, 0.1, 0.0173, 0.004)


@dataclass(frozen=True)
class Case:
    function: str
    grid: str
    noise: float
    x: np.ndarray
    y: np.ndarray
    at: np.ndarray  # one query in each interval
    truth: dict[str, np.ndarray]


def cases(family, seed, counts=COUNTS) -> Iterator[Case]:
    """Every smooth function, on every grid, at every length and noise level."""
    rng = np.random.default_rng(seed)
    for (name, antiderivative), grid, count in product(family.items(), GRIDS, counts):
        x = _grid(grid, count, rng)
        clean = _clean(name, partial(antiderivative, a=mp.mpf(rng.uniform())), grid, x, rng)
        for noise in NOISE_LEVELS:
            yield replace(clean, noise=noise, y=clean.y + noise * max(abs(clean.y)) * rng.normal(size=count))


def short_cases(family, schedules, seed, repeats=5) -> Iterator[Case]:
    """Every curve on every schedule, clean and with 3% of noise in each sample."""
    rng = np.random.default_rng(seed)
    for name, hours, _ in product(family, schedules, range(repeats)):
        clean = _clean(name, _drawn(family[name], rng), f"{len(hours)} samples to {hours[-1]:g}", np.array(hours), rng)
        yield clean
        yield replace(clean, noise=0.03, y=clean.y * rng.normal(1, 0.03, len(hours)))


def counted_cases(family, seed, counts=(60, 200, 700), repeats=5) -> Iterator[Case]:
    """Poisson counts with peaks of 100 to a million, divided by that height."""
    rng = np.random.default_rng(seed)
    for name, grid, count in product(family, ("even", "jittered"), counts):
        clean = _clean(name, _drawn(family[name], rng), grid, 20 * _grid(grid, count, rng) - 10, rng)
        for height, _ in product((1e2, 1e4, 1e6), range(repeats)):
            yield replace(clean, noise=height**-0.5, y=rng.poisson(height * clean.y.clip(0)) / height)


def rounded_cases(family, seed, counts=(30, 100, 400, 2000)) -> Iterator[Case]:
    """Readings in steps of each resolution: as they are, and written to three decimals."""
    rng = np.random.default_rng(seed)
    for name, grid, count in product(family, ("even", "jittered"), counts):
        clean = _clean(name, _drawn(family[name], rng), grid, _grid(grid, count, rng), rng)
        for resolution in RESOLUTIONS:
            step = resolution * rng.uniform(0.8, 1.2)
            readings = step * np.round(clean.y / step)
            yield replace(clean, noise=step, y=readings)
            yield replace(clean, noise=step, y=readings.round(3))


def outage_cases(family, seed, repeats=16) -> Iterator[Case]:
    """Noisy logs of 30 to 120 readings, from which a stretch of a tenth to a half is missing."""
    rng = np.random.default_rng(seed)
    for name, _ in product(family, range(repeats)):
        x, length = _grid("even", rng.integers(30, 120), rng), rng.uniform(0.1, 0.5)
        start = rng.uniform(0.1, 0.9 - length)
        yield from _logs(name, family, "outage", x[(x < start) | (x > start + length)], rng)


def close_pair_cases(family, seed, repeats=8) -> Iterator[Case]:
    """Noisy logs of 15 to 60 readings, in which one follows another by a tenth to a ten-thousandth of a step."""
    rng = np.random.default_rng(seed)
    for name, _ in product(family, range(repeats)):
        x = _grid("jittered", rng.integers(15, 60), rng)
        i = rng.integers(len(x) - 1)
        x = np.insert(x, i + 1, x[i] + (x[i + 1] - x[i]) * 10 ** rng.uniform(-4, -1))
        yield from _logs(name, family, "close pair", x, rng)


def scattered_cases(family, seed, repeats=60) -> Iterator[Case]:
    """Clean tables on 7 to 15 uniformly random nodes."""
    rng = np.random.default_rng(seed)
    for name, _ in product(family, range(repeats)):
        x = np.sort(rng.uniform(0, 1, rng.integers(7, 16)))
        yield _raised(name, family, "scattered", x, rng)[0]


def _raised(name, family, grid, x, rng):
    """The function, raised to lie 0.2 to 3 times its range above 0, so that no area is near 0; and that range."""
    antiderivative = partial(family[name], a=mp.mpf(rng.uniform()))
    y = _derivatives(antiderivative, np.linspace(0, 1, 21), 1)[1].astype(float)
    level = np.ptp(y) * rng.uniform(0.2, 3) - y.min()
    return _clean(name, lambda t: antiderivative(t) + level * t, grid, x, rng), np.ptp(y)


def _logs(name, family, grid, x, rng):
    """With noise of 0.1% to 10% of the range."""
    clean, height = _raised(name, family, grid, x, rng)
    for noise in 0.001, 0.003, 0.01, 0.03, 0.1:
        yield replace(clean, noise=noise, y=rng.normal(clean.y, noise * height))


def _grid(name, count, rng):
    x = np.concatenate([[0], np.cumsum(GRIDS[name](rng, count))])
    return x / x[-1]


def _drawn(antiderivative, rng):
    return partial(antiderivative, a=mp.mpf(rng.uniform()), b=mp.mpf(rng.uniform()))


def _clean(name, antiderivative, grid, x, rng):
    at = x[:-1] + rng.uniform(0.1, 0.9, len(x) - 1) * np.diff(x)
    integral, y, slope, curvature = _derivatives(antiderivative, x, 3)
    area = (integral - integral[0]).astype(float)
    truth = {
        "value": _derivatives(antiderivative, at, 1)[1].astype(float),
        "first derivative": slope.astype(float),
        "second derivative": curvature.astype(float),
        "cumulative integral": area,
        "integral": area[-1],
    }
    return Case(name, grid, 0, x, y.astype(float), at, truth)


def _derivatives(function, x, order):
    """From the right, for a curve with a corner at a sample."""
    return np.array([list(mp.diffs(function, mp.mpf(float(t)), order, direction=1)) for t in x]).T
