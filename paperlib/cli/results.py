"""`paperlib reproduce` and `experiment`: write a folder of results, the paper's or those of another function."""

import textwrap
from pathlib import Path
from typing import Annotated

import typer

from paperlib.cli.console import progress, say, show_table


def reproduce(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path("build/results"),
    dps: Annotated[int, typer.Option(metavar="N", help="Significant digits, from 15 to 2000.")] = 50,
) -> None:
    """Write the paper's tables, figures, verdicts, proofs, catalogue and errata, and compare them with the paper.

    The exit status is 1 if a number differs from the printed one with no explanation, or a check or a proof fails.

    Example: paperlib reproduce --out build/results --dps 100
    """
    from paperlib.paper.experiment import original
    from paperlib.report import Reproduction, save

    with progress() as bar:
        results = Reproduction(
            dps,
            lambda claims: bar.track(claims, description="Checking the claims"),
            lambda claims: bar.track(claims, description="Proving the identities"),
        )
        comparison, ledger, proofs = results.comparison, results.catalogue.ledger, results.catalogue.proofs
        bar.add_task("Drawing the figures", total=None)
        save(results, out)
    tally = comparison.tally()
    show_table(tally.header, tally.rows)
    print(f"\n{comparison.sentence()}\nTables 5-7 and (3.21)-(3.36): {original(dps).certificate}")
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


def experiment(
    function: Annotated[str, typer.Option(metavar="EXPR", help="A function of x, such as 'exp(x)*(1+x) + x*sin(x)'.")],
    start: Annotated[str, typer.Option(metavar="A", help="The first node. Decimals and fractions are exact.")],
    step: Annotated[str, typer.Option(metavar="H", help="The step between nodes, such as 0.25 or 1/3.")],
    count: Annotated[int, typer.Option(metavar="N", help="The number of nodes: at least the degree + 2.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    at: Annotated[
        str | None, typer.Option(metavar="X,X,...", help="Where to tabulate the errors. By default, as the paper does.")
    ] = None,
    degree: Annotated[int, typer.Option(metavar="N", help="The degree of all sixteen formulas.")] = 4,
    anchors: Annotated[int, typer.Option(metavar="N", help="The odd number of nodes that a modified one meets.")] = 3,
    dps: Annotated[int, typer.Option(metavar="N", help="Significant digits.")] = 50,
) -> None:
    """Compare the classical and modified formulas on your own function, as Tables 5-7 do.

    Example: paperlib experiment --function '1/(1+x^2)' --start -1 --step 0.25 --count 9 --out build/runge
    """
    from paperlib.core.arithmetic.exact import exact
    from paperlib.core.display.numbers import brief
    from paperlib.paper.experiment import Experiment
    from paperlib.paper.experiment.setting import POINTS, even_grid
    from paperlib.report import ExperimentReport, save

    nodes = even_grid(start, step, count, prefix="--")
    points = None if at is None else [exact(text, f"item {i} of --at") for i, text in enumerate(at.split(","), 1)]
    with progress() as bar:
        task = bar.add_task("Computing", total=None)

        def show(stage: str, done: int, total: int) -> None:
            bar.update(task, description=stage, completed=done, total=total)

        result = Experiment(function, nodes, at=points, degree=degree, n_anchors=anchors, dps=dps, progress=show)
        curves, certificate = result.curves, result.certificate
        bar.remove_task(task)
        bar.add_task("Drawing", total=None)
        save(ExperimentReport(result), out)
    if at is None and len(result.at) < len(POINTS):
        say(f"note: left out {len(POINTS) - len(result.at)} of the default points, where the function is undefined")
    interval = f"[{brief(curves.x[0])}, {brief(curves.x[-1])}]"
    spanned = "the default points of the error tables" if at is None else "--at"
    print(f"Largest absolute errors at {len(curves.x)} even points of {interval},")
    print(f"which spans the nodes and {spanned}.")
    print("The share is that of the points where the modified formula is closer.\n")
    show_table(["Formula", "Classical", "Modified", "Share"], result.summary.sheet.rows)
    print(f"\n{textwrap.fill(certificate, 79, break_on_hyphens=False)}")
    say(f"wrote {out / 'README.md'} and the files that it shows")
