import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from paperlib.paper import transcript, verify
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking import page
from paperlib.paper.claims.checking.claim import REGISTRY
from paperlib.paper.oracle import Polynomial
from paperlib.paper.transcript.formula import Change, changed
from paperlib.paper.transcript.reader import FalseError, MisfitError, Page, PageError, Text, UndefinedError
from tests.paper.transcript.mutation import TARGET, all_mutants, share_caught

CUBIC = {"f": Polynomial([0, 0, 0, 1]), "x": Fraction(2), "X": [Fraction(i) for i in (0, 1, 3, 4)], "n": 3, "k": 0}


def read(formula, where=""):
    Page(transcript.entry("no-such-item"), Text(formula, where)).require_true(CUBIC)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (r"x_0 + x_1 + \ldots + x_n", "8"),
        (r"(x - x_0)(x - x_1) \ldots (x - x_n)", "4"),
        (r"\frac{1}{1^2} - \frac{1}{2^2} + \ldots + (-1)^{n-1} \frac{1}{n^2}", "31/36"),
        (r"x^2 + x^4 + \ldots + x^{2n}", "84"),
        (r"n(n-1) \ldots (n-k+1)", "1"),  # an empty run, whose printed terms drop out
        (r"\frac{1}{n-1!} + \frac{1}{2n!}", "361/720"),
        (r"f[x_0, x_1, \ldots x_n]", "1"),
        (r"f[\underbrace{x, \ldots x}_{n \text{ times}}]", "6"),
        (r"\sum_{i=1}^{n} 2 \prod_{j=1, j \neq i}^{n} j", "22"),
        (r"\sum_{i_1 < i_2 < \ldots < i_{n-1} = 1}^{n} i_1 i_2", "11"),
        (r"\int_0^x f''(t)(x-t)^1 dt", "8"),
        (r"\frac{f^{(n)}(\xi)}{n!}", "1"),
    ],
)
def test_values_worked_by_hand(formula, value):
    read(f"{formula} = {value}")
    with pytest.raises(FalseError):
        read(f"{formula} = {value} + 1")


@pytest.mark.parametrize(
    ("formula", "where", "error"),
    [
        ("x_{n+1} = 0", "", UndefinedError),
        ("a_2 = 1", r"a_i = 1, \quad i = 1, 3, \ldots", UndefinedError),
        ("a_2 = 1", "a_i = a_{i+1}", UndefinedError),
        (r"\frac{1}{k} = 0", "", UndefinedError),
        (r"x_0 + x_1 + \ldots + 2x_n = 12", "", MisfitError),
        (r"x_0 x^0 + x_1 x^1 + \ldots + x_n x^{n+1} = 0", "", MisfitError),
        ("f(x) = 8", r"\xi \in \{x, x_1, \ldots x_n\}", FalseError),
        ("f(x) = 8", "x = 3", FalseError),
        ("f(x) = (8", "", PageError),
    ],
)
def test_what_is_not_so_or_has_no_value_fails(formula, where, error):
    with pytest.raises(error):
        read(formula, where)


def test_it_reaches_all_but_two_formulas_and_says_why_not_those():
    shown = [id for id in transcript.ids() if transcript.entry(id).formula]
    records = verify([id for id in shown if not page.is_evaluated(id)])
    assert [record.id for record in records] == ["eq-3.20", "eq-4.47"]
    assert all(record.page_note and not record.page_checked and not record.faults for record in records)


def test_the_record_and_the_ledger_say_whether_the_page_was_checked():
    records = verify(["5.3", "4.8", "algorithm-5.1", "table-1"], dps=15)
    assert [record.as_dict()["page_checked"] for record in records] == [True, True, True, False]
    assert not any(record.page_note for record in records)


@pytest.fixture
def plant(monkeypatch):
    """Change a piece of an item's LaTeX."""

    def plant(id, right, wrong, key="formula"):
        item = transcript._items()[id][1]
        assert changed(item[key], [Change(right, wrong)]) != item[key]
        monkeypatch.setitem(item, key, changed(item[key], [Change(right, wrong)]))

    return plant


@pytest.fixture
def correct(monkeypatch):
    """Give the first fault of a claim other pieces."""

    def correct(id, *pieces):
        claim = all_claims()[id]
        monkeypatch.setitem(REGISTRY, id, replace(claim, faults=[claim.faults[0].mended_by(*pieces)]))

    return correct


