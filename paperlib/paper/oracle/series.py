"""Infinite series, to a given number of digits."""

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate


def abel_sum(term: Callable[[int], Fraction], digits: int) -> Fraction:
    """The sum of term(1), term(2), ... in Abel's sense, which is the ordinary sum wherever that exists.

    It is found as Euler's binomial mean of the partial sums. That gains a bit with each term, provided that the terms
    are (-1)^i times powers of i times waves of at most one radian a step.

    >>> float(abel_sum(lambda i: Fraction((-1) ** (i - 1)), 20))
    0.5
    """
    count = digits * 10 // 3 + 30
    scaled = ((value.numerator << count) // value.denominator for value in map(term, range(1, count + 1)))
    mean, binomial = 0, 1
    for i, partial in enumerate(accumulate(scaled), 1):
        binomial = binomial * (count - i + 1) // i
        mean += binomial * partial
    return Fraction(mean, 1 << 2 * count)


def limit_of_terms(term: Callable[[int], Fraction], digits: int) -> Fraction:
    """The size of the terms as far out as i = 10^digits. A series can converge only if it is nil."""
    return max(abs(term(10**digits + i)) for i in range(8))
