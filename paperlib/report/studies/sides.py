"""The sides of an identity on symbols, coefficient by coefficient."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from paperlib.core.display.text_table import Sheet
from paperlib.core.errors import InputError
from paperlib.paper.claims.checking.cases import Case
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.statements import O, Sides, Undefined, value_of
from paperlib.paper.claims.checking.wording import listed, plain
from paperlib.paper.proofs.any_function import AnyFunction, AnyPolynomial, LinearForm, Unknown
from paperlib.paper.proofs.ratio import RING, Ratio
from paperlib.paper.proofs.scope import integers, sizes_of
from paperlib.paper.proofs.symbols import Symbolic
from paperlib.paper.selection import find

_MOST_TERMS = 40  # of a coefficient that is written out


def symbolic_sides(id: str, *, printed: bool = False, **sizes: int) -> Sheet:
    """The coefficient of each unknown on the sides of an identity, at one size. A size that is not given is small.

    Raises:
        InputError: If the item has no proof, or no such size, or a side that is undefined as printed.
    """
    claim = find(id)
    if claim.no_proof:
        raise InputError(f"{claim.id} cannot be run on symbols. {plain(claim.no_proof)}")
    case = _case(claim, sizes)
    at = listed([f"${letter} = {size}$" for letter, size in integers(claim, case).items()] or ["its one size"])
    try:
        sides = claim.says(case, claim.faults if printed else ())
    except ZeroDivisionError:
        sides = (Undefined("it divides by zero"),)
    for side in sides:
        if isinstance(value := value_of(side), Undefined):
            raise InputError(f"as printed, a side of {claim.id} is {plain(str(value))} at {plain(at)}")
    power = max((side.power for side in sides if isinstance(side, O)), default=None)
    rows = []
    for entry, values in _entries(tuple(map(value_of, sides))):
        forms = [LinearForm.of(value) if power is None else LinearForm.of(value).expanded(power) for value in values]
        for unknown in _unknowns(forms, case if power is None and not entry else {}):
            coefficients = [Ratio.of(form.terms.get(unknown, 0)) for form in forms]
            shown = [_name(unknown), *map(_latex, coefficients)]
            rows.append([entry, *(f"${latex}$" for latex in shown), _agreement(coefficients, sides)])
    titles = ["Left side", "Right side"] if len(sides) == 2 else [f"Side {i + 1}" for i in range(len(sides))]
    header, start = ["Entry", "Unknown", *titles, "Equal"], 0 if any(row[0] for row in rows) else 1
    align = f"ll{'c' * len(sides)}l"[start:]
    return Sheet(header[start:], [row[start:] for row in rows], _caption(claim, case, at, printed, power), align)


def _case(claim: Claim, sizes: Mapping[str, int]) -> Case:
    """Of those with these sizes, the one whose other sizes are nearest to 1, and whose f is the most general."""
    cases = list(claim.cases(Symbolic(claim)))
    fitting = [case for case in cases if sizes.items() <= integers(claim, case).items()]
    if not fitting:
        ranges = [f"{letter} from {low} to {high}" for letter, (low, high) in sizes_of(claim, cases).items()]
        given = listed([f"{letter} = {size!r}" for letter, size in sizes.items()])
        conditions = f", where {listed([*map(plain, claim.conditions)])}" if claim.conditions else ""
        offer = f"it is run for {listed(ranges)}{conditions}" if ranges else "it takes no size"
        raise InputError(f"{claim.id} has no case with {given}: {offer}")
    return min(
        reversed(fitting),
        key=lambda case: (
            sum(abs(size - 1) for size in integers(claim, case).values()),
            not isinstance(case.get("f"), AnyFunction),
        ),
    )


def _entries(values: tuple[Any, ...], place: tuple[object, ...] = ()) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """The sides themselves, or if each is a list or a table, their entries in turn."""
    first = values[0]
    if not isinstance(first, dict | list | tuple):
        yield ", ".join(map(str, place)), values
        return
    for key in first if isinstance(first, dict) else range(len(first)):
        yield from _entries(tuple(value[key] for value in values), (*place, key))


def _unknowns(forms: list[LinearForm], case: Case) -> list[Unknown | None]:
    """Those of the sides, after the samples, which are shown even if they have cancelled."""
    found = [unknown for form in forms for unknown in form.terms]
    has_samples = any(found) and isinstance(case.get("f"), AnyFunction)
    points = [point for point in [*case.get("X", ()), case.get("x")] if has_samples and point is not None]
    return list(dict.fromkeys([*(Unknown(0, Ratio.of(point)) for point in points), *found])) or [None]


def _agreement(coefficients: list[Ratio], sides: Sides) -> str:
    left = coefficients[0]
    differing = [(c - left, side) for c, side in zip(coefficients, sides, strict=True) if c != left]
    if all(isinstance(side, O) and difference.order_in_h() >= side.power for difference, side in differing):
        return f"to $O(h^{{{min(side.power for _, side in differing)}}})$" if differing else "yes"
    return "no"


def _caption(claim: Claim, case: Case, at: str, printed: bool, power: int | None) -> str:
    sentences = [f"The coefficients at {at}, {'as printed' if printed or not claim.switches else 'once corrected'}."]
    if "f" in claim.parameters and isinstance(case["f"], AnyPolynomial):
        sentences.append(f"Here $f$ is any polynomial of degree at most {case['f'].degree}.")
    if power is not None:
        sentences.append(f"Each side is expanded by Taylor's theorem, as far as $h^{{{power}}}$.")
    if any(fault.excluded for fault in claim.faults):
        sentences.append("Its fault is a missing hypothesis, which does not show here, as these symbols meet it.")
    return " ".join(sentences)


def _name(unknown: Unknown | None) -> str:
    if unknown is None:
        return "1"
    letter = {-1: "F", 0: "f", 1: "f'"}.get(unknown.order, f"f^{{({unknown.order})}}")
    return f"{letter}({_latex(unknown.point)})"


def _latex(ratio: Ratio) -> str:
    """In the paper's x_i, with the denominator in factors."""
    symbols = dict(zip(RING.names(), RING.gens(), strict=True))
    nodes = [symbol - symbols["x"] if name.startswith("d_") else symbol for name, symbol in symbols.items()]
    if len(ratio.top) > _MOST_TERMS or len(top := ratio.top.compose(*nodes)) > _MOST_TERMS:
        return r"\text{too long to show}"
    scale, factors = ratio.bottom.factor()
    below = []
    for factor, power in factors:
        written = factor.compose(*nodes)
        if written.leading_coefficient() < 0:  # x - x_0, and not -x + x_0
            written, top = -written, top * (-1) ** power
        below.append((str(written) if len(written) == 1 else f"({written})") + (f"^{power}" if power > 1 else ""))
    if scale != 1:
        below.insert(0, str(scale))
    text = rf"\dfrac{{{top}}}{{{' '.join(below)}}}" if below else str(top)
    return re.sub(r"([_^])(\d+)", r"\1{\2}", text.replace("d_", "x_").replace("*", " "))
