"""Views of the ledger for a notebook, with links into the catalogue."""

from collections.abc import Iterable
from dataclasses import dataclass

from paperlib.core.display.text_table import Sheet
from paperlib.paper import transcript
from paperlib.paper.claims.checking.record import Record
from paperlib.paper.ledger import Ledger
from paperlib.paper.transcript.formula import Change
from paperlib.report.markup import link, linked

MEANINGS = {
    "holds": "true as printed",
    "interpreted": "true under a stated reading",
    "corrected": "false as printed, and true once corrected",
    "refuted": "a claim in prose that is false",
    "definition": "a definition, with nothing to test",
}
_KIND_HEADINGS = {"eq": "equations", "algorithm": "algorithms", "table": "tables", "text": "prose"}


@dataclass(frozen=True, repr=False)
class Findings:
    """A list of items for Jupyter to show. Formulas and prose are too wide for a table.

    Attributes:
        entries: For each id, a sentence and the points under it, in Markdown.
    """

    entries: dict[str, list[str]]

    def markdown(self) -> str:
        """The whole list."""
        return "\n\n".join("\n- ".join(lines) for lines in self.entries.values())

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<{len(self.entries)} findings>"


@dataclass(frozen=True, repr=False)
class LedgerReport:
    """Views of one run of `paper.verify`, with their maths typeset. In Jupyter it counts the verdicts.

    Attributes:
        ledger: The run.
        catalogue: The address of the catalogue's folder, to which each item links.

    Example:
        >>> from paperlib import paper
        >>> list(LedgerReport(paper.verify(["5.3", "5.5"])).corrections().entries)
        ['eq-5.3']
    """

    ledger: Ledger
    catalogue: str = "../results/catalogue/"

    def files(self) -> dict[str, str]:
        """The text of ledger.json, by its path."""
        return {"ledger.json": self.ledger.json()}

    def markdown(self) -> str:
        """The counts, the faults and every item, as one section of a page."""
        parts = [
            "## The ledger",
            self._repr_markdown_(),
            "### Formulas that fail as printed",
            self.corrections().markdown(),
            "### Claims in prose that are false",
            self.refutations().markdown(),
            "### Every item",
            self.items().markdown(),
        ]
        return "\n\n".join(parts)

    def counts(self) -> Sheet:
        """How many items of each kind have each verdict."""
        rows = []
        for verdict, meaning in MEANINGS.items():
            kinds = [record.id.partition("-")[0] for record in self._with(verdict)]
            rows.append([verdict, meaning, *map(kinds.count, _KIND_HEADINGS), len(kinds)])
        return Sheet(["verdict", "meaning", *_KIND_HEADINGS.values(), "all"], rows, align="ll")

    def corrections(self, *sections: int) -> Findings:
        """Each correction, with the pieces that it changes and a counterexample.

        Args:
            *sections: Only the items in these sections of the paper; by default, all.
        """
        return self._findings(
            (record, [record.note_tex, *map(read_as, record.corrections)])
            for record in self._with("corrected")
            if not sections or transcript.entry(record.id).part.section in sections
        )

    def refutations(self) -> Findings:
        """Each false claim in our words, what is true instead, and its counterexample."""
        return self._findings((record, [record.statement_tex, record.note_tex]) for record in self._with("refuted"))

    def prose(self) -> Findings:
        """The claims in prose that stand, in our words."""
        records = [record for record in self._with("holds", "interpreted") if record.id.startswith("text-")]
        return self._findings((record, [record.statement_tex, record.note_tex]) for record in records)

    def misprints(self) -> Sheet:
        """Each slip of the pen, with the items that have it."""
        rows = [
            [f"${printed}$", f"${meant}$", self._links(ids)] for (printed, meant), ids in misprints(self.ledger).items()
        ]
        return Sheet(["printed", "meant", "items"], rows, align="lll")

    def readings(self) -> Sheet:
        """Each reading, with the items that need it."""
        items: dict[str, list[str]] = {}
        for record in self._with("interpreted"):
            if not record.id.startswith("text-"):
                items.setdefault(record.note_tex, []).append(record.id)
        rows = [[linked(note, self.catalogue), self._links(ids)] for note, ids in items.items()]
        return Sheet(["reading", "items"], rows, align="ll")

    def items(self) -> Sheet:
        """One row for each item."""
        rows = [
            [link(r.id, self.catalogue), r.verdict, r.status, r.cases, linked(r.note_tex, self.catalogue)]
            for r in self.ledger
        ]
        return Sheet(["item", "verdict", "status", "cases", "note"], rows, align="lllrl")

    def _with(self, *verdicts: str) -> list[Record]:
        return [record for record in self.ledger if record.verdict in verdicts]

    def _links(self, ids: Iterable[str]) -> str:
        return ", ".join(link(id, self.catalogue) for id in ids)

    def _findings(self, said: Iterable[tuple[Record, list[str]]]) -> Findings:
        entries = {}
        for record, sentences in said:
            if record.counterexample:
                sentences.append(f"Counterexample. {record.counterexample_tex()}")
            lead, *points = (linked(sentence, self.catalogue, but=record.id) for sentence in sentences)
            entries[record.id] = [f"**{link(record.id, self.catalogue)}.** {lead}", *points]
        return Findings(entries)

    def _repr_markdown_(self) -> str:
        return f"{self.ledger.summary()}\n\n{self.counts().markdown()}"

    def __repr__(self) -> str:
        return repr(self.ledger)


def read_as(change: Change) -> str:
    """A change in the customary words of an erratum."""
    printed, meant = change
    return f"For ${printed}$ read ${meant}$."


def misprints(records: Iterable[Record]) -> dict[Change, list[str]]:
    """Each misprint once, with the ids of the items that have it."""
    places: dict[Change, list[str]] = {}
    for record in records:
        for change in record.misprints:
            places.setdefault(change, []).append(record.id)
    return places
