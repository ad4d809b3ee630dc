"""What exactly a proof has shown, read off the cases that it ran on."""

import re
from collections.abc import Sequence

from paperlib.paper.claims.checking.cases import Case, conditions_of
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.record import Fields
from paperlib.paper.claims.checking.wording import listed
from paperlib.paper.claims.families import STEP
from paperlib.paper.proofs.any_function import MEAN_VALUE_THEOREM, TAYLORS_THEOREM, AnyFunction
from paperlib.paper.proofs.ratio import Ratio
from paperlib.paper.proofs.symbols import Symbolic


def integers(claim: Claim, case: Case) -> dict[str, int]:
    """The sizes of one case. A claim that takes the nodes depends on n."""
    letters = ["n", *claim.parameters] if "X" in claim.parameters else claim.parameters
    return {letter: case[letter] for letter in letters if isinstance(case.get(letter), int)}


def sizes_of(claim: Claim, cases: Sequence[Case]) -> Fields:
    """The least and the largest of each size."""
    columns = {letter: [case[letter] for case in cases] for letter in integers(claim, cases[0])}
    return Fields({letter: (min(column), max(column)) for letter, column in columns.items()})


def scope_of(claim: Claim, cases: Sequence[Case], draw: Symbolic) -> str:
    """A few sentences that need no other text, with their maths in LaTeX."""
    is_order = TAYLORS_THEOREM in draw.assumed
    shown = r"the error has the stated order as $h \to 0$" if is_order else " equals ".join(claim.sides)
    if claim.corrections:
        shown = f"after the correction, {shown}"
    if free := _functions(claim, cases) + _numbers(claim, cases[0], h_is_free=not is_order):
        shown += f", for {listed(free)}"
    sizes = sizes_of(claim, cases)
    ranges = [
        f"${letter} = {low}$" if low == high else rf"${low} \le {letter} \le {high}$"
        for letter, (low, high) in sizes.items()
    ]
    sentences = [f"{shown[0].upper()}{shown[1:]}."]
    if ranges:
        ties = _ties(claim, cases[0], sizes)
        sentences.append(f"The proof covers {listed(ranges)}{', where ' + listed(ties) if ties else ''}.")
    if MEAN_VALUE_THEOREM in draw.assumed:
        sentences.append(r"Each $\xi$ is the point that the mean value theorem gives.")
    if claim.faults and not claim.corrections:
        sentences.append("Without the added hypothesis, it is disproved.")
    elif len(claim.faults) == 1:
        sentences.append("As printed, it is disproved.")
    elif claim.faults:
        sentences.append(f"As printed, each of its {len(claim.faults)} faults is disproved by itself.")
    if draw.stopped_at:
        sentences.append(f"The limit is {draw.stopped_at}: a proof at larger sizes would take too long.")
    return " ".join(sentences)


def _functions(claim: Claim, cases: Sequence[Case]) -> list[str]:
    if "f" not in claim.parameters:
        return []
    if any(isinstance(case["f"], AnyFunction) for case in cases):
        return ["every smooth $f$"]
    degrees = [case["f"].degree for case in cases]
    if min(degrees) == max(degrees):
        return [f"every polynomial $f$ of degree at most {degrees[0]}"]
    return [f"every polynomial $f$ up to a degree that goes from {min(degrees)} to {max(degrees)} with the size"]


def _numbers(claim: Claim, case: Case, h_is_free: bool) -> list[str]:
    symbols = [name for name in claim.parameters if isinstance(case[name], Ratio)]
    phrases = {name: f"all ${name}$" for name in symbols if name != "h"}
    if "h" in symbols and h_is_free:
        phrases["h"] = r"all $h \ne 0$"
    if "t" in phrases:
        phrases["t"] = "every $t$ that is not a node"
    if "X" not in claim.parameters:
        return [*phrases.values()]
    if "x" in phrases:
        phrases["x"] = "every $x$ that is not a node"
    return ["all distinct nodes", *phrases.values()]


def _ties(claim: Claim, case: Case, sizes: Fields) -> list[str]:
    """The conditions that the rest of the scope does not imply: those that tie sizes together, or the nodes to h."""

    def is_needed(name: str, condition: str) -> bool:
        if name in sizes:
            return len(sizes.keys() & re.findall(r"\b[a-z]\b", condition)) > 1
        return name not in ("x", "t") and condition != STEP and isinstance(case[name], Ratio)

    conditions = conditions_of(claim.cases)
    return [text for name, text in conditions.items() if name in claim.parameters and is_needed(name, text)]
