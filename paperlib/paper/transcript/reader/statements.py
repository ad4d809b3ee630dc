r"""A display as statements: each an equation, with the ranges and the condition that go with it.

A statement starts on a line that is not indented. A range, as in `k = 1, 2, \ldots n`, ends a line. In an algorithm,
"For" gives a range to the steps that follow, and "If" and "Else" give a condition.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from paperlib.formulas.latex import EMPTY, Node
from paperlib.paper.transcript.hints import Run
from paperlib.paper.transcript.reader.dots import is_dots
from paperlib.paper.transcript.reader.errors import UnreadableError
from paperlib.paper.transcript.reader.linear import Linear, linear
from paperlib.paper.transcript.reader.notation import Notation, expression, parsed

_NEXT_STATEMENT = re.compile(r"\n(?![ =]|\\approx)|\\text\{and\}\\ |\\ (?=\\text\{For)")
_RANGE = re.compile(r"(?:^ *|\\quad +)([a-z]) *= *([^=\n]*,[^=\n]*\\ldots[^=\n]*)$", re.MULTILINE)
_STEP = r"\s*\\text\{[\d. ]*"
_FOR = re.compile(_STEP + r"For \} (\w) = (.*?) \\text\{ to \} (.*?) \\text\{ do\}")
_IF = re.compile(_STEP + r"(?:If \} (.*?) \\text\{ then\}|if \} (\w \\text\{ is \w+\}),|(Else)\})")
_USE = re.compile(_STEP + r"Use \(([\d.]+)\).*")


@dataclass(frozen=True)
class Range:
    """The values of a letter. If they go on for ever, `last` is empty."""

    letter: str
    first: Node
    step: int
    last: Node


@dataclass(frozen=True)
class Statement:
    r"""Sides that are equal; or, if it is a membership, xi and the points between which it lies."""

    sides: tuple[Node, ...]
    ranges: tuple[Range, ...] = ()
    condition: Node = EMPTY
    is_membership: bool = False


def used_by_last_step(latex: str) -> str:
    """The id of the equation that an algorithm ends by using, if it does."""
    return f"eq-{found[1]}" if (found := _USE.search(latex)) else ""


@lru_cache(maxsize=1024)
def statements(latex: str, runs: tuple[Run, ...] = ()) -> tuple[Statement, ...]:
    notation = Notation(runs)
    found: list[Statement] = []
    loops: tuple[Range, ...] = ()
    condition, loops_are_used = EMPTY, False
    for text in _NEXT_STATEMENT.split(_USE.sub("", latex)):
        if loop := _FOR.match(text):
            new = Range(loop[1], expression(loop[2]), 1, expression(loop[3]))
            loops, loops_are_used = (new,) if loops_are_used else (*loops, new), False
        if branch := _IF.match(text):
            condition = Node("unless", (condition,)) if branch[3] else expression(branch[1] or branch[2])
        text = text[head.end() :] if (head := loop or branch) else text
        ranges = (*loops, *(_range(*shown) for shown in _RANGE.findall(text)))
        for statement in _relations(_RANGE.sub("", text), notation):
            found.append(replace(statement, ranges=ranges, condition=condition if branch else EMPTY))
            loops_are_used = True
    return tuple(found)


def _relations(latex: str, notation: Notation) -> Iterator[Statement]:
    """Words say nothing that can be evaluated, and nor does it that a number is real or whole."""
    latex = re.sub(r",\s*(?==)", " ", latex)  # a range had been put in the middle of a chain
    for item in notation.parse(latex).items() if latex.strip() else ():
        if item.kind == "text" or (item.word == r"\in" and item.parts[1].kind == "name"):
            continue
        if item.kind != "relation" or not (item.word == r"\in" or set(item.word.split()) <= {"=", r"\approx"}):
            raise UnreadableError("a statement needs an equals sign")
        yield Statement(tuple(map(notation.meaning, item.parts)), is_membership=item.word == r"\in")


def _range(letter: str, latex: str) -> Range:
    items = parsed(latex).items()
    at = next((at for at, item in enumerate(items) if is_dots(item)), 0)
    shown = [linear(item) or Linear() for item in items[:at]]
    step = (shown[1] - shown[0]).constant if at > 1 else Fraction(0)
    if step < 1 or len(items) > at + 2 or any(form != shown[0] + Linear(step * j) for j, form in enumerate(shown)):
        raise UnreadableError(f"the values of {letter} do not rise evenly")
    return Range(letter, items[0], int(step), items[at + 1] if items[at + 1 :] else EMPTY)
