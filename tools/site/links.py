"""Check that every link of a built site leads somewhere, and that no page loads anything from the network."""

import os
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class _Links(HTMLParser):
    def __init__(self, page: Path) -> None:
        super().__init__()
        self.anchors: set[str] = set()
        self.addresses: list[tuple[str, str]] = []  # tag, address
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name == "id" and value:
                self.anchors.add(value)
            elif name in ("href", "src") and value:
                self.addresses.append((tag, value))


def link_faults(site: Path) -> Iterator[str]:
    pages = {path.relative_to(site): _Links(path) for path in sorted(site.rglob("*.html"))}
    for page, links in pages.items():
        for tag, address in links.addresses:
            parts = urlsplit(address)
            target = Path(os.path.normpath(page.parent / unquote(parts.path))) if parts.path else page
            if parts.scheme or parts.netloc:
                if tag != "a" and parts.scheme != "data":
                    yield f"{page}: loads {address} from the network"
            elif target.is_absolute() or ".." in target.parts or not (site / target).is_file():
                yield f"{page}: links to {address}, which does not exist"
            elif parts.fragment and target in pages and unquote(parts.fragment) not in pages[target].anchors:
                yield f"{page}: links to {address}, but that page has no such heading"
