"""A formula as data: two sides that are linear in f, and perhaps an error term. Points count in steps h from a."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from paperlib.core.immutable import Stored
from paperlib.core.pickling import pickled_by_name
from paperlib.core.rules.kernel import PeanoKernel
from paperlib.core.rules.quantity import Combination, Quantity, conditions, interval_of
from paperlib.core.rules.rule import Rule


@pickled_by_name
class Summand(NamedTuple):
    """h^power times a value, a derivative or an integral."""

    quantity: Quantity
    power: int

    @property
    def dimension(self) -> int:
        """For f(x) = (x - a)^n the term is a multiple of h^(dimension + n). In a true formula, all have the same."""
        return self.power - self.quantity.order


@pickled_by_name
class Order(NamedTuple):
    """The statement that left - right = O(h^power)."""

    power: int


@pickled_by_name
class Remainder(NamedTuple):
    """The statement that left - right = constant h^power f^(order)(xi), for some xi among the points."""

    constant: Fraction
    power: int
    order: int

    @property
    def dimension(self) -> int:
        return self.power - self.order


Side: TypeAlias = Mapping[Summand, Fraction]


@dataclass(frozen=True)
class Formula(Stored):
    """left = right + error_term. Everything that it works out is about left - right, without the error term."""

    left: Side
    right: Side
    error_term: Order | Remainder | None = None
    repeated: tuple[Quantity, ...] = field(default=(), compare=False)  # written twice, perhaps by a slip

    @classmethod
    def of_rule(cls, rule: Rule) -> "Formula":
        """An exact rule with its error term, its nodes being multiples of h."""
        weights = [(Quantity(0, node), weight) for node, weight in zip(rule.nodes, rule.weights, strict=True)]
        left = Summand(rule.target, 0)
        return cls({left: Fraction(1)}, side_of(weights, left.dimension)).with_true_error_term()

    @cached_property
    def quantities(self) -> list[Quantity]:
        """Each once, in the order written."""
        return list(dict.fromkeys(term.quantity for term in (*self.left, *self.right)))

    @cached_property
    def interval(self) -> tuple[Fraction, Fraction]:
        return interval_of(self.quantities)

    @cached_property
    def parts(self) -> dict[int, Combination]:
        """left - right at h = 1, parted by dimension. What is 0 for every f is left out."""
        parts: dict[int, dict[Quantity, Fraction]] = defaultdict(dict)
        for term, weight in self._difference.items():
            parts[term.dimension][term.quantity] = weight
        return {dimension: part for dimension, part in sorted(parts.items()) if _first_miss(part)}

    @cached_property
    def leading_error(self) -> Remainder | None:
        """The first term of the Taylor series of left - right, or None if that is 0 for every f."""
        misses = [(miss, dimension) for dimension, part in self.parts.items() if (miss := _first_miss(part))]
        if not misses:
            return None
        (degree, error), dimension = min(misses, key=lambda item: item[0][0])
        return Remainder(error / math.factorial(degree), dimension + degree, degree)

    @property
    def degree(self) -> int | float:
        return self.leading_error.order - 1 if self.leading_error else math.inf

    @cached_property
    def sides_agree(self) -> bool:
        """Whether the Taylor series of the two sides start with the same term, or else one side is 0."""
        return not (self.left and self.right) or self._cancels(self.left)

    @cached_property
    def is_consistent(self) -> bool:
        """Whether the sides agree, and still do when values, integrals and each derivative are gathered by kind.

        So y_1 = y_0 + 2h y'_0 is not, though both its sides start with y(a): y_1 - y_0 starts with h y'(a).
        """
        kinds: dict[int, dict[Summand, Fraction]] = defaultdict(dict)
        for term, weight in self._difference.items():
            kinds[term.quantity.order][term] = weight
        groups: list[Side] = [kind for kind in kinds.values() if Formula(kind, {}).leading_error]
        if len(groups) == 1:  # as in interpolation, where the terms can only cancel each other
            groups = [{term: weight} for term, weight in groups[0].items()]
        return self.sides_agree and (not groups or any(map(self._cancels, groups)))

    def _cancels(self, terms: Side) -> bool:
        """Whether the other terms cancel the first term of the Taylor series of these."""
        start = Formula(terms, {}).leading_error
        return self.leading_error is None or (start is not None and start.order < self.leading_error.order)

    @cached_property
    def _difference(self) -> Side:
        terms = dict.fromkeys([*self.left, *self.right])
        return {term: w for term in terms if (w := self.left.get(term, Fraction(0)) - self.right.get(term, 0))}

    @cached_property
    def kernel(self) -> PeanoKernel | None:
        """Peano's kernel at h = 1, for the derivative in the leading error.

        None if there is no error, if the powers of h disagree, or if the formula has a higher derivative than that.
        """
        if self.leading_error is None or len(self.parts) > 1:
            return None
        (part,), p = self.parts.values(), self.leading_error.order
        return PeanoKernel(part, p) if max(part).order <= p else None

    def with_powers_of_h(self) -> "Formula":
        """With the powers of h that give every term the dimension of the first."""
        dimension = next(iter({**self.left, **self.right})).dimension
        left, right = (
            side_of(((t.quantity, w) for t, w in side.items()), dimension) for side in (self.left, self.right)
        )
        error = self.error_term
        if isinstance(error, Remainder):
            error = error._replace(power=dimension + error.order)
        return replace(self, left=left, right=right, error_term=error)

    def with_true_error_term(self) -> "Formula":
        """With a remainder if its kernel keeps one sign, and otherwise with its order."""
        error = self.leading_error
        if error is None or (self.kernel and not self.kernel.changes_sign):
            return replace(self, error_term=error)
        return replace(self, error_term=Order(error.power))


def side_of(weights: Iterable[tuple[Quantity, Fraction]], dimension: int) -> Side:
    """The weighted quantities, each with the power of h that gives it this dimension."""
    return {Summand(quantity, dimension + quantity.order): weight for quantity, weight in weights if weight}


def _first_miss(combination: Combination) -> tuple[int, Fraction] | None:
    """The least n for which it is not 0 on x^n, and its value there."""
    for n in range(conditions(combination)):
        if error := sum(weight * quantity.of_power(n) for quantity, weight in combination.items()):
            return n, error
    return None
