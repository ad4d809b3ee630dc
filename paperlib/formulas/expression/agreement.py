"""The heuristic for where there is no enclosure: double the precision until two runs agree.

A result r(p) at p bits is believed when |r(p) - r(p/2)| < 2^-wanted |r(p)|. It is taken for 0 when, after three
doublings, |r(p)| <= 2^(-p/16) |r(p/2)|: rounding noise shrinks by all the p/2 bits that were added, and this asks for
an eighth of them. It proves nothing, as a term that is lost whole in both runs leaves no trace.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TypeVar

from paperlib.core.errors import InputError

Key = TypeVar("Key")

_DOUBLINGS = 3  # before a zero is believed
_MOST_DOUBLINGS = 6


class NoAgreement(InputError):
    """A result that neither converges nor vanishes."""


def until_runs_agree(
    compute: Callable[[int], Mapping[Key, Fraction]], bits: int, wanted: int
) -> tuple[dict[Key, Fraction], int]:
    """The results of `compute` on which two runs agree to `wanted` bits, and the precision that gave them."""
    after = compute(bits)
    for doubling in range(1, _MOST_DOUBLINGS + 1):
        bits *= 2
        before, after = after, compute(bits)
        doubtful = [key for key, new in after.items() if abs(new - before[key]) * 2**wanted >= abs(new)]
        vanishing = all(abs(after[key]) * 2 ** (bits // 16) <= abs(before[key]) for key in doubtful)
        if not doubtful or (vanishing and doubling >= _DOUBLINGS):
            return dict(after) | dict.fromkeys(doubtful, Fraction(0)), bits
    raise NoAgreement(f"the results keep changing at {bits} bits of precision: raise dps, or check the function")
