"""Pickles that outlive the layout.

A pickle of ours names only `paperlib._restore` and a class, whose module is looked up here when it is loaded. It holds
inputs and results under public names, and no cache. Older pickles name modules too, and `OldModules` answers for those
that are gone.
"""

from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, SupportsIndex, TypeVar

Class = TypeVar("Class", bound=type)

# Where each class that a pickle may name is today.
CLASSES = {
    "AnchoredFit": "core.polynomials.fit",
    "Arithmetic": "core.arithmetic.kinds",
    "Column": "files.table",
    "Complex": "core.arithmetic.complex",
    "Counterexample": "formulas.checker.counterexample",
    "Dialect": "files.table",
    "DifferenceFormula": "core.polynomials.classical",
    "DifferenceTable": "core.polynomials.difference_table",
    "Equation": "paper.experiment.equation",
    "Estimate": "sampled",
    "Exact": "files.abscissa",
    "Experiment": "paper.experiment.experiment",
    "Expression": "formulas.expression",
    "FileTable": "files",
    "Fit": "sampled",
    "Floats": "files.abscissa",
    "Formula": "formulas.checker.formula",
    "FormulaCheck": "formulas.checker.check",
    "Grouping": "files.table",
    "HermiteInterpolant": "core.polynomials.interpolant",
    "Interpolant": "core.polynomials.interpolant",
    "Option": "core.errors",
    "Order": "formulas.checker.formula",
    "PeanoKernel": "core.rules.kernel",
    "PlacedCheck": "formulas.documents",
    "Proofreading": "formulas.documents",
    "Quantity": "core.rules.quantity",
    "Remainder": "formulas.checker.formula",
    "Rounding": "core.rules.kernel",
    "Rule": "core.rules.rule",
    "Sampler": "paper.experiment.sampling",
    "Samples": "core.inputs.samples",
    "Scale": "core.inputs.scale",
    "Sheet": "core.display.text_table",
    "Shifted": "files.abscissa",
    "Skipped": "formulas.documents",
    "Stencil": "core.rules.stencil",
    "Summand": "formulas.checker.formula",
    "Table": "paper.computed_table",
    "Term": "core.polynomials.classical_terms",
    "Times": "files.times",
    "UnevenFormula": "paper.experiment.uneven",
    "_Trial": "formulas.checker.counterexample",
}
# The modules that a release's pickles or manual name, and that are gone. One that stays, but loses such a class, sets
# `__getattr__ = find_class`.
OLD_MODULES = {
    *("core.checker", "core.checker.check", "core.checker.counterexample", "core.checker.formula", "core.complex"),
    *("core.fit", "core.formulas", "core.interpolant", "core.samples", "core.sheet", "core.stencil", "core.tables"),
    *("core.terms", "paper.expression", "sampled.tasks"),
}


def find_class(name: str) -> Any:
    if name not in CLASSES:
        raise AttributeError(f"paperlib has no stored class {name!r}")
    return getattr(import_module(f"paperlib.{CLASSES[name]}"), name)


def pickled_by_name(cls: Class) -> Class:
    """The decorator of the classes above, or of their base. A user's subclass is pickled in the usual way."""
    cls.__reduce_ex__ = _reduce  # type: ignore[method-assign, assignment]
    return cls


def _reduce(self: Any, protocol: SupportsIndex) -> Any:
    name = type(self).__name__
    if name not in CLASSES or find_class(name) is not type(self):
        return object.__reduce_ex__(self, protocol)
    _, (_, *arguments), *state = object.__reduce_ex__(self, 2)  # type: ignore[str-unpack]
    return _restore, (name, *arguments), *state


def _restore(name: str, *arguments: Any) -> Any:
    cls = find_class(name)
    return cls.__new__(cls, *arguments)


_restore.__module__ = "paperlib"


class OldModules:
    """The finder and loader, for `sys.meta_path`, of the modules that are gone."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_old = name.startswith("paperlib.") and name.removeprefix("paperlib.") in OLD_MODULES
        return ModuleSpec(name, self, is_package=True) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = find_class
