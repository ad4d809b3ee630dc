"""The operation counts of Tables 8 and 9, and what the paper concludes from them. Every operation counts as one.

`count` runs a formula on numbers that count what is done to them, and refuses a run that gets a wrong value.
"""

from collections.abc import Iterator
from functools import partial

from paperlib.paper.claims.cases import where
from paperlib.paper.claims.checking.claim import declare, interpreted, refuted
from paperlib.paper.claims.checking.draws import Case, Draw
from paperlib.paper.claims.checking.statements import Less, Sides, each
from paperlib.paper.comparison import compare
from paperlib.paper.counts import CASES, count, evaluate

AFRESH = "Every product and difference is worked out afresh, and a change of sign is free."


def entries(table: int, draw: Draw) -> Iterator[Case]:
    for cell in compare(f"table-{table}"):
        place = {"table": table, "formula": cell.column, "operation": cell.row, "entry": cell.printed}
        yield from (place | {"n": n, "r_or_k": r_or_k} for n, r_or_k in CASES[table][cell.column])


def quoted(table: int) -> str:
    cells = sorted(compare(f"table-{table}"), key=lambda cell: [*CASES[table]].index(cell.column))
    return "\n".join(f"{cell.column}, {cell.row}: {cell.printed}" for cell in cells)


@declare(
    "table-8",
    "interpreted",
    partial(entries, 8),
    f"It counts building the table and evaluating at one point, without Horner's rule. {AFRESH}",
    quote=partial(quoted, 8),
)
@declare(
    "table-9",
    "interpreted",
    partial(entries, 9),
    f"{AFRESH} Ref. [13] was not seen: its formula is rebuilt from the counts, and needs f(x), unlike the other two.",
    quote=partial(quoted, 9),
)
def counted(table: int, formula: str, operation: str, entry: str, n: int, r_or_k: int) -> Sides:
    """The printed expression gives the count of a run."""
    return evaluate(entry, n, r_or_k), getattr(count(table, formula, n, r_or_k), operation)


def every_r(draw: Draw) -> Iterator[Case]:
    return ({"n": n, "r": r} for n, r in CASES[8]["new"])


@interpreted(
    "text-newton-lagrange-costs",
    lambda draw: ({"n": n} for n, _ in CASES[8]["newton"]),
    "The multiplications are fewer for every n, and the divisions more for n >= 3.",
)
def newton_against_lagrange(n: int) -> Sides:
    """Before Table 8: Newton's formula takes more divisions than Lagrange's, and fewer multiplications."""
    newton, lagrange = count(8, "newton", n, n), count(8, "lagrange", n, 0)
    return each(Less(newton.multiplications, lagrange.multiplications), (newton.divisions > lagrange.divisions, n >= 3))


@interpreted(
    "text-choice-of-r",
    where(every_r, lambda case: case["r"] >= 2),
    "Going from r - 1 to r always adds divisions. It saves multiplications just when 5r < 4n + 3.",
)
def choice_of_r(n: int, r: int) -> Sides:
    """Before Table 8: r chooses which operation Theorem 3.1 uses most."""
    before, after = count(8, "new", n, r - 1), count(8, "new", n, r)
    saves = after.multiplications < before.multiplications
    return each(Less(before.divisions, after.divisions), (saves, 5 * r < 4 * n + 3))


@refuted(
    "text-interpolation-cheaper",
    every_r,
    "For n <= 12 it always takes fewer operations than Lagrange's formula, fewer than Newton's just when "
    "r > 3(n+1)/7, and never fewer than Newton's with Horner's rule.",
)
def interpolation_is_cheaper(n: int, r: int, *, printed: bool) -> Sides:
    """Section 7: by Table 8, Theorem 3.1 takes fewer operations than Newton's formula and Lagrange's."""
    new = sum(count(8, "new", n, r))
    newton, lagrange, horner = (sum(count(8, formula, n, n)) for formula in ("newton", "lagrange", "horner"))
    if printed:
        return Less(new, min(newton, lagrange))
    return [new < lagrange, new < newton, new < horner], [True, 7 * r > 3 * (n + 1), False]


def every_k(draw: Draw) -> Iterator[Case]:
    return ({"n": n, "k": k} for n, k in CASES[9]["new"])


@refuted(
    "text-derivative-cheaper",
    every_k,
    "For n <= 10 it takes the fewest operations of the three just when 2 <= k <= n - 3. "
    "Lagrange's takes fewer when k >= n - 2, and Ref. [13]'s when k = 1 or k >= n - 1.",
)
def derivative_is_cheaper(n: int, k: int, *, printed: bool) -> Sides:
    """Before Table 9, and Section 7: (5.5) takes fewer operations than Lagrange's polynomial and Ref. [13]."""
    new, lagrange, reference = (sum(count(9, formula, n, k)) for formula in ("new", "lagrange", "reference_13"))
    if printed:
        return Less(new, min(lagrange, reference))
    found = [new < min(lagrange, reference), lagrange < new, reference < new]
    return found, [2 <= k <= n - 3, k >= n - 2, k == 1 or k >= n - 1]
