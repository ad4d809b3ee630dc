"""`paperlib reproduce`: compute the paper's results, and compare them with the printed ones."""

from pathlib import Path
from typing import Annotated

import typer

from paperlib.cli.console import progress, say, show_table


def reproduce(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path("build/results"),
    dps: Annotated[int, typer.Option(metavar="N", help="Significant digits, from 15 to 2000.")] = 50,
) -> None:
    """Write the paper's tables, equations, figures and ledger, and compare them with the paper.

    The exit status is 1 if a number differs from the printed one with no explanation, or a claim's check fails.

    Example: paperlib reproduce --out build/results --dps 100
    """
    from paperlib.report import Reproduction, save

    with progress() as bar:
        results = Reproduction(dps, lambda claims: bar.track(claims, description="Checking the claims"))
        comparison, ledger = results.comparison, results.ledger.ledger
        bar.add_task("Drawing the figures", total=None)
        save(results, out)
    tally = comparison.tally()
    show_table(tally.header, tally.rows)
    print(f"\n{comparison.sentence()}\n{ledger.summary()}")
    say(f"wrote {out / 'README.md'} and the files that it shows")
    for cell in comparison.mismatches:
        say(
            "mismatch: {item}, row {row}, column {column}: printed {printed}, computed {computed}".format(
                **cell._asdict()
            )
        )
    for record in ledger:
        if record.status != "pass":
            say(f"not borne out: {record.id}; `paperlib verify {record.id}` shows why")
    if comparison.mismatches or not ledger.passed:
        raise typer.Exit(1)
