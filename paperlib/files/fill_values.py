"""Values that stand for "no reading": those that the user names, and those that look the part."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.errors import InputError, Option
from paperlib.files.abscissa import float_texts
from paperlib.files.messages import LineTally, Note
from paperlib.files.numbers import NumberStyle, tidy
from paperlib.files.table import Column

_NINES_FILL = re.compile(r"-?(99+(\.9+)?|9\.9+(e-\d+)?|999+\.\d+)|-(8888|7777)")
_ENDS_OF_INTEGERS = {-(2**15), 1 - 2**15, 2**15 - 1, 2**16 - 1, -(2**31), 1 - 2**31, 2**31 - 1, 2**32 - 1}
_HUGE_FILL = 1e20  # from here up lie the fill values of netCDF, climate models and bench instruments


class MissingMarks:
    """The values given as `missing`. A number matches however it is written, and a word in any case."""

    def __init__(self, marks: Sequence[str]) -> None:
        self._marks = marks
        self._words = {tidy(mark).casefold(): mark for mark in marks}
        self._met: set[str] = set()

    def blank(self, cells: list[str]) -> list[str]:
        """The cells, with those made empty that are written as a mark is."""
        if not self._words:
            return cells
        found = {cell: self._words[word] for cell in set(cells) if (word := tidy(cell).casefold()) in self._words}
        self._met.update(found.values())
        return ["" if cell in found else cell for cell in cells]

    def remove(self, values: NDArray[Any], decimal: str | None) -> NDArray[Any]:
        """The values, with NaN for those that are marks. A comma in a mark means what it does in the file."""
        for mark in self._marks:
            number = _value(mark, decimal)
            if (found := values == (number if values.dtype == object else float(number))).any():
                self._met.add(mark)
                values = np.where(found, np.nan, values)
        return values

    def notes(self) -> Iterator[Note]:
        return ((Option("missing", mark), " matches no cell") for mark in self._marks if mark not in self._met)


def _value(mark: str, decimal: str | None) -> Any:
    for style in (decimal if "," in mark else ".", ".", ","):
        with suppress(InputError):
            return NumberStyle(style, "").exact([mark])[0]
    return np.nan


def notes_on_fill_values(column: Column, lines: NDArray[np.int32]) -> Iterator[Note]:
    """A note on each value at either end of a column's range that is written like a fill value, and stands apart.

    It stands apart if its distance from the other values is more than their range, or if it alone is negative. A huge
    number must be 10^10 times their size.
    """
    values = column.values.astype(float, copy=False)
    distinct = np.unique(values[np.isfinite(values)])
    suspects = sorted(filter(_is_like_fill, {*distinct[:3].tolist(), *distinct[-3:].tolist()}))
    rest = distinct[~np.isin(distinct, suspects)]
    for value in suspects:
        if len(rest) and _stands_apart(value, float(rest[0]), float(rest[-1])):
            text, where = float_texts(np.array([value]))[0], LineTally(*lines[values == value].tolist())
            doubt = f"{where}, {column.place}: {text} looks like a fill value, and is used as a sample"
            yield f"{doubt}; if it marks a missing one, give ", Option("missing", value)


def _is_like_fill(value: float) -> bool:
    is_nines = bool(_NINES_FILL.fullmatch(repr(value).removesuffix(".0")))
    return is_nines or value == -9 or value in _ENDS_OF_INTEGERS or abs(value) >= _HUGE_FILL


def _stands_apart(value: float, low: float, high: float) -> bool:
    if abs(value) >= _HUGE_FILL:
        return abs(value) > 1e10 * max(-low, high)
    return value < 0 <= low or (value != -9 and max(low - value, value - high) > high - low)
