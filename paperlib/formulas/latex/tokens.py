"""LaTeX as tokens: one spelling for each symbol, and nothing that only sets size, space, colour or alignment."""

import re
from collections.abc import Iterator

from paperlib.formulas.syntax import Token

BRACKETS = {"(": ")", "[": "]", r"\{": r"\}"}
RELATIONS = ("=", r"\approx", r"\equiv", r"\sim", r"\neq", "<", ">", r"\leq", r"\geq", r"\in", r"\to", r"\implies")
SIGNS = ("+", "-", r"\pm", r"\mp")
STARTS_A_FACTOR = frozenset(
    {"digit", "name", "dots", "{", *BRACKETS, r"\frac", r"\binom", r"\sqrt", r"\underbrace", r"\begin{cases}"}
    | {r"\sum", r"\prod", r"\lim", r"\int"}
)

_OPENS = {*BRACKETS, "{", r"\begin{cases}"}
_CLOSES = {*BRACKETS.values(), "}", r"\end{cases}"}
_SYMBOLS = {*_OPENS, *_CLOSES, *RELATIONS, *SIGNS, *STARTS_A_FACTOR, *"*/^_'!,.|", r"\over", r"\choose"}
_SYNONYMS = {
    "*": r"\cdot \times \ast · ⋅ " + "\N{MULTIPLICATION SIGN}",
    "/": r"\div",
    "-": "\N{MINUS SIGN} \N{EN DASH}",
    "'": "\\prime \N{PRIME} \N{RIGHT SINGLE QUOTATION MARK}",
    ",": r"; : \colon",
    "=": r":= \coloneqq \triangleq",
    "<": r"\lt",
    ">": r"\gt",
    "[": r"\lbrack",
    "]": r"\rbrack",
    "|": r"\vert \lvert \rvert \mid",
    "dots": r"\ldots \cdots \dots \dotsb \dotsc \dotsm ... … ⋯",
    r"\{": r"\lbrace",
    r"\}": r"\rbrace",
    r"\approx": r"\simeq \cong \doteq \approxeq \thickapprox ≈",
    r"\neq": r"\ne",
    r"\leq": r"\le \leqslant",
    r"\geq": r"\ge \geqslant",
    r"\to": r"\rightarrow \longrightarrow",
    r"\implies": r"\Rightarrow \Longrightarrow \iff \Leftrightarrow",
    r"\frac": r"\dfrac \tfrac \cfrac \nicefrac",
    r"\binom": r"\dbinom \tbinom",
    r"\underbrace": r"\overbrace",
}
_SPELLING = {synonym: symbol for symbol, synonyms in _SYNONYMS.items() for synonym in synonyms.split()}

