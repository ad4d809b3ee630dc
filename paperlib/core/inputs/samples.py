"""Read and check the nodes and values that a user gives."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise
from typing import Any

import mpmath

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import Exact
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.checks import MAX_GRID_BITS, MAX_NODES
from paperlib.core.display.numbers import brief
from paperlib.core.errors import InputError, Item, Option
from paperlib.core.inputs.given import Given
from paperlib.core.inputs.scale import NUMBERS, Scale, read_positions
from paperlib.core.pickling import pickled_by_name


@pickled_by_name
@dataclass(frozen=True)
class Samples:
    """Distinct nodes and their values, held exactly, and the arithmetic that results are rounded into."""

    x: tuple[Fraction, ...]
    y: tuple[Exact, ...]
    arithmetic: Arithmetic
    scale: Scale = NUMBERS

    @classmethod
    def read(cls, x: Any, y: Any, dps: int | None, limit: int = MAX_NODES) -> "Samples":
        x, y = sequence(x, "x", limit), sequence(y, "y", limit)
        require_same_length(len(x), len(y), "values")
        arithmetic = Arithmetic.of(x, y, dps=dps)
        return cls(read_nodes(x, "x", arithmetic), read_values(y, "y", arithmetic), arithmetic, scale_of(x))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The first release recorded only whether the nodes were dates."""
        if state.pop("dated", False):
            state["scale"] = Scale("datetimes")
        vars(self).update(state)

    def __str__(self) -> str:
        return f"{len(self.x)} nodes, {self.arithmetic}"


def items(values: Any, name: str, limit: int = MAX_NODES) -> list[Any]:
    """The items of a sequence or an iterator, up to one past the limit."""
    if not isinstance(values, str | bytes | Set | Mapping):
        with suppress(TypeError):
            values = iter(values)
    if not isinstance(values, Iterator):
        raise InputError.about(Item(name), f" must be a sequence of numbers, not {values!r:.60}")
    return list(islice(values, limit + 1))


def sequence(values: Any, name: str, limit: int = MAX_NODES) -> Given:
    """From 1 to `limit` numbers, in one dimension."""
    is_array = isinstance(values, Given | mpmath.matrix) or hasattr(values, "shape")
    is_array &= not hasattr(type(values), "is_Matrix")  # sympy has no vectors, and its matrices list their entries
    given = Given.read(values if is_array else items(values, name, limit), name)
    if given.array.ndim == 0:
        raise InputError.about(Item(name), f" must be a sequence of numbers, not {values!r:.60}")
    if given.array.ndim > 1:
        raise InputError.about(Item(name), f" must have one dimension, and its shape is {given.array.shape}")
    if len(given) == 0:
        raise InputError.about(Item(name), " is empty")
    if len(given) > limit:
        problem = f" has too many items: the limit is {limit}. For a long table, use interpolate or differentiate"
        raise InputError.about(Item(name), problem)
    return given


def require_same_length(nodes: int, count: int, what: str) -> None:
    if nodes != count:
        problem = f"x and y must have the same length: x has {nodes} nodes and y has {count} {what}"
        raise InputError(problem, argument="y")


def scale_of(nodes: Given) -> Scale:
    """Rules and polynomials have no `time_unit`, so to them a duration is a number of seconds."""
    return Scale.of(nodes, seconds=True)


def read_nodes(x: Any, name: str, arithmetic: Arithmetic) -> tuple[Fraction, ...]:
    """Distinct positions, all on one scale."""
    given = Given.read(x, name)
    if given.array.dtype.kind == "i" and given.mask is None and len(set(whole := given.array.tolist())) == len(whole):
        return tuple(map(Fraction, whole))  # the usual stencil, which reading one by one would slow by a tenth
    nodes = tuple(read_positions(given, arithmetic))
    scale_of(given)
    seen: dict[tuple[int, int], int] = {}
    for i, node in enumerate(nodes):
        if (first := seen.setdefault(node.as_integer_ratio(), i)) != i:
            problem = f"nodes must be distinct: {brief(node)} is repeated, at "
            raise InputError((problem, given.item(first), " and ", given.item(i)), argument=name, index=i)
    return nodes


