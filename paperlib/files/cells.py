"""From a line of text to its cells."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from paperlib.files.messages import FileError
from paperlib.files.numbers import tidy
from paperlib.files.source import MAX_LINE_LENGTH

SPACES = " "

# A spreadsheet's #N/A or #DIV/0! is a cell, and the row that it starts is data.
_COMMENT_HASH = r"#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])"
COMMENT = re.compile(rf'[\s\ufeff]*(?:(?:{_COMMENT_HASH}|%|//)+|"#(?= )|!(?= +\w|$)|;(?= +[^\W\d][^;]*$)|```.*)')
LABELLED = re.compile(r'[#%]+[^\s#%].*[\s,;|]"?[-+.]?\d')  # a row whose first cell is such as #1 or %RH
_TRAILING_COMMENT = re.compile(rf"\s(?:{_COMMENT_HASH}|! +[^\W\d]).*")
_WORD = re.compile(r'"([^"]*)"|(\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\S+|[^ \t\n]+)')  # a date and its time are one
_OPEN_QUOTE = re.compile(r'(?:^|[,;|\s])"(?:[^"]|"")*$')
_NUMERAL = r"[-+]?\.?\d[-+.\deE]*"
_VECTOR = re.compile(rf"[(\[]\s*{_NUMERAL}(?:([\s,;|])\s*{_NUMERAL})+\s*[)\]]")
_NOT_A_VECTOR = re.compile(rf'[(\[]\s*{_NUMERAL}\s*[)\]]|"')
_NO_BRACKETS = str.maketrans("()[]", "    ")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return tidy(self.cells[column]) if column < len(self.cells) else ""


def split(line: str, delimiter: str, following: Iterator[str]) -> list[str]:
    """The cells of a line. A quoted cell may run on, and take lines from `following`."""
    if has_brackets(line):
        line = _ungrouped(line, delimiter)
    if delimiter == SPACES:
        if line.isascii() and '"' not in line and ":" not in line and "#" not in line and "!" not in line:
            return line.split()
        uncommented = line if '"' in line else _TRAILING_COMMENT.sub("", line)
        return [quoted or word for quoted, word in _WORD.findall(uncommented)]
    if '"' not in line:
        return line.split(delimiter)
    padded = re.sub(rf'(?<=[^"])" +(?={re.escape(delimiter)}|$)', '"', line) if '" ' in line else line
    try:
        return next(csv.reader(chain([padded], following), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        where = (
            f"within the limit of {MAX_LINE_LENGTH:,} characters" if "limit" in str(error) else "at the end of a cell"
        )
        raise FileError(f"a quote is opened, and is not closed {where}") from None


def has_brackets(text: str) -> bool:
    return "(" in text or "[" in text


def ends_inside_quotes(text: str) -> bool:
    return text.count('"') % 2 == 1 and bool(_OPEN_QUOTE.search(text))


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1].strip(" \t\n\xa0\0\x1a\ufeff"):
        end -= 1
    return cells[:end]


def _ungrouped(line: str, delimiter: str) -> str:
    """Brackets round several numbers only group them, as a vector's do. Round one they may mean a minus, and stay."""
    vector = _VECTOR.search(line)
    if vector and (" " if vector[1].isspace() else vector[1]) == delimiter and not _NOT_A_VECTOR.search(line):
        return line.translate(_NO_BRACKETS)
    return line
