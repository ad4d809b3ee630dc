"""Find a column by its name, however that is spelled."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from paperlib.core.errors import Option, Text
from paperlib.files.messages import FileError
from paperlib.files.request import Name, Request

_ROW_NUMBERS = ("", "rownames", "Unnamed: 0")  # as pandas and R head them
_COUNTER = re.compile(r"(rec(ord)?|row|line|scan|sample|seq(uence)?|index|idx|id)(no|nr|num|number|id|#)?|no|nr|rn")


class ColumnKinds(NamedTuple):
    """The columns of each kind."""

    numeric: tuple[int, ...]  # that hold numbers or times
    times: tuple[int, ...]  # that start with a date or a time
    blank: tuple[int, ...]  # with neither a name nor a value
    counting: tuple[int, ...]  # whole numbers that go up by one in each row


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


_SPELLINGS: list[Callable[[str], str]] = [printable, folded, _letters]


def matching(wanted: Name, names: Sequence[str]) -> list[int]:
    """The columns with this name: as it is, or else but for case, or punctuation, or a unit in brackets."""
    if isinstance(wanted, int):
        return []
    for of_wanted, of_name in [*zip(_SPELLINGS, _SPELLINGS, strict=True), (_letters, _without_unit)]:
        if found := [i for i, name in enumerate(names) if of_name(name) == of_wanted(wanted) != ""]:
            return found
    return []


def find_column(wanted: Name, names: Sequence[str], option: str) -> int:
    """The index of the column that an option names or numbers."""
    found, given = matching(wanted, names), Option(option, wanted)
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
    xs = [find_column(x, names, "x") for x in request.x]
    ys = [find_column(y, names, "y") for y in request.y]
    others = [find_column(name, names, "by") for name in request.by]
    others += [i for name in request.columns for i in matching(name, names)]
    free = [i for i in range(len(names)) if i not in {*xs, *ys, *others, *kinds.blank}]
    needs_x, needs_y, times = not (xs or request.step), not (ys or request.only_x), kinds.times
    if len(free) > needs_x + needs_y and any(names) and names[free[0]] in _ROW_NUMBERS:
        del free[0]
    if needs_x:
        dated = [i for i in free[:2] if i in times]  # which could not be y
        likely = [] if _starts_with_time(names, free) else dated + matching("x", names)
        xs = [_take(free, "x", matching(x_name or "", names) + likely)]
    if needs_y:
        named = matching("y", names) if not xs or xs[0] in matching("x", names) else []
        after_time = [i for i in free if i > xs[0] and i not in times] if xs and xs[0] in times else []
        plain = [*after_time, *(i for i in free if i not in times)]
        likely = [*named, *(i for i in plain if after_time and i in kinds.numeric), *plain]
        counters = [i for i in kinds.counting if _COUNTER.fullmatch(_letters(names[i]))]
        ys = [_take(free, "y", [i for i in likely if i not in counters] + likely)]
    return xs, ys


def _starts_with_time(names: Sequence[str], free: list[int]) -> bool:
    """In a track of t, x, y, the column named x is not the abscissa."""
    return bool(free) and free[0] in matching("t", names) + matching("time", names)


def _take(free: list[int], letter: str, preferred: list[int]) -> int:
    if not free:
        apart, alone = " if the columns were not told apart, or ", " if the file holds only y"
        advice = "give ", Option("delimiter"), apart, Option("step"), alone
        raise FileError(f"no column is left for {letter}", argument=letter, advice=advice)
    column = next((i for i in preferred if i in free), free[0])
    free.remove(column)
    return column
