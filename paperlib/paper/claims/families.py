"""The families of cases that several sections share. Each runs through its sizes in order, smallest first."""

from collections.abc import Iterator
from itertools import product

from paperlib.paper.claims.checking.cases import Case, Draw, given, where
from paperlib.paper.claims.notation import span

DISTINCT = r"$x, x_0, \ldots, x_n$ are distinct"
STEP = r"$h \ne 0$"
ANY_ORDER = {"k": r"$k \ge 0$", "t": r"$t \ge 0$"}


@given(X=r"$x_r, \ldots, x_n$ are distinct", x=r"$x$ is none of $x_r, \ldots, x_n$", r=r"$0 \le r \le n$")
def split(draw: Draw) -> Iterator[Case]:
    """Nodes x_0..x_n, split at every r, and a point x. The first r nodes may equal any other point."""
    for n in span(0, draw.last(4)):
        for r in span(0, n):
            for f in draw.polynomials(n + 1):
                case: Case = {"f": f, "r": r} | draw.nodes(n)
                yield case
            if r >= 2:
                yield case | {"X": [case["X"][r - 1], *case["X"][1:]]}
            if r == 1:
                yield case | {"X": [case["X"][n], *case["X"][1:]]}
                yield case | {"x": case["X"][0]}


@given(split, x="$x$ may be a node")
def split_anywhere(draw: Draw) -> Iterator[Case]:
    """The same, and then with x on a node."""
    cases = list(split(draw))
    yield from cases
    for place, case in enumerate(cases[::4]):
        yield case | {"x": case["X"][place % len(case["X"])]}


@given(X=DISTINCT, **ANY_ORDER)
def uneven(draw: Draw) -> Iterator[Case]:
    """Any nodes and an order of derivative, k in Section 4 and t in Section 5."""
    for n, k in product(span(0, draw.last(3)), draw.orders(span(0, 4))):
        for f in draw.polynomials(n + k + 1):
            yield {"f": f, "k": k, "t": k} | draw.nodes(n)


@given(h=STEP, n=r"$n \ge 1$", **ANY_ORDER)
def one_sided(draw: Draw) -> Iterator[Case]:
    """The nodes a, a + h, ..., a + n h, and an order of derivative."""
    for n, k in product(span(1, draw.last(4)), draw.orders(span(0, 4))):
        for grid in draw.grids(n + k):
            yield grid | {"n": n, "k": k, "t": k}


@given(h=STEP, m=r"$m + n \ge 1$", **ANY_ORDER)
def two_sided(draw: Draw) -> Iterator[Case]:
    """The nodes a - m h, ..., a + n h, either side of which may be empty, and an order of derivative."""
    shapes = draw.shapes([(1, 1), (0, 2), (2, 0), (1, 2), (3, 2), (2, 4)])
    for (m, n), k in product(shapes, draw.orders(span(0, 4))):
        if m + n >= 1:
            for grid in draw.grids(m + n + k):
                yield grid | {"m": m, "n": n, "k": k, "t": k}


@given(one_sided)
def centred(draw: Draw) -> Iterator[Case]:
    """The nodes a - n h, ..., a + n h, and an order of derivative."""
    for n, k in product(span(1, draw.last(3)), draw.orders(span(0, 7))):
        for grid in draw.grids(2 * n + k):
            yield grid | {"n": n, "k": k, "t": k}


@given(X=DISTINCT, h="the distances of the nodes from $x$ shrink in proportion to $h$")
def shrinking(draw: Draw) -> Iterator[Case]:
    """Any nodes with an exponential and a tiny h, to measure an order of accuracy on uneven nodes."""
    for n in span(0, draw.last(4)):
        for grid in draw.fine_grid(n + 2):
            yield grid | draw.nodes(n)


def at_a_node(draw: Draw) -> Iterator[Case]:
    """Two or more nodes, the first of which is x."""
    for n in span(1, 2):
        X = draw.points(n + 1)
        yield from (grid | {"x": X[0], "X": X, "n": n, "t": 1} for grid in draw.grids(n, beyond=False))


differentiated = where(uneven, lambda case: case["k"] >= 1, k=r"$k \ge 1$", t=r"$t \ge 1$")
