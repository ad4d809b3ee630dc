"""Readers copy what the notebooks do, so the notebooks use only public names, and report.studies for their figures."""

import ast
import re
from importlib import import_module

import pytest

from tools import ROOT
from tools.notebooks.files import read


def is_allowed(dotted):
    """Whether a name is a public package, is or lies within a name in the __all__ of one, or comes from the studies."""
    parts = dotted.partition("(")[0].split(".")
    if parts[0] != "paperlib" or parts[1:3] == ["report", "studies"]:
        return True
    depth = 2 if len(parts) > 1 and (ROOT / "paperlib" / parts[1]).is_dir() else 1
    return len(parts) == depth or parts[depth] in getattr(import_module(".".join(parts[:depth])), "__all__", [])


def internal_names(source):
    """What the code takes from inside paperlib, by an import or through a package, and the private members it uses."""
    nodes, imported = list(ast.walk(ast.parse(source))), {}
    used = []
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            used += [prefix + alias.name for alias in node.names]
            imported |= {alias.asname or alias.name: prefix + alias.name for alias in node.names}
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    for first, _, rest in (ast.unparse(node).partition(".") for node in attributes):
        used += [f"{imported[first]}.{rest}"] if first in imported else []
    private = [node.attr for node in attributes if re.match("_[^_]", node.attr)]
    return [name for name in used if not is_allowed(name)] + private


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/[!.]*.ipynb")), ids=lambda path: path.name)
def test_a_notebook_uses_only_public_names(path):
    assert internal_names("\n".join(cell.source for cell in read(path).cells if cell.cell_type == "code")) == []


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("from paperlib.core.rules.rule import derivative_rule", "paperlib.core.rules.rule.derivative_rule"),
        ("from paperlib.report import picture", "paperlib.report.picture"),
        ("import paperlib.paper.oracle", "paperlib.paper.oracle"),
        ("from paperlib import paper\npaper.ledger", "paperlib.paper.ledger"),
        ("import paperlib as pl\npl.difference_table(x, y)._cells", "_cells"),
    ],
)
def test_an_internal_name_is_found(source, found):
    assert internal_names(source) == [found]
