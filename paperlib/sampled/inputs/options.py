"""The options that the table functions share, and their limits."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, TypedDict

import numpy as np

from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.checks import MAX_EXACT_VALUES, MAX_VALUES, one_of, whole
from paperlib.core.errors import InputError, Item, Option, Part, Text, parts_of
from paperlib.sampled.windows import Functional

MAX_POINTS = 201  # of a window that is interpolated. A fit may be of any width, and of degree up to 200.
MAX_AUTO = 20  # the widest window that points="auto" tries
MAX_EXACT_DIGITS = 100_000  # in the denominator of an exact result from one window

_DERIVATIVES = [Functional(order) for order in range(MAX_POINTS)]

NAN_POLICIES = ("raise", "omit", "propagate")
TIME_UNITS = ("W", "D", "h", "m", "s", "ms", "us", "ns", "ps", "fs", "as")


class Keywords(TypedDict, total=False):
    points: int | str | None
    error: bool
    noise: Any
    axis: int
    nan_policy: str
    breaks: Any
    extrapolate: bool
    time_unit: str
    dps: int | None
    degree: int | Literal["auto"] | None
    period: Any


@dataclass(slots=True)
class Options:
    """What is wanted, and how."""

    functional: Functional
    points: Any = None
    degree: Any = None
    error: bool = False
    noise: Any = None
    axis: int = -1
    nan_policy: str = "raise"
    breaks: Any = None
    period: Any = None
    extrapolate: bool = False
    time_unit: str = "s"
    dps: int | None = None
    axis_given: bool = False
    tell_fits: bool = False  # the fit that is chosen for each result is wanted too
    auto: bool = field(init=False)  # the size of the window is chosen from the data
    repeats: bool = field(init=False)  # the table is cut at each repeated x
    least: int = field(init=False)  # the smallest window that can give the result
    needed: int = field(init=False)  # the fewest samples that a table, or a piece of one, may have
    _default: int = field(init=False)

    def __post_init__(self) -> None:
        self.auto, self.repeats = _is_auto(self.points), isinstance(self.breaks, str) and self.breaks == "repeats"
        self.least = max(least_points(self.functional), self.degree + 1 if isinstance(self.degree, int) else 0)
        self.needed = self.points if isinstance(self.points, int) else self.least
        self._default = default_points(self.functional)

    @classmethod
    def read(cls, functional: Functional, keywords: Keywords) -> "Options":
        if not keywords:
            return _default_options(functional)
        for name in keywords.keys() - Keywords.__annotations__.keys():
            known = ", ".join(Keywords.__annotations__)
            raise TypeError(f"unexpected keyword argument {name!r}; the options are {known}")
        options = cls(functional, **keywords, axis_given="axis" in keywords)
        options._read_window()
        options.__post_init__()
        one_of(options.nan_policy, "nan_policy", NAN_POLICIES)
        one_of(options.time_unit, "time_unit", TIME_UNITS)
        for name, flag in ("error", options.error), ("extrapolate", options.extrapolate):
            if not isinstance(flag, int | np.bool_):
                raise InputError((Option(name), f" must be True or False, not {flag!r:.60}"), argument=name)
        return options

    def _read_window(self) -> None:
        if self.points is not None and not _is_auto(self.points):
            why = f"{self.functional} needs {least_points(self.functional)} samples; or give 'auto'"
            most = MAX_POINTS if self.degree is None else MAX_VALUES
            self.points = whole(self.points, "points", least_points(self.functional), most, why)
        if _is_auto(self.degree):
            self.points = "auto" if self.points is None else self.points
        elif self.degree is not None:
            order = self.functional.order
            why = f"{self.functional} needs degree {order}; or give 'auto'" if order else "or give 'auto'"
            self.degree = whole(self.degree, "degree", order, MAX_POINTS - 1, why)
            degree = Option("degree", self.degree)
            if self.points is None:
                advice = "give ", Option("points"), ", as a number or 'auto'"
                raise InputError((degree, " needs the size of the window to fit"), argument="points", advice=advice)
            if isinstance(self.points, int) and self.degree >= self.points:
                problem = f" needs at least {self.degree + 1} samples in a window, and ", Option("points", self.points)
                raise InputError((degree, *problem), argument="degree", advice="give more points, or a lower degree")

    def size(self, samples: int) -> int:
        """The fixed window for so many samples. The default shrinks to fit; a number that was given does not."""
        return self.points if isinstance(self.points, int) else min(self._default, samples)

    def sizes(self, samples: int) -> range:
        """The windows to choose from."""
        if self.auto:
            return range(self.least, min(max(MAX_AUTO, self._default), samples) + 1)
        return range(self.size(samples), self.size(samples) + 1)

    def too_few(self, found: Text, index: int | None = None, advice: Text = "") -> InputError:
        """The error for a table, or a piece of one, with fewer samples than are needed."""
        asker: Part = str(self.functional)
        if self.needed > least_points(self.functional):
            asker = Option("degree", self.degree) if self.auto else Option("points", self.points)
        problem = asker, f" needs at least {self.needed} samples, but ", *parts_of(found)
        return InputError(problem, argument="y", index=index, advice=advice)


@cache
def _default_options(functional: Functional) -> Options:
    return Options(functional)


def derivative(order: int) -> Functional:
    return _DERIVATIVES[whole(order, "order", 0, MAX_POINTS - 1)]


def require_within_limit(count: int, subject: str | Item, arithmetic: Arithmetic) -> None:
    if count > MAX_VALUES:
        raise InputError.about(subject, f" has {count:,} values; the limit is {MAX_VALUES:,}")
    if count > MAX_EXACT_VALUES and arithmetic.kind != "float":
        limits = f"{MAX_EXACT_VALUES:,} in exact or mpmath arithmetic, and {MAX_VALUES:,} in floats"
        raise InputError.about(subject, f" has {count:,} values; the limit is {limits}")


def _is_auto(value: object) -> bool:
    return isinstance(value, str) and value == "auto"


def least_points(functional: Functional) -> int:
    return max(2, functional.order + 1)


def default_points(functional: Functional) -> int:
    """4 for values and integrals; for derivatives, the least odd number from order + 4."""
    return min((functional.order + 4) | 1, MAX_POINTS) if functional.order else 4
