"""`paperlib reproduce`: write the folder of the paper's results."""

from pathlib import Path
from typing import Annotated

import typer

from paperlib.cli.console import progress, say, show_table

Digits = Annotated[
    int | None,
    typer.Option(metavar="N", help="Significant digits in the CSV files: by default 30. It raises --dps if need be."),
]


def reproduce(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path("build/results"),
    dps: Annotated[int, typer.Option(metavar="N", help="Significant digits, from 15 to 2000.")] = 50,
    digits: Digits = None,
) -> None:
    """Write the paper's tables, figures, verdicts, proofs, catalogue and errata, and compare them with the paper.

    The exit status is 1 if a number differs from the printed one with no explanation, or a check or a proof fails.

    Example: paperlib reproduce --out build/results --dps 100
    """
    from paperlib.paper.experiment import original
    from paperlib.report import Reproduction, save
    from paperlib.report.pages import on_digits

    dps = dps_for(digits, dps)
    with progress() as bar:
        results = Reproduction(
            dps,
            lambda claims: bar.track(claims, description="Checking the claims"),
            lambda claims: bar.track(claims, description="Proving the identities"),
            digits,
        )
        comparison, ledger, proofs = results.comparison, results.catalogue.ledger, results.catalogue.proofs
        bar.add_task("Drawing the figures", total=None)
        save(results, out)
    tally = comparison.tally()
    show_table(tally.header, tally.rows)
    print(f"\n{comparison.sentence()}\nTables 5-7 and (3.21)-(3.36): {on_digits(original(dps), digits)}")
    print(f"{ledger.summary()}\n{proofs.summary()}", flush=True)
    say(f"wrote {out / 'README.md'} and the files that it shows")
    failures = [
        *(
            f"mismatch: {cell.item}, row {cell.row}, column {cell.column}: "
            f"printed {cell.printed}, computed {cell.computed}"
            for cell in comparison.mismatches
        ),
        *(f"not borne out: {r.id}; `paperlib verify {r.id}` shows why" for r in ledger if r.status != "pass"),
        *(
            f"{proof.outcome}: {proof.id}; `paperlib prove {proof.id}` shows why"
            for proof in proofs
            if proof.status == "disproved" or proof.stopped
        ),
    ]
    for failure in failures:
        say(failure)
    if failures:
        raise typer.Exit(1)


def dps_for(digits: int | None, dps: int) -> int:
    """`dps`, raised as far as `--digits` needs."""
    from paperlib.core.checks import whole
    from paperlib.paper.experiment.experiment import MAX_DPS

    return dps if digits is None else max(dps, whole(digits, "--digits", 1, MAX_DPS - 2) + 2)
