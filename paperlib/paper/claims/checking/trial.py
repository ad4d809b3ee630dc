"""Run one claim, and find out whether its verdict stands."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import starmap
from typing import Any

from paperlib.core.display.numbers import fraction_or_decimal
from paperlib.paper.claims.checking import page
from paperlib.paper.claims.checking.cases import Case, Plain, Seeded
from paperlib.paper.claims.checking.claim import FAULTY, Claim
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.record import CheckStatus, Fields, Record
from paperlib.paper.claims.checking.statements import Close, ForSome, O, Sides, value_of
from paperlib.paper.claims.checking.wording import escape_markdown, in_powers_of_h, plain
from paperlib.paper.oracle import Polynomial, interpolant
from paperlib.paper.transcript.formula import Change

SHOWN_DIGITS = 6


class NotBorneOutError(Exception):
    """The run disagrees with the verdict."""


def check_claim(claim: Claim, dps: int, seed: int, up_to: int = 0, orders_up_to: int = 0) -> Record:
    """The claim must hold in every case without its faults, and fail in some case with any one of them."""
    draw = Seeded(dps, seed, claim.id, up_to, orders_up_to)
    cases: list[Case] = []
    status: CheckStatus = "pass"
    faults: tuple[Fault, ...] = ()
    counterexample, note, statement = None, plain(claim.note), ""
    try:
        statement = claim.statement
        cases = list(claim.cases(draw))
        if bool(claim.faults) != (claim.verdict in FAULTY):
            raise NotBorneOutError("an item has faults if it is corrected or refuted, and only then")
        _require_true(claim, cases)
        confirmed = _confirmed(claim, [*claim.cases(Plain(dps)), *cases], dps) if claim.faults else ((), None)
        if page.is_evaluated(claim.id) and (disagreement := page.disagreement(claim, cases, draw)):
            raise NotBorneOutError(disagreement)
        faults, counterexample = confirmed  # only now: a correction that is false on the page must not be published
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
        page_checked=status == "pass" and page.is_evaluated(claim.id),
        faults=faults,
        readings_tex=claim.reading if status == "pass" else "",
        remarks_tex=claim.remark if status == "pass" else "",
    )


def _require_true(claim: Claim, cases: Sequence[Case]) -> None:
    if not cases and claim.verdict != "definition":
        raise NotBorneOutError("there were no cases")
    for case in cases:
        if not claim.is_true(case):
            inputs, lhs, rhs = _describe(claim, case, ()).values()
            at = ", ".join(f"{name} = {value}" for name, value in inputs.items())
            raise NotBorneOutError(f"{at} gives {lhs} against {rhs}")


def _confirmed(claim: Claim, cases: Sequence[Case], dps: int) -> tuple[tuple[Fault, ...], Fields]:
    """Each fault with its own counterexample, and a counterexample to the printed form, which has them all."""
    faults = []
    for fault in claim.faults:
        found, sides = _counterexample(claim, fault.excluded(Plain(dps)) if fault.excluded else cases, [fault])
        wording = fault.wording
        if any(other.changes for other in claim.faults if other is not fault):
            wording = f"Take its other faults as corrected. {wording}"
        faults.append(replace(fault, excluded=None, counterexample=found, sides=sides, wording=wording))
    return tuple(faults), _counterexample(claim, cases, claim.faults)[0] if len(faults) > 1 else found


def _counterexample(claim: Claim, cases: Iterable[Case], faults: Sequence[Fault]) -> tuple[Fields, tuple[str, str]]:
    """The first case that these faults, and nothing else, make false; and what its two sides are."""
    is_excluded = all(fault.excluded for fault in faults)
    for case in cases:
        if claim.is_true(case, faults) or not (is_excluded or claim.is_true(case)):
            continue
        found, last = _describe(claim, case, faults), claim.says(case, faults)[-1]
        if not (isinstance(last, O) and isinstance(last.value, Fraction)):
            return found, claim.sides
        left, right = _as_polynomials_in_h(claim, case, faults)
        if any(left.coefficient(j) != right.coefficient(j) for j in range(last.power)):  # else the O term absorbs it
            inputs = Fields({**found["inputs"], "h": "h"})
            lhs, rhs = (in_powers_of_h(side.coefficients) for side in (left, right))
            names = claim.sides[0], f"{claim.sides[1]}, without its $O(h^{{{last.power}}})$,"
            return Fields({"inputs": inputs, "lhs": lhs, "rhs": rhs}), names
    raise NotBorneOutError(f"no case fails for the reason declared ({'; '.join(fault.name for fault in faults)})")


def _as_polynomials_in_h(claim: Claim, case: Case, faults: Collection[Fault]) -> list[Polynomial]:
    """The two sides for a polynomial f, through their values at so many steps that some are left over as a check."""
    steps = [Fraction(h) for h in range(1, case["f"].degree + claim.says(case, faults)[-1].power + 5)]
    columns = zip(*(_differing(claim.says(case | {"h": h}, faults)) for h in steps), strict=True)
    sides = [interpolant(steps, column) for column in columns]
    if max(side.degree for side in sides) > len(steps) - 3:
        raise NotBorneOutError("a side of its counterexample is no polynomial in h")
    return sides


def _describe(claim: Claim, case: Case, faults: Collection[Fault]) -> Fields:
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
