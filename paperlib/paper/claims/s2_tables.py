"""Section 2: the schemes of divided differences, in Algorithms 2.1-2.3 and Tables 1-4."""

import re
from collections.abc import Iterator
from math import factorial

from paperlib.paper.claims.algorithms import algorithm_2_1, algorithm_2_2, algorithm_2_3
from paperlib.paper.claims.checking.cases import Case, Cases, Draw, given
from paperlib.paper.claims.checking.claim import corrected, holds, interpreted
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Sides, Undefined
from paperlib.paper.claims.notation import Nodes, Real, delta, span
from paperlib.paper.comparison import compare
from paperlib.paper.oracle import Function

NO_REPEATS = (
    "It starts from a table of values, whose nodes are distinct. So it does not cover the repeats of Theorem 2.1."
)
ENTRY = ("the printed entry", "what the algorithm puts in its place")
MADE = ("each entry that the algorithm makes", "the difference that it stands for")
SEVEN = r"$x_0, \ldots, x_6$ are distinct"


@given(X=r"$x_0, \ldots, x_n$ are distinct", r=r"$0 \le r \le n$")
def any_table(draw: Draw) -> Iterator[Case]:
    for n in span(0, draw.last(6)):
        for r in span(0, n):
            for f in draw.polynomials(n):
                yield {"f": f, "X": draw.points(n + 1), "n": n, "r": r}


@holds("algorithm-2.1", any_table, NO_REPEATS, sides=MADE)
def steps_of_2_1(f: Function, X: Nodes, n: int, r: int) -> Sides:
    """For i = 1..r and j = 0..n-i:
    f[x_0..x_{i-1},x_{i+j}] = (f[x_0..x_{i-2},x_{i+j}] - f[x_0..x_{i-2},x_{i-1}]) / (x_{i+j} - x_{i-1})"""
    cells = [(*range(i), j) for i in span(0, r) for j in span(i, n)]
    return algorithm_2_1(X, [*map(f, X)], r), {cell: f[[X[i] for i in cell]] for cell in cells}


@holds("algorithm-2.2", any_table, NO_REPEATS, sides=MADE)
def steps_of_2_2(f: Function, X: Nodes, n: int, r: int) -> Sides:
    """For i = 1..r and j = 0..n-i:
    if j < r-i+1,  f[x_j..x_{j+i}] = (f[x_{j+1}..x_{j+i}] - f[x_j..x_{i+j-1}]) / (x_{j+i} - x_j)
    else,  f[x_0..x_{i-1},x_{i+j}] as in Algorithm 2.1"""
    cells = [(*span(j - i, j),) if j <= r else (*range(i), j) for i in span(0, r) for j in span(i, n)]
    return algorithm_2_2(X, [*map(f, X)], r), {cell: f[[X[i] for i in cell]] for cell in cells}


