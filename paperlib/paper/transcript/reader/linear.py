"""Linear forms in the paper's whole numbers and the position s, as its indices, orders and exponents are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from paperlib.formulas.latex import Node

WHOLE_NUMBERS = frozenset([*"ijkmnprtzJ", r"\psi"])


def number(value: Fraction | int) -> Node:
    return Node("number", word=str(value))


def name(letter: str) -> Node:
    return Node("name", word=letter)


@dataclass(frozen=True)
class Linear:
    """A constant, and a coefficient other than 0 for each of its letters."""

    constant: Fraction = Fraction(0)
    letters: Mapping[str, Fraction] = field(default_factory=dict)

    def __add__(self, other: "Linear") -> "Linear":
        letters = {u: self[u] + other[u] for u in {**self.letters, **other.letters}}
        return Linear(self.constant + other.constant, {u: c for u, c in letters.items() if c})

    def __mul__(self, factor: Fraction | int) -> "Linear":
        return Linear(self.constant * factor, {u: c * factor for u, c in self.letters.items() if factor})

    def __sub__(self, other: "Linear") -> "Linear":
        return self + other * -1

    def __getitem__(self, letter: str) -> Fraction:
        return self.letters.get(letter, Fraction(0))

    def tree(self) -> Node:
        terms = [name(u) if c == 1 else Node("product", (number(c), name(u))) for u, c in self.letters.items()]
        return Node("sum", (*terms, number(self.constant)))


@cache
def linear(node: Node) -> Linear | None:
    """The form that a tree spells out, if it is one."""
    if node.kind == "number":
        return Linear(Fraction(node.word))
    if node.kind == "name":
        return Linear(letters={node.word: Fraction(1)}) if node.word in (*WHOLE_NUMBERS, "s") else None
    if node.kind not in ("sum", "minus", "product"):
        return None
    forms = [form for form in map(linear, node.parts) if form]
    if len(forms) < len(node.parts):
        return None
    if node.kind == "product":
        return forms[1] * forms[0].constant if len(forms) == 2 and not forms[0].letters else None
    return sum(forms, Linear()) * (-1 if node.kind == "minus" else 1)
