"""Which claims an id means, as people write it: "5.3", "Table 8", "Theorem 4.3"."""

import difflib
import re
from collections.abc import Callable, Iterable
from typing import TypeAlias

from paperlib.core.checks import whole
from paperlib.core.errors import InputError
from paperlib.paper import transcript
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.cases import MAX_ORDER, MAX_UP_TO
from paperlib.paper.claims.checking.claim import Claim

Track: TypeAlias = Callable[[list[Claim]], Iterable[Claim]]

_ITEM = re.compile(r"(eq|equation|alg|algorithm|table)?[-_ .]*\(?(\d+(?:\.\d+[a-z]?)?)\)?")
_KIND = {None: "eq", "equation": "eq", "alg": "algorithm"}
_THEOREM = re.compile(r"(theorem|thm|corollary|cor|note|remark)[-_ .]*(\d[\d.]*) *(\(i+\))?")
_TITLE = {"thm": "theorem", "cor": "corollary"}


def is_one_item(ids: object) -> bool:
    """Whether the argument is meant as the id of a single item, and not as a theorem or as several."""
    if isinstance(ids, str):
        return not _THEOREM.fullmatch(_tidy(ids))
    return ids is not None and (isinstance(ids, bytes) or not isinstance(ids, Iterable))


def select(ids: str | Iterable[str] | None, argument: str) -> list[Claim]:
    """The claims that the ids name, each once; for None, all. A theorem stands for the equations that it states."""
    if ids is None:
        return list(all_claims().values())
    names = [ids] if isinstance(ids, str) or is_one_item(ids) else ids
    claims = [find(id, argument) for name in names for id in _equations_of(name, argument) or [name]]
    return list({claim.id: claim for claim in claims}.values())


def largest_size(up_to: object) -> int:
    """`up_to` as a number, with 0 for the usual sizes."""
    return 0 if up_to is None else whole(up_to, "up_to", 1, MAX_UP_TO, "beyond that the cost explodes")


def largest_order(orders_up_to: object) -> int:
    """`orders_up_to` as a number, with 0 for the usual orders."""
    reason = "beyond that the cost explodes"
    return 0 if orders_up_to is None else whole(orders_up_to, "orders_up_to", 1, MAX_ORDER, reason)


def find(id: object, argument: str = "id") -> Claim:
    """The claim with this id."""
    if not isinstance(id, str):  # as a number, 3.10 would be 3.1
        raise InputError(f'an id must be text, such as "eq-5.3" or "table-8", not {id!r:.60}', argument=argument)
    name = _tidy(id)
    if short := _ITEM.fullmatch(name):
        name = f"{_KIND.get(short[1], short[1])}-{short[2]}"
    if name not in all_claims():
        raise _unknown(id, _nearest(name), argument)
    return all_claims()[name]


def _equations_of(id: object, argument: str) -> tuple[str, ...]:
    """The equations of a theorem, corollary, note or remark; none if the id is of another kind."""
    if not isinstance(id, str) or not (found := _THEOREM.fullmatch(_tidy(id))):
        return ()
    name, parts = f"{_TITLE.get(found[1], found[1]).title()} {found[2]}", transcript.parts()
    if name not in parts:
        raise _unknown(id, difflib.get_close_matches(name, parts, cutoff=0), argument)
    return parts[name]


def _tidy(id: str) -> str:
    return id.strip().rstrip(".").lower()[:100]


def _unknown(id: str, nearest: list[str], argument: str) -> InputError:
    advice = f"the nearest are {', '.join(nearest)}"
    return InputError(f"the paper has no item {id!r:.60}", argument=argument, advice=advice)


def _nearest(name: str) -> list[str]:
    """Neighbours by number among items of the same kind and section, or else by spelling."""
    if numbered := re.fullmatch(r"(.*[-.])(\d+)", name):
        stem, number = numbered[1], int(numbered[2])
        siblings = [id for id in all_claims() if id.startswith(stem) and id.removeprefix(stem).isdigit()]
        if siblings:
            return sorted(siblings, key=lambda id: abs(int(id.removeprefix(stem)) - number))[:3]
    containing = [id for id in all_claims() if name and name in id]
    return list(dict.fromkeys(containing + difflib.get_close_matches(name, all_claims(), cutoff=0)))[:3]
