"""A table that repeats. Its queries, limits and breaks are moved into one period."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from paperlib.core.errors import AccuracyWarning, Option, warn_inaccurate
from paperlib.sampled.inputs.period import Period
from paperlib.sampled.inputs.x import ULPS, Axis
from paperlib.sampled.windows import Array, Segment, count_up_to

_NEAR = 1e-3  # of the mean step. A moved position lands on a sample that is within this, and within a few ulp.


def repeating(axis: Axis, table: Segment, period: Period, cuts: Array | None) -> tuple[Segment, Array | None]:
    """The table with its distinct samples, and its cuts. With cuts no window wraps, and it is three periods long."""
    if period.closed:
        if ends_differ(table).any():
            last, start = axis.describe(axis.count - 1), axis.describe(0)
            text = start, " and ", last, " are one ", Option("period"), " apart, but their y differ, and were averaged"
            warn_inaccurate(AccuracyWarning(text, argument="y", index=axis.index(axis.count - 1)))
        table = with_ends_merged(table)
    count = table.count
    if cuts is None or not len(cuts):
        return replace(table, even=table.even and period.length == count, period=period.length), None
    x, cuts = np.asarray(table.x), np.unique(moved_inside(cuts, np.asarray(table.x), period.length)[0])
    x, cuts = (np.concatenate([array - period.length, array, array + period.length]) for array in (x, cuts))
    return replace(table.of_samples(np.arange(3 * count) % count), x=x), cuts[(x[0] < cuts) & (cuts < x[-1])]


def with_ends_merged(table: Segment) -> Segment:
    """The last sample is the first again. Their y are averaged, as the trapezoid rule does; a missing one gives way."""
    merged = replace(table.of_samples(np.arange(table.count - 1)), even=table.even, ratio=table.ratio)
    lacks = np.zeros((len(table.y), 2), dtype=bool) if table.missing is None else table.missing[:, [0, -1]]
    for array, new in (table.y, merged.y), (table.noise, merged.noise):
        if array is not None and new is not None:
            first, last = np.where(lacks, array[:, [-1, 0]], array[:, [0, -1]]).T
            new[:, 0] = first + (last - first) / 2
    if merged.missing is not None:
        merged.missing[:, 0] = lacks.all(axis=1)
    return merged


def ends_differ(table: Segment) -> Array:
    """Whether the first y of each row is further from the last than any two neighbours are from each other."""
    y = table.y if table.missing is None else np.where(table.missing, math.nan, table.y)
    with np.errstate(invalid="ignore"):
        jump = np.abs(y[:, -1:] - y[:, :1])
        steps = np.abs(np.diff(y))
        differ: Array = (jump > steps).any(axis=1) & ~(steps >= jump).any(axis=1)
    return differ


def moved_inside(positions: Array, x: Array, length: Any) -> tuple[Array, Array]:
    """The positions, moved by whole periods into the one that starts at the first x; and by how many periods.

    If x has a row for each series, so do `positions` and `length`.
    """
    start = x[..., :1]
    turns = (positions - start) // length
    moved = np.where(turns == 0, positions, start + (positions - start) % length)
    if x.dtype != object and turns.any():
        slack = ULPS * np.spacing(np.maximum(np.abs(positions), np.abs(start) + length))
        slack = np.where(turns == 0, 0, np.minimum(slack, _NEAR * length / x.shape[-1]))
        samples = np.concatenate([x, start + length], axis=-1)
        above = np.take_along_axis(samples, np.minimum(count_up_to(samples, moved - slack), x.shape[-1]), -1)
        moved = np.where(np.abs(above - moved) <= slack, above, moved)
    past = moved >= start + length
    return np.where(past, start, np.maximum(moved, start)), turns + past


def intervals(x: Array, length: Any, cuts: Array, limits: Array) -> tuple[Array, Array]:
    """The edges of the intervals of one period, and how often the integral between ascending limits covers each."""
    moved, turns = moved_inside(limits, x, length)
    edges = np.sort(np.concatenate([x, x[..., :1] + length, cuts, moved], axis=-1), axis=-1)
    lower = edges[..., :-1]
    times = turns[..., 1:] - turns[..., :1] + (lower < moved[..., 1:]) - (lower < moved[..., :1])
    return edges, times * (edges[..., 1:] > lower)
