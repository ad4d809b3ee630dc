"""Section 5: the five-point formulas for a second derivative, (5.13)-(5.17)."""

from collections.abc import Iterator

from paperlib.paper.claims.algorithms import algorithm_5_2
from paperlib.paper.claims.checking.cases import Case, Draw, given
from paperlib.paper.claims.checking.claim import holds
from paperlib.paper.claims.checking.statements import O, Sides
from paperlib.paper.claims.families import STEP
from paperlib.paper.claims.notation import Real, span
from paperlib.paper.oracle import Function

SHARP = "The order is sharp."


@given(h=STEP)
def quartics_and_exponentials(draw: Draw) -> Iterator[Case]:
    for _ in range(3):
        yield from draw.grids(4, beyond=False)
        yield from draw.fine_grid(6)


@holds("eq-5.13", quartics_and_exponentials, SHARP)
def eq_5_13(f: Function, a: Real, h: Real) -> Sides:
    """f''(a) = 1/(12h^2) (11f(a-4h) - 56f(a-3h) + 114f(a-2h) - 104f(a-h) + 35f(a)) + O(h^3)"""
    total = 11 * f(a - 4 * h) - 56 * f(a - 3 * h) + 114 * f(a - 2 * h) - 104 * f(a - h) + 35 * f(a)
    return f.d(2, a), total / (12 * h**2) + O(3, sharp=True)


@holds("eq-5.14", quartics_and_exponentials, SHARP)
def eq_5_14(f: Function, a: Real, h: Real) -> Sides:
    """f''(a) = 1/(12h^2) (-f(a-3h) + 4f(a-2h) + 6f(a-h) - 20f(a) + 11f(a+h)) + O(h^3)"""
    total = -f(a - 3 * h) + 4 * f(a - 2 * h) + 6 * f(a - h) - 20 * f(a) + 11 * f(a + h)
    return f.d(2, a), total / (12 * h**2) + O(3, sharp=True)


@holds("eq-5.15", quartics_and_exponentials, SHARP)
def eq_5_15(f: Function, a: Real, h: Real) -> Sides:
    """f''(a) = 1/(12h^2) (-f(a-2h) + 16f(a-h) - 30f(a) + 16f(a+h) - f(a+2h)) + O(h^4)"""
    total = -f(a - 2 * h) + 16 * f(a - h) - 30 * f(a) + 16 * f(a + h) - f(a + 2 * h)
    return f.d(2, a), total / (12 * h**2) + O(4, sharp=True)


@holds("eq-5.16", quartics_and_exponentials, SHARP)
def eq_5_16(f: Function, a: Real, h: Real) -> Sides:
    """f''(a) = 1/(12h^2) (11f(a-h) - 20f(a) + 6f(a+h) + 4f(a+2h) - f(a+3h)) + O(h^3)"""
    total = 11 * f(a - h) - 20 * f(a) + 6 * f(a + h) + 4 * f(a + 2 * h) - f(a + 3 * h)
    return f.d(2, a), total / (12 * h**2) + O(3, sharp=True)


@holds("eq-5.17", quartics_and_exponentials, SHARP)
def eq_5_17(f: Function, a: Real, h: Real) -> Sides:
    """f''(a) = 1/(12h^2) (35f(a) - 104f(a+h) + 114f(a+2h) - 56f(a+3h) + 11f(a+4h)) + O(h^3)"""
    total = 35 * f(a) - 104 * f(a + h) + 114 * f(a + 2 * h) - 56 * f(a + 3 * h) + 11 * f(a + 4 * h)
    return f.d(2, a), total / (12 * h**2) + O(3, sharp=True)


@given(h=STEP)
def five_shapes(draw: Draw) -> Iterator[Case]:
    return (grid | {"n": n} for n in span(0, 4) for grid in draw.grids(6))


@holds("text-five-point", five_shapes)
def instances_of_5_11(f: Function, a: Real, h: Real, n: int) -> Sides:
    """Before (5.13): (5.13)-(5.17) are (5.11) for $t = 2$, with $m = 4 - n$ and $n$ from 0 to 4 in turn."""
    _, formula = [eq_5_13, eq_5_14, eq_5_15, eq_5_16, eq_5_17][n](f, a, h)
    m = 4 - n
    return formula.value, 2 * algorithm_5_2({i: f(a + i * h) for i in span(-m, n)}, h, m, n, 2)
