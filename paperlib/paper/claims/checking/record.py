"""What a run found out about one claim."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from paperlib.paper.claims.checking.claim import Verdict

Status: TypeAlias = Literal["pass", "fail", "error"]


class Fields(Mapping[str, Any]):
    """An immutable mapping whose keys are attributes too."""

    __slots__ = ("_pairs",)
    _pairs: tuple[tuple[str, Any], ...]

    def __init__(self, fields: Mapping[str, Any]) -> None:
        object.__setattr__(self, "_pairs", tuple(fields.items()))

    def __getitem__(self, key: str) -> Any:
        return dict(self._pairs)[key]

    def __iter__(self) -> Iterator[str]:
        return (key for key, _ in self._pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"cannot assign to {name}")

    def __hash__(self) -> int:
        return hash(frozenset(self._pairs))

    def __reduce__(self) -> tuple[Any, ...]:
        return Fields, (dict(self),)

    def __repr__(self) -> str:
        return repr(dict(self))


@dataclass(frozen=True)
class Record:
    """One claim of ledger.json, and its printed form. A counterexample has `inputs`, `lhs` and `rhs`."""

    id: str
    verdict: Verdict
    status: Status
    cases: int
    counterexample: Fields | None
    note: str
    statement: str

    def as_dict(self) -> dict[str, Any]:
        """The claim as ledger.json has it."""
        found = self.counterexample
        counterexample = {**found, "inputs": dict(found.inputs)} if found else None
        keys = {"id": self.id, "verdict": self.verdict, "status": self.status, "cases": self.cases}
        return keys | {"counterexample": counterexample, "note": self.note}

    def sections(self) -> dict[str, str]:
        """The printed form, the note and any counterexample, under their headings."""
        heading = {"interpreted": "Reading", "corrected": "Correction", "refuted": "Finding"}.get(self.verdict, "Note")
        sections = {"As printed": self.statement, heading: self.note}
        if found := self.counterexample:
            sides = f"left side:  {found.lhs}\nright side: {found.rhs}"
            sections["Counterexample"] = f"{inputs_text(found.inputs)}\n{sides}"
        return sections

    def headline(self) -> str:
        """The id, the verdict and how the run went."""
        return f"{self.id}: {self.verdict} ({self.status}, {self.cases} case{'s' * (self.cases != 1)})"

    def __str__(self) -> str:
        parts = [f"{heading}\n{textwrap.indent(text, '  ')}" for heading, text in self.sections().items()]
        return "\n\n".join([self.headline(), *parts])

    def _repr_markdown_(self) -> str:
        parts = [f"**{self.headline()}**"]
        for heading, text in self.sections().items():
            parts.append(
                f"*{heading}.* {markdown(text)}" if text == self.note else f"*{heading}*\n\n```text\n{text}\n```"
            )
        return "\n\n".join(parts)


def inputs_text(inputs: Mapping[str, Any]) -> str:
    """The inputs of a case on one line."""
    return ", ".join(f"{name} = {value}" for name, value in inputs.items())


def markdown(text: str) -> str:
    """Plain text that Markdown will leave as it is."""
    return text.translate({ord(sign): f"\\{sign}" for sign in "\\*_~`"} | {ord("<"): "&lt;", ord(">"): "&gt;"})
