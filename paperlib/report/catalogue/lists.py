"""The pages that list things: the catalogue's index, the notation, and the front page of the results."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from paperlib.core.display.text_table import Sheet
from paperlib.paper import transcript
from paperlib.paper.claims.checking.claim import FAULTY
from paperlib.paper.claims.checking.record import Record
from paperlib.paper.experiment import original
from paperlib.paper.ledger import Ledger
from paperlib.paper.proofs import Proof, Proofs
from paperlib.paper.transcript.formula import Display
from paperlib.report.catalogue.standing import LEVELS, Standing, level_of
from paperlib.report.comparison import Comparison
from paperlib.report.folder import first_line_of
from paperlib.report.ledger import MEANINGS, LedgerReport
from paperlib.report.markup import PAPER, anchor, heading_of, link, linked, page, titled, versions


def index(records: Sequence[Record], ledger: Ledger, proofs: Proofs) -> str:
    """The paper at a glance, and then every item under its section and theorem."""
    sections = {
        number: list(group) for number, group in groupby(records, lambda r: transcript.entry(r.id).part.section)
    }
    glance = [
        [
            _link_to_heading(transcript.section_title(number)),
            len(group),
            sum(record.verdict in FAULTY for record in group),
            *(sum(level_of(proofs[record.id]) == level for record in group) for level in LEVELS[1:]),
        ]
        for number, group in sections.items()
    ]
    return page(
        "# Catalogue",
        f"A page for every equation, algorithm and table of {PAPER}, and for each claim in its prose that can be "
        "tested. The [assessment](../assessment.md) sums them up, the [errata](../errata.md) gather the faults, and "
        "[Notation](../notation.md) explains the symbols.",
        Sheet(["Section", "Items", "Faulty", "Proved at fixed sizes only", "Proved for all $n$"], glance).markdown(),
        "\n".join(f"- **{verdict}** ({count}): {MEANINGS[verdict]}." for verdict, count in ledger.counts().items()),
        "An item is faulty if it is corrected or refuted. It counts as proved if its corrected form is. An item that "
        "is not marked proved is checked on cases only. Section 7's claims are listed where the paper first makes "
        "them, if it does so earlier.",
        *(block for number, group in sections.items() for block in _section(number, group, proofs)),
        "## Verdicts by kind of item",
        ledger.summary(),
        LedgerReport(ledger).counts().markdown(),
    )


def notation() -> str:
    """Every symbol, under a heading that its key links to."""
    blocks = [
        "# Notation",
        "The paper's symbols, explained in our words. Each definition is in its right form, which is not always the "
        "printed one. In the [catalogue](catalogue/README.md), a long formula is broken into short lines with no "
        "change of symbol, so a line that begins with no sign may continue a product.",
    ]
    for symbol in transcript.symbols().values():
        source = f" See {link(symbol.source, 'catalogue/')}." if symbol.source else ""
        blocks += [
            f"## {symbol.name}",
            f"${symbol.symbol}$: {linked(symbol.meaning, 'catalogue/')}.{source}",
        ]
        if symbol.definition:
            blocks.append(Display.of(symbol.definition).markdown())
    return page(*blocks)


def front_page(standing: Standing, ledger: Ledger) -> str:
    """results/README.md. It links to each file and folder beside it, which is how `save` knows them for ours."""
    comparison = Comparison.of(dps=ledger.dps)
    differing = dict.fromkeys(link(cell.item, "catalogue/") for cell in comparison.cells if cell.status != "match")
    return page(
        first_line_of("reproduce"),
        "# Results",
        f"{PAPER}, computed again from first principles and checked item by item, at {ledger.dps} digits. {versions()}",
        "\n".join(
            [
                "- [Assessment](assessment.md): whether the theorems stand and which faults matter.",
                "- [Catalogue](catalogue/README.md): a page for each item, with its formula, verdict, proof and check.",
                "- [Errata](errata.md): the faults and misprints on one sheet, also as [LaTeX](errata.tex).",
                "- [Tables and figures](reproduction.md): the nine tables and (3.21)-(3.36), as we compute them.",
                "- [Notation](notation.md): the paper's symbols.",
            ]
        ),
        "## What was found",
        linked(standing.verdict(), "catalogue/"),
        f"**Verdicts.** {ledger.summary()}",
        f"**Proofs.** {standing.proofs.summary()} Each item's page says exactly what its proof covers.",
        f"**Numbers.** {comparison.sentence()}" + (f" See {' and '.join(differing)}." if differing else ""),
        f"**Tables 5-7 and (3.21)-(3.36).** {original(ledger.dps).certificate}",
        "## For programs",
        "[ledger.json](ledger.json) has the verdicts, [proofs.json](proofs.json) the proofs, and "
        "[comparison.csv](comparison.csv) each printed number beside ours. [tables/](tables/) has CSV, Markdown and "
        "LaTeX, and [figures/](figures/) has SVG.",
    )


def _link_to_heading(title: str) -> str:
    return f"[{title}](#{anchor(title)})"


def _section(number: int, records: Sequence[Record], proofs: Proofs) -> Iterator[str]:
    yield f"## {transcript.section_title(number)}"
    for part, group in groupby(records, lambda record: transcript.entry(record.id).part):
        yield f"### {heading_of(part)}"
        for in_proof, items in groupby(group, lambda record: transcript.entry(record.id).in_proof):
            rows = [[_item(record), _verdict(record, proofs[record.id])] for record in items]
            kind = "Step of its proof" if in_proof else "Statement" if part.numbered else "Item"
            yield Sheet([kind, "Verdict"], rows, align="ll").markdown()


def _item(record: Record) -> str:
    text = titled(record.id, link(record.id))
    return f"In prose: {text}" if record.id.startswith("text-") else text


def _verdict(record: Record, proof: Proof) -> str:
    if record.status != "pass":
        return "**not borne out**"
    words = [f"**{record.verdict}**" if record.verdict in FAULTY else record.verdict]
    if record.misprints:
        words.append("with a misprint")
    if proof.status != "not_applicable" or proof.all_sizes:
        outcome = "**disproved**" if proof.status == "disproved" else level_of(proof)
        words.append(f"then {outcome}" if record.verdict in FAULTY else outcome)
    return ", ".join(words)
