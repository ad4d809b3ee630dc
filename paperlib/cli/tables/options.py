"""The options that the three commands share."""

import dataclasses
import inspect
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from paperlib.core.errors import InputError


def _options_in(panel: str) -> Callable[..., Any]:
    def option(name: str, metavar: str | None, help: str, **more: Any) -> Any:
        return Option(name, metavar=metavar, help=help, rich_help_panel=panel, **more)

    return option


_columns, _method, _output, _file = map(_options_in, ["Columns", "Method", "Output", "When a file is ambiguous"])
Text = str | None
Texts = list[str] | None
Whole = int | None


@dataclasses.dataclass(frozen=True)
class Flags:
    """Each field is an option, as it was typed. Numbers stay text until the arithmetic is known."""

    file: Annotated[str, Argument(metavar="FILE", help="A table as text, or - for standard input.")] = "-"

    x: Annotated[Texts, _columns("--x", "COLUMN", "Name, or number from 1. Repeat it to join a date and a time.")] = (
        None
    )
    y: Annotated[Texts, _columns("--y", "COLUMN", "Repeat it for several. By default, x and y are the first two.")] = (
        None
    )
    step: Annotated[Text, _columns("--step", "H", "In place of --x: an even step from 0.")] = None
    where: Annotated[Texts, _columns("--where", "COLUMN=VALUE", "Use only the rows that have this value.")] = None
    by: Annotated[Texts, _columns("--by", "COLUMN", "A result for each group of rows with the same value here.")] = None
    sort: Annotated[bool, _columns("--sort", None, "Put the rows in order of x.")] = False

    points: Annotated[Text, _method("--points", "N|auto", "Samples in the sliding window.")] = None
    degree: Annotated[Text, _method("--degree", "N|auto", "Smooth: fit each window by least squares.")] = None
    period: Annotated[Text, _method("--period", "LENGTH", "The table repeats after this length of x.")] = None
    noise: Annotated[Text, _method("--noise", "SIGMA|COLUMN", "Standard error of y, if it is known.")] = None
    nan_policy: Annotated[str, _method("--nan-policy", "POLICY", "If y is missing: raise, omit, propagate.")] = "raise"
    missing: Annotated[Texts, _method("--missing", "VALUE", "A number or word that marks a missing y.")] = None
    breaks: Annotated[Texts, _method("--breaks", "X,X,...|repeats", "Kinks or jumps that no window may cross.")] = None
    extrapolate: Annotated[bool, _method("--extrapolate", None, "Allow positions outside the table.")] = False
    time_unit: Annotated[Text, _method("--time-unit", "UNIT", "For times: W, D, h, m, s (default), ms, us, ns.")] = None
    dps: Annotated[Whole, _method("--dps", "N", "Read decimals exactly, and give N digits.")] = None

    error: Annotated[bool, _output("--error", None, "Add a column with the estimated error.")] = False
    plot: Annotated[Path | None, _output("--plot", "FILE", "Draw it with its error band: .svg, .pdf or .png.")] = None

    delimiter: Annotated[Text, _file("--delimiter", "NAME", "comma, semicolon, tab, space, or a character.")] = None
    decimal: Annotated[Text, _file("--decimal", "point|comma", "The decimal mark.")] = None
    date_format: Annotated[Text, _file("--date-format", "PATTERN", "Such as %d/%m/%Y.")] = None
    encoding: Annotated[Text, _file("--encoding", "NAME", "Such as cp1251 or shift_jis.")] = None
    header: Annotated[Whole, _file("--header", "LINE", "The line of the names, or 0 for none.", min=0)] = None
    first_line: Annotated[Whole, _file("--first-line", "LINE", "The first line of data.", min=1)] = None
    last_line: Annotated[Whole, _file("--last-line", "LINE", "The last line of data.", min=1)] = None

    @property
    def unit(self) -> str:
        return "s" if self.time_unit is None else self.time_unit


def with_shared_options(command: Callable[..., None], only: Collection[str] = ()) -> Callable[..., None]:
    """Show Typer the fields of `Flags`, or `only` some, in place of the command's first parameter."""
    shared = {name: field for name, field in inspect.signature(Flags).parameters.items() if not only or name in only}
    _, *own = inspect.signature(command).parameters.values()
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*own, *shared.values())]

    def run(**given: Any) -> None:
        from paperlib.cli.tables.wording import as_flag

        try:
            command(Flags(**{name: given.pop(name) for name in shared}), **given)
        except InputError as error:
            raise InputError(error.worded(as_flag)) from None

    run.__name__, run.__doc__ = command.__name__, command.__doc__
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run
