"""`degree`: each result is that of the least-squares polynomial on its window."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import savgol_filter

import paperlib as pl
from paperlib.sampled.kernels import least_squares, savitzky_golay
from tests.core.reference import solve
from tests.sampled import oracle


def fitted(x, y, t, size, degree, noise=None):
    """The coefficients of the fit on the window for t, from the normal equations in rationals."""
    window = [(x[i], y[i], 1 if noise is None else 1 / noise[i] ** 2) for i in oracle.window(x, t, size)]
    powers = range(degree + 1)
    matrix = [[sum(w * u ** (j + k) for u, _, w in window) for k in powers] for j in powers]
    return solve(matrix, [sum(w * v * u**j for u, v, w in window) for j in powers])


def derivative(x, y, t, order, *window):
    return sum(c * math.perm(k, order) * t ** (k - order) for k, c in enumerate(fitted(x, y, t, *window)) if k >= order)


def integral(x, y, a, b, *window):
    edges = pairwise([a, *(node for node in x if a < node < b), b])
    return sum(
        c * (high**k - low**k) / k
        for low, high in edges
        for k, c in enumerate(fitted(x, y, (low + high) / 2, *window), 1)
    )


@pytest.mark.parametrize(("size", "degree"), [(4, 2), (7, 3), (13, 2), (16, 4)])
@pytest.mark.parametrize("weighted", [False, True])
def test_all_three_arithmetics_give_the_fit_on_each_window(size, degree, weighted):
    rng = random.Random(size)
    x, y = oracle.random_table(rng, 20)
    noise = [Fraction(rng.randint(1, 30), 10) for _ in x] if weighted else None
    at, a, b = [x[0] - 1, x[3], x[9] + Fraction(1, 4)], x[2] + Fraction(1, 4), x[-1] - Fraction(1, 8)
    window, options = (size, degree, noise), {"points": size, "degree": degree, "noise": noise, "extrapolate": True}
    cases = [
        (lambda x, y, **more: pl.differentiate(x, y, **more), [derivative(x, y, t, 1, *window) for t in x]),
        (lambda x, y, **more: pl.interpolate(x, y, at, **more), [derivative(x, y, t, 0, *window) for t in at]),
        (lambda x, y, **more: pl.differentiate(x, y, 2, at=at, **more), [derivative(x, y, t, 2, *window) for t in at]),
        (lambda x, y, **more: [pl.integrate(x, y, a, b, **more)], [integral(x, y, a, b, *window)]),
        (lambda x, y, **more: pl.cumulative_integral(x, y, **more)[[5]], [integral(x, y, x[0], x[5], *window)]),
    ]
    for call, expected in cases:
        assert list(call(x, y, **options)) == expected
        assert_allclose(call(np.array(x, float), y, **options), np.array(expected, float), rtol=1e-11, atol=1e-12)
        with mpmath.workdps(60):
            for found, true in zip(call(x, y, dps=40, **options), expected, strict=True):
                assert abs(found * true.denominator - true.numerator) <= 1e-40 * abs(true.numerator)


@pytest.mark.parametrize(("size", "degree", "order"), [(5, 2, 0), (11, 3, 1), (51, 4, 2), (301, 2, 1), (7, 0, 0)])
@pytest.mark.parametrize("step", [0.1, -2.0])
def test_an_even_grid_gives_savitzky_and_golay_ends_included(size, degree, order, step):
    y = np.random.default_rng(0).normal(size=(2, 400))
    expected = savgol_filter(y, size, degree, order, step)
    for x in step, 5 + step * np.arange(400):
        assert_allclose(
            pl.differentiate(x, y, order, points=size, degree=degree), expected, atol=1e-9 * abs(expected).max()
        )


@pytest.mark.parametrize("size", [40, 41])
def test_the_even_stencil_gives_what_the_plain_way_gives(size, monkeypatch):
    y = 1e6 + np.random.default_rng(0).normal(size=2 * savitzky_golay.QUICK_BLOCK + 77)
    calls = [pl.differentiate, lambda *table, **more: pl.differentiate(*table, 0, **more), pl.cumulative_integral]
    quick = [call(0.5, y, points=size, degree=3) for call in calls]
    monkeypatch.setattr(savitzky_golay, "_WIDEST", 0)
    for call, found in zip(calls, quick, strict=True):
        assert_allclose(found, call(0.5, y, points=size, degree=3), rtol=1e-14, atol=1e-13)


GRIDS = {
    "far from 0": lambda rng, count: 1.7e9 + np.cumsum(rng.uniform(0.001, 0.01, count)),
    "eight decades": lambda rng, count: np.geomspace(1e-4, 1e4, count),
    "with great gaps": lambda rng, count: np.cumsum(rng.pareto(0.7, count) + 0.01),
}


@pytest.mark.filterwarnings("ignore:.*magnifies errors")
@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize(("count", "size", "degree"), [(1300, 1001, 4), (160, 101, 16), (40, 25, 22)])
def test_wide_windows_and_high_degrees_stay_accurate(grid, count, size, degree):
    rng = np.random.default_rng(0)
    x, y = GRIDS[grid](rng, count), 1000 + rng.normal(size=count)
    values, slopes = (pl.differentiate(x, y, order, points=size, degree=degree) for order in (0, 1))
    for i, start in (0, 0), (count // 2, count // 2 - size // 2):
        fit = pl.anchored_fit(x[start : start + size], y[start : start + size], anchors=[], degree=degree, dps=20)
        assert values[i] == pytest.approx(float(fit(x[i])), abs=1e-9)
        assert slopes[i] == pytest.approx(float(fit.derivative(x[i])), rel=1e-8)


@pytest.mark.parametrize("grid", GRIDS)
def test_a_shared_basis_gives_what_one_for_each_window_gives(grid, monkeypatch):
    rng = np.random.default_rng(1)
    x, y, noise = GRIDS[grid](rng, 900), rng.normal(size=(2, 900)), rng.lognormal(size=(2, 900))
    monkeypatch.setattr(least_squares, "_CELLS", 5000)
    shared = pl.differentiate(x, y, points=120, degree=4, noise=noise)
    monkeypatch.setattr(least_squares, "_OVERHANG", 0)
    assert_allclose(shared, pl.differentiate(x, y, points=120, degree=4, noise=noise), rtol=1e-7)


@pytest.mark.parametrize("share", [1e-8, 1e-20, 1e-200, 1e200])
def test_samples_of_very_different_noise(share):
    x, y = noisy(np.random.default_rng(6), 60)
    noise = np.ones(60)
    noise[[22, 35]] = share
    options = {"points": 31, "degree": 4, "noise": noise, "at": x[10:50:4]}
    assert_allclose(pl.differentiate(x, y, **options), pl.differentiate(x, y, dps=20, **options).astype(float), 1e-9)


def test_gaps_breaks_and_complex_y():
    x = np.arange(30.0)
    y = np.where(x < 14.5, x**2, 1j * x) + 0j
    y[[4, 20]] = np.nan
    expected, options = np.where(x < 14.5, 2 * x, 1j), {"points": 7, "degree": 2, "breaks": [14.5]}
    assert_allclose(pl.differentiate(x, y, nan_policy="omit", **options), expected, atol=1e-12)
    spoilt = (x < 8) | (abs(x - 20) <= 3) | ((x > 14.5) & (x < 17))
    assert_allclose(
        pl.differentiate(x, y, nan_policy="propagate", **options), np.where(spoilt, np.nan, expected), atol=1e-12
    )


def noisy(rng, count=300, level=0.02):
    x = (np.arange(count) + rng.uniform(-0.3, 0.3, count)) * (6 / count)
    return x, np.sin(2 * x) + rng.normal(0, level, count)


def test_auto_smooths_noise_and_says_how():
    x, y = noisy(np.random.default_rng(2))
    slopes = pl.differentiate(x, y, degree="auto")
    assert np.std(slopes - 2 * np.cos(2 * x)) < np.std(np.gradient(y, x) - 2 * np.cos(2 * x)) / 8
    assert np.array_equal(slopes, pl.differentiate(x, y, **pl.chosen_fit(x, y)._asdict()))
    assert pl.chosen_fit(x, y, degree=2).degree == 2
    assert pl.chosen_fit(x, y, points=31).points == 31
    assert pl.chosen_fit(x, y, 4).degree >= 4


@pytest.mark.parametrize("count", [3, 12, 40, 1000])
@pytest.mark.parametrize("f", [np.sin, np.exp, lambda x: abs(x - 1.3) + np.sin(x), np.zeros_like])
def test_auto_interpolates_a_clean_table(count, f):
    x = np.linspace(0, 3, count)
    assert np.array_equal(pl.differentiate(x, f(x), degree="auto"), pl.differentiate(x, f(x), points="auto"))


@pytest.mark.parametrize("y", [[0] * 20 + [1] * 20, [abs(i % 20 - 10) for i in range(70)], [i**3 for i in range(40)]])
def test_whole_numbers_are_not_taken_for_noise(y):
    assert pl.chosen_fit(1, y) == ("auto", None)


def test_auto_smooths_counts_on_a_baseline_of_zeros():
    x = np.linspace(-10, 10, 500)
    mean = 300 * np.exp(-(x**2))
    y = np.random.default_rng(7).poisson(mean)
    errors = [np.std(slopes + 2 * x * mean) for slopes in (pl.differentiate(x, y, degree="auto"), np.gradient(y, x))]
    assert errors[0] < errors[1] / 5


@pytest.mark.parametrize("noise", [None, 0.3])
def test_auto_does_not_follow_the_stairs_of_a_coarse_scale(noise):
    x = np.linspace(0, 20, 500)
    assert_allclose(pl.differentiate(x, np.round(20 + x / 3), degree="auto", noise=noise), 1 / 3, rtol=0.1)


def test_auto_heeds_the_noise_that_is_given():
    rng = np.random.default_rng(8)
    x, noise = np.linspace(0, 6, 400), rng.lognormal(-4, 1.5, 400)
    y = rng.normal(np.sin(x), noise)
    weighted, error = pl.differentiate(x, y, degree="auto", noise=noise, error=True)
    assert np.std(weighted - np.cos(x)) < np.std(pl.differentiate(x, y, degree="auto") - np.cos(x)) / 2
    assert np.mean(abs(weighted - np.cos(x)) <= error) >= 0.9
    assert pl.chosen_fit(x, y, noise=0) == ("auto", None)


@pytest.mark.parametrize(("x_unit", "y_unit"), [(2.0**-500, 1), (1, 2.0**1000), (2.0**-1000, 2.0**-1000)])
def test_auto_and_its_error_do_not_depend_on_the_units(x_unit, y_unit):
    x, y = noisy(np.random.default_rng(9))
    scaled = np.array(pl.differentiate(x * x_unit, y * y_unit, degree="auto", error=True))
    assert_allclose(scaled * (x_unit / y_unit), pl.differentiate(x, y, degree="auto", error=True), rtol=1e-6)


@pytest.mark.parametrize("options", [{}, {"period": 7}, {"noise": np.linspace(0.01, 0.1, 60)}])
def test_auto_gives_a_series_on_its_own_grid_what_it_gets_alone(options):
    rng = np.random.default_rng(10)
    x = np.cumsum(rng.uniform(0.05, 0.15, (5, 60)), axis=1)
    y = rng.normal(np.sin(2 * np.pi * x / 7), [[0], [1e-5], [1e-3], [0.03], [0.3]])
    together = pl.differentiate(x, y, degree="auto", error=True, **options)
    for i in range(5):
        alone = pl.differentiate(x[i], y[i], degree="auto", error=True, **options)
        assert_allclose([together.value[i], together.error[i]], alone, rtol=1e-6, atol=1e-11)


def test_a_wild_sample_gets_a_warning():
    x, y = noisy(np.random.default_rng(11))
    y[123] = -9999
    with pytest.warns(pl.AccuracyWarning, match=r"at x\[123\].*spoils the smoothing") as caught:
        pl.integrate(x, [np.sin(x), y], degree="auto")
    assert caught[0].message.index == 123


@pytest.mark.parametrize("dps", [None, 20])
def test_a_fit_that_magnifies_noise_gets_a_warning(dps):
    x = np.repeat(np.arange(6.0), 5) + 1e-7 * np.arange(30)  # five readings at nearly each of six places
    y = np.random.default_rng(12).normal(x, 0.01)
    with pytest.warns(pl.AccuracyWarning, match="the fit to 7 points magnifies"):
        pl.differentiate(x, y, points=7, degree=3, dps=dps)
    assert_allclose(pl.differentiate(x, y, points=21, degree=3, dps=dps).astype(float), 1, atol=0.1)


def test_a_high_degree_on_a_clean_table_gets_no_warning():
    x = np.linspace(0, 6, 100)
    assert_allclose(pl.differentiate(x, np.sin(x), points=41, degree=35), np.cos(x), atol=1e-7)


@pytest.mark.parametrize(
    ("count", "options", "advice"),
    [
        (5000, {"points": 2001, "degree": 3}, "ask for fewer results"),
        (5000, {"points": 2001, "degree": 3, "dps": 20}, "ask for fewer results"),
        (500, {"points": 201, "degree": 3, "noise": np.linspace(1, 2, 500)}, "dps=30"),
    ],
)
def test_too_costly_an_exact_fit_is_refused(count, options, advice):
    with pytest.raises(pl.InputError, match=f"the limit in exact or mpmath arithmetic is 10,000,000.*{advice}"):
        pl.differentiate(1, list(range(count)), **options)


def test_a_fit_that_interpolates_has_the_limit_of_interpolation():
    x = [i + Fraction(1, 10**30 + i) for i in range(150)]
    with pytest.raises(pl.InputError, match="each exact result would have"):
        pl.differentiate(x, x, points=150, degree=149)


def test_each_series_and_piece_has_its_own_fit():
    x, y = noisy(np.random.default_rng(3))
    rows = np.array([y, np.cos(x), np.where(x < 3, y, x)])
    assert_allclose(pl.differentiate(x, rows, degree="auto"), [pl.differentiate(x, row, degree="auto") for row in rows])
    assert pl.chosen_fit(x, rows).degree[:2].tolist() == [pl.chosen_fit(x, y).degree, None]
    assert pl.chosen_fit(x, rows[2], breaks=[3]).degree[[0, -1]].tolist() == [
        pl.chosen_fit(x[x < 3], y[x < 3]).degree,
        None,
    ]


def test_auto_in_exact_arithmetic_chooses_as_floats_do():
    x, y = (np.round(1000 * array).astype(int).tolist() for array in noisy(np.random.default_rng(4), 40, 0.1))
    exact = pl.integrate(x, y, degree="auto")
    assert isinstance(exact, Fraction)
    assert float(exact) == pytest.approx(pl.integrate(np.array(x), y, degree="auto"), rel=1e-12)


@pytest.mark.parametrize("options", [{"degree": "auto"}, {"points": 21, "degree": 3}, {"points": 201, "degree": 2}])
def test_the_estimate_covers_noise_and_bias(options):
    rng, covered = np.random.default_rng(5), []
    for _ in range(4):
        x, y = noisy(rng)
        results = pl.differentiate(x, y, error=True, **options), pl.cumulative_integral(x, y, error=True, **options)
        truths = 2 * np.cos(2 * x), (np.cos(2 * x[0]) - np.cos(2 * x)) / 2
        covered.append(
            [np.mean(abs(value - true) <= error) for (value, error), true in zip(results, truths, strict=True)]
        )
        assert np.median(results[0].error) < 10 * np.median(abs(results[0].value - truths[0]))
    assert np.mean(covered, axis=0).min() >= 0.9


@pytest.mark.parametrize(
    ("options", "argument", "message"),
    [
        ({"degree": 2}, "points", "degree=2 needs the size of the window"),
        ({"degree": 5, "points": 5}, "degree", "degree=5 needs at least 6 samples in a window, and points=5"),
        ({"degree": 1, "points": 5, "order": 2}, "degree", "a derivative of order 2 needs degree 2"),
        ({"degree": 2.5, "points": 5}, "degree", "must be a whole number"),
        ({"degree": "best"}, "degree", "or give 'auto'"),
        ({"degree": 2, "points": 301}, "y", "points=301 needs at least 301 samples, but the table has 9"),
        ({"degree": 9, "points": "auto"}, "y", "degree=9 needs at least 10 samples"),
        ({"degree": 2, "points": 5, "noise": [0, *[1] * 8]}, "noise", r"y\[0\] is 0.0, and must be positive to weight"),
    ],
)
def test_bad_combinations(options, argument, message):
    with pytest.raises(pl.InputError, match=message) as caught:
        pl.differentiate(1, np.ones(9), **options)
    assert caught.value.argument == argument


@pytest.mark.parametrize(("size", "degree"), [(21, 2), (40, 1), (9, 3)])
@pytest.mark.parametrize("jitter", [0, 0.3])
def test_a_sample_outside_a_window_has_no_effect(size, degree, jitter):
    x, y = np.arange(100) + jitter * np.sin(np.arange(100)), np.random.default_rng(0).normal(size=100)
    for wild in range(0, 100, 7):
        starts = np.clip(np.arange(100) + 1 - (size + 1) // 2, 0, 100 - size)
        clear = (wild < starts) | (wild >= starts + size)
        for more in {}, {"at": x + 0}:
            plain, spiked = (
                pl.differentiate(x, y + 1e20 * height * (np.arange(100) == wild), points=size, degree=degree, **more)
                for height in (0, 1)
            )
            assert np.array_equal(plain[clear], spiked[clear])


@pytest.mark.parametrize("dps", [None, 20])
def test_a_fit_that_runs_wild_across_a_gap_names_it(dps):
    x, options = np.r_[0:12, 300:312] * 1.0, {"points": 5, "degree": 2, "dps": dps}
    y = 100 + np.resize([1, -1, -1, 1, 0], 24)
    with pytest.warns(pl.AccuracyWarning, match=r"in the gap after x\[11\] = 11"):
        pl.integrate(x, y, **options)
    pl.integrate(x, y, 0, 11, **options)
    pl.integrate(x, (x - 150) ** 2, **options)
    pl.integrate(x, y, points=5, degree=1, dps=dps)


@pytest.mark.parametrize("own_grids", [False, True])
def test_auto_fits_each_side_of_a_long_gap_by_itself(own_grids):
    x, y = noisy(np.random.default_rng(13), 120, 0.1)
    x[60:] += 50
    fit, grid = pl.chosen_fit(x, y)._asdict(), [x, x] if own_grids else x
    assert fit["points"] <= 60
    slopes, error = pl.differentiate(grid, [y, y], degree="auto", error=True)
    assert_allclose(slopes[1], np.r_[pl.differentiate(x[:60], y[:60], **fit), pl.differentiate(x[60:], y[60:], **fit)])
    assert np.isfinite(error).all()
    middle = pl.interpolate(grid, [y, y], x[59:61].mean(), degree="auto")
    assert_allclose(middle, y[59:61].mean())


@pytest.mark.parametrize("dps", [None, 20])
def test_auto_names_a_gap_into_which_the_curve_goes_on(dps):
    x, noise = np.r_[0:12, 40:52] * 1.0, np.random.default_rng(0).normal(0, 1, 24)
    with pytest.warns(pl.AccuracyWarning, match=r"in the gap after x\[11\] = 11, the results keep near its edges"):
        pl.integrate(x, (x - 25) ** 2 + noise, degree="auto", dps=dps)
    pl.integrate(x, (x - 25) ** 2 + noise, 0, 11, degree="auto", dps=dps)
    pl.integrate(x, 3 * x + noise, degree="auto", dps=dps)
    assert float(pl.integrate(x, (x - 25) ** 2 + noise / 1e6, degree="auto", dps=dps)) == pytest.approx(11067)


def test_one_window_for_very_different_densities_gets_a_warning():
    t, noise = np.logspace(-2, 2.5, 300), np.random.default_rng(0).normal(0, 0.005, 300)
    with pytest.warns(pl.AccuracyWarning, match="times as dense as usual.*use a smoothing spline"):
        pl.differentiate(t, np.sin(t / 10) + noise, degree="auto")
    assert_allclose(pl.differentiate(t, np.log(t) + noise, degree="auto"), 1 / t, rtol=0.3)


def test_a_short_peaked_curve_is_not_smoothed_away_in_silence():
    hours = [0, 0.3, 0.63, 1.05, 2.02, 3.53, 5.02, 7.17, 8.8, 11.6, 24.43]  # subject 9 of data/theoph.csv
    with pytest.warns(pl.AccuracyWarning, match=r"at x\[0\] = 0, the fit misses y by"):
        pl.integrate(hours, [0, 7.37, 9.03, 7.14, 6.33, 5.66, 5.67, 4.24, 4.11, 3.16, 1.12], degree="auto")


@pytest.mark.parametrize("kind", [float, Fraction])
@pytest.mark.parametrize("way", [1, -1])
def test_replicates_are_fitted(kind, way):
    x, y = (np.array([*map(kind, part)])[::way] for part in ([0, 0, 1, 1, 1, 2, 3, 3], [0, 1, 2, 2, 4, 3, 7, 6]))
    line, options = np.polynomial.Polynomial.fit(x.astype(float), y.astype(float), 1), {"points": 8, "degree": 1}
    assert_allclose(pl.interpolate(x, y, x, **options).astype(float), line(x.astype(float)))
    assert_allclose(pl.differentiate(x, y, **options).astype(float), line.deriv()(0))
    assert_allclose(
        pl.cumulative_integral(x, y, **options).astype(float), line.integ(lbnd=float(x[0]))(x.astype(float))
    )
    with pytest.raises(
        pl.InputError, match="degree=2 needs 3 different x in each window, but one of 4 points has only"
    ):
        pl.differentiate(x, y, points=4, degree=2)


@pytest.mark.parametrize(
    "options", [{"degree": "auto"}, {"points": 25, "degree": 3}, {"degree": "auto", "breaks": [2]}]
)
def test_replicates_get_one_result_and_an_estimate(options):
    x = np.repeat(np.arange(41) / 10, 3)
    y = np.random.default_rng(14).normal(np.sin(x), 0.02)
    slopes, error = pl.differentiate(x, y, error=True, **options)
    assert np.array_equal(slopes[::3], slopes[2::3])
    assert np.mean(abs(slopes - np.cos(x)) <= error) >= 0.9
    assert np.median(error) < 0.3
    area, error = pl.integrate(x, y, error=True, **options)
    assert abs(area - 1 + np.cos(4)) < error < 0.1
    assert_allclose(pl.differentiate(x, 2 * x, **options), 2)


def test_the_mean_of_a_window_that_holds_one_x():
    assert pl.interpolate([0, 0, 1, 1], [1.0, 3, 5, 9], [0, 1], points=2, degree=0) == pytest.approx([2, 7])
