"""With x in the shape of y, each series gets what a call on it alone gives."""

import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import paperlib as pl
from paperlib.sampled.solve import complete
from paperlib.sampled.targets import own_grids

AT = np.array([[9.0, 3.3], [6.0, 6.1]])
CALLS = {
    "slopes": pl.differentiate,
    "running": pl.cumulative_integral,
    "area": pl.integrate,
    "values": lambda x, y, **options: pl.interpolate(x, y, AT, **options),
    "slopes at": lambda x, y, **options: pl.differentiate(x, y, at=AT, **options),
    "limits": lambda x, y, **options: pl.integrate(x, y, 8.5, 3.1, **options),
    "one limit": lambda x, y, **options: pl.integrate(x, y, b=5, **options),
}
OPTIONS = {
    "default": {"error": True},
    "auto": {"points": "auto", "error": True},
    "fit": {"points": 9, "degree": 2, "error": True},
    "chosen fit": {"degree": "auto"},
    "period": {"period": 15},
}


def profiles(series=5, count=24, wild=False):
    rng = np.random.default_rng(0)
    steps = rng.lognormal(0, 1.0 if wild else 0.2, (series, count))
    x = rng.uniform(0, 1, (series, 1)) + np.cumsum(steps, axis=1) / steps.sum(axis=1, keepdims=True) * 13.5
    x[:, 0] = 0
    x[1] = x[1, ::-1]
    x[2, 9] = x[2, 9] if wild else np.clip(6, x[2, 8] + 0.1, x[2, 10] - 0.1)
    return x, np.sin(x) + rng.normal(0, 0.02, x.shape)


@pytest.fixture
def alone(monkeypatch):
    """The rows that were solved one at a time."""
    solved, one_grid = [], own_grids.OneGrid
    monkeypatch.setattr(own_grids, "OneGrid", lambda *job: solved.append(job[2].start) or one_grid(*job))
    return solved


def assert_as_alone(call, x, y, **options):
    with warnings.catch_warnings(record=True, action="always") as together:
        found = np.array(call(x, y, **options))
    with warnings.catch_warnings(record=True, action="always") as apart:
        for row in range(len(x)):
            present = ~np.isnan(x[row])
            own = found[:, row] if options.get("error") else found[row]
            if call in (pl.differentiate, pl.cumulative_integral):
                assert np.isnan(own[..., ~present]).all()
                own = own[..., present]
            assert_allclose(own, call(x[row, present], y[row, present], **options), rtol=1e-8, atol=1e-11)
    assert len(together) == min(len(apart), 1)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("options", OPTIONS)
def test_every_function_and_option(call, options, alone):
    assert_as_alone(CALLS[call], *profiles(), **OPTIONS[options])
    assert len(alone) <= 1  # to word a warning


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("options", [{}, {"points": 5}, {"period": 15}, {"breaks": [7]}])
def test_padding_and_gaps_on_wild_steps(call, options, alone):
    x, y = profiles(wild=True)
    x[0, -3:] = y[0, -3:] = x[3, :2] = y[3, :2] = x[3, 11] = y[3, 11] = y[4, [0, 7]] = y[1, 5] = np.nan
    assert_as_alone(CALLS[call], x, y, nan_policy="omit", extrapolate=True, **options)
    assert len(alone) <= 1 or "breaks" in options


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("options", [{}, {"period": 15}])
def test_nan_propagates(call, options):
    x, y = profiles()
    y[0, 0] = y[1, 12] = y[4] = np.nan
    assert_as_alone(CALLS[call], x, y, nan_policy="propagate", **options)


@pytest.mark.parametrize("call", CALLS)
def test_series_that_close_their_period(call, alone):
    x, _ = profiles()
    x[:3] = x[:3] / x[:3].max(axis=1, keepdims=True) * 15
    assert_as_alone(CALLS[call], x, np.sin(2 * np.pi * x / 15), period=15)
    assert not alone


def test_any_axis_complex_y_and_scales_far_apart():
    x, y = profiles(6)
    x, y = x * 10.0 ** np.arange(-120, 121, 48)[:, None], (1 + 2j) * np.sin(x / 9)
    expected = np.array([pl.differentiate(*pair) for pair in zip(x, y, strict=True)])
    found = pl.differentiate(*(array.reshape(2, 3, -1).swapaxes(1, 2) for array in (x, y)), axis=1)
    assert_allclose(found.swapaxes(1, 2).reshape(6, -1), expected)


