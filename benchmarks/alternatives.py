"""When is a spline or a monotone interpolant the better tool?"""

import numpy as np
from scipy.interpolate import PchipInterpolator, make_interp_spline, make_smoothing_spline
from scipy.signal import savgol_filter

import paperlib as pl
from benchmarks.timing import markdown

X = np.linspace(0, 6, 121)
MIDDLES = (X[1:] + X[:-1]) / 2
NOISY = np.sin(X) + np.random.default_rng(0).normal(0, 0.01, len(X))
STEP = (X > 3).astype(float)

# Each gives the values (order 0) or slopes (order 1) at `at`.
METHODS = {
    "paperlib, default": lambda y, at, order: pl.differentiate(X, y, order, at=at),
    'paperlib, `points="auto"`': lambda y, at, order: pl.differentiate(X, y, order, at=at, points="auto"),
    'paperlib, `degree="auto"`': lambda y, at, order: pl.differentiate(X, y, order, at=at, degree="auto"),
    "cubic spline": lambda y, at, order: make_interp_spline(X, y, k=3)(at, order),
    "spline of degree 9": lambda y, at, order: make_interp_spline(X, y, k=9)(at, order),
    "PCHIP (monotone)": lambda y, at, order: PchipInterpolator(X, y)(at, order),
    "smoothing spline": lambda y, at, order: make_smoothing_spline(X, y)(at, order),
    "Savitzky-Golay, 41 points, degree 4": lambda y, at, order: np.interp(
        at, X, savgol_filter(y, 41, 4, deriv=order, delta=X[1])
    ),
}


def row(name, method):
    smooth = method(np.sin(X), MIDDLES, 0) - np.sin(MIDDLES)
    noisy = method(NOISY, X, 1) - np.cos(X)
    overshoot = np.abs(method(STEP, np.linspace(0, 6, 6001), 0) - 0.5).max() - 0.5
    return name, f"{np.abs(smooth).max():.0e}", f"{np.sqrt(np.mean(noisy**2)):.3f}", f"{overshoot:.1%}"


def other_tools():
    """Other tools.

    On 121 even samples of a sine on [0, 6], of the same with noise of 0.01, and of a unit step. The Savitzky-Golay row
    is what `points=41, degree=4` gives at the samples.
    """
    heads = "method", "smooth: largest error of values", "noisy: rms error of slopes", "step: overshoot"
    return markdown(heads, (row(*pair) for pair in METHODS.items()))
