"""What a run found out about one claim."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from paperlib.core.immutable import Immutable
from paperlib.paper import transcript
from paperlib.paper.claims.checking.claim import SIDES, Verdict
from paperlib.paper.claims.checking.wording import counted, escape_markdown, plain, value_tex
from paperlib.paper.transcript.formula import Change

CheckStatus: TypeAlias = Literal["pass", "fail", "error"]

CAVEAT = "Only a transcription of the paper was at hand: a fault in a formula may be the author's or the transcriber's."


class Fields(Mapping[str, Any], Immutable):
    """An immutable mapping whose keys are attributes too."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._set(**fields)

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))

    __hash__ = Immutable.__hash__

    def __repr__(self) -> str:
        return repr(dict(self))


@dataclass(frozen=True)
class Record:
    """What a run found out about one item of the paper.

    An attribute whose name ends in `_tex` has its maths as LaTeX between dollar signs, as `conditions` and `sides` do.

    Attributes:
        id: Such as "eq-5.3".
        verdict: "holds", "interpreted", "corrected", "refuted" or "definition".
        status: "pass" if the run bore the verdict out, "fail" if not, and "error" if the check raised an exception.
        cases: How many cases were run.
        counterexample: For a confirmed fault, its `inputs`, `lhs` and `rhs`, as text; otherwise None.
        note: The reading, correction or finding, in plain text; or what went wrong.
        statement: The printed form in plain text, or our paraphrase.
        paraphrase: Whether the statement is in our words.
        conditions: What the verdict assumes of the nodes and the integers.
        corrections: The pieces that a correction changes, each with `printed` and `meant` in LaTeX.
        misprints: Likewise for slips of the pen, which do not change the verdict.
        sides: What `lhs` and `rhs` are.
        source: The file that checks it.
        note_tex: The note, to be typeset.
        statement_tex: The paraphrase, to be typeset; empty for a formula.
        limit: The largest n, if that is less than `up_to` asked for; otherwise None.
    """

    id: str
    verdict: Verdict
    status: CheckStatus
    cases: int
    counterexample: Fields | None
    note: str
    statement: str
    paraphrase: bool = False
    conditions: tuple[str, ...] = ()
    corrections: tuple[Change, ...] = ()
    misprints: tuple[Change, ...] = ()
    sides: tuple[str, str] = SIDES
    source: str = ""
    note_tex: str = ""
    statement_tex: str = ""
    limit: int | None = None

    @property
    def note_heading(self) -> str:
        """What kind of note it has: "Reading", "Correction", "Finding" or "Note"."""
        headings = {"interpreted": "Reading", "corrected": "Correction", "refuted": "Finding"}
        return headings.get(self.verdict, "Note") if self.status == "pass" else "Note"

    @property
    def uses(self) -> tuple[str, ...]:
        """The ids of the items that the paper derives it from, directly."""
        return transcript.uses(self.id)

    @property
    def needs_caveat(self) -> bool:
        """Whether it finds a fault or misprint in a formula, which may be the transcriber's."""
        return self.status == "pass" and bool(self.misprints or self.corrections)

    def as_dict(self) -> dict[str, Any]:
        """The claim as ledger.json has it."""
        found = self.counterexample
        counterexample = {**found, "inputs": dict(found["inputs"])} if found else None
        keys = {"id": self.id, "verdict": self.verdict, "status": self.status, "cases": self.cases}
        misprints = [misprint._asdict() for misprint in self.misprints]
        return keys | {
            "counterexample": counterexample,
            "note": self.note,
            "misprints": misprints,
            "uses": [*self.uses],
        }

    def sections(self) -> dict[str, str]:
        """The statement, its conditions, the note and any counterexample, in plain text under their headings."""
        sections = {self._statement_heading: self.statement}
        if self.conditions:
            sections["Conditions"] = plain("; ".join(self.conditions))
        sections[self.note_heading] = self.note
        if found := self.counterexample:
            left, right = (f"{plain(name).removeprefix('the ')}:" for name in self.sides)
            width = max(len(left), len(right))
            sides = f"{left:{width}} {found['lhs']}\n{right:{width}} {found['rhs']}"
            sections["Counterexample"] = f"{inputs_text(found['inputs'])}\n{sides}"
        return sections

    def counterexample_tex(self) -> str:
        """The counterexample as a sentence to be typeset; empty if there is none."""
        if not (found := self.counterexample):
            return ""
        inputs = ", ".join(_input_tex(name, value) for name, value in found["inputs"].items())
        left, right = self.sides
        return f"With {inputs}, {left} is {value_tex(found['lhs'])} and {right} is {value_tex(found['rhs'])}."

    def headline(self) -> str:
        """The id, the verdict and how the run went."""
        verdict = self.verdict if self.status == "pass" else "verdict not borne out"
        return f"{self.id}: {verdict} ({self.status}, {counted(self.cases, 'case')})"

    @property
    def _statement_heading(self) -> str:
        return "In our words (a paraphrase)" if self.paraphrase else "As printed"

    def __str__(self) -> str:
        parts = [f"{heading}\n{textwrap.indent(text, '  ')}" for heading, text in self.sections().items()]
        return "\n\n".join([self.headline(), *parts])

    def _repr_markdown_(self) -> str:
        formula = self._typeset(corrected=False)
        if formula and self.id.startswith("text-"):
            sections = {self._statement_heading: self.statement_tex, "As printed": formula}
        else:
            sections = {self._statement_heading: self.statement_tex or formula or f"\n\n```text\n{self.statement}\n```"}
        if self.conditions:
            sections["Conditions"] = f"{'; '.join(self.conditions)}."
        sections[self.note_heading] = self.note_tex or escape_markdown(self.note)
        if formula and self.counterexample:
            sections["Corrected"] = self._typeset(corrected=True)
        if self.counterexample:
            sections["Counterexample"] = self.counterexample_tex()
        return "\n\n".join([f"**{self.headline()}**", *(f"*{name}.* {text}" for name, text in sections.items())])

    def _typeset(self, corrected: bool) -> str:
        """The whole formula as a paragraph of its own, with its changes boxed; empty if the item has none."""
        if self.id not in transcript.ids():
            return ""
        formula = transcript.entry(self.id).markdown([*self.corrections, *self.misprints], corrected)
        return f"\n\n{formula}" if formula else ""


def inputs_text(inputs: Mapping[str, Any]) -> str:
    """The inputs of a case on one line."""
    return ", ".join(f"{name} = {value}" for name, value in inputs.items())


def _input_tex(name: str, value: str) -> str:
    shown = value_tex(value)
    if len(name.partition("_")[0]) == 1 and shown.startswith("$"):  # a letter, perhaps with a subscript
        return f"${'f(x)' if name == 'f' else name} = {shown[1:]}"
    return f"{name.replace('_', ' ')} {shown}"
