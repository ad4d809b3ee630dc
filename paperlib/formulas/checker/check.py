"""The verdict on a formula, and its wording."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from paperlib.core.checks import whole
from paperlib.core.display.numbers import ratio
from paperlib.core.errors import InputError, Item
from paperlib.core.immutable import Stored
from paperlib.core.rules.kernel import PeanoKernel
from paperlib.formulas.checker.counterexample import Counterexample, counterexample
from paperlib.formulas.checker.formula import Formula, Order, Remainder
from paperlib.formulas.checker.notation import LATEX, TEXT, Notation
from paperlib.formulas.checker.reading import MAX_POWER, read_formula
from paperlib.formulas.checker.repair import repaired


@dataclass(frozen=True, repr=False)
class FormulaCheck(Stored):
    """What `check_formula` found. It prints as a short report, which is typeset in Jupyter.

    Attributes:
        text: The formula as it was given.
    """

    text: str
    _formula: Formula
    _stored_as: ClassVar = {"_formula": "formula"}

    @property
    def holds(self) -> bool | None:
        """True or False; None if the formula is consistent and states no error term."""
        if self._fault(TEXT):
            return False
        return True if self._formula.error_term else None

    @property
    def reason(self) -> str:
        """Why it holds or fails, in a sentence."""
        return self._reason(TEXT)

    @property
    def degree(self) -> int | float:
        """The highest degree that it gets exactly, without its error term: -1 if none, and `math.inf` if all."""
        return self._formula.degree

    @property
    def order(self) -> int | float:
        """The power in `left - right = C h^order f^(degree+1)(a) + higher terms`, or `math.inf` if that is 0."""
        return error.power if (error := self._formula.leading_error) else math.inf

    @property
    def error_constant(self) -> Fraction:
        """C in the same."""
        return error.constant if (error := self._formula.leading_error) else Fraction(0)

    @cached_property
    def counterexample(self) -> Counterexample | None:
        """The simplest f that shows a failure, with both sides; or None."""
        return counterexample(self._formula) if self.holds is False else None

    @property
    def corrected(self) -> str | None:
        """For a formula that fails, a true one on the same points; or None, if it does not fail or there is none.

        It has the weights of the highest degree, and their own error term. If the weights as written have the degree
        that a stated remainder implies, they stay, and only the remainder is mended.
        """
        forms = list(self._true_forms.values()) if self.holds is False else []
        return TEXT.formula(forms[-1]) if forms else None

    @property
    def latex(self) -> str:
        """The formula as it was read, in LaTeX without dollar signs."""
        return LATEX.formula(self._formula)

    def peano_kernel(self, p: int | None = None) -> PeanoKernel:
        """The K for which `left - right` is the integral of `K(t) f^(p)(t)`, at a = 0 and h = 1.

        Args:
            p: From the highest order of a derivative in the formula, where K has `masses`, to `degree + 1`, the
                default.

        Returns:
            K. Its `bound` B gives `|left - right| <= B h^(order + p - degree - 1) max|f^(p)|` for every h > 0.

        Raises:
            InputError: If the formula has no kernel for this p, or its powers of h disagree.
        """
        formula = self._formula
        if formula.leading_error is None:
            return PeanoKernel({}, 0 if p is None else whole(p, "p", 0, MAX_POWER))
        if formula.kernel is None:
            problem = " has no kernel: its powers of h disagree, or it has a higher derivative than its error has"
            raise InputError.about(Item("formula"), problem)
        if p is None:
            return formula.kernel
        (part,), why = formula.parts.values(), "from the highest derivative in the formula to its degree + 1"
        return PeanoKernel(part, whole(p, "p", max(0, max(part).order), formula.kernel.p, why))

    def as_dict(self) -> dict[str, Any]:
        """What `paperlib check --json` prints. Fractions are text, and an infinite degree or order is None."""
        example, error = self.counterexample, self._formula.leading_error
        return {
            "formula": self.text,
            "holds": self.holds,
            "reason": self.reason,
            "degree": self.degree if error else None,
            "order": self.order if error else None,
            "error_constant": ratio(self.error_constant),
            "error_bound": ratio(self._formula.kernel.bound) if self._formula.kernel else None,
            "counterexample": example and example.as_dict(),
            "corrected": self.corrected,
            "latex": self.latex,
        }

    @cached_property
    def _true_forms(self) -> dict[str, Formula]:
        """Its own weights with their error term, where that is news; and better weights, where there are such."""
        formula, forms = self._formula, {}
        stated, error = formula.error_term, formula.leading_error
        if self.holds or not (stated or error):
            return {}
        if len(formula.parts) <= 1 and formula.is_consistent:
            forms["true form"] = formula.with_true_error_term()
            if isinstance(stated, Remainder) and stated.order <= formula.degree + 1:
                return forms
        best = repaired(formula)
        if best and not (forms and best.degree <= formula.degree):
            forms["best weights"] = best.with_true_error_term()
        return forms

    def _fault(self, notation: Notation) -> str | None:
        """The first thing that is wrong."""
        formula, maths = self._formula, notation.in_prose
        stated, error = formula.error_term, formula.leading_error
        if len(formula.parts) > 1:
            return "its powers of h disagree"
        leads_a_side = isinstance(stated, Remainder) and stated == error  # as in the mean value theorems
        if not formula.sides_agree and not leads_a_side:
            return "its sides do not agree to leading order"
        if stated is None and not formula.is_consistent:
            return "it is not consistent: with like terms gathered, they do not agree to leading order"
        if isinstance(stated, Order) and error and error.power < stated.power:
            true, claimed = (maths(notation.error_term(term)) for term in (Order(error.power), stated))
            return f"its error is {true}, not {claimed}"
        if not isinstance(stated, Remainder):
            return None
        if error is None:
            return "it is exact for every f, and has no remainder" if stated.constant else None
        if stated.order != error.order:
            true, claimed = (maths(notation.derivative(term.order)) for term in (error, stated))
            return f"its error starts with {true}, and its remainder has {claimed}"
        if stated.power != error.power:
            return "its powers of h disagree in the remainder"
        if stated.constant != error.constant:
            true, claimed = (maths(notation.number(term.constant)) for term in (error, stated))
            return f"the constant of its remainder is {true}, not {claimed}"
        if formula.kernel is None:
            return "it has a higher derivative than its remainder, which therefore cannot bound it"
        if formula.kernel.changes_sign:
            return f"its Peano kernel changes sign, so for some f no {maths(notation.XI)} gives the remainder"
        return None

    def _reason(self, notation: Notation) -> str:
        stated = self._formula.error_term
        if fault := self._fault(notation):
            return fault
        if self._formula.leading_error is None:
            return "it is exact for every f"
        if isinstance(stated, Remainder):
            return "the remainder is the leading error, and the Peano kernel keeps one sign"
        order = f"its error is {notation.in_prose(notation.error_term(Order(int(self.order))))}"
        if stated is None:
            return f"it states no error term, and {order}"
        return f"{order}, {'as' if stated.power == self.order else 'which is better than'} stated"

    def _report(self, notation: Notation) -> dict[str, str]:
        """Its lines, by their labels."""
        formula, maths = self._formula, notation.in_prose
        verdict = {True: "holds", False: "fails", None: "consistent"}[self.holds]
        lines = {verdict: self._reason(notation), "degree": "all"}
        if error := formula.leading_error:
            lines["degree"] = str(self.degree) if error.order else "none, as it misses a constant"
            lines["order"] = str(error.power)
            lines["error"] = f"left - right = {maths(notation.error_term(error, at='a'))} + higher terms"
        if error and formula.kernel and self.holds is not False:
            lines["bound"] = notation.bound(formula.kernel, error.power, formula.interval)
        if self.counterexample:
            lines["counterexample"] = self.counterexample.worded(notation)
        return lines | {label: maths(notation.formula(true)) for label, true in self._true_forms.items()}

    def __repr__(self) -> str:
        lines = {"formula": TEXT.formula(self._formula)} | self._report(TEXT)
        return "\n".join(f"{label + ':':<15} {line}" for label, line in lines.items())

    def _repr_markdown_(self) -> str:
        lines = [f"- **{label.capitalize()}:** {line}" for label, line in self._report(LATEX).items()]
        return "\n".join([f"$$\n{self.latex}\n$$", "", *lines])


def check_formula(formula: str) -> FormulaCheck:
    """Check a difference or quadrature formula, typed as books print it, in exact arithmetic.

    The formula is linear in f, with one `=`. Either side may have values such as `f(a+2h)` or `f_2`, derivatives such
    as `f'(a)` or `f^(4)_1`, and integrals such as `int(a, a+2h)`, each times a fraction and a power of h. It may state
    an order, `+ O(h^4)`, which holds if the true order is at least that; or a remainder, `- 1/90 h^5 f^(4)(xi)`, which
    holds if some xi among the points gives it for every smooth f. The text is parsed, and never run.

    Args:
        formula: The text.

    Returns:
        The verdict, the degree, order and leading error, and for a wrong formula a counterexample and a correction.

    Raises:
        InputError: If the text cannot be read, is not linear in f, or is beyond a limit. The message marks the place,
            and `index` gives it. A wrong formula is no error.

    Example:
        >>> check = check_formula("f'(a) = (f(a+h) - f(a-h))/(2h) - 1/6 h^2 f'''(xi)")
        >>> check.holds, check.degree, check.order, check.error_constant
        (True, 2, 2, Fraction(-1, 6))
        >>> check_formula("int(a, a+h) = h (f_0 + f_1)").corrected
        "int(a, a+h) = h/2 (f(a) + f(a+h)) - 1/12 h^3 f''(xi)"
    """
    if not isinstance(formula, str):
        raise InputError.about(Item("formula"), f" must be text, not {type(formula).__name__}")
    return FormulaCheck(formula, read_formula(formula))
