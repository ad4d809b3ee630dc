"""Which of the lines above the data holds the names of the columns.

A sentence, a title, a setting, a row of units or formats, and a command to a plotting program are never the names.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from paperlib.core.errors import Option
from paperlib.files.cells import SPACES, Row, trimmed
from paperlib.files.columns import matching
from paperlib.files.messages import FileError
from paperlib.files.numbers import is_missing, is_number, tidy
from paperlib.files.request import Request
from paperlib.files.times import is_value

_SYMBOLS = r"[kMGcmµμunp]?(m|s|g|l|L|V|A|W|J|N|K|Pa|Hz|eV|mol|bar)|h|d|rad|C|ft|rpm|ppm|dB|UTC"
_UNIT = re.compile(
    rf"[(\[].*[)\]]|.*[/%°^²³].*|-+|{_SYMBOLS}"
    r"|(sec|second|min|minute|hr|hour|day|yr|year|deg|degree|radian|met(re|er)|volt|count|unit)s?"
)
_NEVER_A_NAME = re.compile(
    rf"{_SYMBOLS}|[%°]\w?|[\w^²³]{{1,7}}(/[\w^²³]{{1,7}})+|(?i:deg(rees)? ?[CF]?|volts|met(re|er)s|unitless)"
)
_NUMERIC_UNIT = re.compile(r"1|1/[^\W\d]\S*|10\^-?\d+ \S+")
_TITLE = re.compile(r"[A-Z][a-z]{2,}(?: [\w-]+)* [A-Za-z][a-z]{2,}")
_USUAL_X = re.compile(
    r"(?i)(time|date|year|month|week|day|hour|minute|second|step|frame|index|sample|point|channel|age|depth|height"
    r"|altitude|distance|position|radius|angle|wavelength|wavenumber|frequency|energy|temp(erature)?|pressure|voltage)s?"
)
_SMALL_WORDS = {"the", "of", "is", "are", "was", "were", "for", "and", "with", "this", "these", "has", "have"}


def find_header(
    above: list[Row],
    comments: list[Row],
    texts: dict[int, str],
    numeric: list[int],
    width: int,
    delimiter: str,
    request: Request,
) -> Row | None:
    """`above` are the lines of text over the data, and `comments` the comments there, empty ones included."""
    if request.header == 0:
        return None
    if request.header:
        for row in above + comments:
            if row.line == request.header and row.cells:
                return row
        cause = Option("header", request.header), " must be a line of names above the data"
        raise FileError(cause, argument="header")
    if delimiter == SPACES:  # where only the count says which name is over which column
        above = [row for row in above if len(row.cells) == width and not is_command(row) and not _is_prose(row)]
        comments = list(_last_paragraph(comments, width))[::-1]
        in_place_of_names = len(above) == 1 and texts.get(above[0].line + 1, "").strip()
        above = above if in_place_of_names else _less_titles(above, texts, request)
        comments = _less_titles(comments, texts, request)
    comments = [row for row in comments if len(row.cells) == width and not _is_prose(row)]
    others = [row for row, below in pairwise(above) if _heads_another_table(row, below, width)]
    above = [row for row in above if row not in others]
    if named := [row for row in comments + above if has_names(row, request)]:
        return named[-1]
    above = _below_settings(above)
    complete = [row for row in above if all(row.cell(i) for i in (numeric[1:] if len(numeric) > 2 else numeric))]
    # Too few names still make a header, so that decimal commas between commas are refused, not misread.
    candidates = _less_units(complete, numeric) or [row for row in above if len(trimmed(row.cells)) > 1]
    candidates = candidates or [row for row in comments if not all(map(_UNIT.fullmatch, row.cells))] or comments
    if not candidates or is_sample(candidates[-1], numeric):
        return None
    # The row that has most of the user's names, so that it is the mistyped one that gets the blame.
    return max(reversed(candidates), key=lambda row: _names_found(row, request))


def as_names(row: Row, texts: dict[int, str], width: int, sample: Row, delimiter: str) -> Row:
    """A line of text, cut in whichever way gives one name to each column."""
    if not row.cells:
        return row
    line, readings = texts[row.line], [row.cells]
    if line.startswith('"') and texts[sample.line].startswith('"') and texts[sample.line].count('"') < 2 * width:
        readings.append(["", *row.cells])  # R writes no name over its quoted row names
    if delimiter == SPACES:
        readings += [re.split(r"\s{2,}|\t", line.strip()), re.findall(r"\S+(?: +[(\[][^)\]]*[)\]])?", line)]
        if " " in sample.cells[0]:  # "date time" over one cell
            readings.append([" ".join(row.cells[:2]), *row.cells[2:]])
    elif line.count(delimiter) + 1 == width:
        readings.append(row.cells + [""] * (width - len(row.cells)))
    return Row(row.line, next((cells for cells in readings if len(cells) == width), row.cells))


def has_names(row: Row, request: Request) -> bool:
    """Whether it has every column that the user names."""
    return 0 < _names_found(row, request) == len(_wanted(request))


def may_be_title(line: str) -> bool:
    """Whether it is written as "Mean snow depth" or "Snow Depth" is, and does not start as "Time depth" does."""
    return bool(_TITLE.fullmatch(line.strip())) and not _USUAL_X.fullmatch(line.split()[0])


def is_command(row: Row) -> bool:
    return row.cell(0).startswith("@")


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


def _wanted(request: Request) -> list[str]:
    return [name for name in request.columns if isinstance(name, str) and not name.isdecimal()]


def _names_found(row: Row, request: Request) -> int:
    return sum(bool(matching(name, row.cells)) for name in _wanted(request))


def _heads_another_table(row: Row, below: Row, width: int) -> bool:
    return len(row.cells) == len(below.cells) != width and sum(map(is_value, below.cells)) >= 2


def _less_units(rows: list[Row], numeric: list[int]) -> list[Row]:
    """Without the rows at the end that only say more about the one above them."""
    rows = list(rows)
    while len(rows) > 1 and _describes(rows[-1], rows[-2], numeric):
        rows.pop()
    return rows


def _describes(row: Row, upper: Row, numeric: list[int]) -> bool:
    """Mostly units; or, under distinct names that are longer, a cell that can only be a unit or a time's code."""
    cells, names = list(map(tidy, row.cells)), list(map(tidy, upper.cells))
    if 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in cells) >= len(numeric):
        return True
    under_names = upper.line == row.line - 1 and len(set(names)) == len(cells) and not any(map(is_value, names))
    coded = re.search("(?i)time|date", names[0]) and re.fullmatch("[A-Z]{2,3}", cells[0])
    telling = bool(coded) or any(map(_NEVER_A_NAME.fullmatch, cells))
    abridged = under_names and telling and len("".join(cells)) < len("".join(names))
    return abridged or is_numeric_units(row, numeric) or is_formats(row)


