"""Proofs: the claims' own functions, run on symbols.

`ratio` is the field of rational functions, `any_function` an f of which nothing is known, and `symbols` draws cases
from them. `prover` judges those cases, `scope` words what that shows, and `record` holds it. All but `record` load
python-flint.
"""

from collections.abc import Iterable
from typing import overload

from paperlib.paper.proofs.record import Proof, Proofs
from paperlib.paper.selection import Track, is_one_item, largest_order, largest_size, select

__all__ = ["Proof", "Proofs", "prove"]


@overload
def prove(ids: str, *, up_to: int | None = None, orders_up_to: int | None = None) -> Proof: ...  # type: ignore[overload-overlap]
@overload
def prove(
    ids: Iterable[str] | None = None, *, up_to: int | None = None, orders_up_to: int | None = None, track: Track = iter
) -> Proofs: ...
def prove(
    ids: str | Iterable[str] | None = None,
    *,
    up_to: int | None = None,
    orders_up_to: int | None = None,
    track: Track = iter,
) -> Proof | Proofs:
    """Prove the paper's identities for every smooth f and all distinct nodes, at each size up to some largest.

    Args:
        ids: One id, a theorem or corollary, a list of these, or None for every item, as in `verify`.
        up_to: Raises the largest n and m, to at most 20. Where the cost would explode a proof stops sooner, and says
            so: on uneven nodes, at an n from 5 to 8.
        orders_up_to: Raises the largest order of derivative, k or t, to at most 12. Where the order cannot pass n,
            raise `up_to` too.
        track: Wraps the list of claims, to show progress.

    Returns:
        A proof for the id of one item, and otherwise a collection of them. An item that is no rational identity has
        the status "not_applicable", and the reason as its scope.

    Raises:
        InputError: If the paper has no such item, or a number is out of range.

    >>> proof = prove("4.4")
    >>> proof.status, dict(proof.sizes)
    ('proved', {'n': (0, 4), 'k': (0, 4)})
    >>> prove("4.31").status
    'not_applicable'
    """
    claims, size, order = select(ids, "ids"), largest_size(up_to), largest_order(orders_up_to)

    from paperlib.paper.proofs.prover import prove_claim  # loads python-flint

    proofs = tuple(prove_claim(claim, size, order) for claim in track(claims))
    return proofs[0] if is_one_item(ids) else Proofs(proofs)
