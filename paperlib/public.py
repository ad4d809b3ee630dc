"""The names that `paperlib` offers."""

from paperlib.core.errors import AccuracyWarning, InputError
from paperlib.core.polynomials.classical import difference_formula
from paperlib.core.polynomials.difference_table import difference_table
from paperlib.core.polynomials.fit import anchored_fit
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.rules.rule import derivative_rule, quadrature_rule
from paperlib.files import read_table
from paperlib.formulas.checker.check import check_formula
from paperlib.sampled import (
    chosen_fit,
    cumulative_integral,
    differentiate,
    differentiation_matrix,
    integrate,
    interpolate,
)

__all__ = [
    "AccuracyWarning",
    "InputError",
    "Interpolant",
    "anchored_fit",
    "check_formula",
    "chosen_fit",
    "cumulative_integral",
    "derivative_rule",
    "difference_formula",
    "difference_table",
    "differentiate",
    "differentiation_matrix",
    "integrate",
    "interpolate",
    "quadrature_rule",
    "read_table",
]
