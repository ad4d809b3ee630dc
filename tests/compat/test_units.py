"""astropy's and pint's units and masks, and sympy's constants, in every public function."""

import sys

import astropy.units as u
import mpmath
import numpy as np
import pint
import pytest
import sympy
import xarray as xr
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked

import paperlib as pl
from tests.core.inputs.doors import DOORS, WITH_POSITIONS

REGISTRY = pint.UnitRegistry()
X, Y = np.arange(0.0, 14, 2), np.array([3.0, 1, 4, 1, 5, 9, 2])
HOLDERS = {
    "astropy": lambda values, unit: values * u.Unit(unit),
    "pint": REGISTRY.Quantity,
    "list": lambda values, unit: list(values * u.Unit(unit)) if np.ndim(values) else values * u.Unit(unit),
    "Column": lambda values, unit: Column(values, unit=unit) if np.ndim(values) else values * u.Unit(unit),
    "DataArray": lambda values, unit: xr.DataArray(REGISTRY.Quantity(np.asarray(values), unit)),
}
each_door = pytest.mark.parametrize("door", DOORS.values(), ids=DOORS)
each_with_positions = pytest.mark.parametrize("door", WITH_POSITIONS.values(), ids=WITH_POSITIONS)
each_holder = pytest.mark.parametrize("hold", HOLDERS.values(), ids=HOLDERS)


@each_door
@each_holder
def test_units_that_agree_give_the_bare_result(door, hold):
    expected = door(X, Y, 3.0, 7.0)
    assert door(hold(X, "m"), hold(Y, "K"), hold(3.0, "m"), hold(7.0, "m")) == pytest.approx(expected)
    assert door(hold(X, "m"), Y, 3.0, 7.0) == pytest.approx(expected)


@each_with_positions
@each_holder
def test_a_position_in_another_unit_is_refused(door, hold):
    with pytest.raises(pl.InputError, match=r"is in (cm|centimeter), but"):
        door(hold(X, "m"), Y, hold(3.0, "m"), hold(7.0, "cm"))


@each_with_positions
@each_holder
def test_a_bare_table_is_taken_to_be_in_the_unit_of_its_positions(door, hold):
    with pytest.warns(pl.AccuracyWarning, match=r"no unit, so it is taken to be in (s|second)$"):
        assert door(X, Y, hold(3.0, "s"), hold(7.0, "s")) == pytest.approx(door(X, Y, 3.0, 7.0))


def test_a_bare_y_is_taken_to_be_in_the_unit_of_its_noise():
    with pytest.warns(pl.AccuracyWarning, match="y has no unit, so it is taken to be in m"):
        assert pl.integrate(X, Y, noise=0.5 * u.m, error=True) == pl.integrate(X, Y, noise=0.5, error=True)


@pytest.mark.parametrize(("one", "other"), [("Hz", "1/s"), ("ml", "cm**3"), ("N*m", "J")])
def test_pint_needs_no_astropy_to_tell_that_two_units_are_one(monkeypatch, one, other):
    monkeypatch.delitem(sys.modules, "astropy.units")
    x = REGISTRY.Quantity(np.arange(6.0), one)
    assert pl.interpolate(x, np.arange(6.0) ** 2, REGISTRY.Quantity(2.5, other)) == pytest.approx(6.25)
    with pytest.raises(pl.InputError, match="give both in one unit"):
        pl.interpolate(x, np.arange(6.0), REGISTRY.Quantity(2.5, f"{other} * percent"))


def test_a_kelvin_is_a_degree_of_noise_but_not_of_position():
    expected = pl.integrate(X, Y, noise=0.5, error=True)
    assert pl.integrate(X, Y * u.deg_C, noise=0.5 * u.K, error=True) == expected
    celsius = REGISTRY.Quantity(X, "degC")
    assert pl.integrate(X, REGISTRY.Quantity(Y, "degC"), noise=0.5 * REGISTRY.delta_degC, error=True) == expected
    with pytest.raises(pl.InputError, match="at is in kelvin"):
        pl.interpolate(celsius, Y, REGISTRY.Quantity(3, "K"))


@each_holder
def test_a_period_beside_times_is_in_the_time_unit(hold):
    hours = np.array([0, 6, 12, 18], "m8[h]")
    assert pl.integrate(hours, [1, 1, 1, 1], period=hold(24.0, "hour"), time_unit="h") == pytest.approx(24)
    with pytest.raises(pl.InputError, match="x is in 1 s"):
        pl.integrate(hours, [1, 1, 1, 1], period=hold(24.0, "hour"))


@each_door
@pytest.mark.parametrize("hold", [sympy.Array, lambda items: sympy.Tuple(*items)])
def test_sympys_sequences(door, hold):
    assert door(hold(range(0, 14, 2)), hold([3, 1, 4, 1, 5, 9, 2]), 3, 7) == pytest.approx(door(X, Y, 3, 7))


@pytest.mark.parametrize("hold", [sympy.Matrix, sympy.SparseMatrix, lambda items: sympy.ImmutableMatrix([items])])
def test_a_row_or_column_of_sympys_is_a_vector(hold):
    assert pl.Interpolant(hold([0, 1, 2]), hold([0, 1, 4]))(3) == 9
    assert pl.quadrature_rule(hold([0, 1, 2])).apply(hold([0, 3, 12])) == 8


