"""Cells as dates, times of day and durations, to the nanosecond."""

import datetime
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.errors import InputError, Option, Text, parts_of
from paperlib.core.pickling import pickled_by_name
from paperlib.files.messages import FileError, placed
from paperlib.files.numbers import NumberStyle, is_number, tidy

_SECONDS = r"(?::(?P<s>[0-5]\d)(?:[.,](?P<fraction>\d{1,9})0*)?)?"
_ZONE = r" ?(?P<zone>Z|UTC|GMT|(?P<zone_h>[-+](?:[01]\d|2[0-3]))(?::?(?P<zone_m>[0-5]\d))?)?"
_DATE = re.compile(
    r"(?P<year>\d{4})(?:-(?P<only_month>\d\d)|[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)"
    rf"(?:(?:T| +)(?P<h>[01]?\d|2[0-3]|24(?=[:0]*(?:$|[-+Z])))(?::(?P<m>[0-5]\d){_SECONDS})?{_ZONE})?)",
    re.ASCII | re.IGNORECASE,
)
_CLOCK = re.compile(rf"(?P<sign>-?)(?P<h>\d{{1,6}}):(?P<m>[0-5]\d){_SECONDS}", re.ASCII)
# The rest of ISO 8601: no separators, days of the year, weeks, a fraction of an hour or a minute, a zone with no date.
_RARE_ISO = re.compile(
    r"(?:(?P<year>\d{4})(?:-?(?P<month>\d\d)-?(?P<day>\d\d)|-?(?P<ordinal>\d{3})"
    r"|-?W(?P<week>\d\d)(?:-?(?P<weekday>\d))?))?"
    r"(?:(?:T|(?(year) (?=\d\d:)|(?=\d\d:)))(?P<h>\d\d)(?::?(?P<m>\d\d)(?::?(?P<s>\d\d))?)?"
    rf"(?:[.,](?P<fraction>\d{{1,40}}))?{_ZONE})?",
    re.ASCII,
)
_AMOUNT = r"\d{1,12}(?:[.,]\d{1,40})?"
_ISO_DURATION = re.compile(
    rf"(?P<sign>-?)P(?=.*\d)(?:(?P<years>{_AMOUNT})Y)?(?:(?P<months>{_AMOUNT})M)?(?:({_AMOUNT})W)?(?:({_AMOUNT})D)?"
    rf"(?:T(?=\d)(?:({_AMOUNT})H)?(?:({_AMOUNT})M)?(?:({_AMOUNT})S)?)?",
    re.ASCII,
)
_STOPWATCH = re.compile(r"\d\d?:\d\d\.\d+")
_LEAP_SECOND = re.compile(r"(?:T\d{4}|\d:\d\d:)60(?!\d)")
_OTHER_DATE = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}\b|\d{1,4}[- ][A-Z]{3,9}[- ]\d|[A-Z]{3,9} \d\d?,? \d{4}|\d\d?:[\d:]+ [AP]M$",
    re.IGNORECASE,
)
_DAYS = ["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y", "%d.%m.%Y", "%Y.%m.%d", "%Y-%m-%d", "%Y-%b-%d", "%d-%b-%Y"]
_DAYS += ["%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", ""]
_HOURS = ["", "%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I:%M %p", "%I:%M:%S %p"]

_EPOCH = datetime.datetime(1970, 1, 1)
# The kinds of time. Pickles hold these words.
_DURATION, _LOCAL, _ZONED = "a time with no date", "a date with no time zone", "a date with a time zone"
_ZONED_CLOCK = "a time with a zone and no date"
PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def is_time(cell: str) -> bool:
    """Whether it is written like a date or a time, in any order of day and month."""
    text = tidy(cell)
    forms = _DATE, _CLOCK, _ISO_DURATION, _STOPWATCH
    return bool(any(form.fullmatch(text) for form in forms) or _rare_iso(text) or _OTHER_DATE.match(text))


def is_value(cell: str) -> bool:
    return is_number(cell) or is_time(cell)


def seconds_in(text: str) -> Fraction | None:
    """The length of a duration such as PT10M or 00:10:00, if it is one."""
    kind, seconds, nanoseconds = _by_standard(tidy(text)) or (None, 0, 0)
    return seconds + Fraction(nanoseconds, 10**9) if kind == _DURATION else None


