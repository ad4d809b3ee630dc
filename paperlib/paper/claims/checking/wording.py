"""A note is written once, with its maths as LaTeX between dollar signs. The terminal and JSON get it as plain text."""

import re
from collections.abc import Sequence
from fractions import Fraction

from paperlib.core.display.text_table import INLINE_MATHS

_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"  # what a pair of braces holds, nested up to three deep
_RULES = [
    (rf"\\text{_GROUP}", r"\1"),
    (rf"\\binom{_GROUP}{_GROUP}", r"C(\1,\2)"),
    (r"\\hat (\w)", r"\1^"),
    (r"\\tilde (\w)", r"\1~"),
    (r",\s*\\ldots,\s*", ".."),
    (r"\^\{(\([^{}]*\))\}", r"^\1"),
    (r"(?<!\})\^\{([^{}]*)\}", r"^(\1)"),
]
_SIGNS = {"le": "<=", "ge": ">=", "ne": "!=", "cdots": "...", "approx": "~", "infty": "inf", ",": " ", "to": "->"}


def plain(text: str) -> str:
    r"""The text with its maths in ASCII.

    >>> plain(r"For $k \ge 3$ it is $f^{(\psi)}(a)\, \hat a_{k-1} h^{k-2}$.")
    'For k >= 3 it is f^(psi)(a) a^_{k-1} h^(k-2).'
    """
    return INLINE_MATHS.sub(lambda maths: _ascii(maths[0][1:-1]), text)


def _ascii(maths: str) -> str:
    for pattern, replacement in _RULES:
        maths = re.sub(pattern, replacement, maths)
    return " ".join(re.sub(r"\\([a-zA-Z]+|.)", lambda name: _SIGNS.get(name[1], name[1]), maths).split())


def value_tex(value: str) -> str:
    r"""A value of a counterexample, as maths if it is a number, a list or a function, and as words if not.

    >>> value_tex("sin(8 x)"), value_tex("1.5e-12"), value_tex("undefined (there is no i_2)")
    ('$\\sin(8 x)$', '$1.5 \\times 10^{-12}$', 'undefined (there is no $i_{2}$)')
    """
    if re.search(r"[a-zA-Z]{4}", value):
        return re.sub(r"-[\d.]+", r"$\g<0>$", re.sub(r"\b(\w+)([_^])(\d+)", r"$\1\2{\3}$", value))
    maths = re.sub(r"\^(\d+)", r"^{\1}", re.sub(r"\b(sin|exp)\b", r"\\\1", value))
    maths = re.sub(r"(?<=\d)e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", maths)
    return f"${maths}$"


def in_powers_of_h(coefficients: Sequence[Fraction]) -> str:
    """A polynomial in h, from its constant term up.

    >>> in_powers_of_h([Fraction(0), Fraction(-11), Fraction(1, 2)])
    '-11h + h^2/2'
    """
    terms = []
    for j, c in enumerate(coefficients):
        top = re.sub(r"^(-?)1h", r"\1h", str(c.numerator) + {0: "", 1: "h"}.get(j, f"h^{j}"))
        if c:
            terms.append(top if c.denominator == 1 else f"{top}/{c.denominator}")
    return " + ".join(terms).replace("+ -", "- ") or "0"


def counted(count: int, noun: str) -> str:
    """As in "1 case" and "2 cases"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def listed(parts: Sequence[str], conjunction: str = "and") -> str:
    """As in "a, b and c"."""
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"


def escape_markdown(text: str) -> str:
    """Plain text that Markdown will leave as it is."""
    return text.translate({ord(sign): f"\\{sign}" for sign in "\\*_~`$"} | {ord("<"): "&lt;", ord(">"): "&gt;"})
