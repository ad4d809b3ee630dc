"""The series in a file, and the way to solve many of them in one call."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from paperlib.core.errors import AccuracyWarning, InputError
from paperlib.files import FileTable
from paperlib.files.table import Column

_SMALLEST_CALL, _LARGEST_CALL = 8, 128  # in series; a single warning means that all of them are solved again
_LONGEST_SERIES = 2048  # samples, past which one series at a time is as quick


class FileSeries(NamedTuple):
    """One column of y, in one group of rows."""

    group: str  # such as "Subject 8", or nothing without --by
    table: FileTable
    y: Column
    fit: dict[str, Any]  # the points and degree that were chosen for it

    @property
    def x(self) -> NDArray[Any]:
        return self.table.x_column.values

    @property
    def noise(self) -> dict[str, Any]:
        """The keyword, if the file has a column for it."""
        return {"noise": self.table.noise} if self.table.noise_column else {}

    @property
    def prefix(self) -> str:
        """For a message, where there are others."""
        parts = [self.group, self.y.place if len(self.table.y_columns) > 1 else ""]
        return f"{', '.join(filter(None, parts))}: " if any(parts) else ""

    def solved(self, compute: Callable[..., Any]) -> Any:
        return compute(self.x, self.y.values, **self.fit, **self.noise)


def series_of(table: FileTable) -> list[FileSeries]:
    """Group by group, and within a group column by column."""
    groups = [("", table)]
    if table.grouping:
        columns, keys, _ = table.grouping
        names = [", ".join(map("{} {:.40}".format, columns, key)) for key in keys]
        groups = list(zip(names, table.groups.values(), strict=True))
    return [FileSeries(name, part, y, {}) for name, part in groups for y in part.y_columns]


def solved_together(series: Sequence[FileSeries], compute: Callable[..., Any]) -> Iterator[tuple[int, Any]]:
    """The index and result of short series that are alike, from one call with a grid for each.

    With error estimates that is several times as quick as a call for each. Those in a call that fails or warns are left
    out, as each must be called alone to get a message of its own.
    """
    alike = defaultdict(list)
    for i, one in enumerate(series):
        if len(one.x) <= _LONGEST_SERIES and one.y.values.dtype == float:
            alike[len(one.x), *one.fit.values()].append(i)
    for indices in alike.values():
        for start in range(0, len(indices) - _SMALLEST_CALL + 1, _LARGEST_CALL):
            batch = indices[start : start + _LARGEST_CALL]
            yield from zip(batch, _results_of_one_call([series[i] for i in batch], compute), strict=False)


def _results_of_one_call(batch: list[FileSeries], compute: Callable[..., Any]) -> list[Any]:
    noise = {name: np.stack([one.noise[name] for one in batch]) for name in batch[0].noise}
    x, y = np.stack([one.x for one in batch]), np.stack([one.y.values for one in batch])
    try:
        with warnings.catch_warnings(action="error", category=AccuracyWarning):
            result = compute(x, y, **batch[0].fit, **noise)
    except (InputError, AccuracyWarning):
        return []
    return list(zip(*result, strict=True) if isinstance(result, tuple) else result)
