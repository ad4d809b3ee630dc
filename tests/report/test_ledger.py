import json
import re
from dataclasses import replace

import pytest

from paperlib.paper import verify
from paperlib.report.ledger import LedgerReport

IDS = ["eq-2.1", "eq-2.2", "eq-4.1", "eq-4.2", "eq-4.31", "eq-5.3", "table-4", "text-newton", "text-4.31-hypothesis"]


@pytest.fixture(scope="module")
def report():
    return LedgerReport(verify(IDS, dps=15))


def test_the_file_is_the_ledger(report):
    [(name, text)] = report.files().items()
    assert name == "ledger.json"
    assert [claim["id"] for claim in json.loads(text)["claims"]] == IDS


def test_verdicts_are_counted_by_kind_of_item(report):
    assert {row[0]: " ".join(row[2:]) for row in report.counts().rows} == {
        "holds": "1 0 0 1 2",
        "interpreted": "2 0 0 0 2",
        "corrected": "2 0 1 0 3",
        "refuted": "0 0 0 1 1",
        "definition": "1 0 0 0 1",
    }


def test_a_correction_is_typeset_with_its_counterexample_and_links_to_its_page(report):
    assert list(report.corrections().entries) == ["eq-4.31", "eq-5.3", "table-4"]
    [(note, change, counterexample)] = report.corrections(5, 6).entries.values()
    assert note.startswith("**[(5.3)](../results/catalogue/eq-5.3.md).** ")
    assert change == "For $+ f(x)$ read $+ a_t f(x)$."
    assert counterexample.endswith("$n = 0$ and $t = 1$, the left side is $0$ but the right side is $2$.")


def test_each_view_picks_its_own_items(report):
    assert [re.findall(r"\[(.*?)\]", row[-1]) for row in report.readings().rows] == [["(4.1)"], ["(4.2)"]]
    assert [re.findall(r"\[(.*?)\]", row[-1]) for row in report.misprints().rows] == [["(4.1)"], ["(5.3)"], ["(5.3)"]]
    assert list(report.prose().entries) == ["text-newton"]
    assert list(report.refutations().entries) == ["text-4.31-hypothesis"]


def test_the_page_lists_every_item_and_no_note_breaks_its_table(report):
    rows = report.markdown().partition("### Every item\n\n")[2].splitlines()[2:]
    assert [re.search(r"catalogue/(.*?)\.md", row)[1] for row in rows] == IDS
    assert {len(re.findall(r"(?<!\\)\|", row)) for row in rows} == {6}


def test_a_correction_that_was_not_borne_out_says_so(report):
    failed = replace(report.ledger["5.3"], status="fail", counterexample=None, note_tex="Not borne out.")
    page = LedgerReport(replace(report.ledger, claims=(failed,))).markdown()
    assert "bore out 0 of" in page
    assert "| Not borne out. |" in page
