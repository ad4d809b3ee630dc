from collections import Counter

import pytest

from paperlib.paper.counts import CASES, Count, closed_forms, count, evaluate, formulas
from paperlib.paper.counts.tally import Counted


def test_each_operation_is_counted_once_and_a_change_of_sign_is_free():
    tally = Counter()
    a, b = Counted(6, tally), Counted(4, tally)
    assert (-((a + b) * (a - b) - b) / b * a).value == -24
    assert tally == {"additions": 1, "subtractions": 2, "multiplications": 2, "divisions": 1}


@pytest.mark.parametrize("n", [1, 4, 10])
def test_horners_rule_takes_n_of_each_operation_beyond_the_table(n):
    entries = n * (n + 1) // 2
    assert count(8, "horner", n, n) == Count(n, 2 * entries + n, n, entries)


@pytest.mark.parametrize(("table", "formula"), [(table, formula) for table in CASES for formula in CASES[table]])
def test_a_closed_form_predicts_a_case_that_it_was_not_fitted_to(table, formula):
    predicted = [evaluate(form, 15, 2) for form in closed_forms(table, formula).values()]
    assert predicted == list(count(table, formula, 15, 2))


def test_a_formula_that_gets_the_wrong_value_is_not_counted(monkeypatch):
    monkeypatch.setattr(formulas, "fornberg", lambda x, f, t, k: formulas.equation_5_5(x, f, t, k + 1))
    with pytest.raises(ArithmeticError, match="wrong value"):
        count.__wrapped__(9, "fornberg", 5, 2)
