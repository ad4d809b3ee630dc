"""What positions are: numbers in some unit, durations, or dates with or without a zone. Only like ones are compared."""

import datetime
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from paperlib.core.arithmetic.exact import PLAIN_REALS, Name, exact, is_date
from paperlib.core.arithmetic.kinds import FLOAT, Arithmetic
from paperlib.core.display.numbers import brief
from paperlib.core.errors import AccuracyWarning, InputError, Item, warn_inaccurate
from paperlib.core.inputs.given import Array, Given
from paperlib.core.pickling import pickled_by_name

_ISO = re.compile(
    r"(?P<date>\d{4}-\d\d(?:-\d\d)?)(?:[T ](?P<clock>\d\d(?::\d\d(?::\d\d(?P<fraction>\.\d{1,30})?)?)?)"
    r" ?(?P<zone>Z|(?P<sign>[-+])(?P<hours>[01]\d|2[0-3])(?::?(?P<minutes>[0-5]\d))?)?)?",
    re.ASCII,
)
_NOT_ISO = "which is not a date such as 2024-01-31, 2024-01-31T09:30:00.5 or 2024-01-31T09:30+01:00"


@pickled_by_name
@dataclass(frozen=True)
class Scale:
    """What the nodes of a table or a polynomial are, and so what its queries, limits and breaks must be."""

    nature: str = "numbers"  # or "timedeltas", or "datetimes"
    unit: str = ""
    zoned: bool | None = field(default=None, compare=False)  # of datetimes; None if that was not recorded
    utc: bool = field(default=False, compare=False)  # their zone is UTC, or they are numpy's, which count as UTC

    @staticmethod
    def of(given: Given, *, seconds: bool = False) -> "Scale":
        """The scale that all these positions share. With `seconds`, a duration is just a number of seconds."""
        given.require_unmasked()
        given.require_one_unit()
        if given.array.dtype.kind in "fiu" or not given.array.size:
            return Scale(unit=given.unit) if given.unit else NUMBERS
        if given.array.dtype.kind == "M":
            return _NAIVE if given.from_pandas else _NUMPY
        values = given.array.flat if given.array.dtype == object else given.array.flat[:1]
        firsts: dict[int, tuple[int, Scale]] = {}
        for flat, value in enumerate(values):
            firsts.setdefault(id(scale := _scale_of(value, seconds)), (flat, scale))
        (_, scale), *others = firsts.values()
        for flat, other in others:
            if not scale._mixes_with(other, given):
                read_positions(given, FLOAT)  # what is no position at all is named as that
                problem = f" is {show(given.array.flat[flat])}, but those before it are {scale._beside(other)}"
                advice = "do not mix dates and numbers" if seconds and scale.nature != other.nature else ""
                raise given.refusal(flat, problem, advice=advice)
            scale = max(scale, other, key=lambda one: (bool(one.zoned), not one.utc))  # which mixes with the fewest
        return replace(scale, unit=given.unit) if given.unit else scale

    def admit(self, given: Given, owner: str = "x", *, seconds: bool = False) -> None:
        """Refuse positions that cannot be compared with those of `owner`, which are on this scale."""
        other = Scale.of(given, seconds=seconds and self.unit in ("", "s", "second"))
        if other is self or not given.array.size:
            return
        if not self._mixes_with(other, given):
            if self.nature == "datetimes" != other.nature and isinstance(text := given.array.flat[0], str):
                raise given.refusal(0, f" is {text!r:.60}, {_NOT_ISO}")
            read_positions(given, FLOAT)  # what is no position at all, such as NaT, is named as that
            ours, theirs = self._beside(other), other._beside(self)
            problem = Item(owner), f" holds {ours}, so ", Item(given.name), f" must too, and not {theirs}"
            raise InputError(problem, argument=given.name)
        given.require_unit(self.unit, owner, is_length=False)

    def _mixes_with(self, other: "Scale", given: Given) -> bool:
        """Times with no zone stand beside zoned ones only if either are in UTC, and then with a warning."""
        if self.nature != other.nature or self.zoned in (None, other.zoned):
            return self.nature == other.nature
        if self.utc or other.utc:
            doubt = Item(given.name), " brings together times with a time zone and without; those without count as UTC"
            warn_inaccurate(AccuracyWarning(doubt, argument=given.name))
        return self.utc or other.utc

    def _beside(self, other: "Scale") -> str:
        """Its name, with as much as tells it from the other."""
        if self.nature != other.nature:
            return self.nature
        return "datetimes with a time zone" if self.zoned else "datetimes with no time zone"


NUMBERS, DURATIONS = Scale(), Scale("timedeltas")
_NAIVE, _ZONED = Scale("datetimes", zoned=False), Scale("datetimes", zoned=True)
_NUMPY, _UTC = replace(_NAIVE, utc=True), replace(_ZONED, utc=True)


def read_positions(given: Given, arithmetic: Arithmetic) -> Array:
    """As Fractions. Times count in seconds, and dates from 1970."""

    def read(value: Any, name: Name) -> Fraction:
        match = isinstance(value, str) and _ISO.fullmatch(value.strip())
        return _from_iso(match, name) if match else arithmetic.read(value, name)

    given.require_unmasked()
    return given.each(read)


def show(value: Any) -> str:
    """A position, for a message."""
    if _scale_of(value, False) is NUMBERS:
        with suppress(InputError):
            return brief(value)
    return str(value)


def _scale_of(value: Any, seconds: bool) -> Scale:
    if type(value) in PLAIN_REALS:
        return NUMBERS
    if isinstance(value, str) and (match := _ISO.fullmatch(value.strip())):
        return _NAIVE if not match["zone"] else _ZONED if match["zone"].strip("Z+-0:") else _UTC
    if isinstance(value, np.datetime64):
        return _NUMPY
    if is_date(value):
        return _NAIVE if getattr(value, "tzinfo", None) is None else _ZONED if value.utcoffset() else _UTC
    return DURATIONS if isinstance(value, np.timedelta64 | datetime.timedelta) and not seconds else NUMBERS


def _from_iso(match: re.Match[str], name: Name) -> Fraction:
    """The zone and the fraction of a second are taken apart, as numpy drops the one and may overflow on the other."""
    clock = match["clock"] and match["clock"].partition(".")[0]
    try:
        moment = np.datetime64(f"{match['date']}T{clock}" if clock else match["date"])
    except ValueError:
        raise InputError.about(name, f" is {match[0]!r}, {_NOT_ISO}") from None
    offset = 3600 * int(match["hours"] or 0) + 60 * int(match["minutes"] or 0)
    return exact(moment) + Fraction(match["fraction"] or 0) + (offset if match["sign"] == "-" else -offset)
