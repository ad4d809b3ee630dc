"""The difference formulas on an even grid, classical or with the paper's tail: (3.11)-(3.18)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from paperlib.core.arithmetic.guarded import FLOATS, Lift
from paperlib.core.checks import MAX_NODES, MAX_SAMPLES, one_of, whole
from paperlib.core.display.numbers import latex, latex_sum
from paperlib.core.errors import InputError
from paperlib.core.inputs.given import Numbers, Positions
from paperlib.core.inputs.samples import Samples, even_step, sequence
from paperlib.core.polynomials.classical_terms import (
    KINDS,
    Delta,
    Term,
    bessel_merged,
    bessel_with_tail,
    forward_differences,
    reach,
    zigzag,
)
from paperlib.core.polynomials.conditioning import Frame
from paperlib.core.polynomials.fit import anchored_fit
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.polynomials.newton_lagrange import Form, anchored_differences
from paperlib.core.polynomials.polynomial import BasePolynomial

_MAX_SUMMED_DEGREE = 8  # in float64. Among the nodes, the terms of degree n may cancel to 3^-n of their size.


class DifferenceFormula(BasePolynomial):
    """What `difference_formula` builds: the sum of `terms`, plus (s - a_0)(s - a_1)... theta(s) over the anchors a.

    Attributes:
        kind: The name of the classical formula.
        degree: That of the classical part.
        origin: The index of x_0, from 0.
        tail: None, "exact" or "fit".
        theta: The tail, a polynomial in s = (x - x_0) / h; or None if there is no tail, or no node is left for one.
    """

    kind: str
    degree: int
    origin: int
    tail: str | None
    theta: BasePolynomial | None
    _step: Fraction
    _terms: tuple[Term, ...]
    _stored_as: ClassVar = BasePolynomial._stored_as | {"_step": "h", "_terms": "terms"}

    def __init__(
        self, samples: Samples, step: Fraction, kind: str, degree: int, origin: int, tail: str | None, tail_degree: int
    ) -> None:
        self._set(_samples=samples, kind=kind, degree=degree, origin=origin, tail=tail)
        self._set(_step=step, _terms=self._classical_terms())
        theta = self._tail_polynomial(tail_degree) if tail else None
        self._set(theta=theta, _degree=degree + 1 + theta._degree if theta else degree)

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The classical part, term by term as the paper prints it."""
        return tuple(
            term._replace(coefficient=self._samples.arithmetic.round(term.coefficient)) for term in self._terms
        )

    @property
    def anchors(self) -> tuple[int, ...]:
        """The values of s at the degree + 1 nodes that the tail leaves exact."""
        count = self.degree + 1
        one_sided = {"newton_forward": range(count), "newton_backward": range(0, -count, -1)}
        return tuple(one_sided.get(self.kind, zigzag(count)))

    @property
    def x_0(self) -> Fraction:
        """The node at `origin`, exactly."""
        return self._samples.x[self.origin]

    @property
    def h(self) -> Fraction:
        """The step, exactly."""
        return self._step

    @property
    def positions(self) -> range:
        """The values of s at all the nodes."""
        return range(-self.origin, len(self._samples.x) - self.origin)

    @property
    def _formula(self) -> Callable[[Delta, int], list[Term]]:
        if self.kind == "bessel" and self.tail:
            return bessel_with_tail if self.degree // 2 + 1 in self.positions else bessel_merged
        return KINDS[self.kind]

    def _classical_terms(self) -> tuple[Term, ...]:
        y = self._samples.y
        first, last = (self.origin + position for position in reach(self._formula, self.degree))
        if first < 0 or last >= len(y):
            raise InputError(
                f"{self.kind} of degree {self.degree} about x[{self.origin}] needs {last - first + 1} nodes, "
                f"the indices {first} to {last}, and x has 0 to {len(y) - 1}: lower the degree, or move the origin",
                argument="degree",
            )
        return tuple(self._formula(forward_differences(y[first : last + 1], self.origin - first), self.degree))

    def _tail_polynomial(self, tail_degree: int) -> BasePolynomial | None:
        y, anchors = self._samples.y, self.anchors
        others = sorted(set(self.positions) - set(anchors))
        s = [*anchors, *others]
        _, differences = anchored_differences(s, [y[self.origin + position] for position in s], len(anchors))
        if self.tail == "exact":
            whole(len(y), "the number of nodes behind an exact tail", 1, MAX_NODES)
            if not others:
                return None
            theta: BasePolynomial = Interpolant(others, differences)
        elif len(others) <= tail_degree:
            raise InputError(
                f"a fitted tail of degree {tail_degree} needs {tail_degree + 1} nodes beside the {len(anchors)} "
                f"anchors, and x has {len(others)}",
                argument="tail_degree",
            )
        else:
            theta = anchored_fit(others, differences, anchors=[], degree=tail_degree)
        # Its data stay exact; only its results take the formula's arithmetic.
        theta._set(_samples=replace(theta._samples, arithmetic=self._samples.arithmetic))
        return theta

    def _build(self, lift: Lift) -> Form:
        if lift not in FLOATS or self._degree <= _MAX_SUMMED_DEGREE:
            classical = self._sum_of_terms(lift)
        elif self.tail == "exact":
            return self._through(self.positions, lift)
        elif self.tail:
            classical = self._through(self.anchors, lift)
        else:  # Stirling's and Bessel's may read a node more, and are then the mean of two interpolants
            first, last = reach(self._formula, self.degree)
            lower = self._through(range(first, first + self.degree + 1), lift)
            if last - first == self.degree:
                return lower
            upper = self._through(range(first + 1, last + 1), lift)
            return lambda s: (lower(s) + upper(s)) * 0.5
        if self.theta is None:
            return classical
        theta = self.theta._form_in_x(lift)
        return lambda s: classical(s) + math.prod((s - anchor for anchor in self.anchors), start=theta(s))

    def _sum_of_terms(self, lift: Lift) -> Form:
        terms = [(lift(c), [lift(root) for root in roots], variable) for c, roots, variable in self._terms]
        one = lift(1)

        def form(s: Any) -> Any:
            variables = {"s": s, "t": (s - one) * -1}
            return sum(math.prod((variables[v] - root for root in roots), start=c) for c, roots, v in terms)

        return form

    def _through(self, positions: Sequence[int], lift: Lift) -> Form:
        """The interpolant at these values of s, in its stable form."""
        y: list[Any] = [self._samples.y[self.origin + s] for s in positions]
        return Interpolant(positions, y)._form_in_x(lift)

    @property
    def _is_stable(self) -> bool:
        return self.tail != "fit"

    @cached_property
    def _frame(self) -> Frame:
        return Frame(self.x_0, self.h)

    @property
    def _interpolated(self) -> Sequence[Fraction]:
        if self.tail:
            return [Fraction(s) for s in (self.positions if self.tail == "exact" else self.anchors)]
        first, last = reach(self._formula, self.degree)
        return [Fraction(s) for s in range(last - self.degree, first + self.degree + 1)]

    def _repr_latex_(self) -> str | None:
        terms = [term._latex() for term in self.terms]
        x_0, h = (latex(self._samples.arithmetic.round(value)) for value in (self.x_0, self.h))
        notes = [f"h = {h}", "t = 1-s"] if self.kind == "everett" else [f"h = {h}"]
        if self.theta:
            terms.append(rf"{Term(1, self.anchors).factors}\,\theta(s)")
            notes.append(rf"\theta(s) = {self.theta._latex('s')}")
        parts = [f"p({x_0} + sh) = {latex_sum(terms)}", *notes]
        return ", ".join(rf"$\displaystyle {part}$" for part in parts) if super()._repr_latex_() else None

    def _repr_markdown_(self) -> str | None:
        return self._repr_latex_()


