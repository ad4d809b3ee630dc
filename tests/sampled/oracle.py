"""The specification, slowly: pick each window by its description, and expand Lagrange's polynomial in rationals."""

import math
from fractions import Fraction
from itertools import pairwise

import paperlib as pl

# The four functions, each as a function of the table and the options alone.
CALLS = {
    "interpolate": lambda x, y, **options: pl.interpolate(x, y, [1, "3/2", "5/2"], **options),
    "differentiate": pl.differentiate,
    "integrate": pl.integrate,
    "cumulative_integral": pl.cumulative_integral,
}


def window(x, t, size):
    """Centred on the sample or interval, with any extra point towards greater x, and slid inwards at the ends."""
    below = [i for i in range(len(x)) if x[i] < t]
    middle = x.index(t) if t in x else len(below) - Fraction(1, 2)
    return sorted(range(len(x)), key=lambda i: (abs(i - middle), -i))[:size]


def coefficients(x, y, indices):
    total = [Fraction(0)] * len(indices)
    for i in indices:
        basis = [Fraction(y[i])]
        for j in indices:
            if j != i:
                basis = [(a - x[j] * b) / (x[i] - x[j]) for a, b in zip([0, *basis], [*basis, 0], strict=True)]
        total = [a + b for a, b in zip(total, basis, strict=True)]
    return total


def ascending(x, y):
    pairs = sorted(zip(map(Fraction, x), map(Fraction, y), strict=True))
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def derivative(x, y, t, order, size):
    (x, y), t = ascending(x, y), Fraction(t)
    powers = enumerate(coefficients(x, y, window(x, t, size)))
    return sum(c * math.perm(k, order) * t ** (k - order) for k, c in powers if k >= order)


def integral(x, y, a, b, size):
    (x, y), a, b = ascending(x, y), Fraction(a), Fraction(b)
    if a > b:
        return -integral(x, y, b, a, size)
    total = Fraction(0)
    for low, high in pairwise([a, *(node for node in x if a < node < b), b]):
        powers = enumerate(coefficients(x, y, window(x, (low + high) / 2, size)), 1)
        total += sum(c * (high**k - low**k) / k for k, c in powers)
    return total


def random_table(rng, count, descending=False):
    """Uneven x and rough y, in eighths, so that floats hold them exactly."""
    x = [Fraction(rng.randint(-40, 40), 8)]
    while len(x) < count:
        x.append(x[-1] + Fraction(rng.randint(4, 12), 8))
    return x[::-1] if descending else x, [Fraction(rng.randint(-80, 80), 8) for _ in x]
