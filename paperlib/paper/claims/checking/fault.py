"""A fault: what is wrong in an item, how much it matters, and the case that shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self, TypeAlias

from paperlib.paper.claims.checking.cases import Cases
from paperlib.paper.claims.checking.wording import listed, plain, value_tex
from paperlib.paper.transcript.formula import Change

Gravity: TypeAlias = Literal["wrong result", "boundary"]

SIDES = ("the left side", "the right side")
EXAMPLE = "For {inputs}, {outcome}."


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong in an item. Where it recurs, it has the same name and explanation.

    Attributes:
        name: A short phrase in plain text.
        explanation_tex: What is wrong and what is right, in words that stand alone.
        gravity: "boundary" if the item fails only at an edge of its stated range, and otherwise "wrong result".
        changes: The pieces that mend it, each with `printed` and `meant` in LaTeX; none for a missing hypothesis.
        excluded: For a missing hypothesis, the cases that the paper allows and should not. It is None in a record.
        counterexample: In a record, the `inputs`, `lhs` and `rhs` that this fault gives by itself, as text.
        sides: What `lhs` and `rhs` are.
        wording: The sentence of the counterexample. It may name in braces each input, `lhs` and `rhs`.
    """

    name: str
    explanation_tex: str
    gravity: Gravity = "wrong result"
    changes: tuple[Change, ...] = ()
    excluded: Cases | None = field(default=None, repr=False)
    counterexample: Mapping[str, Any] | None = None
    sides: tuple[str, str] = field(default=SIDES, repr=False)
    wording: str = field(default=EXAMPLE, repr=False)

    def mended_by(self, *pieces: tuple[str, str]) -> Self:
        """The fault as it stands in one formula, with each piece as printed and as meant."""
        return replace(self, changes=tuple(Change(*piece) for piece in pieces))

    def counterexample_tex(self) -> str:
        """The counterexample as a sentence to be typeset; empty if there is none."""
        return sentence(self.counterexample, self.sides, self.wording) if self.counterexample else ""

    def as_dict(self) -> dict[str, Any]:
        """The fault as ledger.json has it."""
        return {
            "name": self.name,
            "gravity": self.gravity,
            "explanation": plain(self.explanation_tex),
            "changes": [change._asdict() for change in self.changes],
            "counterexample": as_json(self.counterexample),
        }


def as_json(counterexample: Mapping[str, Any] | None) -> dict[str, Any] | None:
    """A counterexample in plain dictionaries."""
    return {**counterexample, "inputs": dict(counterexample["inputs"])} if counterexample else None


def sentence(counterexample: Mapping[str, Any], sides: tuple[str, str], wording: str = EXAMPLE) -> str:
    """A counterexample in words, with its maths as LaTeX.

    >>> sentence({"inputs": {"f": "1", "nodes": "[1, 2]"}, "lhs": "0", "rhs": "2"}, SIDES)
    'For $f(x) = 1$, $x_0 = 1$ and $x_1 = 2$, the left side is $0$ but the right side is $2$.'
    """
    inputs, (left, right) = counterexample["inputs"], sides
    lhs, rhs = value_tex(counterexample["lhs"]), value_tex(counterexample["rhs"])
    outcome = f"both sides are {lhs}" if lhs == rhs else f"{left} is {lhs} but {right} is {rhs}"
    settings = [setting for name, value in inputs.items() for setting in _settings(name, value)]
    values = {name: value_tex(value) for name, value in inputs.items()}
    return wording.format(**values, inputs=listed(settings), outcome=outcome, lhs=lhs, rhs=rhs)


def _settings(name: str, value: str) -> list[str]:
    """An input as equations; none if it is left a symbol."""
    if name == "nodes":
        return [f"$x_{i} = {node}$" for i, node in enumerate(value.strip("[]").split(", "))]
    return [] if value == name != "x" else [f"${'f(x)' if name == 'f' else name} = {value_tex(value).strip('$')}$"]
