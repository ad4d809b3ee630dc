"""Fresh inputs for the benchmarks, each with the truth that its answers are held to."""

import math
from fractions import Fraction
from types import SimpleNamespace

import mpmath
import numpy as np

MILLION = 10**6


def uneven(rng, count=MILLION):
    """A sine, at some 600 samples to the period, with steps that vary threefold. The queries are sorted."""
    x = np.cumsum(rng.uniform(0.005, 0.015, count))
    at = np.sort(rng.uniform(x[0], x[-1], count))
    return SimpleNamespace(x=x, y=np.sin(x), at=at)


def even(rng, count=MILLION):
    step = rng.integers(100, 200) / 2**14  # so that every x is exact
    x = step * np.arange(count)
    return SimpleNamespace(step=step, x=x, y=np.sin(x))


def profiles(rng, series=2000, count=40):
    """Sines, each on its own grid, with steps that vary threefold."""
    x = np.cumsum(rng.uniform(0.05, 0.15, (series, count)), axis=1)
    return SimpleNamespace(x=x, y=np.sin(x))


def jittered(rng, count=MILLION):
    """As `uneven`, with each x moved by up to 0.3 of a step, so that steps vary fourfold."""
    x = 0.01 * (np.arange(count) + rng.uniform(-0.3, 0.3, count))
    return SimpleNamespace(x=x, y=np.sin(x))


def chebyshev(rng, count=MILLION):
    """20 nodes, on which the interpolant of this sine has no error but rounding."""
    x, phase = np.cos(np.pi * (np.arange(20) + 0.5) / 20), rng.uniform(0, 6)
    return SimpleNamespace(x=x, y=np.sin(x + phase), at=rng.uniform(-1, 1, count), phase=phase)


def stencil(rng, count):
    """Consecutive integers, and a point among them whose distances to them do not recur."""
    first, denominator = int(rng.integers(-1000, 1000)), int(rng.integers(100, 1000))
    at = first + count // 2 + Fraction(int(rng.integers(1, denominator)), denominator)
    return SimpleNamespace(x=list(range(first, first + count)), at=at)


def precise(rng, dps, queries=1):
    """50 Chebyshev nodes, stretched a little, and some queries. Every number has all its digits."""
    with mpmath.workdps(dps):
        stretch = mpmath.cbrt(rng.uniform(0.9, 1.1))
        x = [stretch * mpmath.cospi(mpmath.mpf(2 * i + 1) / 100) for i in range(50)]
        at = [mpmath.sin(angle) for angle in rng.uniform(-1, 1, queries)]
        return SimpleNamespace(x=x, y=[mpmath.exp(t) for t in x], at=at, dps=dps)


def against(truth):
    """The largest absolute error of an array."""
    return lambda given, answer: np.abs(answer - truth(given)).max()


value_error = against(lambda given: np.sin(given.at))
slope_error = against(lambda given: np.cos(given.x))
area_error = against(lambda given: np.cos(given.x[0]) - np.cos(given.x))
total_error = against(lambda given: np.cos(given.x[..., 0]) - np.cos(given.x[..., -1]))
polynomial_error = against(lambda given: np.sin(given.at + given.phase))


def weight_error(given, weights):
    """The weights of a 4th derivative give 4! for (x - at)^4, and 0 for every other power that the nodes can tell."""
    weights = [Fraction(w.numerator, w.denominator) for w in weights]
    common = math.lcm(*(w.denominator for w in weights))
    terms, errors = [int(w * common) for w in weights], []
    offsets = [int((x - given.at) * given.at.denominator) for x in given.x]
    for power in range(len(weights)):
        errors.append(abs(Fraction(sum(terms), common * given.at.denominator**power) - 24 * (power == 4)))
        terms = [term * offset for term, offset in zip(terms, offsets, strict=True)]
    return float(max(errors))


def precise_error(given, answers):
    """The largest, against the barycentric formula at twice the digits."""
    with mpmath.workdps(2 * given.dps):
        weights = [1 / mpmath.fprod(x - t for t in given.x if t != x) for x in given.x]
        terms = ([w / (at - x) for w, x in zip(weights, given.x, strict=True)] for at in given.at)
        truths = (mpmath.fdot(row, given.y) / mpmath.fsum(row) for row in terms)
        return max(abs(mpmath.mpf(answer) - truth) for answer, truth in zip(answers, truths, strict=True))
