"""The body of a page, from a notebook, a Markdown file, a source file or a folder."""

import re
from base64 import b64encode
from html import escape
from pathlib import Path
from urllib.parse import quote

from nbformat import NotebookNode

from tools.notebooks.files import read
from tools.site.markup import Document, code, maths

LANGUAGES = {".cff": "yaml", ".py": "python", ".toml": "toml", ".txt": "text", ".yml": "yaml", "Makefile": "make"}


def language_of(path: Path) -> str | None:
    return LANGUAGES.get(path.suffix or path.name)


def body(path: Path, name: str, document: Document) -> str:
    if path.suffix == ".ipynb":
        return "\n".join(_cell(cell, document) for cell in read(path).cells)
    if path.suffix == ".md":
        return document.markdown(path.read_text(encoding="utf-8"))
    title = document.markdown(f"# `{name}`")
    if path.is_dir():
        entries = sorted(entry.name for entry in path.iterdir() if not entry.name.startswith((".", "__pycache__")))
        return title + document.markdown("\n".join(f"- [`{entry}`]({quote(entry)})" for entry in entries))
    return title + code(path.read_text(encoding="utf-8"), language_of(path) or "text")


def _cell(cell: NotebookNode, document: Document) -> str:
    if cell.cell_type == "markdown":
        return document.markdown(cell.source)
    outputs = (f'<div class="output">{_output(output, document)}</div>' for output in cell.get("outputs", []))
    return code(cell.source, "python") + "\n".join(outputs)


def _output(output: NotebookNode, document: Document) -> str:
    """The richest form that the output has."""
    data = output.get("data", {})
    text = output.get("text") or data.get("text/plain") or output.get("evalue", "")
    if "image/svg+xml" in data:
        image = b64encode(data["image/svg+xml"].encode()).decode()
        return f'<img src="data:image/svg+xml;base64,{image}" alt="{escape(text.strip("<>"))}">'
    if "text/html" in data:
        return f'<div class="table">{document.html(data["text/html"])}</div>'
    if "text/markdown" in data:
        return document.markdown(data["text/markdown"])
    if "text/latex" in data:
        formula = re.fullmatch(r"\s*\$+([^$]*)\$+\s*", data["text/latex"])
        return maths(formula[1], display=True) if formula else document.markdown(data["text/latex"])
    return f"<pre>{escape(text)}</pre>"
