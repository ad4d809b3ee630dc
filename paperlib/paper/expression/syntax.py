"""From the text of a formula to its steps in postfix order, by recursive descent.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}       two factors side by side multiply
signed  = {"+" | "-"} power
power   = atom ["!"] ["^" signed]
atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
"""

import difflib
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from paperlib.core.errors import InputError
from paperlib.paper.expression.functions import ALIASES, CONSTANTS, FUNCTIONS, VARIABLE

MAX_LENGTH = 1000
MAX_NESTING = 50

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>π|[A-Za-z_][A-Za-z_0-9]*(?:\.[A-Za-z_][A-Za-z_0-9]*)*)"
    r"|(?P<symbol>\*\*|[-+*/^!(),])"
    r"|(?P<other>\S)"
)
_TYPESET = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{MULTIPLICATION SIGN}·⋅÷", "--***/")
_INSTEAD = {
    "|": "write abs(...)",
    "√": "write sqrt(...)",
    "⁰¹²³⁴⁵⁶⁷⁸⁹": "write a power as x^2",
    "[]{}": "use round brackets",
    "=": "give only the right-hand side",
    "\\": "write plain maths, not LaTeX",
}


class Step(NamedTuple):
    """An operation on the last `arity` results, and the stretch of text that it completes."""

    operation: str  # "number", "name", "call", "negate", or one of + - * / ^
    word: str
    arity: int
    start: int
    end: int


class _Token(NamedTuple):
    kind: str  # "number", "name", "end", or the symbol itself
    word: str
    start: int
    end: int


def error_at(text: str, start: int, end: int, message: str) -> InputError:
    """An error that shows the formula, cut to fit a terminal, with carets under `text[start:end]`."""
    first = max(0, start - 40) if end > 70 else 0
    last = first + 70
    lead = "..." if first else ""
    shown = "".join(c if c.isprintable() else " " for c in text[first:last]) + ("..." if last < len(text) else "")
    carets = " " * (len(lead) + start - first) + "^" * max(1, min(end, last) - start)
    return InputError(f"{message} (character {start + 1})\n  {lead}{shown}\n  {carets}")


def parse(text: str) -> tuple[Step, ...]:
    """The steps of the formula, each after those of its operands."""
    if not text.strip():
        raise InputError("the formula is empty: write a function of x, such as exp(x)*(1+x)")
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}")
    return _Parser(text).formula()


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text.translate(_TYPESET)):
        kind, word = str(match.lastgroup), match.group()
        if kind == "other":
            advice = "".join(f": {advice}" for characters, advice in _INSTEAD.items() if word in characters)
            raise error_at(text, *match.span(), f"{word!r} has no meaning in a formula{advice}")
        yield _Token(word.replace("**", "^") if kind == "symbol" else kind, word, *match.span())
    yield _Token("end", "", len(text), len(text))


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


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_tokens(text))
        self.position = 0
        self.depth = 0
        self.steps: list[Step] = []

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self, *kinds: str) -> _Token | None:
        if self.next.kind not in kinds:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def emit(self, operation: str, arity: int, start: int, word: str = "") -> None:
        self.steps.append(Step(operation, word, arity, start, self.tokens[self.position - 1].end))

    def error(self, token: _Token, message: str) -> InputError:
        return error_at(self.text, token.start, token.end, message)

    def nested(self, rule: Callable[[], None]) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(self.next, f"brackets and powers are nested more than {MAX_NESTING} deep")
        rule()
        self.depth -= 1

    def formula(self) -> tuple[Step, ...]:
        self.sum()
        if self.next.kind == ")":
            raise self.error(self.next, "this bracket was never opened")
        self.close("end", self.next)
        return tuple(self.steps)

    def close(self, kind: str, opening: _Token) -> None:
        if self.take(kind):
            return
        if self.next.kind == "end":
            raise self.error(opening, "this bracket is never closed")
        if self.next.kind == ",":
            raise self.error(self.next, "a comma only separates a function's arguments: write decimals as 1.5")
        raise self.error(self.next, f"an operator such as * is missing before {self.next.word!r}")

    def sum(self) -> None:
        start = self.next.start
        self.product()
        while operator := self.take("+", "-"):
            self.product()
            self.emit(operator.kind, 2, start)

    def product(self) -> None:
        start = self.next.start
        self.signed()
        while (operator := self.take("*", "/")) or self.next.kind in ("name", "("):
            if not operator:
                self.refuse_ambiguous_product()
            self.signed()
            self.emit(operator.kind if operator else "*", 2, start)

    def refuse_ambiguous_product(self) -> None:
        """People mean two things by 1/2x and by e^2x. In (1/2)x and x^2 sin(x) nobody hesitates."""
        before = self.tokens[self.position - 1]
        just_ended = {step.operation for step in self.steps if step.end == before.end}
        if "/" in just_ended:
            raise self.error(self.next, "a product after / is ambiguous: write it as 1/(2*x) or as (1/2)*x")
        if "^" in just_ended and before.kind != ")" and before.end == self.next.start:
            raise self.error(self.next, "a product after a power is ambiguous: write it as e^(2*x) or as e^2*x")

    def signed(self) -> None:
        start, negative = self.next.start, False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        self.power()
        if negative:
            self.emit("negate", 1, start)

    def power(self) -> None:
        start = self.next.start
        self.atom()
        if self.take("!"):
            self.emit("call", 1, start, "factorial")
        if self.take("^"):
            self.nested(self.signed)
            self.emit("^", 2, start)

    def atom(self) -> None:
        if token := self.take("number"):
            self.emit("number", 0, token.start, token.word)
        elif token := self.take("name"):
            self.name(token)
        elif token := self.take("("):
            self.nested(self.sum)
            self.close(")", token)
        else:
            found = repr(self.next.word) if self.next.word else "the end"
            raise self.error(self.next, f"expected a number, a name or a bracket, and found {found}")

    def name(self, token: _Token) -> None:
        name = ALIASES.get(token.word.lower(), token.word.lower())
        if name in FUNCTIONS:
            self.call(token, name)
        elif name == VARIABLE or name in CONSTANTS:
            self.emit("name", 0, token.start, name)
        else:
            raise self.error(token, f"unknown name {token.word!r}: {_advice_on_name(name, self.next.kind == '(')}")

    def call(self, token: _Token, name: str) -> None:
        opening = self.take("(")
        if not opening:
            example = f"{token.word}(x)^2" if self.next.kind == "^" else f"{token.word}(x)"
            raise self.error(token, f"{token.word} is a function, and brackets must follow it: {example}")
        arity = 0
        while not arity or self.take(","):
            self.nested(self.sum)
            arity += 1
        self.close(")", opening)
        if arity not in FUNCTIONS[name]:
            allowed = " or ".join(map(str, sorted(FUNCTIONS[name])))
            raise self.error(token, f"{token.word} takes {allowed} argument{'s' * (allowed != '1')}, not {arity}")
        self.emit("call", arity, token.start, name)
