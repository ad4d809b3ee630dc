"""Sphinx's settings."""

import re

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from tools.site.api import source_address

project = html_title = "paperlib"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.linkcode", "sphinx.ext.napoleon"]
suppress_warnings = ["toc.not_included"]  # the catalogue's items and the source files are reached by links

# Read Markdown as a git host does.
myst_enable_extensions = ["dollarmath"]
myst_disable_syntax = ["myst_block_break", "myst_line_comment", "myst_role", "myst_target"]
myst_dmath_allow_labels = False
myst_dmath_double_inline = True
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4
smartquotes = False

# Show the notebooks' stored outputs, which `make test` checks.
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_render_image_options = {"alt": "A figure, which the caption under it describes"}

# The API reference
autosummary_generate = False
autodoc_default_options = {"special-members": "__call__"}
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
napoleon_numpy_docstring = False
napoleon_use_ivar = True
default_role = "py:obj"
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_favicon = "static/icon.svg"
html_css_files = ["site.css"]
html_js_files = ["site.js"]
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False
html_show_search_summary = False  # a page that is opened from disk may not fetch another
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"svg": {"fontCache": "global"}, "options": {"enableMenu": False}}


def linkcode_resolve(domain: str, info: dict[str, str]) -> str | None:
    return source_address(info["module"], info["fullname"])


class SearchWithItemNumbers(SearchEnglish):
    """Takes 4.20 as one word. Sphinx would cut it into two whole numbers, and search for neither."""

    js_splitter_code = r"var splitQuery = (query) => query.match(/\d+(?:\.\d+)+|[\p{L}\p{N}_]+/gu) ?? [];"

    def split(self, input: str) -> list[str]:
        return re.findall(r"\d+(?:\.\d+)+|\w+", input)


def index_the_papers_items(app: Sphinx, page: nodes.document) -> None:
    """Put a heading that opens with "Table 6" or "(4.20)" first in a search for that, or for "equation 4.20"."""
    for section in page.findall(nodes.section):
        if item := re.match(r"\(\d+\.\d+\)|[A-Z][a-z]+ \d+(\.\d+)*\b", section[0].astext()):
            anchor = "" if section.parent is page else section["ids"][0]
            names = [item[0], f"equation {item[0].strip('()')}"] if item[0].startswith("(") else [item[0]]
            section.append(addnodes.index(entries=[("single", name, anchor, "main", None) for name in names]))


def keep_summary_whole(app: Sphinx, kind: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """Napoleon takes all before the first colon of a property's docstring for its type, so give it an empty type."""
    if kind in ("attribute", "data", "property") and lines and ":" in lines[0]:
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", index_the_papers_items)
    app.connect("autodoc-process-docstring", keep_summary_whole, priority=100)
    app.add_search_language(SearchWithItemNumbers)
