"""Markdown as a git host reads it, turned into HTML whose maths is left for MathJax."""

import re
from collections.abc import Callable, Sequence
from html import escape, unescape
from itertools import pairwise
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

_ADDRESS = re.compile(r'(<(?:a|img)\b[^<>]*?\b(?:href|src)=")([^"]*)')


def code(source: str, language: str) -> str:
    try:
        body = highlight(source, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    except ClassNotFound:
        body = escape(source)
    return f'<pre class="code"><code>{body}</code></pre>\n'


def maths(tex: str, *, display: bool) -> str:
    """The source stands in for the formula until MathJax has set it."""
    kind = "math/tex; mode=display" if display else "math/tex"
    script = re.sub(r"<(?=[/!])", "< ", tex)
    formula = f'<span class="MathJax_Preview">{escape(tex)}</span><script type="{kind}">{script}</script>'
    return f'<span class="formula">{formula}</span>' if display else formula


class Document:
    """Turns the pieces of one page into HTML, and keeps the anchors of its headings distinct."""

    def __init__(self, relink: Callable[[str], str]) -> None:
        self.headings: list[tuple[int, str, str]] = []  # level, anchor, HTML
        self._relink = relink
        self._parser = _parser()

    def markdown(self, text: str) -> str:
        tokens = self._parser.parse(text)
        for token, content in pairwise(tokens):
            if token.type == "heading_open":
                self._anchor(token, content)
        return self.html(self._render(tokens))

    def html(self, text: str) -> str:
        return _ADDRESS.sub(lambda link: link[1] + escape(self._relink(unescape(link[2]))), text)

    def _render(self, tokens: Sequence[Token]) -> str:
        html: str = self._parser.renderer.render(tokens, self._parser.options, {})
        return html

    def _anchor(self, heading: Token, content: Token) -> None:
        """Name the heading as GitHub does, so that one link serves the repository and the site."""
        words = "".join(child.content for child in content.children or [] if child.type != "html_inline")
        anchor = stem = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
        taken, repeats = {anchor for _, anchor, _ in self.headings}, 0
        while anchor in taken:
            repeats += 1
            anchor = f"{stem}-{repeats}"
        heading.attrSet("id", anchor)
        self.headings.append((int(heading.tag[1]), anchor, re.sub(r"</?a\b[^>]*>", "", self._render([content]))))


def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True)
    rules: dict[str, Callable[[Token], str]] = {
        "fence": _fence,
        "code_block": _fence,
        "math_inline": lambda token: maths(token.content.strip("`"), display=False),
        "math_inline_double": lambda token: maths(token.content, display=True),
        "math_block": lambda token: maths(token.content, display=True),
        "table_open": lambda token: '<div class="table"><table>\n',
        "table_close": lambda token: "</table></div>\n",
    }

    def render(renderer: object, tokens: Sequence[Token], index: int, *_: Any) -> str:
        return rules[tokens[index].type](tokens[index])

    for name in rules:
        parser.add_render_rule(name, render)
    return parser


def _fence(token: Token) -> str:
    language = token.info.strip()
    return maths(token.content, display=True) if language == "math" else code(token.content, language)
