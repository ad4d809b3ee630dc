"""The figures that the README and the manual quote are those of results/."""

import csv
import json
import re
from collections import Counter

from tools import ROOT


def words(path):
    """A page on one line, without its links."""
    return " ".join(re.sub(r"\[([^][]*)\]\([^)]*\)", r"\1", (ROOT / path).read_text(encoding="utf-8")).split())


README = words("README.md")
CELLS = list(csv.DictReader((ROOT / "results/comparison.csv").read_text(encoding="utf-8").splitlines()))


def test_the_cells_that_match():
    names = [cell["item"].replace("table-", "Table ") if "table" in cell["item"] else "(3.21)-(3.36)" for cell in CELLS]
    matches = Counter(name for name, cell in zip(names, CELLS, strict=True) if cell["status"] == "match")
    stated = re.findall(r"\| ([^|]+) \| (\d+ of \d+) \|", words("docs/reproduce.md"))
    assert dict(stated) == {name: f"{matches[name]} of {total}" for name, total in Counter(names).items()}
    assert f"Of {len(CELLS)} printed numbers and table cells, {matches.total()} match" in README


def test_the_faults():
    assessment = words("results/assessment.md")
    faults, wrong = re.search(r"There are (\d+) faults\*\*, of which (\d+) would", README).groups()
    assert f"We found {faults} distinct faults" in assessment
    assert f": {wrong} that would give a reader a wrong result" in assessment
    faulty, corollaries = re.search(r"(\d+) of the (\d+) corollaries", README).groups()
    assert f"Of the {corollaries} corollaries, {faulty} need a correction" in assessment
    assert "6 of the 8 are true as printed. Theorem 5.1 and Theorem 6.1 are true once corrected" in assessment
    assert "six of the eight are true as printed, and Theorems 5.1 and 6.1 need a correction" in README


def test_how_far_the_paper_is_checked():
    manual = words("docs/verification.md")
    proofs = json.loads((ROOT / "results/proofs.json").read_bytes())["proofs"]
    claims = json.loads((ROOT / "results/ledger.json").read_bytes())["claims"]
    pages = [claim["page_checked"] for claim in claims if claim["id"].startswith("eq-")]
    assert f"{sum(bool(proof['all_sizes']) for proof in proofs)} equations in all" in manual
    assert f"{sum(pages)} of the {len(pages)} numbered equations" in manual


def test_the_readme_lists_every_page_of_the_manual():
    table = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Manual")[2]
    assert {ROOT / page for page in re.findall(r"\((docs/.*?)\)", table)} == set(ROOT.glob("docs/**/*.md"))
