"""Quicker ways to what `newton` gives at every sample or interval of a float64 table.

Where no window slides, each term is a slice of the table of differences, and needs no scaling: a block that leaves the
range of float64 is handed back to `newton`. A kernel takes the samples down its first axis, so that it serves one long
row or many short ones. It does the very operations of `newton`, and gives the same bits; only the
areas of a long table are regrouped.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeAlias

import numpy as np

from paperlib.sampled.windows import ALL, AREA, QUICK_BLOCK, SLOPE, Array, Places, Segment, joining_order

_LONG = 2048  # intervals, past which a sum has too many roundings for the last bit of each to matter
_SHORT = 256  # samples: shorter rows are taken many at a time

# A kernel fills `out` from x and y: with the centred windows, and if `out` has room for them, those at the ends.
Kernel: TypeAlias = Callable[[Array, Array, int, Array], None]


def fill(segment: Segment, places: Places, size: int, scale: float, out: Array) -> list[slice]:
    count, samples, is_slope = out.shape[1], segment.y.shape[1], places.functional == SLOPE
    if not isinstance(places.centre, range) or not (is_slope or (places.functional == AREA and size == 4)):
        return [slice(0, count)]
    kernel: Kernel = _slopes if is_slope else partial(_areas, regrouped=count > _LONG)
    if count == samples - places.functional.integral and count <= QUICK_BLOCK:
        return [] if _run(kernel, segment, ALL, size, scale, out) else [slice(0, count)]
    inside, offset = places.centred(size, samples), (places.centre[0] + 2 - size) // 2  # from a place to its window
    rest = places.off_centre(size, samples)
    for start in inside[::QUICK_BLOCK]:
        where = slice(start, min(start + QUICK_BLOCK, inside.stop))
        read = slice(where.start + offset, where.stop + offset + size - 1)
        if not _run(kernel, segment, read, size, scale, out[:, where]):
            rest.append(where)
    return rest


def _run(kernel: Kernel, segment: Segment, read: slice, size: int, scale: float, out: Array) -> bool:
    """Run it on some samples of every row, and say whether float64 held it."""
    x, y = segment.x, segment.y
    own_grids, height = len(x.shape) > 1, 1 if len(y) == 1 or y.shape[1] >= _SHORT else QUICK_BLOCK // y.shape[1]
    if read is not ALL:
        x, y = x[:, read] if own_grids else x[read], y[:, read]
    if segment.even:
        x = np.asarray(x)
    try:
        with np.errstate(all="raise"):
            for top in range(0, len(y), height):
                if height == 1:
                    kernel(x[top] if own_grids else x, y[top], size, out[top])
                else:
                    rows = slice(top, top + height)
                    kernel(x[rows].T.copy() if own_grids else x[:, None], y[rows].T.copy(), size, out[rows].T)
            if scale != 1:
                out *= scale
    except FloatingPointError:
        return False
    return True


def _slopes(x: Array, y: Array, size: int, out: Array) -> None:
    """y[x_0, x_1] + (x_0 - x_1) y[x_0, x_1, x_2] + ..., with x_1, x_2, ... on the right and the left in turn.

    The distances from x_0 are among the gaps that the differences were divided by. Their signs go with the sum.
    """
    centre, count = (size - 1) // 2, len(y) - size + 1
    has_ends, stop = len(out) > count, centre + count
    inner, gap, differences = out[centre:stop] if has_ends else out, x[1:] - x[:-1], y[1:] - y[:-1]
    differences /= gap
    gaps, columns, distances = [gap], [differences], gap[centre:stop]
    total = differences[centre:stop]
    for k in range(2, size):
        half, gap, differences = k // 2, x[k:] - x[:-k], differences[1:] - differences[:-1]
        differences /= gap
        if k <= centre:
            gaps.append(gap)
        if has_ends:
            columns.append(differences)
        if k > 2:
            distances = distances * (
                gaps[half - 1][centre - half : stop - half] if k % 2 else gaps[half - 1][centre:stop]
            )
        last = differences[centre - half : stop - half] * distances
        total = (np.subtract if half % 2 else np.add)(total, last, inner)
    if total is not inner:
        inner[...] = total
    for place, first, later in _slid_windows(size) if has_ends else ():
        at, product, slope = x[place], 1.0, columns[0][first]
        for column, start, node in later:
            product = (at - x[node]) * product
            slope = slope + columns[column][start] * product
        out[place] = slope


@cache
def _slid_windows(size: int) -> list[tuple[int, int, list[tuple[int, int, int]]]]:
    """Each sample whose window slides, and the index of its first difference. Then for each later term, the column and
    index of its difference, and the node of its new factor.

    Those of the right end count from the end, so they hold for a table of any length.
    """
    centre, found = (size - 1) // 2, []
    starts, nodes = (part.T.tolist() for part in joining_order(2 * np.arange(size), size, size))
    for place in (*range(centre), *range(centre + 1 - size, 0)):
        back = place < 0
        later = [
            (k - 1, starts[place][k] - back * (size - k), nodes[place][k - 1] - back * size) for k in range(2, size)
        ]
        found.append((place, starts[place][1] - back * (size - 1), later))
    return found


def cubic_differences(x: Array, y: Array) -> tuple[Array, Array, Array, Array, Array]:
    """x_(j+1) - x_j and x_(j+2) - x_j, and the divided differences of orders 1 to 3."""
    steps, spans, first = x[1:] - x[:-1], x[2:] - x[:-2], y[1:] - y[:-1]
    first /= steps
    second = first[1:] - first[:-1]
    second /= spans
    third = second[1:] - second[:-1]
    third /= x[3:] - x[:-3]
    return steps, spans, first, second, third


def _areas(x: Array, y: Array, size: int, out: Array, regrouped: bool = False) -> None:
    """Of the cubic about each interval. `regrouped` takes half the operations, and rounds otherwise."""
    steps, spans, first, second, third = cubic_differences(x, y)
    if len(out) > len(third):
        out[0] = _area(steps[0], spans[0], y[1], first[0], second[0], third[0])
        out[-1] = _area(steps[-1], -steps[-2], y[-1], first[-1], second[-1], third[-1])
        out = out[1:-1]
    if regrouped:  # the trapezoid, less h^3/6 (second + (h/2 - beyond) third)
        h = steps[1:-1]
        third *= h * 0.5 - spans[1:]
        third += second[1:]
        third *= h * h
        third *= -1 / 3
        third += y[1:-2]
        third += y[2:-1]
        third *= h
        np.multiply(third, 0.5, out)
    else:
        out[...] = _area(steps[1:-1], spans[1:], y[2:-1], first[1:-1], second[1:], third)


def _area(h: Any, beyond: Any, y: Any, first: Any, second: Any, third: Any) -> Any:
    """The integral over [a, a + h] of the cubic whose nodes join as a + h, a, a + beyond and one more.

    It is h (y - first h/2 - second h^2/6 - third (h/2 - beyond) h^2/6), with y at a + h and three divided differences.
    """
    half = h * 0.5
    square, offset = half * half, half - beyond
    half *= h
    total = y * h
    total -= first * half
    mean_square = square / 3
    factor = mean_square - square
    factor *= h
    total += second * factor
    square *= offset
    offset *= mean_square
    offset -= square
    offset *= h
    total += third * offset
    return total
