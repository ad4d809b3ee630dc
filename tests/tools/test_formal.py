"""The parts of `make formal` that need no Coq. Its controls test the rest, each time it runs."""

from fractions import Fraction

import pytest

from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.statements import O
from paperlib.paper.formal import Theorem
from tools.formal import coq, survey, tie
from tools.formal.__main__ import required

ZERO, ONE, H = "(IZR Z0)", "(IZR (Zpos xH))", "(Rinv (INR (S (S O))))"
F_0, F_H = f"(D f O {ZERO})", f"(D f O {H})"


def difference(formula, printed, variables="f"):
    theorem = Theorem("Trial.v", "trial", f"Theorem trial {variables} :")
    claim = Claim("text-trial", "holds", formula, lambda draw: ())
    return tie.Instance(theorem, claim, {"h": Fraction(1, 2)}).difference(coq.Answer("stated", printed))


def test_without_coq_it_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(coq.FormalError, match="apt install coq libcoq-coquelicot"):
        coq.prepare(tmp_path / "formal", [])


@pytest.mark.parametrize(
    ("left", "right", "reason"),
    [
        (f"(Rdiv (Rminus {F_H} {F_0}) {H})", f"(D f (S O) {ZERO})", ""),
        (f"(Rminus {F_H} {F_0})", f"(D f (S O) {ZERO})", tie.LEFT_SIDES),
        (f"(dd f (@cons R {H} (@cons R {ZERO} (@nil R))))", f"(D f (S O) {ONE})", tie.RIGHT_SIDES),
        (f"(Rdiv {F_0} {ZERO})", ZERO, "the theorem divides by zero"),
    ],
)
def test_each_side_is_compared(left, right, reason):
    assert difference(lambda f, h: (f[0, h], f.d(1, 0)), f"(@eq R {left} {right})") == reason


@pytest.mark.parametrize(
    ("constant", "power", "variables", "reason"),
    [
        ("K", "(S O)", "f", ""),
        ("K", "O", "f", "the orders in h differ"),
        ("K", "(S O)", "f h", "the bound is not one for every h"),
        ("K0", "(S O)", "f", "the bound is not one for every h"),  # Tie.v's name for a K that is chosen after h
    ],
)
def test_an_o_term_is_a_bound_for_every_h(constant, power, variables, reason):
    printed = f"(Rle (Rabs (Rminus {F_H} {F_0})) (Rmult {constant} (pow (Rabs {H}) {power})))"
    assert difference(lambda f, h: (f(h), f(0) + O(1)), printed, variables) == reason


@pytest.mark.parametrize(("second", "reason"), [("O", ""), ("(S O)", "one derivative is taken at several ξ")])
def test_one_xi_may_not_be_split_in_two(second, reason):
    printed = f"(@eq R {ZERO} (Rminus (D f O (ξ O)) (D f O (ξ {second}))))"
    assert difference(lambda h: (0, 0), printed) == reason


def test_the_cases_reach_a_late_fault_and_the_boundaries():
    def cases(id):
        return [instance.case for instance in tie.instances(None, all_claims()[id])]

    assert {(case["n"], case["k"]) for case in cases("eq-4.30")} == {(n, k) for n in (1, 2, 3) for k in range(8)}
    assert any(case["x"] in case["X"] for case in cases("eq-3.1"))
    assert any(len(set(case["X"])) < len(case["X"]) for case in cases("eq-3.1"))
    assert {case["h"] > 0 for case in cases("eq-6.11")} == {True, False}


def test_forty_five_items_need_a_theorem_and_each_has_a_class_of_smoothness():
    orders = {id: survey.smoothness(id) for id in required()}
    assert len(orders) == 45
    assert [orders[id] for id in ("eq-3.16", "eq-4.32", "eq-6.11")] == ["n+m+1", "k+1", "3*n"]
