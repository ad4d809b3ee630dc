"""What the prover found out, about one item and about many."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

from paperlib.core.display.text_table import Sheet
from paperlib.paper.claims.checking.record import Fields
from paperlib.paper.claims.checking.wording import counted, listed, plain
from paperlib.paper.formal import Theorem, theorems
from paperlib.paper.ledger import SCHEMA_VERSION
from paperlib.paper.selection import find

ProofStatus: TypeAlias = Literal["proved", "disproved", "not_applicable"]


@dataclass(frozen=True)
class Proof:
    """The proof of one item of the paper, or the reason why it has none.

    Attributes:
        id: As in the ledger.
        status: "proved", "disproved" or "not_applicable". For a corrected item it is that of the corrected form.
        sizes: The least and largest of each integer that was covered, by its letter; None if not applicable.
        scope_tex: What exactly was shown, or why there is no proof, with its maths as LaTeX between dollar signs.
        assumes: The classical theorems that it leans on.
        faults: How many faults of the printed form were each disproved by itself.
        limit: The largest n, if that is less than `up_to` asked for; otherwise None.
        stopped: Whether there is no proof because the prover raised an exception.
    """

    id: str
    status: ProofStatus
    sizes: Fields | None
    scope_tex: str
    assumes: tuple[str, ...] = ()
    faults: int = 0
    limit: int | None = None
    stopped: bool = False

    @property
    def scope(self) -> str:
        """What exactly was shown, or why there is no proof, in plain text."""
        return plain(self.scope_tex)

    @property
    def all_sizes(self) -> Theorem | None:
        """The theorem in Coq that carries this proof over to all sizes, if there is one. `make formal` checks it."""
        return theorems().get(self.id) if self.status == "proved" else None

    @property
    def all_sizes_tex(self) -> str:
        """That theorem in a sentence, to be typeset; empty if there is none."""
        if not (found := self.all_sizes):
            return ""
        return f"It is proved for all $n$ in Coq, as `{found.theorem}` in {found.file}."

    @property
    def account_tex(self) -> str:
        """The scope and then the theorems that are assumed, to be typeset."""
        return f"{self.scope_tex} The proof assumes {listed(self.assumes)}." if self.assumes else self.scope_tex

    @property
    def outcome(self) -> str:
        """The status in words: "proved", "disproved" or "no proof"."""
        return "no proof" if self.status == "not_applicable" else self.status

    def as_dict(self) -> dict[str, Any]:
        """The entry of proofs.json."""
        sizes = None if self.sizes is None else {letter: list(ends) for letter, ends in self.sizes.items()}
        return {
            "id": self.id,
            "status": self.status,
            "sizes": sizes,
            "scope": self.scope,
            "assumes": [*self.assumes],
            "all_sizes": self.all_sizes.as_dict() if self.all_sizes else None,
        }

    def __str__(self) -> str:
        return f"{self.id}: {self.outcome}. {plain(self.account_tex)} {plain(self.all_sizes_tex)}".rstrip()

    def _repr_markdown_(self) -> str:
        return f"**{self.id}: {self.outcome}.** {self.account_tex} {self.all_sizes_tex}".rstrip()


@dataclass(frozen=True)
class Proofs:
    """The proofs of one run. Iterate over them, or index them by id or by position."""

    proofs: tuple[Proof, ...]

    def __iter__(self) -> Iterator[Proof]:
        return iter(self.proofs)

    def __len__(self) -> int:
        return len(self.proofs)

    def __getitem__(self, key: str | int) -> Proof:
        return {proof.id: proof for proof in self}[find(key).id] if isinstance(key, str) else self.proofs[key]

    def counts(self) -> dict[str, int]:
        """How many items have each status."""
        counts = Counter(proof.status for proof in self)
        return {status: counts[status] for status in get_args(ProofStatus)}

    def summary(self) -> str:
        """The counts. An item that is false as printed is never counted as just proved."""
        proved, disproved, without = self.counts().values()
        mended = sum(bool(proof.faults) for proof in self)
        counts = {
            "proved without correction": proved - mended,
            "disproved as printed and proved once corrected": mended,
            "disproved against the verdict": disproved,
            "without a proof": without,
        }
        phrases = [f"{count} {words}" for words, count in counts.items() if count]
        reach = " A proof covers the sizes that it states." if proved else ""
        if in_coq := sum(proof.all_sizes is not None for proof in self):
            reach += f" Coq proves {counted(in_coq, 'item')} for all sizes."
        return f"{counted(len(self), 'item')}: {', '.join(phrases) or 'none was named'}.{reach}"

    def json(self) -> str:
        """The text of proofs.json, with one line for each item."""
        lines = ",\n".join(f"    {json.dumps(proof.as_dict())}" for proof in self)
        return f'{{\n  "schema_version": {SCHEMA_VERSION},\n  "proofs": [\n{lines}\n  ]\n}}\n'

    def files(self) -> dict[str, str]:
        """The text of each file of the results, by its path."""
        return {"proofs.json": self.json()}

    def _repr_markdown_(self) -> str:
        rows = [[proof.id, proof.outcome, f"{proof.account_tex} {proof.all_sizes_tex}".rstrip()] for proof in self]
        return Sheet(["item", "outcome", "scope"], rows, self.summary(), align="lll").markdown()

    def __repr__(self) -> str:
        return f"<{self.summary().removesuffix('.')}>"
