"""What is wanted (`Functional`), of which samples (`Segment`) and where (`Places`); and the `Block`s to work in."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Index: TypeAlias = slice | Array

ALL = slice(None)
BLOCK = 8192  # places at a time, so that the working arrays stay in the processor's cache
QUICK_BLOCK = 24_000  # the same, for the quick kernels, which have fewer
_SAFE_BITS = 300  # a product of a window's steps may lie within 2^±this, and so can still be squared


class Functional(NamedTuple):
    """The derivative of this `order` at a point, of which 0 is the value; or the `integral` over an interval.

    Either is 0 for a polynomial of degree below `order`, so that is the first term of Newton's formula that counts.
    """

    order: int = 0
    integral: bool = False

    @property
    def power(self) -> int:
        """The result has the units of y times x to this power."""
        return 1 if self.integral else -self.order

    def __str__(self) -> str:
        if self.integral:
            return "an integral"
        return f"a derivative of order {self.order}" if self.order else "interpolation"


VALUE, SLOPE, AREA = Functional(0), Functional(1), Functional(integral=True)


@dataclass(slots=True)
class Segment:
    """A table in ascending order, with a row for each series; or a part of one."""

    x: Array  # ascending: (samples,), or like y if each row has its own grid
    y: Array  # (rows, samples)
    noise: Array | None = None  # like y
    even: bool = False  # x is consecutive integers
    period: Any = None  # after which it repeats: one length, or a column with one for each grid
    ratio: float = math.inf  # a bound on its longest step over its shortest
    missing: Array | None = None  # like y. `solve.missing` takes these samples out, so no kernel meets them.

    @property
    def count(self) -> int:
        """The number of samples."""
        count: int = self.y.shape[1]
        return count

    @property
    def own_grids(self) -> bool:
        return len(self.x.shape) > 1

    @property
    def replicates(self) -> int:
        """The most samples at one x. Only a fit on one grid may have several."""
        if self.even or self.ratio < math.inf or self.own_grids:
            return 1
        return int(np.diff(np.flatnonzero(np.r_[True, self.x[1:] != self.x[:-1], True])).max())

    def positions(self, index: Array) -> Array:
        """The x of these samples, after an axis for the rows."""
        return self.x[:, index] if self.own_grids else self.x[index][None]

    def of_rows(self, rows: Index) -> "Segment":
        x = self.x[rows] if self.own_grids else self.x
        period = self.period[rows] if np.ndim(self.period) else self.period
        noise, missing = (None if array is None else array[rows] for array in (self.noise, self.missing))
        return Segment(x, self.y[rows], noise, self.even, period, missing=missing)

    def of_samples(self, index: Index) -> "Segment":
        """An array may have a row of indices for each row. Only a slice keeps what is known of the steps."""
        even, ratio = (self.even, self.ratio) if isinstance(index, slice) else (False, math.inf)

        def pick(array: Array) -> Array:
            return (
                array[:, index] if isinstance(index, slice) or index.ndim == 1 else np.take_along_axis(array, index, 1)
            )

        noise, missing = (None if array is None else pick(array) for array in (self.noise, self.missing))
        x = pick(self.x) if self.own_grids else self.x[index]
        return Segment(x, pick(self.y), noise, even, self.period, ratio, missing)


@dataclass(slots=True)
class Places:
    """Where results are wanted, in ascending order: derivatives at `lower`, or integrals from `lower` to `upper`.

    A `centre` of 2i stands for sample i, and 2i + 1 for the interval after it. With no `lower`, the places are those
    very samples or intervals. Rows with their own grids have a row each of `lower` and `upper`, with NaN where that row
    wants no result. They have a row each of centres too, until `solve.complete` makes them share one.
    """

    functional: Functional
    centre: range | Array
    lower: Array | None = None
    upper: Array | None = None

    @classmethod
    def everywhere(cls, functional: Functional, samples: int) -> "Places":
        """Every sample, or for integrals every interval."""
        return cls(functional, range(int(functional.integral), 2 * samples - 1, 2))

    @classmethod
    def of(cls, functional: Functional, x: Array, targets: Array | range) -> "Places":
        """The ascending `targets`, or for integrals the gaps between them. A range stands for those samples."""
        if isinstance(targets, range):
            return cls(functional, range(2 * targets.start + functional.integral, 2 * targets.stop - 1, 2))
        if len(targets) == len(x) and targets[1] == x[1] and np.array_equal(targets, x):
            return cls.everywhere(functional, len(x))
        targets = np.asarray(targets)
        return cls.at(functional, x, *((targets[:-1], targets[1:]) if functional.integral else (targets, targets)))

    @classmethod
    def at(cls, functional: Functional, x: Array, lower: Array, upper: Array) -> "Places":
        """The places with these `ends`, between which there may be no sample."""
        x = np.asarray(x)
        if x.ndim > 1:
            before = count_up_to(x, lower) - 1
            centre = 2 * before + (functional.integral or np.take_along_axis(x, before, 1) != lower)
            return cls(functional, centre, lower, upper if functional.integral else None)
        centre = np.empty(len(lower), dtype=np.intp)
        for start in range(0, len(lower), BLOCK):
            block, low, near = lower[start : start + BLOCK], 0, x
            if len(lower) > BLOCK:  # a shorter search
                low, high = x.searchsorted(block[[0, -1]], "right")
                near = x[low:high]
            before = near.searchsorted(block, "right")
            before += low - 1
            np.add(before + before, functional.integral or x.take(before) != block, centre[start : start + BLOCK])
        return cls(functional, centre, lower, upper if functional.integral else None)

    def __len__(self) -> int:
        return len(self.centre)

    def __getitem__(self, index: Index) -> "Places":
        centre: range | Array
        if isinstance(index, slice):
            centre = self.centre[index]
        else:
            centre = self.centre.start + 2 * index if isinstance(self.centre, range) else self.centre[index]
        return Places(
            self.functional, centre, *(None if end is None else end[..., index] for end in (self.lower, self.upper))
        )

    def shifted(self, samples: int) -> "Places":
        """As seen from a table with so many more samples before its first."""
        centre, shift = self.centre, 2 * samples
        moved = range(centre.start + shift, centre.stop + shift, 2) if isinstance(centre, range) else centre + shift
        return Places(self.functional, moved, self.lower, self.upper)

    def of_rows(self, rows: Index) -> "Places":
        if self.lower is None or self.lower.ndim == 1:
            return self
        centre = self.centres()[rows] if self.centres().ndim > 1 else self.centre
        return Places(self.functional, centre, self.lower[rows], None if self.upper is None else self.upper[rows])

    def ends(self, segment: Segment) -> tuple[Array, Array]:
        """`lower` and `upper`, written out. They are the same for a derivative."""
        if self.lower is not None:
            return self.lower, self.lower if self.upper is None else self.upper
        return segment.positions(self.centres() // 2), segment.positions((self.centres() + 1) // 2)

    def centres(self) -> Array:
        return np.arange(self.centre.start, self.centre.stop, 2) if isinstance(self.centre, range) else self.centre

    def samples(self, count: int) -> Array:
        """For each place, the one of the first `count` samples that is at it or just before; or else the nearest."""
        samples: Array = np.clip(self.centres() // 2, 0, count - 1)
        return samples

    def starts(self, size: int, samples: int) -> Array:
        return window_starts(self.centres(), size, samples)

    def are_inside(self, samples: int) -> bool:
        """Whether none lies beyond an end of the table. There must be at least one."""
        return bool(self.centre[0] >= 0 and self.centre[-1] <= 2 * samples - 2)

    def centred(self, size: int, samples: int) -> range:
        """Those of consecutive samples or intervals whose windows are centred; none of any other places."""
        if not isinstance(self.centre, range):
            return range(0)
        first = (self.centre.start + 2 - size) // 2  # where the first window would start
        return range(max(-first, 0), min(samples - size + 1 - first, len(self.centre)))

    def off_centre(self, size: int, samples: int) -> list[slice]:
        """The stretches of places that are not `centred`."""
        inside = self.centred(size, samples)
        stretches = (slice(0, inside.start), slice(inside.stop, len(self))) if inside else (slice(0, len(self)),)
        return [stretch for stretch in stretches if stretch.start < stretch.stop]

    def converted(self, convert: Any) -> "Places":
        """With `convert` applied to the arrays of positions."""
        ends = (None if end is None else convert(end) for end in (self.lower, self.upper))
        return Places(self.functional, self.centre, *ends)


@dataclass(slots=True)
class Block:
    """Some places and rows, with just the samples that they read. x is in units of 2^exponent."""

    x: Array
    y: Array
    places: Places
    exponent: int
    rows: slice  # these three say where it all came from
    columns: Index
    where: slice

    def windows(self, most: int) -> Iterator[tuple[Index, Index]]:
        """For windows of 1 to `most` points, each of which holds the last: its first sample, and its new one."""
        centre, samples = self.places.centre, self.x.shape[-1]
        if isinstance(centre, range) and centre[0] + 2 - most >= 0 and (centre[-1] + 2 + most) // 2 <= samples:
            for size in range(1, most + 1):  # no window slides, so slices will do
                start = (centre[0] + 2 - size) // 2
                new = start if (centre[0] + size) % 2 else start + size - 1
                yield slice(start, start + len(centre)), slice(new, new + len(centre))
            return
        yield from zip(*joining_order(self.places.centres(), most, samples), strict=True)


def joining_order(centres: Array, most: int, samples: int) -> tuple[Array, Array]:
    """What `Block.windows` gives, as two arrays of (most, places)."""
    sizes = np.arange(1, most + 1)[:, None]
    starts = window_starts(centres, sizes, samples)
    new = starts + (sizes - 1)
    np.copyto(new[1:], starts[1:], where=starts[1:] < starts[:-1])
    return starts, new


def window_starts(centres: Array, size: int | Array, samples: int) -> Array:
    """The first sample of each window: centred, with any extra point on the right, and slid inwards at the ends."""
    starts: Array = np.minimum(np.maximum((centres + (2 - size)) >> 1, 0), samples - size)
    return starts


def count_up_to(x: Array, positions: Array) -> Array:
    """How many of the ascending x are at or before each position. If x has rows, one bisection searches them all."""
    if x.ndim == 1:
        return np.searchsorted(x, positions, "right")
    count = np.zeros(positions.shape, dtype=np.intp)
    for power in reversed(range(x.shape[1].bit_length())):
        more = np.minimum(count + 2**power, x.shape[1])
        count = np.where(np.take_along_axis(x, more - 1, 1) <= positions, more, count)
    return count


def blocks(segment: Segment, places: Places, reach: int, length: int = BLOCK) -> Iterator[Block]:
    """Cover the places and rows, in order, for windows of up to `reach` points."""
    reach = min(reach, segment.count)
    pending = [slice(start, min(start + length, len(places))) for start in reversed(range(0, len(places), length))]
    while pending:
        where = pending.pop()
        columns, local = _narrowed(places[where], reach, segment.count, segment.x.dtype == object)
        x, exponent = segment.x[:, columns] if segment.own_grids else np.asarray(segment.x[columns]), 0
        if x.dtype != object:
            shortest, longest = _spans(x, local, reach)
            if len(local) > 1 and (longest - shortest) * reach > _SAFE_BITS:  # no one unit suits them all
                middle = where.start + len(local) // 2
                pending += [slice(middle, where.stop), slice(where.start, middle)]
                continue
            # In units of a quarter of a window, products of distances stay near 1. A power of 2 rounds nothing.
            exponent = max(round((shortest + longest) / 2) - 2, -1022)
            x, local = x * 2.0**-exponent, local.converted(lambda end, unit=2.0**-exponent: end * unit)
        height = max(1, 4 * length // max(x.shape[-1], len(local)))
        for top in range(0, len(segment.y), height):
            rows = slice(top, top + height)
            own = x[rows] if segment.own_grids else x
            yield Block(own, segment.y[rows][:, columns], local.of_rows(rows), exponent, rows, columns, where)


def _narrowed(places: Places, reach: int, samples: int, thrifty: bool) -> tuple[Index, Places]:
    """The samples that these places read, and the places as seen from those alone."""
    centre = places.centre
    low, high = (min(max((int(centre[end]) + 2 - reach) // 2, 0), samples - reach) for end in (0, -1))
    if isinstance(centre, range) or (not thrifty and high - low <= reach * len(centre)):
        return slice(low, high + reach), places.shifted(-low) if low else places
    starts = places.starts(reach, samples)
    columns = starts[:, None] + np.arange(reach)
    columns = columns[columns < np.append(starts[1:], samples)[:, None]]  # each window, up to where the next begins
    return columns, replace(places, centre=centre - 2 * (starts - np.searchsorted(columns, starts)))


def _spans(x: Array, places: Places, reach: int) -> tuple[float, float]:
    """log2 of the length of the shortest window and of the longest."""
    if isinstance(places.centre, range):  # windows end to end are enough
        marks = x[..., :: reach - 1]
        spans = marks[..., 1:] - marks[..., :-1]
    else:
        starts = places.starts(reach, x.shape[-1])
        spans = x[..., starts + (reach - 1)] - x[..., starts]
    return math.log2(least(spans) or 5e-324), math.log2(greatest(spans) or 5e-324)


def least(array: Array) -> Any:
    """As `min`, which costs a short array four times as long."""
    return array.item(array.argmin())


def greatest(array: Array) -> Any:
    return array.item(array.argmax())
