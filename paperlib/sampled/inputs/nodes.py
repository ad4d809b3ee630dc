"""From positions as they were given to the numbers that the kernels work on, losing as little as float64 can."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.kinds import FLOAT, Arithmetic
from paperlib.core.inputs.given import Array, Given
from paperlib.core.inputs.scale import read_positions

ZERO, ONE = Fraction(0), Fraction(1)
_FAR = 1024  # spans from 0, past which it costs a query over 10 bits to be rounded where it stands


def unrounded(given: Given, arithmetic: Arithmetic) -> tuple[Array, Fraction]:
    """Finite positions with no rounding, as floats, integers or Fractions; and what one of them is worth."""
    array = given.array
    if arithmetic.kind != "float" or array.dtype.kind not in "fiumM" or not array.size:
        return read_positions(given, arithmetic), ONE
    given.require_finite()
    if array.dtype.kind in "fiu":
        return array, ONE
    if array.dtype.kind == "M" and np.datetime_data(array.dtype)[0] in "YM":
        array = array.astype("datetime64[D]")
    return array.astype(np.int64), exact(np.ones((), np.int64).astype(array.dtype), given.item(0))


def origin_of(numbers: Array, finer: bool) -> Fraction:
    """The point of the table's range nearest to 0, or 0 itself if float64 holds every x as it is.

    `finer` says that a query or limit may have more digits than a double.
    """
    held = numbers.dtype.kind == "f" and numbers.dtype.itemsize <= 8
    if held and not finer:
        return ZERO
    low, high = sorted((exact(numbers[0]), exact(numbers[-1])))
    nearest = min(max(ZERO, low), high)
    held |= numbers.dtype.kind != "f" and low.denominator == high.denominator == 1 and max(-low, high) <= 2**53
    return ZERO if held and not (finer and abs(nearest) > _FAR * (high - low)) else nearest


def as_nodes(numbers: Array, worth: Fraction, origin: Fraction, tick: Fraction, arithmetic: Arithmetic) -> Array:
    """(numbers * worth - origin) / tick, as float64 or Fractions, with the subtraction exact."""
    if origin is ZERO and worth is tick and numbers.dtype != object:
        return numbers.astype(float, copy=False)
    shift, ratio = origin / worth, worth / tick
    nodes: Array
    if numbers.dtype == object:
        nodes = (numbers - shift) * ratio if shift or ratio != 1 else numbers
        return FLOAT.array(nodes) if arithmetic.kind == "float" else nodes
    if not shift:
        nodes = numbers.astype(float, copy=False)
    elif numbers.dtype.kind == "f":
        wide = numbers.astype(np.promote_types(numbers.dtype, float))
        nodes = (wide - float(shift) - float(shift - Fraction(float(shift)))).astype(float, copy=False)
    else:  # in halves of 32 bits, neither of which can wrap or round
        high, low = divmod(shift.numerator // shift.denominator, 2**32)
        numbers = numbers if numbers.dtype == np.uint64 else numbers.astype(np.int64, copy=False)
        nodes = (numbers >> 32).astype(float)
        nodes -= float(high)
        nodes *= 2.0**32
        nodes += (numbers & 0xFFFFFFFF).astype(np.uint32) - np.float64(low)
        if shift.denominator > 1:
            nodes -= float(shift % 1)
    if ratio != 1:
        nodes = nodes * float(ratio) if ratio.denominator == 1 else nodes / float(1 / ratio)
    return nodes


class LazyRange:
    """Stands for `np.arange(start, start + count, dtype=float)`, of which it makes only the parts that are read.

    Writing out the x of an even table would take a fifth of the time of a derivative, which hardly reads it.
    """

    dtype = np.dtype(float)

    def __init__(self, start: int, count: int) -> None:
        self.ticks, self.shape = range(start, start + count), (count,)

    def __len__(self) -> int:
        return len(self.ticks)

    def __getitem__(self, index: Any) -> Any:
        """An array of indices must lie within the table, and count from its start."""
        if isinstance(index, np.ndarray):
            return index + float(self.ticks.start)
        part = self.ticks[index]
        if isinstance(part, int):
            return np.float64(part)
        return self if part == self.ticks else np.arange(part.start, part.stop, part.step, dtype=float)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return self._whole.astype(dtype or float, copy=bool(copy))

    @cached_property
    def _whole(self) -> Array:
        return np.arange(self.ticks.start, self.ticks.stop, dtype=float)
