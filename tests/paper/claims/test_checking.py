"""The judge itself: each way in which a verdict can be wrong must be noticed."""

import inspect
from dataclasses import replace
from fractions import Fraction

import pytest

from paperlib.paper import verify
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.cases import Seeded
from paperlib.paper.claims.checking.claim import Claim, holds
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import Close, ForSome, Less, O, Undefined, each, is_true
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.oracle import Polynomial


def small(draw):
    return ({"n": n} for n in range(4))


def judged(verdict, formula, cases=small, excluded=None):
    faults = [Fault(name, "It is wrong.") for name in inspect.getfullargspec(formula).kwonlyargs]
    faults += [Fault("a hypothesis", "It is missing.", excluded=excluded)] if excluded else []
    return check_claim(Claim("text-trial", verdict, formula, cases, faults=faults), 20, 0)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ((1, 1, 1), (1, 1, 2)),
        ((1, 1 + O(2)), (1, 2 + O(2))),
        (Close(0, Fraction(1, 1000), 3), Close(0, Fraction(1, 999), 3)),
        (Less(1, 2), Less(2, 2)),
        (ForSome(2, Polynomial([0, 0, 1]), [1, 2]), ForSome(5, Polynomial([0, 0, 1]), [1, 2])),
        ((0, 0), (0, 0 * Undefined("no value"))),
        (each((1, 1), Less(1, 2)), each((1, 2), Less(1, 2))),
    ],
)
def test_each_kind_of_statement_can_be_false(true, false):
    assert is_true(true)
    assert not is_true(false)


def test_one_false_case_fails_a_claim_and_is_named():
    record = judged("holds", lambda n: (n * n, n if n < 3 else 9))
    assert (record.status, record.cases) == ("fail", 4)
    assert "n = 2 gives 4 against 2" in record.note


def test_a_formula_with_a_fault_cannot_be_said_to_hold():
    assert judged("holds", lambda n, *, printed: (n, n + printed)).status == "fail"


def test_a_claim_without_cases_fails():
    assert judged("holds", lambda n: (n, n), lambda draw: ()).status == "fail"


