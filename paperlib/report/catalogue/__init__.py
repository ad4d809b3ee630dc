"""The checked paper: the assessment, the errata, a page for each item, an index and the notation."""

from dataclasses import dataclass

from paperlib.paper import transcript
from paperlib.paper.ledger import Ledger
from paperlib.paper.proofs import Proofs
from paperlib.report.catalogue.assessment import assessment
from paperlib.report.catalogue.errata import Errata
from paperlib.report.catalogue.item import ItemPage
from paperlib.report.catalogue.lists import front_page, index, notation
from paperlib.report.catalogue.standing import Standing
from paperlib.report.folder import PAGE


@dataclass(frozen=True, repr=False)
class Catalogue:
    """The pages that say what each item of the paper states, whether it is true, and how that is known.

    Attributes:
        ledger: The verdicts, from `paper.verify`.
        proofs: The proofs of the same items, from `paper.prove`.

    Example:
        >>> from paperlib import paper
        >>> files = Catalogue(paper.verify(["4.20"]), paper.prove(["4.20"])).files()
        >>> print(files["catalogue/eq-4.20.md"].partition("\\n")[0])
        # (4.20) The weights behind the point, simplified
    """

    ledger: Ledger
    proofs: Proofs

    def files(self) -> dict[str, str]:
        """The text of catalogue/, the errata, the notation, the front page and the two JSON files, by path.

        A run of every item also gives the assessment and its graph.
        """
        ledger, proofs = self.ledger, self.proofs
        records = sorted(ledger, key=lambda record: transcript.place(record.id))
        ids = ["", *(record.id for record in records), ""]
        standing = Standing(records, proofs)
        errata = Errata(standing, ledger.dps)
        is_whole = {record.id for record in records} >= set(transcript.ids())
        pages = [
            ItemPage(record, standing, ledger.dps, ledger.seed, before, after)
            for before, record, after in zip(ids, records, ids[2:], strict=False)
        ]
        return {f"catalogue/{page.record.id}.md": page.markdown() for page in pages} | {
            f"catalogue/{PAGE}": index(records, ledger, proofs),
            **(assessment(standing, ledger.dps) if is_whole else {}),
            "errata.md": errata.markdown(),
            "errata.tex": errata.latex(),
            "notation.md": notation(),
            "ledger.json": ledger.json(),
            "proofs.json": proofs.json(),
            PAGE: front_page(standing, ledger),
        }

    def _repr_markdown_(self) -> str:
        return f"{self.ledger.summary()} {self.proofs.summary()}"

    def __repr__(self) -> str:
        return f"<catalogue of {len(self.ledger)} items>"
