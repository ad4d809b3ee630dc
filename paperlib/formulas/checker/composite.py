"""Write out a composite rule for one number of panels: its sums, and the terms that its dots stand for."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from paperlib.core.rules.quantity import Quantity
from paperlib.formulas.syntax import Step, error_at, fold

MAX_STEPS = 20_000  # of a formula that is written out
_PERIODS = (1, 2, 3, 4, 6)


class Addend(NamedTuple):
    """A term of a sum: where its first point is, and what it is when that point is moved to 0."""

    at: Fraction
    shape: frozenset[tuple[Quantity, int, Fraction]]  # each quantity, with its power of h and its weight


def written_out(
    text: str, steps: Sequence[Step], counts: dict[str, int], limit: Callable[[list[Step]], int]
) -> list[Step]:
    """The steps with numbers for the letters of `counts`, and with no sum. `limit` evaluates a sum's limit."""

    def apply(step: Step, operands: Sequence[list[Step]]) -> list[Step]:
        if step.operation != "sum":
            joined = operands[0] if operands else []
            joined += [*(part for operand in operands[1:] for part in operand), step]
            return joined
        first, last, term = limit(operands[0]), limit(operands[1]), operands[2]
        if not 0 < (last - first + 1) * len(term) <= MAX_STEPS // sums:
            raise error_at(text, step.start, step.end, "this sum is empty, or too long to write out", "formula")
        letter, stride = step.word[0], int(step.word[1:] or 1)
        total = _substituted(term, {letter: first})
        for index in range(first + stride, last + 1, stride):
            total += [*_substituted(term, {letter: index}), step._replace(operation="+", arity=2, start=step.end)]
        return total

    sums = sum(step.operation == "sum" for step in steps)
    return [step for side in fold(_substituted(steps, counts), apply) for step in side]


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
    if not (before and after):
        return None
    gap = after[0].at - before[-1].at
    shown = [pair[1].at - pair[0].at for pair in (before[-2:], after[:2]) if len(pair) == 2]
    strides = [s for s in (*shown, stride) if 0 < s < gap and gap % s == 0]
    if not strides or gap / (stride := strides[0]) > MAX_STEPS:
        return None
    count = int(gap / stride)
    printed = {-k: term.shape for k, term in _evenly_spaced(before[::-1], -stride)}
    printed |= {count + k: term.shape for k, term in _evenly_spaced(after, stride)}
    inner = {k: shape for k, shape in printed.items() if min(printed) < k < max(printed)} or printed
    nearest = {k: printed[k] for k in (-1, 0, count) if k in printed}  # as in Gregory's rules, whose ends are long
    for period, terms in [*((period, inner) for period in _PERIODS), (1, nearest)]:
        shapes = {k % period: shape for k, shape in terms.items()}
        fits = len(shapes) == period and all(shapes[k % period] == shape for k, shape in terms.items())
        if fits and (max(printed) - min(printed)) % period == 0:
            return [Addend(before[-1].at + k * stride, shapes[k % period]) for k in range(1, count)]
    return None


def _evenly_spaced(terms: Sequence[Addend], stride: Fraction) -> Iterator[tuple[int, Addend]]:
    for k, term in enumerate(terms):
        if term.at != terms[0].at + k * stride:
            return
        yield k, term
