"""What each option does, and what it refuses."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import paperlib as pl
from tests.sampled.oracle import CALLS

each_function = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
each_direction = pytest.mark.parametrize("way", [slice(None), slice(None, None, -1)], ids=["ascending", "descending"])
each_arithmetic = pytest.mark.parametrize("dtype", [float, object])


@each_function
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("points", [1, 0, -3, 2.5, True, "many", 202, 10**100]),
        ("nan_policy", ["drop", None]),
        ("time_unit", ["Y", "seconds", 1]),
        ("error", ["yes", None]),
        ("extrapolate", ["no"]),
        ("dps", [0, 1.5, 10**9]),
        ("axis", [1, "x"]),
        ("noise", [-1, math.nan, math.inf, [1, 2], "loud", [1, 1, -1, 1, 1]]),
        ("breaks", ["kinks", [math.nan], [1j]]),
    ],
)
def test_a_bad_option_is_refused_by_name(call, name, values):
    for value in values:
        with pytest.raises(pl.InputError, match=name):
            call(1.0, [0, 1, 4, 9, 16], **{name: value})


@each_function
def test_a_misspelt_option_gets_the_list(call):
    with pytest.raises(TypeError, match="'window'; the options are points, error"):
        call(1, [0, 1, 4, 9], window=3)


def test_an_exact_result_of_endless_length_is_refused():
    x = [k + Fraction(1, 10**30 + k) for k in range(201)]
    with pytest.raises(pl.InputError, match="give fewer points, or dps"):
        pl.differentiate(x, x, points=201)


@each_function
@pytest.mark.parametrize("options", [{}, {"points": "auto"}, {"dps": 30}])
def test_the_error_comes_beside_the_same_value_in_float64(call, options):
    x = np.linspace(0, 2, 15) ** 2
    result = call(x, np.sin(x), error=True, **options)
    assert result._fields == ("value", "error")
    assert np.array_equal(result.value, call(x, np.sin(x), **options))
    assert np.shape(result.error) == np.shape(result.value)
    assert np.asarray(result.error).dtype == float


@each_direction
@each_arithmetic
def test_no_window_crosses_a_kink(way, dtype):
    x = np.arange(-4, 6).astype(dtype)[way]
    y = abs(x) ** 3 + abs(x)
    sign = 1 if way.step is None else -1
    assert_allclose(pl.differentiate(x, y, breaks=[0]).astype(float), [(3 * t * t + 1) * (-1) ** (t < 0) for t in x])
    assert_allclose(pl.interpolate(x, y, ["-1/2", 0, "1/2"], breaks=0).astype(float), [0.625, 0, 0.625])
    assert float(pl.integrate(x, y, breaks=[0, 99])) == pytest.approx(sign * (64 + 8 + 156.25 + 12.5))
    assert float(pl.integrate(x, y, "-1/2", 1, breaks=[0])) == pytest.approx(1 / 64 + 1 / 8 + 3 / 4)


@each_direction
@each_arithmetic
def test_each_side_extends_up_to_a_break_between_samples(way, dtype):
    x, jump = np.arange(8).astype(dtype)[way], Fraction(13, 4)
    y = np.where(x < jump, x * x, 20 - x)

    def area(t):
        return min(t, jump) ** 3 / 3 + (t > jump) * (t - jump) * (20 - (t + jump) / 2)

    assert_allclose(pl.interpolate(x, y, ["3.2", "3.3"], breaks=[jump]).astype(float), [10.24, 16.7])
    value, error = pl.cumulative_integral(x, y, breaks=[jump], error=True)
    assert_allclose(value.astype(float), [float(area(t) - area(x[0])) for t in x])
    assert error.shape == x.shape


@each_direction
@each_arithmetic
def test_a_repeated_x_marks_a_jump(way, dtype):
    x, y = (np.array(row).astype(dtype)[way] for row in ([0, 1, 2, 2, 3, 4], [0, 1, 4, 10, 9, 8]))
    areas = np.array([0, 1 / 3, 8 / 3, 8 / 3, 8 / 3 + 9.5, 8 / 3 + 18])[way]
    assert_allclose(pl.differentiate(x, y, breaks="repeats").astype(float), np.array([0, 2, 4, -1, -1, -1])[way])
    assert_allclose(pl.cumulative_integral(x, y, breaks="repeats").astype(float), areas - areas[0])
    assert pl.interpolate(x, y, 2, breaks="repeats") == 10
    assert float(pl.integrate(x, y, 1, 2, breaks="repeats")) == pytest.approx(7 / 3)
    assert float(pl.integrate(x, y, 2, 3, breaks="repeats")) == pytest.approx(9.5)


def test_a_break_that_rounding_moved_off_a_sample_is_on_it():
    x = 0.1 * np.arange(7)
    assert x[3] != 0.3
    assert_allclose(pl.differentiate(x, abs(x - 0.3), breaks=[0.3], points=4), [-1, -1, -1, 1, 1, 1, 1])


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (range(6), {"breaks": [2], "points": 4}, r"points=4 needs .* the piece from x\[0\] = 0 to x\[2\] = 2 has 3"),
        (range(6), {"breaks": [2.2, 2.4]}, "the piece between the breaks .* has 0"),
        (range(6), {"breaks": [4.5]}, r"x\[5\] = 5 has 1"),
    ],
)
def test_a_piece_that_is_too_short_is_named(x, options, message):
    with pytest.raises(pl.InputError, match=message):
        pl.integrate(x, range(6), **options)


@each_direction
@pytest.mark.parametrize("points", [None, "auto"])
def test_omit_answers_at_every_x_from_each_rows_own_samples(way, points):
    x = np.linspace(1, 2, 12)[way] ** 2
    y = np.array([x**3, x**3, x**2])
    y[0, 4] = y[1, 7] = y[1, 8] = math.nan
    options = {"nan_policy": "omit", "points": points}
    assert_allclose(pl.differentiate(x, y, **options), [3 * x**2, 3 * x**2, 2 * x])
    value, error = pl.cumulative_integral(x, y, error=True, **options)
    assert_allclose(value, [(x**k - x[0] ** k) / k for k in (4, 4, 3)])
    assert np.all(error < 1e-10)


def test_omit_warns_only_beyond_the_last_good_sample():
    y = [0, 1, 4, 9, 16, math.nan]
    assert pl.integrate(1, y, 0, 3, nan_policy="omit") == pytest.approx(9)
    with pytest.warns(pl.AccuracyWarning, match=r"beyond x\[4\] = 4, the outermost sample that is not missing"):
        assert pl.interpolate(1, y, 5, nan_policy="omit") == 25
    with pytest.raises(pl.InputError, match="has 1 besides the missing ones"):
        pl.integrate(1, [math.nan, 1, math.nan], nan_policy="omit")


@pytest.mark.parametrize("dps", [None, 20])
def test_propagate_spoils_just_the_windows_that_hold_the_gap(dps):
    y = np.exp(np.arange(14) / 5)
    gappy = np.where(np.arange(14) == 7, math.nan, y)
    for function, spoilt in (pl.differentiate, range(5, 10)), (pl.cumulative_integral, range(6, 14)):
        value, error = function(1, gappy, nan_policy="propagate", error=True, dps=dps)
        value, sound = np.array([*map(float, value)]), np.delete(np.arange(14), spoilt)
        assert list(np.flatnonzero(np.isnan(value))) == list(np.flatnonzero(np.isnan(error))) == list(spoilt)
        assert_allclose(value[sound], function(1, y)[sound])


def test_outside_the_table_needs_extrapolate():
    x, y = [0, 1, 2], [0, 1, 4]
    assert pl.interpolate(x, y, 3, extrapolate=True) == 9
    assert pl.differentiate(x, y, at=-1, extrapolate=True) == -2
    assert pl.integrate(x, y, -1, 3, extrapolate=True) == Fraction(28, 3)
    for limits, name in ((-1, 1), "a = -1"), ((0, "2.000000000000000000001"), "b = 2"):
        with pytest.raises(pl.InputError, match=f"{name}.* lies outside .* give extrapolate=True"):
            pl.integrate(x, y, *limits)


@pytest.mark.parametrize("x", [[0, 0.15, 0.3], 0.15, np.array([0, 0.15, 0.3], np.float32)])
def test_within_four_ulp_of_an_end_is_on_it(x):
    end = np.asarray(x).dtype.type(0.3)
    assert pl.interpolate(x, [0, 1, 4], end + 4 * np.spacing(end)) == 4
    with pytest.raises(pl.InputError, match="lies outside"):
        pl.interpolate(x, [0, 1, 4], end + 6 * np.spacing(end))


def test_the_shape_of_the_queries_takes_the_place_of_the_axis():
    x, at = np.arange(5.0), np.array([[3.5, 0.5, 2], [1, 4, 0.25]])
    found = pl.interpolate(x, np.ones((7, 1, 4)) * x[:, None] ** 2, at, axis=1)
    assert found.shape == (7, 2, 3, 4)
    assert_allclose(found[3, ..., 2], at**2)


def test_masks_are_kept_in_a_list_of_rows():
    row = np.ma.array([0, 1, 99, 9.0], mask=[0, 0, 1, 0])
    with pytest.raises(pl.InputError, match=r"y\[1, 2\]"):
        pl.differentiate(1, [[0, 1, 4, 9], row])
    np.testing.assert_allclose(pl.differentiate(1, [row, row], nan_policy="omit"), [[0, 2, 4, 6]] * 2, atol=1e-14)


def test_large_integers_of_either_byte_order():
    x = np.array([2**63 - 1, 2**63, 2**63 + 2], dtype=">u8")
    np.testing.assert_allclose(pl.differentiate(x, [0, 1, 9]), [0, 2, 6], atol=1e-14)


def test_queries_that_are_a_view_of_x_are_not_taken_for_it():
    t = np.linspace(0, 10, 201)
    x, at = t[::2], t[:101]
    assert_allclose(pl.interpolate(x, x**2, at), at**2, atol=1e-12)
    assert_allclose(pl.differentiate(x, x**2, at=at), 2 * at, atol=1e-12)
    assert_allclose(pl.interpolate(x, x**2, at, breaks=[7]), at**2, atol=1e-12)


@pytest.mark.parametrize("policy", ["propagate", "omit"])
def test_an_integral_of_no_length_is_zero_whatever_is_missing(policy):
    y = [np.nan, np.nan, 1, 1, 1]
    assert pl.integrate(1, y, 1.5, 1.5, nan_policy=policy, error=True) == (0, 0)
    assert pl.integrate([np.arange(5.0)], [y], 1.5, 1.5, nan_policy=policy).tolist() == [0]


def test_extrapolation_past_missing_samples_is_named_before_the_window_is_blamed():
    with pytest.warns(
        pl.AccuracyWarning, match=r"results beyond x\[4\] = 4, the outermost sample that is not"
    ) as caught:
        pl.integrate(range(10), [16.0, 8, 4, 2, 1] + [np.nan] * 5, nan_policy="omit")
    assert (caught[0].message.argument, caught[0].message.index) == ("y", 4)


@pytest.mark.parametrize("days", [0, 365])
def test_close_limits_keep_their_distance(days):
    x = np.datetime64("2024-01-01", "s") + np.arange(0, 800 * 86_400, 86_400)
    a = x[days] + np.timedelta64(1500, "ms")
    assert pl.integrate(x, np.ones(800), a, a + np.timedelta64(1, "ms")) == pytest.approx(0.001, rel=1e-14)
    assert_allclose(pl.integrate([x, x], np.ones((2, 800)), a, a + np.timedelta64(1, "ms")), 0.001, rtol=1e-14)


@pytest.mark.parametrize("way", [1, -1])
def test_a_jump_may_have_any_number_of_samples_and_lie_at_an_end(way):
    x, y = np.array([[0, 0, 0, 0.25, 0.25, 0.5, 0.5, 1, 1], [0, 0.25, 0.5, 0.5, 0.75, 0.75, 0.9, 0.9, 1]])[:, ::way]
    areas, options = np.r_[0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)], {"breaks": "repeats", "points": 2}
    assert_allclose(pl.cumulative_integral(x, y, **options), areas)
    assert pl.integrate(x, y, **options) == pytest.approx(areas[-1])
    assert pl.integrate(x, y, 0, 0.375, **options) == pytest.approx(0.25 * 0.5 + 0.125 * 0.75)
    assert_allclose(pl.interpolate(x, y, [0, 0.3], **options), [0.5, 0.75])
    with pytest.raises(pl.InputError, match="= 0 occurs three times"):
        pl.differentiate(x, y, **options)


@pytest.mark.parametrize("step", [1, -0.5])
def test_a_short_noisy_table_on_an_even_step_is_smoothed(step):
    y = np.random.default_rng(0).normal(np.arange(25), 0.3)
    assert_allclose(pl.differentiate(step, y, points="auto", degree=1), 1 / step, rtol=0.1)
