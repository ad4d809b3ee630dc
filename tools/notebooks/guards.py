"""The checks that nbval leaves out. Each yields one line for each fault."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from IPython.core.displayhook import DisplayHook
from nbformat import NotebookNode

from tools.notebooks.files import read, serialise

# The comments and tags with which a cell tells nbval or nbclient to look away.
EXEMPTION = re.compile(
    r"nbval.(skip|ignore.output)|pytest.validate.ignore.output|raises.exception|skip.execution", re.IGNORECASE
)
# nbval keeps the outputs that these take back, and no two runs take the same time.
NEVER_THE_SAME = re.compile(r"\b(?:clear_output|update_display)\b|^ *%%?time(?:it)?\b", re.MULTILINE)
UNCOMPARED_TYPES = ("image/png", "image/jpeg", "application/vnd.jupyter.widget-view+json")
FILE_MANAGER_LITTER = (".DS_Store", "Thumbs.db", ".ipynb_checkpoints")


def notebook_faults(path: Path) -> Iterator[str]:
    """Whatever in a stored notebook would pass nbval without having been compared, or could never pass it."""
    notebook = read(path)
    count = 0
    for number, cell in enumerate(notebook.cells, start=1):
        if cell.cell_type == "code" and cell.source.strip():
            count += 1
            yield from (f"{path}, cell {number}: {fault}" for fault in _cell_faults(cell, count))
    if serialise(notebook) != path.read_bytes():
        yield f"{path}: has an editor's metadata or layout, which `make reproduce` would change"


def _cell_faults(cell: NotebookNode, count: int) -> Iterator[str]:
    if cell.execution_count is None:
        yield "was cleared or never run"
    elif cell.execution_count != count:
        yield f"was run out of order, as number {cell.execution_count} and not {count}"
    if exemption := EXEMPTION.search(" ".join([cell.source, *cell.metadata.get("tags", [])])):
        yield f"can never pass: it is exempt from checking by {exemption[0]}"
    if DisplayHook.semicolon_at_end_of_expression(cell.source):
        yield "can never pass: it ends with a semicolon, which nbval does not honour. Assign the value to _ instead"
    if call := NEVER_THE_SAME.search(cell.source):
        yield f"can never pass: with {call[0].strip()}, nbval sees other outputs than those stored. Take it out"
    for output in cell.outputs:
        if output.output_type == "error" or output.get("name") == "stderr":
            yield "can never pass: it shows an error or a warning"
        for kind in UNCOMPARED_TYPES:
            if kind in output.get("data", {}):
                yield f"can never pass: it shows {kind}, which nbval does not compare"


def folder_faults(stored: Path, fresh: Path) -> Iterator[str]:
    """Every way in which the stored results differ from the fresh ones, byte for byte."""
    old, new = _contents(stored), _contents(fresh)
    for name in sorted(old.keys() | new.keys()):
        if name not in new:
            yield f"{stored / name}: is stale: no notebook writes it"
        elif name not in old:
            yield f"{stored / name}: is missing"
        elif old[name] != new[name]:
            yield f"{stored / name}: {_first_difference(old[name], new[name])}"


def _contents(folder: Path) -> dict[Path, bytes]:
    names = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {name: (folder / name).read_bytes() for name in names if set(name.parts).isdisjoint(FILE_MANAGER_LITTER)}


def _first_difference(stored: bytes, fresh: bytes) -> str:
    lines = zip_longest(stored.splitlines(keepends=True), fresh.splitlines(keepends=True), fillvalue=b"")
    number, old, new = next((number, old, new) for number, (old, new) in enumerate(lines, start=1) if old != new)
    column = next(column for column, (a, b) in enumerate(zip_longest(old, new)) if a != b)
    around = slice(max(0, column - 30), column + 30)
    was, now = (line[around].decode(errors="replace") for line in (old, new))
    return f"line {number} has {was!r} where a fresh run gives {now!r}"
