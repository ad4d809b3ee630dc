"""A window that the library chooses stays near its samples, and one that is fixed says when it does not."""

import random
import warnings
from fractions import Fraction

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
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


@pytest.mark.parametrize("points", [None, "auto"])
@pytest.mark.parametrize("monotone", [False, True])
def test_values_stay_within_the_stated_distance_and_areas_are_theirs(points, monotone):
    rng = np.random.default_rng(0)
    x = np.cumsum(rng.lognormal(0, 1, 200) * np.resize([1, 300, 1], 200))
    y = np.cumsum(rng.lognormal(0, 1, 200)) if monotone else rng.normal(size=200)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    values = pl.interpolate(x, y, x[:-1, None] + np.outer(np.diff(x), nodes + 1) / 2, points=points)
    ranges = np.pad(np.ptp(sliding_window_view(y, 4), axis=1), 1, mode="edge")
    beyond = np.maximum(values.max(axis=1) - np.maximum(y[1:], y[:-1]), np.minimum(y[1:], y[:-1]) - values.min(axis=1))
    assert (beyond / ranges).max() <= 1.03 * (0.1 if monotone else 0.75)  # it is checked at 15 points only
    if points is None:
        assert_allclose(np.diff(pl.cumulative_integral(x, y)), values @ weights * np.diff(x) / 2, atol=1e-6)


@pytest.mark.parametrize(
    ("cases", "rival", "most"),
    [
        (families.outage_cases, 2, 0.05),
        (families.close_pair_cases, 2, 0.01),
        (families.scattered_cases, 4, 0.05),
    ],
)
def test_few_held_out_tables_are_far_off(cases, rival, most):
    """A small part of the study, so the bars are looser than its targets."""
    tables = list(cases(families.HELD_OUT, seed=0, repeats=8 if rival == 4 else 2))
    assert study.far_off(tables, "integral", rival) <= most


@pytest.mark.filterwarnings("error::paperlib.AccuracyWarning")
@pytest.mark.parametrize("x", [[0, 0.3, 1, 2.1, 2.2, 2.4, 2.5, 4.7], [0, 0.2, 0.5, 0.6, 0.7, 1.5, 2.3, 2.7, 4.9]])
def test_a_clean_sine_keeps_its_cubics(x):
    assert pl.integrate(x, np.sin(x)) == pytest.approx(1 - np.cos(x[-1]), abs=0.01)


@pytest.mark.filterwarnings("error::paperlib.AccuracyWarning")
@pytest.mark.parametrize("options", [{}, {"points": "auto"}, {"degree": "auto"}])
def test_a_log_with_an_outage(options):
    t = np.r_[0:200, 500:700] * 1.0
    y = 100 + 10 * np.sin(t / 8) + np.random.default_rng(9).normal(0, 0.3, (10, 400))
    assert_allclose(pl.integrate(t, y, **options), 69_900 + 80 * (1 - np.cos(699 / 8)), rtol=0.02)
    assert_allclose(pl.interpolate(t, y, np.arange(200, 500), **options), 100, atol=11)
    edges = pl.differentiate(t, y, **options)[:, [199, 200]]
    assert_allclose(edges.mean(axis=0), 1.25 * np.cos(t[[199, 200]] / 8), atol=0.5)


@pytest.mark.parametrize("points", [None, "auto"])
def test_readings_that_fall_in_line_by_chance_confirm_nothing(points):
    t, y = np.r_[0:6, 306:312] * 1.0, [99, 102, 98, 101, 100, 99, 99, 100, 101, 98, 102, 100.0]
    assert pl.integrate(t, y, points=points) == pytest.approx(30_800, rel=0.01)
    t = np.r_[0:20, 320:340] * 1.0
    logs = (100 + 10 * np.sin(t / 8) + np.random.default_rng(0).normal(0, 0.3, (1000, 40))).round()
    assert_allclose(pl.interpolate(t, logs, [95, 170, 245], points=points), 100, atol=15)


@pytest.mark.filterwarnings("error::paperlib.AccuracyWarning")
@pytest.mark.parametrize("points", [None, "auto"])
def test_a_great_bend_in_a_short_table_gets_a_warning_unless_it_is_exact(points):
    x = np.array([0, 1, 2, 1003, 1004.0])
    with pytest.warns(pl.AccuracyWarning, match=r"near x\[2\] = 2, the polynomial swings away"):
        pl.integrate(x, [98, 100, 102, 101, 98.0], points=points)
    assert pl.integrate(x, (x - 502) ** 2, points=points) == pytest.approx(2 * 502**3 / 3)


def test_a_close_pair_across_the_end_of_a_period():
    hours = np.r_[0:24, 23 + 3599 / 3600]
    y = 10 + 5 * np.cos(hours * np.pi / 12) + 0.1 * (hours > 23)
    assert pl.integrate(hours, y, period=24) == pytest.approx(240, abs=0.1)
    assert pl.interpolate(hours, y, 23.5, period=24) == pytest.approx(14.96, abs=0.05)


@pytest.mark.parametrize("points", [None, "auto"])
def test_a_titration_both_ways(points):
    volume, ph = [24, 24.5, 24.8, 24.9, 25, 25.1, 25.2, 25.5, 26], [2.69, 3, 3.4, 3.7, 7, 10.3, 10.6, 11, 11.29]
    assert 4 / 3 < pl.differentiate(volume, ph, at=24.8, points=points) < 3  # the chords on either side
    assert 24.9 < pl.interpolate(ph, volume, 5, points=points) < 25


@pytest.mark.parametrize(("count", "options"), [(4, {}), (10, {"points": 4})])
def test_a_window_that_must_be_kept_gets_a_warning_that_names_the_place(count, options):
    x, y = HOURS[-count:], LEVELS[-count:]
    with pytest.warns(pl.AccuracyWarning, match=r"near x\[\d\] = 24, the polynomial swings away"):
        value = pl.interpolate(x, y, 36, **options)
    assert value == pytest.approx(float(oracle.derivative(x, y, 36, 0, 4)))
    with warnings.catch_warnings(action="error"):
        pl.interpolate(x, (x - 36) ** 2, 36, **options)
