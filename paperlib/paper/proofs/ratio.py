"""Rational functions of x, a, h, s and the nodes, on python-flint's polynomials.

The node x_i is kept as x + d_i. That change of variables can be undone, so it assumes nothing; and it makes each
x_i - x a single symbol, whose powers need no expanding.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, wraps
from typing import Any

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from paperlib.paper.claims.checking.cases import MAX_UP_TO

RING = fmpz_mpoly_ctx.get(("h", "s", "a", "x", *(f"d_{i}" for i in range(MAX_UP_TO + 1))), "lex")
_ONE = RING.constant(1)


def _on_numbers(method: Callable[["Ratio", "Ratio"], Any]) -> Callable[["Ratio", object], Any]:
    """Let an operation take an integer or a fraction, and leave any other type to do the work."""

    @wraps(method)
    def operation(self: "Ratio", other: object) -> Any:
        return method(self, Ratio.of(other)) if isinstance(other, Ratio | int | Fraction) else NotImplemented

    return operation


class Ratio:
    """A quotient of two polynomials with integer coefficients, in lowest terms, so that equal ones look the same.

    >>> x, h = Ratio.symbol("x"), Ratio.symbol("h")
    >>> ((x + h) ** 2 - x**2) / h == 2 * x + h
    True
    """

    def __init__(self, top: fmpz_mpoly, bottom: fmpz_mpoly = _ONE) -> None:
        """The two must have no common factor."""
        if bottom.is_zero():
            raise ZeroDivisionError("division by zero")
        self.top, self.bottom = (top, bottom) if bottom.leading_coefficient() > 0 else (-top, -bottom)

    @staticmethod
    def symbol(name: str) -> "Ratio":
        return Ratio(RING.gen(RING.variable_to_index(name)))

    @staticmethod
    def of(value: "Ratio | int | Fraction") -> "Ratio":
        if isinstance(value, Ratio):
            return value
        return Ratio(RING.constant(int(value.numerator)), RING.constant(int(value.denominator)))

    def order_in_h(self) -> int:
        """The power of h with which its expansion about h = 0 begins. It must not be 0 itself."""
        top, bottom = (int(part.term_content().degrees()[0]) for part in (self.top, self.bottom))
        return top - bottom

    def at_h_0(self) -> Any:
        """Its value at h = 0."""
        return Ratio(self.top.subs({"h": 0})) / Ratio(self.bottom.subs({"h": 0}))

    @_on_numbers
    def __add__(self, other: "Ratio") -> "Ratio":
        """Knuth's method (The Art of Computer Programming, 4.5.1): only a factor of both denominators can cancel."""
        shared, mine, theirs = _without_common_factor(self.bottom, other.bottom)
        _, top, shared = _without_common_factor(self.top * theirs + other.top * mine, shared)
        return Ratio(top, mine * theirs * shared)

    @_on_numbers
    def __mul__(self, other: "Ratio") -> "Ratio":
        _, my_top, their_bottom = _without_common_factor(self.top, other.bottom)
        _, their_top, my_bottom = _without_common_factor(other.top, self.bottom)
        return Ratio(my_top * their_top, my_bottom * their_bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    @_on_numbers
    def __truediv__(self, other: "Ratio") -> Any:
        return self * Ratio(other.bottom, other.top)

    def __rtruediv__(self, other: Any) -> Any:
        return Ratio(self.bottom, self.top) * other

    def __pow__(self, power: int) -> "Ratio":
        top, bottom = (self.top, self.bottom) if power >= 0 else (self.bottom, self.top)
        return Ratio(top ** abs(power), bottom ** abs(power))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ratio | int | Fraction):
            return NotImplemented
        other = Ratio.of(other)
        return bool(self.top == other.top and self.bottom == other.bottom)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        if self.top.is_constant() and self.bottom.is_constant():  # as the equal fraction's
            return hash(Fraction(str(self.top)) / Fraction(str(self.bottom)))
        return hash(repr(self))

    def __repr__(self) -> str:
        return str(self.top) if self.bottom.is_one() else f"({self.top})/({self.bottom})"


def _without_common_factor(p: fmpz_mpoly, q: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly, fmpz_mpoly]:
    """Their greatest common divisor, and each over it."""
    common = q if q.is_one() else p.gcd(q)
    return (common, p, q) if common.is_one() else (common, p / common, q / common)