def read_point(point: Given, scale: Scale, arithmetic: Arithmetic, owner: str = "x") -> Fraction:
    """One position on the scale of the nodes, such as a limit."""
    if point.array.ndim:
        raise InputError.about(Item(point.name), f" must be one number, but has shape {point.array.shape}")
    scale.admit(point, owner, seconds=True)
    position: Fraction = point.array.item()
    return position if type(position) is Fraction else read_positions(point, arithmetic).item()


def read_values(y: Any, name: str, arithmetic: Arithmetic) -> tuple[Exact, ...]:
    """If one value is complex, all are."""
    given = Given.read(y, name)
    given.require_unmasked()
    values = tuple(given.each(arithmetic.read_value))
    if any(type(value) is Complex for value in values):
        return tuple(Complex(Fraction(value.real), Fraction(value.imag)) for value in values)
    return values


def even_step(x: Sequence[Fraction], arithmetic: Arithmetic, given: Given) -> Fraction:
    """The step h of an even grid. Nodes that were rounded, such as 0.1 * i, may be off it by that rounding.

    The rounding is that of the type in which they were `given`. A low `dps` allows no more, and a high one less.
    """
    if len(x) == 1:
        return Fraction(1)
    first, slack = x[1] - x[0], rounding_slack(x, given)
    if arithmetic.kind == "mp":
        slack = min(slack, rounding_slack(x, arithmetic))
    elif not slack:  # what float64 cannot see in the length of the grid does no harm to a result in float64
        slack = 2 * arithmetic.epsilon * abs(x[-1] - x[0])
    for i in range(2, len(x)):
        if abs(x[i] - x[i - 1] - first) > 4 * slack:
            steps = f": the step there is {brief(x[i] - x[i - 1])}, and the first step is {brief(first)}"
            hint = (". With ", Option("dps"), ", give decimals as text, such as '0.1'") if arithmetic.dps else ()
            problem = Item(given.name), " must be evenly spaced, and is uneven at ", given.item(i, brief(x[i])), steps
            raise InputError((*problem, *hint), argument=given.name, index=i)
    return (x[-1] - x[0]) / (len(x) - 1)


def rounding_slack(x: Sequence[Fraction], rounded: Arithmetic | Given, also: Sequence[Fraction] = ()) -> Fraction:
    """How far rounding may have moved a node, or `also` a limit: two units in the last place, and well under a gap."""
    sizes = [abs(value) for value in (*x, *also)]
    if not rounded.epsilon or all(size.denominator == 1 and size < 1 << 64 for size in sizes):
        return Fraction(0)
    gaps = [(right - left) / 1000 for left, right in pairwise(sorted(x))]
    return min([2 * rounded.epsilon * max(sizes), *gaps])


def integer_grid(x: Sequence[Fraction], centre: Fraction) -> tuple[list[int], Fraction]:
    """Integers d_j and a unit with x_j = centre + d_j * unit. Integers are many times quicker than fractions."""
    denominator = centre.denominator
    for node in x:
        denominator = math.lcm(denominator, node.denominator)
        _require_small_grid(denominator, len(x))
    start = centre.numerator * (denominator // centre.denominator)
    offsets = [node.numerator * (denominator // node.denominator) - start for node in x]
    common = math.gcd(*offsets) or 1
    _require_small_grid(max(map(abs, offsets)) // common, len(x))
    return [offset // common for offset in offsets], Fraction(common, denominator)


def _require_small_grid(number: int, count: int) -> None:
    if number.bit_length() * count > MAX_GRID_BITS:
        raise InputError(
            f"these {count} nodes have too many digits: over their common denominator they take more than "
            f"{MAX_GRID_BITS} bits, which is the limit"
        )
