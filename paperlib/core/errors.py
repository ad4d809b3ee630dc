"""The one error and the one warning that the library raises.

Their text is made of words, items and options. The library writes those as `x[3] = 0.5` and `nan_policy='omit'`; a
command words the same parts as lines of a file and as flags.
"""

import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from paperlib.core.pickling import pickled_by_name

__all__ = ["AccuracyWarning", "InputError", "warn_inaccurate"]


@dataclass(frozen=True)
class Item:
    """An argument, or one element of it, and the value that it has if the message shows it."""

    argument: str
    index: tuple[int, ...] = ()
    shown: str = ""

    def __str__(self) -> str:
        place = f"{self.argument}[{', '.join(map(str, self.index))}]" if self.index else self.argument
        return f"{place} = {self.shown}" if self.shown else place


@pickled_by_name
@dataclass(frozen=True)
class Option:
    """A keyword argument, and the value that it has or is advised to have."""

    name: str
    value: object = None

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name}={self.value!r}"


Part: TypeAlias = str | Item | Option
Text: TypeAlias = Part | tuple[Part, ...]


def parts_of(text: Text) -> tuple[Part, ...]:
    if isinstance(text, tuple):
        return text
    return (text,) if text else ()


class Finding(Exception):
    """What the error and the warning share: the cause, the place and the advice, as data."""

    def __init__(
        self, message: Text = "", *, argument: str | None = None, index: int | None = None, advice: Text = ""
    ) -> None:
        self.cause, self.advice = parts_of(message), parts_of(advice)
        self.argument, self.index = argument, index
        super().__init__(self.worded(str))

    def worded(self, word: Callable[[Part], str]) -> str:
        """The message, with each of its parts put as `word` puts it."""
        return "; ".join("".join(map(word, parts)) for parts in (self.cause, self.advice) if parts)


class InputError(Finding, ValueError):
    """Bad input. The message names the cause and the place.

    Attributes:
        argument: The name of the argument at fault, such as "y", or None.
        index: The sample or element at fault in it, or None.
        advice: The parts of the remedy that the message ends with; empty if it has none.

    Example:
        >>> import paperlib as pl
        >>> try:
        ...     pl.integrate([0, 1, 2], [0, None, 4])
        ... except pl.InputError as error:
        ...     error.argument, error.index
        ('y', 1)
    """

    @classmethod
    def about(cls, subject: str | Item, *problem: Part, advice: Text = "") -> "InputError":
        """The error whose message starts with its subject. An item gives it its `argument` and `index` too."""
        if isinstance(subject, str):
            return cls((subject, *problem), advice=advice)
        index = subject.index[0] if len(subject.index) == 1 else None
        return cls((subject, *problem), argument=subject.argument, index=index, advice=advice)


class AccuracyWarning(Finding, UserWarning):
    """A result that is computed correctly but cannot be trusted.

    Attributes:
        argument: The name of the argument that it is about, or None.
        index: The sample that it is about, or None.
        advice: The parts of the remedy that the message ends with; empty if it has none.
    """


def warn_inaccurate(warning: AccuracyWarning | str) -> None:
    """Give an `AccuracyWarning` that points at the caller's line, however deep in the library it arose."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("paperlib."):
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, AccuracyWarning, stacklevel=level)
