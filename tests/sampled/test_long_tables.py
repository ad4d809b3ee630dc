"""Each way of going faster gives what the plain way gives, and memory stays in proportion."""

import itertools
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import paperlib as pl
from benchmarks.costs import JOBS, extra_memory
from paperlib.sampled.accuracy import spacing
from paperlib.sampled.accuracy.warnings import HIGH_GAIN, small_points
from paperlib.sampled.kernels import cubic, interior
from paperlib.sampled.solve import interpolating
from paperlib.sampled.windows import AREA, BLOCK, Functional, Places
from tests.sampled import oracle

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.AccuracyWarning")

COUNT = 2 * interior.QUICK_BLOCK + 77
SEAMS = [place + shift for place in (3, BLOCK, interior.QUICK_BLOCK, COUNT - 4) for shift in range(-3, 4)]


def decline(segment, places, *rest):
    return [slice(0, len(places))]


@pytest.fixture
def table():
    """Rough y, so that a wrong window or weight cannot pass for rounding."""
    rng = np.random.default_rng(0)
    return np.cumsum(rng.uniform(0.5, 1.5, COUNT)), rng.normal(size=(2, COUNT))


@pytest.fixture
def both_ways(monkeypatch):
    """The result of a call with a kernel, which it must use, and then without."""

    def run(function, *arguments, **options):
        filled, fill = [], interior.fill

        def watched(*job):
            rest = fill(*job)
            filled.append(rest != decline(*job))
            return rest

        with monkeypatch.context() as patch:
            patch.setattr(interior, "fill", watched)
            quick = function(*arguments, **options)
            assert any(filled)
            patch.setattr(interior, "fill", decline)
            return quick, function(*arguments, **options)

    return run


@pytest.mark.parametrize("points", [2, 3, 4, 5, 6, 9, 12])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("count", [12, 300, COUNT])
def test_the_slope_kernel_gives_the_same_bits(table, both_ways, points, way, count):
    x, y = table[0][:count][::way], table[1][:, :count]
    assert np.array_equal(*both_ways(pl.differentiate, x, y, points=points))
    assert np.array_equal(*both_ways(pl.differentiate, x, y[0], points=points))
    assert np.array_equal(*both_ways(pl.differentiate, np.array([x, 3 * x]), y, points=points))


@pytest.mark.parametrize(("order", "points"), [(1, 2), (1, 4), (1, 9), (2, 3), (2, 6), (3, 7), (4, 15)])
@pytest.mark.parametrize("step", [0.375, -2.0])
def test_the_even_stencil(table, order, points, step):
    quick, plain = (pl.differentiate(x, table[1], order, points=points) for x in (step, step * np.arange(COUNT)))
    assert_allclose(quick, plain, rtol=1e-12, atol=1e-13 * np.abs(plain[:, 20:-20]).max())


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("count", [4, 12, 300, COUNT])
def test_the_area_kernel_gives_the_same_bits_unless_the_table_is_long(table, both_ways, way, count):
    x, y = table[0][:count][::way], table[1][:, :count]
    for grid, rows in (x, y), (x, y[0]), (way * 0.3, y), (np.array([x, 3 * x]), y):
        assert_allclose(*both_ways(pl.cumulative_integral, grid, rows), rtol=0, atol=1e-11 if count == COUNT else 0)


@pytest.mark.parametrize("count", [4, 5, 12, COUNT])
@pytest.mark.parametrize("every", [1, 50])
def test_the_cubic_kernel_gives_the_same_bits(table, monkeypatch, count, every):
    x, y = table[0][:count], table[1][0, :count]
    at = np.sort([*x, *np.random.default_rng(1).uniform(x[0], x[-1], 2 * count)])
    parts = at[::every], at[:3], at[-3:], at[len(at) // 2]
    calls, values = [], cubic._values
    monkeypatch.setattr(cubic, "_values", lambda *job: calls.append(1) or values(*job))
    quick = [pl.interpolate(x, y, part) for part in parts]
    assert calls
    monkeypatch.setattr(cubic, "fill", decline)
    for part, found in zip(parts, quick, strict=True):
        assert np.array_equal(found, pl.interpolate(x, y, part))


def extreme_windows(functional, points, ratio):
    """Every window whose steps are 1 or `ratio`, and random ones; with places at its samples, and between them."""
    extremes = list(itertools.product([1, ratio], repeat=points - 1))
    steps = np.vstack([extremes, np.random.default_rng(0).uniform(1, ratio, (300, points - 1))])
    x = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1)
    yield x, Places.everywhere(functional, points)
    for share in () if functional.integral else (0.1, 0.3, 0.5, 0.7, 0.9):
        yield x, Places(functional, np.arange(1, 2 * points - 1, 2), x[:, :-1] + share * steps)


