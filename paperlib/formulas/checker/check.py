"""The verdict on a formula, and its wording."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

from paperlib.core.checks import whole
from paperlib.core.display.numbers import ratio
from paperlib.core.errors import InputError, Item
from paperlib.core.immutable import Stored
from paperlib.core.rules.kernel import PeanoKernel
from paperlib.formulas.checker import remarks
from paperlib.formulas.checker.composite import extent
from paperlib.formulas.checker.conventions import Reading, readings
from paperlib.formulas.checker.counterexample import Counterexample, counterexample
from paperlib.formulas.checker.formula import Formula, Order, Remainder
from paperlib.formulas.checker.notation import LATEX, TEXT, Dotted, Notation
from paperlib.formulas.checker.reading import MAX_POWER
from paperlib.formulas.checker.repair import changed_once, repaired
from paperlib.formulas.checker.splitting import members, statements, with_each_sign
from paperlib.formulas.latex.parser import MAX_LENGTH

_MOST_NAMES = 3  # at the head of a chain, as in I = I(f) = int(a, b) = ...
_MOST_MEMBERS = 50
_AT_MIDPOINTS = "it holds if the x_i are midpoints, which are written x_{i+1/2} or x_{i-1/2}"
_SCRIPT = re.compile(r"[_^]\{[^{}]*\}")

_Link: TypeAlias = tuple["FormulaCheck", Reading]


@dataclass(frozen=True, repr=False)
class FormulaCheck(Stored):
    """What `check_formula` found. It prints as a short report, which is typeset in Jupyter.

    Attributes:
        text: The formula as it was given.
    """

    text: str
    _formula: Formula
    _composite: tuple[Formula, ...] = ()  # a composite rule, for three evenly spaced numbers of panels
    _assumed: tuple[str, ...] = ()
    _stored_as: ClassVar = {"_formula": "formula", "_composite": "composite", "_assumed": "assumed"}

    @property
    def holds(self) -> bool | None:
        """True or False; None if the formula is consistent and states no error term.

        The two sides must start with the same Taylor term, which may be a true remainder, as in a mean value theorem.
        A remainder must be the leading error, and the Peano kernel must keep one sign. The kernel's roots are isolated
        exactly, and a term in the remainder's own derivative is a point mass in it.

        With no error term it must be consistent: gather its values, its integrals and each order of derivative, and
        the leading terms of these groups must cancel. So `y_1 = y_0 + 2h y'_0` fails.
        """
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
        """The power in `left - right = C h^order f^(degree+1)(a) + higher terms`, or `math.inf` if that is 0.

        For a composite rule it is the global order: the power of h in the error over a fixed interval.
        """
        return error.power - self._growth if (error := self._formula.leading_error) else math.inf

    @property
    def error_constant(self) -> Fraction:
        """C in the same. Where each panel of a composite rule adds to the error, C is for a unit of length."""
        if self._growth == 1:
            (few, more, _), (small, large, _) = self._panels, self._constants
            return (large - small) / (more - few)
        return error.constant if (error := self._formula.leading_error) else Fraction(0)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading it, and what the verdict alone would hide. Each is a sentence."""
        notes = [*self._warnings, *self._assumed]
        if (order := remarks.order_as_a_method(self._formula) or 0) > 0:
            notes.append(
                f"as a step of a method it has order {order}, as books count: the global order, if it is stable"
            )
        if self._composite:
            few, more, most = map(ratio, self._panels)
            shown = f"this was shown for {few}, {more} and {most} panels of width h"
            notes.append(f"a composite rule is judged on a fixed interval, and {shown}")
        return tuple(dict.fromkeys(filter(None, [*notes, self._likely_meaning])))

    @cached_property
    def counterexample(self) -> Counterexample | None:
        """The simplest f that shows a failure, with both sides; or None."""
        if self.holds is not False:
            return None
        is_global = self._composite and isinstance(self._formula.error_term, Order)
        return counterexample(replace(self._formula, error_term=None) if is_global else self._formula)

    @cached_property
    def corrected(self) -> str | None:
        """For a formula that fails, a true one; or None, if it does not fail or there is none.

        If the weights as written have the degree that a stated remainder implies, only the remainder is mended.
        Otherwise one number, sign or subscript is changed, if that is enough; and if not, it has the weights of the
        highest degree on the same points. It ends with its own error term.
        """
        forms = list(self._true_forms.values()) if self.holds is False else []
        return self._written(forms[-1], TEXT) if forms else None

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
            "error_bound": ratio(self._formula.kernel.bound) if self._formula.kernel and not self._composite else None,
            "counterexample": example and example.as_dict(),
            "corrected": self.corrected,
            "latex": self.latex,
            "notes": list(self.notes),
        }

    @property
    def _panels(self) -> list[Fraction]:
        """The length of the integral in each formula of a composite rule, in steps."""
        return [end - start for start, end in map(extent, self._composite)]

    @property
    def _constants(self) -> list[Fraction]:
        """The constant of the same derivative in the error of each."""
        errors = (formula.leading_error for formula in self._composite)
        return [error.constant if error and error.order == self.degree + 1 else Fraction(0) for error in errors]

    @property
    def _growth(self) -> int:
        """The power of the number of panels in the leading error. On a fixed interval, each costs a power of h."""
        if not self._composite:
            return 0
        small, middle, large = self._constants
        return 0 if small == middle == large else 1 if middle - small == large - middle else 2

    @cached_property
    def _warnings(self) -> list[str]:
        """Faults that a verdict which is true to the letter would hide."""
        warnings, order = [], remarks.order_as_a_method(self._formula)
        if self.holds and order is not None and order <= 0:
            warnings.append("the error term is as large as the step itself: as a method, this is inconsistent")
        if (lettered := remarks.with_letter_o(self.text)) != self.text:
            with suppress(InputError):
                meant = _deciding_link(lettered)
                verdict = "fails" if meant.holds is False else "holds"
                warnings.append(f"a zero was typed for the letter O; with O it {verdict}: {meant.reason}")
        return warnings

    @cached_property
    def _is_rounded(self) -> bool:
        return not self._composite and remarks.has_rounded_weights(self.text, self._formula)

    @cached_property
    def _likely_meaning(self) -> str | None:
        """Why a formula that fails may be no misprint."""
        if self.holds is not False or self._composite:
            return _AT_MIDPOINTS if _AT_MIDPOINTS in self._assumed else None
        for words, text in remarks.likely_meanings(self.text):
            with suppress(InputError):
                if _deciding_link(text).holds is not False:
                    return f"it holds with {words}"
        return None

    @cached_property
    def _true_forms(self) -> dict[str, Formula]:
        """Its own weights with their error term, where that is news; and a better formula, where there is one."""
        formula, forms = self._formula, {}
        stated, error = formula.error_term, formula.leading_error
        if self.holds or not (stated or error):
            return {}
        if len(formula.parts) <= 1 and formula.is_consistent:
            forms["true form"] = formula.with_true_error_term()
            if isinstance(stated, Remainder) and stated.order <= formula.degree + 1:
                return forms
        best = None if self._composite else repaired(formula)
        if self.holds is False and not self._is_rounded and (near := self._changed_once(best)):
            forms["one change"] = near
        elif best and not (forms and best.degree <= formula.degree):
            forms["best weights"] = best.with_true_error_term()
        return forms

    def _changed_once(self, best: Formula | None) -> Formula | None:
        """In a composite rule the change must serve every number of panels, and may be a missing factor, as h/3."""
        formula = self._formula
        if self._composite and not formula.with_powers_of_h().is_consistent:
            formula = formula.with_powers_of_h()
        mended = (one.with_true_error_term() for one in changed_once(formula, self._intended_degree(best)))
        return next((one for one in mended if not self._composite or _with_dots(one)), None)

    def _written(self, true: Formula, notation: Notation) -> str:
        if self._composite and (text := _with_dots(true)):
            return text if notation is TEXT else f"`{text}`"
        return notation.in_prose(notation.formula(true))

    def _intended_degree(self, best: Formula | None) -> int:
        """What the error term claims. Without one, a change must gain more than the one degree that any would."""
        formula, stated = self._formula, self._formula.error_term
        if isinstance(stated, Remainder):
            return stated.order - 1
        if stated is None:
            return int(min(formula.degree + 2, best.degree if best else math.inf))
        first = next(iter({**formula.left, **formula.right}))
        return stated.power - first.dimension - 1 + bool(self._composite)

    def _fault(self, notation: Notation) -> str | None:
        """The first thing that is wrong."""
        formula, maths = self._formula, notation.in_prose
        stated, error = formula.error_term, formula.leading_error
        if len(formula.parts) > 1:
            return "its powers of h disagree"
        leads_a_side = isinstance(stated, Remainder) and stated == error  # as in the mean value theorems
        converges = self._composite and isinstance(stated, Order) and self.order >= stated.power > 0
        if not (formula.sides_agree or leads_a_side or converges):
            return "its sides do not agree to leading order"
        if stated is None and not formula.is_consistent:
            return "it is not consistent: with like terms gathered, they do not agree to leading order"
        if isinstance(stated, Order) and self.order < stated.power:
            true, claimed = (maths(notation.error_term(term)) for term in (Order(int(self.order)), stated))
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
            if self._composite and isinstance(stated, Remainder):
                return f"with {ratio(self._panels[self._composite.index(self._formula)])} panels, {fault}"
            return "its weights are the true ones, rounded" if self._is_rounded else fault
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
            lines["order"] = str(self.order)
            if self._growth == 1:
                error = Remainder(self.error_constant, int(self.order), error.order)
            lines["error"] = f"left - right = {maths(notation.error_term(error, at='a'))} + higher terms"
            lines["error"] += ", for each unit of length" * (self._growth == 1)
        if error and formula.kernel and not self._composite and self.holds is not False:
            lines["bound"] = notation.bound(formula.kernel, error.power, formula.interval)
        if self.counterexample:
            lines["counterexample"] = self.counterexample.worded(notation)
        return lines | {label: self._written(true, notation) for label, true in self._true_forms.items()}

    def __repr__(self) -> str:
        lines = {"formula": TEXT.formula(self._formula)} | self._report(TEXT)
        labelled = [*lines.items(), *(("note", note) for note in self.notes)]
        return "\n".join(f"{label + ':':<15} {line}" for label, line in labelled)

    def _repr_markdown_(self) -> str:
        lines = [f"- **{label.capitalize()}:** {line}" for label, line in self._report(LATEX).items()]
        lines += [f"- **Note:** {note}" for note in self.notes]
        return "\n".join([f"$$\n{self.latex}\n$$", "", *lines])


