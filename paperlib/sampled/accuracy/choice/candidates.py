"""The places of a table that need a closer look, gathered from the terms of its results as they are computed.

For the default window they are those whose terms are not falling. For a warning they are all places, up to EXHAUSTIVE
of them. Beyond that they are the two ends, and the place with the largest last term among each NEIGHBOURHOOD, since a
magnified error shows in that term.
"""

import math

import numpy as np

from paperlib.core.inputs.given import first
from paperlib.sampled.accuracy.choice.default_window import not_falling
from paperlib.sampled.windows import Array, Index

EXHAUSTIVE = 2048
NEIGHBOURHOOD = 512


class Candidates:
    """Of `places` results in each of `rows`. `default` says that no size of window was asked for.

    `ends_only` says that no other place can deserve a warning.
    """

    def __init__(self, places: int, rows: int, default: bool, *, ends_only: bool) -> None:
        self.count, self.rows, self.default, self.ends_only = places, rows, default, ends_only
        self.flags: Array | None = None  # whether the terms at each place are not falling, in any row
        self.peaks: list[tuple[slice, Array, Array]] = []  # rows, places, and log2 of the last terms there

    def note(self, rows: slice, where: slice, leading: Array, last: Array, exponent: int = 0) -> None:
        """Take in two terms of a block, as `not_falling` has them: (rows, places), in units of 2^exponent."""
        if self.default and first(flags := not_falling(leading, last)) is not None:
            self.flag(where.start + np.flatnonzero(flags.any(axis=0)))
        if self.count > EXHAUSTIVE and not self.ends_only:
            height, width = last.shape
            firsts = np.arange(0, width, NEIGHBOURHOOD)
            sizes = np.empty((height, len(firsts) * NEIGHBOURHOOD))
            sizes[:, width:] = 0
            np.abs(last, out=sizes[:, :width])
            places = sizes.reshape(height, -1, NEIGHBOURHOOD).argmax(axis=2) + firsts
            scores = np.log2(sizes[np.arange(height)[:, None], places] + 1e-300) + exponent
            self.peaks.append((rows, places + where.start, scores))

    def flag(self, places: Index) -> None:
        """Add places whose terms may not be falling."""
        if self.flags is None:
            self.flags = np.zeros(self.count, dtype=bool)
        self.flags[places] = True

    def for_warning(self) -> Array:
        """The likeliest first: the ends, and then the peaks that are highest for their row."""
        if self.count <= EXHAUSTIVE:
            return np.arange(self.count)
        ends = np.array([0, self.count - 1])
        if not self.peaks:
            return ends
        highest = np.full(self.rows, -math.inf)
        for rows, _, scores in self.peaks:
            np.fmax(highest[rows], np.fmax.reduce(scores, axis=1), out=highest[rows])
        places = np.concatenate([places for _, places, _ in self.peaks], axis=None)
        shortfalls = np.concatenate([highest[rows, None] - scores for rows, _, scores in self.peaks], axis=None)
        return np.concatenate([ends, places[np.argsort(shortfalls)]])
