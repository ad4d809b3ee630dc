"""The period of a table, as a length on its nodes."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.errors import InputError, Option
from paperlib.core.inputs.given import Given
from paperlib.core.inputs.scale import Scale, show
from paperlib.sampled.float64 import as_floats
from paperlib.sampled.inputs.options import Options
from paperlib.sampled.inputs.x import ULPS, Axis

NEAR_END = Fraction(1, 4)  # of the last step: a sample further than this from the end of the period is its own


class Period(NamedTuple):
    length: Any  # on the nodes, and of their type
    closed: bool  # whether the last sample is the first again

    @classmethod
    def of(cls, axis: Axis, options: Options) -> "Period":
        """A table one period long, to a few ulp or to the decimals of x, is closed. A longer one is refused."""
        given = Given.read(options.period, "period")
        length = read_length(given, axis.scale, axis.tick, axis.unit, axis.arithmetic)
        low, high = Fraction(axis.nodes[0]), Fraction(axis.nodes[-1])
        size = max(length, *(abs(axis.origin / axis.tick + end) for end in (low, high)))
        slack = ULPS * size * axis.epsilon(given)
        near, gap = Fraction(axis.nodes[-1] - axis.nodes[-2]) * NEAR_END, abs(high - low - length)
        slack = min(slack, near)
        rounded = slack < gap < near and _is_coarser_than(axis, (gap + slack) * axis.tick, high - low > length)
        if high - low > length + slack and not rounded:
            start, stop = map(axis.describe, sorted((0, axis.count - 1), key=axis.index))
            problem = "the table runs from ", start, " to ", stop, ", which is longer than its ", Option("period")
            advice = "give the samples of one period"
            raise InputError((*problem, f" of {show(given.array[()])}"), argument="period", advice=advice)
        if gap <= slack:
            length = high - low
        elif axis.even and abs(length - axis.count) <= slack:
            length = Fraction(axis.count)
        return cls(float(length) if axis.arithmetic.kind == "float" else length, rounded or gap <= slack)


def _is_coarser_than(axis: Axis, gap: Fraction, too_long: bool) -> bool:
    """Whether the last decimal place of x is worth more than the gap. Smaller x may have more places, as from %g.

    Whole numbers are taken to be exact, unless the table would then be `too_long`.
    """
    if axis.scale.nature != "numbers" or axis.even or not 1e-15 < gap < 1:
        return False
    sizes = np.abs(as_floats(axis.nodes) * float(axis.tick) + float(axis.origin))
    if not too_long and (sizes == sizes.round()).all():
        return False
    units = sizes[sizes >= 10 ** np.floor(np.log10(sizes.max()))] / 10.0 ** (math.floor(math.log10(gap)) + 1)
    return bool((abs(units - units.round()) <= ULPS * max(float(axis.given.epsilon), 2**-52) * units).all())


def read_length(period: Given, scale: Scale, tick: Fraction, unit: Fraction, arithmetic: Arithmetic) -> Fraction:
    """In ticks. If x holds times, the period is a duration, or a number in `time_unit`."""
    if period.array.ndim:
        raise InputError(
            (Option("period"), f" must be one number, but has shape {period.array.shape}"), argument="period"
        )
    if scale.nature == "numbers" or period.unit != "dimensionless":
        period.require_unit(scale.unit if scale.nature == "numbers" else f"{float(tick / unit):g} s", "x")
    nature = Scale.of(period).nature
    if nature == "datetimes" or (nature == "timedeltas" and scale.nature == "numbers"):
        wanted = "a number, as x holds numbers" if scale.nature == "numbers" else "a duration"
        raise InputError((Option("period"), f" must be {wanted}, not {show(period.array[()])}"), argument="period")
    length = arithmetic.read(period.array[()], period.item(0))
    if length <= 0 or period.array.dtype == bool or isinstance(period.array[()], bool):
        raise InputError((Option("period"), f" must be a positive length, not {period.array[()]}"), argument="period")
    return length / (unit if nature == "numbers" else tick)
