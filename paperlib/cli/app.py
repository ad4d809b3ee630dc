"""The commands, and the exit status: 0, 1 when a check fails, or 2 for bad input."""

import sys
import warnings
from collections.abc import Sequence

import typer

from paperlib.cli import tables
from paperlib.cli.console import say
from paperlib.cli.experiment import experiment
from paperlib.cli.reproduce import reproduce
from paperlib.cli.verify import verify
from paperlib.cli.weights import weights
from paperlib.core.errors import AccuracyWarning, InputError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def overview() -> None:
    """Reproduce M. Ramesh Kumar's paper on interpolation, differentiation and integration, and use its methods."""


for command in (reproduce, verify, experiment, weights, tables.interpolate, tables.differentiate, tables.integrate):
    app.command()(command)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with its status."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", AccuracyWarning)
        warnings.showwarning = lambda message, *_: say(f"warning: {message}")
        try:
            app(arguments, prog_name="paperlib")
        except InputError as error:
            say(f"error: {error}")
            sys.exit(2)