def check_formula(formula: str) -> FormulaCheck:
    """Check a difference or quadrature formula, typed as books print it, in exact arithmetic.

    The formula is linear in f, and is in LaTeX or in plain text. Either side may have values such as `f(a+2h)` or
    `f_2`, derivatives such as `f'(a)` or `f^(4)_1`, and integrals such as `int(a, a+2h)`, each times a fraction and a
    power of h. It may state an order, `+ O(h^4)`, which holds if the true order is at least that; or a remainder,
    `- 1/90 h^5 f^(4)(xi)`, which holds if some xi among the points gives it for every smooth f. It may be a composite
    rule, a step of a multistep method, or a chain of equations. The text is parsed, and never run.

    Args:
        formula: The text.

    Returns:
        The verdict, the degree, order and leading error, and for a wrong formula a counterexample and a correction.

    Raises:
        InputError: If the text cannot be read, is not linear in f, or is beyond a limit. The message marks the place,
            and `index` gives it. A wrong formula is no error.

    See Also:
        `proofread`: check every formula in a document.
        `quadrature_rule`, `derivative_rule`: weights and error bounds on any nodes, irrational ones too.

    Example:
        >>> check = check_formula("f'(a) = (f(a+h) - f(a-h))/(2h) - 1/6 h^2 f'''(xi)")
        >>> check.holds, check.degree, check.order, check.error_constant
        (True, 2, 2, Fraction(-1, 6))
        >>> check_formula("int(a, a+h) = h (f_0 + f_1)").corrected
        "int(a, a+h) = h/2 (f(a) + f(a+h)) - 1/12 h^3 f''(xi)"
    """
    if not isinstance(formula, str):
        raise InputError.about(Item("formula"), f" must be text, not {type(formula).__name__}")
    return _deciding_link(formula)


