import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools import ROOT
from tools.site.build import build
from tools.site.links import link_faults
from tools.site.markup import Document


def test_the_projects_site_has_every_page_and_no_broken_link(tmp_path):
    assert build(ROOT, tmp_path) == []
    sources = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("docs/*.md")]
    pages = ["results/index.html", *(path.relative_to(ROOT).with_suffix(".html") for path in sources)]
    home = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert [page for page in pages if f'href="{page}"' not in home] == []


def test_links_lead_to_pages_and_linked_files_come_along(tmp_path, write_files):
    outputs = [
        new_output("display_data", {"text/markdown": "| $x$ |\n| - |\n| [1](../README.md) |", "text/plain": "hidden"}),
        new_output("display_data", {"text/latex": "$$a<b$$"}),
        new_output("display_data", {"image/svg+xml": "<svg/>", "text/plain": "<figure errors>"}),
        new_output("stream", text="1 < 2"),
    ]
    notebook = new_notebook(cells=[new_markdown_cell("# One\n## A part"), new_code_cell("f()", outputs=outputs)])
    layout = {
        "README.md": "# Home\n[a](notebooks/one.ipynb#a-part) [b](docs/z.md) [c](docs/a.md) [d](src) [e](a%20b.csv)",
        "notebooks/one.ipynb": nbformat.writes(notebook),
        "docs/a.md": "# Second",
        "docs/z.md": "# First",
        "src/code.py": "x = 1",
        "a b.csv": "1,2",
        "private.csv": "not linked",
    }
    out = write_files(tmp_path / "site", {"stale.html": ""})
    assert build(write_files(tmp_path / "project", layout), out) == []

    built = {str(path.relative_to(out)) for path in out.rglob("*.*") if "assets" not in path.parts}
    pages = {"index", "notebooks/one", "docs/a", "docs/z", "src/index", "src/code.py"}
    assert built == {f"{page}.html" for page in pages} | {"a b.csv"}
    page = (out / "notebooks/one.html").read_text(encoding="utf-8")
    assert page.index("First") < page.index("Second")
    assert re.findall(r'<script type="math/tex[^>]*>(.*?)</script>', page) == ["x", "a<b"]
    for piece in ['<td><a href="../index.html">1</a>', 'alt="figure errors"', "<pre>1 &lt; 2</pre>"]:
        assert piece in page
    assert "hidden" not in page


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


def test_headings_have_githubs_anchors():
    document = Document(str)
    document.markdown("# The `--dps` option (3.21)\n## Limits")
    document.markdown("## Limits")
    assert [anchor for _, anchor, _ in document.headings] == ["the---dps-option-321", "limits", "limits-1"]


def test_markdown_leaves_maths_alone_and_maths_leaves_code_alone():
    html = Document(str).markdown(r"$a_1 * b_1 * \{c\}$ and `$HOME/$USER`")
    assert r'<script type="math/tex">a_1 * b_1 * \{c\}</script>' in html
    assert "<code>$HOME/$USER</code>" in html
