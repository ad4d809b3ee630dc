import json
import re
from dataclasses import replace

import pytest

from paperlib.paper.claims import all_claims
from paperlib.paper.proofs import symbols


def test_the_table_has_one_line_for_each_item_and_then_the_faults(cli):
    run = cli("verify")
    assert (run.status, run.err) == (0, "")
    rows = re.findall(r"^ (\S+) +\w+ +pass +\d+ *$", run.out, re.MULTILINE)
    assert rows == list(all_claims())
    assert "\neq-4.10\n  The remainder should be subtracted, not added." in run.out
    assert run.out.count("transcription") == 1
    assert f"{len(rows)} items: " in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_one_item_is_shown_in_full_and_a_confirmed_fault_is_no_failure(cli):
    run = cli("verify", "5.3")
    assert run.status == 0
    headings = [line for line in run.out.splitlines() if line and line[0] != " "]
    assert headings[0] == "eq-5.3: corrected (pass, 40 cases)"
    assert headings[1:5] == ["As printed", "Conditions", "Correction", "Counterexample"]
    assert "results/catalogue/eq-5.3.md\n  source: paperlib/paper/claims/s5_differentiation.py" in run.out
    assert "f[x,x,x_0..x_n]" in run.out  # Rich would take the brackets for markup
    assert "the left side is 0 but the right side is 2." in " ".join(run.out.split())


def test_prose_is_labelled_and_its_sides_are_named(cli):
    run = cli("verify", "text-4.31-hypothesis")
    assert "a paraphrase" in run.out
    assert "the left side of (4.31) at k = 1 is 1/2" in " ".join(run.out.split())
    assert "transcription" not in run.out


def test_higher_orders(cli):
    assert "(pass, 56 cases)" in cli("verify", "5.5", "--orders-up-to", "6").out  # 4 sizes, 7 orders, 2 polynomials
    assert '"t": [0, 5]' in cli("prove", "5.11", "--orders-up-to", "5", "--json").out


@pytest.mark.parametrize("command", ["verify", "prove"])
@pytest.mark.parametrize(("flag", "most"), [("--up-to", 20), ("--orders-up-to", 12)])
def test_a_size_out_of_range_is_refused_by_its_flag(cli, command, flag, most):
    run = cli(command, flag, most + 1)
    assert run.status == 2
    assert run.err.startswith(f"error: {flag} must be a whole number from 1 to {most}")


def test_a_theorem_at_larger_sizes(cli):
    ledger = json.loads(cli("verify", "Theorem 5.1", "--up-to", 4, "--json").out)
    assert {claim["id"]: claim["cases"] for claim in ledger["claims"]} == {"eq-5.3": 50, "eq-5.4": 50, "eq-5.5": 50}


def test_an_item_that_stops_short_of_the_size_asked_for_says_so(cli, monkeypatch):
    monkeypatch.setattr("paperlib.paper.claims.s4_combinations.MOST_N", 7)
    run = cli("verify", "4.58", "4.11", "--up-to", 8)
    assert run.status == 0
    assert re.fullmatch(r"note: checked only up to 7, .*: eq-4.58\n", run.err)


def test_an_item_whose_printed_form_is_data(cli):
    assert "f(1+sh) = 6.278035 + 2.761468 s + 0.449747 s(s-1)\n  + s(s-1)(s-2) theta(s)" in cli("verify", "3.29").out
    assert "newton, subtractions: 3*n*(n+1)/2" in cli("verify", "table-8").out


def test_json_holds_the_items_named_and_the_options(cli):
    run = cli("verify", "table-8", "5.3", "--json", "--dps", 20, "--seed", 3)
    ledger = json.loads(run.out)
    assert (run.status, ledger["dps"], ledger["seed"]) == (0, 20, 3)
    assert [(claim["id"], claim["status"]) for claim in ledger["claims"]] == [("table-8", "pass"), ("eq-5.3", "pass")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["5.3", "5.33"], "no item '5.33'; the nearest are eq-5.17"),
        (["[bold]"], "no item '[bold]'"),
        (["--dps", "3"], "dps"),
        (["--up-to", "99"], "from 1 to 20"),
        (["--seed", "many"], "seed"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_result(cli, arguments, message):
    run = cli("verify", *arguments)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize(("formula", "status"), [(lambda n: (n, n + 1), "fail"), (lambda n: 1 // 0, "error")])
@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_verdict_that_is_not_borne_out_exits_with_1(cli, monkeypatch, formula, status, options):
    monkeypatch.setitem(all_claims(), "eq-2.1", replace(all_claims()["eq-2.1"], formula=formula))
    run = cli("verify", "2.1", "2.3", *options)
    assert (run.status, run.err) == (1, "not borne out: eq-2.1\n")
    assert status in run.out
    assert "eq-2.3" in run.out
    assert "holds (fail" not in run.out
    assert run.out.count("Holds as printed") == 1


def test_an_item_says_what_was_shown_and_a_missing_proof_says_why(cli):
    run = cli("prove", "5.4", "4.31")
    assert (run.status, run.err) == (0, "")
    headings = [line for line in run.out.splitlines() if line and line[0] != " "]
    assert headings == ["eq-5.4: proved once corrected", "Shown", "Assumes", "All sizes", "eq-4.31: no proof", "Why"]
    assert "results/catalogue/eq-5.4.md" in run.out
    assert "$" not in run.out


def test_the_table_has_a_line_for_each_item_and_each_reason_once(cli, monkeypatch):
    few = {id: all_claims()[id] for id in ("eq-4.11", "eq-4.31", "eq-4.40")}
    monkeypatch.setattr("paperlib.paper.selection.all_claims", lambda: few)
    run = cli("prove")
    assert re.search(r"eq-4.11 +proved +n 1..5, i 1..5", run.out)
    assert run.out.count("infinite series") == 1
    assert "3 items: 1 proved without correction, 2 without a proof." in run.out


def test_json_for_a_theorem_and_a_note_on_the_limit(cli, monkeypatch):
    monkeypatch.setitem(symbols.LIMITS, "eq-3.2", 4)
    run = cli("prove", "Theorem 3.1", "--up-to", 5, "--json")
    found = {proof["id"]: proof["sizes"]["n"] for proof in json.loads(run.out)["proofs"]}
    assert (run.status, found) == (0, {"eq-3.1": [0, 5], "eq-3.2": [0, 4]})
    assert re.fullmatch(r"note: proved only up to 4, .*: eq-3.2\n", run.err)


@pytest.mark.parametrize(
    ("formula", "message"),
    [(lambda x: (x, -x), "disproved: eq-2.1\n"), (lambda x: x.missing, "the prover broke down on: eq-2.1\n")],
)
def test_a_disproof_or_a_breakdown_exits_with_1(cli, monkeypatch, formula, message):
    monkeypatch.setitem(all_claims(), "eq-2.1", replace(all_claims()["eq-2.1"], formula=formula))
    run = cli("prove", "2.1", "4.11")
    assert (run.status, run.err) == (1, message)
    assert "eq-4.11: proved" in run.out


@pytest.mark.parametrize("arguments", [["Theorem 9.9"], ["5.5", "--up-to", "0"], ["--up-to", "1000"]])
def test_bad_input_to_prove_exits_with_2_and_prints_no_result(cli, arguments):
    run = cli("prove", *arguments)
    assert (run.status, run.out) == (2, "")