def _deciding_link(text: str) -> FormulaCheck:
    """The formula itself or, of a chain, the first link that fails, or else the last."""
    checks = [check for check, _ in links(text)]
    check = next((check for check in checks if check.holds is False), checks[-1])
    if check.text == text:
        return check
    return replace(
        check, text=text, _assumed=(*check._assumed, f"the verdict is on this part: {' '.join(check.text.split())}")
    )


def links(text: str, *, in_document: bool = False) -> list[_Link]:
    """The verdict on a formula, or on each link of a chain, and for each choice of paired signs."""
    return [link for version in with_each_sign(text) for link in _links(version, in_document)]


def _links(text: str, in_document: bool) -> list[_Link]:
    """In a chain, each member is compared with the first that it can be; but an error term does not reach across ≈.

    In a document, a sum that cannot be read may be the end of one equation and the start of the next. So no failure
    beyond it is given.
    """
    try:
        return [_judged(text, readings(text, is_latex=in_document))]
    except InputError:
        chains = statements(text) if len(text) <= MAX_LENGTH else []
        sides: list[tuple[str, str]] = max((members(chain) for _, chain in chains), key=len, default=[])
        if not 2 < len(sides) <= _MOST_MEMBERS:
            raise
    refusals: dict[str, InputError] = {}

    def compared(start: int, place: int) -> _Link | None:
        for _, earlier in sides[start:place][:_MOST_NAMES]:
            link = f"{earlier} = {sides[place][1]}"
            try:
                return _judged(link, readings(link, is_latex=in_document))
            except InputError as error:
                refusals[link] = error
        return None

    found, exact_from, is_broken = [], 0, False
    for place, (sign, member) in enumerate(sides):
        exact_from = place if sign == r"\approx" else exact_from
        link = compared(0, place)
        if link and exact_from and link[0]._formula.error_term:
            link = compared(exact_from, place) or link
        if link and not (is_broken and link[0].holds is False):
            found.append(link)
        if in_document and place and not link and re.search("[-+]", _SCRIPT.sub("", member)):
            is_broken = True
    if not found:
        raise InputError(f"in this chain, {refusals[max(refusals, key=len)]}", argument="formula")
    return found


