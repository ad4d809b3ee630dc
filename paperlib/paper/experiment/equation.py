"""One of an experiment's sixteen formulas, written out as (3.21)-(3.36) are."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.display.numbers import brief, latex_exponent, latex_sum, times
from paperlib.core.polynomials.classical import DifferenceFormula
from paperlib.core.polynomials.classical_terms import Term
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.polynomials.polynomial import BasePolynomial
from paperlib.paper.computed_table import EqualAsRounded, decimals
from paperlib.paper.experiment.setting import NUMBERS, TITLES

_TERMS_A_LINE = 3


class Equation(EqualAsRounded):
    """A difference formula with its numbers. `paper.equation` and `Experiment.equations` give these.

    Call it to evaluate it at x.

    Attributes:
        number: That of the paper's equation of the same family and kind, such as "3.21".
        family: "classical" or "modified".
        kind: Such as "stirling".
        formula: The polynomial itself, with its derivatives and integrals.

    >>> from paperlib import paper
    >>> paper.equation("3.21").title, round(float(paper.equation("3.21")(1)), 6)
    ('Newton forward, classical', 6.278035)
    """

    number: str
    family: str
    kind: str
    formula: DifferenceFormula
    _terms: tuple[Term, ...]
    _theta: tuple[Term, ...]
    _stored_as: ClassVar = {"_terms": "terms", "_theta": "theta"}

    def __init__(
        self, family: str, formula: DifferenceFormula, coefficients: Sequence[Fraction], theta: Sequence[Fraction]
    ) -> None:
        self._set(number=NUMBERS[family, formula.kind], family=family, kind=formula.kind, formula=formula)
        self._set(_terms=tuple(t._replace(coefficient=c) for t, c in zip(formula.terms, coefficients, strict=True)))
        self._set(_theta=tuple(Term(c, (0,) * power) for power, c in enumerate(theta))[::-1])

    def __call__(self, at: Any) -> Any:
        """The value at one point or many."""
        return self.formula(at)

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The classical part: each term has a `coefficient` and its `factors`."""
        rounded = Arithmetic.of(dps=self.formula.dps).round
        return tuple(term._replace(coefficient=rounded(term.coefficient)) for term in self._terms)

    @cached_property
    def theta(self) -> BasePolynomial | None:
        """The fitted tail as a polynomial in s, or None for a classical formula."""
        fitted, coefficients = self.formula.theta, [term.coefficient for term in reversed(self._theta)]
        if fitted is None or all(c or not fit for c, fit in zip(coefficients, fitted.coefficients, strict=True)):
            return fitted
        # Where a coefficient is given as 0, the fit has the rounding of the samples in its place.
        nodes = range(len(coefficients))
        values = [sum(c * s**power for power, c in enumerate(coefficients)) for s in nodes]
        return Interpolant(nodes, values, dps=self.formula.dps)

    @property
    def title(self) -> str:
        """Its kind and family, in words."""
        return f"{TITLES[self.kind]}, {self.family}"

    def coefficients(self) -> list[tuple[str, str, Fraction]]:
        """(part, factor, value) for each of its numbers, unrounded. The part is "terms" or "theta"."""
        parts = [("terms", self._terms), ("theta", self._theta)]
        return [(part, term.factors or "1", term.coefficient) for part, terms in parts for term in terms]

    def latex(self) -> str:
        """An `aligned` block, with the paper's six decimals."""
        terms = _written(self._terms)
        if self._theta:
            terms.append(rf"{Term(1, self.formula.anchors).factors}\,\theta(s)")
        origin, h = latex_exponent(brief(self.formula.x_0)), latex_exponent(brief(self.formula.h))
        lines = _lines(rf"f({origin}+sh) &\approx", terms)
        if self._theta:
            lines += _lines(r"\theta(s) &=", _written(self._theta))
        lines.append(f"h &= {h}" + (r", \quad t = 1-s" if self.kind == "everett" else ""))
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _content(self) -> Hashable:
        formula, rounded = self.formula, Arithmetic.of(dps=self.formula.dps).round
        theta = tuple(rounded(term.coefficient) for term in self._theta)
        return self.number, formula.dps, formula.x_0, formula.h, formula.anchors, self.terms, theta

    def _repr_markdown_(self) -> str:
        return f"$$\n{self.latex()}\n$$"

    def __repr__(self) -> str:
        return f"<equation: {self.title}>"


def _written(terms: Sequence[Term]) -> list[str]:
    return [times(decimals(term.coefficient, 6), term.factors) for term in terms]


def _lines(left: str, terms: list[str]) -> list[str]:
    """Break a long sum, so that it fits a page."""
    first, *rest = (terms[i : i + _TERMS_A_LINE] for i in range(0, len(terms), _TERMS_A_LINE))
    return [f"{left} {latex_sum(first)}", *(latex_sum([r"&\quad{}", *line]) for line in rest)]
