"""Tables of divided differences in five schemes: Tables 1-4 and Algorithms 2.1-2.3, and Newton's own."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from math import factorial
from typing import Any, ClassVar

from paperlib.core.arithmetic.guarded import Lift, certain_results
from paperlib.core.checks import one_of, whole
from paperlib.core.display.numbers import latex
from paperlib.core.display.text_table import Sheet
from paperlib.core.immutable import Immutable
from paperlib.core.inputs.given import Numbers, Positions
from paperlib.core.inputs.samples import Samples, even_step, sequence
from paperlib.core.polynomials.classical_terms import zigzag

SCHEMES = ("anchored", "newton", "combined", "integer", "central")


class DifferenceTable(Immutable):
    """What `difference_table` builds.

    Attributes:
        scheme: Its name.
        r: The highest order of its differences.
    """

    scheme: str
    r: int
    _samples: Samples
    _stored_as: ClassVar = {"_samples": "samples"}

    def __init__(self, samples: Samples, scheme: str, r: int) -> None:
        self._set(_samples=samples, scheme=scheme, r=r)

    @cached_property
    def columns(self) -> tuple[tuple[Any, ...], ...]:
        """`columns[i][j]` is entry j of the i-th differences, and `columns[0]` is y."""
        arithmetic, count = self._samples.arithmetic, len(self._samples.x)
        entries = map(arithmetic.round, certain_results(self._entries, arithmetic, self.r))
        return tuple(tuple(islice(entries, count - i)) for i in range(self.r + 1))

    @cached_property
    def labels(self) -> tuple[tuple[str, ...], ...]:
        """The name of each entry of `columns`, as LaTeX in the paper's notation."""
        count = len(self._samples.x)
        return tuple(tuple(self._label(i, j) for j in range(count - i)) for i in range(self.r + 1))

    def symbolic(self) -> Sheet:
        """Set the table as the paper does, with each entry's label in place of its value.

        Returns:
            A table of text, which shows typeset in Jupyter.
        """
        return self._sheet(
            self._positions if self._on_integers else [f"x_{{{j}}}" for j in self._positions], self.labels
        )

    def _entries(self, lift: Lift) -> list[Any]:
        """Every entry is a divided difference of two in the column before. Plain differences are those times i!."""
        x = [lift(node) for node in (self._positions if self._on_integers else self._samples.x)]
        column = [lift(value) for value in self._samples.y]
        entries, order = list(column), self._anchor_order
        for i in range(1, self.r + 1):
            pivot, anchor = column[min(order[:i])], x[order[i - 1]]
            column = [
                (column[j + 1] - column[j]) / (x[i + j] - x[j])
                if self._is_newton(i, j)
                else (column[j + 1] - pivot) / (x[i + j] - anchor)
                for j in range(len(column) - 1)
            ]
            entries += [value * factorial(i) if self._is_plain(i, j) else value for j, value in enumerate(column)]
        return entries

    def _label(self, i: int, j: int) -> str:
        position = self._positions
        nodes = range(j, j + i + 1) if self._is_newton(i, j) else [*self._anchor_order[:i], i + j]
        if i == 0:
            return f"f_{{{position[j]}}}"
        if not self._on_integers:
            return f"f[{', '.join(f'x_{{{k}}}' for k in nodes)}]"
        if not self._is_newton(i, j):
            return f"f_I[{','.join(str(position[k]) for k in nodes)}]"
        sign = r"\delta" if self.scheme == "central" else r"\Delta"
        difference = f"{sign}{f'^{{{i}}}' if i > 1 else ''} f_{{{position[j]}}}"
        return difference if self._is_plain(i, j) else rf"\frac{{{difference}}}{{{i}!}}"

    def _is_newton(self, i: int, j: int) -> bool:
        """Whether the entry spans neighbouring nodes, rather than the anchors and one more node."""
        return self.scheme == "newton" or (self.scheme != "anchored" and i + j <= self.r)

    def _is_plain(self, i: int, j: int) -> bool:
        """Whether it is left as a plain difference. Only those that the formulas use are divided by i!."""
        used = (-(i // 2), -((i + 1) // 2)) if self.scheme == "central" else (0,)
        return self._on_integers and self._is_newton(i, j) and self._positions[j] not in used

    @property
    def _on_integers(self) -> bool:
        return self.scheme in ("integer", "central")

    @cached_property
    def _positions(self) -> range:
        origin = (self.r + 1) // 2 if self.scheme == "central" else 0
        return range(-origin, len(self._samples.x) - origin)

    @cached_property
    def _anchor_order(self) -> Sequence[int]:
        if self.scheme == "central":
            return [self._positions.index(position) for position in zigzag(self.r + 1, -1)]
        return range(self.r + 1)

    def _sheet(self, x: Sequence[Any], columns: Sequence[Sequence[Any]], show: Callable[[Any], str] = str) -> Sheet:
        """Each difference stands half a row below the first entry that it comes from."""
        rows = [[""] * (self.r + 2) for _ in range(2 * len(x) - 1)]
        for j, node in enumerate(x):
            rows[2 * j][0] = f"${show(node)}$"
        for i, column in enumerate(columns):
            for j, entry in enumerate(column):
                rows[2 * j + i][i + 1] = f"${show(entry)}$"
        header = ["$x$", "$y$", *(rf"$\bar\delta^{{{i}}}$" for i in range(1, self.r + 1))]
        return Sheet(header, rows, align="c" * len(header))

    def _repr_markdown_(self) -> str | None:
        x = self._positions if self._on_integers else [self._samples.arithmetic.round(node) for node in self._samples.x]
        return self._sheet(x, self.columns, latex).markdown() if len(x) <= 40 else None

    def __repr__(self) -> str:
        return f"<{self.scheme} difference table to order {self.r} from {self._samples}>"


def difference_table(
    x: Positions, y: Numbers, *, scheme: str = "anchored", r: int | None = None, dps: int | None = None
) -> DifferenceTable:
    """The differences of orders 1 to `r`, which by default is all of them.

    The scheme decides what entry j of column i is:

    - "anchored" (Table 1): f[x_0, ..., x_{i-1}, x_{i+j}].
    - "newton": f[x_j, ..., x_{i+j}].
    - "combined" (Table 2): Newton's among the first r + 1 nodes, and anchored for the rest.
    - "integer" (Table 3): the same on an even grid, by position. Newton's part holds plain differences.
    - "central" (Table 4): likewise, with position 0 in the middle of the first r + 1 nodes.

    Args:
        x: Up to 1,024 distinct nodes.
        y: The value at each, real or complex.
        scheme: One of the five above.
        r: The highest order, which is less than the number of nodes.
        dps: Give entries in mpmath, to so many digits. Otherwise the input chooses the arithmetic.

    Returns:
        The table. Each entry is the exact one, rounded once.

    Raises:
        InputError: A node is repeated, a number is masked or not finite, or the scheme needs an even grid.

    See Also:
        `difference_formula`: the polynomials that are built from such a table.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration", Section 2.

    Example:
        >>> table = difference_table([0, 1, 3, 4], [0, 1, 27, 64])
        >>> table.labels[2][1], table.columns[2][1]
        ('f[x_{0}, x_{1}, x_{3}]', Fraction(5, 1))
    """
    one_of(scheme, "scheme", SCHEMES)
    nodes = sequence(x, "x")
    samples = Samples.read(nodes, y, dps)
    n = len(samples.x) - 1
    table = DifferenceTable(samples, scheme, n if r is None else whole(r, "r", 0, n, f"for {n + 1} nodes"))
    if table._on_integers:
        even_step(samples.x, samples.arithmetic, nodes)
    return table
