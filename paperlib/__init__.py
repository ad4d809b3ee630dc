"""Interpolation, differentiation and integration on any nodes, in exact, multiple or double precision."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from paperlib.core.pickling import OldModules, _restore  # noqa: F401 (every pickle names `paperlib._restore`)

sys.meta_path.append(OldModules())

# Each public name, and the module that is loaded when the name is first used.
_MODULES = {
    "AccuracyWarning": "core.errors",
    "InputError": "core.errors",
    "Interpolant": "core.polynomials.interpolant",
    "anchored_fit": "core.polynomials.fit",
    "check_formula": "formulas.checker.check",
    "chosen_fit": "sampled",
    "cumulative_integral": "sampled",
    "derivative_rule": "core.rules.rule",
    "difference_formula": "core.polynomials.classical",
    "difference_table": "core.polynomials.difference_table",
    "differentiate": "sampled",
    "differentiation_matrix": "sampled",
    "integrate": "sampled",
    "interpolate": "sampled",
    "proofread": "formulas.documents",
    "quadrature_rule": "core.rules.rule",
    "read_table": "files",
}

if TYPE_CHECKING:  # the same, for editors and type checkers
    from paperlib.core.errors import AccuracyWarning as AccuracyWarning
    from paperlib.core.errors import InputError as InputError
    from paperlib.core.polynomials.classical import difference_formula as difference_formula
    from paperlib.core.polynomials.difference_table import difference_table as difference_table
    from paperlib.core.polynomials.fit import anchored_fit as anchored_fit
    from paperlib.core.polynomials.interpolant import Interpolant as Interpolant
    from paperlib.core.rules.rule import derivative_rule as derivative_rule
    from paperlib.core.rules.rule import quadrature_rule as quadrature_rule
    from paperlib.files import read_table as read_table
    from paperlib.formulas.checker.check import check_formula as check_formula
    from paperlib.formulas.documents import proofread as proofread
    from paperlib.sampled import *  # noqa: F403
else:
    __all__ = list(_MODULES)

    def __getattr__(name):
        if name in ("files", "sampled"):
            return import_module(f"paperlib.{name}")
        if name not in _MODULES:
            raise AttributeError(f"module 'paperlib' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"paperlib.{_MODULES[name]}"), name)
        return globals()[name]

    def __dir__():
        return sorted({*__all__, *globals()})
