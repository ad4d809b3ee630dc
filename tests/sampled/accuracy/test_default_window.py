"""The default window gives way on very uneven steps, and nowhere else."""

import random
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import paperlib as pl
from benchmarks import families, study
from tests.sampled import oracle

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.AccuracyWarning")

HOURS = np.array([0, 0.25, 0.5, 1, 2, 4, 8, 12, 24, 48])
LEVELS = 10 * (np.exp(-0.3 * HOURS) - np.exp(-2 * HOURS))
# Each function, and the size of its default window.
JOBS = {
    "interpolate": (lambda x, y, **options: pl.interpolate(x, y, (x[1:] + x[:-1]) / 2, **options), 4),
    "differentiate": (pl.differentiate, 5),
    "second derivative": (lambda x, y, **options: pl.differentiate(x, y, 2, **options), 7),
    "integrate": (pl.integrate, 4),
    "cumulative_integral": (pl.cumulative_integral, 4),
}
each_job = pytest.mark.parametrize(("call", "size"), JOBS.values(), ids=JOBS)


def fractions(values):
    return np.array([Fraction(value) for value in values])


@pytest.fixture(scope="module")
def curves():
    return list(families.short_cases(families.HELD_OUT_CURVES, families.HELD_OUT_SCHEDULES, seed=0, repeats=2))


@pytest.mark.filterwarnings("error::paperlib.AccuracyWarning")
def test_the_area_under_a_drug_curve():
    truth = 10 * ((1 - np.exp(-14.4)) / 0.3 - 0.5)
    area, error = pl.integrate(HOURS, LEVELS, error=True)
    assert abs(area - truth) < min(abs(pl.integrate(HOURS, LEVELS, points=2) - truth), error)
    assert error < truth / 3


def test_a_given_size_never_gives_way():
    assert pl.integrate(HOURS, LEVELS, points=4) == pytest.approx(float(oracle.integral(HOURS, LEVELS, 0, 48, 4)))


@pytest.mark.parametrize("job", ["integral", "cumulative integral", "value", "first derivative"])
def test_few_short_curves_are_far_off_and_the_estimate_covers_them(curves, job):
    assert study.far_off(curves, job) <= 0.05
    assert study.far_off(curves, job, points=5 if "derivative" in job else 4) > 0.2
    assert study.coverage(curves, job)[0] >= 0.95


def test_the_estimate_of_a_short_curves_area_is_of_use(curves):
    assert study.share_of_area(curves) < 1 / 3


@each_job
def test_it_gives_way_alike_in_every_arithmetic_direction_and_unit(call, size):
    found = call(HOURS, LEVELS)
    assert not np.allclose(found, call(HOURS, LEVELS, points=size))
    assert np.array_equal(call(HOURS, LEVELS, error=True).value, found)
    for options in {}, {"dps": 30}:
        assert_allclose(np.array(call(fractions(HOURS), fractions(LEVELS), **options), float), found, atol=1e-12)
    assert_allclose(call(HOURS + 1e6, LEVELS * 1e-200), found * 1e-200, atol=1e-212)
    backwards = call(HOURS[::-1], LEVELS[::-1])
    if call is pl.cumulative_integral:
        assert_allclose(backwards[::-1] - backwards[-1], found, atol=1e-12)
    else:
        assert_allclose(-backwards if call is pl.integrate else backwards[::-1], found, atol=1e-12)


def test_a_constant_in_y_has_no_say():
    assert pl.integrate(HOURS, LEVELS + 1e6) - 48e6 == pytest.approx(pl.integrate(HOURS, LEVELS))


@each_job
def test_each_row_gives_way_by_itself(call, size):
    rows = np.array([LEVELS, HOURS**3, np.exp(-HOURS / 5)])
    together = call(HOURS, rows, error=True)
    for row, *found in zip(rows, *together, strict=True):
        assert_allclose(found, call(HOURS, row, error=True), rtol=1e-12)


@pytest.mark.parametrize("offset", [0, 10**25])
@pytest.mark.parametrize("count", [4, 5, 6, 12])
def test_cubics_stay_exact_on_any_grid(count, offset):
    rng = random.Random(count)
    for _ in range(10):
        x = np.cumsum([Fraction(10) ** rng.randint(-9, 3) / rng.randint(1, 9) for _ in range(count)])
        root = rng.choice(x) + Fraction(1, 7)
        y, middles = (x - root) ** 3 + offset, (x[1:] + x[:-1]) / 2
        assert list(pl.interpolate(x, y, middles)) == list((middles - root) ** 3 + offset)
        assert list(pl.differentiate(x, y)) == list(3 * (x - root) ** 2)
        areas = (x - root) ** 4 / 4 + offset * x
        assert list(pl.cumulative_integral(x, y)) == list(areas - areas[0])


@each_job
def test_steps_within_threefold_keep_the_default_whatever_y_is(call, size):
    rng = np.random.default_rng(0)
    x, y = np.cumsum(rng.choice([0.1, 0.3], 200)), rng.normal(size=200)
    assert np.array_equal(call(x, y), call(x, y, points=size))


@each_job
@pytest.mark.parametrize("count", [1000, 50_000])
def test_a_well_sampled_irregular_table_keeps_its_results(call, size, count):
    x = np.sort(np.random.default_rng(1).uniform(0, 20, count))
    assert np.array_equal(call(x, np.sin(x)), call(x, np.sin(x), points=size))


@pytest.mark.parametrize("place", [0, 20_000, 39_998])
def test_one_close_pair_does_not_spoil_a_long_noisy_integral(place):
    x = np.arange(40_000) / 64
    x[place + 1] = x[place] + 1e-8
    y = np.sin(x) + np.random.default_rng(0).normal(0, 1e-6, len(x))
    assert np.abs(pl.cumulative_integral(x, y) - (1 - np.cos(x))).max() < 2e-5
    assert np.abs(pl.cumulative_integral(x, y, points=4) - (1 - np.cos(x))).max() > 2e-4
