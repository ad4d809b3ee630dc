"""Cells as numbers, with a decimal point or a decimal comma."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import exact
from paperlib.core.errors import InputError, Option
from paperlib.files.messages import FileError, Note

_MISSING = {"", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "missing", "-", "--", "?", "."}
_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{RIGHT SINGLE QUOTATION MARK}", "---'", "\0\x1a\ufeff")
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}(?P<group>[{other} '])\d{{3}}(?:(?P=group)\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eEdD][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_RATIO = re.compile(r"[-+]?[1-9]\d*/[1-9]\d*", re.ASCII)
_PLAIN_DECIMALS = re.compile(r"[-+0-9. \n]*")
_FORTRAN = str.maketrans(",dD", ".ee")
_WHOLE = re.compile(r"[-+]?[\d ',]+(?:\.0*)?|[-+]?[\d '.]+,0*")
_MARK_NAMES = {".": "point", ",": "comma"}
_BLURRED_SPREAD = 1e-10  # of their size: values that differ by less keep under six digits of that difference in float64

GIVE_DPS = "give ", Option("dps")


def tidy(cell: str) -> str:
    """Without padding or a trailing comment, and with plain digits, spaces and signs."""
    if not cell.isascii():  # NFKC would also turn 10² into 102
        cell = "".join(unicodedata.normalize("NFKC", c) if c.isspace() or c >= "\uff00" else c for c in cell)
    return cell.translate(_SIGNS).strip().partition(" #")[0].partition(" ! ")[0].rstrip()


def is_missing(cell: str) -> bool:
    return tidy(cell).lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether it is a number with either decimal mark."""
    return any(pattern.fullmatch(tidy(cell)) for pattern in (*_NUMBER.values(), _RATIO))


