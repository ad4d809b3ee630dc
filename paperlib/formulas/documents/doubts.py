"""When an equation is no difference or quadrature formula, or may be none. In doubt, it is skipped."""

from paperlib.formulas.checker.check import FormulaCheck
from paperlib.formulas.checker.conventions import Reading
from paperlib.formulas.checker.formula import Formula


def doubt(check: FormulaCheck, reading: Reading) -> str | None:
    """Why the verdict on it should not be reported, or None.

    An equation that states an error term claims to be a formula. One that does not is reported as failing only if it
    has a step, three terms, and a derivative or an integral, and if a correction exists.
    """
    formula = check._formula
    quantities, (start, end) = formula.quantities, formula.interval
    has_integral = any(quantity.end is not None for quantity in quantities)
    if start == end:
        return "it is all at one point, as a differential equation or an initial condition is"
    is_bare = not formula.error_term and len({quantity.order for quantity in quantities}) == 1
    if is_bare and not has_integral:
        return "it relates values of one kind, and may be a recurrence"
    if check.holds is not False:
        return None
    if is_bare or not (reading.has_step or has_integral or formula.error_term):
        return "it has no step, and may be a condition"
    if check._is_rounded or check._likely_meaning:
        return check._likely_meaning or check.reason
    if not (formula.left and formula.right) or len(quantities) + bool(formula.error_term) + len(formula.repeated) < 3:
        return "it has too few terms to be told from a definition, a condition or an estimate"
    if formula.error_term:
        return None
    if _is_discretised(formula) or not (check._composite or check.corrected):
        return "it may be a discretised differential equation"
    return None


def _is_discretised(formula: Formula) -> bool:
    """Whether it has one quantity with two powers of h, or would be consistent for the equation -u'' = f."""
    terms = {**formula.left, **formula.right}
    if len(terms) > len(formula.quantities) and len(formula.parts) > 1:
        return True
    left, right = (
        {t: -w if t.quantity.order == 2 else w for t, w in side.items()} for side in (formula.left, formula.right)
    )
    return {quantity.order for quantity in formula.quantities} == {0, 2} and Formula(left, right).is_consistent
