"""A file or standard input, as text that can be read more than once."""

import codecs
import csv
import io
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple, TextIO

from paperlib.core.errors import Option
from paperlib.files.messages import STANDARD_INPUT, File, FileError

MAX_BYTES = 4 * 10**9
MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 1_000_000

_BYTE_ORDER_MARKS = {  # UTF-32's little-endian mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive: save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save the sheet as CSV",
    b"\x1f\x8b": "compressed: unpack it, or pipe it in with `gzip -dc FILE | paperlib COMMAND -`",
    b"%PDF-": "a PDF: copy the table into a text file",
}
_PADDING = re.compile(rb"\0{4,}|\0+(?=[\r\n])")  # instruments fill fields of a fixed length with NULs
_GIVE_ENCODING = "name its encoding with ", Option("encoding")
_OTHER_ENCODINGS = "try utf-8, cp1251 or shift_jis"


class Source(NamedTuple):
    """Text in which every line ends with a newline, however it was saved."""

    text: TextIO
    length: int  # in lines

    def lines(self) -> Iterator[tuple[int, str]]:
        """Every line from the top, with the number that an editor gives it."""
        self.text.seek(0)
        return enumerate(self.text, 1)


@contextmanager
def open_source(file: File, encoding: str | None) -> Iterator[Source]:
    """The text of a file, checked against the limits before any of it is parsed."""
    if "\0" in os.fspath(file):
        raise FileError("it cannot be read: no file has such a name")
    with ExitStack() as stack:
        try:
            raw = _standard_input() if file == STANDARD_INPUT else stack.enter_context(Path(file).open("rb"))
            if file == STANDARD_INPUT or not raw.seekable():
                raw = _copy(raw, stack.enter_context(tempfile.TemporaryFile()))
            _require_size(raw.seek(0, io.SEEK_END))
            source = _decode(raw, encoding)
        except OSError as error:
            raise FileError(f"it cannot be read: {error.strerror or error}") from None
        if csv.field_size_limit() < MAX_LINE_LENGTH:
            stack.callback(csv.field_size_limit, csv.field_size_limit(MAX_LINE_LENGTH))
        yield source


def _standard_input() -> BinaryIO:
    if sys.stdin is None or sys.stdin.isatty():
        raise FileError("nothing is piped in: give the name of a file")
    return sys.stdin.buffer


def _copy(pipe: BinaryIO, copy: BinaryIO) -> BinaryIO:
    while chunk := pipe.read(1 << 20):
        copy.write(chunk)
        _require_size(copy.tell())
    return copy


def _require_size(size: int) -> None:
    if size > MAX_BYTES:
        raise FileError(f"it is larger than the limit of {MAX_BYTES:,} bytes")


def _decode(raw: BinaryIO, encoding: str | None) -> Source:
    raw.seek(0)
    start = raw.read(4096)
    for signature, kind in _NOT_TEXT.items():
        if start.startswith(signature):
            raise FileError(f"it is {kind}")
    if stated := encoding or _wide_encoding(start):
        try:
            return _measure(raw, "utf-8-sig" if codecs.lookup(stated).name == "utf-8" else stated, "strict")
        except LookupError:
            raise FileError(
                (Option("encoding", stated), " is unknown"), argument="encoding", advice=_OTHER_ENCODINGS
            ) from None
        except UnicodeError:
            raise FileError(f"it is damaged, or is not {stated} text", advice=_GIVE_ENCODING) from None
    if sum(byte < 9 for byte in _PADDING.sub(b"", start)) > len(start) // 100 + 16:
        raise FileError("it is not text", advice=("save the table as CSV, or ", *_GIVE_ENCODING))
    try:
        return _measure(raw, "utf-8-sig", "strict")
    except UnicodeError:
        return _measure(raw, "cp1252", "replace")


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, from its byte-order mark or from the zero in every other byte."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _measure(raw: BinaryIO, encoding: str, errors: str) -> Source:
    raw.seek(0)
    text = io.TextIOWrapper(raw, encoding, errors)
    lines = unfinished = 0
    try:
        while chunk := text.read(MAX_LINE_LENGTH):
            if unfinished + len(chunk.partition("\n")[0]) > MAX_LINE_LENGTH:
                raise FileError(f"line {lines + 1} is longer than the limit of {MAX_LINE_LENGTH:,} characters")
            lines += chunk.count("\n")
            unfinished = len(chunk.rpartition("\n")[2]) + (0 if "\n" in chunk else unfinished)
            if lines > MAX_LINES:
                raise FileError(f"it is longer than the limit of {MAX_LINES:,} lines")
    except UnicodeError:
        text.detach()  # or the file would close with it, before another encoding is tried
        raise
    return Source(text, lines + bool(unfinished))
