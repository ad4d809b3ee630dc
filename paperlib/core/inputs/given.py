"""The one door for input. Every array or number that a user passes is read here, and loses nothing on the way.

`np.asarray` drops units and masks, rounds large integers that stand beside a gap, and turns nanoseconds into plain
integers. So each container is opened here, and what it carried is kept beside its numbers.
"""

import datetime
import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence, ValuesView
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, SupportsComplex, SupportsFloat, TypeAlias

import mpmath
import numpy as np
from numpy.typing import ArrayLike, NDArray

from paperlib.core.arithmetic.exact import Name, dyadic
from paperlib.core.arithmetic.kinds import CONSTANT_BITS, Kind, OfKnownKind, is_constant, kind_of
from paperlib.core.arithmetic.precision import ambient_dps, bits_for
from paperlib.core.checks import MAX_VALUES
from paperlib.core.errors import AccuracyWarning, InputError, Item, Part, Text, warn_inaccurate

Array: TypeAlias = NDArray[Any]
# What users may pass. Text is such as "0.1" or "1/3".
Number: TypeAlias = complex | SupportsFloat | SupportsComplex | str
Position: TypeAlias = SupportsFloat | str | datetime.date | datetime.timedelta | np.datetime64
Numbers: TypeAlias = Iterable[Number] | ArrayLike
Positions: TypeAlias = Iterable[Position] | ArrayLike

FRAME = ("index", "columns")  # the `dims` of a DataFrame
_PURE = "dimensionless"  # which is a unit beside percent, and none beside bare numbers
_FROM_ZERO = {"deg_C": "K", "degree_Celsius": "kelvin", "degree_Fahrenheit": "degree_Rankine"}
_FLOATS = {float, np.float64}
_PLAIN = {int, Fraction, Decimal, str, *_FLOATS}


@dataclass(eq=False)
class Given(OfKnownKind):
    """An argument as a plain array of numbers, times or objects, with what its container carried.

    >>> given = Given.read(np.ma.array([1, 2], mask=[False, True]), "y")
    >>> given.array, given.mask, given.kind
    (array([1, 2]), array([False,  True]), 'float')
    """

    name: str
    array: Array
    kind: Kind
    mask: Array | None = None  # like `array`, if anything is masked
    unit: str = ""  # as astropy or pint writes it
    dims: tuple[Any, ...] = ()  # the names of its axes, in xarray or pandas
    clash: InputError | None = None  # if its rows are in different units, which only separate series may be
    from_pandas: bool = False  # whose times with no zone are those of a local clock

    @classmethod
    def read(cls, value: Any, name: str) -> "Given":
        if type(value) is np.ndarray and value.dtype.kind in "biufcmM" and value.dtype.isnative:
            return cls(name, value, "float")
        if type(value) in _FLOATS:
            return cls(name, np.array(value), "float")
        return value if isinstance(value, Given) else _opened(value, name)

    def __len__(self) -> int:
        return len(self.array)

    def item(self, flat: int, shown: str = "") -> Item:
        """Such as y[2, 5], from an index into the flattened array."""
        return Item(self.name, tuple(map(int, np.unravel_index(flat, self.array.shape))), shown)

    def refusal(self, flat: int, *problem: Part, shown: str = "", advice: Text = "") -> InputError:
        """The error about one element."""
        index = flat if self.array.ndim else None
        return InputError((self.item(flat, shown), *problem), argument=self.name, index=index, advice=advice)

    def require_unmasked(self) -> None:
        if self.mask is not None:
            raise self.refusal(int(self.mask.argmax()), " is masked")

    def require_finite(self) -> None:
        """Of an array that is not of objects."""
        if (flat := first_not_finite(self.array)) is not None:
            raise self.refusal(flat, f" is {self.array.flat[flat]}, and must be finite")

    def require_one_unit(self, along: int = 0) -> None:
        if self.clash and along == 0:
            raise self.clash

    def require_unit(self, unit: str, owner: str, *, is_length: bool = True) -> None:
        """Nothing is converted. Whichever of this and `owner` is bare counts in the other's unit; two must agree.

        A length, such as the noise or a period, does not depend on where its scale has 0.
        """
        self.require_one_unit()
        ours, theirs = (_FROM_ZERO.get(text, text) if is_length else text for text in (self.unit, unit or _PURE))
        if not ours or _is_same_unit(ours, theirs):
            return
        problem = Item(self.name), f" is in {self.unit}, but ", Item(owner)
        if unit:
            raise InputError.about(*problem, f" is in {unit}", advice="give both in one unit")
        guess = f" has no unit, so it is taken to be in {self.unit}"
        warn_inaccurate(AccuracyWarning((*problem, guess), argument=self.name))

    def each(self, read: Callable[[Any, Name], Any]) -> Array:
        """`read` of every element, as objects."""
        values = self.array.ravel().tolist() if self.array.dtype.kind in "biu" else self.array.flat
        result = np.empty(self.array.size, dtype=object)
        for flat, value in enumerate(values):
            try:
                result[flat] = read(value, "")  # naming every element would cost more than reading it
            except InputError as error:
                raise self.refusal(flat, *error.cause[1:], advice=error.advice) from None
        return result.reshape(self.array.shape)

    @cached_property
    def epsilon(self) -> Fraction:
        """The relative spacing of the coarsest type among its numbers: how far they may have been rounded.

        An mpf does not record its precision. That is taken to be `mp.prec`, or the longest significand if it is more.
        """
        values = list(self.array.flat if self.array.dtype == object else self.array.flat[:1])
        types = set(map(type, values))
        bits = [np.finfo(kind).nmant + 1 for kind in types if issubclass(kind, float | np.floating)]
        if self.kind == "mp":
            bits += [CONSTANT_BITS for value in values if is_constant(value)]
            if lengths := [value._mpf_[3] for value in values if hasattr(value, "_mpf_") and not is_constant(value)]:
                bits.append(max(bits_for(ambient_dps()), *lengths))
        return dyadic(2, -int(min(bits))) if bits else Fraction(0)