def assert_fails(id, reason):
    record = verify(id, dps=15)
    assert (record.status, record.page_checked) == ("fail", False)
    assert f"the page of {id}" in record.note
    assert reason in record.note
    assert (record.faults, record.counterexample) == ((), None)  # the pages and the errata would publish them
    assert reason in record.sections()["Note"]


def test_a_wrong_term_in_5_5_fails_it_and_the_algorithm_that_uses_it(plant):
    plant("eq-5.5", r"+ a_t\biggr)", r"- 7a_t\biggr)")
    assert_fails("eq-5.5", "is false")
    assert_fails("algorithm-5.1", "is false")


def test_too_high_an_order_fails_as_such(plant):
    plant("eq-6.11", "O(h^{2n+2})", "O(h^{2n+4})")
    assert_fails("eq-6.11", "its error is of a lower order in h")


def test_a_false_correction_of_4_14_fails(correct):
    correct("eq-4.14", (r"\frac{-j}{i-j}", r"\frac{-j}{j+i}"))
    assert_fails("eq-4.14", "once mended, is false")


def test_a_false_correction_of_6_11_fails(correct):
    first, (printed, _) = all_claims()["eq-6.11"].corrections
    correct("eq-6.11", first, (printed, r"\frac{n^{2k+3}\tilde{a}_0}{2k+3}"))
    assert_fails("eq-6.11", "once mended")


def test_a_correction_of_a_page_that_is_true_fails(plant):
    plant("eq-4.25", "(-1)^n h^n", "n! h^n (-1)^n")
    assert_fails("eq-4.25", "does not fail for the reason declared")


def test_a_needless_piece_of_a_correction_fails(correct):
    correct("eq-4.25", *all_claims()["eq-4.25"].corrections, (r"\frac{j}{j-i}", r"\frac{-j}{i-j}"))
    assert_fails("eq-4.25", r"is true without the change to \frac{j}{j-i}")


@pytest.mark.parametrize(
    ("id", "right", "wrong", "key"),
    [
        ("eq-4.14", "(-i+2)(-i+1)", "(-i+2)(-i+1)(-i)", "formula"),
        ("eq-4.15", r"\times -(i+1)", r"\times (i+1)", "formula"),
        ("eq-3.13", r"\delta^3 f_{-1}", r"\delta^3 f_{-2}", "formula"),  # a term of a run that has a hint
        ("eq-5.15", "O(h^4)", "O(h^5)", "formula"),
        ("eq-6.6", "(-1)^{i-1}}{i^k}", "(-1)^{i}}{i^k}", "where"),
        ("eq-4.31", r"- \frac{1}{2^m}", r"+ \frac{1}{2^m}", "where"),
        ("algorithm-6.2", r"k = 0 \text{ to }", r"k = 1 \text{ to }", "formula"),
    ],
)
def test_a_fault_in_any_part_of_a_page_fails(plant, id, right, wrong, key):
    plant(id, right, wrong, key)
    assert_fails(id, "")


def test_a_seeded_sample_of_small_changes_is_caught():
    mutants = [mutant for mutant in all_mutants() if mutant.in_formula]
    assert len(mutants) > 7000
    assert share_caught(Counter(mutant.outcome() for mutant in random.Random(0).sample(mutants, 400))) >= TARGET


@pytest.mark.parametrize(
    "key",
    [
        *("divided-difference", "repeated-argument", "integer-divided-difference", "binomial-coefficient"),
        *("forward-difference", "backward-difference", "falling-factorial", "rising-factorial", "reciprocal-power-sum"),
    ],
)
def test_the_notation_that_the_reader_knows_by_itself_agrees_with_its_listed_definition(key):
    sizes = {"n": 4, "r": 2, "k": 2, "m": 2, "i": 3, "j": 1, "s": Fraction(1, 3), "h": 1, "x": Fraction(1, 2)}
    case = {"f": Polynomial([1, -2, 3, 5, -7, 11]), **sizes} | (
        {} if "ward" in key else {"X": [*map(Fraction, range(5))]}
    )
    where = transcript.symbols()["lagrange-polynomial"].definition + "\ni_p = 2p"
    Page(transcript.entry("no-such-item"), Text(transcript.symbols()[key].definition, where)).require_true(case)
