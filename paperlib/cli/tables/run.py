"""One run of a table command: read the file, call the library on each series, draw, and print."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

import paperlib as pl
from paperlib.cli.console import progress, say
from paperlib.cli.tables.file_series import FileSeries, series_of, solved_together
from paperlib.cli.tables.options import Flags
from paperlib.cli.tables.output import OutputColumn, column_of_groups, column_of_numbers, write_csv
from paperlib.cli.tables.plot import DrawnSeries, Plot, Values, evenly_between
from paperlib.cli.tables.positions import Queries, listed_positions, period_of
from paperlib.cli.tables.wording import Positions, Wording, flags_of_fit, note_on_missing, with_flags
from paperlib.core.errors import AccuracyWarning, InputError
from paperlib.files import FileTable, read_table
from paperlib.files.messages import name_of
from paperlib.files.numbers import is_number
from paperlib.files.request import number_of
from paperlib.files.source import MAX_LINES

T = TypeVar("T")

_CURVE_POINTS = 800
_MOST_REMARKS = 20  # of one kind, where there are many series


class Run:
    """Nothing is printed or written until every result is there. `order` is None for an integral."""

    def __init__(self, options: Flags, order: int | None, queries: Queries | None = None) -> None:
        self.options, self.order, queries = options, order, queries or Queries()
        self.keywords = _library_keywords(options, order)
        queries.check(options)
        self.plot = Plot(options, queries.at_file) if options.plot else None
        self.table = table = _read(options)
        self.series = series_of(table)
        if self.plot:
            self.plot.require_room(len(self.series))
        self.timed = table.x_column.values.dtype.kind in "mM"
        self._tell_of_the_table(has_lengths=order != 0 or options.period is not None or queries.grid is not None)
        self.positions: dict[str, Positions] = {}
        if options.breaks == ["repeats"]:
            self.keywords["breaks"] = "repeats"
        elif options.breaks:
            self.positions["breaks"] = listed_positions(options.breaks, table, "breaks")
            self.keywords["breaks"] = self.positions["breaks"].values
        if options.period is not None:
            self.keywords["period"] = period_of(options.period, table.abscissa, options.unit)
        self.at = None
        if at := queries.on(table, options):
            self.positions["at"], self.at = at, at.values
            if (rows := len(at.values) * len(self.series) // len(table.y_columns)) > MAX_LINES:
                raise InputError(f"{at.flag} in every group would give {rows:,} rows, and the limit is {MAX_LINES:,}")
        chooses = options.degree == "auto" or (options.degree is not None and options.points == "auto")
        self.choices = list(self._choose()) if chooses else []

    def _tell_of_the_table(self, has_lengths: bool) -> None:
        options = self.options
        if self.timed and has_lengths and not options.time_unit:
            say("note: time is counted in seconds; --time-unit chooses another unit")
        if options.time_unit and not self.timed:
            say("note: x holds plain numbers, so --time-unit has no effect")
        for y in self.table.y_columns:
            if remark := note_on_missing(self.table, y, options.nan_policy):
                say(f"note: {remark}")

    def interpolate(self) -> None:
        def curve(series: FileSeries) -> Values:
            ends = series.x[[0, -1]]
            grid = evenly_between(ends if self.at is None else np.concatenate([ends, self.at]), _CURVE_POINTS)
            return self._curve(partial(pl.interpolate, at=grid), series, grid)

        compute = partial(pl.differentiate, order=0) if self.at is None else partial(pl.interpolate, at=self.at)
        results = self._results(compute, self.at)
        smooths = self.options.degree is not None
        self._draw("fit" if smooths else "interpolant", results, curve, through_samples=True)
        self._print(results, "")

    def differentiate(self) -> None:
        order = self.order or 0
        compute = partial(pl.differentiate, order=order)
        results = self._results(partial(compute, at=self.at), self.at)
        name = "derivative" if order == 1 else f"derivative of order {order}"
        if self.timed and order:
            name += f" (per {self.options.unit})" if order == 1 else f" (per {self.options.unit}^{order})"
        self._draw(name, results, None if self.at is None else partial(self._curve, compute))
        self._print(results, "_derivative" if order == 1 else f"_derivative_{order}")

    def accumulate(self) -> None:
        results = self._results(pl.cumulative_integral)
        self._draw(self._integral_name, results, None)
        self._print(results, "_integral")

    def integrate(self, a: str | None, b: str | None) -> None:
        for name, text in ("a", a), ("b", b):
            if text is not None:
                self.positions[name] = Positions(f"--{name}", self.table.abscissa.positions([text], name))
        limits = {name: self.positions[name].values[0] for name in "ab" if name in self.positions}

        def end(series: FileSeries) -> NDArray[Any]:
            return self.positions["b"].values if b is not None else self._end_of(series)

        def curve(series: FileSeries) -> Values:
            if not limits:
                return self._curve(pl.cumulative_integral, series)
            start = series.x[:1] if a is None else self.positions["a"].values
            count = min(100, 12 + 200_000 // len(self.table.lines))  # each point takes a pass over the table
            grid = evenly_between(np.concatenate([start, end(series)]), count)
            return self._curve(partial(_integrals, a=limits.get("a"), ends=grid), series, grid)

        results = self._results(partial(pl.integrate, **limits), self.series[0].x[-1:])  # one row, whose x is not shown
        if self.plot:
            marks = [result._replace(x=end(series)) for series, result in zip(self.series, results, strict=True)]
            self._draw(self._integral_name, marks, curve)
        self._print(results, "_integral", with_x=False)

    def _end_of(self, series: FileSeries) -> NDArray[Any]:
        """Where an integral with no upper limit stops."""
        x, period = series.x, self.keywords.get("period")
        if period is None:
            return x[-1:]
        period = period if x[0] < x[-1] else -period
        kind = float if x.dtype.kind == "f" else object
        return x[:1] + period if self.timed else np.array([Fraction(x[:1].tolist()[0]) + period], kind)

    @property
    def _integral_name(self) -> str:
        return f"running integral (time in {self.options.unit})" if self.timed else "running integral"

    def _results(self, compute: Callable[..., Any], where: NDArray[Any] | None = None) -> list[Values]:
        """`compute` is one of the library's functions, and gives its results at `where`, or else at the samples."""
        compute = partial(compute, error=self.options.error or bool(self.plot), **self.keywords)
        found, doubts = self._each(lambda series: series.solved(compute), together=compute)
        _tell("note", self.choices)
        _tell("warning", doubts)
        return [_result(one, series, where) for one, series in zip(found, self.series, strict=True)]

    def _curve(self, compute: Callable[..., Any], series: FileSeries, where: NDArray[Any] | None = None) -> Values:
        """As `_results`, for the line in a plot."""
        return _result(series.solved(partial(compute, error=True, **self.keywords)), series, where)

    def _each(
        self, solve: Callable[[FileSeries], T], together: Callable[..., Any] | None = None
    ) -> tuple[list[T], list[str]]:
        """The result for each series, and the warnings. `together` is the library's call that `solve` makes."""
        results: dict[int, T] = {}
        doubts = []
        with progress() as bar, warnings.catch_warnings(record=True) as caught:
            task = bar.add_task("Computing", total=len(self.series) if len(self.series) > 1 else None)
            for i, result in solved_together(self.series, together) if together else ():
                results[i] = result
                bar.advance(task)
            for i, series in enumerate(self.series):
                if i in results:
                    continue
                wording = Wording(series.table, series.y, self.positions)
                try:
                    results[i] = solve(series)
                except InputError as error:
                    place = ": ".join(filter(None, [name_of(self.options.file), series.group]))
                    raise InputError(f"{place}: {wording.error(error)}") from None
                for message in (warning.message for warning in caught):
                    text = wording.plainly(message) if isinstance(message, AccuracyWarning) else message
                    doubts.append(f"{series.prefix}{text}")
                caught.clear()
                bar.advance(task)
        return [results[i] for i in sorted(results)], doubts

    def _choose(self) -> Iterator[str]:
        """Say what --degree auto, or --points auto with a degree, chooses. Keep it, where that changes nothing."""
        options, compute = self.options, partial(pl.chosen_fit, order=self.order or 0, **self.keywords)
        flag = "--degree auto" if options.degree == "auto" else "--points auto"
        fits, _ = self._each(lambda series: series.solved(compute), together=compute)
        for series, (points, degree) in zip(self.series, fits, strict=True):
            if not options.breaks and options.period is None and options.nan_policy != "propagate":
                series.fit.update(points=points, degree=degree)
            yield f"{series.prefix}{flag} chose {flags_of_fit(points, degree, series.table.lines)}"

    def _draw(
        self,
        name: str,
        results: list[Values],
        curve: Callable[[FileSeries], Values] | None,
        through_samples: bool = False,
    ) -> None:
        """The results are marked on each series' `curve`, or without one are the curve."""
        if not self.plot:
            return
        curves = self._each(curve)[0] if curve else results
        panels = []
        for series, line, marks in zip(self.series, curves, results, strict=True):
            title = f"{series.y.name}, {series.group}" if series.group else series.y.name
            panels.append(DrawnSeries(title, Values(series.x, series.y.values, None), line, marks if curve else None))
        self.plot.save(self.table, name, panels, through_samples)

    def _print(self, results: list[Values], suffix: str, with_x: bool = True) -> None:
        table, count = self.table, len(self.table.y_columns)
        columns: list[OutputColumn] = []
        if table.grouping:
            lengths = [len(result.x) for result in results[::count]]
            for i, name in enumerate(table.grouping.columns):
                columns.append(column_of_groups(name, [key[i] for key in table.grouping.keys], lengths))
        if with_x:
            columns.append(
                OutputColumn(table.x_name, _stacked([result.x for result in results[::count]]), table.abscissa.text)
            )
        for i, name in enumerate(table.y_names):
            _, values, errors = zip(*results[i::count], strict=True)
            columns.append(column_of_numbers(name + suffix, _stacked(values), self.options.dps))
            if self.options.error:
                columns.append(column_of_numbers(f"{name}{suffix}_error", _stacked(errors), None))
        write_csv(columns)