_ARGUMENT = r"\s*\{(?:[^{}]|\{[^{}]*\})*\}"
_FONT = r"\\(?:math(?:rm|cal|scr|it|sf|bf|bb|op)|operatorname|boldsymbol|bm|text(?:rm|it|bf|normal)?|[mh]box)"
_ACCENT = r"\\(?:wide)?(?P<accent>hat|tilde|bar|overline|vec|dot|ddot)(?![a-zA-Z])"
_LAYOUT = "|".join(
    [
        r"\s+|%.*|[&~]|\\[,;:!>\s]|\\(?:(?:neg)?thinspace|enspace|xspace|(?:math)?strut|allowbreak)(?![a-zA-Z])",
        r"\{\}(?=[\s&]*[-+=])|(?<=[-+=])\{\}|\\mathop\{\}",  # an empty group that spaces a sign
        rf"\{{\s*\\label{_ARGUMENT}\s*\}}|\\(?:ensuremath|alert|pause|qedhere|hline)(?![a-zA-Z])",
        r"\\(?:left|right|[bB]igg?[lrm]?)(?![a-zA-Z])(?:\s*\.)?",
        r"\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag|boxed|rm|cal|it|bf)(?![a-zA-Z])",
        rf"\\(?:label|tag\*?|vspace\*?|[hv]?phantom|(?:text)?color){_ARGUMENT}",
        r"\\(?:begin|end)\{(?:equation|align|aligned|eqnarray|gather|gathered|split|multline|displaymath)\*?\}",
    ]
)
_GAP = rf"\\(?:q?quad|hfill)(?![a-zA-Z])|\\hspace\*?{_ARGUMENT}|(?:(?:~|\\[; ]) ?){{3,}}"
_TOKEN = re.compile(
    "|".join(
        [
            rf"(?P<row>\\\\(?:\[[-.\d]+[a-z]{{2}}\])?|\\newline\b)|(?P<gap>{_GAP})",
            rf"(?P<layout>{_LAYOUT})",
            rf"{_FONT}(?:\s*\{{\s*(?P<letter>[a-zA-Z])\s*\}}|\s+(?P<bare>[a-zA-Z]))",
            rf"(?:\\text(?:rm|it|bf|normal)?|\\[mh]box|\\mathrm|\\operatorname)(?P<text>{_ARGUMENT})",
            rf"{_ACCENT}\s*(?P<accented>\{{\s*\\?[a-zA-Z]+\s*\}}|\\[a-zA-Z]+|[a-zA-Z])",
            rf"(?P<font>{_FONT}(?![a-zA-Z]))",
            r"\\(?:begin|end)\{[a-zA-Z*]+\}|\\[a-zA-Z]+|\\.|\.\.\.|:=|.",
        ]
    )
)


def tokenise(text: str) -> list[Token]:
    r"""The tokens, and then one of the kind "end". Each digit is a token, as in TeX, where `\frac12` is a half.

    A wide space or a new row becomes a comma where it parts two formulas: outside all brackets, and between two
    operands. In `\substack` and `cases` a new row always does.
    """
    tokens: list[Token] = []
    parts_rows: list[bool] = []  # for each open bracket
    gap: Token | None = None
    previous = ""
    for token in spelled(text):
        if token.kind == "row" and parts_rows and parts_rows[-1]:
            tokens.append(token._replace(kind=","))
        elif token.kind in ("row", "gap"):
            gap = None if parts_rows else token
        elif token.word != r"\substack":
            if gap and token.kind in STARTS_A_FACTOR and tokens and _ends_a_factor(tokens[-1]):
                tokens.append(gap._replace(kind=","))
            gap = None
            tokens.append(token)
            if token.kind in _OPENS:
                parts_rows.append(previous == r"\substack" or token.kind == r"\begin{cases}")
            elif token.kind in _CLOSES and parts_rows:
                parts_rows.pop()
        previous = token.word
    return [*tokens, Token("end", "", len(text), len(text))]


def _ends_a_factor(token: Token) -> bool:
    return token.kind in ("digit", "name", "dots", "'", "!", "|", ".", *_CLOSES)


def spelled(text: str) -> Iterator[Token]:
    """The tokens as they stand, with the kinds "row" and "gap" for a new row and a wide space."""
    for match in _TOKEN.finditer(text):
        word = match[0]
        if match.lastgroup in ("layout", "font"):
            continue
        if match.lastgroup in ("row", "gap"):
            kind = match.lastgroup
        elif match.lastgroup in ("letter", "bare"):
            kind, word = "name", match[match.lastgroup]
        elif match.lastgroup == "text":
            kind, word = "text", match["text"].strip()[1:-1].strip()
        elif match.lastgroup == "accented":
            kind, word = "name", rf"\{match['accent']}{{{match['accented'].strip('{ }')}}}"
        elif word in _SPELLING or word in _SYMBOLS:
            kind = _SPELLING.get(word, word)
        elif word in "0123456789":
            kind = "digit"
        else:
            kind = "name" if word.removeprefix("\\").isalpha() else "unknown"
        if word:
            yield Token(kind, word, match.start(), match.end())
