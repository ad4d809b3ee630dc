"""Results go to standard output; messages and progress go to standard error."""

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

out = Console(highlight=False)
err = Console(stderr=True, highlight=False)


def say(message: str) -> None:
    """A message, exactly as written: it may quote the user's input, or point into it."""
    err.print(message, markup=False, emoji=False, soft_wrap=True)


def progress() -> Progress:
    """A progress bar that clears itself, and is silent unless a person is watching."""
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    return Progress(*columns, console=err, transient=True, disable=not err.is_terminal, redirect_stdout=False)
