"""python -m tools.notebooks run NOTEBOOK... | reproduce | check"""

import sys
from pathlib import Path

import typer

from tools.notebooks import commands
from tools.notebooks.files import NotebookError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


@app.command()
def run(notebooks: list[Path]) -> None:
    """Execute NOTEBOOKS in place, leaving results/ alone."""
    _warn(commands.run(notebooks))


@app.command()
def reproduce(project: Path = Path()) -> None:
    """Execute every notebook in place, and replace results/ with what they write."""
    _warn(commands.reproduce(project))
    print(f"The notebooks and results are up to date. Start at {project / 'results' / 'README.md'}.")


@app.command()
def check(project: Path = Path()) -> None:
    """Fail unless the stored notebooks and results/ are what a fresh run gives."""
    if faults := commands.check(project):
        advice = "Mend any cell that can never pass. If the rest is meant, run `make reproduce` and commit the changes."
        sys.exit("\n".join([*faults, advice]))
    print("The notebooks and results are what a fresh run gives.")


def _warn(faults: list[str]) -> None:
    for fault in faults:
        print(f"warning: `make test` will refuse {fault}", file=sys.stderr)


if __name__ == "__main__":
    try:
        app()
    except NotebookError as error:
        sys.exit(f"{error}\n\nNo notebook and no result was changed.")
