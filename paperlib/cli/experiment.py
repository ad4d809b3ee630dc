"""`paperlib experiment`: the paper's experiment on the reader's own function or samples."""

import textwrap
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from paperlib.cli.console import progress, say, show_table
from paperlib.cli.results import Digits, dps_for
from paperlib.cli.tables.options import Flags, with_shared_options
from paperlib.core.errors import InputError, Item

if TYPE_CHECKING:
    from paperlib.files import FileTable
    from paperlib.paper.experiment import Experiment

Text = str | None
_FILE_OPTIONS = [
    "x",
    "y",
    "where",
    "sort",
    "missing",
    "delimiter",
    "decimal",
    "date_format",
    "encoding",
    "header",
    "first_line",
    "last_line",
]


@partial(with_shared_options, only=_FILE_OPTIONS)
def experiment(
    flags: Flags,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the results.")],
    function: Annotated[Text, Option(metavar="EXPR", help="A function of x, such as 'exp(x)*(1+x)'.")] = None,
    nodes: Annotated[Text, Option(metavar="X,X,...", help="Any nodes that ascend or descend.")] = None,
    start: Annotated[Text, Option(metavar="A", help="In place of --nodes: the first of an even grid.")] = None,
    step: Annotated[Text, Option(metavar="H", help="Its step, such as 0.25 or 1/3.")] = None,
    count: Annotated[int | None, Option(metavar="N", help="Its number of nodes: at least the degree + 2.")] = None,
    samples: Annotated[Text, Option(metavar="FILE", help="In place of all those: a table of x and y.")] = None,
    at: Annotated[Text, Option(metavar="X,X,...", help="Where to tabulate errors. By default, as the paper.")] = None,
    degree: Annotated[int, Option(metavar="N", help="The degree of all sixteen formulas.")] = 4,
    anchors: Annotated[int, Option(metavar="N", help="The odd number of nodes that a modified one meets.")] = 3,
    dps: Annotated[int, Option(metavar="N", help="Significant digits to compute.")] = 50,
    digits: Digits = None,
) -> None:
    """Compare the classical and modified formulas on your own function or samples, as Tables 5-7 do.

    Decimals and fractions are exact.

    Example: paperlib experiment --function '1/(1+x^2)' --start -1 --step 0.25 --count 9 --out build/runge
    """
    from paperlib.paper.experiment import Experiment
    from paperlib.paper.experiment.setting import POINTS
    from paperlib.report import ExperimentReport, save

    dps, table = dps_for(digits, dps), None
    f: Any
    x: Any
    if samples is not None:
        _refuse("--samples", function=function, nodes=nodes, start=start, count=count, at=at)
        table = _read(samples, flags, step, dps)
        f, x = table.y.ravel(), table.x
    elif function is not None:
        _refuse("--function", **{name: getattr(flags, name) for name in _FILE_OPTIONS})
        f, x = function, _nodes(nodes, start, step, count)
    else:
        raise InputError("give --function or --samples")
    points = None if at is None else _listed(at, "--at")
    with progress() as bar:
        task = bar.add_task("Computing", total=None)

        def show(stage: str, done: int, total: int) -> None:
            bar.update(task, description=stage, completed=done, total=total)

        try:
            result = Experiment(f, x, at=points, degree=degree, n_anchors=anchors, dps=dps, progress=show)
        except InputError as error:
            raise _in_the_users_terms(error, table) from None
        result.summary  # noqa: B018 (computed while the bar is shown)
        bar.remove_task(task)
        bar.add_task("Drawing", total=None)
        save(ExperimentReport(result, digits), out)
    if function is not None and at is None and len(result.at) < len(POINTS):
        say(f"note: left out {len(POINTS) - len(result.at)} of the default points, where the function is undefined")
    _print_summary(result, digits, "the default points of the error tables" if at is None else "--at")
    say(f"wrote {out / 'README.md'} and the files that it shows")


def _refuse(beside: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"--{name.replace('_', '-')} does not go with {beside}")


def _listed(text: str, flag: str) -> list[Fraction]:
    from paperlib.core.arithmetic.exact import exact

    return [exact(item, f"item {i} of {flag}") for i, item in enumerate(text.split(","), 1)]


def _nodes(nodes: Text, start: Text, step: Text, count: int | None) -> list[Fraction]:
    from paperlib.paper.experiment.setting import even_grid

    if nodes is not None:
        _refuse("--nodes", start=start, step=step, count=count)
        return _listed(nodes, "--nodes")
    if start is None or step is None or count is None:
        raise InputError("give --nodes, or all of --start, --step and --count")
    return even_grid(start, step, count, prefix="--")


def _read(file: str, flags: Flags, step: Text, dps: int) -> "FileTable":
    from paperlib.cli.tables.wording import with_flags
    from paperlib.files import read_table

    if flags.y and len(flags.y) > 1:
        raise InputError("an experiment takes one --y")
    table = read_table(file, step=step, dps=dps, **{name: getattr(flags, name) for name in _FILE_OPTIONS})
    for note in table.remarks:
        say(f"note: {with_flags(note)}")
    (y,) = table.y_columns
    if missing := table.lines[y.values != y.values].tolist():
        raise InputError(f"line {missing[0]}, {y.place}: y is missing, and an experiment needs every sample")
    say(f"note: y is {y.place}" + ("" if step else f", and x is {table.x_column.place}"))
    if table.x_column.values.dtype.kind in "mM":
        say("note: times count in seconds, and dates from 1970")
    return table


def _in_the_users_terms(error: InputError, table: "FileTable | None") -> InputError:
    """With a line of the file, or an item of --nodes, in place of each index."""

    def word(part: Any) -> Any:
        if not isinstance(part, Item) or not part.index:
            return part
        name, (i,) = "y" if part.argument == "f" else "x", part.index
        place = f"the {name} on line {table.lines[i]}" if table else f"item {i + 1} of --{part.argument}"
        return f"{place}, {part.shown}," if part.shown else place

    is_unsorted = table and "out of order" in str(error)
    return InputError(tuple(map(word, error.cause)), advice="give --sort" if is_unsorted else error.advice)


def _print_summary(result: "Experiment", digits: int | None, spanned: str) -> None:
    from paperlib.core.display.numbers import brief
    from paperlib.paper.experiment.layout import ON_RESIDUALS
    from paperlib.report.pages import on_digits

    x, sheet = result.curves.x, result.summary.sheet
    if result.has_function:
        print(f"Largest absolute errors at {len(x)} evenly spaced points of [{brief(x[0])}, {brief(x[-1])}],")
        print(f"which spans the nodes and {spanned}.")
        print("The share is that of the points where the modified formula is closer.\n")
    else:
        print(f"Largest absolute residuals at the {len(x)} nodes.\n{textwrap.fill(ON_RESIDUALS, 79)}\n")
    show_table(["Formula", "Classical", "Modified", "Share"][: len(sheet.header)], sheet.rows)
    print(f"\n{textwrap.fill(on_digits(result, digits), 79, break_on_hyphens=False)}")