def usual_pattern(cells: Sequence[str]) -> str | None:
    """For times that are not ISO, the common `strptime` pattern that fits most of them, if one fits the first."""
    first = tidy(cells[0])
    if _by_standard(first):
        return None
    patterns = (f"{day} {hour}".strip() for day in _DAYS for hour in _HOURS)
    fits = {
        pattern: sum(bool(_by_pattern(tidy(cell), pattern)) for cell in cells)
        for pattern in patterns
        if pattern and _by_pattern(first, pattern)
    }
    best = [pattern for pattern, count in fits.items() if count == max(fits.values())]
    if len(best) > 1 and "%m" in best[0]:
        advice = "give ", Option("date_format", best[0]), " or ", Option("date_format", best[1])
        raise FileError(f"{first!r} may start with the day or with the month", index=0, advice=advice)
    return best[0] if best else None


class Calendar:
    """Only older pickles have one, which holds the kind of their `Times`."""


@pickled_by_name
class Times:
    """An x of dates, times of day or durations, as ISO 8601 writes them or by a `strptime` pattern."""

    def __init__(self, pattern: str | None) -> None:
        self.pattern = pattern
        self.kind: str | None = None  # which the first cell sets
        self.dates_only = True  # with no time of day

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.pattern, self.dates_only = state["pattern"], state["dates_only"]
        self.kind = state["calendar"]._kind if "calendar" in state else state["kind"]

    def read(self, cells: Sequence[str], style: NumberStyle | None = None) -> NDArray[np.int64]:
        """A row of seconds and nanoseconds for each cell. An InputError has the index of a bad cell."""
        return np.array([self._read_cell(cell, i) for i, cell in enumerate(cells)], np.int64).reshape(-1, 2)

    def join(self, blocks: list[NDArray[np.int64]]) -> NDArray[Any]:
        """Those rows as datetime64 or timedelta64, in the coarsest unit that loses nothing."""
        seconds, nanoseconds = np.concatenate(blocks).T
        unit, scale = next(item for item in PER_SECOND.items() if not (nanoseconds % (10**9 // item[1])).any())
        if (beyond := np.flatnonzero(abs(seconds) >= 2**63 // scale)).size:
            raise FileError("with nanoseconds, times must lie in the years 1678 to 2261", index=int(beyond[0]))
        ticks = seconds * scale + nanoseconds // (10**9 // scale)
        times = np.asarray(ticks.view(f"{'M8' if self._has_dates else 'm8'}[{unit}]"))
        self.dates_only &= self.kind == _LOCAL and bool((times.astype("M8[D]") == times).all())
        return times

    def positions(self, texts: Sequence[str], option: str) -> NDArray[Any]:
        try:
            return self.join([self.read(texts)])
        except InputError as error:
            raise placed(Option(option), error, option) from None

    def text(self, times: NDArray[Any]) -> list[str]:
        """The times as ISO 8601 writes them, and in UTC if the file has zones."""
        if self._has_dates:
            shown = times.astype("M8[D]") if self.dates_only else times
            return list(np.datetime_as_string(shown, timezone="UTC" if self.is_zoned else "naive").tolist())
        scale = PER_SECOND[np.datetime_data(times.dtype)[0]]
        zone = "Z" if self.is_zoned else ""
        return [_clock(ticks, scale) + zone for ticks in times.view(np.int64).tolist()]

    def as_given(self, x: NDArray[Any]) -> NDArray[Any]:
        """Dates with a zone keep one, so that the library can object to a query that has none."""
        if not self.is_zoned or x.dtype.kind == "m" or np.datetime_data(x.dtype)[0] == "ns":
            return x
        return np.array([moment.replace(tzinfo=datetime.UTC) for moment in x.tolist()], object)

    @property
    def is_zoned(self) -> bool:
        return self.kind in (_ZONED, _ZONED_CLOCK)

    @property
    def _has_dates(self) -> bool:
        return self.kind in (_LOCAL, _ZONED)

    def _read_cell(self, cell: str, index: int) -> tuple[int, int]:
        text = cell if cell[-1:].isdigit() and cell[0].isdigit() and cell.isascii() and "#" not in cell else tidy(cell)
        found = (self.pattern and _by_pattern(text, self.pattern)) or _by_standard(text)
        if not found:
            raise self._objection(text, index)
        kind, seconds, nanoseconds = found
        self.kind = self.kind or kind
        if kind != self.kind:
            raise FileError(
                f"{text!r} is {kind}, but the first x is {self.kind}", index=index, advice="write them alike"
            )
        return seconds, nanoseconds

    def _objection(self, text: str, index: int) -> FileError:
        duration, describe = _ISO_DURATION.fullmatch(text), ("describe it with ", Option("date_format"))
        cause: Text
        advice: Text = ""
        if not text:
            cause = "is empty, and a sample needs an x"
        elif _LEAP_SECOND.search(text):
            cause, advice = "is a leap second, and minutes are counted as 60 seconds", "use a column of elapsed time"
        elif self.pattern:
            cause = "does not fit ", Option("date_format", self.pattern)
        elif _STOPWATCH.fullmatch(text):
            cause = "may start with the hours or with the minutes"
            advice = "give ", Option("date_format", "%M:%S.%f"), " for minutes, or write T before hours"
        elif duration and not _is_fixed(duration):
            cause = "counts months or years, which have no fixed length"
        elif re.search(r"[.,]\d{9}0*[1-9]", text):
            cause = "is finer than a nanosecond, which is the limit"
        elif _OTHER_DATE.match(text) and not _DATE.match(text):
            cause, advice = "is not an ISO date", (*describe, ", such as '%d/%m/%Y %H:%M' or '%d %b %Y'")
        else:
            cause = "is not a valid date or time, such as 2024-01-31, 2024-01-31T09:30:00 or 09:30:00"
        return FileError((f"{text!r:.40} ", *parts_of(cause)), index=index, advice=advice)


def _by_standard(text: str) -> tuple[str, int, int] | None:
    if match := _DATE.fullmatch(text) or _CLOCK.fullmatch(text) or _rare_iso(text):
        with suppress(ValueError, OverflowError):
            return _moment(match.groupdict().get)
    elif (match := _ISO_DURATION.fullmatch(text)) and _is_fixed(match):
        amounts = (Fraction(amount.replace(",", ".")) for amount in match.groups("0")[3:])
        seconds = sum(amount * unit for amount, unit in zip(amounts, (604_800, 86_400, 3600, 60, 1), strict=True))
        ticks = Fraction(-seconds if match["sign"] else seconds) * 10**9
        return (_DURATION, *divmod(int(ticks), 10**9)) if ticks.denominator == 1 else None
    return None


def _rare_iso(text: str) -> re.Match[str] | None:
    """But for forms that likelier mean something else: a number, 09:30.5 on a stopwatch, and the span 09:00-10:00."""
    match = None if text.isdecimal() else _RARE_ISO.fullmatch(text)
    if match and (match["year"] or text.startswith("T") or match["s"] or (match["zone"] or "-")[0] != "-"):
        return match
    return None


def _moment(part: Callable[[str], Any]) -> tuple[str, int, int] | None:
    """From the named parts of a match."""
    m, s, zone, fraction = int(part("m") or 0), int(part("s") or 0), part("zone"), part("fraction") or "0"
    last_unit = 1 if part("s") else 60 if part("m") else 3600  # which the fraction is of
    ticks, finer = divmod(last_unit * 10**9 * int(fraction), 10 ** len(fraction))
    ticks += (3600 * int(part("h") or 0) + 60 * m + s) * 10**9
    if finer or m > 59 or s > 59 or (ticks > 86_400 * 10**9 and part("sign") is None):
        return None
    if part("zone_h"):
        ticks -= (3600 * int(part("zone_h")) + 60 * int(zone[0] + (part("zone_m") or "0"))) * 10**9
    if not part("year"):
        seconds, nanoseconds = divmod(-ticks if part("sign") else ticks, 10**9)
        return _ZONED_CLOCK if zone else _DURATION, seconds, nanoseconds
    year = int(part("year"))
    if part("week"):
        date = datetime.date.fromisocalendar(year, int(part("week")), int(part("weekday") or 1))
    elif not part("ordinal"):
        date = datetime.date(year, int(part("month") or part("only_month")), int(part("day") or 1))
    elif (date := datetime.date(year, 1, 1) + datetime.timedelta(int(part("ordinal")) - 1)).year != year:
        return None
    seconds = 86_400 * (date.toordinal() - _EPOCH.toordinal()) + ticks // 10**9
    return _ZONED if zone else _LOCAL, seconds, ticks % 10**9


def _is_fixed(duration: re.Match[str]) -> bool:
    return not any((duration[part] or "").strip("0.,") for part in ("years", "months"))


def _by_pattern(text: str, pattern: str) -> tuple[str, int, int] | None:
    try:
        moment = datetime.datetime.strptime(text, pattern)
    except (ValueError, re.error):
        return None
    since = moment.replace(tzinfo=None) - _EPOCH - (moment.utcoffset() or datetime.timedelta())
    if not re.search("%[YyGmbBdjcx]", pattern):  # it has no date
        return _DURATION, since.seconds, 1000 * since.microseconds
    return _ZONED if moment.tzinfo else _LOCAL, 86400 * since.days + since.seconds, 1000 * since.microseconds


def _clock(ticks: int, scale: int) -> str:
    seconds, fraction = divmod(abs(ticks), scale)
    decimals = f".{str(scale + fraction)[1:]}" if scale > 1 else ""
    return f"{'-' * (ticks < 0)}{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{decimals}"
