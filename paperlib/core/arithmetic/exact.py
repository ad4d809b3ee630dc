"""Read any number as the exact rational that it is."""

import datetime
import math
import numbers
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import mpmath
import numpy as np

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.checks import MAX_EXPONENT, MAX_TEXT
from paperlib.core.errors import InputError, Item

Exact: TypeAlias = Fraction | Complex
Name: TypeAlias = str | Item  # where a number stands, for a message

PLAIN_REALS = {int, Fraction, float, mpmath.mpf}  # the usual types, which are asked no further questions
TIMES = (np.datetime64, np.timedelta64, datetime.date, datetime.timedelta)
_SECONDS = {"W": 604_800, "D": 86_400, "h": 3_600, "m": 60} | {
    unit: Fraction(1, 1000**power) for power, unit in enumerate(["s", "ms", "us", "ns", "ps", "fs", "as"])
}
_SMALLEST, _LARGEST = Decimal(f"1e-{MAX_EXPONENT}"), Decimal(f"1e{MAX_EXPONENT}")
_LONG_BITS = 600  # from which the search for a common factor takes longer than avoiding it
_MAX_LOG2 = MAX_EXPONENT * math.log2(10) + 1e-3  # the limit itself may have been rounded outwards


def exact(value: Any, name: Name = "the number") -> Fraction:
    """A real number of any type, with no rounding. A time counts in seconds. `name` says where it stands.

    >>> exact("0.1"), exact("1/3"), exact(0.5)
    (Fraction(1, 10), Fraction(1, 3), Fraction(1, 2))
    """
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return Fraction(value)
    if type(value) is mpmath.mpf:
        return _from_mpf(value, name)
    if isinstance(value, float | np.floating):
        _require_finite(bool(np.isfinite(value)), value, name)
        return Fraction(*value.as_integer_ratio())
    if hasattr(value, "_mpi_") or hasattr(value, "_mpci_") or (hasattr(value, "rad") and _has_radius(value)):
        problem = f" must be a number, not the interval {value!s:.60}"
        raise InputError.about(name, problem, advice="give its midpoint, if its width does not matter")
    if hasattr(value, "_mpf_") and not isinstance(value, numbers.Rational):
        return _from_mpf(value, name)
    if isinstance(value, str):
        return _from_text(value, name)
    if isinstance(value, Decimal):
        return _from_decimal(value, name)
    if isinstance(value, TIMES):
        return _from_time(value, name)
    if all(hasattr(getattr(value, part, None), "__index__") for part in ("numerator", "denominator")):
        return Fraction(int(value.numerator), int(value.denominator))
    if value is np.ma.masked:
        raise InputError.about(name, " is masked")
    if isinstance(value, np.bool_):
        return Fraction(bool(value))
    if type(value) is np.ndarray and value.ndim == 0:  # a subclass may carry a unit or a mask: see `Given`
        return exact(value[()], name)
    raise InputError.about(name, f" must be a {'real ' if _is_complex(value) else ''}number, not {value!r:.60}")


def exact_value(value: Any, name: Name = "the value") -> Exact:
    """As `exact`, for a value of y, which may be complex."""
    if type(value) in PLAIN_REALS:
        return exact(value, name)
    if type(value) is np.ndarray and value.ndim == 0:
        value = value[()]
    if is_date(value):
        raise InputError.about(name, f" must be a number, not the date {value}")
    if _is_complex(value):
        return Complex(exact(value.real, name), exact(value.imag, name))
    return exact(value, name)


