"""What an input carries besides its numbers is honoured, or refused by name, alike in every public function."""

import datetime
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import sparse

import paperlib as pl
from paperlib.core.errors import Item, Option
from tests.core.inputs.doors import DOORS, WITH_POSITIONS

each_door = pytest.mark.parametrize("door", DOORS.values(), ids=DOORS)
each_with_positions = pytest.mark.parametrize("door", WITH_POSITIONS.values(), ids=WITH_POSITIONS)

X, Y = list(range(0, 14, 2)), [3, 1, 4, 1, 5, 9, 2]
HIDDEN = np.ma.array(X, mask=np.arange(7) == 2)
NAIVE = pd.date_range("2024-07-01", periods=7, freq="2h")
ZONED = NAIVE.tz_localize("Asia/Tokyo")
REFUSED = {
    "mask": (HIDDEN, r"\[2\].* masked"),
    "masked item": (list(HIDDEN), r"\[2\].* masked"),
    "ball": ([*X[:2], flint.arb(4, 0.5), *X[3:]], r"\[2\] must be a number, not the interval"),
    "complex ball": ([*X[:2], flint.acb(flint.arb(4, 0.5)), *X[3:]], r"\[2\] must be a number, not the interval"),
    "interval": ([*X[:2], mpmath.iv.mpf([3, 5]), *X[3:]], r"\[2\] must be a number, not the interval"),
    "too large": ([*X[:2], "9e10001", *X[3:]], r"\[2\] is beyond the limit"),
    "sparse": (sparse.csr_array([X]), "is a sparse array"),
    "too many": (np.broadcast_to("1", 10**12), "the limit is"),
    "records": (np.zeros(7, "f8, f8"), "holds records"),
}


@each_door
@pytest.mark.parametrize(("bad", "message"), REFUSED.values(), ids=REFUSED)
def test_what_cannot_be_honoured_is_refused_in_x_and_in_y(door, bad, message):
    for x, y, arguments in (bad, Y, ("x", "nodes")), (X, bad, ("y", "values")):
        with pytest.raises(pl.InputError, match=message) as caught:
            door(x, y, 3, 7)
        assert caught.value.argument in arguments


@each_with_positions
@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (np.ma.masked, "is masked"),
        (np.ma.array(7, mask=True), "is masked"),
        (flint.arb(7, 0.5), "not the interval"),
        (np.array(np.datetime64(7, "ns")), "date"),
        ("2024-07-01", "date"),
    ],
)
def test_and_in_a_position(door, bad, message):
    with pytest.raises(pl.InputError, match=message):
        door(X, Y, 3, bad)


@each_door
def test_a_ball_with_no_radius_is_a_number(door):
    assert door(X, list(map(flint.arb, Y)), 3, 7) == pytest.approx(float(door(X, Y, 3, 7)))


@each_with_positions
def test_zoned_and_naive_times_do_not_mix(door):
    for x, a, b in [
        (ZONED, ZONED[1], NAIVE[3]),
        (ZONED, ZONED[1], "2024-07-01 06:00"),
        (xr.DataArray(ZONED), ZONED[1], NAIVE[3]),
        (NAIVE, NAIVE[1], ZONED[3]),
        (NAIVE, NAIVE[1], "2024-07-01T06:00+01:00"),
        ([*ZONED[:6], NAIVE[6]], ZONED[1], ZONED[3]),
    ]:
        with pytest.raises(pl.InputError, match="time zone"):
            door(x, Y, a, b)


@each_with_positions
def test_numpys_times_count_as_utc_and_so_do_any_beside_utc(door):
    expected, bare, utc = door(ZONED, Y, ZONED[1], ZONED[3]), ZONED.tz_convert(None).to_numpy(), ZONED.tz_convert("UTC")
    for x, a, b in [
        (ZONED, bare[1], bare[3]),
        (bare, ZONED[1], ZONED[3]),
        ([*ZONED[:6], bare[6]], ZONED[1], ZONED[3]),
        (utc, utc[1], utc[3].tz_localize(None)),
        (utc.tz_localize(None), utc[1], "2024-06-30T21:00Z"),
    ]:
        with pytest.warns(pl.AccuracyWarning, match="count as UTC"):
            assert door(x, Y, a, b) == pytest.approx(expected)


def test_a_zoned_index_may_be_asked_for_its_own_values():
    with pytest.warns(pl.AccuracyWarning, match="count as UTC"):
        assert pl.interpolate(ZONED, pd.Series(Y, ZONED), ZONED.tz_convert(None).to_numpy()) == pytest.approx(Y)
    with pytest.raises(pl.InputError, match="time zone"):
        pl.interpolate(ZONED, Y, NAIVE)


