"""The operation counts of Tables 8 and 9, and what the paper concludes from them. Every operation counts as one.

`count` runs a formula on numbers that count what is done to them, and refuses a run that gets a wrong value.
"""

from collections.abc import Iterator
from functools import partial

from paperlib.paper.claims.checking.cases import Case, Draw, given, where
from paperlib.paper.claims.checking.claim import interpreted
from paperlib.paper.claims.checking.statements import Less, Sides, each
from paperlib.paper.comparison import compare
from paperlib.paper.counts import CASES, LAST_N, count, evaluate, sizes

AFRESH = "Every product and difference is worked out afresh, and a change of sign is free."
COUNTED = (
    f"It concerns counts of operations, not an identity. We counted them exactly for each $n$ up to {LAST_N[8]} in "
    f"Table 8, and up to {LAST_N[9]} in Table 9."
)
MOST_N = 14  # the written-out sums of Table 9 double in length with each node


def column(table: int, formula: str, draw: Draw) -> list[tuple[int, int]]:
    """The (n, r) or (n, k) to count."""
    return sizes(table, formula, draw.last(LAST_N[table], MOST_N))


def entries(table: int, draw: Draw) -> Iterator[Case]:
    for cell in compare(f"table-{table}"):
        place = {"table": table, "formula": cell.column, "operation": cell.row, "entry": cell.printed}
        yield from (place | {"n": n, "r_or_k": r_or_k} for n, r_or_k in column(table, cell.column, draw))


def quoted(table: int) -> str:
    cells = sorted(compare(f"table-{table}"), key=lambda cell: [*CASES[table]].index(cell.column))
    return "\n".join(f"{cell.column}, {cell.row}: {cell.printed}" for cell in cells)


@interpreted(
    "table-8",
    partial(entries, 8),
    f"It counts building the table and evaluating at one point, without Horner's rule. {AFRESH}",
    no_proof=COUNTED,
    quote=partial(quoted, 8),
)
@interpreted(
    "table-9",
    partial(entries, 9),
    f"{AFRESH} Ref. [13] was not seen: its formula is rebuilt from the counts, and needs $f(x)$, unlike the other two.",
    no_proof=COUNTED,
    quote=partial(quoted, 9),
)
def counted(table: int, formula: str, operation: str, entry: str, n: int, r_or_k: int) -> Sides:
    """The printed expression gives the count of a run."""
    return evaluate(entry, n, r_or_k), getattr(count(table, formula, n, r_or_k), operation)


@given(r=r"$1 \le r \le n - 1$")
def every_r(draw: Draw) -> Iterator[Case]:
    return ({"n": n, "r": r} for n, r in column(8, "new", draw))


@interpreted(
    "text-newton-lagrange-costs",
    lambda draw: ({"n": n} for n, _ in column(8, "newton", draw)),
    r"Newton's formula takes fewer multiplications for every $n$, and more divisions for $n \ge 3$.",
    no_proof=COUNTED,
)
def newton_against_lagrange(n: int) -> Sides:
    """Before Table 8: Newton's formula takes more divisions than Lagrange's, and fewer multiplications."""
    newton, lagrange = count(8, "newton", n, n), count(8, "lagrange", n, 0)
    return each(Less(newton.multiplications, lagrange.multiplications), (newton.divisions > lagrange.divisions, n >= 3))


@interpreted(
    "text-choice-of-r",
    where(every_r, lambda case: case["r"] >= 2, r=r"$2 \le r \le n - 1$"),
    r"Going from $r - 1$ to $r$ always adds divisions. It saves multiplications just when $5r \le 4n + 2$.",
    no_proof=COUNTED,
)
def choice_of_r(n: int, r: int) -> Sides:
    """Before Table 8: $r$ chooses which operation Theorem 3.1 uses most."""
    before, after = count(8, "new", n, r - 1), count(8, "new", n, r)
    saves = after.multiplications < before.multiplications
    return each(Less(before.divisions, after.divisions), (saves, 5 * r <= 4 * n + 2))


@interpreted(
    "text-interpolation-cheaper",
    lambda draw: ({"n": n} for n, _ in column(8, "newton", draw) if n >= 2),
    r"True in the paper's terms for $n \ge 3$, as the reader chooses $r$: every $r$ beats Lagrange's formula, and "
    "every $r$ above $3(n+1)/7$ beats Newton's. However, no $r$ beats Newton's formula with Horner's rule, "
    "which the paper does not count.",
    no_proof=COUNTED,
)
def interpolation_is_cheaper(n: int) -> Sides:
    """Section 7: by Table 8, Theorem 3.1 takes fewer operations than Newton's formula and Lagrange's."""
    new = {r: sum(count(8, "new", n, r)) for r in range(1, n)}
    newton, lagrange, horner = (sum(count(8, formula, n, n)) for formula in ("newton", "lagrange", "horner"))
    return each(
        (min(new.values()) < min(newton, lagrange), n >= 3),
        *(([new[r] < lagrange, new[r] < newton, new[r] < horner], [True, 7 * r > 3 * (n + 1), False]) for r in new),
    )


@given(k=r"$1 \le k \le n$")
def every_k(draw: Draw) -> Iterator[Case]:
    return ({"n": n, "k": k} for n, k in column(9, "new", draw))


@interpreted(
    "text-derivative-cheaper",
    every_k,
    rf"It is read as a claim about large $n$ and orders well inside the range. For each $n$ up to {LAST_N[9]}, (5.5) "
    r"is the cheapest just when $2 \le k \le n - 3$. Lagrange's formula takes fewer operations when "
    r"$k \ge n - 2$, and that of Ref. [13] when $k = 1$ or $k \ge n - 1$.",
    no_proof=COUNTED,
)
def derivative_is_cheaper(n: int, k: int) -> Sides:
    """Before Table 9, and Section 7: as $n$ and $k$ grow, (5.5) takes fewer operations than Lagrange's polynomial
    and Ref. [13]."""
    new, lagrange, reference = (sum(count(9, formula, n, k)) for formula in ("new", "lagrange", "reference_13"))
    found = [new < min(lagrange, reference), lagrange < new, reference < new]
    return found, [2 <= k <= n - 3, k >= n - 2, k == 1 or k >= n - 1]