def first(flags: Array) -> int | None:
    """The flat index of the first true flag."""
    return flat if flags.size and flags.item(flat := int(flags.argmax())) else None


def first_not_finite(array: Array) -> int | None:
    finite = np.isfinite(array)
    return flat if finite.size and not finite.item(flat := int(finite.argmin())) else None


def is_missing(value: Any) -> bool:
    """NaN of any type, None, or pandas' NA."""
    if type(value) in (int, Fraction):
        return False
    if isinstance(value, str):
        return value.strip().lower() == "nan"
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, complex | np.complexfloating | mpmath.mpc):
        return is_missing(value.real) or is_missing(value.imag)
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    if hasattr(value, "_mpf_"):
        return bool(value._mpf_ == mpmath.nan._mpf_)
    return value is None or type(value).__name__ == "NAType"


def _opened(value: Any, name: str) -> Given:
    if isinstance(value, mpmath.matrix):
        return replace(_from_items(list(value) if 1 in (value.rows, value.cols) else value.tolist(), name), kind="mp")
    if not _is_container(type(value)):
        return _from_objects(np.fromiter([value], object).reshape(()), name)
    if hasattr(type(value), "toarray"):
        raise InputError.about(Item(name), " is a sparse array", advice=f"give {name}.toarray()")
    if hasattr(type(value), "magnitude"):  # pint
        return replace(Given.read(value.magnitude, name), unit=_unit_of(value))
    if hasattr(type(value), "dims") and hasattr(type(value), "data"):  # xarray, which may wrap any of the others
        inner = value.to_index() if getattr(value.dtype, "tz", None) and value.ndim == 1 else value.data
        return replace(Given.read(inner, name), dims=value.dims)
    return _from_array(value, name) if hasattr(value, "__array__") else _from_items(value, name)


def _is_container(kind: type) -> bool:
    """An array, or whatever has a length and numbered items."""
    if issubclass(kind, str | bytes | np.generic | Mapping):
        return False
    is_sequence = hasattr(kind, "__len__") and hasattr(kind, "__getitem__")
    return is_sequence or issubclass(kind, ValuesView) or hasattr(kind, "__array__") or hasattr(kind, "toarray")


def _from_array(value: Any, name: str) -> Given:
    try:
        held = np.asanyarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError.about(Item(name), f" is a {type(value).__name__}, and no array: {error}") from None
    array = np.asarray(held)
    if array.dtype.kind not in "biufcmM" or not array.dtype.isnative:  # which is about to be copied or searched
        _require_within_limit(array.size, name)
    if array.dtype.kind == "V":
        raise InputError.about(Item(name), " holds records, not numbers", advice="give one of its fields")
    from_pandas = hasattr(type(value), "isna")
    if array.dtype.kind == "O":
        given = _from_objects(array, name)
    elif array.dtype.kind in "UST":
        given = Given(name, array.astype(object), "float")
    elif from_pandas and _rounds_integers(value, array):
        given = Given(name, np.asarray(value.astype(object)), "float")
    else:
        given = Given(name, array.astype(array.dtype.newbyteorder("="), copy=False), "float")
    if from_pandas:
        return replace(given, dims=FRAME if array.ndim == 2 else (), from_pandas=True)
    if np.any(mask := getattr(held, "mask", False)):
        given.mask = np.broadcast_to(mask, array.shape) | (False if given.mask is None else given.mask)
    given.unit = _unit_of(value) or _unit_of(np.ma.getdata(held)) or given.unit
    return given


