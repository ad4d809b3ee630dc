"""`paperlib verify`: is this equation of the paper true?"""

import sys
from typing import TYPE_CHECKING, Annotated

import typer
from rich import box
from rich.table import Column, Table
from rich.text import Text

from paperlib.cli.console import out, progress, say

if TYPE_CHECKING:
    from paperlib.paper.ledger import Ledger, Record

STYLES = {"holds": "green", "interpreted": "cyan", "corrected": "yellow", "refuted": "red", "definition": "dim"}
LOUD = "bold red"


def verify(
    ids: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID]...", help="Such as eq-5.3 (or 5.3), algorithm-5.1 or table-8. With none, every item."
        ),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the ledger as JSON, as in results/ledger.json.")] = False,
    dps: Annotated[int, typer.Option(metavar="N", help="Digits for the checks that cannot be exact.")] = 50,
    seed: Annotated[int, typer.Option(metavar="N", help="Chooses the random cases.")] = 0,
) -> None:
    """Check the paper's equations, algorithms, tables and claims in prose.

    Each item that you name is shown in full: its printed form, any correction, and a counterexample. The exit status
    is 1 if a verdict is not borne out. A known fault that is confirmed is no failure.

    Example: paperlib verify 5.3 table-8
    """
    from paperlib import paper

    with progress() as bar:
        ledger = paper.verify(ids or None, dps, seed, track=lambda claims: bar.track(claims, description="Checking"))
    if json:
        sys.stdout.write(ledger.json())
    elif ids:
        for place, record in enumerate(ledger):
            out.line(min(place, 1))
            _show_record(record)
    else:
        _show_table(ledger)
    if not ledger.passed:
        say(f"not borne out: {', '.join(record.id for record in ledger if record.status != 'pass')}")
        raise typer.Exit(1)


def _show_record(record: "Record") -> None:
    out.print(Text(record.headline(), f"bold {STYLES[record.verdict]}" if record.status == "pass" else LOUD))
    for heading, text in record.sections().items():
        out.print(Text(f"\n{heading}", "bold"))
        _show_indented(text)


def _show_table(ledger: "Ledger") -> None:
    """One line for each item. The notes on the faults follow, where they have the whole width."""
    table = Table("item", "verdict", "status", Column("cases", justify="right"), box=box.SIMPLE_HEAD, show_edge=False)
    for record in ledger:
        status = Text(record.status, "" if record.status == "pass" else LOUD)
        table.add_row(record.id, Text(record.verdict, STYLES[record.verdict]), status, str(record.cases))
    out.print(table)
    for record in ledger:
        if record.counterexample or record.status != "pass":
            out.print(Text(f"\n{record.id}", STYLES[record.verdict] if record.status == "pass" else LOUD))
            _show_indented(record.note)
    out.print(f"\n{ledger.summary()}", markup=False)
    out.print("Name an item to see it in full: paperlib verify 5.3")


def _show_indented(text: str) -> None:
    for line in Text(text).wrap(out, max(out.width - 2, 20)):
        out.print(f"  {line.plain.rstrip()}", markup=False, emoji=False, soft_wrap=True)