@each_door
def test_items_in_different_units_are_refused(door):
    mixed = [*X[:6] * u.m, 12 * u.cm]
    for x, y in (mixed, Y), (X, mixed):
        with pytest.raises(pl.InputError, match=r"\[6\] is in cm, but those before it are in m"):
            door(x, y, 3.0, 7.0)


@each_holder
def test_noise_is_in_the_unit_of_y(hold):
    assert pl.integrate(X, hold(Y, "K"), noise=hold(0.5, "K"), error=True) == pl.integrate(X, Y, noise=0.5, error=True)
    with pytest.raises(pl.InputError, match=r"noise is in m\w+, but y is in"):
        pl.integrate(X, hold(Y, "K"), noise=hold(0.5, "mK"), error=True)


@pytest.mark.parametrize("dps", [None, 15])
def test_a_function_may_answer_in_one_unit(dps):
    simpson = pl.quadrature_rule([0, 1, 2], dps=dps)
    assert simpson.apply(lambda x: float(x) * u.m) == pytest.approx(2)
    with pytest.raises(pl.InputError, match="is in cm"):
        simpson.apply(lambda x: 1.0 * (u.cm if x else u.m))


FILLED, MASK = np.where(X == 4, -999, Y), X == 4
MASKED = {
    "Masked": Masked(FILLED, MASK),
    "with a unit": Masked(FILLED * u.K, MASK),
    "items": list(Masked(FILLED, MASK)),
    "MaskedColumn": MaskedColumn(FILLED, mask=MASK, unit="K"),
    "in pint": REGISTRY.Quantity(np.ma.array(FILLED, mask=MASK), "K"),
}


@pytest.mark.parametrize("y", MASKED.values(), ids=MASKED)
def test_a_hidden_value_is_never_used(y):
    for door in DOORS.values():
        with pytest.raises(pl.InputError, match=r"\[2\].* masked"):
            door(X, y, 3.0, 7.0)
    assert pl.integrate(X, y, nan_policy="omit", points=2) == pytest.approx(pl.integrate(X[~MASK], Y[~MASK], points=2))


@each_door
def test_sympys_constants_are_numbers(door):
    found = door([k * sympy.pi for k in range(7)], [sympy.sqrt(int(y)) for y in Y], sympy.E, 2 * sympy.E + 4)
    assert found == pytest.approx(door(np.pi * np.arange(7), np.sqrt(Y), np.e, 2 * np.e + 4))


def test_a_constant_is_taken_to_the_digits_asked_for():
    with mpmath.workdps(50):
        pi = +mpmath.pi
    assert pl.integrate([0, 4], [1, 1], 0, sympy.pi, dps=50) == pi
    assert pl.Interpolant([0], [sympy.pi * sympy.I], dps=50)(0).imag == pi


@pytest.mark.parametrize("bad", [sympy.Symbol("t"), sympy.oo, sympy.zoo, sympy.I])
def test_what_has_no_real_value_is_refused(bad):
    with pytest.raises(pl.InputError, match=r"x\[1\]"):
        pl.Interpolant([0, bad], [0, 1])


def test_one_unit_may_be_spelled_in_two_ways():
    assert pl.interpolate([0, 1] * u.Hz, [0, 2], 0.5 / u.s) == 1
    assert pl.interpolate([0 * u.m, 1 * REGISTRY.meter], [0, 2], 0.5 * REGISTRY.meter) == 1


def test_separate_series_may_be_in_different_units():
    rows = [[1, 3] * u.m, [2, 2] * u.K]
    assert pl.integrate([0, 1], rows).tolist() == [2, 2]
    for x, y, more in ([0, 1], rows, {"axis": 0}), (rows, np.eye(2), {}), ([0, 1], np.eye(2), {"noise": rows}):
        with pytest.raises(pl.InputError, match=r"\[1\] is in K, but those before it are in m"):
            pl.integrate(x, y, **more)
    with pytest.raises(pl.InputError, match="noise is in m, but y is in several units"):
        pl.integrate([0, 1], rows, noise=1 * u.m)


def test_a_pure_number_is_no_percentage():
    assert pl.interpolate([0, 1], [0, 2], 0.5 * u.one) == 1
    with pytest.raises(pl.InputError, match="at is in dimensionless, but x is in %"):
        pl.interpolate([0, 1] * u.percent, [0, 2], 0.5 * u.one)


@each_holder
def test_a_polynomial_on_seconds_takes_a_duration(hold):
    assert pl.Interpolant(hold([0, 1, 3], "s"), [0, 1, 9])(np.timedelta64(2000, "ms")) == 4
    with pytest.raises(pl.InputError, match="timedeltas"):
        pl.Interpolant(hold([0, 1, 3], "min"), [0, 1, 9])(np.timedelta64(2, "m"))


def test_a_dimensionless_period_beside_times_counts_in_their_unit():
    assert pl.integrate(np.arange(4).astype("m8[s]"), [1.0, 2, 3, 2], points=2, period=4 * u.one) == 8
