import csv
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import mpmath
import pytest

from paperlib import InputError, paper
from paperlib.paper import Experiment
from paperlib.report import ExperimentReport, Reproduction, pages
from paperlib.report.picture import Picture

COMMITTED = Path(__file__).parents[2] / "results"
# The lines of the first release's page by which its folder is known.
RELEASED_PAGE = """\
<!-- Written by `paperlib reproduce`, which replaces this page and the files that it shows. -->

[comparison.csv](comparison.csv) has them all.
Files: [table5.csv](tables/table5.csv), [table5.md](tables/table5.md), [table5.tex](tables/table5.tex).
![theta](figures/theta.svg)
[ledger.json](ledger.json) has the same for programs.
"""


@pytest.fixture
def quickly(monkeypatch):
    """Check and prove one item, and draw no figure."""
    monkeypatch.setattr(pages, "verify", partial(paper.verify, ["4.20"]))
    monkeypatch.setattr(pages, "prove", partial(paper.prove, ["4.20"]))
    monkeypatch.setattr(pages.TablesAndFigures, "_parts", lambda self: [paper.table(5)])


@pytest.fixture
def released(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "README.md").write_text(RELEASED_PAGE)
    for name in ["comparison.csv", "ledger.json", "tables/table5.csv"]:
        (tmp_path / name).write_text("older")
    return tmp_path


