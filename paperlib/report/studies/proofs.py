"""What notebook 11 shows of the proofs."""

import inspect
import re
from collections import Counter
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from paperlib.core.display.text_table import Sheet
from paperlib.paper.claims.checking.cases import SMALL_FRACTIONS
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.claims.checking.wording import listed
from paperlib.paper.proofs import Proof, Proofs
from paperlib.paper.proofs.any_function import LinearForm, Unknown
from paperlib.paper.proofs.prover import prove_claim
from paperlib.paper.proofs.ratio import RING, Ratio
from paperlib.paper.proofs.symbols import Symbolic
from paperlib.paper.selection import find


@dataclass(frozen=True, repr=False)
class CodeBlock:
    """A block of Python."""

    code: str

    def _repr_markdown_(self) -> str:
        return f"```python\n{self.code}```"

    def __repr__(self) -> str:
        return self.code


def source(id: str) -> CodeBlock:
    """The function that checks an item, without its declaration."""
    code = inspect.getsource(find(id).formula)
    return CodeBlock(code[code.index("def ") :])


def symbolic_sides(id: str, *, printed: bool = False, **sizes: int) -> Sheet:
    """The coefficient of each unknown on the two sides of an identity, at one size."""
    claim = find(id)
    case = next(case for case in claim.cases(Symbolic(claim)) if sizes.items() <= case.items())
    left, right = (LinearForm.of(side).terms for side in claim.says(case, claim.faults if printed else ())[:2])
    values = [Unknown(0, point) for point in [*case.get("X", ()), case.get("x")] if point is not None]
    rows = []
    for unknown in dict.fromkeys([*values, *left, *right]):
        pair = [Ratio.of(side.get(unknown, 0)) for side in (left, right)]
        rows.append([f"${_name(unknown)}$", *(f"${_latex(c)}$" for c in pair), "yes" if pair[0] == pair[1] else "no"])
    at = listed([f"${letter} = {size}$" for letter, size in sizes.items()])
    caption = f"The coefficients at {at}, {'as printed' if printed or not claim.faults else 'once corrected'}."
    return Sheet(["Unknown", "Left side", "Right side", "Equal"], rows, caption, align="lccl")


def _name(unknown: Unknown | None) -> str:
    if unknown is None:
        return "1"
    letter = {-1: "F", 0: "f", 1: "f'"}.get(unknown.order, f"f^{{({unknown.order})}}")
    return f"{letter}({_latex(unknown.point)})"


def _latex(ratio: Ratio) -> str:
    """In the paper's x_i, with the denominator in factors."""
    symbols = dict(zip(RING.names(), RING.gens(), strict=True))
    nodes = [symbol - symbols["x"] if name.startswith("d_") else symbol for name, symbol in symbols.items()]
    scale, factors = ratio.bottom.compose(*nodes).factor()
    top = ratio.top.compose(*nodes) * (1 if scale > 0 else -1)
    below = [f"({factor})" if power == 1 else f"({factor})^{power}" for factor, power in factors]
    if abs(scale) != 1:
        below.insert(0, str(abs(scale)))
    text = rf"\dfrac{{{top}}}{{{''.join(below)}}}" if below else str(top)
    return re.sub(r"([_^])(\d+)", r"\1{\2}", text.replace("d_", "x_").replace("*", " "))


def hidden_fault(id: str) -> Sheet:
    """How the seeded check and the prover judge a formula in f, x, X, n and t, with and without a fault that hides."""
    claim = find(id)

    def faulty(f: Any, x: Any, X: Any, n: int, t: int) -> tuple[Any, Any]:
        left, right = claim.formula(f, x, X, n, t)
        return left, right + prod(x - point for point in SMALL_FRACTIONS)

    spoilt = replace(claim, formula=faulty)
    versions = [("as it is", claim), (f"plus a polynomial of degree {len(SMALL_FRACTIONS)}", spoilt)]
    rows = [[name, check_claim(version, 50, 0).status, prove_claim(version).outcome] for name, version in versions]
    return Sheet(["Formula", "Seeded cases", "Symbols"], rows, align="lll")


def by_kind(proofs: Proofs) -> Sheet:
    """How many proofs lean on each set of theorems, and how many items have none for each reason."""

    def kind(proof: Proof) -> str:
        return (
            f"It assumes {listed(proof.assumes or ['only algebra'])}." if proof.status == "proved" else proof.scope_tex
        )

    in_order = sorted(proofs, key=lambda proof: (proof.status != "proved", len(proof.assumes)))
    counts = Counter((proof.outcome, kind(proof)) for proof in in_order)
    rows = [[outcome, count, words] for (outcome, words), count in counts.items()]
    return Sheet(["Outcome", "Items", "Each of these"], rows, proofs.summary(), align="lrl")
