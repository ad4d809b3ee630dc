"""The results on a segment with no sample missing. Its rows come to share their centres, and a period is unwrapped."""

import math
from dataclasses import replace

import numpy as np

from paperlib.core.arithmetic.kinds import FLOAT
from paperlib.sampled.inputs.options import MAX_POINTS, Options
from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.solve import interpolating
from paperlib.sampled.windows import ALL, Places, Segment

_SPARE = 4  # samples that an estimate of the error reads beyond a window
_MOST_SLOTS = 2**22  # results at a time, which bounds the memory
_EVEN = 1e-9  # steps that differ by this share of their length, or less, count as equal


def solve(segment: Segment, places: Places, task: Task, out: Results) -> Concern | None:
    """Fill `out`. Rows with their own grids are each scaled by a power of 2, so that one unit of x suits them all."""
    if not segment.own_grids:
        return _solve_together(segment, places, task, out)
    x, power = segment.x, places.functional.power
    exponent = np.frexp((x[:, -1:] - x[:, :1]) / segment.count)[1]
    scale = np.ldexp(1.0, -exponent)
    segment = replace(segment, x=x * scale, period=None if segment.period is None else segment.period * scale)
    if places.lower is None:
        concern = _solve_together(segment, places, task, out)
    else:
        concern = _solve_in_slots(segment, places.converted(lambda end: end * scale), task, out)
    for array in (out.values, out.errors) if power else ():
        if array is not None:
            np.ldexp(array, power * exponent, out=array)
    return concern


def _solve_together(segment: Segment, places: Places, task: Task, out: Results) -> Concern | None:
    """The rows share their centres."""
    options, count, reach = task.options, segment.count, 0
    if segment.period is not None:
        if options.auto and options.degree is None and _is_even_turn(segment, places):
            task = replace(task, options=replace(options, points=None))  # any one size gives the trapezoid rule
        reach = _reach(options, count)
        segment, places = unwrapped(segment, places, reach)
    if options.degree is None:
        concern = interpolating.solve(segment, places, task, out)
    else:
        from paperlib.sampled.solve import smoothing

        concern = smoothing.solve(segment, places, task, out, range(reach, reach + count))
    return concern and concern._replace(sample=(concern.sample - reach) % count)


def _solve_in_slots(segment: Segment, places: Places, task: Task, out: Results) -> Concern | None:
    """Each centre gets as many slots as any row has places there. A row leaves those that it does not need empty."""
    centres = np.maximum.accumulate(places.centres(), axis=1) + 1  # from 0, and a NaN keeps the order
    rows, each = len(centres), np.arange(centres.shape[1])
    rank = each - np.maximum.accumulate(np.where(np.diff(centres, prepend=-1) > 0, each, 0), axis=1)
    needed = np.zeros(2 * segment.count + 1, dtype=np.intp)
    np.maximum.at(needed, centres, rank + 1)
    if rows > 1 and rows * needed.sum() > _MOST_SLOTS:
        first, second = (
            _solve_in_slots(segment.of_rows(half), places.of_rows(half), task, out[half, ALL])
            for half in (slice(rows // 2), slice(rows // 2, None))
        )
        return first or (second and second._replace(row=rows // 2 + second.row))
    slots = np.arange(rows)[:, None], (np.cumsum(needed) - needed)[centres] + rank
    shared = np.repeat(np.arange(len(needed)) - 1, needed)
    if places.upper is None:
        lower, upper = np.full((rows, len(shared)), math.nan), None
    else:
        lower = segment.x[:, np.maximum(shared // 2, 0)]
        upper = lower.copy()
        upper[slots] = places.upper
    lower[slots] = places.lower
    results = Results.blank(task.options, FLOAT, rows, len(shared))
    concern = _solve_together(segment, Places(places.functional, shared, lower, upper), task, results)
    out[ALL, ALL] = results[slots]
    return concern


def unwrapped(segment: Segment, places: Places, reach: int) -> tuple[Segment, Places]:
    """The same job on a table with `reach` more samples at each end, which does not repeat."""
    turns, index = np.divmod(np.arange(-reach, segment.count + reach), segment.count)
    x = segment.positions(index) + turns.astype(segment.x.dtype) * segment.period
    noise = None if segment.noise is None else segment.noise[:, index]
    longer = Segment(x if segment.own_grids else x[0], segment.y[:, index], noise, segment.even)
    return longer, places.shifted(reach)


def _is_even_turn(segment: Segment, places: Places) -> bool:
    """Whether these are the integrals over all the intervals of an even grid."""
    if not places.functional.integral or len(places) != segment.count:
        return False
    lower, upper = places.ends(segment)
    return bool((abs((upper - lower) * segment.count / segment.period - 1) < _EVEN).all())


def _reach(options: Options, count: int) -> int:
    """How far the widest window may extend to one side of its place."""
    widest = options.sizes(MAX_POINTS)[-1]
    return (max(widest, count) if options.auto and options.degree is not None else widest) // 2 + _SPARE