def names(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_it_writes_what_the_notebooks_committed(cli, tmp_path):
    for name in "docs", "notebooks", "paperlib":  # as in a checkout, where the pages link to these
        (tmp_path / name).symlink_to(COMMITTED.parent / name)
    tmp_path /= "results"
    run = cli("reproduce", "--out", tmp_path)
    assert run.status == 0
    assert "0 differ without one" in run.out
    assert names(tmp_path) <= names(COMMITTED)
    assert all(name.startswith("figures/") for name in names(COMMITTED) - names(tmp_path))
    for name in names(tmp_path):
        if name != "README.md" and not name.startswith("figures/"):  # these show the libraries' versions
            assert (tmp_path / name).read_bytes() == (COMMITTED / name).read_bytes(), name


def test_a_folder_of_the_first_release_is_brought_up_to_date_and_then_replaced_again(cli, released, quickly):
    assert cli("reproduce", "--out", released, "--dps", 20).status == 0
    assert cli("reproduce", "--out", released).status == 0
    assert (released / "tables/table5.csv").read_bytes() == (COMMITTED / "tables/table5.csv").read_bytes()
    assert "At 50 digits" in (released / "catalogue/eq-4.20.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["errata.md", "errata.tex", "notation.md", "proofs.json", "catalogue/README.md"])
def test_a_users_file_there_is_not_lost_to_a_new_file_of_the_same_name(cli, released, quickly, name):
    (released / name).parent.mkdir(exist_ok=True)
    (released / name).write_text("mine")
    run = cli("reproduce", "--out", released)
    assert run.status == 2
    assert (released / name).read_text() == "mine"
    assert (released / "README.md").read_text() == RELEASED_PAGE


def test_a_difference_from_the_paper_fails_and_names_the_cell(cli, tmp_path, misprint, quickly):
    misprint("table7", "3.00e-02", "3.01e-02")
    run = cli("reproduce", "--out", tmp_path)
    assert run.status == 1
    assert "mismatch: table-7, row 0.85, column newton_forward: printed 3.01e-02, computed 3.004" in run.err
    with (tmp_path / "comparison.csv").open(encoding="utf-8") as file:
        assert [row["printed"] for row in csv.DictReader(file) if row["status"] == "mismatch"] == ["3.01e-02"]


def test_a_disproof_fails_and_shows_on_the_page(cli, tmp_path, quickly, monkeypatch):
    proofs = paper.prove(["4.20"])
    disproved = replace(proofs, proofs=(replace(proofs["eq-4.20"], status="disproved"),))
    monkeypatch.setattr(pages, "prove", lambda track: disproved)
    run = cli("reproduce", "--out", tmp_path)
    assert run.status == 1
    assert "disproved: eq-4.20" in run.err
    assert "**Disproved.**" in (tmp_path / "catalogue/eq-4.20.md").read_text(encoding="utf-8")


def test_too_few_digits_are_refused(cli, tmp_path):
    run = cli("reproduce", "--dps", 8, "--out", tmp_path / "new")
    assert (run.status, run.out) == (2, "")
    assert "dps" in run.err
    assert not (tmp_path / "new").exists()


TABLES = COMMITTED / "tables"
PAPERS = {"function": "exp(x)*(1+x) + x*sin(x)", "start": "1", "step": "0.25", "count": "9"}


def options(**changes):
    return [f"--{name}={value}" for name, value in (PAPERS | changes).items()]


def test_the_papers_settings_give_the_papers_tables(cli, tmp_path):
    assert cli("experiment", *options(out=tmp_path)).status == 0
    pairs = {"samples": "table5", "errors_classical": "table6", "errors_modified": "table7", "equations": "equations"}
    for ours, theirs in pairs.items():
        assert (tmp_path / f"tables/{ours}.csv").read_bytes() == (TABLES / f"{theirs}.csv").read_bytes()
    assert len(list(tmp_path.glob("figures/*.svg"))) == 4


def test_decimals_are_exact(cli, tmp_path):
    run = cli("experiment", *options(function="x^5/0.1", start="0.1", step="0.1", at="0.3,0", out=tmp_path))
    assert run.status == 0
    _, at_a_node, at_zero = (tmp_path / "tables/errors_classical.csv").read_text().splitlines()
    assert at_a_node.startswith("0.3,0,")
    assert at_zero.startswith(f"0,1.2{'0' * 28}e-02,")  # 10 * 0.1 * 0.2 * 0.3 * 0.4 * 0.5


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"function": "sinn(x)"}, "sinn"),
        ({"function": "(x+1"}, "^"),
        ({"function": "9^9^9^9"}, "^"),
        ({"function": "1/(x-1.5)"}, "x = 1.5"),
        ({"step": "0"}, "--step"),
        ({"start": "one"}, "--start"),
        ({"count": "100000000"}, "--count"),
        ({"at": "1,,2"}, "item 2 of --at"),
        ({"anchors": "2"}, "odd"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(cli, tmp_path, change, message):
    run = cli("experiment", *options(out=tmp_path / "new", **change))
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(("at", "interval"), [({}, "[-1.15, 1.15]"), ({"at": "0.1,2"}, "[-1, 2]")])
def test_the_summary_names_its_interval_and_its_certificate(cli, tmp_path, monkeypatch, at, interval):
    monkeypatch.setattr("paperlib.report.save", lambda *_: None)  # the figures take seconds
    run = cli("experiment", *options(function="1/(1+25x^2)", start="-1", out=tmp_path, **at))
    assert f"461 evenly spaced points of {interval}" in run.out
    assert "Certified to 50 digits" in run.out


@pytest.fixture
def no_figures(monkeypatch):
    """They take seconds."""
    monkeypatch.setattr("paperlib.report.picture.Picture.of", lambda _, name, caption: Picture(name, caption, ""))


def test_uneven_nodes_with_every_digit_asked_for(cli, tmp_path, no_figures):
    run = cli("experiment", "--function=exp(x)", "--nodes=11,9,8,7,5,4,2,1,0", "--digits=100", f"--out={tmp_path}")
    page = (tmp_path / "README.md").read_text(encoding="utf-8")
    for text in (" ".join(run.out.split()), page):
        assert "Certified to 102 digits" in text and "The CSV files hold 100 significant digits" in text
    with mpmath.workdps(120):
        assert f"\n1,{mpmath.nstr(mpmath.e, 100)}e+00\n" in (tmp_path / "tables/samples.csv").read_text()
    for table in tmp_path.glob("tables/*.csv"):
        assert {len(digits) for digits in re.findall(r"\d\.(\d+)e", table.read_text())} == {99}
    links = re.findall(r"\]\((.*?)\)", page)
    assert len(links) == 19 and all((tmp_path / link).is_file() for link in links)
    for table in [*tmp_path.glob("tables/*.md"), *tmp_path.glob("tables/*.tex")]:
        text = table.read_text(encoding="utf-8")
        assert "{exp}" in text and not re.search(r"\(3\.\d\d\)|tag", text)
    assert page.count("It is for `f(x) = exp(x)`") == 4


def test_samples_from_a_file_keep_their_decimals(cli, tmp_path, no_figures):
    (file := tmp_path / "gauge.csv").write_text("y;t\n" + "".join(f"{t**5},1;{t}\n" for t in (0, 1, 2, 4, 5, 7)))
    run = cli("experiment", f"--samples={file}", "--x=t", "--y=y", "--digits=60", f"--out={tmp_path / 'out'}")
    assert "residuals" in run.out and "closer" not in run.out
    assert f"0,1.{'0' * 59}e-01" in (tmp_path / "out/tables/samples.csv").read_text()
    residuals = (tmp_path / "out/tables/errors_classical.csv").read_text()
    assert f"\n7,-1.26{'0' * 57}e+03," in residuals  # 7 * 6 * 5 * 3 * 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give --function or --samples"),
        (["--function=x"], "give --nodes, or all of"),
        (["--function=x", "--nodes=0,1,3,2,4,5"], "item 4 of --nodes, 2, is out of order"),
        (["--function=x", "--nodes=0,1", "--step=1"], "--step does not go with --nodes"),
        (["--function=x", "--nodes=0,1", "--y=2"], "--y does not go with --function"),
        (["--function=x", "--nodes=0,1", "--digits=0"], "--digits must be"),
        (["--samples=FILE", "--at=1"], "--at does not go with --samples"),
        (["--samples=FILE"], "on line 5, 2, is out of order: the nodes must ascend or descend; give --sort"),
    ],
)
def test_options_that_do_not_make_an_experiment_are_named(cli, tmp_path, arguments, message):
    (file := tmp_path / "table.csv").write_text("x,y\n0,1\n1,2\n3,3\n2,4\n4,5\n5,6\n")
    run = cli("experiment", *(argument.replace("FILE", str(file)) for argument in arguments), f"--out={tmp_path}/new")
    assert run.status == 2 and message in run.err and not (tmp_path / "new").exists()


def test_the_papers_tables_with_every_digit_asked_for(no_figures):
    files = Reproduction(62, digits=60).tables.files()
    for name in ("tables/table5.csv", "tables/table7.csv", "tables/equations.csv", "comparison.csv"):
        assert max(map(len, re.findall(r"\d\.(\d+)e", files[name]))) == 59
    with pytest.raises(InputError, match="digits must be a whole number from 1 to 48"):
        Reproduction(50, digits=49)
    with pytest.raises(InputError, match="digits must be a whole number from 1 to 13"):
        ExperimentReport(Experiment("x", range(6), dps=15), digits=14)
