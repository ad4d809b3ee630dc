"""A user's samples, and what was computed from them with its error band."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import exact
from paperlib.files import FileTable
from paperlib.files.times import Times
from paperlib.report.picture import BLUE, GREY, SKY, VERMILION

_BINS = 1500  # more than a figure has pixels across
_MOST_DOTS = 150


@dataclass(frozen=True)
class Curve:
    """Values in float64 along x, which may hold datetimes. The name is shown as it is, never as maths."""

    name: str
    x: NDArray[Any]
    value: NDArray[np.float64]
    error: NDArray[np.float64] | None = None


@dataclass(frozen=True)
class Panels:
    """Samples and a result. `marks` are the places that were asked for, and `truth` is there when it is known."""

    samples: Curve
    result: Curve
    marks: Curve | None = None
    truth: NDArray[np.float64] | None = None
    through_samples: bool = False  # the result is an interpolant, and is drawn with them


class PlotAxis:
    """A file's x on an axis. Durations count in `time_unit`, and stamps too close for float64 from the first."""

    def __init__(self, table: FileTable, time_unit: str) -> None:
        x, abscissa = table.x_column.values, table.abscissa
        self.label, self._time_unit, self._origin = table.x_name, time_unit, Fraction(0)
        if isinstance(abscissa, Times):
            self.label += f" ({time_unit})" if x.dtype.kind == "m" else ""
            self.label += " (UTC)" if abscissa.is_zoned else ""
        elif abscissa.origin:
            self.label += f", from {abscissa.origin}"
        elif x.dtype.kind != "f" and abs(exact(x[0])) > 1000 * abs(exact(x[-1]) - exact(x[0])):
            self.label += f", from {abscissa.text(x[:1])[0]}"
            self._origin = exact(x[0])

    def positions(self, x: NDArray[Any]) -> NDArray[Any]:
        if x.dtype.kind == "m":
            return np.asarray(x / np.timedelta64(1, self._time_unit))  # type: ignore[call-overload]
        if self._origin:
            x = np.array([exact(value) - self._origin for value in x.tolist()], object)
        return x if x.dtype.kind == "M" else drawable(x)


def drawable(values: NDArray[Any]) -> NDArray[np.float64]:
    """As floats. One that is too large raises OverflowError, whatever its type."""
    floats = values.astype(float)
    if np.isinf(floats).any():
        raise OverflowError("a value is too large for float64")
    return floats


def draw_panels(figure: Figure, columns: Sequence[Panels], x_name: str) -> None:
    """A column for each: the samples, the result in its band, and the error alone, for a band too thin to see."""
    grid = figure.subplots(3, len(columns), sharex=True, squeeze=False, height_ratios=[2, 3, 2])
    for panels, (top, middle, bottom) in zip(columns, grid.T, strict=True):
        _draw_samples(top, panels.samples)
        _draw_result(middle, panels)
        _draw_error(bottom, panels)
        _label_x(bottom, panels.samples.x, _short(x_name, 60))
        for axes in top, middle:
            axes.ticklabel_format(axis="y", useMathText=True)
    figure.align_ylabels()


def _label_x(axes: Axes, x: NDArray[Any], name: str) -> None:
    if x.dtype.kind == "M":
        locator = dates.AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
        labels = dates.ConciseDateFormatter(locator, show_offset=False)  # type: ignore[no-untyped-call]
        axes.xaxis.set(major_locator=locator, major_formatter=labels)
        name += f", from {np.datetime_as_string(x.min(), 'auto').replace('T', ' ')}"
    else:
        axes.ticklabel_format(axis="x", useOffset=False, scilimits=(-4, 7), useMathText=True)
        axes.locator_params(axis="x", nbins=7)
    axes.set_xlabel(name, parse_math=False)


def _draw_samples(axes: Axes, samples: Curve) -> None:
    style = "o" if len(samples.x) <= _MOST_DOTS else "-"
    axes.plot(*_thinned(samples.x, samples.value), style, color=GREY, ms=2.5, linewidth=0.8)
    axes.set_title(_short(samples.name, 60), loc="left", parse_math=False)
    axes.set_ylabel("samples")


def _draw_result(axes: Axes, panels: Panels) -> None:
    result, marks = panels.result, panels.marks
    if result.error is not None:
        x, low, _ = _envelope(result.x, result.value - result.error)
        _, _, high = _envelope(result.x, result.value + result.error)
        axes.fill_between(x, low, high, color=SKY, alpha=0.45, linewidth=0, label="error band")
    axes.plot(*_thinned(result.x, result.value), color=BLUE, linewidth=1, label="computed")
    if panels.through_samples and len(panels.samples.x) <= _MOST_DOTS:
        axes.plot(panels.samples.x, panels.samples.value, "o", color=GREY, ms=2.5)
    if panels.truth is not None:
        axes.plot(result.x, panels.truth, "o", color=VERMILION, ms=2, label="true")
    if marks and len(marks.x) <= _MOST_DOTS:
        axes.errorbar(marks.x, marks.value, marks.error, fmt="o", color=VERMILION, elinewidth=1, label="asked for")
    axes.set_ylabel(_short(result.name, 34), parse_math=False)
    _legend_above(axes)


def _draw_error(axes: Axes, panels: Panels) -> None:
    result = panels.result
    axes.set_ylabel("estimated error" if panels.truth is None else "error")
    if result.error is None or not (np.isfinite(result.error) & (result.error > 0)).any():
        axes.text(0.5, 0.5, "none to show", transform=axes.transAxes, ha="center", va="center", color=GREY)
        axes.set_yticks([])
        return
    axes.set_yscale("log", nonpositive="mask")
    axes.plot(*_thinned(result.x, result.error), color=BLUE, linewidth=1, label="estimated")
    if panels.truth is not None:
        axes.plot(result.x, abs(result.value - panels.truth), "o", color=VERMILION, ms=2, label="true")
        _legend_above(axes)
    low, high = np.log10(axes.get_ylim())
    axes.set_ylim(10 ** np.floor(low), 10 ** np.ceil(high))  # whole decades, which need no crowded labels between
    axes.yaxis.set_major_locator(ticker.LogLocator(numticks=7))
    axes.yaxis.set_minor_locator(ticker.NullLocator())


def _legend_above(axes: Axes) -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0, borderpad=0.3, handletextpad=0.5)


def _envelope(x: NDArray[Any], y: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The least and greatest y in each narrow strip of x, so that a long table draws quickly and keeps its spikes."""
    if len(x) <= 2 * _BINS:
        return x, y, y
    share = (x - x[0]) / (x[-1] - x[0])  # ascends, even where x descends
    starts = np.unique(np.searchsorted(share, np.linspace(0, 1, _BINS)))
    return x[starts], np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)


def _thinned(x: NDArray[Any], y: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    strips, low, high = _envelope(x, y)
    return (x, y) if strips is x else (strips.repeat(2), np.column_stack([low, high]).ravel())


def _short(name: str, length: int) -> str:
    return name if len(name) <= length else name[: length - 3] + "..."
