"""Computed beside printed: comparison.csv, and its views for readers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from paperlib.core.display.numbers import significant
from paperlib.core.display.text_table import Sheet
from paperlib.core.errors import InputError
from paperlib.paper.comparison import ITEMS, Cell, compare
from paperlib.paper.computed_table import as_csv
from paperlib.paper.counts.closed_forms import as_latex
from paperlib.paper.experiment.setting import TITLES

STATUSES = ("match", "explained", "mismatch")
_TITLES = TITLES | {"new": "New", "newton": "Newton", "lagrange": "Lagrange", "reference_13": "Ref. [13]"}


@dataclass(frozen=True, repr=False)
class Comparison:
    """The paper's printed numbers and table cells, each beside the computed one.

    In Jupyter it shows how many agree, and lists those that do not.

    Attributes:
        cells: One for each printed number, with the columns of comparison.csv and a `note` on why it differs.

    Example:
        >>> Comparison.of("table-5").sentence()
        'Of 9 printed numbers and table cells, 9 match, 0 differ for a stated reason, and 0 differ without one.'
    """

    cells: Sequence[Cell]

    @classmethod
    def of(cls, *items: str, dps: int = 50, digits: int | None = None) -> "Comparison":
        """Compare some items, or all.

        Args:
            *items: Ids from "table-1" to "table-9", and from "eq-3.21" to "eq-3.36".
            dps: The significant digits to compute with, from 15 to 2000.
            digits: Those to write of each computed number: at most `dps` - 2, and by default no more than 30.

        Returns:
            Their comparison.

        Raises:
            InputError: If an item has no printed numbers, or `dps` is out of range.
        """
        for index, item in enumerate(items):
            if item not in ITEMS:
                choices = '"table-1" to "table-9" and "eq-3.21" to "eq-3.36"'
                message = f"the items with printed numbers are {choices}, not {item!r:.40}"
                raise InputError(message, argument="items", index=index)
        return cls(compare(*items, dps=dps, digits=digits))

    @property
    def mismatches(self) -> list[Cell]:
        """The cells that differ with no explanation."""
        return [cell for cell in self.cells if cell.status == "mismatch"]

    def sentence(self) -> str:
        """How many cells match, and how many differ."""
        match, explained, mismatch = (sum(cell.status == status for cell in self.cells) for status in STATUSES)
        return (
            f"Of {len(self.cells)} printed numbers and table cells, {match} match, "
            f"{explained} differ for a stated reason, and {mismatch} differ without one."
        )

    def summary(self) -> str:
        """The sentence and the tally, in Markdown."""
        return f"{self.sentence()}\n\n{self.tally().markdown()}"

    def tally(self) -> Sheet:
        """How many cells of each table, and of the equations, have each status."""
        rows = []
        for name, cells in groupby(self.cells, lambda cell: "Equations" if cell.item[:2] == "eq" else _name(cell)):
            counts = Counter[str](cell.status for cell in cells)
            rows.append([name, counts.total(), *(counts[status] for status in STATUSES)])
        return Sheet(["Item", "Cells", *map(str.capitalize, STATUSES)], rows)

    def side_by_side(self) -> Sheet:
        """A table of every cell, printed and computed."""
        first = int(len({cell.item for cell in self.cells}) == 1)  # one item needs no column of its own
        rows = [[*_described(cell), cell.status][first:] for cell in self.cells]
        return Sheet(["Item", "Place", "Printed", "Computed", "Status"][first:], rows, align="llrrl"[first:])

    def differences(self) -> Sheet:
        """A table of the cells that do not match, each with its reason."""
        rows = [[*_described(cell), cell.note or "**none found**"] for cell in self.cells if cell.status != "match"]
        return Sheet(["Item", "Place", "Printed", "Computed", "Reason"], rows, align="llrrl")

    def files(self) -> dict[str, str]:
        """The text of comparison.csv, by its path."""
        return {"comparison.csv": as_csv(Cell._fields[:-1], (cell[:-1] for cell in self.cells))}

    def _repr_markdown_(self) -> str:
        differing = [self.differences().markdown()] if any(cell.status != "match" for cell in self.cells) else []
        return "\n\n".join([self.sentence(), *differing])

    def __repr__(self) -> str:
        return f"<comparison of {len(self.cells)} cells>"


def _name(cell: Cell) -> str:
    kind, number = cell.item.split("-")
    return f"({number})" if kind == "eq" else f"Table\N{NO-BREAK SPACE}{number}"


def _described(cell: Cell) -> list[str]:
    """The item, the place in it, and the printed and computed entries."""
    kind, number = cell.item.split("-")
    column = _TITLES.get(cell.column, cell.column)
    if kind == "table" and number in "1234":
        return [_name(cell), f"{column}, entry {cell.row}", f"${cell.printed}$", f"${cell.computed}$"]
    if kind == "table" and number in "89":
        return [_name(cell), f"{column}, {cell.row}", f"${as_latex(cell.printed)}$", f"${as_latex(cell.computed)}$"]
    if kind == "eq":
        place = f"{cell.row}: ${cell.column}$"
    else:
        place = f"$x = {cell.row}$" if number == "5" else f"$x = {cell.row}$, {column}"
    return [_name(cell), place, cell.printed, significant(cell.computed, 13)]
