"""When an equation is no difference or quadrature formula, or may be none. In doubt, it is skipped."""

from dataclasses import replace
from fractions import Fraction

from paperlib.core.rules.quantity import Quantity
from paperlib.formulas.checker.check import FormulaCheck
from paperlib.formulas.checker.conventions import Reading
from paperlib.formulas.checker.formula import Formula, Remainder, Summand, side_of
from paperlib.formulas.checker.repair import changed_once


def doubt(check: FormulaCheck, reading: Reading) -> str | None:
    """Why the verdict on it should not be reported, or None.

    An equation is reported as failing only if it has three terms, and a derivative, an integral or a remainder. If it
    states no error term, it must also have a step and a correction.
    """
    formula, reader = check._formula, reading.reader
    quantities, (start, end) = formula.quantities, formula.interval
    has_integral = any(quantity.end is not None for quantity in quantities)
    if start == end:
        return "it is all at one point, as a differential equation or an initial condition is"
    is_bare = not isinstance(formula.error_term, Remainder) and len({quantity.order for quantity in quantities}) == 1
    if is_bare and not has_integral and not check.holds:
        return "it relates values of one kind, and may be a recurrence, a scheme or an extrapolation"
    if check.holds is not False:
        return None
    if is_bare or not ("step" in reader.conventions or has_integral or formula.error_term):
        return "it has no step, and may be a condition"
    if check._is_rounded or check._likely_meaning:
        return check._likely_meaning or check.reason
    if any(step.operation == "number" and len(step.word.partition(".")[2]) > 2 for step in reader.steps):
        return "its decimals may be rounded"
    if len(reader.spellings) > len(dict(reader.spellings)):
        return "it writes one value in two ways, as y(t_n) and y_n, and these may differ"
    if len(reader.origins) > 1 and not check._composite and _holds_if_moved(formula):
        return "it names its points in two ways, and holds if they are counted from another"
    if check._composite and _holds_between_the_dots(check, reading):
        return "it holds if its dots stand for other terms"
    if not (has_integral or formula.repeated) and any(_holds_if_flat(formula, at) for at in (start, end)):
        return "it holds where the slope is 0, as at a minimum or a boundary"
    if _is_delayed(formula, reading):
        return "it may be a delay equation"
    terms = len(quantities) + bool(formula.error_term) + len(formula.repeated)
    if not (formula.left and formula.right and formula.leading_error) or terms < 3:
        return "it has too few terms to be told from a definition, a condition or an estimate"
    if _is_discretised(formula, reading) or not (formula.error_term or check._composite or check.corrected):
        return "it may be a discretised differential equation"
    return None


def _holds_if_moved(formula: Formula) -> bool:
    """Whether it stops failing when its left side is moved by up to four steps."""
    sides = ({t._replace(quantity=t.quantity.moved(by)): w for t, w in formula.left.items()} for by in range(-4, 5))
    return any(FormulaCheck("", replace(formula, left=left)).holds is not False for left in sides)


def _holds_if_flat(formula: Formula, at: Fraction) -> bool:
    """Whether it lacks only f', and perhaps further odd derivatives, at the point of its other derivatives."""
    derivatives = [quantity for quantity in formula.quantities if quantity.order]
    if formula.degree or any(quantity.at != at or quantity.order == 1 for quantity in derivatives):
        return False
    while (error := formula.leading_error) and error.order % 2 and Quantity(error.order, at) not in formula.quantities:
        lacking = Summand(Quantity(error.order, at), error.power)
        formula = replace(formula, right={**formula.right, lacking: error.constant})
        if FormulaCheck("", formula).holds is not False and all(q.order <= formula.degree for q in derivatives):
            return True
    return False


def _is_delayed(formula: Formula, reading: Reading) -> bool:
    """Whether it gives a derivative from the past, in t or τ, with no step in its weights and no error term."""
    highest, reader = max(formula.quantities), reading.reader
    is_in_time = "t" in reader.origins or reader.conventions.get("step") == "τ"
    is_latest = is_in_time and highest.order > 0 and highest.at == formula.interval[1]
    return is_latest and not formula.error_term and not any(term.power for term in (*formula.left, *formula.right))


def _holds_between_the_dots(check: FormulaCheck, reading: Reading) -> bool:
    """Whether it is mended by a change to terms that are not printed."""
    mended = check._true_forms.get("one change")
    written = {*check._formula.left.items(), *check._formula.right.items()}
    changes = written ^ {*mended.left.items(), *mended.right.items()} if mended else set()
    return bool(changes) and not any(term.quantity in reading.reader.quantities for term, _ in changes)


def _is_discretised(formula: Formula, reading: Reading) -> bool:
    """Whether it may stand for another equation than y' = f or y'' = f, or for one at a boundary."""
    terms, reader = {**formula.left, **formula.right}, reading.reader
    orders = [quantity.order for quantity in formula.quantities]
    has_time = any(step.operation == "value" and step.arity == 2 for step in reader.steps)  # f(t, y) is y'
    if reading.has_two_letters and len(formula.parts) == 1 and len(set(orders)) == 2 and (2 in orders or not has_time):
        left, right = (
            {t: -w if t.quantity.order else w for t, w in side.items()} for side in (formula.left, formula.right)
        )
        if orders.count(0) <= max(orders) or Formula(left, right).is_consistent:  # as for -u'' = f
            return True
    if len(formula.parts) > 1 and reading.has_two_letters and not changed_once(formula, 1):
        return True
    errors = [Formula(side_of(part.items(), dimension), {}).leading_error for dimension, part in formula.parts.items()]
    if len(errors) > len({error.power for error in errors if error}) == 1 and reader.conventions.get("function") != "f":
        return True  # as h shrinks, it becomes an equation such as u' = u''
    is_in_time = any(step[:2] == ("in", "t") for step in reader.steps) and reader.conventions.get("step") == "h"
    return not formula.error_term and (is_in_time or (len(formula.parts) > 1 and len(terms) > len(orders)))
