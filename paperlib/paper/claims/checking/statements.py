"""What a formula can say of one case, and when that is true.

A formula returns the sides of its equation as a tuple, and they must be exactly equal. The classes here say the rest:
`... + O(p)` for an order of accuracy, `Close` for a series, `Less` for a comparison, `ForSome` for a mean value,
and `each` for several at once.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, Self, TypeAlias

from paperlib.paper.oracle import Polynomial

Sides: TypeAlias = tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Undefined:
    """A printed expression that has no value. It spreads through arithmetic, and equals nothing."""

    reason: str

    def _spread(self, _: object = None) -> Self:
        return self

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __neg__ = _spread

    def __eq__(self, other: object) -> bool:
        return False

    def __str__(self) -> str:
        return f"undefined ({self.reason})"


@dataclass(frozen=True)
class O:  # noqa: E742
    """`value + O(p)` is a value with an error of order h^p. With `sharp`, the order is no higher either."""

    power: int
    sharp: bool = False
    value: Any = 0

    def __radd__(self, value: Any) -> Self:
        return replace(self, value=value + self.value)


class Close(NamedTuple):
    """The sides agree to `digits` places."""

    lhs: Any
    rhs: Any
    digits: int


class Less(NamedTuple):
    """The left side is the smaller."""

    lhs: Any
    rhs: Any


class ForSome(NamedTuple):
    """lhs = rhs(xi) for some xi in the smallest interval that holds the points."""

    lhs: Fraction
    rhs: Polynomial
    points: Iterable[Fraction]


def or_undefined(side: Callable[[], Any]) -> Any:
    """The value of a side, unless working it out divides by zero."""
    try:
        return side()
    except ZeroDivisionError:
        return Undefined("it divides by zero")


def value_of(side: Any) -> Any:
    """A side without its O term."""
    return side.value if isinstance(side, O) else side


def is_true(sides: Sides) -> bool:
    """Whether a statement holds. An O term counts as zero, as it is on polynomials of a low enough degree."""
    _refuse_floats(sides)
    if any(isinstance(side, Undefined) for side in sides):
        return False
    match sides:
        case Close(lhs, rhs, digits):
            return bool(abs(lhs - rhs) * 10**digits <= 1)
        case Less(lhs, rhs):
            return bool(lhs < rhs)
        case ForSome(lhs, rhs, points):
            return (rhs + Polynomial([-lhs])).has_root(min(points), max(points))
    first, second, *others = map(value_of, sides)
    return all(first == side for side in (second, *others))


def each(*statements: Sides) -> Sides:
    """Several statements as one: the first that is false, or else the last."""
    return next((sides for sides in statements if not is_true(sides)), statements[-1])


def has_its_order(sides_at: Callable[[Fraction], Sides], h: Fraction) -> bool:
    """Whether halving a tiny step h divides the error of each side by 2^p, to within a relative sqrt|h|."""
    coarse, fine = sides_at(h), sides_at(h / 2)
    for side, finer in zip(coarse[1:], fine[1:], strict=True):
        predicted = abs(coarse[0] - side.value) / Fraction(2) ** side.power
        excess = abs(fine[0] - finer.value) - predicted
        if (excess > 0 or side.sharp) and excess**2 > abs(h) * predicted**2:
            return False
    return True


def _refuse_floats(value: Any) -> None:
    if isinstance(value, float):
        raise TypeError("a double got into an exact formula")
    if isinstance(value, tuple | list):
        for entry in value:
            _refuse_floats(value_of(entry))
