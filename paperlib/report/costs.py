"""Where the conclusions that the paper draws from Tables 8 and 9 hold. Every operation counts as one."""

from collections.abc import Iterable
from itertools import groupby

from paperlib.core.display.text_table import Sheet
from paperlib.paper.counts import CASES, closed_forms, count, evaluate

LABELS = {
    (8, "lagrange"): "Lagrange",
    (8, "newton"): "Newton",
    (8, "new"): "Theorem 3.1",
    (8, "horner"): "Newton with Horner's rule",
    (9, "lagrange"): "Lagrange",
    (9, "reference_13"): "Ref. [13]",
    (9, "new"): "(5.5)",
    (9, "stored"): "(5.5), differences stored",
    (9, "fornberg"): "Fornberg",
}


def total(table: int, formula: str, n: int, r_or_k: int) -> int:
    """All the operations. The paper's columns go by their closed forms, as Lagrange's derivative is slow to run."""
    if formula in CASES[table]:
        return int(sum(evaluate(form, n, r_or_k) for form in closed_forms(table, formula).values()))
    return sum(count(table, formula, n, r_or_k))


def interpolation_costs(sizes: Iterable[int] = (4, 6, 10, 16, 24)) -> Sheet:
    """The cost of each way to interpolate at these n, and the r at which Theorem 3.1 beats its rivals."""
    rows = []
    for n in sizes:
        new = {r: total(8, "new", n, r) for r in range(1, n)}
        lagrange, newton, horner = (total(8, formula, n, n) for formula in ("lagrange", "newton", "horner"))
        best = min(new, key=new.__getitem__)
        beats = [_ranges(r for r in new if new[r] < rival) for rival in (newton, horner)]
        rows.append([n, lagrange, newton, f"{new[best]} at $r = {best}$", horner, *beats])
    header = ["$n$", "Lagrange", "Newton", "Theorem 3.1 at best", "Newton with Horner"]
    caption = "Operations to interpolate at one point, and the $r$ at which Theorem 3.1 takes fewer than a rival."
    return Sheet([*header, "Beats Newton", "Beats Horner"], rows, caption)


def derivative_costs(n: int = 8) -> Sheet:
    """The cost of each way to differentiate on n + 1 nodes, for every order."""
    formulas = [formula for table, formula in LABELS if table == 9]
    rows = [[k, *(total(9, formula, n, k) for formula in formulas)] for k in range(1, n + 1)]
    return Sheet(
        ["$k$", *(LABELS[9, f] for f in formulas)], rows, f"Operations for the $k$-th derivative at $n = {n}$."
    )


def cheapest_derivative(sizes: Iterable[int] = (2, 3, 4, 6, 8, 12, 16)) -> Sheet:
    """The orders at which each column of Table 9 is the cheapest, at these n."""
    rows = []
    for n in sizes:
        costs = {k: {formula: total(9, formula, n, k) for formula in CASES[9]} for k in range(1, n + 1)}
        wins = [_ranges(k for k in costs if costs[k][formula] == min(costs[k].values())) for formula in CASES[9]]
        rows.append([n, *wins])
    caption = "The orders $k$ at which each column of Table 9 is the cheapest of the three."
    return Sheet(["$n$", *(LABELS[9, formula] for formula in CASES[9])], rows, caption)


def _ranges(numbers: Iterable[int]) -> str:
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) or "never"
