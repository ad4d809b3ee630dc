"""The results on a table with one grid: at its samples, at other points, or between limits."""

from typing import Any, Literal

import numpy as np

from paperlib.core.errors import InputError, Item, Part
from paperlib.core.inputs.given import Given, first
from paperlib.sampled.inputs.period import Period
from paperlib.sampled.inputs.table import CheckedTable
from paperlib.sampled.inputs.x import Axis
from paperlib.sampled.results import Results, Task
from paperlib.sampled.solve import missing, solve
from paperlib.sampled.targets import breaks, periodic
from paperlib.sampled.targets.integrals import added_up
from paperlib.sampled.windows import ALL, Array, Index, Places, Segment

# The methods that `OneGrid` and `Batch` both have.
Operation = Literal["at_samples", "at_points", "up_to_samples", "between_limits"]


class OneGrid:
    """Some `rows` of a table, whose `samples` all lie on one axis."""

    def __init__(self, table: CheckedTable, axis: Axis, rows: slice = ALL, samples: Index = ALL) -> None:
        if axis.descending:
            samples = samples[::-1] if isinstance(samples, np.ndarray) else slice(None, None, -1)
        self.axis, self.options = axis, table.options
        self.table, self.cuts = table.segment(axis.nodes, (rows, samples)), breaks.read_breaks(axis, self.options)
        self.table.even, self.table.ratio = axis.even, axis.ratio
        self.period = None if self.options.period is None else Period.of(axis, self.options)
        self.samples = range(axis.count)  # the distinct ones, in `self.table`
        if self.period:
            self.table, self.cuts = periodic.repeating(axis, self.table, self.period, self.cuts)
            count = axis.count - self.period.closed
            self.samples = range(count) if self.cuts is None else range(count, 2 * count)

    def at_samples(self) -> Results:
        if self.options.repeats and (node := first(self.axis.nodes[2:] == self.axis.nodes[:-2])) is not None:
            problem = " occurs three times, and the sample inside a jump lies on neither side"
            raise InputError.about(self.axis.describe(node + 1), problem)
        results, task = self._blank(self.axis.count), self._task(self.axis.unit)
        ascending = results[ALL, ::-1] if self.axis.descending else results
        if self.period and self.period.closed:
            self._fill(self.samples, task, ascending[ALL, :-1])
            ascending[ALL, -1:] = ascending[ALL, :1]
        else:
            self._fill(self.samples, task, ascending)
        return results

    def at_points(self, at: Given) -> Results:
        targets = self.axis.locate(at, "at", anywhere=self.options.extrapolate or bool(self.period)).reshape(-1)
        if self.period:
            targets, _ = periodic.moved_inside(targets, self._distinct, self.period.length)
        results, task = self._blank(len(targets)), self._task(self.axis.unit)
        if first(targets[1:] < targets[:-1]) is not None:
            order = np.argsort(targets)
            self._fill(targets[order], task, results)
            for array in results.arrays:
                for row in array.reshape(-1, len(order)):
                    row[order] = row.copy()
        elif len(targets):
            self._fill(targets, task, results)
        return results

    def up_to_samples(self) -> Results:
        axis, nodes = self.axis, self.axis.nodes
        if self.period and self.period.closed:
            nodes = np.append(self._distinct, nodes[0] + self.period.length)
        edges, added = self._with_cuts(nodes)
        results = self._integrals(edges, self._task(axis.unit, axis.descending), running=True)
        if len(added):
            return results[ALL, np.delete(np.arange(len(edges)), len(edges) - 1 - added if axis.descending else added)]
        return results

    def between_limits(self, a: Given | None, b: Given | None) -> Results:
        axis, period = self.axis, self.period
        start, stop, unit = axis.limits(a, b, anywhere=self.options.extrapolate or bool(period))
        if period and b is None:
            stop, unit = axis.nodes[-1] - period.length if axis.descending else axis.nodes[0] + period.length, axis.unit
        low, high = sorted((start, stop))
        task = self._task(unit, start > stop)
        if low == high:
            return self._blank(1)
        if not period:
            return self._integrals(self._edges(axis.nodes, low, high), task)
        x = self._distinct
        if a is None and b is None:
            low, high = x[0], x[0] + period.length
        cuts = x[:0] if self.cuts is None else self.cuts[(x[0] < self.cuts) & (self.cuts < x[0] + period.length)]
        edges, times = periodic.intervals(x, period.length, cuts, np.array([low, high]))
        used = np.flatnonzero(times)
        if not len(used):  # the limits were rounded onto one sample
            return self._blank(1)
        span = slice(used[0], used[-1] + 1)
        kept = np.diff(edges[used[0] : used[-1] + 2]) > 0
        edges, times = np.append(edges[span][kept], edges[span.stop]), times[span][kept]
        return self._integrals(edges, task, times=times[::-1] if task.backwards else times)

    @property
    def _distinct(self) -> Array:
        return np.asarray(self.axis.nodes[: len(self.samples)])

    def _edges(self, nodes: Array, low: Any, high: Any) -> Array:
        """The limits, and the nodes and cuts between them."""
        edges, _ = self._with_cuts(nodes)
        if (low, high) == (edges[0], edges[-1]):
            return edges
        inside = edges[np.searchsorted(edges, low, "right") : np.searchsorted(edges, high)]
        return np.concatenate([[low], inside, [high]])

    def _with_cuts(self, nodes: Array) -> tuple[Array, Any]:
        """The nodes, with the cuts that fall between them; and where those now stand."""
        if self.cuts is None:
            return nodes, ()
        cuts = self.cuts[(nodes[0] < self.cuts) & (self.cuts < nodes[-1])]
        above = np.searchsorted(nodes, cuts)
        between = nodes[above] != cuts
        above = above[between]
        return np.insert(nodes, above, cuts[between]) if len(above) else nodes, above + np.arange(len(above))

    def _integrals(self, edges: Array, task: Task, *, running: bool = False, times: Array | None = None) -> Results:
        targets = range(self.samples.start, self.samples.start + len(edges)) if edges is self.axis.nodes else edges

        def parts(task: Task) -> Results:
            results = self._blank(len(edges))
            ascending = results[ALL, :0:-1] if task.backwards else results[ALL, 1:]
            self._fill(targets, task, ascending)
            return results

        return added_up(parts, task, running=running, times=times)

    def _fill(self, targets: Array | range, task: Task, out: Results) -> None:
        """The results at the ascending `targets`, or between them for integrals. A range stands for those samples."""
        if not len(self.table.y):
            return
        if self.cuts is None or not len(self.cuts):
            self._fill_piece(self.table, 0, targets, task, out)
            return
        for samples, own, where in breaks.pieces(self.table.x, self.cuts, targets, self.options):
            self._fill_piece(self.table.of_samples(samples), samples.start, own, task, out[ALL, where])
            for concern in breaks.far_extrapolations(self.table.x, samples, own):
                out.warnings.insert(0, concern.warning(self._describe(concern.sample)))

    def _fill_piece(self, piece: Segment, start: int, targets: Array | range, task: Task, out: Results) -> None:
        """`start` is the first sample of the piece, in `self.table`."""
        options, count = self.options, piece.count
        if count < options.needed and piece.period is None:  # a window may wrap right round
            raise self._too_few(start, count, f" has {count}", min(0, count - 1))
        if self.axis.arithmetic.kind == "exact" and options.degree is None:
            from paperlib.sampled.kernels.many_digits import require_affordable

            require_affordable(piece.x, options.sizes(count)[-1])
        if piece.missing is not None and (short := missing.short_rows(piece, options)):
            lacks = piece.missing[short[0]]
            raise self._too_few(start, count, f" has {(~lacks).sum()} besides the missing ones", int(lacks.argmax()))
        for concern in solve(piece, Places.of(options.functional, piece.x, targets), task, out):
            warning = concern.warning(self._describe(start + concern.sample))
            out.warnings.insert(0 if concern.urgent else len(out.warnings), warning)

    def _too_few(self, start: int, count: int, found: str, sample: int) -> InputError:
        """The error for the piece of `count` samples from `start`, which points at one `sample` of it."""
        name: tuple[Part, ...] = ("the table",)
        if not count:
            name = "the piece between the breaks next to ", self._describe(start)
        elif count != len(self.samples):
            ends = self._describe(start), self._describe(start + count - 1)
            name = "the piece from ", ends[self.axis.descending], " to ", ends[not self.axis.descending]
        return self.options.too_few((*name, found), self._describe(start + sample).index[0])

    def _describe(self, sample: int) -> Item:
        """A sample of `self.table`, as the user numbers it."""
        return self.axis.describe(sample % len(self.samples))

    def _task(self, unit: Any, backwards: bool = False) -> Task:
        return Task(self.options, unit, self.axis.arithmetic, backwards)

    def _blank(self, count: int) -> Results:
        return Results.blank(self.options, self.axis.arithmetic, len(self.table.y), count)
