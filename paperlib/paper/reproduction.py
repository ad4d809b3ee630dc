"""The paper's nine tables and equations (3.21)-(3.36), computed afresh."""

from dataclasses import replace
from typing import Any

from paperlib.core.checks import MAX_DPS, whole
from paperlib.core.display.text_table import Sheet
from paperlib.core.errors import InputError
from paperlib.core.polynomials.difference_table import difference_table
from paperlib.paper.computed_table import Table
from paperlib.paper.counts import CASES, Count, closed_forms, count
from paperlib.paper.counts.closed_forms import as_latex
from paperlib.paper.experiment import Equation, original

_SCHEMES = {
    1: ("anchored", "The new table of divided differences, anchored at the first nodes."),
    2: ("combined", "Newton's table on the first five nodes, and the new table for the rest."),
    3: ("integer", "Differences, and divided differences by integer arguments."),
    4: ("central", "Central differences, and divided differences by integer arguments."),
}
_COUNT_HEADINGS = {
    8: {"newton": "Newton", "lagrange": "Lagrange", "new": "Theorem 3.1, $0 < r < n$"},
    9: {"lagrange": r"Lagrange, $k \geq 0$", "reference_13": r"Ref. [13], $k \geq 1$", "new": r"(5.5), $k \geq 1$"},
}
_JOBS = {8: "to interpolate at one point from $n+1$ nodes", 9: "to find $f^{(k)}(x)/k!$ from $n+1$ nodes"}


def table(number: int, dps: int = 50) -> Table:
    """The paper's Table 1 to 9, computed afresh. The digits of Tables 5 to 7 are certified.

    Args:
        number: Which table.
        dps: The significant digits of its numbers.

    Returns:
        The table, with `columns`, `rows` and `column(name)` as in its CSV file.

    Raises:
        InputError: If there is no such table, or `dps` is out of range.

    >>> table(5).column("x")[4], float(table(5).column("y")[4])
    (Fraction(2, 1), 23.985763150443315)
    """
    number, dps = whole(number, "the table's number", 1, 9), whole(dps, "dps", 1, MAX_DPS)
    if number in _SCHEMES:
        columns, cells, sheet = _symbolic(number)
    elif number in _COUNT_HEADINGS:
        columns, cells, sheet = _counted(number)
    else:
        experiment = original(dps)
        source = {5: experiment.samples, 6: experiment.errors_classical, 7: experiment.errors_modified}[number]
        columns, cells, sheet = source.columns, source.cells, source.sheet
    return Table(f"table{number}", columns, cells, dps, replace(sheet, label=f"Table {number}"))


def equation(number: str, dps: int = 50) -> Equation:
    """One of the paper's equations "3.21" to "3.36", computed afresh, with certified coefficients.

    Args:
        number: Which equation, as "3.29", "(3.29)" or "eq-3.29".
        dps: The significant digits of its coefficients.

    Returns:
        The formula, with its `terms` and `theta`. It can be called at x.

    Raises:
        InputError: If it is not one of those sixteen, or `dps` is out of range.

    >>> [(round(float(term.coefficient), 6), term.factors) for term in equation("3.29").terms]
    [(6.278035, ''), (2.761468, 's'), (0.449747, 's(s-1)')]
    """
    name = f"{number:.2f}" if isinstance(number, float) else str(number).removeprefix("eq-").strip("()")
    for candidate in original(dps).equations:
        if candidate.number == name:
            return candidate
    raise InputError(
        f"the equations with numbers to compute are 3.21 to 3.36, not {number!r:.40}. `verify` checks all the others",
        argument="number",
    )


def _symbolic(number: int) -> tuple[Any, Any, Sheet]:
    scheme, caption = _SCHEMES[number]
    differences = difference_table(range(7), [0] * 7, scheme=scheme, r=4)
    cells = [(i, j, label) for i, column in enumerate(differences.labels) for j, label in enumerate(column)]
    return ("order", "index", "entry"), cells, replace(differences.symbolic(), caption=caption)


def _counted(number: int) -> tuple[Any, Any, Sheet]:
    titles, letter = _COUNT_HEADINGS[number], "r" if number == 8 else "k"
    cells = [(name, *case, *count(number, name, *case)) for name, cases in CASES[number].items() for case in cases]
    shown = [
        [operation.capitalize(), *(f"${as_latex(closed_forms(number, name)[operation])}$" for name in titles)]
        for operation in Count._fields
    ]
    caption = f"Operations {_JOBS[number]}. Each expression is fitted exactly to the counts of runs of the formula."
    sheet = Sheet(["Operations", *titles.values()], shown, caption, align="llll")
    return ("formula", "n", letter, *Count._fields), cells, sheet
