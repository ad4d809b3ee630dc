"""What rounding does to the paper's algorithms, and to Tables 6 and 7."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from paperlib.core.arithmetic.precision import bits_for
from paperlib.core.display.numbers import fixed, scientific, significant
from paperlib.core.display.text_table import Sheet
from paperlib.paper.comparison import Cell, compare
from paperlib.paper.experiment import original
from paperlib.paper.experiment.setting import POINTS, TITLES
from paperlib.paper.roundoff import errors_in_floating_point
from paperlib.paper.studies.rounding import DOUBLE_BITS, chebyshev_nodes, three_ways
from paperlib.report.picture import BLUE, GREY, VERMILION, Picture, canvas

_TITLES = {
    "value": "(a) value: Theorem 3.1",
    "derivative": "(b) 2nd derivative: Algorithm 5.1",
    "integral": "(c) integral: Algorithm 6.1",
}
_WIDTHS = {"53 bits": DOUBLE_BITS, "64 bits": 64, "50 digits": bits_for(50), "1000 digits": bits_for(1000)}
_REFERENCE_DPS = 1020


def digits_lost() -> Picture:
    counts = [4, 8, 12, 16, 24, 32, 48, 64, 80]
    with canvas(height=3.2) as figure:
        panels = figure.subplots(1, 3)
        for axes, (quantity, title) in zip(panels, _TITLES.items(), strict=True):
            for dps, name, line, marker in [(None, "float64", "-", "o"), (50, "50 digits", "--", "x")]:
                losses = [three_ways(quantity, chebyshev_nodes(n), dps=dps).digits_lost() for n in counts]
                printed, ours = zip(*losses, strict=True)
                axes.plot(counts, printed, line, color=VERMILION, marker=marker, label=f"as printed, {name}")
                axes.plot(counts, ours, line, color=BLUE, marker=marker, label=f"paperlib, {name}")
            axes.axhline(16, color=GREY, linestyle=":", linewidth=1)
            axes.set(xlabel="nodes", title=title, xlim=(0, None))
        panels[0].set(ylabel="digits lost")
        figure.legend(handles=panels[0].lines[:4], loc="outside lower center", ncols=4, columnspacing=1.2)
        caption = "Digits lost to rounding on ascending Chebyshev nodes. Above the dotted line, float64 has none left."
        return Picture.of(figure, "digits_lost", caption)


def next_to_a_node() -> Sheet:
    nodes, rows = [1 + i / 4 for i in range(9)], []
    for power in (1, 3, 5, 7, 9, 12, 15):
        result = three_ways("derivative", nodes, float(2 + Fraction(1, 10**power)))
        values = (result.printed, result.ours, result.true)
        rows.append([f"$2 + 10^{{-{power}}}$", *(significant(value, 13) for value in values)])
    caption = "$f''(x)$ from the nine samples of Table 5, one of which is at 2."
    return Sheet(["$x$", "Algorithm 5.1, float64", "paperlib, float64", "Algorithm 5.1, unrounded"], rows, caption)


def residues(bits: int) -> Sheet:
    rows = [
        [cell.item.replace("table-", "Table "), TITLES[cell.column], cell.row, cell.printed, scientific(rounded)]
        for cell, rounded, true in _cells(bits)
        if not true and (rounded or Fraction(cell.printed))
    ]
    return Sheet(["Item", "Formula", "$x$", "Printed", f"At {bits} bits"], rows, align="ll")


def tables_at_each_width() -> Sheet:
    rows = []
    for name, bits in _WIDTHS.items():
        cells = list(_cells(bits))
        zeros, others = [c for c in cells if not c.true], [c for c in cells if c.true]
        agree = [
            f"{sum(scientific(c.rounded) == c.cell.printed for c in part)} of {len(part)}" for part in (others, zeros)
        ]
        worst = max(abs(c.rounded - c.true) for c in cells)
        rows.append([name, *agree, scientific(worst, 2), fixed(worst * 2**bits, 0)])
    header = [
        "Precision",
        "Nonzero cells as printed",
        "Zeros as printed",
        "Largest rounding error",
        r"The same, times $2^{\mathrm{bits}}$",
    ]
    return Sheet(header, rows, "Tables 6 and 7 in plain floating point, with no guard digits.")


class _RoundedCell(NamedTuple):
    cell: Cell
    rounded: Fraction
    true: Fraction


def _cells(bits: int) -> Iterator[_RoundedCell]:
    """Each cell of Tables 6 and 7, with its value in plain arithmetic of this width, and its true value."""
    reference, plain = original(_REFERENCE_DPS), errors_in_floating_point(bits)
    for number, family, table in [
        (6, "classical", reference.errors_classical),
        (7, "modified", reference.errors_modified),
    ]:
        for cell in compare(f"table-{number}"):
            row = POINTS.index(Fraction(cell.row))
            yield _RoundedCell(
                cell, plain[family, cell.column][row], table.cells[row][table.columns.index(cell.column)]
            )
