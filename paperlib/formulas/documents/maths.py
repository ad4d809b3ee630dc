"""Find the equations in LaTeX or Markdown. What is no maths is blanked or passed over, so lines keep their numbers."""

import re
from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

from paperlib.formulas.checker.splitting import statements
from paperlib.formulas.documents.macros import Macros

IGNORE = "\0"  # stands for the comment `paperlib: ignore`

_ASKS_TO_IGNORE = re.compile(r"(?:%+|<!--+)\s*paperlib:\s*ignore\b")
_NOT_LATEX = re.compile(
    r"\\begin\{(?P<code>[vV]erbatim\*?|lstlisting|minted|comment)\}(?s:.*?)(?:\\end\{(?P=code)\}|\Z)"
    r"|\\iffalse\b(?s:.*?)(?:\\fi\b|\\else\b|\Z)|\\verb\*?(?P<mark>[^\w\s]).{0,200}?(?P=mark)|%.*"
    r"|(?P<kept>\\.)"
)
_NOT_MARKDOWN = re.compile(
    r"^[ \t>]*(?P<fence>`{3,}+|~{3,}+)[ \t]*+(?!\{(?!math|code|r\b|python|julia))(?P<language>[^`\n]*)\n"
    r"(?P<inside>(?s:.*?))(?:^[ \t>]*(?P=fence)[`~]*[ \t]*$|\Z)"
    r"|(?P<kept>^[ \t]*(?P<directive>`{3,})\{.*\n|\\.)|<!--(?s:.*?)(?:-->|\Z)|^[ \t]*>[ >]*"
    r"|(?<=\$)`(?P<quoted>[^`]{1,2000})`(?=\$)|(?P<ticks>`++)[^`\n].{0,500}?(?P=ticks)",
    re.MULTILINE,
)
_DISPLAYS = r"(?:equation|align|alignat|flalign|eqnarray|IEEEeqnarray|gather|multline|displaymath|dmath|empheq|math)\*?"
_OPENING = re.compile(rf"\\begin\{{{_DISPLAYS}\}}|\$\$?|\\.")
_CLOSING = {"$$": "$$", "$": "$", r"\[": r"\]", r"\(": r"\)"}
_ARRANGEMENT = re.compile(  # of rows, and so no part of any formula
    r"(?:\\left\s*\\\{\s*)?\\(?:begin|end)\{(?:array|d?cases|align\w*|flalign|subequations|split)\*?\}"
    r"(?:\[[tbc]\])?(?:\{[rcl|@{} \d]{1,40}\}(?=\s))?|\A\{[rclRCL\d]+\}|^[ \t]*:\w+:.*"
    rf"|\A(?:\[[^]]*\])?\{{{_DISPLAYS}\}}",
    re.MULTILINE,
)
_GOES_ON = re.compile(r"(?:[\s&]|\\q?quad)*+(?:[-+=]|\\approx)")
_CLOSED = re.compile(r"(?:\$\$?|\\[])]|\\end\{[\w*]+\})\s*")


class Equation(NamedTuple):
    line: int
    text: str  # on one line; or `IGNORE`
    is_inline: bool


def equations(text: str, macros: Macros, *, is_markdown: bool) -> Iterator[Equation]:
    """Each equation or chain, and each comment that asks to ignore one, in order."""
    if is_markdown:
        text = re.sub(r"% *paperlib: *ignore\b.*", _in_latex, _NOT_MARKDOWN.sub(_in_markdown, text))
        text = re.sub(r"(?<!\\)\\(?=[_*])", "", text)  # an escape for Markdown, as in f\_1
    else:
        text = _NOT_LATEX.sub(_in_latex, text)
    text = macros.expanded(text)
    found = [(mark.start(), IGNORE, False) for mark in re.finditer(IGNORE, text)]
    for start, maths, is_inline in _joined(text.replace(IGNORE, " ")):
        found += [(start + place, statement, is_inline) for place, statement in statements(maths)]
    line_ends = [end.start() for end in re.finditer("\n", text)]
    for place, statement, is_inline in sorted(found):
        yield Equation(bisect(line_ends, place) + 1, " ".join(statement.split()), is_inline)


def _joined(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each stretch of maths, with its place. One that goes on from the last, with no word between, is a row of it."""
    runs: list[tuple[int, list[str], bool]] = []
    end = 0
    for opening, start, maths in _maths(text):
        maths = _ARRANGEMENT.sub(lambda match: _blank(match[0]), re.sub(r"(?<!\\)%.*", _in_latex, maths))
        maths = maths.replace(r"\intertext", r"     \text")
        if runs and _GOES_ON.match(maths) and _CLOSED.fullmatch(text, end, opening):
            runs[-1][1].extend([r"\\".ljust(start - end), maths])
        else:
            runs.append((start, [maths], text[opening:start] in ("$", r"\(")))
        end = start + len(maths)
    return ((start, "".join(rows), is_inline) for start, rows, is_inline in runs)


def _blank(text: str) -> str:
    return re.sub(".", " ", text)


def _in_latex(match: re.Match[str]) -> str:
    if match.lastgroup == "kept":
        return match[0]
    return IGNORE + _blank(match[0][1:]) if _ASKS_TO_IGNORE.match(match[0]) else _blank(match[0])


def _in_markdown(match: re.Match[str]) -> str:
    if match["fence"] and match["language"].strip() in ("math", "{math}"):
        return "\\begin{math}\n" + re.sub(r"(?m)^[ \t]*>[ >]*", "", match["inside"]) + r"\end{math}"
    if match["directive"]:
        return "\n"
    return match["quoted"] or _in_latex(match)


def _maths(text: str) -> Iterator[tuple[int, int, str]]:
    """Where each delimiter starts and ends, and its maths. Only an environment or `$$` may hold an empty line."""
    next_places: dict[str, int] = {}

    def next_place(pattern: str, start: int) -> int:
        """Remembered, so that delimiters that are never closed do not each search the whole text."""
        if next_places.get(pattern, -1) < start:
            found = re.compile(pattern).search(text, start)
            next_places[pattern] = found.start() if found else len(text)
        return next_places[pattern]

    place = 0
    while opening := _OPENING.search(text, place):
        place = opening.end()
        closing = opening[0].replace("begin", "end") if len(opening[0]) > 2 else _CLOSING.get(opening[0])
        if closing is None:
            continue
        end = next_place(r"(?<![^\\]\\)" + re.escape(closing), place)
        is_price = closing == "$" and text[place : place + 1].isdigit() and text[end - 1].isspace()
        stays_open = closing in ("$", r"\)", r"\]") and next_place(r"\n[ \t]*\n", place) < end
        if end < len(text) and not is_price and not stays_open:
            yield opening.start(), place, text[place:end]
            place = end + len(closing)
