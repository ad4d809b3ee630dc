"""The prover can fail, and says exactly how far it got.

Notebook 11 runs every proof, and `make test` compares what it writes with results/proofs.json. So these tests read
that file for the whole, and prove only a few items afresh.
"""

import inspect
import json
import pickle
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from math import prod
from pathlib import Path

import pytest

from paperlib import InputError
from paperlib.paper import prove
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Less, O
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.proofs import symbols
from paperlib.paper.proofs.prover import prove_claim
from tests.paper.claims.mutation import HARMLESS, mutants

STORED = json.loads((Path(__file__).parents[3] / "results" / "proofs.json").read_text())
PROOFS = {proof["id"]: proof for proof in STORED["proofs"]}
SAMPLE = ["eq-2.9", "eq-3.11", "eq-4.33", "eq-4.58", "eq-5.5", "eq-5.12", "eq-5.15", "eq-6.6", "eq-6.12", "table-4"]


def attempted(formula, cases=lambda draw: draw.grids(2), verdict="holds"):
    faults = [Fault(name, "") for name in inspect.getfullargspec(formula).kwonlyargs]
    return prove_claim(Claim("text-trial", verdict, formula, cases, faults=faults))


def test_every_item_is_proved_or_is_no_rational_identity():
    assert STORED["schema_version"] == 1
    assert list(PROOFS) == list(all_claims())
    series = ["eq-4.31", "eq-4.40", "eq-4.43", "text-4.31-hypothesis", "text-limit-of-weights"]
    mean_values = ["eq-2.14", "eq-3.8", "eq-4.9", "eq-5.9"]
    for id, claim in all_claims().items():
        about_numbers = claim.source.endswith(("example.py", "costs.py")) or id == "text-2.2-newton-part"
        excused = about_numbers or id in series + mean_values or claim.verdict == "definition"
        assert PROOFS[id]["status"] == ("not_applicable" if excused else "proved"), id
        assert (PROOFS[id]["sizes"] is None) == excused
        assert "all n" not in PROOFS[id]["scope"]
        assert ("disproved" in PROOFS[id]["scope"]) == (claim.verdict == "corrected" and not excused)


def test_fresh_proofs_are_the_stored_ones_from_any_thread():
    with ThreadPoolExecutor(3) as pool:
        assert [proof.as_dict() for proof in pool.map(prove, SAMPLE)] == [PROOFS[id] for id in SAMPLE]


@pytest.mark.parametrize(
    ("id", "sizes", "assumes"),
    [
        ("eq-3.1", {"n": [0, 4], "r": [0, 4]}, []),
        ("eq-4.26", {"m": [0, 4], "n": [0, 4], "k": [0, 4]}, ["the mean value theorem for divided differences"]),
        ("eq-4.33", {"n": [0, 4], "i": [0, 4], "k": [0, 4]}, ["the fundamental theorem of calculus"]),
        ("eq-5.13", {}, ["Taylor's theorem"]),
        ("algorithm-6.1", {"n": [0, 6]}, []),
    ],
)
def test_sizes_and_assumptions(id, sizes, assumes):
    assert (PROOFS[id]["sizes"], PROOFS[id]["assumes"]) == (sizes, assumes)


@pytest.mark.parametrize(
    ("id", "words"),
    [
        ("4.57", "is not a node. The proof covers 0 <= n <= 4 and 0 <= k <= 4, where 0 <= k <= n + 1."),
        ("4.17", "all h != 0. The proof covers 0 <= m <= 4, 0 <= n <= 4 and 1 <= r <= 4, where m + n >= 1."),
        ("4.55", "every t that is not a node. The proof covers 1 <= n <= 4 and 1 <= k <= 4, where 1 <= k <= n."),
        ("text-order-6.1", "where the distances of the nodes from x shrink in proportion to h."),
    ],
)
def test_a_scope_states_the_conditions_that_narrow_it(id, words):
    assert prove(id).scope.endswith(words)


def test_a_fault_that_no_seeded_case_can_see_is_disproved():
    claim = all_claims()["eq-5.5"]
    small_fractions = {Fraction(p, q) for q in range(1, 6) for p in range(-4 * q, 4 * q + 1)}

    def faulty(f, x, X, n, t):
        left, right = claim.formula(f, x, X, n, t)
        return left, right + (prod(x - point for point in small_fractions) if (n, t) == (2, 3) else 0)

    assert check_claim(replace(claim, formula=faulty), 15, 0).status == "pass"
    proof = prove_claim(replace(claim, formula=faulty))
    assert (proof.status, proof.scope) == ("disproved", "The sides differ as expressions at n = 2, t = 3.")


