"""The site, on a small project. `make site` builds the real one, which takes too long for here."""

import json
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import paperlib
from tools import ROOT
from tools.site.api import public_names, returned_classes, source_address
from tools.site.build import build
from tools.site.links import link_faults
from tools.site.sources import copy_sources

README = """# Home
[a](notebooks/one.ipynb#the---dps-option-321) [b](docs/a.md) [c](src) [d](a%20b.csv) $f[0](x)$

| part | pages |
| - | - |
| Guide | [First](docs/z.md), [Second](docs/a.md) |
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory, write_files):
    outputs = [
        new_output("display_data", {"text/markdown": "| $x$ |\n| - |\n| [1](../README.md) |", "text/plain": "unseen"}),
        new_output("display_data", {"text/latex": "$$a<b$$"}),
        new_output("display_data", {"image/svg+xml": "<svg/>", "text/plain": "<figure errors>"}),
    ]
    cells = [new_markdown_cell("# One\n## The `--dps` option (3.21)"), new_code_cell("f()", outputs=outputs)]
    layout = {
        "README.md": README,
        "notebooks/one.ipynb": nbformat.writes(new_notebook(cells=cells)),
        "docs/a.md": "# Second\nBy (4.20), with --flags:\n```math\nc^2\n```",
        "docs/z.md": "# First\n## Table 6: errors",
        "src/code.py": "x = 1  # (4.20)",
        "a b.csv": "1,2",
        "private.csv": "not linked",
    }
    out = write_files(tmp_path_factory.mktemp("site"), {"stale.html": ""})
    assert build(write_files(tmp_path_factory.mktemp("project"), layout), out) == []
    return out


def test_links_lead_to_pages_and_linked_files_come_along(site):
    pages = {path.relative_to(site).with_suffix("").as_posix() for path in site.rglob("*.html")}
    assert pages == {"index", "search", "notebooks/one", "docs/a", "docs/z", "src/index", "src/code.py"}
    assert [path.name for path in site.rglob("*.csv")] == ["a b.csv"]


def test_the_menu_follows_the_readmes_table(site):
    page = (site / "notebooks/one.html").read_text(encoding="utf-8")
    assert re.findall(r'class="toctree-l1.*?href="[^"]*">(\w+)', page) == ["One", "First", "Second"]


def test_outputs_and_maths_are_set_as_on_a_git_host(site):
    notebook, page = ((site / name).read_text(encoding="utf-8") for name in ("notebooks/one.html", "docs/a.html"))
    for piece in [r"\(x\)", r"\[a&lt;b\]", "<table", 'href="../index.html"><span class="std std-doc">1<', "<img"]:
        assert piece in notebook
    assert "unseen" not in notebook
    assert r"\[c^2\]" in page
    assert "--flags" in page


def test_the_search_knows_the_papers_items(site):
    index = json.loads((site / "searchindex.js").read_text(encoding="utf-8").removeprefix("Search.setIndex(")[:-1])
    assert index["docnames"][index["terms"]["4.20"]] == "docs/a"
    [(page, anchor, _)] = index["indexentries"]["table 6"]
    assert (index["docnames"][page], anchor) == ("docs/z", "table-6-errors")


def test_a_missing_file_or_heading_fails_the_build(tmp_path, write_files):
    project = write_files(tmp_path / "project", {"README.md": "# Home\n[a](gone.py) [b](README.md#nowhere)"})
    faults = build(project, tmp_path / "site")
    assert faults[0] == "README.md: links to gone.py, which does not exist"
    assert any("nowhere" in fault for fault in faults)


def test_the_projects_pages_link_to_no_missing_file(tmp_path):
    assert copy_sources(ROOT, tmp_path) == []


def test_the_reference_has_each_public_name_once_and_the_classes_of_results():
    public = public_names()
    assert {"paperlib.differentiate", "paperlib.paper.verify", "paperlib.report.save"} <= public.keys()
    assert "paperlib.sampled.differentiate" not in public
    results = [paperlib.derivative_rule([0, 1], 1), paperlib.paper.table(1)]
    assert set(map(type, results)) <= {*public.values(), *returned_classes(public.values()).values()}


@pytest.mark.parametrize(("name", "line"), [("Interpolant", "class Interpolant"), ("anchored_fit", "def anchored_fit")])
def test_the_reference_links_to_the_line_of_a_definition(name, line):
    file, number = re.fullmatch(r"\.\./\.\./(.*)\.html#line-(\d+)", source_address("paperlib", name)).groups()
    assert (ROOT / file).read_text(encoding="utf-8").splitlines()[int(number) - 1].startswith(line)


@pytest.mark.parametrize(
    ("html", "complaint"),
    [
        ('<a href="gone.html">', "does not exist"),
        ('<img src="gone.svg">', "does not exist"),
        ('<a href="../outside.html">', "does not exist"),
        ('<a href="other.html#gone">', "no such heading"),
        ('<a href="#there">', "no such heading"),
        ('<script src="https://example.org/mathjax.js"></script>', "from the network"),
    ],
)
def test_a_broken_link_is_reported(tmp_path, write_files, html, complaint):
    sound = '<a href="other.html#there"></a><a href="https://example.org"></a>'
    write_files(tmp_path, {"site/index.html": sound + html, "site/other.html": '<p id="there">', "outside.html": ""})
    [fault] = link_faults(tmp_path / "site")
    assert complaint in fault
