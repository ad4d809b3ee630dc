"""The checks can fail: a small change inside a coded formula, or to a printed number, is caught."""

import pytest

from paperlib.paper import verify
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.comparison import MIN_DPS
from tests.paper.claims.mutation import HARMLESS, mutants, reachable, sweep, with_fixed_cases


def test_every_mutant_is_caught_but_those_that_leave_a_true_statement():
    assert set(sweep()["pass"]) == HARMLESS


def test_each_claim_catches_a_mutant_of_its_own_formula_by_a_wrong_value():
    def catches_one(claim):
        candidates = (mutant for function in reachable(claim.formula) for mutant in mutants(function))
        return any(mutant.outcome(claim.id) == "fail" for mutant in candidates)

    # Tables 8 and 9 print their formulas as text, which the test below changes.
    coded = [c for c in all_claims().values() if c.verdict != "definition" and c.id not in ("table-8", "table-9")]
    assert [claim.id for claim in coded if not catches_one(claim)] == []


def test_without_a_mutation_the_same_runs_pass():
    assert [id for id in all_claims() if check_claim(with_fixed_cases(id), MIN_DPS, 0).status != "pass"] == []


@pytest.mark.parametrize(
    ("id", "file", "old", "new"),
    [
        ("table-1", "table1", "f[x_0, x_1, x_5]", "f[x_0, x_2, x_5]"),
        ("table-2", "table2", "f[x_2, x_3]", "f[x_0, x_3]"),
        ("table-3", "table3", r"\Delta^2 f_1", r"\frac{\Delta^2 f_1}{2!}"),
        ("table-4", "table4", "f_I[0,-1,3]", "f_I[0,1,3]"),
        ("table-4", "table4", "f_I[0,6]", "f_I[0,7]"),
        ("table-5", "table5", "23.9857632", "23.9857631"),
        ("table-6", "table6", "-4.54e-04", "4.54e-04"),
        ("table-6", "table6", "1.73e-18", "1.74e-18"),
        ("table-7", "table7", "5.19e-03", "5.18e-03"),
        ("table-8", "table8", "(2*n-1)*(n+1)", "(2*n+1)*(n+1)"),
        ("table-9", "table9", "(n+1)*C(n,k-1)-1", "(n+1)*C(n,k)-1"),
        ("eq-3.21", "equations", "0.005002", "0.005003"),
        ("eq-3.22", "equations", "s(s+1)(s+2)(s+3)", "s(s+1)(s+2)(s-3)"),
        ("eq-3.27", "equations", "t(t^2-1)", "s(s^2-1)"),
        ("eq-3.31", "equations", "0.116079", "0.116080"),
        ("eq-3.34", "equations", "-0.196912", "0.196912"),
    ],
)
def test_a_change_to_what_is_printed_is_caught(misprint, id, file, old, new):
    misprint(file, old, new)
    assert verify(id).status == "fail"
