"""Slow answers in exact arithmetic, from linear algebra and the monomial basis. They share nothing with paperlib."""

import math
from fractions import Fraction

import mpmath
from hypothesis import strategies as st

fractions = st.fractions(-20, 20, max_denominator=12)


def distinct(low=1, high=7):
    return st.lists(fractions, min_size=low, max_size=high, unique=True)


def solve(matrix, right):
    rows = [[Fraction(a) for a in (*row, b)] for row, b in zip(matrix, right, strict=True)]
    for i in range(len(rows)):
        pivot = next(k for k in range(i, len(rows)) if rows[k][i])
        rows[i], rows[pivot] = rows[pivot], rows[i]
        top = [a / rows[i][i] for a in rows[i]]
        rows = [[a - row[i] * b for a, b in zip(row, top, strict=True)] for row in rows]
        rows[i] = top
    return [row[-1] for row in rows]


def through(x, y):
    """The coefficients of the interpolating polynomial."""
    return solve([[Fraction(node) ** k for k in range(len(x))] for node in x], y)


def value(coefficients, at, order=0):
    return sum(c * math.perm(k, order) * Fraction(at) ** (k - order) for k, c in enumerate(coefficients) if k >= order)


def area(coefficients, a, b):
    return sum(c * (Fraction(b) ** (k + 1) - Fraction(a) ** (k + 1)) / (k + 1) for k, c in enumerate(coefficients))


def divided_difference(x, y):
    return sum(Fraction(b) / math.prod(a - other for other in x if other != a) for a, b in zip(x, y, strict=True))


def cardinal(x, j):
    """The coefficients of Lagrange's j-th basis polynomial."""
    coefficients = [Fraction(1)]
    for node in (*x[:j], *x[j + 1 :]):
        pairs = zip([0, *coefficients], [*coefficients, 0], strict=True)
        coefficients = [(lower - c * node) / (x[j] - node) for lower, c in pairs]
    return coefficients


def as_fraction(number):
    if isinstance(number, mpmath.mpf):
        sign, mantissa, exponent, _ = number._mpf_
        return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
    return Fraction(number)


def chebyshev(count):
    return [-math.cos(math.pi * k / (count - 1)) for k in range(count)]
