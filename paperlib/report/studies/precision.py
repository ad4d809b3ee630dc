"""What rounding does to the paper's algorithms, and to Tables 6 and 7."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from paperlib.core.arithmetic.precision import bits_for
from paperlib.core.display.numbers import brief, fixed, scientific, significant
from paperlib.core.display.text_table import Sheet
from paperlib.paper.comparison import Cell, compare
from paperlib.paper.experiment import original
from paperlib.paper.experiment.setting import POINTS, TITLES
from paperlib.paper.roundoff import errors_in_floating_point
from paperlib.paper.studies.example import Example
from paperlib.paper.studies.rounding import DOUBLE_BITS, Answers, chebyshev_nodes, three_ways
from paperlib.report.picture import BLUE, GREY, VERMILION, Picture, canvas
from paperlib.report.studies.plotting import finished

_TITLES = {
    "value": "(a) value: Theorem 3.1",
    "derivative": "(b) 2nd derivative: Algorithm 5.1",
    "integral": "(c) integral: Algorithm 6.1",
}
_WIDTHS = {"53 bits": DOUBLE_BITS, "64 bits": 64, "50 digits": bits_for(50), "1000 digits": bits_for(1000)}
_REFERENCE_DPS = 1020


def integrals(example: Example) -> Sheet:
    """Algorithm 6.1 on more and more Chebyshev nodes."""
    rows = []
    for count in (4, 8, 12, 16, 24, 32):
        result = three_ways("integral", chebyshev_nodes(count, example), example=example)
        rows.append([count, *_shown(result, example, 11)])
    caption = f"The integral of {example.subject} from {brief(example.nodes[0])} to {brief(example.nodes[-1])}."
    return Sheet(["Nodes", "Algorithm 6.1, float64", "paperlib, float64", "Algorithm 6.1, unrounded"], rows, caption)


def digits_lost(example: Example) -> Picture:
    counts, worst = [4, 8, 12, 16, 24, 32, 48, 64, 80], []
    widths = [(None, "float64", "-", "o"), (example.dps, f"{example.dps} digits", "--", "x")]
    grids = [chebyshev_nodes(count, example) for count in counts]
    with canvas(height=3.4) as figure:
        panels = figure.subplots(1, 3)
        for axes, (quantity, title) in zip(panels, _TITLES.items(), strict=True):
            for dps, name, line, marker in widths:
                losses = [three_ways(quantity, grid, dps=dps, example=example).digits_lost() for grid in grids]
                printed, ours = zip(*losses, strict=True)
                axes.plot(counts, printed, line, color=VERMILION, marker=marker, label=f"as printed, {name}")
                axes.plot(counts, ours, line, color=BLUE, marker=marker, label=f"paperlib, {name}")
                worst += losses
            axes.axhline(16, color=GREY, linestyle=":", linewidth=1)
            axes.set(xlabel="nodes", title=title, xlim=(0, None))
        panels[0].set(ylabel="digits lost")
        figure.legend(handles=panels[0].lines[:4], loc="outside lower center", ncols=4, columnspacing=1.2)
        by_printed, by_ours = (math.ceil(max(column)) for column in zip(*worst, strict=True))
        caption = (
            "Digits lost to rounding on ascending Chebyshev nodes. Above the dotted line, float64 has none left. "
            f"The printed forms lose up to {by_printed}, and the library up to {by_ours}."
        )
        return finished(figure, example, "digits_lost", caption)


def next_to_a_node(example: Example) -> Sheet:
    """Algorithm 5.1 at points that close in on the middle node."""
    nodes, middle, rows = [*map(float, example.nodes)], example.nodes[len(example.nodes) // 2], []
    for power in (1, 3, 5, 7, 9, 12, 15):
        x = float(middle + Fraction(1, 10**power))
        if x not in nodes:  # where the algorithm divides by zero
            result = three_ways("derivative", nodes, x, example=example)
            rows.append([f"$10^{{-{power}}}$", *_shown(result, example, 13)])
    caption = f"$f''(x)$ for {example.subject}, from {len(nodes)} samples, just past the node {brief(middle)}."
    return Sheet(["Distance", "Algorithm 5.1, float64", "paperlib, float64", "Algorithm 5.1, unrounded"], rows, caption)


def _shown(result: Answers, example: Example, digits: int) -> list[str]:
    return [significant(value, digits) for value in (result.printed, result.ours, example.above_noise(result.true))]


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
