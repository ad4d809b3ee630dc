"""A formula as lines of LaTeX, with pieces of it marked or replaced."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Change(NamedTuple):
    """A piece of a formula in LaTeX, as printed and as meant. It is changed wherever it occurs."""

    printed: str
    meant: str


@dataclass(frozen=True)
class Display:
    r"""Lines of LaTeX, each short enough for a phone. Two leading spaces indent a line by one quad.

    >>> formula = Display.of("a = b + c\n  + d")
    >>> formula.marked([Change("b+c", "b - c")], corrected=True).lines
    ('a = {\\color{red}\\boxed{b - c}}\\;', '  + d')
    """

    lines: tuple[str, ...] = ()

    @classmethod
    def of(cls, text: str) -> "Display":
        return cls(tuple(text.splitlines()))

    def __bool__(self) -> bool:
        return bool(self.lines)

    def marked(self, changes: Iterable[Change], corrected: bool = False) -> "Display":
        """With a box round each printed piece, or round what replaces it."""
        changes = tuple(changes)
        return Display(tuple(mark(line, changes, corrected) for line in self.lines))

    def latex(self) -> str:
        """One display, without its delimiters."""
        if len(self.lines) == 1:
            return self.lines[0]
        rows = ["&" + r"\quad " * ((len(line) - len(line.lstrip())) // 2) + _spaced(line) for line in self.lines]
        return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"

    def markdown(self) -> str:
        return f"$$\n{self.latex()}\n$$"


def _spaced(line: str) -> str:
    """A line by itself. An empty group makes a leading + or - a binary sign, and spaces it as one."""
    return "{}" + line.strip() if re.match(r"\s+[+-]", line) else line.strip()


def highlighted(latex: str) -> str:
    """In a box that stands clear of brackets, and in red too, as some browsers draw no box."""
    return rf"{{\color{{red}}\boxed{{{latex}}}}}\;"


def mark(latex: str, changes: tuple[Change, ...], corrected: bool) -> str:
    """Box every occurrence of each printed piece, or put what was meant in its place. No result is searched again."""
    boxed = [Change(printed, highlighted(meant if corrected else printed)) for printed, meant in changes]
    return changed(latex, boxed)


def changed(latex: str, changes: Sequence[Change]) -> str:
    """With what was meant in the place of each printed piece, and no box."""
    if not changes:
        return latex
    pieces = "|".join(f"({_pattern(printed)})" for printed, _ in changes)
    return re.sub(pieces, lambda match: changes[(match.lastindex or 1) - 1].meant, latex)


def _pattern(piece: str) -> str:
    """It matches the piece, whatever the white space."""
    return r"\s*".join(map(re.escape, re.findall(r"\\[a-zA-Z]+|\S", piece)))
