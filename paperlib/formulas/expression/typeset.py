"""One step of a formula in LaTeX, with only the brackets that it needs."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from paperlib.formulas.expression.functions import CONSTANTS, FUNCTIONS
from paperlib.formulas.syntax import Step

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Typeset(NamedTuple):
    """LaTeX, and how tightly it holds together."""

    latex: str
    binding: int

    def at_least(self, binding: int) -> str:
        return self.latex if self.binding >= binding else rf"\left({self.latex}\right)"

    def after_operator(self) -> str:
        return self.at_least(_ATOM if self.latex.startswith("-") else _PRODUCT)


def typeset(step: Step, operands: Sequence[Typeset]) -> Typeset:
    """The step in LaTeX, from that of its operands."""
    match step.operation, operands:
        case "number", _:
            digits, _, exponent = step.word.lower().partition("e")
            return Typeset(rf"{digits} \times 10^{{{int(exponent)}}}", _PRODUCT) if exponent else Typeset(digits, _ATOM)
        case "name", _:
            return Typeset(CONSTANTS.get(step.word, step.word), _ATOM)
        case "negate", [a]:
            return Typeset(f"-{a.after_operator()}", _PRODUCT)
        case (("+" | "-"), [a, b]):
            return Typeset(f"{a.latex} {step.operation} {b.after_operator()}", _SUM)
        case "*", [a, b]:
            right = b.after_operator()
            times = r" \cdot " if re.match(r"[0-9.]|\\frac", right) else r"\,"
            return Typeset(a.at_least(_PRODUCT) + times + right, _PRODUCT)
        case "/", [a, b]:
            return Typeset(rf"\frac{{{a.latex}}}{{{b.latex}}}", _POWER)
        case "^", [a, b]:
            return Typeset(f"{a.at_least(_ATOM)}^{{{b.latex}}}", _POWER)
        case _:
            template = FUNCTIONS[step.word][step.arity].latex
            return Typeset(re.sub(r"#(\d)", lambda number: operands[int(number[1]) - 1].latex, template), _ATOM)
