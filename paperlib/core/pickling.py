"""Pickles that outlive the layout.

A pickle of ours names only `paperlib._restore` and a class, whose module is looked up here when it is loaded. Those of
the first release name the modules of that time, and `OldModules` answers for the ones that are gone.
"""

from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, SupportsIndex, TypeVar

Class = TypeVar("Class", bound=type)

# Each class that a pickle may hold: its module, and its module in the first release if that was another.
CLASSES = {
    "AnchoredFit": ("core.polynomials.fit", "core.fit"),
    "Arithmetic": ("core.arithmetic.kinds", "core.arithmetic"),
    "Complex": ("core.arithmetic.complex", "core.complex"),
    "DifferenceFormula": ("core.polynomials.classical", "core.formulas"),
    "DifferenceTable": ("core.polynomials.difference_table", "core.tables"),
    "Equation": ("paper.experiment.equation", None),
    "Estimate": ("sampled", "sampled.tasks"),
    "Experiment": ("paper.experiment.experiment", None),
    "Expression": ("formulas.expression", "paper.expression"),
    "HermiteInterpolant": ("core.polynomials.interpolant", "core.interpolant"),
    "Interpolant": ("core.polynomials.interpolant", "core.interpolant"),
    "Rule": ("core.rules.rule", "core.rules"),
    "Sampler": ("paper.experiment.sampling", None),
    "Samples": ("core.inputs.samples", "core.samples"),
    "Scale": ("core.inputs.scale", None),
    "Sheet": ("core.display.text_table", "core.sheet"),
    "Stencil": ("core.rules.stencil", "core.stencil"),
    "Table": ("paper.computed_table", None),
    "Term": ("core.polynomials.classical_terms", "core.terms"),
}


def pickled_by_name(cls: Class) -> Class:
    """The decorator of the classes above, or of their base. A user's subclass is pickled in the usual way."""
    cls.__reduce_ex__ = _reduce  # type: ignore[method-assign, assignment]
    return cls


def _reduce(self: Any, protocol: SupportsIndex) -> Any:
    name = type(self).__name__
    if name not in CLASSES or _find(name) is not type(self):
        return object.__reduce_ex__(self, protocol)
    _, (_, *arguments), *state = object.__reduce_ex__(self, 2)  # type: ignore[str-unpack]
    return _restore, (name, *arguments), *state


def _restore(name: str, *arguments: Any) -> Any:
    cls = _find(name)
    return cls.__new__(cls, *arguments)


_restore.__module__ = "paperlib"


def _find(name: str) -> Any:
    return getattr(import_module(f"paperlib.{CLASSES[name][0]}"), name)


def old_names(module: str) -> Callable[[str], Any]:
    """The `__getattr__` that gives a module the classes which it had in the first release."""

    def find(name: str) -> Any:
        if name not in CLASSES or module != f"paperlib.{CLASSES[name][1]}":
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return _find(name)

    return find


class OldModules:
    """The finder and loader, for `sys.meta_path`, of the modules that are gone."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_old = any(old and name == f"paperlib.{old}" for _, old in CLASSES.values())
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = old_names(module.__name__)
