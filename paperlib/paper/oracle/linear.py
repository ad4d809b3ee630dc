"""Interpolants and fits from their defining linear equations, over any exact field."""

from collections.abc import Sequence
from functools import lru_cache
from math import perm

from paperlib.paper.oracle.function import Function, Number, in_field
from paperlib.paper.oracle.polynomial import Polynomial


def solve(matrix: Sequence[Sequence[Number]], right: Sequence[Number]) -> list[Number]:
    """The solution of a square linear system, by Gauss-Jordan elimination."""
    rows = [[in_field(entry) for entry in (*row, value)] for row, value in zip(matrix, right, strict=True)]
    for j in range(len(rows)):
        p = next((i for i in range(j, len(rows)) if rows[i][j]), None)
        if p is None:
            raise ZeroDivisionError("the equations are singular")
        rows[j], rows[p] = rows[p], rows[j]
        pivot = rows[j][j:] = [entry / rows[j][j] for entry in rows[j][j:]]
        for i, row in enumerate(rows):
            if i != j and row[j]:
                row[j:] = [entry - row[j] * above for entry, above in zip(row[j:], pivot, strict=True)]
    return [row[-1] for row in rows]


def interpolant(nodes: Sequence[Number], values: Sequence[Number]) -> Polynomial:
    """The polynomial of least degree through the points, from the Vandermonde equations.

    >>> print(interpolant([0, 1, 2], [1, 2, 5]))
    x^2 + 1
    """
    return Polynomial(solve([[x**j for j in range(len(nodes))] for x in nodes], values))


@lru_cache(maxsize=64)
def hermite(f: Function, *nodes: Number) -> Polynomial:
    """The polynomial of least degree with the values of f, and one more of its derivatives each time a node repeats.

    >>> print(hermite(Polynomial([0, 0, 0, 1]), 1, 0, 1))
    2 x^2 - x
    """
    if isinstance(f, Polynomial):
        return f % Polynomial.with_roots(nodes)
    conditions = [(nodes[:i].count(x), x) for i, x in enumerate(nodes)]
    matrix = [[perm(j, k) * x ** max(j - k, 0) for j in range(len(nodes))] for k, x in conditions]
    return Polynomial(solve(matrix, [f.d(k, x) for k, x in conditions]))


def cardinal(nodes: Sequence[Number], node: Number) -> Polynomial:
    """The polynomial of least degree that is 1 at `node` and 0 at the other nodes."""
    return interpolant(nodes, [int(x == node) for x in nodes])


def least_squares(nodes: Sequence[Number], values: Sequence[Number], degree: int) -> Polynomial:
    """The unweighted least-squares polynomial, from the normal equations."""
    powers = range(degree + 1)
    gram = [[sum(x ** (i + j) for x in nodes) for j in powers] for i in powers]
    moments = [sum(y * x**i for x, y in zip(nodes, values, strict=True)) for i in powers]
    return Polynomial(solve(gram, moments))
