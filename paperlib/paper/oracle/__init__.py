"""The independent answers that judge the paper's formulas.

Nothing here uses a formula of the paper or any other part of `paperlib`. Derivatives and integrals come from
coefficients, interpolants and weights from linear equations, and series from means of their partial sums.
All but the series and the analytic functions work over any exact field.
"""

from paperlib.paper.oracle.abel_sums import abel_sum, grows_geometrically, limit_of_terms
from paperlib.paper.oracle.analytic import Exponential, Wave, example
from paperlib.paper.oracle.function import Function, Number
from paperlib.paper.oracle.linear import cardinal, hermite, interpolant, least_squares, solve
from paperlib.paper.oracle.polynomial import Polynomial

__all__ = [
    "Exponential",
    "Function",
    "Number",
    "Polynomial",
    "Wave",
    "abel_sum",
    "cardinal",
    "example",
    "grows_geometrically",
    "hermite",
    "interpolant",
    "least_squares",
    "limit_of_terms",
    "solve",
]