def is_date(value: Any) -> bool:
    return isinstance(value, np.datetime64 | datetime.date)


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` copies a rational's parts. From two integers it would seek their common factor, which is slow."""

    numerator: int
    denominator: int


def dyadic(mantissa: int, exponent: int) -> Fraction:
    """mantissa * 2^exponent."""
    if exponent >= 0:
        return Fraction(mantissa << exponent)
    if mantissa & 1 and exponent < -_LONG_BITS:
        return Fraction(_LowestTerms(mantissa, 1 << -exponent))  # type: ignore[call-overload, no-any-return]
    return Fraction(mantissa, 1 << -exponent)


def magnitude(value: Exact | int) -> Fraction:
    """|real| + |imaginary|, which unlike the modulus is rational."""
    return Fraction(abs(value.real) + abs(value.imag))


def sum_in_pairs(terms: Iterable[Any]) -> Any:
    """Of one or more exact numbers. Adding them in turn would work on the longest denominator at every step."""
    sums = list(terms)
    while len(sums) > 1:
        sums = [sum(sums[i + 1 : i + 2], sums[i]) for i in range(0, len(sums), 2)]
    return sums[0]


def log2(value: Fraction) -> float:
    """Of a positive fraction of any size."""
    return math.log2(value.numerator) - math.log2(value.denominator)


def _is_complex(value: Any) -> bool:
    return isinstance(value, complex | np.complexfloating | Complex) or hasattr(value, "_mpc_")


def _has_radius(value: Any) -> bool:
    """Of a ball of python-flint's, which passes for an mpf of its midpoint."""
    return callable(value.rad) and not value.rad().is_zero()


def _require_finite(finite: bool, value: Any, name: Name) -> None:
    if not finite:
        raise InputError.about(name, f" is {value}, and must be finite")


def _beyond_range(name: Name) -> InputError:
    return InputError.about(name, f" is beyond the limit on size, 1e-{MAX_EXPONENT} to 1e+{MAX_EXPONENT}")


def _from_mpf(value: Any, name: Name) -> Fraction:
    sign, mantissa, exponent, length = value._mpf_
    if not mantissa:
        _require_finite(not exponent, value, name)
    elif abs(exponent) + length > _MAX_LOG2 and (
        abs(exponent) > 1 << 64 or abs(math.log2(int(mantissa)) + int(exponent)) > _MAX_LOG2
    ):
        raise _beyond_range(name)
    return dyadic(-int(mantissa) if sign else int(mantissa), int(exponent))


def _from_decimal(value: Decimal, name: Name) -> Fraction:
    _require_finite(value.is_finite(), value, name)
    if not value:
        return Fraction(0)
    if not _SMALLEST <= value.copy_abs() <= _LARGEST:
        raise _beyond_range(name)
    return Fraction(value)


def _from_text(text: str, name: Name) -> Fraction:
    if len(text) > MAX_TEXT:
        raise InputError.about(name, f" has {len(text)} characters; the limit is {MAX_TEXT}")
    # Decimal, unlike int and Fraction, reads over 4300 digits, and does not expand a huge exponent.
    try:
        parts = [Decimal(part) for part in text.replace("\N{MINUS SIGN}", "-").split("/", 1)]
    except InvalidOperation:
        raise InputError.about(name, f" is {text!r:.60}, which is not a number such as 3, 0.25, 1e-6 or 1/3") from None
    numerator, *denominator = (_from_decimal(part, name) for part in parts)
    if denominator == [0]:
        raise InputError.about(name, f" is {text!r:.60}, which divides by zero")
    number = numerator / denominator[0] if denominator else numerator
    if denominator and number and abs(log2(abs(number))) > _MAX_LOG2:
        raise _beyond_range(name)
    return number


def _from_time(value: Any, name: Name) -> Fraction:
    if hasattr(value, "to_numpy"):  # pandas keeps nanoseconds, which the standard types drop
        value = value.to_numpy()
    elif isinstance(value, datetime.timedelta):  # numpy would wrap one of over 292,000 years
        return Fraction(value // datetime.timedelta(microseconds=1), 10**6)
    elif isinstance(value, datetime.datetime) and (offset := value.utcoffset()) is not None:
        return _from_time(value.replace(tzinfo=None), name) - _from_time(offset, name)
    elif isinstance(value, datetime.date):
        value = np.datetime64(value)
    _require_finite(not np.isnat(value), value, name)
    if isinstance(value, np.datetime64) and np.datetime_data(value.dtype)[0] in "YM":
        value = value.astype("datetime64[D]")
    unit, count = np.datetime_data(value.dtype)
    if unit not in _SECONDS:
        raise InputError.about(name, f" is {value}, which has no fixed length in seconds")
    return Fraction(int(value.astype(np.int64)) * count) * _SECONDS[unit]
