"""The sizes past which the library refuses at once, rather than run for hours, and the checks of options."""

import operator
from collections.abc import Sequence

from paperlib.core.errors import InputError, Item, Option

MAX_DPS = 10_000
MAX_NODES = 1_024  # of one polynomial or rule, and so the bound on its degree and order
MAX_SAMPLES = 100_000  # behind a fit or a difference formula of lower degree
MAX_VALUES = 100_000_000  # in any one array
MAX_EXACT_VALUES = 2_000_000  # in y, or in the result, in exact or mpmath arithmetic
MAX_TEXT = 25_000  # characters in one number
MAX_EXPONENT = 10_000  # a number given as text, Decimal or mpf lies within 10^±this
MAX_GRID_BITS = 4_000_000  # all the nodes together, as integers over their common denominator


def whole(value: object, name: str | Item, low: int, high: int, why: str = "") -> int:
    """`value` as an int from `low` to `high`. `name` is a keyword, an item or words; `why` explains the bounds."""
    try:
        number = None if isinstance(value, bool) else operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        number = None
    if number is None or not low <= number <= high:
        got = f"{value!r:.40}" if number is None or number.bit_length() < 128 else "a number of over 38 digits"
        raise _refusal(name, f" must be a whole number from {low} to {high}{why and f' ({why})'}, not {got}")
    return number


def one_of(value: object, name: str, choices: Sequence[str | None]) -> None:
    """Refuse a value that is not among the choices."""
    if not (value is None or isinstance(value, str)) or value not in choices:
        raise _refusal(name, f" must be one of {', '.join(map(repr, choices))}, not {value!r:.60}")


def _refusal(name: str | Item, demand: str) -> InputError:
    if isinstance(name, str) and name.isidentifier():
        return InputError((Option(name), demand), argument=name)
    return InputError.about(name, demand)
