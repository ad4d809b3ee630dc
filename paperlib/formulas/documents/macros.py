r"""Expand a document's own `\newcommand`s and `\def`s, as text. Every line keeps its number."""

import re
from typing import NamedTuple

from paperlib.core.errors import InputError

MAX_DEPTH = 20  # of macros that use macros
MAX_EXPANSION = 20_000  # the characters that one use may write, on the way and at the end
MAX_TOTAL = 5_000_000  # the same, for all uses in a file
TOO_LARGE = r"\PaperlibMacroLimit "  # stands for a use that is beyond the first two limits
LIMITS = f"a macro goes beyond the limits of {MAX_DEPTH} levels and {MAX_EXPANSION:,} characters"

_COMMAND = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator)\*?\s*+\{?\s*+(?P<new>\\[a-zA-Z]+)\s*+\}?\s*+"
    r"(?:\[(?P<count>\d)\](?:\[(?P<default>[^][]{0,100})\])?)?(?=\s*\{)"
    r"|\\def\s*(?P<def>\\[a-zA-Z]+)\s*(?P<marks>(?:#\d){0,9})(?=\{)"
    r"|\\[a-zA-Z]+|\\."
)
_ARGUMENT = re.compile(r"\s*(\\[a-zA-Z]+|\\.|\S)")
_OPTIONAL = re.compile(r"\[([^][]{0,100})\]")
_BRACE = re.compile(r"\\.|[{}]")


class _Macro(NamedTuple):
    arity: int  # without the optional argument
    default: str | None
    body: str


class _TooLargeError(Exception): ...


class Macros:
    """Those that a file has defined so far."""

    def __init__(self) -> None:
        self.defined: dict[str, _Macro] = {}
        self.written = 0
        self.allowed = 0

    def expanded(self, text: str, depth: int = 0) -> str:
        """The text without its definitions, and with each use replaced."""
        if depth > MAX_DEPTH:
            raise _TooLargeError
        pieces, done, place, closing = [], 0, 0, _closing_braces(text)
        while match := _COMMAND.search(text, place):
            name, macro, place = match["new"] or match["def"], self.defined.get(match[0]), match.end()
            count = 1 if name else macro.arity if macro else None
            optional = []
            if macro and macro.default is not None:
                given = _OPTIONAL.match(text, place)
                optional, place = ([given[1]], given.end()) if given else ([macro.default], place)
            if count is None or not (found := _arguments(text, place, count, closing)):
                continue
            arguments, place = [*optional, *found[0]], found[1]
            if name:
                arity = int(match["count"] or len(match["marks"] or "") // 2) - (match["default"] is not None)
                self.defined[name] = _Macro(arity, match["default"], arguments[0])
            replacement = self.use(macro, arguments, depth) if macro else ""
            lines = "\n" * text.count("\n", match.start(), place)
            pieces += [text[done : match.start()], replacement.replace("\n", " "), lines]
            done = place
        return "".join([*pieces, text[done:]])

    def use(self, macro: _Macro, arguments: list[str], depth: int) -> str:
        if not depth:
            self.allowed = self.written + MAX_EXPANSION
        pieces = re.split(r"#([1-9])", macro.body)
        pieces[1::2] = ["".join(arguments[int(digit) - 1 : int(digit)]) + " " for digit in pieces[1::2]]
        self.written += min(sum(map(len, pieces)), MAX_EXPANSION) + 10  # even an empty use takes time
        if self.written > MAX_TOTAL:
            raise InputError(f"its macros write more than the limit of {MAX_TOTAL:,} characters")
        try:
            if self.written > self.allowed:
                raise _TooLargeError
            return f" {self.expanded(''.join(pieces), depth + 1)} "
        except _TooLargeError:
            if depth:
                raise
            return TOO_LARGE


def _closing_braces(text: str) -> dict[int, int]:
    """The place of each closing brace, by that of its opening one."""
    closing, opened = {}, []
    for brace in _BRACE.finditer(text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif brace[0] == "}" and opened:
            closing[opened.pop()] = brace.start()
    return closing


def _arguments(text: str, place: int, count: int, closing: dict[int, int]) -> tuple[list[str], int] | None:
    """The next arguments and the place where they end, or None if there are too few."""
    arguments = []
    for _ in range(count):
        match = _ARGUMENT.match(text, place)
        if not match or (match[1] == "{" and match.start(1) not in closing):
            return None
        place = closing[match.start(1)] + 1 if match[1] == "{" else match.end()
        arguments.append(text[match.end() : place - 1] if match[1] == "{" else match[1])
    return arguments, place
