import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest

from paperlib import InputError
from paperlib.paper import verify

EQUATIONS = [
    f"eq-{section}.{n}" for section, last in {2: 16, 3: 36, 4: 58, 5: 17, 6: 13}.items() for n in range(1, last + 1)
]
ALGORITHMS = [f"algorithm-{number}" for number in ("2.1", "2.2", "2.3", "5.1", "5.2", "6.1", "6.2")]
TABLES = [f"table-{number}" for number in range(1, 10)]
FAULTY = "3.9 3.11 3.12 4.10 4.14 4.25 4.28 4.30 4.31 4.37 4.39 4.40 4.43 4.56 4.58"
FAULTY += " 5.2 5.3 5.4 5.10 5.12 6.1 6.8 6.9 6.11"


@pytest.fixture(scope="module")
def ledger():
    return verify()


def with_verdict(ledger, *verdicts):
    return [record.id for record in ledger if record.verdict in verdicts]


def not_borne_out(ledger):
    return [f"{record.id}: {record.note}" for record in ledger if record.status != "pass"]


def test_every_numbered_item_is_there_in_order_and_the_rest_is_prose(ledger):
    ids = [record.id for record in ledger]
    assert ids[:156] == EQUATIONS + ALGORITHMS + TABLES
    assert all(id.startswith("text-") for id in ids[156:])
    assert len(set(ids)) == len(ids)


def test_every_verdict_is_borne_out(ledger):
    assert not_borne_out(ledger) == []
    assert all(record.statement and record.note for record in ledger)


@pytest.mark.parametrize(("seed", "dps"), [(1, 15), (-(2**64), 101)])
def test_the_verdicts_do_not_depend_on_the_seed_or_the_precision(seed, dps):
    assert not_borne_out(verify(dps=dps, seed=seed)) == []


def test_only_six_items_are_definitions_and_every_other_has_cases(ledger):
    six = ["eq-2.2", "eq-3.20", "eq-4.8", "eq-4.13", "eq-4.18", "eq-4.23"]
    assert with_verdict(ledger, "definition") == six
    assert [record.id for record in ledger if not record.cases] == six
    assert all(re.search(r"used by eq-\d", ledger[id].note) for id in six)


def test_the_faults_are_the_known_ones(ledger):
    others = ["algorithm-5.1", "algorithm-6.1", "table-4", "text-before-4.16", "text-forward-backward"]
    assert with_verdict(ledger, "corrected") == [*(f"eq-{number}" for number in FAULTY.split()), *others]
    assert with_verdict(ledger, "refuted") == ["text-4.31-hypothesis"]


def test_the_misprints_are_the_known_ones_and_change_no_verdict(ledger):
    misprinted = {record.id.removeprefix("eq-"): record.verdict for record in ledger if record.misprints}
    assert misprinted == {
        **dict.fromkeys(["3.35", "4.15", "4.22", "4.47", "6.6", "algorithm-6.2"], "holds"),
        **dict.fromkeys(["4.1", "5.1", "5.6", "5.11"], "interpreted"),
        **dict.fromkeys(["4.14", "5.2", "5.3", "5.12", "6.1", "6.8"], "corrected"),
    }
    assert ledger["6.1"].as_dict()["misprints"][0] == {"printed": "L_i(x_0)", "meant": "L_i(x)"}


@pytest.mark.parametrize(
    ("id", "piece"),
    [("3.35", "+ +32.585806"), ("5.1", "x_0} (k+1"), ("5.3", "x_0} (t+1"), ("6.1", "L_i(x_0)"), ("alg 6.2", "i = 1,2")],
)
def test_the_printed_form_keeps_its_misprint(ledger, id, piece):
    assert piece in ledger[id].sections()["As printed"]


@pytest.mark.parametrize(
    ("id", "verdict", "words"),
    [
        # Outside the range that the paper gives or implies: a condition.
        ("3.6", "holds", "1 <= r"),
        ("3.7", "holds", "1 <= r"),
        ("4.57", "holds", "k <= n + 1"),
        ("4.58", "corrected", "k <= n"),
        # Inside it: a fault, or a reading if a run of terms is empty.
        ("3.11", "corrected", "r = 0"),
        ("3.5", "interpreted", "m = 1"),
        ("3.17", "interpreted", "r = 0"),
        ("4.44", "interpreted", "k = 0"),
        ("4.52", "interpreted", "k = 0"),
        ("5.7", "interpreted", "t = 0"),
    ],
)
def test_the_ends_of_a_range_are_judged_by_one_rule(ledger, id, verdict, words):
    assert ledger[id].verdict == verdict
    assert words in str(ledger[id])


