"""What to say beside a verdict that is right to the letter, and might mislead."""

import re
from collections.abc import Iterator

from paperlib.formulas.checker.formula import Formula
from paperlib.formulas.checker.repair import repaired

_ROUNDING = 0.005  # the most by which rounding to three digits changes a weight, in proportion
_ZERO_FOR_O = re.compile(r"(?<=[-+])(\s*)0(?=\s*(?:\\left)?\()")
_HALVED_SUBSCRIPT = re.compile(r"_(-?\d)/2")
_BARE_POINT = re.compile(r"\(\s*([xt])\s*\)(?!\W*(?:mathrm\W*)?d)")
_SUBSCRIPT = re.compile(r"_(\{[^{}]*\}|-?\w)")


def with_letter_o(text: str) -> str:
    """The text with O(...) for each term 0(...)."""
    return _ZERO_FOR_O.sub(r"\1O", text)


def likely_meanings(text: str) -> Iterator[tuple[str, str]]:
    """What else the author may have meant, in words and as a formula."""
    if half := _HALVED_SUBSCRIPT.search(text):
        yield f"a half step, written _{{{half[1]}/2}}", _HALVED_SUBSCRIPT.sub(r"_{\1/2}", text)
    if point := _BARE_POINT.search(text):
        for subscript in list(dict.fromkeys(match[0] for match in _SUBSCRIPT.finditer(text)))[:9]:
            moved = point[1] + subscript
            yield f"{point[1]} at {moved}", text.replace(point[0], f"({moved})", 1)


def has_rounded_weights(text: str, formula: Formula) -> bool:
    """Whether the text has decimals, and its weights are nearly those of the highest degree."""
    best = repaired(formula) if re.search(r"\.\d\d", text) else None
    if best is None or best.degree <= formula.degree:
        return False
    sides = [(formula.left, best.left), (formula.right, best.right)]
    return all(abs(side.get(term, 0) - w) <= _ROUNDING * abs(w) for side, true in sides for term, w in true.items())


def order_as_a_method(formula: Formula) -> int | None:
    """For a step of a method for differential equations, the order that books quote: 0 or less if it has none."""
    orders = {quantity.order for quantity in formula.quantities}
    is_step = all(term.quantity.order == term.power == 0 for term in formula.left) and min(orders) == 0 < max(orders)
    return (
        int(formula.degree) + 1 - min(orders - {0})
        if formula.left and is_step and formula.parts.keys() == {0}
        else None
    )
