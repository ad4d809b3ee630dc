"""The families of cases that several sections share. Each runs through its sizes in order, smallest first."""

from collections.abc import Callable, Iterator
from itertools import product

from paperlib.paper.claims.checking.claim import Cases
from paperlib.paper.claims.checking.draws import Case, Draw


def where(cases: Cases, condition: Callable[[Case], bool]) -> Cases:
    """Those of the cases that meet a formula's hypothesis."""
    return lambda draw: filter(condition, cases(draw))


def k_called(letter: str, cases: Cases) -> Cases:
    """The cases for a formula that has another letter for k."""
    return lambda draw: (case | {letter: case["k"]} for case in cases(draw))


def split(draw: Draw) -> Iterator[Case]:
    """Nodes x_0..x_n, split at every r, and a point x off them. The first r nodes need not be distinct."""
    for n in range(5):
        for r in range(n + 1):
            for f in draw.polynomials(n + 1):
                x, *X = draw.points(n + 2)
                yield {"f": f, "x": x, "X": X, "n": n, "r": r}
            if r >= 2:
                yield {"f": f, "x": x, "X": [X[r - 1], *X[1:]], "n": n, "r": r}


def split_anywhere(draw: Draw) -> Iterator[Case]:
    """The same, and then with x on a node."""
    cases = list(split(draw))
    yield from cases
    for place, case in enumerate(cases[::4]):
        yield case | {"x": case["X"][place % len(case["X"])]}


def uneven(draw: Draw) -> Iterator[Case]:
    """Distinct x, x_0..x_n and an order of derivative, k in Section 4 and t in Section 5, from 0 to beyond n."""
    for n, k in product(range(4), range(5)):
        for f in draw.polynomials(n + k + 1):
            x, *X = draw.points(n + 2)
            yield {"f": f, "x": x, "X": X, "n": n, "k": k, "t": k}


def one_sided(draw: Draw) -> Iterator[Case]:
    """The nodes a, a + h, ..., a + n h, and an order of derivative."""
    for n, k in product(range(1, 5), range(5)):
        for grid in draw.grids(n + k):
            yield grid | {"n": n, "k": k, "t": k}


def two_sided(draw: Draw) -> Iterator[Case]:
    """The nodes a - m h, ..., a + n h, either side of which may be empty, and an order of derivative."""
    for (m, n), k in product([(1, 1), (0, 2), (2, 0), (1, 2), (3, 2), (2, 4)], range(5)):
        for grid in draw.grids(m + n + k):
            yield grid | {"m": m, "n": n, "k": k, "t": k}


def centred(draw: Draw) -> Iterator[Case]:
    """The nodes a - n h, ..., a + n h, and an order of derivative."""
    for n, k in product(range(1, 4), range(7)):
        for grid in draw.grids(2 * n + k):
            yield grid | {"n": n, "k": k, "t": k}


def shrinking(draw: Draw) -> Iterator[Case]:
    """Distinct x, x_0..x_n with an exponential and a tiny h, to measure an order of accuracy on uneven nodes."""
    for n in range(5):
        for grid in draw.fine_grid(n + 2):
            x, *X = draw.points(n + 2)
            yield grid | {"x": x, "X": X, "n": n}


differentiated = where(uneven, lambda case: case["k"] >= 1)
