"""Formulas in plain text: the arithmetic of `formulas.syntax`, with one = and the steps of `vocabulary`.

value    = f [order] "(" sum ["," sum] ")" | f [order] "_" index [order] | f "^" index
order    = "'" {"'"} | "^(" number ")"
index    = ["-"] number | letter | "{" sum "}"
integral = "int(" sum "," sum ")" | "int_" limit "^" limit "f(x) dx"
series   = "sum_{" letter "=" sum "}^" index product
"""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from paperlib.formulas.checker import vocabulary
from paperlib.formulas.checker.vocabulary import FUNCTIONS, INDICES, STEPS, UNKNOWNS, VARIABLES, involves_f
from paperlib.formulas.syntax import Parser, Step, Token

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
    "\N{N-ARY SUMMATION}": " sum ",
    "\N{GREEK CAPITAL LETTER SIGMA}": " sum ",
    "\N{MIDLINE HORIZONTAL ELLIPSIS}": "…",
}


def parse(text: str) -> tuple[Step, ...]:
    """The steps of the left side, and then those of the right."""
    parser = _FormulaParser(text)
    parser.sum_up_to("=")
    parser.sum_up_to("end")
    return tuple(parser.steps)


class _FormulaParser(Parser):
    NAME = r"h(?=[fyuO](?![A-Za-z]))|[xtfyu][0-9]+|[Δδ][xt]|[A-Za-z]+|[ξηζμτεδφψ]|\.\.\.|…"  # hf is h times f
    SYMBOLS = Parser.SYMBOLS + "='_[]{}"
    BRACKETS: ClassVar[Mapping[str, str]] = {"(": ")", "[": "]", "{": "}"}
    INSTEAD: ClassVar[Mapping[str, str]] = {
        "√π": vocabulary.IRRATIONAL,
        "½⅓⅔¼¾⅙⅛": "write a fraction as 1/2",
        ".": "leave out the full stop",
        "Δ∇": "write out the differences",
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
        if self.next.kind == "," and self.tokens[self.position + 1].kind == "name":
            raise self.error(self.next, vocabulary.TWO_VARIABLES)
        if self.next.kind in ("'", "_"):
            raise self.error(self.next, "primes and subscripts follow the f, as in f'(a) and f'_1")
        super().close(kind, opening)

    def adjacent_factor(self) -> None:
        """As in books, 1/6 h^2 and h/3(f_0 + ...) divide by the number alone. People mean two things by (...)/2h."""
        division = next((step for step in self.just_ended() if step.operation == "/"), None)
        first, count = self.next, len(self.steps)
        divisor = self.last.word if self.last.kind == "number" else "2"
        touches = self.last.end == first.start and self.last.kind != ")"
        self.signed()
        if not division or involves_f(self.steps[count:]):
            return
        if touches or involves_f([step for step in self.steps if step.start >= division.start]):
            raise self.error(first, vocabulary.ambiguous_division(divisor, self.text[first.start : self.last.end]))

    def name(self, token: Token) -> None:
        if token.word in FUNCTIONS:
            self.value(token)
        elif token.word == "int":
            self.integral(token)
        elif token.word == "sum":
            self.series(token)
        elif token.word in ("...", "…"):
            self.emit("dots", 0, token.start)
        elif token.word in ("O", "o"):
            self.arguments(token, "O(h^2)")
            self.emit(token.word, 1, token.start)
        elif token.word[1:].isdigit() and self.next.kind != "(":  # x0 is x_0, and f1(a) is another function
            letter = token.word[0]
            self.emit("number", 0, token.start, token.word[1:])
            kind, word = ("indexed point", letter) if letter in VARIABLES else ("indexed value", f"{letter}0")
            self.emit(kind, 1, token.start, word)
        elif token.word in VARIABLES and self.take("_"):
            self.index()
            self.emit("indexed point", 1, token.start, token.word)
        elif token.word in UNKNOWNS:
            self.unknown_point(token)
        elif self.in_index and token.word in INDICES:
            self.emit("index", 0, token.start, token.word)
        elif token.word in STEPS and self.next.kind == "_":
            raise self.error(token, vocabulary.subscripted_step(token.word))
        elif token.word in STEPS and self.next.kind == "number" and self.next.start == token.end:
            raise self.error(token, f"a power needs its ^, and {vocabulary.subscripted_step(token.word)}")
        elif token.word in ("a", "b", *VARIABLES, *STEPS, *INDICES):
            self.emit("name", 0, token.start, token.word)
        else:
            raise self.error(token, vocabulary.unknown_name(token.word))

    def unknown_point(self, token: Token) -> None:
        """Its subscript or argument is only a label."""
        count = len(self.steps)
        if self.take("_") and not self.take("+", "-"):
            self.index()
        if self.next.kind == "(" and token.word != "c":
            self.nested(self.atom)
        del self.steps[count:]
        label = self.text[token.end : self.last.end]
        self.emit("name", 0, token.start, UNKNOWNS[token.word] + (label and f"_{label}"))

    def series(self, token: Token) -> None:
        opening = self.take("_") and self.take("{")
        if not (opening and (letter := self.take("name")) and len(letter.word) == 1 and self.take("=")):
            raise self.error(token, "a sum needs both its limits, as in sum_{i=1}^{n-1}")
        self.index(self.sum)
        self.close("}", opening)
        if not self.take("^"):
            raise self.error(self.next, "the upper limit is missing: write sum_{i=1}^{n-1}")
        self.index()
        self.nested(self.product)
        self.emit("sum", 3, token.start, letter.word)

    def value(self, token: Token) -> None:
        """The step's word is the function's letter and the order of its derivative."""
        is_level = self.at_time_level()
        order = "" if is_level else self.order()
        if self.take("^" if is_level else "_"):
            self.index()
            if self.next.kind in ("_", "^") and (is_level or self.at_time_level()):
                raise self.error(self.next, vocabulary.TWO_VARIABLES)
            self.emit("indexed value", 1, token.start, token.word + (order or self.order() or "0"))
        elif self.next.kind == "^":
            raise self.error(self.next, "a power of f is not linear in f: write a derivative as f^(4)(a)")
        else:
            count = self.arguments(token, f"{token.word}(a+h) or {token.word}_1", counts=(1, 2))
            self.emit("value", count, token.start, token.word + (order or "0"))

    def at_time_level(self) -> bool:
        """Whether ^n or ^(n+1) comes next, with no argument after it."""
        words = " ".join(token.word for token in self.tokens[self.position : self.position + 12])
        level = re.match(r"\^ (?:[njkm]\b|[({ ]+[njkm] [-+/\d ]*[)}](?: \})?)", words)
        return level is not None and not words.startswith(" (", level.end())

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
                    raise self.error(
                        self.tokens[self.position + length // 2],
                        "an order must be a whole number: a free parameter is out of reach",
                    )
                self.position += length
                return order
        return ""

    def index(self, rule: Callable[[], None] | None = None) -> None:
        outer, self.in_index = self.in_index, True
        self.nested(rule) if rule else self.script()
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
            self.arguments(token, "int(a, a+2h)", counts=(2,))
        letter = ""
        for length in (5, 2, 1):
            words = " ".join(token.word for token in self.tokens[self.position : self.position + length])
            if re.fullmatch(r"[fgyu]( \( ([xt]) \) d\2| d[xt])?", words) and (length > 1 or self.at_bare_function()):
                letter, self.position = words[0], self.position + length
                break
        self.emit("integral", 2, token.start, letter)

    def at_bare_function(self) -> bool:
        return self.tokens[self.position + 1].kind in ("=", "+", "-", "end")

    def arguments(self, token: Token, example: str, counts: Sequence[int] = (1,)) -> int:
        opening = self.take("(")
        if not opening and self.tokens[self.position - 2].kind == ",":  # the y of f(x, y)
            raise self.error(token, vocabulary.TWO_VARIABLES)
        if not opening:
            raise self.error(token, f"{token.word} is incomplete: write it as {example}")
        if (count := self.sums_after(opening)) not in counts:
            raise self.error(token, f"{token.word} has the wrong number of arguments: write it as {example}")
        return count
