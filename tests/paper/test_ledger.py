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
FAULTY = "3.6 3.7 3.9 3.11 3.12 4.10 4.14 4.25 4.28 4.30 4.31 4.37 4.39 4.40 4.43 4.56 4.58 5.2 5.3 5.4 5.10 5.12 6.8 6.9 6.11"  # noqa: E501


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
    prose = ["text-2.2-newton-part", "text-before-4.16", "text-forward-backward"]
    assert with_verdict(ledger, "corrected") == [*(f"eq-{number}" for number in FAULTY.split()), "table-4", *prose]
    assert with_verdict(ledger, "refuted") == [
        "text-modified-point-by-point",
        "text-4.31-hypothesis",
        "text-interpolation-cheaper",
        "text-derivative-cheaper",
    ]


def test_each_fault_and_nothing_else_has_a_counterexample_and_the_caveat(ledger):
    faulty = with_verdict(ledger, "corrected", "refuted")
    assert [record.id for record in ledger if record.counterexample] == faulty
    assert [record.id for record in ledger if "transcription" in record.note] == faulty
    for id in faulty:
        found = ledger[id].counterexample
        assert found.inputs
        assert found.lhs != found.rhs


def test_a_note_refers_only_to_items_that_exist(ledger):
    named = {id.rstrip(".") for record in ledger for id in re.findall(r"\b(?:eq|text|table)-[\w.-]+", record.note)}
    assert len(named) > 10
    assert named <= {record.id for record in ledger}


@pytest.mark.parametrize(
    ("id", "inputs", "lhs", "rhs"),
    [
        # Worked by hand from the page.
        ("3.6", {"f": "1", "r": "0"}, "1", "2"),  # f(x_0) + f[x]
        ("3.9", {"f": "1", "n": "1", "r": "1"}, "1", "0"),  # both sums are empty or 0
        ("4.10", {"f": "x", "x": "0", "nodes": "[1]", "k": "0"}, "0", "2"),  # f(1) + 1 * 1
        ("5.3", {"f": "1", "x": "0", "nodes": "[1]", "t": "1"}, "0", "2"),  # f(1)/1 + f(0)
        ("5.10", {"f": "1", "n": "1", "h": "1", "t": "1"}, "0", "2"),  # a_1 = +1
        ("text-interpolation-cheaper", {"n": "2", "r": "1"}, "18", "17"),  # 2 + 9 + 3 + 4 against 2 + 9 + 3 + 3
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
        assert list(claim) == ["id", "verdict", "status", "cases", "counterexample", "note"]
        assert claim["counterexample"] is None or list(claim["counterexample"]) == ["inputs", "lhs", "rhs"]


def test_the_json_is_the_committed_file_on_every_version_of_mpmath(ledger):
    """`make test` runs this on mpmath 1.4 with gmpy2, and `make test-compat` on 1.3 without."""
    assert ledger.json().encode() == (Path(__file__).parents[2] / "results" / "ledger.json").read_bytes()


def test_an_item_alone_gives_the_record_that_it_has_in_the_whole(ledger):
    assert list(verify(["6.11", "table-4", "eq-6.11"])) == [ledger["eq-6.11"], ledger["table-4"]]
    assert verify("4.31") == ledger["eq-4.31"]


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
        ({"dps": 14}, "dps"),
        ({"dps": 10**9}, "dps"),
        ({"seed": Fraction(1, 2)}, "seed"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        verify(**arguments)
