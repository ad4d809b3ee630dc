"""Which of the lines above the data holds the names of the columns.

It is the nearest that has the names which the user gives, or else the nearest with a name for each column. Among such
lines, the wording decides last: sentences, settings, titles and rows of units give way.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from paperlib.core.errors import Option
from paperlib.files.cells import SPACES, Row, trimmed
from paperlib.files.columns import Names
from paperlib.files.messages import FileError
from paperlib.files.numbers import is_missing, tidy
from paperlib.files.request import Request
from paperlib.files.times import is_value

_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[/%°^²³].*|-+|[kMGcmµμunp]?(m|s|g|l|L|V|A|W|J|N|K|Pa|Hz|eV|mol|bar)|h|d|rad|C|ft|rpm|ppm|dB|UTC?|TS"
    r"|(sec|second|min|minute|hr|hour|day|yr|year|deg|degree|radian|met(re|er)|volt|count|unit)s?|[Dd]eg ?[CF]|Volts"
)
_NUMERIC_UNIT = re.compile(r"1|1/[^\W\d]\S*|10\^-?\d+ \S+")
_TITLE = re.compile(r"[A-Z][a-z]{2,}(?: [\w-]+)* [a-z]{3,}")
_USUAL_X = re.compile(
    r"(?i)(time|date|year|month|week|day|hour|minute|second|step|frame|index|sample|point|channel|age|depth|height"
    r"|altitude|distance|position|radius|angle|wavelength|wavenumber|frequency|energy|temp(erature)?|pressure|voltage)s?"
)
_SMALL_WORDS = {"the", "of", "is", "are", "was", "were", "for", "and", "with", "this", "these", "has", "have"}
_MARKER = re.compile(r"(?:[^\w\s]+[A-Z]*|~\w+|\S+ ?[:=])(?: [A-Z]+)?")  # before the names: "~A", "! FIELDS", "Columns:"


class Shape(NamedTuple):
    """What the rows of data are like."""

    first: Row
    delimiter: str
    width: int
    numeric: list[int]


def find_header(
    above: list[Row], comments: list[Row], texts: dict[int, str], shape: Shape, request: Request
) -> Row | None:
    """`above` are the lines of text over the data, and `comments` the comments there."""
    cuts = {row.line: _as_names(row, texts, shape) for row in comments + above}
    if request.header and request.header not in cuts:
        cause = Option("header", request.header), " must be a line of names above the data"
        raise FileError(cause, argument="header")
    if request.header is not None:
        return cuts.get(request.header)
    # In a comment, or between spaces, only the count shows a line of names. Elsewhere too few names still make a
    # header, so that decimal commas between commas are refused, not misread.
    counted = comments + above if shape.delimiter == SPACES else comments
    misfits = {row.line for row in counted if len(cuts[row.line].cells) != shape.width}
    misfits |= {row.line for row, below in pairwise(above) if _heads_another_table(cuts[row.line], below, shape.width)}
    named = [row for line, row in cuts.items() if line not in misfits and has_names(row, request)]
    misfits |= {row.line for row in counted if _is_prose(row) or not any(map(str.isalnum, texts[row.line]))}
    if named := _less_titles([row for row in named if row.line not in misfits], shape) or named:
        return _likeliest(named, request)
    above, comments = (
        _less_titles([cuts[row.line] for row in part if row.line not in misfits], shape) for part in (above, comments)
    )
    above, numeric = _below_settings(above), shape.numeric
    complete = [row for row in above if all(row.cell(i) for i in (numeric[1:] if len(numeric) > 2 else numeric))]
    candidates = _less_units(complete, numeric) or [row for row in above if len(trimmed(row.cells)) > 1]
    candidates = candidates or [row for row in comments if not _is_units(row)] or comments
    if not candidates or is_sample(candidates[-1], numeric):
        return None
    # The row that has most of the user's names, so that it is the mistyped one that gets the blame; or else x and y.
    return max(
        reversed(candidates), key=lambda row: (sum(map(bool, _places(row, request))), {"x", "y"} <= {*row.cells})
    )


def _likeliest(named: list[Row], request: Request) -> Row:
    """The nearest. But beside a line of names, a setting such as "Mass, 12.5" or a row of units is not it."""
    plain = [row for row in named if not any(map(is_value, row.cells)) and all(_places(row, request, strict=True))]
    *others, last = plain or named
    return others[-1] if plain and others and others[-1].line == last.line - 1 and _is_units(last) else last


def doubt_of(header: Row, rows: list[Row], cells: int, request: Request, is_remark: bool) -> str:
    """Why the user's names may not stand over their columns, where `rows` are all above data of so many cells."""
    if len(header.cells) > cells:
        return f"line {header.line} has {len(header.cells)} names, and the rows have {cells} cells"
    below = [
        _places(row, request, strict=True) for row in rows if row.line > header.line and 1 < len(row.cells) <= cells
    ]
    is_rivalled = any(all(places) and places != _places(header, request) for places in below)
    is_doubtful = (is_rivalled or (is_remark and _is_prose(header))) and not request.header
    return f"the names are taken from line {header.line}, which may be the wrong one" if is_doubtful else ""


