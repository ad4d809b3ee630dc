"""`paperlib verify` and `prove`: is this item of the paper true, and does it hold for every f and all nodes?"""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated

import typer
from rich import box
from rich.table import Column, Table
from rich.text import Text

from paperlib.cli.console import out, progress, say

if TYPE_CHECKING:
    from paperlib.paper.ledger import Ledger
    from paperlib.paper.proofs import Proof, Proofs

LOUD = "bold red"
VERDICT_STYLES = {"holds": "green", "interpreted": "cyan", "corrected": "yellow", "refuted": "red", "definition": "dim"}
PROOF_STYLES = {"proved": "green", "disproved": LOUD, "not_applicable": "yellow"}

Ids = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[ID]...",
        help="Such as eq-5.3 (or 5.3), algorithm-5.1, table-8 or 'Theorem 4.3'. With none, every item.",
    ),
]
Orders = Annotated[
    int | None, typer.Option(metavar="N", help="Raise the largest order of derivative, k or t, to at most 12.")
]


def verify(
    ids: Ids = None,
    json: Annotated[bool, typer.Option("--json", help="Print the ledger as JSON, as in results/ledger.json.")] = False,
    dps: Annotated[int, typer.Option(metavar="N", help="Digits for the checks that cannot be exact.")] = 50,
    seed: Annotated[int, typer.Option(metavar="N", help="Chooses the random cases.")] = 0,
    up_to: Annotated[
        int | None, typer.Option(metavar="N", help="Raise the largest n and m that are tried, to at most 20.")
    ] = None,
    orders_up_to: Orders = None,
) -> None:
    """Check the paper's equations, algorithms, tables and claims in prose.

    Each item that you name is shown in full: its printed form, any correction, and a counterexample. The exit status
    is 1 if a verdict is not borne out. A known fault that is confirmed is no failure.

    Example: paperlib verify 5.3 table-8
    """
    from paperlib import paper
    from paperlib.paper.claims.checking.record import CAVEAT

    with progress() as bar:
        ledger = paper.verify(
            ids or None,
            dps,
            seed,
            up_to=up_to,
            orders_up_to=orders_up_to,
            track=lambda claims: bar.track(claims, description="Checking"),
        )
    if json:
        sys.stdout.write(ledger.json())
    else:
        (_show_records if ids else _show_ledger)(ledger)
        if any(record.needs_caveat for record in ledger):
            out.print(f"\n{CAVEAT}", style="dim")
    _say_limits("checked", {record.id: record.limit for record in ledger})
    if not ledger.passed:
        say(f"not borne out: {', '.join(record.id for record in ledger if record.status != 'pass')}")
        raise typer.Exit(1)


def _show_records(ledger: "Ledger") -> None:
    for place, record in enumerate(ledger):
        out.line(min(place, 1))
        style = f"bold {VERDICT_STYLES[record.verdict]}" if record.status == "pass" else LOUD
        _show_item(record.id, record.source, Text(record.headline(), style), record.sections())


def _show_ledger(ledger: "Ledger") -> None:
    """One line for each item. The notes on the faults follow, where they have the whole width."""
    table = Table("item", "verdict", "status", Column("cases", justify="right"), box=box.SIMPLE_HEAD, show_edge=False)
    for record in ledger:
        if record.status == "pass":
            table.add_row(record.id, Text(record.verdict, VERDICT_STYLES[record.verdict]), "pass", str(record.cases))
        else:
            table.add_row(record.id, "not borne out", record.status, str(record.cases), style=LOUD)
    out.print(table)
    for record in ledger:
        if record.counterexample or record.misprints or record.status != "pass":
            out.print(Text(f"\n{record.id}", VERDICT_STYLES[record.verdict] if record.status == "pass" else LOUD))
            _show_indented(record.note)
    out.print(f"\n{ledger.summary()}", markup=False)
    out.print("Name an item to see it in full: paperlib verify 5.3")