def difference_formula(
    x: Positions,
    y: Numbers,
    *,
    kind: str,
    degree: int,
    origin: int | None = None,
    tail: str | None = None,
    tail_degree: int = 1,
    dps: int | None = None,
) -> DifferenceFormula:
    """A classical interpolation formula of this `degree` on an even grid, or the paper's modified form of it.

    Args:
        x: Up to 100,000 evenly spaced nodes, or 1,024 with an exact tail. Rounded ones may be off by their rounding.
        y: The value at each, real or complex.
        kind: "newton_forward", "newton_backward", "gauss_forward", "gauss_backward", "stirling", "bessel", "everett"
            or "steffensen".
        degree: That of the classical part. Stirling's at odd and Bessel's at even degree read one node more.
            Everett's at even and Steffensen's at odd degree end with the term of Gauss's forward formula. A central
            kind with a tail needs an even degree.
        origin: The index of x_0. By default it is the first node, the last, or `(len(x) - 1) // 2` for a central kind.
        tail: None for the classical formula. "exact" passes through all the other nodes too, and "fit" fits their
            divided differences by least squares.
        tail_degree: The degree of a fitted tail.
        dps: Give results in mpmath, to so many digits. Otherwise the input chooses the arithmetic.

    Returns:
        The polynomial, with its `terms` and its tail `theta`.

    Raises:
        InputError: The grid is uneven, a number is masked or not finite, or the formula needs nodes that x lacks.

    See Also:
        `difference_table`: the differences that the terms are made of.
        `anchored_fit`: a fitted tail on any nodes.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration", equations (3.11)-(3.20).

    Example:
        >>> p = difference_formula([0, 1, 2, 3, 4], [0, 1, 8, 27, 64], kind="stirling", degree=2, tail="exact")
        >>> [(str(term.coefficient), term.factors) for term in p.terms], p.theta(0), p(5)
        ([('8', ''), ('13', 's'), ('6', 's^2')], Fraction(1, 1), Fraction(125, 1))
    """
    one_of(kind, "kind", list(KINDS))
    one_of(tail, "tail", [None, "exact", "fit"])
    nodes = sequence(x, "x", MAX_SAMPLES)
    samples = Samples.read(nodes, y, dps, MAX_SAMPLES)
    n = len(samples.x) - 1
    degree = whole(degree, "degree", 0, min(n, MAX_NODES - 1), f"for {n + 1} nodes")
    if tail and degree % 2 and not kind.startswith("newton"):
        problem = f"a central formula with a tail needs an even degree, and {kind} was given degree {degree}"
        raise InputError(problem, argument="degree")
    if origin is None:
        origin = {"newton_forward": 0, "newton_backward": n}.get(kind, n // 2)
    origin = whole(origin, "origin", -n - 1, n, "an index into x") % (n + 1)
    tail_degree = whole(tail_degree, "tail_degree", 0, MAX_NODES - 1)
    step = even_step(samples.x, samples.arithmetic, nodes)
    return DifferenceFormula(samples, step, kind, degree, origin, tail, tail_degree)
