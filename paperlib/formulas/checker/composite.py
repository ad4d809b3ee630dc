"""Write out a composite rule for one number of panels: its sums, and the terms that its dots stand for."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from paperlib.core.rules.quantity import Quantity, interval_of
from paperlib.formulas.checker.formula import Formula
from paperlib.formulas.checker.vocabulary import STEPS
from paperlib.formulas.syntax import Step, error_at, fold

MAX_STEPS = 20_000  # of a formula that is written out
_PERIODS = (1, 2, 3, 4, 6)

_Shape: TypeAlias = frozenset[tuple[Quantity, int, Fraction]]  # each quantity, with its power of h and its weight


class Addend(NamedTuple):
    """A term of a sum: where its first point is, and what it is when that point is moved to 0."""

    at: Fraction
    shape: _Shape


def extent(formula: Formula) -> tuple[Fraction, Fraction]:
    """Where its integrals start and end."""
    return interval_of([quantity for quantity in formula.quantities if quantity.end is not None])


def written_out(
    text: str, steps: Sequence[Step], counts: dict[str, int], limit: Callable[[list[Step]], int]
) -> list[Step]:
    """The steps with numbers for the letters of `counts`, and with no sum. `limit` evaluates a sum's limit."""

    def apply(step: Step, operands: Sequence[list[Step]]) -> list[Step]:
        if counts and step.operation in ("O", "o"):
            return [*(new for part in operands[0] for new in in_order(part)), step]
        if step.operation != "sum":
            joined = operands[0] if operands else []
            joined += [*(part for operand in operands[1:] for part in operand), step]
            return joined
        first, last, term = *(limit(_substituted(operand, counts)) for operand in operands[:2]), operands[2]
        if not 0 < (last - first + 1) * len(term) <= MAX_STEPS // sums:
            raise error_at(text, step.start, step.end, "this sum is empty, or too long to write out", "formula")
        letter, stride = step.word[0], int(step.word[1:] or 1)
        total = _substituted(term, {letter: first})
        for index in range(first + stride, last + 1, stride):
            total += [*_substituted(term, {letter: index}), step._replace(operation="+", arity=2, start=step.end)]
        return total

    def in_order(step: Step) -> list[Step]:
        """On a fixed interval, O(1/n) is O(h)."""
        if step.word == "b" or step.operation == "indexed point":
            raise error_at(text, step.start, step.end, "write a composite rule's order in h or n alone", "formula")
        inverse = [("number", "1", 0), ("name", h, 0), ("/", "", 2)]
        return [Step(*new, step.start, step.end) for new in inverse] if step.word in counts else [step]

    h = next((step.word for step in steps if step.operation == "name" and step.word in STEPS and step.word != "k"), "h")
    sums = sum(step.operation == "sum" for step in steps)
    return _substituted([step for side in fold(steps, apply) for step in side], counts)


def _substituted(steps: Sequence[Step], values: dict[str, int]) -> list[Step]:
    return [
        step._replace(operation="number", word=str(values[step.word]))
        if step.operation in ("name", "index") and step.word in values
        else step
        for step in steps
    ]


def left_out(before: Sequence[Addend], after: Sequence[Addend], stride: Fraction) -> list[Addend] | None:
    """The terms that dots stand for, or None unless the printed ones show a single pattern.

    The terms are as far apart as the two before the dots, or else the two after them, or else `stride`. Their shapes
    repeat with the least period that the printed terms show in full, leaving aside those at the two ends.
    """
    if not (before and after) or any(a.at == b.at for a, b in (*pairwise(before), *pairwise(after))):
        return None
    gap = after[0].at - before[-1].at
    shown = [pair[1].at - pair[0].at for pair in (before[-2:], after[:2]) if len(pair) == 2]
    if not gap and before[-1] == after[0]:  # with so few panels, f_4 + f_8 + ... + f_{n-4} prints its last term twice
        return [Addend(after[0].at, frozenset((quantity, power, -w) for quantity, power, w in after[0].shape))]
    strides = [s for s in [s for s in shown if 0 < s < MAX_STEPS] or [stride] if s <= gap and gap % s == 0]
    if not strides or gap / (stride := strides[0]) > MAX_STEPS:
        return None
    count = int(gap / stride)
    printed = {-k: shape for k, shape in _on_grid(before[::-1], -stride).items()}
    printed |= {count + k: shape for k, shape in _on_grid(after, stride).items()}
    inner = {k: shape for k, shape in printed.items() if min(printed) < k < max(printed)}
    nearest = {k: printed[k] for k in (-1, 0, count) if k in printed}  # as in Gregory's rules, whose ends are long
    trials = [*((p, inner or printed) for p in _PERIODS if (max(printed) - min(printed)) % p == 0), (1, nearest)]
    if not all(printed.values()):  # one weight's terms, as in f_1 + f_2 + f_4 + f_5 + ...
        trials = [(period, printed) for period in _PERIODS]
    for period, terms in trials:
        shapes = {k % period: shape for k, shape in terms.items()}
        if len(shapes) == period and all(shapes[k % period] == shape for k, shape in terms.items()):
            return [Addend(before[-1].at + k * stride, shapes[k % period]) for k in range(1, count)]
    return None


def _on_grid(terms: Sequence[Addend], stride: Fraction) -> dict[int, _Shape]:
    """The shapes by their strides from the first, while they go on in order. A place that they pass over is empty."""
    shapes: dict[int, _Shape] = {}
    for term in terms:
        place = (term.at - terms[0].at) / stride
        if place.denominator > 1 or not len(shapes) <= place <= len(shapes) + 1:
            break
        shapes.setdefault(len(shapes), frozenset())
        shapes[int(place)] = term.shape
    return shapes