def test_notes_are_typeset_for_jupyter_and_plain_for_the_terminal(ledger):
    for record in ledger:
        assert not re.search(r"[$\\]", str(record)), record.id
        for text in (
            record.note_tex,
            record.statement_tex,
            record.counterexample_tex(),
            *record.conditions,
            *(fault.counterexample_tex() for fault in record.faults),
        ):
            assert not re.search(r"[_^*<>$\\]", re.sub(r"\$.+?\$", "", text)), record.id
        assert record.paraphrase or not record.id.startswith("text-")
        assert record.paraphrase == ("paraphrase" in record._repr_markdown_()) != ("As printed" in record.sections())
    assert r"\boxed{+ a_t f(x)}" in ledger["5.3"]._repr_markdown_()
    assert "$f(x) = 1$, $x = 0$" in ledger["5.3"]._repr_markdown_()


def test_each_fault_and_nothing_else_has_a_counterexample(ledger):
    faulty = with_verdict(ledger, "corrected", "refuted")
    assert [record.id for record in ledger if record.counterexample] == faulty
    assert [record.id for record in ledger if "transcription" in record.note] == []
    for id in faulty:
        found = ledger[id].counterexample
        assert found.inputs
        assert found.lhs != found.rhs or found.lhs.startswith("undefined")
        assert all(fault.counterexample_tex().endswith(".") for fault in ledger[id].faults)


def test_a_fault_that_recurs_has_one_name_and_one_explanation(ledger):
    faults = [(record.id, fault) for record in ledger for fault in record.faults]
    assert len({(fault.name, fault.explanation_tex, fault.gravity) for _, fault in faults}) == len(
        {fault.name for _, fault in faults}
    )
    assert [id for id, fault in faults if fault.name == ledger["4.25"].faults[0].name] == [
        "eq-4.25",
        "eq-5.2",
        "eq-6.8",
    ]
    boundary = ["eq-3.11", "eq-3.12", "eq-6.1", "algorithm-5.1", "algorithm-6.1"]
    assert [id for id, fault in faults if fault.gravity == "boundary"] == boundary


def test_no_reading_stands_under_a_correction(ledger):
    assert ledger["4.10"].sections()["Reading"] == "k-1! is read as (k-1)!."
    assert [fault.name for record in ledger for fault in record.faults if "read as" in fault.explanation_tex] == []


def test_the_series_are_refuted_on_a_function_that_no_abel_sum_rescues(ledger):
    for id in "text-4.31-hypothesis", "4.40", "4.43":
        assert ledger[id].faults[-1].counterexample.inputs.f == "exp(x)"


def test_a_note_refers_only_to_items_that_exist(ledger):
    named = {id.rstrip(".") for record in ledger for id in re.findall(r"\b(?:eq|text|table)-[\w.-]+", record.note)}
    assert len(named) > 10
    assert named <= {record.id for record in ledger}


@pytest.mark.parametrize(
    ("id", "inputs", "lhs", "rhs"),
    [
        # Worked by hand from the page.
        ("3.11", {"f": "1", "n": "0", "r": "0"}, "1", "2"),  # f_0 + f_I[0]
        ("3.9", {"f": "1", "n": "1", "r": "1"}, "1", "0"),  # both sums are empty or 0
        ("4.10", {"f": "x", "x": "0", "nodes": "[1]", "k": "0"}, "0", "2"),  # f(1) + 1 * 1
        ("5.3", {"f": "1", "x": "0", "nodes": "[1]", "t": "1"}, "0", "2"),  # f(1)/1 + f(0)
        ("5.10", {"f": "1", "n": "1", "h": "1", "t": "1"}, "0", "2"),  # a_1 = +1
        # In runs long enough to print the faulty term apart from the right ones.
        ("4.30", {"f": "x", "h": "2", "n": "1", "k": "7"}, "1", "2"),  # 2 A_1 against A_1 (f(2) - f(-2))
        ("6.11", {"f": "1", "h": "h", "n": "2"}, "4h", "-11h"),  # xi_2 is 6 too small, and 4 V^(2) is 5/2
        ("6.9", {"f": "x", "a": "0", "n": "1"}, "h^2/2", "-h/2 + h^2/2"),  # (h - 1) h/2
        ("6.1", {"f": "1", "x": "0", "h": "1", "nodes": "[0, 1]"}, "1", "undefined (it divides by zero)"),
    ],
)
def test_counterexamples_can_be_checked_by_hand(ledger, id, inputs, lhs, rhs):
    found = ledger[id].counterexample
    assert inputs.items() <= found.inputs.items()
    assert (found.lhs, found.rhs) == (lhs, rhs)


