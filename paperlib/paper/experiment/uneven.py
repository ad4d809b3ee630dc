"""The sixteen formulas on uneven nodes, written with divided differences in x.

Each reads the same nodes, by index, as on an even grid. Newton's and Gauss's are Newton's form on those nodes in some
order. Stirling's and Bessel's are the mean of two of Gauss's. Everett's and Steffensen's join Gauss's terms in pairs.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from paperlib.core.arithmetic.guarded import Lift, rational
from paperlib.core.inputs.samples import Samples
from paperlib.core.polynomials.classical_terms import Term, zigzag
from paperlib.core.polynomials.fit import AnchoredFit
from paperlib.core.polynomials.newton_lagrange import Form, anchored_differences, least_squares_form
from paperlib.core.polynomials.polynomial import BasePolynomial


class UnevenFormula(BasePolynomial):
    """The sum of `terms`, plus (x - a_0)(x - a_1)... theta(x) over the nodes a at the anchors.

    Attributes:
        kind: The name of the classical formula.
        degree: That of the classical part.
        origin: The index of x_0, from 0.
        tail: "fit" for a modified formula, and otherwise None.
    """

    kind: str
    degree: int
    origin: int
    tail: str | None

    def __init__(self, samples: Samples, kind: str, degree: int, tail: str | None = None, tail_degree: int = 0) -> None:
        n = len(samples.x) - 1
        origin = {"newton_forward": 0, "newton_backward": n}.get(kind, n // 2)
        total = degree + 1 + tail_degree if tail else degree
        self._set(_samples=samples, _degree=total, kind=kind, degree=degree, origin=origin, tail=tail)

    @property
    def anchors(self) -> tuple[int, ...]:
        """The degree + 1 nodes that the tail leaves exact, as indices counted from `origin`."""
        count = self.degree + 1
        one_sided = {"newton_forward": range(count), "newton_backward": range(0, -count, -1)}
        return tuple(one_sided.get(self.kind, zigzag(count)))

    @property
    def positions(self) -> range:
        """The indices of all the nodes, counted from `origin`."""
        return range(-self.origin, len(self._samples.x) - self.origin)

    @property
    def roots(self) -> tuple[Fraction, ...]:
        """The nodes at the anchors, exactly."""
        return tuple(self._samples.x[self.origin + anchor] for anchor in self.anchors)

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The classical part, term by term."""
        x, y = self._samples.x, self._samples.y

        def compute(lift: Lift) -> list[Any]:
            return [term.coefficient for term in self._terms(x, list(map(lift, y)), lift)]

        shapes, rounded = self._terms(x, [0] * len(x), rational), self._rounded(compute, self._samples.arithmetic)
        return tuple(term._replace(coefficient=c) for term, c in zip(shapes, rounded, strict=True))

    @cached_property
    def theta(self) -> BasePolynomial | None:
        """The tail, a polynomial in x, or None."""
        if not self.tail:
            return None
        others, differences = map(tuple, self._differences(self._samples.x, self._samples.y))
        return AnchoredFit(Samples(others, differences, self._samples.arithmetic), (), self._degree - self.degree - 1)

    def _parts(self, x: Sequence[Fraction], y: Sequence[Any], lift: Lift) -> tuple[list[Term], Form | None, Form]:
        """Its terms, theta and the whole, from exact nodes and from samples of the type that `lift` gives."""
        terms, theta = self._terms(x, y, lift), None
        products = [(term.coefficient, [lift(root) for root in term.roots]) for term in terms]
        anchors = [lift(x[self.origin + anchor]) for anchor in self.anchors]
        if self.tail:
            others, differences = self._differences([lift(node) for node in x], y)
            theta = least_squares_form(lift, others, differences, self._degree - self.degree - 1)

        def form(t: Any) -> Any:
            parts = [*products, (theta(t), anchors)] if theta else products
            return sum(math.prod((t - root for root in roots), start=factor) for factor, roots in parts)

        return terms, theta, form

    def _build(self, lift: Lift) -> Form:
        return self._parts(self._places, [lift(value) for value in self._samples.y], lift)[2]

    def _differences(self, x: Sequence[Any], y: Sequence[Any]) -> tuple[list[Any], list[Any]]:
        """The nodes other than the anchors, and f[anchors, node] for each."""
        order = [self.origin + i for i in (*self.anchors, *(i for i in self.positions if i not in self.anchors))]
        nodes, count = [x[i] for i in order], len(self.anchors)
        return nodes[count:], anchored_differences(nodes, [y[i] for i in order], count)[1]

    def _terms(self, x: Sequence[Fraction], y: Sequence[Any], lift: Lift) -> list[Term]:
        @cache
        def difference(first: int, last: int) -> Any:
            if first == last:
                return y[first]
            return (difference(first + 1, last) - difference(first, last - 1)) / lift(x[last] - x[first])

        def newton(order: Sequence[int]) -> list[Term]:
            """In every order here, the nodes so far are neighbours."""
            at = [self.origin + i for i in order]
            return [
                Term(difference(min(at[: k + 1]), max(at[: k + 1])), tuple(x[i] for i in at[:k]), "x")
                for k in range(len(at))
            ]

        count = self.degree + 1
        if self.kind == "gauss_backward":
            return newton(zigzag(count, -1))
        terms = newton(self.anchors)
        if self.kind == "stirling":
            return list(map(_mean, terms, newton(zigzag(count, -1))))
        if self.kind == "bessel":  # before a tail its last term is Gauss's, so that it meets the anchors
            means = list(map(_mean, terms, newton([1 - i for i in zigzag(count - bool(self.tail))])))
            return [*means, *terms[len(means) :]]
        if self.kind in ("everett", "steffensen"):
            for k in range(self.kind == "steffensen", self.degree, 2):
                a, b = (x[self.origin + i] for i in self.anchors[k : k + 2])
                terms[k : k + 2] = _as_lagranges(terms[k], terms[k + 1], a, b, lift)
        return terms


def _mean(one: Term, other: Term) -> Term:
    """Of two terms that have the same roots, or else the same coefficient and all roots but one."""
    roots = one.roots
    if differing := set(one.roots) ^ set(other.roots):
        roots = (*(root for root in roots if root not in differing), sum(differing) / Fraction(2))
    return Term((one.coefficient + other.coefficient) / 2, roots, "x")


def _as_lagranges(lower: Term, upper: Term, a: Fraction, b: Fraction, lift: Lift) -> list[Term]:
    """Two successive terms of Newton's form, which bring in the nodes a and b, as multiples of x - b and of x - a."""
    share = lower.coefficient / lift(b - a)
    return [Term(-share, (*lower.roots, b), "x"), Term(share + upper.coefficient, (*lower.roots, a), "x")]
