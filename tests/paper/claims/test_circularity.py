"""No check is circular: a claim fails when the derivatives or integrals of its f are at odds with the values."""

import copy
from dataclasses import replace

import pytest

from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.cases import Seeded
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.comparison import MIN_DPS

# Each is a method of the oracle's f, and what is made of its answer. Values, d(0, x), are left as they are.
SPOILED = {
    "d": lambda true, k, x: 7 * k * true + 1000 * k if k >= 1 else true,
    "derivative": lambda true, k: true * 1000,
    "at_xi": lambda true, k, points: 7 * true + 1000,
    "integral": lambda true, a, b: 7 * true + (b - a),
    "remainder_integral": lambda true, k, a, b: 7 * true + (b - a),
}


def altered(f, methods, change):
    """A twin of f whose answers to these methods go through change(method, answer, *arguments)."""

    def answering(method):
        return lambda self, *arguments: change(method, getattr(type(f), method)(self, *arguments), *arguments)

    twin = copy.copy(f)
    object.__setattr__(twin, "__class__", type("Altered", (type(f),), {name: answering(name) for name in methods}))
    return twin


def spoil(method, true, *arguments):
    return SPOILED[method](true, *arguments)


def cases_of(claim):
    return list(claim.cases(Seeded(MIN_DPS, 0, claim.id)))


def read_by(claim):
    """What the claim asks of f in its last and largest case, other than values."""
    seen, case = set(), cases_of(claim)[-1]

    def note(method, true, *arguments):
        if method != "d" or arguments[0] >= 1:
            seen.add(method)
        return true

    claim.says(case | {"f": altered(case["f"], SPOILED, note)})
    return seen


def survives(claim, method):
    return all(claim.is_true(case | {"f": altered(case["f"], [method], spoil)}) for case in cases_of(claim))


@pytest.fixture(scope="module")
def readings():
    return {id: read_by(claim) for id, claim in all_claims().items() if "f" in claim.parameters and cases_of(claim)}


@pytest.mark.parametrize(
    ("method", "some_readers"),
    [
        ("d", {"eq-4.1", "eq-4.31", "eq-4.33", "eq-4.40", "eq-4.43", "eq-5.5", "eq-5.15", "text-taylor"}),
        ("derivative", {"eq-2.14", "eq-3.8", "eq-4.9", "eq-5.9"}),
        ("at_xi", {"eq-2.13", "eq-3.11", "eq-4.42", "eq-5.5"}),
        ("integral", {"eq-6.1", "eq-6.11", "eq-6.12"}),
        ("remainder_integral", {"eq-4.32", "eq-4.33", "eq-4.40", "eq-4.43"}),
    ],
)
def test_every_claim_that_reads_a_spoiled_answer_fails(readings, method, some_readers):
    readers = {id for id in readings if method in readings[id]}
    readers.discard("text-five-point")  # it compares the right sides of two formulas, and drops the left
    assert some_readers <= readers
    assert [id for id in readers if survives(all_claims()[id], method)] == []


def test_a_circular_check_would_be_found():
    def taylor(f, a, h):
        remainder = f(a + h) - f(a) - h * f.d(1, a)
        return f(a + h), f(a) + h * f.d(1, a) + remainder

    claim = Claim("text-circular", "holds", taylor, lambda draw: draw.grids(3), "")
    assert check_claim(claim, MIN_DPS, 0).status == "pass"
    assert read_by(claim) == {"d"}
    assert survives(claim, "d")


@pytest.mark.parametrize("id", ["eq-4.31", "eq-4.43"])
def test_the_bound_of_pi_is_tried_closely_and_is_needed(id):
    claim = all_claims()[id]
    near = max(cases_of(claim), key=lambda case: abs(case["f"].rate * case["h"]))
    assert near["f"].rate * near["h"] == 3
    assert claim.is_true(near)
    assert not claim.is_true(near | {"f": replace(near["f"], rate=near["f"].rate * 7 / 6)})


def test_the_series_of_4_31_diverges_at_k_0():
    claim = all_claims()["eq-4.31"]
    case = cases_of(claim)[0]
    assert "do not tend to 0" in str(claim.says(case | {"k": 0}).rhs)
    assert r"$k \ge 1$" in claim.conditions
