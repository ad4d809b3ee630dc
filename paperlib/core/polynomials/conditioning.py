"""What float64 needs that guarded arithmetic does not: a well-scaled variable, a good order, a check and a warning."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import dyadic, exact, log2
from paperlib.core.errors import warn_inaccurate

Floats = NDArray[np.float64]

MAX_TRUSTED_GAIN = 1e5  # past this, errors in the data are magnified so much that a float64 result gets a warning
_MAX_SHIFT = 2.0**-38  # of a result, when its inputs move by 2^-52: a gain of 16,384


@dataclass(frozen=True)
class Frame:
    """The variable u = (x - origin) / unit, in which a polynomial is written."""

    origin: Fraction = Fraction(0)
    unit: Fraction = Fraction(1)

    @classmethod
    def around(cls, x: Sequence[Fraction]) -> "Frame":
        """A frame in which the nodes span about 4, so that long products neither overflow nor vanish.

        The unit is a power of two, and the origin moves only for nodes that are far from 0, so no digit is lost.
        """
        span = max(x) - min(x) or Fraction(4)
        unit = dyadic(1, round(log2(span)) - 2)
        return cls(x[0] if abs(x[0]) > 2 * span else Fraction(0), unit)

    def place(self, x: Fraction) -> Fraction:
        return (x - self.origin if self.origin else x) / self.unit

    def place_all(self, x: NDArray[Any]) -> Floats:
        """u for many x at once, in float64. Values that a double cannot hold are placed exactly first."""
        if not _are_doubles(x):
            return np.array([float(self.place(exact(value))) for value in x])
        u: Floats = x.astype(float, copy=False)
        if self.origin:
            rounded = float(self.origin)
            u = u - rounded - float(self.origin - Fraction(rounded))
        return u / float(self.unit)


def _are_doubles(x: NDArray[Any]) -> bool:
    if x.dtype.kind == "f":
        return x.dtype.itemsize <= 8
    return x.dtype.kind in "iu" and np.abs(x.astype(float)).max(initial=0) < 2**53


def leja_order(nodes: Sequence[Fraction]) -> list[int]:
    """Each next node is the farthest from those before it. In ascending order, Newton's form loses every digit."""
    u = np.array([float(node) for node in nodes])
    order, distance = [int(np.argmin(u))], np.ones(len(u))
    while len(order) < len(u):  # products, not logarithms, so that every processor breaks ties alike
        distance = np.maximum(distance / distance.max() * abs(u - u[order[-1]]), np.finfo(float).tiny)
        distance[order] = 0
        order.append(int(np.argmax(distance)))
    return order


def require_steady(values: NDArray[Any], perturbed: NDArray[Any], size: float) -> None:
    """Refuse float64 where `|values - perturbed| > 2^-38 max(|values|, size)`, so that guarded arithmetic takes over.

    `perturbed` comes from the same steps on inputs that were moved in their last bits, so every rounding differs,
    and the difference is about the rounding error (La Porte and Vignes's perturbation method). `size` is that of y.
    """
    if np.any(abs(values - perturbed) > _MAX_SHIFT * np.maximum(abs(values), size)):
        raise FloatingPointError("rounding has swamped the result")


def untrusted_gaps(nodes: Sequence[Fraction]) -> list[tuple[float, float, float]]:
    """(left, right, log10 gain) for the gaps in whose middle interpolation magnifies errors too much.

    The gain is Lebesgue's function there, the sum of `|l_j|` over Lagrange's basis. What lies beyond an end is no
    better than the gap at that end.
    """
    u = np.unique([float(node) for node in nodes])
    with np.errstate(all="ignore"):
        log_weights = -np.log(abs(u[:, None] - u) + np.eye(len(u))).sum(axis=1)
        log_distances = np.log(abs((u[:-1, None] + u[1:, None]) / 2 - u))
        gains = np.logaddexp.reduce(log_weights - log_distances, axis=1) + log_distances.sum(axis=1)
    edges, gains = [-math.inf, *u, math.inf], np.concatenate([gains[:1], gains, gains[-1:]]) / math.log(10)
    return [(edges[i], edges[i + 1], gain) for i, gain in enumerate(gains) if gain > math.log10(MAX_TRUSTED_GAIN)]


def warn_if_untrusted(gaps: Sequence[tuple[float, float, float]], u: Floats, *, at_nodes: bool) -> None:
    """Warn if any u lies in one of the gaps. A value at a node is just the sample; a derivative there is not."""
    below = np.less_equal if at_nodes else np.less
    if gains := [gain for left, right, gain in gaps if np.any(below(left, u) & below(u, right))]:
        warn_of_gain(max(gains))


def warn_of_gain(log10_gain: float) -> None:
    warn_inaccurate(
        f"one polynomial through these nodes magnifies errors in the data about 1e{log10_gain:.0f} times. "
        "Use fewer nodes, or the sliding windows of `interpolate`, `differentiate` and `integrate`"
    )
