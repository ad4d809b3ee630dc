"""The paper's formulas in LaTeX, as printed, misprints and all. The pages show them, and `reader` evaluates them.

Each section of the paper is one TOML file: a list of parts, such as theorems, with their items in the paper's order.
Titles and conditions are in our words. The printed numbers are not here: in (3.21)-(3.36), each `#` stands for the next
printed term, which `comparison` supplies.

An item's keys are the attributes of `Entry`. A line of its LaTeX is at most 21 ems wide, to fit a phone, and two
leading spaces indent it. A claim's corrections and misprints name pieces of that LaTeX. A piece lies within one line,
has balanced braces, and is changed wherever it occurs, whatever the white space.
"""

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from typing import Any

from paperlib.core.display.text_table import INLINE_MATHS
from paperlib.paper.comparison import compare
from paperlib.paper.transcript.formula import Change, Display, mark
from paperlib.paper.transcript.hints import Hints

SECTIONS = range(2, 8)


@dataclass(frozen=True)
class Part:
    """A theorem, corollary or note, or a run of items that the paper does not name."""

    section: int
    name: str
    topic: str
    notebook: str
    given: str = ""

    @property
    def numbered(self) -> bool:
        """Whether the name is the paper's own, as "Theorem 4.3" is."""
        return self.name[-1].isdigit()


@dataclass(frozen=True)
class Symbol:
    """One piece of notation. `source` is the id of the item that brings it in."""

    name: str
    symbol: str
    meaning: str
    definition: str = ""
    source: str = ""

    @property
    def key(self) -> str:
        """Its name in an item's list of symbols, and the anchor of its heading."""
        return self.name.lower().replace(" ", "-")


@dataclass(frozen=True)
class Entry:
    """What the paper prints of one item.

    Attributes:
        notebook: The notebook that explores it; by default that of its part.
        in_proof: Whether it is a step of a proof.
        given: The paper's conditions beyond those of its part, as sentences with maths between dollars.
        left: The left side, where the paper prints the formula as the end of a chain.
        formula: The formula, or the steps of an algorithm. Tables, and most claims in prose, have none.
        where: Its where-clauses.
        where_of: The id of the item under which they are printed, if it is another.
        headings: The headings of a table.
        symbols: The entries of symbols.toml that it uses.
        hints: What the reader needs to be told.
    """

    id: str
    title: str
    part: Part
    notebook: str
    in_proof: bool = False
    given: str = ""
    left: Display = field(default_factory=Display)
    formula: Display = field(default_factory=Display)
    where: Display = field(default_factory=Display)
    where_of: str = ""
    headings: tuple[str, ...] = ()
    symbols: tuple[Symbol, ...] = ()
    hints: Hints = field(default_factory=Hints)

    def blocks(self, changes: Iterable[Change] = (), corrected: bool = False) -> list[str | Display]:
        """The formulas and the words between them, with each change boxed: as printed, or else corrected."""
        changes = tuple(changes)
        left, formula, where = (part.marked(changes, corrected) for part in (self.left, self.formula, self.where))
        blocks: list[str | Display] = []
        if left:
            blocks += ["The left side stands some lines earlier:", left, "This step is"]
        if formula:
            blocks.append(formula)
        if where:
            blocks += ["where", where]
        return blocks

    def markdown(self, changes: Iterable[Change] = (), corrected: bool = False) -> str:
        """The same blocks as paragraphs and displays."""
        blocks = self.blocks(changes, corrected)
        return "\n\n".join(block if isinstance(block, str) else block.markdown() for block in blocks)


_UNLISTED = Part(0, "Further claims", "not placed in a section", "07_errata")


def entry(id: str) -> Entry:
    """The item with this id of the ledger. A claim that no section lists has only its id for a title."""
    if id not in _items():
        return Entry(id, id, _UNLISTED, _UNLISTED.notebook)
    part, item = _items()[id]
    owners = dict.fromkeys([item.get("where_of", id), id])
    where = [_with_numbers(_items()[owner][1].get("where", ""), owner, theta=True) for owner in owners]
    return Entry(
        id,
        item["title"],
        part,
        item.get("notebook", part.notebook),
        item.get("in_proof", False),
        _joined(part.given, item.get("given", "")),
        Display.of(item.get("left", "")),
        Display.of(_with_numbers(item.get("formula", ""), id, theta=False)),
        Display.of("\n".join(filter(None, where))),
        item.get("where_of", ""),
        tuple(item.get("headings", ())),
        tuple(symbols()[key] for key in item.get("symbols", ())),
        Hints.of(item.get("hints", {})),
    )


def ids() -> list[str]:
    """The id of every item, in the paper's order."""
    return list(_items())


def place(id: str) -> int:
    """A key that sorts items into the paper's order, with those that no section lists at the end."""
    return [*_items(), id].index(id)


@cache
def parts() -> dict[str, tuple[str, ...]]:
    """The equations that each theorem, corollary, note and remark states, without those of its proof.

    >>> parts()["Theorem 4.1"]
    ('eq-4.1', 'eq-4.2')
    """
    stated: dict[str, tuple[str, ...]] = {}
    for id, (part, item) in _items().items():
        if part.numbered and id.startswith("eq-") and not item.get("in_proof"):
            stated[part.name] = (*stated.get(part.name, ()), id)
    return stated


def uses(id: str) -> tuple[str, ...]:
    """The items that the paper derives this one from, directly."""
    return tuple(_read("uses").get(id, ()))


def used_by(id: str) -> tuple[str, ...]:
    """The items that the paper derives from this one, directly."""
    return tuple(other for other in _items() if id in uses(other))


def section_title(number: int) -> str:
    """The number of a section, and our title for it."""
    return f"Section {number}: {_read(f'section{number}')['title']}" if number else _UNLISTED.name


@cache
def symbols() -> dict[str, Symbol]:
    """All the notation, by key."""
    found = [Symbol(name, **fields) for name, fields in _read("symbols").items()]
    return {symbol.key: symbol for symbol in found}


def mark_in_text(text: str, changes: Iterable[Change], corrected: bool = False) -> str:
    """Box the changes in the maths of a sentence: as printed, or else corrected."""
    changes = tuple(changes)
    return INLINE_MATHS.sub(lambda maths: mark(maths[0], changes, corrected), text)


@cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(resources.files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


@cache
def _items() -> dict[str, tuple[Part, dict[str, Any]]]:
    items: dict[str, tuple[Part, dict[str, Any]]] = {}
    for section in SECTIONS:
        for fields in _read(f"section{section}")["parts"]:
            part = Part(section, **{key: value for key, value in fields.items() if key != "items"})
            items |= {item["id"]: (part, item) for item in fields["items"]}
    return items


def _joined(*texts: str) -> str:
    return " ".join(" ".join(texts).split())


def _with_numbers(latex: str, id: str, theta: bool) -> str:
    """Put the printed terms of an equation, or of its theta, in the places of its # signs."""
    if "#" not in latex:
        return latex
    terms: Iterator[str] = (
        cell.printed + ("" if cell.column == "1" else cell.column)
        for cell in compare(id)
        if (cell.row == "theta") == theta
    )
    return re.sub("#", lambda _: next(terms), latex).replace("+ -", "- ")
