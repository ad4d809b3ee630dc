"""From maths as text to its steps in postfix order, by recursive descent. The text is never run as code.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}       two factors side by side multiply
signed  = {"+" | "-"} power
power   = atom ["!"] ["^" signed]
atom    = number | name ... | "(" sum ")"

Each language subclasses `Parser`, to say what its names are and what follows them.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import ClassVar, NamedTuple, TypeVar

from paperlib.core.errors import InputError

MAX_NESTING = 50

_T = TypeVar("_T")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TYPESET = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{MULTIPLICATION SIGN}·⋅÷", "--***/")


class Step(NamedTuple):
    """An operation on the last `arity` results, and the stretch of text that it completes."""

    operation: str  # "number", "name", "call", "negate", one of + - * / ^, or one that a language adds
    word: str
    arity: int
    start: int
    end: int


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the symbol itself
    word: str
    start: int
    end: int


def error_at(text: str, start: int, end: int, message: str, argument: str | None = None) -> InputError:
    """An error that shows the formula, cut to fit a terminal, with carets under `text[start:end]`."""
    first = max(0, start - 40) if end > 70 else 0
    last = first + 70
    lead = "..." if first else ""
    shown = "".join(c if c.isprintable() else " " for c in text[first:last]) + ("..." if last < len(text) else "")
    carets = " " * (len(lead) + start - first) + "^" * max(1, min(end, last) - start)
    message = f"{message} (character {start + 1})\n  {lead}{shown}\n  {carets}"
    return InputError(message, argument=argument, index=start if argument else None)


def fold(steps: Iterable[Step], apply: Callable[[Step, Sequence[_T]], _T]) -> list[_T]:
    """Run the steps on a stack, so that a long formula needs no recursion. Gives what is left on the stack."""
    stack: list[_T] = []
    for step in steps:
        first = len(stack) - step.arity
        stack[first:] = [apply(step, stack[first:])]
    return stack


class Cursor:
    """A place in a list of tokens."""

    tokens: list[Token]
    position = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def last(self) -> Token:
        return self.tokens[self.position - 1]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.position += 1
        return self.last


class Parser(Cursor, ABC):
    """The arithmetic that every language shares."""

    NAME: ClassVar[str]  # a regular expression
    SYMBOLS: ClassVar[str] = "-+*/^!(),"
    BRACKETS: ClassVar[Mapping[str, str]] = {"(": ")"}
    INSTEAD: ClassVar[Mapping[str, str]]  # advice, by the characters that the language lacks
    MAX_LENGTH: ClassVar[int]
    WANTED: ClassVar[str]  # what to write in place of an empty text
    ARGUMENT: ClassVar[str | None] = None  # for the errors' field of that name

    def __init__(self, text: str) -> None:
        if not text.strip():
            raise InputError(f"the formula is empty: write {self.WANTED}", argument=self.ARGUMENT)
        if len(text) > self.MAX_LENGTH:
            message = f"the formula has {len(text):,} characters, and the limit is {self.MAX_LENGTH:,}"
            raise InputError(message, argument=self.ARGUMENT)
        self.text = text
        self.tokens = list(self.tokenise())
        self.depth = 0
        self.steps: list[Step] = []

    def spellings(self) -> Sequence[str]:
        """What each character of the text stands for."""
        return self.text.translate(_TYPESET)

    def tokenise(self) -> Iterator[Token]:
        spellings = self.spellings()
        places = [place for place, spelling in enumerate(spellings) for _ in spelling]
        pattern = rf"(?P<number>{_NUMBER})|(?P<name>{self.NAME})|(?P<symbol>\*\*|[{re.escape(self.SYMBOLS)}])|\S"
        for match in re.finditer(pattern, "".join(spellings)):
            word, start, end = match.group(), places[match.start()], places[match.end() - 1] + 1
            kind = word.replace("**", "^") if match.lastgroup == "symbol" else match.lastgroup
            if kind is None:
                advice = "".join(f": {advice}" for characters, advice in self.INSTEAD.items() if word in characters)
                raise self.error(Token("", word, start, end), f"{word!r} has no meaning in a formula{advice}")
            yield Token(kind, word, start, end)
        yield Token("end", "", len(self.text), len(self.text))

    def emit(self, operation: str, arity: int, start: int, word: str = "") -> None:
        self.steps.append(Step(operation, word, arity, start, self.last.end))

    def just_ended(self) -> list[Step]:
        """The steps that end with the last token."""
        count = next((i for i, step in enumerate(reversed(self.steps)) if step.end != self.last.end), len(self.steps))
        return self.steps[len(self.steps) - count :]

    def error(self, place: Token | Step, message: str) -> InputError:
        return error_at(self.text, place.start, place.end, message, self.ARGUMENT)

    def nested(self, rule: Callable[[], None]) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(self.next, f"brackets and powers are nested more than {MAX_NESTING} deep")
        rule()
        self.depth -= 1

    def sum_up_to(self, kind: str) -> None:
        """A sum that is inside no bracket, and the token that ends it."""
        self.sum()
        if self.next.kind in self.BRACKETS.values():
            raise self.error(self.next, "this bracket was never opened")
        self.close(kind, self.next)

    def close(self, kind: str, opening: Token) -> None:
        if self.take(kind):
            return
        if self.next.kind in ("end", *self.BRACKETS.values()):
            raise self.error(opening, "this bracket is never closed")
        if self.next.kind == ",":
            raise self.error(self.next, "a comma only separates a function's arguments: write decimals as 1.5")
        raise self.error(self.next, f"an operator such as * is missing before {self.next.word!r}")

    def sums_after(self, opening: Token) -> int:
        """Read the arguments of a call and its closing bracket, and count them."""
        count = 0
        while not count or self.take(","):
            self.nested(self.sum)
            count += 1
        self.close(")", opening)
        return count

    def sum(self) -> None:
        start = self.next.start
        self.product()
        while operator := self.take("+", "-"):
            self.product()
            self.emit(operator.kind, 2, start)

    def product(self) -> None:
        start = self.next.start
        self.signed()
        while (operator := self.take("*", "/")) or self.next.kind in ("name", *self.BRACKETS):
            if operator:
                self.signed()
            else:
                self.adjacent_factor()
            self.emit(operator.kind if operator else "*", 2, start)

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
        elif token := self.take(*self.BRACKETS):
            self.nested(self.sum)
            self.close(self.BRACKETS[token.kind], token)
        else:
            found = repr(self.next.word) if self.next.word else "the end"
            raise self.error(self.next, f"expected a number, a name or a bracket, and found {found}")

    @abstractmethod
    def name(self, token: Token) -> None:
        """Read whatever belongs to the name just taken."""

    @abstractmethod
    def adjacent_factor(self) -> None:
        """Read a factor that has no operator before it, or refuse one that has two readings."""
