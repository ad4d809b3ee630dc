"""The choice of one window and degree for the least-squares fits to a series: `degree="auto"`.

Write r for the rms residual of the samples, each from the fit on its own window, and h for the mean weight of a sample
in its own fitted value. With `noise`, each residual is taken over that of its sample. The choice has the least

    max(r^2, q^2 / 12) / (1 - h)^POWER.

With POWER = 2 that is the generalised cross-validation of Craven and Wahba (Numer. Math. 31, 1979). A higher power
smooths more, which suits slopes, and guards against its lapses into too narrow a window. q is the step of a coarse
scale, if y was read from one: a narrow window would follow the stairs, but the true curve is q / sqrt(12) from them.

1. The degrees are odd, as an even one has the variance of the next at the ends and the bias of the one before inside.
2. The windows grow by sqrt(2) up to the whole table. Every fourth is tried, until r^2 is GIVE_UP_RATIO times the best
   score. Then come those two steps from the best, and then those one step from it.
3. Let s be the rms noise of the samples, as given or as `noise.levels` reads it. If even a narrow fit stays far
   above that, it misses signal. So the table is clean, and is interpolated, if

       r / sqrt(1 - h) > CLEAN sqrt(u) min(n / SHORT, 1)^2 s / h^4,   or   r < ROUNDING max|y|.

   u is the mean step over the shortest, up to UNEVEN: close samples make it costly to interpolate noise. n is the
   number of samples: in a few, a signal that changes quickly looks like noise.

A smoothed series gets a warning in three cases.

- A spike drags every fit near it: r is over RMS_OVER_NOISE times s, and one residual is over SPIKE_OVER_RMS times r.
- There are under SHORT samples, and one residual is over MISS of the range of y: it may well be signal.
- For a derivative, one window does not suit the whole table. It is DENSITY times shorter in one place than in the
  median one, and there y spans under RMS_OVER_NOISE times s. A window counts as at least `gaps.NEAREST` samples wide.

The constants of the choice were set on TUNING in benchmarks/smoothing.py.
"""

import math
from collections.abc import Iterator

import numpy as np

from paperlib.core.errors import Option
from paperlib.sampled.accuracy.fits.gaps import NEAREST
from paperlib.sampled.accuracy.noise.levels import Noise
from paperlib.sampled.inputs.options import MAX_POINTS, Options
from paperlib.sampled.kernels import least_squares
from paperlib.sampled.results import Concern
from paperlib.sampled.windows import ALL, VALUE, Array, Places, Segment

DEGREES = 3  # so many odd ones, from the least that can give the derivative
POWER, GIVE_UP_RATIO = 5, 4
CLEAN, UNEVEN, SHORT, ROUNDING = 0.1, 100, 30, 2.0**-48
RMS_OVER_NOISE, SPIKE_OVER_RMS, MISS, DENSITY = 10, 5.5, 0.25, 10
SPARE = 3  # samples that the table must have beyond a fit's coefficients, for its residuals to tell anything
_FINEST = 2.0**-20  # of the median noise. The residual of a sample that is finer than this is all rounding.


