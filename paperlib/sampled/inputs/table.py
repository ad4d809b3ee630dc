"""A checked table: y as real rows, and the way back to the user's shape and number type."""

import math
from dataclasses import dataclass
from typing import Any

import mpmath
import numpy as np

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.kinds import FLOAT, Arithmetic
from paperlib.core.checks import whole
from paperlib.core.errors import AccuracyWarning, InputError, Item, Option, Part, warn_inaccurate
from paperlib.core.inputs.given import FRAME, Array, Given
from paperlib.sampled.inputs.grids import Grids
from paperlib.sampled.inputs.options import Options, require_within_limit
from paperlib.sampled.inputs.x import Axis
from paperlib.sampled.inputs.y import read_noise, read_y
from paperlib.sampled.windows import Index, Segment

_Y = Item("y")


@dataclass(slots=True)
class CheckedTable:
    """A table as it was read, in the user's order. Each series is a row, and its imaginary part a further row."""

    x: Axis | Grids
    y: Array  # (rows, samples), as float64 or Fractions
    missing: Array | None  # like y
    noise: Array | None  # like y
    shape: tuple[int, ...]  # of the user's y
    along: int  # the axis of x in it
    is_complex: bool
    options: Options

    @classmethod
    def read(cls, x: Any, y: Any, options: Options, *positions: Given) -> "CheckedTable":
        """`positions` are the queries or limits, which have a say in the arithmetic."""
        x, y = Given.read(x, "x"), Given.read(y, "y")
        placed = list(positions)
        if options.breaks is not None and not options.repeats:
            placed.append(Given.read(options.breaks, "breaks"))
        if options.period is not None:
            placed.append(Given.read(options.period, "period"))
        plain = x.kind == y.kind == "float" and not placed and options.dps is None
        arithmetic = FLOAT if plain else Arithmetic.of(x, y, *placed, dps=options.dps)
        shape, along = y.array.shape, _along(x, y, options)
        y.require_one_unit(along)
        count = shape[along]
        require_within_limit(max(y.array.size, count), _Y, arithmetic)
        grid: Axis | Grids
        if x.array.ndim > 1:
            grid = Grids.read(x, along, arithmetic, options, placed)
        else:
            grid = Axis.read(x, count, arithmetic, options, placed)
        parts, missing = read_y(y, along, grid, options)
        noise = None
        if options.noise is not None:
            noise = _as_rows([read_noise(y, along, missing, options, arithmetic)] * len(parts), along)
        missing = None if missing is None else _as_rows([missing] * len(parts), along)
        return cls(grid, _as_rows(parts, along), missing, noise, shape, along, len(parts) == 2, options)

    def segment(self, x: Array, index: tuple[Index, Index]) -> Segment:
        """These rows and samples of y, which lie at x."""
        missing = None if self.missing is None else self.missing[index]
        return Segment(x, self.y[index], None if self.noise is None else self.noise[index], missing=missing)

    @property
    def count(self) -> int:
        """Of the samples in a series."""
        return self.shape[self.along]

    def values(self, rows: Array, shape: tuple[int, ...]) -> Any:
        """Results, rounded once, with `shape` in place of the axis of x."""
        half = len(rows) // 2
        if self.x.arithmetic.kind != "float":
            exact = np.frompyfunc(Complex, 2, 1)(rows[:half], rows[half:]) if self.is_complex else rows
            rows = np.frompyfunc(self._round, 1, 1)(exact)
        elif self.is_complex:
            real, imag, rows = rows[:half], rows[half:], np.empty(rows[:half].shape, dtype=complex)
            rows.real, rows.imag = real, imag
        return self.shaped(rows, shape)

    def errors(self, rows: Array, shape: tuple[int, ...]) -> Any:
        return self.shaped(np.hypot(*np.split(rows, 2)) if self.is_complex else rows, shape)

    def shaped(self, rows: Array, shape: tuple[int, ...]) -> Any:
        before, after = self.shape[: self.along], self.shape[self.along + 1 :]
        if after:
            rows = rows.reshape(math.prod(before), math.prod(after), rows.shape[1]).swapaxes(1, 2)
        result = rows.reshape(before + shape + after)
        return result if result.ndim else result.item()

    def _round(self, value: Any) -> Any:
        if isinstance(value.real, float):  # NaN
            return math.nan if self.x.arithmetic.kind == "exact" else mpmath.nan
        return self.x.arithmetic.round(value)


def _as_rows(parts: list[Array], along: int) -> Array:
    if len(parts) > 1:
        return np.concatenate([_as_rows([part], along) for part in parts])
    part = parts[0]
    return part[None] if part.ndim == 1 else np.moveaxis(part, along, -1).reshape(-1, part.shape[along])


def _along(x: Given, y: Given, options: Options) -> int:
    """The axis of y along which x runs. It is the last unless `axis` says otherwise, whatever pandas would do."""
    shape = y.array.shape
    if len(shape) == 1 and x.array.shape == shape and shape[0] >= options.needed and not options.axis_given:
        return 0
    if not shape:
        raise InputError.about(_Y, f" must be a sequence or an array of samples, not {y.array.item()!r:.60}")
    along = len(shape) - 1
    if options.axis_given:
        along = whole(options.axis, "axis", -len(shape), along, f"y has shape {shape}") % len(shape)
    count, likely = shape[along], _likely_axis(x, y, along)
    advice: tuple[Part, ...] = (
        () if likely == along else (f"if x runs along axis {likely} of y, give ", Option("axis", likely))
    )
    if count < options.needed:
        raise options.too_few(f"the table has {count}", advice=advice)
    if x.array.ndim > 1 and x.array.shape != shape:
        remedy = "x is one grid for every series, or has the shape of y"
        raise InputError.about(Item("x"), f" has shape {x.array.shape}, but y has shape {shape}", advice=remedy)
    if x.array.ndim == 1 and len(x) != count:
        problem = f" has {len(x)} samples, but y has {count} samples along axis {options.axis}"
        raise InputError.about(Item("x"), problem, advice=advice)
    if x.array.ndim > 1 and x.dims != y.dims and set(x.dims) == set(y.dims):
        raise InputError.about(Item("x"), f" has the dimensions {x.dims}, but y has {y.dims}", advice="transpose one")
    if advice and not options.axis_given:
        taken = "each row of the DataFrame y" if y.dims == FRAME else f"the dimension {y.dims[along]!r} of y"
        advice = *advice, ", and otherwise ", Option("axis", along)
        warn_inaccurate(AccuracyWarning(f"x was taken to run along {taken}", argument="axis", advice=advice))
    return along


def _likely_axis(x: Given, y: Given, along: int) -> int:
    """The axis of y that its labels, or else its lengths, suggest for x."""
    shape = y.array.shape
    if len(shape) == 1:
        return along
    fits = [axis for axis, length in enumerate(shape) if x.array.shape in ((), (length,))]
    labelled = [axis for axis in fits if y.dims and y.dims[axis] in (FRAME[:1] if y.dims == FRAME else x.dims)]
    return (labelled or ([] if along in fits else fits) or [along])[0]
