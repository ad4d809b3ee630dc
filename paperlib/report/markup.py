"""How the pages name the paper's items, link to them, and keep their maths safe from Markdown."""

import posixpath
import re
from collections.abc import Callable
from importlib.metadata import version

from paperlib.core.display.text_table import INLINE_MATHS, for_git_hosts
from paperlib.paper import transcript

PAPER = (
    'M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical Integration"'
)

_FENCE_OR_DISPLAY = re.compile(r"(^```\w*\n.*?\n```$|^\$\$\n.*?\n\$\$$)", re.DOTALL | re.MULTILINE)
_MENTION = re.compile(
    r"(?P<id>\b(?:eq|algorithm|table|text)-[\w.-]*\w)"
    r"|\((?P<equation>\d\.\d+)\)"
    r"|(?P<named>(?:Table|Algorithm|Theorem|Corollary|Note|Remark) \d(?:\.\d)*)"
)


def name(id: str) -> str:
    """An item as the paper numbers it. A claim in prose goes by its title.

    >>> name("eq-4.20"), name("table-6"), name("text-taylor")
    ('(4.20)', 'Table 6', "Taylor's formula as a special case")
    """
    kind, _, number = id.partition("-")
    if kind == "text":
        return transcript.entry(id).title
    return f"({number})" if kind == "eq" else f"{kind.capitalize()} {number}"


def titled(id: str, label: str) -> str:
    """An item's name or link, and then its title, unless that is its name."""
    if id.startswith("text-"):
        return label
    return f"{label}{' ' if id.startswith('eq-') else ': '}{transcript.entry(id).title}"


def link(id: str, folder: str = "") -> str:
    """A link to an item's page in the catalogue, which lies in `folder`."""
    return f"[{name(id)}]({folder}{id}.md)"


def linked(text: str, folder: str = "", but: str = "") -> str:
    """A sentence with a link on each item that it mentions, other than the item `but`.

    >>> linked("As in (5.7), eq-5.3 has $f(2.1)$.", but="eq-5.3")
    'As in [(5.7)](eq-5.7.md), (5.3) has $f(2.1)$.'
    """

    def link_to(target: str, words: str) -> str:
        return words if target == f"{but}.md" else f"[{words}]({posixpath.normpath(folder + target)})"

    return _mentions(text, link_to)


def heading_of(part: transcript.Part) -> str:
    """Its heading in the catalogue's index."""
    return f"{part.name}: {part.topic}"


def anchor(heading: str) -> str:
    """What a git host makes of a heading, for a link to it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def named(text: str) -> str:
    """A sentence with a name in the place of each id."""
    return _mentions(text, lambda target, words: words)


def page(*blocks: str) -> str:
    """Paragraphs as a page whose maths GitHub, GitLab, JupyterLab and the site all read alike.

    GitHub parses Markdown before it looks for maths. A `math` fence would escape that, but JupyterLab shows one raw.
    So all maths stands between dollar signs, respelled to hold nothing that Markdown would take for its own.
    """
    pieces = _FENCE_OR_DISPLAY.split("\n\n".join(filter(None, blocks)))
    return "".join(_safe_display(piece) if i % 2 else _with_safe_maths(piece) for i, piece in enumerate(pieces)) + "\n"


def _mentions(text: str, word: Callable[[str, str], str]) -> str:
    def replace(mention: re.Match[str]) -> str:
        if mention[0] in transcript.parts():
            return word(_place_of_part(mention[0]), mention[0])
        id = f"eq-{mention['equation']}" if mention["equation"] else mention[0].lower().replace(" ", "-")
        if id not in transcript.ids():
            return mention[0]
        words = name(id) if mention["id"] else mention[0]
        return word(f"{id}.md", f'"{words}"' if id.startswith("text-") else words)

    pieces = INLINE_MATHS.split(text)
    return "".join(piece if i % 2 else _MENTION.sub(replace, piece) for i, piece in enumerate(pieces))


def _place_of_part(name: str) -> str:
    """Where a link to a theorem, corollary or note lands: on what sums it up, or else on its one equation."""
    first, *others = transcript.parts()[name]
    if name.startswith("Theorem"):
        return "../assessment.md#the-theorems"
    return f"README.md#{anchor(heading_of(transcript.entry(first).part))}" if others else f"{first}.md"


def _safe_display(block: str) -> str:
    """On one line, since a line that starts with a sign would start a list."""
    return f"$${_safe(' '.join(block[2:-2].splitlines()))}$$" if block.startswith("$$") else block


def _with_safe_maths(text: str) -> str:
    return INLINE_MATHS.sub(lambda maths: f"${_safe(maths[0][1:-1])}$", text)


def _safe(latex: str) -> str:
    latex = re.sub(" *([<>]) *", r" \1 ", for_git_hosts(latex))  # with no space, < would open an HTML tag
    latex = latex.replace("\\\\", r"\cr ").replace("*", r"\ast ").replace("](", "] (")
    return re.sub(r"(?<=\W)_(?=\S)", "_ ", latex).strip()  # after a sign or a space, _ would open italics


def versions() -> str:
    """Only a folder's front page names them, so that every other file has the same bytes on any mpmath."""
    return "Made with " + ", ".join(f"{name} {version(name)}" for name in ("mpmath", "numpy", "matplotlib")) + "."
