"""Work out from the top of a file how its cells are separated, and where its data start.

In doubt a line counts as data, so that a bad first row is refused and not passed over as a heading.
"""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import mode

from paperlib.core.errors import InputError, Option
from paperlib.files.cells import COMMENT, LABELLED, SPACES, Row, ends_inside_quotes, has_brackets, split, trimmed
from paperlib.files.columns import ColumnKinds, printable
from paperlib.files.header import (
    Shape,
    doubt_of,
    find_header,
    has_names,
    is_formats,
    is_numeric_units,
    is_sample,
)
from paperlib.files.messages import FileError
from paperlib.files.numbers import is_missing, is_number, tidy
from paperlib.files.request import Request
from paperlib.files.times import is_time, is_value

HEAD_LINES = 500  # that are neither empty nor comments
_HEAD_COMMENTS = 5000
_HEAD_CHARACTERS = 200_000
_QUOTED_LINES = 10  # that a row in the head may run over
_DELIMITERS = ("\t", ";", ",", "|", SPACES)  # the earlier wins a tie
_SEVERAL_CELLS = re.compile(r"\S\s*[;|\t]\s*\S|^\d+[-/.]\d+[-/.]\d+( \d+:\S+)?( +[^\s:]+)+ +-?\d+$")  # and no date
_STARTS_AS_NUMBER = re.compile(r"[-+(<>~$€£]* ?[.,]?\d|[-+]?inf(inity)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """The shape of a table in its file."""

    delimiter: str
    names: list[str]  # one for each column, and empty where there is none
    kinds: ColumnKinds
    first_line: int  # of the data
    headings: list[int]  # lines of text above the data, other than the names
    names_line: int  # 0 if the user gave it, or there can be no doubt of it
    doubt: str  # why the names may not be over their columns


def find_layout(lines: Iterator[tuple[int, str]], request: Request) -> Layout:
    """The layout that the request states, and for the rest the one that fits the first lines best."""
    head, comments = _head(lines, request)
    marked = dict(line for line in comments if (request.by or request.where) and LABELLED.match(line[1]))
    texts = dict(head) | {number: COMMENT.sub("", line, 1) for number, line in comments}
    head = sorted([*head, *marked.items()])
    delimiter = request.delimiter or _delimiter(head, request)
    rows = _rows(head, delimiter)
    body = [row for row in rows if row.line > (request.header or 0) and row.line >= (request.first_line or 0)]
    if not request.first_line:
        body = _less_preamble(body, delimiter)
    numeric = _numeric_columns(body)
    body = [row for row in body if row.line not in marked or is_labelled_sample(row, numeric)]
    if not (numeric and body):
        raise _no_data(len(head), request)
    start = body[0].line if request.first_line else _start_of_data(body, numeric, request)
    above = [row for row in rows if row.line < start and row.line not in marked]
    commented = [row for line, _ in comments if line < start for row in _rows([(line, texts[line])], delimiter)]
    data = [row for row in body if row.line >= start]
    width = max(mode(len(row.cells) for row in data), numeric[-1] + 1)
    if delimiter == SPACES and all(len(row.cells) != width for row in above):
        width = min(width, numeric[-1] + 2)  # the words after the last number are one remark
    header = find_header(above, commented, texts, Shape(data[0], delimiter, width, numeric), request)
    names, line = ([printable(cell) for cell in header.cells], header.line) if header else ([""] * width, 0)
    if request.one_column and delimiter == "," and len(names) == 2 and not (all(names) or request.delimiter):
        _refuse_lone_decimal_commas(data[0], texts[start])
    headings = sorted(row.line for row in (*above, *commented) if row.line != line)
    names_line = line if (headings or commented) and not request.header else 0
    cells = max(len(row.cells) if delimiter == SPACES else texts[row.line].count(delimiter) + 1 for row in data)
    is_remark = delimiter == SPACES or line in dict(comments)  # where prose is cut into cells too
    doubt = doubt_of(header, commented + above, cells, request, is_remark) if header else ""
    return Layout(delimiter, names, _kinds(data, names, numeric), start, headings, names_line, doubt)


def is_labelled_sample(row: Row, numeric: Sequence[int]) -> bool:
    """Whether a row that starts like a comment has a name first, and then all the table's values."""
    return all(0 < i < len(row.cells) and (is_value(row.cells[i]) or is_missing(row.cells[i])) for i in numeric)


def _kinds(data: list[Row], names: list[str], numeric: list[int]) -> ColumnKinds:
    def counts(column: int) -> bool:
        cells = [row.cell(column) for row in data[:10]]
        whole = all(cell.isdecimal() and len(cell) < 20 for cell in cells)
        others = any(is_number(cell) for row in data[:10] for cell in row.cells[column + 1 :])
        return whole and all(int(b) == int(a) + 1 for a, b in pairwise(cells)) and others

    return ColumnKinds(
        numeric=tuple(numeric),
        times={i: data[0].cell(i) for i in numeric if is_time(data[0].cell(i))},
        blank=tuple(i for i, name in enumerate(names) if not name and not any(row.cell(i) for row in data)),
        counting=tuple(i for i in numeric if i < len(names) and counts(i)),
    )


def _no_data(lines: int, request: Request) -> InputError:
    if lines >= HEAD_LINES or request.header or request.first_line or request.last_line:
        advice = "give ", Option("first_line"), " and ", Option("last_line"), " to say where they are"
        return FileError(f"it has no rows of numbers in the {lines} lines that were searched", advice=advice)
    return FileError("it has no rows of numbers" if lines else "it is empty")


def _head(lines: Iterator[tuple[int, str]], request: Request) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    """The first lines that matter, and the comments among them: of a very long run at the top, the last."""
    head: list[tuple[int, str]] = []
    comments: deque[tuple[int, str]] = deque(maxlen=_HEAD_COMMENTS)
    size, first = 0, request.first_line or (request.header or 0) + 1
    unfinished = ""  # the lines so far of a row whose quoted cell runs on
    for number, line in lines:
        if number > (request.last_line or number) or len(head) >= HEAD_LINES or (size > _HEAD_CHARACTERS and head[9:]):
            break
        if number < first - 20 and number != request.header:
            continue
        if not unfinished and COMMENT.match(line):
            if len(comments) < _HEAD_COMMENTS or not head:
                comments.append((number, line))
        elif line.strip():
            head.append((number, line))
            size += len(line)
            unfinished += line
            if not ends_inside_quotes(unfinished) or unfinished.count("\n") >= _QUOTED_LINES:
                unfinished = ""
    return head, list(comments)


def _rows(lines: Sequence[tuple[int, str]], delimiter: str) -> list[Row]:
    rows, position = [], 0
    while position < len(lines):
        number, line = lines[position]
        ahead = [text for _, text in lines[position + 1 : position + _QUOTED_LINES]]
        following = iter(ahead)
        try:
            cells = split(line, delimiter, following)
            position += len(ahead) - len(list(following))
        except InputError:  # no matter in a title; in the data it is refused later
            cells = line.split(delimiter)
        position += 1
        if cells := trimmed(cells):
            rows.append(Row(number, cells))
    return rows


def _delimiter(head: Sequence[tuple[int, str]], request: Request) -> str:
    if head and (hint := re.fullmatch(r'"?sep=(.)"?\s*', head[0][1])):  # Excel's way of saying it
        return hint[1]
    sample = head[-60:]
    text = "".join(line for _, line in sample)
    candidates = [d for d in _DELIMITERS if (d in text or d == SPACES) and (d != request.decimal or '"' in text)]
    needed = 1 if request.one_column else 2
    return max(candidates, key=lambda delimiter: _fit(sample, delimiter, needed))


def _fit(lines: Sequence[tuple[int, str]], delimiter: str, needed: int) -> tuple[int, int]:
    """Points for rows that have enough values, for those that have nothing else, and for an even width."""
    rows, texts = _rows(lines, delimiter), dict(lines)
    points, widths = 0, []
    for line, cells in rows:
        values = sum(is_value(cell) and not _SEVERAL_CELLS.search(cell) for cell in cells)
        gaps = sum(map(is_missing, cells))
        if values and values + gaps >= needed:
            points += 2 + (values + gaps == len(cells) and not has_brackets(texts[line]))
            widths.append(len(cells))
    split_rows = sum(len(row.cells) > 1 for row in rows) if delimiter != SPACES else 1
    return points + max(Counter(widths).values(), default=0), split_rows


def _resembles_value(cell: str) -> bool:
    """Also "12 km", which is bad data and no heading."""
    return bool(_STARTS_AS_NUMBER.match(cell)) or is_time(cell)


def _shape(row: Row) -> str:
    """A letter for each cell: n for a number, t for a time, and - for anything else."""
    return "".join("n" if is_number(cell) else "t" if is_time(cell) else "-" for cell in row.cells)


def _less_preamble(rows: list[Row], delimiter: str) -> list[Row]:
    """The table is the long run of like rows. Leave out what stands above its names, even if that has numbers."""
    uncommanded = [row for row in rows if not row.cell(0).startswith("@")]  # as plotting programs write
    if delimiter == SPACES and any(is_value(cell) for row in uncommanded for cell in row.cells):
        rows = uncommanded
    shapes = list(map(_shape, rows))
    for i in range(1, len(rows) - 1):
        if shapes[i].strip("-") or not shapes[i + 1].strip("-") or not _may_head(rows[i]):
            continue
        usual = mode(shapes[i + 1 :])
        if len(shapes[i]) >= len(usual) > 1 and _is_preamble(shapes[:i], usual, shapes[i + 1 :].count(usual)):
            # "5s" over a column of words or times is no sample with its unit.
            return rows[i + 1 :] if is_formats(rows[i]) and usual.strip("n") else rows[i:]
    return rows


def _may_head(row: Row) -> bool:
    cells = list(map(tidy, row.cells))
    return is_formats(row) or not (all(map(is_missing, cells)) or _resembles_value(cells[0]))


def _is_preamble(shapes: list[str], usual: str, length: int) -> bool:
    """Whether rows of these shapes are no part of a table of `length` rows of the usual shape, nor a longer table."""
    column = len(usual) - len(usual.lstrip("-"))  # of its first value
    if column == len(usual) or any(len(shape) == len(usual) and shape[column] != "-" for shape in shapes):
        return False
    runs = [(shape, len(list(run))) for shape, run in groupby(shapes)]
    return all(count <= length for shape, count in runs if shape[0] != "-" or len(shape.replace("-", "")) > 1)


def _numeric_columns(rows: list[Row]) -> list[int]:
    """The columns whose cells are mostly values, in the later rows that have any."""
    rows = [row for row in rows if any(_resembles_value(tidy(cell)) for cell in row.cells)]
    rows = rows[len(rows) // 2 if len(rows) > 6 else 0 :][-50:]
    columns = [[row.cell(i) for row in rows] for i in range(max((len(row.cells) for row in rows), default=0))]
    return [i for i, cells in enumerate(columns) if 2 * sum(map(_resembles_value, cells)) >= len(cells)]


def _start_of_data(rows: list[Row], numeric: list[int], request: Request) -> int:
    """The first row that is all values, or the first of the partly filled rows that lead up to it."""
    if units := next((i for i in range(1, len(rows) - 1) if is_numeric_units(rows[i], numeric)), 0):
        rows = rows if any(is_value(row.cell(i)) for row in rows[:units] for i in numeric) else rows[units + 1 :]
    full = [all(_resembles_value(row.cell(i)) for i in numeric) for row in rows]
    start = full.index(True) if any(full) else len(rows) - 1
    for earlier in range(start - 1, -1, -1):
        row = rows[earlier]
        if has_names(row, request):
            break
        is_gap = all(map(is_missing, row.cells)) and (request.step or any(map(str.isalpha, "".join(row.cells))))
        is_spoilt = request.one_column and earlier > 0 and _is_spoilt(row.cell(numeric[0]), request)
        if not (is_gap or is_spoilt or any(is_value(row.cell(i)) for i in numeric)):
            break
        start = earlier
    # A line of text among the data is a bad row, and does not make a heading of the rows above it.
    return next(row.line for i, row in enumerate(rows) if i == start or (is_sample(row, numeric) and i < start))


def _is_spoilt(cell: str, request: Request) -> bool:
    """In a lone column no other cell shows that a row is data, so what may be a value gone wrong counts as one."""
    if request.only_x and (is_missing(cell) or any(map(is_value, cell.split()))):
        return True
    return bool(re.fullmatch(r"#[A-Z/0]+[!?]", cell))


def _refuse_lone_decimal_commas(row: Row, line: str) -> None:
    if is_number(line):
        advice = "give ", Option("decimal", "comma"), " or ", Option("delimiter", "comma")
        raise FileError(f"line {row.line}: {line.strip()!r} may be one number or two", advice=advice)
