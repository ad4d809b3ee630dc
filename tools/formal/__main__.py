"""python -m tools.formal"""

import sys
from collections.abc import Iterable
from pathlib import Path

from paperlib.paper import formal, transcript
from paperlib.paper.claims import all_claims
from tools import ROOT
from tools.formal import coq, survey, tie
from tools.formal.controls import controls
from tools.formal.coq import FormalError

INFINITE_SERIES = {"eq-4.31", "eq-4.40", "eq-4.43"}
CENTRAL_FORMULAS = {"eq-3.15", "eq-3.16", "eq-3.17", "eq-3.18"}  # the paper puts these under no corollary


def required() -> set[str]:
    """The items that must have a theorem: the finite formulas of the paper's theorems and corollaries."""
    stated = {id for name, ids in transcript.parts().items() if name.startswith(("Theorem", "Corollary")) for id in ids}
    return (stated | CENTRAL_FORMULAS) - INFINITE_SERIES


def check(folder: Path) -> None:
    """Run each check in turn, and say what it showed."""
    sources, theorems = formal.sources(), formal.theorems()
    version = coq.prepare(folder, [*sources, *Path(__file__).parent.glob("*.v")])
    _refuse("These theorems are named for no item", sorted(set(theorems) - set(all_claims())))
    coq.compile_all(folder)
    print(f"Coq {version} compiled {len(sources)} files, with the theorems for {len(theorems)} items.", flush=True)

    unproved = coq.recheck(folder, [source.stem for source in sources])
    axioms = coq.axioms(folder, theorems.values())
    _refuse("The proofs assume more than the classical axioms", sorted(unproved | (axioms - coq.CLASSICAL_AXIOMS)))
    print("coqchk accepts them. Their only axioms are the standard library's:", *sorted(axioms), sep="\n  ", flush=True)

    objections = zip(theorems, survey.objections(folder, list(theorems.items())), strict=True)
    _refuse("A statement is not the paper's", (f"{id}: {objection}" for id, objection in objections if objection))
    print("Each is proved as its page shows it, with no bound on its sizes and no more smoothness than the paper's.")

    tied = tie.state(
        folder, [instance for id in theorems for instance in tie.instances(theorems[id], all_claims()[id])]
    )
    differences: dict[str, str] = {}
    for instance, answer in tied:
        if difference := instance.difference(answer):
            differences.setdefault(instance.claim.id, f"{instance}: {difference}")
    _refuse("A theorem is not its claim", differences.values())
    print(f"On {len(tied)} cases, each theorem's hypotheses hold and it has the sides of its claim.", flush=True)
    _refuse("These items have no theorem", sorted(required() - set(theorems), key=transcript.place))

    print("These controls are turned down, each for the right reason:")
    for name, turned_down in controls(folder, tied):
        if not turned_down:
            raise FormalError(f"This control was not: {name}")
        print(f"  {name}", flush=True)


def _refuse(problem: str, cases: Iterable[str]) -> None:
    if found := list(cases):
        raise FormalError("\n  ".join([f"{problem}:", *found]))


if __name__ == "__main__":
    try:
        check(ROOT / "build" / "formal")
    except FormalError as error:
        sys.exit(str(error))