def _as_names(row: Row, texts: dict[int, str], shape: Shape) -> Row:
    """A line of text, cut in whichever way gives one name to each column."""
    line, first, readings, width = texts[row.line], texts[shape.first.line], [row.cells], shape.width
    if line.startswith('"') and first.startswith('"') and first.count('"') < 2 * width:
        readings.append(["", *row.cells])  # R writes no name over its quoted row names
    if shape.delimiter == SPACES:
        readings += [re.split(r"\s{2,}|\t", line.strip()), re.findall(r"\S+(?: +[(\[][^)\]]*[)\]])?", line)]
        if " " in shape.first.cells[0]:  # "date time" over one cell
            readings.append([" ".join(row.cells[:2]), *row.cells[2:]])
    elif line.count(shape.delimiter) + 1 == width:
        readings.append(row.cells + [""] * (width - len(row.cells)))
    if shape.delimiter.isspace() and _MARKER.fullmatch(" ".join(row.cells[:-width]).strip()):
        readings.append(row.cells[-width:])
    return Row(row.line, next((cells for cells in readings if len(cells) == width), row.cells))


def _heads_another_table(row: Row, below: Row, width: int) -> bool:
    return len(row.cells) == len(below.cells) != width and sum(map(is_value, below.cells)) >= 2


def _is_units(row: Row) -> bool:
    return all(map(_UNIT.fullmatch, map(tidy, row.cells)))


def has_names(row: Row, request: Request) -> bool:
    """Whether it has every column that the user names."""
    return bool(request.names) and all(_places(row, request))


def _less_titles(rows: list[Row], shape: Shape) -> list[Row]:
    """Between spaces, "Mean snow depth" gives way to other names, though "Time depth" does not. Two must be short."""
    others = [row for row in rows if not _TITLE.fullmatch(" ".join(row.cells)) or _USUAL_X.fullmatch(row.cells[0])]
    rivals = (row for row in others if row.cells[2:] or re.fullmatch("[a-z]{1,5} [a-z]{1,5}", " ".join(row.cells)))
    return rows if shape.delimiter != SPACES or all(map(_is_units, rivals)) else others


def is_sample(row: Row, numeric: Sequence[int]) -> bool:
    return sum(is_value(row.cell(i)) for i in numeric) >= 2 and is_value(row.cell(numeric[0]))


def is_numeric_units(row: Row, numeric: Sequence[int]) -> bool:
    """Units of which some start like a number, as in "s, 1/s". "1, n/a" and "5%, 1" are bad data."""
    cells = [row.cell(i) for i in numeric]
    words = [cell for cell in cells if not _NUMERIC_UNIT.fullmatch(cell)]
    spelled = all(_UNIT.fullmatch(cell) and not (is_missing(cell) or re.match(r"[-+.#\d]", cell)) for cell in words)
    return spelled and len(words) < len(cells) and cells[0] != "1"


def is_formats(row: Row) -> bool:
    """Widths and types, as in "5s, 10d, 8n"."""
    return 2 * sum(bool(re.fullmatch(r"\d+[A-Za-z]", tidy(cell))) for cell in row.cells) > len(row.cells)


def _places(row: Row, request: Request, strict: bool = False) -> list[list[int]]:
    names = Names(row.cells)
    return [names.matching(name, strict) for name in request.names]


def _less_units(rows: list[Row], numeric: list[int]) -> list[Row]:
    """Without the rows at the end that only say more about the one above them."""
    rows = list(rows)
    while len(rows) > 1 and _describes(rows[-1], rows[-2], numeric):
        rows.pop()
    return rows


def _describes(row: Row, upper: Row, numeric: list[int]) -> bool:
    """Half its cells are units; or one is, and it is shorter than a full row of names straight above it."""
    cells, names = list(map(tidy, row.cells)), list(map(tidy, upper.cells))
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    under_names = upper.line == row.line - 1 and len(set(names)) == len(cells) and not any(map(is_value, names))
    abridged = under_names and len("".join(cells)) < len("".join(names)) and not _USUAL_X.match(cells[0])
    return 2 * units >= (1 if abridged else len(numeric)) or is_numeric_units(row, numeric) or is_formats(row)


def _is_prose(row: Row) -> bool:
    """A sentence, a command, or a setting such as "Gain: 2" or "gain=2", though not "k=0, k=1"."""
    first, last = row.cell(0), row.cell(len(row.cells) - 1)
    ends = len(" ".join(row.cells).split()) > 2 and re.search(r"[^\W\d_]{5}[.:!?]$", last)
    sets = "=" in first and not row.cell(1).startswith(first.partition("=")[0] + "=")
    sets = sets or row.cell(1) in ("=", ":") or (first.endswith(":") and not last.endswith(":"))
    return bool(ends) or sets or first.startswith("@") or any(tidy(cell) in _SMALL_WORDS for cell in row.cells)


def _below_settings(rows: list[Row]) -> list[Row]:
    """Names may be numbers, but two lines running that each give a word a number are settings."""
    has_value = [not is_value(row.cell(0)) and is_value(row.cell(1)) for row in rows]
    return rows[max((i + 2 for i, pair in enumerate(pairwise(has_value)) if all(pair)), default=0) :]
