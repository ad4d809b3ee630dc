"""The one form in which a notebook is stored, so that equal content gives equal bytes."""

from copy import deepcopy
from pathlib import Path

import nbformat
from nbformat import NotebookNode

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class NotebookError(Exception):
    """A notebook could not be read or run. The message says which, where and why."""


def read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
    except (OSError, ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise NotebookError(f"{path}: cannot be read as a notebook: {error}") from error
    return notebook


def serialise(notebook: NotebookNode) -> bytes:
    """The notebook with numbered cell ids, and without versions, timings or an editor's state."""
    notebook = deepcopy(notebook)
    notebook.update(metadata=METADATA, nbformat_minor=5)
    for number, cell in enumerate(notebook.cells, start=1):
        tags = cell.metadata.get("tags")
        cell.update(id=f"cell-{number}", metadata={"tags": tags} if tags else {})
    text: str = nbformat.writes(notebook)
    return f"{text}\n".encode()


def write(notebook: NotebookNode, path: Path) -> None:
    """Replace the file in one step, so that an interruption leaves the old notebook or the new."""
    content = serialise(notebook)
    if path.exists() and path.read_bytes() == content:
        return
    draft = path.with_name(f".{path.name}.partial")
    draft.write_bytes(content)
    draft.replace(path)