class Numbered:
    def __init__(self, items):
        self.items = items

    def __len__(self):
        return len(self.items)

    def __getitem__(self, i):
        return self.items[i]


@each_door
def test_whatever_has_a_length_and_numbered_items_is_a_sequence(door):
    assert door(Numbered(X), Numbered(Y), 3, 7) == door(X, Y, 3, 7)


@pytest.mark.parametrize("text", ["noon", "2024-02-30", "01/07/2024", "2024-07-01T25:00"])
def test_text_that_is_no_iso_date_is_named(text):
    for call in lambda: pl.interpolate(NAIVE, Y, text), lambda: pl.Interpolant(NAIVE, Y)(text):
        with pytest.raises(pl.InputError, match=r"at is '.*', which is not a date such as"):
            call()


def test_iso_text_keeps_its_nanoseconds():
    x = np.datetime64("2024-07-01", "ns") + np.array([0, 10])
    assert pl.interpolate(x, [0, 10], "2024-07-01T00:00:00.000000003") == pytest.approx(3, rel=1e-14)


def test_durations_of_any_size_and_holder():
    hours = pl.Interpolant(np.array([0, 1, 2], "m8[h]"), [1, 1, 1])
    assert hours.integral(0, np.array(5400 * 10**9, "m8[ns]")) == 5400
    long = datetime.timedelta(days=2 * 10**8)
    assert pl.integrate(long, [1, 1], time_unit="D") == 2e8
    assert pl.quadrature_rule([0 * long, long]).apply([1, 1]) == 2e8 * 86400


@pytest.mark.parametrize("days", [0, 300])
@pytest.mark.parametrize(("unit", "seconds"), [("ms", 1e-3), ("ns", 1e-9)])
def test_close_limits_keep_the_length_between_them(days, unit, seconds):
    start, day = np.datetime64("2024-01-01", "s"), np.timedelta64(1, "D")
    a = day * days + np.timedelta64(123_456_789, "ms")
    b = a + np.timedelta64(1, unit)
    dates = start + day * np.arange(366)
    for x, low, high in (dates, start + a, start + b), (dates[::-1], start + a, start + b), (day, a, b):
        assert pl.integrate(x, np.ones(366), low, high) == pytest.approx(seconds, rel=1e-12, abs=0)
        assert pl.integrate(x, np.ones(366), high, low) == pytest.approx(-seconds, rel=1e-12, abs=0)
    last = dates[-1] - np.timedelta64(1, unit)
    assert pl.integrate(dates, np.ones(366), last) == pytest.approx(seconds, rel=1e-12, abs=0)


def test_a_query_with_more_digits_than_x():
    assert pl.interpolate(1.7e9 + np.arange(5.0), np.arange(5.0), "1700000001.001") == pytest.approx(1.001, rel=1e-14)


BIG = [2**60, 2**60 + 1, None, 2**60 + 3, 2**60 + 4]


@pytest.mark.parametrize(
    "y",
    [
        pd.Series(BIG, dtype="Int64"),
        pd.array(BIG, dtype="UInt64"),
        pd.Series(BIG, dtype="Int64").astype("category"),
        pd.DataFrame({"a": pd.array(BIG, dtype="Int64"), "b": np.arange(5.0)}),
        xr.DataArray(pd.array(BIG, dtype="Int64")),
        np.longdouble(1) / np.finfo(np.longdouble).eps + np.array([0, 1, np.nan, 3, 4], dtype=np.longdouble),
    ],
)
def test_large_values_beside_a_gap_keep_their_last_digits(y):
    assert (pl.differentiate(1, y, nan_policy="omit", axis=0) == 1).all()


with mpmath.workdps(30):
    EPOCHS = [1_700_000_000 + mpmath.mpf(k) / 1000 for k in (0, 1, 2, 3, 4, 34)]


@pytest.mark.parametrize("ambient", [5, 15, 30])
def test_dps_is_no_tolerance_on_x(ambient):
    *x, beyond = EPOCHS
    with mpmath.workdps(ambient):
        with pytest.raises(pl.InputError, match="lies outside"):
            pl.interpolate(x, range(5), beyond, dps=10)
        assert pl.interpolate(x, range(5), beyond, dps=10, points=2, extrapolate=True) == 34


@pytest.mark.parametrize("hold", [str, Fraction, float, mpmath.mpf])
def test_dps_is_no_tolerance_on_evenness(hold):
    x = [hold(node) for node in ("0", "0.1", "0.200001")]
    with pytest.raises(pl.InputError, match=r"uneven at x\[2\]"):
        pl.difference_formula(x, [0, 1, 2], kind="stirling", degree=2, dps=3)
    with pytest.raises(pl.InputError, match=r"uneven at x\[2\]"):
        pl.difference_table(x, [0, 1, 2], scheme="integer", dps=3)