def _read(options: Flags) -> FileTable:
    """The file, with its notes told."""
    shared = "x y step by where sort missing dps delimiter decimal date_format encoding header first_line last_line"
    with progress() as bar:
        task = bar.add_task("Reading", total=1)
        table = read_table(
            options.file,
            noise=None if options.noise is None or is_number(options.noise) else options.noise,
            progress=lambda done: bar.update(task, completed=done),
            **{name: getattr(options, name) for name in shared.split()},
        )
    for note in table.remarks:
        say(f"note: {with_flags(note)}")
    return table


def _library_keywords(options: Flags, order: int | None) -> dict[str, Any]:
    """The library's keywords that do not depend on the file. `order` is None for an integral."""
    keywords: dict[str, Any] = {
        "points": _whole_or_auto(options.points, "--points"),
        "nan_policy": options.nan_policy,
        "extrapolate": options.extrapolate,
        "time_unit": options.unit,
        "dps": options.dps,
    }
    if options.degree is not None:
        keywords["degree"] = _whole_or_auto(options.degree, "--degree")
    if options.noise is not None and is_number(options.noise):
        keywords["noise"] = number_of(options.noise, "noise")
        if keywords["noise"] < 0:
            raise InputError(f"--noise must not be negative, and is {options.noise:.40}")
    function = pl.integrate if order is None else partial(pl.differentiate, order=order)
    try:  # the library checks its options before its table, so it can be asked before a long file is read
        function(1, None, **keywords)
    except InputError as error:
        if error.argument != "y":
            raise
    return keywords


def _whole_or_auto(text: str | None, flag: str) -> int | str | None:
    if text is None or text == "auto":
        return text
    if not re.fullmatch("[0-9]{1,18}", text):
        raise InputError(f"{flag} must be a whole number or auto, not {text!r:.40}")
    return int(text)


def _result(found: Any, series: FileSeries, where: NDArray[Any] | None) -> Values:
    value, error = found if isinstance(found, tuple) else (found, None)
    return Values(
        series.x if where is None else where, np.atleast_1d(value), None if error is None else np.atleast_1d(error)
    )


def _tell(kind: str, remarks: list[str]) -> None:
    for remark in remarks[:_MOST_REMARKS]:
        say(f"{kind}: {remark}")
    if len(remarks) > _MOST_REMARKS:
        say(f"{kind}: and {len(remarks) - _MOST_REMARKS:,} more like these; --where shows those of one group")


def _stacked(parts: Sequence[NDArray[Any]]) -> NDArray[Any]:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _integrals(x: Any, y: Any, a: Any, ends: Any, **keywords: Any) -> Any:
    """The values and errors of the integrals from a to each end."""
    return tuple(zip(*(pl.integrate(x, y, a, b, **keywords) for b in ends), strict=True))
