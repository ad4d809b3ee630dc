"""The exact value of a term that Coq has printed, for an f whose values have nothing to do with each other."""

import operator
import random
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import factorial
from typing import Any, Self, TypeAlias

from paperlib.paper.oracle import Function, Number
from tools.formal.coq import FormalError

Term: TypeAlias = "str | list[Term]"  # a name, or a function and its arguments


@dataclass(frozen=True)
class Arbitrary(Function):
    """The function x -> f(origin + unit x), where each derivative or integral of f is a seeded number of 128 bits.

    A side is linear in these numbers. So two sides that agree on them have the same coefficients, but for a chance of
    2^-128. Sides that are equal only by a theorem about f do not agree.

    Attributes:
        points: Those at which f has been read.
    """

    points: set[Fraction] = field(default_factory=set)
    origin: Number = 0
    unit: Number = 1

    def d(self, k: int, x: Number) -> Number:
        return self._number("derivative", k, x) * self.unit**k

    def at_xi(self, k: int, points: Sequence[Number]) -> Number:
        """A remainder has one xi for each order of derivative, so the order names it."""
        self.points.update(self.origin + self.unit * point for point in points)
        return self._number("xi", k) * self.unit**k

    def integral(self, a: Number, b: Number) -> Number:
        return (self._number("primitive", 0, b) - self._number("primitive", 0, a)) / self.unit

    def remainder_integral(self, k: int, a: Number, b: Number) -> Number:
        return self._number("remainder", k, a, b)

    def on_grid(self, a: Number, h: Number) -> Self:
        return replace(self, origin=self.origin + self.unit * a, unit=self.unit * h)

    def _number(self, kind: str, k: int, *places: Number) -> Fraction:
        points = [Fraction(self.origin + self.unit * place) for place in places]
        self.points.update(points)
        return Fraction(random.Random(f"{kind} {k} {[*map(str, points)]}").getrandbits(128))


_MEANINGS: dict[str, Callable[..., Any]] = {
    "O": lambda: 0,
    "S": lambda n: n + 1,
    "xH": lambda: 1,
    "xO": lambda n: 2 * n,
    "xI": lambda n: 2 * n + 1,
    "Z0": lambda: 0,
    "Zpos": operator.pos,
    "Zneg": operator.neg,
    "fact": factorial,
    "INR": Fraction,
    "IZR": Fraction,
    "Rplus": operator.add,
    "Rminus": operator.sub,
    "Rmult": operator.mul,
    "Rdiv": operator.truediv,  # Coq's x / 0 is 0, but this raises: no statement may lean on that
    "Ropp": operator.neg,
    "Rinv": lambda x: 1 / x,
    "Rabs": abs,
    "pow": operator.pow,
    "R": lambda: None,  # the type of a list's members
    "@nil": lambda _: [],
    "@cons": lambda _, first, rest: [first, *rest],
    "f": Arbitrary,
    "D": Arbitrary.d,
    "dd": Arbitrary.from_table,
    "on_grid": Arbitrary.on_grid,
    "taylor_integral": Arbitrary.remainder_integral,
}


def parse(text: str) -> Term:
    """The tree of a term that is printed in brackets, with no notations.

    >>> parse("(pow (INR O) O)")
    ['pow', ['INR', 'O'], 'O']
    """
    open_terms: list[list[Term]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            open_terms.append([])
        else:
            finished = open_terms.pop() if token == ")" else token
            open_terms[-1].append(finished)
    [[term]] = open_terms
    return term


def mean_points(term: Term) -> Iterator[tuple[int, str]]:
    """Each xi in a term, after the order of the derivative that is taken there."""
    match term:
        case ["D", _, k, "ξ" | ["ξ", _] as xi]:
            yield value(k), str(xi)
        case list(parts):
            for part in parts:
                yield from mean_points(part)


def value(term: Term) -> Any:
    """What a term comes to."""
    match term:
        case ["unless_equal", z, y, factor]:
            return Fraction(1) if value(z) == value(y) else value(factor)
        case ["D", "f", k, "ξ" | ["ξ", _]]:
            return Arbitrary().at_xi(value(k), [])
        case ["integral", ["D", f, "O"], a, b]:
            return value(f).integral(value(a), value(b))
        case [str(name), *arguments] if name in _MEANINGS:
            return _MEANINGS[name](*map(value, arguments))
        case str(name):
            return value([name])
    raise FormalError(f"terms.py gives no meaning to {term[0]}")