def test_the_rounding_of_a_query_never_spans_a_step():
    with pytest.raises(pl.InputError, match="lies outside"):
        pl.interpolate(2.0**30 - np.arange(1, 6), range(5), np.float32(2**30))


def test_a_grid_is_even_to_the_rounding_of_its_own_type():
    x = np.linspace(0, 1, 11, dtype=np.float32)
    for held in x, list(x), pd.Series(x):
        assert pl.difference_formula(held, range(11), kind="stirling", degree=2)(0.3) == pytest.approx(3)
    with pytest.raises(pl.InputError, match="evenly spaced"):
        pl.difference_formula(x.astype(float), range(11), kind="stirling", degree=2)


def test_labels_that_suggest_another_axis_get_a_warning():
    frame = pd.DataFrame(np.arange(9.0).reshape(3, 3))
    array = xr.DataArray(frame.to_numpy(), dims=("t", "s"), coords={"t": range(3)})
    for x, y in (frame.index, frame), (1, frame), (array.t, array):
        with pytest.warns(pl.AccuracyWarning, match="axis=0"):
            assert pl.integrate(x, y) == pytest.approx([2, 8, 14])
        assert pl.integrate(x, y, axis=-1) == pytest.approx([2, 8, 14])
        assert pl.integrate(x, y, axis=0) == pytest.approx([6, 8, 10])
    assert pl.integrate(array.t, array.T) == pytest.approx([6, 8, 10])
    for y in frame[[0, 1]], frame[[0]]:
        with pytest.raises(pl.InputError, match="give axis=0"):
            pl.integrate(frame.index, y)


def test_a_dataframe_is_never_read_as_its_labels():
    frame = pd.DataFrame([[0, 0], [1, 3]])
    assert pl.Interpolant.hermite([0, 1], frame)(2) == 8
    with pytest.raises(pl.InputError, match="y must have one dimension"):
        pl.Interpolant([0, 1], frame)


@pytest.mark.parametrize(
    ("call", "argument", "index", "part"),
    [
        (lambda: pl.integrate([0, 2, 1], [0, 4, 1]), "x", 2, Item("x", (1,), "2")),
        (lambda: pl.integrate([0, 1, 1], [0, 4, 1]), "x", 2, Option("breaks", "repeats")),
        (lambda: pl.integrate(1, [[0, 1], [None, 1]]), "y", 0, Option("nan_policy", "omit")),
        (lambda: pl.integrate(-1, [0, 1, "two"]), "y", 2, Item("x", (2,), "-2")),
        (lambda: pl.integrate(1, [0, 1], noise=[1, -1]), "noise", 1, Item("y", (1,))),
        (lambda: pl.integrate(1, [0, 1], 0, 2), "b", None, Item("b", shown="2")),
        (lambda: pl.interpolate(1, [0, 1], [0, 2]), "at", 1, Option("extrapolate", True)),
        (lambda: pl.integrate(1, [0, 1], dps=0), "dps", None, Option("dps")),
        (lambda: pl.Interpolant([0, 1, 1], [0, 4, 1]), "x", 2, Item("x", (1,))),
        (lambda: pl.Interpolant([0, 1], [0, np.nan]), "y", 1, Item("y", (1,))),
        (lambda: pl.Interpolant.hermite([0, 1], [[0], [np.nan]]), "y", 1, Item("y[1]", (0,))),
        (lambda: pl.difference_table([0], [0], scheme="mine"), "scheme", None, Option("scheme")),
    ],
)
def test_an_error_holds_its_argument_place_and_advice(call, argument, index, part):
    with pytest.raises(pl.InputError) as caught:
        call()
    assert (caught.value.argument, caught.value.index) == (argument, index)
    assert part in caught.value.cause + caught.value.advice


def test_a_missing_time_is_named_as_that():
    with pytest.raises(pl.InputError, match="at is NaT"):
        pl.interpolate(ZONED, Y, pd.NaT)


def test_the_index_of_a_repeated_anchor_is_its_place_among_the_anchors():
    with pytest.raises(pl.InputError) as caught:
        pl.anchored_fit(X, Y, anchors=[5, 1, 5], degree=3)
    assert (caught.value.argument, caught.value.index) == ("anchors", 2)


def test_more_queries_than_any_memory_holds():
    with pytest.raises(pl.InputError, match="at needs more memory"):
        pl.Interpolant(X, Y)(np.broadcast_to(1.0, 2**59))
