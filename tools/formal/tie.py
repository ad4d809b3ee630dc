"""A theorem must be its claim: on the claim's own cases its hypotheses hold, and it has the same two sides."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from paperlib.paper.claims.checking.cases import Case, Seeded
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import O, Sides, value_of
from paperlib.paper.formal import Theorem
from paperlib.paper.oracle import Exponential
from tools.formal import coq
from tools.formal.survey import SHAPELESS
from tools.formal.terms import Arbitrary, mean_points, parse, value

DPS = 50  # a draw needs one, but the cases here are exact
UNMET = "a hypothesis cannot be met"
UNCONFINED = "ξ is not confined to the interval"
RIGHT_SIDES = "the right sides differ"
LEFT_SIDES = "the left sides differ"


@dataclass(frozen=True)
class Instance:
    """A theorem that is offered for a claim, on one of the claim's cases."""

    theorem: Theorem
    claim: Claim
    case: Case

    def goal(self) -> str:
        """The lines that make Coq state it."""
        p, q = self._interval()
        inputs = {name.replace("_", ""): given for name, given in self.case.items()} | {"p": p, "q": q}
        variables = coq.variables(self.theorem)
        if unknown := [name for name in variables if name not in inputs]:
            raise coq.FormalError(f"{self.theorem.theorem} has a variable that {self.claim.id} lacks: {unknown[0]}")
        arguments = ("f" if name == "f" else _in_coq(inputs[name]) for name in variables)
        numbers = map(_in_coq, (p, q, inputs.get("h", Fraction(0))))
        return (
            "Goal forall f, everywhere_smooth f -> True.\n"
            f"Proof. intros f ?; tie ({coq.name_of(self.theorem)} {' '.join(arguments)}) {' '.join(numbers)}. Qed."
        )

    def difference(self, answer: coq.Answer, faults: Collection[Fault] = ()) -> str:
        """How what Coq stated differs from the claim with these faults left in; empty if it does not."""
        if answer.kind != "stated":
            return f"{UNMET}: {answer.term:.60}" if answer.kind == "unmet" else UNCONFINED
        match conclusion := parse(answer.term):
            case ["@eq", "R", left, right]:
                order = None
            case ["Rle", ["Rabs", ["Rminus", left, right]], ["Rmult", constant, ["pow", ["Rabs", h], power]]]:
                if constant != "K" or "h" in coq.variables(self.theorem) or value(h) != self.case["h"]:
                    return "the bound is not one for every h"
                order = value(power)
            case _:
                return SHAPELESS
        if len(points := set(mean_points(conclusion))) > len(dict(points)):
            return "one derivative is taken at several ξ"
        try:
            stated = value(left), value(right), order
        except ZeroDivisionError:
            return "the theorem divides by zero"
        claimed = _sides_and_order(self.claim.says(self.case | {"f": Arbitrary()}, faults))
        reasons = (LEFT_SIDES, RIGHT_SIDES, "the orders in h differ")
        return next((reason for reason, u, v in zip(reasons, stated, claimed, strict=True) if u != v), "")

    def _interval(self) -> tuple[Fraction, Fraction]:
        """The smallest in which the claim reads f. At order 0 it may skip its nodes, so then that of order 1."""
        f = Arbitrary()
        self.claim.says(self.case | {order: 1 for order in "kt" if self.case.get(order) == 0} | {"f": f})
        return min(f.points, default=Fraction(0)), max(f.points, default=Fraction(0))

    def __str__(self) -> str:
        inputs = (f"{name} = {_in_words(self.case[name])}" for name in self.claim.parameters if name != "f")
        return f"{self.theorem.theorem} for {self.claim.id}, at {', '.join(inputs)}"


def instances(theorem: Theorem, claim: Claim) -> list[Instance]:
    """One of the claim's cases for each choice of its sizes, and for each way in which its points coincide."""
    alike: dict[Hashable, list[Case]] = {}
    for case in claim.cases(Seeded(DPS, 0, claim.id)):
        if not isinstance(case["f"], Exponential):
            alike.setdefault(_shape({name: case[name] for name in claim.parameters}), []).append(case)
    # Cases that are alike have steps of both signs.
    by_step = (sorted(cases, key=lambda case: case.get("h", 0)) for cases in alike.values())
    return [Instance(theorem, claim, cases[-(place % 2)]) for place, cases in enumerate(by_step)]


def state(folder: Path, offered: Sequence[Instance]) -> list[tuple[Instance, coq.Answer]]:
    """Each instance, with what Coq prints for it."""
    theorems, goals = [instance.theorem for instance in offered], [instance.goal() for instance in offered]
    return list(zip(offered, coq.ask(folder, "Require Import Tie. Set Printing All.", theorems, goals), strict=True))


def _shape(inputs: Case) -> Hashable:
    """The sizes, which points coincide, and whether a position on a grid is whole."""
    points = [inputs.get("x"), *inputs.get("X", [])]
    sizes = [size for size in inputs.values() if isinstance(size, int)]
    return *sizes, *map(points.index, points), *(inputs[name].denominator == 1 for name in "st" if name in inputs)


def _sides_and_order(sides: Sides) -> tuple[object, object, int | None]:
    left, right, *_ = sides
    return left, value_of(right), right.power if isinstance(right, O) else None


def _in_coq(given: int | Fraction | list[Fraction]) -> str:
    if isinstance(given, list):
        return f"(fun i => nth i [{'; '.join(map(_in_coq, given))}] 0)"
    return f"{given}%nat" if isinstance(given, int) else f"({given})"


def _in_words(given: object) -> str:
    return f"[{', '.join(map(str, given))}]" if isinstance(given, list) else str(given)