def test_nanoseconds_years_apart_keep_their_digits(alone):
    ticks = np.array([0, 3, 5, 9, 12])
    x = np.array([["1990"], ["2024"]], "datetime64[ns]") + ticks.astype("timedelta64[ns]")
    assert_allclose(
        pl.differentiate(x, np.array([ticks**2, 3 * ticks]), time_unit="ns"), [2 * ticks, [3] * 5], atol=1e-13
    )
    assert pl.interpolate(x[[1, 1]], [ticks, 2 * ticks], np.datetime64("2024") + np.timedelta64(4, "ns")).tolist() == [
        4,
        8,
    ]
    x[0, -1] = np.datetime64("NaT")
    assert_allclose(pl.integrate(x, [[1, 1, 1, 1, np.nan], [1] * 5], time_unit="ns", nan_policy="omit"), [9, 12])
    assert not alone


def test_exact_series():
    x, y = [[0, 1, 3, 4], ["1/2", 2, 3, None]], [[0, 1, 27, 64], ["1/4", 4, 9, None]]
    assert list(pl.integrate(x, y, nan_policy="omit")) == [64, Fraction(27, 3) - Fraction(1, 24)]


def test_a_long_frame_of_many_series():
    frame = pd.DataFrame({"cast": [1, 1, 1, 2, 2], "depth": [0.0, 1, 3, 0, 2], "t": [0.0, 1, 9, 5, 7]})
    wide = frame.set_index(["cast", frame.groupby("cast").cumcount()]).unstack()
    assert_allclose(pl.integrate(wide["depth"], wide["t"], axis=1, nan_policy="omit"), [9, 12])


@pytest.mark.parametrize(
    ("change", "options", "message", "index"),
    [
        (("x", 3, 5, 0.0), {}, r"in the series y\[3, :\], x must ascend or descend, but x\[3, 5\] = 0 turns back", 5),
        (("x", 3, 5, np.inf), {}, r"x\[3, 5\] is inf, and must be finite", 5),
        (("x", 3, 5, np.nan), {}, r"x\[3, 5\] is missing; if the series are padded there, give nan_policy='omit'", 5),
        (("x", 3, 5, np.nan), {"nan_policy": "omit"}, r"x\[3, 5\] is missing, but the y there is not", 5),
        (("y", 3, 0, np.nan), {}, r"y\[3, 0\], at x\[3, 0\] = 0, is NaN", 0),
        (("y", 3, slice(1, None), np.nan), {"nan_policy": "omit"}, r"y\[3, :\], .* has 1 besides the missing ones", 1),
        (("x", 3, -1, 99), {"period": 15}, r"y\[3, :\], the table runs from x\[3, 0\] = 0 to x\[3, 23\] = 99", None),
        (("x", 3, 0, 0.5), {"at": 0.25}, r"y\[3, :\], at = 0.25 lies outside the table", None),
    ],
)
def test_a_fault_names_its_series(change, options, message, index):
    arrays = dict(zip("xy", profiles(), strict=True))
    name, row, column, value = change
    arrays[name][row, column] = value
    with pytest.raises(pl.InputError, match=message) as caught:
        pl.differentiate(**arrays, **options)
    assert caught.value.index == index


def test_what_is_no_position_has_its_index_along_the_axis():
    with pytest.raises(pl.InputError, match=r"x\[1, 2\]") as caught:
        pl.integrate([[0.0, 1, 2], [0, 1, "two"]], np.ones((2, 3)))
    assert (caught.value.argument, caught.value.index) == ("x", 2)


def test_x_and_y_must_match():
    x, y = profiles()
    with pytest.raises(pl.InputError, match=r"x has shape \(4, 24\), but y has shape \(5, 24\)"):
        pl.integrate(x[:4], y)


def test_rows_that_are_too_many_for_one_pass(monkeypatch):
    monkeypatch.setattr(complete, "_MOST_SLOTS", 20)
    x, y = profiles(wild=True)
    assert_as_alone(CALLS["slopes at"], x, y, points=7)