def _rounds_integers(value: Any, array: Array) -> bool:
    """pandas turns integers into floats if one is missing, or if another column holds floats."""
    types = value.dtypes if array.ndim == 2 else [value.dtype]
    return array.dtype.kind == "f" and any(t.kind != "f" for t in types) and bool((np.abs(array) >= 2**53).any())


def _unit_of(value: Any) -> str:
    """Text under these names is a mere label, which its own library does not act on."""
    unit = getattr(value, "unit", getattr(value, "units", None))
    return "" if unit is None or isinstance(unit, str) else str(unit) or _PURE


def _is_same_unit(one: str, other: str) -> bool:
    """Such as Hz and 1 / s, if astropy or pint says so. A unit that is in use has had its library imported."""
    astropy, pint = sys.modules.get("astropy.units"), sys.modules.get("pint")
    if one == other or (astropy and astropy.Unit(one, parse_strict="silent") == other):
        return True
    with suppress(Exception):  # pint has many kinds of error for text that is not its own
        return bool(pint and math.isclose((pint.Quantity(one) / pint.Quantity(other)).m_as(""), 1, rel_tol=1e-14))
    return False


def _from_objects(array: Array, name: str) -> Given:
    types = set(map(type, array.flat))
    if types and (types <= _FLOATS or types == {np.float32}):
        return Given(name, array.astype(float if types <= _FLOATS else np.float32), "float")
    if types <= _PLAIN:
        return Given(name, array, "exact" if types.isdisjoint(_FLOATS) else "float")
    if not any(map(_is_container, types)):
        return Given(name, array, kind_of(array.flat))
    rows = [Given.read(row, name) for row in array.flat]
    if len({row.array.shape for row in rows}) > 1:
        raise InputError(("the rows of ", Item(name), " differ in length"), argument=name)
    shape = array.shape + rows[0].array.shape
    alike = len({row.array.dtype for row in rows}) == 1
    parts = [row.array.ravel() if alike else _as_objects(row.array) for row in rows]
    given = Given(name, np.concatenate(parts).reshape(shape), kind_of(rows))
    if any(row.mask is not None for row in rows):
        masks = [np.zeros(row.array.shape, bool) if row.mask is None else row.mask for row in rows]
        given.mask = np.reshape(masks, shape)
    for row in rows:
        row.require_one_unit()
    try:
        given.unit = common_unit(rows, name)
    except InputError as error:
        if array.ndim != 1 or len(shape) == 1:
            raise
        given.unit, given.clash = "several units", error
    return given


def common_unit(rows: Sequence[Given], name: str) -> str:
    """The unit of all the items of an argument. One that is missing needs none."""
    if {row.unit for row in rows} <= {"", _PURE}:
        return max(row.unit for row in rows)
    present = [
        i for i, row in enumerate(rows) if row.unit or (row.mask is None and not all(map(is_missing, row.array.flat)))
    ]
    unit = rows[present[0]].unit
    for i in present:
        if not _is_same_unit(rows[i].unit, unit):
            this, before = (f"in {unit}" if unit else "without a unit" for unit in (rows[i].unit, unit))
            problem = f" is {this}, but those before it are {before}"
            raise InputError.about(Item(name, (i,)), problem, advice="give all in one unit")
    return unit


def _as_objects(array: Array) -> Array:
    """Flat. `astype` would turn nanoseconds into integers, and hide the precision of a float32."""
    return np.fromiter(array.flat, object) if array.dtype.kind in "fmM" else array.astype(object).ravel()


def _from_items(items: Any, name: str) -> Given:
    """A list becomes objects, unless int64 or float64 holds all of it."""
    _require_within_limit(len(items), name)
    if (types := set(map(type, items))) <= {int, *_FLOATS}:
        with suppress(OverflowError):
            array = np.fromiter(items, np.int64 if types == {int} else float, len(items))
            if types == {int} or int not in types or np.abs(array).max() < 2**53:
                return Given(name, array, "exact" if types <= {int} else "float")
    return _from_objects(np.fromiter(items, object, len(items)), name)


def _require_within_limit(count: int, name: str) -> None:
    if count > MAX_VALUES:
        raise InputError.about(Item(name), f" has {count:,} values; the limit is {MAX_VALUES:,}")
