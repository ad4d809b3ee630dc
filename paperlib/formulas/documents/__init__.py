"""Proofread the difference and quadrature formulas in a document.

`maths` finds its equations, once `macros` has expanded them. The checker judges each, and `doubts` withholds a verdict
that may be a false alarm.
"""

import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NamedTuple

from paperlib.core.errors import InputError, Item
from paperlib.core.immutable import Stored
from paperlib.core.pickling import pickled_by_name
from paperlib.formulas.checker.check import FormulaCheck, links
from paperlib.formulas.checker.notation import TEXT
from paperlib.formulas.documents.doubts import doubt
from paperlib.formulas.documents.macros import LIMITS, TOO_LARGE, Macros
from paperlib.formulas.documents.maths import IGNORE, equations

MAX_TEXT = 5_000_000  # the bytes of a document, or the characters of a notebook's Markdown
MAX_NOTEBOOK = 100_000_000  # bytes, with its outputs

_LATEX = (".tex", ".ltx", ".latex")
_MARKDOWN = (".md", ".markdown", ".mdx", ".qmd", ".rmd")


@dataclass(frozen=True, repr=False, kw_only=True)
class PlacedCheck(FormulaCheck):
    """The verdict on a formula in a document. Its `text` is on one line, with macros expanded.

    Attributes:
        line: Where it starts, counting from 1; in a notebook, within its cell.
        cell: The cell, counting from 1; None outside a notebook.
    """

    line: int
    cell: int | None

    def as_dict(self) -> dict[str, Any]:
        """Its place and text, and what `paperlib check --json` prints."""
        return {"line": self.line, "cell": self.cell, "text": self.text, **super().as_dict()}


@pickled_by_name
class Skipped(NamedTuple):
    line: int
    cell: int | None
    text: str
    reason: str


@dataclass(frozen=True, repr=False)
class Proofreading(Stored):
    """What `proofread` found. It prints as the command does.

    Attributes:
        path: The file, as it was given.
        formulas: Every formula that was checked, in order. Each is what `check_formula` returns, with its place.
        skipped_equations: The `line`, `cell`, `text` and `reason` of every other equation.
    """

    path: str
    formulas: list[PlacedCheck]
    skipped_equations: list[Skipped]

    @property
    def skipped(self) -> int:
        """How many equations were not checked."""
        return len(self.skipped_equations)

    def as_dict(self) -> dict[str, Any]:
        """This file's entry in `paperlib proofread --json`."""
        return {"path": self.path, "skipped": self.skipped, "formulas": [check.as_dict() for check in self.formulas]}

    def __repr__(self) -> str:
        return "\n".join([*findings(self), summary([self])])


def findings(result: Proofreading, *, everything: bool = False) -> Iterator[str]:
    """The lines that report each formula that fails or has a hidden fault; or every equation."""
    found: list[PlacedCheck | Skipped] = [*result.formulas, *result.skipped_equations]
    for one in sorted(found, key=lambda one: (one.cell or 0, one.line)):
        place = f"{result.path}:{f'cell {one.cell}:' if one.cell else ''}{one.line}:"
        if isinstance(one, Skipped):
            if everything or one.reason == LIMITS:
                yield f"{place} skipped: {one.reason}: {one.text[:200]}"
        elif one.holds is False:
            yield f"{place} fails: {one.reason}: {TEXT.formula(one._formula)}"
            if one.corrected:
                yield f"    corrected: {one.corrected}"
        else:
            if everything:
                yield f"{place} {'holds' if one.holds else 'consistent'}: {one.reason}: {TEXT.formula(one._formula)}"
            yield from (f"{place} warning: {warning}" for warning in one._warnings)