@interpreted(
    "algorithm-2.3",
    any_table,
    "It starts from $d_{0,j} = f_j$, and $i-1!$ is $(i-1)!$. "
    "It leaves $d_{i,0}$ undivided, where Table 3 shows it over $i!$.",
    sides=MADE,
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


def entries(number: int) -> Cases:
    """Each printed entry of a table on seven nodes, with its column i and its place j there."""

    @given(X=SEVEN, j=r"entry $j$ of order $i$ has $i + j \le 6$")
    def cases(draw: Draw) -> Iterator[Case]:
        for cell in compare(f"table-{number}", dps=draw.dps):
            place = {"i": int(cell.column.removeprefix("order ")), "j": int(cell.row), "entry": cell.printed}
            place["meant"] = cell.computed if cell.status == "explained" else cell.printed
            yield from (place | {"f": f, "X": draw.points(7), "n": 6} for f in draw.polynomials(7))

    return cases


def named(entry: str, f: Function, nodes: dict[int, Real]) -> Real:
    """The value of an entry such as f_3, f[x_0, x_2], f_I[0,-1,3] or a difference over a factorial."""
    text = re.sub("[{} ]|x_", "", entry)
    if difference := re.fullmatch(r"(?:\\frac)?\\[dD]elta(?:\^(\d))?f_(-?\d)(?:(\d)!)?", text):
        order, j, divisor = (int(number or 1) for number in difference.groups())
        return delta(order, f, j) / factorial(divisor)
    by_name = {str(index): node for index, node in nodes.items()}
    names = re.sub(r"^f_?I?\[?|\]$", "", text).split(",")
    missing = [name for name in names if name not in by_name]
    return Undefined(f"there is no node {missing[0]}") if missing else f[[by_name[name] for name in names]]


@holds("table-1", entries(1), "Each entry names what Algorithm 2.1 puts in its place.", sides=ENTRY)
def table_1(f: Function, X: Nodes, i: int, j: int, entry: str) -> Sides:
    r"""The new table on $x_0, \ldots, x_6$, to order 4.
    Entry $j$ of column $i$ is $f[x_0, \ldots, x_{i-1}, x_{i+j}]$."""
    return named(entry, f, dict(enumerate(X))), algorithm_2_1(X, [*map(f, X)], 4)[*range(i), i + j]


@holds("table-2", entries(2), "Each entry names what Algorithm 2.2 puts in its place.", sides=ENTRY)
def table_2(f: Function, X: Nodes, i: int, j: int, entry: str) -> Sides:
    r"""The combined table on $x_0, \ldots, x_6$, to order 4.
    Entry $j$ of column $i$ is $f[x_j, \ldots, x_{i+j}]$ if $i+j \le 4$, and otherwise as in Table 1."""
    made = algorithm_2_2(X, [*map(f, X)], 4)[(*span(j, i + j),) if i + j <= 4 else (*range(i), i + j)]
    return named(entry, f, dict(enumerate(X))), made


@holds(
    "table-3",
    entries(3),
    "Each entry names what Algorithm 2.3 puts in its place, with $d_{i,0}$ divided by $i!$.",
    sides=ENTRY,
)
def table_3(f: Function, i: int, j: int, entry: str) -> Sides:
    r"""Table 2 on the integers 0 to 6. Entry $j$ of column $i$ is $\Delta^i f_0/i!$ if $j = 0$,
    $\Delta^i f_j$ if $i+j \le 4$, and otherwise $f_I[0, \ldots, i-1, i+j]$."""
    X = span(0, 6)
    return named(entry, f, {x: x for x in X}), algorithm_2_3([*map(f, X)], 4)[i, j] / (1 if j else factorial(i))


@corrected(
    "table-4",
    entries(4),
    Fault(
        "three entries name nodes that do not exist",
        "Three entries of Table 4 name nodes that the table does not have. "
        "They should be $f_I[0,4]$, $f_I[0,-1,1,3]$ and $f_I[0,-1,1,4]$.",
        wording="The table has the nodes $-2$ to $4$, so its entry {entry} is {lhs}.",
    ).mended_by(("f_I[0,6]", "f_I[0,4]"), ("f_I[0,-1,1.3]", "f_I[0,-1,1,3]"), ("f_I[0,-1,14]", "f_I[0,-1,1,4]")),
    reading=r"$\delta^k f_j$ is read as the forward difference at $j$.",
    sides=ENTRY,
)
def table_4(f: Function, i: int, j: int, entry: str, meant: str, *, printed: bool) -> Sides:
    """Central differences on the integers from $-2$ to 2, and divided differences for the nodes 3 and 4. Order by
    order, those are $f_I[0,3]$ and $f_I[0,6]$; $f_I[0,-1,3]$ and $f_I[0,-1,4]$; $f_I[0,-1,1.3]$ and $f_I[0,-1,14]$;
    $f_I[0,-1,1,-2,3]$ and $f_I[0,-1,1,-2,4]$."""
    X, outwards = span(-2, 4), [0, -1, 1, -2, 2, 3, 4]
    if i + j <= 4:  # a difference, over i! if its middle is within half a step of the node 0
        made = algorithm_2_3([*map(f, X)], 4)[i, j] / (factorial(i) if abs(2 * X[j] + i) <= 1 else 1)
    else:
        made = algorithm_2_1(outwards, [*map(f, outwards)], 4)[*range(i), i + j]
    return named(entry if printed else meant, f, {x: x for x in X}), made


@interpreted(
    "text-2.2-newton-part",
    lambda draw: [{"order": 1}],
    "The four data are read as the four differences of first order, since the sentences that follow count entries too. "
    r"Those four join five nodes, $x_0, \ldots, x_4$.",
    sides=("the number stated", "the number of Newton's entries"),
    no_proof="It counts the entries of a printed table.",
)
def newton_part(order: int) -> Sides:
    """Section 2.2: the part of Table 2 that follows Newton's table holds the first four data."""
    entries = [cell.printed for cell in compare("table-2") if cell.column == f"order {order}"]
    return 4, sum(entry == f"f[x_{j}, x_{j + 1}]" for j, entry in enumerate(entries))


@given(X=SEVEN)
def seven_nodes(draw: Draw) -> Iterator[Case]:
    return ({"f": f, "X": draw.points(7), "n": 6} for f in draw.polynomials(6))


@holds("text-2.2-steps", seven_nodes)
def worked_steps(f: Function, X: Nodes) -> Sides:
    """Section 2.2: the entries of orders 1 to 3 for $x_5$ and $x_6$, each as a quotient of two of the order before."""
    steps = [(i, j) for i in (0, 1, 2) for j in (5, 6)]
    quotients = [(f[*X[:i], X[j]] - f[*X[:i], X[i]]) / (X[j] - X[i]) for i, j in steps]
    return [f[*X[:i], X[i], X[j]] for i, j in steps], quotients


@interpreted("text-2.3-differences", any_table, "A divided difference of order $r$ is the difference over $r!$.")
def differences_on_integers(f: Function, n: int, r: int) -> Sides:
    """Section 2.3: with positions for arguments, the divided differences of Newton's part reduce to differences."""
    return f[span(n - r, n)], delta(r, f, n - r) / factorial(r)
