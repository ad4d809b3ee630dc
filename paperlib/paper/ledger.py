"""The ledger: a computed verdict on every equation, algorithm and table of the paper, and on its claims in prose."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import get_args, overload

from paperlib.core.checks import whole
from paperlib.core.display.text_table import Sheet
from paperlib.paper.claims.checking.claim import Verdict
from paperlib.paper.claims.checking.record import Record
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.claims.checking.wording import counted, escape_markdown
from paperlib.paper.comparison import MIN_DPS
from paperlib.paper.experiment.experiment import MAX_DPS
from paperlib.paper.selection import Track, find, is_one_item, largest_order, largest_size, select

SCHEMA_VERSION = 1
MAX_SEED = 2**64

_PHRASES = {  # of one item, and of several
    "holds": ("holds", "hold"),
    "interpreted": ("holds under a stated reading", "hold under a stated reading"),
    "corrected": ("holds once corrected", "hold once corrected"),
    "refuted": ("is refuted", "are refuted"),
    "definition": ("is a definition", "are definitions"),
    "unconfirmed": ("is not borne out", "are not borne out"),
}


@dataclass(frozen=True)
class Ledger:
    """The records of one run. Iterate over it, or index it by id or by position.

    Attributes:
        dps: The digits of the checks that cannot be exact.
        seed: What chose the random cases.
        claims: The records.
        up_to: The size to which n was raised, or None.
        orders_up_to: Likewise for k and t.
    """

    dps: int
    seed: int
    claims: tuple[Record, ...]
    up_to: int | None = None
    orders_up_to: int | None = None

    def __iter__(self) -> Iterator[Record]:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __getitem__(self, key: str | int) -> Record:
        return {record.id: record for record in self}[find(key).id] if isinstance(key, str) else self.claims[key]

    @property
    def passed(self) -> bool:
        """Whether the run bore every verdict out."""
        return all(record.status == "pass" for record in self)

    def counts(self) -> dict[str, int]:
        """How many items have each verdict."""
        counts = Counter(record.verdict for record in self)
        return {verdict: counts[verdict] for verdict in get_args(Verdict)}

    def summary(self) -> str:
        """The counts and the outcome, in two sentences."""
        counts = Counter(record.verdict if record.status == "pass" else "unconfirmed" for record in self)
        phrases = [
            f"{counts[key]} {one if counts[key] == 1 else several}"
            for key, (one, several) in _PHRASES.items()
            if counts[key]
        ]
        cases = sum(record.cases for record in self)
        sizes = f", for n up to {self.up_to}" if self.up_to else ""
        if short := sum(record.limit is not None for record in self):
            sizes += f" ({short} of them stopped sooner)"
        if self.orders_up_to:
            sizes += f", for k and t up to {self.orders_up_to}"
        return (
            f"{counted(len(self), 'item')}: {', '.join(phrases) or 'none was named'}. "
            f"This run bore out {len(self) - counts['unconfirmed']} of these verdicts, "
            f"on {cases} cases at {self.dps} digits with seed {self.seed}{sizes}."
        )

    def json(self) -> str:
        """The text of ledger.json."""
        raised = {"up_to": self.up_to, "orders_up_to": self.orders_up_to}
        settings = {"dps": self.dps, "seed": self.seed} | {key: value for key, value in raised.items() if value}
        claims = [record.as_dict() for record in self]
        return json.dumps({"schema_version": SCHEMA_VERSION, **settings, "claims": claims}, indent=2) + "\n"

    def _repr_markdown_(self) -> str:
        rows = [[r.id, r.verdict, r.status, r.cases, r.note_tex or escape_markdown(r.note)] for r in self]
        return Sheet(["item", "verdict", "status", "cases", "note"], rows, align="lllrl").markdown()

    def __repr__(self) -> str:
        return f"<ledger of {len(self)} items at dps={self.dps}, seed={self.seed}>"


@overload
def verify(  # type: ignore[overload-overlap]
    id: str, dps: int = 50, seed: int = 0, *, up_to: int | None = None, orders_up_to: int | None = None
) -> Record: ...
@overload
def verify(
    id: Iterable[str] | None = None,
    dps: int = 50,
    seed: int = 0,
    *,
    up_to: int | None = None,
    orders_up_to: int | None = None,
    track: Track = iter,
) -> Ledger: ...
def verify(
    id: str | Iterable[str] | None = None,
    dps: int = 50,
    seed: int = 0,
    *,
    up_to: int | None = None,
    orders_up_to: int | None = None,
    track: Track = iter,
) -> Record | Ledger:
    """Check items of the paper on seeded cases, in exact arithmetic wherever that can be done.

    Args:
        id: One id, such as "eq-5.3" (or "5.3"), "algorithm-5.1", "table-8" or "text-newton"; or a theorem or
            corollary, such as "Theorem 4.1", for its equations; or a list of these; or None for every item.
        dps: The digits of the checks that cannot be exact, from 15 to 2000.
        seed: Chooses the numbers in the cases, but not their sizes.
        up_to: Raises the largest n and m that are tried, to at most 20. A few items stop at 12 or 14, as their cost
            would explode, and give that as their `limit`.
        orders_up_to: Raises the largest order of derivative, k or t, to at most 12. Where the order cannot pass n,
            raise `up_to` too.
        track: Wraps the list of claims, to show progress.

    Returns:
        A record for the id of one item, and otherwise a ledger of records.

    Raises:
        InputError: If the paper has no such item, or a number is out of range.

    >>> record = verify("eq-5.3")
    >>> record.verdict, record.status, record.counterexample["lhs"], record.counterexample["rhs"]
    ('corrected', 'pass', '0', '2')
    >>> [(record.id, record.verdict) for record in verify("Theorem 3.1", up_to=5)]
    [('eq-3.1', 'holds'), ('eq-3.2', 'holds')]
    """
    dps = whole(dps, "dps", MIN_DPS, MAX_DPS, "to check the paper's claims")
    seed = whole(seed, "seed", -MAX_SEED, MAX_SEED)
    size, order = largest_size(up_to), largest_order(orders_up_to)
    records = tuple(check_claim(claim, dps, seed, size, order) for claim in track(select(id, "id")))
    return records[0] if is_one_item(id) else Ledger(dps, seed, records, size or None, order or None)
