"""The language of formulas: the arithmetic of `formulas.syntax`, with one = and the notation of books.

value    = f [order] "(" sum ")" | f [order] "_" index [order]      emits "value" or "indexed value"
order    = "'" {"'"} | "^(" number ")"
index    = ["-"] number | letter | "{" sum "}"
integral = "int(" sum "," sum ")" | "int_" limit "^" limit "f(x) dx"
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import ClassVar

from paperlib.formulas.syntax import Parser, Step, Token

FUNCTIONS = ("f", "y", "u")
INDICES = ("n", "i", "j", "k", "m")
UNKNOWNS = {"xi": "xi", "ξ": "xi", "eta": "eta", "η": "eta", "zeta": "zeta", "ζ": "zeta"}

_ABOUT_F = ("value", "indexed value", "integral", "O")
_ROMAN = {numeral: order for order, numeral in enumerate(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"], 1)}
_SCRIPTS = {"^": re.compile("[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁱᵛ]+"), "_": re.compile("[₀-₉₊₋ₙᵢⱼₖₘ]+")}
_SPELLINGS = {
    "\N{PRIME}": "'",
    "\N{DOUBLE PRIME}": "''",
    "\N{TRIPLE PRIME}": "'''",
    "\N{QUADRUPLE PRIME}": "''''",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{MODIFIER LETTER PRIME}": "'",
    "\N{RIGHT DOUBLE QUOTATION MARK}": "''",
    '"': "''",
    "\N{EM DASH}": "-",
    "\N{HYPHEN}": "-",
    "\N{NON-BREAKING HYPHEN}": "-",
    "\N{ASTERISK OPERATOR}": "*",
    "\N{FRACTION SLASH}": "/",
    "\N{DIVISION SLASH}": "/",
    "\N{ALMOST EQUAL TO}": "=",
    "\N{ASYMPTOTICALLY EQUAL TO}": "=",
    "\N{INTEGRAL}": " int ",
}


def parse(text: str) -> tuple[Step, ...]:
    """The steps of the left side, and then those of the right."""
    parser = _FormulaParser(text)
    parser.sum_up_to("=")
    parser.sum_up_to("end")
    return tuple(parser.steps)


class _FormulaParser(Parser):
    NAME = r"h(?=[fyuO](?![A-Za-z]))|[A-Za-z]+|[ξηζ]"  # hf is h times f
    SYMBOLS = Parser.SYMBOLS + "='_[]{}"
    BRACKETS: ClassVar[Mapping[str, str]] = {"(": ")", "[": "]", "{": "}"}
    INSTEAD: ClassVar[Mapping[str, str]] = {
        "\\$": "write plain maths, not LaTeX",
        "√π": "points and weights must be rational",
        "½⅓⅔¼¾⅙⅛": "write a fraction as 1/2",
        "…⋯": "write out every term",
        ".": "write out every term, with no dots and no full stop",
        "Δ∇δ": "write out the differences, and call the step h",
    }
    MAX_LENGTH = 20_000
    WANTED = "one such as f'(a) = (f(a+h) - f(a))/h + O(h)"
    ARGUMENT = "formula"

    in_index = False

    def spellings(self) -> Sequence[str]:
        """Typeset characters as plain ones: italic letters, primes, and runs of raised or lowered characters."""
        spellings = [unicodedata.normalize("NFKC", c) if c.isalpha() else c for c in super().spellings()]
        spellings = [_SPELLINGS.get(spelling, spelling) for spelling in spellings]
        for mark, pattern in _SCRIPTS.items():
            for run in pattern.finditer(self.text):
                spellings[run.start() : run.end()] = unicodedata.normalize("NFKC", run[0]).replace(
                    "\N{MINUS SIGN}", "-"
                )
                spellings[run.start()] = f"{mark}{{{spellings[run.start()]}"
                spellings[run.end() - 1] += "}"
        return spellings

    def close(self, kind: str, opening: Token) -> None:
        if (kind, self.next.kind) == ("=", "end"):
            raise self.error(self.next, "a formula has two sides, and = is missing")
        if self.next.kind == "=" != kind:
            problem = "a formula has only one =" if kind == "end" else "this bracket is never closed"
            raise self.error(opening, problem)
        if self.next.kind in ("'", "_"):
            raise self.error(self.next, "primes and subscripts follow the f, as in f'(a) and f'_1")
        super().close(kind, opening)

    def adjacent_factor(self) -> None:
        """As in books, 1/6 h^2 and h/3(f_0 + ...) divide by the number alone. People mean two things by (...)/2h."""
        division = next((step for step in self.just_ended() if step.operation == "/"), None)
        first, count = self.next, len(self.steps)
        touches = self.last.end == first.start and self.last.kind != ")"
        self.signed()
        if not division or _involve_f(self.steps[count:]):
            return
        if touches or _involve_f([step for step in self.steps if step.start >= division.start]):
            raise self.error(first, "a product after / is ambiguous: write it as /(2h) or as /2*h")

    def name(self, token: Token) -> None:
        if token.word in FUNCTIONS:
            self.value(token)
        elif token.word == "int":
            self.integral(token)
        elif token.word == "O":
            self.arguments(token, "O(h^2)")
            self.emit("O", 1, token.start)
        elif token.word == "x" and self.take("_"):
            self.index()
            self.emit("indexed point", 1, token.start)
        elif token.word in ("a", "b", "x", "h", *UNKNOWNS) or (self.in_index and token.word in INDICES):
            self.emit("name", 0, token.start, token.word)
        else:
            raise self.error(token, f"unknown name {token.word!r}: a formula is made of f, a, h, int, O and xi")

    def value(self, token: Token) -> None:
        """The step's word is the function's letter and the order of its derivative."""
        order = self.order()
        if self.take("_"):
            self.index()
            self.emit("indexed value", 1, token.start, token.word + (order or self.order() or "0"))
        elif self.next.kind == "^":
            raise self.error(self.next, "a power of f is not linear in f: write a derivative as f^(4)(a)")
        else:
            self.arguments(token, f"{token.word}(a+h) or {token.word}_1")
            self.emit("value", 1, token.start, token.word + (order or "0"))

    def order(self) -> str:
        """The digits of the order of a derivative, if one comes next. f^(4), f^{(4)} and f^iv are all the same."""
        primes = 0
        while self.take("'"):
            primes += 1
        if primes:
            return str(primes)
        for length in (2, 4, 6):
            words = " ".join(token.word for token in self.tokens[self.position : self.position + length]).lower()
            if match := re.fullmatch(r"\^ (\{ )?(?:\( (\w+) \)|([iv]+))(?(1) \})", words):
                order = str(_ROMAN.get(match[2] or match[3], match[2] or match[3]))
                if not order.isdigit():
                    raise self.error(self.tokens[self.position + length // 2], "an order must be a whole number")
                self.position += length
                return order
        return ""

    def index(self) -> None:
        outer, self.in_index = self.in_index, True
        self.script()
        self.in_index = outer

    def script(self) -> None:
        """What stands after _ or ^, where a power must not be taken as part of it."""
        sign = self.take("-", "+")
        self.nested(self.atom)
        if sign and sign.kind == "-":
            self.emit("negate", 1, sign.start)

    def integral(self, token: Token) -> None:
        if self.take("_"):
            self.script()
            if not self.take("^"):
                raise self.error(self.next, "the upper limit is missing: write int(a, a+2h)")
            self.script()
        else:
            self.arguments(token, "int(a, a+2h)", count=2)
        letter = ""
        for length in (2, 5):
            words = " ".join(token.word for token in self.tokens[self.position : self.position + length])
            if re.fullmatch(r"[fyu] (\( ([xt]) \) d\2|d[xt])", words):
                letter, self.position = words[0], self.position + length
                break
        self.emit("integral", 2, token.start, letter)

    def arguments(self, token: Token, example: str, count: int = 1) -> None:
        opening = self.take("(")
        if not opening:
            raise self.error(token, f"{token.word} is incomplete: write it as {example}")
        if self.sums_after(opening) != count:
            raise self.error(token, f"{token.word} has the wrong number of arguments: write it as {example}")


def _involve_f(steps: Sequence[Step]) -> bool:
    return any(step.operation in _ABOUT_F for step in steps)
