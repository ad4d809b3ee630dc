"""The library's errors and warnings in the words of the command line: flags for keywords, and lines for indices."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paperlib.core.errors import Finding, InputError, Item, Option, Part
from paperlib.files import FileTable
from paperlib.files.abscissa import Shifted
from paperlib.files.messages import LineTally, Note
from paperlib.files.table import Column
from paperlib.files.times import Times

_QUOTED_OPTIONS = {"x", "y", "noise", "by", "where", "encoding"}  # their values are the user's own words
_NEEDS_NO_QUOTES = re.compile(r"[\w%:]+|[-+.\de]+")


class Positions(NamedTuple):
    """Values of x that were given in an option."""

    flag: str
    values: NDArray[Any]
    lines: NDArray[Any] | None = None  # if they come from a file


def as_flag(part: Part) -> str:
    """Such as `--nan-policy omit`."""
    if not isinstance(part, Option):
        return str(part)
    flag, value = f"--{part.name.replace('_', '-')}", part.value
    if value is None or value is True:
        return flag
    if isinstance(value, str) and (part.name in _QUOTED_OPTIONS or not _NEEDS_NO_QUOTES.fullmatch(value)):
        return f"{flag} {value!r}"
    return f"{flag} {str(value).removesuffix('.0') if isinstance(value, float) else value}"


def with_flags(note: Note) -> str:
    return "".join(map(as_flag, note))


def note_on_missing(table: FileTable, y: Column, policy: str) -> str | None:
    lines = _missing_lines(table, y)
    if not lines or policy == "raise":
        return None
    outcome = "so the other samples are used" if policy == "omit" else "and gives nan"
    return f"{LineTally(*lines)}, {y.place}: y is missing, {outcome}"


def flags_of_fit(points: Any, degree: Any, lines: NDArray[Any]) -> str:
    """The flags that give a chosen fit. With breaks there is a fit for each sample, and the same within a piece."""
    if np.ndim(points) == 0:
        if degree is None:
            return f"to interpolate, as --points {points} does"
        return f"--degree {degree} --points {points}"
    starts = [0, *np.flatnonzero((points[1:] != points[:-1]) | (degree[1:] != degree[:-1])) + 1]
    pieces = [f"{flags_of_fit(points[i], degree[i], lines)} from line {lines[i]}" for i in starts[:5]]
    return "; ".join([*pieces, "..."] if len(starts) > 5 else pieces)


class Wording(NamedTuple):
    """What the items of one call stand for. `positions` has those of at, a, b and breaks."""

    table: FileTable
    y: Column
    positions: Mapping[str, Positions]

    def error(self, error: InputError) -> str:
        """The faults that files often have get a remedy that suits a file."""
        row, table = error.index, self.table
        if row is None or error.argument not in ("x", "y", "noise"):
            return self.plainly(error)
        line = f"line {table.lines[row]}"
        advised = {part.name for part in (*error.cause, *error.advice) if isinstance(part, Option)}
        rows = [part.index[0] for part in error.cause if isinstance(part, Item) and part.index]
        if error.argument == "x" and sorted(rows) == [row - 1, row] and advised <= {"breaks"}:
            return f"{line}, {table.x_column.place}: {self._misplaced(row, repeats=bool(advised))}"
        if error.argument == "y" and "nan_policy" in advised:
            more = len(_missing_lines(table, self.y)) - 1
            others = f" (and on {more:,} more {'lines' if more > 1 else 'line'})" if more else ""
            return f"{line}, {self.y.place}: y is missing{others}: give --nan-policy omit or propagate"
        if error.argument == "noise" and table.noise_column:
            return f"{line}, {table.noise_column.place}: the noise is missing or negative"
        return self.plainly(error) if rows else f"{line}: {self.plainly(error)}"

    def plainly(self, finding: Finding) -> str:
        return finding.worded(lambda part: self._item(part) if isinstance(part, Item) else as_flag(part))

    def _item(self, item: Item) -> str:
        if item.argument in ("x", "y", "noise") and item.index:
            row = item.index[-1]
            line, shown = self.table.lines[row], self._x(row) if item.argument == "x" else item.shown
            return f"{item.argument} = {shown} (line {line})" if item.shown else f"the {item.argument} on line {line}"
        if item.argument in ("x", "y"):
            return str(item)
        given = self.positions.get(item.argument)
        flag, shown, i = given.flag if given else as_flag(Option(item.argument)), item.shown, sum(item.index)
        if given and shown and isinstance(self.table.abscissa, Shifted):
            shown = self.table.abscissa.text(given.values[[i]])[0]
        if given and shown and flag in ("--grid", "--at-file"):
            return f"x = {shown} ({flag})" if given.lines is None else f"x = {shown} (line {given.lines[i]} of {flag})"
        return f"{flag} {shown}".rstrip()

    def _x(self, row: int) -> str:
        return self.table.abscissa.text(self.table.x_column.values[[row]])[0]

    def _misplaced(self, row: int, repeats: bool) -> str:
        here, above, abscissa = f"x = {self._x(row)}", f"line {self.table.lines[row - 1]}", self.table.abscissa
        if not repeats:
            advice = "give --sort, or --where COLUMN=VALUE if the file holds several series (--by COLUMN takes each)"
            return f"{here} is out of order after {self._x(row - 1)} on {above}: {advice}"
        is_date = isinstance(abscissa, Times) and abscissa.dates_only
        advice = "give --x again for the column with the time of day" if is_date else "remove one"
        return f"{here} repeats {above}: {advice}, or give --breaks repeats if y jumps there"


def _missing_lines(table: FileTable, y: Column) -> list[int]:
    return list(table.lines[y.values != y.values].tolist())
