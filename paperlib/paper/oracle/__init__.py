"""The independent answers that judge the paper's formulas.

Nothing here uses a formula of the paper or any other part of `paperlib`. Derivatives and integrals come from
coefficients, interpolants and weights from linear equations, and series from Euler's summation.
"""

from paperlib.paper.oracle.analytic import Exponential, Wave, example
from paperlib.paper.oracle.function import Function
from paperlib.paper.oracle.linear import cardinal, interpolant, least_squares, solve
from paperlib.paper.oracle.polynomial import Polynomial
from paperlib.paper.oracle.series import abel_sum, limit_of_terms

__all__ = [
    "Exponential",
    "Function",
    "Polynomial",
    "Wave",
    "abel_sum",
    "cardinal",
    "example",
    "interpolant",
    "least_squares",
    "limit_of_terms",
    "solve",
]
