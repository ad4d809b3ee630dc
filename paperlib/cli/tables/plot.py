"""`--plot FILE`."""

import io
import math
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from paperlib.cli.console import progress
from paperlib.cli.tables.options import Flags
from paperlib.core.arithmetic.exact import exact
from paperlib.core.errors import InputError
from paperlib.files import FileTable
from paperlib.files.messages import STANDARD_INPUT

MAX_COLUMNS = 6
MAX_SERIES = 24
_SERIES_IN_A_ROW = 4  # where there are too many for one
_FORMATS: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


class Values(NamedTuple):
    """What the library gave for one column, and where."""

    x: NDArray[Any]
    value: NDArray[Any]
    error: NDArray[Any] | None


class DrawnSeries(NamedTuple):
    """What is drawn of one series."""

    title: str
    samples: Values
    curve: Values
    marks: Values | None


def evenly_between(positions: NDArray[Any], count: int) -> NDArray[Any]:
    """Even steps from the least position to the greatest, of the same kind."""
    low, high, shares = positions.min(), positions.max(), np.linspace(0, 1, count)
    if positions.dtype.kind == "f":
        return 2 * np.linspace(low / 2, high / 2, count)  # whose span may be too large for a float
    if positions.dtype.kind in "mM":
        span = (high - low) + np.timedelta64(0, "us")
        return np.asarray(np.minimum(low + span * shares, high))
    return np.array([exact(low) + (exact(high) - exact(low)) * Fraction(i, count - 1) for i in range(count)])


class Plot:
    """A figure to be saved. Its place is checked before any work is done."""

    def __init__(self, options: Flags, at_file: str | None) -> None:
        self._path = path = Path(str(options.plot))
        self._format, self._time_unit = path.suffix[1:].lower(), options.unit
        if _is_input(path, options.file) or (at_file is not None and _is_input(path, at_file)):
            raise InputError(f"--plot {path} is the input file, and would overwrite it")
        if self._format not in _FORMATS:
            raise InputError(f"--plot {path} must end in .svg, .pdf or .png")
        if not os.path.isdir(path.parent) or os.path.isdir(path):  # noqa: PTH112  (Path.is_dir can raise)
            raise InputError(f"--plot {path} must be a file in a folder that exists")
        if len(options.y or ()) > MAX_COLUMNS:
            raise InputError(f"--plot draws at most {MAX_COLUMNS} columns of y")

    def require_room(self, series: int) -> None:
        if series > MAX_SERIES:
            raise InputError(f"--plot draws at most {MAX_SERIES} series, and there are {series:,}: choose with --where")

    def save(self, table: FileTable, name: str, panels: Sequence[DrawnSeries], through_samples: bool) -> None:
        from matplotlib.figure import Figure
        from matplotlib.gridspec import GridSpec

        from paperlib.report.figures.samples import Curve, Panels, PlotAxis, draw_panels, drawable
        from paperlib.report.picture import canvas

        axis = PlotAxis(table, self._time_unit)

        def curve(name: str, result: Values) -> Curve:
            return Curve(name, axis.positions(result.x), drawable(result.value), result.error)

        try:
            drawn = [
                Panels(curve(title, samples), curve(name, line), marks and curve(name, marks), None, through_samples)
                for title, samples, line, marks in panels
            ]
        except OverflowError:
            raise InputError("--plot cannot draw values that are too large for float64: rescale the data") from None
        rows = 1 if len(drawn) <= MAX_COLUMNS else math.ceil(len(drawn) / _SERIES_IN_A_ROW)
        across = math.ceil(len(drawn) / rows)
        image = io.BytesIO()
        with canvas(6 * rows, 2.2 + 5 * across) as figure, warnings.catch_warnings(), progress() as bar:
            bar.add_task("Drawing", total=None)
            warnings.simplefilter("ignore")  # such as one for each letter that the font lacks
            try:
                cells = GridSpec(rows, across, figure)
                for row in range(rows):
                    some = drawn[row * across : (row + 1) * across]
                    strip = figure if rows == 1 else cast(Figure, figure.add_subfigure(cells[row, : len(some)]))
                    draw_panels(strip, some, axis.label)
                dpi = 200 if rows == 1 else 100
                figure.savefig(image, format=self._format, dpi=dpi, metadata=_FORMATS[self._format])
            except (ValueError, ArithmeticError) as error:
                raise InputError(f"--plot cannot draw values of this size ({error}): rescale the data") from None
        self._write(image.getvalue())

    def _write(self, image: bytes) -> None:
        """Whole or not at all, so that a full disk does not spoil an earlier plot."""
        draft = self._path.with_name(f".paperlib-{os.getpid()}.tmp")
        try:
            draft.write_bytes(image)
            draft.replace(self._path)
        except OSError as error:
            raise InputError(f"--plot {self._path} cannot be written: {error.strerror}") from None
        finally:
            with suppress(OSError):
                draft.unlink()


def _is_input(path: Path, file: str) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        source = os.fstat(sys.stdin.fileno()) if file == STANDARD_INPUT else Path(file).stat()
        return os.path.samestat(source, path.stat())
    return False
