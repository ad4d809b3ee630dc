"""Infinite series, to a given number of digits."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import ceil, pi, remainder, sin


def abel_sum(term: Callable[[int], Fraction], digits: int, turn: Fraction | int = 0) -> Fraction:
    """The sum of term(1), term(2), ... in Abel's sense, which is the ordinary sum wherever that exists.

    The terms must be (-1)^i times powers of i times waves that turn by 0 or by `turn` radians a step. The partial sums
    are averaged over a moving window, again and again. A window of width w shrinks their swing by a factor of at most
    2/(w sin d), where d is the distance of the turn from pi; so w = 4/sin d gains a bit with each pass. For a turn of
    at most pi/3, w = 2 does, and that is Euler's summation.

    >>> float(abel_sum(lambda i: Fraction((-1) ** (i - 1)), 20))
    0.5
    """
    distance = pi - abs(remainder(turn, 2 * pi))
    width = 2 if distance >= 2 * pi / 3 else ceil(4 / sin(min(distance, pi / 2)))
    passes = digits * 10 // 3 + 30
    weights = _repeated_window(width, passes)
    scaled = ((value.numerator << passes) // value.denominator for value in map(term, range(1, len(weights))))
    mean = sum(weight * partial for weight, partial in zip(weights, accumulate(scaled, initial=0), strict=True))
    return Fraction(mean, width**passes << passes)


@lru_cache(maxsize=8)
def _repeated_window(width: int, passes: int) -> list[int]:
    """The coefficients of (1 + z + ... + z^(width-1))^passes, by the recurrence for a power of a series."""
    c = [1]
    for k in range(1, passes * (width - 1) + 1):
        c.append(sum(((passes + 1) * j - k) * c[k - j] for j in range(1, min(k + 1, width))) // k)
    return c


def grows_geometrically(term: Callable[[int], Fraction]) -> bool:
    """Whether the terms gain more from i = 32 to 64 than the 16th power of i would. Then there is no Abel sum."""
    near, far = (sum((abs(term(last - i)) for i in range(4)), Fraction(0)) for last in (32, 64))
    return far > (near + 1) * 2**16


def limit_of_terms(term: Callable[[int], Fraction], digits: int) -> Fraction:
    """The size of the terms as far out as i = 10^digits. A series can converge only if it is nil."""
    return max(abs(term(10**digits + i)) for i in range(8))