def _is_prose(row: Row) -> bool:
    """A full stop after a whole word, a small word alone in a cell, or a setting such as "Gain: 2" or "gain = 2"."""
    first, last = row.cell(0), row.cell(len(row.cells) - 1)
    ends = len(" ".join(row.cells).split()) > 2 and re.search(r"[^\W\d_]{5}[.:!?]$", last)
    is_setting = "=" in first or row.cell(1) in ("=", ":") or (first.endswith(":") and not last.endswith(":"))
    return bool(ends) or is_setting or any(tidy(cell) in _SMALL_WORDS for cell in row.cells)


def _less_titles(rows: list[Row], texts: dict[int, str], request: Request) -> list[Row]:
    """A title of over two words ends in lower case, or has an empty line below. One of two needs plain names above."""

    def is_title(row: Row) -> bool:
        if not may_be_title(texts[row.line]) or any(matching(name, row.cells[:1]) for name in _wanted(request)):
            return False
        if len(row.cells) > 2:
            return row.cells[-1].islower() or not texts.get(row.line + 1, "").strip()
        return row.cells[-1].islower() and all(cell.islower() and len(cell) < 6 for cell in rows[0].cells)

    return [row for row in rows if not is_title(row)]


def _below_settings(rows: list[Row]) -> list[Row]:
    """Names may be numbers, but two lines running that each give a word a number are settings."""
    has_value = [not is_value(row.cell(0)) and is_value(row.cell(1)) for row in rows]
    return rows[max((i + 2 for i, pair in enumerate(pairwise(has_value)) if all(pair)), default=0) :]


def _last_paragraph(comments: list[Row], width: int) -> Iterator[Row]:
    """The comments that may be names between spaces, from the data upwards.

    Any line of prose can have as many words as there are columns. So the search ends at an empty comment, and at a line
    that looks like names but has too few or too many. Beyond other text, a line that is written like a title is one.
    """
    met_text = met_other = False
    for row in reversed(comments):
        text = " ".join(row.cells)
        if not any(map(str.isalnum, text)):
            if met_text and not text:
                return
            continue
        met_text = True
        if len(row.cells) == width and not _is_prose(row):
            if not (met_other and may_be_title(text) and row.cells[-1].islower()):
                yield row
        elif _is_prose(row) or re.search("[:=]", text) or any(map(is_number, row.cells)):
            met_other = True
        elif not all(map(_UNIT.fullmatch, row.cells)):
            return
