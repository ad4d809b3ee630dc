"""results/ is the paper's reproduction, so it is made only with the settings that notebooks/settings.toml lists."""

import ast
import shlex
import textwrap
import tomllib
from collections.abc import Sequence
from pathlib import Path

from tools.notebooks.files import NotebookError, read

TAG = "parameters"
INJECTED = "injected-parameters"  # the cell with which papermill overrides the settings


def require_published_settings(paths: Sequence[Path]) -> None:
    """Raise NotebookError, with the way back, if any notebook's settings differ in more than comments and layout."""
    if refusals := [refusal for path in paths if (refusal := _refusal(path))]:
        raise NotebookError("\n\n".join(refusals))


def _refusal(path: Path) -> str:
    listing = path.with_name("settings.toml")
    published = tomllib.loads(listing.read_text(encoding="utf-8")).get(path.stem) if listing.exists() else None
    cells = read(path).cells
    tagged = {tag: [cell.source for cell in cells if tag in cell.metadata.get("tags", [])] for tag in (TAG, INJECTED)}
    if published is None:
        unlisted = f"{path}: has settings that {listing} does not list. Add them there, or move it out of this folder."
        return unlisted if tagged[TAG] else ""
    if not tagged[INJECTED] and [*map(_meaning, tagged[TAG])] == [_meaning(published)]:
        return ""
    first = f"delete the cell tagged `{INJECTED}`, and " if tagged[INJECTED] else ""
    return (
        f"{path}: its settings were edited, and results/ is made only with the published ones. To keep yours, copy the "
        f"notebook to another folder. Then {first}put these back in the cell tagged `{TAG}`:\n\n"
        f"{textwrap.indent(published.strip(), '    ')}\n\n"
        f"Or undo every edit to the notebook with `git restore {shlex.quote(str(path))}`."
    )


def _meaning(source: str) -> str:
    try:
        return ast.dump(ast.parse(source))
    except SyntaxError:
        return source
