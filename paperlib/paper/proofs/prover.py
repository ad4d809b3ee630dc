"""Run one claim on symbols, and say exactly what that shows."""

from collections.abc import Collection, Iterable

from paperlib.paper.claims.checking.cases import Case
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.claims.checking.fault import Fault
from paperlib.paper.claims.checking.statements import O, Sides, Undefined, is_true
from paperlib.paper.proofs.any_function import MEAN_VALUE_THEOREM, TAYLORS_THEOREM, AnyFunction, LinearForm
from paperlib.paper.proofs.record import Proof
from paperlib.paper.proofs.scope import integers, scope_of, sizes_of
from paperlib.paper.proofs.symbols import OnPolynomials, Symbolic


def prove_claim(claim: Claim, up_to: int = 0, orders_up_to: int = 0) -> Proof:
    """The claim must be an identity at every size without its faults, and at some size be none with any one of them."""
    if claim.no_proof:
        return Proof(claim.id, "not_applicable", None, claim.no_proof)
    try:
        return _prove(claim, Symbolic(claim, up_to, orders_up_to))
    except Exception as error:  # one broken proof must not hide the others
        return Proof(claim.id, "not_applicable", None, f"The prover stopped with {error!r}.", stopped=True)


def _prove(claim: Claim, draw: Symbolic) -> Proof:
    cases = _each_once(claim, claim.cases(draw))
    if not cases:
        raise ValueError("there were no cases")
    for tried, case in enumerate(cases, 1):
        if not _is_identity(claim, case, draw):
            at = ", ".join(f"${letter} = {value}$" for letter, value in integers(claim, case).items())
            scope = f"The sides differ as expressions{' at ' + at if at else ''}."
            return Proof(claim.id, "disproved", sizes_of(claim, cases[:tried]), scope, tuple(sorted(draw.assumed)))
    sizes, assumes = sizes_of(claim, cases), tuple(sorted(draw.assumed))
    if not all(_is_disproved(claim, fault) for fault in claim.faults):
        return Proof(claim.id, "disproved", sizes, "One of its declared faults could not be disproved by itself.")
    scope = scope_of(claim, cases, draw)
    return Proof(claim.id, "proved", sizes, scope, assumes, len(claim.faults), draw.stopped_at)


def _is_identity(claim: Claim, case: Case, draw: Symbolic, faults: Collection[Fault] = ()) -> bool:
    """Whether the sides are the same expression, or differ by the order that an O term states."""
    try:
        sides = claim.says(case, faults)
    except ZeroDivisionError:  # by an expression that is 0 everywhere
        return False
    if type(sides) is not tuple:
        raise TypeError(f"{type(sides).__name__} is no identity")
    if not any(isinstance(side, O) for side in sides):
        return is_true(sides)
    draw.assumed.add(TAYLORS_THEOREM)
    return all(_has_its_order(sides, side, isinstance(case.get("f"), AnyFunction)) for side in sides[1:])


def _has_its_order(sides: Sides, side: object, any_f: bool) -> bool:
    """On a polynomial the error may be smaller than its sharp order."""
    if not isinstance(side, O):
        return is_true((sides[0], side))
    if isinstance(side.value, Undefined):
        return False
    order = LinearForm.of(sides[0] - side.value).order_in_h(side.power)
    return order == side.power if side.sharp and any_f else order >= side.power


def _is_disproved(claim: Claim, fault: Fault) -> bool:
    """Whether the fault by itself makes the formula false, in a case that no choice of xi could rescue."""
    draw = OnPolynomials(claim)
    for case in (fault.excluded or claim.cases)(draw):
        draw.assumed.clear()
        if not _is_identity(claim, case, draw, [fault]) and MEAN_VALUE_THEOREM not in draw.assumed:
            return True
    return False


def _each_once(claim: Claim, cases: Iterable[Case]) -> list[Case]:
    """Cases that differ only in what the claim does not read are one."""

    def key(case: Case) -> tuple[object, ...]:
        return tuple(tuple(value) if isinstance(value, list) else value for value in map(case.get, claim.parameters))

    return list({key(case): case for case in cases}.values())
