"""`paperlib interpolate`, `differentiate` and `integrate`: the library's functions, on a table in a file."""

from typing import Annotated

from typer import Option

from paperlib.cli.tables.options import Flags, Text, Texts, with_shared_options
from paperlib.core.errors import InputError

Grid = Annotated[Text, Option(metavar="START:STOP:STEP", help="In place of --at: an even grid.")]
AtFile = Annotated[Text, Option(metavar="FILE", help="In place of --at: a file with a position on each line.")]


@with_shared_options
def interpolate(
    options: Flags,
    at: Annotated[
        Texts, Option(metavar="X,X,...", help="Where to interpolate. With --degree, by default at the samples.")
    ] = None,
    grid: Grid = None,
    at_file: AtFile = None,
) -> None:
    """Interpolate a table in a file, and print CSV.

    Example: paperlib interpolate data.csv --x time --y level --at 0.5,1.5 --error
    """
    from paperlib.cli.tables.positions import Queries
    from paperlib.cli.tables.run import Run

    if not at and grid is None and at_file is None and options.degree is None:
        raise InputError("say where to interpolate, with --at, --grid or --at-file")
    Run(options, 0, Queries(at or None, grid, at_file)).interpolate()


@with_shared_options
def differentiate(
    options: Flags,
    order: Annotated[int, Option(metavar="K", min=0, help="Order of the derivative.")] = 1,
    at: Annotated[Texts, Option(metavar="X,X,...", help="Where.", show_default="at the samples")] = None,
    grid: Grid = None,
    at_file: AtFile = None,
) -> None:
    """Differentiate a table in a file, and print CSV.

    Example: paperlib differentiate data.csv --points auto --error --plot slope.svg
    """
    from paperlib.cli.tables.positions import Queries
    from paperlib.cli.tables.run import Run

    Run(options, order, Queries(at or None, grid, at_file)).differentiate()


@with_shared_options
def integrate(
    options: Flags,
    a: Annotated[str | None, Option("--a", metavar="X", help="Lower limit.", show_default="the first x")] = None,
    b: Annotated[str | None, Option("--b", metavar="X", help="Upper limit.", show_default="the last x")] = None,
    cumulative: Annotated[bool, Option("--cumulative", help="Give the integral up to each sample.")] = False,
) -> None:
    """Integrate a table in a file, and print CSV.

    Example: paperlib integrate data.csv --y flow --a 0 --b 12 --error
    """
    from paperlib.cli.tables.run import Run

    if not cumulative:
        Run(options, None).integrate(a, b)
    elif a is None and b is None:
        Run(options, None).accumulate()
    else:
        raise InputError("--cumulative runs over the whole table: leave out --a and --b")
