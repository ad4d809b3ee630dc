"""What someone who uses the paper's methods must know, for the assessment, the errata and the algorithms' pages."""

from typing import NamedTuple

from paperlib.core.display.numbers import significant
from paperlib.paper.experiment import original
from paperlib.paper.studies import cautions as measured
from paperlib.report.costs import total

_DOUBLE_DIGITS = 16
_N = 10  # at which costs are quoted


class Point(NamedTuple):
    """A labelled paragraph, with maths between dollars and no markup."""

    label: str
    text: str


def order_on_fixed_nodes() -> Point:
    fixed, shrinking = (measured.order_of_algorithm_6_1(nodes_shrink=shrink) for shrink in (False, True))
    return Point(
        "The order of (6.1)",
        "Algorithm 6.1 leaves out the terms in $\\xi$, so its error is $O(h^{n+2})$ only if the nodes shrink with $h$. "
        f"On fixed nodes it is $O(h)$. At $n = {len(measured.OFFSETS) - 1}$ we measure order {shrinking} on shrinking "
        f"nodes, and order {fixed} on fixed ones.",
    )


def at_a_node() -> Point:
    return Point(
        "The point must not be a node",
        "Algorithm 5.1 and Algorithm 6.1 divide by $x_i - x$. So they cannot differentiate at a sample, or integrate "
        "from one, which are the commonest uses.",
    )


def floating_point() -> Point:
    (integral, stable_integral), (slope, stable_slope) = (
        measured.digits_lost_by_integral(),
        measured.digits_lost_by_derivative(),
    )
    return Point(
        "Floating point",
        f"As printed, the algorithms can lose every digit. In float64, Algorithm 6.1 loses {_lost(integral)} on "
        f"{measured.CHEBYSHEV_COUNT} Chebyshev nodes, and Algorithm 5.1 loses {_lost(slope)} for $f''$ at a distance "
        f"of $10^{{{measured.DISTANCE_EXPONENT}}}$ from a node. The equivalent forms in paperlib lose "
        f"{_lost(max(stable_integral, stable_slope))} there.",
    )


def least_squares(dps: int) -> Point:
    summary = original(dps).summary
    classical, modified, fitted = (
        significant(min(summary.column(name)), 3) for name in ("classical", "modified", "least_squares")
    )
    return Point(
        "Least squares does better",
        f"In the paper's example the best modified formula has a largest error of {modified}, and the best classical "
        f"one {classical}. But the modified formulas read all the samples, and the ordinary least-squares quartic on "
        f"the same samples reaches {fitted}.",
    )


def costs() -> Point:
    new = min(total(8, "new", _N, r) for r in range(1, _N))
    newton, horner = (total(8, formula, _N, _N) for formula in ("newton", "horner"))
    cheapest = [k for k in range(1, _N + 1) if total(9, "new", _N, k) < min(_rivals(k))]
    return Point(
        "Costs",
        f"At $n = {_N}$, Theorem 3.1 takes {new} operations in its cheapest form. Newton's formula takes {newton} "
        f"as the paper counts it, but {horner} with Horner's rule. At that $n$, (5.5) is the cheapest column "
        f"of Table 9 only for the orders ${cheapest[0]} \\le k \\le {cheapest[-1]}$.",
    )


def _rivals(k: int) -> list[int]:
    return [total(9, formula, _N, k) for formula in ("lagrange", "reference_13")]


def _lost(digits: float) -> str:
    return "all its digits" if digits >= _DOUBLE_DIGITS else "no digit" if digits < 1 else f"{digits:.0f} digits"
