"""Seeded tables whose true values, derivatives and integrals are known.

Each function is given by its antiderivative on [0, 1], with a parameter `a` drawn from [0, 1], and mpmath
differentiates that. The constants of the error estimate were set on TUNING, and never on HELD_OUT.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import mpmath
import numpy as np

mp = mpmath.MPContext()
mp.dps = 25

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
    """Every function, on every grid, at every length and noise level."""
    rng = np.random.default_rng(seed)
    for name, antiderivative in family.items():
        for grid, steps in GRIDS.items():
            for count in counts:
                x = np.concatenate([[0], np.cumsum(steps(rng, count))])
                x, a = x / x[-1], rng.uniform()
                at = x[:-1] + rng.uniform(0.1, 0.9, count - 1) * np.diff(x)
                integral, y, slope, curvature = _derivatives(antiderivative, a, x, 3)
                area = (integral - integral[0]).astype(float)
                truth = {
                    "value": _derivatives(antiderivative, a, at, 1)[1].astype(float),
                    "first derivative": slope.astype(float),
                    "second derivative": curvature.astype(float),
                    "cumulative integral": area,
                    "integral": area[-1],
                }
                for noise in NOISE_LEVELS:
                    samples = y.astype(float) + noise * float(max(abs(y))) * rng.normal(size=count)
                    yield Case(name, grid, noise, x, samples, at, truth)


def _derivatives(function, a, x, order):
    return np.array([list(mp.diffs(lambda t: function(t, mp.mpf(a)), mp.mpf(t), order)) for t in x]).T
