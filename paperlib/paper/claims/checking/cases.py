"""The cases that a claim is run on.

A family fixes the range of n, r, k and m, so that the seed never decides whether a boundary case is tried, and states
the claim's conditions. A draw supplies the numbers and functions: random ones to test with, and plain ones to show a
fault with. It can only raise the largest n and m, and the largest order k or t.
"""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from paperlib.paper.oracle import Exponential, Function, Number, Polynomial, Wave

Case: TypeAlias = dict[str, Any]
Cases: TypeAlias = Callable[["Draw"], Iterable[Case]]

GUARD_DIGITS = 20
MAX_UP_TO = 20
MAX_ORDER = 12
SMALL_FRACTIONS = sorted({Fraction(p, q) for q in (1, 2, 3, 5) for p in range(-4 * q, 4 * q + 1)})


class Draw(ABC):
    """A source of the free parts of one claim's cases.

    Attributes:
        most: The n past which the claim's cost would explode.
        stopped_at: The largest n, if that is less than `up_to` asked for.
    """

    def __init__(self, dps: int, up_to: int = 0, orders_up_to: int = 0) -> None:
        self.dps, self.up_to, self.orders_up_to, self.most = dps, up_to, orders_up_to, MAX_UP_TO
        self.stopped_at: int | None = None

    def last(self, usual: int, most: int = MAX_UP_TO) -> int:
        """The largest n to try: the usual one, unless more is asked for. Past `most` the cost would explode."""
        last = max(usual, min(self.up_to, most, self.most))
        if last < self.up_to:
            self.stopped_at = last
        return last

    def orders(self, usual: Sequence[int]) -> list[int]:
        """The orders of derivative to try: the usual ones, and from the least of those up to any that is asked for."""
        return list(dict.fromkeys([*usual, *range(min(usual), self.orders_up_to + 1)]))

    def shapes(self, usual: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        """Pairs (m, n) of how many nodes lie behind and ahead: the usual ones, and three of each larger size."""
        larger = [pair for n in range(1, self.up_to + 1) for pair in ((0, n), (n, 0), (n, n))]
        return list(dict.fromkeys([*usual, *larger]))

    def nodes(self, n: int) -> Case:
        """Distinct x and x_0..x_n."""
        x, *X = self.points(n + 2)
        return {"x": x, "X": X, "n": n}

    @abstractmethod
    def points(self, count: int) -> list[Number]:
        """Distinct numbers."""

    @abstractmethod
    def between(self) -> Number:
        """A position on a grid that is not a node."""

    @abstractmethod
    def polynomials(self, degree: int, *, beyond: bool = True) -> Iterator[Function]:
        """Polynomials up to the degree at which a remainder's derivative is constant, and perhaps beyond it."""

    @abstractmethod
    def grids(self, degree: int, *, beyond: bool = True) -> Iterator[Case]:
        """Such polynomials f, each with an origin a and a step h."""

    @abstractmethod
    def waves(self) -> Iterator[Case]:
        """Waves f, each with an origin a and a step h over which it turns by at most a radian."""

    def fine_grid(self, order: int) -> Iterator[Case]:
        """An exponential f with a step h of 10^(-dps/2), and the digits to see an error of h^order."""
        yield from ()


class Seeded(Draw):
    """Random draws. Each claim has a stream of its own, so its cases do not depend on which others are run."""

    def __init__(self, dps: int, seed: int, name: str, up_to: int = 0, orders_up_to: int = 0) -> None:
        super().__init__(dps, up_to, orders_up_to)
        self._random = random.Random(f"{seed:x} {name}")
        self._sign = 1

    def points(self, count: int) -> list[Fraction]:
        return self._random.sample(SMALL_FRACTIONS, count)

    def between(self) -> Fraction:
        return self._random.randrange(-3, 4) + Fraction(self._random.randrange(1, 7), 7)

    def polynomials(self, degree: int, *, beyond: bool = True) -> Iterator[Polynomial]:
        for size in (degree + 1, degree + (3 if beyond else 1)):
            yield Polynomial(self._random.choice((-1, 1)) * self._random.randrange(1, 1000) for _ in range(size))

    def grids(self, degree: int, *, beyond: bool = True) -> Iterator[Case]:
        for f in self.polynomials(degree, beyond=beyond):
            yield {"f": f, "a": self.points(1)[0], "h": self._signed(Fraction(self._random.randrange(1, 11), 11) * 2)}
        self._sign *= -1  # so that each degree meets both signs of h

    def waves(self) -> Iterator[Case]:
        f = Wave(self._rate(), self.between(), self.dps + GUARD_DIGITS)
        yield {"f": f, "a": self.points(1)[0], "h": self._signed(Fraction(self._random.randrange(3, 9), 16))}

    def fine_grid(self, order: int) -> Iterator[Case]:
        places = (self.dps + 1) // 2
        f = Exponential(self._random.choice((-1, 1)) * self._rate(), Fraction(0), places * (order + 2) + GUARD_DIGITS)
        yield {"f": f, "a": self.points(1)[0], "h": self._signed(Fraction(1, 10**places))}

    def _rate(self) -> Fraction:
        return Fraction(self._random.randrange(4, 17), 8)

    def _signed(self, h: Fraction) -> Fraction:
        self._sign *= -1
        return self._sign * h


class Plain(Draw):
    """The simplest draws, in order, so that a counterexample can be checked by hand."""

    def points(self, count: int) -> list[Fraction]:
        return [Fraction(i) for i in range(count)]

    def between(self) -> Fraction:
        return Fraction(1, 2)

    def polynomials(self, degree: int, *, beyond: bool = True) -> Iterator[Polynomial]:
        return (Polynomial([0] * power + [1]) for power in range(degree + 1))

    def grids(self, degree: int, *, beyond: bool = True) -> Iterator[Case]:
        return ({"f": f, "a": Fraction(0), "h": Fraction(h)} for f in self.polynomials(degree) for h in (1, 2))

    def waves(self) -> Iterator[Case]:
        yield {"f": Wave(Fraction(1), Fraction(0), self.dps + GUARD_DIGITS), "a": Fraction(0), "h": Fraction(1, 2)}


@dataclass(frozen=True)
class Family:
    """Cases, and a condition under the name of each input that is not free."""

    cases: Cases
    conditions: Mapping[str, str]

    def __call__(self, draw: Draw) -> Iterable[Case]:
        return self.cases(draw)


def conditions_of(cases: Cases) -> Mapping[str, str]:
    """The conditions of a family. A bare function of a draw has none."""
    return cases.conditions if isinstance(cases, Family) else {}


def given(*parents: Cases, **conditions: str) -> Callable[[Cases], Family]:
    """Give cases the conditions of the families that they come from, and these in addition or in their place."""
    inherited = {name: text for parent in parents for name, text in conditions_of(parent).items()}
    return lambda cases: Family(cases, inherited | conditions)


def where(cases: Cases, test: Callable[[Case], bool], **conditions: str) -> Family:
    """Those of the cases that pass a test, which the conditions put in words."""
    return given(cases, **conditions)(lambda draw: filter(test, cases(draw)))


def no_further_than(most: int, cases: Cases) -> Family:
    """The cases for a formula whose cost would explode past this n."""

    def limited(draw: Draw) -> Iterable[Case]:
        draw.most = min(draw.most, most)
        return cases(draw)

    return given(cases)(limited)


def k_called(letter: str, cases: Cases) -> Family:
    """The cases for a formula that has another letter for k."""
    renamed = {letter: conditions_of(cases)["k"].replace("k", letter)}
    return given(cases, **renamed)(lambda draw: (case | {letter: case["k"]} for case in cases(draw)))