def _float_or_nan(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _may_be_thousands(column: Sequence[str]) -> bool:
    """Whoever writes 950 without decimals is unlikely to write 1.25 as 1.250."""
    texts = [tidy(cell).lstrip("+-") for cell in column]
    return any(text.isdecimal() for text in texts) and any(re.fullmatch(r"\d+[.,]\d\d0", text) for text in texts)


class NumberStyle:
    """How a file writes its numbers. Its decimal mark is given, or is chosen by the first cells that show one."""

    def __init__(self, mark: str | None, delimiter: str) -> None:
        self.mark = mark
        self._given = mark is not None
        self._delimiter = delimiter
        self.notes: list[Note] = []  # on the first cell that was read in one of two possible ways

    def choose_mark(self, columns: Sequence[Sequence[str]]) -> None:
        """Choose the mark that most cells need. An InputError has the index, across all, of one that fits both."""
        cells = [] if self.mark else [cell for column in columns for cell in column]
        if not any(mark in "".join(cells) for mark in ".,"):
            return
        needs: Counter[str] = Counter()
        either: dict[str, list[int]] = {".": [], ",": []}  # cells such as 1.234, by the mark that they hold
        for i, text in enumerate(map(tidy, cells)):
            fits = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]
            if len(fits) == 1:
                needs[fits[0]] += 1
            elif fits and (held := text.strip("+-0123456789eEdD '")):
                either[held[0]].append(i)
        if not (needs or either["."] or either[","]):
            return
        mark = max(".,", key=needs.__getitem__) if needs else "," if self._delimiter == ";" and either[","] else "."
        grouped = either["," if mark == "." else "."]
        if not needs and self._delimiter == ";" and any(map(_may_be_thousands, columns)):
            grouped = grouped or either[mark]
        if len(grouped) > 2 * needs[mark]:  # one slip of the hand must not multiply a column by 1000
            text = tidy(cells[grouped[0]])
            readings = f"{text.replace(',', '.')} or {re.sub('[.,]', '', text)}"
            advice = "give ", Option("decimal", "comma"), " or ", Option("decimal", "point")
            raise FileError(f"{text!r} may be {readings}", index=grouped[0], advice=advice)
        self.mark = mark
        if self._delimiter == ";" and mark == "." and not needs:
            self._guessed(cells[either["."][0]], tidy(cells[either["."][0]]))

    def floats(self, cells: Sequence[str]) -> NDArray[np.float64]:
        """The cells in float64, with NaN where one is missing. An InputError has the index of a bad cell."""
        joined = "".join(cells)
        values = np.full(len(cells), np.nan)
        if "_" not in joined and not (self.mark == "," and "." in joined):  # which Python would read, and wrongly
            plain = [cell.replace(",", ".") for cell in cells] if self.mark == "," else cells
            values[:] = list(map(_float_or_nan, plain))
        for i in np.flatnonzero(~np.isfinite(values)).tolist():
            values[i] = self._float(cells[i], i)
        return values

    def exact(self, cells: Sequence[str]) -> NDArray[Any]:
        """As `floats`, but as Decimals and Fractions that keep every digit."""
        if self.mark != "," and _PLAIN_DECIMALS.fullmatch("".join(cells)) and max(map(len, cells)) < 100:
            with suppress(InvalidOperation):
                return np.fromiter(map(Decimal, cells), object, len(cells))
        return np.array([self._exact(cell, i) for i, cell in enumerate(cells)], object)

    def _float(self, cell: str, index: int) -> float:
        text = self._plain(cell, index)
        with suppress(OverflowError, ValueError):
            if not math.isinf(value := float(Fraction(text) if "/" in text else text)):
                return value
        raise FileError(f"{cell.strip()!r:.40} is too large for float64", index=index, advice=GIVE_DPS)

    def _exact(self, cell: str, index: int) -> Decimal | Fraction | float:
        text = self._plain(cell, index)
        if text == "nan":
            return math.nan
        if len(text) < 100 and not set(text) & set("eE/"):
            return Decimal(text)
        try:
            value = exact(text)  # which holds it to the limits on length and size
        except InputError as error:
            raise FileError(str(error), index=index) from None
        return value if "/" in text else Decimal(text)

    def _plain(self, cell: str, index: int) -> str:
        """The cell as Python would write it."""
        text, mark = tidy(cell), self.mark or "."
        if match := _NUMBER[mark].fullmatch(text):
            plain = text.replace(match["group"] or " ", "").translate(_FORTRAN)
            if match["group"] in (".", ",") and mark not in text:
                self._guessed(cell, plain)
            return plain
        if _RATIO.fullmatch(text):
            return text
        if text.lower() in _MISSING:
            return "nan"
        if is_number(text):
            cause = f"{cell.strip()!r:.40} does not fit the decimal {_MARK_NAMES[mark]} that this file is read with"
            raise FileError(cause, index=index, advice=("mend it, or give ", self._other_mark))
        if re.fullmatch(r"\(\d.*\)|\d.*-", text) and is_number(size := text.strip("()-")):  # as accountants write
            raise FileError(
                f"{text!r:.40} is not a number", index=index, advice=f"if it is negative, write -{size:.40}"
            )
        infinite = text.lower().lstrip("+-") in ("inf", "infinity", "∞")
        cause = "is infinite, and samples must be finite" if infinite else "is not a number"
        raise FileError(f"{cell.strip()!r:.40} {cause}", index=index)

    @property
    def _other_mark(self) -> Option:
        return Option("decimal", "point" if self.mark == "," else "comma")

    def _guessed(self, cell: str, plain: str) -> None:
        if not self._given and not self.notes:
            guess = f"{cell.strip()!r} is read as {plain}, and others like it"
            self.notes.append((f"{guess}; if that is wrong, give ", self._other_mark))


def needs_every_digit(values: NDArray[np.float64], cells: Sequence[str], style: NumberStyle, *, first: bool) -> bool:
    """Whether a block of y has whole numbers that float64 changes or, if it is the first, differences that it blurs."""
    low, high = float(np.fmin.reduce(values)), float(np.fmax.reduce(values))
    if first and high - low < _BLURRED_SPREAD * abs(low):
        rows = np.flatnonzero(values == values).tolist()
        if len(set(style.exact([cells[i] for i in rows]))) == 1:
            return False
    else:
        rows = [i for i in np.flatnonzero(abs(values) >= 2**53).tolist() if _WHOLE.fullmatch(tidy(cells[i]))]
    return bool(rows) and style.exact([cells[i] for i in rows]).tolist() != values[rows].tolist()


def join_blocks(blocks: list[NDArray[Any]]) -> NDArray[Any]:
    """One column from its blocks. Whole numbers of every digit become int64, which is far lighter than objects."""
    values = np.concatenate(blocks)
    if values.dtype == object and all(v == v and abs(v) < 2**63 and v == int(v) for v in values):
        return values.astype(np.int64)
    return values