def prove(
    ids: Ids = None,
    up_to: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Raise the largest n and m, to at most 20. A proof stops sooner where its cost would explode, and "
            "says so: on uneven nodes, at 5 to 8.",
        ),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the proofs as JSON, as in results/proofs.json.")] = False,
    orders_up_to: Orders = None,
) -> None:
    """Prove the paper's identities for every smooth f and all distinct nodes, size by size.

    A corrected item is proved in its corrected form, and disproved as printed. An item that is no rational identity
    says why it has no proof. The exit status is 1 if anything is disproved, or the prover breaks down.

    Example: paperlib prove 5.5 --up-to 5
    """
    from paperlib import paper

    with progress() as bar:
        proofs = paper.prove(
            ids or None,
            up_to=up_to,
            orders_up_to=orders_up_to,
            track=lambda claims: bar.track(claims, description="Proving"),
        )
    if json:
        sys.stdout.write(proofs.json())
    else:
        (_show_proofs if ids else _show_outcomes)(proofs)
    _say_limits("proved", {proof.id: proof.limit for proof in proofs})
    disproved = [proof.id for proof in proofs if proof.status == "disproved"]
    stopped = [proof.id for proof in proofs if proof.stopped]
    if disproved:
        say(f"disproved: {', '.join(disproved)}")
    if stopped:
        say(f"the prover broke down on: {', '.join(stopped)}")
    if disproved or stopped:
        raise typer.Exit(1)


def _outcome(proof: "Proof") -> str:
    """A formula that is false as printed is never called just "proved"."""
    return "proved once corrected" if proof.faults else proof.outcome


def _show_proofs(proofs: "Proofs") -> None:
    from paperlib.paper.selection import find

    for place, proof in enumerate(proofs):
        out.line(min(place, 1))
        sections = {"Why" if proof.sizes is None else "Shown": proof.scope}
        if proof.assumes:
            sections["Assumes"] = "; ".join(proof.assumes)
        if theorem := proof.all_sizes:
            sections["All sizes"] = f"Proved for all n in Coq, as {theorem.theorem} in {theorem.file}."
        headline = Text(f"{proof.id}: {_outcome(proof)}", f"bold {PROOF_STYLES[proof.status]}")
        _show_item(proof.id, find(proof.id).source, headline, sections)


def _show_outcomes(proofs: "Proofs") -> None:
    """One line for each item. Why some have no proof follows, once for each reason."""
    table = Table("item", "outcome", "sizes", box=box.SIMPLE_HEAD, show_edge=False)
    reasons: dict[str, list[str]] = {}
    for proof in proofs:
        sizes = ", ".join(f"{letter} {low}..{high}" for letter, (low, high) in (proof.sizes or {}).items())
        outcome = Text(_outcome(proof), PROOF_STYLES[proof.status])
        table.add_row(proof.id, outcome, f"{sizes}; all, in Coq" if proof.all_sizes else sizes)
        if proof.status != "proved":
            reasons.setdefault(f"{proof.outcome.capitalize()}. {proof.scope}", []).append(proof.id)
    out.print(table)
    for reason, ids in reasons.items():
        out.print(f"\n{reason}", markup=False)
        _show_indented(", ".join(ids))
    out.print(f"\n{proofs.summary()}", markup=False)
    out.print("Name an item to see what exactly was shown: paperlib prove 5.3")


def _say_limits(done: str, limits: Mapping[str, int | None]) -> None:
    """Name the items that stopped short of `--up-to`, each with the largest n that it reached."""
    for limit in sorted({limit for limit in limits.values() if limit}):
        short = [id for id in limits if limits[id] == limit]
        which = ", ".join(short) if len(short) <= 5 else f"{len(short)} items"
        say(f"note: {done} only up to {limit}, as beyond that the cost explodes: {which}")


def _show_item(id: str, source: str, headline: Text, sections: dict[str, str]) -> None:
    """One item in full, with the page on which it is typeset and the file that checks it."""
    out.print(headline)
    out.print(f"  page:   results/catalogue/{id}.md\n  source: {source}", markup=False, soft_wrap=True)
    for heading, text in sections.items():
        out.print(Text(f"\n{heading}", "bold"))
        _show_indented(text)


def _show_indented(text: str) -> None:
    """Text that is wrapped to the terminal, and never taken for markup."""
    for line in Text(text).wrap(out, max(out.width - 2, 20)):
        out.print(f"  {line.plain.rstrip()}", markup=False, emoji=False, soft_wrap=True)
