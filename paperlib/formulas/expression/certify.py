"""Certified digits: Arb's enclosures choose the working precision, and then confirm what mpmath computes at it.

Importing this module loads python-flint.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial

from flint import arb

from paperlib.core.arithmetic.precision import arb_precision, bits_for
from paperlib.core.arithmetic.refinement import Key, Result, until_certain
from paperlib.core.errors import InputError
from paperlib.formulas.expression.enclosures import Enclosure, as_ball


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
    needed, deep = bits, bits + bits_for(depth)

    def attempt(precision: int) -> bool | None:
        nonlocal needed
        for key, enclosure in enclose(pending(), precision).items():
            if isinstance(enclosure, Fraction) or enclosure.is_zero():
                values[key] = enclosure if isinstance(enclosure, Fraction) else Fraction(0)
            elif enclosure.rel_accuracy_bits() >= wanted + 4:
                narrow[key], needed = enclosure, precision
            elif precision >= deep and is_negligible(enclosure, depth):
                values[key] = Fraction(0)
                bounded.add(key)
        return None if pending() else True

    def pending() -> list[Key]:
        return [key for key in keys if key not in values and key not in narrow]

    until_certain(attempt, bits, deep)
    if narrow:
        values |= confirmed(partial(compute, list(narrow)), partial(_are_close, narrow, wanted), needed)
    return {key: values[key] for key in keys}, bounded


def is_negligible(ball: arb, depth: int) -> bool:
    """Whether it holds 0, and nothing as large as 10^-depth."""
    with arb_precision(64):
        return bool(ball.contains(0) and abs(ball) < arb(10) ** -depth)


def confirmed(compute: Callable[[int], Result], agrees: Callable[[Result], bool], bits: int) -> Result:
    """What mpmath computes, once it agrees with Arb's enclosures. It may need more precision than Arb did."""
    most = 8 * max(bits, 1024)

    def attempt(precision: int) -> Result | None:
        try:
            if agrees(result := compute(precision)):
                return result
            raise InputError(f"mpmath and Arb disagree about this function, even at {precision:,} bits of precision")
        except InputError:  # mpmath may also have met a pole that is not there, by rounding
            if precision >= most:
                raise
            return None

    return until_certain(attempt, bits)


def _are_close(balls: Mapping[Key, arb], wanted: int, values: Mapping[Key, Fraction]) -> bool:
    """Whether each value is within 2^-wanted of the whole of its ball, in relative terms."""
    with arb_precision(wanted + 64):
        return all(abs(as_ball(values[key]) / ball - 1) * 2**wanted < 1 for key, ball in balls.items())
