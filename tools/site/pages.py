"""Which pages there are, and where each goes. The site has the repository's layout, and holds whatever is linked."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from tools.site.content import body, language_of
from tools.site.markup import Document

SECTIONS = {
    "Start": ["README.md", "results/README.md"],
    "Notebooks": ["notebooks/[!.]*.ipynb"],
    "Manual": ["docs/*.md"],
}


@dataclass(frozen=True)
class Page:
    source: Path  # within the project
    target: Path  # within the site
    html: str
    headings: list[tuple[int, str, str]]

    @property
    def title(self) -> str:
        return next((html for level, _, html in self.headings if level == 1), self.source.stem)

    @property
    def label(self) -> str:
        """Its entry in the menu."""
        return {"README.md": "Home", "results/README.md": "Results"}.get(self.source.as_posix(), self.title)

    def link(self, target: Path | str) -> str:
        return _relative_address(Path(target), self.target)


@dataclass
class Site:
    project: Path
    pages: dict[Path, Page] = field(default_factory=dict)
    downloads: set[Path] = field(default_factory=set)  # linked files that are copied as they are
    _linked: list[Path] = field(default_factory=list)

    def crawl(self) -> dict[str, list[Page]]:
        """Read the listed pages and all that they link to. Returns the menu."""
        listed = {section: self._matching(patterns) for section, patterns in SECTIONS.items()}
        self._linked = [source for sources in listed.values() for source in sources]
        for source in self._linked:  # it grows as pages are read
            if self._target(source) == source:
                self.downloads.add(source)
            elif source not in self.pages:
                self.pages[source] = self._read(source)
        # The manual has no order of its own, so it takes that of the README's last mentions, which are its table.
        readme = (self.project / "README.md").read_text(encoding="utf-8")
        listed["Manual"].sort(key=lambda page: (page.as_posix() not in readme, readme.rfind(page.as_posix())))
        return {section: [self.pages[source] for source in sources] for section, sources in listed.items() if sources}

    def _matching(self, patterns: list[str]) -> list[Path]:
        return [path.relative_to(self.project) for pattern in patterns for path in sorted(self.project.glob(pattern))]

    def _read(self, source: Path) -> Page:
        document = Document(lambda address: self._relink(address, source))
        html = body(self.project / source, source.as_posix(), document)
        return Page(source, self._target(source), html, document.headings)

    def _target(self, source: Path) -> Path:
        if (self.project / source).is_dir():
            return source / "index.html"
        if source.name == "README.md":
            return source.with_name("index.html")
        if source.suffix in (".md", ".ipynb"):
            return source.with_suffix(".html")
        return source.with_name(f"{source.name}.html") if language_of(source) else source

    def _relink(self, address: str, origin: Path) -> str:
        """Point a link at the page of the file that it names. A broken one stays, for the link check to report."""
        parts = urlsplit(address)
        folder = origin if (self.project / origin).is_dir() else origin.parent
        source = Path(os.path.normpath(folder / unquote(parts.path)))
        outside = parts.scheme or parts.netloc or source.is_absolute() or ".." in source.parts
        if outside or not parts.path or not (self.project / source).exists():
            return address
        if (self.project / source / "README.md").exists():
            source /= "README.md"
        self._linked.append(source)
        return parts._replace(path=_relative_address(self._target(source), self._target(origin))).geturl()


def _relative_address(target: Path, origin: Path) -> str:
    return quote(Path(os.path.relpath(target, origin.parent)).as_posix())
