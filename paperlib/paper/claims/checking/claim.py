"""A claim: a formula as printed, the cases to run it on, and the verdict that the run has to bear out.

Notes, conditions and paraphrases have their maths as LaTeX between dollar signs. docs/verification.md has the rules
by which a verdict is chosen.
"""

import inspect
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, Unpack

from paperlib.paper.claims.checking.cases import Case, Cases, conditions_of
from paperlib.paper.claims.checking.fault import SIDES, Fault
from paperlib.paper.claims.checking.statements import O, Sides, has_its_order, is_true
from paperlib.paper.oracle import Exponential

Verdict: TypeAlias = Literal["holds", "interpreted", "corrected", "refuted", "definition"]
Declared = TypeVar("Declared", bound=Callable[..., object])
Pair: TypeAlias = tuple[str, str]

ID_PREFIXES = ("eq", "algorithm", "table", "text")
FAULTY = ("corrected", "refuted")  # the verdicts that need a counterexample


class Details(TypedDict, total=False):
    """What any declaration may add. `Claim` explains each."""

    remark: str
    misprints: Sequence[Pair]
    sides: Pair
    no_proof: str
    quote: Callable[[], str]


@dataclass(frozen=True)
class Claim:
    """One item of the paper.

    The formula's docstring is its printed form, or a paraphrase of prose. Its parameters name what it takes from a
    case. Each fault but a missing hypothesis has a keyword-only parameter, in turn, as its switch: true gives the
    formula as printed, and false gives it corrected.
    """

    id: str
    verdict: Verdict
    formula: Callable[..., Sides]
    cases: Cases
    remark: str = ""  # what is worth saying, and is neither a fault nor a reading
    faults: Sequence[Fault] = ()
    reading: str = ""
    misprints: Sequence[Pair] = ()  # slips of the pen, which do not change the verdict
    sides: Pair = SIDES  # what the two sides of a counterexample are
    no_proof: str = ""  # why it cannot be run on symbols, if it cannot
    quote: Callable[[], str] | None = None  # the printed form, where that is data and not the docstring

    @property
    def note(self) -> str:
        """Its faults, reading and remark, as one paragraph."""
        parts = [*(fault.explanation_tex for fault in self.faults), self.reading, self.remark]
        if self.verdict == "holds":
            as_printed = "Holds." if self.id.startswith("text-") else "Holds as printed."
            parts.insert(0, "Holds, but for a misprint." if self.misprints else as_printed)
        return " ".join(filter(None, parts))

    @property
    def corrections(self) -> list[Pair]:
        """The pieces that all its faults change."""
        return [change for fault in self.faults for change in fault.changes]

    @property
    def statement(self) -> str:
        """The printed form in plain text, or the paraphrase."""
        text = self.quote() if self.quote else inspect.getdoc(self.formula) or ""
        return " ".join(text.split()) if self.is_paraphrased else text

    @property
    def is_paraphrased(self) -> bool:
        """Whether the statement is in our words, as that of prose or of a table of numbers is."""
        return self.id.startswith(("text-", "table-")) and not self.quote

    @property
    def conditions(self) -> tuple[str, ...]:
        """What its cases assume of the inputs that it takes."""
        return tuple(text for name, text in conditions_of(self.cases).items() if name in self.parameters)

    @property
    def source(self) -> str:
        """The file that checks it."""
        return f"{self.formula.__module__.replace('.', '/')}.py"

    @cached_property
    def place(self) -> tuple[object, ...]:
        """A key that sorts by kind, and then by number or, for prose, by section."""
        kind, _, number = self.id.partition("-")
        if kind == "text":
            return ID_PREFIXES.index(kind), self.formula.__module__, self.formula.__code__.co_firstlineno
        return ID_PREFIXES.index(kind), [*map(int, re.findall(r"\d+", number))], number

    @cached_property
    def switches(self) -> list[str]:
        """The names of the switches between the printed and the corrected form."""
        return inspect.getfullargspec(self.formula).kwonlyargs

    @cached_property
    def parameters(self) -> list[str]:
        """The names of the inputs."""
        return inspect.getfullargspec(self.formula).args

    def says(self, case: Case, faults: Collection[Fault] = ()) -> Sides:
        """What the formula says of a case, with these faults left in."""
        left_in = [fault in faults for fault in self.faults if not fault.excluded]
        return self.formula(*(case[name] for name in self.parameters), **dict(zip(self.switches, left_in, strict=True)))

    def is_true(self, case: Case, faults: Collection[Fault] = ()) -> bool:
        """Whether it is right. With an exponential for f, the order of an O term is measured."""
        sides = self.says(case, faults)
        if isinstance(case.get("f"), Exponential) and isinstance(sides[-1], O):
            return has_its_order(lambda h: sides if h == case["h"] else self.says(case | {"h": h}, faults), case["h"])
        return is_true(sides)


REGISTRY: dict[str, Claim] = {}  # in the order of `Claim.place`


def holds(id: str, cases: Cases, note: str = "", **details: Unpack[Details]) -> Callable[[Declared], Declared]:
    """Declare a formula that is true as printed, misprints aside."""
    return declare(id, "holds", cases, remark=note, **details)


def interpreted(id: str, cases: Cases, reading: str, **details: Unpack[Details]) -> Callable[[Declared], Declared]:
    """Declare a formula that is true under a stated reading."""
    return declare(id, "interpreted", cases, reading=reading, **details)


def corrected(
    id: str, cases: Cases, *faults: Fault, reading: str = "", **details: Unpack[Details]
) -> Callable[[Declared], Declared]:
    """Declare a formula that fails with any one of its faults, and holds once all are mended."""
    return declare(id, "corrected", cases, faults=faults, reading=reading, **details)


def refuted(id: str, cases: Cases, fault: Fault, **details: Unpack[Details]) -> Callable[[Declared], Declared]:
    """Declare a false claim made in prose. Without its fault, the formula says what is true instead."""
    return declare(id, "refuted", cases, faults=(fault,), **details)


def definition(id: str, used_by: str) -> Callable[[Declared], Declared]:
    """Declare a numbered line that only defines something. The claims that use it are its test."""
    no_proof = "A definition has nothing to prove."
    return declare(id, "definition", lambda draw: (), remark=f"A definition, used by {used_by}.", no_proof=no_proof)


def declare(id: str, verdict: Verdict, cases: Cases, **fields: Any) -> Callable[[Declared], Declared]:
    """Enter a formula in the ledger, with any more of the fields of `Claim`."""
    if not re.fullmatch(rf"({'|'.join(ID_PREFIXES)})-[a-z0-9._-]+", id):
        raise ValueError(f"an id is one of {', '.join(ID_PREFIXES)}, a hyphen and a name in small letters, not {id!r}")

    def register(formula: Declared) -> Declared:
        if id in REGISTRY:
            raise ValueError(f"{id} is declared twice")
        new = REGISTRY[id] = Claim(id, verdict, formula, cases, **fields)  # type: ignore[arg-type]
        for later in [claim.id for claim in REGISTRY.values() if claim.place > new.place]:
            REGISTRY[later] = REGISTRY.pop(later)
        return formula

    return register
