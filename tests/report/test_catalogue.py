import inspect
import posixpath
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from paperlib import paper
from paperlib.paper import transcript
from paperlib.paper.selection import find
from paperlib.report import Catalogue

RESULTS = Path(__file__).parents[2] / "results"
IDS = ["table-4", "eq-3.9", "eq-3.35", "table-6", "eq-4.20", "eq-4.25", "text-4.31-hypothesis", "eq-5.3", "eq-5.11"]


@pytest.fixture(scope="module")
def catalogue():
    return Catalogue(paper.verify(sorted(IDS), dps=15), paper.prove(IDS))


@pytest.fixture(scope="module")
def files(catalogue):
    return catalogue.files()


def section(page, heading):
    return page.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]


def test_one_page_says_what_an_equation_is_and_whether_it_is_true(files):
    page = files["catalogue/eq-4.20.md"]
    assert page.startswith("# (4.20) ")
    assert "**Verdict: holds.**" in page
    assert r"A_{-i} = (-1)^{i-1} \frac{n(n-1) \ldots (n-i+1)}{(n+1)(n+2) \ldots (i+n)}" in section(page, "As printed")
    assert "(../notation.md#two-sided-weight)" in section(page, "Symbols")
    assert "**Proved.**" in section(page, "What is proved")
    assert f"```python\n{inspect.getsource(find('4.20').formula)}```" in page
    assert "paperlib verify eq-4.20\npaperlib prove eq-4.20" in page
    assert "Previous: [Table 6](table-6.md)" in page
    assert "Next: [(4.25)](eq-4.25.md)" in page
    assert "transcri" not in page


def test_a_fault_is_shown_as_printed_and_then_in_the_whole_corrected_formula(files):
    page = files["catalogue/eq-5.3.md"]
    printed, corrected = section(page, "As printed"), section(page, "The corrected formula")
    assert r"\boxed{+ f(x)}" in printed
    assert "a_t f(x)" not in printed
    assert r"\boxed{+ a_t f(x)}" in corrected
    assert all(r"\frac{f^{(t)}(x)}{t!} =" in text and "a_0 = 1" in text for text in (printed, corrected))
    assert "the left side is $0$ and the right side is $2$" in section(page, "Counterexample")
    assert page.count("transcriber") == 1


def test_prose_is_labelled_as_a_paraphrase(files):
    page = files["catalogue/text-4.31-hypothesis.md"]
    assert "A paraphrase" in page
    assert "## As printed" not in page


def test_table_6_has_each_cell_beside_the_printed_one_and_explains_the_two_residues(files):
    page = files["catalogue/table-6.md"]
    rows = re.findall(r"^\| \d\.\d\d \| (.+?) \| (.+?) \|$", page, re.MULTILINE)
    marked = [row for row in rows if "†" in row[0]]
    assert len(rows) == 23 * 8
    assert marked == [("**1.73e-18** †", "**0** †"), ("**3.47e-18** †", "**0** †")]
    assert all(float(ours) == pytest.approx(float(theirs), 5e-3) for theirs, ours in set(rows) - set(marked))
    assert section(page, "Computed beside printed").count("round-off, with a 64-bit significand") == 2


def test_a_cell_that_differs_for_no_known_reason_says_so(catalogue, misprint):
    misprint("table6", "1.19e-02", "1.20e-02")
    assert (
        "**1.20e-02** †, computed **1.18591e-02** †. It is **not explained**"
        in (catalogue.files()["catalogue/table-6.md"])
    )


def test_the_index_is_in_the_papers_order(files):
    assert re.findall(r"\]\(([\w.-]+)\.md\)", files["catalogue/README.md"]) == IDS


@pytest.mark.parametrize("name", ["errata.md", "errata.tex"])
def test_the_errata_put_theorems_first_and_misprints_last(files, name):
    body = files[name].partition("may continue a product")[2]
    places = [body.index(text) for text in ["(5.3)", "(3.9)", "Table 4", "(4.25)", "Misprints", "(3.35)"]]
    assert places == sorted(places)
    assert "(4.20)" not in files[name]


def test_an_erratum_without_a_proof_says_so():
    errata = Catalogue(paper.verify(["4.43"], dps=15), paper.prove(["4.43"])).files()["errata.md"]
    assert "*Not proved.*" in errata
    assert "*Proved.*" not in errata


def test_a_verdict_that_was_not_borne_out_is_neither_a_pass_nor_an_erratum(catalogue):
    failed = replace(catalogue.ledger["5.3"], status="fail", counterexample=None, note_tex="It failed.")
    files = replace(catalogue, ledger=replace(catalogue.ledger, claims=(failed,))).files()
    assert "**Verdict: not borne out.**" in files["catalogue/eq-5.3.md"]
    assert "## The corrected formula" not in files["catalogue/eq-5.3.md"]
    assert "**not borne out**" in files["catalogue/README.md"]
    assert "did not settle (5.3)" in files["errata.tex"]
    assert "Counterexample" not in files["errata.tex"]


def test_every_link_of_the_committed_pages_leads_to_a_file_and_a_heading():
    pages = {path: path.read_text(encoding="utf-8") for path in RESULTS.rglob("*.md")}
    assert {path.stem for path in pages if path.parent.name == "catalogue"} == {"README", *transcript.ids()}
    for path, text in pages.items():
        prose = re.sub(r"```.*?```|\$.*?\$", "", text, flags=re.DOTALL)
        for address, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
            target = Path(posixpath.normpath(path.parent / address)) if address else path
            assert target.exists(), (path.name, address)
            if anchor:
                headings = re.findall(r"^#+ (.*)", pages[target], re.MULTILINE)
                assert anchor in [heading.lower().replace(":", "").replace(" ", "-") for heading in headings]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_the_committed_errata_compile_with_no_line_in_the_margin(tmp_path):
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", RESULTS / "errata.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log