def test_the_json_has_the_stated_format(ledger):
    data = json.loads(ledger.json())
    assert data | {"claims": None} == {"schema_version": 1, "dps": 50, "seed": 0, "claims": None}
    for claim in data["claims"]:
        assert list(claim)[:8] == ["id", "verdict", "status", "cases", "counterexample", "note", "misprints", "uses"]
        assert claim["counterexample"] is None or list(claim["counterexample"]) == ["inputs", "lhs", "rhs"]


def test_the_json_is_the_committed_file_on_every_version_of_mpmath(ledger):
    """`make test` runs this on mpmath 1.4 with gmpy2, and `make test-compat` on 1.3 without."""
    assert ledger.json().encode() == (Path(__file__).parents[2] / "results" / "ledger.json").read_bytes()


def test_an_item_alone_gives_the_record_that_it_has_in_the_whole(ledger):
    assert list(verify(["6.11", "table-4", "eq-6.11"])) == [ledger["eq-6.11"], ledger["table-4"]]
    assert verify("4.31") == ledger["eq-4.31"]


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("Theorem 3.1", ["eq-3.1", "eq-3.2"]),
        ("Theorem 3.1 (ii)", ["eq-3.1", "eq-3.2"]),
        ("thm 4.3", ["eq-4.32"]),
        ("corollary-4.3.6", ["eq-4.41", "eq-4.42"]),
        (["5.4", "Theorem 5.1"], ["eq-5.4", "eq-5.3", "eq-5.5"]),
    ],
)
def test_a_theorem_stands_for_its_equations(name, ids):
    assert [record.id for record in verify(name)] == ids


def test_up_to_adds_cases_and_never_takes_any_away(ledger):
    further = verify(["5.5", "4.26", "4.58"], up_to=8)
    assert further.passed
    assert all(record.cases > ledger[record.id].cases for record in further)
    assert json.loads(further.json())["up_to"] == 8
    assert verify("5.5", up_to=1) == ledger["5.5"]


def test_orders_up_to_adds_cases_on_every_kind_of_grid(ledger):
    further = verify(["5.5", "4.24", "5.11", "4.30", "4.31", "4.40", "4.43"], dps=15, orders_up_to=8)
    assert further.passed
    assert all(record.cases > ledger[record.id].cases for record in further)
    assert json.loads(further.json())["orders_up_to"] == 8


def test_the_summary_is_english(ledger):
    assert verify(["2.1", "2.3", "4.10"]).summary().startswith("3 items: 2 hold, 1 holds once corrected. This run")


def test_threads_and_the_global_precision_change_nothing():
    jobs = [(id, dps) for id in ("eq-4.31", "table-7", "eq-5.15") for dps in (17, 61)]
    with mpmath.workdps(5), ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda job: verify(*job), jobs))
        assert mpmath.mp.dps == 5
    assert together == [verify(*job) for job in jobs]
    assert not_borne_out(together) == []


def test_a_ledger_is_immutable_and_can_be_pickled(ledger):
    assert pickle.loads(pickle.dumps(ledger)) == ledger
    with pytest.raises(AttributeError):
        ledger["5.3"].counterexample.lhs = "2"


@pytest.mark.parametrize(
    ("written", "id"),
    [
        ("5.3", "eq-5.3"),
        ("(3.10)", "eq-3.10"),
        (" Equation 3.1 ", "eq-3.1"),
        ("Table 8", "table-8"),
        ("Table 6.", "table-6"),
        ("table8", "table-8"),
        ("alg 5.1", "algorithm-5.1"),
        ("TEXT-NEWTON", "text-newton"),
    ],
)
def test_ids_as_people_write_them(ledger, written, id):
    assert ledger[written].id == id


@pytest.mark.parametrize(
    ("written", "nearest"),
    [
        ("5.33", "eq-5.17, eq-5.16, eq-5.15"),
        ("table-10", "table-9, table-8, table-7"),
        ("tabel-8", "table-8"),
        ("lagrange", "text-lagrange"),
    ],
)
def test_an_unknown_id_gets_the_nearest_ones(written, nearest):
    with pytest.raises(InputError, match=f"no item '{written}'; the nearest are {nearest}"):
        verify(written)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"id": 3.10}, "must be text"),
        ({"id": ["5.3", None]}, "must be text"),
        ({"id": ""}, "no item"),
        ({"id": "9" * 10_000}, "no item"),
        ({"id": "Theorem 4.5"}, "no item 'Theorem 4.5'; the nearest are Theorem 4"),
        ({"up_to": 21}, "up_to"),
        ({"orders_up_to": 13}, "orders_up_to"),
        ({"dps": 14}, "dps"),
        ({"dps": 10**9}, "dps"),
        ({"seed": Fraction(1, 2)}, "seed"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        verify(**arguments)
