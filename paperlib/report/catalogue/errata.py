"""The errata sheet, built once as blocks, and set as Markdown and as a whole LaTeX document."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from typing import NamedTuple, TypeAlias

from paperlib.core.display.text_table import latex_text
from paperlib.paper import transcript
from paperlib.paper.claims.checking.record import CAVEAT, Record
from paperlib.paper.claims.checking.wording import listed
from paperlib.paper.transcript.formula import Change, Display
from paperlib.report.catalogue import cautions
from paperlib.report.catalogue.cautions import Point
from paperlib.report.catalogue.standing import GRAVITIES, SharedFault, Standing, level_of
from paperlib.report.ledger import misprints, read_as
from paperlib.report.markup import PAPER, linked, name, named, page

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


Element: TypeAlias = str | Heading | Point | Display | list[str]
"""A paragraph, a heading, a labelled paragraph, a display or a list. Text has maths between dollars, and no markup."""


@dataclass(frozen=True)
class Errata:
    """The verdict comes first, then each fault once, the gravest first, and then the slips of the pen."""

    standing: Standing
    dps: int

    def markdown(self) -> str:
        opening = f"Corrections to {PAPER}. {_sender()}. This sheet is also [a LaTeX document](errata.tex)."
        return page("# Errata", opening, *map(_element_markdown, self._blocks()))

    def latex(self) -> str:
        title = rf"\title{{Errata\\[1ex]\large to {_latex(PAPER)}}}\author{{{_sender()}}}\date{{}}"
        body = "\n\n".join(map(_element_latex, self._blocks()))
        body = body.replace("\n\n\\[", "\\nopagebreak\n\\[")  # a display stays with its lead
        return f"{_PREAMBLE}{title}\n\n\\begin{{document}}\n\\maketitle\n\n{body}\n\n\\end{{document}}\n"

    @cached_property
    def _records(self) -> dict[str, Record]:
        return {record.id: record for record in self.standing.records if record.status == "pass"}

    def _blocks(self) -> Iterator[Element]:
        yield from self._preface()
        for gravity in GRAVITIES:
            if blocks := [block for fault in self.standing.of_gravity(gravity) for block in self._erratum(fault)]:
                yield from (Heading(2, gravity), *blocks)
        if slips := misprints(self._records.values()):
            yield Heading(2, "Misprints")
            yield "These are slips of the pen, whose meaning is not in doubt."
            yield [_in([_place(id, change) for id in ids], change) for change, ids in slips.items()]

    def _preface(self) -> Iterator[Element]:
        yield self.standing.verdict()
        yield "Three more findings need no change to a formula, but matter to anyone who uses the methods."
        yield from (cautions.order_on_fixed_nodes(), cautions.floating_point(), cautions.least_squares(self.dps))
        yield Point(
            "How to read this sheet",
            f"{CAVEAT} We evaluated each formula as printed and as corrected, against values found independently of "
            "the paper, in exact arithmetic wherever possible. A red box marks each change. Long formulas are broken "
            "into short lines, so a line that begins with no sign may continue a product.",
        )

    def _erratum(self, fault: SharedFault) -> Iterator[Element]:
        records = [self._records[id] for id in fault.ids]
        instances = {record.id: own for record in records for own in record.faults if own.name == fault.name}
        yield Heading(3, f"Fault {self.standing.faults.index(fault) + 1}: {fault.name}")
        yield Point("Where", _places(fault.ids) + fault.unreached(fault.ids))
        for record in records:
            if record.id.startswith("text-"):
                yield Point("The text, in our words", record.statement_tex)
        yield fault.explanation_tex
        places: dict[Change, list[str]] = {}
        for id, own in instances.items():
            for change in own.changes:
                places.setdefault(change, []).append(id)
        if places:
            yield [_in(ids, change) if len(ids) < len(records) else read_as(change) for change, ids in places.items()]
        for example, ids in _grouped(fault.ids, lambda id: instances[id].counterexample_tex()).items():
            yield Point(f"Counterexample to {listed(ids)}" if len(records) > 1 else "Counterexample", example)
        for record in records:
            if fault == next(other for other in reversed(self.standing.faults) if record.id in other.ids):
                yield from self._corrected(record)

    def _corrected(self, record: Record) -> Iterator[Element]:
        """The whole formula, under the last of its faults."""
        entry, changes = transcript.entry(record.id), record.corrections + record.misprints
        if not entry.formula or not record.corrections:
            return
        level = level_of(self.standing.proofs[record.id]).replace("all n", "all $n$")
        yield Point(f"{record.id} as corrected", f"It is {level}.")
        yield Display(entry.left.lines + entry.formula.lines).marked(changes, corrected=True)
        if (where := entry.where.marked(changes, corrected=True)) != entry.where:
            yield from ("where", where)


def _sender() -> str:
    return f"From the paperlib project, version {version('paperlib')}"


def _in(places: Sequence[str], change: Change) -> str:
    return f"In {listed(places)}: {read_as(change).replace('For', 'for', 1)}"


def _grouped(ids: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for id in ids:
        groups.setdefault(key(id), []).append(id)
    return groups


def _places(ids: Sequence[str]) -> str:
    def part_of(id: str) -> str:
        entry = transcript.entry(id)
        if not entry.part.numbered:
            return f"Section {entry.part.section}"
        return f"the proof of {entry.part.name}" if entry.in_proof else entry.part.name

    return "; ".join(f"{listed(items)}, in {part}" for part, items in _grouped(ids, part_of).items()) + "."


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
            return rf"\emph{{{_latex(label)}.}} {_latex(words)}".rstrip()
        case list():
            items = [rf"\item {_latex(line)}" for line in block]
            return "\n".join([r"\begin{itemize}\raggedright\setlength{\itemsep}{0pt}", *items, r"\end{itemize}"])
        case _:
            return _latex(block)


def _latex(text: str) -> str:
    return re.sub('"(.*?)"', r"``\1''", latex_text(named(text)))
