"""One of an experiment's sixteen formulas, written out as (3.21)-(3.36) are."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.display.numbers import brief, latex_exponent, latex_sum, times
from paperlib.core.polynomials.classical_terms import Term
from paperlib.core.polynomials.interpolant import Interpolant
from paperlib.core.polynomials.polynomial import BasePolynomial
from paperlib.paper.computed_table import EqualAsRounded, decimals
from paperlib.paper.experiment.setting import NUMBERS, TITLES, Formula
from paperlib.paper.experiment.uneven import UnevenFormula

_TERMS_A_LINE, _CHARACTERS_A_LINE = 3, 90


class Equation(EqualAsRounded):
    """A difference formula with its numbers. `paper.equation` and `Experiment.equations` give these.

    Call it to evaluate it at x.

    Attributes:
        number: That of the paper's equation of the same family and kind, such as "3.21". It is a key, and is
            shown only in the paper's own experiment.
        family: "classical" or "modified".
        kind: Such as "stirling".
        formula: The polynomial itself, with its derivatives and integrals.
        subject: The function that it stands for, in words or as LaTeX between dollar signs.

    >>> from paperlib import paper
    >>> paper.equation("3.21").title, round(float(paper.equation("3.21")(1)), 6)
    ('Newton forward, classical', 6.278035)
    """

    number: str
    family: str
    kind: str
    formula: Formula
    subject: str = "$f$"  # the default is for a pickle that lacks it
    _terms: tuple[Term, ...]
    _theta: tuple[Term, ...]
    _stored_as: ClassVar = {"_terms": "terms", "_theta": "theta"}

    def __init__(
        self,
        family: str,
        formula: Formula,
        coefficients: Sequence[Fraction],
        theta: Sequence[Fraction],
        subject: str = "$f$",
    ) -> None:
        self._set(
            number=NUMBERS[family, formula.kind], family=family, kind=formula.kind, formula=formula, subject=subject
        )
        self._set(_terms=tuple(t._replace(coefficient=c) for t, c in zip(formula.terms, coefficients, strict=True)))
        variable = "x" if isinstance(formula, UnevenFormula) else "s"
        self._set(_theta=tuple(Term(c, (0,) * power, variable) for power, c in enumerate(theta))[::-1])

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
        """The fitted tail as a polynomial in s, or on uneven nodes in x; None for a classical formula."""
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
        formula, terms = self.formula, _written(self._terms)
        if isinstance(formula, UnevenFormula):
            left, nodal, notes = "f(x)", Term(1, formula.roots, "x"), []
        else:
            origin, h = latex_exponent(brief(formula.x_0)), latex_exponent(brief(formula.h))
            left, nodal = f"f({origin}+sh)", Term(1, formula.anchors)
            notes = [f"h &= {h}" + (r", \quad t = 1-s" if self.kind == "everett" else "")]
        theta = rf"\theta({nodal.variable})"
        if self._theta:
            terms.append(rf"{nodal.factors}\,{theta}")
        longest = max(map(len, terms)) if nodal.variable == "x" else 1
        lines = _lines(rf"{left} &\approx", terms, min(_TERMS_A_LINE, max(1, _CHARACTERS_A_LINE // longest)))
        if self._theta:
            lines += _lines(f"{theta} &=", _written(self._theta), _TERMS_A_LINE)
        return "\\begin{aligned}\n" + " \\\\\n".join([*lines, *notes]) + "\n\\end{aligned}"

    def _content(self) -> Hashable:
        formula, rounded = self.formula, Arithmetic.of(dps=self.formula.dps).round
        theta = tuple(rounded(term.coefficient) for term in self._theta)
        grid = formula.roots if isinstance(formula, UnevenFormula) else (formula.x_0, formula.h)
        return self.number, formula.dps, grid, formula.anchors, self.terms, theta

    def _repr_markdown_(self) -> str:
        return f"{self.title}, for {self.subject}:\n\n$$\n{self.latex()}\n$$"

    def __repr__(self) -> str:
        return f"<equation: {self.title}>"


def _written(terms: Sequence[Term]) -> list[str]:
    return [times(decimals(term.coefficient, 6), term.factors) for term in terms]


def _lines(left: str, terms: list[str], count: int) -> list[str]:
    """Break a long sum, so that it fits a page."""
    first, *rest = (terms[i : i + count] for i in range(0, len(terms), count))
    return [f"{left} {latex_sum(first)}", *(latex_sum([r"&\quad{}", *line]) for line in rest)]
