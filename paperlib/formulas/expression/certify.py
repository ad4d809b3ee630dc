"""Certified digits: Arb's enclosures choose the working precision, and then confirm what mpmath computes at it.

Importing this module loads python-flint.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeVar

from flint import arb

from paperlib.core.arithmetic.precision import arb_precision, bits_for
from paperlib.core.errors import InputError
from paperlib.formulas.expression.enclosures import Enclosure, as_ball
from paperlib.formulas.expression.values import TooWide

Key = TypeVar("Key")
_T = TypeVar("_T")


def certify(
    keys: Sequence[Key],
    enclose: Callable[[Sequence[Key], int], Mapping[Key, Enclosure]],
    compute: Callable[[Sequence[Key], int], Mapping[Key, Fraction]],
    *,
    bits: int,
    wanted: int,
    depth: int,
) -> tuple[dict[Key, Fraction], set[Key]]:
    """Numbers whose relative error is proved to be under 2^-wanted, or whose size is proved to be under 10^-depth.

    Args:
        keys: The names of the numbers.
        enclose: Gives the enclosures of some of them, at a precision in bits.
        compute: Gives their values by mpmath, likewise.
        bits: The first precision to try.
        wanted: The bits to confirm.
        depth: The digits that are added to the precision before a number is given as 0.

    Returns:
        The numbers, and the keys of those that are given as 0 without being proved exactly 0.

    Raises:
        TooWide: If no precision makes the enclosures narrow, as at a jump or a branch point that rounding hides.
    """
    values: dict[Key, Fraction] = {}
    narrow: dict[Key, arb] = {}
    bounded: set[Key] = set()
    pending, needed = list(keys), bits
    for precision, is_deep, enclosures in deepening(lambda precision: enclose(pending, precision), bits, depth):
        for key, enclosure in enclosures.items():
            if isinstance(enclosure, Fraction) or enclosure.is_zero():
                values[key] = enclosure if isinstance(enclosure, Fraction) else Fraction(0)
            elif enclosure.rel_accuracy_bits() >= wanted + 4:
                narrow[key], needed = enclosure, precision
            elif is_deep and is_negligible(enclosure, depth):
                values[key] = Fraction(0)
                bounded.add(key)
        pending[:] = [key for key in pending if key not in values and key not in narrow]
        if not pending:
            break
    if narrow:
        values |= confirmed(partial(compute, list(narrow)), partial(_are_close, narrow, wanted), needed)
    return {key: values[key] for key in keys}, bounded


def deepening(attempt: Callable[[int], _T], bits: int, depth: int) -> Iterator[tuple[int, bool, _T]]:
    """Each precision, whether it has gained `depth` digits, and the attempt at it. The caller stops when content.

    The precision doubles until it has gained them, and then once more, for terms as large as 10^depth that cancel.

    Raises:
        TooWide: If the caller is never content.
    """
    deep = bits + bits_for(depth)
    while bits <= 2 * deep:
        try:
            result = attempt(bits)
        except TooWide:
            if bits >= deep:
                raise
        else:
            yield bits, bits >= deep, result
        bits = deep if bits < deep < 3 * bits else 2 * bits
    raise TooWide("Arb's enclosures stay wide at every precision")


def is_negligible(ball: arb, depth: int) -> bool:
    """Whether it holds 0, and nothing as large as 10^-depth."""
    with arb_precision(64):
        return bool(ball.contains(0) and abs(ball) < arb(10) ** -depth)


def confirmed(compute: Callable[[int], _T], agrees: Callable[[_T], bool], bits: int) -> _T:
    """What mpmath computes, once it agrees with Arb's enclosures. It may need more precision than Arb did."""
    most = 8 * max(bits, 1024)
    while True:
        try:
            if agrees(result := compute(bits)):
                return result
        except InputError:  # it may have met a pole that is not there, by rounding
            if bits >= most:
                raise
        if bits >= most:
            raise InputError(f"mpmath and Arb disagree about this function, even at {bits:,} bits of precision")
        bits *= 2


def _are_close(balls: Mapping[Key, arb], wanted: int, values: Mapping[Key, Fraction]) -> bool:
    """Whether each value is within 2^-wanted of the whole of its ball, in relative terms."""
    with arb_precision(wanted + 64):
        return all(abs(as_ball(values[key]) / ball - 1) * 2**wanted < 1 for key, ball in balls.items())
