"""The functions for tables against numpy, scipy, findiff and finitediff, wherever they do the same job."""

from functools import partial

import findiff
import finitediff
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

import paperlib as pl
from benchmarks import races

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.AccuracyWarning")
assert_same = partial(assert_allclose, rtol=1e-9, atol=1e-9)


@pytest.fixture(params=[41, 5001], ids=["short", "long"])
def table(request):
    """Rough y, on which only the same windows give the same answer."""
    rng = np.random.default_rng(0)
    return np.cumsum(rng.uniform(0.5, 1.5, request.param)), rng.normal(size=request.param)


def test_two_and_three_points_are_numpys_and_scipys(table):
    x, y = table
    at = np.linspace(x[0], x[-1], 777)
    assert_same(pl.interpolate(x, y, at, points=2), np.interp(at, x, y))
    assert_same(pl.differentiate(x, y, points=3), np.gradient(y, x, edge_order=2))
    assert_same(pl.cumulative_integral(x, y, points=2), integrate.cumulative_trapezoid(y, x, initial=0))
    assert_same(pl.integrate(x[:3], y[:3]), integrate.simpson(y[:3], x=x[:3]))


@pytest.mark.parametrize(("order", "points"), [(1, 5), (2, 7)])
def test_centred_windows_are_findiffs(table, order, points):
    x, y = table
    assert_same(pl.differentiate(0.5, y, order, points=9)[4:-4], (findiff.Diff(0, 0.5, acc=8) ** order)(y)[4:-4])
    assert_same(pl.differentiate(x, y, order, points=points)[3:-3], (findiff.Diff(0, x, acc=4) ** order)(y)[3:-3])


def test_windows_between_samples_are_finitediffs(table):
    x, y = table
    at = (x[1:] + x[:-1]) / 2
    theirs = finitediff.interpolate_by_finite_diff(x, y, at, 3, ntail=4, nhead=2)
    for order in range(4):
        assert_same(pl.differentiate(x, y, order, at=at, points=6), theirs[:, order])


@pytest.mark.parametrize("race", races.RACES, ids=lambda race: race.job)
def test_a_benchmark_passes_our_answer_and_no_other(race):
    given, other = (race.draw(np.random.default_rng(seed)) for seed in (0, 1))
    assert race.error(given, race.ours(given)) <= race.tolerance
    assert race.error(given, race.ours(other)) > race.tolerance
