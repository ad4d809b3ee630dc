"""The statement that a page shows must be the one that is proved, and must assume no more than the paper does.

Coq reads that text afresh with only Definitions.v in scope, so it can rest on nothing else. The sizes stay variables,
so what this shows holds for all of them.
"""

import re
from collections.abc import Sequence
from pathlib import Path

from paperlib.paper import transcript
from paperlib.paper.formal import Theorem
from tools.formal import coq

UNPROVED = "what is proved under its name is not this statement"
UNUSUAL = "a hypothesis is not of the paper's kinds"
SMOOTHER = "it asks more smoothness than the paper"
SHAPELESS = "the conclusion is neither an equation nor a bound on its error"

_OBJECTIONS = {"unproved": UNPROVED, "unusual": UNUSUAL, "smoother": SMOOTHER, "shapeless": SHAPELESS, "sound": ""}


def objections(folder: Path, offered: Sequence[tuple[str, Theorem]]) -> list[str]:
    """For each id and the theorem that is offered for it, what is wrong with the statement; empty if nothing is."""
    questions = [
        f"{theorem.statement}\nProof. survey ({coq.name_of(theorem)} {' '.join(coq.variables(theorem))}) "
        f"h ({smoothness(id)})%nat. Abort."
        for id, theorem in offered
    ]
    answers = coq.ask(folder, "Require Import Survey.", [theorem for _, theorem in offered], questions)
    return [_OBJECTIONS[kind] + (detail and f": {detail}") for kind, detail in answers]


def smoothness(id: str) -> str:
    """The m of the class C^m that the paper gives f in this item.

    >>> smoothness("eq-4.30")
    '2*n+k'
    """
    [order] = re.findall(r"f \\in C\^\{(.*?)\}", transcript.entry(id).given)
    return re.sub(r"(?<=\d)(?=[a-z])", "*", order)
