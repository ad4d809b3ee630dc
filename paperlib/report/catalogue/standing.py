"""What a run's verdicts and proofs come to: how each result stands, and how far each fault reaches."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from paperlib.paper import transcript
from paperlib.paper.claims.checking.claim import FAULTY
from paperlib.paper.claims.checking.record import Record
from paperlib.paper.claims.checking.wording import counted, listed
from paperlib.paper.proofs import Proof, Proofs
from paperlib.report.markup import name

LEVELS = ON_CASES, AT_FIXED_SIZES, FOR_ALL_SIZES = "checked on cases", "proved at fixed sizes", "proved for all n"
GRAVITIES = WRONG_RESULT, AT_A_BOUNDARY, IN_A_DERIVATION = (
    "Faults that give a wrong result",
    "Faults only at a boundary",
    "Faults inside a derivation",
)
TRUE, CORRECTED, UNSETTLED = "true as printed", "true once corrected", "not borne out"
_STATING = ("Theorem", "Corollary")


class Result(NamedTuple):
    """A theorem, corollary or algorithm, with the records of what it states. It stands as well as the worst of them."""

    name: str
    records: Sequence[Record]
    level: str

    @property
    def verdict(self) -> str:
        if any(record.status != "pass" for record in self.records):
            return UNSETTLED
        return CORRECTED if any(record.verdict in FAULTY for record in self.records) else TRUE


class SharedFault(NamedTuple):
    """One fault, and the items that have it, in the paper's order."""

    name: str
    gravity: str
    explanation_tex: str
    ids: tuple[str, ...]

    def reaches(self, id: str) -> list[str]:
        """The items that use this one, and have the fault too."""
        return [user for user in transcript.used_by(id) if user in self.ids]

    def spares(self, id: str) -> set[str]:
        """The equations of its own theorem, corollary or note that are derived from this item, and lack the fault."""
        part, spared = transcript.entry(id).part, set()
        for user in transcript.used_by(id):
            if transcript.entry(user).in_proof or user in self.ids:
                spared |= self.spares(user)
            elif user.startswith("eq-"):
                spared.add(user)
        return {other for other in spared if transcript.entry(other).part == part}

    def unreached(self, ids: Iterable[str]) -> str:
        """A sentence, after a space, on what is derived from these items and lacks the fault; empty if nothing is."""
        spared = sorted({other for id in ids for other in self.spares(id)}, key=transcript.place)
        return f" The fault does not reach {listed(spared, 'or')}." if spared else ""


def level_of(proof: Proof) -> str:
    if proof.all_sizes:
        return FOR_ALL_SIZES
    return AT_FIXED_SIZES if proof.status == "proved" else ON_CASES


def _is_a_step(id: str) -> bool:
    """Whether the item only serves to derive others: no theorem or corollary states it."""
    entry = transcript.entry(id)
    is_stated = entry.part.name.startswith(_STATING) and not entry.in_proof
    return bool(entry.formula and transcript.used_by(id)) and not is_stated and not id.startswith("algorithm-")


@dataclass(frozen=True)
class Standing:
    """The records of a run, in the paper's order, with their proofs."""

    records: Sequence[Record]
    proofs: Proofs

    @cached_property
    def results(self) -> list[Result]:
        """The theorems, corollaries and algorithms of which the run has every equation."""
        records = {record.id: record for record in self.records}
        stated = {part: ids for part, ids in transcript.parts().items() if part.startswith(_STATING)}
        stated |= {name(id): (id,) for id in records if id.startswith("algorithm-")}
        return [
            Result(title, [records[id] for id in ids], min((level_of(self.proofs[id]) for id in ids), key=LEVELS.index))
            for title, ids in sorted(stated.items(), key=lambda item: transcript.place(item[1][0]))
            if records.keys() >= set(ids)
        ]

    def of_kind(self, kind: str) -> list[Result]:
        return [result for result in self.results if result.name.startswith(kind)]

    @cached_property
    def faults(self) -> list[SharedFault]:
        """Each confirmed fault once, the gravest first."""
        found = [(record.id, fault) for record in self.records if record.status == "pass" for fault in record.faults]
        shared = []
        for fault in {fault.name: fault for _, fault in found}.values():
            ids = tuple(id for id, other in found if other.name == fault.name)
            gravity = AT_A_BOUNDARY if fault.gravity == "boundary" else WRONG_RESULT
            gravity = IN_A_DERIVATION if all(map(_is_a_step, ids)) else gravity
            shared.append(SharedFault(fault.name, gravity, fault.explanation_tex, ids))
        return sorted(shared, key=lambda fault: (GRAVITIES.index(fault.gravity), min(map(_prominence, fault.ids))))

    def of_gravity(self, gravity: str) -> list[SharedFault]:
        return [fault for fault in self.faults if fault.gravity == gravity]

    def verdict(self) -> str:
        """The paragraph with which the assessment and the errata open."""
        theorems, corollaries = self.of_kind("Theorem"), self.of_kind("Corollary")
        sentences = [self._on_theorems(theorems)] if theorems else []
        if corollaries:
            faulty = _with_verdict(corollaries, CORRECTED)
            sentences.append(f"Of the {len(corollaries)} corollaries, {len(faulty)} need a correction.")
        wrong, boundary, inside = (len(self.of_gravity(gravity)) for gravity in GRAVITIES)
        sentences.append(
            f"We found {counted(len(self.faults), 'distinct fault')}, in "
            f"{len({id for fault in self.faults for id in fault.ids})} of the {counted(len(self.records), 'item')} "
            f"that we checked. They fall into three groups: {wrong} that would give a reader a wrong result, "
            f"{boundary} only at a boundary of the stated range, and {inside} only inside a derivation."
        )
        if unsettled := [name(record.id) for record in self.records if record.status != "pass"]:
            sentences.append(f"This run did not settle {listed(unsettled)}.")
        return " ".join(sentences)

    def _on_theorems(self, theorems: Sequence[Result]) -> str:
        true, corrected = _with_verdict(theorems, TRUE), _with_verdict(theorems, CORRECTED)
        standing = len(true) + len(corrected)
        text = "The theorems stand." if standing == len(theorems) else "This run does not bear every theorem out."
        text += f" Apart from slips of notation, {len(true)} of the {len(theorems)} are true as printed."
        if corrected:
            verb = "is" if len(corrected) == 1 else "are"
            text += f" {listed([theorem.name for theorem in corrected])} {verb} true once corrected."
        proved = sum(theorem.level == FOR_ALL_SIZES for theorem in theorems)
        share = f"all {proved}" if proved == len(theorems) else f"{proved} of the {len(theorems)}"
        return f"{text} With any corrections in place, we have proved {share} for all $n$."


def _prominence(id: str) -> int:
    """0 for what a theorem states, 1 for a corollary's statement, and 2 for the rest."""
    kind = transcript.entry(id).part.name.partition(" ")[0]
    return 2 if _is_a_step(id) else {"Theorem": 0, "Corollary": 1}.get(kind, 2)


def _with_verdict(results: Iterable[Result], verdict: str) -> list[Result]:
    return [result for result in results if result.verdict == verdict]