def test_no_sampled_mutant_is_proved():
    outcomes = []
    for id, claim in all_claims().items():
        harmful = [] if claim.no_proof else [m for m in mutants(claim.formula) if str(m) not in HARMLESS]
        for mutant in random.Random(id).sample(harmful, min(len(harmful), 2)):
            with mutant.applied():
                outcomes.append((prove_claim(claim).status, str(mutant)))
    assert [mutant for status, mutant in outcomes if status == "proved"] == []
    assert sum(status == "disproved" for status, _ in outcomes) > 200


@pytest.mark.parametrize(
    ("order", "status"),
    [(O(2, sharp=True), "proved"), (O(1), "proved"), (O(1, sharp=True), "disproved"), (O(3), "disproved")],
)
def test_the_order_of_a_central_difference(order, status):
    assert attempted(lambda f, a, h: (f.d(1, a), (f(a + h) - f(a - h)) / (2 * h) + order)).status == status


@pytest.mark.parametrize(("degree", "status"), [(1, "proved"), (2, "disproved")])
def test_a_claim_about_polynomials_is_proved_only_for_them(degree, status):
    def trapezoid(f, a, h):
        return f.integral(a, a + h), h / 2 * (f(a) + f(a + h))

    proof = attempted(trapezoid, lambda draw: draw.grids(degree, beyond=False))
    assert proof.status == status
    assert ("every polynomial f of degree at most 1" in proof.scope) == (status == "proved")


def test_a_fault_must_be_one_by_itself():
    def formula(f, a, *, printed_first, printed_second):
        return f(a), 2 * f(a) if printed_first else f(a)

    assert attempted(formula, verdict="corrected").status == "disproved"


def test_a_fault_that_another_xi_would_mend_is_not_disproved():
    def mean_value(f, a, h, *, printed):
        return f[a, a + h], f.at_xi(1, [a, a + h / 2] if printed else [a, a + h])

    assert attempted(mean_value, verdict="corrected").status == "disproved"


@pytest.mark.parametrize(
    ("formula", "cases"),
    [
        (lambda f, a: (f(a) * f(a), f(a) * f(a)), lambda draw: draw.grids(1)),
        (lambda f, a: (f(a), f(a)), lambda draw: draw.waves()),
        (lambda n: Less(n, 2), lambda draw: [{"n": 1}]),
        (lambda n: (n, n), lambda draw: []),
    ],
    ids=["not linear", "a series", "an inequality", "no cases"],
)
def test_a_missing_proof_is_no_pass(formula, cases):
    proof = attempted(formula, cases)
    assert (proof.status, proof.sizes, proof.stopped) == ("not_applicable", None, True)


def test_up_to_goes_further_and_says_where_it_stops(monkeypatch):
    assert dict(prove("4.24", up_to=7).sizes) == {"n": (1, 7), "k": (0, 4)}
    monkeypatch.setitem(symbols.LIMITS, "eq-4.4", 5)
    proof = prove("4.4", up_to=20)
    assert (proof.status, proof.sizes["n"], proof.limit) == ("proved", (0, 5), 5)
    assert "The limit is 5" in proof.scope


def test_orders_up_to_raises_the_order():
    assert dict(prove("5.11", orders_up_to=6).sizes)["t"] == (0, 6)


def test_the_summary_counts_a_corrected_item_apart():
    summary = prove(["4.11", "4.58", "4.31"]).summary()
    assert "1 proved without correction, 1 disproved as printed and proved once corrected, 1 without a" in summary


def test_a_theorem_or_a_list_gives_a_collection():
    proofs = prove(["Corollary 4.3.7", "4.11"])
    assert proofs.counts() == {"proved": 1, "disproved": 0, "not_applicable": 1}
    assert json.loads(proofs.files()["proofs.json"])["proofs"] == [PROOFS["eq-4.43"], PROOFS["eq-4.11"]]
    assert pickle.loads(pickle.dumps(proofs))["4.11"] == proofs[1]
    assert json.loads(prove([]).json())["proofs"] == []


@pytest.mark.parametrize(
    ("arguments", "name"), [({"ids": "5.33"}, "ids"), ({"up_to": 21}, "up_to"), ({"ids": 5.5}, "ids")]
)
def test_bad_arguments(arguments, name):
    with pytest.raises(InputError) as caught:
        prove(**arguments)
    assert caught.value.argument == name


def test_flint_is_loaded_only_for_a_proof():
    program = "import sys; from paperlib import paper; paper.verify('5.5'); sys.exit('flint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