def choose(segment: Segment, options: Options, scored: range) -> tuple[Array, Array, Concern | None]:
    """The points and the degree for each row, with 0 points for points="auto"; and any warning.

    The `scored` samples judge it, and no window is wider than they are many. A clean row gets the fit nearest to
    interpolation that the options and any replicates allow.
    """
    degrees, sizes = _degrees(options), _sizes(len(scored)) if options.auto else [options.points]
    search = _Search(segment, scored, sizes, degrees[degrees + 1 + SPARE <= len(scored)])
    hopeful = np.ones(len(segment.y), dtype=bool)
    for rung in sorted({*range(0, len(sizes), 4), len(sizes) - 1}):
        hopeful = search.visit(rung, hopeful)
    for stride in 2, 1:
        best = search.rung.copy()
        for rung in range(len(sizes)):
            search.visit(rung, np.abs(best - rung) == stride)
    clean, each = search.clean(), search.replicates
    degree = min(degrees[-1], max((sizes[-1] - 1) // each, degrees[0]))
    size = min(max(degree * each + 1, 2), segment.count) if options.auto else options.points
    if options.auto and options.degree == "auto" and each == 1:
        size = degree = 0
    concerns = (search.doubt(row, options.functional.order) for row in np.flatnonzero(~clean).tolist())
    points = np.where(clean, size, np.take(sizes, search.rung))
    return points, np.where(clean, degree, search.degree), next(filter(None, concerns), None)


class _Search:
    """The best fit so far for each row: its score, its rung among the sizes, its degree, r^2 and h."""

    def __init__(self, segment: Segment, scored: range, sizes: list[int], degrees: Array) -> None:
        self.places, self.sizes, self.degrees = Places.of(VALUE, segment.x, scored), sizes, degrees
        self.replicates = segment.replicates
        unit = np.abs(segment.y).max(axis=1, keepdims=True)
        unit[unit == 0] = 1
        read, rows = Noise(Segment(segment.x, segment.y)), len(segment.y)
        noise = read.standard_errors(ALL, ALL) if segment.noise is None else segment.noise
        weighted = segment.noise is not None and noise.min() > 0 and (noise != noise[:, :1]).any()
        relative = np.ones((rows, 1))
        if weighted:
            relative = np.maximum(noise / np.median(noise, axis=1, keepdims=True), _FINEST)
        self.segment = Segment(segment.x, segment.y / unit, relative if weighted else None)
        self.variance = np.mean((noise / relative / unit) ** 2, axis=1)
        self.floor = np.mean((read.step / unit) ** 2 / 12, axis=1) * np.mean(relative**-2, axis=1)
        self.score, self.squares, self.leverage = np.full(rows, math.inf), np.zeros(rows), np.zeros(rows)
        self.rung, self.degree = np.zeros((2, rows), dtype=int)

    def visit(self, rung: int, wanted: Array) -> Array:
        """Try this window on the `wanted` rows. Returns those for which a wider one could still win."""
        size, rows = self.sizes[rung], np.flatnonzero(wanted)
        degrees = self.degrees[self.degrees * self.replicates + 1 < size]
        if not len(degrees) or not len(rows):
            return wanted
        squares, leverage = _means(self.segment.of_rows(rows), self.places, size, degrees)
        scores = np.where(leverage < 1, np.maximum(squares, self.floor[rows]) / (1 - leverage) ** POWER, math.inf)
        better = np.flatnonzero(scores.min(axis=0) < self.score[rows])
        pick, won = (scores.argmin(axis=0)[better], better), rows[better]
        self.score[won], self.squares[won], self.leverage[won] = scores[pick], squares[pick], leverage[pick]
        self.rung[won], self.degree[won] = rung, degrees[pick[0]]
        hopeful = wanted.copy()
        if len(degrees) == len(self.degrees):
            hopeful[rows] = (squares[-1] > ROUNDING**2) & (squares[-1] < GIVE_UP_RATIO * self.score[rows])
        return hopeful

    def clean(self) -> Array:
        """Step 3. A table that is too short for any fit counts as clean."""
        steps = np.diff(self.segment.positions(np.arange(self.segment.count)))
        uneven = np.fmin(steps.mean(axis=1) / steps.min(axis=1), UNEVEN)
        allowed = CLEAN * np.sqrt(uneven * self.variance) * min(len(self.places) / SHORT, 1) ** 2
        misses = np.sqrt(self.squares / (1 - self.leverage)) * self.leverage**4 > allowed
        clean: Array = misses | (self.squares < ROUNDING**2)
        return clean

    def doubt(self, row: int, order: int) -> Concern | None:
        """The warning for a row that is smoothed."""
        own, size = self.segment.of_rows(slice(row, row + 1)), self.sizes[self.rung[row]]
        x, y, variance = np.ravel(own.x), own.y[0], self.variance[row]
        if (short := len(self.places) < SHORT) or self.squares[row] > RMS_OVER_NOISE**2 * variance:
            parts = _residuals(own, self.places, size, self.degree[row : row + 1])
            squares = np.concatenate([squares[0, 0] for _, squares, _ in parts])
            sample, miss = int(self.places.centres()[squares.argmax()]) // 2, np.sqrt(squares.max())
            if short and miss > MISS * np.ptp(y):
                harm = f", the fit misses y by {miss / np.ptp(y):.0%} of its range, and that may be signal"
                return Concern(row, sample, "at ", harm, ("to interpolate, leave out ", Option("degree")))
            if squares.max() > SPIKE_OVER_RMS**2 * self.squares[row]:
                harm = f", y is {miss / np.sqrt(variance):.3g} times its noise from the fit, and spoils the smoothing"
                advice = "leave out a wild sample, or mark a jump with ", Option("breaks")
                return Concern(row, sample, "at ", harm, advice)
        if order and (size := max(size, NEAREST)) < len(x):
            spans = x[size - 1 :] - x[: 1 - size]
            start, times = int(spans.argmin()), np.median(spans) / spans.min()
            if times > DENSITY and np.ptp(y[start : start + size]) ** 2 < RMS_OVER_NOISE**2 * variance:
                harm = f", the samples are {times:.3g} times as dense as usual, so no one window suits the whole table"
                advice = "use a smoothing spline, or cut it into parts of like density with ", Option("breaks")
                return Concern(row, start + size // 2, "near ", harm, advice)
        return None


def _degrees(options: Options) -> Array:
    if isinstance(options.degree, int):
        return np.array([options.degree])
    lowest = options.functional.order | 1
    return np.minimum(np.arange(lowest, lowest + 2 * DEGREES, 2), MAX_POINTS - 1)


def _sizes(count: int) -> list[int]:
    """3, 5, 7, 11, 15, 21, ..., and the whole table."""
    odd = {int(5 * 2 ** (k / 2)) | 1 for k in range(-2, 2 * count.bit_length())}
    return [*sorted(size for size in odd if 1.1 * size < count), count]


def _means(segment: Segment, places: Places, size: int, degrees: Array) -> Array:
    """r^2 and h, for each degree and row."""
    sums = np.zeros((2, len(degrees), len(segment.y)))
    for rows, squares, leverage in _residuals(segment, places, size, degrees):
        sums[0, :, rows] += squares.sum(axis=-1)
        sums[1, :, rows] += leverage
    return sums / len(places)


def _residuals(segment: Segment, places: Places, size: int, degrees: Array) -> Iterator[tuple[slice, Array, Array]]:
    """A block at a time: its rows, and for each degree the squared residuals and the sum of the samples' h."""
    for part in least_squares.terms(segment, places, size, int(degrees[-1])):
        samples = places[part.where].centres() // 2
        noise = 1 if segment.noise is None else segment.noise[part.rows, samples]
        residuals = (segment.y[part.rows, samples] - np.cumsum(part.terms, axis=0)[degrees]) / noise
        yield part.rows, residuals**2, np.square(part.spreads / noise).sum(axis=-1).cumsum(axis=0)[degrees]
