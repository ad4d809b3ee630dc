"""From a file to a `FileTable`."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import exact
from paperlib.core.checks import MAX_DPS, MAX_EXACT_VALUES, whole
from paperlib.core.errors import AccuracyWarning, InputError, Option, warn_inaccurate
from paperlib.files import request as asked
from paperlib.files.abscissa import Abscissa, Exact, Floats, abscissa_for, holds_times, progression, second_reading
from paperlib.files.columns import Names, choose_columns, folded, group_name
from paperlib.files.fill_values import MissingMarks, notes_on_fill_values
from paperlib.files.layout import find_layout
from paperlib.files.messages import File, FileError, LineTally, Note, naming, placed
from paperlib.files.numbers import GIVE_DPS, NumberStyle, is_missing, is_number, join_blocks, needs_every_digit
from paperlib.files.request import Name, Request
from paperlib.files.rows import CellBlock, RowReader, advice_to_skip
from paperlib.files.source import Source, open_source
from paperlib.files.table import Column, Dialect, FileTable, Grouping
from paperlib.files.times import is_value


def read_table(
    path: File,
    *,
    x: Name | Sequence[Name] | None = None,
    y: Name | Sequence[Name] | None = None,
    step: float | str | Fraction | None = None,
    noise: Name | None = None,
    by: Name | Sequence[Name] | None = None,
    where: Mapping[Name, object] | str | Sequence[str] | None = None,
    sort: bool = False,
    missing: float | str | Sequence[float | str] | None = None,
    dps: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
    encoding: str | None = None,
    header: int | None = None,
    first_line: int | None = None,
    last_line: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> FileTable:
    r"""Read a table from a text file, as the commands do. The file is never changed.

    The encoding, the separator, the decimal mark, the line of the names and the form of dates are worked out from the
    file. A column is given by its name, in which case, punctuation and a unit after it may differ, or by its
    number from 1.

    Args:
        path: The file, or "-" for standard input.
        x: The column of x, or a list of those that make up one time. By default, the first that suits.
        y: The column of y, or a list of several. By default, the next that suits.
        step: In place of `x`: an even step from 0.
        noise: A column with the standard error of each sample.
        by: The column, or columns, that tell stacked series apart. The table's `groups` then has each series.
        where: Keep only the rows that have these values: `{"site": "North"}`, or `"site=North"`.
        sort: Put the rows in order of x.
        missing: A number or word that marks a missing sample, such as -999, or a list of them.
        dps: Keep every decimal, for a call with the same `dps`. Without it, numbers are floats where those will do.
        delimiter: "comma", "semicolon", "tab", "space", or one character.
        decimal: The decimal mark: "point" or "comma".
        date_format: A `strptime` pattern for x, such as "%d/%m/%Y".
        encoding: Such as "cp1251".
        header: The line of the names, counted from 1, or 0 if there is none.
        first_line: The first line of data.
        last_line: The last line of data.
        progress: Called now and then with the share of the file that has been read.

    Returns:
        The table. Pass on its `x` and `y`, and read its `notes`, which tell of all that was skipped or guessed.

    Raises:
        InputError: If the file cannot be read, or a cell can be read in two ways or in none. The message has the line,
            the column, and the keyword that settles it.

    See Also:
        `interpolate`, `differentiate`, `integrate`: what to do with the table.

    Example:
        >>> import pathlib, tempfile, paperlib as pl
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "gauge.csv")
        ...     _ = path.write_text("Time;Flow\n08:00:00;1,5\n# rinsed\n10:00:00;2,5\n")
        ...     table = pl.read_table(path, y="flow")
        >>> pl.integrate(table.x, table.y, time_unit="h")
        4.0
        >>> table.notes
        ('line 3: skipped as a comment',)
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file, not {path!r:.60}", argument="path")
    if not isinstance(sort, int | np.bool_):
        raise InputError((Option("sort"), f" must be True or False, not {sort!r:.60}"), argument="sort")
    request = Request(
        x=asked.names_of_columns(x, "x"),
        y=asked.names_of_columns(y, "y"),
        step=None if step is None else asked.number_of(step, "step"),
        noise=None if noise is None else asked.name_of_column(noise, "noise"),
        by=asked.names_of_columns(by, "by"),
        where=asked.conditions_of(where),
        missing=tuple(map(str, asked.listed(missing))),
        exact=dps is not None and bool(whole(dps, "dps", 1, MAX_DPS)),
        delimiter=asked.delimiter_of(delimiter),
        decimal=asked.decimal_of(decimal),
        encoding=encoding,
        date_format=date_format,
        header=header,
        first_line=first_line,
        last_line=last_line,
    )
    with naming(path), open_source(path, encoding) as source:
        table = replace(TableReader(source, request).read(progress), y_is_list=asked.is_several(y))
    return table.take(np.argsort(table.x_column.values, kind="stable")) if sort else table


