"""Section 3's worked example: Tables 5-7, (3.21)-(3.36), and what the paper concludes about accuracy.

Each printed number must agree with the library's reproduction, and with the oracle. The oracle forms no differences:
it finds each quartic from the linear equations that define it.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product
from math import prod

from paperlib.core.display.numbers import fixed, scientific
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.paper.claims.checking.cases import GUARD_DIGITS, Case, Cases, Draw
from paperlib.paper.claims.checking.claim import holds, interpreted
from paperlib.paper.claims.checking.statements import Close, Less, Sides, each
from paperlib.paper.claims.notation import Real, span
from paperlib.paper.comparison import Cell, compare
from paperlib.paper.experiment.setting import FAMILIES, NUMBERS, TITLES
from paperlib.paper.oracle import Polynomial, example, interpolant, least_squares
from paperlib.paper.reproduction import equation

H = Fraction(1, 4)
NODES = [1 + i * H for i in span(0, 8)]
INTERVAL = [Fraction(i, 200) for i in span(170, 630)]  # 0.85 to 3.15
ZONES = ["newton_forward", "central", "newton_backward"]
DOUBLED_PLUS = ("modified", "everett")  # (3.35)
ERROR = "The error is approximation minus $f$, from unrounded samples and coefficients."
WORKED = r"It concerns the digits of one example with $e^x$ and $\sin x$, which algebra cannot prove."
ENTRY = ("the printed entry", "the computed one")


def f(x: Real, dps: int) -> Real:
    """e^x (1 + x) + x sin x."""
    return example(x, dps + GUARD_DIGITS)


def zone(kind: str) -> int:
    """0, 1 or 2, for a formula that is meant for the beginning, the centre or the end of the table."""
    return ZONES.index(kind if kind in ZONES else "central")


def origin(kind: str) -> Real:
    return NODES[4 * zone(kind)]


def anchors(kind: str) -> list[Real]:
    """The nodes at which a modified formula is exact."""
    return NODES[3 * zone(kind) :][:3]


def classical(kind: str, dps: int) -> Polynomial:
    """The quartic through five nodes. Bessel's formula is the mean of two."""

    def quartic(first: int) -> Polynomial:
        X = NODES[first:][:5]
        return interpolant(X, [f(x, dps) for x in X])

    return (quartic(2) + quartic(3)) / 2 if kind == "bessel" else quartic(2 * zone(kind))


def modified(kind: str, dps: int) -> Polynomial:
    """(3.20), where Pi is the least-squares line through the third divided differences of the other six nodes."""
    X = anchors(kind)
    N, nodal = interpolant(X, [f(x, dps) for x in X]), Polynomial.with_roots(X)
    others = [x for x in NODES if x not in X]
    return N + nodal * least_squares(others, [(f(x, dps) - N(x)) / nodal(x) for x in others], 1)


@lru_cache(maxsize=32)
def approximation(family: str, kind: str, dps: int) -> Polynomial:
    return classical(kind, dps) if family == "classical" else modified(kind, dps)


def error(family: str, kind: str, x: Real, dps: int) -> Real:
    return approximation(family, kind, dps)(x) - f(x, dps)


def cells(number: int) -> Cases:
    """The printed numbers of a table, each beside the library's."""

    def cases(draw: Draw) -> Iterator[Case]:
        for cell in compare(f"table-{number}", dps=draw.dps):
            place = {"x": Fraction(cell.row), "kind": cell.column, "dps": draw.dps}
            entry = scientific(0) if cell.status == "explained" else cell.printed
            yield place | {"entry": entry, "library": Fraction(cell.computed)}

    return cases


@holds("table-5", cells(5), "Every value is right to its seven decimals.", sides=ENTRY, no_proof=WORKED)
def table_5(x: Real, entry: str, library: Real, dps: int) -> Sides:
    r"""The values of $e^x (1+x) + x \sin x$ from $x = 1$ to 3, in steps of 0.25."""
    return entry, fixed(f(x, dps), 7), fixed(library, 7)


@interpreted(
    "table-6",
    cells(6),
    f"{ERROR} The entries 3.47e-18 and 1.73e-18 are read as 0: "
    "they are very likely the round-off of floating point with a 64-bit significand.",
    sides=ENTRY,
    no_proof=WORKED,
)
def table_6(kind: str, x: Real, entry: str, library: Real, dps: int) -> Sides:
    """The errors of the classical formulas (3.21)-(3.28) at 23 points from 0.85 to 3.15, to three digits."""
    return entry, scientific(error("classical", kind, x, dps)), scientific(library)


@interpreted("table-7", cells(7), ERROR, sides=ENTRY, no_proof=WORKED)
def table_7(kind: str, x: Real, entry: str, library: Real, dps: int) -> Sides:
    """The errors of the modified formulas (3.29)-(3.36) at 23 points from 0.85 to 3.15, to three digits."""
    return entry, scientific(error("modified", kind, x, dps)), scientific(library)


def printed_terms(family: str, kind: str) -> list[Cell]:
    """The terms of an equation, and then of any theta. That of the central formulas is printed once, under (3.36)."""
    terms = [cell for cell in compare(f"eq-{NUMBERS[family, kind]}") if cell.row != "theta"]
    with_theta = NUMBERS[family, kind if kind in ZONES else "steffensen"]
    return terms + [cell for cell in compare(f"eq-{with_theta}") if cell.row == "theta"]


