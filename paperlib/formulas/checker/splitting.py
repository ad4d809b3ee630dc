"""From displayed maths to its statements, and from a chain of equations to its links."""

import re
from collections.abc import Iterator
from itertools import groupby

from paperlib.formulas.checker.printed import EQUALS
from paperlib.formulas.latex.tokens import RELATIONS, SIGNS, spelled
from paperlib.formulas.syntax import Token

_OPENS, _CLOSES = ("(", "[", "{", r"\{"), (")", "]", "}", r"\}")
_OPERATORS = (*SIGNS, *EQUALS, "*", "/")
_ROWS = r"(?:\s|&|\\\\|\\nonumber|\\notag|\\q?quad)"
_ALIGNMENT = re.compile(r"&|\\\\(?:\[[-.\d]+[a-z]{2}\])?(?=[\s&]*$)|\\nonumber|\\newline")
_EITHER_SIGN = re.compile(r"\\(?:pm|mp)(?![a-zA-Z])|[±∓]")
_SIZED = re.compile(r"\\left\W{0,2}$")
_REPEATED_SIGN = re.compile(rf"([-+=])(?=\s*(?:\\nonumber\s*)?\\\\{_ROWS}*\1)")


def statements(maths: str) -> Iterator[tuple[int, str]]:
    """Each equation or chain, with the place where it starts. A row that continues the last one is joined to it."""
    maths = _REPEATED_SIGN.sub(" ", _unboxed(maths))  # some repeat a sign where a line is broken
    pieces: list[list[Token]] = []
    is_open, has_sides = False, False
    for is_break, group in groupby(_outermost(maths), _is_break):
        tokens = list(group)
        if is_break:
            is_open = bool(pieces) and all(token.kind in ("row", "gap") for token in tokens)
            continue
        is_equation = any(token.kind in EQUALS for token in tokens)
        is_continued = tokens[0].kind in _OPERATORS and not (tokens[0].kind == "-" and is_equation and has_sides)
        if is_open and (is_continued or pieces[-1][-1].kind in _OPERATORS):
            pieces[-1] += tokens
            has_sides |= is_equation
        else:
            pieces.append(tokens)
            has_sides = is_equation
    for tokens in pieces:
        if any(token.kind in EQUALS for token in tokens):
            start = tokens[0].start
            sized = _SIZED.search(maths, max(start - 7, 0), start)  # it is no token, and yet belongs to the text
            yield start, maths[sized.start() if sized else start : tokens[-1].end]


def members(chain: str) -> list[tuple[str, str]]:
    """What stands between its equals signs, each with the kind of the sign before it."""
    signs = [token for token in _outermost(chain) if token.kind in EQUALS]
    starts, ends = [0, *(sign.end for sign in signs)], [*(sign.start for sign in signs), len(chain)]
    sides = (_ALIGNMENT.sub(" ", chain[start:end]).strip() for start, end in zip(starts, ends, strict=True))
    return list(zip(["", *(sign.kind for sign in signs)], sides, strict=True))


def with_each_sign(text: str) -> list[str]:
    """The two formulas that one with paired signs stands for, as f(x ± h) = f(x) ± ... does; or else the text."""
    if len(_EITHER_SIGN.findall(text)) < 2:
        return [text]
    upper = _EITHER_SIGN.sub(lambda sign: ("+" if sign[0] in (r"\pm", "±") else "-").ljust(len(sign[0])), text)
    lower = _EITHER_SIGN.sub(lambda sign: ("-" if sign[0] in (r"\pm", "±") else "+").ljust(len(sign[0])), text)
    return [upper, lower]


def _unboxed(maths: str) -> str:
    """With spaces for the braces round a whole equation, as those of a box or a colour."""
    characters, before = list(maths), ""
    opened: list[int | None] = []  # where each open bracket is, if it is a brace and no script's
    holds_equation: set[int | None] = set()
    for token in spelled(maths):
        if token.kind in _OPENS:
            opened.append(token.start if token.kind == "{" and not opened and before not in ("_", "^", "}") else None)
        elif token.kind in EQUALS and opened:
            holds_equation.add(opened[-1])
        elif token.kind in _CLOSES and opened and (start := opened.pop()) is not None and start in holds_equation:
            characters[start] = characters[token.start] = " "
        before = token.kind
    return "".join(characters)


def _is_break(token: Token) -> bool:
    return token.kind in ("row", "gap", ",", "text") or (token.kind in RELATIONS and token.kind not in EQUALS)


def _outermost(maths: str) -> Iterator[Token]:
    """The tokens, of which those inside brackets, and words that are terms, lose their kind."""
    depth, before = 0, ""
    for token in spelled(maths):
        depth = max(depth - (token.kind in _CLOSES), 0)
        is_term = token.kind == "text" and before in (*_OPERATORS, "_", "^")
        yield token._replace(kind="") if depth or is_term else token
        depth += token.kind in _OPENS
        before = token.kind