def _judged(text: str, candidates: Iterator[Reading]) -> _Link:
    """The first reading that does not fail, or else the one of the highest degree.

    Midpoints never decide the verdict on a composite rule. What they would give is noted.
    """
    failures, notes = [], []
    for reading in candidates:
        composite = tuple(reading.formulas) if len(reading.formulas) > 1 else ()
        checks = [FormulaCheck(text, formula, composite, tuple(reading.assumed)) for formula in reading.formulas]
        failure = next((check for check in checks if check.holds is False), None)
        if reading.at_midpoints:
            notes = [f"if the x_i are midpoints, it still fails: {failure.reason}" if failure else _AT_MIDPOINTS]
        elif failure is None:
            return checks[0], reading
        else:
            failures.append((failure, reading))
    failure, reading = max(failures, key=lambda found: (len(found[0]._formula.parts) == 1, found[0].degree))
    return replace(failure, _assumed=(*failure._assumed, *notes)), reading


def _with_dots(true: Formula) -> str | None:
    """A composite rule for any n, with its global error; or None, unless that text is read back as holding."""

    def written(reach: int, term: Order | Remainder) -> str | None:
        text = Dotted(*extent(true), reach).formula(replace(true, error_term=term))
        with suppress(InputError):
            if "..." in text and (back := _deciding_link(text)).holds and back.degree == true.degree:
                return text
        return None

    for reach in (2, 3, 4):
        if (error := true.leading_error) and (weakest := written(reach, Order(error.power - 1))):
            return written(reach, error) or written(reach, Order(error.power)) or weakest
    return None
