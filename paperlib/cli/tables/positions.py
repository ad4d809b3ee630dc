"""Places and lengths on the x of a table, from the options that give them: a list, an even grid, a file or a period."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paperlib.cli.console import say
from paperlib.cli.tables.options import Flags
from paperlib.cli.tables.wording import Positions, with_flags
from paperlib.core.checks import MAX_EXACT_VALUES
from paperlib.core.display.numbers import significant
from paperlib.core.errors import InputError
from paperlib.files.abscissa import Abscissa, Exact, progression
from paperlib.files.messages import STANDARD_INPUT, FileError, naming
from paperlib.files.numbers import is_number
from paperlib.files.reader import TableReader
from paperlib.files.request import Request, number_of
from paperlib.files.source import MAX_LINES, open_source
from paperlib.files.table import FileTable
from paperlib.files.times import PER_SECOND, Times, seconds_in

_GRID_FORM = "--grid takes START:STOP:STEP, such as 0:10:0.5"


class Queries(NamedTuple):
    """The three ways to say where results are wanted, as they were typed."""

    at: Sequence[str] | None = None
    grid: str | None = None
    at_file: str | None = None

    def check(self, options: Flags) -> None:
        """Refuse what is wrong whatever the table is, which for a grid of numbers includes its size."""
        if sum(way is not None for way in self) > 1:
            raise InputError("give only one of --at, --grid and --at-file")
        if self.at_file == options.file == STANDARD_INPUT:
            raise InputError("the table and --at-file cannot both come from standard input")
        if self.grid is not None:
            parts = self.grid.split(":")
            if len(parts) < 3:
                raise InputError(f"{_GRID_FORM}, not {self.grid!r:.60}")
            if len(parts) == 3 and all(map(is_number, parts)):
                _count(*(number_of(part, "grid") for part in parts), exactly=options.dps is not None)

    def on(self, table: FileTable, options: Flags) -> Positions | None:
        if self.grid is not None:
            return Positions("--grid", _grid(self.grid, table.abscissa, options.unit))
        if self.at_file is None:
            return listed_positions(self.at, table, "at") if self.at else None
        listed = _read_positions(self.at_file, table)
        for note in listed.remarks:
            say(f"note: --at-file: {with_flags(note)}")
        return Positions("--at-file", listed.x_column.values, listed.lines)


def listed_positions(lists: Sequence[str], table: FileTable, option: str) -> Positions:
    """Values of x, separated by commas, and of the same kind as the table's."""
    texts = [text.strip() for texts in lists for text in re.split("[,\n]", texts.strip().removesuffix(","))]
    if table.dialect.decimal == "," and (doubtful := [text for text in lists if re.fullmatch(r"-?\d+,\d+", text)]):
        say(f"note: --{option} {doubtful[0]} is read as two positions; in an option, write decimals with a point")
    return Positions(f"--{option}", table.abscissa.positions(texts, option))


def period_of(text: str, abscissa: Abscissa, time_unit: str) -> Fraction | np.timedelta64:
    """For times, it is a number of `time_unit`, or a duration such as PT10M or 00:10:00."""
    if not isinstance(abscissa, Times):
        return number_of(text, "period")
    seconds = _seconds(text, "period", time_unit)
    for unit, scale in PER_SECOND.items():
        if (ticks := seconds * scale).denominator == 1 and abs(ticks) < 2**63:
            return np.timedelta64(int(ticks), unit)  # type: ignore[call-overload, no-any-return]
    raise InputError(f"--period: {text!r:.40} is too long for a time")


def _read_positions(path: str, like: FileTable) -> FileTable:
    """A table with no y, whose x is the file's column of the same name as in `like`, or else its first."""
    with naming(path), open_source(path, None) as source:
        request = Request(only_x=True, exact=isinstance(like.abscissa, Exact))
        try:
            return _one_to_a_line(TableReader(source, request, like))
        except InputError:
            with suppress(InputError):  # what is in doubt by itself may be written as the table is
                return _one_to_a_line(TableReader(source, replace(request, **like.dialect._asdict()), like))
            raise


def _one_to_a_line(reader: TableReader) -> FileTable:
    table = reader.read()
    if len(table.lines) == 1 and len(reader.layout.kinds.numeric) > 1 and not any(reader.layout.names):
        raise FileError("it is a single row", advice="write one position on each line")
    return table


def _grid(text: str, abscissa: Abscissa, time_unit: str) -> NDArray[Any]:
    """START:STOP:STEP as positions, each rounded once. STOP is one of them if a step lands on it exactly."""
    if isinstance(abscissa, Times):
        return _grid_of_times(text, abscissa, time_unit)
    if text.count(":") != 2:
        raise InputError(f"{_GRID_FORM}, not {text!r:.60}")
    start, stop, step = (number_of(part, "grid") for part in text.split(":"))
    exactly = isinstance(abscissa, Exact)
    count = _count(start, stop, step, exactly=exactly)
    abscissa.positions(text.split(":")[:2], "grid")  # which refuses ends that are too large
    return progression(start - Fraction(abscissa.origin), step, np.arange(count), exactly=exactly)


def _seconds(text: str, option: str, time_unit: str) -> Fraction:
    seconds = seconds_in(text)
    if seconds is None:
        try:
            seconds = number_of(text, option) * number_of(np.timedelta64(1, time_unit), option)  # type: ignore[call-overload]
        except InputError:
            advice = "give a number of --time-unit, or a duration such as PT10M or P1D"
            raise InputError(f"--{option}: {text!r:.40} is not a length of time: {advice}") from None
    if (seconds * 10**9).denominator > 1:
        raise InputError(f"--{option}: {text!r:.40} is not a whole number of nanoseconds")
    return seconds


def _grid_of_times(text: str, times: Times, time_unit: str) -> NDArray[Any]:
    """Times have colons of their own. STEP has none, and START and STOP are cut at the one colon that leaves two."""
    both, _, step_text = text.rpartition(":")
    readings, fault = [], None
    for cut in (i for i, character in enumerate(both) if character == ":"):
        try:
            readings.append(times.read([both[:cut], both[cut + 1 :]]))
        except InputError as error:
            fault = error if both.count(":") == 1 else None
    if len(readings) != 1:
        why = (": ", *fault.cause) if fault else (f": {both!r:.60} is not plainly two times",)
        advice = "write START and STOP alike, as x is, and STEP as a number or as PT10M"
        raise FileError(("--grid", *why), advice=advice)
    start, stop = (seconds + Fraction(nanoseconds, 10**9) for seconds, nanoseconds in readings[0].tolist())
    step = _seconds(step_text, "grid", time_unit)
    steps = np.arange(_count(start, stop, step, exactly=False))
    seconds, nanoseconds = divmod(int(step * 10**9), 10**9) if len(steps) > 1 else (0, 0)
    carried, rest = np.divmod(readings[0][0, 1] + steps * nanoseconds, 10**9)
    return times.join([np.column_stack([readings[0][0, 0] + steps * seconds + carried, rest])])


def _count(start: Fraction, stop: Fraction, step: Fraction, *, exactly: bool) -> int:
    if not step or (stop - start) * step < 0:
        raise InputError("--grid needs a STEP that leads from START towards STOP")
    count, limit = math.floor((stop - start) / step) + 1, MAX_EXACT_VALUES if exactly else MAX_LINES
    if count > limit:
        size = f"{count:,}" if count < 10**15 else significant(count, 3)
        raise InputError(
            f"--grid is too large: it has {size} positions, and the limit is {limit:,}: take a longer STEP"
        )
    return count