@pytest.mark.parametrize("functional", [AREA, *map(Functional, range(5))])
def test_the_grids_that_are_not_searched_could_give_no_warning(functional):
    for points in range(max(2, functional.order + 1), small_points(functional) + 1):
        for x, places in extreme_windows(functional, points, spacing.MILD_RATIO):
            assert spacing.gains(x, places, points).max() <= HIGH_GAIN


@pytest.mark.parametrize("seed", range(12))
def test_passing_over_mild_grids_changes_no_result_or_warning(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    steps = [
        rng.uniform(1, 3, 30),
        rng.uniform(1, 4, 30),
        rng.choice([1, 4], 30),
        rng.uniform(1.2, 1.7) ** np.arange(30),
    ]
    x, y = np.cumsum(steps[seed % 4]), rng.normal(size=30)

    def outcomes():
        with warnings.catch_warnings(record=True, action="always") as caught:
            results = pl.differentiate(x, y), pl.cumulative_integral(x, y), pl.interpolate(x, y, (x[1:] + x[:-1]) / 2)
            results += (pl.differentiate(0.01, np.sin(np.arange(30) / 100) + 10.0 ** (seed - 17) * y, points=11),)
        return np.concatenate(results).tolist(), [str(warning.message) for warning in caught]

    quick = outcomes()
    monkeypatch.setattr(interpolating, "is_safe", lambda *job: False)
    monkeypatch.setattr(interpolating, "is_mild", lambda *job: False)
    assert quick == outcomes()


def test_kernels_count_time_in_its_unit(table, both_ways):
    x, y = (1000 * table[0]).astype("timedelta64[ms]"), table[1]
    assert_allclose(*both_ways(pl.differentiate, x, y, time_unit="h"))
    assert_allclose(*both_ways(pl.integrate, x, y, time_unit="h"))


@pytest.mark.parametrize("unit", [2.0**-400, 2.0**400])
def test_a_block_that_a_kernel_cannot_hold_goes_the_plain_way(table, unit):
    x, y = table
    assert np.array_equal(pl.differentiate(x * unit, y) * unit, pl.differentiate(x, y))
    assert_allclose(pl.integrate(x * unit, y) / unit, pl.integrate(x, y))


@pytest.mark.parametrize("points", [4, 5])
def test_an_even_stencil_does_not_overflow_unseen(points):
    y = np.zeros(COUNT)
    y[5000] = 1e307
    with pytest.raises(pl.InputError, match="too large for float64"):
        pl.differentiate(1e-3, y, points=points)


@pytest.mark.parametrize("points", [8, 9])
def test_a_large_constant_part_of_y_costs_no_digits(points):
    assert_allclose(pl.differentiate(1, 2.0**50 + np.arange(COUNT), points=points), 1, rtol=1e-14)


@pytest.mark.parametrize("points", [4, 7])
def test_blocks_meet_without_a_seam(table, points):
    x, (y, _) = table
    middles = (x[1:] + x[:-1]) / 2
    shuffled = np.random.default_rng(1).permutation(len(middles))
    values = pl.interpolate(x, y, middles[shuffled], points=points)[np.argsort(shuffled)]
    slopes, curvatures = (pl.differentiate(x, y, order, points=points) for order in (1, 2))
    areas = np.diff(pl.cumulative_integral(x, y, points=points))
    for i in SEAMS[:-1]:
        near = slice(max(i - 8, 0), i + 9)
        local = x[near], y[near]
        expected = [oracle.derivative(*local, t, order, points) for order, t in enumerate([middles[i], x[i], x[i]])]
        expected.append(oracle.integral(*local, x[i], x[i + 1], points))
        assert_allclose([values[i], slopes[i], curvatures[i], areas[i]], np.array(expected, float), atol=1e-11)
    assert np.array_equal(pl.interpolate(x, y, middles[::997], points=points), values[::997])


@pytest.mark.parametrize("count", [12, 2100])
@pytest.mark.parametrize("step", [0.5, -0.5])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"points": "auto"},
        {"breaks": "repeats"},
        {"breaks": [-2.2, 2]},
        {"nan_policy": "omit"},
        {"nan_policy": "propagate"},
    ],
)
def test_a_step_gives_what_x_written_out_gives(count, step, options):
    x, y = step * np.arange(count), np.random.default_rng(2).normal(size=count)
    y[6] = np.nan if "nan_policy" in options else y[6]
    calls = [(pl.interpolate, x), (pl.interpolate, x[3] / 2), (pl.differentiate,), (pl.cumulative_integral,)]
    for function, *arguments in [*calls, (pl.integrate,), (pl.integrate, x[3] / 2)]:
        found, expected = (function(grid, y, *arguments, error=True, **options) for grid in (step, x))
        assert_allclose(found, expected, rtol=1e-9, atol=1e-11)


@pytest.mark.parametrize("job", JOBS)
def test_extra_memory_is_within_three_times_the_output(job):
    draw, call = JOBS[job]
    assert extra_memory(call, draw(np.random.default_rng(0), 300_000)) <= 3
