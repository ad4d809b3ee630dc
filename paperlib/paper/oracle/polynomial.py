"""Polynomials over the rationals, or any other exact field: every answer is exact."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise, zip_longest
from math import factorial, lcm, perm

from paperlib.paper.oracle.function import Function, Number, in_field


class Polynomial(Function):
    """The polynomial with these coefficients, constant term first.

    >>> f = Polynomial([0, 0, 0, 1])
    >>> print(f, f(2), f.d(2, 5), f[1, 0, 0], f.integral(0, 1))
    x^3 8 30 1 1/4
    """

    def __init__(self, coefficients: Iterable[Number]) -> None:
        c = [in_field(value) for value in coefficients]
        while c and c[-1] == 0:
            c.pop()
        self.coefficients = tuple(c)
        self.degree = len(c) - 1
        self._numerators, self._denominator = _cleared(c)

    @classmethod
    def with_roots(cls, roots: Iterable[Number]) -> "Polynomial":
        """The product of x - root."""
        product = Polynomial([1])
        for root in roots:
            product *= Polynomial([-root, 1])
        return product

    def coefficient(self, j: int) -> Number:
        """The coefficient of x^j."""
        return self.coefficients[j] if j <= self.degree else Fraction(0)

    def derivative(self, k: int) -> "Polynomial":
        """The k-th derivative, as a polynomial."""
        return Polynomial(perm(j, k) * c for j, c in enumerate(self.coefficients) if j >= k)

    def d(self, k: int, x: Number) -> Number:
        if k < 0:
            raise ValueError(f"no derivative has the order {k}")
        [top], bottom = _cleared([x])
        total, scale = 0, 1
        for j in range(self.degree, k - 1, -1):  # Horner's rule, on integers
            scale *= bottom
            total = total * top + self._numerators[j] * (perm(j, k) * scale // bottom)
        return _over(total * bottom, self._denominator * scale)

    def integral(self, a: Number, b: Number) -> Number:
        primitive = Polynomial([0, *(c / (j + 1) for j, c in enumerate(self.coefficients))])
        return primitive(b) - primitive(a)

    def remainder_integral(self, k: int, a: Number, b: Number) -> Number:
        """The integral from a to b of f^(k+1)(t) (b - t)^k, term by term in the powers of b - t."""
        width = in_field(b - a)
        terms = (
            (-1) ** j * self.d(k + 1 + j, b) * width ** (k + j + 1) / (factorial(j) * (k + j + 1))
            for j in range(self.degree - k)
        )
        return sum(terms, Fraction(0))

    def on_grid(self, a: Number, h: Number) -> "Polynomial":
        return Polynomial(self.d(j, a) * h**j / factorial(j) for j in range(self.degree + 1))

    def at_xi(self, k: int, points: Sequence[Number]) -> Number:
        """Where the k-th derivative is constant xi does not matter, and no theorem is needed."""
        return self.d(k, 0) if self.degree <= k else super().at_xi(k, points)

    def has_root(self, low: Number, high: Number) -> bool:
        """Whether the polynomial vanishes anywhere from low to high, by Sturm's theorem."""
        if self(low) == 0 or self(high) == 0:
            return True
        chain = [self, self.derivative(1)]
        while chain[-1].degree > 0:
            chain.append(chain[-2] % chain[-1] * -1)

        def sign_changes(x: Number) -> int:
            return sum(u * v < 0 for u, v in pairwise(filter(None, (link(x) for link in chain))))

        return sign_changes(low) > sign_changes(high)

    def _divided_difference(self, points: Sequence[Number]) -> Number:
        """Divide by x - z for each point z in turn, and keep the last remainder. It needs no distinct points."""
        if not points:
            raise ValueError("a divided difference needs a point")
        if len(points) > self.degree + 1:
            return Fraction(0)
        roots, scale = _cleared(points)
        c = [value * scale**j for j, value in enumerate(reversed(self._numerators))]
        for root in roots:
            for j in range(1, len(c)):
                c[j] += root * c[j - 1]
            remainder = c.pop()
        return _over(remainder, self._denominator * scale ** len(c))

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial(u + v for u, v in zip_longest(self.coefficients, other.coefficients, fillvalue=0))

    def __mul__(self, other: "Polynomial | Number") -> "Polynomial":
        factor = other.coefficients if isinstance(other, Polynomial) else [other]
        product = [Fraction(0)] * (self.degree + len(factor))
        for i, u in enumerate(self.coefficients):
            for j, v in enumerate(factor):
                product[i + j] += u * v
        return Polynomial(product)

    def __truediv__(self, divisor: Number) -> "Polynomial":
        return Polynomial(c / divisor for c in self.coefficients)

    def __divmod__(self, divisor: "Polynomial") -> tuple["Polynomial", "Polynomial"]:
        quotient, rest = [], list(self.coefficients)
        while len(rest) > divisor.degree:
            quotient.append(rest.pop() / divisor.coefficients[-1])
            for j, c in enumerate(divisor.coefficients[:-1], len(rest) - divisor.degree):
                rest[j] -= quotient[-1] * c
        return Polynomial(reversed(quotient)), Polynomial(rest)

    def __floordiv__(self, divisor: "Polynomial") -> "Polynomial":
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: "Polynomial") -> "Polynomial":
        return divmod(self, divisor)[1]

    def __str__(self) -> str:
        terms = []
        for j, c in reversed(list(enumerate(self.coefficients))):
            power = {0: "", 1: "x"}.get(j, f"x^{j}")
            size = "" if abs(c) == 1 and power else str(abs(c))
            if c:
                terms.append(f"{'-' if c < 0 else '+'} {size} {power}".replace("  ", " ").strip())
        return " ".join(terms).removeprefix("+ ") or "0"


def _cleared(values: Sequence[Number]) -> tuple[list[Number], int]:
    """Fractions as integers over their common denominator, which are much quicker. Other numbers stand over 1."""
    if not all(isinstance(value, Fraction | int) for value in values):
        return list(values), 1
    common = lcm(*(value.denominator for value in values))
    return [value.numerator * (common // value.denominator) for value in values], common


def _over(top: Number, bottom: int) -> Number:
    return Fraction(top, bottom) if isinstance(top, int) else top / bottom
