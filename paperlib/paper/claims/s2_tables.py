"""Section 2: the schemes of divided differences, in Algorithms 2.1-2.3 and Tables 1-4."""

from collections.abc import Iterator
from math import factorial

from paperlib.paper.claims.algorithms import algorithm_2_1, algorithm_2_2, algorithm_2_3
from paperlib.paper.claims.checking.claim import holds, interpreted
from paperlib.paper.claims.checking.draws import Case, Draw
from paperlib.paper.claims.checking.statements import Sides
from paperlib.paper.claims.notation import Nodes, span
from paperlib.paper.oracle import Function

DISTINCT = "It needs distinct nodes, although Theorem 2.1 lets the first r repeat."


def any_table(draw: Draw) -> Iterator[Case]:
    for n in span(0, 6):
        for r in span(0, n):
            for f in draw.polynomials(n):
                yield {"f": f, "X": draw.points(n + 1), "n": n, "r": r}


@holds("algorithm-2.1", any_table, DISTINCT)
def steps_of_2_1(f: Function, X: Nodes, n: int, r: int) -> Sides:
    """For i = 1..r and j = 0..n-i:
    f[x_0..x_{i-1},x_{i+j}] = (f[x_0..x_{i-2},x_{i+j}] - f[x_0..x_{i-2},x_{i-1}]) / (x_{i+j} - x_{i-1})"""
    cells = [(*range(i), j) for i in span(0, r) for j in span(i, n)]
    return algorithm_2_1(X, [*map(f, X)], r), {cell: f[[X[i] for i in cell]] for cell in cells}


@holds("algorithm-2.2", any_table, DISTINCT)
def steps_of_2_2(f: Function, X: Nodes, n: int, r: int) -> Sides:
    """For i = 1..r and j = 0..n-i:
    if j < r-i+1,  f[x_j..x_{j+i}] = (f[x_{j+1}..x_{j+i}] - f[x_j..x_{i+j-1}]) / (x_{j+i} - x_j)
    else,  f[x_0..x_{i-1},x_{i+j}] as in Algorithm 2.1"""
    cells = [(*span(j - i, j),) if j <= r else (*range(i), j) for i in span(0, r) for j in span(i, n)]
    return algorithm_2_2(X, [*map(f, X)], r), {cell: f[[X[i] for i in cell]] for cell in cells}


@interpreted(
    "algorithm-2.3",
    any_table,
    "It starts from d[0,j] = f_j, and i-1! is (i-1)!. It leaves d[i,0] undivided, where Table 3 shows it over i!.",
)
def steps_of_2_3(f: Function, n: int, r: int) -> Sides:
    """For i = 1..r and j = 0..n-i:
    if j < r-i+1,  d[i,j] = d[i-1,j+1] - d[i-1,j]
    else,  d[i,j] = (d[i-1,j+1] - d[i-1,0]/i-1!) / (j+1)"""
    truth = {
        (i, j - i): factorial(i) * f[span(j - i, j)] if j <= r else f[*range(i), j]
        for i in span(0, r)
        for j in span(i, n)
    }
    return algorithm_2_3([f(j) for j in span(0, n)], r), truth


@holds("text-2.2-steps", lambda draw: ({"f": f, "X": draw.points(7)} for f in draw.polynomials(6)))
def worked_steps(f: Function, X: Nodes) -> Sides:
    """Section 2.2, for j = 5 and 6:  f[x_0,x_j] = (f_j - f_0)/(x_j - x_0),
    f[x_0,x_1,x_j] = (f[x_0,x_j] - f[x_0,x_1])/(x_j - x_1),
    f[x_0,x_1,x_2,x_j] = (f[x_0,x_1,x_j] - f[x_0,x_1,x_2])/(x_j - x_2)"""
    steps = [(i, j) for i in (0, 1, 2) for j in (5, 6)]
    quotients = [(f[*X[:i], X[j]] - f[*X[:i], X[i]]) / (X[j] - X[i]) for i, j in steps]
    return [f[*X[:i], X[i], X[j]] for i, j in steps], quotients
