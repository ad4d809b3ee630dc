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
from paperlib.report.catalogue.graph import sources
from paperlib.report.catalogue.standing import Standing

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
    assert "**Proved at fixed sizes.**" in section(page, "What is proved")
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
    assert "the left side is $0$ but the right side is $2$" in page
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
def test_the_errata_open_with_the_verdict_and_go_from_grave_to_slight(files, name):
    opening, _, body = files[name].partition("may continue a product")
    assert all(words in opening for words in ["paperlib project, version", "distinct faults", "least-squares", "O(h)"])
    places = [body.index(text) for text in ["(5.3)", "(3.9)", "Table 4", "(4.25)", "Misprints", "(3.35)"]]
    assert places == sorted(places)
    assert "(4.20)" not in files[name]


def test_a_repeated_fault_is_explained_once_and_an_erratum_says_how_far_it_is_proved():
    ids = ["4.30", "4.31", "4.39"]
    catalogue = Catalogue(paper.verify(ids, dps=15), paper.prove(ids))
    errata = catalogue.files()["errata.tex"]
    assert errata.count(r"\subsection*{Fault") == 1
    assert "(4.31) as corrected.} It is checked on cases." in errata
    assert "(4.30) as corrected.} It is proved" in errata


def committed(name):
    """A page's words, without its links."""
    return re.sub(r"\[([^][]*)\]\([^)]*\)", r"\1", (RESULTS / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("id", "sentence"),
    [
        ("5.3", "It reaches (5.4). The fault does not reach (5.5)."),
        ("5.4", "This fault comes from (5.3). The fault does not reach (5.5)."),
        ("4.25", "The fault does not reach (4.24)."),
        ("4.28", "The fault does not reach (4.26)."),
        ("6.8", "The fault does not reach (6.6)."),
        ("6.9", "The fault does not reach (6.6)."),
        ("5.4", "- Uses: (5.3), (5.9).\n- Used by: (5.5), "),
    ],
)
def test_a_page_says_what_uses_it_and_how_far_its_fault_reaches(id, sentence):
    assert sentence in committed(f"catalogue/eq-{id}.md")


def test_the_assessment_is_short_and_has_a_row_for_each_theorem():
    page, theorems = committed("assessment.md"), ["2.1", "3.1", "4.1", "4.2", "4.3", "4.4", "5.1", "6.1"]
    assert 750 < len(re.findall(r"\S*\w\S*", page)) < 1100
    assert re.findall(r"^\| (\d\.\d) \|", page, re.MULTILINE) == theorems
    assert "[Theorem 5.1](../assessment.md#the-theorems)" in (RESULTS / "catalogue/eq-5.5.md").read_text("utf-8")


def test_the_graph_joins_results_through_the_steps_between_them():
    ids = ["2.1", "3.1", "3.2", "3.11", "4.1", "4.2", "4.32", "4.41", "4.42"]
    assert sources(Standing(paper.verify(ids, dps=15).claims, paper.prove(ids)).results) == {
        "Theorem 2.1": [],
        "Theorem 3.1": ["Theorem 2.1"],
        "Corollary 3.1.2": ["Theorem 3.1"],
        "Theorem 4.1": ["Theorem 2.1"],
        "Theorem 4.3": [],
        "Corollary 4.3.6": ["Theorem 4.1", "Theorem 4.3"],
    }


def test_no_page_has_more_maths_than_github_will_set():
    """It allows a page 2,000 formulas and opening braces together."""
    for path in RESULTS.rglob("*.md"):
        formulas = re.findall(r"```math.*?```|\$\$.*?\$\$|\$.*?\$", path.read_text("utf-8"), re.DOTALL)
        assert sum(1 + formula.count("{") for formula in formulas) <= 2000, path.name


def test_a_verdict_that_was_not_borne_out_is_neither_a_pass_nor_an_erratum(catalogue):
    failed = replace(catalogue.ledger["5.3"], status="fail", counterexample=None, faults=(), note_tex="It failed.")
    files = replace(catalogue, ledger=replace(catalogue.ledger, claims=(failed,))).files()
    assert "**Verdict: not borne out.**" in files["catalogue/eq-5.3.md"]
    assert "## The corrected formula" not in files["catalogue/eq-5.3.md"]
    assert "Proved" not in files["catalogue/eq-5.3.md"]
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
            if re.fullmatch(r"L\d+", anchor):
                assert target.read_text("utf-8").splitlines()[int(anchor[1:]) - 1].startswith(("@", "def ", "    "))
            elif anchor:
                headings = re.findall(r"^#+ (.*)", pages[target], re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_the_committed_errata_compile_with_no_line_in_the_margin(tmp_path):
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", RESULTS / "errata.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log
