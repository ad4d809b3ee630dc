"""The samples in a file, each with the line that it came from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paperlib.core.immutable import Stored
from paperlib.core.pickling import pickled_by_name
from paperlib.files.abscissa import Abscissa
from paperlib.files.messages import Note, in_python


@pickled_by_name
class Column(NamedTuple):
    """The values in one column. A missing one is NaN."""

    name: str
    place: str  # for a message: its number, and its name if it has one
    values: NDArray[Any]

    def take(self, rows: NDArray[np.intp]) -> "Column":
        return self._replace(values=self.values[rows])


@pickled_by_name
class Grouping(NamedTuple):
    """The series that are stacked in one file."""

    columns: tuple[str, ...]  # the names of those that tell the series apart
    keys: tuple[tuple[str, ...], ...]  # the cells of each series in them, in the order of the file
    of_rows: NDArray[np.int32]  # the series of each row, as an index into the keys


@pickled_by_name
class Dialect(NamedTuple):
    """What a file was read with."""

    encoding: str | None  # if one was given
    delimiter: str
    decimal: str | None  # if one was given, or a cell has one


@dataclass(frozen=True, eq=False, repr=False)
class FileTable(Stored):
    """What `read_table` found in a file. Its `x`, `y` and `noise` are ready for the table functions.

    Attributes:
        lines: The line of the file that each sample came from. The `index` of an `InputError` points into it.
    """

    lines: NDArray[np.int32]
    x_column: Column  # in the form that is quickest to compute with, which `abscissa` turns back
    y_columns: tuple[Column, ...]
    noise_column: Column | None
    grouping: Grouping | None
    abscissa: Abscissa
    dialect: Dialect
    remarks: tuple[Note, ...]
    y_is_list: bool = False

    @cached_property
    def x(self) -> NDArray[Any]:
        """The positions, with no digit lost.

        They are floats where those will do, and otherwise integers or Decimals. Dates are `datetime64`, and times of
        day and durations `timedelta64`. Dates with a zone are `datetime` objects in UTC, or with nanoseconds, which
        those cannot hold, `datetime64` in UTC.
        """
        return self.abscissa.as_given(self.x_column.values)

    @cached_property
    def y(self) -> NDArray[Any]:
        """The samples, with NaN for a missing one. If a list of columns was asked for, there is a row for each."""
        rows = [column.values for column in self.y_columns]
        if not self.y_is_list:
            return rows[0]
        return np.array(rows, dtype=None if len({row.dtype for row in rows}) == 1 else object)

    @property
    def noise(self) -> NDArray[Any] | None:
        """The standard error of each sample, if a column of them was asked for."""
        return self.noise_column.values if self.noise_column else None

    @property
    def x_name(self) -> str:
        """The name over x in the file, or "x"."""
        return self.x_column.name

    @property
    def y_names(self) -> tuple[str, ...]:
        """The name over each column of y."""
        return tuple(column.name for column in self.y_columns)

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on every line that was left out, every guess, and every value that looks like a fill value."""
        return tuple(map(in_python, self.remarks))

    @cached_property
    def groups(self) -> dict[str | tuple[str, ...], "FileTable"]:
        """With `by`, the table of each series, in the order of the file. With several columns its key is a tuple."""
        if not self.grouping:
            return {}
        _, keys, of_rows = self.grouping
        parts = np.split(np.argsort(of_rows, kind="stable"), np.bincount(of_rows).cumsum()[:-1])
        whole = replace(self, grouping=None)
        return {key if len(key) > 1 else key[0]: whole.take(rows) for key, rows in zip(keys, parts, strict=True)}

    def take(self, rows: NDArray[np.intp]) -> "FileTable":
        """The table of these rows, in this order."""
        return replace(
            self,
            lines=self.lines[rows],
            x_column=self.x_column.take(rows),
            y_columns=tuple(column.take(rows) for column in self.y_columns),
            noise_column=self.noise_column and self.noise_column.take(rows),
            grouping=self.grouping and self.grouping._replace(of_rows=self.grouping.of_rows[rows]),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """In older pickles the dialect is a whole `Request`."""
        dialect = state["dialect"]
        super().__setstate__(state | {"dialect": Dialect(dialect.encoding, dialect.delimiter, dialect.decimal)})

    def __repr__(self) -> str:
        return f"<FileTable of {len(self.lines):,} rows: {', '.join(self.y_names)} against {self.x_name}>"
