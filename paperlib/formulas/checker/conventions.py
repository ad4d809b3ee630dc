"""The ways to read a formula that leaves something unsaid: where b is, what f stands for, how many panels there are."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

from paperlib.core.errors import InputError
from paperlib.formulas.checker import grammar, printed
from paperlib.formulas.checker.composite import extent, written_out
from paperlib.formulas.checker.formula import Formula
from paperlib.formulas.checker.notation import TEXT
from paperlib.formulas.checker.reading import Reader, Setting
from paperlib.formulas.checker.vocabulary import STEPS, VARIABLES
from paperlib.formulas.syntax import Step, error_at

COUNTS = (12, 24, 36)  # the values of a composite rule's n: any panel of 2, 3, 4 or 6 steps fits them
_POINTS = ("c", "z", r"\bar{x}", r"\overline{x}")
_FAR = Fraction(27_720_000)  # a place for b, at which the points that depend on it stand out


class Reading(NamedTuple):
    """A formula, or a composite rule for each of `COUNTS`; what was assumed, in sentences; and its reader."""

    formulas: list[Formula]
    assumed: list[str]
    reader: Reader
    has_two_letters: bool  # as y and f
    at_midpoints: bool  # whether the x_i of a composite rule are the midpoints of its panels


def readings(text: str, *, is_latex: bool = False) -> Iterator[Reading]:
    """The usual reading, and then the others that books use. What cannot be read is refused with its place."""
    if is_latex or any(mark in text for mark in "\\$&"):
        return _readings(text, printed.parse(text))
    try:
        steps = grammar.parse(text)
    except InputError as error:
        with suppress(InputError):  # LaTeX need have no command
            return iter(list(_readings(text, printed.parse(text))))
        raise error
    return _readings(text, steps)


def _readings(text: str, steps: Sequence[Step]) -> Iterator[Reading]:
    steps = _with_count(_with_roles(steps))
    has_two_letters = len(_letters(steps)) == 2
    steps, rates, meaning = _with_second_letter(steps)
    counts, versions = _versions(text, steps, Setting(span=_FAR, rate=rates[0]))
    strides = (1, 2) if counts and any(step.operation == "dots" for step in steps) else (1,)
    ends: Sequence[Sequence[tuple[Fraction, Fraction]]] = [[(Fraction(0), Fraction(1))] * len(versions)]
    has_b = any(step[:2] == ("name", "b") for step in steps)
    if has_b:
        probes = (
            Reader(text, version, Setting(span=_FAR, rate=rates[0], stride=1 if counts else 0)) for version in versions
        )
        ends = list(dict.fromkeys(zip(*map(_ends, probes, counts or [0]), strict=False)))
    for rank, (places, rate, stride) in enumerate(product(ends, rates, strides)):
        settings = [Setting(first, last - first, rate, stride if counts else 0) for first, last in places]
        try:
            readers = [Reader(text, *given) for given in zip(versions, settings, strict=True)]
            formulas = [reader.formula for reader in readers]
        except InputError:
            if not rank:
                raise
            continue
        if counts and len({end - start for start, end in map(extent, formulas)}) < len(counts):
            raise InputError(
                "write a composite rule with h for the width of a panel, or with a and b", argument="formula"
            )
        values = sum(quantity.order == 0 for quantity in formulas[0].quantities)
        if places != ends[0] and formulas[0].degree < (1 if counts else values - 1):
            continue  # an unusual place for b must not explain a misprint away
        assumed = (
            [f"the solution is shown as f, and the f of the text as {TEXT.derivative(rate)}"] if rate else [*meaning]
        )
        if readers[0].origins == {"0", "_"}:
            assumed.append("the subscripts are taken to count from the point 0")
        if first := settings[0].first:
            assumed.append(f"the subscript of a is taken to be {first}")
        elif has_b and counts and readers[0].subscripts and formulas[0].degree == 0:
            assumed.append("the x_i are taken to be the ends of the panels, and not their midpoints")
        if has_b and not counts and settings[0].span != 1:
            assumed.append(f"b is taken to be {TEXT.point(settings[0].span)}")
        if any(step.operation == "o" for step in steps):
            assumed.append("for a smooth f, an error that is o(h^p) is O(h^(p+1))")
        yield Reading(formulas, assumed, readers[0], has_two_letters, bool(counts) and first.denominator == 2)


def _letters(steps: Sequence[Step]) -> set[str]:
    """Those of the functions."""
    words = (step.word for step in steps if step.operation in ("value", "indexed value", "integral"))
    return {letter for word in words for letter in word if letter.isalpha()}


def _with_second_letter(steps: Sequence[Step]) -> tuple[Sequence[Step], tuple[int, ...], list[str]]:
    """The steps, the derivatives of the solution that f may be, and what was assumed.

    If f is only integrated or differentiated, y_i is a value of f; and so is U_i of u. Otherwise f is a slope.
    """
    letters, has_step = _letters(steps), any(step.word in (*STEPS, "b") for step in steps)
    for function, sample in ("fy", "uU"):
        others = {step[:2] for step in steps if sample in _letters([step]) or step.word == f"{function}0"}
        if has_step and letters == {function, sample} and others == {("indexed value", f"{sample}0")}:
            renamed = [step._replace(word=f"{function}0") if step[:2] in others else step for step in steps]
            return renamed, (0,), [f"{sample}_i is taken to be {function}(x_i)"]
    return steps, (1, 2) if len(letters) == 2 and len(letters & {"f", "F"}) == 1 else (0,), []


def _with_count(steps: Sequence[Step]) -> Sequence[Step]:
    """In a composite rule with no subscript, as f(a+h) + ... + f(b-h), n counts the panels and b is a + nh."""
    operations = {step.operation for step in steps}
    h = next((step for step in steps if step.operation == "name" and step.word in STEPS), None)
    if not (h and "integral" in operations and _has_inner_dots(steps)) or any("index" in o for o in operations):
        return steps
    n = next((step.word for step in steps if step.operation == "name" and step.word in ("n", "N")), "n")
    b = [("name", "a", 0), ("index", n, 0), ("name", h.word, 0), ("*", "", 2), ("+", "", 2)]
    written = {("name", "b"): b, ("name", n): [("index", n, 0)]}
    return [Step(*new, step.start, step.end) for step in steps for new in written.get(step[:2], [step[:3]])]


def _with_roles(steps: Sequence[Step]) -> list[Step]:
    """The steps, with the letters that have two uses settled.

    A c, z or barred x that recurs is the point a. Beside t and f, x_n is a value of the solution. A Greek letter that
    stands only in f''(...), or in a higher derivative, is the unknown point.
    """
    words = Counter(step.word for step in steps)
    has_time = words["f0"] and any(words[word] for word in ("t", "dt", "Δt"))
    roles = {("indexed point", "x"): ("indexed value", "x0")} if has_time else {}
    places = {step.word for step in steps if step.operation in ("name", "indexed point")}
    if places.isdisjoint(("a", *VARIABLES)) and words[point := max(_POINTS, key=words.__getitem__)] > 1:
        roles["name", point] = ("name", "a")
    for step, outer in pairwise(steps):
        is_greek = step.operation == "name" and step.word in ("ε", r"\theta", r"\gamma", r"\chi")
        if is_greek and words[step.word] == 1 and outer.operation == "value" and outer.word[1:] not in ("0", "1"):
            roles["name", step.word] = ("name", "xi")
    return [Step(*roles.get(step[:2], step[:2]), *step[2:]) for step in steps]


def _versions(text: str, steps: Sequence[Step], setting: Setting) -> tuple[Sequence[int], list[list[Step]]]:
    """The values of n, if the formula is a composite rule, and the steps for each. Some rules need an odd n."""

    def limit(steps: list[Step]) -> int:
        return Reader(text, steps, setting).limit()

    runs = {step.word[0] for step in steps if step.operation == "sum"}
    free = {step.word: step for step in steps if step.operation == "index" and step.word not in runs}
    operations = {step.operation for step in steps}
    if not (free and "integral" in operations and (runs or _has_inner_dots(steps))):
        return (), [written_out(text, steps, {}, limit)]
    letter, *others = free
    if others:
        message = "a composite rule has one count of panels: a free parameter is out of reach"
        raise error_at(text, free[others[0]].start, free[others[0]].end, message, "formula")

    def written_for(counts: Sequence[int]) -> tuple[Sequence[int], list[list[Step]]]:
        versions = [written_out(text, steps, {letter: count}, limit) for count in counts]
        _ = Reader(text, versions[0], setting._replace(stride=1)).formula
        return counts, versions

    try:
        return written_for(COUNTS)
    except InputError as error:
        with suppress(InputError):
            return written_for([count + 1 for count in COUNTS])
        raise error


def _has_inner_dots(steps: Sequence[Step]) -> bool:
    return any(step.operation == "dots" for step in steps[:-2])


def _ends(probe: Reader, count: int) -> list[tuple[Fraction, Fraction]]:
    """The subscripts that a and b may have, the usual ones first. `count` is a composite rule's n, and otherwise 0."""
    formula, zero = probe.formula, Fraction(0)
    points = {quantity.at for quantity in formula.quantities if quantity.end is None}
    grid = probe.subscripts or {point for point in points if 0 < point < _FAR / 1000}
    if not grid:
        spacing = math.lcm(*((point / _FAR).denominator for point in points if point >= _FAR / 1000))
        spans = [count] if count else [spacing, 1] if "step" in probe.conventions and spacing < 100 else [1]
        return [(zero, Fraction(span)) for span in spans]
    low, high, has_ends = min(grid), max(grid), _FAR in points
    margins = [Fraction(1)] if has_ends else [zero, Fraction(1)]
    if low == high or (count and formula.error_term and not has_ends):
        margins.append(Fraction(1, 2))  # the points are midpoints
    even = [(low - margin, high + margin) for margin in margins] if probe.subscripts else [(zero, low + high)]
    if count:
        usual = (zero, Fraction(count * max(1, round(high / count))))
        return [usual, *(ends for ends in even if ends[0] or not has_ends)]
    return [ends for ends in [*even, (zero, Fraction(math.ceil(high) or 1))] if ends[0] < ends[1]]
