"""A window that magnifies errors gives one warning, and a sound one gives none. A stray one fails a test."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import paperlib as pl
from paperlib.sampled.kernels import interior


def warning_of(function, *arguments, **options):
    with pytest.warns(pl.AccuracyWarning) as caught:
        function(*arguments, **options)
    assert len(caught) == 1
    assert caught[0].filename == __file__
    return str(caught[0].message)


@pytest.mark.parametrize("function", [pl.integrate, pl.cumulative_integral, pl.differentiate])
def test_wild_steps(function):
    assert "the window of 3 points magnifies errors" in warning_of(function, [0, 1, 1000], [2.0, 1.0, 1.0])
    function([0, 1, 1000], [2.0, 1.0, 1.0], points="auto")


def test_a_step_a_hundred_times_the_last():
    assert "near x[1] = 1," in warning_of(pl.integrate, [0, 1, 100], [2.0, 1.0, 1.0])
    assert pl.integrate([0, 1, 100], [2.0, 1.0, 1.0], points=2) == 100.5


@pytest.mark.parametrize("count", [30, 100, 5000])
def test_a_smooth_log_spaced_table_is_trusted(count):
    x = np.geomspace(1e-3, 1e3, count)
    for y in np.log(x), np.sqrt(x), 1 / (1 + x):
        pl.differentiate(x, y)
        pl.interpolate(x, y, np.sqrt(x[1:] * x[:-1]))
        pl.cumulative_integral(x, y)
    assert_allclose(pl.integrate(x, np.sqrt(x)), (1e4 * 10**0.5 - 1e-5 * 10**0.5) / 1.5, rtol=0.02)


@pytest.mark.parametrize("count", [60, 5000])
@pytest.mark.parametrize("as_step", [False, True])
def test_a_wide_window_fails_at_the_ends_of_noisy_data_only(count, as_step):
    x = np.arange(count) / 16
    y, grid = np.sin(x), 1 / 16 if as_step else x
    pl.differentiate(grid, y, points=15)
    assert "give fewer points" in warning_of(pl.differentiate, grid, y.round(4), points=15)
    assert "give fewer points" in warning_of(pl.differentiate, grid, y, points=15, noise=1e-4)
    pl.differentiate(grid, y.round(4), at=x[20:-20], points=15)


@pytest.mark.parametrize("function", [pl.differentiate, pl.cumulative_integral])
@pytest.mark.parametrize("place", [1, interior.QUICK_BLOCK, 25_000, 39_990])
def test_one_close_pair_in_a_long_table_is_found_in_any_row(function, place):
    x = np.arange(40_000) / 64
    x[place + 1] = x[place] + 1e-8
    noisy = np.sin(x) + np.random.default_rng(0).normal(0, 1e-6, len(x))
    message = warning_of(function, x, [1e9 * x, noisy], points=4)
    assert abs(int(message.split("[")[1].split("]")[0]) - place) <= 3


@pytest.mark.parametrize("apart", [0.5, 2, 3])
def test_a_close_pair_is_found_however_far_apart_noise_sets_its_y(apart):
    x = np.arange(300) / 64
    x[101] = x[100] + 1e-8
    noise = np.random.default_rng(0).normal(0, 1e-6, len(x))
    noise[101] = noise[100] + apart * 2**0.5 * 1e-6  # so many standard errors of a difference
    assert "near x[" in warning_of(pl.integrate, x, np.sin(x) + noise, points=4)
    assert pl.integrate(x, np.sin(x) + noise) == pytest.approx(1 - np.cos(x[-1]), abs=1e-5)


@pytest.mark.parametrize("count", [30, 5000])
def test_the_default_warns_of_slopes_at_a_close_pair_as_no_window_helps_there(count):
    x = np.arange(count) / 64
    x[16] = x[15] + 1e-8
    assert "near x[1" in warning_of(pl.differentiate, x, np.sin(x) + np.random.default_rng(0).normal(0, 1e-6, count))


def test_a_far_extrapolation_from_an_even_grid():
    y = np.sin(np.arange(20) / 7).round(2)
    assert "near x[19]" in warning_of(pl.interpolate, 1, y, 40, extrapolate=True)


def test_noise_that_is_extrapolated_to_a_far_break():
    t = np.r_[0:301, 360:721] / 30
    y = 20 + 3 * np.sin(t * np.pi / 12) + np.random.default_rng(1).normal(0, 0.1, len(t))
    assert "beyond x[300]" in warning_of(pl.interpolate, t, y, 10.5, breaks=[11])
    assert "near x[300]" in warning_of(pl.interpolate, t[:301], y[:301], 10.5, extrapolate=True)


@pytest.mark.parametrize("options", [{}, {"points": "auto"}, {"points": 2}, {"degree": "auto"}, {"dps": 20}])
def test_a_break_inside_an_outage(options):
    t = np.r_[0:40, 340:380] * 1.0
    y = 100 + 10 * np.sin(t / 8) + np.random.default_rng(9).normal(0, 0.3, 80)
    assert "= 340 are extrapolated far" in warning_of(pl.integrate, t, y, breaks=[40], **options)
    assert "= 39 are extrapolated far" in warning_of(pl.integrate, t[::-1], y[::-1], breaks=[339.5], **options)
    pl.integrate(t, y, 0, 39, breaks=[20.9, 200], **options)
    pl.differentiate(t, y, breaks=[200], **options)


@pytest.mark.parametrize("points", [None, "auto"])
def test_slopes_at_a_close_pair_in_a_clean_table(points):
    x = np.r_[0:12, 11.001, 12:24]
    y = np.sin(x / 4)
    pl.differentiate(x, y, points=points)
    y[12] += 0.1
    assert "at x[11] = 11 and the next" in warning_of(pl.differentiate, x, [x, y], points=points)
    pl.differentiate(x, y, at=[3, 20], points=points)
    hours = np.r_[0:24, 23 + 3599 / 3600]
    y = 10 + 5 * np.cos(hours * np.pi / 12) + 0.1 * (hours > 23)
    assert "at x[24]" in warning_of(pl.differentiate, hours, y, period=24, points=points)


def test_a_gain_beyond_the_range_of_floats_is_put_in_words():
    assert "over 1e+308 times" in warning_of(pl.interpolate, [0, 1, 2], [0, 1, 5], "1e500", dps=20, extrapolate=True)


def test_a_long_last_interval_that_swamps_a_noisy_integral():
    t = np.array([0, 0.25, 0.5, 1, 2, 3.5, 5, 7, 9, 12, 24])
    y = np.exp(-t / 12) - np.exp(-1.5 * t)
    y[8] *= 1.15
    assert "near x[9] = 12," in warning_of(pl.integrate, t, y, points=4)


def test_many_faults_give_one_warning():
    x = [0, 1, 100, 101, 102, 202]
    assert "near" in warning_of(pl.integrate, x, np.array([[2, 1, 1, 2, 1, 1]] * 3), breaks=[100.5])


def test_a_close_pair_in_a_long_table_is_found_though_the_slope_lies_between_its_chords():
    x = np.arange(5000) / 64
    x[3001] = x[3000] + 1e-8
    noisy = np.sin(x) + np.random.default_rng(0).normal(0, 1e-6, len(x))
    assert "near x[3001]" in warning_of(pl.differentiate, x, noisy, points=3)
