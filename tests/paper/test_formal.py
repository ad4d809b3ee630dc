"""What can be checked of the Coq sources without Coq. `make formal` does the rest."""

import re
from dataclasses import replace

import pytest

from paperlib.paper import formal, prove
from paperlib.paper.claims import all_claims


@pytest.mark.parametrize("path", formal.sources(), ids=lambda path: path.name)
def test_a_source_admits_nothing_and_keeps_to_the_line_length(path):
    text = path.read_text(encoding="utf-8")
    assert not re.findall(r"\b(?:Admitted|admit|Abort|Axioms?|Parameters?|Conjecture)\b", text)
    assert [line for line in text.splitlines() if len(line) > 120] == []


def test_every_theorem_is_found_once_and_is_named_for_an_item():
    text = "".join(path.read_text(encoding="utf-8") for path in formal.sources())
    assert re.findall(r"Theorem (eq_\w+)", text) == [theorem.theorem for theorem in formal.theorems().values()]
    assert set(formal.theorems()) <= set(all_claims())


def test_a_statement_is_its_comment_and_its_text():
    comment, head, *rest = formal.theorems()["eq-3.2"].statement.splitlines()
    assert re.fullmatch(r"\(\*.*\*\)", comment)
    assert head.startswith("Theorem eq_3_2 ")
    assert rest[-1].endswith("(x - X i).")


def test_a_proof_names_its_theorem():
    proofs = prove(["3.2", "4.11"])
    assert [proof.as_dict()["all_sizes"] for proof in proofs] == [
        {"file": "Interpolation.v", "theorem": "eq_3_2"},
        None,
    ]
    assert "proved for all n" in str(proofs["3.2"])
    assert "Coq proves 1 item for all sizes" in proofs.summary()
    assert replace(proofs["3.2"], status="disproved").all_sizes is None
