"""Hold a claim's verdict to the LaTeX that its page displays, which the transcript's reader evaluates."""

from collections.abc import Iterable, Sequence
from itertools import starmap

from paperlib.paper import transcript
from paperlib.paper.claims.checking.cases import Case, Draw, Plain
from paperlib.paper.claims.checking.claim import REGISTRY, Claim, Pair
from paperlib.paper.transcript.formula import Change
from paperlib.paper.transcript.reader import FalseError, MisfitError, Page, PageError, Text, UndefinedError
from paperlib.paper.transcript.reader.statements import used_by_last_step

SIZES = frozenset("ikmnrt")


def is_evaluated(id: str) -> bool:
    """Whether an item's page has a formula that the reader evaluates."""
    entry = transcript.entry(id)
    return bool(entry.formula) and not entry.hints.skipped


def cases_for(claim: Claim, own: Sequence[Case], draw: Draw) -> Sequence[Case]:
    """Its own cases, unless a hint names another claim's: a definition has none."""
    other = transcript.entry(claim.id).hints.cases_of
    return [*REGISTRY[other].cases(draw)] if other else own


def mended(claim: Claim, but: Iterable[Pair] = ()) -> Text:
    """The LaTeX of its page, with the misprints mended, and the faults too but for these pieces."""
    pieces = [*claim.misprints, *(piece for piece in claim.corrections if piece not in but)]
    return Text.of(transcript.entry(claim.id), starmap(Change, pieces))


def require_true(claim: Claim, text: Text, cases: Iterable[Case]) -> None:
    """Raise a `PageError` unless this LaTeX for its page is true in every case."""
    page = _page(claim, text)
    for case in cases:
        try:
            page.require_true(case)
        except PageError as error:
            sizes = [f"{letter} = {case[letter]}" for letter in claim.parameters if letter in case.keys() & SIZES]
            error.args = (f"{error} (at {', '.join(sizes)})",) if sizes else error.args
            raise
    page.require_all_seen()


def disagreement(claim: Claim, cases: Sequence[Case], draw: Draw) -> str:
    """How the page disagrees with the verdict, or else nothing.

    Mended, it must be true in every case. It must fail as printed, and with any one fault or piece of one left in.
    """
    subject, cases = f"the LaTeX on the page of {claim.id}", cases_for(claim, cases, draw)
    try:
        require_true(claim, mended(claim), cases)
    except PageError as error:
        once = ", once mended," if claim.corrections or claim.misprints else ""
        return f"{subject}{once} {error}"
    for fault in claim.faults:
        tried = fault.excluded(Plain(draw.dps)) if fault.excluded else cases
        if not _fails(claim, mended(claim, but=fault.changes), tried):
            return f"{subject} does not fail for the reason declared ({fault.name})"
    if len(claim.faults) > 1 and not _fails(claim, mended(claim, but=claim.corrections), cases):
        return f"{subject} does not fail as printed"
    for piece in claim.corrections:
        try:
            require_true(claim, mended(claim, but=[piece]), cases)
        except PageError:  # it may even be unreadable, as half of a moved bracket is
            continue
        return f"{subject} is true without the change to {piece[0]}"
    return ""


def _fails(claim: Claim, text: Text, cases: Iterable[Case]) -> bool:
    """Whether it is false or undefined in some case, with every printed term taken as it stands."""
    page = _page(claim, text, as_printed=True)
    for case in cases:
        try:
            page.require_true(case)
        except MisfitError:  # two printed terms fall on one place, so the case shows nothing
            continue
        except (FalseError, UndefinedError):
            return True
    return False


def _page(claim: Claim, text: Text, as_printed: bool = False) -> Page:
    """An algorithm that ends by using an equation is that equation, with the steps for its where-clauses."""
    entry = transcript.entry(claim.id)
    if used := used_by_last_step(text.formula):
        text = Text(mended(REGISTRY[used]).formula, where=text.formula)
    return Page(entry, text, as_printed)
