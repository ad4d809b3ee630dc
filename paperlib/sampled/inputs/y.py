"""The y of a table: its real and imaginary parts, where it is missing, and the noise that the user gives it."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import TIMES, Name
from paperlib.core.arithmetic.kinds import FLOAT, Arithmetic
from paperlib.core.errors import InputError, Item, Option, Text
from paperlib.core.inputs.given import Array, Given, first, first_not_finite, is_missing
from paperlib.sampled.inputs.grids import Grids
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.inputs.x import Axis

_USE_THE_REST = ("give ", Option("nan_policy", "omit"), " to use the other samples, or 'propagate'")


def read_y(y: Given, along: int, axis: Axis | Grids, options: Options) -> tuple[list[Array], Array | None]:
    """The real part of y and any imaginary part, as float64 or Fractions; and where it is missing, if anywhere."""
    all_finite = y.array.dtype == float and y.mask is None and first_not_finite(y.array) is None
    missing = None if all_finite else _missing(y, along, axis, options.nan_policy)
    if isinstance(axis, Grids):
        axis.require_padding_alike(missing)
    in_floats = axis.arithmetic.kind == "float"
    if in_floats and y.array.dtype == float:
        return [y.array], missing
    if in_floats and y.array.dtype.kind in "biufc":
        parts = [y.array.real, y.array.imag] if y.array.dtype.kind == "c" else [y.array]
    else:
        parts = _exact_parts(y, missing, along, axis)
    if in_floats:
        parts = [_floats(_centred(part, along, missing) if options.functional.order else part) for part in parts]
    return parts, missing


def _missing(y: Given, along: int, axis: Axis | Grids, nan_policy: str) -> Array | None:
    def refusal(flat: int, problem: str, advice: Text = "") -> InputError:
        index, place = _place(y, flat, along, axis)
        return InputError((y.item(flat), ", at ", place, f", {problem}"), argument="y", index=index, advice=advice)

    array, missing = y.array, y.mask
    masked = np.False_ if y.mask is None else y.mask
    if array.dtype.kind in "fc" and first_not_finite(array) is not None:
        if (flat := first(np.isinf(array) & ~masked)) is not None:
            raise refusal(flat, f"is {array.flat[flat]}, and must be finite")
        missing = np.isnan(array) | masked
    elif array.dtype == object and (absent := np.frompyfunc(is_missing, 1, 1)(array).astype(bool)).any():
        missing = absent | masked
    if missing is not None and nan_policy == "raise":
        flat = int(missing.argmax())
        raise refusal(flat, "is masked" if y.mask is not None and y.mask.flat[flat] else "is NaN", _USE_THE_REST)
    return missing


def _place(y: Given, flat: int, along: int, axis: Axis | Grids) -> tuple[int, Item]:
    """The index along x of an element of y, and that x."""
    index = y.item(flat).index
    return index[along], axis.sample(index) if isinstance(axis, Grids) else axis.describe(axis.index(index[along]))


def _exact_parts(y: Given, missing: Array | None, along: int, axis: Axis | Grids) -> list[Array]:
    present = y.array
    if missing is not None:
        present = np.fromiter(y.array.flat, object).reshape(y.array.shape)
        present[missing] = 0
    try:
        values = Given("y", present, y.kind).each(
            lambda value, name: axis.arithmetic.read_value(_no_time(value, name), name)
        )
    except InputError as error:
        index, place = _place(y, error.index or 0, along, axis)
        raise InputError((*error.cause, " (at ", place, ")"), argument="y", index=index, advice=error.advice) from None
    if any(isinstance(value, Complex) for value in values.flat):
        return list(np.frompyfunc(lambda value: (Fraction(value.real), Fraction(value.imag)), 1, 2)(values))
    return [values]


def _centred(part: Array, along: int, missing: Array | None) -> Array:
    """Each row less its value nearest to 0, if float64 may not hold it. A derivative then keeps its last digits."""
    if part.dtype.itemsize < 8 or part.dtype == float:
        return part
    if missing is not None:
        part = np.where(missing, np.take_along_axis(part, missing.argmin(along, keepdims=True), along), part)
    centred: Array = part - np.minimum(np.maximum(part.min(along, keepdims=True), 0), part.max(along, keepdims=True))
    return centred


def _floats(part: Array) -> Array:
    return FLOAT.array(part.flat).reshape(part.shape) if part.dtype == object else part.astype(float, copy=False)


def read_noise(y: Given, along: int, missing: Array | None, options: Options, arithmetic: Arithmetic) -> Array:
    """In the shape of y, as float64; or as Fractions, to weight a fit to exact samples. A missing one needs none."""
    given, shape = Given.read(options.noise, "noise"), y.array.shape
    given.require_unit(y.unit, "y")
    exact = options.degree is not None and arithmetic.kind != "float"
    levels = given.array if given.array.dtype.kind in "iuf" and not exact else given.each(_level)
    if not exact:
        levels = _floats(levels)
    if given.mask is not None:
        levels = np.where(given.mask, math.nan, levels)
    if given.dims and y.dims and set(given.dims) == set(y.dims):
        levels = levels.transpose([given.dims.index(name) for name in y.dims])
    if levels.shape == (shape[along],):
        levels = levels.reshape([-1 if axis == along else 1 for axis in range(len(shape))])
    elif levels.ndim and (
        levels.ndim != len(shape) or any(a not in (1, b) for a, b in zip(levels.shape, shape, strict=True))
    ):
        advice = f"give one number, one for each of the {shape[along]} samples, or y's shape"
        raise InputError((Option("noise"), f" has shape {given.array.shape}"), argument="noise", advice=advice)
    rounded = levels.astype(float, copy=False)
    bad = np.broadcast_to(~(np.isfinite(rounded) & (rounded >= 0)), shape)
    problem = "must be finite and not negative"
    if options.degree is not None and not (bad if missing is None else bad & ~missing).any() and (rounded > 0).any():
        bad, problem = np.broadcast_to(rounded == 0, shape), "must be positive to weight a fit"
    levels = np.broadcast_to(levels, shape)
    if (flat := first(bad if missing is None else bad & ~missing)) is not None:
        problem = f" is {float(levels.flat[flat])}, and {problem}"
        if not given.array.ndim:
            raise InputError((Option("noise"), problem), argument="noise")
        raise InputError(("the noise of ", y.item(flat), problem), argument="noise", index=y.item(flat).index[along])
    return levels


def _level(value: Any, name: Name) -> Any:
    return math.nan if is_missing(_no_time(value, name)) else FLOAT.read(value, name)


def _no_time(value: Any, name: Name) -> Any:
    if isinstance(value, TIMES):
        raise InputError.about(name, f" must be a number, not the time {value}")
    return value
