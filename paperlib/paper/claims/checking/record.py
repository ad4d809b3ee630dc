"""What a run found out about one claim."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from paperlib.core.immutable import Immutable
from paperlib.paper import transcript
from paperlib.paper.claims.checking.claim import Verdict
from paperlib.paper.claims.checking.fault import SIDES, Fault, as_json, sentence
from paperlib.paper.claims.checking.wording import counted, escape_markdown, plain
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
        note: Any faults, readings and remarks, in plain text; or what went wrong.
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
        faults: The confirmed faults, each with its name, gravity, explanation, changes and own counterexample.
        readings_tex: The part of the note that says how the notation or prose is read; often empty.
        remarks_tex: The part of the note that is neither a fault nor a reading; often empty.
        page_checked: Whether this run evaluated the item's displayed LaTeX, and it agreed with the verdict.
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
    faults: tuple[Fault, ...] = ()
    readings_tex: str = ""
    remarks_tex: str = ""
    page_checked: bool = False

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
    def page_note(self) -> str:
        """Why its displayed formula is never evaluated, with maths in LaTeX; empty if it is, or if it has none."""
        return transcript.entry(self.id).hints.skipped

    @property
    def needs_caveat(self) -> bool:
        """Whether it finds a fault or misprint in a formula, which may be the transcriber's."""
        return self.status == "pass" and bool(self.misprints or self.corrections)

    def as_dict(self) -> dict[str, Any]:
        """The claim as ledger.json has it."""
        keys = {"id": self.id, "verdict": self.verdict, "status": self.status, "cases": self.cases}
        misprints = [misprint._asdict() for misprint in self.misprints]
        return keys | {
            "counterexample": as_json(self.counterexample),
            "note": self.note,
            "misprints": misprints,
            "uses": [*self.uses],
            "faults": [fault.as_dict() for fault in self.faults],
            "page_checked": self.page_checked,
        }

    def sections(self) -> dict[str, str]:
        """The statement, its conditions, the note and any counterexample, in plain text under their headings."""
        sections = {self._statement_heading: self.statement}
        if self.conditions:
            sections["Conditions"] = plain("; ".join(self.conditions))
        return sections | {heading: plain(text) for heading, text in self._findings(self.note).items()}

    def counterexample_tex(self) -> str:
        """A counterexample to the item as printed, as a sentence to be typeset; empty if there is none."""
        if len(self.faults) == 1:
            return self.faults[0].counterexample_tex()
        return sentence(self.counterexample, self.sides) if self.counterexample else ""

    def _findings(self, note: str) -> dict[str, str]:
        """Each fault with its counterexample, and then the readings and remarks; or else the note."""
        if not self.faults:
            return {self.note_heading: note}
        findings = {}
        for place, fault in enumerate(self.faults, 1):
            number = f" {place}" if len(self.faults) > 1 else ""
            findings[self.note_heading + number] = fault.explanation_tex
            findings["Counterexample" + number] = fault.counterexample_tex()
        findings |= {"Reading": self.readings_tex, "Note": self.remarks_tex}
        return {heading: text for heading, text in findings.items() if text}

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
        sections |= self._findings(self.note_tex or escape_markdown(self.note))
        if formula and self.faults and self.corrections:
            sections["Corrected"] = self._typeset(corrected=True)
        return "\n\n".join([f"**{self.headline()}**", *(f"*{name}.* {text}" for name, text in sections.items())])

    def _typeset(self, corrected: bool) -> str:
        """The whole formula as a paragraph of its own, with its changes boxed; empty if the item has none."""
        if self.id not in transcript.ids():
            return ""
        formula = transcript.entry(self.id).markdown([*self.corrections, *self.misprints], corrected)
        return f"\n\n{formula}" if formula else ""
