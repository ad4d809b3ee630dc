"""Change one sign, number or index at a time in the LaTeX of the pages, and see whether the reader notices.

`python -m tests.paper.transcript.mutation` tries every change, in about a CPU minute, and lists those that pass.
Ids after it, such as eq-5.5, choose the items.
"""

import re
import sys
from collections import Counter
from functools import cache
from typing import NamedTuple

from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking import page
from paperlib.paper.claims.checking.cases import Seeded
from paperlib.paper.comparison import MIN_DPS
from paperlib.paper.transcript.reader import PageError, Text

TARGET = 0.97

# Words and commands come first, so that their letters are passed over. So is an index where it is bound, before =.
TOKEN = re.compile(
    r"\\(?:text|begin|end)\{.*?\}|\\[a-zA-Z]+|(?P<sign>[-+])|(?P<number>\d+)|(?P<index>[ijkmnrt](?! *=))"
)
BESIDE_THE_FORMULA = re.compile(
    r"(?:^ *|\\quad +)[a-z] *=[^=\n]*,[^=\n]*\\ldots[^=\n]*$|\\text\{[\d. ]*(?:For|Use) .*|\\xi\S* \\in .*",
    re.MULTILINE,
)


class Mutant(NamedTuple):
    id: str
    text: Text
    in_formula: bool  # and not in a range, a loop or the interval of xi
    change: str

    def outcome(self):
        """The kind of error that it causes, or "passed"."""
        try:
            page.require_true(all_claims()[self.id], self.text, cases(self.id))
        except PageError as error:
            return type(error).__name__.removesuffix("Error").lower()
        return "passed"


@cache
def cases(id):
    claim, draw = all_claims()[id], Seeded(MIN_DPS, 0, id)
    return page.cases_for(claim, list(claim.cases(draw)), draw)


def replacement(token):
    """The other sign, the next number, or the index plus 1."""
    before, after = token.string[: token.start()][-1:], token.string[token.end() :][:1]
    if token["sign"]:
        return "+" if token[0] == "-" else "-"
    new = str(int(token[0]) + 1).zfill(len(token[0])) if token["number"] else f"{token[0]}+1"
    if before in ("^", "_"):
        return f"{{{new}}}"
    return new if token["number"] or (before == "{" and after in "+-!}") else f"({new})"


def mutants(id):
    text = page.mended(all_claims()[id])
    for part, latex in text._asdict().items():
        beside = [range(*found.span()) for found in BESIDE_THE_FORMULA.finditer(latex)]
        for token in TOKEN.finditer(latex):
            if token.lastgroup:
                head, new, tail = latex[: token.start()], replacement(token), latex[token.end() :]
                change = " ".join(f"{head[-30:]} <{token[0]} to {new}> {tail[:20]}".split())
                in_formula = not any(token.start() in span for span in beside)
                yield Mutant(id, text._replace(**{part: head + new + tail}), in_formula, change)


def all_mutants(ids=()):
    return [mutant for id in ids or filter(page.is_evaluated, all_claims()) for mutant in mutants(id)]


def share_caught(outcomes):
    return 1 - outcomes["passed"] / outcomes.total()


def main(ids):
    in_formulas, beside = Counter(), Counter()
    for mutant in all_mutants(ids):
        outcome = mutant.outcome()
        (in_formulas if mutant.in_formula else beside)[outcome] += 1
        if outcome == "passed":
            print(f"{mutant.id}{'' if mutant.in_formula else ', beside the formula'}: {mutant.change}")
    for place, outcomes in (("in formulas", in_formulas), ("in ranges, loops and the intervals of xi", beside)):
        if outcomes:
            print(f"{outcomes.total()} changes {place}: {share_caught(outcomes):.1%} caught; {dict(outcomes)}")
    return share_caught(in_formulas) < TARGET


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
