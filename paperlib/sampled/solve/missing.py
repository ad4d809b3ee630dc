"""`nan_policy`: the results on a segment in which some samples are missing.

Both policies solve the table without those samples. "omit" keeps every result, and warns of those that are
extrapolated. "propagate" gives NaN wherever the window would have held a missing sample.
"""

import math
from collections.abc import Iterator

import numpy as np

from paperlib.core.inputs.given import first
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.solve import complete
from paperlib.sampled.windows import ALL, Array, Places, Segment, window_starts


def short_rows(segment: Segment, options: Options) -> list[int]:
    """The rows that "omit" leaves with too few samples. `solve` passes them over, and the caller refuses them."""
    if segment.missing is None or options.nan_policy != "omit":
        return []
    return list(np.flatnonzero((~segment.missing).sum(axis=1) < options.needed))


def solve(segment: Segment, places: Places, task: Task, out: Results) -> list[Concern]:
    concerns: list[Concern] = []
    policy = _omit if task.options.nan_policy == "omit" else _propagate
    for rows, missing, kept in _alike(segment):
        whole, own, part = segment.of_rows(rows), places.of_rows(rows), out[rows, ALL]
        for concern in policy(whole, missing, whole.of_samples(kept), own, task, part):
            sample = kept[concern.row, concern.sample] if segment.own_grids else kept[concern.sample]
            concerns.append(concern._replace(row=rows[concern.row], sample=sample))
        out[rows, ALL] = part
    return concerns


def _alike(segment: Segment) -> Iterator[tuple[Array, Array, Array]]:
    """Groups of rows that can be solved together; and for each grid in a group, what is missing and what is kept.

    Rows on one grid must lack the same samples, and rows on their own grids only as many.
    """
    missing = segment.missing
    assert missing is not None
    if segment.own_grids:
        counts = (~missing).sum(axis=1)
        for count in np.unique(counts):
            rows = np.flatnonzero(counts == count)
            yield rows, missing[rows], np.argsort(missing[rows], axis=1, kind="stable")[:, :count]
        return
    groups: dict[bytes, list[int]] = {}
    for row, flags in enumerate(missing):
        groups.setdefault(flags.tobytes(), []).append(row)
    for group in groups.values():
        yield np.array(group), missing[group[:1]], np.flatnonzero(~missing[group[0]])


def _omit(whole: Segment, missing: Array, kept: Segment, places: Places, task: Task, out: Results) -> list[Concern]:
    if kept.count < task.options.needed:
        return []
    (lower, upper), x, concerns = _ends(whole, places), kept.x, []
    for end, beyond in (-1, upper[..., -1] > x[..., -1]), (0, lower[..., 0] < x[..., 0]):
        if whole.period is None and (row := first(missing[:, end] & beyond)) is not None:
            problem = ", the outermost sample that is not missing, are extrapolated"
            concerns.append(Concern(row, end, "results beyond ", problem, urgent=True))
    concern = complete.solve(kept, Places.at(places.functional, x, lower, upper), task, out)
    return [*concerns, concern] if concern else concerns


def _propagate(
    whole: Segment, missing: Array, kept: Segment, places: Places, task: Task, out: Results
) -> list[Concern]:
    """The results that will be NaN are not worked out, so they give no warning."""
    functional, size, (lower, upper) = places.functional, task.options.size(whole.count), _ends(whole, places)
    spoilt = _is_spoilt(np.atleast_2d(places.centres()), missing, size, wraps=whole.period is not None)
    spoilt |= kept.count < max(task.options.needed, size)
    if spoilt.all():
        concern = None
    elif whole.own_grids:  # a row has NaN where it wants no result, or an interval of no length
        lower = lower if functional.integral else np.where(spoilt, math.nan, lower)
        concern = complete.solve(kept, Places.at(functional, kept.x, lower, np.where(spoilt, lower, upper)), task, out)
    else:
        sound = np.flatnonzero(~spoilt)
        part = out[ALL, sound]
        concern = complete.solve(kept, Places.at(functional, kept.x, lower[sound], upper[sound]), task, part)
        out[ALL, sound] = part
    for array in out.arrays:
        np.copyto(array, math.nan, where=spoilt)
    return [concern] if concern else []


def _ends(segment: Segment, places: Places) -> tuple[Array, Array]:
    """As `Places.at` takes them: with rows only if x has rows."""
    lower, upper = places.ends(segment)
    return (lower, upper) if segment.own_grids else (lower.ravel(), upper.ravel())


def _is_spoilt(centres: Array, missing: Array, size: int, *, wraps: bool) -> Array:
    """Whether the window about each centre holds a missing sample. `missing` has a row for each grid."""
    if wraps:
        centres, missing = centres + 2 * size, missing.take(range(-size, missing.shape[1] + size), 1, mode="wrap")
    before = np.cumsum(np.pad(missing, ((0, 0), (1, 0))), axis=1)
    starts = window_starts(centres, size, missing.shape[1])
    spoilt: Array = np.take_along_axis(before, starts + size, 1) > np.take_along_axis(before, starts, 1)
    return spoilt
