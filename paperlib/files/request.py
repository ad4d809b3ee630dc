"""What the user says about a file. Whatever is left out is worked out from the file."""

import numbers
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from paperlib.core.arithmetic.exact import exact
from paperlib.core.checks import whole
from paperlib.core.errors import InputError, Option
from paperlib.files.messages import FileError

Name: TypeAlias = str | int  # of a column: text is a name, or failing that a number; numbers count from 1

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " ", "spaces": " "}
_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class Request:
    """The keywords of `read_table`, each in one form."""

    x: tuple[Name, ...] = ()  # several make up one time
    y: tuple[Name, ...] = ()
    step: Fraction | None = None
    noise: Name | None = None
    by: tuple[Name, ...] = ()
    where: tuple[tuple[Name, str], ...] = ()  # pairs of a column and a value
    missing: tuple[str, ...] = ()
    exact: bool = False
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    date_format: str | None = None
    header: int | None = None
    first_line: int | None = None
    last_line: int | None = None
    only_x: bool = False  # for a file of positions

    def __post_init__(self) -> None:
        if self.step is not None and (self.x or not self.step):
            cause = Option("step"), " stands in place of ", Option("x"), ", and must not be 0"
            raise FileError(cause, argument="step")
        for name, least in ("header", 0), ("first_line", 1), ("last_line", 1):
            if (line := getattr(self, name)) is not None:
                whole(line, name, least, sys.maxsize)
        if self.header and self.first_line and self.header >= self.first_line:
            raise FileError((Option("header"), " must come before ", Option("first_line")), argument="header")
        for name in "encoding", "date_format":
            if not isinstance(text := getattr(self, name), str | None):
                raise _refusal(name, "must be text", text)

    @property
    def columns(self) -> list[Name]:
        """Every column that is mentioned."""
        return [name for name in (*self.x, *self.y, self.noise, *self.by, *dict(self.where)) if name]

    @property
    def names(self) -> list[str]:
        """Those that are not given by number."""
        return [name for name in self.columns if isinstance(name, str) and not name.isdecimal()]

    @property
    def one_column(self) -> bool:
        """Whether a single column is enough."""
        return self.only_x or self.step is not None


def number_of(value: object, option: str) -> Fraction:
    """A number in an option, as it was typed: the float 0.1 is a tenth."""
    try:
        return exact(str(value) if isinstance(value, float) else value, "")
    except InputError as error:
        raise FileError((Option(option), str(error)), argument=option) from None


def name_of_column(column: object, option: str) -> Name:
    if isinstance(column, numbers.Integral) and not isinstance(column, bool):
        return int(column)
    if not isinstance(column, str):
        raise _refusal(option, "must be the name of a column, or its number from 1", column)
    return column


def names_of_columns(columns: object, option: str) -> tuple[Name, ...]:
    return tuple(name_of_column(column, option) for column in listed(columns))


def conditions_of(where: object) -> tuple[tuple[Name, str], ...]:
    if isinstance(where, Mapping):
        return tuple((name_of_column(column, "where"), str(value)) for column, value in where.items())
    return tuple(map(_condition, listed(where)))


def delimiter_of(text: object) -> str | None:
    if isinstance(text, str) and len(text) == 1 and not text.isalnum() and text not in '"\r\n':
        return text
    return _choice(text, _DELIMITERS, "delimiter", "must be comma, semicolon, tab, space or one punctuation mark")


def decimal_of(text: object) -> str | None:
    return _choice(text, _DECIMALS, "decimal", "must be point or comma")


def is_several(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes)


def listed(given: object) -> list[object]:
    """An option that takes none, one or several values."""
    if isinstance(given, Iterable) and is_several(given):
        return list(given)
    return [] if given is None else [given]


def _condition(text: object) -> tuple[str, str]:
    column, equals, value = text.partition("=") if isinstance(text, str) else ("", "", "")
    if not (column and equals):
        raise _refusal("where", "takes COLUMN=VALUE, such as subject=3", text)
    return column, value


def _choice(text: object, choices: Mapping[str, str], option: str, demand: str) -> str | None:
    if text is None:
        return None
    if not isinstance(text, str) or text.lower() not in choices:
        raise _refusal(option, demand, text)
    return choices[text.lower()]


def _refusal(option: str, demand: str, given: object) -> InputError:
    return FileError((Option(option), f" {demand}, not {given!r:.40}"), argument=option)
