"""Run one claim, and find out whether its verdict stands."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import chain, starmap
from typing import Any

from paperlib.core.display.numbers import fraction_or_decimal
from paperlib.paper.claims.checking.cases import Case, Plain, Seeded
from paperlib.paper.claims.checking.claim import FAULTY, Claim
from paperlib.paper.claims.checking.record import CheckStatus, Fields, Record, inputs_text
from paperlib.paper.claims.checking.statements import Close, ForSome, Sides, value_of
from paperlib.paper.claims.checking.wording import escape_markdown, plain
from paperlib.paper.transcript.formula import Change

SHOWN_DIGITS = 6


class NotBorneOutError(Exception):
    """The run disagrees with the verdict."""


def check_claim(claim: Claim, dps: int, seed: int, up_to: int = 0) -> Record:
    """The claim must hold in every case without its faults, and fail in some case with any one of them."""
    draw = Seeded(dps, seed, claim.id, up_to)
    cases: list[Case] = []
    status: CheckStatus = "pass"
    counterexample, note, statement = None, plain(claim.note), ""
    try:
        statement = claim.statement
        cases = list(claim.cases(draw))
        _require_true(claim, cases)
        if claim.verdict in FAULTY:
            counterexample = _counterexample(claim, [*claim.cases(Plain(dps))], cases)
        elif claim.faults:
            raise NotBorneOutError(f"it has a fault, {claim.faults[0]}, so it is not true as printed")
    except NotBorneOutError as reason:
        status, note = "fail", f"This run did not bear the verdict out: {reason}."
    except Exception as error:  # one broken check must not hide the others
        status, note = "error", f"The check stopped with {error!r}."
    return Record(
        claim.id,
        claim.verdict,
        status,
        len(cases),
        counterexample,
        note,
        plain(statement),
        paraphrase=claim.is_paraphrased,
        conditions=claim.conditions,
        corrections=tuple(starmap(Change, claim.corrections)),
        misprints=tuple(starmap(Change, claim.misprints)),
        sides=claim.sides,
        source=claim.source,
        note_tex=claim.note if status == "pass" else escape_markdown(note),
        statement_tex=statement if claim.is_paraphrased else "",
        limit=draw.stopped_at,
    )


def _require_true(claim: Claim, cases: Sequence[Case]) -> None:
    if not cases and claim.verdict != "definition":
        raise NotBorneOutError("there were no cases")
    for case in cases:
        if not claim.is_true(case):
            inputs, lhs, rhs = _describe(claim, case, ()).values()
            raise NotBorneOutError(f"{inputs_text(inputs)} gives {lhs} against {rhs}")


def _counterexample(claim: Claim, simple: Sequence[Case], seeded: Sequence[Case]) -> Fields:
    if len(claim.faults) > 1:
        for fault in claim.faults:
            _first_failure(claim, chain(simple, seeded), [fault])
    return _describe(claim, _first_failure(claim, chain(simple, seeded), claim.faults), claim.faults)


def _first_failure(claim: Claim, cases: Iterable[Case], faults: Collection[str]) -> Case:
    """The first case that these faults, and nothing else, make false."""
    for case in cases:
        if not claim.is_true(case, faults) and claim.is_true(case):
            return case
    raise NotBorneOutError(f"no case fails with {' and '.join(faults) or 'no fault declared'}")


def _describe(claim: Claim, case: Case, faults: Collection[str]) -> Fields:
    lhs, rhs = _differing(claim.says(case, faults))
    inputs = {"nodes" if name == "X" else name: _text(case[name]) for name in claim.parameters if name != "dps"}
    return Fields({"inputs": Fields(inputs), "lhs": _text(lhs), "rhs": _text(rhs)})


def _differing(sides: Sides) -> tuple[Any, Any]:
    """The first side, and the first one that is unlike it."""
    first, *others = map(value_of, sides[:2] if isinstance(sides, Close | ForSome) else sides)
    return first, next((side for side in others if side != first), others[0])


def _text(value: Any) -> str:
    """A short fraction exactly, and a long one, which comes from mpmath, to a few digits."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_text, value))}]"
    return fraction_or_decimal(value, 9, SHOWN_DIGITS) if isinstance(value, Fraction) else str(value)
