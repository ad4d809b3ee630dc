"""Interpolation, differentiation and integration on any nodes, in exact, multiple or double precision."""

from paperlib.core.errors import AccuracyWarning, InputError
from paperlib.core.fit import anchored_fit
from paperlib.core.formulas import difference_formula
from paperlib.core.interpolant import Interpolant
from paperlib.core.rules import derivative_rule, quadrature_rule
from paperlib.core.tables import difference_table
from paperlib.sampled import cumulative_integral, differentiate, integrate, interpolate

__all__ = [
    "AccuracyWarning",
    "InputError",
    "Interpolant",
    "anchored_fit",
    "cumulative_integral",
    "derivative_rule",
    "difference_formula",
    "difference_table",
    "differentiate",
    "integrate",
    "interpolate",
    "quadrature_rule",
]
