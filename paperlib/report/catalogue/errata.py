"""The errata sheet, built once as blocks, and set as Markdown and as a whole LaTeX document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from paperlib.core.display.text_table import latex_text
from paperlib.paper import transcript
from paperlib.paper.claims.checking.claim import FAULTY
from paperlib.paper.claims.checking.record import CAVEAT, Record
from paperlib.paper.claims.checking.wording import counted, listed
from paperlib.paper.proofs import Proofs
from paperlib.paper.transcript.formula import Change, Display
from paperlib.report.ledger import MEANINGS, misprints, read_as
from paperlib.report.markup import PAPER, linked, name, named, page

IN_THEOREMS, IN_OTHER_RESULTS, IN_THE_TEXT, IN_DERIVATIONS = _FAULT_HEADINGS = (
    "Faults in theorems",
    "Faults in corollaries and other results",
    "Faults in the text and tables",
    "Faults within derivations",
)
_PREAMBLE = r"""\documentclass[10pt,a4paper,twocolumn]{article}
\usepackage{amsmath,amssymb,color}
\usepackage[margin=18mm,columnsep=8mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\setlength{\emergencystretch}{3em}
\renewcommand{\labelitemi}{$\bullet$}
\clubpenalty=10000
\widowpenalty=10000
\raggedbottom
"""


class Heading(NamedTuple):
    level: int
    text: str


class Point(NamedTuple):
    label: str
    text: str


Element: TypeAlias = str | Heading | Point | Display | list[str]
"""A paragraph, a heading, a labelled paragraph, a display or a list. Text has maths between dollars, and no markup."""


@dataclass(frozen=True)
class Errata:
    """The faults in what the paper states come first, then those within its proofs, and then the slips of the pen."""

    records: Sequence[Record]  # in the paper's order
    proofs: Proofs

    def markdown(self) -> str:
        opening = f"Corrections to {PAPER}. This sheet is also [a LaTeX document](errata.tex)."
        return page("# Errata", opening, *map(_element_markdown, self._blocks()))

    def latex(self) -> str:
        title = rf"\title{{Errata\\[1ex]\large to {_latex(PAPER)}}}\author{{}}\date{{}}"
        body = "\n\n".join(map(_element_latex, self._blocks())).replace(
            "\n\n\\[", "\n\\["
        )  # a display stays with its lead
        return f"{_PREAMBLE}{title}\n\n\\begin{{document}}\n\\maketitle\n\n{body}\n\n\\end{{document}}\n"

    @cached_property
    def _faults(self) -> dict[str, list[Record]]:
        """The confirmed faults of each kind. A claim that is false comes before those that can be mended."""
        faults = [record for verdict in ("refuted", "corrected") for record in self._confirmed(verdict)]
        kinds = {kind: [record for record in faults if _kind(record) == kind] for kind in _FAULT_HEADINGS}
        return {kind: records for kind, records in kinds.items() if records}

    def _confirmed(self, *verdicts: str) -> list[Record]:
        return [record for record in self.records if record.status == "pass" and record.verdict in verdicts]

    def _blocks(self) -> Iterator[Element]:
        misprinted = [record for record in self._confirmed(*MEANINGS) if record.misprints]
        yield from self._preface(len(misprinted))
        for kind, records in self._faults.items():
            yield Heading(2, kind)
            yield from (block for record in records for block in self._erratum(record))
        if misprinted:
            yield Heading(2, "Misprints")
            yield "These are slips of the pen, whose meaning is not in doubt."
            yield [
                f"In {listed([_place(id, change) for id in ids])}: {read_as(change).replace('For', 'for', 1)}"
                for change, ids in misprints(misprinted).items()
            ]

    def _preface(self, misprinted: int) -> Iterator[Element]:
        holds, readings = len(self._confirmed("holds", "definition")), len(self._confirmed("interpreted"))
        yield (
            f"We checked {counted(len(self.records), 'item')} of the paper: its numbered equations, algorithms and "
            f"tables, and the claims in its text that can be tested. Misprints aside, {holds} hold or are definitions, "
            f"and {readings} hold under a reading, such as $(k-1)!$ for $k-1!$. This sheet gives the "
            f"{len(self._confirmed(*FAULTY))} that fail as they stand, and then the misprints in "
            f"{counted(misprinted, 'item')}."
        )
        if self._faults:
            yield [f"{kind}: {_names(records)}." for kind, records in self._faults.items()]
        if unsettled := [name(record.id) for record in self.records if record.status != "pass"]:
            yield f"This run did not settle {listed(unsettled)}, which the sheet leaves out."
        yield (
            f"{CAVEAT} Each formula was run as printed, and as corrected, against values found independently of the "
            "paper, in exact arithmetic wherever that is possible. Where a correction is called proved, the same "
            "formula was also run on symbols, at the sizes stated. A box marks each change. Long formulas are broken "
            "into short lines, so a line that begins with no sign may continue a product."
        )

    def _erratum(self, record: Record) -> Iterator[Element]:
        entry, proof = transcript.entry(record.id), self.proofs[record.id]
        if record.id.startswith("text-"):
            yield Heading(3, entry.title)
            yield Point("The text, in our paraphrase", record.statement_tex)
        elif entry.part.numbered:
            yield Heading(3, f"{name(record.id)}, in {'the proof of ' if entry.in_proof else ''}{entry.part.name}")
        else:
            yield Heading(3, f"{name(record.id)}, in Section {entry.part.section}")
        yield Point(record.note_heading, self._standing_alone(record.note_tex))
        if entry.formula or entry.headings:
            yield [read_as(change) for change in record.corrections]
        yield Point("Counterexample to the printed form", record.counterexample_tex())
        if entry.formula:
            changes = record.corrections + record.misprints
            yield Point("Corrected form", "")
            yield Display(entry.left.lines + entry.formula.lines).marked(changes, corrected=True)
            if (where := entry.where.marked(changes, corrected=True)) != entry.where:
                yield from ("where", where)
            if record.conditions:
                conditions = "; ".join(record.conditions)
                yield Point("Conditions", f"{conditions[0].upper()}{conditions[1:]}.")
        if proof.status != "not_applicable":
            yield Point(proof.outcome.capitalize(), proof.account_tex)
        elif entry.formula:
            yield Point("Not proved", f"{proof.scope_tex} The corrected form held in {counted(record.cases, 'case')}.")

    def _standing_alone(self, note: str) -> str:
        """The note without its pointers to claims that are not on the sheet."""
        here = [record.id for record in self._confirmed(*FAULTY)]
        return re.sub(r": see (text-[\w.-]*\w)", lambda pointer: pointer[0] if pointer[1] in here else "", note)


def _kind(record: Record) -> str:
    entry = transcript.entry(record.id)
    if entry.in_proof or entry.left:
        return IN_DERIVATIONS
    if entry.part.name.startswith("Theorem"):
        return IN_THEOREMS
    return IN_OTHER_RESULTS if entry.part.numbered or entry.formula else IN_THE_TEXT


def _names(records: Sequence[Record]) -> str:
    numbered = [name(record.id) for record in records if not record.id.startswith("text-")]
    others = len(records) - len(numbered)
    parts = [listed(numbered)] if numbered else []
    if others:
        parts.append(counted(others, "unnumbered statement"))
    return "; also ".join(parts)


def _place(id: str, change: Change) -> str:
    entry = transcript.entry(id)
    if entry.where.marked([change]) != entry.where:
        return f"the where-clause of {name(id)}"
    if transcript.mark_in_text(entry.given, [change]) != entry.given:
        return f"the conditions of {name(id)}"
    return name(id)


def _element_markdown(block: Element) -> str:
    match block:
        case Display():
            return block.markdown()
        case Heading(level, words):
            text = f"{'#' * level} {words}"
        case Point(label, words):
            text = f"*{label}.* {words}".rstrip()
        case list():
            text = "\n".join(f"- {line}" for line in block)
        case _:
            text = block
    return linked(text, "catalogue/")


def _element_latex(block: Element) -> str:
    match block:
        case Display():
            return f"\\[\n{block.latex()}\n\\]"
        case Heading(level, words):
            return rf"\{'section' if level == 2 else 'subsection*'}{{{_latex(words)}}}"
        case Point(label, words):
            return rf"\emph{{{label}.}} {_latex(words)}".rstrip()
        case list():
            items = [rf"\item {_latex(line)}" for line in block]
            return "\n".join([r"\begin{itemize}\raggedright\setlength{\itemsep}{0pt}", *items, r"\end{itemize}"])
        case _:
            return _latex(block)


def _latex(text: str) -> str:
    return re.sub('"(.*?)"', r"``\1''", latex_text(named(text)))
