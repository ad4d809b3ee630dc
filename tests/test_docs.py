"""The examples of the README and the manual do what the pages say."""

import mpmath
import pytest

from tools import ROOT
from tools.examples import example_faults

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with mpmath.workdps(15):  # restores the precision, should an example set it
        faults = list(example_faults(page))
    assert not faults, "\n".join(faults)
