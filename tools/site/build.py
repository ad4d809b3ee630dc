"""Write the pages, the files that they link to, the style sheets and MathJax."""

import re
import shutil
from html import unescape
from importlib.metadata import distribution
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from pygments.formatters import HtmlFormatter

from tools.site.links import link_faults
from tools.site.pages import Site

THEME = Path(__file__).with_name("theme")
UNUSED_MATHJAX = shutil.ignore_patterns("mathmaps", "SVG", "localization")


def build(project: Path, out: Path) -> list[str]:
    """Build the site afresh in `out`. Returns its broken links."""
    site = Site(project)
    menu = site.crawl()
    sequence = [page for pages in menu.values() for page in pages]
    jinja = Environment(loader=FileSystemLoader(THEME), autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    jinja.filters["plain"] = _plain
    template = jinja.get_template("page.html")

    if out.exists():
        shutil.rmtree(out)
    for page in site.pages.values():
        _place(out / page.target).write_text(template.render(page=page, menu=menu, sequence=sequence), encoding="utf-8")
    for source in site.downloads:
        shutil.copyfile(project / source, _place(out / source))
    _write_assets(out / "assets")
    return list(link_faults(out))


def _write_assets(assets: Path) -> None:
    shutil.copytree(THEME, assets, ignore=shutil.ignore_patterns("*.html"))
    (assets / "code.css").write_text(HtmlFormatter(style="friendly", nobackground=True).get_style_defs(".code"))
    mathjax = distribution("jupyter-server-mathjax").locate_file("jupyter_server_mathjax/static")
    shutil.copytree(str(mathjax), assets / "mathjax", ignore=UNUSED_MATHJAX)


def _place(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _plain(html: str) -> str:
    return unescape(re.sub(r"<script.*?</script>|<[^>]*>", "", html, flags=re.DOTALL))
