"""The figures and tables of notebook 10, with their labels and digits taken from the file that was read."""

import inspect
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import exact
from paperlib.core.display.numbers import fixed, significant
from paperlib.core.display.text_table import Sheet
from paperlib.core.errors import InputError
from paperlib.files import FileTable, read_table
from paperlib.files.messages import File, naming
from paperlib.files.source import open_source
from paperlib.report.figures.samples import Curve, Panels, PlotAxis, draw_panels, drawable
from paperlib.report.picture import Picture, canvas
from paperlib.report.studies.flood import REMARKS, Flood
from paperlib.report.studies.sentences import Words
from paperlib.sampled import Estimate

_Plotted = Literal["derivative", "smoothed derivative", "integral"]

_MOST_DIGITS = 12  # those beyond are float64's rounding
_UNIT = re.compile(r"[(\[]([^][()]+)[)\]]$")
_READING = inspect.getfullargspec(read_table).kwonlyargs
_OPTIONS = ("noise", "breaks", "period")  # the notebook chooses the others


def check_settings(path: Any, reading: Any, options: Any) -> None:
    """Refuse what would otherwise end in a traceback, or in a message that does not say where we looked."""
    if isinstance(path, str | Path) and not Path(path).exists():
        raise InputError(f"there is no file {Path(path).absolute()}. A relative path starts in the notebook's folder")
    _check_keywords("reading", reading, [key for key in _READING if key not in ("x", "y", "by", "dps", "progress")])
    _check_keywords("options", options, _OPTIONS)


def _check_keywords(setting: str, given: Any, allowed: Collection[str]) -> None:
    if not isinstance(given, dict) or not given.keys() <= set(allowed):
        raise InputError(f"{setting} must be a dictionary with keys from {', '.join(allowed)}, and is {given!r:.80}")


def first_lines(path: File, encoding: str | None = None, count: int = 14) -> str:
    with naming(path), open_source(path, encoding) as source:
        lines = [line.rstrip()[:120] for _, line in islice(source.lines(), count)]
        return "\n".join([*lines, "..."] if source.length > count else lines)


def with_error(value: Any, error: float) -> str:
    """The error to two digits, and the value to the same place.

    >>> with_error(21.74312, 0.0141), with_error(-5432109.0, 12345.0), with_error(1.5e-9, 2e-12), with_error(0.25, 0.0)
    ('21.743 ± 0.014', '-5432000 ± 12000', '(1.5000 ± 0.0020)e-9', '0.25 ± 0')
    """
    size = max(abs(float(value)), error)
    if not size * 10.0**-_MOST_DIGITS < error < math.inf:
        return f"{significant(value, _MOST_DIGITS)} ± {error:.2g}"
    power = 0 if 1e-4 <= size < 1e9 else math.floor(math.log10(size))
    places = 1 - math.floor(math.log10(error)) + power
    pair = " ± ".join(fixed(exact(number) / exact(f"1e{power}"), places) for number in (value, error))
    return f"({pair})e{power}" if power else pair


