"""The rows of data, a block at a time. Every line that is left out on the way is accounted for."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from paperlib.core.errors import InputError, Option
from paperlib.files.cells import COMMENT, LABELLED, SPACES, Row, has_brackets, split, trimmed
from paperlib.files.layout import Layout, is_labelled_sample
from paperlib.files.messages import FileError, LineTally, Note, placed
from paperlib.files.numbers import is_number
from paperlib.files.request import Request
from paperlib.files.source import Source

BLOCK_ROWS = 10_000
_PLAIN_START = frozenset("0123456789-+.")


class CellBlock(NamedTuple):
    """Some rows: the line on which each starts, and the cells of each column that was asked for."""

    lines: list[int]
    cells: dict[int, list[str]]


class RowReader:
    """Reads from the first row of data to the last. With `has_labels`, the first column names a group, such as #1."""

    def __init__(self, source: Source, layout: Layout, request: Request, has_labels: bool) -> None:
        self.last_line = min(request.last_line or source.length, source.length)
        self._lines = islice(source.lines(), layout.first_line - 1, self.last_line)
        self._layout, self._has_labels = layout, has_labels
        self._evenly_spaced = bool(request.step)
        self._gap = 0  # an empty line
        self._labels: set[str] = set()  # in the first column so far
        self._comments, self._short, self._joined = LineTally(), LineTally(), LineTally()

    def blocks(self, columns: Sequence[int]) -> Iterator[CellBlock]:
        while lines := list(islice(self._lines, BLOCK_ROWS)):
            if (block := self._cut_at_once(lines, columns) or self._cut_by_line(lines, columns)).lines:
                yield block

    def notes(self) -> list[Note]:
        remarks = {
            "skipped as comments" if self._comments.count > 1 else "skipped as a comment": self._comments,
            "fewer cells than columns, so the last are taken as missing": self._short,
            "part of a quoted cell that starts above": self._joined,
        }
        return [(f"{lines}: {remark}",) for remark, lines in remarks.items() if lines.count]

    def _cut_at_once(self, lines: list[tuple[int, str]], columns: Sequence[int]) -> CellBlock | None:
        """What `_cut_by_line` gives, but cut in one go. It needs rows that are all full, and have nothing quoted."""
        delimiter, width = self._layout.delimiter, len(self._layout.names)
        texts = [line for _, line in lines]
        text = "".join(texts)
        if (
            delimiter == SPACES
            or (self._gap and self._evenly_spaced)
            or '"' in text
            or has_brackets(text)
            or not {line[0] for line in texts} <= _PLAIN_START
            or {line.count(delimiter) for line in texts} != {width - 1}
        ):
            return None
        cells = text.removesuffix("\n").replace("\n", delimiter).split(delimiter)
        return CellBlock([number for number, _ in lines], {i: cells[i::width] for i in columns})

    def _cut_by_line(self, lines: list[tuple[int, str]], columns: Sequence[int]) -> CellBlock:
        if self._has_labels:
            self._labels.update(line.partition(self._layout.delimiter)[0].strip() for _, line in lines)
        rows = list(self._rows(iter(lines)))
        return CellBlock([number for number, _ in rows], {i: [cells[i] for _, cells in rows] for i in columns})

    def _rows(self, lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
        delimiter, width, following = self._layout.delimiter, len(self._layout.names), self._following(lines)
        for number, line in lines:
            plain = line[0] in _PLAIN_START
            if not plain and COMMENT.match(line) and not self._is_labelled(line):
                if not line.startswith("```"):
                    self._comments.add(number)
                continue
            try:
                cells = split(line, delimiter, following)
            except InputError as error:
                raise placed(f"line {number}", error) from None
            if not plain and not trimmed(cells):
                self._gap = number
                continue
            if self._gap and self._evenly_spaced:
                cause = f"line {self._gap} is empty, and with ", Option("step"), " that may be a missing sample"
                raise FileError(cause, advice="write NaN, or delete it")
            yield number, cells if len(cells) == width else self._fitted(cells, number)

    def _is_labelled(self, line: str) -> bool:
        """Whether it has the table's cells, and only starts like a comment. Beside a group A, #A is struck out."""
        if not (self._has_labels and LABELLED.match(line)) or line.count('"') % 2:
            return False
        row = Row(0, split(line, self._layout.delimiter, iter(())))
        fits = len(row.cells) <= len(self._layout.names) and is_labelled_sample(row, self._layout.kinds.numeric)
        return fits and row.cell(0).lstrip("#%") not in self._labels

    def _following(self, lines: Iterator[tuple[int, str]]) -> Iterator[str]:
        for number, line in chain(lines, self._lines):
            self._joined.add(number)
            yield line

    def _fitted(self, cells: list[str], number: int) -> list[str]:
        """A row of another width, unless its cells may have slipped into the wrong columns."""
        cells, width, numeric = trimmed(cells), len(self._layout.names), self._layout.kinds.numeric
        spaces, lacks_values = self._layout.delimiter == SPACES, len(cells) <= numeric[-1]
        ends_in_words = spaces and numeric[-1] < width - 1 and len(cells) > width and not is_number(cells[width - 1])
        if (len(cells) > width and not ends_in_words) or (spaces and lacks_values and width > 2):
            place = f"line {number}, column {min(len(cells), width) + 1}"
            mend = "write NaN for a missing value, and quote a cell that holds the separator. "
            advice = mend, *(advice_to_skip(number, self._layout, self.last_line) or ("Or give ", Option("delimiter")))
            raise FileError(
                f"{place}: the row has {len(cells)} cells, and the table has {width} columns", advice=advice
            )
        if lacks_values:
            self._short.add(number)
        return cells + [""] * (width - len(cells))


def advice_to_skip(line: int, layout: Layout, last_line: int) -> Note:
    """A bad line near either end may be no part of the table."""
    from_top, from_end = line - layout.first_line, last_line - line
    if from_top <= min(from_end, 0 if any(layout.names) else 10):
        names = () if any(layout.names) else (Option("header", line), " if it holds the names, or ")
        return "If the line is not data, give ", *names, Option("first_line", line + 1)
    return ("If the data end before it, give ", Option("last_line", line - 1)) if from_end <= min(from_top, 100) else ()
