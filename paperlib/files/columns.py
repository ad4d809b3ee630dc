"""Find a column by its name, however that is spelled."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from paperlib.core.errors import Option, Text
from paperlib.files.messages import FileError
from paperlib.files.request import Name, Request

_ROW_NUMBERS = ("", "rownames", "Unnamed: 0")  # as pandas and R head them
_COUNTER = re.compile(r"(rec(ord)?|row|line|scan|sample|seq(uence)?|index|idx|id)(no|nr|num|number|id|#)?|no|nr|rn")


class ColumnKinds(NamedTuple):
    """The columns of each kind."""

    numeric: tuple[int, ...]  # that hold numbers or times
    times: dict[int, str]  # that start with a date or a time, and that cell
    blank: tuple[int, ...]  # with neither a name nor a value
    counting: tuple[int, ...]  # whole numbers that go up by one in each row, before other numbers


def printable(name: str) -> str:
    """On one line, and without characters that a terminal would act on."""
    return " ".join("".join(c for c in name if c.isprintable() or c.isspace()).split())


def group_name(cell: str) -> str:
    """The name of a group, the same for cells that look the same."""
    joined = "\N{ZERO WIDTH JOINER}".join(map(printable, cell.split("\N{ZERO WIDTH JOINER}")))  # which emoji need
    return unicodedata.normalize("NFC", joined)


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", printable(name)).casefold()


def _letters(name: str) -> str:
    return re.sub(r"^[#%]+|[\s_\-.()\[\]]", "", folded(name))


def _without_unit(name: str) -> str:
    return _letters(re.sub(r"(?<=.)(\(.*\)|\[.*\]| / .*)\s*$", "", name))


def _before_unit(name: str) -> str:
    return _letters(re.sub(r"(?<=[^\W\d])(\d*)\s*[/,%°].*", r"\1", name))


_SPELLINGS = [printable, folded, _letters, _without_unit, _before_unit]


class Names:
    """The names of the columns. One is found as it is, or else but for case, or punctuation, or a unit after it."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._columns: dict[Callable[[str], str], dict[str, list[int]]] = {}  # by each spelling

    def matching(self, wanted: Name, strict: bool = False) -> list[int]:
        """The columns with this name. With `strict`, a unit must be in brackets: x/L is no x."""
        if isinstance(wanted, int):
            return []
        forms = printable(wanted), folded(wanted), *[_letters(wanted)] * (2 if strict else 3)
        return next(filter(None, map(self._spelled, forms, _SPELLINGS)), [])

    def _spelled(self, wanted: str, spelling: Callable[[str], str]) -> list[int]:
        if spelling not in self._columns:
            self._columns[spelling] = {}
            for i, name in enumerate(self._names):
                self._columns[spelling].setdefault(spelling(name), []).append(i)
        return self._columns[spelling].get(wanted, []) if wanted else []

    def find(self, wanted: Name, option: str) -> int:
        """The index of the column that an option names or numbers."""
        found, given, names = self.matching(wanted), Option(option, wanted), self._names
        if len(found) > 1:
            numbers = " and ".join(str(i + 1) for i in found)
            raise FileError((given, f" fits columns {numbers}"), argument=option, advice="give the number of one")
        if found:
            return found[0]
        if re.fullmatch(r"[0-9]{1,9}", str(wanted)) and 1 <= int(wanted) <= len(names):
            return int(wanted) - 1
        if not any(names):
            advice: Text = f"give a number from 1 to {len(names)}, or the line of the names with ", Option("header")
            raise FileError((given, " is not a column, and no header was found"), argument=option, advice=advice)
        nearest = "".join(f"Did you mean {name!r}? " for name in difflib.get_close_matches(str(wanted), names, 1))
        listed = [f"{i} {name!r:.40}" for i, name in enumerate(names[:20], 1)] + (["..."] if len(names) > 20 else [])
        advice = f"{nearest}The columns are {', '.join(listed)}"
        raise FileError((given, " is not a column"), argument=option, advice=advice)


def choose_columns(
    request: Request, names: Sequence[str], kinds: ColumnKinds, x_name: str | None
) -> tuple[list[int], list[int]]:
    """The columns of x, if it has any, and of y. One that is not given is chosen by its name, its kind or its place.

    `x_name` is the name that a file of positions may have over them.
    """
    index = Names(names)
    xs = [index.find(x, "x") for x in request.x]
    ys = [index.find(y, "y") for y in request.y]
    others = [index.find(name, "by") for name in request.by]
    others += [i for name in request.columns for i in index.matching(name)]
    free = sorted(set(range(len(names))) - {*xs, *ys, *others, *kinds.blank})
    needs_x, needs_y, times = not (xs or request.step), not (ys or request.only_x), kinds.times
    if len(free) > needs_x + needs_y and any(names) and names[free[0]] in _ROW_NUMBERS:
        del free[0]
    called = partial(index.matching, strict=True)
    if needs_x:
        dated = [i for i in free[:2] if i in times and not times[i].startswith("T")]  # T01 is likelier a label
        is_track = free and free[0] in called("t") + called("time")  # where x is no abscissa
        likely = [] if is_track else dated + called("x")
        xs = [_take(free, "x", called(x_name or "") + likely)]
    if needs_y:
        named = called("y") if not xs or xs[0] in called("x") else []
        after_time = [i for i in free if i > xs[0] and i not in times] if xs and xs[0] in times else []
        plain = [*after_time, *(i for i in free if i not in times)]
        likely = [*named, *(i for i in plain if after_time and i in kinds.numeric), *plain]
        counters = [i for i in kinds.counting if _COUNTER.fullmatch(_letters(names[i]))]
        ys = [_take(free, "y", [i for i in likely if i not in counters] + likely)]
    return xs, ys


def _take(free: list[int], letter: str, preferred: list[int]) -> int:
    if not free:
        apart, alone = " if the columns were not told apart, or ", " if the file holds only y"
        advice = "give ", Option("delimiter"), apart, Option("step"), alone
        raise FileError(f"no column is left for {letter}", argument=letter, advice=advice)
    column = next((i for i in preferred if i in free), free[0])
    free.remove(column)
    return column
