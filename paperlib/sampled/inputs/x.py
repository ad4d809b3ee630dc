"""The x of a table, and the queries, limits and breaks that are placed on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

import numpy as np

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.kinds import FLOAT, Arithmetic
from paperlib.core.errors import InputError, Item, Option
from paperlib.core.inputs.given import Array, Given, first
from paperlib.core.inputs.scale import Scale, read_positions, show
from paperlib.sampled.float64 import binary_exponent
from paperlib.sampled.inputs.nodes import ONE, ZERO, LazyRange, as_nodes, origin_of, unrounded
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.windows import QUICK_BLOCK, greatest, least

ULPS = 4  # this near to a sample counts as on it


@dataclass(slots=True)
class Axis:
    """A position is `origin + tick * node`, with times in seconds, so that large integers keep their last digits."""

    nodes: Array  # ascending, as float64 or Fractions
    count: int  # of the samples given
    given: Given  # x as it came: the samples, or the step
    scale: Scale
    origin: Fraction
    tick: Fraction
    unit: Fraction  # one tick, in the units of the result
    descending: bool
    arithmetic: Arithmetic
    ratio: float = math.inf  # a bound on the longest step over the shortest

    @classmethod
    def read(cls, x: Given, count: int, arithmetic: Arithmetic, options: Options, positions: Sequence[Given]) -> "Axis":
        """`positions` are the queries, limits and breaks to come."""
        scale, origin, ratio = Scale.of(x), ZERO, math.inf
        if x.array.ndim and x.array.dtype == float and arithmetic is FLOAT and not any(map(is_finer, positions)):
            ratio = _step_ratio(x.array)
        if ratio < math.inf:  # that one pass has made every check
            return cls(x.array, count, x, scale, origin, ONE, ONE, False, arithmetic, ratio)
        if x.array.ndim == 0:
            step = _step(x, scale, arithmetic)
            tick, descending = abs(step), step < 0
            start = 1 - count if descending else 0
            if arithmetic.kind == "float":
                nodes = cast(Array, LazyRange(start, count))
            else:
                nodes = np.array([Fraction(i) for i in range(start, start + count)], dtype=object)
        else:
            numbers, tick = unrounded(x, arithmetic)
            descending = _descends(numbers, x, options.repeats or options.degree is not None)
            if arithmetic.kind == "float" and (nearest := origin_of(numbers, any(map(is_finer, positions)))):
                origin = nearest * tick
            nodes = as_nodes(numbers, tick, origin, tick, arithmetic)
            if nodes is not numbers:
                _require_distinct(nodes, numbers, x)
            nodes = nodes[::-1] if descending else nodes
        return cls(nodes, count, x, scale, origin, tick, unit_of(tick, scale, options), descending, arithmetic)

    @property
    def even(self) -> bool:
        """Whether x was given as a step, which makes the nodes consecutive integers."""
        return self.given.array.ndim == 0

    def index(self, node: int) -> int:
        """The user's index of a node."""
        return int(self.count - 1 - node if self.descending else node)

    def describe(self, node: int) -> Item:
        """Such as x[3] = 0.5."""
        index = self.index(node)
        if not self.even:
            return _sample(self.given, index)
        step = self.given.array[()]
        rounds = isinstance(step, float) or self.scale.nature != "numbers"
        return Item(
            "x", (index,), show(step * index if rounds else (-self.tick if self.descending else self.tick) * index)
        )

    def locate(self, positions: Any, name: str, *, anywhere: bool, snap: bool = False) -> Array:
        """Positions as nodes, in their own shape. With `snap`, those a few ulp from any sample move onto it."""
        given = Given.read(positions, name)
        self.scale.admit(given)
        numbers, tick = unrounded(given, self.arithmetic)
        located = as_nodes(numbers.reshape(-1), tick, self.origin, self.tick, self.arithmetic)
        if snap:
            located = self._snapped(located, given)
        elif self.even and self.arithmetic.kind == "float":  # dividing by the step must not move a query off a sample
            nearest = np.rint(located)
            located = np.where(np.abs(located - nearest) <= 2.0**-52 * np.abs(nearest), nearest, located)
        if located.size and not (self.nodes[0] <= least(located) and greatest(located) <= self.nodes[-1]):
            located = self._onto_ends(located, given, anywhere)
        return located.reshape(given.array.shape)

    def limits(self, a: Given | None, b: Given | None, *, anywhere: bool) -> tuple[Any, Any, Fraction]:
        """The limits of an integral as nodes, by default x[0] and x[-1]; and the `unit` to integrate with.

        Rounding two close limits to float64 changes the length between them, and the integral in proportion. The
        unit is stretched to make up for that.
        """
        ends = (-1, 0) if self.descending else (0, -1)
        start: Any = self.nodes[ends[0]] if a is None else self.locate(a, "a", anywhere=anywhere)[()]
        stop: Any = self.nodes[ends[1]] if b is None else self.locate(b, "b", anywhere=anywhere)[()]
        if self.arithmetic.kind != "float" or (a is None and b is None):
            return start, stop, self.unit
        if abs(stop - start) > max(abs(start), abs(stop)) / 16:  # too far apart for their rounding to matter
            return start, stop, self.unit
        length = self._unrounded(b, stop, -1) - self._unrounded(a, start, 0)
        if not length:
            return start, start, self.unit
        if abs(Fraction(stop - start) / length - 1) < 2**-44:
            return start, stop, self.unit
        if (stop - start) * (1 if length > 0 else -1) <= 0:  # rounded together: take the least interval there
            inwards = np.nextafter(start, self.nodes[0 if start > self.nodes[0] else -1])
            start, stop = sorted((start, inwards), reverse=length < 0)
        return start, stop, self.unit * length / (Fraction(stop) - Fraction(start))

    def _unrounded(self, limit: Given | None, node: float, default: int) -> Fraction:
        """The exact node of a limit that was located at `node`. One that was moved onto an end stays there."""
        if limit is None:
            if self.even:
                return Fraction(node)
            limit = Given.read(self.given.array[default], "x")
        true: Fraction = (read_positions(limit, self.arithmetic).item() - self.origin) / self.tick
        beyond = (node == self.nodes[0] and true < node) or (node == self.nodes[-1] and true > node)
        return Fraction(node) if beyond and self.epsilon(limit) else true

    def _onto_ends(self, located: Array, given: Given, anywhere: bool) -> Array:
        last = len(self.nodes) - 1
        low, high = self.nodes[0], self.nodes[last]
        outside = (located < low - self._slack(0, given)) | (located > high + self._slack(last, given))
        if not anywhere and (flat := first(outside)) is not None:
            start, stop = map(self.describe, sorted((0, last), key=self.index))
            problem = " lies outside the table, which runs from ", start, " to ", stop
            advice = "give ", Option("extrapolate", True), " to allow it"
            raise given.refusal(flat, *problem, shown=show(given.array.flat[flat]), advice=advice)
        return np.where(outside, located, np.clip(located, low, high))

    def _snapped(self, located: Array, given: Given) -> Array:
        located = located.copy()
        for i, above in enumerate(np.searchsorted(self.nodes, located).tolist()):
            node = min(
                max(above - 1, 0), min(above, len(self.nodes) - 1), key=lambda j: abs(self.nodes[j] - located[i])
            )
            if abs(self.nodes[node] - located[i]) <= self._slack(node, given):
                located[i] = self.nodes[node]
        return located

    def _slack(self, node: int, query: Given) -> Any:
        """ULPS at a node, and under half a step. Zero has no size of its own, so takes its neighbour's."""
        here, beside = (Fraction(self.nodes[j]) for j in (node, abs(node - 1)))
        size = abs(self.origin + self.tick * here) or abs(self.origin + self.tick * beside) or ONE
        slack = min(
            ULPS * Fraction(2) ** binary_exponent(size) * self.epsilon(query) / 2 / self.tick, abs(here - beside) / 2
        )
        return float(slack) if self.arithmetic.kind == "float" else slack

    def epsilon(self, query: Given) -> Fraction:
        """Of the coarser of x and the query. An mpf is held to a high `dps`, but a low one is no tolerance."""
        return max(
            min(given.epsilon, self.arithmetic.epsilon) if given.kind == "mp" else given.epsilon
            for given in (self.given, query)
        )


