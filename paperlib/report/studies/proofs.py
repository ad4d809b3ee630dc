"""What notebook 11 shows of the proofs."""

import inspect
from collections import Counter
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from paperlib.core.display.text_table import Sheet
from paperlib.core.errors import InputError
from paperlib.paper.claims.checking.cases import SMALL_FRACTIONS
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.claims.checking.wording import listed
from paperlib.paper.ledger import Ledger
from paperlib.paper.proofs import Proof, Proofs
from paperlib.paper.proofs.prover import prove_claim
from paperlib.paper.selection import find
from paperlib.report.markup import link
from paperlib.report.studies.sentences import Words
from paperlib.report.studies.sides import symbolic_sides

__all__ = ["by_kind", "hidden_fault", "in_coq", "levels", "source", "statement", "symbolic_sides"]


@dataclass(frozen=True, repr=False)
class CodeBlock:
    """A block of source."""

    code: str
    language: str = "python"

    def _repr_markdown_(self) -> str:
        return f"```{self.language}\n{self.code}```"

    def __repr__(self) -> str:
        return self.code


def source(id: str) -> CodeBlock:
    """The function that checks an item, without its declaration."""
    code = inspect.getsource(find(id).formula)
    return CodeBlock(code[code.index("def ") :])


def hidden_fault(id: str) -> Sheet:
    """How the seeded check and the prover judge a formula in f, x, X, n and t, with and without a fault that hides."""
    claim = find(id)

    def faulty(f: Any, x: Any, X: Any, n: int, t: int) -> tuple[Any, Any]:
        left, right = claim.formula(f, x, X, n, t)
        return left, right + prod(x - point for point in SMALL_FRACTIONS)

    spoilt = replace(claim, formula=faulty)
    versions = [("as it is", claim), (f"plus a polynomial of degree {len(SMALL_FRACTIONS)}", spoilt)]
    rows = [[name, check_claim(version, 50, 0).status, prove_claim(version).outcome] for name, version in versions]
    return Sheet(["Formula", "Seeded cases", "Symbols"], rows, align="lll")


def by_kind(proofs: Proofs) -> Sheet:
    """How many proofs lean on each set of theorems, and how many items have none for each reason."""

    def kind(proof: Proof) -> str:
        return (
            f"It assumes {listed(proof.assumes or ['only algebra'])}." if proof.status == "proved" else proof.scope_tex
        )

    in_order = sorted(proofs, key=lambda proof: (proof.status != "proved", len(proof.assumes)))
    counts = Counter((proof.outcome, kind(proof)) for proof in in_order)
    rows = [[outcome, count, words] for (outcome, words), count in counts.items()]
    return Sheet(["Outcome", "Items", "Each of these"], rows, proofs.summary(), align="lrl")


def statement(proof: Proof) -> CodeBlock:
    """The theorem in Coq that proves an item for all sizes."""
    if not proof.all_sizes:
        raise InputError(f"{proof.id} has no theorem in Coq")
    return CodeBlock(f"{proof.all_sizes.statement}\n", "text")


def in_coq(proofs: Proofs) -> Words:
    """The items that are proved for all sizes, with links from a notebook to their pages."""
    links = [link(proof.id, "../results/catalogue/") for proof in proofs if proof.all_sizes]
    return Words(f"Proved for all sizes: {listed(links)}.")


def levels(ledger: Ledger, proofs: Proofs) -> Sheet:
    """How many items each level of checking reaches."""
    tried, proved = sum(record.cases > 0 for record in ledger), proofs.counts()["proved"]
    rows = [
        ["Cases", "`paper.verify`", tried, "Its verdict is borne out on the numbers and functions that were tried."],
        [
            "Fixed sizes",
            "`paper.prove`",
            proved,
            "It is true at each size run, for all that is in its scope.",
        ],
        ["All sizes", "`make formal`", sum(bool(proof.all_sizes) for proof in proofs), "It is true at every size."],
    ]
    caption = f"Of the paper's {len(proofs)} items. What is proved of one that has a fault is its corrected form."
    return Sheet(["Level", "Run by", "Items", "What it shows of each"], rows, caption, align="llrl")
