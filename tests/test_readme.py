"""The README's table of the paper's items says what results/ holds."""

import csv
import json
import re
from collections import Counter

from tools import ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_it_counts_the_cells_that_match():
    cells = list(csv.DictReader((ROOT / "results/comparison.csv").read_text(encoding="utf-8").splitlines()))
    names = [cell["item"].replace("table-", "Table ") if "table" in cell["item"] else "(3.21)-(3.36)" for cell in cells]
    matches = Counter(name for name, cell in zip(names, cells, strict=True) if cell["status"] == "match")
    stated = re.findall(r"^\| (.+?) \|.*\| (\d+ of \d+) \w+ match", README, re.MULTILINE)
    assert dict(stated) == {name: f"{matches[name]} of {total}" for name, total in Counter(names).items()}


def test_it_lists_the_equations_that_need_a_correction():
    claims = json.loads((ROOT / "results/ledger.json").read_bytes())["claims"]
    faulty = [claim["id"] for claim in claims if claim["verdict"] == "corrected" and not claim["id"].startswith("t")]
    stated = re.findall(r"\d\.\d+", " ".join(re.findall(r"once (.*) are corrected", README)))
    assert [f"eq-{number}" for number in stated] == faulty
