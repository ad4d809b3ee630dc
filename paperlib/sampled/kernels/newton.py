"""Theorem 3.1 with r = n, for every window of a block at once, in any arithmetic.

A window grows outwards from its place, one node at a time, and each node adds one term: a divided difference times
the value, derivative or integral of the product (x - x_0)...(x - x_(k-1)). Neighbouring windows share one table of
divided differences, so a result costs O(points) and not O(points^2).
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from paperlib.sampled.windows import Array, Block, Index

Windows = list[tuple[Index, Index]]


def evaluate(block: Block, sizes: int | Array) -> Array:
    """The results over order!. `sizes` is one window size, or one for each result."""
    each = terms(block, sizes if isinstance(sizes, int) else int(sizes.max()))
    total = next(each)
    for k, term in enumerate(each, block.places.functional.order + 1):
        total = total + (term if isinstance(sizes, int) else np.where(k < sizes, term, 0))
    return total


def terms(block: Block, size: int) -> Iterator[Array]:
    """The terms from k = order on, as products of lower degree have no such derivative."""
    windows = list(block.windows(size))
    levels = islice(enumerate(divided_differences(block.x, block.y)), block.places.functional.order, None)
    for factor, (k, differences) in zip(factors(block, windows), levels, strict=False):
        yield times(columns(differences, windows[k][0]), factor)


def divided_differences(x: Array, y: Array) -> Iterator[Array]:
    """The columns of Newton's table: y[x_j, ..., x_(j+k)] for every j, and k = 0, 1, ..."""
    yield y
    for k in range(1, y.shape[1]):
        y = y[:, 1:] - y[:, :-1]
        y /= x[..., k:] - x[..., :-k]
        yield y


def factors(block: Block, windows: Windows) -> Iterator[Any]:
    """What multiplies each divided difference, from k = order on. None stands for 1."""
    x, places, order = block.x, block.places, block.places.functional.order
    nodes = (columns(x, new) for _, new in windows[:-1])
    if places.functional.integral:
        if places.lower is None or places.upper is None:
            return _integrals(columns(x, windows[1][0]), columns(x, windows[0][0]), nodes)
        return _integrals(places.lower, places.upper, nodes)
    if places.lower is not None:
        return _derivatives(places.lower, nodes, order)
    if order:  # on a sample, the first factor of each product is t itself
        return _derivatives(next(nodes), nodes, order - 1)
    return _derivatives(columns(x, windows[0][0]), nodes, order)


def _derivatives(at: Array, nodes: Iterator[Array], order: int) -> Iterator[Any]:
    """The coefficient of t^order in each product of (t + at - node)."""
    product: list[Any] = [None]
    if order == 0:
        yield None
    for node in nodes:
        product = _grown(product, at - node, order)
        if len(product) > order:
            yield product[order]


def _integrals(lower: Array, upper: Array, nodes: Iterator[Array]) -> Iterator[Any]:
    """The integral of each product, from its powers about the midpoint, of which only the even ones count."""
    width = upper - lower
    half = width / 2
    square = half * half
    product: list[Any] = [None]
    yield width
    for degree, node in enumerate(nodes, 1):
        offset = lower - node
        offset += half
        product = _grown(product, offset, degree)
        mean = product[degree - degree % 2]
        for power in range(degree - degree % 2, 0, -2):  # Horner's rule on the sum of c_j half^j / (j + 1)
            mean = times(square * (power - 1) / (power + 1) if power > 2 else square / 3, mean) + product[power - 2]
        yield mean * width


def _grown(product: list[Any], offset: Array, highest: int) -> list[Any]:
    """A polynomial in t, times (t + offset), up to t^highest."""
    grown = [times(offset, coefficient) for coefficient in product]
    for power in range(1, len(product)):
        grown[power] = grown[power] + product[power - 1]
    return [*grown, None] if len(product) <= highest else grown


def times(array: Array, factor: Any) -> Any:
    return array if factor is None else array * factor


def columns(array: Array, index: Index) -> Array:
    """array[..., index], by the quicker way for each kind of index."""
    return array[..., index] if isinstance(index, slice) else array.take(index, axis=-1)


def weights(block: Block, windows: Windows, sizes: Array | None = None) -> Iterator[Array]:
    """The weights of y in the results, in the order that the nodes join, for each size from order + 1 on.

    They have the shape (size, rows or 1, places), and are reused. With `sizes`, each stops growing at its own.
    """
    nodes = np.array([np.atleast_2d(columns(block.x, new)) for _, new in windows])
    total = np.zeros((len(windows), nodes.shape[1] if sizes is None else len(sizes), len(block.places)))
    level, each_factor = np.ones_like(nodes), factors(block, windows)  # the weights of y in a divided difference
    for k in range(len(nodes)):
        gaps = nodes[:k] - nodes[k]
        level[:k] /= gaps
        level[k] = (-1) ** k / gaps.prod(axis=0)
        if k < block.places.functional.order:
            continue
        factor = next(each_factor)
        total[: k + 1] += times(level[: k + 1], factor if sizes is None else times(k < sizes, factor))
        yield total[: k + 1]
