"""The printed numbers of one item, each beside the computed one."""

import re
from collections.abc import Iterator, Sequence

from paperlib.core.display.numbers import fixed, scientific
from paperlib.core.display.text_table import Sheet
from paperlib.paper.comparison import Cell
from paperlib.paper.transcript import Entry
from paperlib.paper.transcript.formula import highlighted

DIFFERENCE_TABLES = ("table-1", "table-2", "table-3", "table-4")
COUNT_TABLES = ("table-8", "table-9")
EXTRA_DIGITS = 3  # that a computed number shows beyond the printed one


def triangle(entry: Entry, cells: Sequence[Cell]) -> Sheet:
    """One of Tables 1-4 in its printed layout, where each entry lies between the two above it in order."""
    grid = [["" for _ in entry.headings] for _ in range(2 * max(int(cell.row) for cell in cells) + 1)]
    for cell in cells:
        order, index = int(cell.column.removeprefix("order ")), int(cell.row)
        grid[2 * index + order][order + 1] = _maths(cell, cell.printed)
        if order == 0:
            node = cell.printed.removeprefix("f_").strip("{}")
            grid[2 * index][0] = f"$x_{node}$" if entry.id in DIFFERENCE_TABLES[:2] else f"${node}$"
    return Sheet(entry.headings, grid, align="c" * len(entry.headings))


def side_by_side(entry: Entry, cells: Sequence[Cell]) -> Iterator[str]:
    """Blocks that explain the cells that differ, and then set out all. Each column is a table, to fit a phone."""
    differing = [cell for cell in cells if cell.status != "match"]
    if differing:
        yield f"Of the {len(cells)} printed entries, {len(cells) - len(differing)} match ours. The rest are marked:"
        yield "\n".join(f"- {_difference(entry, cells, cell)}" for cell in differing)
    else:
        yield f"All {len(cells)} printed entries match ours."
    if entry.id.startswith("eq-"):
        yield _sheet("Factor", cells)
    elif entry.id == "table-5":
        yield _sheet("$x$", cells)
    else:
        for column, heading in _headings(entry, cells).items():
            chosen = [cell for cell in cells if cell.column == column]
            yield f"### {heading}"
            first = "Entry" if entry.id in DIFFERENCE_TABLES else "$x$"
            yield _list(chosen) if entry.id in COUNT_TABLES else _sheet(first, chosen)


def _headings(entry: Entry, cells: Sequence[Cell]) -> dict[str, str]:
    columns = list(dict.fromkeys(cell.column for cell in cells))
    headings = map(str.capitalize, columns) if entry.id in DIFFERENCE_TABLES else entry.headings[1:]
    return dict(zip(columns, headings, strict=True))


def _difference(entry: Entry, cells: Sequence[Cell], cell: Cell) -> str:
    if entry.id.startswith("eq-") or entry.id == "table-5":
        place = cell.row
    else:
        row = cell.row if entry.id in COUNT_TABLES else f"$x = {cell.row}$"
        row = f"entry {cell.row}" if entry.id in DIFFERENCE_TABLES else row
        place = f"{_headings(entry, cells)[cell.column]}, {row}"
    printed, computed = _shown(cell)
    return f"{place}: printed {printed}, computed {computed}. It is {cell.note or '**not explained**'}."


def _sheet(first: str, cells: Sequence[Cell]) -> str:
    return Sheet([first, "Printed", "Computed"], [[_place(cell), *_shown(cell)] for cell in cells]).markdown()


def _list(cells: Sequence[Cell]) -> str:
    """Two operation counts are too wide for one row."""
    return "\n".join(
        "- {}\n  - printed: {}\n  - computed: {}".format(cell.row.capitalize(), *_shown(cell)) for cell in cells
    )


def _place(cell: Cell) -> str:
    if not cell.item.startswith("eq-"):
        return cell.row
    return rf"${cell.column}$ in $\theta$" if cell.row == "theta" else f"${cell.column}$"


def _shown(cell: Cell) -> tuple[str, str]:
    """The printed and the computed entry, marked if they differ."""
    if cell.item in DIFFERENCE_TABLES:
        return _maths(cell, cell.printed), _maths(cell, cell.computed)
    if cell.item in COUNT_TABLES:
        return _maths(cell, _count(cell.printed)), _maths(cell, _count(cell.computed))
    mantissa, _, exponent = cell.printed.partition("e")
    places = len(mantissa.partition(".")[2]) + EXTRA_DIGITS
    computed = scientific(cell.computed, places + 1) if exponent else fixed(cell.computed, places)
    computed = "0" if cell.computed == "0" else computed
    return (cell.printed, computed) if cell.status == "match" else (f"**{cell.printed}** †", f"**{computed}** †")


def _maths(cell: Cell, latex: str) -> str:
    return f"${latex}$" if cell.status == "match" else f"${highlighted(latex)}$"


def _count(expression: str) -> str:
    """An operation count in the paper's notation."""
    return re.sub(r"C\(n,(.+?)\)", r"{}^nC_{\1}", expression).replace("*", " ")
