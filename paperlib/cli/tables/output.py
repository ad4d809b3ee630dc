"""Results as CSV on standard output."""

import io
import re
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paperlib.cli.console import progress
from paperlib.core.display.numbers import significant
from paperlib.files.abscissa import float_texts
from paperlib.files.numbers import is_number

_BLOCK_ROWS = 20_000
# Where the comma is the decimal mark, a spreadsheet starts a new cell at each semicolon.
_FORMULA = re.compile(r'(^|;)(?=[ "]*[-=+@\uff0d\uff1d\uff0b\uff20])')


class OutputColumn(NamedTuple):
    """A column, and the way to write a stretch of it."""

    name: str
    values: NDArray[Any]
    text: Callable[[NDArray[Any]], list[str]]


def column_of_numbers(name: str, values: NDArray[Any], dps: int | None) -> OutputColumn:
    """Floats in full, and numbers of any other kind to `dps` digits."""
    if values.dtype != object:
        return OutputColumn(name, values, float_texts)
    return OutputColumn(name, values, lambda part: [significant(v, dps or 17) if v == v else "nan" for v in part])


def column_of_groups(name: str, groups: Sequence[str], lengths: Sequence[int]) -> OutputColumn:
    """The name of each group, in each of its rows."""
    cells = [_quoted(group if is_number(group) else _as_text(group)) for group in groups]
    return OutputColumn(name, np.repeat(np.arange(len(cells)), lengths), lambda part: [cells[i] for i in part.tolist()])


def write_csv(columns: Sequence[OutputColumn]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # the names may not fit the locale
    sys.stdout.write(",".join(_quoted(_as_text(column.name)) for column in columns) + "\n")
    starts = range(0, len(columns[0].values), _BLOCK_ROWS)
    bar = progress()
    bar.disable |= sys.stdout.isatty()  # the rows are progress enough
    with bar:
        for start in bar.track(starts, description="Writing"):
            cells = [column.text(column.values[start : start + _BLOCK_ROWS]) for column in columns]
            sys.stdout.write("\n".join(map(",".join, zip(*cells, strict=True))) + "\n")


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell


def _as_text(name: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return _FORMULA.sub(r"\1'", name)
