"""Tables 6 and 7 in plain floating point of any width, with no guard digits, as the author's program may have run."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.precision import private_context, to_mpf
from paperlib.core.polynomials.classical_terms import Term
from paperlib.paper.experiment.setting import (
    DEGREE,
    N_ANCHORS,
    NODES,
    POINTS,
    MethodName,
    formulas,
    parts_in_any_arithmetic,
)

LONG_DOUBLE_BITS = 64  # the significand of the x87's extended type


@lru_cache(maxsize=8)
def errors_in_floating_point(bits: int) -> dict[MethodName, list[Fraction]]:
    """Each formula's errors at the paper's points. Sums and products run from left to right, as they are printed."""
    context = private_context(bits)

    def lift(value: Fraction | int) -> Any:
        return to_mpf(Fraction(value), bits, context)

    def f(x: Any) -> Any:
        return context.exp(x) * (1 + x) + x * context.sin(x)

    def value(term: Term, s: Any) -> Any:
        total, variable = term.coefficient, s if term.variable == "s" else 1 - s
        for root in term.roots:
            total *= variable - lift(root)
        return total

    y, h = [f(lift(node)) for node in NODES], lift(NODES[1] - NODES[0])
    errors = {}
    for (family, kind), shape in formulas(NODES, [0] * len(NODES), DEGREE, N_ANCHORS).items():
        terms, theta = parts_in_any_arithmetic(shape, y, lift)
        column = []
        for x in map(lift, POINTS):
            s = (x - lift(NODES[shape.origin])) / h
            tail = [Term(theta(s), shape.anchors)] if theta else []
            column.append(exact(sum(value(term, s) for term in [*terms, *tail]) - f(x)))
        errors[family, kind] = column
    return errors
