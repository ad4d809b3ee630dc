"""The commands, and the exit status: 0, 1 when a check fails, or 2 for bad input or output that cannot be written."""

import errno
import io
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NoReturn

import typer
from typer.core import TyperCommand, TyperGroup

from paperlib.cli.claims import prove, verify
from paperlib.cli.console import say
from paperlib.cli.experiment import experiment
from paperlib.cli.results import reproduce
from paperlib.cli.rules import check, proofread, weights
from paperlib.cli.tables import differentiate, integrate, interpolate
from paperlib.core.errors import AccuracyWarning, InputError

COMMANDS = reproduce, verify, prove, experiment, weights, check, proofread, interpolate, differentiate, integrate


class _PlainFlags:
    """A flag takes no value, so its help shows none. Typer would write <bool>."""

    def get_params(self, ctx: Any) -> Any:
        parameters = super().get_params(ctx)  # type: ignore[misc]
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
        return parameters


class _Group(_PlainFlags, TyperGroup): ...


class _Command(_PlainFlags, TyperCommand): ...


app = typer.Typer(cls=_Group, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def overview() -> None:
    """Reproduce M. Ramesh Kumar's paper on interpolation, differentiation and integration, and use its methods."""


for command in COMMANDS:
    # A formula may start with a minus sign.
    app.command(cls=_Command, context_settings={"ignore_unknown_options": command is check})(command)


class _Closed(io.TextIOBase):
    """Stands for a closed standard output, to which `print` would lose the results without a word."""

    def write(self, text: str) -> int:
        if text:
            raise OSError(errno.EBADF, "standard output is closed")
        return 0


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with its status. Whatever the user or the machine can cause becomes a message.

    Args:
        arguments: The command and its options. By default, those of this process.
    """
    sys.stdout = sys.stdout or _Closed()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the locale may lack a letter
    with warnings.catch_warnings():
        warnings.simplefilter("always", AccuracyWarning)
        warnings.simplefilter("ignore", DeprecationWarning)  # between our dependencies, and nothing a user can mend
        warnings.showwarning = lambda message, *_: say(f"warning: {message}")
        try:
            try:
                app(arguments, prog_name="paperlib", windows_expand_args=False)  # 2*x is no wildcard
            finally:
                sys.stdout.flush()
        except InputError as error:
            from paperlib.cli.tables.wording import as_flag

            _fail(error.worded(as_flag))
        except MemoryError:
            _fail("there is not enough memory: take fewer rows, positions or digits")
        except OSError as error:
            with suppress(OSError):
                sys.stdout.close()  # or Python would try again on its way out
            if isinstance(error, BrokenPipeError):  # a reader such as `head` has had enough
                sys.exit(1)
            _fail(f"{error.filename or 'the output cannot be written'}: {error.strerror or error}")


def _fail(message: str) -> NoReturn:
    say(f"error: {message}")
    sys.exit(2)
