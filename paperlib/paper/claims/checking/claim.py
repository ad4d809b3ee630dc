"""A claim: a formula as printed, the cases to run it on, and the verdict that the run has to bear out."""

import inspect
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias, TypeVar

from paperlib.paper.claims.checking.draws import Case, Draw
from paperlib.paper.claims.checking.statements import Sides, has_its_order, is_true
from paperlib.paper.oracle import Exponential

Verdict: TypeAlias = Literal["holds", "interpreted", "corrected", "refuted", "definition"]
Cases: TypeAlias = Callable[[Draw], Iterable[Case]]
Formula = TypeVar("Formula", bound=Callable[..., object])

CAVEAT = "The fault may be the transcription's."


@dataclass(frozen=True)
class Claim:
    """One item of the paper.

    The formula's docstring is its printed form. Its parameters name what it takes from a case. Each keyword-only
    parameter is a fault: true gives the formula as printed, and false gives it corrected.
    """

    id: str
    verdict: Verdict
    formula: Callable[..., Sides]
    cases: Cases
    note: str
    tex: tuple[str, str] | None = None  # the faulty part, as printed and as corrected
    quote: Callable[[], str] | None = None  # the printed form, where that is data and not the docstring

    @property
    def statement(self) -> str:
        """The printed form, in plain text."""
        return self.quote() if self.quote else inspect.getdoc(self.formula) or ""

    @property
    def section(self) -> int:
        """The section of the paper, which begins the name of the claim's module: s4_series."""
        return int(self.formula.__module__.rpartition(".")[2][1])

    @cached_property
    def faults(self) -> list[str]:
        """The names of the switches between the printed and the corrected form."""
        return inspect.getfullargspec(self.formula).kwonlyargs

    @cached_property
    def parameters(self) -> list[str]:
        """The names of the inputs."""
        return inspect.getfullargspec(self.formula).args

    def sides(self, case: Case, faults: Collection[str] = ()) -> Sides:
        """What the formula says of a case, with these faults left in."""
        return self.formula(*(case[name] for name in self.parameters), **{name: name in faults for name in self.faults})

    def is_true(self, case: Case, faults: Collection[str] = ()) -> bool:
        """Whether it is right. A case with an exponential measures an order of accuracy."""
        if isinstance(case.get("f"), Exponential):
            return has_its_order(lambda h: self.sides(case | {"h": h}, faults), case["h"])
        return is_true(self.sides(case, faults))


REGISTRY: dict[str, Claim] = {}


def holds(id: str, cases: Cases, note: str = "") -> Callable[[Formula], Formula]:
    """Declare a formula that is true as printed."""
    return declare(id, "holds", cases, f"Holds as printed. {note}".strip())


def interpreted(id: str, cases: Cases, reading: str) -> Callable[[Formula], Formula]:
    """Declare a formula that is true under a stated reading."""
    return declare(id, "interpreted", cases, reading)


def corrected(id: str, cases: Cases, correction: str, tex: tuple[str, str]) -> Callable[[Formula], Formula]:
    """Declare a formula that fails with any one of its faults, and holds without them."""
    return declare(id, "corrected", cases, f"{correction} {CAVEAT}", tex)


def refuted(id: str, cases: Cases, finding: str) -> Callable[[Formula], Formula]:
    """Declare a false claim made in prose. Without its fault, the formula says what is true instead."""
    return declare(id, "refuted", cases, f"{finding} {CAVEAT}")


def definition(id: str, used_by: str) -> Callable[[Formula], Formula]:
    """Declare a numbered line that only defines something. The claims that use it are its test."""
    return declare(id, "definition", lambda draw: (), f"A definition, used by {used_by}.")


def declare(
    id: str,
    verdict: Verdict,
    cases: Cases,
    note: str,
    tex: tuple[str, str] | None = None,
    quote: Callable[[], str] | None = None,
) -> Callable[[Formula], Formula]:
    """Enter a formula in the ledger."""

    def register(formula: Formula) -> Formula:
        if id in REGISTRY:
            raise ValueError(f"{id} is declared twice")
        REGISTRY[id] = Claim(id, verdict, formula, cases, note, tex, quote)  # type: ignore[arg-type]
        return formula

    return register
