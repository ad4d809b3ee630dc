"""What the reader says. An option is kept as an `Option`, so that Python shows a keyword and a command a flag."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from paperlib.core.errors import InputError, Option, Part, Text, parts_of

STANDARD_INPUT = "-"

File: TypeAlias = str | os.PathLike[str]
Note: TypeAlias = tuple[Part, ...]


class FileError(InputError):
    """A fault in a file, or in the way that it is to be read."""

    def worded(self, word: Callable[[Part], str]) -> str:
        put = _as_keyword if word is str else word
        cause, advice = ("".join(map(put, parts)) for parts in (self.cause, self.advice))
        if not advice:
            return cause
        return f"{cause}. {advice}" if advice[0].isupper() else f"{cause}: {advice}"


def in_python(note: Note) -> str:
    return "".join(map(_as_keyword, note))


def _as_keyword(part: Part) -> str:
    """With its equals sign, or keywords such as x, step and where would read as plain words."""
    return f"{part.name}=" if isinstance(part, Option) and part.value is None else str(part)


def placed(place: Text, error: InputError, argument: str | None = None, index: int | None = None) -> InputError:
    """The same error, with its place before its message."""
    cause = (*parts_of(place), ": ", *error.cause)
    return FileError(cause, argument=error.argument or argument, index=index, advice=error.advice)


def name_of(file: File) -> str:
    return "standard input" if file == STANDARD_INPUT else os.fspath(file)


@contextmanager
def naming(file: File) -> Iterator[None]:
    """Put the name of the file before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise placed(name_of(file), error, "path", error.index) from None


class LineTally:
    """The lines to which one remark applies."""

    def __init__(self, *lines: int) -> None:
        self.count = 0
        self.first: list[int] = []
        self.add(*lines)

    def add(self, *lines: int) -> None:
        self.count += len(lines)
        self.first += lines[: 5 - len(self.first)]

    def __str__(self) -> str:
        listed = f"{'lines' if self.count > 1 else 'line'} {', '.join(map(str, self.first))}"
        more = self.count - len(self.first)
        return f"{listed} and {more:,} more" if more else listed
