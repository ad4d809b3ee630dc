"""The kinds of x: three of numbers, and `Times`.

Each reads a column, reads the positions given in options, and writes x back with no digit lost.
"""

import math
import re
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import exact
from paperlib.core.display.numbers import decimal_places, fixed, ratio
from paperlib.core.errors import Option
from paperlib.core.pickling import pickled_by_name
from paperlib.files.messages import FileError, Note
from paperlib.files.numbers import GIVE_DPS, NumberStyle, is_number
from paperlib.files.request import Request, number_of
from paperlib.files.times import Times, is_time, usual_pattern

_FAR_FROM_ZERO = 1000  # x that lies this many times its own range from 0 loses three digits or more in float64
_INT64 = re.compile(r"\s*-?[1-8]?\d{1,18}\s*", re.ASCII)
_WIDE_CONTEXT = Context(prec=200)  # the caller's context may hold fewer digits than a time stamp


@pickled_by_name
class Floats:
    """Ordinary numbers."""

    origin = Decimal(0)  # which the values are counted from

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles also hold the style of the file's numbers."""
        self.origin = state.get("origin", self.origin)

    def read(self, cells: Sequence[str], style: NumberStyle) -> NDArray[Any]:
        """One block of the column. An InputError has the index of a bad cell."""
        return _complete(style.floats(cells))

    def join(self, blocks: list[NDArray[Any]]) -> NDArray[Any]:
        return np.concatenate(blocks)

    def positions(self, texts: Sequence[str], option: str) -> NDArray[Any]:
        values = [number_of(text, option) - Fraction(self.origin) for text in texts]
        try:
            return np.array(values, float)
        except OverflowError:
            raise FileError((Option(option), " is too large for float64"), argument=option, advice=GIVE_DPS) from None

    def text(self, x: NDArray[Any]) -> list[str]:
        return float_texts(x)

    def as_given(self, x: NDArray[Any]) -> NDArray[Any]:
        """The positions that these values stand for."""
        return x


class Shifted(Floats):
    """Time stamps such as 1700000000.001, whose steps float64 would blur. The first is subtracted before rounding."""

    def __init__(self, origin: Decimal) -> None:
        self.origin = origin

    def read(self, cells: Sequence[str], style: NumberStyle) -> NDArray[Any]:
        super().read(cells, style)  # which refuses what is missing, or too large
        return np.array([self._offset(value) for value in style.exact(cells).tolist()])

    def text(self, x: NDArray[Any]) -> list[str]:
        return list(map(_exact_text, self.as_given(x)))

    def as_given(self, x: NDArray[Any]) -> NDArray[Any]:
        return np.array([_WIDE_CONTEXT.add(self.origin, Decimal(offset)) for offset in float_texts(x)], object)

    def _offset(self, value: Decimal | Fraction) -> float:
        return float(
            _WIDE_CONTEXT.subtract(value, self.origin) if isinstance(value, Decimal) else value - exact(self.origin)
        )


class Exact(Floats):
    """Numbers that keep every digit: with --dps, and integers that are too long for float64."""

    def read(self, cells: Sequence[str], style: NumberStyle) -> NDArray[Any]:
        if all(map(_INT64.fullmatch, cells)):  # far lighter than objects
            return np.array(cells, np.int64)
        return _complete(style.exact(cells))

    def positions(self, texts: Sequence[str], option: str) -> NDArray[Any]:
        return np.array([number_of(text, option) for text in texts], object)

    def text(self, x: NDArray[Any]) -> list[str]:
        return [str(value) if isinstance(value, int) else _exact_text(value) for value in x.tolist()]


Abscissa = Floats | Times


def abscissa_for(cells: Sequence[str], style: NumberStyle, request: Request) -> Abscissa:
    """The kind of x that suits the first cells of its column."""
    if holds_times(cells, request):
        return Times(request.date_format or usual_pattern(cells))
    if request.exact:
        return Exact()
    x = Floats().read(cells, style)
    if abs(x).max() >= 2**53 and all(map(_INT64.fullmatch, cells)):
        return Exact()
    if abs(x).min() / _FAR_FROM_ZERO > float(x.max()) - float(x.min()) and ((typed := style.exact(cells)) != x).any():
        return Shifted(typed[0]) if isinstance(typed[0], Decimal) else Exact()
    return Floats()


def holds_times(cells: Sequence[str], request: Request) -> bool:
    first = cells[:20]
    return bool(request.date_format) or sum(is_time(c) and not is_number(c) for c in first) > sum(map(is_number, first))


def second_reading(cells: Sequence[str], name: str, abscissa: Abscissa) -> Note:
    """A remark on a column of x that may mean something else than it is read as."""
    is_read = f"x = {cells[0].strip()} is read"
    if isinstance(abscissa, Times) and abscissa.pattern:
        return f"{is_read} with ", Option("date_format", abscissa.pattern)
    if all(re.fullmatch(r"\s*(19|20)\d\d(0\d|1[0-2])[0-3]\d\s*", cell) for cell in cells):
        return f"{is_read} as a number; if it is a date, give ", Option("date_format", "%Y%m%d")
    if all(re.fullmatch(r"\s*\d+:\d\d\s*", cell) for cell in cells):
        return f"{is_read} as hours and minutes; for minutes and seconds, give ", Option("date_format", "%M:%S")
    if "date" in name.lower() and all(re.fullmatch(r"\s*[2-6]\d{4}([.,]\d+)?\s*", cell) for cell in cells):
        return (f"{is_read} as a number; if it is a spreadsheet's date, its unit is a day",)
    return ()


def progression(start: Fraction, step: Fraction, counts: NDArray[np.intp], *, exactly: bool) -> NDArray[Any]:
    """start + counts * step: exact, or each rounded once, which gives 0.3 where 3 * 0.1 does not."""
    scale = math.lcm(start.denominator, step.denominator)
    first, stride = int(start * scale), int(step * scale)
    if exactly:
        return np.array([Fraction(first + count * stride, scale) for count in counts.tolist()], object)
    if max(abs(first) + len(counts) * abs(stride), scale) < 2**53:
        return (first + counts * stride) / scale
    return np.fromiter(((first + int(count) * stride) / scale for count in counts), float, len(counts))


def float_texts(values: NDArray[Any]) -> list[str]:
    """The shortest text that reads back as the same float."""
    return [repr(value).removesuffix(".0") for value in values.tolist()]


def _complete(x: NDArray[Any]) -> NDArray[Any]:
    if (missing := np.flatnonzero(x != x)).size:
        raise FileError("x is missing, and a sample needs one", index=int(missing[0]))
    return x


def _exact_text(value: Decimal | Fraction) -> str:
    if isinstance(value, Fraction):
        if (places := decimal_places(value)) is None:
            return ratio(value)
        value = Decimal(fixed(value, places))
    digits, e, exponent = (f"{value:f}" if abs(value.adjusted()) < 30 or not value else f"{value:e}").partition("e")
    return (digits.rstrip("0").rstrip(".") if "." in digits else digits) + e + exponent