def summary(results: list[Proofreading]) -> str:
    """The last line of a report."""
    checks = [check for result in results for check in result.formulas]
    counts = {"file": len(results), "formula": len(checks), "other equation": sum(result.skipped for result in results)}
    files, formulas, others = (f"{count} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
    return f"{files}: {formulas} checked, {sum(check.holds is False for check in checks)} fail; {others} skipped"


def proofread(path: str | os.PathLike[str]) -> Proofreading:
    r"""Check every difference and quadrature formula in a LaTeX, Markdown or notebook file.

    It finds displayed and inline maths, and expands the file's own simple macros. It runs nothing, and follows no
    `\input`. What it cannot read, or cannot tell from a differential equation or a definition, is skipped. So is the
    formula after a comment `paperlib: ignore`.

    Args:
        path: The file. Its suffix says which kind it is.

    Returns:
        The formulas that were checked, each with its place and verdict, and the number of equations skipped.

    Raises:
        InputError: If the file cannot be read, or is beyond a limit. A wrong formula is no error.

    See Also:
        `check_formula`: check one formula, and learn why it cannot be read.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     notes = pathlib.Path(folder, "notes.md")
        ...     _ = notes.write_text(r"$y_{n+1} = y_n + \frac{h}{2} (3f_n + f_{n-1})$")
        ...     [(check.line, check.holds) for check in proofread(notes).formulas]
        [(1, False)]
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError.about(Item("path"), f" must be the name of a file, not {type(path).__name__}")
    result, macros, is_ignored = Proofreading(os.fspath(path), [], []), Macros(), False
    is_markdown = Path(path).suffix.lower() not in _LATEX
    try:
        for cell, text in _texts(Path(path)):
            for line, equation, is_inline in equations(text, macros, is_markdown=is_markdown):
                if equation == IGNORE:
                    is_ignored = True
                    continue
                checks, reason = _judged(equation)
                if is_ignored and (
                    checks or not is_inline
                ):  # an h = 0.1 in the sentence before it is not what is meant
                    checks, reason, is_ignored = [], "a comment asks to ignore it", False
                result.formulas.extend(PlacedCheck(**_fields(check), line=line, cell=cell) for check in checks)
                if not checks:
                    result.skipped_equations.append(Skipped(line, cell, equation, reason))
    except InputError as error:
        raise InputError(f"{result.path}: {error}", argument="path") from None
    return result


def _fields(check: FormulaCheck) -> dict[str, Any]:
    return {field.name: getattr(check, field.name) for field in fields(check)}


def _judged(equation: str) -> tuple[list[FormulaCheck], str]:
    """The verdicts on its links, and why there are none if there are none."""
    if TOO_LARGE.strip() in equation:
        return [], LIMITS
    try:
        doubted = [(check, doubt(check, reading)) for check, reading in links(equation, in_document=True)]
    except InputError as error:
        return [], str(error).splitlines()[0].rpartition(" (character")[0] or str(error)
    return [check for check, reason in doubted if not reason], doubted[0][1] or ""


def _texts(path: Path) -> list[tuple[int | None, str]]:
    """The whole text, or each Markdown cell with its number."""
    is_notebook = path.suffix.lower() == ".ipynb"
    if not is_notebook and path.suffix.lower() not in (*_LATEX, *_MARKDOWN):
        raise InputError("it is no .tex, .md or .ipynb file")
    text = _read(path, MAX_NOTEBOOK if is_notebook else MAX_TEXT)
    texts = _cells(text) if is_notebook else [(None, text)]
    if sum(len(text) for _, text in texts) > MAX_TEXT:
        raise InputError(f"its Markdown is longer than the limit of {MAX_TEXT:,} characters")
    if any("\0" in text for _, text in texts):
        raise InputError("it is not text")
    return [(cell, re.sub(r"\r\n?", "\n", text)) for cell, text in texts]


def _read(path: Path, most: int) -> str:
    """As UTF-8, UTF-16 or UTF-32. In any other encoding the maths is ASCII, and the prose does not matter."""
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(content) > most:
        raise InputError(f"it is larger than the limit of {most:,} bytes")
    return content.decode(json.detect_encoding(content), "replace")


def _cells(notebook: str) -> list[tuple[int | None, str]]:
    try:
        content = json.loads(notebook)
        cells = enumerate((content["worksheets"][0] if "worksheets" in content else content)["cells"], 1)  # format 3
        return [(number, "".join(cell["source"])) for number, cell in cells if cell["cell_type"] == "markdown"]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("it is damaged, or is no Jupyter notebook") from None
