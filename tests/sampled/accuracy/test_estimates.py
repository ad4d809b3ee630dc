"""Error estimates and points="auto", against known functions and against the weights of `core`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import paperlib as pl
from benchmarks import study
from benchmarks.families import HELD_OUT, cases
from paperlib.sampled.accuracy.estimates import interior_slopes
from tests.sampled.oracle import CALLS

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.AccuracyWarning")


@pytest.fixture(scope="module")
def tables():
    """A part of the study: every function and grid at its middle length, at every level of noise."""
    return list(cases(HELD_OUT, seed=0, counts=[60]))


@pytest.mark.parametrize("job", study.JOBS)
@pytest.mark.parametrize("points", [None, "auto"])
def test_the_estimate_covers_the_error_and_is_not_far_above_it(tables, job, points):
    covered, ratio = study.coverage(tables, job, points=points)
    assert covered >= 0.95
    assert ratio <= 8


@pytest.mark.parametrize("job", ["value", "first derivative", "cumulative integral"])
def test_auto_is_about_as_good_as_the_best_fixed_window(tables, job):
    assert (
        np.median(study.regrets(study.rms_errors([case for case in tables if case.grid in ("even", "random")], job)))
        <= 1.25
    )


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("way", [1, -1])
def test_known_noise_counts_three_times_through_the_weights(call, way):
    rng = np.random.default_rng(0)
    x, noise = np.cumsum(rng.uniform(0.2, 0.5, 15))[::way], rng.uniform(0.1, 2, 15)
    weights = call(x, np.eye(15))  # the results are linear in y
    expected = 3 * np.sqrt(noise**2 @ weights**2)
    assert_allclose(call(x, np.zeros(15), error=True, noise=noise).error, expected, atol=1e-12)
    assert_allclose(call(x, np.zeros(15), error=True, noise=2).error, 6 * np.linalg.norm(weights, axis=0), atol=1e-12)


@pytest.mark.parametrize("way", [1, -1])
def test_noise_adds_up_across_the_blocks_of_a_long_integral(way):
    count = 30_000
    error = pl.cumulative_integral(way * 0.5, np.zeros(count), points=2, noise=1, error=True).error
    assert_allclose(error[1:], 3 * 0.5 * np.sqrt(np.arange(1, count) - 0.5))  # weights 1/2, 1, ..., 1, 1/2


def test_auto_chooses_place_by_place():
    x = np.linspace(0, 8, 81)
    y = np.sin(x) + np.abs(x - 4)
    error = np.abs(pl.differentiate(x, y, points="auto") - np.cos(x) - np.sign(x - 4))
    assert error[np.abs(x - 4) > 1].max() < 1e-10
    assert error[np.abs(x - 4) > 0.15].max() < 0.01


def test_auto_stays_near_the_trapezoid_on_a_short_noisy_series():
    t = np.array([0, 0.25, 0.5, 1, 2, 3.5, 5, 7, 9, 12, 24])
    y = (np.exp(-t / 12) - np.exp(-1.5 * t)) * np.random.default_rng(2).normal(1, 0.05, (20, len(t)))
    trapezoid = pl.integrate(t, y, points=2)
    assert np.abs(pl.integrate(t, y, points="auto") / trapezoid - 1).max() < 0.05
    assert np.abs(pl.integrate(t, y, points=4) / trapezoid - 1).max() > 0.05


@pytest.mark.parametrize("points", [None, "auto"])
def test_a_result_does_not_depend_on_the_other_queries(points):
    rng = np.random.default_rng(3)
    x = np.cumsum(rng.uniform(0.05, 0.15, 3000))
    y, at = np.sin(x) + rng.normal(0, 1e-5, len(x)), rng.uniform(x[0], x[-1], 4000)
    together = np.array(pl.differentiate(x, y, at=at, points=points, error=True))
    assert_allclose(pl.differentiate(x, y, at=at[:9], points=points, error=True), together[:, :9], rtol=1e-9)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("y", [[0, 0, 0, 0, 0, 0], [7, 7, 7, 7, 7, 7], [0, 1], [0, 0, 0, 1, 0, 0]])
@pytest.mark.parametrize("points", [None, "auto"])
def test_plain_tables_get_finite_estimates(call, y, points):
    error = call(3, y, error=True, points=points).error
    assert np.all(np.isfinite(error) & (error >= 0))
    assert len(set(y)) > 1 or np.all(error < 1e-12)


@pytest.mark.parametrize("points", [3, 5, 9])
@pytest.mark.parametrize("unit", [1, -1e3, 2.0**-400])
def test_the_quicker_way_to_the_errors_of_slopes_gives_the_same(points, unit, monkeypatch):
    rng = np.random.default_rng(4)
    x = np.cumsum(rng.uniform(0.05, 0.15, 50_000))
    y, left = np.sin(x) + rng.normal(0, [[0], [1e-5]], (2, len(x))), []

    def quick(*job, fill=interior_slopes.fill):
        left.append(fill(*job))
        return left[-1]

    monkeypatch.setattr(interior_slopes, "fill", quick)
    found = pl.differentiate(x * unit, y, points=points, error=True).error
    assert ([] in left) == (abs(unit) >= 1)  # it hands back what float64 cannot hold
    monkeypatch.setattr(interior_slopes, "fill", lambda segment, places, *rest: [slice(0, len(places))])
    assert_allclose(found, pl.differentiate(x * unit, y, points=points, error=True).error, rtol=1e-9)


@pytest.mark.parametrize(("size", "noise"), [(1e-160, 1e-2), (1, 1e200)])
def test_noise_far_above_the_values_gives_a_finite_error(size, noise):
    error = pl.integrate(1, size * np.sin(np.arange(5)), points=2, noise=noise, error=True).error
    assert error == pytest.approx(3 * noise * 3.5**0.5)


@pytest.mark.parametrize("count", [5, 7])
def test_auto_is_exact_on_a_short_cubic(count):
    x = np.cumsum(np.random.default_rng(0).uniform(0.5, 2, (100, count)), axis=1) - 3
    assert_allclose(pl.integrate(x, x**3, points="auto"), (x[:, -1] ** 4 - x[:, 0] ** 4) / 4, atol=1e-10)
    assert_allclose(pl.differentiate(x, x**3, points="auto"), 3 * x**2, atol=1e-10)
