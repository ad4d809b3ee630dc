"""Copy the pages, and all that they link to, into a folder that Sphinx can read.

The pages are written for a git host, where a link may name any file or folder. Here a README becomes the index of its
folder, and a source file or a folder gets a page of its own. Other files are copied, as images or downloads.
"""

import os
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from tools.notebooks import files as notebooks

# The catalogue's items are too many for the menu. Its index lists them, and each links to its neighbours.
MENU = {
    "Findings": ["results/assessment.md", "results/README.md", "results/catalogue/README.md", "results/*.md"],
    "Notebooks": ["notebooks/[!.]*.ipynb"],
}
LANGUAGES = {
    ".cff": "yaml",
    ".py": "python",
    ".toml": "toml",
    ".txt": "text",
    ".v": "coq",
    ".yml": "yaml",
    "Makefile": "make",
    "run": "bash",
}
_HOME = Path("README.md")
_PDFS = {Path("results/errata.md"): Path("build/errata.pdf")}  # what `make pdf` writes
_NUMBERED = HtmlFormatter(linenos="inline", lineanchors="line")  # Sphinx's own code blocks have no anchors
_MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)


def copy_sources(project: Path, folder: Path, also: Sequence[Path] = ()) -> list[str]:
    """Fill `folder` with the menu's pages and the files in `also`. Returns a line for each link to a missing file."""
    menu = _menu(project)
    copier = _Copier(project, folder)
    copier.copy_all([_HOME, *(page for pages in menu.values() for page in pages), *also])
    with (folder / "index.md").open("a", encoding="utf-8") as home:
        for caption, pages in menu.items():
            entries = "\n".join(copier.place_of(page).as_posix() for page in pages)
            home.write(f"\n\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n")
    return copier.faults


def _menu(project: Path) -> dict[str, list[Path]]:
    menu = {}
    for caption, patterns in MENU.items():
        paths = (path.relative_to(project) for pattern in patterns for path in sorted(project.glob(pattern)))
        menu[caption] = list(dict.fromkeys(paths))
    # The README's table has a row for each part of the manual, with links to its pages.
    for part, links in re.findall(r"^\| (.+?) \|(.*\(docs/.*)", (project / _HOME).read_text("utf-8"), re.MULTILINE):
        menu[part] = [Path(page) for page in re.findall(r"\((docs/.*?\.md)\)", links)]
    return menu


class _Copier:
    def __init__(self, project: Path, folder: Path) -> None:
        self.project, self.folder = project, folder
        self.wanted: list[Path] = []
        self.faults: list[str] = []

    def copy_all(self, pages: list[Path]) -> None:
        self.wanted += pages
        for source in self.wanted:  # it grows as links are found
            if not (copy := self.folder / self.place_of(source)).exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                self._copy(source, copy)

    def place_of(self, source: Path) -> Path:
        if (self.project / source).is_dir():
            return source / "index.md"
        if source.name == "README.md":
            return source.with_name("index.md")
        return source.with_name(f"{source.name}.md") if _language(source) else source

    def _copy(self, source: Path, copy: Path) -> None:
        path = self.project / source
        if source.suffix == ".ipynb":
            self._copy_notebook(source, copy)
        elif source.suffix == ".md":
            text = self._with_pdf(path.read_text(encoding="utf-8"), source)
            copy.write_text(self._relinked(_titled(text, source), source), encoding="utf-8")
        elif path.is_dir():
            names = sorted(entry.name for entry in path.iterdir() if not entry.name.startswith((".", "__pycache__")))
            listing = "\n".join(f"- [`{name}`]({quote(name)})" for name in names)
            copy.write_text(self._relinked(_titled(listing, source), source / "README.md"), encoding="utf-8")
        elif language := _language(source):
            code = highlight(path.read_text(encoding="utf-8"), get_lexer_by_name(language), _NUMBERED)
            copy.write_text(_titled(f"``````{{raw}} html\n{code}``````\n", source), encoding="utf-8")
        else:
            shutil.copyfile(path, copy)

    def _with_pdf(self, markdown: str, source: Path) -> str:
        """Offer the page's PDF under its title, if there is one."""
        if source not in _PDFS or not (self.project / _PDFS[source]).exists():
            return markdown
        return markdown.replace("\n", f"\n\n[Download as PDF]({os.path.relpath(_PDFS[source], source.parent)})\n", 1)

    def _copy_notebook(self, source: Path, copy: Path) -> None:
        notebook = notebooks.read(self.project / source)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = self._relinked(cell.source, source)
            for data in (output.get("data", {}) for output in cell.get("outputs", [])):
                if "text/markdown" in data:
                    data["text/markdown"] = self._relinked(data["text/markdown"], source)
        notebooks.write(notebook, copy)

    def _relinked(self, markdown: str, page: Path) -> str:
        """The text with each link aimed at the copy of its file, which is added to those wanted."""
        for address in _linked_paths(markdown):
            source = Path(os.path.normpath(page.parent / unquote(address)))
            if source.is_absolute() or ".." in source.parts or not (self.project / source).exists():
                self.faults.append(f"{page}: links to {address}, which does not exist")
                continue
            if (self.project / source / "README.md").exists():
                source /= "README.md"
            self.wanted.append(source)
            copy = quote(os.path.relpath(self.place_of(source), page.parent))
            to_a_line = rf'<a href="{copy.removesuffix(".md")}.html#line-\2">\1</a>'  # Sphinx knows no such anchor
            markdown = re.sub(rf"\[([^]]*)\]\({re.escape(address)}#L(\d+)\)", to_a_line, markdown)
            markdown = re.sub(rf"(?<=\]\(){re.escape(address)}(?=[#) ])", copy, markdown)
        return markdown


def _linked_paths(markdown: str) -> list[str]:
    """The paths in its links and images, apart from those on the web and those within the page."""
    tokens = (child for token in _MARKDOWN.parse(markdown) for child in token.children or [])
    addresses = (urlsplit(str(token.attrs.get("href") or token.attrs.get("src") or "")) for token in tokens)
    return sorted({address.path for address in addresses if address.path and not (address.scheme or address.netloc)})


def _titled(markdown: str, source: Path) -> str:
    """What has no title only shows a file or a folder. It is named by its path, and left out of the search."""
    has_title = any(token.tag == "h1" for token in _MARKDOWN.parse(markdown))
    return markdown if has_title else f"---\nnosearch: true\n---\n# `{source}`\n\n{markdown}"


def _language(source: Path) -> str | None:
    return LANGUAGES.get(source.suffix or source.name)
