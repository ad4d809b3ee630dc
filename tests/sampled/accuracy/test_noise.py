"""The noise that is read from a table, seen through the errors that it leads to."""

import math

import numpy as np
import pytest

import paperlib as pl
from benchmarks import families, study
from paperlib.sampled.accuracy.noise.levels import VERY_LONG, Noise
from paperlib.sampled.windows import ALL, Segment

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.AccuracyWarning")


def noise_of(x, y):
    with np.errstate(all="ignore"):
        return Noise(Segment(np.asarray(x, float), np.atleast_2d(y).astype(float))).standard_errors(ALL, ALL)


@pytest.mark.parametrize("count", [100, 700, VERY_LONG + 5])
def test_normal_noise_is_measured(count):
    rng = np.random.default_rng(0)
    x = np.cumsum(rng.uniform(0.01, 0.03, count))
    assert np.median(noise_of(x, np.sin(x) + rng.normal(0, 1e-4, count))) == pytest.approx(1e-4, rel=0.25)


def test_noise_that_varies_along_a_long_table_is_followed():
    x = np.linspace(0, 20, 20_000)
    sigma = np.geomspace(1e-9, 1e-3, len(x))
    value, error = pl.differentiate(x, np.sin(x) + sigma * np.random.default_rng(1).normal(size=len(x)), error=True)
    for part in np.split(error / np.abs(value - np.cos(x)), 10):
        assert np.mean(part >= 1) >= 0.95
        assert np.median(part) <= 8


@pytest.mark.parametrize(("count", "centre"), [(200, 0), (760, 7), (3000, 0)])
@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (0.37, 100), (-1, 0)])
def test_counts_on_a_flat_baseline(count, centre, scale, offset):
    x = np.linspace(-10, 10, count)
    counts = np.random.default_rng(0).poisson(1e4 * np.exp(-((x - centre) ** 2)), (100, count))
    area, error = pl.integrate(x, scale * counts + offset, error=True)
    truth = 1e4 * math.sqrt(math.pi) * (math.erf(10 - centre) + 1) / 2
    assert np.mean(error >= np.abs(area - scale * truth - 20 * offset)) >= 0.95
    assert np.median(error) < 6 * abs(scale) * math.sqrt(truth * (x[1] - x[0]))  # twice Poisson's 3 standard errors


def test_counts_that_die_away_within_a_few_samples():
    x = np.linspace(0, 20, 60)
    area, error = pl.integrate(x, np.random.default_rng(0).poisson(1e4 * np.exp(-1.5 * x), (100, 60)), error=True)
    assert np.mean(error >= np.abs(area - 1e4 / 1.5)) >= 0.95


@pytest.mark.parametrize("job", ["value", "first derivative", "integral"])
def test_held_out_counts_and_readings_are_covered(job, held_out):
    for tables in held_out:
        assert study.coverage(tables, job)[0] >= 0.95


@pytest.fixture(scope="module")
def held_out():
    counts = families.counted_cases(families.HELD_OUT_PEAKS, seed=0, counts=[100])
    return list(counts), list(families.rounded_cases(families.HELD_OUT_DRIFTS, seed=0, counts=[100]))


@pytest.mark.parametrize("count", [20, 100, 5000])
@pytest.mark.parametrize(("start", "slope"), [(20, 0.35), (20, 0.12), (0, 0.12), (-3.02, -0.2)])
@pytest.mark.parametrize("dtype", [float, np.float32])
def test_readings_with_few_distinct_values(count, start, slope, dtype):
    x = np.linspace(0, 1, count)
    y = (start + slope * x).round(1).astype(dtype)
    value, error = pl.differentiate(x, y, error=True)
    assert np.all(error >= np.abs(value - slope))
    value, error = pl.cumulative_integral(x, y, error=True)
    assert np.mean(error >= np.abs(value - start * x - slope * x**2 / 2)) >= 0.95
    assert error[-1] < 0.1


def test_a_reading_that_flickers_now_and_then():
    y = np.full(100, 20.0)
    y[[31, 70, 71]] = 20.1
    assert noise_of(range(100), y) == pytest.approx(0.1 / math.sqrt(12), rel=0.01)


@pytest.mark.parametrize(
    ("count", "step", "decimals"),
    [
        *[(60, 1e-2, 20), (300, 1e-3, 20), (1000, 2**-7 / 3, 20), (20_000, 1e-2, 20), (3000, 1e-6, 20)],
        *[(2000, 0.0173, 3), (2000, 0.0173, 2), (200, 0.0173, 3), (5000, 0.00061, 4)],
    ],
)
@pytest.mark.parametrize("points", [None, "auto"])
def test_coarse_rounding_counts_as_noise(count, step, decimals, points):
    x = np.linspace(0, 3, count)
    y, middles = (step * np.round(np.sin(x) / step)).round(decimals), (x[1:] + x[:-1]) / 2
    value, error = pl.interpolate(x, y, middles, error=True, points=points)
    assert np.mean(error >= np.abs(value - np.sin(middles))) >= 0.95
    assert np.median(error) < 2 * step
    slope, error = pl.differentiate(x, y, error=True, points=points)
    assert np.mean(error >= np.abs(slope - np.cos(x))) >= 0.95


def test_one_query_in_a_level_stretch_takes_the_step_from_the_rest_of_the_table():
    x = np.linspace(0, 3, 20_000)
    value, error = pl.interpolate(x, np.sin(x).round(2), 1.6, error=True)
    assert abs(value - math.sin(1.6)) < error < 0.02


EXACT = {
    "square": lambda x: x**2,
    "quartic": lambda x: x**4,
    "kink": lambda x: abs(x - 70),
    "ramp from a level": lambda x: np.maximum(x - 70, 0),
    "step": lambda x: 5.0 * (x > 70),
    "switch": lambda x: 1.0 * (x % 40 > 25),
    "sawtooth": lambda x: x % 30,
    "wave with a jump": lambda x: np.sin(x / 50) + (x > 70),
    "clipped wave": lambda x: np.minimum(np.sin(x / 40), 0.9),
}


@pytest.mark.parametrize("f", EXACT.values(), ids=EXACT)
def test_exact_samples_are_not_taken_for_rounded_or_counted_ones(f):
    assert pl.interpolate(1, f(np.arange(100.0)), 10.5, points=6, error=True).error < 1e-6


def test_a_sharp_clean_peak_is_not_taken_for_noise_that_grows_with_y():
    x = np.linspace(0, 20, 100)
    assert noise_of(x, 1 / (1 + (x - 9) ** 2)).max() < 1e-12
    assert noise_of(x, np.exp(-3 * x)).max() < 1e-12


def test_gaps_in_an_even_grid_are_not_taken_for_jumps():
    x = np.delete(np.arange(100.0), [20, 41, 60, 77, 90])
    assert noise_of(x, 3 * x).max() < 1e-12


def test_the_inflection_of_a_fine_graded_table_is_not_taken_for_rounding():
    x = np.cumsum(np.geomspace(1, 10, 600)) / 2350
    assert noise_of(x, np.exp(np.sin(6 * x))).max() < 1e-12
    assert noise_of(x, np.cos(10 * x**2 + x)).max() < 1e-12
