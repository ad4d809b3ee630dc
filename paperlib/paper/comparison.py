"""Compare every printed number and table cell with the computed one."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from paperlib.core.checks import whole
from paperlib.core.display.numbers import fixed, scientific
from paperlib.paper import printed
from paperlib.paper.computed_table import csv_digits, written
from paperlib.paper.counts import CASES, closed_forms, count, evaluate
from paperlib.paper.experiment.experiment import MAX_DPS
from paperlib.paper.experiment.setting import NUMBERS, POINTS
from paperlib.paper.reproduction import equation, table
from paperlib.paper.roundoff import LONG_DOUBLE_BITS, errors_in_floating_point

MIN_DPS = 15
ITEMS = (*(f"table-{number}" for number in range(1, 10)), *(f"eq-{number}" for number in NUMBERS.values()))
_ROUND_OFF = f"a true zero; the printed value is very likely round-off, with a {LONG_DOUBLE_BITS}-bit significand"


class Cell(NamedTuple):
    """One printed number or label beside ours. `note` says why an explained cell differs."""

    item: str
    row: str
    column: str
    printed: str
    computed: str
    status: Literal["match", "explained", "mismatch"]
    note: str = ""


def compare(*items: str, dps: int = 50, digits: int | None = None) -> list[Cell]:
    """The cells of these items of `ITEMS`, or of all, with `digits` of each computed number."""
    dps = whole(dps, "dps", MIN_DPS, MAX_DPS, "fewer digits cannot decide those that the paper prints")
    digits = csv_digits(dps, digits)
    cells: list[Cell] = []
    for item in items or ITEMS:
        kind, number = item.split("-")
        if kind == "eq":
            cells += _coefficients(number, dps, digits)
        elif number in "567":
            cells += (_samples if number == "5" else _errors)(int(number), dps, digits)
        else:
            cells += (_counts if number in "89" else _labels)(int(number), dps)
    return cells


def _cell(item: str, row: str, column: str, theirs: str, ours: str, agree: bool, note: str = "") -> Cell:
    if agree:
        return Cell(item, row, column, theirs, ours, "match")
    return Cell(item, row, column, theirs, ours, "explained" if note else "mismatch", note)


def _labels(number: int, dps: int) -> Iterator[Cell]:
    item = f"table-{number}"
    known = {(m["item"], m["printed"], m["correction"]): m["reason"] for m in printed.read("misprints")}
    for row, (order, index, ours) in zip(printed.read(f"table{number}"), table(number, dps).rows, strict=True):
        theirs, reason = row["entry"], known.get((item, row["entry"], ours))
        agree = re.sub("[{} ]", "", theirs) == re.sub("[{} ]", "", ours)
        yield _cell(
            item, str(index), f"order {order}", theirs, ours, agree, f"a fault in the table: {reason}" if reason else ""
        )


def _samples(number: int, dps: int, digits: int) -> Iterator[Cell]:
    for row, (x, y) in zip(printed.read("table5"), table(number, dps).cells, strict=True):
        agree = Fraction(row["x"]) == x and row["y"] == fixed(y, 7)
        yield _cell("table-5", row["x"], "y", row["y"], written(y, digits), agree)


def _errors(number: int, dps: int, digits: int) -> Iterator[Cell]:
    computed, family = table(number, dps), "classical" if number == 6 else "modified"
    for row, (x, *errors) in zip(printed.read(f"table{number}"), computed.cells, strict=True):
        for kind, error in zip(computed.columns[1:], errors, strict=True):
            same_x, theirs = Fraction(row["x"]) == x, row[kind]
            agree = same_x and theirs == scientific(error)
            residue = not agree and same_x and not error and theirs == _residue(family, kind, x)
            ours = written(error, digits)
            yield _cell(f"table-{number}", row["x"], kind, theirs, ours, agree, _ROUND_OFF if residue else "")


def _residue(family: str, kind: str, x: Fraction) -> str:
    return scientific(errors_in_floating_point(LONG_DOUBLE_BITS)[family, kind][POINTS.index(x)])


def _coefficients(number: str, dps: int, digits: int) -> Iterator[Cell]:
    def unordered(factor: str) -> tuple[str, ...]:
        return tuple(sorted(re.findall(r"\(.*?\)|[^(]+", factor)))

    rows = [row for row in printed.read("equations") if row["equation"] == number]
    # (3.31)-(3.36) share one theta, which is printed once.
    parts = {"terms", *(row["part"] for row in rows)}
    computed = [entry for entry in equation(number, dps).coefficients() if entry[0] in parts]
    for i, (row, (part, factor, value)) in enumerate(zip(rows, computed, strict=True), 1):
        theirs = row["coefficient"]
        agree = unordered(row["factor"]) == unordered(factor) and theirs == fixed(value, 6)
        place = "theta" if part == "theta" else f"term {i}"
        yield _cell(f"eq-{number}", place, row["factor"], theirs, written(value, digits), agree)


def _counts(number: int, dps: int) -> Iterator[Cell]:
    for row in printed.read(f"table{number}"):
        operation = row["operation"]
        for name, cases in CASES[number].items():
            agree = all(evaluate(row[name], *case) == getattr(count(number, name, *case), operation) for case in cases)
            yield _cell(f"table-{number}", operation, name, row[name], closed_forms(number, name)[operation], agree)