@pytest.mark.parametrize("formula", [lambda n: (1 // n, 1), lambda n: (n / 1, n)], ids=["a crash", "a double"])
def test_a_broken_check_is_an_error(formula):
    assert judged("holds", formula).status == "error"


def test_a_correction_gets_the_first_counterexample():
    record = judged("corrected", lambda n, *, printed: (n + n, n * n if printed else 2 * n))
    assert record.status == "pass"
    assert record.as_dict()["counterexample"] == {"inputs": {"n": "1"}, "lhs": "2", "rhs": "1"}


@pytest.mark.parametrize(
    "formula",
    [
        pytest.param(lambda n: (n, n), id="no fault is coded"),
        pytest.param(lambda n, *, printed: (n, n), id="the printed form is right"),
        pytest.param(lambda n, *, printed: (n, n + 1), id="the corrected form is wrong"),
        pytest.param(lambda n, *, printed_a, printed_b: (n, n + printed_a), id="one of two faults is none"),
    ],
)
def test_a_needless_or_wrong_correction_fails(formula):
    record = judged("corrected", formula)
    assert (record.status, record.counterexample) == ("fail", None)


@pytest.mark.parametrize(
    ("order", "status"),
    [(O(2), "pass"), (O(2, sharp=True), "pass"), (O(1), "pass"), (O(1, sharp=True), "fail"), (O(3), "fail")],
)
def test_the_order_of_a_central_difference_is_measured(order, status):
    def central(f, a, h):
        return f.d(1, a), (f(a + h) - f(a - h)) / (2 * h) + order

    assert judged("holds", central, lambda draw: draw.fine_grid(3)).status == status


def test_each_fault_gets_the_counterexample_that_it_gives_by_itself():
    record = judged("corrected", lambda n, *, a, b: (0, (a and n == 3) + (b and n > 0)))
    assert [fault.counterexample.inputs.n for fault in record.faults] == ["3", "1"]
    assert record.counterexample.inputs.n == "1"


@pytest.mark.parametrize(("n", "status"), [(-1, "pass"), (9, "fail")])
def test_a_missing_hypothesis_must_exclude_a_false_case(n, status):
    assert judged("corrected", lambda n: (abs(n), n), excluded=lambda draw: [{"n": n}]).status == status


@pytest.mark.parametrize(("power", "rhs"), [(2, "h + h^2"), (3, None)])
def test_a_difference_that_the_o_term_absorbs_is_no_counterexample(power, rhs):
    def rectangle(f, a, h, *, printed):
        return f.integral(a, a + h), h * f(a) + printed * h**power + O(3)

    record = judged("corrected", rectangle, lambda draw: draw.grids(0, beyond=False))
    assert (record.counterexample and record.counterexample.rhs) == rhs


def test_orders_up_to_finds_a_fault_that_starts_at_a_high_order():
    claim = all_claims()["eq-5.5"]
    faulty = replace(claim, formula=lambda f, x, X, n, t: claim.formula(f, x, X, n, t) if t < 5 else (0, 1))
    assert [check_claim(faulty, 15, 0, orders_up_to=order).status for order in (0, 4, 5)] == ["pass", "pass", "fail"]


def test_an_id_cannot_be_declared_twice():
    with pytest.raises(ValueError, match="twice"):
        holds(next(iter(all_claims())), small)(lambda n: (n, n))


def test_a_claim_declared_late_is_found_in_its_place():
    verify("5.1")
    try:
        holds("eq-5.3b", small)(lambda n: (n, n))
        assert [record.status for record in verify(["5.1", "5.3b"])] == ["pass", "pass"]
        ids = list(all_claims())
        assert ids[ids.index("eq-5.3") :][:3] == ["eq-5.3", "eq-5.3b", "eq-5.4"]
    finally:
        del all_claims()["eq-5.3b"]


def test_an_id_of_no_known_kind_is_refused_at_once():
    with pytest.raises(ValueError, match="an id is one of eq"):
        holds("lemma-1", small)


def drawn(id, seed=0):
    return list(all_claims()[id].cases(Seeded(20, seed, id)))


def test_the_seed_chooses_the_numbers_but_not_the_sizes():
    def column(name, seed):
        return [case[name] for case in drawn("eq-5.5", seed)]

    assert column("X", 1) == column("X", 1) != column("X", 2)
    assert [*zip(column("n", 1), column("t", 1), strict=True)] == [*zip(column("n", 2), column("t", 2), strict=True)]


def test_every_claim_on_a_random_grid_meets_both_signs_of_h():
    steps = {id: {case["h"] > 0 for case in drawn(id) if "h" in case} for id in all_claims() if "table" not in id}
    assert [id for id, signs in steps.items() if len(signs) == 1] == ["text-4.31-hypothesis"]  # a chosen example


def test_up_to_raises_both_sides_of_a_grid():
    cases = list(all_claims()["eq-5.11"].cases(Seeded(20, 0, "", up_to=9)))
    assert {(9, 0), (0, 9), (9, 9)} <= {(case["m"], case["n"]) for case in cases}


def test_up_to_stops_where_the_cost_would_explode():
    draw = Seeded(20, 0, "", up_to=20)
    assert max(case["n"] for case in all_claims()["eq-4.47"].cases(draw)) == draw.stopped_at == 12


def test_the_boundary_cases_are_tried():
    split = drawn("eq-3.1")
    assert {(0, 0), (4, 0), (4, 4)} <= {(case["n"], case["r"]) for case in split}
    assert any(case["x"] in case["X"] for case in split)
    assert any(len(set(case["X"])) <= case["n"] for case in split)
    assert {(0, 2, 0), (2, 0, 4)} <= {(case["m"], case["n"], case["t"]) for case in drawn("eq-5.11")}
