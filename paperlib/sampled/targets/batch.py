"""Series of one length and direction, each on its own grid: what `OneGrid` does for one, done for all in float64.

It stays apart from `OneGrid`, which has exact arithmetic, breaks and the wording of faults, and spends nothing on
sorting or scaling rows. The two share everything from `solve` down.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from paperlib.core.arithmetic.kinds import FLOAT
from paperlib.core.inputs.given import Given, first
from paperlib.sampled.inputs.grids import FloatGrids
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.inputs.period import NEAR_END, read_length
from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.solve import missing, solve
from paperlib.sampled.targets import periodic
from paperlib.sampled.targets.integrals import added_up
from paperlib.sampled.windows import ALL, AREA, Array, Index, Places, Segment

_SURELY_CLOSED = 2.0**-51  # a table's shortfall from its period, over the size of its x
_CLOSE_LIMITS = 2.0**-10  # of their size: so near together that rounding them changes the integral


@dataclass
class Batch:
    table: Segment  # with a row of x, and of any period, for each series
    options: Options
    floats: FloatGrids
    descending: bool  # as it was given
    closed: bool  # each series had its first sample again, one period on
    unusual: Array  # the rows whose results are not to be used
    concerns: list[Concern] = field(default_factory=list)

    @classmethod
    def all_of(cls, table: Segment, floats: FloatGrids, options: Options) -> Iterator[tuple[Index, "Batch"]]:
        """Batches, and which rows they hold. A row that is out of order, or longer than the period, is in none."""
        ascends = first(table.x[:, 1:] <= table.x[:, :-1]) is None
        for descending in (False,) if ascends else (False, True):
            turned = table.of_samples(slice(None, None, -1)) if descending else table
            ordered = True if ascends else (turned.x[:, 1:] > turned.x[:, :-1]).all(axis=1)
            for closed, fits, period in _by_period(turned, floats, options):
                chosen: Index = ALL if (ordered & fits).all() else np.flatnonzero(ordered & fits)
                own = replace(turned, period=period).of_rows(chosen)
                if len(own.y):
                    own = periodic.with_ends_merged(own) if closed else own
                    yield chosen, cls(own, options, floats, descending, closed, np.zeros(len(own.y), dtype=bool))

    def at_samples(self) -> Results:
        results = self._blank(self.table.count)
        self._fill(Places.everywhere(self.options.functional, self.table.count), results)
        if self.closed:
            results = results[ALL, np.arange(self.table.count + 1) % self.table.count]
        return results[ALL, ::-1] if self.descending else results

    def at_points(self, at: Array) -> Results:
        at = (
            self._admitted(at)
            if self.table.period is None
            else periodic.moved_inside(at, self.table.x, self.table.period)[0]
        )
        rows, order = np.arange(len(at))[:, None], np.argsort(at, axis=1)
        results, ascending = self._blank(at.shape[1]), self._blank(at.shape[1])
        if at.size:
            at = at[rows, order]
            self._fill(Places.at(self.options.functional, self.table.x, at, at), ascending)
            results[rows, order] = ascending
        return results

    def up_to_samples(self) -> Results:
        edges = np.concatenate([self.table.x, self.table.x[:, :1] + self.table.period], axis=1) if self.closed else None
        return self._integrals(edges, None, np.array(self.descending), running=True)

    def between_limits(self, a: Array | None, b: Array | None) -> Results:
        x, period, backwards = self.table.x, self.table.period, np.array(self.descending)
        last = x[:, -1:] if not self.closed else x[:, :1] + period
        if a is None and b is None:
            edges = None if period is None else np.concatenate([x, x[:, :1] + period], axis=1)
            return self._integrals(edges, None, backwards)
        start, stop = (last, x[:, :1]) if self.descending else (x[:, :1], last)
        if period is not None:
            stop = start - period if self.descending else start + period
        limits = np.concatenate([start if a is None else a, stop if b is None else b], axis=1)
        backwards, limits = limits[:, :1] > limits[:, 1:], np.sort(limits, axis=1)
        if self.floats.origins:
            self.unusual |= np.ptp(limits, axis=1) < _CLOSE_LIMITS * np.abs(limits).max(axis=1)
        if period is not None:
            return self._integrals(*periodic.intervals(x, period, x[:, :0], limits), backwards)
        limits = self._admitted(limits)
        edges = np.sort(np.concatenate([x, limits], axis=1), axis=1).clip(limits[:, :1], limits[:, 1:])
        return self._integrals(edges, edges[:, 1:] > edges[:, :-1], backwards)

    def _admitted(self, positions: Array) -> Array:
        if self.options.extrapolate:
            return positions
        inside: Array = positions.clip(self.table.x[:, :1], self.table.x[:, -1:])
        self.unusual |= (inside != positions).any(axis=1)
        return inside

    def _integrals(self, edges: Array | None, times: Array | None, backwards: Array, running: bool = False) -> Results:
        """Between the `edges`, which are the samples if None."""
        places = Places.everywhere(AREA, self.table.count)
        if edges is not None:
            lower, upper = edges[:, :-1], edges[:, 1:]
            places = Places.at(
                AREA, self.table.x, lower, upper if times is None else np.where(times == 0, lower, upper)
            )
        reverse = running and bool(backwards)

        def parts(task: Task) -> Results:
            results = self._blank(self.table.count if edges is None else edges.shape[1])
            self._fill(places, results[ALL, :0:-1] if reverse else results[ALL, 1:], reverse)
            return results

        results = added_up(parts, Task(self.options, self.floats.unit, FLOAT, reverse), running=running, times=times)
        if not running:
            results.values *= np.where(backwards, -1, 1)
        return results

    def _fill(self, places: Places, out: Results, backwards: bool = False) -> None:
        self.concerns += solve(self.table, places, Task(self.options, self.floats.unit, FLOAT, backwards), out)
        self.unusual[missing.short_rows(self.table, self.options)] = True

    def _blank(self, count: int) -> Results:
        return Results.blank(self.options, FLOAT, len(self.table.x), count)


def _by_period(table: Segment, floats: FloatGrids, options: Options) -> list[tuple[bool, Array, Array | None]]:
    """The rows that are surely open, and those that are surely closed; and the period of each."""
    x = table.x
    if options.period is None:
        return [(False, np.ones(len(x), dtype=bool), None)]
    length = float(read_length(Given.read(options.period, "period"), floats.scale, floats.tick, floats.unit, FLOAT))
    spans = x[:, -1:] - x[:, :1]
    shortfall = (length - spans[:, 0]) / np.maximum(np.abs(x).max(axis=1), length)
    closed = (np.abs(shortfall) <= _SURELY_CLOSED) & ~periodic.ends_differ(table)
    is_open = length - spans[:, 0] > float(NEAR_END) * (x[:, -1] - x[:, -2])
    return [(False, is_open & ~closed, np.full(spans.shape, length)), (True, closed, spans)]
