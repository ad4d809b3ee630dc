"""The results when each series has its own grid.

Series that are alike in length and direction are solved together, as the rows of one segment. The result for each is
what `OneGrid` gives for it alone. So whatever is unusual in a series (a fault, a warning, a query that is a hair
outside it) is left to `OneGrid`, which knows how to word it.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from paperlib.core.errors import Finding, InputError, Item, Part
from paperlib.core.inputs.given import Given
from paperlib.sampled.inputs.grids import FloatGrids, Grids
from paperlib.sampled.inputs.table import CheckedTable
from paperlib.sampled.results import Results
from paperlib.sampled.targets.batch import Batch
from paperlib.sampled.targets.one_grid import OneGrid, Operation
from paperlib.sampled.windows import ALL, Array

_LONG = 2048  # samples, past which one series at a time is as quick, and needs less memory

_Finding = TypeVar("_Finding", bound=Finding)


def solve(table: CheckedTable, grids: Grids, operation: Operation, *given: Given | None) -> Results:
    """With no queries or limits `given` there is a result at each sample, which is NaN where a series is padded."""
    count = table.count if not given else 1 if given[0] is None else given[0].array.size
    left = np.ones(len(table.y), dtype=bool)
    results = Results.blank(table.options, grids.arithmetic, len(left), count)
    if not given and grids.absent is not None:
        results[ALL, ALL] = math.nan
    if grids.arithmetic.kind == "float" and table.options.breaks is None and table.count <= _LONG and len(left):
        floats, concerns = FloatGrids.of(grids), []
        located = [None if positions is None else floats.locate(positions) for positions in given]
        for rows, columns, batch in _batches(table, floats, padded=grids.absent is not None):
            own = (None if positions is None else positions[rows % len(positions)] for positions in located)
            where = (rows, ALL) if given or columns is None else (rows[:, None], columns)
            results[where] = getattr(batch, operation)(*own)
            left[rows] = batch.unusual
            concerns += [(not concern.urgent, rows[concern.row]) for concern in batch.concerns]
        if concerns:
            left[min(concerns)[1]] = True
    for row in np.flatnonzero(left).tolist():
        series, alone = row % (len(left) // 2) if table.is_complex else row, slice(row, row + 1)
        present = grids.present(series)
        try:
            part = getattr(OneGrid(table, grids.axis(series, present), alone, present), operation)(*given)
        except InputError as error:
            raise _placed(error, grids, series, present) from None
        results[alone, ALL if given else present] = part
        results.warnings += [_placed(warning, grids, series, present) for warning in part.warnings]
    return results


def _batches(table: CheckedTable, floats: FloatGrids, *, padded: bool) -> Iterator[tuple[Array, Array | None, Batch]]:
    """The rows of each batch, and the columns of their samples unless they have all. Faulty rows are in none."""
    nodes = np.concatenate([floats.nodes] * 2) if table.is_complex else floats.nodes
    counts = table.count - np.isnan(nodes).sum(axis=1) if padded else np.full(len(nodes), table.count)
    for count in np.unique(counts[counts >= table.options.needed]).tolist():
        rows = np.flatnonzero(counts == count)
        columns = np.argsort(np.isnan(nodes[rows]), axis=1, kind="stable")[:, :count] if padded else None
        index = (ALL, ALL) if columns is None else (rows[:, None], columns)
        for chosen, batch in Batch.all_of(table.segment(nodes[index], index), floats, table.options):
            yield rows[chosen], None if columns is None else columns[chosen], batch


def _placed(finding: _Finding, grids: Grids, series: int, present: Array) -> _Finding:
    """What was found in one series, with its samples numbered as they are in all of x and y."""

    def placed(part: Part) -> Part:
        if isinstance(part, Item) and part.argument in ("x", "y") and part.index:
            return replace(part, index=grids.index(series, int(present[part.index[0]])))
        return part

    name = f"in the series y[{', '.join(map(str, grids.index(series, ':')))}], "
    index = finding.index
    if index is not None and finding.argument in ("x", "y"):
        index = int(present[index])
    cause = name, *map(placed, finding.cause)
    return type(finding)(cause, argument=finding.argument, index=index, advice=finding.advice)