@dataclass(frozen=True)
class View:
    """Results on one table. They are set beside the truth only if the table is that of a `flood`.

    A column's unit is the one that its name ends with, in brackets, unless `units` has one under "x" or "y".
    """

    table: FileTable
    time_unit: str
    flood: Flood | None = None
    units: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _check_keywords("units", self.units, ("x", "y"))

    def remark(self, topic: str) -> Words | None:
        """What there is to say of the flood at one point of the notebook. It is not shown with a reader's file."""
        return Words(REMARKS[topic]) if self.flood else None

    def extent(self) -> str:
        first, last = self._x([0, -1])
        extent = f"{self._y_name} against {self.table.x_name}: {len(self.table.lines):,} rows, from {first} to {last}"
        return f"{extent}\n{self._on_order}".strip()

    def picture(self, quantity: _Plotted, result: Estimate, file: str) -> Picture:
        """The samples, a result in its error band, and the error alone."""
        table, truth = self.table, self._truth(quantity)
        axis = PlotAxis(table, self.time_unit)
        x = axis.positions(table.x_column.values)
        samples = Curve(self._y_name, x, drawable(table.y))
        curve = Curve(self._label(quantity), x, drawable(result.value), result.error)
        errors = "the estimated error" if truth is None else "the estimated and true errors of an invented flood"
        with canvas(height=5.6) as figure:
            draw_panels(figure, [Panels(samples, curve, truth=truth)], self._with_unit("x", axis.label))
            caption = f"The readings, their {quantity} with its error band, and {errors}."
            return Picture.of(figure, file, f"{caption} {self._on_order if quantity == 'integral' else ''}".strip())

    def steepest(self, rate: Estimate) -> str:
        i, truth = int(abs(rate.value).argmax()), self._truth("derivative")
        text = f"Largest {self._label('derivative')}: {with_error(rate.value[i], rate.error[i])}, at {self._x([i])[0]}"
        return text if truth is None else f"{text} (true: {truth[i]:.1f})"

    def derivatives(self, results: Mapping[str, Estimate]) -> Sheet:
        """A row for each way to take the derivative."""
        truth = self._truth("derivative")
        header = ["method", "median estimated error"]
        rows = [[method, f"{np.median(error):.2g}"] for method, (_, error) in results.items()]
        if truth is not None:
            header += ["rms true error", "largest true error", "places inside the band"]
            for row, (value, error) in zip(rows, results.values(), strict=True):
                miss = abs(value - truth)
                row += [
                    f"{np.sqrt(np.mean(miss**2)):.2f}",
                    f"{miss.max():.1f}",
                    f"{(miss <= error).sum()} of {len(miss)}",
                ]
        return Sheet(header, rows, f"Errors of the {self._label('derivative')}.")

    def integrals(self, results: Mapping[str, Estimate]) -> Sheet:
        """A row for each way to take the integral over the whole table."""
        truth = self._truth("integral")
        header = ["method", self._label("integral")]
        rows = [[method, with_error(*result)] for method, result in results.items()]
        if truth is None:
            return Sheet(header, rows, self._on_order)
        rows = [[*row, f"{abs(value - truth[-1]):.2f}"] for row, (value, _) in zip(rows, results.values(), strict=True)]
        return Sheet([*header, "true error"], rows, caption=f"The true integral is {truth[-1]:.2f}.")

    @property
    def _y_name(self) -> str:
        return self._with_unit("y", self.table.y_names[0])

    @property
    def _on_order(self) -> str:
        x = self.table.x_column.values
        if x[0] <= x[-1]:
            return ""
        return (
            "x descends, so an integral from the first row to the last has the opposite sign. "
            'To integrate upwards, set reading = {"sort": True}.'
        )

    @property
    def _has_times(self) -> bool:
        return self.table.x_column.values.dtype.kind in "mM"

    def _unit(self, axis: str) -> str:
        if axis == "x" and self._has_times:
            return {"m": "min", "D": "day"}.get(self.time_unit, self.time_unit)
        in_name = _UNIT.search(self.table.x_name if axis == "x" else self.table.y_names[0])
        return str(self.units.get(axis) or (in_name[1] if in_name else "m³/s" if self.flood else ""))

    def _with_unit(self, axis: str, name: str) -> str:
        unit = "" if axis == "x" and self._has_times else self._unit(axis)
        return f"{_UNIT.sub('', name).strip()} ({unit})" if unit else name

    def _x(self, rows: list[int]) -> list[str]:
        return self.table.abscissa.text(self.table.x_column.values[rows])

    def _label(self, quantity: _Plotted) -> str:
        x, y = self._unit("x"), self._unit("y")
        name = quantity.removeprefix("smoothed ")  # which leaves an axis room for the unit
        if not x and not y:
            return name
        return f"{name} ({y or 'y'} {'·' if quantity == 'integral' else 'per'} {x or 'x'})"

    def _truth(self, quantity: _Plotted) -> NDArray[np.float64] | None:
        if self.flood is None:
            return None
        hours = float(exact(np.timedelta64(1, self.time_unit)) / 3600)  # type: ignore[call-overload]
        times = self.table.x_column.values
        return self.flood.volume(times) / (3600 * hours) if quantity == "integral" else self.flood.rate(times) * hours
