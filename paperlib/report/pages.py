"""A whole results folder, for the paper or for a reader's own experiment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from paperlib.core.checks import whole
from paperlib.core.display.text_table import for_git_hosts
from paperlib.paper import prove, table, verify
from paperlib.paper.computed_table import Table, csv_digits
from paperlib.paper.experiment import Experiment, original
from paperlib.paper.experiment.experiment import MAX_DPS
from paperlib.paper.experiment.setting import FAMILIES
from paperlib.paper.selection import Track
from paperlib.report import costs
from paperlib.report.catalogue import Catalogue
from paperlib.report.comparison import Comparison
from paperlib.report.equations import Equations
from paperlib.report.figures import costs as cost_figures
from paperlib.report.figures.experiment import classical_against_modified, error_curves, tails
from paperlib.report.folder import PAGE, first_line_of
from paperlib.report.ledger import LedgerReport
from paperlib.report.markup import PAPER, page, versions
from paperlib.report.picture import Picture

_Content = str | Table | Equations | Picture


@dataclass(frozen=True, repr=False)
class Reproduction:
    """Everything that `paperlib reproduce` writes. Each part is computed when it is first needed.

    Attributes:
        dps: The significant digits to compute with, from 15 to 2000.
        track: Wraps the list of claims as they are checked, to show progress.
        track_proofs: Likewise as they are proved.
        digits: The significant digits in the CSV files: at most `dps` - 2, and by default no more than 30.

    Example:
        >>> Reproduction(dps=30).comparison.mismatches
        []
    """

    dps: int = 50
    track: Track = iter
    track_proofs: Track = iter
    digits: int | None = None

    def __post_init__(self) -> None:
        if self.digits is not None:
            csv_digits(whole(self.dps, "dps", 1, MAX_DPS), self.digits)

    @cached_property
    def comparison(self) -> Comparison:
        """Each printed number beside the computed one."""
        return Comparison.of(dps=self.dps, digits=self.digits)

    @cached_property
    def ledger(self) -> LedgerReport:
        """The verdict on each item."""
        return LedgerReport(verify(dps=self.dps, track=self.track))

    @cached_property
    def catalogue(self) -> Catalogue:
        """The verdicts and proofs as pages, with the errata."""
        return Catalogue(self.ledger.ledger, prove(track=self.track_proofs))

    @cached_property
    def tables(self) -> "TablesAndFigures":
        """The tables, equations and figures, which need no verdict or proof."""
        return TablesAndFigures(self.dps, self.comparison, self.digits)

    def files(self) -> dict[str, str]:
        """The text of every file of the results folder, by path."""
        return self.catalogue.files() | self.tables.files()

    def _repr_markdown_(self) -> str:
        return self.comparison.summary()

    def __repr__(self) -> str:
        return f"<reproduction at {self.dps} digits>"


@dataclass(frozen=True, repr=False)
class TablesAndFigures:
    """The paper's tables and equations as we compute them, with our figures and a page that shows them all.

    Attributes:
        dps: The significant digits to compute with.
        comparison: Each printed number beside the computed one.
        digits: The significant digits in the CSV files: at most `dps` - 2, and by default no more than 30.
    """

    dps: int
    comparison: Comparison
    digits: int | None = None

    def files(self) -> dict[str, str]:
        """The text of reproduction.md, comparison.csv and the files in tables/ and figures/, by path."""
        parts = self._parts()
        return _files(parts, self.digits) | self.comparison.files() | {"reproduction.md": page(*map(_shown, parts))}

    def _parts(self) -> list[_Content]:
        experiment = original(self.dps)

        def tables(*numbers: int) -> Iterator[_Content]:
            for number in numbers:
                yield f"### Table {number}"
                yield f"[Its page in the catalogue](catalogue/table-{number}.md) sets these beside the printed entries."
                yield table(number, self.dps)

        return [
            "# Tables and figures",
            f"The tables and equations of {PAPER}, computed from first principles at {self.dps} digits.",
            "## Agreement with the paper",
            f"{self.comparison.sentence()} [comparison.csv](comparison.csv) has them all. Only a transcription of the "
            "paper was at hand, so a misprint may be the author's or the transcriber's.",
            self.comparison.tally().markdown(),
            self.comparison.differences().markdown(),
            "## Tables of differences",
            *tables(1, 2, 3, 4),
            "## Samples and formulas",
            on_digits(experiment, self.digits),
            *tables(5),
            "### Equations (3.21)-(3.36)",
            Equations(experiment, numbered=True, digits=self.digits),
            tails(experiment),
            "## Errors",
            *(part for number in (6, 7) for part in (*tables(number), printed_errors(number, self.dps))),
            "### Classical against modified",
            experiment.summary.sheet.markdown(),
            classical_against_modified(experiment),
            "## Operation counts",
            *tables(8),
            costs.interpolation_costs().markdown(),
            cost_figures.interpolation_costs(),
            *tables(9),
            costs.cheapest_derivative().markdown(),
            cost_figures.derivative_costs(),
            "## Further figures",
            "The notebooks on differentiation, integration, precision, and your own experiment and data add figures "
            "of their own to `figures/` when `make reproduce` runs them. Each is shown and explained in its notebook.",
        ]

    def _repr_markdown_(self) -> str:
        return self.comparison.summary()

    def __repr__(self) -> str:
        return f"<tables and figures at {self.dps} digits>"


@dataclass(frozen=True, repr=False)
class ExperimentReport:
    """Everything that `paperlib experiment` writes. Pass it to `save`.

    Attributes:
        experiment: The experiment to report.
        digits: The significant digits in the CSV files: at most `dps` - 2, and by default no more than 30.

    Raises:
        InputError: If the experiment's `dps` does not give so many digits.

    Example:
        >>> ExperimentReport(Experiment("sin(x)", range(9))).experiment.degree
        4
    """

    experiment: Experiment
    digits: int | None = None

    def __post_init__(self) -> None:
        csv_digits(self.experiment.dps, self.digits)

    def files(self) -> dict[str, str]:
        """The text of its README.md, tables and figures, by path."""
        e = self.experiment
        curves = [error_curves(e, family) for family in FAMILIES]
        parts: list[_Content] = [
            "# An experiment",
            f"The experiment of {PAPER}, for {e.subject}, on {len(e.nodes)} {'even' if e.is_even else 'uneven'} nodes, "
            f"with degree {e.degree} and {e.n_anchors} anchors, at {e.dps} digits. {versions()}",
            on_digits(e, self.digits),
            "## Summary",
            e.summary,
            classical_against_modified(e),
            "## Samples and formulas",
            e.samples,
            Equations(e, digits=self.digits),
            tails(e),
            "## Errors" if e.has_function else "## Residuals",
            *(e.errors_classical, curves[0], e.errors_modified, curves[1]),
        ]
        return _files(parts, self.digits) | {
            PAGE: for_git_hosts("\n\n".join([first_line_of("experiment"), *map(_shown, parts)])) + "\n"
        }


def printed_errors(number: int, dps: int = 50) -> Picture:
    """The error curves of Table 6 or 7, with the printed values on them."""
    return error_curves(original(dps), FAMILIES[number - 6], Comparison.of(f"table-{number}", dps=dps).cells)


def on_digits(experiment: Experiment, digits: int | None) -> str:
    """How far its numbers are certified, and how many of their digits are written."""
    return f"{experiment.certificate} The CSV files hold {csv_digits(experiment.dps, digits):,} significant digits."


def _files(parts: Sequence[_Content], digits: int | None) -> dict[str, str]:
    files: dict[str, str] = {}
    for part in parts:
        if not isinstance(part, str):
            files |= part.files(digits) if isinstance(part, Table) else part.files()
    return files


def _shown(part: _Content) -> str:
    if isinstance(part, str):
        return part
    if isinstance(part, Picture):
        return part.markdown()
    files = part.files()
    links = ", ".join(f"[{name.removeprefix('tables/')}]({name})" for name in files)
    return next(text for name, text in files.items() if name.endswith(".md")) + f"\nFiles: {links}."
