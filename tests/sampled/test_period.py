"""A periodic table gives what the middle of the same table, written out many times over, gives."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

import paperlib as pl

PERIOD, COUNT = 16, 14
X = np.array([3, 3.5, 5, 6, 7.5, 8.25, 9, 10.5, 12, 13, 14.5, 15.25, 16.5, 18])
Y = np.random.default_rng(0).integers(-64, 64, (2, COUNT)) / 8
OPTIONS = [{}, {"points": 2}, {"points": 7}, {"points": 9, "degree": 2}, {"breaks": [7.5, 15]}, {"breaks": [3]}]


def written_out(x, y, options):
    turns = PERIOD * np.arange(-4, 5)[:, None]
    breaks = {"breaks": (options["breaks"] + turns).ravel()} if "breaks" in options else {}
    return (x + turns).ravel(), np.tile(y, 9), options | breaks


@pytest.mark.filterwarnings("ignore::paperlib.AccuracyWarning")
@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("policy", ["raise", "omit", "propagate"])
@pytest.mark.parametrize(("closed", "way"), [(False, 1), (True, 1), (False, -1), (True, -1)])
def test_there_is_no_seam(options, policy, closed, way):
    y, options = Y.copy(), options | {"nan_policy": policy}
    y[0, 0] = y[0, 0] if policy == "raise" else np.nan
    long_x, long_y, long_options = written_out(X, y, options)
    own = slice(4 * COUNT, 5 * COUNT + closed)
    x, y, options = long_x[own][::way], long_y[:, own][:, ::way], options | {"period": PERIOD}

    def same(found, expected):
        assert_allclose(found, expected, rtol=1e-11, atol=1e-11)

    same(pl.differentiate(x, y, **options), pl.differentiate(long_x, long_y, **long_options)[:, own][:, ::way])
    at = np.array([18.5, -13, 40.25, 3, 19, 7.5 - PERIOD, 2.75])
    for order in 0, 1:
        same(
            pl.differentiate(x, y, order, at=at, **options),
            pl.differentiate(long_x, long_y, order, at=at, **long_options),
        )
    for a, b in (18.5, 20), (-20.25, 41), (9, -1), (5.5, 6.25), (4, 4 + PERIOD), (7, 7):
        same(pl.integrate(x, y, a, b, **options), pl.integrate(long_x, long_y, a, b, **long_options))
    same(pl.integrate(x, y, **options), pl.integrate(long_x, long_y, x[0], x[0] + way * PERIOD, **long_options))
    running = [pl.integrate(long_x, long_y, x[0], end, **long_options) for end in x]
    same(pl.cumulative_integral(x, y, **options), np.transpose(running))


@pytest.mark.parametrize(
    "options", [{}, {"points": 7}, {"points": "auto"}, {"points": 9, "degree": 3}, {"degree": "auto"}]
)
@pytest.mark.parametrize("closed", [False, True])
def test_an_even_integral_is_the_trapezoid_rules(options, closed):
    x = np.linspace(0, 2 * np.pi, 30 + closed, endpoint=closed)
    y = np.exp(np.cos(x)) + np.random.default_rng(1).normal(0, 0.01, len(x))
    trapezoids = (y.sum() - closed * (y[0] + y[-1]) / 2) * 2 * np.pi / 30
    for grid in x, x[1]:
        assert pl.integrate(grid, y, period=2 * np.pi, **options) == pytest.approx(trapezoids, rel=1e-14)


def test_exact_and_many_digits():
    x, y = [Fraction(value) for value in X], [Fraction(value) for value in Y[0]]
    long_x, long_y = [value + PERIOD * turn for turn in range(-2, 3) for value in x], y * 5
    assert list(pl.differentiate(x, y, period=PERIOD)) == list(pl.differentiate(long_x, long_y)[2 * COUNT : 3 * COUNT])
    area = pl.integrate(long_x, long_y, "-7/3", 30)
    assert pl.integrate(x, y, "-7/3", 30, period=PERIOD) == area
    with mpmath.workdps(50):
        assert (
            abs(pl.integrate(x, y, "-7/3", 30, period=PERIOD, dps=40) * area.denominator / area.numerator - 1) < 1e-40
        )


@pytest.mark.parametrize("count", [40, 3000])
def test_the_estimate_covers_the_seam_and_is_no_larger_there(count):
    x = np.arange(count) * (2 * np.pi / count)
    for grid in x, x[1]:
        slope, error = pl.differentiate(grid, np.sin(x + 1), period=2 * np.pi, error=True)
        assert (abs(slope - np.cos(x + 1)) <= error).all()
        assert error[[0, -1]].max() <= 2 * error[5:-5].max()


def test_a_query_whole_periods_from_a_sample_is_on_it():
    x = np.arange(12) * 0.1
    y = np.random.default_rng(2).normal(size=12)
    assert_allclose(pl.differentiate(x, y, at=x + 7 * 1.2, period=1.2), pl.differentiate(x, y, period=1.2), rtol=1e-11)


def test_times_take_a_duration_or_a_number_in_their_unit():
    hours, y = np.arange(0, 24, 3), [5.0, 4, 6, 9, 12, 11, 8, 6]
    times = np.datetime64("2024-01-01T00") + hours.astype("timedelta64[h]")
    for period in np.timedelta64(1, "D"), 24:
        assert pl.integrate(times, y, period=period, time_unit="h") == pytest.approx(3 * sum(y))


def test_ends_that_disagree_are_not_merged_in_silence():
    with pytest.warns(pl.AccuracyWarning, match=r"x\[0\] = 0 and x\[4\] = 4 are one period apart, but their y differ"):
        pl.differentiate(1, [0.0, 1, 2, 3, 4], period=4)


@pytest.mark.parametrize(
    ("period", "message"),
    [
        (14.5, r"from x\[0\] = 3 to x\[13\] = 18, which is longer than its period of 14.5"),
        (0, "must be a positive length"),
        (True, "must be a positive length"),
        (np.inf, "must be finite"),
        ([16, 17], "must be one number"),
        ("long", "not a number"),
        (np.timedelta64(1, "D"), "must be a number, as x holds numbers"),
    ],
)
def test_a_bad_period(period, message):
    with pytest.raises(pl.InputError, match=message) as caught:
        pl.differentiate(X, Y, period=period)
    assert caught.value.argument == "period"


def test_a_far_query_keeps_its_phase():
    x = np.arange(8) * 0.75
    assert pl.interpolate(x, np.sin(x), 1e17, period=6) == pl.interpolate(x, np.sin(x), float(10**17 % 6))


@pytest.mark.parametrize("form", ["{:.4f}", "{:.3f}", "{:.2f}", "{:.5g}"])
@pytest.mark.parametrize("start", [0, -np.pi])
def test_a_last_x_that_is_one_period_on_to_its_decimals_closes_the_table(form, start):
    x = np.array([float(form.format(t)) for t in start + np.linspace(0, 2 * np.pi, 37)])
    y, options = np.cos(x) + 0.01 * (x == x[-1]), {"period": 2 * np.pi}
    found = pl.differentiate(x, y, **options)
    assert_allclose(found, -np.sin(x), atol=0.03)
    assert_allclose(pl.differentiate(x[None], y[None], **options)[0], found)
    assert_allclose(pl.differentiation_matrix(x, **options) @ y, found, atol=1e-12)


@pytest.mark.parametrize(("x", "period"), [([0, 6, 12, 23], 24), ([0, 6, 12, 23], 23.1), ([0, 0.1, 0.3, 0.9], 1)])
def test_a_last_x_that_is_not_rounded_stays_a_sample(x, period):
    y = [1.0, 2, 4, 3]
    assert pl.integrate(x, y, points=2, period=period) == pytest.approx(pl.integrate([*x, period], [*y, 1], points=2))


def test_a_window_may_wrap_right_round():
    x, y, options = np.arange(5.0), np.array([0.0, 1, 0, -1, 0]), {"period": 4, "points": 5}
    for found in (
        pl.differentiate(x, y, **options),
        pl.differentiate(x[None], y[None], **options)[0],
        pl.differentiation_matrix(x, **options) @ y,
    ):
        assert_allclose(found, np.array([1, 0, -1, 0, 1]) * 4 / 3, atol=1e-15)
