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
_REPEATED_SIGN = re.compile(rf"([-+=])(?=\s*(?:\\nonumber\s*)?\\\\{_ROWS}*\1)")


def statements(maths: str) -> Iterator[tuple[int, str]]:
    """Each equation or chain, with the place where it starts. A row that continues the last one is joined to it."""
    maths = _REPEATED_SIGN.sub(" ", maths)  # some repeat a sign where a line is broken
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
            yield tokens[0].start, maths[tokens[0].start : tokens[-1].end]


def members(chain: str) -> list[str]:
    """What stands between its equals signs."""
    signs = [token for token in _outermost(chain) if token.kind in EQUALS]
    starts, ends = [0, *(sign.end for sign in signs)], [*(sign.start for sign in signs), len(chain)]
    return [chain[start:end].strip() for start, end in zip(starts, ends, strict=True)]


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
