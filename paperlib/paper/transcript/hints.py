"""What the reader is told about an item, where its page leaves a thing unsaid. No hint replaces a printed term."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Run:
    """The rule of a run of terms, where the neighbours of its dots do not show it.

    Attributes:
        dots: Which dots of the display, counted from 1 without those of ranges.
        before: How many of the printed terms before the dots belong to the run.
        after: How many after them.
        over: A letter. The printed terms after the dots give the whole run as it goes from 1 up to its value.
        terms: Or else the general terms, which take turns, for J = 0, 1, ...
        count: With `terms`, how many terms the run has.
    """

    dots: int
    before: int
    after: int = 1
    over: str = ""
    terms: tuple[str, ...] = ()
    count: str = ""


@dataclass(frozen=True)
class Hints:
    """The table `hints` of an item. Its formulas are in LaTeX.

    Attributes:
        runs: For the dots of the formula.
        where_runs: For those of its where-clauses.
        where: Definitions that the paper gives in prose.
        grid: The first and last i of the nodes a + ih, if they are not -m and n.
        provided: A condition, without which the second side of the chain has no meaning.
        cases_of: The item whose cases to take, if its own do not serve.
        skipped: Why the formula is not evaluated.
    """

    runs: tuple[Run, ...] = ()
    where_runs: tuple[Run, ...] = ()
    where: str = ""
    grid: str = ""
    provided: str = ""
    cases_of: str = ""
    skipped: str = ""

    @classmethod
    def of(cls, table: dict[str, Any]) -> "Hints":
        runs: dict[str, Any] = {
            key: tuple(Run(**run | {"terms": tuple(run.get("terms", ()))}) for run in table.get(key, ()))
            for key in ("runs", "where_runs")
        }
        return cls(**table | runs)
