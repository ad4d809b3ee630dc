"""The two loops that raise the precision: a rigorous one on balls, and a heuristic for where there are none."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from paperlib.core.arithmetic.exact import magnitude
from paperlib.core.errors import InputError

Key = TypeVar("Key")
Result = TypeVar("Result")


class TooWide(Exception):
    """Arb's balls are too wide to tell whether there is a value, or what it is. More precision may tell."""


class NoAgreement(InputError):
    """A result that neither converges nor vanishes."""


def until_certain(attempt: Callable[[int], Result | None], bits: int, deep: float = math.inf) -> Result:
    """The first result of `attempt` that is not None, as its precision doubles from `bits` (Ziv's strategy).

    The precision stops at `deep` on its way, and doubles once more, for large terms that cancel.

    Raises:
        TooWide: If there is no result by then, or if `attempt` still raises it at `deep`.
    """
    while bits <= 2 * deep:
        try:
            if (result := attempt(bits)) is not None:
                return result
        except TooWide:
            if bits >= deep:
                raise
        bits = int(deep) if bits < deep < 3 * bits else 2 * bits
    raise TooWide("Arb's enclosures stay wide at every precision")


def until_runs_agree(
    compute: Callable[[int], Mapping[Key, Any]], bits: int, wanted: int, last: int | None = None
) -> tuple[dict[Key, Any], int]:
    """The exact numbers on which two runs of `compute` agree to `wanted` bits, and the precision that gave them.

    This proves nothing, as a term that is lost whole in both runs leaves no trace.

    The precision p doubles from `bits`, and each result r is compared with the latest one before it that was not 0.
    It is believed if they differ by under 2^-wanted |r|. It is taken for 0 if it has shrunk by p/16 bits: rounding
    noise shrinks by all the p/2 bits that were added. Zeros are believed after three doublings, and the search ends
    after six; or both happen at the precision `last`.

    Raises:
        NoAgreement: If a result is still changing at the end.
    """
    zeros_from, most = (last, last) if last else (bits << 3, bits << 6)
    before: dict[Key, Any] = {}
    while True:
        after, shrinkage = dict(compute(bits)), 2 ** (bits // 16)
        doubtful = [key for key, r in after.items() if magnitude(r - before.get(key, 0)) * 2**wanted >= magnitude(r)]
        changing = [key for key in doubtful if magnitude(after[key]) * shrinkage > magnitude(before.get(key, 0))]
        if not doubtful or (not changing and bits >= zeros_from):
            return after | {key: after[key] * 0 for key in doubtful}, bits
        if bits >= most and any(key in before for key in changing):
            raise NoAgreement(
                f"the results keep changing at {bits} bits of precision: raise dps, or check the function"
            )
        before |= {key: r for key, r in after.items() if magnitude(r)}
        bits *= 2
