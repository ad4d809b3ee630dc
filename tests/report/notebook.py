"""Run a notebook's cells in this process, which is quicker than a kernel, with other settings."""

import ast
import io
import json
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parents[2] / "notebooks"


class Run(NamedTuple):
    outputs: list[str]  # of each code cell after the settings, with any figure's SVG
    prose: list[str]
    following: list[str]  # the outputs of the cells that are not marked as the paper's own example or formulas

    @property
    def everything(self):
        return "\n".join([*self.outputs, *self.prose[1:]])


def run(number, **settings):
    """As papermill would: the settings override those of the cell tagged `parameters`."""
    [path] = FOLDER.glob(f"{number:02}_*.ipynb")
    names, result, follows = {}, Run([], [], []), True
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            result.prose.append(source)
            for line in source.splitlines():
                follows = not line.startswith("## The paper's") if line.startswith("## ") else follows
        elif "parameters" in cell["metadata"].get("tags", []):
            assert not names, "the settings must be the first code"
            _shown(source, names)
            assert settings.keys() <= names.keys()
            names |= settings
        elif shown := _shown(source, names):
            result.outputs.append(shown)
            result.following.extend([shown] * follows)
    return result


def _shown(source, names):
    body, printed = ast.parse(source).body, io.StringIO()
    last = ast.Expression(body.pop().value) if isinstance(body[-1], ast.Expr) else ast.parse("None", mode="eval")
    with redirect_stdout(printed):
        exec(compile(ast.Module(body, []), "cell", "exec"), names)
        value = eval(compile(last, "cell", "eval"), names)
    if hasattr(value, "svg"):
        return f"{printed.getvalue()}{value.legend}\n{value.svg}"
    for method in ("_repr_markdown_", "_repr_latex_"):
        if hasattr(value, method):
            return printed.getvalue() + getattr(value, method)()
    return printed.getvalue() + ("" if value is None else repr(value))
