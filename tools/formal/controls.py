"""Each check is given something false, and must turn it down for the right reason."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from paperlib.paper import formal
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.cases import Plain
from tools.formal import coq, survey, tie

SOURCE = Path(__file__).with_name("Controls.v")


def controls(folder: Path, tied: Sequence[tuple[tie.Instance, coq.Answer]]) -> Iterator[tuple[str, bool]]:
    """Each control's name, and whether it was turned down so. `tied` has Coq's answers for the true theorems."""
    yield from _faults_as_printed(folder, tied)
    yield from _wrong_theorems(folder)
    admitted = {"Controls.admitted"}
    yield "an admitted lemma", coq.recheck(folder, ["Controls"]) == admitted
    absurd = formal.read(SOURCE)["absurd"]
    yield "a theorem that uses it", coq.axioms(folder, [absurd]) - coq.CLASSICAL_AXIOMS == admitted


def _faults_as_printed(folder: Path, tied: Sequence[tuple[tie.Instance, coq.Answer]]) -> Iterator[tuple[str, bool]]:
    for id, theorem in formal.theorems().items():
        claim = all_claims()[id]
        for fault in claim.faults:
            if fault.excluded:
                excluded = tie.Instance(theorem, claim, next(iter(fault.excluded(Plain(tie.DPS)))))
                yield f"{id} on a case that the paper should exclude", _all_fail(folder, [excluded], tie.UNMET)
            else:
                found = (instance.difference(answer, [fault]) for instance, answer in tied if instance.claim is claim)
                differs = any(reason in (tie.LEFT_SIDES, tie.RIGHT_SIDES) for reason in found)
                yield f"{id} as printed, where {fault.name}", differs


def _wrong_theorems(folder: Path) -> Iterator[tuple[str, bool]]:
    true, wrong = formal.theorems(), formal.read(SOURCE)
    for name, theorem, id, reason in (
        ("the theorem for eq-5.4, offered for eq-5.5", true["eq-5.4"], "eq-5.5", tie.RIGHT_SIDES),
        ("hypotheses that contradict each other", wrong["contradictory"], "eq-2.13", tie.UNMET),
        ("a ξ that may lie outside the interval", wrong["unconfined"], "eq-2.13", tie.UNCONFINED),
    ):
        yield name, _all_fail(folder, tie.instances(theorem, all_claims()[id])[-3:], reason)

    misquoted = replace(wrong["bounded"], statement=true["eq-2.13"].statement.replace("eq_2_13", "bounded"))
    for name, theorem, reason in (
        ("a hypothesis that n is at most 100", wrong["bounded"], survey.UNUSUAL),
        ("that theorem, shown without that hypothesis", misquoted, survey.UNPROVED),
        ("one more derivative than the paper asks for", wrong["smoother"], survey.SMOOTHER),
    ):
        [objection] = survey.objections(folder, [("eq-2.13", theorem)])
        yield name, objection.startswith(reason)


def _all_fail(folder: Path, offered: Sequence[tie.Instance], reason: str) -> bool:
    return all(instance.difference(answer).startswith(reason) for instance, answer in tie.state(folder, offered))