class TableReader:
    """One pass over a file. `like` is a table on which the file's x are positions."""

    def __init__(self, source: Source, request: Request, like: FileTable | None = None) -> None:
        self.source, self.request, self.like = source, request, like
        self.layout = layout = find_layout(source.lines(), request)
        names = Names(layout.names)
        self.x_parts, self.ys = choose_columns(request, layout.names, layout.kinds, like.x_name if like else None)
        self.x = self.x_parts[0] if self.x_parts else None
        self.noise = None if request.noise is None else names.find(request.noise, "noise")
        self.by = [names.find(column, "by") for column in request.by]
        self.filters = [(names.find(column, "where"), value) for column, value in request.where]
        if layout.doubt and request.names:
            taken = ", ".join(
                f"{name!r:.40} is read from column {names.find(name, 'y') + 1}" for name in request.names[:5]
            )
            warn_inaccurate(AccuracyWarning(f"{layout.doubt}; {taken}. If that is wrong, give a column by its number"))
        self.style, self.marks = NumberStyle(request.decimal, layout.delimiter), MissingMarks(request.missing)
        self.abscissa: Abscissa = (Exact if request.exact else Floats)()
        self.remarks: list[Note] = []
        self.lines: list[NDArray[np.int32]] = []
        self.xs: list[NDArray[Any]] = []
        self.values: dict[int, list[NDArray[Any]]] = {i: [] for i in (*self.ys, self.noise) if i is not None}
        self.long_ys: set[int] = set()  # that float64 cannot hold
        self.keys: dict[tuple[str, ...], int] = {}  # of the series, each with its number
        self.series: list[NDArray[np.int32]] = []

    def read(self, progress: Callable[[float], object] | None = None) -> FileTable:
        rows = RowReader(self.source, self.layout, self.request, 0 in (*self.by, *dict(self.filters)))
        if self.request.exact and not self.filters and rows.last_line - self.layout.first_line >= MAX_EXACT_VALUES:
            raise FileError(("with ", Option("dps"), f", the limit is {MAX_EXACT_VALUES:,} lines of data"))
        count = 0
        for block in rows.blocks([*self.x_parts, *self.values, *self.by, *(column for column, _ in self.filters)]):
            count += len(block.lines)
            if progress:
                progress(block.lines[-1] / self.source.length)
            if (block := self.selected(block)).lines:
                self.convert(block)
        if not self.lines:
            raise FileError(("no row fits ", Option("where")) if self.filters else "it has no rows of numbers")
        lines = np.concatenate(self.lines)
        if self.filters:
            self.remarks.append((Option("where"), f" keeps {len(lines):,} of {count:,} rows"))
        columns = {i: self.column(i, join_blocks(blocks), "y") for i, blocks in self.values.items()}
        names = tuple(self.layout.names[i] or f"group{i + 1}" for i in self.by)
        grouping = Grouping(names, tuple(self.keys), np.concatenate(self.series)) if self.by else None
        notes = *self.layout_notes(), *self.remarks, *self.style.notes, *rows.notes(), *self.notes(columns, lines)
        return FileTable(
            lines=lines,
            x_column=self.joined_x(lines, grouping),
            y_columns=tuple(columns[i] for i in self.ys),
            noise_column=None if self.noise is None else columns[self.noise],
            grouping=grouping,
            abscissa=self.abscissa,
            dialect=Dialect(self.request.encoding, self.layout.delimiter, self.style.mark),
            remarks=notes,
        )

    def selected(self, block: CellBlock) -> CellBlock:
        for column, value in self.filters:
            wanted = {cell for cell in set(block.cells[column]) if _meaning(cell) == _meaning(value)}
            keep = [i for i, cell in enumerate(block.cells[column]) if cell in wanted]
            block = CellBlock([block.lines[i] for i in keep], {k: [v[i] for i in keep] for k, v in block.cells.items()})
        return block

    def convert(self, block: CellBlock) -> None:
        x_cells = self.x_cells(block)
        numbers = {i: self.marks.blank(block.cells[i]) for i in self.values}
        with_x = numbers if self.x is None or holds_times(x_cells, self.request) else {self.x: x_cells, **numbers}
        with self.locating(block, list(with_x)):
            self.style.choose_mark(list(with_x.values()))
        if self.x is not None:
            with self.locating(block, [self.x]):
                if not self.lines:
                    self.choose_abscissa(x_cells, self.layout.names[self.x])
                self.xs.append(self.abscissa.read(x_cells, self.style))
        for i, cells in numbers.items():
            with self.locating(block, [i]):
                self.values[i].append(self.samples(cells, i))
        if self.by:
            self.series.append(self.series_of(block))
        self.lines.append(np.array(block.lines, np.int32))

    def x_cells(self, block: CellBlock) -> list[str]:
        parts = [block.cells[i] for i in self.x_parts]
        if len(parts) == 1:
            return parts[0]
        cells = [" ".join(map(str.strip, row)) for row in zip(*parts, strict=True)]
        if cells and not self.lines and not holds_times(cells, self.request):
            cause = "several ", Option("x"), f" must make up a time, and give {cells[0]!r:.40}"
            raise FileError(cause, argument="x", advice=("add ", Option("date_format")))
        return cells

    def choose_abscissa(self, cells: list[str], name: str) -> None:
        if self.like:
            self.abscissa = self.like.abscissa
            return
        self.abscissa = abscissa_for(cells, self.style, self.request)
        if not self.request.date_format and (remark := second_reading(cells, name, self.abscissa)):
            self.remarks.append(remark)

    def samples(self, cells: list[str], column: int) -> NDArray[Any]:
        if not self.request.exact:
            values = self.marks.remove(self.style.floats(cells), self.style.mark)
            if column in self.ys and needs_every_digit(values, cells, self.style, first=not self.lines):
                self.long_ys.add(column)
            if column not in self.long_ys:
                return values
        return self.marks.remove(self.style.exact(cells), self.style.mark)

    def series_of(self, block: CellBlock) -> NDArray[np.int32]:
        for column in self.by:
            if empty := [cell for cell in set(block.cells[column]) if not group_name(cell)]:
                with self.locating(block, [column]):
                    advice = "write its name in every row"
                    row = min(map(block.cells[column].index, empty))
                    raise FileError("the cell is empty, so the row is in no group", index=row, advice=advice)
        names = {cell: group_name(cell) for column in self.by for cell in set(block.cells[column])}
        keys = zip(*(map(names.__getitem__, block.cells[column]) for column in self.by), strict=True)
        return np.array([self.keys.setdefault(key, len(self.keys)) for key in keys], np.int32)

    def joined_x(self, lines: NDArray[np.int32], grouping: Grouping | None) -> Column:
        if self.x is None:
            counts = _counted_within(grouping.of_rows) if grouping else np.arange(len(lines))
            return Column("x", "", _multiples(counts, self.request))
        try:
            return self.column(self.x, self.abscissa.join(self.xs), "x")
        except InputError as error:
            raise placed(f"line {lines[error.index or 0]}, {self.place(self.x)}", error, "x", error.index) from None

    def column(self, index: int, values: NDArray[Any], letter: str) -> Column:
        unnamed = f"y{index + 1}" if letter == "y" and len(self.ys) > 1 else letter
        return Column(self.layout.names[index] or unnamed, self.place(index), values)

    def place(self, column: int) -> str:
        name = self.layout.names[column]
        return f"column {column + 1} ({name:.40})" if name else f"column {column + 1}"

    @contextmanager
    def locating(self, block: CellBlock, columns: Sequence[int]) -> Iterator[None]:
        """Turn the index of a bad cell, counted down these columns in turn, into its line and column."""
        try:
            yield
        except InputError as error:
            which, row = divmod(error.index or 0, len(block.lines))
            column, line = columns[which], block.lines[row]
            if not (error.advice or any(isinstance(part, Option) for part in error.cause)):
                error.advice = self.advice(line, column, block.cells[column])
            role = "x" if column == self.x else "y" if column in self.ys else "by" if column in self.by else "noise"
            index = sum(map(len, self.lines)) + row
            raise placed(f"line {line}, {self.place(column)}", error, role, index) from None

    def advice(self, line: int, column: int, cells: list[str]) -> Note:
        if self.like:
            return ()
        if column not in self.layout.kinds.numeric:
            return "Choose the columns with ", Option("x"), " and ", Option("y")
        if 2 * sum(is_value(cell) or is_missing(cell) for cell in cells) < len(cells):
            return ()  # most rows are like it, so it is no use to skip this one
        return advice_to_skip(line, self.layout, self.request.last_line or self.source.length)

    def layout_notes(self) -> Iterator[Note]:
        layout, request = self.layout, self.request
        if layout.headings and not request.first_line:
            headings = LineTally(*layout.headings)
            yield (f"{headings}: skipped as text above the data, which start on line {layout.first_line}",)
        if layout.names_line and not self.like:
            yield f"the names are taken from line {layout.names_line}; ", Option("header"), " chooses another"
        if len(layout.names) - len(layout.kinds.blank) <= len({*self.x_parts, *self.ys, *self.by}):
            return
        if self.like:
            yield (f"the positions are {self.place(self.x_parts[0])}",)
        elif not (request.y and (request.x or request.step)):
            x = "" if self.x is None else f"x is {self.place(self.x)} and "
            y = ", ".join(map(self.place, self.ys))
            yield f"{x}y is {y}; ", Option("x"), " and ", Option("y"), " choose others"

    def notes(self, columns: dict[int, Column], lines: NDArray[np.int32]) -> Iterator[Note]:
        """On the values that were read."""
        yield from self.marks.notes()
        for i, column in columns.items():
            yield from notes_on_fill_values(column, lines)
            if i in self.long_ys:
                remark = "y has more digits than float64 holds; a derivative uses them all, but results are rounded"
                yield f"{column.place}: {remark} to 16 digits unless you give ", Option("dps")
        spellings: dict[tuple[Fraction | str, ...], tuple[str, ...]] = {}
        for key in self.keys:
            if (other := spellings.setdefault(tuple(map(_meaning, key)), key)) != key:
                yield (
                    f"{' '.join(other)!r:.40} and {' '.join(key)!r:.40} are written differently, and are two groups",
                )
                return


def _meaning(cell: str) -> Fraction | str:
    """What `where` compares: 1.0 is 1, and North is north."""
    if is_number(cell):
        with suppress(InputError):
            return exact(cell.replace(",", "."))
    return folded(cell)


def _counted_within(series: NDArray[np.int32]) -> NDArray[np.intp]:
    """For each row, how many of its own series come before it."""
    order, counts = np.argsort(series, kind="stable"), np.empty(len(series), np.intp)
    counts[order] = np.arange(len(series)) - np.searchsorted(series[order], series[order])
    return counts


def _multiples(counts: NDArray[np.intp], request: Request) -> NDArray[Any]:
    step = request.step or Fraction(1)
    if not (request.exact or 1e-300 < abs(step) * len(counts) < 1e300):
        cause = Option("step"), " is too large or too small for float64"
        raise FileError(cause, argument="step", advice=GIVE_DPS)
    return progression(Fraction(0), step, counts, exactly=request.exact)