def unit_of(tick: Fraction, scale: Scale, options: Options) -> Fraction:
    """One tick, in the units of the result."""
    return tick if scale.nature == "numbers" else tick / exact(np.timedelta64(1, options.time_unit))  # type: ignore[call-overload]


def is_finer(positions: Given) -> bool:
    """Whether they may have more digits than doubles do."""
    return positions.array.dtype.kind in "OmM" or positions.array.dtype.itemsize > 8


def _step_ratio(x: Array) -> float:
    """The longest step over the shortest; or infinity, unless the doubles x are all finite and ascend."""
    shortest, longest = math.inf, 0.0
    for start in range(0, len(x) - 1, QUICK_BLOCK):
        part = x[start : start + QUICK_BLOCK + 1]
        try:
            steps = part[1:] - part[:-1]
        except FloatingPointError:
            return math.inf
        if not (step := least(steps)) > 0:
            return math.inf
        shortest, longest = min(shortest, step), max(longest, greatest(steps))
    return longest / shortest if longest < math.inf else math.inf


def _step(x: Given, scale: Scale, arithmetic: Arithmetic) -> Fraction:
    if scale.nature == "datetimes":
        raise InputError("a single x is the step between samples, and so cannot be a datetime", argument="x")
    try:
        step = arithmetic.read(x.array[()], Item("x"))
    except InputError as error:
        raise InputError(("the step ", *error.cause), argument="x", advice=error.advice) from None
    if not step:
        raise InputError(("the step ", Item("x"), " is 0"), argument="x")
    return step


def _descends(numbers: Array, x: Given, repeats: bool) -> bool:
    """Whether x descends. Any order but ascending or descending is refused."""
    rises = numbers[1:] > numbers[:-1]
    if rises[rises.argmin()]:
        return False
    falls = numbers[1:] < numbers[:-1]
    descending = bool(falls[(rises | falls).argmax()])  # the first step sets the direction
    onward, backward = (falls, rises) if descending else (rises, falls)
    if (before := first(backward if repeats else ~onward)) is None:
        return descending
    this = _sample(x, before + 1)
    if backward[before]:
        problem = "x must ascend or descend, but ", this, " turns back after ", _sample(x, before)
        raise InputError(problem, argument="x", index=before + 1, advice="sort the table by x")
    advice = "if the table jumps there, give ", Option("breaks", "repeats")
    raise InputError.about(this, " repeats ", x.item(before), advice=advice)


def _require_distinct(nodes: Array, numbers: Array, x: Given) -> None:
    for before in np.flatnonzero(nodes[1:] == nodes[:-1]).tolist():
        if numbers[before] != numbers[before + 1]:
            problem = _sample(x, before), " and ", _sample(x, before + 1), " are too close for float64 to tell apart"
            raise InputError(problem, argument="x", index=before + 1, advice=("give ", Option("dps")))


def _sample(x: Given, index: int) -> Item:
    return x.item(index, show(x.array[index]))
