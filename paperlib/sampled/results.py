"""The `Task` that goes down to the windows, and the `Results` and `Concern`s that come back."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.errors import AccuracyWarning, Item, Text
from paperlib.core.pickling import pickled_by_name
from paperlib.sampled.inputs.nodes import ONE
from paperlib.sampled.inputs.options import Options, require_within_limit
from paperlib.sampled.windows import Array, Index

ERROR_PARTS = 4  # of an integral's error: see `integrals.running_error`


@pickled_by_name
class Estimate(NamedTuple):
    """What a table function returns with `error=True`.

    Attributes:
        value: The result.
        error: A bound on its absolute error, in float64, that is meant to hold 95 times in 100.
    """

    value: Any
    error: Any


@dataclass(slots=True)
class Task:
    """What each window is to give."""

    options: Options
    unit: Fraction  # the length that 1 in x stands for
    arithmetic: Arithmetic  # that each window's result is right in, before the last rounding
    backwards: bool = False  # integrals run towards smaller x

    @property
    def factor(self) -> Fraction:
        """From what the kernels give to the result."""
        functional = self.options.functional
        factor = ONE if self.unit is ONE else self.unit**functional.power
        if functional.order > 1:
            factor *= math.factorial(functional.order)
        return -factor if self.backwards else factor


@dataclass(slots=True)
class Results:
    """Indexing it gives a part, which is a view if the index is a slice."""

    values: Array  # (rows, places)
    errors: Array | None  # (parts, rows, places)
    fits: Array | None  # (2, rows, places): the points and the degree that were chosen, or NaN
    warnings: list[AccuracyWarning]  # of which the first is given

    @classmethod
    def blank(cls, options: Options, arithmetic: Arithmetic, rows: int, count: int) -> "Results":
        require_within_limit(rows * count, "the result", arithmetic)
        integral, shape = options.functional.integral, (rows, count)
        new = np.zeros if integral else np.empty  # an interval of no length is passed over
        values = new(shape, dtype=float if arithmetic.kind == "float" else object)
        errors = np.zeros((ERROR_PARTS if integral else 1, *shape)) if options.error else None
        return cls(values, errors, np.full((2, *shape), math.nan) if options.tell_fits else None, [])

    @property
    def arrays(self) -> list[Array]:
        return [array for array in (self.values, self.errors, self.fits) if array is not None]

    def __getitem__(self, index: tuple[Index, Index]) -> "Results":
        errors = None if self.errors is None else self.errors[:, *index]
        return Results(self.values[index], errors, None if self.fits is None else self.fits[:, *index], self.warnings)

    def __setitem__(self, index: tuple[Index, Index], part: "Results | float") -> None:
        for i, array in enumerate(self.arrays):
            array[..., *index] = part.arrays[i] if isinstance(part, Results) else part


class Concern(NamedTuple):
    """A warning about a sample of a segment, which `targets` can name as the user knows it."""

    row: int
    sample: int
    opening: str  # the words before the sample's name
    problem: str  # and those after it
    advice: Text = ""
    urgent: bool = False  # it goes first, as the cause of any other

    def warning(self, sample: Item) -> AccuracyWarning:
        text = self.opening, sample, self.problem
        return AccuracyWarning(text, argument="y", index=sample.index[-1], advice=self.advice)
