"""An experiment's tables, laid out as Tables 5-7 are, and the words that say how far they are certified."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from paperlib.core.display.numbers import brief, fixed, latex_exponent, scientific
from paperlib.core.display.text_table import Sheet
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.paper.computed_table import Table, aligned, decimals
from paperlib.paper.experiment.curves import Curves
from paperlib.paper.experiment.sampling import Sampler
from paperlib.paper.experiment.setting import INTERPOLANT, LEAST_SQUARES, TITLES

ON_RESIDUALS = (
    "A residual is formula minus sample, and no error: the interpolant's are all 0, however wrong it is between the "
    "nodes. So they do not tell which formula is better."
)
EXACT = "Every coefficient and residual was computed from the samples in exact fractions, and then rounded."

_WIDEST = 9  # a longer table of samples runs down the page


def samples(f: Sampler, x: Sequence[Fraction], y: Sequence[Fraction], dps: int, depth: int) -> Table:
    caption = "The given samples." if f.is_samples else f"Samples of {f.name}."
    lines = [["$x$", *aligned(x)], ["$y$", *(f"${decimals(value, 7)}$" for value in y)]]
    header, *rows = lines if len(x) <= _WIDEST else map(list, zip(*lines, strict=True))
    return Table("samples", ["x", "y"], zip(x, y, strict=True), dps, Sheet(header, rows, caption + _on_zeros(depth)))


def errors(
    f: Sampler, family: str, x: Sequence[Fraction], errors: Sequence[Sequence[Fraction]], dps: int, depth: int
) -> Table:
    shown = [[label, *map(scientific, row)] for label, row in zip(aligned(x), errors, strict=True)]
    if f.is_samples:
        caption = f"Residuals of the {family} formulas on {f.name}: formula minus sample."
    else:
        caption = f"Errors of the {family} formulas for {f.name}: approximation minus $f$.{_on_zeros(depth)}"
    sheet = Sheet(["$x$", *(TITLES[kind] for kind in KINDS)], shown, caption)
    return Table(f"errors_{family}", ["x", *KINDS], [[a, *row] for a, row in zip(x, errors, strict=True)], dps, sheet)


def summary(f: Sampler, curves: Curves, degree: int, count: int, dps: int) -> Table:
    cells: list[list[Any]] = [
        [
            kind,
            *map(curves.largest, [("classical", kind), ("modified", kind)]),
            curves.closer(("modified", kind), ("classical", kind)),
            *map(curves.largest, [LEAST_SQUARES, INTERPOLANT]),
        ]
        for kind in KINDS
    ]
    shown = [[TITLES[kind], _size(old), _size(new), f"{fixed(100 * share, 0)}%"] for kind, old, new, share, *_ in cells]
    *_, fitted, interpolated = cells[0]
    shown.append([f"Baseline: least squares, degree {degree}", "", _size(fitted), ""])
    shown.append([f"Baseline: interpolant, degree {count - 1}", "", _size(interpolated), ""])
    header = ["Formula", "Classical", f"Modified (all {count} samples)", "Share where modified is closer"]
    if f.is_samples:
        caption = f"Largest absolute residuals at the {count} nodes of {f.name}. {ON_RESIDUALS}"
        sheet = Sheet(header[:3], [row[:3] for row in shown], caption)
    else:
        left, right = latex_exponent(brief(curves.x[0])), latex_exponent(brief(curves.x[-1]))
        points = f"{len(curves.x)} evenly spaced points of $[{left}, {right}]$"
        caption = f"Largest absolute errors for {f.name}, at {points}."
        sheet = Sheet(header, shown, caption + _on_zeros(curves.depth))
    columns = ["formula", "classical", "modified", "share_modified_closer", "least_squares", "interpolant"]
    return Table("summary", columns, cells, dps, sheet)


def certificate(dps: int, doubt: str, depth: int) -> str:
    """How far the numbers are certified. `doubt` is why they are not, and a 0 is exact unless there is a `depth`."""
    if doubt:
        return (
            f"Not certified: {doubt}. The working precision was doubled until two runs agreed to {dps:,} digits, and "
            "a number that kept shrinking is given as 0. That is evidence, and no proof."
        )
    zeros = (
        f"A 0 stands for a number that cannot be told from 0 at over {depth:,} digits: its size is below the bound "
        f"1e-{depth}."
        if depth
        else "Every 0 is exact."
    )
    return (
        f"Certified to {dps:,} digits: each sample, coefficient and error was computed with mpmath and exact "
        f"fractions, and its enclosure by Arb (python-flint), or its exact value, proves a relative error below "
        f"1e-{dps} before it is rounded for display. {zeros}"
    )


def _on_zeros(depth: int) -> str:
    return f" A 0 stands for a number smaller than $10^{{-{depth}}}$ in size." if depth else ""


def _size(error: Any) -> str:
    """Three significant digits."""
    decade = int(scientific(error).partition("e")[2])
    return "0" if not error else fixed(error, 2 - decade) if abs(decade) <= 2 else scientific(error)