def quoted(family: str, kind: str) -> str:
    def line(terms: Sequence[Cell]) -> str:
        return " + ".join(f"{cell.printed} {cell.column}".removesuffix(" 1") for cell in terms).replace("+ -", "- ")

    terms = printed_terms(family, kind)
    lines = [f"f({origin(kind)}+sh) = {line([cell for cell in terms if cell.row != 'theta'])}"]
    if (family, kind) == DOUBLED_PLUS:
        lines[0] = lines[0].replace(" + ", " + +", 1)
    if theta := [cell for cell in terms if cell.row == "theta"]:
        lines.append(f"+ {['s(s-1)(s-2)', 's(s^2-1)', 's(s+1)(s+2)'][zone(kind)]} theta(s),  theta(s) = {line(theta)}")
    return "\n".join([*lines, "where h = 0.25 and t = 1-s" if kind == "everett" else "where h = 0.25"])


def five_points(family: str, kind: str, draw: Draw) -> Iterator[Case]:
    """Two quartics that agree at five points are the same."""
    terms = printed_terms(family, kind)
    case = {"family": family, "kind": kind, "dps": draw.dps, "factors": [cell.column for cell in terms]}
    case |= {"numbers": [cell.printed for cell in terms], "f": approximation(family, kind, draw.dps)}
    return (case | {"s": s, "x": origin(kind) + s * H} for s in draw.points(5))


def factor(text: str, s: Real) -> Real:
    """The value of a printed product such as t(t^2-1) or s(s-0.5)(s-1)."""
    letters = {"s": s, "t": 1 - s}
    parts = re.findall(r"([st])(?:\^(\d))?([+-][\d.]+)?", text)
    return prod(letters[letter] ** int(power or 1) + Fraction(shift or 0) for letter, power, shift in parts)


def worked_equation(family: str, kind: str, numbers: list[str], factors: list[str], s: Real, dps: int) -> Sides:
    """The library's coefficients round to the printed ones, and with the printed factors give the oracle's quartic."""
    coefficients = equation(NUMBERS[family, kind], dps).coefficients()
    x = origin(kind) + s * H
    tail = prod((x - anchor) / H for anchor in anchors(kind))
    total = sum(
        value * factor(text, s) * (tail if part == "theta" else 1)
        for (part, _, value), text in zip(coefficients, factors, strict=True)
    )
    rounded = [fixed(value, 6) for *_, value in coefficients]
    return each((numbers, rounded), Close(total, approximation(family, kind, dps)(x), dps - 3))


def declare_equation(family: str, kind: str) -> None:
    note = f"{TITLES[kind]}, {family}: every coefficient is right to its six decimals."
    misprints = []
    if family == "modified":
        note += r" $\theta$ is the unweighted least-squares line through the other six nodes."
    elif kind == "bessel":
        note += " It is the mean of the quartics on 1.5 to 2.5 and on 1.75 to 2.75."
    if (family, kind) == DOUBLED_PLUS:
        note, misprints = f"A plus sign is doubled. {note}", [("+ +32.585806s", "+ 32.585806s")]
    cases, quote = partial(five_points, family, kind), partial(quoted, family, kind)
    holds(f"eq-{NUMBERS[family, kind]}", cases, note, misprints=misprints, no_proof=WORKED, quote=quote)(
        worked_equation
    )


for method in NUMBERS:
    declare_equation(*method)


@lru_cache(maxsize=32)
def sizes(family: str, kind: str, dps: int) -> list[Real]:
    """The absolute errors across the interval."""
    return [abs(error(family, kind, x, dps)) for x in INTERVAL]


def every_kind(draw: Draw) -> Iterator[Case]:
    return ({"kind": kind, "dps": draw.dps} for kind in KINDS)


@interpreted(
    "text-modified-largest-error",
    every_kind,
    "True of the largest error on the interval. But a modified formula uses nine samples and a classical one five or "
    "six, and a plain least-squares quartic through the same nine does better than either.",
    no_proof=WORKED,
)
def smaller_largest_error(kind: str, dps: int) -> Sides:
    """After Table 7: each modified formula is more accurate than the classical one."""
    plain = least_squares(NODES, [f(x, dps) for x in NODES], 4)
    new, old = max(sizes("modified", kind, dps)), max(sizes("classical", kind, dps))
    return each(Less(new, old), Less(max(abs(plain(x) - f(x, dps)) for x in INTERVAL), new))


@interpreted(
    "text-modified-point-by-point",
    every_kind,
    "Good accuracy is read as an error that stays everywhere below the classical formula's largest. It does not mean "
    "the smaller error at each point, and the paper does not say so: for every kind but Bessel's, the classical "
    "formula is the closer on more than half of the interval.",
    no_proof=WORKED,
)
def good_throughout(kind: str, dps: int) -> Sides:
    """After Table 7: the modified formulas have good accuracy all over the interval from 0.85 to 3.15."""
    classical, modified = sizes("classical", kind, dps), sizes("modified", kind, dps)
    closer = sum(old < new for old, new in zip(classical, modified, strict=True))
    return each(Less(max(modified), max(classical)), (2 * closer > len(INTERVAL), kind != "bessel"))


def rivals(draw: Draw) -> Iterator[Case]:
    for family, kind, rival in product(FAMILIES, KINDS, KINDS):
        if zone(kind) != zone(rival):
            yield {"family": family, "kind": kind, "rival": rival, "dps": draw.dps}


@interpreted(
    "text-best-in-its-zone", rivals, "True of the largest error on each third of the interval.", no_proof=WORKED
)
def best_in_its_zone(family: str, kind: str, rival: str, dps: int) -> Sides:
    """After Table 7: among the classical formulas, and among the modified ones, the forward, central and backward
    formulas are the most accurate at the beginning, the centre and the end in turn."""
    third = slice(len(INTERVAL) * zone(kind) // 3, len(INTERVAL) * (zone(kind) + 1) // 3)
    return Less(max(sizes(family, kind, dps)[third]), max(sizes(family, rival, dps)[third]))
