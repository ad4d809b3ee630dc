"""The standard error of each sample of y: as it was given, or else read from the table.

The noise may vary along a table, so it is read afresh for each STRETCH of samples. There the standard error is

    s_i = max(a, b sqrt(|y_i| - min |y|), c / 2, q / sqrt(12), 2^-53 |y_i|).

`scatter` finds the level a, and for noise that grows with y, as that of counts does, the factor b and the size c of one
count. `resolution` finds the step q to which y was rounded; an error spread evenly over a step has the standard
deviation q / sqrt(12). A stretch that shows no q or c of its own, and in which y is mostly level, takes the largest
of its row, unless y changes there by less than such a step allows.

A run of L equal readings shares one rounding error, which a sum does not average out. So for an integral, q is
multiplied by sqrt(L / RUN) if that is over 1. RUN was set on DRIFTS in benchmarks/families.py.
"""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from paperlib.sampled.accuracy.noise import resolution, scatter
from paperlib.sampled.windows import Array, Index, Places, Segment

STRETCH = 256  # a table of under two of these is one stretch
LONG_STRETCH, VERY_LONG = 1024, 2**18  # the stretch in a table of so many samples or more
WINDOWS = 64  # in each of several stretches, about so many tell nearly as much as all
RUN = 4
_AT_ONCE = 32_768  # samples, counting a long stretch as a short one: this bounds the working arrays


class Noise:
    """The noise of a segment: of all its samples, or of those that windows of `reach` points read at the `places`."""

    def __init__(self, segment: Segment, places: Places | None = None, reach: int = 0) -> None:
        self.segment = segment
        if segment.noise is not None:
            return
        if segment.replicates > 1:  # a hair apart, they show the noise as any close samples do
            segment = replace(
                segment, x=segment.x - segment.x[0] + np.linspace(0, 1e-6, segment.count) * np.ptp(segment.x)
            )
        self.length = _stretch_length(segment.count)
        stretches = np.arange(-(-segment.count // self.length))
        wanted = stretches if places is None or len(stretches) == 1 else self._stretches_near(places, reach)
        if len(wanted) < len(stretches) and resolution.mostly_level(self._parts(segment.y, wanted)).any():
            wanted = stretches  # as a level stretch takes its step from the others
        stride = 1 if len(stretches) == 1 else self.length // WINDOWS
        found = np.zeros((6, len(segment.y), len(stretches)))
        at_once = _AT_ONCE // min(self.length, STRETCH)
        height = max(1, at_once // max(len(wanted), 1))
        for top in range(0, len(segment.y), height):
            for start in range(0, len(wanted), at_once):
                rows, some = slice(top, top + height), wanted[start : start + at_once]
                x = segment.x[rows] if segment.own_grids else segment.x
                x, y = self._parts(x, some), self._parts(segment.y[rows], some)
                found[:, rows, some] = *scatter.measure(x, y, stride), *resolution.measure(x, y)
        level, self.growth, self.base, count, step, hidden = found
        self.step = _shared(resolution.without_switches(step, segment.y), hidden)
        self.level = np.maximum(level, np.maximum(self.step / math.sqrt(12), _shared(count, hidden) / 2))

    def standard_errors(self, rows: slice, columns: Index, summed: bool = False) -> Array:
        """Of y[rows, columns]. `summed` says that they are for an integral."""
        size = np.abs(self.segment.y[rows][:, columns])
        if self.segment.noise is not None:
            noise = self.segment.noise[rows][:, columns]
        else:
            noise = self._spread(self.level[rows], columns)
            if self.growth[rows].any():
                above = np.maximum(size - self._spread(self.base[rows], columns), 0)
                np.maximum(noise, self._spread(self.growth[rows], columns) * np.sqrt(above), out=noise)
            if summed and self.step[rows].any():
                index = np.arange(*columns.indices(self.segment.count)) if isinstance(columns, slice) else columns
                runs = self._run_lengths(np.arange(len(self.step))[rows, None] * self.segment.count + index)
                np.maximum(noise, self._spread(self.step[rows], columns) * np.sqrt(runs / (12 * RUN)), out=noise)
        size *= 2.0**-53
        result: Array = np.maximum(noise, size, out=size)
        return result

    def _spread(self, each_stretch: Array, columns: Index) -> Array:
        """From a number for each stretch, one for each of these samples."""
        if not isinstance(columns, slice):
            return each_stretch.take(columns // self.length, axis=1)
        start, stop, _ = columns.indices(self.segment.count)
        first, skipped = divmod(start, self.length)
        spread = each_stretch[:, first : -(-stop // self.length)].repeat(self.length, axis=1)
        return spread[:, skipped : skipped + stop - start]

    def _stretches_near(self, places: Places, reach: int) -> Array:
        count, reach = self.segment.count, min(reach, self.segment.count)
        if len(places) > count // 16:  # too many to be worth picking out
            return np.arange(-(-count // self.length))
        starts, read = places.starts(reach, count), np.zeros(-(-count // self.length), dtype=bool)
        read[starts // self.length] = read[(starts + (reach - 1)) // self.length] = True
        return np.flatnonzero(read)

    def _parts(self, array: Array, stretches: Array) -> Array:
        """x or y as (rows, stretches, samples). The last stretch overlaps the one before it, to be as long."""
        if self.length == self.segment.count:
            return np.asarray(array).reshape(-1, 1, self.length)
        starts = np.minimum(stretches * self.length, self.segment.count - self.length)
        if not isinstance(array, np.ndarray):  # an even grid that is not written out
            return array[starts[None, :, None] + np.arange(self.length)]
        return sliding_window_view(np.atleast_2d(array), self.length, axis=1)[:, starts]

    def _run_lengths(self, index: Array) -> Array:
        """The number of equal readings that each of these samples of the flattened y is among."""
        after = np.searchsorted(self._run_starts, index, "right")
        lengths: Array = self._run_starts[after] - self._run_starts[after - 1]
        return lengths

    @cached_property
    def _run_starts(self) -> Array:
        y = self.segment.y
        starts = np.ones(y.size + 1, dtype=bool)
        np.not_equal(y[:, 1:], y[:, :-1], out=starts[:-1].reshape(y.shape)[:, 1:])
        return np.flatnonzero(starts)


def _stretch_length(count: int) -> int:
    if count < 2 * STRETCH:
        return count
    return STRETCH if count < VERY_LONG else LONG_STRETCH


def _shared(steps: Array, hidden: Array) -> Array:
    """With the largest step of each row in the stretches that show none, if they could hide it."""
    largest = steps.max(axis=1, keepdims=True)
    return np.where((steps == 0) & (largest <= hidden), largest, steps)
