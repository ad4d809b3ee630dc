"""The language of `--function`, read from text and written as LaTeX.

It is the arithmetic of `formulas.syntax`, with x, constants and calls of functions.
"""

import difflib
import re
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from paperlib.formulas.expression.functions import ALIASES, CONSTANTS, FUNCTIONS, VARIABLE
from paperlib.formulas.syntax import Parser, Step, Token

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def parse(text: str) -> tuple[Step, ...]:
    """The steps of the formula, each after those of its operands."""
    parser = _FunctionParser(text)
    parser.sum_up_to("end")
    return tuple(parser.steps)


def _advice_on_name(name: str, is_called: bool) -> str:
    known = [VARIABLE, *CONSTANTS, *FUNCTIONS, *ALIASES]
    if name[0] == VARIABLE and name[1:] in known:
        return f"did you mean x*{name[1:]}?"
    if name[-1] == VARIABLE and name[:-1] in known:
        return f"did you mean {name[:-1]}{'*x' if ALIASES.get(name[:-1], name[:-1]) in CONSTANTS else '(x)'}?"
    if len(name) > 1 and (nearest := difflib.get_close_matches(name.rpartition(".")[2], known)):
        return f"did you mean {' or '.join(nearest)}?"
    if is_called and len(name) > 1:
        return f"the functions are {', '.join(sorted(FUNCTIONS))}"
    return f"the variable is {VARIABLE}, and the constants are {', '.join(CONSTANTS)}"


class _FunctionParser(Parser):
    NAME = r"π|[A-Za-z_][A-Za-z_0-9]*(?:\.[A-Za-z_][A-Za-z_0-9]*)*"
    INSTEAD: ClassVar[Mapping[str, str]] = {
        "|": "write abs(...)",
        "√": "write sqrt(...)",
        "⁰¹²³⁴⁵⁶⁷⁸⁹": "write a power as x^2",
        "[]{}": "use round brackets",
        "=": "give only the right-hand side",
        "\\": "write plain maths, not LaTeX",
    }
    MAX_LENGTH = 1000
    WANTED = "a function of x, such as exp(x)*(1+x)"

    def adjacent_factor(self) -> None:
        """People mean two things by 1/2x and by e^2x. In (1/2)x and x^2 sin(x) nobody hesitates."""
        just_ended = {step.operation for step in self.just_ended()}
        if "/" in just_ended:
            raise self.error(self.next, "a product after / is ambiguous: write it as 1/(2*x) or as (1/2)*x")
        if "^" in just_ended and self.last.kind != ")" and self.last.end == self.next.start:
            raise self.error(self.next, "a product after a power is ambiguous: write it as e^(2*x) or as e^2*x")
        self.signed()

    def name(self, token: Token) -> None:
        name = ALIASES.get(token.word.lower(), token.word.lower())
        if name in FUNCTIONS:
            self.call(token, name)
        elif name == VARIABLE or name in CONSTANTS:
            self.emit("name", 0, token.start, name)
        else:
            raise self.error(token, f"unknown name {token.word!r}: {_advice_on_name(name, self.next.kind == '(')}")

    def call(self, token: Token, name: str) -> None:
        opening = self.take("(")
        if not opening:
            example = f"{token.word}(x)^2" if self.next.kind == "^" else f"{token.word}(x)"
            raise self.error(token, f"{token.word} is a function, and brackets must follow it: {example}")
        arity = self.sums_after(opening)
        if arity not in FUNCTIONS[name]:
            allowed = " or ".join(map(str, sorted(FUNCTIONS[name])))
            noun = "argument" if allowed == "1" else "arguments"
            raise self.error(token, f"{token.word} takes {allowed} {noun}, not {arity}")
        self.emit("call", arity, token.start, name)


class Fragment(NamedTuple):
    """LaTeX, and how tightly it holds together."""

    latex: str
    binding: int

    def at_least(self, binding: int) -> str:
        return self.latex if self.binding >= binding else rf"\left({self.latex}\right)"

    def after_operator(self) -> str:
        return self.at_least(_ATOM if self.latex.startswith("-") else _PRODUCT)


def latex_of(step: Step, operands: Sequence[Fragment]) -> Fragment:
    """The step in LaTeX, from that of its operands, with only the brackets that it needs."""
    match step.operation, operands:
        case "number", _:
            digits, _, exponent = step.word.lower().partition("e")
            return (
                Fragment(rf"{digits} \times 10^{{{int(exponent)}}}", _PRODUCT) if exponent else Fragment(digits, _ATOM)
            )
        case "name", _:
            return Fragment(CONSTANTS.get(step.word, step.word), _ATOM)
        case "negate", [a]:
            return Fragment(f"-{a.after_operator()}", _PRODUCT)
        case (("+" | "-"), [a, b]):
            return Fragment(f"{a.latex} {step.operation} {b.after_operator()}", _SUM)
        case "*", [a, b]:
            right = b.after_operator()
            times = r" \cdot " if re.match(r"[0-9.]|\\frac", right) else r"\,"
            return Fragment(a.at_least(_PRODUCT) + times + right, _PRODUCT)
        case "/", [a, b]:
            return Fragment(rf"\frac{{{a.latex}}}{{{b.latex}}}", _POWER)
        case "^", [a, b]:
            return Fragment(f"{a.at_least(_ATOM)}^{{{b.latex}}}", _POWER)
        case _:
            template, parts = FUNCTIONS[step.word][step.arity].latex, [operand.latex for operand in operands]
            if step.word == "root" and "]" in parts[1]:  # which would end the index
                parts[1] = f"{{{parts[1]}}}"
            latex = re.sub(r"#(\d)", lambda number: parts[int(number[1]) - 1], template)
            return Fragment(latex, _POWER if step.word == "pow" else _ATOM)
